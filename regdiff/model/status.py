"""When a file's texts hold, and what letters and people have said of that."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

Said = Literal["effective", "until", "permanent", "inexact", "exact", "withdrawn", "in-force", "corrects", "clear"]


@dataclass(frozen=True, slots=True)
class Term:
    """The time in which a file's text at `address` holds. On the day `until`, the earlier text returns.

    Where the day is not `fixed`, `effective` is the earliest that it can be. Only a term in `state` "in force" changes
    a text: one that is "pending" has no day at all. If a file amends one text in phases, each has a term, and
    `exhibits` gives the positions of those that print it. `sides` are digests of the text before and after the marks.
    `printed` and `changed` are its passages, and `replaced` the sections that a correction has printed again.
    A `doubt` says what could not be read of it; a person's statement settles that.
    """

    address: str
    effective: date
    until: date | None = None
    fixed: bool = True
    state: Literal["in force", "pending", "withdrawn", "replaced"] = "in force"
    exhibits: tuple[int, ...] = ()
    sides: tuple[str, str] = ("", "")
    printed: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    replaced: tuple[str, ...] = ()
    doubt: str = ""


@dataclass(frozen=True, slots=True)
class Act:
    """What a letter does to an earlier submission of its filer: to all of it, or to the `rules` with these numbers.

    One that "replaces" it does so whole, and one that "corrects" it only in the texts that it prints again. `day` is
    the new date of effect, the day on which a withdrawal counts, or the new day on which the earlier text returns.
    The `spared` rules are excepted. A postponement that `suspends` also stops what is already in effect. A letter
    that only "names" a submission does something to it that was not understood.
    """

    kind: Literal["replaces", "corrects", "withdraws", "postpones", "extends", "names"]
    submission: str
    day: date | None = None
    fixed: bool = True
    rules: tuple[str, ...] = ()
    spared: tuple[str, ...] = ()
    suspends: bool = False


@dataclass(frozen=True, slots=True)
class Statement:
    """A person's word on a file, or on its text at `address`. `value` is a date, or the id of the file it corrects."""

    file: str
    address: str
    kind: Said
    value: str
    note: str
    author: str
    stated_at: str
