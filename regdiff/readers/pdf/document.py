"""A PDF file as pdfium holds it: opening it, and drawing or rendering one page at a time."""

import math
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from itertools import islice
from typing import TYPE_CHECKING, Any

import pypdfium2
import pypdfium2.raw as raw

from regdiff.model import limits
from regdiff.model.aside import Aside, set_aside
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place
from regdiff.readers.paged.page import Bookmark, Page
from regdiff.readers.pdf.compose import compose
from regdiff.readers.pdf.drawing import Drawing, Frame
from regdiff.readers.pdf.graphics.paths import Paths
from regdiff.readers.pdf.graphics.pictures import Pictures, figures
from regdiff.readers.pdf.notes.annotations import read_annotations
from regdiff.readers.pdf.notes.attached import Attached, attached
from regdiff.readers.pdf.notes.balloons import take_balloons
from regdiff.readers.pdf.notes.margins import trim
from regdiff.readers.pdf.notes.remarks import Remarks
from regdiff.readers.pdf.text.glyphs import Glyphs
from regdiff.readers.pdf.text.layers import objects_off
from regdiff.readers.pdf.text.unseen import has_other_ink, switched_off, take_unseen

if TYPE_CHECKING:
    from PIL.Image import Image

LOCK = threading.RLock()  # pdfium is not thread-safe, even across documents
_MOST_BOOKMARKS = 50_000  # the headings of any rulebook are fewer
_DPI = 300  # what Tesseract is trained for
_RENDERED = 36_000_000  # an A2 sheet at that resolution; a larger page is rendered more coarsely


class Unreadable(Exception):
    """pdfium cannot load this file or page."""


class Document:
    def __init__(self, data: bytes, budget: limits.Budget, has_layers_off: bool = False) -> None:
        """`budget` is for the files that are attached to it."""
        self._budget, self._pictures = budget, Pictures()
        self._has_layers_off = has_layers_off
        with LOCK:
            try:
                self._pdf = pypdfium2.PdfDocument(data)
            except pypdfium2.PdfiumError as error:
                code = raw.FPDF_GetLastError()
                if code == raw.FPDF_ERR_PASSWORD:
                    raise RegdiffError(
                        "the PDF is protected by a password; open it with the password and save a copy without one"
                    ) from None
                if code == raw.FPDF_ERR_SECURITY:
                    raise RegdiffError(
                        "the PDF is locked by a certificate or rights management; ask for an unprotected copy"
                    ) from None
                raise Unreadable from error
            if self._pdf.get_formtype() == raw.FORMTYPE_XFA_FULL:
                self._pdf.close()
                raise RegdiffError(
                    "the PDF is a dynamic XFA form, whose pages hold only a placeholder; "
                    "open it in Adobe Reader and print it to PDF"
                )
            if self._pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
                self._pdf.init_forms()
            self.pages = len(self._pdf)
            # Other programs set an ArtBox for other ends, and real text can lie outside it.
            self._is_own = self._pdf.get_metadata_value("Creator").startswith("regdiff ")

    def close(self) -> None:
        with LOCK:
            self._pdf.close()

    def read(self, number: int) -> tuple[Page, Drawing]:
        try:
            with LOCK, closing(self._pdf[number - 1]) as page, closing(page.get_textpage()) as textpage:
                glyphs = Glyphs(textpage.raw)
                left, bottom, right, top = page.get_bbox()
                if right <= left or top <= bottom:
                    raise Unreadable
                limits.PAGE_SIDE.check(max(right - left, top - bottom), f"page {number}")
                frame = Frame(left, bottom, right, top, glyphs.turns() or 0)
                drawing = frame.drawing()
                glyphs.read(frame, drawing)
                Paths(frame, drawing).read(page.raw)
                if (
                    self._has_layers_off
                    and drawing.pixels <= limits.PIXELS.count
                    and (off := objects_off(page, drawing))
                ):
                    drawing = frame.drawing()  # read again, now that it is known to be safe to draw
                    drawing.off = off
                    glyphs.read(frame, drawing)
                    Paths(frame, drawing).read(page.raw)
                read_annotations(page.raw, self._pdf.formenv and self._pdf.formenv.raw, frame, drawing)
                take_unseen(page, frame, drawing)
                if self._is_own and (text := page.get_artbox(fallback_ok=False)):
                    trim(drawing, frame.box(*text))
                take_balloons(drawing, Place(page=number))
                self._set_aside(page, frame, drawing, Place(page=number))
                return compose(drawing, number), drawing
        except pypdfium2.PdfiumError as error:
            raise Unreadable from error

    def _set_aside(self, page: Any, frame: Frame, drawing: Drawing, place: Place) -> None:
        asides = drawing.asides
        asides += (set_aside("hidden", "text that is not seen", text, place) for text in drawing.hidden if text.strip())
        asides += (set_aside("counter", "line numbers", text, place) for text in drawing.numbers)
        asides += Remarks(page, frame, drawing, place).read(self._pictures, self._budget)
        if drawing.is_pictured:  # it may be a scan, which is read and not fingerprinted
            drawing.ground = b"".join(self._pictures.key(address, page) for address, _ in drawing.images)
        else:
            asides += self._images(page, drawing, place)
        if not self._is_own:
            asides += (set_aside("picture", "drawing", "drawing", place, fingerprint=each) for each in figures(drawing))

    def _images(self, page: Any, drawing: Drawing, place: Place) -> list[Aside]:
        prints = self._pictures.fingerprints(drawing, page)
        return [set_aside("picture", "picture", "picture", place, fingerprint=each) for each in prints]

    @contextmanager
    def _graphics(self, number: int) -> Iterator[tuple[Any, Drawing]]:
        """A page that has been read once, open again, without its words."""
        with LOCK, closing(self._pdf[number - 1]) as page:
            frame = Frame(*page.get_bbox())
            drawing = frame.drawing()
            Paths(frame, drawing).read(page.raw)
            yield page, drawing

    def pictures(self, number: int) -> list[Aside]:
        with self._graphics(number) as (page, drawing):
            return self._images(page, drawing, Place(page=number))

    def has_other_ink(self, number: int) -> bool:
        with self._graphics(number) as (page, drawing):
            return drawing.pixels > limits.PIXELS.count or has_other_ink(page, drawing)

    def attachments(self) -> list[Attached]:
        with LOCK:
            handles = (raw.FPDFDoc_GetAttachment(self._pdf, n) for n in range(self._pdf.count_attachments()))
            return [attached(handle, self._budget) for handle in handles if handle]

    def bookmarks(self) -> list[Bookmark]:
        """Those that lead to a page. They are only evidence of headings, so damaged ones are passed over."""
        found = []
        with LOCK, suppress(pypdfium2.PdfiumError, UnicodeError):
            for entry in islice(self._pdf.get_toc(), _MOST_BOOKMARKS):
                if (target := entry.get_dest()) and (index := target.get_index()) is not None:
                    found.append(Bookmark(entry.level + 1, entry.get_title(), index + 1))
        return found

    def render(self, number: int, dpi: int, with_text: bool = True) -> "Image":
        with self._graphics(number) as (page, drawing), switched_off(() if with_text else drawing.order):
            with closing(page.render(scale=dpi / 72, grayscale=True)) as bitmap:
                image: Image = bitmap.to_pil().convert("L")  # a copy, which outlives the bitmap
            return image


def resolution(page: Page) -> int:
    """The dots an inch at which to render a page for OCR."""
    return max(1, min(_DPI, int(72 * math.sqrt(_RENDERED / (page.width * page.height)))))
