"""Ruled tables and their cells."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from regdiff.model.blocks import Cell, Table
from regdiff.model.text import Runs
from regdiff.readers.paged.lines import joined, lines_of
from regdiff.readers.paged.page import Page, Rule, Span
from regdiff.readers.paged.paragraphs import without_bullet
from regdiff.readers.paged.rules import grids, merged

SNAP = 4.0  # points: a double border is closer than this, and no cell is as narrow
_MOST_CROSSINGS = 6000  # 150 rows of 40 columns fill a page in the smallest print; more is a chart or a map
_LARGEST_HEAD = 16  # points: slanted text that is larger is a watermark, wherever it lies
_Box = tuple[float, float, float, float]
_NO_BOX = (0.0, 0.0, 0.0, 0.0)


@dataclass(slots=True)
class Grid:
    """A table on a page. `xs` are the edges of its columns."""

    rows: list[list[Cell]]
    xs: list[float]
    top: float
    bottom: float
    page: int

    def table(self) -> Table:
        return Table.of(self.rows)


def find_tables(page: Page) -> tuple[list[Grid], list[Span], list[Span], list[Span]]:
    """A page's tables, and its level, sideways and slanted text that is in none. A lone frame is no table."""
    spans, sideways, tables = list(page.spans), list(page.sideways), []
    slanted = [span for span in page.slanted if span.size <= _LARGEST_HEAD]
    levels, uprights = merged(page.rules, SNAP, SNAP)
    figures = grids(levels, uprights, SNAP) if len(levels) * len(uprights) < 20 * _MOST_CROSSINGS else []
    for lines, walls in sorted(figures, key=lambda figure: max(line.right - line.left for line in figure[0])):
        boxes = list(_cells(lines, walls))
        if len({box[0] for box in boxes}) > 1:
            xs, ys = (sorted({box[n] for box in boxes} | {box[n + 2] for box in boxes}) for n in (0, 1))
            owners = {
                (x, y): box
                for box in boxes
                for x in range(xs.index(box[0]), xs.index(box[2]))
                for y in range(ys.index(box[1]), ys.index(box[3]))
            }
            level: dict[_Box, list[Span]] = {box: [] for box in boxes}
            turned: dict[_Box, list[Span]] = {box: [] for box in boxes}
            spans, sideways = _deal(spans, xs, ys, owners, level), _deal(sideways, xs, ys, owners, turned)
            empty = {at: box for at, box in owners.items() if not level[box]}  # what crosses other text is a stamp
            slanted = _deal(slanted, xs, ys, empty, turned)
            held = {
                box: [*(span.runs for span in turned[box]), *map(without_bullet, lines_of(level[box]))] for box in boxes
            }
            if any(held.values()):
                rows = [
                    [_cell(owners.get((x, y)), xs[x], ys[y], held) for x in range(len(xs) - 1)]
                    for y in range(len(ys) - 1)
                ]
                names = [_name_extent(level.get(owners.get((0, y), _NO_BOX)), xs[0]) for y in range(len(rows))]
                for row, indent in zip(rows, indents(names), strict=True):
                    if row[0].runs and row[1].joins != "left":  # a name that spans columns may be centred
                        row[0] = replace(row[0], indent=indent)
                tables.append(Grid(rows, xs, ys[0], ys[-1], page.number))
    return tables, spans, sideways, [span for span in page.slanted if span.size > _LARGEST_HEAD or span in slanted]


def _name_extent(spans: list[Span] | None, edge: float) -> tuple[float, float] | None:
    return (min(span.left for span in spans) - edge, max(span.right for span in spans) - edge) if spans else None


def _cells(lines: list[Rule], walls: list[Rule]) -> Iterator[_Box]:
    """The cells of a figure. Sides that are left open, by design or by a page's end, are closed first."""
    xs, ys = [wall.left for wall in walls], [line.top for line in lines]
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    top, bottom = min(wall.top for wall in walls), max(wall.bottom for wall in walls)
    left, right = (min(xs) if left > min(xs) - 2 * SNAP else left), (max(xs) if right < max(xs) + 2 * SNAP else right)
    top, bottom = (min(ys) if top > min(ys) - 2 * SNAP else top), (max(ys) if bottom < max(ys) + 2 * SNAP else bottom)
    if (
        not any(left < x < right for x in xs)
        or len(lines) < 2 > len(walls)
        or len(lines) * len(walls) > _MOST_CROSSINGS
    ):
        return
    from pdfplumber.table import edges_to_intersections, intersections_to_cells

    frame = [Rule(left, y, right, y) for y in (top, bottom)] + [Rule(x, top, x, bottom) for x in (left, right)]
    edges = [
        {"x0": r.left, "x1": r.right, "top": r.top, "bottom": r.bottom, "orientation": way}
        for way, rules in zip("hv", merged([*lines, *walls, *frame], SNAP, SNAP), strict=True)
        for r in rules
    ]
    yield from intersections_to_cells(edges_to_intersections(edges, SNAP, SNAP))


def _deal(
    spans: list[Span],
    xs: list[float],
    ys: list[float],
    owners: dict[tuple[int, int], _Box],
    held: dict[_Box, list[Span]],
) -> list[Span]:
    """Gives each span to the cell that it starts in, and returns those that are in none."""
    rest: list[Span] = []
    for span in spans:
        x, y = min(span.left + span.size / 2, (span.left + span.right) / 2), span.baseline - span.size / 3
        box = owners.get((bisect_right(xs, x) - 1, bisect_right(ys, y) - 1))
        (held[box] if box else rest).append(span)
    return rest


def _cell(box: _Box | None, x: float, y: float, held: dict[_Box, list[Runs]]) -> Cell:
    if box is None:
        return Cell()
    if (x, y) != box[:2]:
        return Cell(joins="left" if x > box[0] else "above")
    return Cell(joined(held[box], "\n"))


def indents(extents: Sequence[tuple[float, float] | None]) -> list[float]:
    """How far in each of a column's texts starts, from where it starts and ends. Centred text has no indent."""
    known = [each for each in extents if each]

    def aligned(xs: list[float]) -> int:
        return sum(b - a < 1 for a, b in pairwise(sorted(xs)))

    lefts = [left for left, _ in known]
    if max(aligned([(a + b) / 2 for a, b in known]), aligned([right for _, right in known])) > aligned(lefts):
        return [0] * len(extents)
    return [each[0] if each else 0 for each in extents]
