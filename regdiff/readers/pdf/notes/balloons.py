"""The balloons in which Word prints deletions, comments and changes of format, in a margin on the right."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from regdiff.model.aside import set_aside
from regdiff.model.text import Place
from regdiff.readers.pdf.drawing import Box, Drawing, Edit, Point, Word
from regdiff.readers.pdf.graphics.shapes import around, is_small
from regdiff.readers.pdf.notes.edits import DELETION, INSERTION

_FIRST_WORDS = frozenset(
    "Deleted: Deleted Inserted: Inserted Formatted: Formatted Commented Comment Moved Field Split Merged".split()
)
_HEAD = re.compile(
    r"(?P<deleted>Deleted ?:|Moved (?:up|down) \[\d+\] ?:)|(?P<inserted>Inserted ?:)|Comment(?:ed)? \[[^\]]*\] ?:"
    r"|Formatted(?: ?:| Table|$| \.\.\.)|Moved \(insertion\)|Field Code Changed|(?:Inserted|Deleted|Split|Merged) Cells"
)
_MARGIN = 0.6  # of the page's width: Word shrinks the text to the left of this and more
_PADDING = 8  # points between a balloon's edge and its words
_JOINT = 3  # points between the pieces of a connector, or its dashes
_SMALLER = 0.85  # of the text's size
_Segment = tuple[Point, Point]  # from left to right


@dataclass
class _Balloon:
    box: Box
    is_round: bool
    lines: list[str]


def take_balloons(drawing: Drawing, place: Place) -> None:
    """Takes the balloons and their connectors off the page. What they delete goes to `drawing.edits`."""
    start = _MARGIN * drawing.width
    heads = [word.left for word in drawing.words if word.left > start and word.text in _FIRST_WORDS]
    if not heads:
        return
    edge = min(heads) - _PADDING
    body = [word for word in drawing.words if word.left < edge]
    beside = [word for word in drawing.words if word.left >= edge]
    balloons = _balloons(beside, drawing.outlines, edge)
    if not balloons or any(word.right > edge + _PADDING for word in body):
        return
    segments = _segments(drawing, edge)
    smaller = body and median(w.size for w in beside) < _SMALLER * median(w.size for w in body)
    is_ruled = any(line.left < edge - _PADDING and line.right > edge + 2 * _PADDING for line in drawing.lines)
    if not any(balloon.is_round for balloon in balloons) and (is_ruled or not smaller):
        return  # a table's last column
    used: list[_Segment] = []
    for balloon in balloons:
        path = _connector(balloon.box, segments, edge)
        used += path
        _keep(balloon, path[-1][0] if path else None, drawing, place)
    connectors = {around(segment) for segment in used}
    ends = {point for segment in used for point in segment}

    def is_markup(points: Sequence[Point]) -> bool:
        box = around(points)
        is_pointer = is_small(box) and any(math.dist(box.centre, end) < _PADDING for end in ends)
        return box.right >= edge - _PADDING or is_pointer

    drawing.words, drawing.width = body, edge
    drawing.lines = [line for line in drawing.lines if line.right < edge - _PADDING and line not in connectors]
    drawing.curves = [points for points in drawing.curves if not is_markup(points)]


def _balloons(words: list[Word], outlines: Sequence[Sequence[Point]], edge: float) -> list[_Balloon]:
    """The margin's words by balloon; none if it holds anything else."""
    frames = [(box, len(points) > 5) for points in outlines if (box := around(points)).left > edge - _PADDING]
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.baseline):
        if lines and word.baseline - lines[-1][0].baseline < word.size / 2:
            lines[-1].append(word)
        else:
            lines.append([word])
    found: list[_Balloon] = []
    for line in lines:
        first, *_ = line = sorted(line, key=lambda word: word.left)
        text = first.text + "".join(" " * (b.left - a.right > b.size / 10) + b.text for a, b in pairwise(line))
        frame = next((each for each in frames if each[0].holds(*first.middle)), None)
        if found and (frame[0] == found[-1].box if frame else not _HEAD.match(text)):
            found[-1].lines.append(text)
        else:
            own = Box(edge + _JOINT, first.baseline - first.size, line[-1].right, first.baseline + first.size / 2)
            found.append(_Balloon(*(frame or (own, False)), [text]))
    return found if all(any(map(_HEAD.match, balloon.lines[:3])) for balloon in found) else []


def _segments(drawing: Drawing, edge: float) -> list[_Segment]:
    level = [((box.left, box.top), (box.right, box.top)) for box in drawing.lines if box.top == box.bottom]
    slanted = [(min(a, b), max(a, b)) for points in drawing.outlines for a, b in pairwise(points) if a[1] != b[1]]
    return sorted({(a, b) for a, b in level + slanted if a[0] < min(b[0], edge)})


def _connector(balloon: Box, segments: list[_Segment], edge: float) -> list[_Segment]:
    """The line from a balloon to its place in the text, taken out of `segments`.

    Where two run along one line of text, the upper balloon has the one that starts further left.
    """
    side = Box(balloon.left - _PADDING, balloon.top - 1, balloon.left + _JOINT, balloon.bottom + 1)
    path: list[_Segment] = []
    step = next((each for each in segments if side.holds(*each[1])), None)
    while step:
        path.append(step)
        segments.remove(step)
        (x, y), (right, end) = step
        if y == end and right - x > _PADDING and x < edge - 2 * _PADDING:
            break  # it has run along the text, and what joins it there is an underline
        is_dash = y == end and right - x <= _JOINT
        joined = (each for each in segments if math.dist(each[1], (x, y)) <= _JOINT and each[0][0] < x)
        step = next((each for each in joined if not is_dash or math.dist(*each) <= _JOINT), None)
    return path


def _keep(balloon: _Balloon, point: Point | None, drawing: Drawing, place: Place) -> None:
    at = next(n for n, line in enumerate(balloon.lines) if _HEAD.match(line))  # its author's name may stand above
    text = " ".join(balloon.lines[at:])
    head = _HEAD.match(text)
    if not head or not head.lastgroup:
        drawing.asides.append(set_aside("comment", "balloon", " ".join(balloon.lines), place))
        return
    drawing.asides.append(set_aside("counter", "label of a balloon", " ".join([*balloon.lines[:at], head[0]]), place))
    if words := " ".join(text[head.end() :].replace("¶", " ").replace("<#>", " ").split()):
        x, y = point or (None, balloon.box.top + _PADDING)
        drawing.edits.append(Edit(x, y, words, DELETION if head["deleted"] else INSERTION))
