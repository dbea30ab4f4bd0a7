"""What is fuzzed. Each target puts the fuzzer's bytes inside a valid file, so that they reach regdiff's own code."""

from collections.abc import Callable
from contextlib import suppress

from lxml import etree

import regdiff
from regdiff.api import read_bytes
from regdiff.model.errors import RegdiffError
from regdiff.render.blackline.html import blackline
from tests.pdfs import pdf
from tests.readers.word import docx
from tests.readers.workbook import xlsx

PART = "\f"  # between the parts of a package, or the pages of a PDF


def _parts(data: bytes, count: int) -> list[str]:
    return [*data.decode("utf-8", "replace").split(PART), *[""] * count][:count]


def _well_formed(xml: str) -> str:
    """Most mutations break the XML, and would test only lxml."""
    parser = etree.XMLParser(recover=True, resolve_entities=False)
    root = etree.fromstring(f"<x>{xml}</x>".encode(), parser)
    children = () if root is None else root.iterchildren()
    return b"".join(etree.tostring(child, encoding="utf-8") for child in children).decode("utf-8", "replace")


def _docx(data: bytes) -> bytes:
    body, numbering, styles, footnotes = (_well_formed(part).replace('"', "'") for part in _parts(data, 4))
    return docx(body, numbering=numbering, styles=styles, footnotes=footnotes)


def _xml(data: bytes) -> bytes:
    """An input that opens with a declaration goes as it is, to try the entities and the errors."""
    return (
        data if data.startswith(b"<?") else f"<?xml version='1.0'?><x>{_well_formed(_parts(data, 1)[0])}</x>".encode()
    )


def _sheet(data: bytes) -> bytes:
    return xlsx(*map(_well_formed, _parts(data, 3))) if data.startswith(b"<") else data


def _pdf(data: bytes) -> bytes:
    first, second, form = _parts(data.decode("ascii", "ignore").encode(), 3)
    return pdf(first, second, form=form)


WRAPPERS: dict[str, Callable[[bytes], bytes]] = {
    "text": bytes,
    "html": b"<html>".__add__,
    "xml": _xml,
    "docx": _docx,
    "sheet": _sheet,
    "pdf": _pdf,
}


def exercise(target: str, data: bytes) -> None:
    """Raises only for a fault in regdiff: a refusal is an answer."""
    with suppress(RegdiffError):
        document = read_bytes(WRAPPERS[target](data), "new")
        with suppress(RegdiffError):
            regdiff.read_table(document)
        blackline(regdiff.compare(document)).encode()
        if target == "text":
            third = len(data) // 3
            prior = read_bytes(data[:third] + data[third + third // 4 :], "old")
            blackline(regdiff.compare(prior, document)).encode()
            regdiff.check(document, prior)
