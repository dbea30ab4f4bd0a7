"""Struck words in two drafts of a blackline. Neither text has them, but each draft says by them what stood before."""

from collections.abc import Iterator
from itertools import groupby

from regdiff.clean.key import squash, words_of
from regdiff.diff.asides import Difference
from regdiff.diff.classing.classes import Verdict
from regdiff.model.aside import Aside, set_aside
from regdiff.model.document import Document
from regdiff.model.text import Run, Style

_DIFFER = Verdict("editorial", "the drafts strike different words here")
_CONTEXT = 30  # letters on either side, by which a place is known in the other draft


def struck_differences(old: Document, new: Document) -> Iterator[Difference]:
    if not all(any(exhibit.marked for exhibit in document.exhibits) for document in (old, new)):
        return
    was, now = _struck(old), _struck(new)
    for place, asides in now.items():
        for theirs, own in zip(was.get(place, ()), asides, strict=False):
            if words_of(theirs.old) != words_of(own.old):
                yield Difference(theirs, own, _DIFFER)


def _struck(document: Document) -> dict[tuple[str, str], list[Aside]]:
    """By the live letters around each passage."""
    runs = [
        run
        for exhibit in document.exhibits
        if exhibit.marked
        for block in exhibit.blocks
        for run in (*block.runs, Run(" ", block.runs[-1].style & Style.DELETED if block.runs else Style.NONE))
    ]
    groups = [(gone, list(group)) for gone, group in groupby(runs, lambda run: bool(run.style & Style.DELETED))]
    live = ["".join(run.text for run in group) for _, group in groups]
    found: dict[tuple[str, str], list[Aside]] = {}
    for n, (gone, group) in enumerate(groups):
        if gone:
            lead, trail = (
                "".join(live[max(n - 1, 0) : n])[-4 * _CONTEXT :],
                "".join(live[n + 1 : n + 2])[: 4 * _CONTEXT],
            )
            aside = set_aside("hidden", "struck text", [Run(run.text, place=run.place) for run in group])
            found.setdefault((squash(lead)[-_CONTEXT:], squash(trail)[:_CONTEXT]), []).append(aside)
    return found
