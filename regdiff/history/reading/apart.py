"""Files read in worker processes and not stored, for a caller that must outlive a bad file."""

import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

from regdiff.history.reading.intake import Given
from regdiff.history.reading.tasks import Failure, Task
from regdiff.history.reading.worker import Worker
from regdiff.history.store.derived import unpack
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.job import TIMEOUT, Progress, cores


class Named(NamedTuple):
    """A file's bytes, and the name that labels it."""

    name: str
    data: bytes


class Reading:
    """One reading of a few files, each in a process of its own. Another thread may cancel it."""

    def __init__(self, files: Sequence[Named], progress: Progress) -> None:
        self._files, self._progress = files, progress
        self._workers: list[Worker] = []
        self._lock = threading.Lock()
        self._cancelled = False

    def documents(self) -> list[Document]:
        """Raises RegdiffError, naming the first file that cannot be read."""
        with ThreadPoolExecutor(len(self._files)) as threads:
            return list(threads.map(self._read, self._files))

    def cancel(self) -> None:
        with self._lock:
            self._cancelled = True
            for worker in self._workers:
                worker.kill()

    def _read(self, file: Named) -> Document:
        with self._lock:
            if self._cancelled:
                raise RegdiffError(f"{file.name}: its reading was cancelled")
            self._workers.append(worker := Worker())

        def progress(what: str, done: int, total: int) -> None:
            self._progress(f"{file.name}: {what}", done, total)

        try:
            share = max(cores() // len(self._files), 1)
            outcome = worker.read(Task(file.data, Given(file.name), stored=False), share, TIMEOUT, progress)
        finally:
            worker.close()
        if isinstance(outcome, Failure):
            raise RegdiffError(f"{file.name}: {outcome.cause}")
        document: Document = unpack(outcome.document)
        return replace(document, original=file.data)
