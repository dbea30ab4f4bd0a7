"""What is drawn on each page: the changes, each with its number in the margin."""

from dataclasses import dataclass
from typing import Literal

from regdiff.model.box import Box
from regdiff.model.change import Change, Comparison
from regdiff.model.errors import RegdiffError
from regdiff.places import Locator, locate_changes
from regdiff.places.geometry import around
from regdiff.render.tally import Tally

TAG_HEIGHT = 10  # points
_DIGIT = 4.6  # points across, in a tag's type
_INSET = 8  # points from the edge of the page, which printers do not reach


@dataclass(frozen=True, slots=True)
class Mark:
    """A change on one page. A caret has one box, without width; a note, for a change that was not found, has none."""

    change: Change
    number: str
    kind: Literal["words", "caret", "note"]
    boxes: tuple[Box, ...]
    tag: Box
    first: bool


def new_pages(comparison: Comparison) -> Locator:
    """Raises RegdiffError if the new file has no pages to mark."""
    document = comparison.new
    locator = Locator(document)
    if locator.pages:
        return locator
    if document.format not in ("pdf", "image"):
        cause, remedy = "has no pages to mark", "save it as a PDF and compare that"
    elif not document.original:
        cause, remedy = "is not at hand as a file", "compare the file itself"
    else:
        cause, remedy = "is a portfolio or is damaged, so its pages cannot be marked", "save its pages as a plain PDF"
    raise RegdiffError(f"{document.name} {cause}; {remedy}, or leave out --on-original")


def marks(comparison: Comparison, side: Literal["old", "new"], locator: Locator) -> list[Mark]:
    """A mark or more for each change but noise, in the order of the changes."""
    if not locator.pages:
        return []
    numbers, found = Tally.of(comparison.changes).numbers(), locate_changes(comparison, side, locator)
    margins = _Margins(locator)
    made = []
    for change in comparison.changes:
        if change.id not in numbers:
            continue
        where, number = found[change.id], numbers[change.id]
        boxes = (where.caret,) if where.caret else where.boxes
        for n, page in enumerate(dict.fromkeys(box.page for box in boxes)):
            here = tuple(box for box in boxes if box.page == page)
            tag = margins.tag(page, around(list(here)).top, number)
            made.append(Mark(change, number, "caret" if where.caret else "words", here, tag, n == 0))
        if not boxes and (side == "new" or change.old or where.page):
            page = where.page if where.page and locator.shows(where.page) else locator.first_page()
            made.append(Mark(change, number, "note", (), margins.tag(page, None, number), True))
    return made


class _Margins:
    """Gives each tag a place of its own in a page's left margin."""

    def __init__(self, locator: Locator) -> None:
        self._locator = locator
        self._taken: dict[int, list[Box]] = {}

    def tag(self, page: int, top: float | None, number: str) -> Box:
        whole = self._locator.bounds(page)
        width, taken = 5 + _DIGIT * len(number), self._taken.setdefault(page, [])
        lowest = whole.bottom - TAG_HEIGHT
        top = min(whole.top + 4 * _INSET if top is None else max(top, whole.top), lowest)
        while True:
            beside = [box for box in taken if abs(box.top - top) < TAG_HEIGHT]
            left = max((box.x1 + 1 for box in beside), default=whole.x0 + _INSET)
            # Two abreast leave clear the text of a page with an ordinary margin.
            if left + width <= whole.x0 + 5.5 * _INSET or not beside or top + TAG_HEIGHT >= lowest:
                taken.append(Box(page, left, top, left + width, top + TAG_HEIGHT))
                return taken[-1]
            top = max(box.bottom for box in beside) + 1


def caret_points(caret: Box) -> list[tuple[float, float]]:
    """A wedge under the line that points at the gap."""
    if caret.x1 - caret.x0 > caret.bottom - caret.top:  # the line runs up or down
        return [(caret.x1 - 4, caret.top), (caret.x1 + 2, caret.top - 3.5), (caret.x1 + 2, caret.top + 3.5)]
    return [(caret.x0, caret.bottom - 4), (caret.x0 - 3.5, caret.bottom + 2), (caret.x0 + 3.5, caret.bottom + 2)]
