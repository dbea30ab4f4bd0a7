"""One image to one page of styled text and rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from PIL import Image

from regdiff.model.box import ScannedWord
from regdiff.model.text import Place
from regdiff.readers.ocr.blobs import CAP, Blobs, Box, Grey
from regdiff.readers.ocr.borders import lift_borders
from regdiff.readers.ocr.engine import Engine, Word
from regdiff.readers.ocr.lines import Line, find_lines
from regdiff.readers.ocr.marks import Mark, lift_marks, marks_on
from regdiff.readers.ocr.straighten import Levelling, Sheet, even_out, straighten
from regdiff.readers.ocr.styles import styled
from regdiff.readers.ocr.weight import find_bold
from regdiff.readers.ocr.words import confidence, read_lines
from regdiff.readers.paged.page import Page, Rule, Span

_UPRIGHT = 75  # confidence: print that is the wrong way up scores 20 to 60
_PROBED = 3  # lines that are read to tell which way is up
_EM = 1.4  # a font's size against its capitals
_ASCENT, _DESCENT = 0.85, 0.25  # of that size, above and below the baseline
_SMALL_LETTERS = 0.72  # their height against that of capitals
_TALL = re.compile(r"[A-Z0-9bdfhkl(]")
_WIDE_GAP = 1.8 * CAP  # wider than the spaces of a justified line


@dataclass(frozen=True, slots=True)
class _View:
    """A page held one way up, with its lines of text found and all else erased."""

    grey: Grey
    levelling: Levelling
    rules: list[Box]
    marks: list[Mark]
    lines: list[Line]
    blobs: Blobs


def read_page(number: int, image: Image.Image, dpi: float, engine: Engine) -> Page:
    sheet = even_out(image, dpi)
    if sheet is None:
        return Page(number, image.width * 72 / dpi, image.height * 72 / dpi, scanned=True)
    view = _upright(sheet, engine)
    point = 72 / dpi / view.levelling.scale
    found = zip(view.lines, read_lines(view.grey, view.lines, view.blobs, view.marks, engine), strict=True)
    read = [(line, words, _size(line, words)) for line, words in found if not _is_dirt(line, words, view.rules)]
    spans = []
    placed: list[ScannedWord] = []
    for (line, words, size), bold in zip(read, find_bold(view.grey, read), strict=True):
        glyphs, marks = [view.blobs.boxes[n] for n in line.members], marks_on(line, view.marks)
        baseline = line.baseline((line.box.left + line.box.right) / 2)
        for part in _parts(words):
            runs = styled(part, glyphs, marks, bold, Place(page=number))
            spans.append(Span(runs, part[0].left * point, part[-1].right * point, baseline * point, size * point))
            placed += (_placed(word, line, size, view.levelling, word is part[-1]) for word in part)
    height, width = view.grey.shape
    rules = tuple(_rule(box, point) for box in view.rules)
    return Page(number, width * point, height * point, tuple(spans), rules, scanned=True, words=tuple(placed))


def _placed(word: Word, line: Line, size: float, levelling: Levelling, ends_line: bool) -> ScannedWord:
    baseline = line.baseline((word.left + word.right) / 2)
    top, bottom = baseline - _ASCENT * size, baseline + _DESCENT * size
    corners = (word.left, top), (word.right, top), (word.right, bottom), (word.left, bottom)
    return ScannedWord(word.text, tuple(round(float(n), 5) for at in corners for n in levelling.undo(*at)), ends_line)


def _upright(sheet: Sheet, engine: Engine) -> _View:
    """The first way up in which the longest lines read well, or else the best."""
    best: tuple[float, _View] | None = None
    for turns in sheet.turns:
        grey, levelling = straighten(sheet, turns)
        borders = lift_borders(grey)
        marks, separators = lift_marks(grey, borders)
        lines, blobs = find_lines(grey, borders)
        longest = sorted(lines, key=lambda line: (bool(marks_on(line, marks)), -len(line.members)))
        most = max((len(line.members) for line in lines), default=0)
        probed = [line for line in longest if 2 * len(line.members) >= most]
        read = read_lines(grey, probed[:_PROBED], blobs, marks, engine)
        score = confidence([word for words in read for word in words])
        if best is None or score > best[0] + 5:  # a smaller lead is chance
            best = score, _View(grey, levelling, borders + separators, marks, lines, blobs)
        if score >= _UPRIGHT:
            break
    assert best is not None
    return best[1]


def _is_dirt(line: Line, words: Sequence[Word], rules: Sequence[Box]) -> bool:
    """Whether a line is a lone blot with no letter or digit to it. In a cell, even that may be an entry."""
    if not words:
        return True
    if line.box.width > 2 * CAP or confidence(words) >= 50 or any(c.isalnum() for word in words for c in word.text):
        return False
    walls = [rule for rule in rules if rule.height > rule.width and rule.top <= line.box.top <= rule.bottom]
    return len({wall.left < line.box.left for wall in walls}) < 2


def _size(line: Line, words: Sequence[Word]) -> float:
    height = line.height if any(_TALL.search(word.text) for word in words) else line.height / _SMALL_LETTERS
    # A pixel or two either way is the scanner's doing, and one character says nothing of its font.
    is_body = abs(height - CAP) <= 0.12 * CAP or sum(len(word.text) for word in words) < 3
    return _EM * (CAP if is_body else height)


def _parts(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    start = 0
    for n in range(1, len(words) + 1):
        if n == len(words) or words[n].left - words[n - 1].right > _WIDE_GAP:
            yield words[start:n]
            start = n


def _rule(box: Box, point: float) -> Rule:
    if box.width >= box.height:
        y = (box.top + box.bottom) / 2 * point
        return Rule(box.left * point, y, box.right * point, y)
    x = (box.left + box.right) / 2 * point
    return Rule(x, box.top * point, x, box.bottom * point)
