"""A PDF file as pdfium holds it: opening it, and drawing or rendering one page at a time."""

import math
import threading
from contextlib import closing
from typing import TYPE_CHECKING

import pypdfium2
import pypdfium2.raw as raw

from regdiff.model import limits
from regdiff.model.errors import RegdiffError
from regdiff.readers.paged.page import Page
from regdiff.readers.pdf.annotations import read_annotations
from regdiff.readers.pdf.compose import compose
from regdiff.readers.pdf.drawing import Drawing, Frame
from regdiff.readers.pdf.glyphs import Glyphs
from regdiff.readers.pdf.margins import trim
from regdiff.readers.pdf.paths import Paths

if TYPE_CHECKING:
    from PIL.Image import Image

_LOCK = threading.RLock()  # pdfium is not thread-safe, even across documents
_DPI = 300  # what Tesseract is trained for
_RENDERED = 36_000_000  # an A2 sheet at that resolution; a larger page is rendered more coarsely


class Unreadable(Exception):
    """pdfium cannot load this file or page."""


class Document:
    def __init__(self, data: bytes) -> None:
        with _LOCK:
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
            if self._pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
                self._pdf.init_forms()
            self.pages = len(self._pdf)
            # Other programs set an ArtBox for other ends, and real text can lie outside it.
            self._is_own = self._pdf.get_metadata_value("Creator").startswith("regdiff ")

    def close(self) -> None:
        with _LOCK:
            self._pdf.close()

    def read(self, number: int) -> tuple[Page, Drawing]:
        try:
            with _LOCK, closing(self._pdf[number - 1]) as page, closing(page.get_textpage()) as textpage:
                glyphs = Glyphs(textpage.raw)
                left, bottom, right, top = page.get_bbox()
                if right <= left or top <= bottom:
                    raise Unreadable
                limits.PAGE_SIDE.check(max(right - left, top - bottom), f"page {number}")
                frame = Frame(left, bottom, right, top, glyphs.turns() or 0)
                drawing = frame.drawing()
                glyphs.read(frame, drawing)
                Paths(frame, drawing).read(page.raw)
                read_annotations(page.raw, self._pdf.formenv and self._pdf.formenv.raw, frame, drawing)
                if self._is_own and (text := page.get_artbox(fallback_ok=False)):
                    trim(drawing, frame.box(*text))
                return compose(drawing, number), drawing
        except pypdfium2.PdfiumError as error:
            raise Unreadable from error

    def render(self, number: int, dpi: int) -> "Image":
        with _LOCK, closing(self._pdf[number - 1]) as page:
            with closing(page.render(scale=dpi / 72, grayscale=True)) as bitmap:
                image: Image = bitmap.to_pil().convert("L")  # a copy, which outlives the bitmap
            return image


def resolution(page: Page) -> int:
    """The dots an inch at which to render a page for OCR."""
    return max(1, min(_DPI, int(72 * math.sqrt(_RENDERED / (page.width * page.height)))))
