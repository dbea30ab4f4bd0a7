"""Any table as cells with paths, and its changes through time. A path runs from the outside in."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from regdiff.model.blocks import Notice
from regdiff.model.change import Significance
from regdiff.model.history import Part
from regdiff.model.result import Result

Path = tuple[str, ...]
CellOp = Literal["insert", "delete", "replace"]
Identity = tuple[int, int]  # of a row and a column, which keep theirs when they are renamed or moved


@dataclass(frozen=True, slots=True)
class TableCell:
    """A cell that is not blank and does not name its row. `y` and `x` are its places in `rows` and `columns`."""

    row: Path
    column: Path
    text: str
    y: int
    x: int
    identity: Identity


@dataclass(frozen=True, slots=True)
class CellTable(Result):
    """One table as it stood. `corner` is the heading over the rows' names, and `rows` include the group rows.

    From an archive, `effective` is the first day on which it is known to have read so, and `exact` is false where
    another may have held on the day asked for.
    """

    name: str
    address: str
    corner: str
    rows: tuple[Path, ...]
    columns: tuple[Path, ...]
    cells: tuple[TableCell, ...]
    effective: date | None = None
    exact: bool = True
    sources: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True, slots=True)
class CellChange:
    """A change to one cell, under the paths that it has afterwards, or had last. None is a blank, or no cell.

    A heading has no `row`, and a row that came under another group no `column`. `identity` is None for these, and
    for a row's name.
    """

    row: Path
    column: Path
    old: str | None
    new: str | None
    significance: Significance
    reason: str
    identity: Identity | None = None

    @property
    def op(self) -> CellOp:
        return "replace" if self.old and self.new else "insert" if self.new else "delete"


@dataclass(frozen=True, slots=True, kw_only=True)
class CellEvent(CellChange):
    """A change with its table and date. Where that is not `exact`, it came between `not_before` and `effective`."""

    table: str
    address: str
    effective: date
    exact: bool
    not_before: date | None
    submissions: tuple[str, ...]
    sources: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ListedTable:
    """A table that can be asked for. No other in its archive or file has its `name`.

    `headings` are all that it has had, and `context` those of the sections around it. `until` is the day on which it
    was deleted. `rows` and `columns` count those of its last edition.
    """

    name: str
    part: Part
    address: str
    headings: tuple[str, ...]
    context: tuple[str, ...]
    rows: int
    columns: int
    since: date | None = None
    until: date | None = None
    editions: int = 1


@dataclass(frozen=True, slots=True)
class CellHistory:
    """A table's editions and events, oldest first."""

    table: ListedTable
    editions: tuple[CellTable, ...]
    events: tuple[CellEvent, ...]
    warnings: tuple[Notice, ...] = ()
