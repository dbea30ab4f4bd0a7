"""What goes on inside a worker process, and the messages that pass between it and its parent."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from queue import SimpleQueue
from typing import IO, Any, NamedTuple

from regdiff.history.reading.intake import Given, Prepared, prepare, read_only
from regdiff.history.reading.scans import Scans
from regdiff.history.store.derived import MODEL, engine_stamp
from regdiff.history.store.holdings import Holding
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Job
from regdiff.processes.plain import Codec

REMEDY = "check that it opens elsewhere, and save or export it again"
_PR_SET_PDEATHSIG = 1  # from <linux/prctl.h>
_SIZE = 8  # bytes that give a message's length
_QUOTED = 200  # characters of an exception's message, which may hold the whole file


class Task(NamedTuple):
    """Of a file that is not to be `stored`, only the document is wanted, and all of that."""

    data: bytes
    given: Given
    scans: Scans = ()
    stored: bool = True


class Failure(NamedTuple):
    """Why a file was not read, without its name. `fatal` says that its reader crashed or hung."""

    cause: str
    fatal: bool = False


Outcome = Prepared | Failure
MESSAGES = Codec([*MODEL, Task, Given, Failure, Prepared, Holding])


def send(pipe: IO[bytes], message: object) -> None:
    data = MESSAGES.encode(message)
    pipe.write(len(data).to_bytes(_SIZE, "big") + data)
    pipe.flush()


def messages(pipe: IO[bytes]) -> Iterator[Any]:
    with pipe, contextlib.suppress(OSError, ValueError, MemoryError, OverflowError):
        while size := pipe.read(_SIZE):
            yield MESSAGES.decode(pipe.read(int.from_bytes(size, "big")))


def relay(pipe: IO[bytes], put: Callable[[Any], None]) -> None:
    """Passes on each message, and None when the other end is gone."""
    for message in messages(pipe):
        put(message)
    put(None)


def main(parent: int) -> None:
    """Serves as a new interpreter, over its standard streams. Their end is the sign that the parent is gone."""
    tasks: SimpleQueue[Any] = SimpleQueue()
    pipe, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    threading.Thread(target=relay, args=(pipe, lambda task: tasks.put(task or os._exit(0))), daemon=True).start()
    serve(parent, iter(tasks.get, None), answers)


def serve(parent: int, tasks: Iterator[tuple[Task, int]], answers: IO[bytes]) -> None:
    """Sends its stamp; then, for each task, any progress and the outcome."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends its workers
    _die_with(parent)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):  # what a dying library prints would be a second line on one file
        if stream != answers.fileno():
            os.dup2(nowhere, stream)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # or numpy starts a thread for each core in each worker
    last = None

    def progress(*state: object) -> None:
        nonlocal last
        if state != last:  # to say the same again is no progress
            send(answers, last := state)

    send(answers, engine_stamp())
    for task, cores in tasks:
        last = None
        send(answers, _attempt(task, Job(progress, cores)))


def _die_with(parent: int) -> None:
    """Has the kernel see to it where it can, for a reader stuck in C code lets no other thread run."""
    if sys.platform == "linux":
        with contextlib.suppress(ImportError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(0)


def _attempt(task: Task, job: Job) -> Outcome:
    try:
        return prepare(task.data, task.given, job, task.scans) if task.stored else read_only(task.data, task.given, job)
    except RegdiffError as error:
        return Failure(str(error))
    except MemoryError:
        return Failure("there is not enough memory to read it; use fewer --jobs, or split the file", True)
    except Exception as error:
        told = " ".join(f"{type(error).__name__}: {error}".split())[:_QUOTED]
        return Failure(f"its reader failed ({told}); this is a fault in regdiff, so please report it", True)
