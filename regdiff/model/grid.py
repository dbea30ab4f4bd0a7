"""A table's structure, found from its cells: the header, each column's path through it, and merged values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from regdiff.model.blocks import Cell, Table

_TALLEST_HEADER = 3  # rows
# Symbol fonts put their ticks at the codes of "ü", "þ" and "P", and extractors pass those on, bare or in private use.
TICK = re.compile(r"(?:[✓✔√🗸☑✅☒\uf0fc\uf0fe\uf050\uf0d6]\ufe0f?|(?i:yes|x|ü|þ)(?![^\W\d]))")


@dataclass(frozen=True, slots=True)
class Layout:
    """`paths[x]` names a column from the top of the header down. `values[y][x]` is the text of a body cell, or of
    the merged cell that covers it."""

    header_rows: int
    paths: tuple[tuple[str, ...], ...]
    values: tuple[tuple[str, ...], ...]


def layout(table: Table, header_rows: int | None = None) -> Layout:
    height = header_height(table) if header_rows is None else header_rows
    rows = with_spans(table, height).rows
    filled: list[list[str]] = []
    for y, row in enumerate(rows):
        filled.append([])
        for x, cell in enumerate(row):
            source = filled[y][x - 1] if cell.joins == "left" and x else filled[y - 1][x] if cell.joins and y else ""
            filled[y].append(cell.text or source)
    paths = (tuple(dict.fromkeys(filter(None, column[:height]))) for column in zip(*filled, strict=True))
    return Layout(height, tuple(paths), tuple(map(tuple, filled[height:])))


def header_height(table: Table) -> int:
    """One row, and each further one that names the parts of a heading which spans columns."""
    rows, height = table.rows, 1
    while height < min(_TALLEST_HEADER, len(rows) - 1):
        above, row = rows[height - 1], rows[height]
        spanned = any(not above[x].text and row[x].text and row[x - 1].text for x in range(1, len(row)))
        repeated = any(above[x].text == above[x - 1].text and row[x].text for x in range(1, len(row)))
        # Beside the spanning headings, a heading of the whole height leaves a blank below or above it.
        beside = any(bool(a.text) != bool(b.text) or a.text == b.text for a, b in zip(above[:1], row[:1], strict=True))
        beside |= any(a.text and not b.text for a, b in zip(above, row, strict=True))
        beside |= any(cell.joins == "left" for cell in above) and len({c.text for c in row}) < len(row)
        named = all(not TICK.match(cell.text) and not re.fullmatch(r"[\d.,%$ ]+", cell.text) for cell in row)
        if not ((spanned or repeated) and beside and named and sum(bool(cell.text) for cell in above) > 1):
            break
        height += 1
    return min(height, len(rows) - 1) if rows else 0


def with_spans(table: Table, header_rows: int) -> Table:
    """The table with the spans of a tall header marked, where its format (Markdown, CSV) has only blanks for them."""
    if header_rows < 2 or any(cell.joins for row in table.rows[:header_rows] for cell in row):
        return table
    rows = [list(row) for row in table.rows]
    for y, row in enumerate(rows[:header_rows]):
        for x, cell in enumerate(row):
            if cell.text:
                continue
            if y + 1 < header_rows and x and rows[y + 1][x].text and (row[x - 1].text or row[x - 1].joins == "left"):
                row[x] = Cell(joins="left")
            elif y and (rows[y - 1][x].text or rows[y - 1][x].joins == "above"):
                row[x] = Cell(joins="above")
    return Table(tuple(map(tuple, rows)))


def joined(tables: Sequence[Table]) -> Table:
    """The parts of a table that pages cut, as one; a repeated header is read once."""
    head = tables[0].rows[: header_height(tables[0])]
    rows = list(tables[0].rows)
    for table in tables[1:]:
        rows += table.rows[len(head) * (Table(table.rows[: len(head)]).text == Table(head).text) :]
    return Table.of(rows)
