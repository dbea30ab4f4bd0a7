"""The changes of a comparison, found in each of its files."""

from collections.abc import Iterator
from typing import Literal

from regdiff.model.address import is_aside
from regdiff.model.box import Whereabouts
from regdiff.model.change import Comparison, Grid, Passage, Segment
from regdiff.model.text import Place
from regdiff.places.locator import Locator

_CONTEXT = 1000  # characters on either side, which is more than a search uses


def locate(comparison: Comparison) -> dict[int, tuple[Whereabouts, Whereabouts]]:
    """Where each change stands on the pages of the old file and of the new, by its id."""
    old, new = locate_changes(comparison, "old"), locate_changes(comparison, "new")
    return {number: (old[number], new[number]) for number in new}


def locate_changes(
    comparison: Comparison, side: Literal["old", "new"], locator: Locator | None = None, *, carets: bool = True
) -> dict[int, Whereabouts]:
    """Where each change stands in one of the files, by its id."""
    locator = locator or Locator(comparison.old if side == "old" else comparison.new)
    if not comparison.changes or not locator.pages:
        return {change.id: Whereabouts() for change in comparison.changes}
    text, spans = _text(comparison, side)
    ends = _pages_reached(comparison, side) if carets else {}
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
            # What is set aside has no neighbours on the page but those of its own paragraph.
            is_placed = carets and (not is_aside(change.address) or change.lead or change.trail)
            caret = locator.caret(lead, trail, place) if is_placed else None
            if is_placed and not caret and not place.page:
                place = Place(page=ends.get(change.id))
                caret = locator.caret(lead, trail, place) if place.page else None
            found[change.id] = Whereabouts(caret=caret, page=caret.page if caret else place.page)
    return found


def _pages_reached(comparison: Comparison, side: Literal["old", "new"]) -> dict[int, int]:
    """For each change, the page on which its section ends; or the section before, where this file lacks its own."""
    document = comparison.old if side == "old" else comparison.new
    sections = document.sections("before" if comparison.own_marks and side == "old" else "after")
    by_address = {section.address: section for section in sections}
    reached: dict[int, int] = {}
    page = None
    for each in comparison.sections:
        if section := by_address.get((each.old_address if side == "old" else each.new_address) or ""):
            runs = section.content[-1].runs if section.content else ()
            page = (runs[-1].place.page if runs else section.place.page) or page
        if page:
            reached |= dict.fromkeys(each.change_ids(), page)
    return reached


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
