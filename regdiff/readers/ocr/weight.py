"""Bold type, known by strokes that are thicker than those of the page's text."""

from collections.abc import Sequence

import numpy as np

from regdiff.readers.ocr.blobs import Grey
from regdiff.readers.ocr.engine import Word
from regdiff.readers.ocr.lines import Line

_BOLD = 1.2  # times the usual thickness; bold faces have 1.3 to 1.6, and a plain word strays by a tenth
_MEASURABLE = 3  # letters and digits; a shorter word goes with its neighbour


def find_bold(grey: Grey, read: Sequence[tuple[Line, Sequence[Word], float]]) -> list[set[Word]]:
    """The bold words of each line, given with its words and its font size."""
    weights = [
        {word: _thickness(grey, line, word) / size for word in words if sum(map(str.isalnum, word.text)) >= _MEASURABLE}
        for line, words, size in read
    ]
    measured = [weight for line in weights for weight in line.values()]
    limit = _BOLD * float(np.percentile(measured, 40)) if measured else 0  # over half of a title page may be bold
    return [_bold_words(words, own, limit) for (_, words, _), own in zip(read, weights, strict=True)]


def _bold_words(words: Sequence[Word], weights: dict[Word, float], limit: float) -> set[Word]:
    bold = set()
    heavy = next((weights[word] > limit for word in words if word in weights), False)
    for word in words:
        heavy = weights[word] > limit if word in weights else heavy
        if heavy:
            bold.add(word)
    return bold


def _thickness(grey: Grey, line: Line, word: Word) -> float:
    """Ink over the length of its outline, which blur leaves much as it was."""
    ink = 255 - grey[line.box._replace(left=word.left, right=word.right).grown(1, 1).area].astype(np.float32)
    ink = np.pad((ink - 64).clip(0, 128), 1)  # without the grain of paper and of solid black
    outline = float(np.hypot(*np.gradient(ink)).sum())
    return 2 * float(ink.sum()) / max(outline, 1)
