"""What the page has in hand: the work under way, the files being compared, and the archive."""

import threading
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Generic, TypeVar

from flask import abort, current_app

import regdiff
from regdiff.history.reading.apart import Named, Reading
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Progress
from regdiff.reviews import Reviews, id_of

_KEPT = 8  # comparisons in memory; an older one is read again from its review, or must be dropped again
_Result = TypeVar("_Result")


class Running(Generic[_Result]):
    """Work on a thread of its own, so that the page goes on answering. It ends with a `result` or an `error`."""

    def __init__(self) -> None:
        self.state = ("Starting", 0, 0)
        self.result: _Result | None = None
        self.error = ""
        self.cancelled = False
        self.ended = threading.Event()

    def start(self, work: Callable[[Progress], _Result]) -> None:
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def progress(self, what: str, done: int, total: int) -> None:
        if self.cancelled:
            raise RegdiffError("it was cancelled")
        self.state = what, done, total

    def _run(self, work: Callable[[Progress], _Result]) -> None:
        try:
            self.result = work(self.progress)
        except RegdiffError as error:
            self.error = str(error)
        except Exception:
            traceback.print_exc()
            self.error = "this is a fault in regdiff; please report it with the lines in its terminal"
        finally:
            self.ended.set()


class Compared(Running[Comparison]):
    """One file's own marks, or two files' changes. `documents` are the files, where they were read already."""

    def __init__(self, files: Sequence[Named], documents: Sequence[Document] = ()) -> None:
        super().__init__()
        self.id, self.files, self.documents = id_of(files), files, documents
        self._reading = Reading(files, self.progress)
        self.start(self._compare)

    def _compare(self, progress: Progress) -> Comparison:
        progress("Reading", 0, 0)
        self.documents = self.documents or self._reading.documents()
        progress("Comparing", 0, 0)
        return regdiff.compare(self.documents[0], self.documents[1] if self.documents[1:] else None)

    def cancel(self) -> None:
        self.cancelled = True
        self._reading.cancel()


class Desk:
    """`drawing` is held while a result is rendered, for pdfium serves one thread at a time."""

    def __init__(self, archive: Path) -> None:
        self.path, self.reviews = archive, Reviews(archive)
        self.drawing, self.marking = threading.RLock(), threading.Lock()
        self._compared: dict[str, Compared] = {}
        self._lock = threading.RLock()

    def open(self, files: Sequence[Named], documents: Sequence[Document] = ()) -> Compared:
        with self._lock:
            known = self._compared.get(id_of(files))
            if known and not known.error and known.files == files:
                return known
            self.drop(id_of(files))
            work = self._compared[id_of(files)] = Compared(files, documents)
            for id_ in list(self._compared)[:-_KEPT]:
                self.drop(id_)
            return work

    def find(self, id_: str) -> Compared:
        with self._lock:
            if id_ in self._compared:
                return self._compared[id_]
            saved = self.reviews.get(id_)
            if saved is None:
                abort(404, "These files are no longer in memory, and no review of them was saved. Choose them again.")
            return self.open(self.reviews.files(saved))

    def in_hand(self) -> list[Compared]:
        """The latest first, without those that failed."""
        with self._lock:
            return [work for work in reversed(self._compared.values()) if not work.error]

    def drop(self, id_: str) -> None:
        with self._lock:
            if work := self._compared.pop(id_, None):
                work.cancel()

    def close(self) -> None:
        for id_ in list(self._compared):
            self.drop(id_)


def desk() -> Desk:
    found: Desk = current_app.extensions["desk"]
    return found
