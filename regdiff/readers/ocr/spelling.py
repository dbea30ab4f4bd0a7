"""What an English word list adds to Tesseract's own judgement."""

import functools
import itertools
import re
from collections.abc import Container

_LETTERS = re.compile(r"[A-Z]?[a-z]{2,24}")
_UNDER_A_STRIKE = "ceo"  # these differ only where the line lies
_MOST_SWAPS = 2  # with more, nearly anything becomes some word


def is_listed(word: str) -> bool:
    return word.lower() in _words()


def is_misspelled(text: str) -> bool:
    return any(not is_listed(word) for word in _LETTERS.findall(text) if len(word) > 2)


def unstruck(text: str) -> str:
    """A struck word that is no word, respelled where just one swap of "c", "e" and "o" makes it one.

    Three letters are too few to judge: the list has "pro" and lacks "pre".
    """
    return _LETTERS.sub(lambda match: _respelled(match[0]) if len(match[0]) > 3 else match[0], text)


def _respelled(word: str) -> str:
    spellings = {word}
    for _ in range(_MOST_SWAPS + 1):
        if found := [spelling for spelling in spellings if is_listed(spelling)]:
            return found[0] if len(found) == 1 else word
        places = [n for n, letter in enumerate(word) if letter in _UNDER_A_STRIKE]
        swaps = itertools.product(spellings, places, _UNDER_A_STRIKE)
        spellings = {spelling[:n] + letter + spelling[n + 1 :] for spelling, n, letter in swaps}
    return word


@functools.cache
def _words() -> Container[str]:
    from spellchecker import SpellChecker

    words: Container[str] = SpellChecker().word_frequency.dictionary
    return words
