"""Which rulings concern a part, and at which of its points each applies."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

from regdiff.history.editions.former_ids import formerly, unnamed
from regdiff.history.editions.places import Place, digest, located, places
from regdiff.history.store import rulings as table
from regdiff.history.store.database import Store
from regdiff.history.store.holdings import Holding
from regdiff.history.store.rulings import Anchor, Row
from regdiff.model.address import cite
from regdiff.model.change import Change
from regdiff.model.history import Edition, Part, Point, Reading, Ruling
from regdiff.model.text import Side


class Rulings:
    """Those that stand in an archive, as it is now."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._roots: dict[str, dict[str, tuple[str, str]]] = {}

    @cached_property
    def rows(self) -> list[Row]:
        return table.standing(self._store)

    def roots(self, file: str) -> dict[str, tuple[str, str]]:
        """The two names by which an anchor knows each text of a file."""
        if file not in self._roots:
            seen: Counter[str] = Counter()
            names = {}
            for root in self._store.column("SELECT root FROM holdings WHERE id = ? ORDER BY position", file):
                number = root.rpartition("/")[2]
                seen[number] += 1
                names[root] = digest(root), digest(number, str(seen[number]))
            self._roots[file] = names
        return self._roots[file]

    def meant(self, file: str, names: Sequence[str]) -> list[str]:
        """The text of a file that has this address; or else this number; or else any that it has."""
        roots = self.roots(file)
        by_address, by_number = ([root for root, own in roots.items() if own[n] == names[n]] for n in (0, 1))
        return by_address or by_number or list(roots)


class Doubt(NamedTuple):
    """A difference as a point that nothing has decided, and the ruling on it, whose text is fitted to the point."""

    point: Point
    ruling: Ruling | None

    @property
    def ruled(self) -> Point:
        if self.ruling is None:
            return self.point
        said = self.ruling
        point = replace(self.point, id=said.point, shown=said.text, state="ruled", basis=said.note)
        return replace(point, author=said.author, ruled_at=said.ruled_at)


class PartRulings:
    """Names the points of one part, and finds the rulings on them. Its editions depend on `rows` and `taken`."""

    def __init__(self, rulings: Rulings, part: Part, holdings: Iterable[Holding]) -> None:
        self._all, self.part = rulings, part
        self._held = {holding.id: holding.root for holding in holdings}
        self._name = digest(part.address, part.series)
        rows = (r._replace(anchors=r.anchors and list(filter(self._is_here, r.anchors))) for r in rulings.rows)
        self.rows = [row for row in rows if row.anchors is None or row.anchors]
        # A file brings the ids of its points along to another history, where its rulings do not hold.
        self.taken = {
            row.ruling.point
            for row in rulings.rows
            if any(anchor.marks and not self._held.keys().isdisjoint(anchor.files) for anchor in row.anchors or ())
        }

    def _is_here(self, anchor: Anchor) -> bool:
        """A file that is moved to another history leaves its rulings behind; files that move together keep theirs."""
        held = [file for file in anchor.files if file in self._held]
        if not any(not self._held[f] or self._held[f] in self._all.meant(f, anchor.files[f]) for f in held):
            return False
        together = len(held) > 1 if anchor.kind == "copies" else any(file in self._held for file in anchor.earlier)
        return together or anchor.part == self._name

    def changes(self, earlier: Edition, edition: Edition, changes: Sequence[Change]) -> list[Doubt]:
        """Each change of an edition from the one before."""
        was, now = (tuple(stored.title for stored in each.sources) for each in (earlier, edition))
        differences = [(change, (Reading(change.old, was), Reading(change.new, now))) for change in changes]
        return self.doubts("change", edition, differences, earlier=earlier)

    def doubts(
        self,
        kind: Literal["copies", "change"],
        edition: Edition,
        differences: Sequence[tuple[Change, tuple[Reading, ...]]],
        *,
        side: Side = "after",
        earlier: Edition | None = None,
    ) -> list[Doubt]:
        """All the differences of one text, in its order, for like places are told apart by counting."""
        if not differences:
            return []
        found = places([(c, [each.text for each in readings]) for c, readings in differences], ordered=kind == "change")
        files: dict[str, Sequence[str]] = {
            stored.id: self._all.roots(stored.id).get(self._held.get(stored.id, ""), ("", digest(self.part.address)))
            for stored in edition.sources
        }
        before = [stored.id for stored in earlier.sources] if earlier else []
        text = Anchor(kind, side, self._name, files, before, (), (), "")
        rulings = dict(self._applying(text, edition, found))
        doubts = []
        for n, (place, (change, readings)) in enumerate(zip(found, differences, strict=True)):
            said = (word for m in place.marks for word in (m.words, m.lead, m.trail, str(m.twin)))
            where = ", ".join(filter(None, (self.part.series, cite(change.address))))
            anchor = text._replace(marks=place.marks, margins=place.margins, place=where)
            id_ = digest(kind, min(files), files[min(files)][1], *said)
            while n not in rulings and id_ in self.taken:  # or a ruling here would replace one that was made elsewhere
                id_ = digest(id_, self._name)
            point = Point(
                id_, kind, self.part, edition.effective,
                change.address, change.reason, readings, change.new, lead=change.lead, trail=change.trail,
                anchor=table.written([anchor]),
            )  # fmt: skip
            doubts.append(Doubt(point, rulings.get(n)))
        return doubts

    def _applying(self, text: Anchor, edition: Edition, found: Sequence[Place]) -> Iterator[tuple[int, Ruling]]:
        """Each ruling with the position of a place at which it applies. Of two at one place, the later holds."""
        former = {row.ruling.point: row.ruling for row in self.rows if row.anchors is None}
        if former:
            held = {file: self._held.get(file, "") for file in text.files}
            roots = [self.part.address, *held.values(), *(unnamed(r, self._all.roots(f)) for f, r in held.items())]
            yield from ((n, former[id_]) for n, id_ in formerly(former.keys(), found, text.kind, edition, roots))
        for _, ruling, anchors in self.rows:
            for anchor in anchors or ():
                if anchor.kind == text.kind and not anchor.files.keys().isdisjoint(text.files):
                    fitted = _fitted(anchor, ruling, found, loosely=anchor.side == text.side)
                    yield from ((n, replace(ruling, text=words)) for n, words in fitted if words is not None)


def _fitted(
    anchor: Anchor, ruling: Ruling, found: Sequence[Place], *, loosely: bool
) -> Iterator[tuple[int, str | None]]:
    """A ruling's words at each place that has its marks: what was one difference may now be several, or part of one."""
    met: dict[int, dict[int, Sequence[str]]] = {}
    for mark in anchor.marks:
        at = located(mark, found, loosely=loosely)
        if at is None:
            return
        met.setdefault(at[0], {})[at[1]] = mark.readings
    for n, choices in met.items():
        if all(choices.values()):
            yield n, found[n].chosen({k: readings[0] for k, readings in choices.items()})
        elif len(met) == 1 and len(choices) == len(found[n].marks):
            yield n, found[n].typed(ruling.text, anchor.margins)


def anchor_of(point: Point, words: str) -> Anchor:
    """That of a ruling which gives a point these words."""
    (anchor,) = table.parsed(point.anchor)
    picks = [n for n, reading in enumerate(point.readings) if reading.text == words][-1:]
    return anchor._replace(marks=[mark._replace(readings=[mark.readings[n] for n in picks]) for mark in anchor.marks])
