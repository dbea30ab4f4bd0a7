"""The clippings of one page, within a budget of bytes."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, Literal

from regdiff.model import limits
from regdiff.model.blocks import Notice
from regdiff.model.change import Change, Comparison
from regdiff.model.errors import RegdiffError
from regdiff.model.finding import Audit, Quote
from regdiff.render import wording
from regdiff.render.evidence.clipping import Clipping
from regdiff.render.evidence.originals import Original

if TYPE_CHECKING:
    from regdiff import Archive
    from regdiff.model.box import Whereabouts
    from regdiff.model.history import Point, Stored

BUDGET = 8 * limits.MB  # a page, which with its text still passes a mail server
_LEFT_OUT = Clipping("", "not shown, to keep this file within its size.")


class Evidence:
    """Clippings by what they bear on: a change's id, a point's id, or the quotes of one instance of a finding."""

    def __init__(self) -> None:
        self.clippings: dict[Hashable, list[Clipping]] = {}
        self._room, self._left_out = BUDGET, 0

    @property
    def warnings(self) -> list[Notice]:
        if not self._left_out:
            return []
        message = (
            f"the originals are not shown at {wording.counted(self._left_out, 'place')}, "
            f"since a page holds at most {BUDGET // limits.MB} MB of them; each such place says so"
        )
        return [Notice("evidence-limit", wording.capitalised(message))]

    @classmethod
    def of_changes(cls, comparison: Comparison, changes: Sequence[Change]) -> "Evidence":
        """Uncertain changes have the first call on the budget."""
        evidence, new = cls(), Original(comparison.new)
        sides: dict[Literal["old", "new"], Original] = {
            "old": new if comparison.own_marks else Original(comparison.old),
            "new": new,
        }
        sides = {side: original for side, original in sides.items() if original.has_pages or original.has_lines}

        @cache
        def located(side: Literal["old", "new"]) -> "dict[int, Whereabouts]":
            from regdiff.places import locate_changes

            return locate_changes(replace(comparison, changes=tuple(changes)), side, sides[side].locator)

        def cut(change: Change) -> Iterator[Clipping]:
            for side, original in sides.items():
                words, place = (change.old, change.old_place) if side == "old" else (change.new, change.new_place)
                if change.unit == "object" or (comparison.own_marks and not words and (change.old or change.new)):
                    continue
                quote = Quote(side, words, place, change.lead, change.trail)
                if original.has_pages:
                    found = located(side)[change.id]
                    yield from original.clippings(quote, [found.caret] if found.caret else found.boxes)
                else:
                    yield from original.clippings(quote)

        for change in sorted(changes, key=lambda change: change.significance != "uncertain") if sides else ():
            evidence._add(change.id, partial(cut, change))
        return evidence

    @classmethod
    def of_findings(cls, audit: Audit) -> "Evidence":
        evidence, own = cls(), Original(audit.document)
        priors = [(name, Original(document)) for name, document in audit.priors]

        def cut(code: str, address: str, quotes: Sequence[Quote]) -> Iterator[Clipping]:
            for n, quote in enumerate(quotes):
                if code == "unmarked-change" and n == 0:
                    for original in (original for name, original in priors if name == quote.source):
                        # An archive's text may be pieced from several files, so its places are not taken on trust.
                        found = quote if quote.source == audit.against else original.placed(quote, address)
                        yield from original.clippings(found) if found else ()
                elif any(quote.place):
                    yield from own.clippings(quote)

        for finding in audit.findings:
            for quotes in finding.quotes:
                evidence._add(quotes, partial(cut, finding.code, finding.address, quotes))
        return evidence

    @classmethod
    def of_points(cls, archive: "Archive", points: Sequence["Point"]) -> "Evidence":
        evidence = cls()
        named: dict[str, list[Stored]] = {}
        for file in archive.files():
            for name in {file.title, f"{file.title} ({file.name})"}:
                named.setdefault(name, []).append(file)

        @cache
        def original(file: "Stored") -> Original | None:
            try:
                return Original(replace(archive.document(file), original=archive.original(file)))
            except RegdiffError:
                return None  # its own page says why

        def cut(point: "Point") -> Iterator[Clipping]:
            for number, reading in enumerate(point.readings, 1):
                quote = Quote(f"reading {number}", reading.text, lead=point.lead, trail=point.trail)
                files = dict.fromkeys(file for name in reading.sources for file in named.get(name, ()))
                for each in filter(None, map(original, files)):
                    if found := each.placed(quote, point.address):
                        yield from each.clippings(found)

        for point in points:
            evidence._add(point.id, partial(cut, point))
        return evidence

    def _add(self, subject: Hashable, cut: Callable[[], Iterator[Clipping]]) -> None:
        found = [] if self._left_out else list(cut())
        self._room -= sum(clipping.size for clipping in found)
        if self._room < 0:
            found, self._left_out = [_LEFT_OUT], self._left_out + 1
        if found:
            self.clippings[subject] = found
