"""A page as it is seen, whatever its format: styled text and ruled lines at their positions.

Lengths are in points (72 an inch). The page is upright, x grows to the right and y grows downwards.
"""

from dataclasses import dataclass
from typing import NamedTuple

from regdiff.model.box import ScannedWord
from regdiff.model.text import Runs


class Span(NamedTuple):
    """Text on one baseline that crosses no wide gap and no cell border: a word at least, a line at most.

    Spans may come in any order. Layout puts a space between two that stand apart, so their text has none at its ends.
    Runs carry their marks and their place already. `size` is the font size, about 1.4 times a capital's height.
    """

    runs: Runs
    left: float
    right: float
    baseline: float
    size: float


class Rule(NamedTuple):
    """A level (`top == bottom`) or upright (`left == right`) line that is no mark: a border or a separator."""

    left: float
    top: float
    right: float
    bottom: float


class Bookmark(NamedTuple):
    """An entry of the outline that a file keeps beside its pages. `level` and `page` count from 1."""

    level: int
    title: str
    page: int


@dataclass(frozen=True, slots=True)
class Page:
    """`number` counts from 1. `scanned` says that OCR read it, so that its positions and sizes are rough."""

    number: int
    width: float
    height: float
    spans: tuple[Span, ...] = ()
    rules: tuple[Rule, ...] = ()
    scanned: bool = False
    sideways: tuple[Span, ...] = ()  # phrases that run up or down, in reading order, each at its middle
    trimmed: bool = False  # its furniture is known, and already gone
    slanted: tuple[Span, ...] = ()  # phrases at any other angle, each at its middle
    words: tuple[ScannedWord, ...] = ()  # what OCR read, where it stands in the image
