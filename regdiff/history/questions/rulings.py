"""The points on which a person can rule, the words that a ruling stands for, and the rulings that have lapsed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from regdiff.history.editions.anchors import anchor_of
from regdiff.history.editions.timelines import Timelines
from regdiff.history.store.rulings import Anchor, Row
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Lapsed, Point


def points(timelines: Timelines, everything: bool) -> list[Point]:
    return in_order(point for point in _each(timelines, changes=everything) if everything or point.state == "open")


def in_order(points: Iterable[Point]) -> list[Point]:
    """Oldest first, and each once."""
    found: dict[str, Point] = {}
    for point in points:
        found.setdefault(point.id, point)
    return sorted(found.values(), key=lambda point: point.effective)


def _each(timelines: Timelines, *, changes: bool = False) -> Iterator[Point]:
    """With `changes`, also each substantive change that nothing puts in doubt."""
    for part in timelines.catalog.parts():
        timeline = timelines.of(part)
        yield from (point for edition in timeline for point in edition.points)
        for earlier, edition in pairwise(timeline) if changes else ():
            yield from undoubted(timelines, earlier, edition)


def undoubted(timelines: Timelines, earlier: Edition, edition: Edition) -> Iterator[Point]:
    """Each substantive change of an edition that is none of its points."""
    printed = edition.unmended or edition.changes
    listed = {point.id for point in edition.points}
    doubts = timelines.rulings_of(edition.part).changes(earlier, edition, printed)
    for change, doubt in zip(printed, doubts, strict=True):
        if change.significance == "substantive" and listed.isdisjoint((doubt.point.id, doubt.ruled.id)):
            yield replace(doubt.point, state="settled", basis="nothing puts it in doubt")


def find(timelines: Timelines, typed: str) -> list[Point]:
    """The point with this id. There are several where one ruling covers what is now cut into several changes."""
    found = [point for point in _each(timelines, changes=True) if typed and point.id.startswith(typed.lower())]
    if len({point.id for point in found}) != 1:
        raise RegdiffError(f"{typed!r} is not the id of one point; 'regdiff resolve --all' lists the points")
    return found


def found_anchors(timelines: Timelines) -> dict[int, list[Anchor]]:
    """For each ruling of format 1 that applies, by its number: the anchor of every place at which it does."""
    numbers = {row.ruling.point: row.number for row in timelines.rulings.rows if row.anchors is None}
    found: dict[int, list[Anchor]] = {}
    for point in _each(timelines) if numbers else ():
        if point.state == "ruled" and point.id in numbers:
            found.setdefault(numbers[point.id], []).append(anchor_of(point, point.shown))
    return found


def lapsed(timelines: Timelines, known: Iterable[Point] | None = None) -> list[Lapsed]:
    """`known` are the points of every part, if the caller has them."""
    rows, points = timelines.rulings.rows, _each(timelines) if known is None else known
    applied = {point.id for point in points if point.state == "ruled"} if rows else set()
    return [_lapsed(timelines, row) for row in rows if row.ruling.point not in applied]


def _lapsed(timelines: Timelines, row: Row) -> Lapsed:
    ruling, anchors = row.ruling, row.anchors or ()
    place = anchors[0].place if anchors else None
    erased = row.anchors is not None and not any(anchor.marks for anchor in anchors)
    chosen = any(mark.readings for anchor in anchors for mark in anchor.marks)
    if erased:
        reason = "its words were erased with a file that it quoted"
    elif not all(timelines.rulings.roots(file) for anchor in anchors for file in (*anchor.files, *anchor.earlier)):
        reason = "a file that it concerns is removed, or cannot be read"
    else:
        reason = "the history no longer has this difference"
    text = None if erased or (chosen and not place) else ruling.text
    return Lapsed(ruling.point, reason, place or None, text, ruling.note, ruling.damage, ruling.author, ruling.ruled_at)


def wording(point: Point, reading: int | None, text: str | None, damage: bool) -> str:
    if damage and (point.kind != "change" or reading or text is not None):
        raise RegdiffError("damage is ruled alone, and only on a change between two editions; choose a reading")
    reading = 2 if damage else reading
    if (reading is None) == (text is None) or not 1 <= (reading or 1) <= len(point.readings):
        raise RegdiffError(f"give either a reading from 1 to {len(point.readings)}, or the true text")
    return point.readings[reading - 1].text if reading else " ".join((text or "").split())
