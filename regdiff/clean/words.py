"""Which spellings are words: by the documents at hand first, then by an English word list."""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Callable, Container, Iterable
from pathlib import Path

_WORD = re.compile(r"[^\W_]+(?:-[^\W_]+)*")
_SHORT_WORDS = frozenset("a i am an as at be by do go he if in is it me my no of on or so to up us we".split())
_FEW_WORDS = 100  # searches of the list's text that cost as much as parsing it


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
    return word in _SHORT_WORDS if len(word) <= 2 else word.isascii() and word in _word_list()


class _WordList:
    """pyspellchecker's English list. Loading it takes as long as comparing two filings, and most comparisons ask
    about a few words; so those are looked for in its JSON text, and it is parsed only when many are."""

    def __init__(self, text: bytes) -> None:
        self._text = text
        self._answers: dict[str, bool] = {}
        self._words: Container[str] | None = None

    def __contains__(self, word: str) -> bool:
        if self._words is None and len(self._answers) >= _FEW_WORDS:
            import json

            self._words = json.loads(self._text)
        if self._words is not None:
            return word in self._words
        if word not in self._answers:
            self._answers[word] = f'"{word}":'.encode() in self._text
        return self._answers[word]


@functools.cache
def _word_list() -> _WordList:
    import gzip
    from importlib.util import find_spec

    spec = find_spec("spellchecker")
    assert spec and spec.origin
    return _WordList(gzip.decompress((Path(spec.origin).parent / "resources" / "en.json.gz").read_bytes()))
