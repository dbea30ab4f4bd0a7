"""Which table of one text became which of the next, and which of its cells changed. The engine of `compare` judges."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.clean.key import words_of
from regdiff.diff.changes import ChangeList
from regdiff.diff.classing.classes import Judge, Verdict
from regdiff.diff.tables.marking import marked_grid
from regdiff.diff.tables.pairing import Line, align
from regdiff.diff.text.likeness import best_first, candidates, overlap
from regdiff.model.cells import CellChange
from regdiff.model.change import SIGNIFICANCES, Change, GridCell
from regdiff.tables.cells import Printed

_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
# The share of their words that two tables must have in common to be one, by what else they share.
_SAME_HEADING, _SAME_SECTION, _ELSEWHERE = 0.1, 0.3, 0.8


class Identities(NamedTuple):
    """Of each row and column, by position. `spent` is above every one that the table has ever used."""

    rows: list[int]
    columns: list[int]
    spent: int

    @classmethod
    def first(cls, table: Printed) -> "Identities":
        height, width = len(table.paths), len(table.body.paths)
        return cls(list(range(height)), list(range(width)), max(height, width))


def pair_tables(
    old: Sequence[Printed], new: Sequence[Printed], sections: Collection[tuple[str, str]]
) -> dict[int, int]:
    """For a position in `new`, the one in `old`. `sections` are the old and new addresses that answer to each other."""
    was, now = ([tuple(words_of(_YEAR.sub("", each.heading))) for each in side] for side in (old, new))
    tried = set(candidates([each.words for each in old], [each.words for each in new]))
    tried |= {(x, y) for x, a in enumerate(old) for y, b in enumerate(new) if (a.address, b.address) in sections}
    scored = []
    for x, y in tried:
        named, placed = bool(was[x]) and was[x] == now[y], (old[x].address, new[y].address) in sections
        alike = overlap(old[x].words, new[y].words)
        if alike >= (_SAME_HEADING if named and placed else _SAME_SECTION if named or placed else _ELSEWHERE):
            scored.append((alike + named + placed + overlap(was[x], now[y]) + (old[x].heading == new[y].heading), x, y))
    return {y: x for x, y in best_first(scored)}


def all_cells(table: Printed, ids: Identities, *, gone: bool) -> Iterator[CellChange]:
    """The changes that adding or deleting a whole table makes."""
    verdict = Verdict("substantive", f"table {'deleted' if gone else 'added'}")
    for (y, x), text in table.values.items():
        old, new = (text, None) if gone else (None, text)
        yield CellChange(table.paths[y], table.column(x), old, new, *verdict, (ids.rows[y], ids.columns[x]))


def is_changed(text: str, changes: Sequence[Change], *, gone: bool) -> bool:
    """Whether the comparison of two texts deletes, or adds, most of some words. If it does not, they were only laid
    out otherwise, or one text is an excerpt."""
    texts = (change.old if gone else change.new for change in changes if change.significance != "noise")
    changed, own = Counter(word for each in texts for word in words_of(each)), Counter(words_of(text))
    return 2 * (changed & own).total() >= own.total()


class Step:
    """Two editions of one table. `ids` are the new one's identities."""

    def __init__(self, old: Printed, new: Printed, ids: Identities) -> None:
        self._sides = old, new
        self._aligned = aligned = align(old.table, new.table)
        tops = aligned.old.header_rows, aligned.new.header_rows
        self._rows: list[Line] = [(y if y < tops[0] else None, y) for y in range(tops[1])]
        self._rows += [(_plus(a, tops[0]), _plus(b, tops[1])) for a, b in aligned.rows]
        rows, columns = (
            [ids.spent + at if came.get(at) is None else known[came[at] or 0] for at in range(size)]
            for came, known, size in (
                ({b: a for a, b in self._rows}, ids.rows, len(new.paths)),
                ({b: a for a, b in aligned.columns}, ids.columns, len(new.body.paths)),
            )
        )
        self.ids = Identities(rows, columns, ids.spent + max(len(rows), len(columns)))
        self._ids = ids, self.ids

    def changes(self, judge: Judge, settled: Sequence[Change]) -> list[CellChange]:
        """`settled` come from comparing the whole texts. That knows of the filer's marks and of rulings, and so has
        the last word on a class."""
        old, new = self._sides
        ledger = ChangeList(judge)
        at = Change(0, "replace", "substantive", "", old.address, new.address, "", "", "table")
        grid = marked_grid(old.table, new.table, at, ledger)
        final = {_key(change): change for change in settled}
        found = {change.id: final.get(_key(change), change) for change in ledger.changes}
        for row in ledger.changes:
            alone = row.unit == "row" and _key(row) not in final
            if alone and not is_changed(row.old or row.new, settled, gone=not row.new):
                found[row.id] = replace(row, significance="noise")  # the whole texts have it on both sides
        changes: list[CellChange] = []
        merged: dict[tuple[str, str], Change | None] = {}
        for n, (line, cells) in enumerate(zip(self._rows, grid.rows, strict=True)):
            own: list[CellChange] = []
            for column, cell in zip(self._aligned.columns, cells, strict=True):
                texts = self._text(0, line, column), self._text(1, line, column)
                if n < grid.header_rows and None in column:
                    continue  # the column's cells tell of it
                # The cells under a merged one are marked only there.
                change = merged[texts] = _gravest(cell, found) if cell.segments else merged.get(texts)
                if change and any(texts) and texts[0] != texts[1]:
                    own.append(self._change(line, column, texts, change))
            # A row that came or went is told by its values, or by its name if it has none.
            changes += own if None not in line else [each for each in own if each.identity] or own[:1]
            changes += self._moves(line, cells, found)
        return changes

    def _text(self, side: int, line: Line, column: Line) -> str:
        y, x, body = line[side], column[side], self._aligned.new if side else self._aligned.old
        if y is None or x is None:
            return ""
        return body.values[y - body.header_rows][x] if y >= body.header_rows else " / ".join(body.paths[x])

    def _change(self, line: Line, column: Line, texts: tuple[str, str], why: Change) -> CellChange:
        side = line[1] is not None and column[1] is not None
        table, y, x = self._sides[side], line[side], column[side]
        assert y is not None and x is not None
        held = any((line[n], column[n]) in each.values for n, each in enumerate(self._sides))
        identity = (self._ids[side].rows[y], self._ids[side].columns[x]) if held else None
        row, path = table.paths[y], table.column(x)
        return CellChange(row, path, texts[0] or None, texts[1] or None, why.significance, why.reason, identity)

    def _moves(self, line: Line, cells: Sequence[GridCell], found: Mapping[int, Change]) -> Iterator[CellChange]:
        """A row under another group is another row to its reader; a mere change of order is no event."""
        marked = (found[s.change] for cell in cells for s in cell.segments if s.change)
        for change in marked:
            if change.op == "move" and change.to_read and line[1] is not None:
                blank = CellChange((), (), change.old, change.new, change.significance, change.reason)
                yield replace(blank, row=self._sides[1].paths[line[1]]) if change.subject else blank


def _plus(at: int | None, offset: int) -> int | None:
    return None if at is None else at + offset


def _key(change: Change) -> tuple[object, ...]:
    return change.op, change.unit, change.old, change.new, change.lead, change.old_place, change.new_place


def _gravest(cell: GridCell, found: Mapping[int, Change]) -> Change | None:
    changes = (found[segment.change] for segment in cell.segments if segment.change)
    real = [change for change in changes if change.significance != "noise" and change.op != "move"]
    return min(real, key=lambda change: SIGNIFICANCES.index(change.significance), default=None)
