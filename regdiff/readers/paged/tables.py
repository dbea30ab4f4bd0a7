"""Ruled tables: their cells, and their parts on successive pages."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from regdiff.model.blocks import Cell, Repair, Table
from regdiff.model.grid import header_height
from regdiff.model.prose import is_closed, runs_on, starts_lower
from regdiff.model.text import Runs
from regdiff.readers.paged.lines import joined, lines_of
from regdiff.readers.paged.page import Page, Rule, Span
from regdiff.readers.paged.paragraphs import without_bullet
from regdiff.readers.paged.rules import grids, merged

_SNAP = 4.0  # points: a double border is closer than this, and no cell is as narrow
_MOST_CROSSINGS = 6000  # 150 rows of 40 columns fill a page in the smallest print; more is a chart or a map
_LARGEST_HEAD = 16  # points: slanted text that is larger is a watermark, wherever it lies
_Box = tuple[float, float, float, float]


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
    levels, uprights = merged(page.rules, _SNAP, _SNAP)
    figures = grids(levels, uprights, _SNAP) if len(levels) * len(uprights) < 20 * _MOST_CROSSINGS else []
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
                tables.append(Grid(rows, xs, ys[0], ys[-1], page.number))
    return tables, spans, sideways, [span for span in page.slanted if span.size > _LARGEST_HEAD or span in slanted]


def _cells(lines: list[Rule], walls: list[Rule]) -> Iterator[_Box]:
    """The cells of a figure. Sides that are left open, by design or by a page's end, are closed first."""
    xs, ys = [wall.left for wall in walls], [line.top for line in lines]
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    top, bottom = min(wall.top for wall in walls), max(wall.bottom for wall in walls)
    left, right = (min(xs) if left > min(xs) - 2 * _SNAP else left), (max(xs) if right < max(xs) + 2 * _SNAP else right)
    top, bottom = (min(ys) if top > min(ys) - 2 * _SNAP else top), (max(ys) if bottom < max(ys) + 2 * _SNAP else bottom)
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
        for way, rules in zip("hv", merged([*lines, *walls, *frame], _SNAP, _SNAP), strict=True)
        for r in rules
    ]
    yield from intersections_to_cells(edges_to_intersections(edges, _SNAP, _SNAP))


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


def continue_table(above: Grid, below: Grid, repairs: list[Repair]) -> bool:
    """Adds a table that opens a page to the one that closed the page before, if it has the same columns."""
    shift = below.xs[0] - above.xs[0]  # facing pages have different margins
    columns = [next((n for n, at in enumerate(above.xs) if abs(x - shift - at) <= _SNAP), -1) for x in below.xs]
    if below.page != above.page + 1 or -1 in columns or columns[-1] != len(above.xs) - 1:
        return False
    rows = [[Cell(joins="left")] * (len(above.xs) - 1) for _ in below.rows]
    for row, cells in zip(rows, below.rows, strict=True):
        for x, cell in zip(columns, cells, strict=False):
            row[x] = cell
    height = max(header_height(Table.of(above.rows[:4])), 1)  # a header has three rows at most
    repeated = next((n for n in range(height, 0, -1) if _words(rows[:n]) == _words(above.rows[:n])), 0)
    if repeated and len(above.rows) >= repeated:
        header = Table.of(rows[:repeated])
        repairs.append(Repair("repeated table header", " ".join(header.text.split()), place=header.place))
        del rows[:repeated]
    if rows and _is_rest_of(above.rows, rows[0]):
        for x, cell in enumerate(rows.pop(0)):
            y = next((y for y in reversed(range(len(above.rows))) if above.rows[y][x].joins != "above"), 0)
            parts: list[Runs] = [runs for runs in (above.rows[y][x].runs, cell.runs) if runs]
            above.rows[y][x] = Cell(joined(parts, "\n"), None if parts else above.rows[y][x].joins)
    if rows:  # a merged cell that the page cut goes on
        for x, cell in enumerate(rows[0]):
            if cell.runs or above.rows[-1][x].joins != "above":
                break
            rows[0][x] = Cell(joins="above")
    above.rows += rows
    above.page = below.page
    return True


def _words(rows: Sequence[Sequence[Cell]]) -> list[list[str]]:
    return [cell.text.split() for row in rows for cell in row]


def _is_rest_of(rows: list[list[Cell]], row: list[Cell]) -> bool:
    """Whether a page's first row is the remainder of a row that the page before cut."""
    last = rows[-1]
    pairs = [(above.text, below.text) for above, below in zip(last, row, strict=True) if below.runs]
    if not all(above for above, _ in pairs):
        return False
    if not row[0].runs and all(other[0].runs for other in rows[1:]):  # every row has a name, so this is none
        return any(" " in above or "\n" in above for above, _ in pairs)
    cut = [" " in a and not is_closed(a) and (starts_lower(b) or runs_on(a)) and not starts_lower(a) for a, b in pairs]
    if not row[0].runs and any(runs_on(a) and starts_lower(b) and " " in a for a, b in pairs):
        return True
    return any(cut) and (not row[0].runs or (cut[0] and starts_lower(row[0].text)))
