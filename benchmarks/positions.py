"""Places in a text, counted in letters and digits, so that spaces and punctuation take up no room."""

import re
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate

from rapidfuzz.distance import Levenshtein

_WORD = re.compile(r"[^\W_]+")


def letters(text: str) -> int:
    return sum(map(str.isalnum, text))


def places(text: str) -> list[int]:
    """The place of each offset, the text's end included."""
    return [0, *accumulate(map(str.isalnum, text))]


def carrier(text: str, other: str) -> Callable[[int], int]:
    """Carries a place in `text` to a near copy of it: exactly in a word that both have, in proportion between those."""
    words, others = _WORD.findall(text), _WORD.findall(other)
    starts, other_starts = [0, *accumulate(map(len, words))], [0, *accumulate(map(len, others))]
    anchors = [(0, 0)]
    for a, b, size in Levenshtein.opcodes(words, others, score_hint=100).as_matching_blocks():
        anchors += [(starts[a], other_starts[b]), (starts[a + size], other_starts[b + size])]

    def carry(place: int) -> int:
        at = bisect_right(anchors, place, key=lambda anchor: anchor[0])
        if at == len(anchors):
            return anchors[-1][1]
        (x1, y1), (x2, y2) = anchors[at - 1 : at + 1]
        return y1 + round((place - x1) * (y2 - y1) / (x2 - x1))

    return carry
