"""Finding the lines of a table that has no upright rules, by the white space that runs down between its columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from regdiff.model.grid import CAPTION, is_value
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, starts_lower
from regdiff.model.text import plain
from regdiff.readers.paged.lines import WIDE_GAP, Line
from regdiff.readers.paged.page import Span
from regdiff.readers.paged.paragraphs import RESIZED, is_bulleted

# In font sizes.
_GUTTER = 1.4  # some line of a table has a gap this wide, and justified text seldom has
_FAR = 4.5  # from baseline to baseline: rows are closer, even with an empty one between them
_CLOSE = 1.5  # the lines of one cell are closer
_TALLEST_HEADER = 3  # lines, any of which may have a heading over several columns
_CURRENCIES = ("$", "€", "£")
_LEADER = re.compile(r"(?:\. ?){5}|[☐☒]|_{4}")  # contents and forms, which are read a line at a time


class Extent(NamedTuple):
    """A stretch across the page, measured from the start of the column of text."""

    left: float
    right: float


def extent(piece: Span, line: Line) -> Extent:
    return Extent(piece.left - line.start, piece.right - line.start)


def step(above: Line, below: Line) -> float | None:
    """From baseline to baseline in font sizes, or None where a page or a column ended between them."""
    if above.page != below.page or above.start != below.start or below.baseline <= above.baseline:
        return None
    return (below.baseline - above.baseline) / max(above.size, below.size)


def stretch(lines: Sequence[Line], seed: int, floor: int) -> tuple[int, int]:
    """The most lines, from `floor` on, that leave open one of the gaps in the line `seed`."""
    line = lines[seed]
    if _LEADER.search(line.text):
        return seed, seed
    found = (_along(lines, seed, floor, gap) for gap in _gaps(line) if gap.right - gap.left > _GUTTER * line.size)
    return max(found, key=lambda span: span[1] - span[0], default=(seed, seed))


def _gaps(line: Line) -> Iterator[Extent]:
    """The gaps in a line, but for the tab after its label or bullet."""
    for n, (a, b) in enumerate(pairwise(line.pieces)):
        text = plain(a.runs)
        if n or not ((is_bulleted(line) and len(text) == 1) or is_label(text)):
            yield Extent(a.right - line.start, b.left - line.start)


def is_label(text: str) -> bool:
    label = label_of(f"{text} Text")
    return bool(label and label.text == text)


def _along(lines: Sequence[Line], seed: int, floor: int, gutter: Extent) -> tuple[int, int]:
    start, end = seed, seed + 1
    while end < len(lines) and _may_follow(lines[end - 1], lines[end], lines[seed]):
        line = lines[end]
        if len(lines[end - 1].pieces) == 1 and step(lines[end - 1], line) and _is_header(line, lines[seed:end]):
            break  # of another table, under its title
        narrowed = _left_open(gutter, line)
        if not narrowed and not _is_group_row(lines, end, gutter):
            break
        gutter, end = narrowed or gutter, end + 1
    while start > floor and _may_follow(above := lines[start - 1], lines[start], lines[seed], upwards=True):
        # Above the first row stand only more of its cells: a line at the left is a title, or the end of a paragraph.
        near = (step(above, lines[start]) or _FAR) < _CLOSE
        beside = near and above.indent > gutter.left
        if not (narrowed := _left_open(gutter, above)) or not (beside or any(_gaps(above))):
            break
        gutter, start = narrowed, start - 1
    return start, end


def _is_header(line: Line, table: Sequence[Line]) -> bool:
    """Whether a line repeats a table's header, or names more columns than the table has."""
    if line.text == table[0].text:
        return True
    if len(line.pieces) <= len(table[0].pieces) or any(is_value(plain(piece.runs)) for piece in line.pieces):
        return False
    return len(table) > _TALLEST_HEADER and all(len(line.pieces) > len(each.pieces) for each in table)


def _may_follow(above: Line, below: Line, seed: Line, *, upwards: bool = False) -> bool:
    line, apart = above if upwards else below, step(above, below)
    if (apart or 0) > _FAR or _LEADER.search(line.text) or (len(line.pieces) == 1 and CAPTION.match(line.text)):
        return False
    if any(_gaps(line)):
        return True
    tabs = [piece.left - seed.start for piece in seed.pieces[1:]]
    if any(abs(piece.left - line.start - tab) < 1 for piece in line.pieces[1:] for tab in tabs):
        return True  # what looks like a label is a cell
    if is_label(line.text) and (apart or 0) < _CLOSE:
        return True  # the end of a term, such as its abbreviation
    if line.size > (1 + RESIZED) * seed.size:
        return False
    if line.indent > seed.pieces[0].right - seed.start or starts_lower(line.text):
        return True
    # A row whose other cells are blank is named as the row above it is.
    name = plain(above.pieces[-2].runs) if any(_gaps(above)) and abs(above.indent - line.indent) < 1 else ""
    if label := label_of(line.text):
        return bool(name and (other := label_of(above.text)) and other.form == label.form)
    return not is_bulleted(line) and (not is_closed(line.text) or line.text[-1] == ":" or is_closed(name))


def _left_open(gutter: Extent, line: Line) -> Extent | None:
    """The widest part of a gutter that a line leaves white."""
    edges = [gutter.left, *(x for piece in line.pieces for x in extent(piece, line)), gutter.right]
    parts = [Extent(max(a, gutter.left), min(b, gutter.right)) for a, b in zip(edges[::2], edges[1::2], strict=True)]
    widest = max(parts, key=lambda part: part.right - part.left)
    return widest if widest.right - widest.left > WIDE_GAP * line.size else None


def _is_group_row(lines: Sequence[Line], n: int, gutter: Extent) -> bool:
    """Whether a line that crosses a gutter is a name between rows of three columns or more."""
    line, around = lines[n], lines[n - 1 : n + 2 : 2]
    if len(line.pieces) > 1 or is_closed(line.text) or len(around) < 2 or line.indent > gutter.left:
        return False
    return all(len(row.pieces) > 2 and line.right < row.pieces[-1].left and _left_open(gutter, row) for row in around)


def covered(columns: Sequence[Extent], piece: Extent) -> list[int]:
    return [x for x, column in enumerate(columns) if piece.left < column.right and column.left < piece.right]


def columns_of(lines: Sequence[Line]) -> list[Extent]:
    """Where the text of each column lies. Headings and names that span columns do not join them."""
    head = min(_TALLEST_HEADER, len(lines) // 2)
    body = [line for line in lines[head:] if len(line.pieces) > 1]
    columns = _united([extent(piece, line) for line in body for piece in line.pieces], WIDE_GAP / 2 * lines[0].size)
    for line in (*reversed(lines[:head]), *(line for line in lines[head:] if len(line.pieces) == 1)):
        for piece in line.pieces:
            if len(covered(columns, own := extent(piece, line))) < 2:
                columns = _united([*columns, own], 0)
    # A heading at the left of its column may clear the figures at the right, and a group's name its indented rows.
    filled = [{x for piece in line.pieces for x in covered(columns, extent(piece, line))} for line in lines]
    users = [{n for n, xs in enumerate(filled) if x in xs} for x in range(len(columns))]
    # And accountants set the currency's sign apart from its figure.
    pieces = [(covered(columns, extent(piece, line)), plain(piece.runs)) for line in lines[1:] for piece in line.pieces]
    signs = {xs[0] for xs, text in pieces if xs and text in _CURRENCIES}
    signs -= {xs[0] for xs, text in pieces if xs and text not in _CURRENCIES}
    for x in reversed(range(1, len(columns))):
        a, b = users[x - 1], users[x]
        if x - 1 in signs or (a.isdisjoint(b) and (x == 1 or min(max(a, default=0), max(b, default=0)) < head)):
            columns[x - 1 : x + 1] = [Extent(columns[x - 1].left, columns[x].right)]
            users[x - 1 : x + 1] = [a | b]
    return columns


def _united(extents: list[Extent], gap: float) -> list[Extent]:
    united: list[Extent] = []
    for each in sorted(extents):
        if united and each.left < united[-1].right + gap:
            united[-1] = Extent(united[-1].left, max(united[-1].right, each.right))
        else:
            united.append(each)
    return united
