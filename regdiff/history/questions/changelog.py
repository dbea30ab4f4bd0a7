"""Editions gathered into the entries of a changelog."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from regdiff.diff.select import combined, kept_to
from regdiff.history.questions.briefs import briefs_of, lines_of
from regdiff.model.address import under
from regdiff.model.history import Edition, Entry


def entries(timelines: Iterable[Sequence[Edition]]) -> list[Entry]:
    """Oldest first."""
    held = {timeline[0].part: timeline for timeline in timelines if timeline}
    lines = lines_of(map(briefs_of, held.values()))
    return [entry_of([held[brief.part][brief.position] for brief in line.editions]) for line in lines]


def entry_of(editions: Sequence[Edition]) -> Entry:
    compared = [edition for edition in editions if edition.comparison]
    dating = compared or editions
    starts = [edition.not_before for edition in dating if edition.not_before]
    points = {point.id: point for edition in editions for point in edition.points if point.state == "open"}
    return Entry(
        editions[0].effective,
        tuple(editions),
        all(edition.exact and edition.fixed for edition in dating),
        min(starts, default=None),
        tuple(sorted({number for edition in editions for number in edition.submissions})),
        tuple(dict.fromkeys(number for edition in editions for number in edition.missing)),
        next((stored.purpose for edition in editions for stored in edition.filings if stored.purpose), ""),
        combined([edition.comparison for edition in compared if edition.comparison]) if compared else None,
        tuple(points.values()),
    )


def at_address(timeline: Sequence[Edition], address: str) -> list[Edition]:
    """The first edition, and those that change the section: at this address, or at any other that it had."""
    names = _names(timeline, address)
    kept = []
    for n, edition in enumerate(timeline):
        here = {address, *names[max(n - 1, 0) : n + 1]}
        points = tuple(point for point in edition.points if any(under(point.address, each) for each in here))
        if edition.comparison is None:
            kept.append(replace(edition, points=points))
            continue
        comparison = kept_to(edition.comparison, {address, names[n - 1]}, {address, names[n]})
        if points or any(change.significance != "noise" for change in comparison.changes):
            timings = tuple(
                c for c in edition.timing_changes if any(t and under(t.address, a) for t in c for a in here)
            )
            comparison = replace(comparison, only=address)
            kept.append(replace(edition, comparison=comparison, points=points, timing_changes=timings))
    return kept


def _names(timeline: Sequence[Edition], address: str) -> list[str]:
    """The address, in each edition, of the section that last had this one."""
    names = [address] * len(timeline)
    holding = [n for n, e in enumerate(timeline) if e.text and any(s.address == address for s in e.text.walk())]
    last = holding[-1] if holding else 0
    for n in range(last, 0, -1):
        names[n - 1] = {new: old for old, new in renamings(timeline[n])}.get(names[n], names[n])
    for n in range(last + 1, len(timeline)):
        names[n] = dict(renamings(timeline[n])).get(names[n - 1], names[n - 1])
    return names


def renamings(edition: Edition) -> list[tuple[str, str]]:
    """The old and new address of each section that an edition took over from the one before."""
    sections = edition.comparison.sections if edition.comparison else ()
    return [(s.old_address, s.new_address) for s in reversed(sections) if s.old_address and s.new_address]
