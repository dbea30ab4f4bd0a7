"""A grid's merged cells as the row and column spans that HTML and Word want."""

from dataclasses import dataclass

from regdiff.model.change import Grid, GridCell


@dataclass(frozen=True, slots=True)
class Span:
    cell: GridCell
    rows: int
    columns: int


def spans(grid: Grid) -> list[list[Span]]:
    """For each row, the cells that start in it. Together they cover every position once.

    A deleted row or column can cut through a merged cell. What is cut off, and any covered position that has text
    to show, stands as a cell of its own. No cell reaches from the header into the body.
    """
    covered: set[tuple[int, int]] = set()

    def free(row: int, column: int) -> bool:
        cell = grid.rows[row][column]
        return cell.joins is not None and not cell.segments and (row, column) not in covered

    rows: list[list[Span]] = []
    for top, cells in enumerate(grid.rows):
        rows.append([])
        end = min(grid.header_rows, len(grid.rows)) if top < grid.header_rows else len(grid.rows)
        for left, cell in enumerate(cells):
            if (top, left) in covered:
                continue
            right, bottom = left + 1, top + 1
            while right < len(cells) and cells[right].joins == "left" and free(top, right):
                right += 1
            columns = range(left, right)
            while bottom < end and grid.rows[bottom][left].joins == "above" and all(free(bottom, c) for c in columns):
                bottom += 1
            covered.update((row, column) for row in range(top, bottom) for column in columns)
            rows[-1].append(Span(cell, bottom - top, right - left))
    return rows
