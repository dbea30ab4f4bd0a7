"""Words and marks to styled runs."""

import itertools
from collections.abc import Sequence

from regdiff.model.text import Place, Run, Runs, Style
from regdiff.readers.ocr.blobs import Box
from regdiff.readers.ocr.engine import Word
from regdiff.readers.ocr.marks import Mark
from regdiff.readers.ocr.proof import glyphs_of
from regdiff.readers.ocr.spelling import is_misspelled, unstruck
from regdiff.readers.ocr.words import SURE

# Widths against an ordinary small letter, as in Times and Arial.
_WIDTHS = {**dict.fromkeys("iljI.,;:'‘’!|", 0.5), **dict.fromkeys('tfr()[]-/"“”*', 0.65), **dict.fromkeys("mwMW%", 1.6)}
_SURE_OF_A_NAME = 90  # a spelling that is in no word list needs the confidence of clean print


def styled(words: Sequence[Word], glyphs: Sequence[Box], marks: Sequence[Mark], bold: set[Word], place: Place) -> Runs:
    """The words with spaces between them. A space has the marks that both of its neighbours have."""
    characters: list[tuple[str, Style]] = []
    for word in words:
        styles = [style | Style.BOLD if word in bold else style for style in _styles(word, glyphs, marks)]
        text = unstruck(word.text) if all(style & Style.STRIKE for style in styles) else word.text
        if word.confidence < _SURE_OF_A_NAME and is_misspelled(text):
            styles = [style | Style.DOUBTFUL for style in styles]
        if characters:
            characters.append((" ", characters[-1][1] & styles[0] & ~Style.DOUBTFUL))
        characters += zip(text, styles, strict=True)
    groups = itertools.groupby(characters, key=lambda character: character[1])
    return tuple(Run("".join(text for text, _ in group), style, place) for style, group in groups)


def _styles(word: Word, glyphs: Sequence[Box], marks: Sequence[Mark]) -> list[Style]:
    doubt = Style.DOUBTFUL if word.confidence < SURE else Style.NONE
    near = [mark for mark in marks if mark.box.left < word.right and word.left < mark.box.right]
    if not near:
        return [doubt] * len(word.text)
    middles, exact = _middles(word, glyphs)
    styles = [Style(sum({mark.style for mark in near if mark.box.left <= x <= mark.box.right})) for x in middles]
    if any(style & Style.STRIKE and text.isdigit() for style, text in zip(styles, word.text, strict=True)):
        doubt = Style.DOUBTFUL  # 3, 8 and 9 differ just where a strike lies, and Tesseract is sure all the same
    if not exact and len({style for style, text in zip(styles, word.text, strict=True) if text.isalnum()}) > 1:
        doubt = Style.DOUBTFUL  # the mark ends inside the word, and may be a letter out
    letters = [style for style, text in zip(styles, word.text, strict=True) if text.isalpha()]
    if letters.count(Style.STRIKE) == 1 and set(letters) == {Style.STRIKE, Style.NONE}:
        doubt = Style.DOUBTFUL  # nothing replaces the letter, and display type has such bars of its own
    return [style | doubt for style in styles]


def _middles(word: Word, glyphs: Sequence[Box]) -> tuple[list[float], bool]:
    """Where each character stands, and whether that was seen or only estimated."""
    own = glyphs_of(word, glyphs)
    if len(own) == len(word.text):
        return [(box.left + box.right) / 2 for box in own], True
    widths = [_WIDTHS.get(character, 1.3 if character.isupper() else 1.0) for character in word.text]
    unit = (word.right - word.left) / sum(widths)
    ends = itertools.accumulate(widths)
    return [word.left + unit * (end - width / 2) for end, width in zip(ends, widths, strict=True)], False
