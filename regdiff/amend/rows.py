"""Marks in a table's row: each cell is found by its column's name."""

from collections.abc import Sequence
from dataclasses import replace

from regdiff.amend.lines import Grid, Line, unmarked
from regdiff.amend.words import Misfit, spliced, splices
from regdiff.clean.key import squash
from regdiff.diff.tables.keys import value_key
from regdiff.diff.text.sequence import Differ, equal_stretches
from regdiff.model.blocks import Cell
from regdiff.model.grid import is_value


def columns_in(own: Grid, other: Grid) -> list[int | None]:
    """For each of a table's columns, its position in another table. Without names to go by, the width must do."""
    names, theirs = ([squash(name) for name in grid.columns] for grid in (own, other))
    found: list[int | None] = []
    for name in names:
        found.append(next((x for x, each in enumerate(theirs) if each == name and x not in found), None))
    if len(names) == len(theirs):
        spare = (x for x in range(len(theirs)) if x not in found)
        return [next(spare) if x is None else x for x in found]
    return found


def marked_columns(old: Grid, new: Grid) -> list[tuple[int | None, int | None]]:
    """A table's columns before and after its marks, in order; None on the side that lacks one."""
    if len(old.columns) == len(new.columns):
        return [(x, x) for x in range(len(old.columns))]
    hunks = Differ().hunks(old.columns, new.columns)
    pairs: list[tuple[int | None, int | None]] = []
    for same, hunk in zip(equal_stretches(hunks, len(old.columns), len(new.columns)), [*hunks, None], strict=True):
        pairs += zip(range(same.i1, same.i2), range(same.j1, same.j2), strict=True)
        if hunk:
            pairs += [(x, None) for x in range(hunk.i1, hunk.i2)] + [(None, x) for x in range(hunk.j1, hunk.j2)]
    return pairs


def patched_cells(base: Line, old: Line, new: Line) -> tuple[Cell, ...]:
    """The base's cells with the marks made in the columns that stay. Raises Misfit if any does not fit."""
    assert base.grid and old.grid and new.grid
    cells, places = list(base.cells), columns_in(old.grid, base.grid)
    for x, y in marked_columns(old.grid, new.grid):
        if x is None or y is None or old.cells[x].text == new.cells[y].text:
            continue
        if (at := places[x]) is None:
            raise Misfit(f"The mark in the column “{old.grid.columns[x]}” does not fit: the table has no such column.")
        cells[at] = _patched(cells[at], old.cells[x], new.cells[y])
    return tuple(cells)


def _patched(base: Cell, old: Cell, new: Cell) -> Cell:
    own, was, now = (value_key(cell.text) for cell in (base, old, new))
    if own == was:
        return replace(base, runs=unmarked(new.runs))
    if own == now or is_value(base.text) or not (old.runs and new.runs):
        change = f"“{old.text}” to “{new.text}”"
        raise Misfit(
            f"The mark that changes {change} " + ("is already made." if own == now else f"finds “{base.text}”.")
        )
    return replace(base, runs=spliced(base.runs, splices(base.runs, old.runs, new.runs)))


def in_columns(line: Line, grid: Grid, under: Sequence[Cell] = ()) -> tuple[Cell, ...] | None:
    """A row's cells in another table's columns, over the cells `under`; None if a filled one has no place there."""
    assert line.grid
    cells = list(under or [Cell()] * len(grid.columns))
    for cell, x in zip(line.cells, columns_in(line.grid, grid), strict=True):
        if x is not None:
            cells[x] = cells[x] if cells[x].joins and not cell.runs else cell
        elif cell.runs:
            return None
    return tuple(cells)


def with_columns(rows: Sequence[Line], old: Grid, new: Grid, printed: dict[Line, Line]) -> None:
    """Deletes and inserts in a table's rows the columns that marks do. `printed` gives rows as the excerpt has them."""
    grid = rows[0].grid
    assert grid
    places = columns_in(old, grid)
    order: list[tuple[int | None, int | None]] = [(x, None) for x in range(len(grid.columns))]
    at = 0
    for x, y in marked_columns(old, new):
        if x is None:
            assert y is not None
            if squash(new.columns[y]) in map(squash, grid.columns):
                raise Misfit(f"The mark that inserts the column “{new.columns[y]}” is already made.")
            order.insert(at, (None, y))
            at += 1
        elif places[x] is not None:
            at = order.index((places[x], None)) + 1
            if y is None:
                at -= 1
                del order[at]
        elif y is None:
            raise Misfit(f"The mark that deletes the column “{old.columns[x]}” does not fit: it is not there.")

    def cell(row: Line, x: int | None, y: int | None) -> Cell:
        if x is not None:
            return row.cells[x]
        own = printed[row].cells[y] if row in printed and y is not None else Cell()
        return replace(own, runs=unmarked(own.runs))

    for row in rows:
        row.cells = tuple(cell(row, x, y) for x, y in order)
    grid.columns = [new.columns[y or 0] if x is None else grid.columns[x] for x, y in order]
