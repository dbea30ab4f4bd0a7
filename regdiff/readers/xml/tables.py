"""GPO, XHTML and CALS tables as positions in a grid."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.blocks import Block
from regdiff.readers.arrange import Box
from regdiff.readers.xml.tree import Element, attribute

ROWS = frozenset(("tr", "row", "boxhd", "header"))
CELLS = frozenset(("td", "th", "entry", "ent", "ched", "column"))
_WIDEST_SPAN = 1000  # as in HTML

Row = tuple[Element, list[tuple[Element, list[Block]]]]


class _Cell(NamedTuple):
    blocks: Sequence[Block]
    down: int = 1
    across: int = 1
    column: int = 0  # the first that it may stand in


def boxes_of(table: Element, rows: Sequence[Row], budget: limits.Budget) -> list[list[Box]]:
    columns, spans = _named_columns(table)
    laid: list[list[_Cell]] = []
    stub = 0
    for row, cells in rows:
        if row.tag == "boxhd":
            laid += _stacked(cells, budget)
            continue
        stub = _count(attribute(row, "expstb"), stub)  # a GPO row widens the first column until another resets it
        laid.append([_cell(*cell, 0 if x else stub, columns, spans) for x, cell in enumerate(cells)])
    return _grid(laid, budget)


def _count(value: str, otherwise: int = 0) -> int:
    found = re.fullmatch(r"\s*[A-Za-z]?([0-9]{1,9})\s*", value)
    return min(int(found[1]), _WIDEST_SPAN) if found else otherwise


def _named_columns(table: Element) -> tuple[dict[str, int], dict[str, Element]]:
    columns: dict[str, int] = {}
    for group in table.iterfind("tgroup"):
        number = 0
        for spec in group.iterfind("colspec"):
            number = _count(attribute(spec, "colnum")) or number + 1
            columns[attribute(spec, "colname") or f"#{number}"] = number - 1
    return columns, {attribute(spec, "spanname"): spec for spec in table.iterfind("tgroup/spanspec[@spanname]")}


def _cell(
    cell: Element, blocks: list[Block], stub: int, columns: Mapping[str, int], spans: Mapping[str, Element]
) -> _Cell:
    if not cell.keys():
        return _Cell(blocks, across=stub + 1)
    span = spans.get(attribute(cell, "spanname"), cell)
    first = columns.get(attribute(span, "namest", "colname"), 0)
    more = max(columns.get(attribute(span, "nameend"), first) - first, _count(attribute(cell, "a"), stub))
    down = _count(attribute(cell, "rowspan")) or _count(attribute(cell, "morerows")) + 1
    return _Cell(blocks, down, _count(attribute(cell, "colspan")) or more + 1, first)


def _stacked(heads: Sequence[tuple[Element, list[Block]]], budget: limits.Budget) -> list[list[_Cell]]:
    """GPO lists the headers in one row, each followed by those under it, and gives each its tier."""
    tiers: list[int] = []
    for head, _ in heads:
        tiers.append(min(max(_count(attribute(head, "h")) - 1, 0), tiers[-1] + 1 if tiers else 0))
    height = max(tiers, default=-1) + 1
    budget.spend(height * len(heads))
    rows: list[list[_Cell]] = [[] for _ in range(height)]
    for n, ((_, blocks), tier) in enumerate(zip(heads, tiers, strict=True)):
        if n + 1 < len(tiers) and tiers[n + 1] > tier:
            rows[tier].append(_Cell(blocks, across=0))
            continue
        rows[tier].append(_Cell(blocks, down=height - tier))
        for above in rows[:tier]:
            above[-1] = above[-1]._replace(across=above[-1].across + 1)
    return rows


def _grid(rows: Sequence[Sequence[_Cell]], budget: limits.Budget) -> list[list[Box]]:
    grid: list[dict[int, Box]] = [{} for _ in rows]
    covered = 0
    for y, row in enumerate(rows):
        x = 0
        for cell in row:
            x = max(x, cell.column)
            while x in grid[y]:
                x += 1
            down = min(cell.down, len(rows) - y)
            budget.spend(down * cell.across)
            covered += down * cell.across
            for dy in range(down):
                for dx in range(cell.across):
                    grid[y + dy][x + dx] = Box(joins="left" if dx else "above")
            grid[y][x] = Box(cell.blocks)
    widths = [max(row) + 1 for row in grid if row]
    budget.spend(max(0, len(widths) * max(widths, default=0) - covered))  # short rows are padded
    return [[row.get(x, Box()) for x in range(max(row) + 1)] for row in grid if row]
