"""A table's cells as positions in a grid."""

import re

from regdiff.model import limits
from regdiff.model.blocks import Block
from regdiff.readers.arrange import Box
from regdiff.readers.html.tree import Element

_WIDEST_SPAN = 1000  # the limit that the HTML standard sets on colspan


def boxes_of(rows: list[list[tuple[Element, list[Block]]]], cells: limits.Budget) -> list[list[Box]]:
    spans = {
        cell: (min(_span(cell, "rowspan"), len(rows) - y), _span(cell, "colspan"))
        for y, row in enumerate(rows)
        for cell, _ in row
    }
    covered = sum(down * across for down, across in spans.values())
    cells.spend(covered)
    grid: list[dict[int, Box]] = [{} for _ in rows]
    for y, row in enumerate(rows):
        x = 0
        for cell, blocks in row:
            while x in grid[y]:
                x += 1
            down, across = spans[cell]
            for dy in range(down):
                for dx in range(across):
                    grid[y + dy][x + dx] = Box(joins="left" if dx else "above")
            grid[y][x] = Box(blocks)
    widths = [max(row) + 1 for row in grid if row]
    cells.spend(max(0, len(widths) * max(widths, default=0) - covered))  # short rows are padded
    return [[row.get(x, Box()) for x in range(max(row) + 1)] for row in grid if row]


def _span(cell: Element, name: str) -> int:
    value = cell.get(name, "").strip()
    return max(1, min(int(value), _WIDEST_SPAN)) if re.fullmatch("[0-9]{1,9}", value) else 1
