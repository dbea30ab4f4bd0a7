"""Lines read into words, each with Tesseract's confidence."""

from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageOps

from regdiff.readers.ocr.blobs import CAP, Blobs, Grey, spread
from regdiff.readers.ocr.engine import Engine, Word
from regdiff.readers.ocr.lines import Line, bounds
from regdiff.readers.ocr.symbols import leading_symbols

SURE = 80  # below this confidence lie nearly all misread words, and about one sound word in fifty
_MARGIN = CAP // 2  # of white around a line, without which Tesseract loses its first and last letter
_WIDEST = 30_000  # pixels; Tesseract counts in 16 bits


def read_lines(grey: Grey, lines: Sequence[Line], blobs: Blobs, engine: Engine) -> list[list[Word]]:
    """The words of each line, placed on the page. Letters that nothing can be made of are a doubtful "?"."""
    words: list[list[Word]] = []
    images: dict[int, Image.Image] = {}
    lefts: dict[int, int] = {}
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
            continue
        box = box._replace(top=max(box.top, line.box.top), bottom=min(box.bottom, line.box.bottom)).grown(2, 2)
        own = spread(np.isin(blobs.labels[box.area], np.array(rest) + 1), 2)
        picture = Image.fromarray(np.where(own, grey[box.area], 255).astype(np.uint8)[:, :_WIDEST])
        images[n], lefts[n] = ImageOps.expand(picture, _MARGIN, 255), box.left - _MARGIN
    for n, read in _best_readings(images, engine).items():
        read = read or [Word("?", _MARGIN, images[n].width - _MARGIN, 0)]
        words[n] += [word._replace(left=word.left + lefts[n], right=word.right + lefts[n]) for word in read]
    return words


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
