"""A protocol table arranged for showing: headings with their spans, and cells with the numbers of their notes."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from regdiff.model.protocols import Column, Permit, ProtocolTable, Row
from regdiff.render.tables.protocols.phrases import number

_LABELS = ("Product class", "Exchange", "Subgroup")  # in the order of `Row`


@dataclass(frozen=True, slots=True)
class Box:
    """A position. With no `permit` it is blank, and where it is `unknown` the permit only holds what is printed."""

    row: Row
    column: Column
    permit: Permit | None
    unknown: bool
    note: int | None

    @property
    def sign(self) -> str:
        return "?" if self.unknown else sign(self.permit)


@dataclass(frozen=True, slots=True)
class Line:
    row: Row
    names: list[str]
    boxes: list[Box]


@dataclass(frozen=True, slots=True)
class Grid:
    """`labels` head the columns that name a row. A box's note is one of `notes`, counted from 1.

    `loose` are the notes to which no cell points.
    """

    labels: list[str]
    protocols: list[tuple[str, list[Column]]]
    lines: list[Line]
    notes: list[str]
    loose: list[str]


def sign(permit: Permit | None) -> str:
    if permit is None:
        return ""
    return "✓" if permit.percent is None else f"✓ {number(permit.percent)}%"


def arrange(table: ProtocolTable, gone: Iterable[Permit] = ()) -> Grid:
    """Cells that are `gone` keep a place, even where their row or column has left the table."""
    extra = list(gone)
    rows = list(dict.fromkeys([*table.rows, *(cell.row for cell in extra)]))
    columns = list(dict.fromkeys([*table.columns, *(cell.column for cell in extra)]))
    order = [column.protocol for column in columns]
    columns.sort(key=lambda column: order.index(column.protocol))
    used = [x for x in range(len(_LABELS)) if any(row[x] for row in rows)]
    cells = {(cell.row, cell.column): cell for cell in (*table.entries, *table.unknown)}
    unknown = set(table.unknown)
    notes: dict[str, int] = {}

    def box(row: Row, column: Column) -> Box:
        cell = cells.get((row, column))
        note = notes.setdefault(cell.note, len(notes) + 1) if cell and cell.note else None
        return Box(row, column, cell, cell in unknown, note)

    lines = [Line(row, [row[x] or "" for x in used], [box(row, column) for column in columns]) for row in rows]
    protocols = [(name, list(run)) for name, run in groupby(columns, lambda column: column.protocol)]
    loose = [note for note in table.notes if not any(note.partition(" ")[2] in tied for tied in notes)]
    return Grid([_LABELS[x] for x in used], protocols, lines, list(notes), loose)
