"""The same reading on a Dask cluster. Bytes travel both ways, so no disk is shared, and only the caller writes."""

import logging
import threading
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar
from uuid import uuid4

import distributed

from regdiff.history.reading.tasks import MESSAGES, REMEDY, Failure, Outcome, Task
from regdiff.history.reading.worker import Worker
from regdiff.history.store.derived import engine_stamp
from regdiff.model.errors import RegdiffError
from regdiff.model.job import QUIET, Job

_CONNECT = 10  # seconds, in which a scheduler that was started with the command comes up
_DESERTED = 60.0  # seconds without any worker, in which one that is restarting comes back
_LOOK = 1.0  # seconds between looks at the cluster's size
_MOST_BYTES = 256_000_000  # of files under way, which this process and the scheduler both hold

Key = TypeVar("Key")
_own = threading.local()


class _Client(distributed.Client):  # type: ignore[misc]
    def __del__(self) -> None:
        """Dask's own, on a client that could not start, waits out its timeout and prints a traceback."""


def read_there(task: bytes, stamp: str, timeout: float) -> bytes:
    """Runs on a thread of a Dask worker, which keeps a process for it: a crash must not end its other tasks.

    The task and its outcome are plain data, as they are between processes.
    """
    worker: Worker | None = getattr(_own, "worker", None)
    if worker is None or not worker.alive or worker.stamp() != stamp:
        if worker:
            worker.close()
        worker = _own.worker = Worker()
    if worker.stamp() != stamp:
        raise RegdiffError(_refusal(distributed.get_worker().address))
    return MESSAGES.encode(worker.read(MESSAGES.decode(task), 1, timeout, QUIET.progress))


def _refusal(worker: str) -> str:
    return f"the worker {worker} does not run this regdiff's code; install the same release there, and restart it"


@contextmanager
def connect(address: str, job: Job) -> Iterator["Cluster"]:
    levels = {log: log.level for log in map(logging.getLogger, ("distributed", "distributed.client"))}
    for log in levels:
        log.setLevel(logging.CRITICAL + 1)  # whatever matters is told in one line
    try:
        with _faults(address, "this is no address", "write it as tcp://HOST:PORT"):
            distributed.comm.get_address_host_port(address)
        with _faults(
            address, "no Dask scheduler answers there", "check the address, any TLS settings, and that it is running"
        ):
            client = _Client(address, timeout=_CONNECT, set_as_default=False, deserializers=["dask", "msgpack"])
        with client:
            yield Cluster(client, address, job)
    finally:
        for log, level in levels.items():
            log.setLevel(level)


@contextmanager
def _faults(
    address: str,
    cause: str = "the cluster failed",
    remedy: str = "check that it runs, with regdiff on the scheduler too, and repeat the command to resume",
) -> Iterator[None]:
    """Dask raises errors of many kinds, and warns of large files and of any library's version."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except RegdiffError as error:
        raise RegdiffError(f"{address}: {error}") from None
    except Exception as error:
        raise RegdiffError(f"{address}: {cause} ({type(error).__name__}); {remedy}") from error


class Cluster:
    """Refuses a worker with other code: at once if it is there, and at its first file if it joins later."""

    def __init__(self, client: Any, address: str, job: Job) -> None:
        self._client, self._address, self._job = client, address, job
        self._threads, self._looked, self._peopled = 0, 0.0, time.monotonic()
        with _faults(address):
            for worker, stamp in sorted(client.run(engine_stamp, on_error="return").items()):
                if stamp != engine_stamp() and not isinstance(stamp, OSError):  # one that has just left is no matter
                    raise RegdiffError(_refusal(worker))

    def read(self, tasks: Iterable[tuple[Key, Task]]) -> Iterator[tuple[Key, Task, Outcome]]:
        waiting = iter(tasks)
        flying: dict[Any, tuple[Key, Task]] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        held = 0
        while True:
            room = self._room() if flying else 1
            while len(flying) < room and held < _MOST_BYTES and (drawn := next(waiting, None)):
                with _faults(self._address):
                    # As a call, for Dask would look into a tuple for tasks of its own.
                    call = partial(read_there, MESSAGES.encode(drawn[1]), engine_stamp(), self._job.timeout)
                    future = self._client.submit(call, key=f"regdiff-{uuid4().hex}")
                    future.add_done_callback(finished.put)
                flying[future] = drawn
                held += len(drawn[1].data)
                room = self._room()
            if not flying:
                return
            try:
                future = finished.get(timeout=_LOOK)
            except Empty:
                continue
            outcome = self._outcome(future)
            if outcome is None:
                future.add_done_callback(finished.put)
                continue
            key, task = flying.pop(future)
            held -= len(task.data)
            future.release()
            yield key, task, outcome

    def _outcome(self, future: Any) -> Outcome | None:
        """None if the result was lost with its worker, and is being made again."""
        with _faults(self._address):
            try:
                outcome: Outcome = MESSAGES.decode(future.result(timeout=_LOOK))
            except distributed.KilledWorker:
                return Failure(f"each worker that read it died; {REMEDY}", True)
            except distributed.TimeoutError:
                return None
            return outcome

    def _room(self) -> int:
        """How many files may be under way: for each thread, one being read and one on the wire."""
        now = time.monotonic()
        if not self._looked or now - self._looked >= _LOOK:
            with _faults(self._address):
                self._threads, self._looked = sum(self._client.nthreads().values()), now
                self._peopled = now if self._threads else self._peopled
                if now - self._peopled > min(_DESERTED, self._job.timeout):
                    raise RegdiffError("the scheduler has no workers; start some, and repeat the command to resume")
        return self._job.workers or max(2 * self._threads, 1)
