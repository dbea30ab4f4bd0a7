"""Edits to running text, and the known answers that record where each was planted."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from benchmarks import grammar

Span = tuple[int, int]
# Private-use characters bracket a planted change while its text is still being assembled.
_OPEN, _MIDDLE, _CLOSE = "\ue000", "\ue001", "\ue002"
_BRACKET = re.compile(f"{_OPEN}(\\d+){_MIDDLE}|{_CLOSE}")


@dataclass(frozen=True)
class Answer:
    """A planted change, as offsets into the two texts. An insertion has an empty old span, at its place."""

    kind: str
    old: Span
    new: Span


@dataclass(frozen=True)
class Pair:
    old: str
    new: str
    answers: tuple[Answer, ...] = ()


class Planter:
    """Brackets each change in both texts; `pair` turns the brackets into answers."""

    def __init__(self, chance: Random) -> None:
        self.chance = chance
        self.kinds: list[str] = []

    def bracket(self, kind: str, old: str, new: str) -> tuple[str, str]:
        self.kinds.append(kind)
        opening = f"{_OPEN}{len(self.kinds) - 1}{_MIDDLE}"
        return opening + old + _CLOSE, opening + new + _CLOSE

    def edit(self, text: str, kind: str) -> tuple[str, str] | None:
        """The paragraph before and after one edit, or None if it has no place for that kind."""
        pattern, rewrite = EDITS[kind]
        places = list(re.finditer(pattern, text))
        if not places:
            return None
        place = self.chance.choice(places)
        old, new = self.bracket(kind, place[0], rewrite(place[0], self.chance))
        return text[: place.start()] + old + text[place.end() :], text[: place.start()] + new + text[place.end() :]

    def any_edit(self, text: str) -> tuple[str, str]:
        kinds = self.chance.sample(list(EDITS), len(EDITS))
        return next((texts for kind in kinds if (texts := self.edit(text, kind))), (text, text))

    def pair(self, old: str, new: str) -> Pair:
        (old, olds), (new, news) = _unbracket(old), _unbracket(new)
        return Pair(old, new, tuple(Answer(kind, olds[n], news[n]) for n, kind in enumerate(self.kinds)))


def _unbracket(text: str) -> tuple[str, dict[int, Span]]:
    spans, opened, removed = {}, [], 0
    for found in _BRACKET.finditer(text):
        at = found.start() - removed
        removed += len(found[0])
        if found[1]:
            opened.append((int(found[1]), at))
        else:
            number, start = opened.pop()
            spans[number] = (start, at)
    return _BRACKET.sub("", text), spans


def _another(choices: list[str]) -> Callable[[str, Random], str]:
    return lambda old, chance: chance.choice([choice for choice in choices if choice != old])


def _number(old: str, chance: Random) -> str:
    """One digit changes: the smallest edit that there is, and the likest to a misreading."""
    at = chance.choice([n for n, character in enumerate(old) if character.isdigit()])
    return old[:at] + chance.choice([digit for digit in "123456789" if digit != old[at]]) + old[at + 1 :]


def _phrase(old: str, chance: Random) -> str:
    while (new := chance.choice(["", " " + grammar.expand("manner", chance)])) == old:
        pass
    return new


def _sentence(old: str, chance: Random) -> str:
    while (new := " " + grammar.sentence(chance)) == old:
        pass
    return chance.choice(["", new]) if old else new


_MODALS = "shall must may should".split()
_TERMS = "order trade position member participant broker customer account price notice futures options".split()
EDITS: dict[str, tuple[str, Callable[[str, Random], str]]] = {
    "number": (r"(?<=[ ($])\d+(?:[.,]\d+)*(?![\w-])", _number),
    "negation": (
        r" not(?= )|(?:(?<= shall)|(?<= must)|(?<= may))(?= (?!not ))",
        lambda old, chance: "" if old else " not",
    ),
    "modal": (rf"(?<= )(?:{'|'.join(_MODALS)})(?= )", _another(_MODALS)),
    "term": (rf"(?<= )(?:{'|'.join(_TERMS)})(?=[ .,])", _another(_TERMS)),
    "phrase": (
        r" (?:in|within|without|at|by|on|for|after)(?: [a-z]+){2,4}(?=[.,])|(?<=[a-z]{3})(?=\.(?: |$))",
        _phrase,
    ),
    "sentence": (r"(?<=[a-z]\.) [A-Z][^.]{30,}[a-z]\.(?= |$)|(?<=[a-z]\.)$", _sentence),
}
