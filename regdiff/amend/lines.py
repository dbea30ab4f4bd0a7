"""A tree of sections as a list of lines, and back. An excerpt and its source differ in outline, but not in lines."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from regdiff.clean.key import words_of
from regdiff.model.address import exchange_of
from regdiff.model.blocks import Block, Cell, Paragraph, Table
from regdiff.model.document import Section, is_omission
from regdiff.model.grid import header_height, layout
from regdiff.model.label import label_of
from regdiff.model.text import Run, Runs, Style

_MARKS = Style.INSERTED | Style.DELETED | Style.STRIKE | Style.UNDERLINE
_TERM = re.compile(r"[“\"]([^“”\"]{1,80})[”\"]|([A-Z][\w’'-]*(?: [\w’'-]+){0,5}?) (?:means|shall mean)\b")
_SIGN = re.compile(r"(?:…|(?:[.*] *){3})[….* ]*")


@dataclass(eq=False, slots=True)
class Head:
    """The opening of a section. `step` is what its address adds to its parent's."""

    section: Section
    depth: int
    step: str
    parent: "Head | None"


@dataclass(eq=False, slots=True)
class Grid:
    """The table that a row stands in: its header's rows, and the names of its columns."""

    header_rows: int
    columns: Sequence[str]


@dataclass(eq=False, slots=True)
class Line:
    """A paragraph, a table's row, or neither. One that `opens` its section also carries that one's label.

    A row stands alone: `cells` repeat the text of a merged cell above, and say by `joins` that they only repeat it.
    """

    head: Head
    opens: bool = False
    paragraph: Paragraph | None = None
    grid: Grid | None = None
    cells: tuple[Cell, ...] = ()
    is_header: bool = False
    _words: list[str] | None = field(default=None, init=False, repr=False)

    @property
    def address(self) -> str:
        return self.head.section.address

    @property
    def runs(self) -> Runs:
        return self.paragraph.runs if self.paragraph else tuple(run for cell in self.cells for run in cell.runs)

    @property
    def text(self) -> str:
        return self.paragraph.text if self.paragraph else " | ".join(cell.text for cell in self.cells)

    @property
    def words(self) -> list[str]:
        if self._words is None:
            self._words = words_of(self.text)
        return self._words

    @property
    def is_group(self) -> bool:
        """Whether it is a row that only heads the rows below it."""
        filled = [x for x, cell in enumerate(self.cells) if cell.text and cell.joins != "left"]
        return filled == [0] and len(self.cells) > 1 and not self.is_header and not self.is_sign

    @property
    def term(self) -> str:
        """The term that it defines, in small letters; empty if it defines none."""
        found = _TERM.match(self.text) if self.paragraph else None
        return (found[1] or found[2]).lower().strip(" ,.:") if found else ""

    @property
    def is_sign(self) -> bool:
        """Whether it says that text is left out."""
        if self.paragraph:
            return is_omission(self.paragraph)
        return bool(self.grid and _SIGN.fullmatch(self.text.replace("|", " ").strip()))


def lines_of(root: Section) -> list[Line]:
    return list(_lines(Head(root, 0, root.address, None)))


def _lines(head: Head) -> Iterator[Line]:
    section, blocks = head.section, list(head.section.content)
    first = blocks[0] if blocks else None
    named = section.title or section.label or (head.depth and not section.number)
    if named and isinstance(first, Paragraph) and not is_omission(first):
        yield Line(head, True, first)
        del blocks[0]
    else:
        yield Line(head, True)
    for block in blocks:
        yield from _rows(head, block) if isinstance(block, Table) else [Line(head, paragraph=block)]
    for child in section.children:
        yield from _lines(Head(child, head.depth + 1, child.address.removeprefix(section.address), head))


def _rows(head: Head, table: Table) -> Iterator[Line]:
    height = header_height(table)
    grid = Grid(height, [" ".join(path) for path in layout(table, height or 1).paths])
    above: Sequence[Cell] = ()
    for y, row in enumerate(table.rows):
        above = [replace(c, runs=above[x].runs) if c.joins == "above" and y else c for x, c in enumerate(row)]
        yield Line(head, grid=grid, cells=tuple(above), is_header=y < height)


def tree_of(lines: Sequence[Line]) -> Section:
    """Addresses are made anew from the steps. The first line opens the top section."""
    starts = [n for n, line in enumerate(lines) if line.opens]
    own = [lines[start:end] for start, end in zip(starts, [*starts[1:], len(lines)], strict=True)][::-1]
    used: Counter[str] = Counter()

    def section(above: str) -> Section:
        mine = own.pop()
        head, first = mine[0].head, mine[0].paragraph
        address = above + head.step
        used[address] += 1
        address += f"~{used[address]}" * (used[address] > 1)
        title = first if head.section.title else None
        blocks = tuple(_blocks(mine[1:] if title else mine))
        children = []
        while own and own[-1][0].head.depth > head.depth:
            children.append(section(address))
        return replace(head.section, address=address, title=title, blocks=blocks, children=tuple(children))

    return section("")


def _blocks(lines: Sequence[Line]) -> Iterator[Block]:
    for grid, group in groupby(lines, lambda line: line.grid):
        if grid is None:
            yield from (line.paragraph for line in group if line.paragraph and line.paragraph.runs)
            continue
        rows = [line.cells for line in group]
        yield Table.of([_merged(row, rows[y - 1] if y else ()) for y, row in enumerate(rows)])


def _merged(row: Sequence[Cell], above: Sequence[Cell]) -> list[Cell]:
    """A cell stays merged with the one above it only while the two have one text."""
    cells = list(row)
    for x, cell in enumerate(row):
        if cell.joins == "above":
            same = x < len(above) and above[x].text == cell.text
            cells[x] = replace(cell, runs=()) if same else replace(cell, joins=None)
    return cells


def section_end(lines: Sequence[Line], at: int, *, whole: bool) -> int:
    """The position after the own text of the section in which a line stands; with `whole`, after its subsections."""
    depth = lines[at].head.depth
    later = range(at + 1, len(lines))
    return next((n for n in later if lines[n].opens and (not whole or lines[n].head.depth <= depth)), len(lines))


def is_cited(head: Head) -> bool:
    """Whether a section's label is its whole number, as "5.2" and "Rule 7" are and "(b)" is not."""
    section = head.section
    label = label_of(section.label)
    if not section.number or not label:
        return bool(section.number and exchange_of(section.address) and section.number == number_of(section.address))
    named = label.form.isalpha() and label.form != "bare"
    return named or len(label.steps) > 1 or (len(label.steps[0]) > 2 and label.steps[0].isdigit())


def number_of(address: str) -> str:
    """An address without the part that it lies in, which an excerpt and its source name differently."""
    return address.rpartition("/")[2].partition("~")[0] if "/" in address else ""


def unmarked(runs: Runs) -> Runs:
    """The runs as they stand in a clean text. They lose their places, which are in another file."""
    return tuple(Run(run.text, run.style & ~_MARKS) for run in runs)


def quoted(line: Line) -> str:
    label = line.head.section.label if line.opens else ""
    return quoted_words(f"{label} {line.text}")


def quoted_words(text: str) -> str:
    words = text.split()
    return f"“{' '.join(words if len(words) <= 16 else [*words[:10], '…', *words[-5:]])}”"
