"""Marks within a line, each placed by the words on either side of it."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from regdiff.amend.lines import quoted_words, unmarked
from regdiff.clean.key import TOKEN, loose_key, plain_key
from regdiff.diff.text.sequence import Differ, Hunk
from regdiff.model.text import Run, Runs, Style, cut, plain, tidy

_FAR = 40  # tokens of context, which tell apart the places of any phrase that a paragraph repeats
_ONE_SIDED = 2  # tokens that place a mark from one side alone
_TRAILS_OFF = re.compile(r"(?:…|(?:[.*] ?){3})\s*$")
_ELLIPSIS = re.compile(r"[\s\[\]]*(?:…|(?:[.*] ?){3}(?:(?:\. ?)*\* ?)*)[\s.\[\]]*")


class Misfit(Exception):
    """A mark that cannot be applied. The message says why, of "the mark"."""


class Splice(NamedTuple):
    """The characters `start:end` of a text give way to `runs`."""

    start: int
    end: int
    runs: Runs


class _Text:
    def __init__(self, runs: Runs) -> None:
        self.runs, self.text = runs, plain(runs)
        found = list(TOKEN.finditer(self.text))
        self.tokens = [match[0] for match in found]
        # Figures are matched exactly; in words, an extractor's damage does not part a mark from its place.
        self.keys = [plain_key(t) if any(map(str.isdigit, t)) else loose_key(t) for t in self.tokens]
        self.starts = [*(match.start() for match in found), len(self.text)]
        self.ends = [0, *(match.end() for match in found)]

    def marked_keys(self, mark: Style) -> list[object]:
        """A token that a mark touches equals no other."""
        edges = list(accumulate((len(run.text) for run in self.runs), initial=0))
        marked = {at for n, run in enumerate(self.runs) if run.style & mark for at in range(edges[n], edges[n + 1])}
        spans = zip(self.starts, self.ends[1:], strict=False)
        return [
            object() if not marked.isdisjoint(range(*span)) else t for t, span in zip(self.tokens, spans, strict=True)
        ]

    def quote(self, start: int, end: int) -> str:
        return quoted_words(self.text[self.starts[start] : self.ends[end]])


class _Fit(NamedTuple):
    """A place in the base, and how many tokens on either side of it are those around the mark."""

    left: int
    right: int
    at: int

    @property
    def strength(self) -> tuple[bool, int]:
        return bool(self.left and self.right), self.left + self.right


def splices(base: Runs, old: Runs, new: Runs) -> list[Splice]:
    """What turns `old` into `new`, as edits of `base`. Raises Misfit if any of them does not fit."""
    own, was, now = _Text(base), _Text(old), _Text(new)
    found = []
    for hunk in Differ().hunks(was.marked_keys(Style.DELETED), now.marked_keys(Style.INSERTED)):
        if was.tokens[hunk.i1 : hunk.i2] == now.tokens[hunk.j1 : hunk.j2]:
            continue
        at = hunk.i1 if own.tokens == was.tokens else _placed(own, was, now, hunk)
        end = at + hunk.i2 - hunk.i1
        runs = unmarked(cut(now.runs, now.ends[hunk.j1], now.starts[hunk.j2]))
        # Where the excerpt's line stops and the base's goes on, the space between them is the base's.
        head = hunk.j1 == 0 and at > 0 and own.ends[at] < own.starts[at]
        tail = hunk.j2 == len(now.tokens) and end < len(own.tokens) and own.ends[end] < own.starts[end]
        found.append(Splice(own.ends[at], own.starts[end], (*[Run(" ")] * head, *runs, *[Run(" ")] * tail)))
    return found


def spliced(base: Runs, edits: Sequence[Splice]) -> Runs:
    runs: list[Run] = []
    at = 0
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        runs += (*cut(base, at, max(edit.start, at)), *edit.runs)
        at = max(at, edit.end)
    return tidy((*runs, *cut(base, at)))


def _placed(own: _Text, was: _Text, now: _Text, hunk: Hunk) -> int:
    olds, news = _fits(own, was, hunk.i1, hunk.i2), _fits(own, now, hunk.j1, hunk.j2)
    if hunk.i1 == hunk.i2 == len(was.tokens) and _TRAILS_OFF.search(was.text):  # "* * * added words" ends the line
        olds = [_Fit(1, 1, len(own.tokens))]
        news = [_Fit(_FAR, 1, fit.at) for fit in news if fit.right]
    struck, inserted = hunk.i2 > hunk.i1, hunk.j2 > hunk.j1
    best = olds[0] if olds else _Fit(0, 0, 0)
    made = news and news[0].strength > best.strength and (news[0].strength[0] or (inserted and sum(news[0][:2]) > 1))
    # Words that only one side places are as well placed by that side once they are in.
    made = made or (news and not struck and not best.strength[0] and news[0].strength >= max(best.strength, (False, 1)))
    what = f"deletes {was.quote(hunk.i1, hunk.i2)}" if struck else f"inserts {now.quote(hunk.j1, hunk.j2)}"
    if struck and inserted:
        what = f"changes {was.quote(hunk.i1, hunk.i2)} to {now.quote(hunk.j1, hunk.j2)}"
    if made:
        raise Misfit(f"The mark that {what} is already made.")
    alone = struck and len(olds) == 1 and hunk.i2 - hunk.i1 + sum(best[:2]) >= _ONE_SIDED
    # The words around the mark may stand elsewhere, around something else: then this place only looks like its own.
    before, behind = _fits(own, was, hunk.i1, hunk.i1), _fits(own, was, hunk.i2, hunk.i2)
    elsewhere = max(*(fit.left for fit in before), *(fit.right for fit in behind)) > max(sum(best[:2]), _ONE_SIDED)
    if not olds or elsewhere or not (best.strength[0] or sum(best[:2]) >= _ONE_SIDED or alone):
        raise Misfit(f"The mark that {what} does not fit: {'those words are' if struck else 'its place is'} not there.")
    if olds[1:] and olds[1].strength == best.strength:
        raise Misfit(f"The mark that {what} fits more than one place.")
    if not struck and not best.strength[0] and all(any(fit[side] >= _ONE_SIDED for fit in olds) for side in (0, 1)):
        left, right = (max(olds, key=lambda fit: fit[side]) for side in (0, 1))
        if left.at < right.at:
            raise Misfit(f"The mark that {what} does not fit: other words now stand at its place.")
    return best.at


def _fits(own: _Text, text: _Text, start: int, end: int) -> list[_Fit]:
    """Each place where the base has the tokens `start:end` of a text, the best first. An edge matches an edge."""
    keys, theirs = [None, *own.keys, None], [None, *text.keys, None]
    wanted = text.keys[start:end]

    def run(a: int, b: int, step: int) -> int:
        count = 0
        while count < _FAR and 0 <= a < len(keys) and 0 <= b < len(theirs) and keys[a] == theirs[b]:
            a, b, count = a + step, b + step, count + 1
        return count

    fits = [
        _Fit(run(at, start, -1), run(at + len(wanted) + 1, end + 1, 1), at)
        for at in range(len(own.keys) - len(wanted) + 1)
        if own.keys[at : at + len(wanted)] == wanted
    ]
    return sorted(fits, key=lambda fit: fit.strength, reverse=True)


def reworded(base: Runs, printed: Runs) -> Runs:
    """The printed words, with the base's wherever they have an ellipsis, or are only a sentence or two of it."""
    own, other = _Text(base), _Text(printed)
    partial = 2 * len(other.tokens) < len(own.tokens)
    edits = []
    for i1, i2, j1, j2 in Differ().hunks(other.keys, own.keys):
        at_end = i1 == i2 and (i1 == 0 or i1 == len(other.tokens))
        if (partial and at_end) or _ELLIPSIS.fullmatch(other.text[other.ends[i1] : other.starts[i2]]):
            edits.append(Splice(other.ends[i1], other.starts[i2], cut(own.runs, own.ends[j1], own.starts[j2])))
    return spliced(printed, edits) if edits else printed
