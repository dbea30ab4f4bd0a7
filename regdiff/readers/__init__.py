"""Bytes to blocks of marked runs. One reader a format; none knows any regulation."""

from dataclasses import replace

from regdiff.model import limits
from regdiff.model.blocks import Block, Repair, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.job import QUIET, Job
from regdiff.readers.decode import decode, misread
from regdiff.readers.formats import format_of, is_web_page, is_xml
from regdiff.readers.sheets.delimited import read_delimited
from regdiff.readers.text import read_text
from regdiff.readers.text.inventory import inventory_of


def read_source(data: bytes, job: Job = QUIET) -> Source:
    """Reads a file's content in the format that the content shows. Errors give cause and remedy, without the name.

    Each reader is imported only for its own files, for their libraries are slow to load.
    """
    match format_of(data):
        case "pdf":
            from regdiff.readers.pdf import read_pdf

            return read_pdf(data, job)
        case "image":
            from regdiff.readers.ocr import read_image

            return read_image(data, job)
        case "docx":
            from regdiff.readers.docx import read_docx

            return read_docx(data)
        case "xlsx":
            from regdiff.readers.sheets.xlsx import read_xlsx

            return read_xlsx(data)
    limits.TEXT.check(len(data), "the file")
    text = decode(data)
    if not text.strip():
        raise RegdiffError("the file is empty; check that it was saved or downloaded whole")
    if is_xml(text):
        from regdiff.readers.xml import read_xml

        return read_xml(data)
    if is_web_page(text):
        from regdiff.readers.html import read_html

        return read_html(data)
    source = read_delimited(text) or read_text(text, _read_fragment)
    return replace(source, warnings=(*source.warnings, *misread(data, text)), inventory=inventory_of(text))


def _read_fragment(source: str, line: int, cells: limits.Budget, repairs: list[Repair] | None) -> list[Block] | None:
    from regdiff.readers.html import read_fragment

    return read_fragment(source, line, cells, repairs)
