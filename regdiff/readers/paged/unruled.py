"""Tables with no rules or with level rules only, and glossaries in two columns: from their lines to their rows.

They are sought in the lines of the whole document, so that it makes no difference where a page ends.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median_low

from regdiff.model.blocks import Cell, Repair
from regdiff.model.grid import is_value
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, runs_on, starts_lower
from regdiff.readers.paged.columns import Flow
from regdiff.readers.paged.gutters import Extent, columns_of, covered, extent, is_label, step, stretch
from regdiff.readers.paged.lines import Line, joined, line_of
from regdiff.readers.paged.page import Rule, Span
from regdiff.readers.paged.paragraphs import SINGLE_SPACING, is_bold, is_bulleted, is_full, without_bullet
from regdiff.readers.paged.tables import Grid, indents

# In font sizes.
_STAGGERED = 0.85  # lines that are closer stand beside each other, in cells that are centred on their row
_PADDING = 0.14  # the least that is put between rows, beyond the spacing of lines
_PROSE = 28  # characters in a line of a cell that holds sentences
_TERM = 22  # characters: a line of a term is seldom longer
_FEWEST_ROWS = 3
_PROVISION = re.compile(r"(?:[A-Z]+ )?\d+[A-Z]?(?:\.\d+[A-Z]?)+(?: ?[A-Z])?|\d{1,3}")
_UNFINISHED = re.compile(r"(?:\b(?:an?|and|any|by|for|from|in|of|on|or|per|than|the|to|with)|[,&/]|\w-)$")


@dataclass(slots=True)
class _Slice:
    """A line of a table: its text in each column, and the columns that a piece further left runs into."""

    line: Line
    cells: dict[int, Line]
    spanned: set[int]


_Row = list[_Slice]


def with_unruled_tables(
    flows: Sequence[Flow], rules: Mapping[int, Sequence[Rule]], repairs: list[Repair]
) -> list[Flow]:
    """The flows with each such table in the place of its first line. `rules` are those of each page."""
    taken: dict[int, Grid | None] = {}
    for is_text, items in groupby((item for flow in flows for item in flow), lambda item: isinstance(item, Line)):
        lines = [item for item in items if is_text and isinstance(item, Line)]
        for grid, own in _tables(lines, rules, repairs):
            taken |= dict.fromkeys(map(id, own)) | {id(own[0]): grid}
    return [[kept for item in flow if (kept := taken.get(id(item), item))] for flow in flows]


def _tables(
    lines: Sequence[Line], rules: Mapping[int, Sequence[Rule]], repairs: list[Repair]
) -> Iterator[tuple[Grid, Sequence[Line]]]:
    floor = tried = 0
    for seed, line in enumerate(lines):
        if seed < tried or len(line.pieces) < 2:
            continue
        start, end = stretch(lines, seed, floor)
        tried = end
        if end - start < 2:
            continue
        own, repeats = _without_repeated_header(lines[start:end])
        columns = columns_of(own)
        rows = _rows([_slice(each, columns) for each in own], len(columns), rules) if len(columns) > 1 else []
        while rows and len(_filled(rows[-1])) < 2:
            rows.pop()
        if _is_table(rows, len(columns)):
            last = rows[-1][-1].line
            floor = tried = next(n for n in range(start, end) if lines[n] is last) + 1
            for each in (lines[start + n] for n in repeats if start + n < floor):
                repairs.append(Repair("repeated table header", each.text, place=each.runs[0].place))
            yield _grid(rows, columns), lines[start:floor]


def _without_repeated_header(lines: Sequence[Line]) -> tuple[list[Line], list[int]]:
    repeats: list[int] = []
    for n in range(1, len(lines)):
        if step(lines[n - 1], lines[n]) is None:
            for at in range(min(n, len(lines) - n)):
                if lines[at].text != lines[n + at].text or (any(map(is_value, lines[at].text.split()[-1:])) and at):
                    break
                repeats.append(n + at)
    gone = set(repeats)
    return [line for n, line in enumerate(lines) if n not in gone], repeats


def _slice(line: Line, columns: Sequence[Extent]) -> _Slice:
    pieces: dict[int, list[Span]] = {}
    spanned: set[int] = set()
    for piece in line.pieces:
        first, *rest = covered(columns, extent(piece, line)) or [0]
        pieces.setdefault(first, []).append(piece)
        spanned.update(rest)
    cells = {x: line_of(own) for x, own in pieces.items()}
    for x, cell in cells.items():
        cell.start, cell.margin = line.start, line.start + columns[x].right
    return _Slice(line, cells, spanned)


def _filled(row: _Row) -> set[int]:
    return {x for each in row for x in each.cells}


def _rows(slices: Sequence[_Slice], width: int, rules: Mapping[int, Sequence[Rule]]) -> list[_Row]:
    """Rules part the rows, or else the space between them; where there is neither, the way that their text runs on."""
    pairs = list(pairwise(slices))
    steps = [step(a.line, b.line) for a, b in pairs]
    ruled = [at is not None and _is_ruled(a.line, b.line, rules) for at, (a, b) in zip(steps, pairs, strict=True)]
    known = [(at, _wraps(a, b)) for at, (a, b) in zip(steps, pairs, strict=True) if at and at > _STAGGERED]
    wrapped, others = ([at for at, wraps in known if wraps is which] for which in (True, False))
    staggered = any(at and at <= _STAGGERED for at in steps)
    leading = median_low(wrapped) if wrapped else min(others + [SINGLE_SPACING] * staggered, default=0)
    leading = min(leading, 1.6) + _PADDING
    # The lines that may open a row show how rows are parted.
    opening = [
        at
        for at, (a, b) in zip(steps, pairs, strict=True)
        if at and at > _STAGGERED and (staggered or (0 in b.cells and len(b.cells) > 1)) and not _wraps(a, b)
    ]
    padded = 2 * sum(at > leading for at in opening) > len(opening)
    all_ruled = sum(ruled) > 1 and 2 * sum(ruled) > len(opening)
    rows = [[slices[0]]]
    for below, apart, rule in zip(slices[1:], steps, ruled, strict=True):
        row = rows[-1]
        if rule or _has_second_value(row, below):
            goes_on = False
        elif apart is not None and (all_ruled or padded or apart <= _STAGGERED):
            goes_on = all_ruled or apart <= leading
        elif apart is None and (all_ruled or padded) and 0 in below.cells and 0 in _filled(row):
            goes_on = _wraps(row[-1], below)
        elif apart is None and staggered and is_closed(row[-1].line.text):
            goes_on = False  # the next row's name may stand lower than its first line
        else:
            goes_on = (apart or 0) <= leading and _goes_on(row, below)
        if goes_on:
            row.append(below)
        else:
            rows.append([below])
    whole = rows[:1]
    for row in rows[1:]:  # a further paragraph of a cell
        filled = _filled(row)
        is_prose = 0 not in filled and len(filled) == 1 and (width == 2 or len(row[0].line.text) > _PROSE)
        if is_prose and not _has_second_value(whole[-1], row[0]):
            whole[-1] += row
        else:
            whole.append(row)
    return whole


def _is_ruled(above: Line, below: Line, rules: Mapping[int, Sequence[Rule]]) -> bool:
    return any(
        above.baseline < rule.top == rule.bottom < below.baseline and rule.left <= below.left + 1 < rule.right
        for rule in rules.get(above.page, ())
    )


def _has_second_value(row: _Row, below: _Slice) -> bool:
    """A figure or a tick under another is no wrapped line."""
    values = [x for x, cell in below.cells.items() if is_value(cell.text)]
    return any(x in each.cells and is_value(each.cells[x].text) for x in values for each in row[-3:])


def _wraps(above: _Slice, below: _Slice) -> bool:
    """Whether a cell's sentence plainly runs from one line to the next."""
    for x, cell in below.cells.items():
        before = above.cells.get(x)
        if not before or " " not in before.text or is_closed(before.text) or not is_full(before, cell):
            continue
        # Lower case shows nothing in a column whose short cells all start so.
        telling = not starts_lower(before.text) or len(before.text) > _PROSE or 0 not in below.cells
        if telling and (starts_lower(cell.text) or _UNFINISHED.search(before.text)):
            return True
    return False


def _goes_on(row: _Row, below: _Slice) -> bool:
    """Whether a line belongs to the row above, when no rule or space tells."""
    above = row[-1]
    values = any(is_value(cell.text) for cell in below.cells.values())
    if 0 not in below.cells:
        return not values or _filled(row).isdisjoint(below.cells)
    if 0 not in above.cells:
        return False
    name, before = below.cells[0], above.cells[0]
    if is_bold(name) != is_bold(before):
        return False
    if values and not _filled(row).isdisjoint(below.cells.keys() - {0}):
        return False
    if _wraps(above, below) or (name.text[0] == "(" and (name.text[1:3].isalpha() or not label_of(name.text))):
        return True
    if starts_lower(name.text) and not starts_lower(row[0].line.text) and len(below.cells) == 1:
        return True
    prose = [(cell, below.cells.get(x)) for x, cell in above.cells.items() if x and len(cell.text) > _PROSE]
    if len(below.cells) == 1:  # a term that is longer than its definition
        texts = [each.cells[1].text for each in row if 1 in each.cells]
        defined = _filled(row) == {0, 1} and any(len(text) > _PROSE or is_closed(text) for text in texts)
        return defined and is_full(before, name)
    return any(b and runs_on(a.text) and is_full(a, b) and is_closed(b.text) for a, b in prose)


def _is_table(rows: Sequence[_Row], width: int) -> bool:
    """Numbered provisions, the heads of a letter and a list of contents have columns too."""
    full = [row for row in rows if len(_filled(row)) > 1]
    names = [[each.cells[0] for each in row if 0 in each.cells] for row in full]
    if len(full) < _FEWEST_ROWS - (width > 2 or any(len(name) > 1 for name in names)):
        return False
    firsts = [name[0] for name in names if name]
    labelled = [
        is_label(line.text) or bool(_PROVISION.fullmatch(line.text)) or is_bulleted(line) or bool(label_of(line.text))
        for line in firsts
    ]
    if len(firsts) < 2 or (names[0] and labelled[0] and 2 * sum(labelled) > len(firsts)):
        return False
    is_form = bool(names[0]) and all(len(name) < 2 for name in names) and names[0][-1].text.endswith(":")
    if is_form and 2 * sum(line.text.endswith(":") for line in firsts) >= len(firsts):
        return False
    if 2 * sum(starts_lower(line.text) for line in firsts) >= len(firsts) and _is_running_text(rows, firsts):
        return False
    lasts = [next((each.cells[width - 1].text for each in row if width - 1 in each.cells), "") for row in full]
    if width == 2 and 2 * sum(len(text) > _PROSE and bool(label_of(text)) for text in lasts) >= len(lasts):
        return False  # provisions, with their headings in the margin
    pages = [int(text) for text in lasts if text.isdecimal() and len(text) < 5]
    return not (len(pages) == len(lasts) and pages == sorted(pages))


def _is_running_text(rows: Sequence[_Row], firsts: Sequence[Line]) -> bool:
    """Whether lines in lower case are justified, or have other text beside them, rather than name rows."""
    others = [(x, cell) for row in rows for each in row for x, cell in each.cells.items() if x]
    if 2 * sum(is_value(cell.text) for _, cell in others) >= len(firsts):
        return False
    starts = dict(reversed([(x, cell.indent) for x, cell in others]))
    ragged = any(abs(cell.indent - starts[x]) > cell.size / 4 for x, cell in others)
    return ragged or len(firsts) < _FEWEST_ROWS or 2 * sum(len(line.text) > _TERM for line in firsts) >= len(firsts)


def _grid(rows: Sequence[_Row], columns: Sequence[Extent]) -> Grid:
    held = [[[each.cells[x] for each in row if x in each.cells] for x in range(len(columns))] for row in rows]
    names = [(row[0][0].indent, row[0][0].right - row[0][0].start) if row[0] else None for row in held]
    cells = []
    for row, own, indent in zip(rows, held, indents(names), strict=True):
        spanned = {x for each in row for x in each.spanned}
        cells.append(
            [
                Cell(joined([*map(without_bullet, lines)], "\n"), indent=0 if x else indent)
                if lines
                else Cell(joins="left" if x in spanned else None)
                for x, lines in enumerate(own)
            ]
        )
    first, last = rows[0][0].line, rows[-1][-1].line
    xs = [first.start + x for x in (*(column.left for column in columns), columns[-1].right)]
    return Grid(cells, xs, first.baseline - first.size, last.baseline, last.page)
