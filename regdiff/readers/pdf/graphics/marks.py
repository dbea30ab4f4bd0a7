"""Telling strikes and underlines from borders, and putting them on the characters that they cover."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import attrgetter

from regdiff.model.text import Style
from regdiff.readers.paged.page import Rule
from regdiff.readers.paged.rules import merged
from regdiff.readers.pdf.drawing import Box, Drawing, Word

# Heights above the baseline, in font sizes.
_STRIKE = (0.1, 0.55)  # word processors strike at 0.2 to 0.35, and a double strike straddles that
_MIDDLE = (0.18, 0.45)  # no border runs here, so a line from wall to wall is still a strike
_UNDERLINE = -0.2  # underlines lie above this, and borders mostly below, clear of the descenders
_LOW_UNDERLINE = -0.4  # TeX underlines below the descenders; such a line counts if it is as long as its words
_SAME_STROKE = 0.25  # points of height within which pieces are one line; a double line's two are further apart
_TOUCH = 1.5  # points: borders meet within this, and cells pad their text by more
_BLANK = 4  # sizes: a line that runs on this far past its words is a blank to fill in
_ASTRAY = 8  # sizes: struck tabs and spaces take a strike less far past its words
_REACH = 30  # points between a mark and the baseline, in the largest type that a filing has


def apply_marks(drawing: Drawing) -> list[Rule]:
    """Styles the drawing's words, and returns the lines that are no marks."""
    if not (drawing.lines or drawing.areas or drawing.bars):
        return []
    levels, uprights = merged([Rule(*line) for line in drawing.lines], _SAME_STROKE, _TOUCH / 2)
    words = sorted(drawing.words, key=attrgetter("baseline"))
    baselines = [word.baseline for word in words]
    rules = list(uprights)
    rules += (Rule(*bar) for bar in drawing.bars if not any(_crosses(bar, word) for word in words))
    marks: list[tuple[Rule, Style, list[Word]]] = []
    for line in levels:
        y = line.top
        near = [
            word
            for word in words[bisect_left(baselines, y - _REACH / 2) : bisect_right(baselines, y + _REACH / 2)]
            if abs(word.baseline - y) < 0.8 * word.size and word.right > line.left and word.left < line.right
        ]  # 0.8 takes in a superscript above an underline
        marks.append((line, *_meaning(line, near, uprights)))
    is_alone = sum(style == Style.STRIKE for _, style, _ in marks) == 1
    for line, style, marked in marks:
        if not marked or (is_alone and style == Style.STRIKE and _is_astray(line, marked, uprights)):
            rules.append(line)
            continue
        for word in marked:
            _paint(word, line.left, line.right, style, drawing)
    for area, style in drawing.areas:
        for word in words[bisect_left(baselines, area.top) : bisect_right(baselines, area.bottom + _REACH)]:
            if area.top <= word.baseline - word.size / 3 <= area.bottom:  # the middle of its small letters
                _paint(word, area.left, area.right, style, drawing)
    return rules


def _meaning(line: Rule, near: Sequence[Word], uprights: Sequence[Rule]) -> tuple[Style, list[Word]]:
    """What a level line is to the words near it, and which of them it marks."""
    y = line.top
    crossed = [word for word in near if _LOW_UNDERLINE <= (word.baseline - y) / word.size <= _STRIKE[1]]
    if not crossed:
        return Style.NONE, []
    main = max(crossed, key=attrgetter("size"))  # a superscript shares the mark of the text that it is in
    height = (main.baseline - y) / main.size
    marked = [word for word in near if abs(word.baseline - main.baseline) < main.size / 2]
    overhang = max(min(w.left for w in marked) - line.left, line.right - max(w.right for w in marked)) / main.size
    walls = _walls(line, uprights)
    if overhang > 1 and any(min(abs(wall.top - y), abs(wall.bottom - y)) <= _TOUCH for wall in walls):
        return Style.NONE, []  # it turns a corner, so it is a border, though text has overflowed onto it
    if _MIDDLE[0] <= height <= _MIDDLE[1]:
        return Style.STRIKE, marked
    if len(walls) > 1 or (walls and overhang > 1):
        return Style.NONE, []
    if height >= _STRIKE[0]:
        return Style.STRIKE, marked
    if height < _UNDERLINE and overhang > 0.5:  # more than a space
        return Style.NONE, []
    is_blank = line.right - max(word.right for word in marked) > _BLANK * main.size
    return Style.UNDERLINE | Style.LINK if is_blank else Style.UNDERLINE, marked


def _walls(line: Rule, uprights: Sequence[Rule]) -> list[Rule]:
    return [
        wall
        for wall in uprights
        if line.left - _TOUCH <= wall.left <= line.right + _TOUCH
        and wall.top - _TOUCH <= line.top <= wall.bottom + _TOUCH
    ]


def _is_astray(line: Rule, words: Sequence[Word], uprights: Sequence[Rule]) -> bool:
    """Whether a line is a separator that happens to cross words: it is far longer, and strikes no row of a table."""
    spare = line.right - line.left - (max(word.right for word in words) - min(word.left for word in words))
    return spare > _ASTRAY * words[0].size and len(_walls(line, uprights)) < 2


def _crosses(bar: Box, word: Word) -> bool:
    return abs(word.middle[1] - bar.top) < word.size / 2 and word.right > bar.left and word.left < bar.right


def _paint(word: Word, left: float, right: float, style: Style, drawing: Drawing) -> None:
    """Styles the characters whose centres lie between `left` and `right`."""
    if word.right <= left or word.left >= right:
        return
    slack = word.size / 10  # under half of the narrowest character
    if left <= word.left + slack and right >= word.right - slack:
        word.style |= style
    else:
        pairs = zip(word.styles or [Style.NONE] * len(word.text), drawing.centres(word), strict=True)
        word.styles = [had | style if left <= x <= right else had for had, x in pairs]
