"""Lines read into words, each with Tesseract's confidence."""

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageOps

from regdiff.readers.ocr.blobs import CAP, Blobs, Grey, spread
from regdiff.readers.ocr.engine import Engine, Word
from regdiff.readers.ocr.lines import Line, bounds
from regdiff.readers.ocr.marks import SEAM, Mark, marks_on
from regdiff.readers.ocr.proof import proofread
from regdiff.readers.ocr.symbols import leading_symbols

SURE = 80  # clean print scores 90 to 96, and most misread words fall below this
_MARGIN = CAP // 2  # of white around a line, without which Tesseract loses its first and last letter
_WIDEST = 30_000  # pixels; Tesseract counts in 16 bits


def read_lines(
    grey: Grey, lines: Sequence[Line], blobs: Blobs, marks: Sequence[Mark], engine: Engine
) -> list[list[Word]]:
    """The words of each line, placed on the page. Letters that nothing can be made of are a doubtful "?"."""
    words: list[list[Word]] = []
    images: dict[int, Image.Image] = {}
    lefts: dict[int, int] = {}
    gaps: dict[int, list[int]] = {}
    for n, line in enumerate(lines):
        symbols, rest = leading_symbols(line, blobs)
        words.append([])
        for text, box in symbols:
            if words[n] and box.left - words[n][-1].right < 0.35 * CAP:  # closer than a space
                words[n][-1] = words[n][-1]._replace(text=words[n][-1].text + text, right=box.right)
            else:
                words[n].append(Word(text, box.left, box.right, 100))
        if not rest:
            continue
        box = bounds([blobs.boxes[m] for m in rest])
        if box.height < 0.42 * CAP:  # Tesseract would enlarge a dash or a dot, and take it for a word
            if box.width >= max(2 * box.height, 0.3 * CAP) and box.height <= 0.2 * CAP:
                words[n].append(Word("-" if box.width < 0.6 * CAP else "–", box.left, box.right, 0))
            elif not symbols:
                words[n].append(Word("?", box.left, box.right, 0))
            continue
        box = box._replace(top=max(box.top, line.box.top), bottom=min(box.bottom, line.box.bottom)).grown(2, 2)
        own = spread(np.isin(blobs.labels[box.area], np.array(rest) + 1), 2)
        pixels = np.where(own, grey[box.area], 255).astype(np.uint8)
        gaps[n] = [x for x in _seams(marks_on(line, marks)) if box.left < x < box.left + pixels.shape[1]]
        pixels = np.insert(pixels, np.repeat(np.array(gaps[n], int) - box.left, _MARGIN), 255, axis=1)
        picture = Image.fromarray(pixels[:, :_WIDEST])
        images[n], lefts[n] = ImageOps.expand(picture, _MARGIN, 255), box.left - _MARGIN
    for n, read in _best_readings(images, engine).items():
        read = read or [Word("?", _MARGIN, images[n].width - _MARGIN, 0)]
        placed = [word._replace(left=word.left + lefts[n], right=word.right + lefts[n]) for word in read]
        words[n] += proofread(_closed_up(placed, gaps[n]), lines[n], blobs)
    return words


def _seams(marks: Sequence[Mark]) -> list[int]:
    """Where struck text meets its replacement. Tesseract is shown a space there, or it makes one word of the two."""
    pairs = ((a.box, b.box) for a in marks for b in marks if a.style != b.style and a.box.left < b.box.left)
    return sorted({(a.right + b.left) // 2 for a, b in pairs if abs(a.right - b.left) <= SEAM})


def _closed_up(words: Sequence[Word], seams: Sequence[int]) -> list[Word]:
    """The words without the spaces that were opened at the seams."""

    def back(x: int) -> int:
        for seam in seams:
            x = max(x - _MARGIN, seam) if x > seam else x
        return x

    closed: list[Word] = []
    for word in words:
        word = word._replace(left=back(word.left), right=back(word.right))
        if closed and word.left - closed[-1].right < 0.3 * CAP and any(abs(word.left - x) < 0.3 * CAP for x in seams):
            first = closed.pop()
            word = Word(first.text + word.text, first.left, word.right, min(first.confidence, word.confidence))
        closed.append(word)
    return closed


def _best_readings(images: dict[int, Image.Image], engine: Engine) -> dict[int, list[Word]]:
    """A short line gives Tesseract little to find its baseline by, so a poor one is read again as it stands."""
    readings = dict(zip(images, engine(list(images.values()), False), strict=True))
    poor = [n for n, words in readings.items() if len(words) <= 3 and confidence(words) < SURE]
    for n, words in zip(poor, engine([images[n] for n in poor], True), strict=True):
        readings[n] = max(readings[n], words, key=confidence)
    return readings


def confidence(words: Sequence[Word]) -> float:
    """The mean over the characters."""
    return sum(word.confidence * len(word.text) for word in words) / max(sum(len(word.text) for word in words), 1)
