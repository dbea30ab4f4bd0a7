"""Records as CSV and as a workbook. Text never becomes a formula, and the same records give the same bytes."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from regdiff.render.controls import safe
from regdiff.render.zipping import EPOCH, zipped

_Value = str | float | date | None

_FORMULA = re.compile(r"[\t\n]|[\s\u200b-\u200d\u2060\ufeff]*[=+\-@]")
_FULLEST = 32_766  # UTF-16 units in one of Excel's cells, less one for an apostrophe
_NARROWEST, _WIDEST = 10, 60  # characters in a column; a date needs the first


@dataclass(frozen=True, slots=True)
class Sheet:
    """A row for each record, holding its `columns`. None is an empty cell, and a list is joined by commas."""

    name: str
    columns: Sequence[str]
    records: Sequence[Mapping[str, object]]

    def rows(self) -> list[list[_Value]]:
        """The header, and then the records.

        A record with more text than a cell holds takes several rows, which a last column, "part", then numbers.
        """
        body = ([record[column] for column in self.columns] for record in self.records)
        header, *records = ([_value(each) for each in row] for row in (self.columns, *body))
        parts = [_parts(record) for record in records]
        if all(len(rows) == 1 for rows in parts):
            return [header, *records]
        numbered = (
            [*row, f"{n} of {len(rows)}" if rows[1:] else None] for rows in parts for n, row in enumerate(rows, 1)
        )
        return [[*header, "part"], *numbered]


def as_csv(sheet: Sheet) -> str:
    """RFC 4180, behind the byte order mark by which Excel knows UTF-8.

    CSV cannot say that a field is text, so one that would be run as a formula gets an apostrophe before it.
    """
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_field, row) for row in sheet.rows())
    return "\ufeff" + out.getvalue()


def as_xlsx(sheets: Iterable[Sheet]) -> bytes:
    """Text is stored as text, unchanged; numbers, dates and truth values keep their types."""
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "regdiff"
    book.properties.created = book.properties.modified = datetime(*EPOCH)
    for sheet in sheets:
        _fill(book.create_sheet(sheet.name), sheet.rows())
    draft = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(draft, "w")).save()  # `book.save` would stamp the time
    with zipfile.ZipFile(draft) as stamped:
        return zipped((name, stamped.read(name)) for name in stamped.namelist())


def _fill(page: Any, rows: Sequence[Sequence[_Value]]) -> None:
    from openpyxl.styles import Alignment, Font

    bold, wrapped = Font(name="Calibri", size=11, bold=True), Alignment(vertical="top", wrap_text=True)
    for y, row in enumerate(rows, 1):
        for x, value in enumerate(row, 1):
            cell = page.cell(y, x, value)
            cell.alignment = wrapped
            if isinstance(value, str):
                cell.data_type = "s"
                cell.quotePrefix = _is_formula(value)  # so that it stays text when someone edits the cell
    for head, column in zip(page[1], zip(*rows, strict=True), strict=True):
        head.font = bold
        longest = max(len(str(value)) for value in column)
        page.column_dimensions[head.column_letter].width = min(max(longest, _NARROWEST), _WIDEST) + 4
    page.freeze_panes = "A2"
    page.auto_filter.ref = page.dimensions


def _parts(record: Sequence[_Value]) -> list[list[_Value]]:
    """Long texts go on from row to row. Short ones repeat, so that a filter keeps the rows together."""
    cells = [_pieces(value) if isinstance(value, str) else [value] for value in record]
    return [
        [cell[0] if len(cell) == 1 else cell[n] if n < len(cell) else None for cell in cells]
        for n in range(max(map(len, cells), default=1))
    ]


def _pieces(text: str) -> list[_Value]:
    pieces: list[_Value] = []
    while text:
        piece = text[:_FULLEST].encode("utf-16-le")[: 2 * _FULLEST].decode("utf-16-le", "ignore")
        if len(piece) < len(text):
            piece = piece[: piece.rfind(" ") + 1] or piece
        pieces.append(piece)
        text = text[len(piece) :]
    return pieces


def _value(value: object) -> _Value:
    if value is None or isinstance(value, int | float | date):
        return value
    return safe(", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)) or None


def _field(value: _Value) -> _Value:
    if isinstance(value, bool):
        return str(value).upper()
    return f"'{value}" if isinstance(value, str) and _is_formula(value) else value


def _is_formula(text: str) -> bool:
    """Some editions of Excel take the full-width signs too."""
    return bool(_FORMULA.match(unicodedata.normalize("NFKC", text)))
