"""A table's structure, found from its cells: the header, each column's path through it, and merged values."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from regdiff.model.blocks import Cell, Table

_TALLEST_HEADER = 3  # rows: a group, a heading and a unit
_DEEPEST_GROUP = 3  # a longer run of rows with one cell is a list
_FIGURE = re.compile(r"[\d.,%$ ]+")
# What stands for a sign that a reader, or an encoding on the way, could not give.
UNREADABLE = re.compile(r"[?\ufffd]+(?![^\s*†‡\d])")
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


def row_groups(body: Layout) -> list[tuple[str, ...]]:
    """For each row of the body, the names of the groups that it stands in, outermost first.

    A group is named by a row that has nothing else, or in the first column of its own first row.
    """
    rows = body.values
    heads = [len(row) > 1 and bool(row[0]) and set(row[1:]) <= {"", row[0]} for row in rows]
    if any(heads) and not heads[0] and any(TICK.match(text) for row in rows for text in row[1:]):
        # Among ticks, a row of blanks is a row to which nothing applies.
        heads = [head and (row[1] == row[0] or row[0].endswith(":")) for head, row in zip(heads, rows, strict=True)]
    found: list[tuple[str, ...]] = []
    path: tuple[str, ...] = ()
    name = ""
    for y, row in enumerate(rows):
        if heads[y]:
            if not y or not heads[y - 1]:  # so many group rows in a run take the place of as many inner groups
                run = next((n for n in range(y, len(rows)) if not heads[n]), len(rows)) - y
                path = path[: max(len(path) - run, 0)]
            found.append(path)
            path, name = (*path[: _DEEPEST_GROUP - 1], row[0]), ""
        else:
            found.append((*path, name) if name and not row[0] else path)
            name = row[0] or name if row else ""
    return found


def header_height(table: Table) -> int:
    """One row, and each further one that names the parts of a heading which spans columns."""
    rows, height = table.rows, 1
    while height < min(_TALLEST_HEADER, len(rows) - 1) and _names_parts(rows[height - 1], rows[height]):
        height += 1
    return min(height, len(rows) - 1) if rows else 0


def _names_parts(upper: Sequence[Cell], lower: Sequence[Cell]) -> bool:
    above, row = [cell.text for cell in upper], [cell.text for cell in lower]
    if sum(map(bool, above)) < 2 and not any(cell.joins == "left" for cell in upper[2:]):
        return False  # a caption
    if any(TICK.match(text) or _FIGURE.fullmatch(text) for text in row):
        return False
    spanned = {x for x in range(1, len(row)) if not above[x] and row[x] and row[x - 1]}
    # A span that is filled in repeats its heading, over parts that differ.
    parts = Counter(a for a, b in set(zip(above, row, strict=True)) if a and b)
    spanning = spanned | {x - 1 for x in spanned} | {x for x, text in enumerate(above) if parts[text] > 1}
    if not spanning:
        return False
    # Beside the spanning headings, a heading of the whole height leaves a blank below or above it, or is repeated.
    beside = [not row[x] or row[x] == text for x, text in enumerate(above) if text and x not in spanning]
    names = [row[x] for x in spanning]
    recurring = len(set(names)) < len(names)
    merged = any(cell.joins == "left" for cell in upper)
    first = not above[0] or (0 not in spanning and beside[0])
    return first or (merged and recurring) or (any(beside) and (all(beside) or recurring or merged))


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
