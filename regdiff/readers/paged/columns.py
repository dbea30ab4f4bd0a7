"""Reading order: a page as stretches of lines and tables, each to be read from the top down."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from regdiff.model.prose import is_closed, starts_lower
from regdiff.model.text import plain
from regdiff.readers.paged.lines import Line, lines_of
from regdiff.readers.paged.page import Span
from regdiff.readers.paged.tables import Grid

Flow = list[Line | Grid]

_PROSE = 22  # characters: the Federal Register's narrow columns hold about 40
_FEWEST = 3  # lines that fill a left column; the last column may have one fewer
_ALIGNED = 4  # points within which lines start together, in a scan too
_NARROWEST = 0.2  # of the text's width: four columns are the most
_LEAST_WIDTH = 72  # points: no column of running text is narrower
_FULL = 0.75  # of a column's width: ragged lines reach this far


def gutters_of(lines: list[Line], tables: list[Grid]) -> set[float]:
    """Where running text shows that a page has columns."""
    pieces = [piece for line in lines for piece in line.pieces]
    found: set[float] = set()
    for x in sorted(_candidates(pieces)):
        # A third column is as wide as the second, not as all that stands to its left.
        start = max((gutter for gutter in found if gutter < x - _LEAST_WIDTH), default=-math.inf)
        bands = ([piece for piece in band if piece.left > start] for _, _, band in _bands(pieces, tables, x))
        if any(_are_columns(band, x) for band in bands):
            found.add(x)
    return found


def flows(lines: list[Line], tables: list[Grid], known: Collection[float] = ()) -> list[Flow]:
    """One flow for a page of one column; else one for each column, and for each stretch that spans them.

    At the `known` gutters of the document's other pages, short lines are enough to make columns.
    """
    pieces = [piece for line in lines for piece in line.pieces]
    for x in sorted(known):
        for top, bottom, band in _bands(pieces, tables, x):
            if _are_columns(band, x) or _are_lists(band, x):
                parts: list[tuple[list[Span], list[Grid]]] = [([], []) for _ in range(4)]  # above, left, right, below
                for piece in pieces:
                    parts[_part(piece.left, piece.baseline, x, top, bottom)][0].append(piece)
                for table in tables:
                    parts[_part(table.xs[0], (table.top + table.bottom) / 2, x, top, bottom)][1].append(table)
                return [flow for spans, grids in parts for flow in flows(lines_of(spans), grids, known)]
    flow: Flow = [*lines, *tables]
    flow.sort(key=lambda item: item.baseline if isinstance(item, Line) else item.top)
    return [flow] if flow else []


def _part(left: float, y: float, gutter: float, top: float, bottom: float) -> int:
    return 0 if y <= top else 3 if y >= bottom else 1 if left < gutter else 2


def _candidates(pieces: Sequence[Span]) -> list[float]:
    """The places just before where lines of prose start in the midst of the page."""
    if not pieces:
        return []
    left, right = min(piece.left for piece in pieces), max(piece.right for piece in pieces)
    inner = [p for p in pieces if p.left > left + _NARROWEST * (right - left) and len(plain(p.runs)) >= _PROSE]
    starts = Counter(int(piece.left // _ALIGNED) for piece in inner)
    return [(x - 0.5) * _ALIGNED for x in starts if starts[x] + starts[x + 1] >= _FEWEST - 1]


def _bands(pieces: Sequence[Span], tables: Sequence[Grid], x: float) -> Iterator[tuple[float, float, list[Span]]]:
    """The top, the bottom and the text of each stretch of the page in which nothing crosses `x`."""
    walls = [(p.baseline - p.size / 2, p.baseline + p.size / 2) for p in pieces if p.left < x < p.right]
    walls += [(table.top, table.bottom) for table in tables if table.xs[0] < x < table.xs[-1]]
    top = -math.inf
    for start, end in (*sorted(walls), (math.inf, 0)):
        band = [piece for piece in pieces if top < piece.baseline < start]
        if len(band) > _FEWEST:
            yield top, start, band
        top = max(top, end)


def _sides(band: list[Span], gutter: float) -> tuple[list[Line], list[Line]]:
    return lines_of(p for p in band if p.left < gutter), lines_of(p for p in band if p.left >= gutter)


def _are_columns(band: list[Span], gutter: float) -> bool:
    """Whether both sides hold running text of like width, as the two sides of a form or a glossary do not."""
    left, right = _sides(band, gutter)
    if not left or not right:
        return False
    start = min(line.left for line in left)
    reach = _FULL * (gutter - start)
    full = [line.right - start > reach and len(line.text) >= _PROSE for line in left]
    wraps = sum(
        f and not is_closed(a.text) and starts_lower(b.text) for f, (a, b) in zip(full, pairwise(left), strict=False)
    )
    wide = sum(line.right - gutter > reach for line in right)
    return sum(full) >= _FEWEST and wraps >= _FEWEST - 1 and wide >= _FEWEST - 1


def _are_lists(band: list[Span], gutter: float) -> bool:
    """Whether text stands on both sides of a gutter, and starts right at it."""
    left, right = _sides(band, gutter)
    if len(left) < _FEWEST or len(right) < _FEWEST - 1:
        return False
    at_gutter = any(line.left - gutter < 2 * _ALIGNED for line in right) or len(right) > 2 * _FEWEST
    width = gutter - min(line.left for line in left)
    return at_gutter and any(line.right > gutter - (1 - _FULL) * width for line in left)
