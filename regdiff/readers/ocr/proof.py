"""Words held against their ink, for the mistakes that Tesseract makes with full confidence."""

import itertools
import re
from collections.abc import Sequence

import numpy as np

from regdiff.readers.ocr.blobs import Blobs, Box
from regdiff.readers.ocr.engine import Word
from regdiff.readers.ocr.lines import Line
from regdiff.readers.ocr.spelling import is_listed

_BOTH_CASES = re.compile("|".join(f"(?<={c}){c.lower()}(?=[A-Z])" for c in "COSVWXZ"))  # one letter, read twice
_LONE_CENT = re.compile(r"(?<!\d)¢(?!\d)")


def proofread(words: Sequence[Word], line: Line, blobs: Blobs) -> list[Word]:
    boxes = [blobs.boxes[n] for n in line.members]
    done: list[Word] = []
    for word in words:
        glyphs, text = glyphs_of(word, boxes), word.text
        if glyphs and glyphs[0].height >= 0.6 * line.height and glyphs[0].width <= 1.1 * line.height:
            text = re.sub(r"^‘(?=\w)", "", text)  # imagined, since the word opens with one whole letter
        if not (done and done[-1].text[-1].isdigit()):
            text = _LONE_CENT.sub("c", text)
        if len(text) == len(glyphs) + 1 and all(box.width < 1.1 * box.height for box in glyphs):
            text = _BOTH_CASES.sub("", text, count=1)
        word = word._replace(text=_with_slashes(text, glyphs, blobs))
        done += _number(word, glyphs) if text.isdigit() else [word]
    return done


def _with_slashes(text: str, glyphs: Sequence[Box], blobs: Blobs) -> str:
    """Between capitals, a slash is read as "I" or as "/I". An italic "I" leans too, so a listed word is left."""
    after = text.find("/I") + 1
    if after > 1 and len(text) == len(glyphs) + 1 and glyphs[after].width > 0.6 * glyphs[after].height:
        return text.replace("/I", "/", 1)
    if len(text) != len(glyphs) or "I" not in text[1:-1] or is_listed(re.sub(r"\W", "", text)):
        return text

    def leans(box: Box) -> bool:
        ink = blobs.labels[box.area] > 0
        top, foot = (np.flatnonzero(rows.any(axis=0)).mean() for rows in (ink[:3], ink[-3:]))
        return bool(top - foot > 0.2 * box.height)

    letters = [
        "/" if 0 < n < len(text) - 1 and letter == "I" and leans(glyphs[n]) else letter for n, letter in enumerate(text)
    ]
    return "".join(letters) if all(len(part) > 1 for part in "".join(letters).split("/")) else text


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


def _number(word: Word, glyphs: Sequence[Box]) -> list[Word]:
    """Doubts a number that has more digits than its ink, and parts one whose spaces were dropped."""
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
