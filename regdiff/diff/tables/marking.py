"""Two tables as one marked grid. A cell, a row or a column is one change."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from regdiff.clean.key import words_of
from regdiff.diff.changes import DOUBTFUL, ChangeList, Marked, op_of, segments
from regdiff.diff.classing.classes import Verdict
from regdiff.diff.sections.pairing import Node
from regdiff.diff.tables.keys import plain_percent
from regdiff.diff.tables.pairing import Line, align, merged_columns
from regdiff.diff.tables.rows import Shift, row_name, shifts, shorten
from regdiff.diff.text.paragraphs import Para
from regdiff.diff.text.words import Edit
from regdiff.model.blocks import Cell, Table
from regdiff.model.change import SIGNIFICANCES, Change, Grid, GridCell, Segment, Unit
from regdiff.model.grid import TICK, UNREADABLE, header_height, heading_of, with_spans
from regdiff.model.text import NOWHERE, Run, Style

_NOTE_MARKS = re.compile(r"[*†‡]+")
_LONE_MARK = re.compile("[•◦▪·]")  # a bullet elsewhere, but a tick where it is all that a cell holds
_NO_CENTS = re.compile(r"^([$€£]\d[\d,]*)\.00$")
_EMPTY = Cell()


def table_heading(para: Para) -> str:
    """The caption of a table, or the title of the nearest section around it that has one."""
    node: Node | None = para.node
    before = list(takewhile(lambda block: block is not para.block, para.node.section.blocks))
    while node and not node.section.title:
        node = node.parent
    return heading_of([replace(node.section.title, kind="heading"), *before] if node and node.section.title else before)


def whole_grid(table: Table, *, old: bool, new: bool, change: int | None = None) -> Grid:
    """A table that is unchanged, or that one side lacks."""
    height = header_height(table)
    rows = with_spans(table, height).rows
    return Grid(tuple(tuple(_whole(cell, old, new, change) for cell in row) for row in rows), height)


def _whole(cell: Cell, old: bool, new: bool, change: int | None) -> GridCell:
    return GridCell((Segment(cell.text * old, cell.text * new, change),) if cell.runs else (), cell.joins)


def marked_grid(old: Table, new: Table, at: Change, ledger: ChangeList, *, ordered: bool = False) -> Grid:
    """`at` is a blank change that holds the table's addresses, and its heading as the subject.

    `ordered` says that the order of its rows matters.
    """
    return _GridMarker(old, new, at, ledger).grid(ordered)


class _GridMarker:
    def __init__(self, old: Table, new: Table, at: Change, ledger: ChangeList) -> None:
        self.at, self.ledger = at, ledger
        self.aligned = align(old, new)
        self.layouts = self.aligned.old, self.aligned.new
        self.height = self.aligned.new.header_rows
        self.old, self.new = with_spans(old, self.aligned.old.header_rows).rows, with_spans(new, self.height).rows
        self.merges = bool(merged_columns(old, self.aligned.old.header_rows)), bool(merged_columns(new, self.height))
        self.columns: dict[Line, int] = {}
        self.headings: dict[tuple[str, str], GridCell] = {}
        self.last: dict[tuple[str, str], GridCell] = {}  # how each edit was last marked, for the cells merged with it

    def grid(self, ordered: bool) -> Grid:
        for line in self.aligned.columns:
            if None in line:
                self.columns[line] = self._whole_line("column", line)
        lines = self.aligned.rows
        header = [self._header_row(y) for y in range(self.height)]
        shifted = {shift.line: shift for shift in shifts(self.aligned, ordered=ordered)}
        body = []
        for n, line in enumerate(lines):
            row = self._row(line, lines[n - 1] if n else line)
            body.append(self._shifted(row, shifted[line]) if line in shifted else row)
        return Grid(tuple(header + body), self.height)

    def _cited(self, name: str, column: str = "") -> str:
        path = " / ".join(filter(None, (shorten(self.at.subject).rstrip(":"), name.rstrip(":"))))
        return ": ".join(filter(None, (path, column)))

    def _shifted(self, row: tuple[GridCell, ...], shift: Shift) -> tuple[GridCell, ...]:
        """The row with the change of its place marked on its first unchanged text."""
        was, now = (
            next((cell.runs[0].place for cell in rows[y + layout.header_rows] if cell.runs), NOWHERE)
            for rows, layout, y in zip((self.old, self.new), self.layouts, shift.line, strict=True)
            if y is not None
        )
        addresses = self.at.old_address, self.at.new_address
        # The unit "row" would say that only one side has the row.
        change = Change(0, "move", *shift.verdict, *addresses, shift.old, shift.new, "words", was, now)
        number = self.ledger.add(replace(change, subject=shift.subject and self._cited(shift.subject)))
        for x, cell in enumerate(row):
            if len(cell.segments) == 1 and cell.segments[0].change is None:
                return (*row[:x], replace(cell, segments=(replace(cell.segments[0], change=number),)), *row[x + 1 :])
        return (replace(row[0], segments=(*row[0].segments, Segment("", "", number))), *row[1:])

    def _whole_line(self, unit: Unit, line: Line) -> int:
        gone = line[1] is None
        at = line[0] if gone else line[1]
        assert at is not None
        layout, rows = (self.aligned.old, self.old) if gone else (self.aligned.new, self.new)
        if unit == "row":
            subject, texts, cells = row_name(self.aligned, line), layout.values[at], rows[at + layout.header_rows]
        else:
            subject, cells = " / ".join(layout.paths[at]), tuple(row[at] for row in rows)
            texts = (subject, *(row[at] for row in layout.values))
        text = " | ".join(filter(None, texts))
        place = next((cell.runs[0].place for cell in cells if cell.runs), NOWHERE)
        change = replace(self.at, op="delete" if gone else "insert", unit=unit, subject=self._cited(subject))
        change = replace(change, old=text, old_place=place) if gone else replace(change, new=text, new_place=place)
        verdict = Verdict("substantive", f"{unit} {'deleted' if gone else 'added'}") if text else _BLANK_LINE
        if text and all(run.style & Style.DOUBTFUL for cell in cells for run in cell.runs if run.text.strip()):
            verdict = DOUBTFUL
        return self.ledger.add(replace(change, significance=verdict.significance, reason=verdict.reason))

    def _header_row(self, y: int) -> tuple[GridCell, ...]:
        cells, left = [], ""
        for column in self.aligned.columns:
            x1, x2 = column
            if x2 is not None:
                cell, origin = self.new[y][x2], _origin(self.new, y, x2)
            elif x1 is not None and y < self.aligned.old.header_rows:
                cell, origin = self.old[y][x1], _origin(self.old, y, x1)
            else:
                cell = origin = _EMPTY
            if cell.joins == "left" and origin.text != left:  # a deleted column now stands between the two
                cell = origin
            left = origin.text
            if x1 is None or x2 is None:
                cells.append(_whole(cell, x2 is None, x1 is None, self.columns[column]))
            else:
                cells.append(self._heading(cell, y, x1, x2))
        return tuple(cells)

    def _heading(self, cell: Cell, y: int, x1: int, x2: int) -> GridCell:
        was, now = self.aligned.old.paths[x1], self.aligned.new.paths[x2]
        if was == now or cell.joins == "above":
            return _whole(cell, True, True, None)
        new = _origin(self.new, y, x2)
        if self.aligned.old.header_rows == self.height:
            old = _origin(self.old, y, x1)
        elif words_of(" ".join(was)) == words_of(" ".join(now)) or new.text != "".join(now[-1:]):
            return _whole(cell, True, True, None)
        else:  # the headers are stacked differently, so the lowest heading carries the whole name
            old, new = (Cell((Run(" ".join(path), place=Marked(new.runs).place(0, 0)),)) for path in (was, now))
        texts = old.text, new.text
        if old.text == new.text or (cell.joins and texts in self.headings):
            return _whole(cell, True, True, None)
        if texts not in self.headings:
            self.headings[texts] = self._marked(Marked(old.runs), Marked(new.runs), self._cited(" / ".join(now)))
        return self.headings[texts]

    def _at(self, side: int, line: Line, column: Line) -> tuple[Cell, str]:
        """A cell of the body, and the text that it has or is merged with."""
        y, x, layout = line[side], column[side], self.layouts[side]
        if y is None or x is None:
            return _EMPTY, ""
        return (self.new if side else self.old)[y + layout.header_rows][x], layout.values[y][x]

    def _row(self, line: Line, above: Line) -> tuple[GridCell, ...]:
        whole = self._whole_line("row", line) if None in line else None
        cells = []
        for column in self.aligned.columns:
            side = line[1] is not None and column[1] is not None
            cell, text = self._at(side, line, column)
            if cell.joins == "above" and text != self._at(None not in (above[1], column[1]), above, column)[1]:
                cell = Cell((Run(text),))  # another row now stands between it and the cell that it was merged with
            if number := self.columns.get(column, whole):
                cells.append(_whole(cell, not side, side, number))
            else:
                cells.append(self._cell(line, column) or _whole(cell, True, True, None))
        return tuple(cells)

    def _cell(self, line: Line, column: Line) -> GridCell | None:
        """None for a cell that is unchanged."""
        (old, was), (new, now) = self._at(0, line, column), self._at(1, line, column)
        if was == now or old.joins == new.joins == "left":
            return None
        # A merged cell speaks for each row under it; a copy without merges repeats it or leaves it blank.
        judge = self.ledger.judge
        for merged, text, merges, copy in (
            (old, now, self.merges[1], judge.new),
            (new, was, self.merges[0], judge.old),
        ):
            # A name that spans its row is a group's, however it is set.
            named = merged.joins == "left" and not any(
                self._at(copy is judge.new, line, c)[1] for c in self.aligned.columns[1:]
            )
            if merged.joins and not text and (named or (copy.plain and (merged.joins == "left" or not merges))):
                return None
        if not old.runs and not new.runs and (was, now) in self.last:
            return GridCell((), new.joins)
        assert column[1] is not None
        subject = self._cited(row_name(self.aligned, line), " / ".join(self.aligned.new.column_names[column[1]]))
        old, new = (c if c.runs or not text else Cell((Run(text),)) for c, text in ((old, was), (new, now)))
        self.last[was, now] = self._marked(Marked(old.runs), Marked(new.runs), subject)
        return self.last[was, now]

    def _marked(self, old: Marked, new: Marked, subject: str) -> GridCell:
        found = self._edits(old, new)
        real = [edit for edit in found if edit.verdict.significance != "noise"]
        groups = [[edit] for edit in found if edit.verdict.significance == "noise"] + ([real] if real else [])
        ids: dict[Edit, int] = {}
        for group in groups:
            first, last = group[0], group[-1]
            verdict = min((edit.verdict for edit in group), key=lambda v: SIGNIFICANCES.index(v.significance))
            was, now = old.text[first.o1 : last.o2].strip(), new.text[first.n1 : last.n2].strip()
            change = Change(
                0, op_of(old.text, new.text), *verdict, self.at.old_address, self.at.new_address, was, now, "cell",
                old.place(first.o1, first.o2), new.place(first.n1, first.n2), first.lead, last.trail, subject,
            )  # fmt: skip
            ids |= dict.fromkeys(group, self.ledger.add(change))
        return GridCell(tuple(segments(old.text, new.text, found, [ids[edit] for edit in found])))

    def _edits(self, old: Marked, new: Marked) -> list[Edit]:
        if verdict := _whole_cell(old.text, new.text):
            return [Edit(0, len(old.text), 0, len(new.text), verdict, "", "")]
        found = self.ledger.edits(old, new)
        if _LONE_MARK.fullmatch(old.text + new.text):
            return [edit._replace(verdict=Verdict("substantive", "a cell's mark changed")) for edit in found]
        for n, edit in enumerate(found):
            marks = _NOTE_MARKS.findall(old.text[edit.o1 : edit.o2]), _NOTE_MARKS.findall(new.text[edit.n1 : edit.n2])
            if edit.verdict.reason == "punctuation" and marks[0] != marks[1]:
                found[n] = edit._replace(verdict=Verdict("substantive", "a note's mark changed"))
        return found


_BLANK_LINE = Verdict("noise", "empty row or column")


def _whole_cell(old: str, new: str) -> Verdict | None:
    """The verdict on two texts that need no comparing word by word."""
    if UNREADABLE.match(old) or UNREADABLE.match(new):
        return Verdict("uncertain", "a cell could not be read")
    if plain_percent(old) == plain_percent(new):
        return Verdict("noise", "style of percentage")
    if _NO_CENTS.sub(r"\1", old) == _NO_CENTS.sub(r"\1", new):
        return Verdict("editorial", "the same amount, written otherwise")
    details = ["".join(plain_percent(text[tick.end() :]).split()) for text in (old, new) if (tick := TICK.match(text))]
    return Verdict("noise", "style of tick") if details[1:] and details[0] == details[1] else None


def _origin(rows: Sequence[Sequence[Cell]], y: int, x: int) -> Cell:
    """The merged cell that covers a position."""
    while (joins := rows[y][x].joins) and (x if joins == "left" else y):
        y, x = (y, x - 1) if joins == "left" else (y - 1, x)
    return rows[y][x]
