"""What comes of applying filings to a text."""

from dataclasses import dataclass

from regdiff.model.blocks import Notice
from regdiff.model.change import Comparison
from regdiff.model.document import Document, Section
from regdiff.model.result import Result


@dataclass(frozen=True, slots=True)
class Conflict:
    """A mark that was not applied. `filing` names the file that has it, and `address` is in the text that it met."""

    address: str
    message: str
    filing: str = ""


@dataclass(frozen=True, slots=True)
class Conformed(Result):
    """A text with filings applied: `document` is the result, and `comparison` its blackline against the base."""

    document: Document
    comparison: Comparison
    filings: tuple[Document, ...]
    conflicts: tuple[Conflict, ...] = ()
    warnings: tuple[Notice, ...] = ()

    @property
    def sections(self) -> list[Section]:
        return self.document.sections()
