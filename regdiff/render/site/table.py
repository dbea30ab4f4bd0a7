"""What a protocol table's page shows: each edition's grid, each cell's history, and what the filters leave."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import regdiff
from regdiff.model.history import Part
from regdiff.model.protocols import Event, Filter, Permit, ProtocolTable, Row
from regdiff.render.history.phrases import gap
from regdiff.render.tables.protocols.grid import Box, Grid, arrange
from regdiff.render.tables.protocols.phrases import occasions
from regdiff.render.wording import day, listed
from regdiff.tables.filters import answering
from regdiff.tables.protocols import cell_key, exchanges_of

_MOST_FILTERED = 100  # rows; every choice is put to every row beforehand, so the work grows as the square
_DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Cell:
    """A position through time. `first` is what the first known table has there, and `events` include any letter
    that may speak of it. `unread` has its text in each later edition in which it could not be read."""

    id: str
    first: Box | None
    box: Box
    events: list[Event]
    unread: list[tuple[date | None, str]] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class View:
    """An edition. `doubts` each hold on the days after their date."""

    table: ProtocolTable
    grid: Grid
    changed: dict[Hashable, Event]
    doubts: list[tuple[date, str]]


class TablePage:
    """`tables` are the part's editions, oldest first; there must be one."""

    def __init__(self, archive: "regdiff.Archive", part: Part, tables: Sequence[ProtocolTable]) -> None:
        self.part = part
        self.events = archive.table_log(rule=f"{part.series} {part.address}")
        self._editions = archive.editions(part)
        ends = [table.effective for table in tables[1:]]
        self.views = [self._view(table, end or date.max) for table, end in zip(tables, [*ends, None], strict=True)]
        self.cells: dict[Hashable, Cell] = {}
        for view in self.views:
            for box in (box for line in view.grid.lines for box in line.boxes):
                if (key := _key(box)) not in self.cells:
                    first = box if view is self.views[0] else None
                    told = [event for event in self.events if _concerns(event, box)]
                    self.cells[key] = Cell(f"cell-{len(self.cells) + 1}", first, box, told)
                if box.unknown and box.permit and view is not self.views[0]:
                    self.cells[key].unread.append((view.table.effective, box.permit.text))
        rows = list(dict.fromkeys(line.row for view in self.views for line in view.grid.lines))
        self.choices = {
            "product": _products(rows) if len(rows) <= _MOST_FILTERED else [],
            "exchange": sorted({name for row in rows for name in exchanges_of(row)}),
            "protocol": list(dict.fromkeys(name for view in self.views for name, _ in view.grid.protocols)),
            "instrument": sorted({each.instrument for table in tables for each in table.columns if each.instrument}),
        }

    def cell(self, box: Box) -> Cell:
        return self.cells[_key(box)]

    def change(self, view: View, box: Box) -> Event | None:
        return view.changed.get(_key(box))

    def answers(self, view: View) -> dict[Row, list[str]]:
        """The choices for which each row answers, as "product:exchange", each by its place in its list; 0 is any."""
        rows = [line.row for line in view.grid.lines]
        found: dict[Row, list[str]] = {row: [] for row in rows}
        for p, product in enumerate([None, *self.choices["product"]]):
            for e, exchange in enumerate([None, *self.choices["exchange"]]):
                for row in answering(rows, Filter(product, exchange)):
                    found[row].append(f"{p}:{e}")
        return found

    def _view(self, table: ProtocolTable, end: date) -> View:
        start = table.effective or date.min
        changed = {
            _key(cell): event
            for event in self.events
            if event.basis != "stated" and start <= event.effective < end and (cell := event.new or event.old)
        }
        gone = (_as_spelled(event.old, table) for event in changed.values() if event.old and not event.new)
        return View(table, arrange(table, gone), changed, list(self._doubts(table, start, end)))

    def _doubts(self, table: ProtocolTable, start: date, end: date) -> Iterator[tuple[date, str]]:
        if not table.exact:
            shown = f"This is the table as {listed(table.sources)} shows it before its changes."
            yield start - _DAY, f"{shown} It is taken to have held since {day(start)}, and may not have."
        for edition in self._editions:
            if not edition.exact and edition.not_before and start <= edition.not_before < end:
                yield edition.not_before, f"This table may have been replaced {gap(edition)}"
        for each in occasions(self.events):
            if each.basis == "stated" and start < each.effective < end:
                told = f"A letter tells of a change on {day(each.effective)} that this table lacks: “{each.quote}”"
                yield each.effective - _DAY, told


def _key(cell: Box | Permit) -> Hashable:
    return cell_key(cell.row, cell.column)


def _as_spelled(cell: Permit, table: ProtocolTable) -> Permit:
    """An earlier edition's cell, under this edition's spelling of its row and column."""
    row = next((row for row in table.rows if cell_key(row, cell.column) == _key(cell)), cell.row)
    column = next((each for each in table.columns if cell_key(row, each) == _key(cell)), cell.column)
    return replace(cell, row=row, column=column)


def _concerns(event: Event, box: Box) -> bool:
    if cell := event.new or event.old:
        return _key(cell) == _key(box)
    pairs = zip((*event.row, event.protocol, event.instrument), (*box.row, *box.column), strict=True)
    return all(said is None or own is None or said in own for said, own in pairs)


def _products(rows: Sequence[Row]) -> list[str]:
    subgroups = (row.subgroup for row in rows if row.subgroup and row.subgroup.lower().split()[0] != "all")
    return sorted({*subgroups, *(row.product_class for row in rows if row.product_class)})
