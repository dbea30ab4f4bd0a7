"""What the library's archive answers, and can be told, about dates and status."""

from abc import ABC, abstractmethod
from datetime import date

from regdiff.history.editions.timelines import Timelines
from regdiff.history.questions import status, texts
from regdiff.history.store.database import Store
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Status, Stored


class StatusQuestions(ABC):
    _store: Store
    _view: tuple[object, Timelines] | None

    @property
    @abstractmethod
    def _timelines(self) -> Timelines: ...

    @abstractmethod
    def _anchor_rulings(self) -> None: ...

    def status(self, stored: Stored) -> Status:
        """When a file's texts hold, what was read from its letter, and what people have stated."""
        schedule = self._timelines.schedule
        current = schedule.stored(stored.id)
        if current is None:
            raise RegdiffError(f"{stored.name} is not in the archive, or cannot be read; see 'regdiff verify'")
        return Status(current, tuple(schedule.statements(current)))

    def noted(self, address: str | None = None, *, series: str | None = None) -> list[Stored]:
        """The files that have notes on their dates or status, oldest first: all, or those that hold an address."""
        timelines = self._timelines
        ids = set(timelines.schedule.unusual)
        if ids and (address or series):
            parts = timelines.catalog.parts(series)
            if address:
                parts = [found[0].part for found in texts.locate(timelines, address, series)[1]]
            ids &= {holding.id for part in parts for holding in timelines.catalog.holdings(part)}
        files = [stored for stored in map(timelines.schedule.stored, ids) if stored and stored.notes]
        return sorted(files, key=lambda f: ((f.filing and f.filing.filed) or f.effective, f.title, f.id))

    def state(
        self,
        stored: Stored,
        *,
        part: str | None = None,
        effective: date | None = None,
        until: date | None = None,
        permanent: bool = False,
        exact: bool | None = None,
        withdrawn: bool | None = None,
        corrects: Stored | None = None,
        clear: bool = False,
        note: str = "",
        author: str | None = None,
    ) -> Status:
        """Records a person's word on a file, or on one `part` of it. It outranks whatever any letter says.

        `until` is the day on which the earlier text returns. `clear` takes back what was stated before.
        """
        said = {
            "effective": effective, "until": until, "permanent": permanent, "exact": exact, "inexact": exact is False,
            "withdrawn": withdrawn, "in-force": withdrawn is False, "corrects": corrects, "clear": clear,
        }  # fmt: skip
        rows = status.rows(self.status(stored).file, part, said, note, author)
        self._store.require_writable()
        self._anchor_rulings()
        try:
            with self._store.writing():
                self._store.insert("statements", rows)
                self._view = None
                stated = self.status(stored)
                for term in stated.file.terms if effective or until else ():
                    if term.until and term.until <= term.effective:
                        raise RegdiffError(
                            f"it would end on {term.until}, no later than its start on {term.effective}; "
                            "give --effective and a later --until, or --permanent"
                        )
        finally:
            self._view = None
        return stated
