"""The pages of a PDF or of an image file: their sizes, their typed text and their pictures."""

import ctypes
import math
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2
import pypdfium2.raw as raw
from PIL import Image

from regdiff.model import limits
from regdiff.model.box import Box
from regdiff.model.errors import RegdiffError
from regdiff.places.geometry import Geometry
from regdiff.places.text import Glyph, PageText
from regdiff.readers.formats import format_of
from regdiff.readers.pdf import calls
from regdiff.readers.pdf.document import LOCK
from regdiff.readers.pdf.notes.attached import is_portfolio
from regdiff.readers.pdf.text.glyphs import text_of

_ENDLESS = (-1e6, -1e6, 1e6, 1e6)


class PdfPages:
    def __init__(self, data: bytes) -> None:
        with LOCK:
            self._pdf = pypdfium2.PdfDocument(data)
            if self._pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
                self._pdf.init_forms()
            # What is read of a portfolio is its attachments, and not its pages.
            self.count = 0 if self._pdf.count_attachments() and is_portfolio(data) else len(self._pdf)

    def __del__(self) -> None:
        with LOCK:
            if hasattr(self, "_pdf"):
                self._pdf.close()

    @contextmanager
    def _open(self, number: int) -> Iterator[tuple[Any, Geometry]]:
        try:
            with LOCK, closing(self._pdf[number - 1]) as page:
                # pdfium does not tell a media box that is inherited, but it cuts a crop box down to it.
                crop = page.get_bbox()
                page.set_cropbox(*_ENDLESS)
                media = page.get_bbox()
                page.set_cropbox(*crop)
                if crop[2] <= crop[0] or crop[3] <= crop[1]:
                    raise RegdiffError(f"page {number} has no size; get another copy of the file")
                yield page, Geometry(number, media, crop, page.get_rotation() // 90)
        except pypdfium2.PdfiumError:
            raise RegdiffError(f"page {number} is damaged; get another copy of the file") from None

    def geometry(self, number: int) -> Geometry:
        with self._open(number) as (_, geometry):
            return geometry

    def text(self, number: int) -> PageText:
        with self._open(number) as (page, geometry), closing(page.get_textpage()) as textpage:
            text, handle = text_of(textpage.raw), calls.handle(textpage.raw)
            edges, matrix = (ctypes.c_float * (4 * len(text)))(), (ctypes.c_float * 6)()
            for at in range(len(text)):
                calls.char_box(handle, at, ctypes.byref(edges, 4 * ctypes.sizeof(ctypes.c_float) * at))
            starts, turns = [found.start() for found in re.finditer(r"\S+", text)], []
            for at in starts:
                calls.char_matrix(handle, at, matrix)
                turns.append((geometry.turns - round(math.atan2(matrix[1], matrix[0]) / (math.pi / 2))) % 4)

        def glyph(at: int) -> Glyph:
            left, top, right, bottom = edges[4 * at : 4 * at + 4]
            return Glyph(geometry.box((left, bottom, right, top)), turns[bisect_right(starts, at) - 1])

        return PageText(text, glyph)

    def picture(self, region: Box, scale: float) -> Image.Image:
        with self._open(region.page) as (page, geometry):
            for each in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]):
                limits.PIXELS.check(math.prod(each.get_px_size()), f"an image on page {region.page}")
            whole = geometry.bounds
            crop = region.x0 - whole.x0, whole.bottom - region.bottom, whole.x1 - region.x1, region.top - whole.top
            # pdfium rounds each margin up, which could leave nothing of a thin region.
            with closing(page.render(scale=scale, crop=[int(side * scale) / scale for side in crop])) as bitmap:
                image: Image.Image = bitmap.to_pil().convert("RGB").copy()  # which outlives the bitmap
            return image


class ImagePages:
    def __init__(self, data: bytes) -> None:
        from regdiff.readers.ocr.frames import frames

        self._frames = frames(data, in_colour=True)
        self._sizes: dict[int, tuple[int, int]] = {}
        self.count = len(self._frames)

    def scan(self, number: int) -> Image.Image:
        image = self._frames[number - 1][1]()
        self._sizes[number] = image.size
        return image

    def geometry(self, number: int) -> Geometry:
        width, height = self._sizes.get(number) or self.scan(number).size
        point = 72 / self._frames[number - 1][2]
        rect = 0, 0, width * point, height * point
        return Geometry(number, rect, rect)

    def picture(self, region: Box, scale: float) -> Image.Image:
        image, dots = self.scan(region.page), self._frames[region.page - 1][2] / 72
        size = max(round((region.x1 - region.x0) * scale), 1), max(round((region.bottom - region.top) * scale), 1)
        x0, top, x1, bottom = (round(edge * dots) for edge in region[1:])
        part = image.crop((x0, top, max(x1, x0 + 1), max(bottom, top + 1)))
        return part.resize(size, Image.Resampling.LANCZOS).convert("RGB")


def open_pages(data: bytes) -> PdfPages | ImagePages | None:
    """None for a file that has no pages, or is too damaged to show them."""
    try:
        return PdfPages(data) if format_of(data) == "pdf" else ImagePages(data)
    except (pypdfium2.PdfiumError, RegdiffError):
        return None
