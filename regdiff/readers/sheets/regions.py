"""A sheet's cells as blocks: the lines above its grid, the grid, and the lines below."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.blocks import Block, Cell, Notice, Paragraph, Table
from regdiff.model.grid import TICK
from regdiff.model.text import Run, Runs, Style, cut, plain, tidy

_LONGEST_KEY = 60  # characters; a lone cell with more is a sentence, and names no row
_LONGEST_MARK = 4  # characters: "(12)", "✓**"
_LISTED = 5  # places that a warning names, so that it stays one line
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")
_LEGEND = re.compile(r"(?i)(?:legend|key)\s*:?")
_CAPTION = re.compile(r"(?i)(?:(?:foot)?notes?|legend|key|source)\s*(?::|$)")
_NOTE = re.compile(r"[*†‡§¹²³⁴⁵⁶⁷⁸⁹]+\s*(?:$|[^\W\d])")


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class Sheet:
    """The cells that hold text, by row and column; and each merged range, by its first cell."""

    cells: limits.Budget  # shared by the sheets of a file
    rows: dict[int, dict[int, Runs]] = field(default_factory=dict)
    merges: dict[tuple[int, int], Merge] = field(default_factory=dict)

    def put(self, y: int, x: int, runs: Runs) -> None:
        if plain(runs).strip():
            self.rows.setdefault(y, {})[x] = runs


class _Row(NamedTuple):
    y: int
    cells: dict[int, Runs]
    apart: bool  # an empty row lies above it

    @property
    def first(self) -> Runs:
        return self.cells[min(self.cells)]

    @property
    def opening(self) -> str:
        return plain(self.first).strip()


def position(reference: str) -> tuple[int, int]:
    """The row and column of "C7", counted from 1."""
    found = _REFERENCE.fullmatch(reference)
    if not found:
        raise ValueError(reference)
    x = 0
    for letter in found[1].upper():
        x = 26 * x + ord(letter) - ord("A") + 1
    return int(found[2]), x


def notice(code: str, message: str, places: Sequence[str]) -> list[Notice]:
    """One warning for all the places, if there are any."""
    more = f" and {len(places) - _LISTED:,} more" * (len(places) > _LISTED)
    return [Notice(code, f"{message}: {', '.join(places[:_LISTED])}{more}")] if places else []


def blocks_of(sheet: Sheet) -> list[Block]:
    """Every cell that holds text is in the result. Empty rows and columns are not."""
    rows = [_Row(y, cells, y - 1 not in sheet.rows) for y, cells in sorted(sheet.rows.items())]
    used = Counter(x for row in rows if len(row.cells) > 1 for x in row.cells)
    width = sum(count > 1 for count in used.values())  # a stray remark makes no column
    start = next((n for n, row in enumerate(rows[:-1]) if _opens_grid(row, rows[n + 1], width)), None)
    if start is None:
        return list(_margin(rows, sheet))
    while start and not rows[start].apart and _heads(rows[start - 1], rows[start], sheet):
        start -= 1
    end = _grid_end(rows, start)
    return [*_margin(rows[:start], sheet), _table(rows[start:end], sheet), *_margin(rows[end:], sheet)]


def _opens_grid(row: _Row, below: _Row, width: int) -> bool:
    count = len(row.cells)
    if count < 2 or (_LEGEND.fullmatch(row.opening) and width > count):
        return False
    if count == 2 and width > 2:  # a legend or a dated title, unless it is a key beside one spanning heading
        return not below.apart and len(below.cells) > 1 and min(below.cells) > min(row.cells)
    return 3 * count >= width  # a heading seldom spans more than three columns


def _heads(row: _Row, below: _Row, sheet: Sheet) -> bool:
    """Whether a row belongs to the header: it leaves the corner blank, and has several headings or a merged one."""
    x = min(row.cells)
    return x > min(below.cells) and (len(row.cells) > 1 or (row.y, x) in sheet.merges)


def _grid_end(rows: Sequence[_Row], start: int) -> int:
    last = max((n for n in range(start, len(rows)) if len(rows[n].cells) > 2), default=start)
    end = next((n for n in range(last + 1, len(rows)) if _opens_notes(rows[n])), len(rows))
    last = max((n for n in range(start, end) if len(rows[n].cells) > 1), default=start)
    # A row may have a name and no values.
    return next((n for n in range(last + 1, end) if rows[n].apart or _is_sentence(rows[n].opening)), end)


def _opens_notes(row: _Row) -> bool:
    text = row.opening
    if _NOTE.match(text) or row.first[0].style & Style.RAISED:
        return True
    if len(row.cells) == 1:
        return bool(_CAPTION.match(text))
    return row.apart and bool(_CAPTION.match(text) or text.endswith(":") or TICK.fullmatch(text.rstrip("*")))


def _is_sentence(text: str) -> bool:
    return len(text) > _LONGEST_KEY or (text.endswith(".") and text.count(" ") > 2)


def _margin(rows: Sequence[_Row], sheet: Sheet) -> Iterator[Block]:
    """Lines of text, and a small table where several rows together have cells side by side."""
    at = 0
    while at < len(rows):
        row, end = rows[at], at + 1
        if _LEGEND.fullmatch(row.opening) or (len(row.cells) > 1 and not _NOTE.match(row.opening)):
            end = _small_table_end(rows, at)
        if sum(len(each.cells) > 1 for each in rows[at:end]) > 1:
            yield _table(rows[at:end], sheet)
        else:
            yield from (paragraph for each in rows[at:end] for paragraph in _paragraphs(each))
        at = end


def _small_table_end(rows: Sequence[_Row], start: int) -> int:
    left = min(rows[start].cells)
    ends = (n for n in range(start + 1, len(rows)) if rows[n].apart or max(rows[n].cells) <= left)
    return next(ends, len(rows))


def _paragraphs(row: _Row) -> Iterator[Paragraph]:
    """A paragraph for each line of each cell. A mark or a label stays with the cell after it."""
    cells = [runs for _, runs in sorted(row.cells.items())]
    if cells[1:] and (len(row.opening) <= _LONGEST_MARK or row.opening.endswith(":")):
        cells[:2] = [(*cells[0], Run(" ", place=cells[0][0].place), *cells[1])]
    for runs in cells:
        lines = (tidy(cut(runs, *line.span())) for line in re.finditer(".+", plain(runs)))
        yield from map(Paragraph, filter(None, lines))


def _table(rows: Sequence[_Row], sheet: Sheet) -> Table:
    ys, xs = [row.y for row in rows], sorted({x for row in rows for x in row.cells})
    sheet.cells.spend(len(ys) * len(xs))
    empty, left, above = Cell(), Cell(joins="left"), Cell(joins="above")
    grid = [[Cell(tidy(row.cells[x])) if x in row.cells else empty for x in xs] for row in rows]
    covered = 0
    for merge in filter(None, (sheet.merges.get((row.y, x)) for row in rows for x in row.cells)):
        down = range(bisect_left(ys, merge.top), bisect_right(ys, merge.bottom))
        across = range(bisect_left(xs, merge.left), bisect_right(xs, merge.right))
        covered += len(down) * len(across)
        limits.CELLS.check(covered, "the file")
        for y in down:
            for x in across:
                if grid[y][x] is empty:
                    grid[y][x] = left if y == down[0] else above
    return Table(tuple(map(tuple, grid)))
