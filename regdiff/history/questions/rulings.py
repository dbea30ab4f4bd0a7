"""The points on which a person can rule, and the words that a ruling stands for."""

from dataclasses import replace
from itertools import pairwise

from regdiff.history.editions.points import change_point
from regdiff.history.editions.timelines import Timelines
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Point


def points(timelines: Timelines, everything: bool) -> list[Point]:
    found: dict[str, Point] = {}
    for timeline in map(timelines.of, timelines.catalog.parts()):
        found |= {p.id: p for edition in timeline for p in edition.points if everything or p.state == "open"}
        for earlier, edition in pairwise(timeline) if everything else ():
            names = [[stored.title for stored in each.sources] for each in (earlier, edition)]
            for change in (each for each in edition.changes if each.significance == "substantive"):
                point = change_point(edition.part, edition.effective, change, *names)
                found.setdefault(point.id, replace(point, state="settled", basis="nothing puts it in doubt"))
    return sorted(found.values(), key=lambda point: point.effective)


def find(timelines: Timelines, typed: str) -> Point:
    found = [point for point in points(timelines, True) if typed and point.id.startswith(typed.lower())]
    if len(found) != 1:
        raise RegdiffError(f"{typed!r} is not the id of one point; 'regdiff resolve --all' lists the points")
    return found[0]


def wording(point: Point, reading: int | None, text: str | None, damage: bool) -> str:
    if damage and (point.kind != "change" or reading or text is not None):
        raise RegdiffError("damage is ruled alone, and only on a change between two editions; choose a reading")
    reading = 2 if damage else reading
    if (reading is None) == (text is None) or not 1 <= (reading or 1) <= len(point.readings):
        raise RegdiffError(f"give either a reading from 1 to {len(point.readings)}, or the true text")
    return point.readings[reading - 1].text if reading else " ".join((text or "").split())
