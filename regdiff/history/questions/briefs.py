"""Editions and entries without their texts: small enough to hold for a whole archive."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from regdiff.model.history import Edition, Part


class Brief(NamedTuple):
    """The edition at a `position` in a part's timeline. `sources` and `filings` are ids.

    `shown` is the date of its first source. `digest`, in a survey, changes with anything that is told of the edition.
    """

    part: Part
    position: int
    effective: date
    exact: bool
    not_before: date | None
    missing: tuple[str, ...]
    lapsed: bool
    sources: tuple[str, ...]
    filings: tuple[str, ...]
    submissions: tuple[str, ...]
    compared: bool
    changed: bool
    deleted: bool
    heading: str
    shown: date
    digest: str = ""


class Line(NamedTuple):
    """An entry of the changelog."""

    editions: tuple[Brief, ...]

    @property
    def effective(self) -> date:
        return self.editions[0].effective

    @property
    def compared(self) -> bool:
        return any(edition.compared for edition in self.editions)

    @property
    def submissions(self) -> list[str]:
        return sorted({number for edition in self.editions for number in edition.submissions})


def briefs_of(timeline: Sequence[Edition]) -> tuple[Brief, ...]:
    return tuple(
        Brief(
            e.part, position, e.effective, e.exact, e.not_before, e.missing, e.lapsed,
            sources=tuple(stored.id for stored in e.sources),
            filings=tuple(stored.id for stored in e.filings),
            submissions=e.submissions,
            compared=e.comparison is not None,
            changed=any(change.significance != "noise" for change in e.changes),
            deleted=e.text is None,
            heading=(e.text and e.text.heading) or "",
            shown=e.sources[0].effective,
        )
        for position, e in enumerate(timeline)
    )  # fmt: skip


def lines_of(timelines: Iterable[Sequence[Brief]]) -> list[Line]:
    """Oldest first. Editions of one day share an entry only if they share a file."""
    every: list[Brief] = []
    amending: set[str] = set()  # the files that amend a text which other files showed earlier
    for timeline in timelines:
        every += timeline
        first = {id_ for edition in timeline[:1] for id_ in edition.sources}
        amending |= {id_ for edition in timeline for id_ in edition.sources} - first
    days: dict[object, list[tuple[set[str], list[Brief]]]] = defaultdict(list)
    for edition in every:
        files = set(edition.sources)
        # A part that first shows as the undated before of a filing with a history adds no point in time to it.
        if not edition.compared and not edition.exact and not files.isdisjoint(amending):
            continue
        if edition.deleted and not edition.compared:  # a rulebook lacks a rule that came later
            continue
        day = days[edition.effective, edition.lapsed]
        kin = [group for group in day if not files.isdisjoint(group[0])]
        if kin:
            day[:] = [group for group in day if files.isdisjoint(group[0])]
        day.append((files.union(*(group[0] for group in kin)), [*(e for group in kin for e in group[1]), edition]))
    found = [Line(tuple(editions)) for day in days.values() for _, editions in day]
    return sorted(found, key=lambda line: (line.effective, not line.editions[0].lapsed, line.submissions))
