"""What a reader makes of a file: paragraphs and tables in reading order, and notes on what it did."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from regdiff.model.box import ScannedPage
from regdiff.model.text import NOWHERE, Place, Run, Runs, Style, plain

Kind = Literal["text", "heading", "bullet", "footnote", "omission"]
Joins = Literal["left", "above"] | None
_LONGEST_ANCHOR = 200  # characters: enough to tell apart two rows that end alike


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A paragraph with its label ("b.") still in its text, and without its bullet.

    Readers leave "\\n" where a line wrapped, so that cleaning can judge a hyphen there. An "omission" is an excerpt's
    sign that text was left out. `ending` holds a tracked mark on the paragraph break itself.

    `depth` orders the bullets of a list: one hangs from the nearest above it with a lower depth. `anchor` is the text
    that leads up to a note's mark, from the start of its paragraph or row. Either may be unknown.

    `level` is its rank in the outline as the file gives it, from 1 at the top: evidence for a heading, and a fact for
    other text, as in XML that nests its provisions.
    """

    runs: Runs
    kind: Kind = "text"
    ending: Style = Style.NONE
    depth: int | None = field(default=None, compare=False, repr=False)
    anchor: str = field(default="", compare=False, repr=False)
    level: int | None = field(default=None, compare=False, repr=False)
    text: str = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", plain(self.runs))

    @property
    def place(self) -> Place:
        return self.runs[0].place if self.runs else NOWHERE


@dataclass(frozen=True, slots=True)
class Cell:
    """One position of a grid. A position that a merged cell covers has no runs, and `joins` points at that cell.

    `indent` sets a row under the nearest above it that has less. It is in points, and only a first cell's counts.
    """

    runs: Runs = ()
    joins: Joins = None
    indent: float = field(default=0, compare=False, repr=False)

    @property
    def text(self) -> str:
        return plain(self.runs)


@dataclass(frozen=True, slots=True)
class Table:
    """A rectangular grid of cells."""

    rows: tuple[tuple[Cell, ...], ...]

    @classmethod
    def of(cls, rows: Sequence[Sequence[Cell]]) -> "Table":
        """A table from rows of any length: short ones are padded with empty cells."""
        width = max(map(len, rows), default=0)
        return cls(tuple((*row, *[Cell()] * (width - len(row))) for row in rows))

    @property
    def runs(self) -> Runs:
        return tuple(run for row in self.rows for cell in row for run in cell.runs)

    @property
    def text(self) -> str:
        """A line a row, with tabs between cells."""
        return "\n".join("\t".join(cell.text for cell in row) for row in self.rows)

    @property
    def place(self) -> Place:
        return next((cell.runs[0].place for row in self.rows for cell in row if cell.runs), NOWHERE)

    def lines(self) -> Iterator[Paragraph]:
        """Each row that has text as a paragraph, for grids that only lay text out."""
        for row in self.rows:
            runs = [run for cell in row if cell.runs for run in (*cell.runs, Run(" ", place=cell.runs[-1].place))]
            if runs:
                yield Paragraph(tuple(runs[:-1]))


Block = Paragraph | Table


def is_note(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.kind == "footnote"


def lead_up(runs: Sequence[Run]) -> str:
    """As much of the end of these runs as an anchor holds."""
    return "".join([run.text[-_LONGEST_ANCHOR:] for run in runs[-_LONGEST_ANCHOR:]])[-_LONGEST_ANCHOR:]


def called_after(note: Paragraph, text: str) -> Paragraph:
    """A note whose anchor has `text` before it."""
    return replace(note, anchor=f"{text} {note.anchor}".strip()[-_LONGEST_ANCHOR:])


def with_notes(blocks: Iterable[Block], take_calls: Callable[[Runs, str, list[Paragraph]], Runs]) -> list[Block]:
    """Sets each note after the block that calls it.

    `take_calls` gets a paragraph's or a cell's text, and the words of the cells before it in its row. It gives the
    text without its calls, and adds the notes that they call to the list.
    """
    called: list[Paragraph] = []
    beside: list[str] = []

    def cell(runs: Runs) -> Runs:
        runs = take_calls(runs, " ".join(beside), called)
        beside.append(plain(runs))
        return runs

    def by_rows(block: Block) -> Block:
        beside.clear()
        if isinstance(block, Table) and len(block.rows) > 1:
            parts = [by_rows(Table((row,))) for row in block.rows]
            return Table(tuple(part.rows[0] for part in parts if isinstance(part, Table)))
        return map_runs(block, cell)

    placed: list[Block] = []
    for block in blocks:
        placed += (by_rows(block), *called)
        called.clear()
    return placed


def map_runs(block: Block, change: Callable[[Runs], Runs]) -> Block:
    """The block with `change` applied to its text, cell by cell in a table."""
    if isinstance(block, Table):
        return Table(tuple(tuple(replace(c, runs=change(c.runs)) if c.runs else c for c in row) for row in block.rows))
    runs = change(block.runs)
    return block if runs is block.runs else replace(block, runs=runs)


@dataclass(frozen=True, slots=True)
class Repair:
    """Extraction damage that was mended. `new` is empty where text was set aside."""

    name: str
    old: str
    new: str = ""
    place: Place = NOWHERE


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning: something that the person relying on a result should know."""

    code: str
    message: str


@dataclass(frozen=True, slots=True)
class Source:
    """A file as read. `lossy` says that an extractor or OCR stood between the author's words and these.

    `inventory` is all the text that the file holds, a run to a line or paragraph, taken without any guess at layout.
    `scanned` has the words that OCR read, where it saw them. `reviewers` made its tracked changes.
    """

    format: str
    blocks: tuple[Block, ...]
    lossy: bool = False
    repairs: tuple[Repair, ...] = ()
    warnings: tuple[Notice, ...] = ()
    inventory: Runs = ()
    scanned: tuple[ScannedPage, ...] = ()
    reviewers: tuple[str, ...] = ()
