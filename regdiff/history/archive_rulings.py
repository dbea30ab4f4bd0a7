"""What the library's archive answers, and can be told, about points in doubt."""

from abc import ABC, abstractmethod
from dataclasses import replace
from datetime import datetime, timezone

from regdiff.history.editions.anchors import anchor_of
from regdiff.history.editions.timelines import Timelines
from regdiff.history.questions import rulings, status
from regdiff.history.store import rulings as table
from regdiff.history.store.database import Store
from regdiff.model.blocks import Notice
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Lapsed, Point, Ruling, Verified


class RulingQuestions(ABC):
    _store: Store
    _view: tuple[object, Timelines] | None

    @property
    @abstractmethod
    def _timelines(self) -> Timelines: ...

    def points(self, *, everything: bool = False) -> list[Point]:
        """The places still in doubt. `everything` adds those decided, and each substantive change."""
        return rulings.points(self._timelines, everything)

    def lapsed(self) -> list[Lapsed]:
        """The rulings that stand and apply nowhere, oldest first."""
        return rulings.lapsed(self._timelines)

    def resolve(
        self,
        point_id: str,
        *,
        reading: int | None = None,
        text: str | None = None,
        note: str = "",
        damage: bool = False,
        author: str | None = None,
    ) -> Point:
        """Records that one of a point's readings, counted from 1, or some other text, is the true wording.

        At a change, `damage` rules that the later words were there all along, and the earlier copy is damaged.
        """
        self._anchor_rulings()
        found = rulings.find(self._timelines, point_id)
        words = [rulings.wording(point, reading, text, damage) for point in (found if text is None else found[:1])]
        ruling = Ruling(found[0].id, words[0], note, damage, author or status.user(), _now())
        self._store.require_writable()
        try:
            with self._store.writing():
                table.record(self._store, ruling, list(map(anchor_of, found, words)))
                self._view = None
                ruled = [p for p in self.points(everything=True) if p.id == ruling.point and p.state == "ruled"]
                if not ruled:
                    raise RegdiffError(
                        f"that wording cannot be put in at point {ruling.point}; choose one of its readings"
                    )
        finally:
            self._view = None
        return ruled[0]

    def undo(self, point_id: str, *, author: str | None = None) -> None:
        """Withdraws the ruling on a point, also one that has lapsed. The record of both stays in the archive."""
        ids = [row.ruling.point for row in self._timelines.rulings.rows]
        ruled = [each for each in ids if point_id and each.startswith(point_id.lower())]
        if len(ruled) != 1:
            raise RegdiffError(f"no ruling stands on a point {point_id!r}; 'regdiff resolve --all' lists the points")
        self._store.require_writable()
        self._anchor_rulings()
        with self._store.writing():
            table.withdraw(self._store, ruled[0], author or status.user(), _now())
        self._view = None

    def _lacks_anchors(self) -> bool:
        return any(row.anchors is None for row in table.standing(self._store))

    def _anchor_rulings(self) -> None:
        """A ruling of format 1 knows its point by date and address, so it needs its anchor before either changes."""
        if self._lacks_anchors() and self._store.is_writable() and (found := rulings.found_anchors(self._timelines)):
            with self._store.writing():
                for number, anchors in found.items():
                    table.anchor(self._store, number, anchors)
            self._view = None

    def _with_lapsed(self, verified: Verified) -> Verified:
        self._anchor_rulings()
        lapsed = tuple(self.lapsed())
        notices = (
            Notice("ruling-lapsed", f"the ruling {each.id} has lapsed: {each.reason}; see 'regdiff resolve'")
            for each in lapsed
        )
        return replace(verified, lapsed=lapsed, warnings=(*verified.warnings, *notices))


def _now() -> str:
    return datetime.now(timezone.utc).isoformat(timespec="seconds")
