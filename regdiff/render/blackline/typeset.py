"""A blackline as lines and tables in which every word belongs to the old text, the new, or both.

A screen can show a word that is in neither text, or fold one away. Word and PDF files are read back, so they cannot.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from regdiff.model.address import cite
from regdiff.model.blocks import Kind
from regdiff.model.change import Change, Comparison, Grid, Passage, SectionDiff, Segment, segments_of
from regdiff.render import wording
from regdiff.render.spans import spans

Only = Literal["old", "new"] | None

_AFTER_LABEL = Segment(" ", " ")
STRAIGHT = str.maketrans("“”‘’", "\"\"''")
# A table's column is as wide as its longest word and a share of its longest text, within these numbers of characters.
_NARROWEST, _WIDEST = 4, 30


@dataclass(frozen=True, slots=True)
class Mark:
    """Text that `only` one side has, through `change`; or that both have."""

    text: str
    only: Only = None
    change: Change | None = None


@dataclass(slots=True)
class Line:
    """A paragraph. `ending` is its break, and `notes` are the changes that first show in it."""

    section: SectionDiff
    kind: Kind
    marks: list[Mark] = field(default_factory=list)
    ending: Mark = Mark("")
    notes: list[Change] = field(default_factory=list)
    arrived: Change | None = None


@dataclass(frozen=True, slots=True)
class Box:
    """A table's cell, which starts in column `left`."""

    marks: list[Mark]
    left: int
    rows: int
    columns: int


@dataclass(slots=True)
class Table:
    """`row_marks` and `column_marks` say which rows and columns only one side has. `widths` add up to 1."""

    section: SectionDiff
    rows: list[list[Box]]
    header_rows: int
    row_marks: list[Mark]
    column_marks: list[Mark]
    widths: list[float]
    notes: list[Change] = field(default_factory=list)
    arrived: Change | None = None
    kind: str = "grid"


@dataclass(frozen=True, slots=True)
class Paper:
    """An `exhibit` goes into a filing, so it carries none of regdiff's own remarks."""

    comparison: Comparison
    blocks: list[Line | Table]
    exhibit: bool = False

    @property
    def title(self) -> str:
        return wording.title(self.comparison)


def whole(comparison: Comparison) -> Paper:
    return Paper(comparison, Setter(comparison).blocks(comparison.sections))


def marks_of(block: Line | Table) -> list[Mark]:
    if isinstance(block, Line):
        return [*block.marks, block.ending]
    return [mark for row in block.rows for box in row for mark in box.marks]


def remark(change: Change, block: Line | Table) -> str:
    """What to say beside a change. Words that left a text as it moved are struck only at its old place."""
    if change.op == "move" and change.unit != "words":
        there = change.old_address if change is block.arrived else change.new_address
        return f"moved {'from' if change is block.arrived else 'to'} {cite(there or change.address)}"
    if change.unit == "formatting":
        return f"“{wording.shortened(change.new, 60)}”: {change.reason}"
    if block.arrived and change.old:
        old, new = (wording.shortened(text, 80) for text in (change.old, change.new))
        return f"in the moved text, “{old}” " + (f"became “{new}”" if new else "was deleted")
    return wording.action(change) if change.unit == "break" else change.reason or wording.action(change)


class Setter:
    """A change in the style of quotes is set in its new form, unmarked. So is all noise, without `mark_noise`,
    but for what was only ignored: an exhibit must mark that too."""

    def __init__(self, comparison: Comparison, *, mark_noise: bool = True) -> None:
        self._changes = {change.id: change for change in comparison.changes}
        self._mark_noise = mark_noise
        self._noted: set[tuple[int, bool]] = set()
        olds = comparison.old.sections("before" if comparison.own_marks else "after")
        self._run_in = {
            side: {section.address for section in sections if section.label and (section.title or section.text)}
            for side, sections in (("old", olds), ("new", comparison.new.sections()))
        }

    def blocks(self, sections: Sequence[SectionDiff]) -> list[Line | Table]:
        done: list[Line | Table] = []
        for section in sections:
            for block in section.blocks:
                arrived = self._changes.get(block.arrived or 0)
                made: Sequence[Line | Table]
                if isinstance(block, Grid):
                    made = [self._table(section, block, arrived)] if any(segments_of(block)) else []
                else:
                    made = self._lines(section, block, arrived)
                for first in made[:1]:
                    first.notes = self._notes(block, arrived)
                    if done and isinstance(first, Line) and isinstance(done[-1], Line) and _labels(done[-1], first):
                        self._take_label(done[-1], first)
                        done.pop()
                done += made
        return done

    def _take_label(self, label: Line, line: Line) -> None:
        line.section, line.marks[:0], line.notes[:0] = label.section, [*label.marks, Mark(" ")], label.notes
        if label.section.old_address not in self._run_in["old"]:
            line.ending = Mark("")

    def _notes(self, block: Passage | Grid, arrived: Change | None) -> list[Change]:
        shown = (self._changes.get(n or 0) for n in (block.arrived, *(s.change for s in segments_of(block))))
        notes = []
        for change in shown:
            if change and change.significance != "noise" and (change.id, change is arrived) not in self._noted:
                self._noted.add((change.id, change is arrived))
                notes.append(change)
        return notes

    def _marks(self, segments: Sequence[Segment], arrived: Change | None) -> list[Mark]:
        marks: list[Mark] = []
        for segment in segments:
            for mark in self._sides(segment, arrived):
                if marks and (marks[-1].only, marks[-1].change) == (mark.only, mark.change):
                    marks[-1] = Mark(marks[-1].text + mark.text, mark.only, mark.change)
                elif mark.text:
                    marks.append(mark)
        return marks

    def _sides(self, segment: Segment, arrived: Change | None) -> list[Mark]:
        old, new, change = segment.old, segment.new, self._changes.get(segment.change or 0)
        if change and change.unit == "formatting":
            change = None  # its words stand in both texts, and the note beside them tells of it
        if arrived:
            return [Mark(new, "new", change if change and change.significance != "noise" else arrived)]
        if change is None:
            return [Mark(new or old)]
        if change.significance == "noise" and (
            not (self._mark_noise or change.ignored) or old.translate(STRAIGHT) == new.translate(STRAIGHT)
        ):
            return [Mark(new or old if change.unit == "label" else new)]
        return [Mark(old, "old", change), Mark(new, "new", change)]

    def _lines(self, section: SectionDiff, passage: Passage, arrived: Change | None) -> list[Line]:
        marks = self._marks(passage.segments, arrived)
        if not marks:
            return []
        lines = [Line(section, passage.kind, arrived=arrived)]
        for mark in marks:
            for n, text in enumerate(mark.text.split("\n")):
                if n:
                    lines[-1].ending = Mark("", mark.only, mark.change)
                    lines.append(Line(section, "text" if passage.kind == "heading" else passage.kind, arrived=arrived))
                lines[-1].marks += [Mark(text, mark.only, mark.change)] if text else []
        lines[-1].ending = _common(marks, arrived)
        if passage.segments[1:2] == (_AFTER_LABEL,) and not arrived:
            # A label whose words only one side has belongs, on the other side, to the next words of its section.
            rest = _common(self._marks(passage.segments[2:], None), None)
            side, address = ("new", section.new_address) if rest.only == "old" else ("old", section.old_address)
            if rest.only and address in self._run_in[side]:
                lines[-1].ending = rest
        return lines

    def _table(self, section: SectionDiff, grid: Grid, arrived: Change | None) -> Table:
        width = len(grid.rows[0])
        free = [0] * width  # the first row in which each column is no longer covered from above
        rows: list[list[Box]] = []
        for y, starting in enumerate(spans(grid)):
            rows.append([])
            for span in starting:
                left = next(x for x in range(width) if free[x] <= y)
                free[left : left + span.columns] = [y + span.rows] * span.columns
                rows[-1].append(Box(self._marks(span.cell.segments, arrived), left, span.rows, span.columns))
        every = [mark for row in rows for box in row for mark in box.marks]
        entire = _common(every, arrived)
        columns: list[list[Box]] = [[] for _ in range(width)]
        for box in (box for row in rows for box in row if box.columns == 1):
            columns[box.left].append(box)
        row_marks = [entire if entire.only else _unit(row, "row") for row in rows]
        column_marks = [Mark("") if entire.only else _unit(column, "column") for column in columns]
        wanted = [_wanted(column) for column in columns]
        widths = [each / sum(wanted) for each in wanted]
        return Table(section, rows, grid.header_rows, row_marks, column_marks, widths, arrived=arrived)


def _labels(above: Line, line: Line) -> bool:
    """Whether a label stands apart from a first paragraph that moved in, though neither text has a break there."""
    bare = above.kind == "heading" and not (above.section.heading or above.arrived or above.ending.only)
    return bare and bool(line.arrived) and above.section.new_address == line.section.new_address


def _common(marks: Sequence[Mark], arrived: Change | None) -> Mark:
    """The mark of a paragraph or a table that only one side has."""
    if len({mark.only for mark in marks}) != 1:
        return Mark("")
    return Mark("", marks[-1].only, arrived or marks[-1].change)


def _unit(boxes: Sequence[Box], unit: str) -> Mark:
    marks = (mark for box in boxes for mark in box.marks)
    return next((Mark("", m.only, m.change) for m in marks if m.change and m.change.unit == unit), Mark(""))


def _wanted(column: Sequence[Box]) -> float:
    texts = ["".join(mark.text for mark in box.marks) for box in column]
    word = max((len(word) for text in texts for word in re.split(r"\s", text)), default=0)
    longest = max(map(len, texts), default=0)
    return min(max(word, _NARROWEST) + 2 + (longest - word) / 6, _WIDEST)
