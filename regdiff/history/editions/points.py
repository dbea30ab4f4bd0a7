"""Places in doubt: their lasting names, and the evidence that other editions give on them."""

import hashlib
from collections.abc import Iterable
from datetime import date

from regdiff.clean.key import squash
from regdiff.model.change import Change
from regdiff.model.document import Section
from regdiff.model.history import Part, Point, Reading

BOTH_NEIGHBOURS = "the editions before and after both have it"
_CONTEXT = 3  # words on either side, which tell one place from another and survive a change of parser


def point_id(part: Part, effective: date, change: Change, *words: str) -> str:
    """Short enough to type. It is made of what the files say, so a ruling still finds its point after a rebuild."""
    lead, trail = _around(change)
    said = (part.address, effective.isoformat(), lead, trail, squash(change.subject), *words)
    return hashlib.sha256("\n".join(said).encode(errors="replace")).hexdigest()[:8]


def change_id(part: Part, effective: date, change: Change) -> str:
    return point_id(part, effective, change, change.address, *("".join(t.split()) for t in (change.old, change.new)))


def change_point(part: Part, effective: date, change: Change, earlier: Iterable[str], later: Iterable[str]) -> Point:
    readings = (Reading(change.old, tuple(earlier)), Reading(change.new, tuple(later)))
    return Point(
        change_id(part, effective, change), "change", part, effective, change.address, change.reason, readings,
        change.new, lead=change.lead, trail=change.trail,
    )  # fmt: skip


def _around(change: Change) -> tuple[str, str]:
    return squash(" ".join(change.lead.split()[-_CONTEXT:])), squash(" ".join(change.trail.split()[:_CONTEXT]))


def attested(texts: Iterable[str], change: Change, edition: Section | None) -> str | None:
    """The one of these readings that another edition has at the change's place, if it has just one."""
    if edition is None or change.unit not in ("words", "paragraph", "section"):
        return None
    whole = squash(" ".join(line for section in edition.walk() for line in section.lines()))
    lead, trail = _around(change)
    found = [text for text in texts if lead + squash(text) + trail in whole]
    if not lead and not trail and any(found):  # with no context, no words are found everywhere
        found = list(filter(None, found))
    return found[0] if len(found) == 1 else None
