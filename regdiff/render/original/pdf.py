"""The new file's own pages, with an annotation and a bookmark for each change."""

import io
import logging
import zlib
from collections.abc import Callable
from contextlib import closing
from functools import partial

import pypdfium2
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, Fit, IndirectObject, NameObject, PdfObject, StreamObject

from regdiff.model.change import Comparison
from regdiff.model.errors import RegdiffError
from regdiff.places import Locator
from regdiff.places.files import ImagePages
from regdiff.readers.pdf.document import LOCK
from regdiff.render import summary, wording
from regdiff.render.controls import safe
from regdiff.render.original import annotations
from regdiff.render.original.annotations import pdf_value, stream
from regdiff.render.original.marks import Mark, marks, new_pages

logging.getLogger("pypdf").addHandler(logging.NullHandler())  # or its remarks on a file's flaws reach the terminal

_VERSION = "%PDF-1.6"  # the first with groups of annotations
_JPEG = b"\xff\xd8"
_ABOVE = 72  # points of the page that a bookmark shows above its change


class _Reader(PdfReader):
    """An object may be no more than a reference to another, which pypdf does not expect."""

    def cache_indirect_object(self, generation: int, idnum: int, obj: PdfObject | None) -> PdfObject | None:
        return obj if isinstance(obj, IndirectObject) else super().cache_indirect_object(generation, idnum, obj)

    def get_object(self, indirect_reference: int | IndirectObject) -> PdfObject | None:
        found = super().get_object(indirect_reference)
        return self.get_object(found) if isinstance(found, IndirectObject) else found


def annotated(comparison: Comparison, author: str | None = None) -> bytes:
    locator, data = new_pages(comparison), comparison.new.original
    found = marks(comparison, "new", locator)
    ways: list[Callable[[], PdfWriter]] = [partial(_copy, data), partial(_mended_copy, data)]
    if isinstance(locator.file, ImagePages):
        ways = [partial(_from_scans, locator.file, data.startswith(_JPEG))]
    failure = None
    for way in ways:
        try:
            writer = way()
            if len(writer.pages) == locator.pages:
                _mark(writer, comparison, found, locator, author or "regdiff")
                writer.write(file := io.BytesIO())
                return file.getvalue()
        except RegdiffError:
            raise
        except Exception as error:  # pypdf raises errors of every type on damaged files
            failure = error
    raise RegdiffError(
        f"{comparison.new.name} is too damaged to annotate; print it to a new PDF, or write html instead"
    ) from failure


def _copy(data: bytes) -> PdfWriter:
    reader = _Reader(io.BytesIO(data))
    if reader.is_encrypted:
        reader.decrypt("")
    elif b"/ByteRange" in data:  # a signature holds only while the bytes that it covers stay as they are
        return PdfWriter(reader, incremental=True)
    return _clone(reader)


def _mended_copy(data: bytes) -> PdfWriter:
    """pdfium opens some files that pypdf does not, and saves them sound."""
    with LOCK, closing(pypdfium2.PdfDocument(data)) as document:
        document.save(file := io.BytesIO(), flags=pypdfium2.raw.FPDF_REMOVE_SECURITY)
    reader = _Reader(file)
    reader.trailer.pop("/ID", None)  # which pdfium makes at random
    return _clone(reader)


def _clone(reader: PdfReader) -> PdfWriter:
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = reader.pdf_header if reader.pdf_header in ("%PDF-1.7", "%PDF-2.0") else _VERSION
    return writer


def _from_scans(scans: ImagePages, is_jpeg: bool) -> PdfWriter:
    writer = PdfWriter()
    writer.pdf_header = _VERSION
    for number in range(1, scans.count + 1):
        image = scans.scan(number)
        _, _, width, height = scans.geometry(number).media
        if is_jpeg:
            image.save(file := io.BytesIO(), "JPEG", quality=92)
        picture = stream(
            file.getvalue() if is_jpeg else zlib.compress(image.tobytes()),
            Type="/XObject", Subtype="/Image", Width=image.width, Height=image.height, BitsPerComponent=8,
            ColorSpace="/DeviceGray" if image.mode == "L" else "/DeviceRGB",
            Filter="/DCTDecode" if is_jpeg else "/FlateDecode",
        )  # fmt: skip
        content = stream(f"{width:.3f} 0 0 {height:.3f} 0 0 cm /Scan Do".encode())
        entries = {"Resources": {"XObject": {"Scan": _added(writer, picture)}}, "Contents": _added(writer, content)}
        writer.add_blank_page(width, height).update(pdf_value(entries))
    return writer


def _added(writer: PdfWriter, value: DictionaryObject) -> IndirectObject:
    return writer._add_object(value)  # pypdf has no public way to add a stream


def _mark(writer: PdfWriter, comparison: Comparison, found: list[Mark], locator: Locator, author: str) -> None:
    geometry = locator.geometry

    def add(number: int, annotation: DictionaryObject, look: StreamObject) -> IndirectObject:
        page = writer.pages[number - 1]
        annotation.update(pdf_value({"AP": {"N": _added(writer, look)}, "P": page.indirect_reference}))
        had = page["/Annots"] if "/Annots" in page else None  # noqa: SIM401 (`get` does not follow a reference)
        # A new list, for pages may share one.
        reference = _added(writer, annotation)
        page[NameObject("/Annots")] = ArrayObject([*(had if isinstance(had, list) else ()), reference])
        return reference

    first = locator.first_page()
    add(first, *annotations.for_summary(_summary(comparison), geometry(first), author))
    title = f"Changes from {wording.side_names(comparison)[0]}"
    top = writer.add_outline_item(title=safe(title), page_number=first - 1, bold=True)
    for line in (summary.verdict(comparison), *_cautions(comparison)):
        writer.add_outline_item(
            title=safe(wording.shortened(line, 200)), page_number=first - 1, parent=top, italic=True
        )
    for mark in found:
        page = geometry(mark.tag.page)
        reference = add(page.page, *annotations.for_mark(mark, page, author))
        if mark.kind == "caret":
            tag, look = annotations.for_caret_tag(mark, page, author)
            tag[NameObject("/IRT")] = reference
            add(page.page, tag, look)
        if mark.first:
            view = Fit.xyz(*page.point(page.bounds.x0, max(mark.tag.top - _ABOVE, page.bounds.top)))
            title = f"{annotations.heading(mark)}, {wording.citation(mark.change)}"
            writer.add_outline_item(title=safe(title), page_number=page.page - 1, parent=top, fit=view)
    writer.page_mode = "/UseOutlines"


def _cautions(comparison: Comparison) -> list[str]:
    gaps = [f"Not compared: {line}" for line in wording.not_compared(comparison.not_compared)]
    return [*gaps, *(f"Warning: {wording.sentence(notice.message)}" for notice in comparison.warnings)]


def _summary(comparison: Comparison) -> str:
    lines = (wording.title(comparison), summary.verdict(comparison), summary.set_apart(comparison.changes))
    return "\n".join(filter(None, (*lines, *_cautions(comparison))))
