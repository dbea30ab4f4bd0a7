"""The tables of a text, each with its heading, and read as cells with paths."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from regdiff.clean.key import words_of
from regdiff.model.blocks import Table
from regdiff.model.cells import CellTable, Path, TableCell
from regdiff.model.document import Section
from regdiff.model.grid import Layout, header_height, heading_of, is_value, joined, layout, row_paths

_LONGEST_HEADING = 60  # characters; more is a description
_AMOUNT = re.compile(r"[$€£] ?\d|(?!(?:19|20)\d\d\b)\d[\d.,]*(?:%|$| [a-z])")  # a year may head a column


@dataclass(frozen=True)
class Printed:
    """A table in its place. Positions count from its top left, with the header and the rows' names."""

    table: Table
    address: str
    heading: str
    context: tuple[str, ...]

    @cached_property
    def words(self) -> list[str]:
        return list(words_of(self.table.text))

    @cached_property
    def body(self) -> Layout:
        """A list of terms, such as a contract's specifications, starts with a term and has no header."""
        first = self.table.rows[0]
        terms = (
            len(first) == 2
            and first[0].text
            and (len(first[1].text) > _LONGEST_HEADING or _AMOUNT.match(first[1].text))
        )
        return layout(self.table, 0 if terms else None)

    @cached_property
    def paths(self) -> list[Path]:
        """Of every row; a row of the header has none."""
        rows, keys = self.body.names, None
        if len(rows) > 1 and all(row[0].rstrip(".") == str(n) for n, row in enumerate(rows, 1)):
            # A serial number passes to another row whenever one is added, so words name the row better.
            keys = [x for x in range(1, len(rows[0]) - 1) if all(row[x] and not is_value(row[x]) for row in rows)]
        paths = (path or (f"Row {n}",) for n, path in enumerate(row_paths(self.body, keys or None), 1))
        return [*[()] * self.body.header_rows, *paths]

    @cached_property
    def naming(self) -> list[int]:
        """The columns that the rows' paths are made of. The last column always holds values."""
        rows = list(zip(self.body.names, self.paths[self.body.header_rows :], strict=True))

        def names(x: int) -> bool:
            found = [bool(path) and f", {row[x]}, " in f", {path[-1]}, " for row, path in rows if row[x]]
            return bool(found) and all(found)

        return list(filter(names, range(len(self.body.paths) - 1)))

    @cached_property
    def values(self) -> dict[tuple[int, int], str]:
        """By row and column. A name that spans its row is no value."""
        top = self.body.header_rows
        return {
            (y, x): text
            for y, row in enumerate(self.body.values, top)
            for x, text in enumerate(row)
            if text and x not in self.naming and not (text == row[0] and self.table.rows[y][x].joins == "left")
        }

    @cached_property
    def rows(self) -> list[int]:
        """Those of the body that are not blank."""
        return [y for y, row in enumerate(self.body.values, self.body.header_rows) if any(row)]

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold values, or have a heading for them."""
        filled = {x for _, x in self.values}
        return [x for x, path in enumerate(self.body.paths) if x not in self.naming and (path or x in filled)]

    def column(self, x: int) -> Path:
        """A column without a heading is known by its place, unless it is the only one of values."""
        return self.body.column_names[x] or ((f"Column {x + 1}",) if len(self.body.paths) > 2 or not x else ())

    def cells(self, name: str, row_ids: Sequence[int] = (), column_ids: Sequence[int] = ()) -> CellTable:
        """The identities are by position; without them, a position is its own."""
        ys, xs = ({at: n for n, at in enumerate(kept)} for kept in (self.rows, self.columns))
        row_ids, column_ids = row_ids or range(len(self.paths)), column_ids or range(len(self.body.paths))
        cells = tuple(
            TableCell(self.paths[y], self.column(x), text, ys[y], xs[x], (row_ids[y], column_ids[x]))
            for (y, x), text in self.values.items()
        )
        corner = ", ".join(filter(None, (" ".join(self.body.column_names[x]) for x in self.naming)))
        return CellTable(
            name, self.address, corner, tuple(self.paths[y] for y in ys), tuple(map(self.column, xs)), cells
        )


def tables_in(root: Section) -> list[Printed]:
    """In the order of the text. A grid of one column only lays text out."""
    found: list[Printed] = []
    stack: list[tuple[Section, tuple[str, ...]]] = [(root, ())]
    while stack:
        section, around = stack.pop()
        around += (section.heading,) if section.heading else ()
        title = [replace(section.title, kind="heading")] if section.title else []
        for at, table in _whole_tables(section):
            if table.rows and len(table.rows[0]) > 1:
                heading = heading_of([*title, *section.blocks[:at]]) or "".join(around[-1:])
                found.append(Printed(table, section.address, heading, around))
        stack += ((child, around) for child in reversed(section.children))
    return [each for each in found if each.values]


def _whole_tables(section: Section) -> Iterator[tuple[int, Table]]:
    """Each table and where it starts. Grids that follow one another under the same header are one, cut by pages."""
    runs: list[tuple[int, list[Table]]] = []
    for at, block in enumerate(section.blocks):
        if not isinstance(block, Table):
            continue
        if runs and runs[-1][0] + len(runs[-1][1]) == at and _header(runs[-1][1][0]) == _header(block):
            runs[-1][1].append(block)
        else:
            runs.append((at, [block]))
    return ((at, joined(pieces)) for at, pieces in runs)


def _header(table: Table) -> str:
    return Table(table.rows[: header_height(table) or 1]).text
