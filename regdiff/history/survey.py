"""A whole archive in outline, for work that goes through all of it and holds a few timelines at a time."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from regdiff.history.editions.timelines import Timelines
from regdiff.history.questions import cells, changelog, rulings
from regdiff.history.questions.briefs import Brief, Line, briefs_of, lines_of
from regdiff.history.store.derived import digest_of
from regdiff.history.store.files import Files
from regdiff.history.store.memos import Memos, stamp_of
from regdiff.model.cells import CellEvent, ListedTable
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Entry, Lapsed, Part, Point
from regdiff.model.job import Progress
from regdiff.tables.cells import tables_in
from regdiff.tables.names import named

_Value = TypeVar("_Value")


class _Outline(NamedTuple):
    """`points` are the open and the ruled."""

    briefs: tuple[Brief, ...]
    points: tuple[Point, ...]
    has_tables: bool


class Wanted(NamedTuple):
    """A memo, and the stamp of all that it is made from. Those that are lacking are made in order of `rank`."""

    name: str
    stamp: str
    rank: int = 0


class Tabled(NamedTuple):
    """The table at a `position` among those of its part, and the last change to any of its cells."""

    table: ListedTable
    position: int
    last: CellEvent | None


class Survey:
    """The archive as it was when the survey was made. Only timelines that changed since the last one are read.

    `revision` gives another object whenever the archive may have changed.
    """

    def __init__(self, files: Files, revision: Callable[[], object], series: str | None, progress: Progress) -> None:
        self._store, self._revision, self._progress = files.store, revision, progress
        self._seen, self._state, self._same = revision(), files.state(), True
        self.files = files
        self.timelines = Timelines(files, self._is_current)
        self.memos = Memos(files.store, self._is_current)
        parts = self.timelines.catalog.parts(series)
        self.ranks = {part: n for n, part in enumerate(parts)}
        self.stamps = {part: self.timelines.stamp(part) for part in parts}
        self._outlines = dict(zip(parts, self._outlined(parts), strict=True))
        self.briefs = {part: outline.briefs for part, outline in self._outlines.items() if outline.briefs}
        self.lines = lines_of(self.briefs.values())

    def _is_current(self) -> bool:
        """Another program's questions write to the file too, and change no answer."""
        if self._same and (revision := self._revision()) is not self._seen:
            self._seen, self._same = revision, self.files.state() == self._state
        return self._same

    @contextmanager
    def working(self) -> Iterator[None]:
        """One piece of work on the timelines. Those that it did not use may be let go after it."""
        with self._store.turn():
            yield
            self.timelines.let_go()

    def recall(self, what: str, wanted: Sequence[Wanted], make: Callable[[int], Any]) -> list[Any]:
        """Each memo. Those that are lacking are made, by their positions, and `what` names that work."""
        with self._store.turn():
            found = [self.memos.get(name, stamp) for name, stamp, _ in wanted]
        lacking = sorted((n for n, value in enumerate(found) if value is None), key=lambda n: wanted[n].rank)
        for done, n in enumerate(lacking, 1):
            with self.working():
                found[n] = make(n)
                self.memos.put(wanted[n].name, wanted[n].stamp, found[n])
            self._progress(what, done, len(lacking))
        self.memos.flush()
        return found

    def _of_parts(self, kind: str, parts: Sequence[Part], make: Callable[[Part], Any]) -> list[Any]:
        wanted = [Wanted(f"{kind} {part}", self.stamps[part]) for part in parts]
        return self.recall(f"Reading the {kind} of each text", wanted, lambda n: make(parts[n]))

    def _outlined(self, parts: Sequence[Part]) -> Iterator[_Outline]:
        for part, (briefs, *rest) in zip(parts, self._of_parts("history", parts, self._outline), strict=True):
            yield _Outline(tuple(Brief(part, *fields) for fields in briefs), *rest)

    def _outline(self, part: Part) -> object:
        timeline, ruled = self.timelines.of(part), self.timelines.rulings_of(part)
        # The ids of an edition's changes depend on the rulings, and on the edition before.
        own = [stamp_of(ruled.rows, sorted(ruled.taken)), *map(digest_of, timeline)]
        briefs = [
            brief._replace(digest=stamp_of(own[0], own[n], own[n + 1])[:32])[1:]
            for n, brief in enumerate(briefs_of(timeline))
        ]
        points = tuple(point for edition in timeline for point in edition.points if point.state != "settled")
        return briefs, points, any(edition.text and tables_in(edition.text) for edition in timeline)

    def editions(self, part: Part) -> tuple[Edition, ...]:
        editions = self.timelines.of(part)
        if len(editions) != len(self._outlines[part].briefs):
            raise RegdiffError(f"{self._store.path}: the archive changed while it was being read; ask again")
        return editions

    def edition(self, brief: Brief) -> Edition:
        return self.editions(brief.part)[brief.position]

    def entry(self, line: Line) -> Entry:
        return changelog.entry_of(list(map(self.edition, line.editions)))

    def stamp(self, line: Line) -> str:
        return stamp_of([edition.digest for edition in line.editions])

    def rank(self, line: Line) -> int:
        """Entries that are worked on in this order need each timeline for a short while."""
        return self.ranks[line.editions[0].part]

    def told(self, kind: str, how: str, lines: Sequence[Line], tell: Callable[[Entry], _Value]) -> list[_Value]:
        """What `tell` makes of each entry, as plain data. `how` is all else that the result depends on."""
        wanted = [
            Wanted(f"{kind} {first.part} {first.position}", stamp_of(how, self.stamp(line)), self.rank(line))
            for line in lines
            for first in line.editions[:1]
        ]
        return self.recall("Telling each change", wanted, lambda n: tell(self.entry(lines[n])))

    def every_point(self, line: Line) -> list[Point]:
        """The points of an entry's editions, and each other substantive change."""
        found = [point for brief in line.editions for point in self.edition(brief).points]
        for brief in (brief for brief in line.editions if brief.position):
            earlier, edition = self.editions(brief.part)[brief.position - 1 : brief.position + 1]
            found += rulings.undoubted(self.timelines, earlier, edition)
        return rulings.in_order(found)

    @cached_property
    def points(self) -> list[Point]:
        """The open and the ruled, oldest first."""
        return rulings.in_order(point for outline in self._outlines.values() for point in outline.points)

    def lapsed(self) -> list[Lapsed]:
        with self._store.turn():
            return rulings.lapsed(self.timelines, (point for each in self._outlines.values() for point in each.points))

    def tables(self) -> list[Tabled]:
        """Every table that any text has held."""
        parts = [part for part, outline in self._outlines.items() if outline.has_tables]
        held = self._of_parts("tables", parts, lambda part: cells.last_changes(self.editions(part)))
        found = [(n, table, last) for own in held for n, (table, last) in enumerate(own)]
        tables = named([table for _, table, _ in found])
        return [Tabled(table, n, last) for table, (n, _, last) in zip(tables, found, strict=True)]
