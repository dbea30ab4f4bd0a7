"""The protocol table of one file. It stands apart from `api` so that a comparison does not wait for its imports."""

from dataclasses import replace

from regdiff.api import File, given_document
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Progress
from regdiff.model.protocols import EVERYTHING, Filter, ProtocolTable
from regdiff.model.text import Side
from regdiff.tables.filters import narrowed_table
from regdiff.tables.inference import with_inferred_marks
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
