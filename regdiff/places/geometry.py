"""Between a PDF page's own coordinates and those of a box."""

from typing import NamedTuple

from regdiff.model.box import Box

Rect = tuple[float, float, float, float]  # left, bottom, right and top, in the page's own coordinates


class Geometry(NamedTuple):
    """A page's media box, the part of it that is shown, and the quarter turns clockwise at which it is shown.

    Like pdfplumber, boxes count from the media box, keep the offset of its corner, and are not scaled by a UserUnit.
    """

    page: int
    media: Rect
    crop: Rect
    turns: int = 0

    @property
    def bounds(self) -> Box:
        return self.box(self.crop)

    def box(self, rect: Rect) -> Box:
        (x0, y0), (x1, y1) = self._shown(*rect[:2]), self._shown(*rect[2:])
        return Box(self.page, min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))

    def point(self, x: float, y: float) -> tuple[float, float]:
        """A point of a box, in the page's own coordinates."""
        left, bottom, right, top = self.media
        dx, dy = self._offset
        x, y = x - dx, y - dy
        return ((left + x, top - y), (left + y, bottom + x), (right - x, bottom + y), (right - y, top - x))[self.turns]

    def _shown(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self.media
        dx, dy = self._offset
        x, y = ((x - left, top - y), (y - bottom, x - left), (right - x, y - bottom), (top - y, right - x))[self.turns]
        return x + dx, y + dy

    @property
    def _offset(self) -> tuple[float, float]:
        left, bottom = self.media[:2]
        return (bottom, -left) if self.turns % 2 else (left, -bottom)


def around(boxes: list[Box]) -> Box:
    pages, x0, top, x1, bottom = zip(*boxes, strict=True)
    return Box(pages[0], min(x0), min(top), max(x1), max(bottom))
