"""Copies of one edition, collated into one text.

Copies from one extractor share its errors, so no reading wins by a majority.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from regdiff.clean.words import is_english
from regdiff.diff.classing.classes import SKIPPED
from regdiff.diff.parts import Pair, compare_parts
from regdiff.diff.undo import patched
from regdiff.history.editions.anchors import PartRulings
from regdiff.history.editions.copies import Copy
from regdiff.history.editions.points import BOTH_NEIGHBOURS, attested
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Section
from regdiff.model.history import Edition, Point, Reading
from regdiff.model.text import Side, Style

Neighbours = tuple[Section | None, Section | None]  # the editions before and after, from other files


@dataclass(slots=True)
class _Dispute:
    """What other copies say, and who says it, where they differ from the most trusted one."""

    change: Change
    others: dict[str, tuple[Change, Comparison, Section]] = field(default_factory=dict)
    sources: dict[str, list[Copy]] = field(default_factory=dict)


def collate(
    edition: Edition, copies: Sequence[Copy], side: Side, neighbours: Neighbours, rulings: PartRulings
) -> tuple[Section | None, list[Point]]:
    """The first copy's text, mended by the others, and every place where they disagree, as a point of `edition`."""
    base, text = copies[0], copies[0].text(side)
    witnesses = [copy for copy in copies[1:] if copy.text(side) and (side == "after" or copy.blackline)]
    if text is None:
        return None, []
    own = text
    disputes: dict[object, _Dispute] = {}
    for copy in witnesses:
        other = copy.text(side)
        assert other
        comparison = compare_parts(copy.document, replace(base.document, exhibits=()), [Pair(other, own)])
        seen: Counter[object] = Counter()
        for change in comparison.changes:
            if change.to_read:
                key = (change.address, change.subject, change.lead, change.new, change.trail)
                dispute = disputes.setdefault((key, seen[key]), _Dispute(change))
                seen[key] += 1
                dispute.others.setdefault(change.old, (change, comparison, other))
                dispute.sources.setdefault(change.old, []).append(copy)
            elif change.significance == "noise" and _is_better_spelled(change):
                text = patched(text, change, change.old, comparison, other) or text
    points, differences = [], []
    for dispute in disputes.values():
        dissenting = [copy for each in dispute.sources.values() for copy in each]
        agreeing = [copy for copy in (base, *witnesses) if not any(copy is each for each in dissenting)]
        dispute.sources = {dispute.change.new: agreeing, **dispute.sources}
        readings = tuple(Reading(words, tuple(_names(each))) for words, each in dispute.sources.items())
        differences.append((dispute.change, readings))
    doubts = rulings.doubts("copies", edition, differences, side=side)
    for dispute, doubt in zip(disputes.values(), doubts, strict=True):
        point = doubt.ruled if doubt.ruling else _decided(doubt.point, dispute, own, neighbours)
        if point.shown != dispute.change.new:
            change, comparison, other = dispute.others.get(point.shown) or next(iter(dispute.others.values()))
            mended = patched(text, change, point.shown, comparison, other)
            text, point = (mended, point) if mended else (text, doubt.point)
        points.append(point)
    return text, points


def _is_better_spelled(change: Change) -> bool:
    if change.reason == "lost hyphen":
        return change.old.count("-") > change.new.count("-")
    if change.reason not in ("misread character", "split or glued word", "hyphen from a line's end"):
        return False
    old, new = (all(map(is_english, re.findall(r"\w+", text))) for text in (change.old, change.new))
    return old and not new


def _decided(point: Point, dispute: _Dispute, own: Section, neighbours: Neighbours) -> Point:
    change, sources = dispute.change, dispute.sources
    votes = [attested(sources, change, edition) for edition in neighbours]
    exact = [text for text, copies in sources.items() if any(map(_is_original, copies))]
    if change.significance == "uncertain" and len(exact) == 1:
        return replace(point, shown=exact[0], state="settled", basis="a copy that no extractor or OCR touched has it")
    if change.reason == SKIPPED.reason:
        whole = max(sources, key=len)
        if votes[0] is not None and votes[0] == votes[1] != whole:
            return replace(point, shown=whole)
        return replace(point, shown=whole, state="settled", basis="a whole phrase beats a skipped one")
    agreed = {vote for vote in votes if vote is not None}
    # A misread letter comes back wherever the same extractor meets the same word, so other editions prove nothing.
    if change.significance == "uncertain" or len(agreed) != 1 or _is_inserted(change, own):
        return point
    if None in votes or exact:
        return point if exact else replace(point, shown=agreed.pop())
    return replace(point, shown=agreed.pop(), state="settled", basis=BOTH_NEIGHBOURS)


def _is_original(copy: Copy) -> bool:
    """Text that shows no damage may still have been extracted, so it proves nothing against another copy."""
    return not copy.document.lossy and copy.document.format != "text"


def _names(copies: Sequence[Copy]) -> list[str]:
    return [c.stored.name if c.stored.title == c.stored.name else f"{c.stored.title} ({c.stored.name})" for c in copies]


def _is_inserted(change: Change, own: Section) -> bool:
    runs = (run for s in own.walk() if s.address == change.new_address for block in s.blocks for run in block.runs)
    return bool(change.new) and change.new in "".join(run.text for run in runs if run.style & Style.INSERTED)
