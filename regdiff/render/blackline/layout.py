"""A comparison arranged for a page: parts, their rows, what is folded away, and the outline."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING

from regdiff.model.address import exchange_of, is_aside, is_numbered, is_submission_detail
from regdiff.model.change import Change, Comparison, Grid, Passage, SectionDiff, Segment, segments_of
from regdiff.render.spans import spans
from regdiff.render.wording import counted

if TYPE_CHECKING:
    from regdiff.render.evidence import Evidence

_SHORTEST_FOLD = 200  # characters; less unchanged text than this takes no more room than the fold's own line
_FULL_OUTLINE = 60  # top-level sections; past this many, the outline names only those that changed


@dataclass(frozen=True, slots=True)
class Piece:
    """A segment with its change at hand. `first` is true of the piece that links to the change lead to."""

    old: str
    new: str
    change: Change | None = None
    first: bool = False


@dataclass(frozen=True, slots=True)
class Box:
    """A table's cell."""

    pieces: list[Piece]
    rows: int
    columns: int


@dataclass(slots=True)
class Row:
    """A paragraph or a table, with its margins.

    `anchor` is set on a section's first row. `notes` are the changes first marked here. `arrived` is the move that
    brought the text, and `lands` is true of the first row that it brought. `gone` is the significance of the changes
    that delete all of the text, if they do. `kept` keeps an unchanged heading in view above a change.
    """

    section: SectionDiff
    kind: str
    pieces: list[Piece] = field(default_factory=list)
    head: list[list[Box]] = field(default_factory=list)
    body: list[list[Box]] = field(default_factory=list)
    size: int = 0
    anchor: str = ""
    cited: bool = False
    notes: list[Change] = field(default_factory=list)
    arrived: Change | None = None
    lands: bool = False
    gone: str = ""
    changed: bool = False
    kept: bool = False


@dataclass(frozen=True, slots=True)
class Stretch:
    """Consecutive rows. They are folded away if `label` says what they hold."""

    rows: list[Row]
    label: str = ""


@dataclass(frozen=True, slots=True)
class Entry:
    """A line of the outline. `count` is of the section's own changes."""

    section: SectionDiff
    anchor: str
    count: int


@dataclass(frozen=True, slots=True)
class Part:
    """The cover, the letter, an advisory, one exchange's rule, a table, or the whole of a document that is none."""

    address: str
    anchor: str
    stretches: list[Stretch]
    outline: list[Entry]
    count: int

    @property
    def submission(self) -> bool:
        """Whether it is a cover or a letter in which no change counts."""
        changes = (change for stretch in self.stretches for row in stretch.rows for change in row.notes)
        return is_submission_detail(self.address) and all(c.submission or c.significance == "noise" for c in changes)


class Layout:
    """`marked` and `landed` hold the ids of the changes that have a mark in the text, and a place moved to."""

    def __init__(self, comparison: Comparison, evidence: "Evidence | None" = None) -> None:
        self.evidence = evidence
        self._changes = {change.id: change for change in comparison.changes}
        self._anchors: Counter[str] = Counter()
        self._full_outline = sum(section.depth == 1 for section in comparison.sections) <= _FULL_OUTLINE
        self.marked: set[int] = set()
        self.landed: set[int] = set()
        self.size = 0
        self.parts = [self._part(address, list(run)) for address, run in groupby(comparison.sections, _part_address)]

    def _part(self, address: str, sections: list[SectionDiff]) -> Part:
        laid = [self._rows(section) for section in sections]
        touched = _with_ancestors(sections, [any(row.changed for row in rows) for rows in laid])
        outline = []
        for section, rows, on_path in zip(sections, laid, touched, strict=True):
            if not rows:
                continue
            rows[0].kept = on_path and rows[0].kind == "heading"
            count = sum(change.significance != "noise" for row in rows for change in row.notes)
            if section.address != address and (on_path or (self._full_outline and section.depth == 1)):
                outline.append(Entry(section, rows[0].anchor, count))
        every = [row for rows in laid for row in rows]
        self.size += sum(row.size for row in every)
        count = sum(change.significance != "noise" for row in every for change in row.notes)
        return Part(address, self._anchor(f"part-{address}"), list(_stretches(every)), outline, count)

    def _rows(self, section: SectionDiff) -> list[Row]:
        rows = [self._row(section, block) for block in section.blocks]
        if rows:
            rows[0].anchor = self._anchor(f"{'at' if section.new_address else 'was'}-{section.address}")
            rows[0].cited = True
        return rows

    def _row(self, section: SectionDiff, block: Passage | Grid) -> Row:
        if isinstance(block, Passage):
            row = Row(section, block.kind)
            row.pieces = self._pieces(block.segments, row)
        else:
            row = Row(section, "grid")
            boxes = [[Box(self._pieces(s.cell.segments, row), s.rows, s.columns) for s in r] for r in spans(block)]
            row.head, row.body = boxes[: block.header_rows], boxes[block.header_rows :]
        if block.arrived is not None:
            row.arrived = self._changes[block.arrived]
            row.lands = block.arrived not in self.landed
            row.changed |= row.arrived.significance != "noise"
            self.landed.add(block.arrived)
        if not any(s.new or s.change is None for s in segments_of(block)):
            classes = {self._changes[s.change].significance for s in segments_of(block) if s.change is not None}
            row.gone = classes.pop() if len(classes) == 1 else ""
        return row

    def _pieces(self, segments: Sequence[Segment], row: Row) -> list[Piece]:
        pieces = []
        for segment in segments:
            row.size += len(segment.new or segment.old)
            if segment.change is None:
                pieces.append(Piece("", segment.new or segment.old))
                continue
            change = self._changes[segment.change]
            first = change.id not in self.marked
            if first:
                self.marked.add(change.id)
                row.notes.append(change)
            row.changed |= change.significance != "noise"
            pieces.append(Piece(segment.old, segment.new, change, first))
        return pieces

    def _anchor(self, name: str) -> str:
        name = "_".join(name.split())
        self._anchors[name] += 1
        return name if self._anchors[name] == 1 else f"{name}~{self._anchors[name]}"


def _part_address(section: SectionDiff) -> str:
    if is_aside(section.address):
        return "aside"
    steps = section.address.split("/")
    if exchange_of(section.address):
        return "/".join([*steps[:2], steps[2].partition(".")[0]])
    return "/".join(steps[:2]) if steps[0] in ("table", "exhibit", "rule") else steps[0]


def _with_ancestors(sections: list[SectionDiff], changed: list[bool]) -> list[bool]:
    """Which sections changed or hold one that did."""
    touched, below = [], -1
    for section, own in zip(reversed(sections), reversed(changed), strict=True):
        touched.append(own or section.depth < below)
        if touched[-1]:
            below = section.depth
    return touched[::-1]


def _stretches(rows: list[Row]) -> Iterator[Stretch]:
    cited = None
    for shown, group in groupby(rows, lambda row: row.changed or row.kept):
        run = list(group)
        folded = not shown and sum(row.size for row in run) >= _SHORTEST_FOLD
        if not folded:
            # A section whose opening is folded away is cited where it first shows.
            run[0].cited |= run[0].section is not cited
            cited = run[-1].section
        yield Stretch(run, _fold_label(run) if folded else "")


def _fold_label(rows: list[Row]) -> str:
    tables = sum(row.kind == "grid" for row in rows)
    paragraphs = len(rows) - tables
    held = " and ".join(
        counted(n, f"unchanged {noun}") for n, noun in ((paragraphs, "paragraph"), (tables, "table")) if n
    )
    steps = [row.section.address.rpartition("/")[2] for row in rows if row.anchor and "/" in row.section.address]
    numbered = [step for step in steps if step != "contacts" and is_numbered(step)]
    ends = list(dict.fromkeys(numbered[:1] + numbered[-1:]))
    return f"{held} ({'§' * len(ends)} {' to '.join(ends)})" if ends else held
