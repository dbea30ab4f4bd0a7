"""What a reviewer may want to look at in one filing."""

from dataclasses import dataclass, field
from typing import Literal

from regdiff.model.blocks import Notice
from regdiff.model.document import Document
from regdiff.model.result import Result
from regdiff.model.text import NOWHERE, Place

Code = Literal[
    "marks-missing",
    "unmarked-change",
    "exhibit-mismatch",
    "cover-letter-mismatch",
    "attachment-name",
    "weekday",
    "lead-time",
    "stale-reference",
]


@dataclass(frozen=True, slots=True)
class Quote:
    """`words` are those in question, empty where this side has none, between `lead` and `trail`. `source` names
    where they stand: "Exhibit A", "the cover sheet", "23-118"."""

    source: str
    words: str
    place: Place = NOWHERE
    lead: str = ""
    trail: str = ""


@dataclass(frozen=True, slots=True)
class Finding:
    """Something to review, never a breach. There is one for each code and address.

    `message` is whole in itself: it is `summary`, followed by the quotes in short. `quotes` holds each instance, with
    both its sides where it has two.
    """

    code: Code
    address: str
    summary: str
    message: str
    quotes: tuple[tuple[Quote, ...], ...] = ()


@dataclass(frozen=True, slots=True)
class Audit(Result):
    """`against` names the prior text that the blackline was checked against; None if there was none.

    `priors` are the files that its quotes come from, each after the name that they give as their source.
    """

    document: Document
    findings: tuple[Finding, ...]
    against: str | None = None
    warnings: tuple[Notice, ...] = ()
    priors: tuple[tuple[str, Document], ...] = field(default=(), compare=False, repr=False)
