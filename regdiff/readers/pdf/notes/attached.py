"""The files inside a PDF: attachments, which are fingerprinted, and a portfolio's, which are its text."""

import ctypes
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pypdfium2.raw as raw

from regdiff.model import limits
from regdiff.model.aside import Aside, set_aside
from regdiff.model.blocks import Notice, Repair, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.text import NOWHERE, Place
from regdiff.readers.fingerprints import of_picture
from regdiff.readers.pdf.calls import string


class Attached(NamedTuple):
    name: str
    data: bytes

    def aside(self, place: Place = NOWHERE) -> Aside:
        fingerprint = of_picture(self.data)  # by its bytes, unless it is one
        return set_aside(
            "attachment", "attached file", "attached file", place, subject=self.name, fingerprint=fingerprint
        )


def attached(handle: Any, budget: limits.Budget) -> Attached:
    size = ctypes.c_ulong()
    raw.FPDFAttachment_GetFile(handle, None, 0, size)
    budget.spend(size.value)
    data = ctypes.create_string_buffer(size.value)
    raw.FPDFAttachment_GetFile(handle, data, size.value, size)
    return Attached(string(raw.FPDFAttachment_GetName, handle), data.raw)


def is_portfolio(data: bytes) -> bool:
    if b"/Collection" not in data and b"/ObjStm" not in data:
        return False
    from regdiff.readers.pdf.fallback import opened

    try:
        with opened(data) as document:
            return "Collection" in document.doc.catalog
    except Exception:  # pdfminer raises errors of every type on damaged files
        return b"/Collection" in data


def read_portfolio(files: Sequence[Attached], cover: Sequence[Repair], read: Callable[[bytes], Source]) -> Source:
    """The files one after another. One that cannot be read is an attachment, with a warning."""
    sources: list[Source] = []
    unread: list[Repair] = []
    warnings: list[Notice] = []
    for file in files:
        try:
            sources.append(read(file.data))
        except RegdiffError as error:
            unread.append(file.aside())
            warnings.append(Notice("unreadable-page", f"{file.name} in the portfolio was not read: {error}"))
        else:
            warnings += (replace(w, message=f"in {file.name}, {w.message}") for w in sources[-1].warnings)
    if not sources:
        raise RegdiffError(warnings[0].message)
    formats = {source.format for source in sources}
    return Source(
        formats.pop() if len(formats) == 1 else "pdf",
        tuple(block for source in sources for block in source.blocks),
        any(source.lossy for source in sources),
        (*cover, *(repair for source in sources for repair in source.repairs), *unread),
        tuple(warnings),
        tuple(run for source in sources for run in source.inventory),
    )
