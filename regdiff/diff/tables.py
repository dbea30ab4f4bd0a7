"""Two tables as one marked grid. A cell, a row or a column is one change."""

import re
from collections.abc import Sequence
from dataclasses import replace

from regdiff.diff.classes import Verdict
from regdiff.diff.grids import Line, align
from regdiff.diff.ledger import DOUBTFUL, Ledger, Marked, op_of, segments
from regdiff.diff.words import Edit
from regdiff.model.blocks import Cell, Table
from regdiff.model.change import SIGNIFICANCES, Change, Grid, GridCell, Segment, Unit
from regdiff.model.grid import TICK, header_height, with_spans
from regdiff.model.text import NOWHERE, Run, Style

_NOTE_MARKS = re.compile(r"[*†‡]+")
_LONE_MARK = re.compile("[•◦▪·]")  # a bullet elsewhere, but a tick where it is all that a cell holds
_EMPTY = Cell()


def whole_grid(table: Table, *, old: bool, new: bool, change: int | None = None) -> Grid:
    """A table that is unchanged, or that one side lacks."""
    height = header_height(table)
    rows = with_spans(table, height).rows
    return Grid(tuple(tuple(_whole(cell, old, new, change) for cell in row) for row in rows), height)


def _whole(cell: Cell, old: bool, new: bool, change: int | None) -> GridCell:
    return GridCell((Segment(cell.text * old, cell.text * new, change),) if cell.runs else (), cell.joins)


def marked_grid(old: Table, new: Table, at: Change, ledger: Ledger) -> Grid:
    """`at` is a blank change that holds the table's addresses."""
    return _GridMarker(old, new, at, ledger).grid()


class _GridMarker:
    def __init__(self, old: Table, new: Table, at: Change, ledger: Ledger) -> None:
        self.at, self.ledger = at, ledger
        self.aligned = align(old, new)
        self.height = self.aligned.new.header_rows
        self.old, self.new = with_spans(old, self.height).rows, with_spans(new, self.height).rows
        self.columns: dict[Line, int] = {}
        self.headings: dict[tuple[str, str], GridCell] = {}

    def grid(self) -> Grid:
        for line in self.aligned.columns:
            if None in line:
                self.columns[line] = self._whole_line("column", line)
        rows = [self._row((y - self.height, y - self.height)) for y in range(self.height)]
        return Grid(tuple(rows + [self._row(line) for line in self.aligned.rows]), self.height)

    def _whole_line(self, unit: Unit, line: Line) -> int:
        gone = line[1] is None
        at = line[0] if gone else line[1]
        assert at is not None
        layout, rows = (self.aligned.old, self.old) if gone else (self.aligned.new, self.new)
        if unit == "row":
            subject, texts, cells = self._row_name(line), layout.values[at], rows[at + self.height]
        else:
            subject, cells = " / ".join(layout.paths[at]), tuple(row[at] for row in rows)
            texts = (subject, *(row[at] for row in layout.values))
        text = " | ".join(filter(None, texts))
        place = next((cell.runs[0].place for cell in cells if cell.runs), NOWHERE)
        change = replace(self.at, op="delete" if gone else "insert", unit=unit, subject=subject)
        change = replace(change, old=text, old_place=place) if gone else replace(change, new=text, new_place=place)
        verdict = Verdict("substantive", f"{unit} {'deleted' if gone else 'added'}") if text else _BLANK_LINE
        if text and all(run.style & Style.DOUBTFUL for cell in cells for run in cell.runs if run.text.strip()):
            verdict = DOUBTFUL
        return self.ledger.add(replace(change, significance=verdict.significance, reason=verdict.reason))

    def _row_name(self, line: Line) -> str:
        side = line[1] is not None
        at = line[side]
        assert at is not None
        values = (self.aligned.new if side else self.aligned.old).values[at]
        return ", ".join(filter(None, (values[pair[side]][:60] for pair in self.aligned.keys)))

    def _row(self, line: Line) -> tuple[GridCell, ...]:
        """A row of the grid. Those of the header count back from the first of the body."""
        whole = self._whole_line("row", line) if None in line else None
        cells = []
        for column in self.aligned.columns:
            old, new = (
                _EMPTY if y is None or x is None else rows[y + self.height][x]
                for rows, y, x in zip((self.old, self.new), line, column, strict=True)
            )
            if number := self.columns.get(column, whole):
                gone = line[1] is None or column[1] is None
                cells.append(_whole(old if gone else new, gone, not gone, number))
            else:
                cells.append(self._cell(old, new, line, column))
        return tuple(cells)

    def _cell(self, old: Cell, new: Cell, line: Line, column: Line) -> GridCell:
        (y1, y2), (x1, x2) = line, column
        assert y1 is not None and y2 is not None and x1 is not None and x2 is not None
        heading = y2 < 0
        if heading:
            old, new = _origin(self.old, y1 + self.height, x1), self.new[y2 + self.height][x2]
            if new.joins:
                return GridCell((), new.joins)
        else:
            was, now = self.aligned.old.values[y1][x1], self.aligned.new.values[y2][x2]
            # A merged cell speaks for each row under it; a format without merges repeats it or leaves it blank.
            blank_for_merge = (old.joins or new.joins) and not old.runs and not new.runs and not (was and now)
            if was == now or blank_for_merge or (old.joins == new.joins == "left"):
                return _whole(new, True, True, None)
            old, new = (c if c.runs or not text else Cell((Run(text),)) for c, text in ((old, was), (new, now)))
        if old.text == new.text:
            return _whole(new, True, True, None)
        if heading and (old.text, new.text) in self.headings:
            return self.headings[old.text, new.text]
        column_name = " / ".join(self.aligned.new.paths[x2])
        subject = column_name if heading else ": ".join(filter(None, (self._row_name(line), column_name)))
        cell = self._marked(Marked(old.runs), Marked(new.runs), subject)
        if heading:
            self.headings[old.text, new.text] = cell
        return cell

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
        ticks = TICK.match(old.text), TICK.match(new.text)
        if (
            ticks[0]
            and ticks[1]
            and _tick_detail(old.text[ticks[0].end() :]) == _tick_detail(new.text[ticks[1].end() :])
        ):
            return [Edit(0, len(old.text), 0, len(new.text), Verdict("noise", "style of tick"), "", "")]
        found = self.ledger.edits(old, new)
        if _LONE_MARK.fullmatch(old.text + new.text):
            return [edit._replace(verdict=Verdict("substantive", "a cell's mark changed")) for edit in found]
        for n, edit in enumerate(found):
            marks = _NOTE_MARKS.findall(old.text[edit.o1 : edit.o2]), _NOTE_MARKS.findall(new.text[edit.n1 : edit.n2])
            if edit.verdict.reason == "punctuation" and marks[0] != marks[1]:
                found[n] = edit._replace(verdict=Verdict("substantive", "a note's mark changed"))
        return found


_BLANK_LINE = Verdict("noise", "empty row or column")


def _tick_detail(text: str) -> str:
    return "".join(text.split())


def _origin(rows: Sequence[Sequence[Cell]], y: int, x: int) -> Cell:
    """The merged cell that covers a position."""
    while (joins := rows[y][x].joins) and (x if joins == "left" else y):
        y, x = (y, x - 1) if joins == "left" else (y - 1, x)
    return rows[y][x]
