"""Lines read into words, each with Tesseract's confidence."""

import itertools
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageOps

from regdiff.readers.ocr.blobs import CAP, Blobs, Box, Grey, spread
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
    lettered: set[int] = set()  # the lines that open with one whole letter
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
        first = blobs.boxes[rest[0]]
        if first.height >= 0.6 * line.height and first.width <= 1.1 * line.height:
            lettered.add(n)
        box = box._replace(top=max(box.top, line.box.top), bottom=min(box.bottom, line.box.bottom)).grown(2, 2)
        own = spread(np.isin(blobs.labels[box.area], np.array(rest) + 1), 2)
        picture = Image.fromarray(np.where(own, grey[box.area], 255).astype(np.uint8)[:, :_WIDEST])
        images[n], lefts[n] = ImageOps.expand(picture, _MARGIN, 255), box.left - _MARGIN
    for n, read in _best_readings(images, engine).items():
        read = read or [Word("?", _MARGIN, images[n].width - _MARGIN, 0)]
        if n in lettered and read[0].text[1:2].isalnum():  # Tesseract imagines a quotation mark in the margin
            read[0] = read[0]._replace(text=read[0].text.lstrip("‘"))
        boxes = [blobs.boxes[m] for m in lines[n].members]
        for word in read:
            words[n] += _checked(word._replace(left=word.left + lefts[n], right=word.right + lefts[n]), boxes)
    return words


def glyphs_of(word: Word, boxes: Sequence[Box]) -> list[Box]:
    """The boxes of a word's characters, as far as they stand apart. Tesseract's own boxes for them stray."""
    own: list[Box] = []
    for box in boxes:
        if word.left <= (box.left + box.right) / 2 <= word.right:
            if own and box.across(own[-1]) > min(box.width, own[-1].width) / 2:  # a dot, or a piece of a cut letter
                own[-1] = own[-1].joined(box)
            else:
                own.append(box)
    return own


def _checked(word: Word, boxes: Sequence[Box]) -> list[Word]:
    """A number held against its ink: Tesseract doubles digits and drops spaces between them with full confidence."""
    glyphs = glyphs_of(word, boxes) if word.text.isdigit() else []
    if glyphs and len(glyphs) < len(word.text) and all(box.width < 0.9 * box.height for box in glyphs):
        return [word._replace(confidence=0)]
    if len(glyphs) != len(word.text) or len(glyphs) < 4:  # too few to show a pitch
        return [word]
    steps = np.diff([box.left + box.right for box in glyphs])
    gaps = [-a.across(b) / a.height for a, b in itertools.pairwise(glyphs)]
    # A space adds half of a digit's pitch, and is a third of a digit's height wide.
    cuts = [n + 1 for n, step in enumerate(steps) if step > 1.3 * np.median(steps) and gaps[n] > 1 / 3]
    pieces = itertools.pairwise([0, *cuts, len(glyphs)])
    return [Word(word.text[a:b], glyphs[a].left, glyphs[b - 1].right, word.confidence) for a, b in pieces]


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
