"""Sorting painted outlines into lines, check boxes and ticks."""

from collections.abc import Sequence
from itertools import pairwise

from regdiff.readers.pdf.drawing import Box, Drawing, Point

THICKEST = 3.2  # points: Word's heaviest common border is 3, and no line of text is this low
_SHORTEST = 1.5  # points: a struck full stop is longer, and the joints of Word's borders are shorter
_STRAIGHT = 0.6  # points that a level or upright line may drift
_BOX_SIDES = (5, 20)  # points: check boxes are about as tall as text


def add_line(box: Box, drawing: Drawing) -> None:
    """Adds a thin box as the line along its middle."""
    left, top, right, bottom = box
    width, height = right - left, bottom - top
    if width > height * 1.5 and width >= _SHORTEST:  # a squarer one is a dot
        drawing.lines.append(Box(left, (top + bottom) / 2, right, (top + bottom) / 2))
    elif height > width * 1.5 and height >= _SHORTEST:
        drawing.lines.append(Box((left + right) / 2, top, (left + right) / 2, bottom))


def is_thin(box: Box) -> bool:
    return min(box.right - box.left, box.bottom - box.top) <= THICKEST


def is_small(box: Box) -> bool:
    return max(box.right - box.left, box.bottom - box.top) <= _BOX_SIDES[1]


def add_path(outlines: Sequence[Sequence[Point]], drawing: Drawing, *, stroked: bool) -> None:
    """Adds one path, given as the points of each of its outlines."""
    drawing.outlines += outlines
    boxes = [around(points) for points in outlines]
    for n, (points, box) in enumerate(zip(outlines, boxes, strict=True)):
        sides = [around(pair) for pair in pairwise(points)]
        straight = [side for side in sides if min(side.right - side.left, side.bottom - side.top) <= _STRAIGHT]
        # A frame can be painted as one rectangle with another cut out of it.
        framed = not stroked and any(0 < _distance(box, other) <= THICKEST for other in boxes[max(n - 1, 0) : n + 2])
        if len(straight) < len(sides) and not _is_frame(box, straight) and not (is_thin(box) and len(points) <= 5):
            drawing.curves.append(points)
        if is_thin(box) and (len(points) <= 5 or not is_small(box)):  # more corners make a letter's stem or a dot
            add_line(box, drawing)
        elif len(straight) < len(sides) and is_small(box):
            rounded = len(straight) >= 4 and (stroked or framed) and is_square(box)
            (drawing.squares if rounded else drawing.ticks).append(box)
            drawing.shapes += len(points)
        elif (stroked or framed) and len(sides) >= 3 and is_square(box):
            drawing.squares.append(box)
        elif stroked or framed:
            for side in straight:
                add_line(side, drawing)
        elif is_small(box):
            drawing.blots.append(box)


def _is_frame(box: Box, straight: Sequence[Box]) -> bool:
    """Whether it is a box with round corners, or a part of one, whose size follows the text in it."""
    length = sum(max(side.right - side.left, side.bottom - side.top) for side in straight)
    width, height = box.right - box.left, box.bottom - box.top
    return not is_small(box) and (is_thin(box) or length > 1.8 * (width + height))


def is_square(box: Box) -> bool:
    width, height = box.right - box.left, box.bottom - box.top
    return is_small(box) and width >= _BOX_SIDES[0] and abs(width - height) <= width / 4


def _distance(one: Box, other: Box) -> float:
    return max(abs(a - b) for a, b in zip(one, other, strict=True))


def around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))
