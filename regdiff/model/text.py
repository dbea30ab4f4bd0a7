"""Marked runs: text that knows how it was decorated and where it stood."""

import enum
import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from itertools import accumulate
from operator import or_
from typing import Literal, NamedTuple

Side = Literal["before", "after"]


class Style(enum.IntFlag):
    """What a reader saw on a run. Only INSERTED and DELETED say what it means; `clean.marks` derives them."""

    NONE = 0
    STRIKE = enum.auto()
    UNDERLINE = enum.auto()
    BOLD = enum.auto()
    LINK = enum.auto()  # a link or form field, whose underline is never an insertion
    RAISED = enum.auto()  # superscript
    DOUBTFUL = enum.auto()  # read by OCR with low confidence
    INSERTED = enum.auto()
    DELETED = enum.auto()
    ITALIC = enum.auto()
    RED = enum.auto()
    ORANGE = enum.auto()
    GREEN = enum.auto()
    BLUE = enum.auto()
    PURPLE = enum.auto()


CHANGED = Style.INSERTED | Style.DELETED
COLOURED = Style.RED | Style.ORANGE | Style.GREEN | Style.BLUE | Style.PURPLE


class Place(NamedTuple):
    """Where text stands in its file: a page for paged formats, a line for text. Both count from 1."""

    page: int | None = None
    line: int | None = None

    def __str__(self) -> str:
        if self.page is not None:
            return f"page {self.page}"
        return "" if self.line is None else f"line {self.line}"


NOWHERE = Place()


@dataclass(frozen=True, slots=True)
class Run:
    """Characters that share a style and a place."""

    text: str
    style: Style = Style.NONE
    place: Place = NOWHERE


Runs = tuple[Run, ...]


def plain(runs: Sequence[Run]) -> str:
    return runs[0].text if len(runs) == 1 else "".join([run.text for run in runs])


def cut(runs: Iterable[Run], start: int, end: int | None = None) -> Runs:
    """The runs of `plain(runs)[start:end]`."""
    kept, at = [], 0
    for run in runs:
        if end is not None and at >= end:
            break
        text = run.text[max(start - at, 0) : None if end is None else end - at]
        if text:
            kept.append(run if len(text) == len(run.text) else Run(text, run.style, run.place))
        at += len(run.text)
    return tuple(kept)


def rewrite(runs: Runs, edits: Iterable[tuple[int, int, Callable[[Run], Run], str | None]]) -> Runs:
    """Applies ordered, disjoint edits `(start, end, restyle, text)` in one pass; `text` None keeps the characters."""
    done: list[Run] = []
    index = offset = at = 0  # the run reached, how much of it is used, and how much of the whole text

    def take(count: float) -> list[Run]:
        nonlocal index, offset
        taken = []
        while count > 0 and index < len(runs):
            run = runs[index]
            size = int(min(count, len(run.text) - offset))
            taken.append(run if size == len(run.text) else Run(run.text[offset : offset + size], run.style, run.place))
            count, offset = count - size, offset + size
            if offset == len(run.text):
                index, offset = index + 1, 0
        return taken

    for start, end, restyle, text in edits:
        done += take(start - at)
        span = take(end - start)
        if text is not None:
            span = [Run(text, run.style, run.place) for run in span[:1] if text]
        done += map(restyle, span)
        at = end
    return (*done, *take(math.inf))


def substitute(runs: Runs, pattern: re.Pattern[str], replacement: Callable[[re.Match[str]], str]) -> Runs:
    """`pattern.sub` across runs. A replacement takes the style and place of the first character it replaces."""
    edits = [(m.start(), m.end(), _same, replacement(m)) for m in pattern.finditer(plain(runs))]
    return rewrite(runs, edits) if edits else runs


def restyle(runs: Runs, spans: Iterable[tuple[int, int]], add: Style, remove: Style = Style.NONE) -> Runs:
    """The runs with styles added to and removed from ordered, disjoint spans of their text."""

    def change(run: Run) -> Run:
        return Run(run.text, (run.style | add) & ~remove, run.place)

    return rewrite(runs, [(start, end, change, None) for start, end in spans])


_LOOSE_SPACE = re.compile(r"\A\s+|\s{2,}|[^\S ]|\s\Z")


def tidy(runs: Runs) -> Runs:
    """The runs with single spaces between words and none at either end."""
    text = plain(runs)
    if text == " ".join(text.split()):
        return runs if text else ()
    marks = CHANGED | Style.STRIKE | Style.UNDERLINE
    starts = list(accumulate((len(run.text) for run in runs), initial=0))
    edits = []
    for start, end in (found.span() for found in _LOOSE_SPACE.finditer(text)):
        # One space stands for several, so it keeps only the marks that all of them have.
        first, *rest = runs[bisect_right(starts, start) - 1 : bisect_left(starts, end)]
        unshared = reduce(or_, (first.style & marks & ~run.style for run in rest if run.text), Style.NONE)
        edits.append((start, end, partial(_less, unshared), "" if start == 0 or end == len(text) else " "))
    return rewrite(runs, edits)


def _less(style: Style, run: Run) -> Run:
    return Run(run.text, run.style & ~style, run.place) if style else run


def _same(run: Run) -> Run:
    return run
