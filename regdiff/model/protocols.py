"""A protocol table as data, its changes, and the wait windows that the rule text sets."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from regdiff.model.blocks import Notice
from regdiff.model.result import Result

Basis = Literal["compared", "marked", "inferred", "stated"]


class Row(NamedTuple):
    """As printed. A table without one of these columns has None there."""

    product_class: str | None
    exchange: str | None
    subgroup: str | None


class Column(NamedTuple):
    """`protocol` is the short name, "N-Cross", and `instrument` is "futures", "options", or None for any."""

    protocol: str
    instrument: str | None


class Filter(NamedTuple):
    """Typed freely; None lets all through."""

    product: str | None = None
    exchange: str | None = None
    protocol: str | None = None
    instrument: str | None = None


EVERYTHING = Filter()


@dataclass(frozen=True, slots=True)
class Permit:
    """A cell that permits a protocol, or that could not be read. A percentage of None is none shown, which is not 0.

    `text` is the cell as printed. `own_note` is the note that the cell's mark points to, and `note` adds those of its
    row and column.
    """

    row: Row
    column: Column
    text: str
    percent: float | None = None
    note: str | None = None
    own_note: str | None = None


@dataclass(frozen=True, slots=True)
class ProtocolTable(Result):
    """A position that is in neither `entries` nor `unknown` is not shown as permitted.

    `names` gives each protocol's heading as printed. From an archive, `effective` is the day from which this table is
    taken to hold, and `exact` is false where another may have held on the day asked for.
    """

    address: str
    title: str | None
    rows: tuple[Row, ...]
    columns: tuple[Column, ...]
    entries: tuple[Permit, ...]
    unknown: tuple[Permit, ...] = ()
    names: tuple[tuple[str, str], ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
    effective: date | None = None
    exact: bool = True
    sources: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Event:
    """A change to one cell. For the basis "stated", `quote` is the letter's sentence, and what it does not say is None.

    Where the date is not `exact`, the change came between `not_before` and `effective`.
    """

    effective: date
    op: Literal["insert", "delete", "replace"]
    row: Row
    protocol: str | None
    instrument: str | None
    old: Permit | None
    new: Permit | None
    basis: Basis
    submissions: tuple[str, ...] = ()
    exact: bool = True
    not_before: date | None = None
    quote: str | None = None


@dataclass(frozen=True, slots=True)
class Timing:
    """A protocol's wait window at one exchange. `products` None means all that no other window names.

    `quote` is the rule's own sentence, at `address`.
    """

    exchange: str
    protocol: str
    products: str | None
    min_seconds: float | None
    max_seconds: float | None
    address: str
    quote: str


class TimingChange(NamedTuple):
    """A window added (`old` is None), removed (`new` is None), resized, or applied to other products."""

    old: Timing | None
    new: Timing | None


@dataclass(frozen=True, slots=True)
class Timings(Result):
    """The windows on a day; `day` is None for the latest."""

    day: date | None
    timings: tuple[Timing, ...]
    exact: bool = True
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True, slots=True)
class Window:
    """A timing from `since` until the day before `until`; None means that it still holds.

    A date that is not exact is only the first on which the text is known.
    """

    timing: Timing
    since: date
    until: date | None
    since_exact: bool = True
    until_exact: bool = True
