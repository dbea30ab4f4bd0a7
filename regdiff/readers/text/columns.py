"""Tables set with spaces, whose cells are known by the columns in which they stand."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from regdiff.model.grid import TICK
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, is_title, runs_on, starts_lower
from regdiff.model.text import Place
from regdiff.readers.decode import unescaped
from regdiff.readers.text.markup import seen, without_switches
from regdiff.readers.text.wrapping import Line

# Typists put two spaces after a stop, and justified text has them anywhere; so two part only a figure from the rest.
_GAP = re.compile(r" {3,}|(?<![.:;,]) {2}(?=[$€£]|\d[\d,.]*%?(?:  |$))")
_BULLET = re.compile(r"\s*[•◦▪●]\u200b? {1,3}(?=\w)")
_RULED = re.compile(r"[-=_ +]{5,}")
_VALUE = re.compile(r"[-+(]?[$€£]? ?\d[\d,.]*[%)]?\**|yes|no|n/a|none|free|[-–—x]", re.I)
_LEAD = re.compile(r"[^\w\s]|o|\d{1,3}|#+|.*:")  # a bullet, the number of a line or a note, a field's name
_NOTE = re.compile(r"\d\d?(?:, \d\d?)*")
_FOOTER = re.compile(r"\bpage \d+(?: of \d+)?$", re.I)
_TALLEST = 12  # lines of one cell
_WIDEST_BLANK = 2  # lines between rows
_WIDEST = 40  # cells: more do not fit on a line that anyone reads
_STRETCHED = 5  # spaces: justified text has fewer between its words


class _Piece(NamedTuple):
    left: int
    right: int
    text: str  # with switches
    bare: str


class _Row(NamedTuple):
    at: int
    pieces: list[_Piece]
    parted: bool  # from the row above, by a blank line or a rule


class SpacedTables:
    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        self._found: dict[int, tuple[list[tuple[list[str], Place]], int]] = {}
        at = 0
        while at < len(lines):
            if "  " in lines[at].bare and _has_cells(self._pieces(at)):
                rows = self._rows(at)
                if cells := _grid(rows):
                    self._found[at] = [(row, lines[n].place) for n, row in cells], rows[-1].at + 1
                at = rows[-1].at
            at += 1

    def at(self, line: int) -> tuple[list[tuple[list[str], Place]], int] | None:
        """The rows of the table that starts on a line, and the line after it."""
        return self._found.get(line)

    def _pieces(self, at: int) -> list[_Piece]:
        line = self._lines[at]
        if "\t" in line.text or "|" in line.bare or _FOOTER.search(line.bare) or _RULED.fullmatch(line.bare):
            return []
        bullet = _BULLET.match(line.text)
        text = line.text[bullet.end() if bullet else 0 :].lstrip()
        pieces, left, text = [], len(line.text) - len(text), text.rstrip()
        for words, gap in zip(_GAP.split(text), [*_GAP.findall(text), ""], strict=True):
            bare = unescaped(without_switches(words))
            pieces.append(_Piece(left, left + max(len(bare), 1), words, seen(bare)))
            left += len(bare) + len(gap)
        return pieces if len(pieces) <= _WIDEST else []

    def _ends_page(self, at: int) -> bool:
        below = next((line for line in self._lines[at + 1 : at + _TALLEST] if line.text), self._lines[at])
        return below.place.page != self._lines[at].place.page

    def _rows(self, start: int) -> list[_Row]:
        """The lines from here on that have cells, with those among and right under them that fit in one."""
        rows = [_Row(start, self._pieces(start), False)]
        last, kept = rows[0], 1
        for at in range(start + 1, len(self._lines)):
            line, parted = self._lines[at], at - rows[-1].at > 1
            if at - rows[-1].at > _WIDEST_BLANK + 1 or len(rows) - kept > _TALLEST:
                break
            if not line.text.strip() or _RULED.fullmatch(line.bare):
                continue
            if line.place.page != self._lines[start].place.page or not (pieces := self._pieces(at)):
                break
            if line.bare.isdecimal() and self._ends_page(at):
                break
            row = _Row(at, pieces, parted)
            if _has_cells(pieces):
                last, kept = row, len(rows) + 1
            elif _crosses(pieces, last.pieces) or (parted and _is_text(line.bare)) or line.bare.startswith("#"):
                break
            elif kept == len(rows) and not parted and (pieces[0].left > last.pieces[0].right or _goes_on(line.bare)):
                kept += 1
            rows.append(row)
        return rows[:kept]


def _has_cells(pieces: list[_Piece]) -> bool:
    """Space after a label only indents, and space within a sentence only fills its line."""
    if len(pieces) == 2 and _is_value(pieces[1].bare) and pieces[0].bare[-1:].isalnum():
        return True
    while pieces and (_LEAD.fullmatch(first := pieces[0].bare) or ((own := label_of(first)) and own.text == first)):
        pieces = pieces[1:]
    in_prose = sum(map(_is_stretched, pieces, pieces[1:]))
    return 2 * in_prose < len(pieces) - 1 and not all(":" in piece.bare for piece in pieces)


def _is_stretched(a: _Piece, b: _Piece) -> bool:
    if b.left - a.right >= _STRETCHED or _is_value(b.bare):
        return False
    return starts_lower(b.bare) or is_closed(a.bare) or runs_on(a.bare)


def _crosses(pieces: list[_Piece], above: list[_Piece]) -> bool:
    return sum(pieces[0].left < cell.right and cell.left < pieces[-1].right for cell in above) > 1


def _is_text(text: str) -> bool:
    return is_closed(text) or bool(label_of(text)) or text.isdecimal()


def _is_value(text: str) -> bool:
    return bool(_VALUE.fullmatch(text) or TICK.match(text))


def _goes_on(text: str) -> bool:
    return (starts_lower(text) or text.startswith("(")) and not label_of(text)


def _grid(rows: list[_Row]) -> list[tuple[int, list[str]]]:
    """Each row's first line and cells; nothing if the lines keep to no columns."""
    full = [row for row in rows if len(row.pieces) > 1]
    has_values = any(_is_value(piece.bare) for row in full for piece in row.pieces[1:])
    if len(full) < (2 if has_values else 3):
        return []
    columns = _columns(rows)
    places = [[_column_of(piece, columns) for piece in row.pieces] for row in rows]
    if len(columns) > _WIDEST or 4 * sum(len(set(row)) < len(row) for row in places) > len(full):
        return []
    firsts = [row.pieces[0].bare for row, at in zip(rows, places, strict=True) if at[0] == 0]
    if not has_values and 2 * sum(map(starts_lower, firsts)) > len(firsts):  # running text in columns
        return []
    spaced = 2 * sum(row.parted for row in rows) >= sum(at[0] == 0 and len(at) > 1 for at in places)
    grid: list[tuple[int, list[str]]] = []
    for row, at in zip(rows, places, strict=True):
        cells = [""] * len(columns)
        for piece, x in zip(row.pieces, at, strict=True):
            cells[x] = f"{cells[x]} {piece.text}".strip()
        if grid and not row.parted and _wraps(grid[-1][1], cells, spaced=spaced, header=len(grid) == 1 and has_values):
            grid[-1][1][:] = ["\n".join(filter(None, pair)) for pair in zip(grid[-1][1], cells, strict=True)]
        else:
            grid.append((row.at, cells))
    return grid if len(grid) > 1 else []


def _columns(rows: list[_Row]) -> list[tuple[int, int]]:
    """The fullest rows speak first, so that a title over two columns does not make them one."""
    columns: list[tuple[int, int]] = []
    for row in sorted(rows, key=lambda row: -len(row.pieces)):
        for piece in row.pieces:
            met = [n for n, (left, right) in enumerate(columns) if left < piece.right and piece.left < right]
            if not met and len(columns) <= _WIDEST:
                columns.append((piece.left, piece.right))
            elif len(met) == 1:
                columns[met[0]] = (min(columns[met[0]][0], piece.left), max(columns[met[0]][1], piece.right))
    columns.sort()
    # A name set left over figures set right misses them.
    used = [{_column_of(piece, columns) for piece in row.pieces} for row in rows]
    for x in reversed(range(len(columns) - 1)):
        headed = {x, x + 1} & used[0]
        alone = len(headed) == 1 and not any(headed & row for row in used[1:])
        if alone and not any({x, x + 1} <= row for row in used):
            columns[x : x + 2] = [(columns[x][0], columns[x + 1][1])]
            used = [{n - (n > x) for n in row} for row in used]
    # Indented rows miss their group's name, and make columns that have no name of their own.
    while len(columns) > 2 and not {0, 1} <= used[0] and 4 * sum({0, 1} <= row for row in used) < len(used):
        pieces = [piece for row in rows for piece in row.pieces if _column_of(piece, columns) == 1]
        if 0 not in used[0] or any(_is_value(piece.bare) and not _NOTE.fullmatch(piece.bare) for piece in pieces):
            break
        columns[:2] = [(columns[0][0], columns[1][1])]
        used = [{max(n - 1, 0) for n in row} for row in used]
    return columns


def _column_of(piece: _Piece, columns: list[tuple[int, int]]) -> int:
    return max(range(len(columns)), key=lambda n: min(columns[n][1], piece.right) - max(columns[n][0], piece.left))


def _wraps(above: list[str], cells: list[str], *, spaced: bool, header: bool) -> bool:
    """Whether a line goes on with the row above. In a `spaced` table, blank lines part the rows."""
    above, cells = ([without_switches(cell) for cell in row] for row in (above, cells))
    if any(_is_value(b) and a for a, b in zip(above[1:], cells[1:], strict=True)):
        return False
    if any(map(_is_value, cells[1:])):  # a name that wraps may have its figures on its last line
        return not any(above[1:]) and (not cells[0] or _goes_on(cells[0]))
    if not cells[0] or _goes_on(cells[0]):
        return True
    if runs_on(above[-1]) and " " in above[-1] and not starts_lower(above[-1]) and (spaced or _goes_on(cells[-1])):
        return True
    if spaced:  # but a header may stand right on the first row
        return not (all(above) and all(cells) and is_title(above[-1]) and not header)
    return header and not any(map(_is_value, above)) and any(cells[1:]) and not (all(above) and all(cells))
