"""Which paragraphs are headings, and the level of each: by the file's bookmarks, or else by the size of its type."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.model.blocks import Block, Paragraph
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, is_dateline, is_title, starts_lower
from regdiff.model.text import Style
from regdiff.readers.paged.lines import Line
from regdiff.readers.paged.page import Bookmark
from regdiff.readers.paged.paragraphs import RESIZED, is_bold

_LONGEST = 200  # characters
_MOST_LINES = 3
_SAME_SIZE = 0.04  # of the larger: half a point in a heading is rounding
_NO_LETTER = re.compile(r"[\W_]+")


class _Type(NamedTuple):
    """In order of prominence."""

    size: float
    bold: bool
    capitals: bool


def with_headings(
    blocks: Sequence[Block], lines: Sequence[Sequence[Line]], size: float, bookmarks: Sequence[Bookmark]
) -> list[Block]:
    """`lines` are those of each block, and `size` is that of the document's text."""
    short = {
        n: block
        for n, block in enumerate(blocks)
        if isinstance(block, Paragraph) and block.kind == "text" and 0 < len(block.text) <= _LONGEST
        if len(lines[n]) <= _MOST_LINES
    }
    marked = _bookmarked(short, bookmarks)
    found = [n for n, block in short.items() if n in marked or _stands_out(block, lines[n], size)]
    sizes = _sizes([lines[n][0].size for n in found])
    types = {n: _Type(sizes[lines[n][0].size], is_bold(lines[n][0]), short[n].text.isupper()) for n in found}
    levels = _levels(types, marked)
    done = list(blocks)
    for n in found:
        done[n] = replace(short[n], kind="heading", level=marked.get(n) or levels[types[n]])
    return done


def _stands_out(block: Paragraph, lines: Sequence[Line], size: float) -> bool:
    larger = lines[0].size > (1 + RESIZED) * size
    if not (larger or all(map(is_bold, lines))) or is_closed(block.text) or is_dateline(block.text):
        return False
    if len(lines) <= 2 and is_title(block.text):
        return True
    # In the case of a sentence it takes more: bold type is also used for stress, and for a blackline's additions.
    if starts_lower(block.text) or any(run.style & (Style.UNDERLINE | Style.STRIKE) for run in block.runs):
        return False
    label = label_of(block.text)
    numbered = bool(label and len(label.steps) > 1 and label.text != block.text)
    return numbered or (larger and is_bold(lines[0]) and block.text[0].isalnum() and not block.text.isdecimal())


def _bookmarked(short: dict[int, Paragraph], bookmarks: Sequence[Bookmark]) -> dict[int, int]:
    """The level of each paragraph that a bookmark to its page spells out, with its label or without."""
    spelled: dict[tuple[int | None, str], list[int]] = defaultdict(list)
    for n, block in short.items() if bookmarks else ():
        label = label_of(block.text)
        for text in {block.text, block.text[len(label.text) if label else 0 :]}:
            spelled[block.place.page, _letters(text)].append(n)
    levels: dict[int, int] = {}
    for level, title, page in bookmarks:
        free = [n for n in spelled.get((page, _letters(title)), ()) if n not in levels]
        # A word processor bookmarks whatever has a heading's style, be it a sentence.
        if free and _letters(title) and (not is_closed(title.strip()) or is_title(title.strip())):
            levels[free[0]] = level
    return levels


def _letters(text: str) -> str:
    return _NO_LETTER.sub("", text).lower()


def _sizes(sizes: Sequence[float]) -> dict[float, float]:
    """Each size as the largest that is much the same."""
    same: dict[float, float] = {}
    top = 0.0
    for size in sorted(sizes, reverse=True):
        same[size] = top = top if top and top - size < _SAME_SIZE * top else size
    return same


def _levels(types: dict[int, _Type], marked: dict[int, int]) -> dict[_Type, int]:
    """A type has the level that bookmarks mostly give it, or else the one below the next more prominent type."""
    votes: dict[_Type, Counter[int]] = defaultdict(Counter)
    for n, level in marked.items():
        votes[types[n]][level] += 1
    levels: dict[_Type, int] = {}
    level = 0
    for each in sorted(set(types.values()), reverse=True):
        if each in votes:
            level = votes[each].most_common(1)[0][0]
        elif not votes or each < max(votes):
            level += 1
        levels[each] = max(level, 1)
    return levels
