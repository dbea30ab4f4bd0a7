"""Which level lines are strikes, underlines or separators, and which are parts of letters."""

from typing import NamedTuple

import numpy as np

from regdiff.model.text import Style
from regdiff.readers.ocr.blobs import CAP, INK, Box, Grey, runs_of
from regdiff.readers.ocr.borders import LONG
from regdiff.readers.ocr.lines import Line, find_lines
from regdiff.readers.ocr.strokes import Stroke, find_strokes

# Heights above the baseline, as shares of a capital's. Serifs run together just below the band of strikes, and the
# tops of small letters just above it.
_STRIKES = 0.17, 0.62
_UNDERLINES = -0.5, -0.02
_OVER_A_FOUR = 0.31  # the bar of a "4" has two free ends too, but lies lower than a strike
_SHORT = 0.55  # of a capital's height: the width of a "c"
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
    marks, separators = [], []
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
            style = Style.UNDERLINE if rise <= _UNDERLINES[1] else style
            found[style] = found.get(style, 0) + _lettered(bare, box, line)
    # Spaces and tabs take up to half of a marked stretch; a separator runs on far past the words beside it.
    covering = [style for style, columns in found.items() if columns >= 0.5 * box.width]
    if Style.STRIKE in covering:
        above, below = stroke.touched(grey)
        # Heavy letters that run together leave no stretch of line on its own.
        return Style.STRIKE if (~above & ~below).mean() >= 0.15 else Style.NONE
    return max(covering) if covering else None


def _lettered(grey: Grey, box: Box, line: Line) -> int:
    """How many of a box's columns lie in or between the letters of a line."""
    foot = round(line.baseline(box.left))
    zone = Box(max(box.left, line.box.left), round(foot - line.height), min(box.right, line.box.right), foot - 1)
    columns = np.flatnonzero((grey[zone.area] < INK).any(axis=0))
    return int(np.minimum(np.diff(columns), CAP).sum())


def _lift_short_marks(grey: Grey, line: Line, known: list[Mark]) -> list[Mark]:
    """Marks on a letter or two, as in a changed label. They differ from a letter's own bar by their free ends."""
    foot, height = line.baseline((line.box.left + line.box.right) / 2), max(line.height, 0.8 * CAP)
    zone = Box(line.box.left - CAP, round(foot - 0.8 * height), line.box.right + CAP, round(foot + 0.5 * height))
    if line.box.height < 0.6 * CAP:  # asterisks, whose arms run together
        return []
    marks: list[Mark] = []
    strokes = find_strokes(grey, round(_SHORT * height), zone)
    for stroke in sorted(strokes, key=lambda stroke: -stroke.middle):
        box = stroke.box
        rise = (line.baseline(box.left) - stroke.middle) / height
        if box.height > 0.2 * height or not _UNDERLINES[0] <= rise <= _STRIKES[1]:
            continue
        above, below = stroke.touched(grey)
        free = [not (above[end] | below[end]).any() for end in (slice(0, 2), slice(-2, None))]
        if rise <= _UNDERLINES[1]:
            style, sure = Style.UNDERLINE, all(free) and _lettered(grey, box, line) >= 0.4 * box.width
        else:
            # A struck "c" is an "e" but for the underlined letter that replaces it, right beside it.
            replaced = any(free) and any(_abuts(box, mark, foot) for mark in (*known, *marks))
            through = above & below
            # Two letters have three stems between them; the line starts and ends beside one, or on it.
            stems = len(runs_of(through[None])[0]) >= 3 and (above == below)[[0, 1, -2, -1]].all()
            pair = stems and box.width >= height and (above | below).mean() < 0.7
            standing = (grey[Box(box.left, round(foot - 0.15 * height), box.right, round(foot)).area] < INK).any()
            sure = bool(standing and (replaced or pair or all(free)) and rise >= _OVER_A_FOUR)
            style, sure = Style.STRIKE, sure and _crosses_a_letter(grey, stroke, strokes, height)
        if sure:
            (stroke.erase_strike if style == Style.STRIKE else stroke.erase)(grey)
            marks.append(Mark(style, box))
    return marks


def _abuts(box: Box, mark: Mark, foot: float) -> bool:
    beside = abs(box.across(mark.box)) <= 0.12 * CAP  # the rounding of two ends
    return mark.style == Style.UNDERLINE and beside and abs(mark.box.top - foot) < CAP / 2


def _crosses_a_letter(grey: Grey, stroke: Stroke, others: list[Stroke], height: float) -> bool:
    """Whether a short line has a letter's width of ink around it, as a dash or a "+" has not, and is no "#"."""
    box = stroke.box
    reach = round(0.6 * height)
    over = grey[Box(box.left, box.top - reach, box.right, box.top - 1).area] < INK
    under = grey[Box(box.left, box.bottom + 1, box.right, box.bottom + reach // 2).area] < INK
    columns = np.flatnonzero(over.any(axis=0) | under.any(axis=0))
    above, below = stroke.touched(grey)
    if not (above.any() and below.any()) or not len(columns) or np.ptp(columns) < 0.45 * box.width:
        return False
    twins = [s for s in others if 0 < box.top - s.box.top < reach and s.box.across(box) > 0.8 * box.width]
    return not any(all(side.any() for side in twin.touched(grey)) and not twin.touched(grey)[1][0] for twin in twins)
