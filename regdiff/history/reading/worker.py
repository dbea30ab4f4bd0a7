"""A process that reads one file at a time, so that a reader that crashes or hangs takes nothing else with it.

It is not `multiprocessing`'s, which would run the caller's script again, and which a Dask worker may not use.
"""

import contextlib
import gc
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from regdiff.history.reading.tasks import REMEDY, Failure, Outcome, Task, messages, relay, send, serve
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Progress

_TICK = 0.25  # seconds. Silence is counted in ticks, so that time spent suspended is not held against a file
_START = 120.0  # seconds for a new process to load regdiff: hundreds of times what it takes on an idle machine
_STRIDE = 5_000_000  # bytes for which the time limit is granted once more: more text than a whole rulebook
_BOOT = "import sys; sys.path[:] = sys.argv[2:]; from regdiff.history.reading.tasks import main; main(int(sys.argv[1]))"


class _Forked:
    """As much of `subprocess.Popen` as is needed, for a copy of this process, which has nothing left to load."""

    def __init__(self) -> None:
        (tasks, to_child), (from_child, answers), parent = os.pipe(), os.pipe(), os.getpid()
        self.returncode: int | None = None
        self.pid = os.fork()
        if not self.pid:
            try:
                gc.freeze()  # what the parent holds, such as its database, is never finalised here
                os.close(to_child)
                sys.path[:] = _module_path()
                serve(parent, messages(os.fdopen(tasks, "rb")), os.fdopen(answers, "wb"))
            finally:
                os._exit(1)
        os.close(tasks)
        os.close(answers)
        self.stdin, self.stdout = os.fdopen(to_child, "wb"), os.fdopen(from_child, "rb")

    def poll(self) -> int | None:
        return self.wait(os.WNOHANG)

    def wait(self, options: int = 0) -> int | None:
        if self.returncode is None:
            try:
                ended, status = os.waitpid(self.pid, options)
                self.returncode = os.waitstatus_to_exitcode(status) if ended else None
            except ChildProcessError:  # the caller's program reaps its own children
                self.returncode = 1
        return self.returncode

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)


def _module_path() -> list[str]:
    """Without the working folder, which Python puts first, and where a docket may hold a file named as a module is."""
    entries = list(sys.path)
    with contextlib.suppress(OSError):
        if entries and Path(entries[0]).samefile("."):
            del entries[0]
    return [*(entry for entry in entries if Path(entry).is_absolute()), str(Path(__file__).resolve().parents[3])]


def _can_fork() -> bool:
    """Not where another thread may hold a lock, nor where the program has chosen another way to start processes."""
    chosen = sys.modules["multiprocessing"].get_start_method(True) if "multiprocessing" in sys.modules else None
    return sys.platform == "linux" and threading.active_count() == 1 and chosen in (None, "fork")


class Worker:
    """The parent's end. Only `kill` may be called while another thread uses it."""

    def __init__(self) -> None:
        line, pipe = [sys.executable, "-c", _BOOT, str(os.getpid()), *_module_path()], subprocess.PIPE
        self._process = (
            _Forked() if _can_fork() else subprocess.Popen(line, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        )
        self._heard: SimpleQueue[Any] = SimpleQueue()
        self._listener = threading.Thread(target=relay, args=(self._process.stdout, self._heard.put), daemon=True)
        self._stamp = ""

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def stamp(self) -> str:
        """That of the code in the process, once it has started."""
        if not self._stamp:
            self._listener.start()
            try:
                self._stamp = self._next(_START)
            except (EOFError, TimeoutError):
                self.close()
                raise RegdiffError(
                    f"a process to read files did not start; check the memory, and that {sys.executable} has regdiff"
                ) from None
        return self._stamp

    def read(self, task: Task, cores: int, timeout: float, progress: Progress) -> Outcome:
        """After a fatal failure, the worker is no longer alive."""
        self.stamp()
        limit = timeout * (1 + len(task.data) / _STRIDE)
        heard: Outcome | tuple[str, int, int]
        try:
            assert self._process.stdin
            send(self._process.stdin, (task, cores))
            while not isinstance(heard := self._next(limit), Outcome):
                progress(*heard)
        except TimeoutError:
            heard = Failure(f"reading it made no progress for {round(limit, 1):g} s; raise --timeout", True)
        except (EOFError, OSError):
            self.close()
            heard = Failure(f"its reader crashed ({_ending(self._process.returncode or 0)}); {REMEDY}", True)
        if isinstance(heard, Failure) and heard.fatal:
            self.close()
        return heard

    def _next(self, limit: float) -> Any:
        while limit > 0:
            alive = self.alive
            try:
                heard = self._heard.get(timeout=_TICK)
            except Empty:
                limit -= _TICK
                if alive:
                    continue
                heard = None  # a process of its own still holds the pipe open
            if heard is None:
                raise EOFError
            return heard
        raise TimeoutError

    def kill(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        assert self._process.stdin and self._process.stdout
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        if self._listener.ident is None:
            self._process.stdout.close()
        else:
            self._listener.join(_TICK)  # so that the next workers can be forked


def _ending(status: int) -> str:
    return f"exit status {status}" if status >= 0 else (signal.strsignal(-status) or f"signal {-status}").lower()
