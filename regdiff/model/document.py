"""A parsed document: its details, and its sections before and after the filer's marks."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from regdiff.model.blocks import Block, Notice, Paragraph, Repair
from regdiff.model.box import ScannedPage
from regdiff.model.result import Result
from regdiff.model.text import NOWHERE, Place, Runs, Side


@dataclass(frozen=True, slots=True)
class Section:
    """A node of the outline.

    `label` is as printed ("b.", "539.C."), and `number` is the section's own step in its address ("b", "C").
    `mended` names the repair that supplied the label. `blocks` is the section's own text, without label, heading or
    subsections; in an excerpt it holds a paragraph of kind "omission" wherever text was left out.
    An unnumbered heading or a defined term has neither label nor number: its step in the address is made of its words.
    """

    address: str
    number: str = ""
    label: str = ""
    title: Paragraph | None = None
    blocks: tuple[Block, ...] = ()
    children: tuple["Section", ...] = ()
    place: Place = NOWHERE
    mended: str | None = None

    @property
    def heading(self) -> str | None:
        return self.title.text if self.title else None

    @property
    def content(self) -> tuple[Block, ...]:
        """The heading, if there is one, and then the section's own blocks."""
        return (self.title, *self.blocks) if self.title else self.blocks

    @property
    def text(self) -> str:
        """The section's own text, a line a paragraph."""
        return "\n".join(block.text for block in self.blocks if not is_omission(block))

    def walk(self) -> Iterator["Section"]:
        """This section and all below it, in document order."""
        stack = [self]
        while stack:
            section = stack.pop()
            yield section
            stack += reversed(section.children)

    def lines(self) -> Iterator[str]:
        """The label, heading and own text as they would be printed."""
        texts = [block.text for block in self.content if not is_omission(block)]
        if self.label:
            texts[:1] = [" ".join([self.label, *texts[:1]])]
        yield from texts


def is_omission(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.kind == "omission"


def readdressed(section: Section, address: str) -> Section:
    if section.address == address:
        return section
    children = (readdressed(child, address + child.address.removeprefix(section.address)) for child in section.children)
    return replace(section, address=address, children=tuple(children))


def walk(roots: Iterable[Section]) -> Iterator[Section]:
    for root in roots:
        yield from root.walk()


@dataclass(frozen=True, slots=True)
class Filing:
    """A submission's details. `exchange` is the filer's short name, and `filer` its legal one. Unknown is None."""

    submission: str | None = None
    exchange: str | None = None
    filed: datetime.date | None = None
    regulation: str | None = None
    effective: datetime.date | None = None
    filer: str | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Advisory:
    """An advisory notice's header, and the notice that it says it supersedes."""

    number: str | None = None
    date: datetime.date | None = None
    effective: datetime.date | None = None
    supersedes: str | None = None
    subject: str | None = None


@dataclass(frozen=True, slots=True)
class Exhibit:
    """One attachment of a filing, or the whole of a document that has none (`name` is then empty).

    `announced` says that the filer calls it a blackline, and `marked` that marks survive in it. `blocks` keeps
    those marks; `before` and `after` are the two texts that they give.
    """

    name: str
    blocks: tuple[Block, ...]
    before: tuple[Section, ...]
    after: tuple[Section, ...]
    announced: bool = False
    marked: bool = False
    excerpt: bool = False
    word: str = ""  # what its heading calls it: "Exhibit", "Appendix"

    @property
    def title(self) -> str:
        return f"{self.word or 'Exhibit'} {self.name}" if self.name else "the text"


@dataclass(frozen=True, slots=True)
class Document(Result):
    """A parsed file. `before` and `after` hold the top sections (cover, letter, advisory, each rule, each table).

    `filing` takes each detail from the letter, and from the cover where the letter is silent; `cover` is what the
    cover alone says. `lossy` says that an extractor or OCR stood between the author's words and these, and `inventory`
    is all the text of the file, as in a source. `original` is the file itself, or empty where that is not at hand,
    and `scanned` has the words that OCR read in it. `reviewers` are the authors of a Word file's tracked changes.
    """

    name: str
    format: str
    before: tuple[Section, ...]
    after: tuple[Section, ...]
    exhibits: tuple[Exhibit, ...] = ()
    filing: Filing | None = None
    cover: Filing | None = None
    advisory: Advisory | None = None
    lossy: bool = False
    repairs: tuple[Repair, ...] = ()
    warnings: tuple[Notice, ...] = ()
    inventory: Runs = field(default=(), compare=False, repr=False)
    original: bytes = field(default=b"", compare=False, repr=False)
    scanned: tuple[ScannedPage, ...] = field(default=(), compare=False, repr=False)
    reviewers: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def roots(self, side: Side = "after") -> tuple[Section, ...]:
        return self.before if side == "before" else self.after

    def sections(self, side: Side = "after") -> list[Section]:
        """Every section of one side, in document order, one per address."""
        return list(walk(self.roots(side)))

    def text(self, side: Side = "after") -> str:
        """The whole clean text of one side."""
        return "\n\n".join(line for section in self.sections(side) for line in section.lines())


def blocks_at(document: Document, address: str) -> tuple[Block, ...]:
    """The own blocks of a top section, such as the letter; none if the document lacks it."""
    return next((root.blocks for root in document.after if root.address == address), ())
