"""A comparison: the list of changes, and the same changes laid out in the text as a blackline."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from regdiff.model.address import is_submission_detail
from regdiff.model.blocks import Joins, Kind, Notice
from regdiff.model.document import Document
from regdiff.model.result import Result
from regdiff.model.text import NOWHERE, Place

Op = Literal["insert", "delete", "replace", "move", "renumber"]
Significance = Literal["substantive", "uncertain", "editorial", "noise"]
Unit = Literal[
    "words", "paragraph", "section", "label", "break", "cell", "row", "column", "table", "object", "formatting"
]
Review = Literal["", "seen", "flagged"]
SIGNIFICANCES: tuple[Significance, ...] = ("substantive", "uncertain", "editorial", "noise")
IGNORED = "ignored: "  # opens the reason of a change that a pattern made noise; the pattern follows


@dataclass(frozen=True, slots=True)
class Change:
    """One difference. `id` counts from 1 in document order.

    `old` and `new` hold the changed words only; both are empty for a break or a space. `lead` and `trail` are a few
    unchanged words on either side. `subject` names what changed, where it has a name: a whole section's heading, or
    a cell's row and column. `submission` sets it apart as a detail in which any two submissions differ.
    A change of formatting has the same words in `old` and `new`. `review` and `note` are a reviewer's.
    """

    id: int
    op: Op
    significance: Significance
    reason: str
    old_address: str | None
    new_address: str | None
    old: str
    new: str
    unit: Unit = "words"
    old_place: Place = NOWHERE
    new_place: Place = NOWHERE
    lead: str = ""
    trail: str = ""
    subject: str = ""
    submission: bool = False
    review: Review = ""
    note: str = ""

    @property
    def address(self) -> str:
        """Where to cite the change: the new address, or the old one for what is gone."""
        return self.new_address or self.old_address or ""

    @property
    def ignored(self) -> bool:
        return self.significance == "noise" and self.reason.startswith(IGNORED)

    @property
    def to_read(self) -> bool:
        return self.significance in ("substantive", "uncertain")


@dataclass(frozen=True, slots=True)
class Segment:
    """A stretch of a blackline, spaces included; "\\n" is a paragraph break.

    `change` is the id of the change that it belongs to; a whole section's change has many segments. Without one,
    show `new` (or `old`, where `new` is empty) as plain text.
    """

    old: str
    new: str
    change: int | None = None


@dataclass(frozen=True, slots=True)
class Passage:
    """A paragraph of the blackline, or several where the two sides break differently. A label is part of its text.

    Moved text stands twice. At its old place it is an ordinary deletion, whose change has the op "move". At its new
    place `arrived` is that change's id, and the segments show any edits made on the way.
    """

    kind: Kind
    segments: tuple[Segment, ...]
    arrived: int | None = None


@dataclass(frozen=True, slots=True)
class GridCell:
    segments: tuple[Segment, ...] = ()
    joins: Joins = None


@dataclass(frozen=True, slots=True)
class Grid:
    """A table of the blackline, rectangular, in the new table's order with deleted rows and columns in place."""

    rows: tuple[tuple[GridCell, ...], ...]
    header_rows: int = 0
    arrived: int | None = None


@dataclass(frozen=True, slots=True)
class SectionDiff:
    """One section's own text in the blackline. `depth` is 0 for a top section (the letter, an advisory, a rule).

    An address can come twice: where a section moved, or where its text goes on after a deleted or added subsection.
    """

    old_address: str | None
    new_address: str | None
    depth: int
    heading: str | None
    blocks: tuple[Passage | Grid, ...]

    @property
    def address(self) -> str:
        return self.new_address or self.old_address or ""

    def change_ids(self) -> list[int]:
        """The changes that show here, in order, each once."""
        ids = (n for block in self.blocks for n in (block.arrived, *(s.change for s in segments_of(block))))
        return [n for n in dict.fromkeys(ids) if n is not None]


def segments_of(block: Passage | Grid) -> Iterator[Segment]:
    if isinstance(block, Passage):
        yield from block.segments
    else:
        yield from (segment for row in block.rows for cell in row for segment in cell.segments)


@dataclass(frozen=True, slots=True)
class NotCompared:
    """Text that only one side speaks of. `only_in` is the side that has it, and `whole` is true of a whole part."""

    address: str
    only_in: Literal["old", "new"]
    reason: str
    whole: bool = False


@dataclass(frozen=True, slots=True)
class Comparison(Result):
    """The result of a comparison. With `own_marks`, `old` and `new` are one document, read before and after.

    `only` is the address that the comparison was narrowed to.
    """

    old: Document
    new: Document
    changes: tuple[Change, ...]
    sections: tuple[SectionDiff, ...]
    not_compared: tuple[NotCompared, ...] = ()
    warnings: tuple[Notice, ...] = ()
    own_marks: bool = False
    only: str | None = None

    @property
    def skipped_parts(self) -> list[NotCompared]:
        """The whole parts that were not compared. Two filings need not both have a cover or a letter."""
        filings = self.old.filing and self.new.filing
        return [gap for gap in self.not_compared if gap.whole and not (filings and is_submission_detail(gap.address))]

    @property
    def differs(self) -> bool:
        """Whether a change is substantive or uncertain, or a whole part was not compared."""
        return any(change.to_read for change in self.changes) or bool(self.skipped_parts)

    def change(self, number: int) -> Change:
        return self.changes[number - 1]
