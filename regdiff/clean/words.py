"""Which spellings are words: by the documents at hand first, then by an English word list."""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Callable, Container, Iterable

_WORD = re.compile(r"[^\W_]+(?:-[^\W_]+)*")


class Vocabulary:
    """How often some texts use each word, in lower case. They are counted only if the question comes up."""

    def __init__(self, texts: Callable[[], Iterable[str]]) -> None:
        self._texts = texts

    @functools.cached_property
    def _counts(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for chunk, count in Counter(" ".join(self._texts()).lower().split(" ")).items():
            for word in _WORD.findall(chunk):
                counts[word] += count
                parts = word.split("-")
                if len(parts) > 2:  # "fill-and-kill" is also evidence for "fill-and" and "and-kill"
                    counts.update({f"{a}-{b}": count for a, b in itertools.pairwise(parts)})
        return counts

    def count(self, word: str) -> int:
        return self._counts[word.lower()]


def is_english(word: str) -> bool:
    word = word.lower()
    # The list holds every letter and many two-letter abbreviations, which are just what a split word leaves behind.
    return word in _SHORT_WORDS if len(word) <= 2 else word in _word_list()


_SHORT_WORDS = frozenset("a i am an as at be by do go he if in is it me my no of on or so to up us we".split())


@functools.cache
def _word_list() -> Container[str]:
    from spellchecker import SpellChecker

    words: Container[str] = SpellChecker().word_frequency.dictionary
    return words
