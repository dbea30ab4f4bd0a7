"""What evidence and rulings make of the changes between two editions."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.diff.classing.classes import SKIPPED
from regdiff.diff.undo import patched
from regdiff.history.editions.anchors import PartRulings
from regdiff.history.editions.points import BOTH_NEIGHBOURS, attested
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Section
from regdiff.model.history import Edition, Point, Ruling

Mend = Callable[[Section], Section]


class Weighed(NamedTuple):
    """`left` are the changes that no mend touches, each with the ruling that confirms it or calls it damage."""

    points: list[Point]
    mends: list[Mend]
    left: list[tuple[Change, Ruling | None]]

    def classed(self, changes: Sequence[Change]) -> tuple[Change, ...]:
        """The changes of the mended text, with the significance that rulings give them."""
        rulings: dict[object, list[Ruling | None]] = defaultdict(list)
        for change, ruling in self.left:
            rulings[change.address, change.old, change.new].append(ruling)
        return tuple(_ruled(c, (rulings[c.address, c.old, c.new] or [None]).pop(0)) for c in changes)


def weigh(
    earlier: Edition, edition: Edition, comparison: Comparison, following: Section | None, rulings: PartRulings
) -> Weighed:
    """`edition` has the text that its files give it. `following` is the next amendment's before."""
    weighed, changes = Weighed([], [], []), comparison.changes
    if not rulings.rows and all(change.significance != "uncertain" for change in changes):
        return weighed
    for change, doubt in zip(changes, rulings.changes(earlier, edition, changes), strict=True):
        point = doubt.ruled
        if point.state == "open" and change.significance == "uncertain" and _is_skip(change, following):
            point = replace(point, shown=change.old, state="settled", basis=BOTH_NEIGHBOURS)
        mend = _mend(earlier.text, change, point.shown, comparison)
        if point.shown == change.new:
            weighed.left.append((change, doubt.ruling))
        elif all(mend(text) is not text for text in comparison.new.after):
            weighed.mends.append(mend)
        else:
            point = doubt.point
            weighed.left.append((change, None))
        if point.state != "open" or change.significance == "uncertain":
            weighed.points.append(point)
    return weighed


def _mend(old: Section | None, change: Change, words: str, comparison: Comparison) -> Mend:
    return lambda text: (old and patched(text, change, words, comparison, old)) or text


def _ruled(change: Change, ruling: Ruling | None) -> Change:
    if ruling is None:
        return change
    if ruling.damage:
        return replace(change, significance="noise", reason="ruled to be damage in the earlier copy")
    return replace(change, significance="substantive", reason="ruled to be a real change")


def _is_skip(change: Change, following: Section | None) -> bool:
    """Whether words that seem to have been deleted are back in the next edition."""
    missing = change.reason == SKIPPED.reason and len(change.old) > len(change.new)
    return missing and attested((change.old, change.new), change, following) == change.old
