"""Joining the pieces that ruled lines are drawn in, and finding those that form a grid."""

from collections.abc import Iterable, Iterator, Sequence

from regdiff.readers.paged.page import Rule

_Piece = tuple[float, float, float]  # where it stands, and from where to where it runs


def merged(rules: Sequence[Rule], snap: float, gap: float) -> tuple[list[Rule], list[Rule]]:
    """The level and the upright lines, with those joined that lie within `snap` of one track and `gap` of meeting."""
    levels = _joined(((r.top, r.left, r.right) for r in rules if r.top == r.bottom), snap, gap)
    uprights = _joined(((r.left, r.top, r.bottom) for r in rules if r.top != r.bottom), snap, gap)
    return [Rule(a, y, b, y) for y, a, b in levels], [Rule(x, a, x, b) for x, a, b in uprights]


def _joined(pieces: Iterable[_Piece], snap: float, gap: float) -> Iterator[_Piece]:
    tracks: list[tuple[float, list[tuple[float, float]]]] = []
    for at, start, end in sorted(pieces):
        if not tracks or at - tracks[-1][0] > snap:
            tracks.append((at, []))
        tracks[-1][1].append((start, end))
    for at, stretches in tracks:
        stretches.sort()
        first, last = stretches[0]
        for start, end in stretches:
            if start > last + gap:
                yield at, first, last
                first = start
            last = max(last, end)
        yield at, first, last


def grids(levels: Sequence[Rule], uprights: Sequence[Rule], gap: float) -> list[tuple[list[Rule], list[Rule]]]:
    """The level and upright lines of each figure whose lines meet."""
    figures: list[tuple[set[Rule], list[Rule]]] = []
    for wall in uprights:
        x, top, bottom = wall.left, wall.top - gap, wall.bottom + gap
        met = {line for line in levels if top <= line.top <= bottom and line.left - gap <= x <= line.right + gap}
        if met:
            linked = [figure for figure in figures if not met.isdisjoint(figure[0])]
            figures = [figure for figure in figures if met.isdisjoint(figure[0])]
            figures.append((met.union(*(f[0] for f in linked)), [wall, *(w for f in linked for w in f[1])]))
    return [(sorted(lines), walls) for lines, walls in figures]
