"""A table's structure, found from its cells: the header, merged values, and the path that cites each cell."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from regdiff.model.blocks import Block, Cell, Paragraph, Table
from regdiff.model.prose import is_closed, is_dateline, is_title
from regdiff.model.text import Style

_TALLEST_HEADER = 3  # rows: a group, a heading and a unit
_DEEPEST_GROUP = 3  # a longer run of rows with one cell is a list
_INDENT = 3  # points: the least that is meant
_NEAR = 3  # paragraphs from a caption to its table, for a line or two may stand between them
_LONGEST_NAME = 60  # characters: more is a description
CAPTION = re.compile(r"(?:Table|Schedule) [\dA-Z][\w.-]*(?:$|[:.]| [-–—A-Z]).{0,150}$")
_VALUE = re.compile(r"[-–(]?[$€£]? ?\d[\d.,]* ?%?\)?[*†‡]*")
_NOTE_MARKS = re.compile(r"[\d\s,*†‡()]*|\s*\(?[a-z]\)?\s*")
_NOTE_SIGNS = "*†‡⁰¹²³⁴⁵⁶⁷⁸⁹, "
_BASE = re.compile(r"\b(?:[ck]?m|ft|10)$")  # what is raised after these is a power
_FIGURE = re.compile(r"[\d.,%$ ]+")
# What stands for a sign that a reader, or an encoding on the way, could not give.
UNREADABLE = re.compile(r"[?\ufffd]+(?![^\s*†‡\d])")
# Symbol fonts put their ticks at the codes of "ü", "þ" and "P", and extractors pass those on, bare or in private use.
TICK = re.compile(r"(?:[✓✔√🗸☑✅☒\uf0fc\uf0fe\uf050\uf0d6]\ufe0f?|(?i:yes|x|ü|þ)(?![^\W\d]))")


@dataclass(frozen=True, slots=True)
class Layout:
    """`paths[x]` names a column from the top of the header down. `values[y][x]` is the text of a body cell, or of
    the merged cell that covers it."""

    header_rows: int
    paths: tuple[tuple[str, ...], ...]
    values: tuple[tuple[str, ...], ...]
    names: tuple[tuple[str, ...], ...] = ()  # the values without their note marks
    column_names: tuple[tuple[str, ...], ...] = ()  # and the paths
    indents: tuple[float, ...] = ()  # of each row; empty if all have the same


def layout(table: Table, header_rows: int | None = None) -> Layout:
    height = header_height(table) if header_rows is None else header_rows
    rows = with_spans(table, height).rows
    texts, names = _filled(rows, lambda cell: cell.text), _filled(rows, name_of)
    paths, column_names = (
        tuple(tuple(dict.fromkeys(filter(None, column[:height]))) for column in zip(*each, strict=True))
        for each in (texts, names)
    )
    indents: list[float] = []
    for row in rows[height:]:
        indents.append(row[0].indent if row and row[0].runs else indents[-1] if indents else 0)
    indented = indents and max(indents) - min(indents) > _INDENT
    return Layout(height, paths, texts[height:], names[height:], column_names, tuple(indents) if indented else ())


def _filled(rows: Sequence[Sequence[Cell]], text: Callable[[Cell], str]) -> tuple[tuple[str, ...], ...]:
    filled: list[list[str]] = []
    for y, row in enumerate(rows):
        filled.append([])
        for x, cell in enumerate(row):
            source = filled[y][x - 1] if cell.joins == "left" and x else filled[y - 1][x] if cell.joins and y else ""
            filled[y].append((cell.runs and text(cell)) or source)
    return tuple(map(tuple, filled))


def is_value(text: str) -> bool:
    """Whether a cell holds only a figure or a tick."""
    return bool(_VALUE.fullmatch(text) or TICK.fullmatch(text))


def name_of(cell: Cell) -> str:
    """A cell's text without the marks that call its notes."""
    runs = cell.runs
    kept = [
        run.text
        for n, run in enumerate(runs)
        if not (n and run.style & Style.RAISED and _NOTE_MARKS.fullmatch(run.text)) or _BASE.search(runs[n - 1].text)
    ]
    text = "".join(kept)
    bare = text.rstrip(_NOTE_SIGNS)
    return " ".join((bare if bare and not _BASE.search(bare) else text).split())


class _Group(NamedTuple):
    name: str
    indent: float
    is_head: bool  # a row that has nothing but its name, and whose rows are not indented


def row_groups(body: Layout) -> list[tuple[str, ...]]:
    """For each row of the body, the names of the groups that it stands in, outermost first.

    A group is named by a row that has nothing else, by a row under which others are indented, or in the first column
    of its own first row.
    """
    rows, indents = body.names, body.indents or (0,) * len(body.names)
    heads = [len(row) > 1 and bool(row[0]) and set(row[1:]) <= {"", row[0]} for row in rows]
    if any(heads) and not heads[0] and any(TICK.match(text) for row in rows for text in row[1:]):
        # Among ticks, a row of blanks is a row to which nothing applies.
        heads = [head and (row[1] == row[0] or row[0].endswith(":")) for head, row in zip(heads, rows, strict=True)]
    found: list[tuple[str, ...]] = []
    above: list[_Group] = []
    for y, (row, indent) in enumerate(zip(rows, indents, strict=True)):
        if not row or not row[0]:
            found.append(tuple(group.name for group in above))
            continue
        while above and above[-1].indent > indent + (_INDENT if above[-1].is_head else -_INDENT):
            above.pop()
        if heads[y] and not (y and heads[y - 1]):  # so many group rows in a run take the place of as many inner groups
            for n in range(y, len(rows)):
                if not heads[n] or not above or abs(above[-1].indent - indents[n]) > _INDENT:
                    break
                above.pop()
        elif y and heads[y - 1] and above and above[-1].indent < indent - _INDENT:
            above[-1] = above[-1]._replace(is_head=False)
        found.append(tuple(group.name for group in above))
        if heads[y] and sum(group.is_head for group in above) >= _DEEPEST_GROUP:
            above.pop()
        above.append(_Group(row[0], indent, heads[y]))
    return found


def row_paths(body: Layout, keys: Sequence[int] | None = None) -> list[tuple[str, ...]]:
    """Each row's groups and then its name: its text in as few of the columns `keys` as tell the rows apart.

    Without `keys`, the columns that hold words are taken from the left.
    """
    rows, groups = body.names, row_groups(body)
    if keys is None:
        worded = (x for x in range(len(body.paths)) if not x or not any(is_value(row[x]) for row in rows))
        keys = [x for x in worded if not x or all(len(row[x]) <= _LONGEST_NAME for row in rows)]

    def named(xs: Sequence[int]) -> list[tuple[str, ...]]:
        names = (", ".join(dict.fromkeys(row[x] for x in xs if row[x])) for row in rows)
        return [(*path, name) if name else path for path, name in zip(groups, names, strict=True)]

    def distinct(paths: list[tuple[str, ...]]) -> int:
        return len({path for path, row in zip(paths, rows, strict=True) if any(row)})

    most = distinct(whole := named(keys))
    fewer = (named(keys[:n]) for n in range(1, len(keys)) if all(row[keys[0]] or not any(row) for row in rows))
    return next((paths for paths in fewer if distinct(paths) == most), whole)


def heading_of(before: Sequence[Block]) -> str:
    """What a table is called: its caption, or else the last heading among the blocks before it."""
    for n, block in enumerate(reversed(before)):
        if isinstance(block, Paragraph) and not is_dateline(text := " ".join(block.text.split())):
            near = (
                n < _NEAR and block.kind == "text" and not any(isinstance(b, Table) for b in before[len(before) - n :])
            )
            if block.kind == "heading" or (near and (CAPTION.match(text) or (is_title(text) and not is_closed(text)))):
                return name_of(Cell(block.runs))
    return ""


def header_height(table: Table) -> int:
    """One row, and each further one that names the parts of a heading which spans columns. A glossary has none."""
    rows, height = table.rows, 1
    if rows and len(rows[0]) == 2 and _has_sentence(rows[0][1].text):
        return 0
    while height < min(_TALLEST_HEADER, len(rows) - 1) and _names_parts(rows[height - 1], rows[height]):
        height += 1
    return min(height, len(rows) - 1) if rows else 0


def _has_sentence(text: str) -> bool:
    words = text.split()
    return len(words) > 4 and any(word.endswith(".") and len(word) > 4 for word in words) and not is_title(text)


def _names_parts(upper: Sequence[Cell], lower: Sequence[Cell]) -> bool:
    above, row = [cell.text for cell in upper], [cell.text for cell in lower]
    if sum(map(bool, above)) < 2 and not any(cell.joins == "left" for cell in upper[2:]):
        return False  # a caption
    if any(TICK.match(text) or _FIGURE.fullmatch(text) for text in row):
        return False
    spanned = {x for x in range(1, len(row)) if not above[x] and row[x] and row[x - 1]}
    # A span that is filled in repeats its heading, over parts that differ.
    parts = Counter(a for a, b in set(zip(above, row, strict=True)) if a and b)
    spanning = spanned | {x - 1 for x in spanned} | {x for x, text in enumerate(above) if parts[text] > 1}
    if not spanning:
        return False
    # Beside the spanning headings, a heading of the whole height leaves a blank below or above it, or is repeated.
    beside = [not row[x] or row[x] == text for x, text in enumerate(above) if text and x not in spanning]
    names = [row[x] for x in spanning]
    recurring = len(set(names)) < len(names)
    merged = any(cell.joins == "left" for cell in upper)
    first = not above[0] or (0 not in spanning and beside[0])
    return first or (merged and recurring) or (any(beside) and (all(beside) or recurring or merged))


def with_spans(table: Table, header_rows: int) -> Table:
    """The table with the spans of a tall header marked, where its format (Markdown, CSV) has only blanks for them."""
    if header_rows < 2 or any(cell.joins for row in table.rows[:header_rows] for cell in row):
        return table
    rows = [list(row) for row in table.rows]
    for y, row in enumerate(rows[:header_rows]):
        for x, cell in enumerate(row):
            if cell.text:
                continue
            if y + 1 < header_rows and x and rows[y + 1][x].text and (row[x - 1].text or row[x - 1].joins == "left"):
                row[x] = Cell(joins="left")
            elif y and (rows[y - 1][x].text or rows[y - 1][x].joins == "above"):
                row[x] = Cell(joins="above")
    return Table(tuple(map(tuple, rows)))


def joined(tables: Sequence[Table]) -> Table:
    """The parts of a table that pages cut, as one; a repeated header is read once."""
    head = tables[0].rows[: header_height(tables[0])]
    rows = list(tables[0].rows)
    for table in tables[1:]:
        rows += table.rows[len(head) * (Table(table.rows[: len(head)]).text == Table(head).text) :]
    return Table.of(rows)
