"""Many files read at once, with few of them in memory, for one thread to write."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Protocol, TypeVar

from regdiff.history.reading.tasks import Outcome, Task
from regdiff.history.reading.worker import Worker
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Job, cores

Key = TypeVar("Key")
_PULSE = 0.5  # seconds of silence after which the last progress is told again
_News = tuple[str, int, int] | Outcome | BaseException  # progress, or the end of a task, or of all


class Pool(Protocol):
    def read(self, tasks: Iterable[tuple[Key, Task]]) -> Iterator[tuple[Key, Task, Outcome]]:
        """Each task with its outcome, as they finish. Tasks are drawn as there is room, on the calling thread."""


@contextmanager
def open_pool(job: Job) -> Iterator[Pool]:
    """This machine's cores, or the job's cluster. No process of its own outlives it."""
    if job.scheduler:
        try:
            from regdiff.history.reading.cluster import connect
        except ImportError:
            raise RegdiffError("--scheduler needs Dask; install it with: pip install 'regdiff[cluster]'") from None
        with connect(job.scheduler, job) as cluster:
            yield cluster
    else:
        pool = _Local(job)
        try:
            yield pool
        finally:
            pool.close()


class _Local:
    """A thread waits on each worker process, and replaces it if it dies."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._workers: list[Worker] = []
        self._threads: list[threading.Thread] = []
        self._todo: SimpleQueue[tuple[int, Task] | None] = SimpleQueue()
        self._news: SimpleQueue[tuple[int, _News]] = SimpleQueue()
        self._closing = False

    def read(self, tasks: Iterable[tuple[Key, Task]]) -> Iterator[tuple[Key, Task, Outcome]]:
        allowed, waiting = self._job.workers or cores(), enumerate(tasks)
        flying = dict(islice(waiting, allowed))
        if not flying:
            return
        self._start(len(flying), allowed // len(flying))
        room = 2 * len(flying)  # a file in hand for each worker, so that none idles while the writer writes
        for number, (_, task) in flying.items():
            self._todo.put((number, task))
        told = None
        while True:
            for number, (key, task) in islice(waiting, room - len(flying)):
                flying[number] = key, task
                self._todo.put((number, task))
            if not flying:
                break
            try:
                number, news = self._news.get(timeout=_PULSE)
            except Empty:
                if told:
                    self._job.progress(*told)  # which is how a caller cancels
                continue
            if isinstance(news, BaseException):
                raise news
            if isinstance(news, Outcome):
                yield (*flying.pop(number), news)
            elif number == next(iter(flying)):  # one file's progress at a time, or a bar would flicker
                self._job.progress(*(told := news))
        self.close()

    def _start(self, count: int, share: int) -> None:
        """`share` is the cores that each may use for OCR. Processes come first, for none is forked beside a thread."""
        self._closing, self._todo, self._news = False, SimpleQueue(), SimpleQueue()
        for _ in range(count):
            self._workers.append(Worker())
        for seat in range(count):
            thread = threading.Thread(target=self._attend, args=(seat, share), daemon=True)
            thread.start()
            self._threads.append(thread)

    def _attend(self, seat: int, share: int) -> None:
        number = 0

        def progress(what: str, done: int, total: int) -> None:
            self._news.put((number, (what, done, total)))

        try:
            for number, task in iter(self._todo.get, None):
                if not self._closing and not self._workers[seat].alive:
                    self._workers[seat].close()
                    self._workers[seat] = Worker()
                if not self._closing:
                    self._news.put((number, self._workers[seat].read(task, share, self._job.timeout, progress)))
        except BaseException as error:
            self._news.put((number, error))

    def close(self) -> None:
        self._closing = True
        for worker in self._workers:
            self._todo.put(None)
            worker.kill()
        while self._threads:
            self._threads.pop().join()
        while self._workers:
            self._workers.pop().close()
