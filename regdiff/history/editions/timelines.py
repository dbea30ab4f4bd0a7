"""Each part's editions, built when first asked for and kept; a new file has them built again from its day on."""

import contextlib
import hashlib
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from regdiff.diff.text.lineage import Origins
from regdiff.filing.document import with_marks
from regdiff.history.editions.anchors import PartRulings, Rulings
from regdiff.history.editions.blame import lineage
from regdiff.history.editions.building import Builder
from regdiff.history.editions.copies import Copy, amendments
from regdiff.history.editions.corrections import without
from regdiff.history.editions.lapses import with_lapse
from regdiff.history.editions.schedule import Schedule, Slot
from regdiff.history.store.catalog import Catalog
from regdiff.history.store.derived import DamagedError, pack, unpack
from regdiff.history.store.files import Files
from regdiff.model.document import Document, Section
from regdiff.model.history import Edition, Part, Stored
from regdiff.part40.forms import PART_40

_AT_HAND = 400  # editions that `let_go` leaves in memory, beside those in use


class _Day(NamedTuple):
    """Where the building stood after the files of one day: `editions` counts those made so far."""

    stamp: str
    editions: int


class _Plan(NamedTuple):
    """A part's slots, day by day, and the stamp of each day."""

    held: list[list[Slot]]
    stamps: list[str]


_Timeline = tuple[tuple[Edition, ...], list[_Day]]


class Timelines:
    """A view of the archive as it is now; make another after a change.

    One that may outlive a change is given `keeping`, which says whether what it builds may still be kept.
    """

    def __init__(self, files: Files, keeping: Callable[[], bool] = lambda: True) -> None:
        files.refresh()
        self._files, self._store, self._keeping = files, files.store, keeping
        self.catalog = Catalog(files.store)
        self.schedule = Schedule(files)
        # Each of a rulebook's rules asks for the same few files.
        self._document = lru_cache(8)(lambda id_: self._files.document(id_))
        self._built: dict[Part, _Timeline] = {}  # in the order of their last use
        self._used: set[Part] = set()
        self._plans: dict[Part, _Plan] = {}
        self.rulings = Rulings(files.store)
        self._rulings: dict[Part, PartRulings] = {}

    def rulings_of(self, part: Part) -> PartRulings:
        if part not in self._rulings:
            self._rulings[part] = PartRulings(self.rulings, part, self.catalog.holdings(part))
        return self._rulings[part]

    def of(self, part: Part) -> tuple[Edition, ...]:
        self._built[part] = self._built.pop(part) if part in self._built else self._current(part)
        self._used.add(part)
        return self._built[part][0]

    def let_go(self) -> None:
        """Drops the timelines that have gone unused for longest, but none that was used since the last call."""
        if not self._used:
            return
        spare = [(part, len(editions) + 1) for part, (editions, _) in self._built.items() if part not in self._used]
        excess = sum(size for _, size in spare) - _AT_HAND
        for part, size in spare:
            if excess > 0:
                del self._built[part]
                excess -= size
        self._used.clear()

    def stamp(self, part: Part) -> str:
        """A hash of all that a part's editions depend on. No file is read for it."""
        return hashlib.sha256(ascii((part, self._plan(part).stamps[-1:])).encode()).hexdigest()

    def _plan(self, part: Part) -> _Plan:
        if part not in self._plans:
            holdings = self.catalog.holdings(part)
            self._rulings[part] = PartRulings(self.rulings, part, holdings)
            held = [list(group) for _, group in groupby(self.schedule.slots(holdings), lambda slot: slot.day)]
            self._plans[part] = _Plan(held, self._stamps(part, held))
        return self._plans[part]

    def _current(self, part: Part) -> _Timeline:
        held, stamps = self._plan(part)
        editions, days = self._kept(part)
        sound = [day for day, stamp in zip(days, stamps, strict=False) if day.stamp == stamp]
        if len(sound) == len(days) == len(stamps):
            return editions, days
        start = sound[-1] if sound else _Day("", 0)
        editions = editions[: start.editions]
        coming = (self._amendments(part, slots) for slots in held[len(sound) :])
        tomorrow = next(coming, [])
        for stamp, slots in list(zip(stamps, held, strict=True))[len(sound) :]:
            today, tomorrow = tomorrow, next(coming, [])
            for slot in (slot for slot in slots if slot.lapses):
                editions = self._lapsed(part, editions, slot)
            loose = {slot.holding.id for slot in slots if slot.term and not slot.term.fixed and not slot.lapses}
            for copies, following in zip(today, [*today[1:], *tomorrow, None], strict=False):
                editions = self._amended(part, editions, copies, following[0].before if following else None)
                if editions and loose and loose.issuperset(stored.id for stored in editions[-1].sources):
                    editions = (*editions[:-1], replace(editions[-1], fixed=False))
            sound.append(_Day(stamp, len(editions)))
        self._store.keep("timelines", [(_key(part), pack((editions, list(map(tuple, sound)))))], self._keeping)
        return editions, sound

    def _amended(
        self, part: Part, editions: Sequence[Edition], copies: Sequence[Copy], following: Section | None = None
    ) -> tuple[Edition, ...]:
        builder = Builder(part, self.rulings_of(part), self.catalog.knows, editions)
        builder.add(copies, following)
        return tuple(builder.editions)

    def _lapsed(self, part: Part, editions: tuple[Edition, ...], slot: Slot) -> tuple[Edition, ...]:
        start = slot.term and slot.term.effective
        own = (n for n, e in enumerate(editions) if e.effective == start and not e.lapsed)
        made = [n for n in own if slot.holding.id in (stored.id for stored in editions[n].filings)]
        ended = {stored.id for e in editions if e.lapsed and e.effective == slot.day for stored in e.filings}
        # Copies of one amendment end it once.
        if not made or not ended.isdisjoint(stored.id for stored in editions[made[-1]].filings):
            return editions
        copy = amendments(self._held([slot]), part.address)[0][0]
        return tuple(with_lapse(editions, made[-1], copy, lambda undoing: self._amended(part, editions, [undoing])))

    def _amendments(self, part: Part, slots: Sequence[Slot]) -> list[list[Copy]]:
        return amendments(self._held([slot for slot in slots if not slot.lapses]), part.address)

    def _held(self, slots: Sequence[Slot]) -> list[tuple[Stored, Document, str]]:
        """Each file under the slot's date, and with only the exhibits of that phase."""
        held = []
        for slot in slots:
            if stored := self.schedule.stored(slot.holding.id):
                document = self._document(stored.id)
                if slot.term and slot.term.exhibits:
                    exhibits = tuple(document.exhibits[n] for n in slot.term.exhibits)
                    document = with_marks(replace(document, exhibits=exhibits), {}, PART_40)
                document = without(document, slot.term.replaced) if slot.term else document
                # A rulebook has a term for each rule, and each rule's history would keep them all.
                held.append((replace(stored, effective=slot.day, terms=()), document, slot.holding.root))
        return held

    def _stamps(self, part: Part, held: Sequence[Sequence[Slot]]) -> list[str]:
        """For each day, a hash of all that its editions depend on: its rulings, and the files up to the next day's.

        The code is not in it, for a change to that empties every derived table.
        """
        rulings = self.rulings_of(part)
        digest, stamps = hashlib.sha256(ascii((rulings.rows, sorted(rulings.taken))).encode()), []
        query = "SELECT files.*, supersedes FROM files JOIN holdings USING (id) WHERE id = ? ORDER BY position"
        for slots in held:
            holdings = [slot.holding for slot in slots]
            rows = [(h.root, *row) for h in holdings for row in self._store.rows(query, h.id)]
            known = [number for row in rows for number in row[-1].split() if self.catalog.knows(number)]
            digest.update(ascii((rows, known, slots)).encode())
            stamps.append(digest.hexdigest())
        digest.update(b"the end")
        return [*stamps, digest.hexdigest()][1:]

    def _kept(self, part: Part) -> _Timeline:
        with contextlib.suppress(DamagedError):
            for editions, days in map(
                unpack, self._store.column("SELECT days FROM timelines WHERE part = ?", _key(part))
            ):
                return editions, [_Day(*day) for day in days]
        return (), []

    def origins(self, part: Part, at: int) -> Origins:
        """The edition that brought each character of the one at a position; traced from the last that was kept."""
        editions = self.of(part)
        stamps: list[str] = []
        for day in self._built[part][1]:
            stamps += [day.stamp] * (day.editions - len(stamps))
        start, origins = 0, {}
        query = "SELECT origins FROM lineages WHERE part = ? AND position = ? AND stamp = ?"
        with contextlib.suppress(DamagedError):
            for n in range(at, -1, -1):
                if kept := self._store.column(query, _key(part), n, stamps[n]):
                    start, origins = n + 1, unpack(kept[0])
                    break
        rows, traced = [], lineage(editions, start, origins)
        for n in range(start, at + 1):
            origins = next(traced)
            rows.append((_key(part), n, stamps[n], pack(origins)))
        self._store.keep("lineages", rows, self._keeping)
        return origins


def _key(part: Part) -> str:
    return f"{part.address}\n{part.series}"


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
