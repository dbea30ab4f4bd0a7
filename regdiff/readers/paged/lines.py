"""Spans to lines of text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from regdiff.model.text import Run, Runs, Style, plain
from regdiff.readers.paged.page import Span

# In font sizes.
SPACE = 0.15  # the narrowest space of justified text is wider, and kerning is less
WIDE_GAP = 0.7  # a space is narrower, and a tab or the gutter between columns is wider
_SAME_LINE = 0.55  # a superscript is raised by less, and the next line is further
_NEXT_LINE = 0.9  # from a superscript to a subscript is less
_RAISED = 0.2  # superscripts stand a third of a size up
_SMALLER = 0.9  # and are about two thirds as large


@dataclass(slots=True)
class Line:
    """`pieces` are its stretches between wide gaps. Its column runs from `start` and wraps at `margin`."""

    pieces: list[Span]
    runs: Runs
    text: str
    left: float
    right: float
    baseline: float
    size: float
    margin: float = 0
    start: float = 0

    @property
    def indent(self) -> float:
        return self.left - self.start

    @property
    def page(self) -> int:
        return self.runs[0].place.page or 0


def lines_of(spans: Iterable[Span]) -> list[Line]:
    """The lines that spans form, from the top down."""
    rows: list[list[Span]] = []
    main = None
    for span in sorted(spans, key=attrgetter("baseline")):
        if (
            main is None
            or span.baseline - main.baseline > _SAME_LINE * _reach(span.size, main.size)
            or _is_under(span, rows[-1][0])
        ):
            rows.append([])
            main = span
        elif span.right - span.left > main.right - main.left:
            main = span
        rows[-1].append(span)
    return [line_of(row if len(row) == 1 else _pieces(row)) for row in rows]


def _is_under(span: Span, first: Span) -> bool:
    """Two lines of one column may each be near enough to a line of the next column that stands between them."""
    return span.baseline - first.baseline > _NEXT_LINE * max(span.size, first.size)


def _reach(one: float, other: float) -> float:
    """The larger size, unless it is so large (a drop capital, a title in the next column) that it spans lines."""
    return min(max(one, other), 1.7 * min(one, other))


def line_of(pieces: list[Span]) -> Line:
    main = pieces[0] if len(pieces) == 1 else max(pieces, key=_width)
    runs = pieces[0].runs if len(pieces) == 1 else joined([piece.runs for piece in pieces], " ")
    return Line(pieces, runs, plain(runs), pieces[0].left, pieces[-1].right, main.baseline, main.size)


def _width(span: Span) -> float:
    return span.right - span.left


def _pieces(row: list[Span]) -> list[Span]:
    row.sort(key=attrgetter("left"))
    groups = [[row[0]]]
    for span in row[1:]:
        last = groups[-1][-1]
        if span.left - last.left < SPACE * span.size and plain(span.runs) == plain(last.runs):
            bold = tuple(Run(run.text, run.style | Style.BOLD, run.place) for run in last.runs)
            groups[-1][-1] = last._replace(runs=bold)  # printed twice to look bold
        elif span.left - last.right < WIDE_GAP * max(span.size, last.size):
            groups[-1].append(span)
        else:
            groups.append([span])
    main = max(row, key=_width)
    return [_piece(group, main) for group in groups]


def _piece(spans: list[Span], main: Span) -> Span:
    runs: list[Run] = []
    own, right = max(spans, key=_width), spans[0].left
    for span in spans:
        added = span.runs
        near = own if own is not span else main
        if near.baseline - span.baseline > _RAISED * near.size and span.size < _SMALLER * near.size:
            added = tuple(Run(run.text, run.style | Style.RAISED, run.place) for run in added)
        if runs and span.left - right > SPACE * min(span.size, own.size):
            _extend(runs, (Run(" ", runs[-1].style & added[0].style, added[0].place),))
        _extend(runs, added)
        right = max(right, span.right)
    return Span(tuple(runs), spans[0].left, right, own.baseline, own.size)


def joined(parts: Sequence[Runs], joint: str) -> Runs:
    """The parts with `joint` between them. It takes the style that its two neighbours share."""
    runs = list(parts[0]) if parts else []
    for part in parts[1:]:
        last, first = runs[-1], part[0]
        if last.style is first.style and last.place == first.place:
            runs[-1:] = Run(last.text + joint + first.text, last.style, last.place), *part[1:]
        else:
            _extend(runs, (Run(joint, last.style & first.style, last.place),))
            _extend(runs, part)
    return tuple(runs)


def _extend(runs: list[Run], added: Runs) -> None:
    if runs and runs[-1].style is added[0].style and runs[-1].place == added[0].place:
        runs[-1:] = Run(runs[-1].text + added[0].text, added[0].style, added[0].place), *added[1:]
    else:
        runs += added
