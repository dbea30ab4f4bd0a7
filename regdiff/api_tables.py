"""The tables of one file. This stands apart from `api` so that a comparison does not wait for its imports."""

from dataclasses import replace

from regdiff.api import File, given_document
from regdiff.model.cells import CellTable, ListedTable
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Part
from regdiff.model.job import Progress
from regdiff.model.protocols import EVERYTHING, Filter, ProtocolTable
from regdiff.model.text import Side
from regdiff.tables.cells import Printed, tables_in
from regdiff.tables.filters import narrowed_table
from regdiff.tables.inference import with_inferred_marks
from regdiff.tables.names import named, pick
from regdiff.tables.protocols import read_protocols


def read_table(
    file: File | Document,
    side: Side = "after",
    *,
    only: Filter = EVERYTHING,
    marks: str | None = None,
    progress: Progress | None = None,
) -> ProtocolTable:
    """The protocol table in a file, before or after its marks. Lost marks are inferred, with a warning."""
    document = with_inferred_marks(given_document(file, marks, progress))
    table = read_protocols(document.roots(side))
    if table is None:
        raise RegdiffError(f"{document.name}: no protocol table was found in it; 'regdiff parse' shows what was read")
    return narrowed_table(replace(table, warnings=(*document.warnings, *table.warnings)), only)


def read_cells(
    file: File | Document,
    table: str,
    side: Side = "after",
    *,
    marks: str | None = None,
    progress: Progress | None = None,
) -> CellTable:
    """Any table in a file, before or after its marks. `table` is words of its heading."""
    document = given_document(file, marks, progress)
    listed, printed = _tables(document, side)
    (n,) = pick(listed, table, document.name)
    return replace(printed[n].cells(listed[n].name), warnings=document.warnings)


def list_tables(file: File | Document, *, progress: Progress | None = None) -> list[ListedTable]:
    """The tables in a file, after any marks."""
    return _tables(given_document(file, None, progress), "after")[0]


def _tables(document: Document, side: Side) -> tuple[list[ListedTable], list[Printed]]:
    roots = (root for root in document.roots(side) if root.address != "cover")
    found = [(Part(root.address), table) for root in roots for table in tables_in(root)]
    listed = [
        ListedTable("", part, each.address, (each.heading,), each.context, len(each.rows), len(each.columns))
        for part, each in found
    ]
    return named(listed), [table for _, table in found]
