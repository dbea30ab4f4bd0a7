"""Work shared between cores. The results, and the first error, are those of doing it in order."""

import json
import os
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, NoReturn, TypeVar

from regdiff.model.job import Job, cores
from regdiff.processes.plain import Codec

_Result = TypeVar("_Result")
_DONE = b"done\n"


def workers_for(job: Job) -> int:
    """How many processes the job may use. A copy of this one is safe only on Linux, and with no other thread."""
    try:
        alone = len(list(Path("/proc/self/task").iterdir())) == 1
    except OSError:
        alone = False
    return max((job.workers or cores()) // job.sharers, 1) if alone and not job.recognised else 1


def shared_out(tasks: Sequence[Callable[[Job], _Result]], job: Job, codec: Codec) -> list[_Result]:
    """The first task runs here, and each other in a copy of this process, which sends back plain data.

    A task whose copy fails in any way is done again here, so that it raises what it would have raised.
    """
    if len(tasks) < 2 or workers_for(job) < len(tasks):
        return [task(job) for task in tasks]
    share = replace(job, sharers=job.sharers * len(tasks))
    copies: list[Copy] = []
    try:
        copies += (Copy(task, share, codec) for task in tasks[1:])
        return [tasks[0](share), *(copy.result(task, job, codec) for copy, task in zip(copies, tasks[1:], strict=True))]
    finally:
        for copy in copies:
            copy.end()


class Copy:
    """Its progress is told when its result is asked for."""

    def __init__(self, task: Callable[[Job], object], job: Job, codec: Codec) -> None:
        self._process = 0
        self._pipe: IO[bytes] | None = None
        with suppress(OSError):  # no process or pipe can be had
            receiving, sending = os.pipe()
            self._pipe = os.fdopen(receiving, "rb")
            with os.fdopen(sending, "wb") as pipe:
                self._process = os.fork()
                if not self._process:
                    self._pipe.close()
                    _work(task, job, codec, pipe)

    def result(self, task: Callable[[Job], _Result], job: Job, codec: Codec) -> _Result:
        for line in self._pipe or ():
            if line == _DONE and self._pipe:
                with suppress(ValueError):
                    result: _Result = codec.decode(self._pipe.read())
                    return result
            elif line.endswith(b"\n"):
                job.progress(*json.loads(line))
        return task(job)

    def end(self) -> None:
        if self._pipe:
            self._pipe.close()
        if self._process:
            with suppress(OSError):  # the caller may reap its own children
                if not os.waitpid(self._process, os.WNOHANG)[0]:
                    os.kill(self._process, signal.SIGKILL)
                    os.waitpid(self._process, 0)


def _work(task: Callable[[Job], object], job: Job, codec: Codec, pipe: IO[bytes]) -> NoReturn:
    def progress(*told: object) -> None:
        pipe.write(json.dumps(told).encode() + b"\n")
        pipe.flush()  # which also ends a copy whose maker is gone

    try:
        pipe.write(_DONE + codec.encode(task(replace(job, progress=progress))))
        pipe.flush()
    finally:
        os._exit(0)  # the maker's files, buffers and handlers are not this copy's to close or run
