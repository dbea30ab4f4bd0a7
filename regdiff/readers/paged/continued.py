"""The parts of a table on successive pages, as one table."""

from collections.abc import Sequence
from dataclasses import replace

from regdiff.model.blocks import Cell, Repair, Table
from regdiff.model.grid import header_height, is_value
from regdiff.model.prose import is_closed, runs_on, starts_lower
from regdiff.model.text import Runs
from regdiff.readers.paged.lines import joined
from regdiff.readers.paged.tables import SNAP, Grid


def continue_table(above: Grid, below: Grid, repairs: list[Repair]) -> bool:
    """Adds a table that opens a page to the one that closed the page before, if it has the same columns."""
    columns = (
        _columns(above, below)
        if below.page == above.page + 1 or (below.page == above.page and below.xs[0] > above.xs[-1])
        else None
    )
    if not columns:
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
    stranded = len(above.rows) <= header_height(Table.of([*above.rows[:4], *rows[:2]]))
    if rows and not (stranded and rows[0][0].runs) and _is_rest_of(above.rows, rows[0]):
        for x, cell in enumerate(rows.pop(0)):
            y = next((y for y in reversed(range(len(above.rows))) if above.rows[y][x].joins != "above"), 0)
            parts: list[Runs] = [runs for runs in (above.rows[y][x].runs, cell.runs) if runs]
            above.rows[y][x] = replace(
                above.rows[y][x], runs=joined(parts, "\n"), joins=None if parts else above.rows[y][x].joins
            )
    if rows:  # a merged cell that the page cut goes on
        for x, cell in enumerate(rows[0]):
            if cell.runs or above.rows[-1][x].joins != "above":
                break
            rows[0][x] = Cell(joins="above")
    above.rows += _indented_alike(above.rows, rows)
    above.page, above.bottom = below.page, below.bottom
    return True


def _indented_alike(above: list[list[Cell]], rows: list[list[Cell]]) -> list[list[Cell]]:
    """One part may show that the first column is centred, where the other's texts are all of one width."""
    if all(any(row[0].indent for row in part) for part in (above, rows)):
        return rows
    indent = next((row[0].indent for row in reversed(above) if row[0].indent), 0)
    return [[replace(row[0], indent=indent if row[0].runs else 0), *row[1:]] for row in rows]


def _columns(above: Grid, below: Grid) -> list[int] | None:
    """Which of the upper table's edges each of the lower one's is."""
    shift = below.xs[0] - above.xs[0]  # facing pages have different margins
    columns = [next((n for n, at in enumerate(above.xs) if abs(x - shift - at) <= SNAP), -1) for x in below.xs]
    if -1 not in columns and columns[-1] == len(above.xs) - 1:
        return columns
    # Columns may be fitted to each page's text. Then the header comes again, or there is plainly none.
    first = below.rows[0]
    headless = first[0].runs and (
        any(is_value(c.text) for c in first[1:]) or not any(c.runs or c.joins for c in first[1:])
    )
    if len(above.xs) == len(below.xs) and (headless or _words([first]) == _words(above.rows[:1])):
        return list(range(len(above.xs)))
    return None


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
