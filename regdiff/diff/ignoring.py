"""Changes that a person has asked to be spared, by patterns, classed as noise."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.model.change import IGNORED, Change, Comparison, Passage, Segment
from regdiff.model.errors import RegdiffError

Patterns = Sequence[re.Pattern[str]]
_MASK = "\0"
_MASKED = re.compile(r"\0(?:\s*\0)*")


class _Match(NamedTuple):
    start: int
    end: int
    pattern: str


class _Side(NamedTuple):
    """What a change does to one side of a paragraph or a cell, and the matches in all of that."""

    text: str
    start: int
    matches: list[_Match]

    def met(self) -> list[_Match]:
        end = self.start + len(self.text)
        return [match for match in self.matches if match.start < end and self.start < match.end] if self.text else []

    def outside(self) -> str:
        """The text with one mask for each run of matches."""
        letters = list(self.text)
        for match in self.met():
            for n in range(max(match.start - self.start, 0), min(match.end - self.start, len(letters))):
                letters[n] = _MASK
        masked = _MASKED.sub(_MASK, "".join(letters))
        return masked.strip() if self.text.strip() else masked


def compiled(patterns: str | Iterable[str]) -> Patterns:
    done = []
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        if not pattern:
            raise RegdiffError("a pattern to ignore is empty; give a regular expression, such as 'Version \\d+'")
        try:
            done.append(re.compile(pattern, re.MULTILINE))
        except (re.error, OverflowError, RecursionError) as error:
            raise RegdiffError(
                f"the pattern to ignore '{pattern}' is no regular expression: {error}; "
                "put a backslash before a sign that stands for itself"
            ) from None
    return done


def with_ignored(comparison: Comparison, patterns: Patterns) -> Comparison:
    """Classes as noise each change that alters nothing outside the patterns' matches."""
    marks: dict[int, list[tuple[_Side, _Side]]] = defaultdict(list)
    for segments in _passages(comparison):
        for number, old, new in _sides(segments, patterns):
            marks[number].append((old, new))

    def classed(change: Change) -> Change:
        # A move changes where words stand, and a picture is not the words that describe it.
        if change.significance == "noise" or change.op == "move" or change.unit == "object":
            return change
        sides = marks.get(change.id) or [each[1:] for each in _sides(_in_context(change), patterns)]
        if not sides or not all(_is_within(old, new) for old, new in sides):
            return change
        met = dict.fromkeys(match.pattern for pair in sides for side in pair for match in side.met())
        return replace(change, significance="noise", reason=IGNORED + " and ".join(met))

    return replace(comparison, changes=tuple(map(classed, comparison.changes)))


def _passages(comparison: Comparison) -> Iterator[Sequence[Segment]]:
    for block in (block for section in comparison.sections for block in section.blocks):
        yield from [block.segments] if isinstance(block, Passage) else (c.segments for row in block.rows for c in row)


def _in_context(change: Change) -> list[Segment]:
    """For a change that has no mark in the text."""
    lead, trail = f"{change.lead.strip()} ", f" {change.trail.strip()}"
    return [Segment(lead, lead), Segment(change.old, change.new, change.id), Segment(trail, trail)]


def _sides(segments: Sequence[Segment], patterns: Patterns) -> Iterator[tuple[int, _Side, _Side]]:
    if not any(segment.change for segment in segments):
        return
    olds, news = (
        [_Match(*found.span(), each.pattern) for each in patterns for found in each.finditer(text) if found[0]]
        for text in ("".join(s.old for s in segments), "".join(s.new for s in segments))
    )
    o = n = 0
    for segment in segments:
        if segment.change and (segment.old or segment.new):
            yield segment.change, _Side(segment.old, o, olds), _Side(segment.new, n, news)
        o, n = o + len(segment.old), n + len(segment.new)


def _is_within(old: _Side, new: _Side) -> bool:
    if old.text == new.text:
        return old.outside() == new.outside() == _MASK
    if bool(old.text.strip()) == bool(new.text.strip()) and old.text and new.text:
        # One change can span several matches, with the same few words between them.
        return old.outside() == new.outside() and bool(old.met() and new.met())
    held, other = (old, new) if old.text.strip() or not new.text else (new, old)
    if held.outside() != _MASK:
        return False
    # A whole match may come or go. A part of one may only if what is left still matches.
    end = held.start + len(held.text)
    whole = all(held.start <= match.start and match.end <= end for match in held.met())
    return whole or any(m.start <= other.start + len(other.text) and other.start <= m.end for m in other.matches)
