"""The changes of a comparison, found in each of its files."""

from collections.abc import Iterator
from typing import Literal

from regdiff.model.box import Whereabouts
from regdiff.model.change import Comparison, Grid, Passage, Segment
from regdiff.places.locator import Locator

_CONTEXT = 500  # characters on either side, which is more than a search uses


def locate_changes(
    comparison: Comparison, side: Literal["old", "new"], locator: Locator | None = None, *, carets: bool = True
) -> dict[int, Whereabouts]:
    """Where each change stands in one of the files, by its id."""
    locator = locator or Locator(comparison.old if side == "old" else comparison.new)
    if not comparison.changes or not locator.pages:
        return {change.id: Whereabouts() for change in comparison.changes}
    text, spans = _text(comparison, side)
    found = {}
    for change in comparison.changes:
        words, place = (change.old, change.old_place) if side == "old" else (change.new, change.new_place)
        lead, trail = change.lead, change.trail
        if change.id in spans:
            # A change's own lead and trail are the new file's, and stop at the end of the paragraph.
            start, end = spans[change.id]
            if words and (at := text.find(words, start, end)) >= 0:
                start, end = at, at + len(words)
            lead, trail = text[max(start - _CONTEXT, 0) : start], text[end : end + _CONTEXT]
        if change.unit == "object":  # its words only name it
            found[change.id] = Whereabouts(page=place.page)
        elif words.strip():
            found[change.id] = Whereabouts(locator.boxes(words, lead, trail, place), page=place.page)
        else:
            caret = locator.caret(lead, trail, place) if carets else None
            found[change.id] = Whereabouts(caret=caret, page=caret.page if caret else place.page)
    return found


def _text(comparison: Comparison, side: Literal["old", "new"]) -> tuple[str, dict[int, tuple[int, int]]]:
    """One side's whole text, and each change's stretch of it."""
    parts: list[str] = []
    spans: dict[int, tuple[int, int]] = {}
    at = 0
    for block in (block for section in comparison.sections for block in section.blocks):
        if block.arrived and side == "old":  # the text stands at its old place too
            continue
        for segment in _segments(block):
            parts.append(segment.old if side == "old" else segment.new)
            for number in filter(None, (segment.change, block.arrived)):
                start, end = spans.get(number, (at, at))
                if parts[-1].strip() or start == end:
                    spans[number] = start if start < end else at, at + len(parts[-1])
            at += len(parts[-1])
    return "".join(parts), spans


def _segments(block: Passage | Grid) -> Iterator[Segment]:
    for cell in (block,) if isinstance(block, Passage) else (cell for row in block.rows for cell in row):
        yield from cell.segments
        yield Segment("\n", "\n")
