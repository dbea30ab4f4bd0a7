"""Two copies of one amendment, of which one lost its marks."""

from dataclasses import replace

from regdiff.diff.documents import compare_sides
from regdiff.diff.restore import restore_marks
from regdiff.filing.document import with_marks
from regdiff.model.address import is_aside
from regdiff.model.change import Change
from regdiff.model.document import Document, Exhibit
from regdiff.model.text import NOWHERE, Style
from regdiff.part40.forms import PART_40

_REASON = "strike marks lost: the other copy of this amendment strikes these words"


def same_amendment(a: Document, b: Document) -> bool:
    """An equal advisory number alone proves nothing, for advisories are amended under one number."""
    if not (a.filing and b.filing and a.filing.effective and a.filing.effective == b.filing.effective):
        return False
    if a.advisory and b.advisory and a.advisory.number:
        return a.advisory.number == b.advisory.number
    return a.filing.submission is not None and (a.filing.exchange, a.filing.submission) == (
        b.filing.exchange,
        b.filing.submission,
    )


def with_marks_of(document: Document, witness: Document) -> Document:
    """The document with the marks that it lost, as far as a copy of the same amendment shows them."""
    if not same_amendment(document, witness):
        return document
    restored = {}
    for n, exhibit in enumerate(document.exhibits):
        if exhibit.announced and not _strikes(exhibit) and (twin := _twin(exhibit, witness)):
            if exhibit.marked and not _strikes(twin):
                continue
            restored[n] = restore_marks(exhibit.blocks, twin.blocks)
    return with_marks(document, restored, PART_40) if restored else document


def _strikes(exhibit: Exhibit) -> bool:
    return any(run.style & Style.DELETED for block in exhibit.blocks for run in block.runs)


def _twin(exhibit: Exhibit, witness: Document) -> Exhibit | None:
    held = {root.address for root in exhibit.after}
    marked = [each for each in witness.exhibits if each.marked and not held.isdisjoint(r.address for r in each.before)]
    return min(marked, key=lambda each: each.name != exhibit.name, default=None)


def lost_strikes(bare: Document, restored: Document, *, is_old: bool) -> list[Change]:
    """The words that read as live in `bare` and are struck in `restored`, as noise on that side of a comparison."""
    if restored is bare:
        return []
    mended = tuple(now for was, now in zip(bare.exhibits, restored.exhibits, strict=True) if was is not now)
    changes = []
    for own in compare_sides(replace(restored, exhibits=mended)).changes:
        if own.old and own.unit != "label" and not is_aside(own.address):
            change = replace(own, op="delete", significance="noise", reason=_REASON, new="", new_place=NOWHERE)
            if not is_old:
                change = replace(change, op="insert", old="", new=own.old, old_place=NOWHERE, new_place=own.old_place)
                change = replace(change, old_address=own.new_address, new_address=own.old_address)
            changes.append(change)
    return changes
