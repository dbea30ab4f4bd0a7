"""Which level lines are strikes, underlines or separators, and which are parts of letters."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from regdiff.model.text import Style
from regdiff.readers.ocr.blobs import CAP, INK, Box, Grey, Mask, runs_of
from regdiff.readers.ocr.borders import LONG
from regdiff.readers.ocr.lines import Line, find_lines
from regdiff.readers.ocr.strokes import Stroke, find_strokes

# Heights above the baseline, as shares of a capital's. Serifs run together just below the band of strikes, and the
# tops of small letters just above it.
_STRIKES = 0.17, 0.62
_UNDERLINES = -0.5, -0.02
_SHORT_STRIKES = 0.27, 0.54  # above the bar of an "A", and below the arch of an "n"
_ON_BASELINE = 0.1  # some fonts draw the underline against the letters' feet, where only its length gives it away
_SERIFS = 3.5 * CAP  # they break off at every space and round letter, so no row of them is this long
_SHORT = 0.55  # of a capital's height: the width of a "c"
SEAM = 0.12 * CAP  # between two marks that meet: the rounding of their ends
_SEPARATOR = 4 * CAP  # longer than a triple dash


class Mark(NamedTuple):
    style: Style
    box: Box


def lift_marks(grey: Grey, borders: list[Box]) -> tuple[list[Mark], list[Box]]:
    """Erases strikes, underlines and separators. Returns the marks, and the separators."""
    long = find_strokes(grey, LONG)
    bare = grey.copy()
    for stroke in long:
        stroke.erase(bare)
    lines, _ = find_lines(bare, borders)
    marks: list[Mark] = []
    separators = []
    for stroke in sorted(long, key=lambda stroke: -stroke.box.width):
        if any(_is_part(stroke, mark.box) for mark in marks):
            continue
        style = _style(stroke, lines, grey, bare)
        if style:
            stroke = stroke.followed(grey)
            marks.append(Mark(style, stroke.box))
        elif style is None and stroke.box.width >= _SEPARATOR:
            separators.append(stroke.box)
        else:
            continue
        (stroke.erase_strike if style == Style.STRIKE else stroke.erase)(grey)
    for line in lines:
        marks += _lift_short_marks(grey, line, marks)
    return marks, separators


def marks_on(line: Line, marks: Sequence[Mark]) -> list[Mark]:
    def is_on(mark: Mark) -> bool:
        drop = (mark.box.top + mark.box.bottom) / 2 - line.baseline((mark.box.left + mark.box.right) / 2)
        height = max(line.height, CAP)
        return -0.8 * height <= drop <= 0 if mark.style == Style.STRIKE else -0.2 * height <= drop <= 0.6 * height

    return [mark for mark in marks if mark.box.across(line.box) > 0 and is_on(mark)]


def _is_part(stroke: Stroke, box: Box) -> bool:
    return box.top <= stroke.middle <= box.bottom and box.across(stroke.box) == stroke.box.width


def _style(stroke: Stroke, lines: list[Line], grey: Grey, bare: Grey) -> Style | None:
    """NONE for a part of the text, such as a dash or a row of serifs. None for a line that belongs to no text."""
    box, middle = stroke.box, stroke.middle
    found: dict[Style, int] = {}
    for line in lines:
        if box.across(line.box) <= 0 or not line.box.top <= middle <= line.box.bottom + CAP:
            continue
        height = max(line.height, 0.8 * CAP)
        rise = (line.baseline((box.left + box.right) / 2) - middle) / height
        if rise >= _UNDERLINES[0]:
            style = Style.STRIKE if _STRIKES[0] <= rise <= _STRIKES[1] else Style.NONE
            if rise <= (_ON_BASELINE if box.width >= _SERIFS else _UNDERLINES[1]):
                style = Style.UNDERLINE
            found[style] = found.get(style, 0) + _lettered(bare, box, line)
    # Spaces and tabs take up to half of a marked stretch; a separator runs on far past the words beside it.
    covering = [style for style, columns in found.items() if columns >= 0.5 * box.width]
    if Style.STRIKE in covering:
        above, below = stroke.touched(grey)
        # Heavy letters that run together leave no stretch of line on its own.
        return Style.STRIKE if (~above & ~below).mean() >= 0.15 else Style.NONE
    if covering and box.width < _SERIFS and _has_a_stem(box, grey):
        return Style.NONE
    return max(covering) if covering else None


def _lettered(grey: Grey, box: Box, line: Line) -> int:
    """How many of a box's columns lie in or between the letters of a line."""
    foot = round(line.baseline(box.left))
    zone = Box(max(box.left, line.box.left), round(foot - line.height), min(box.right, line.box.right), foot - 1)
    columns = np.flatnonzero((grey[zone.area] < INK).any(axis=0))
    return int(np.minimum(np.diff(columns), CAP).sum())


def _lift_short_marks(grey: Grey, line: Line, known: list[Mark]) -> list[Mark]:
    """Marks on a letter or two, as in a changed label. Underlines come first, since they vouch for strikes."""
    if line.box.height < 0.6 * CAP:  # asterisks, whose arms run together
        return []
    foot, height = line.baseline((line.box.left + line.box.right) / 2), max(line.height, 0.8 * CAP)
    zone = Box(line.box.left - CAP, round(foot - 0.8 * height), line.box.right + CAP, round(foot + 0.5 * height))
    marks: list[Mark] = []
    for stroke in sorted(find_strokes(grey, round(_SHORT * height), zone), key=lambda stroke: -stroke.middle):
        box, foot = stroke.box, line.baseline(stroke.box.left)
        rise = (foot - stroke.middle) / height
        if (stroke.bottoms - stroke.tops).mean() > 0.22 * height:  # heavier than any mark
            continue
        if _UNDERLINES[0] <= rise <= _UNDERLINES[1]:
            # The tail of a "g" is as flat, but turns up at an end.
            alone = _free_ends(stroke, grey) == 2 and not _has_a_stem(box, grey)
            if alone and _lettered(grey, box, line) >= 0.4 * box.width:
                stroke.erase(grey)
                marks.append(Mark(Style.UNDERLINE, box))
        elif _SHORT_STRIKES[0] <= rise <= _SHORT_STRIKES[1]:
            replaced = any(_abuts(box, mark, foot) for mark in (*known, *marks))
            if _is_short_strike(stroke, grey, round(foot), height, replaced=replaced):
                stroke.erase_strike(grey)
                marks.append(Mark(Style.STRIKE, box))
    return marks


def _is_short_strike(stroke: Stroke, grey: Grey, foot: int, height: float, *, replaced: bool) -> bool:
    """Letters have bars of their own, so a short line must cross a whole word, or one that is `replaced`."""
    box = stroke.box

    def inked(left: float, right: float, low: float, high: float) -> Mask:
        zone = Box(round(left), round(foot - high * height), round(right), round(foot - low * height))
        return np.asarray((grey[zone.area] < INK).any(axis=0))

    above, below = stroke.touched(grey)
    feet, heads = inked(box.left, box.right, 0, 0.17), inked(box.left, box.right, 0.62, 1)
    columns = np.flatnonzero(feet | heads)
    # A dash has no letter around it, a "+" only a stem, and a "4" no foot on its left.
    if (
        not (above.any() and below.any() and feet[: round(0.55 * box.width)].any())
        or np.ptp(columns) < 0.45 * box.width
    ):
        return False
    if below.argmax() - above.argmax() > 0.3 * box.width:  # a "4" whose foot has serifs
        return False
    free, stems = _free_ends(stroke, grey), len(runs_of((above & below)[None])[0])
    if replaced:
        return free > 0
    space = 0.22 * height  # more than lies between two letters of a word
    beside = inked(box.left - space, box.left - 2, 0.25, 0.7), inked(box.right + 2, box.right + space, 0.25, 0.7)
    # An "H" has two stems and no free end. A "#" has two that stand apart at the top and at the foot.
    tips = inked(box.left, box.right, 0.88, 1)
    is_hash = box.width < 1.1 * height and all(len(runs_of(row[None])[0]) == 2 for row in (feet, tips))
    return not any(side.any() for side in beside) and (free == 2 or free + stems >= 3) and not is_hash


def _has_a_stem(box: Box, grey: Grey) -> bool:
    """Whether ink hangs lower than any descender does: the line is then the top of a "T" in the next row of text."""
    return bool((grey[box._replace(top=box.bottom, bottom=box.bottom + CAP // 2).area] < INK).all(axis=0).any())


def _free_ends(stroke: Stroke, grey: Grey) -> int:
    above, below = stroke.touched(grey)
    return sum(not (above[end] | below[end]).any() for end in (slice(0, 2), slice(-2, None)))


def _abuts(box: Box, mark: Mark, foot: float) -> bool:
    beside = abs(box.across(mark.box)) <= SEAM
    return mark.style == Style.UNDERLINE and beside and abs(mark.box.top - foot) < CAP / 2
