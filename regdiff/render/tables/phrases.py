"""The phrases in which every output speaks of any table's cells and their changes."""

from collections.abc import Iterable
from typing import NamedTuple

from regdiff.model.address import cite
from regdiff.model.cells import CellEvent, CellTable, ListedTable, Path
from regdiff.render.history.phrases import part_name, since
from regdiff.render.wording import capitalised, counted, day, listed


class Line(NamedTuple):
    """A row to print. `depth` counts the group rows above it, and `texts` has one for each column."""

    depth: int
    name: str
    texts: list[str]


def lines(table: CellTable) -> list[Line]:
    found = [Line(max(len(row) - 1, 0), "".join(row[-1:]), [""] * len(table.columns)) for row in table.rows]
    for cell in table.cells:
        found[cell.y].texts[cell.x] = cell.text
    return found


def path(steps: Path) -> str:
    return " / ".join(steps)


def cell_name(row: Path, column: Path) -> str:
    if not row:
        return f"Heading of {path(column)}" if column else "Order of rows"
    return ": ".join(filter(None, (path(row), path(column))))


def when(event: CellEvent) -> str:
    if not event.exact and event.not_before:
        return f"After {day(event.not_before)} and by {day(event.effective)}"
    return capitalised(since(event.effective, event.exact))


def origin(event: CellEvent) -> str:
    return f"in {listed(event.submissions)}" if event.submissions else f"shown by {listed(event.sources)}"


def remark(event: CellEvent) -> str:
    """What an event's two texts do not say."""
    if event.significance != "substantive":
        return f"{event.significance}: {event.reason}"
    return event.reason if event.op != "replace" or not event.column else ""


def occasions(events: Iterable[CellEvent]) -> dict[tuple[str, str, str], list[CellEvent]]:
    """By date, table and filing."""
    groups: dict[tuple[str, str, str], list[CellEvent]] = {}
    for event in events:
        groups.setdefault((when(event), event.table, origin(event)), []).append(event)
    return groups


def edition(table: CellTable) -> str:
    return f"Edition of {day(table.effective)}, from {listed(table.sources)}." if table.effective else ""


def place(table: ListedTable) -> str:
    if not table.part.series:
        return cite(table.address)
    return part_name(table.part) + (f", {cite(table.address)}" if table.address != table.part.address else "")


def extent(table: ListedTable) -> str:
    told = f"{counted(table.rows, 'row')}, {counted(table.columns, 'column')}"
    if table.since:
        told += f"; {counted(table.editions, 'edition')} since {day(table.since)}"
    return told + (f"; deleted on {day(table.until)}" if table.until else "")


NOT_CERTAIN = "Not certain: another table may have held on this day."
NO_TABLE = "No table was found. A document other than a filing has a history once it is added with --series NAME."
