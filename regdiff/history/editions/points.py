"""The evidence that other editions give on a place in doubt."""

from collections.abc import Iterable

from regdiff.clean.key import squash
from regdiff.model.change import Change
from regdiff.model.document import Section

BOTH_NEIGHBOURS = "the editions before and after both have it"
_CONTEXT = 3  # words on either side


def around(change: Change) -> tuple[str, str]:
    return squash(" ".join(change.lead.split()[-_CONTEXT:])), squash(" ".join(change.trail.split()[:_CONTEXT]))


def attested(texts: Iterable[str], change: Change, edition: Section | None) -> str | None:
    """The one of these readings that another edition has at the change's place, if it has just one."""
    if edition is None or change.unit not in ("words", "paragraph", "section"):
        return None
    whole = squash(" ".join(line for section in edition.walk() for line in section.lines()))
    lead, trail = around(change)
    found = [text for text in texts if lead + squash(text) + trail in whole]
    if not lead and not trail and any(found):  # with no context, no words are found everywhere
        found = list(filter(None, found))
    return found[0] if len(found) == 1 else None
