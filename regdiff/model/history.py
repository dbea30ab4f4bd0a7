"""What an archive knows: its files, the editions of each text, and the answers drawn from them."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from regdiff.model.aside import Aside
from regdiff.model.blocks import Notice
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Advisory, Filing, Section
from regdiff.model.protocols import TimingChange
from regdiff.model.result import Result
from regdiff.model.status import Act, Statement, Term


@dataclass(frozen=True, slots=True)
class Part:
    """A text with a history of its own: one exchange's rule, a table, an advisory or another document.

    `series` tells advisories and other documents apart, and is empty for a rule or a table.
    """

    address: str
    series: str = ""


@dataclass(frozen=True, slots=True)
class Stored:
    """A file in the archive. `id` is the SHA-256 of its bytes, and `effective` the date under which it counts.

    `terms` date each of its texts, `acts` are what its letter does to other submissions, and `notes` tell of whatever
    is unusual in either. If it is not `dated`, it gives no date of effect, and counts under that of its letter.
    `exchange` is the one that a person named for a rulebook, and `filer` a key to the name of whoever numbered it.
    """

    id: str
    name: str
    size: int
    format: str
    effective: date
    filing: Filing | None = None
    advisory: Advisory | None = None
    series: str | None = None
    purpose: str = ""
    warnings: tuple[Notice, ...] = ()
    exchange: str | None = None
    terms: tuple[Term, ...] = field(default=(), compare=False)
    acts: tuple[Act, ...] = ()
    notes: tuple[str, ...] = ()
    dated: bool = True
    filer: str = ""

    @property
    def title(self) -> str:
        """Its submission number, or else its name."""
        return (self.filing and self.filing.submission) or self.name


@dataclass(frozen=True, slots=True)
class Status:
    """A file with its terms as they stand, and the statements of people that bear on them."""

    file: Stored
    statements: tuple[Statement, ...] = ()


@dataclass(frozen=True, slots=True)
class Added:
    """What `add` did with one file. `error` is the one line that says why it failed.

    `warnings` say that it adds to no history, or that it acts on a submission which the archive lacks.
    """

    path: str
    outcome: Literal["added", "present", "updated", "failed"]
    stored: Stored | None = None
    error: str = ""
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True, slots=True)
class Reading:
    """What some copies say at a point. Empty text means that they have no words there."""

    text: str
    sources: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Point:
    """A place where the true words of an edition are in doubt.

    `kind` is "copies" where copies of one edition disagree, and "change" where the edition differs from the one
    before: the readings are then the earlier words and the later. `shown` is what the history holds now. `state` is
    "settled" where evidence decided and "ruled" where a person did, and `basis` says what evidence, or their note.
    `author` and `ruled_at` are the ruling's, if it records them. `anchor` is what a ruling would know the place by.
    """

    id: str
    kind: Literal["copies", "change"]
    part: Part
    effective: date
    address: str
    reason: str
    readings: tuple[Reading, ...]
    shown: str
    state: Literal["open", "settled", "ruled"] = "open"
    basis: str = ""
    lead: str = ""
    trail: str = ""
    author: str | None = None
    ruled_at: str | None = None
    anchor: str = field(default="", repr=False, compare=False)


@dataclass(frozen=True, slots=True)
class Ruling:
    """A person's decision that `text` is the true wording at a point.

    With `damage`, the copy of the edition before is at fault there, so the change from it is noise.
    """

    point: str
    text: str
    note: str = ""
    damage: bool = False
    author: str | None = None
    ruled_at: str | None = None


@dataclass(frozen=True, slots=True)
class Lapsed:
    """A ruling that applies nowhere, and the `reason`. `text` and `place` are None where they left with a file."""

    id: str
    reason: str
    place: str | None
    text: str | None
    note: str = ""
    damage: bool = False
    author: str | None = None
    ruled_at: str | None = None


@dataclass(frozen=True, slots=True)
class Edition:
    """One part's text from a date on. `text` is None once the part is deleted.

    `effective` is the first day on which the text is known to have held. Where it may have held sooner, `exact` is
    false, `not_before` is the date of the text before it, and `missing` names the absent advisories, if any are named.
    `filings` made the change; there are none where the text is known only as a later blackline's before. `sources`
    are the files that show it. `comparison` is with the edition before, and None for the first. `lossy` is the
    judgment on the copy whose text is used, and `asides` are what that copy holds beside this part.
    Where the day is not `fixed`, the text may have come later. A `lapsed` edition ends its filing's temporary change.
    `unmended` are its changes as the files have them, where evidence or a ruling has mended its text.
    """

    part: Part
    effective: date
    text: Section | None
    sources: tuple[Stored, ...]
    filings: tuple[Stored, ...] = ()
    exact: bool = True
    not_before: date | None = None
    missing: tuple[str, ...] = ()
    advisory: str | None = None
    comparison: Comparison | None = None
    points: tuple[Point, ...] = ()
    warnings: tuple[Notice, ...] = ()
    timing_changes: tuple[TimingChange, ...] = ()
    lossy: bool = False
    asides: tuple[Aside, ...] = ()
    fixed: bool = True
    lapsed: bool = False
    unmended: tuple[Change, ...] = ()

    @property
    def submissions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(f.filing.submission for f in self.filings if f.filing and f.filing.submission))

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.comparison.changes if self.comparison else ()


@dataclass(frozen=True, slots=True)
class Entry:
    """A line of the changelog: the editions that the same files show from one date.

    It is `exact` only if each of them is. `comparison` holds the changes of them all, and is None where each is the
    first known text of its part. `points` are the open ones.
    """

    effective: date
    editions: tuple[Edition, ...]
    exact: bool
    not_before: date | None
    submissions: tuple[str, ...]
    missing: tuple[str, ...]
    purpose: str
    comparison: Comparison | None
    points: tuple[Point, ...] = ()

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.comparison.changes if self.comparison else ()


@dataclass(frozen=True, slots=True)
class Shown(Result):
    """The text at an address on a day; `day` is None for the latest. In a gap, it is not `exact`."""

    address: str
    day: date | None
    exact: bool
    editions: tuple[Edition, ...]
    sections: tuple[Section, ...]
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True, slots=True)
class Span:
    """Words, and the edition that brought them. `first` says that they were there in the first known text.

    A section's spans, joined, give its heading and text, a line a paragraph.
    """

    address: str
    text: str
    effective: date
    submissions: tuple[str, ...] = ()
    exact: bool = True
    first: bool = False


@dataclass(frozen=True, slots=True)
class Hit:
    """A section in which some words stood, from `since` until the day before `until`; None means that they still do.

    `addresses` are those that the section had meanwhile, oldest first. The excerpt is `lead`, `words` and `trail`.
    Each `exact` is false where that date is only the first on which the text is known.
    """

    part: Part
    addresses: tuple[str, ...]
    since: date
    until: date | None
    lead: str
    words: str
    trail: str
    since_exact: bool = True
    until_exact: bool = True


@dataclass(frozen=True, slots=True)
class Verified:
    """What was found whole. `repaired` names each derived thing that differed from the originals."""

    files: int
    rulings: int
    warnings: tuple[Notice, ...] = ()
    repaired: tuple[str, ...] = ()
    lapsed: tuple[Lapsed, ...] = ()
