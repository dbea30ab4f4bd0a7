"""Where two sequences differ, in time that stays near-linear however long they are."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from diff_match_patch import diff_match_patch
from rapidfuzz.distance import Indel

# Bounds on the product of the two lengths. diff-match-patch is pure Python, and takes a few milliseconds at the first;
# rapidfuzz finds as short a script 64 items at a time, and needs 12 MB at the second.
_MYERS = 150 * 150
_BIT_PARALLEL = 10_000 * 10_000
_ANCHOR_LENGTHS = (1, 4, 16)  # items in a row; the more repetitive the text, the longer a run must be to be unique


class Hunk(NamedTuple):
    """`old[i1:i2]` became `new[j1:j2]`."""

    i1: int
    i2: int
    j1: int
    j2: int


class Differ:
    """`coarsened` turns true once a stretch was too long and too unlike to align exactly. Nothing is missed then,
    but a hunk may take in items that did not change."""

    def __init__(self) -> None:
        self.coarsened = False
        self._engine = diff_match_patch()
        self._engine.Diff_Timeout = 0

    def hunks(self, old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Hunk]:
        """In order, with equal items between any two."""
        ids: dict[Hashable, int] = {}
        a, b = [ids.setdefault(x, len(ids)) for x in old], [ids.setdefault(x, len(ids)) for x in new]
        found: list[Hunk] = []
        pending = [Hunk(0, len(a), 0, len(b))]
        while pending:
            i1, i2, j1, j2 = whole = _trimmed(a, b, pending.pop())
            if (i2 - i1) * (j2 - j1) > _BIT_PARALLEL:
                pending += reversed(self._divide(a, b, whole))
                continue
            for h in self._exact(a[i1:i2], b[j1:j2]):
                h = Hunk(h.i1 + i1, h.i2 + i1, h.j1 + j1, h.j2 + j1)
                if found and (found[-1].i2, found[-1].j2) == (h.i1, h.j1):
                    found[-1] = Hunk(found[-1].i1, h.i2, found[-1].j1, h.j2)
                else:
                    found.append(h)
        return found

    def _exact(self, a: list[int], b: list[int]) -> Iterator[Hunk]:
        if not a or not b:
            if a or b:
                yield Hunk(0, len(a), 0, len(b))
        elif len(a) * len(b) > _MYERS:
            yield from (Hunk(*op[1:]) for op in Indel.opcodes(a, b).as_list() if op[0] != "equal")
        else:
            letters: dict[int, str] = {}
            texts = ["".join([letters.setdefault(x, chr(0x10000 + len(letters))) for x in side]) for side in (a, b)]
            i = j = 0
            for op, text in self._engine.diff_main(*texts, False):
                i2, j2 = i + len(text) * (op <= 0), j + len(text) * (op >= 0)
                if op:
                    yield Hunk(i, i2, j, j2)
                i, j = i2, j2

    def _divide(self, a: list[int], b: list[int], whole: Hunk) -> list[Hunk]:
        """Smaller stretches, cut at runs that each side has once; failing that, cut in the middle."""
        i1, i2, j1, j2 = whole
        for length in _ANCHOR_LENGTHS:
            old, new = _unique_runs(a, i1, i2, length), _unique_runs(b, j1, j2, length)
            pairs = [(i, new[run]) for run, i in old.items() if run in new]
            cuts = [pairs[n] for n in increasing([j for _, j in pairs])]
            stretches = zip([(i1, j1), *cuts], [*cuts, (i2, j2)], strict=True)
            parts = [Hunk(i, next_i, j, next_j) for (i, j), (next_i, next_j) in stretches]
            if max(h.i2 - h.i1 + h.j2 - h.j1 for h in parts) < 0.9 * (i2 - i1 + j2 - j1):
                return parts
        self.coarsened = True
        count = max(2, max(i2 - i1, j2 - j1) // 5000)
        edges = [(i1 + (i2 - i1) * n // count, j1 + (j2 - j1) * n // count) for n in range(count + 1)]
        return [Hunk(edges[n][0], edges[n + 1][0], edges[n][1], edges[n + 1][1]) for n in range(count)]


def _trimmed(a: list[int], b: list[int], hunk: Hunk) -> Hunk:
    i1, i2, j1, j2 = hunk
    while i1 < i2 and j1 < j2 and a[i1] == b[j1]:
        i1, j1 = i1 + 1, j1 + 1
    while i1 < i2 and j1 < j2 and a[i2 - 1] == b[j2 - 1]:
        i2, j2 = i2 - 1, j2 - 1
    return Hunk(i1, i2, j1, j2)


def _unique_runs(items: list[int], start: int, end: int, length: int) -> dict[int, int]:
    # Tuples of integers hash alike in every process. A collision only makes a poor cut, never a wrong result.
    runs = list(map(hash, zip(*(items[start + n : end] for n in range(length)), strict=False)))
    counts = Counter(runs)
    return {run: at for at, run in enumerate(runs, start) if counts[run] == 1}


def increasing(values: Sequence[int]) -> list[int]:
    """The positions of a longest strictly increasing subsequence."""
    tails: list[int] = []
    ends: list[int] = []
    previous = []
    for at, value in enumerate(values):
        length = bisect_left(tails, value)
        tails[length : length + 1], ends[length : length + 1] = [value], [at]
        previous.append(ends[length - 1] if length else -1)
    chain = ends[-1:]
    while chain and previous[chain[-1]] >= 0:
        chain.append(previous[chain[-1]])
    return chain[::-1]


def heaviest_chain(pairs: Sequence[tuple[int, int, float]]) -> list[tuple[int, int]]:
    """The pairs `(i, j, weight)` that rise on both sides and weigh the most together."""
    # The best chain that ends at or before each j, in order of j, and so of weight.
    ends: list[int] = []
    best: list[tuple[float, _Link | None]] = [(0.0, None)]
    for i, j, weight in sorted(pairs, key=lambda pair: (pair[0], -pair[1])):
        at = bisect_left(ends, j)
        total = best[at][0] + weight
        if total <= best[at + (ends[at : at + 1] == [j])][0]:
            continue
        beaten = at
        while beaten < len(ends) and best[beaten + 1][0] <= total:
            beaten += 1
        ends[at:beaten], best[at + 1 : beaten + 1] = [j], [(total, _Link(i, j, best[at][1]))]
    chain, link = [], best[-1][1]
    while link:
        chain.append((link.i, link.j))
        link = link.earlier
    return chain[::-1]


class _Link(NamedTuple):
    i: int
    j: int
    earlier: "_Link | None"


def equal_stretches(hunks: Sequence[Hunk], old_length: int, new_length: int) -> Iterator[Hunk]:
    """What lies before, between and after the hunks; one more than there are hunks, and possibly empty."""
    i = j = 0
    for hunk in hunks:
        yield Hunk(i, hunk.i1, j, hunk.j1)
        i, j = hunk.i2, hunk.j2
    yield Hunk(i, old_length, j, new_length)
