"""Each part's editions, built when first asked for and kept until a file or a ruling changes them."""

import contextlib
import hashlib
from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from functools import cached_property

from regdiff.history.catalog import Catalog
from regdiff.history.copies import amendments
from regdiff.history.editions import build_editions
from regdiff.history.packing import DamagedError, pack, unpack
from regdiff.history.shelf import Shelf
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Part, Ruling


class Timelines:
    """A view of the archive as it is now; make another after a change."""

    def __init__(self, shelf: Shelf) -> None:
        shelf.refresh()
        self._shelf, self._store = shelf, shelf.store
        self.catalog = Catalog(shelf.store)
        self._built: dict[Part, tuple[Edition, ...]] = {}

    @cached_property
    def rulings(self) -> dict[str, Ruling]:
        """Those in force: the last on each point, unless it was undone."""
        rows = self._store.rows("SELECT point, text, note, damage, max(number) FROM rulings GROUP BY point")
        return {
            point: Ruling(point, text, note, bool(damage)) for point, text, note, damage, _ in rows if text is not None
        }

    def of(self, part: Part) -> tuple[Edition, ...]:
        if part not in self._built:
            key, stamp = f"{part.address}\n{part.series}", self._stamp(part)
            self._built[part] = self._kept(key, stamp) or self._build(part, key, stamp)
        return self._built[part]

    def _stamp(self, part: Part) -> str:
        """A hash of all that the editions depend on, but the code, whose change empties every derived table."""
        ids = [holding.id for holding in self.catalog.holdings(part)]
        given = [self._store.rows("SELECT * FROM files WHERE id = ?", id_) for id_ in ids]
        named = (self._store.column("SELECT supersedes FROM holdings WHERE id = ?", id_) for id_ in ids)
        known = sorted(filter(self.catalog.knows, {n for each in named for numbers in each for n in numbers.split()}))
        return hashlib.sha256(ascii((given, known, self.rulings)).encode()).hexdigest()

    def _kept(self, key: str, stamp: str) -> tuple[Edition, ...]:
        with contextlib.suppress(DamagedError):
            for packed in self._store.column("SELECT editions FROM timelines WHERE part = ? AND stamp = ?", key, stamp):
                return tuple(unpack(packed))
        return ()

    def _build(self, part: Part, key: str, stamp: str) -> tuple[Edition, ...]:
        shelf = self._shelf
        held = [
            (stored, shelf.document(h.id), h.root)
            for h in self.catalog.holdings(part)
            if (stored := shelf.stored(h.id))
        ]
        editions = build_editions(part, amendments(held, part.address), self.rulings, self.catalog.knows)
        if self._store.is_writable():
            with contextlib.suppress(RegdiffError):  # the answer stands, whether or not it can be kept
                self._store.rows("REPLACE INTO timelines VALUES (?, ?, ?)", key, stamp, pack(editions))
        return editions


def in_force(timeline: Sequence[Edition], day: date | None) -> int | None:
    """The position of the last edition known to hold on a day; None before the first. No day means the latest."""
    count = len(timeline) if day is None else bisect_right([edition.effective for edition in timeline], day)
    return count - 1 if count else None


def gap_at(timeline: Sequence[Edition], day: date | None) -> Edition | None:
    """The edition that ends the gap in which a day lies, if it lies in one."""
    at = in_force(timeline, day)
    if at is None or at + 1 == len(timeline) or timeline[at].effective == day:
        return None
    return None if timeline[at + 1].exact else timeline[at + 1]
