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
from regdiff.readers.pdf.graphics.shapes import THICKEST, add_line, add_path, around, is_small, is_thin

_Matrix = tuple[float, ...]
_Colour = tuple[int, ...]
_RECTANGLE = 5  # segments, with the one that closes it
_WHITE = 250  # of 255: a line this pale cannot be seen on paper
_CLEAR = 15  # of 255: paint that is less opaque cannot be seen
_HAIR = 0.25  # points on each side of a line that has no width
_NOTHING = Box(-1, -1, -1, -1)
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

    def _walk(self, addresses: Iterator[int], matrices: tuple[_Matrix, ...], outer: Box | None = None) -> None:
        """`matrices` lead from the objects' space to the page's, through each form that holds or clips them."""
        drawing, object_type, object_clip, clip_count = (
            self._drawing,
            calls.object_type,
            calls.object_clip,
            calls.clip_count,
        )
        order, off = drawing.order, drawing.off
        for address in addresses:
            item = c_void_p(address)
            kind = object_type(item)
            # pdfium drops a clip that holds all of its object, so few have one.
            paths = c_void_p(object_clip(item))
            clip = self._clip(paths, matrices, outer) if clip_count(paths) > 0 else outer
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                order[address] = len(order)
                if clip:
                    drawing.clips[address] = clip
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                limits.FORM_DEPTH.check(len(matrices) + 1, "the PDF")
                inside = [calls.form_object(item, ctypes.c_ulong(n)) for n in range(calls.form_count(item))]
                if address in off:
                    off.update(inside)
                self._walk(iter(inside), (_matrix_of(item), *matrices), clip)
            elif address in off:
                continue
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, matrices, clip)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._image(address, self._bounds(item, matrices), clip)

    def _clip(self, paths: c_void_p, matrices: tuple[_Matrix, ...], clip: Box | None) -> Box | None:
        """The box around what an object's clipping paths leave of the page."""
        (x, y), (to_x, to_y) = self._floats[:2], self._to_floats[:2]
        for n in range(calls.clip_count(paths)):
            points = []
            for at in range(calls.clip_length(paths, n)):
                calls.segment_point(c_void_p(calls.clip_segment(paths, n, at)), to_x, to_y)
                points.append((x.value, y.value))
            if points:
                left, low, right, high = around([_moved(*point, matrices) for point in points] if matrices else points)
                clip = self._frame.box(left, low, right, high).within(clip) or _NOTHING
        return clip

    def _image(self, address: int, box: Box, clip: Box | None) -> None:
        drawing = self._drawing
        drawing.pictured += (box.right - box.left) * (box.bottom - box.top) / (drawing.width * drawing.height)
        if calls.image_size(c_void_p(address), *self._to_ints[:2]):
            drawing.pixels = max(drawing.pixels, self._ints[0].value * self._ints[1].value)
        if is_thin(box):  # dvips and some printer drivers draw a line as a stretched pixel
            add_line(box.within(clip) or _NOTHING, drawing)
            return
        drawing.images.append((address, box))
        drawing.covers.append((box, len(drawing.order)))
        if is_small(box):
            drawing.blots.append(box)

    def _colour(self, path: c_void_p, ask: Any) -> _Colour | None:
        """None for paint that is clear."""
        if not ask(path, *self._to_ints):
            return 0, 0, 0
        red, green, blue, opacity = self._ints
        return (red.value, green.value, blue.value) if opacity.value > _CLEAR else None

    def _path(self, path: c_void_p, matrices: tuple[_Matrix, ...], clip: Box | None) -> None:
        calls.path_mode(path, *self._to_ints[:2])
        filled, stroked = self._ints[0].value, self._ints[1].value
        colour = self._colour(path, calls.stroke_colour) if stroked else None
        if filled and (colour is None or min(colour) >= _WHITE):
            stroked, colour = False, self._colour(path, calls.fill_colour)
        if colour is None or (box := self._bounds(path, matrices).within(clip)) is None:
            return
        white = min(colour) >= _WHITE
        if (filled or white) and not is_thin(box):
            self._drawing.covers.append(
                (box, math.inf if not stroked and max(colour) < _BLACK else len(self._drawing.order))
            )
        if white:
            return
        count = calls.path_count(path)
        if stroked or count > _RECTANGLE:
            matrices = (_matrix_of(path), *matrices)
            lines, known = self._drawing.lines, len(self._drawing.lines)
            add_path(self._outlines(path, count, matrices), self._drawing, stroked=bool(stroked))
            width = self._thickness(path, matrices) if stroked and len(lines) > known else 0
            if clip or width > THICKEST:
                lines[known:] = self._as_seen(lines[known:], width, clip)
        elif is_thin(box):
            self._thin.append((box, colour))
        elif max(colour) > _PALE:
            self._shades.setdefault(colour, []).append(box)
        elif is_small(box):
            self._drawing.blots.append(box)

    def _thickness(self, path: c_void_p, matrices: tuple[_Matrix, ...]) -> float:
        """How high a level stroke of this path is on the page."""
        calls.stroke_width(path, self._to_floats[0])
        width, up = self._floats[0].value, 1 - self._frame.turns % 2
        origin = _moved(0, 0, matrices)[up]
        return math.hypot(_moved(width, 0, matrices)[up] - origin, _moved(0, width, matrices)[up] - origin)

    def _as_seen(self, lines: list[Box], width: float, clip: Box | None) -> Iterator[Box]:
        """What a clip leaves of thin lines. A thick one is a highlight, a cover or a heavy border."""
        reach = max(width / 2, _HAIR)
        for line in lines:
            is_level = line.top == line.bottom
            across, down = (0, reach) if is_level else (reach, 0)
            seen = Box(line.left - across, line.top - down, line.right + across, line.bottom + down).within(clip)
            if seen and not is_level:
                yield line._replace(top=seen.top, bottom=seen.bottom)
            elif seen and is_thin(seen._replace(right=math.inf)):
                yield line._replace(left=seen.left, right=seen.right)
            elif seen:
                self._drawing.bars.append(line._replace(left=seen.left, right=seen.right))
                self._drawing.covers.append((seen, len(self._drawing.order)))

    def _bounds(self, item: c_void_p, matrices: tuple[_Matrix, ...]) -> Box:
        calls.object_bounds(item, *self._to_floats)
        left, bottom, right, top = self._floats
        return self._frame.box(*_moved(left.value, bottom.value, matrices), *_moved(right.value, top.value, matrices))

    def _outlines(self, path: c_void_p, count: int, matrices: tuple[_Matrix, ...]) -> list[list[Point]]:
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
