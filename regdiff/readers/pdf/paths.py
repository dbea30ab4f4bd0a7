"""A page's paths and images from pdfium."""

import ctypes
import math
from collections.abc import Iterator
from ctypes import byref, c_void_p
from typing import Any

import pypdfium2.raw as raw

from regdiff.model import limits
from regdiff.readers.pdf import calls
from regdiff.readers.pdf.drawing import Box, Drawing, Frame, Point
from regdiff.readers.pdf.shapes import add_line, add_path, is_small, is_thin

_Matrix = tuple[float, ...]
_Colour = tuple[int, ...]
_RECTANGLE = 5  # segments, with the one that closes it
_WHITE = 250  # of 255: a line this pale cannot be seen on paper
_BLACK = 70  # of 255: a fill darker than this hides black text that is painted on it, too
_PALE = 128  # of 255: a fill lighter than this can be shading behind black text


class Paths:
    """The graphics of one open page."""

    def __init__(self, frame: Frame, drawing: Drawing) -> None:
        self._frame, self._drawing = frame, drawing
        self._floats = [ctypes.c_float() for _ in range(4)]
        self._ints = [ctypes.c_int() for _ in range(4)]
        self._to_floats, self._to_ints = [*map(byref, self._floats)], [*map(byref, self._ints)]
        self._thin: list[tuple[Box, _Colour]] = []
        self._shades: dict[_Colour, list[Box]] = {}

    def read(self, page: Any) -> None:
        handle, get = calls.handle(page), calls.page_object
        self._walk((get(handle, n) for n in range(raw.FPDFPage_CountObjects(page))), ())
        for box, colour in self._thin:
            # Word shades a cell in strips, and the thin ones are no lines.
            if not any(_adjoins(box, shade) for shade in self._shades.get(colour, ())):
                add_line(box, self._drawing)

    def read_appearance(self, note: Any) -> None:
        objects = (raw.FPDFAnnot_GetObject(note, n) for n in range(raw.FPDFAnnot_GetObjectCount(note)))
        self._walk((calls.handle(each).value or 0 for each in objects), ())

    def _walk(self, addresses: Iterator[int], matrices: tuple[_Matrix, ...]) -> None:
        """`matrices` lead from the objects' space to the page's, through each form that holds them."""
        drawing, object_type = self._drawing, calls.object_type
        order = drawing.order
        for address in addresses:
            item = c_void_p(address)
            kind = object_type(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                order[address] = len(order)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, matrices)
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                limits.FORM_DEPTH.check(len(matrices) + 1, "the PDF")
                inside = [calls.form_object(item, ctypes.c_ulong(n)) for n in range(calls.form_count(item))]
                self._walk(iter(inside), (_matrix_of(item), *matrices))
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                box = self._bounds(item, matrices)
                drawing.pictured += (box.right - box.left) * (box.bottom - box.top) / (drawing.width * drawing.height)
                if calls.image_size(item, *self._to_ints[:2]):
                    drawing.pixels = max(drawing.pixels, self._ints[0].value * self._ints[1].value)
                if is_thin(box):  # dvips and some printer drivers draw a line as a stretched pixel
                    add_line(box, drawing)
                    continue
                drawing.images.append((address, box))
                drawing.covers.append((box, len(order)))
                if is_small(box):
                    drawing.blots.append(box)

    def _path(self, path: c_void_p, matrices: tuple[_Matrix, ...]) -> None:
        ints = self._ints
        calls.path_mode(path, *self._to_ints[:2])
        filled, stroked = ints[0].value, ints[1].value
        known = (calls.stroke_colour if stroked else calls.fill_colour)(path, *self._to_ints)
        colour = (ints[0].value, ints[1].value, ints[2].value) if known else (0, 0, 0)
        if not (filled or stroked) or (known and not ints[3].value):
            return
        white = min(colour) >= _WHITE
        box = self._bounds(path, matrices)
        if (filled or white) and not is_thin(box):
            self._drawing.covers.append(
                (box, math.inf if not stroked and max(colour) < _BLACK else len(self._drawing.order))
            )
        if white:
            return
        count = calls.path_count(path)
        if stroked or count > _RECTANGLE:
            add_path(self._outlines(path, count, matrices), self._drawing, stroked=bool(stroked))
        elif is_thin(box):
            self._thin.append((box, colour))
        elif max(colour) > _PALE:
            self._shades.setdefault(colour, []).append(box)
        elif is_small(box):
            self._drawing.blots.append(box)

    def _bounds(self, item: c_void_p, matrices: tuple[_Matrix, ...]) -> Box:
        calls.object_bounds(item, *self._to_floats)
        left, bottom, right, top = self._floats
        return self._frame.box(*_moved(left.value, bottom.value, matrices), *_moved(right.value, top.value, matrices))

    def _outlines(self, path: c_void_p, count: int, matrices: tuple[_Matrix, ...]) -> list[list[Point]]:
        matrices = (_matrix_of(path), *matrices)
        (x, y), (to_x, to_y) = self._floats[:2], self._to_floats[:2]
        outlines: list[list[Point]] = []
        for n in range(count):
            segment = c_void_p(calls.path_segment(path, n))
            calls.segment_point(segment, to_x, to_y)
            if not outlines or calls.segment_type(segment) == raw.FPDF_SEGMENT_MOVETO:
                outlines.append([])
            outlines[-1].append(self._frame.point(*_moved(x.value, y.value, matrices)))
        return outlines


def _adjoins(strip: Box, shade: Box) -> bool:
    across = min(strip.right, shade.right) - max(strip.left, shade.left)
    down = min(strip.bottom, shade.bottom) - max(strip.top, shade.top)
    return min(across, down) > -1  # a point allows for rounding


def _matrix_of(item: c_void_p) -> _Matrix:
    matrix = (ctypes.c_float * 6)()
    calls.object_matrix(item, matrix)
    return tuple(matrix)


def _moved(x: float, y: float, matrices: tuple[_Matrix, ...]) -> Point:
    for a, b, c, d, e, f in matrices:
        x, y = a * x + c * y + e, b * x + d * y + f
    return x, y
