"""From a drawing's words and shapes to a page of spans and rules."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from regdiff.model.grid import TICK
from regdiff.model.text import Place, Run, Style
from regdiff.readers.paged.lines import SPACE, WIDE_GAP, lines_of
from regdiff.readers.paged.page import Page, Rule, Span
from regdiff.readers.paged.rules import grids, merged
from regdiff.readers.pdf.drawing import Box, Drawing, Frame, Word
from regdiff.readers.pdf.graphics.marks import apply_marks
from regdiff.readers.pdf.graphics.shapes import is_small, is_square
from regdiff.readers.pdf.notes.edits import put_in
from regdiff.readers.pdf.notes.margins import settle_marks

_NO_SPACE = 0.04  # sizes: Acrobat kerns with spaces that take up no room
_SAME_BASELINE = 0.1  # sizes: a superscript is raised by three times this
_OVERLAP = 0.3  # sizes that kerning or an italic's overhang can take back


def compose(drawing: Drawing, number: int) -> Page:
    _find_pieced_squares(drawing)
    _read_check_boxes(drawing)
    rules = apply_marks(drawing)
    if drawing.margins is not None:
        settle_marks(drawing)
    place = Place(page=number)
    put_in(drawing, place)
    walls = [rule for rule in rules if rule.left == rule.right]
    spans = tuple(_span(words, place) for words in _stretches(drawing, walls))
    sideways = tuple(span for turns in sorted(drawing.turned) for span in _sideways(drawing, turns, place))
    trimmed = drawing.margins is not None
    slanted = tuple(Span((Run(w.text, place=place),), w.left, w.right, w.baseline, w.size) for w in drawing.slanted)
    return Page(number, drawing.width, drawing.height, spans, tuple(rules), False, sideways, trimmed, slanted)


def _sideways(drawing: Drawing, turns: int, place: Place) -> Iterator[Span]:
    """Text at these quarter turns, in its own reading order. Each phrase is placed at its middle."""
    turned = drawing.turned[turns]
    inward = Frame(0, -drawing.height, drawing.width, 0, turns)
    outward = Frame(0, -turned.height, turned.width, 0, -turns % 4)
    turned.lines = [inward.box(line.left, -line.bottom, line.right, -line.top) for line in drawing.lines]
    walls = [rule for rule in apply_marks(turned) if rule.left == rule.right]
    for line in lines_of(_span(words, place) for words in _stretches(turned, walls)):
        for piece in line.pieces:
            x, y = outward.point((piece.left + piece.right) / 2, piece.size / 3 - piece.baseline)
            yield piece._replace(left=x, right=x, baseline=y + piece.size / 3)


def _find_pieced_squares(drawing: Drawing) -> None:
    """Finds check boxes that are drawn a side at a time, as Word draws a bordered cell."""
    if not any(line.top == line.bottom and is_small(line) for line in drawing.lines):
        return
    for levels, uprights in grids(*merged([Rule(*line) for line in drawing.lines], 1, 1), 1):
        for upper, lower in pairwise(levels) if len(uprights) == 2 else ():
            if is_square(box := Box(upper.left, upper.top, lower.right, lower.top)):
                drawing.squares.append(box)


def _read_check_boxes(drawing: Drawing) -> None:
    """Writes each drawn box as ☒ or ☐. One that holds something other than a tick or a cross is neither."""
    done: list[Box] = []
    for box in drawing.squares:
        if any(other.holds(*box.centre) for other in done):
            continue
        done.append(box)
        inside = [w for w in drawing.words if box.holds((w.left + w.right) / 2, w.baseline - w.size / 3)]
        ticks = [word for word in inside if TICK.fullmatch(word.text) or word.text in "✗✘×"]
        ticked = bool(ticks) or any(box.holds(*tick.centre) for tick in drawing.ticks)
        if ticked or not (inside or any(box.holds(*blot.centre) for blot in drawing.blots)):
            drawing.words = [word for word in drawing.words if word not in ticks] if ticks else drawing.words
            beside = (w for w in drawing.words if box.top <= w.baseline - w.size / 3 <= box.bottom)
            label = min(beside, key=lambda word: abs(word.left - box.right), default=None)
            baseline, size = (label.baseline, label.size) if label else (box.bottom, box.bottom - box.top)
            drawing.words.append(Word("☒" if ticked else "☐", box.left, box.right, baseline, size))


def _stretches(drawing: Drawing, walls: Sequence[Rule]) -> Iterator[list[Word]]:
    """Words that follow each other closely on one baseline. Each one's `spaced` is settled by the room before it."""
    stretch: list[Word] = []
    right = baseline = 0.0
    width, height = drawing.width, drawing.height
    for word in drawing.words:
        if word.right < 0 or word.left > width or not 0 <= word.baseline <= height + word.size:
            continue  # cropped away
        size = word.size
        gap = (word.left - right) / size
        if stretch and (
            not -_OVERLAP < gap < WIDE_GAP
            or abs(word.baseline - baseline) > _SAME_BASELINE * size
            or (walls and gap > 2 * SPACE and _is_walled(right, word, walls))
        ):
            yield stretch
            stretch = []
        word.spaced = gap > (_NO_SPACE if word.spaced else SPACE)
        stretch.append(word)
        right, baseline = word.right, word.baseline
    if stretch:
        yield stretch


def _is_walled(right: float, word: Word, walls: Sequence[Rule]) -> bool:
    return any(right - 1 <= wall.left <= word.left + 1 and wall.top <= word.baseline <= wall.bottom for wall in walls)


def _span(words: list[Word], place: Place) -> Span:
    runs: list[Run] = []
    first = words[0]
    texts: list[str] = []
    current = first.style
    for word in words:
        space = word.spaced and word is not first
        if word.style is current and word.styles is None:
            texts.append(" " + word.text if space else word.text)
            continue
        for text, style in _parts(word):
            for piece, wanted in ((" ", current & style), (text, style)) if space else ((text, style),):
                if wanted != current and texts:
                    runs.append(Run("".join(texts), current, place))
                    texts = []
                texts.append(piece)
                current = wanted
            space = False
    runs.append(Run("".join(texts), current, place))
    size = max(first.size, words[len(words) // 2].size, words[-1].size)  # small capitals have two sizes
    return Span(tuple(runs), first.left, words[-1].right, first.baseline, size)


def _parts(word: Word) -> Iterator[tuple[str, Style]]:
    at = 0
    for style, same in groupby(word.styles or [Style.NONE] * len(word.text)):
        end = at + len(list(same))
        yield word.text[at:end], word.style | style
        at = end
