"""Reading order: a page as stretches of lines and tables, each to be read from the top down."""

from collections import Counter
from collections.abc import Sequence
from statistics import median

from regdiff.model.prose import starts_lower
from regdiff.model.text import plain
from regdiff.readers.paged.lines import Line, lines_of
from regdiff.readers.paged.page import Span
from regdiff.readers.paged.tables import Grid

Flow = list[Line | Grid]

_PROSE = 22  # characters: the Federal Register's narrow columns hold about 40
_FEWEST = 4  # lines of prose in a left column; the right one may be half as long
_ALIGNED = 4  # points within which lines start together, in a scan too
_NARROWEST = 0.2  # of the text's width: four columns are the most


def flows(lines: list[Line], tables: list[Grid]) -> list[Flow]:
    """One flow for a page of one column; else one for each column, and for each stretch that spans them."""
    pieces = [piece for line in lines for piece in line.pieces]
    for x in _gutters(pieces):
        walls = [(p.baseline - p.size / 2, p.baseline + p.size / 2) for p in pieces if p.left < x < p.right]
        walls += [(table.top, table.bottom) for table in tables if table.xs[0] < x < table.xs[-1]]
        top = float("-inf")
        for start, end in (*sorted(walls), (float("inf"), 0)):
            band = [piece for piece in pieces if top < piece.baseline < start]
            if _are_columns([p for p in band if p.left < x], [p for p in band if p.left >= x], x):
                parts: list[tuple[list[Span], list[Grid]]] = [([], []) for _ in range(4)]  # above, left, right, below
                for piece in pieces:
                    parts[_part(piece.left, piece.baseline, x, top, start)][0].append(piece)
                for table in tables:
                    parts[_part(table.xs[0], (table.top + table.bottom) / 2, x, top, start)][1].append(table)
                return [flow for spans, grids in parts for flow in flows(lines_of(spans), grids)]
            top = max(top, end)
    flow: Flow = [*lines, *tables]
    flow.sort(key=lambda item: item.baseline if isinstance(item, Line) else item.top)
    return [flow] if flow else []


def _part(left: float, y: float, gutter: float, top: float, bottom: float) -> int:
    return 0 if y <= top else 3 if y >= bottom else 1 if left < gutter else 2


def _gutters(pieces: Sequence[Span]) -> list[float]:
    """The places, from the left, just before where lines of prose start in the midst of the page."""
    if not pieces:
        return []
    left, right = min(piece.left for piece in pieces), max(piece.right for piece in pieces)
    inner = [p for p in pieces if p.left > left + _NARROWEST * (right - left) and _is_prose(p)]
    starts = Counter(int(piece.left // _ALIGNED) for piece in inner)
    return [(x - 0.5) * _ALIGNED for x in sorted(starts) if starts[x] + starts[x + 1] >= _FEWEST / 2]


def _is_prose(piece: Span) -> bool:
    return len(plain(piece.runs)) >= _PROSE


def _are_columns(left: list[Span], right: list[Span], gutter: float) -> bool:
    """Whether both sides hold running text of like width, as the two sides of a form or a glossary do not."""
    one, other = [p for p in left if _is_prose(p)], [p for p in right if _is_prose(p)]
    if len(one) < max(_FEWEST, len(left) / 2) or len(other) < _FEWEST / 2:
        return False
    widths = [median(piece.right - piece.left for piece in side) for side in (one, other)]
    filled = widths[0] > 0.7 * (gutter - min(piece.left for piece in one))
    wraps = sum(starts_lower(plain(piece.runs)) for piece in one)
    return filled and min(widths) > 0.6 * max(widths) and wraps >= len(one) / 5
