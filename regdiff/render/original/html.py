"""The two files' pages side by side, as one HTML file that needs nothing else."""

import base64
import io
import math
from dataclasses import dataclass, field
from itertools import groupby, zip_longest

from regdiff.model.box import Box
from regdiff.model.change import Comparison
from regdiff.model.errors import RegdiffError
from regdiff.model.limits import MB
from regdiff.places import Locator
from regdiff.render import pages, summary, wording
from regdiff.render.original.marks import Mark, caret_points, marks, new_pages
from regdiff.render.tally import Tally

BUDGET = 18 * MB  # of pictures and their text, so that the file can go by e-mail
_SHORT = 12  # pages: a file no longer is shown whole
_WIDEST, _NARROWEST = 1100, 620  # pixels of a letter page; at the second, small print can just be read
_AT_WIDEST = 130  # pages of print that fit the budget
_LETTER = 612 * 792
_LINE_COST = 90  # bytes of markup around a line of text


@dataclass(slots=True)
class _Page:
    """`fault` says why it has no picture."""

    number: int
    marks: list[Mark]
    bounds: Box | None = None
    picture: str = ""
    lines: list[tuple[str, Box]] = field(default_factory=list)
    fault: str = ""


@dataclass(frozen=True, slots=True)
class _Pane:
    """`parts` are pages, and ranges of those that are folded. `unplaced` are the changes that have no box."""

    side: str
    name: str
    locator: Locator
    parts: list[_Page | range]
    unplaced: set[int]


def side_by_side(comparison: Comparison) -> str:
    new, old = new_pages(comparison), Locator(comparison.old)
    names, tally = wording.side_names(comparison), Tally.of(comparison.changes)
    found = marks(comparison, "old", old), marks(comparison, "new", new)
    panes = [_pane("old", names[0], old, found[0]), _pane("new", names[1], new, found[1])]
    _draw(panes)
    shown = [part for pane in panes for part in pane.parts if isinstance(part, _Page)]
    return pages.render(
        "original.html",
        comparison=comparison,
        headline=summary.verdict(comparison),
        set_apart=summary.set_apart(comparison.changes),
        changes=[change for change in comparison.changes if change.significance != "noise"],
        numbers=tally.numbers(),
        panes=panes,
        undrawn=sum(bool(page.fault) for page in shown),
        caret_points=caret_points,
    )


def _pane(side: str, name: str, locator: Locator, found: list[Mark]) -> _Pane:
    by_page: dict[int, list[Mark]] = {}
    for mark in found:
        by_page.setdefault(mark.tag.page, []).append(mark)
    parts: list[_Page | range] = []
    for is_shown, group in groupby(range(1, locator.pages + 1), lambda n: n in by_page or locator.pages <= _SHORT):
        run = list(group)
        parts += [_Page(n, by_page.get(n, [])) for n in run] if is_shown else [range(run[0], run[-1] + 1)]
    return _Pane(side, name, locator, parts, {mark.change.id for mark in found if mark.kind == "note"})


def _draw(panes: list[_Pane]) -> None:
    """Spends the budget on both files alike, and first on the pages that have most to show."""
    sides = ([(part, pane.locator) for part in pane.parts if isinstance(part, _Page)] for pane in panes)
    waiting = [each for pair in zip_longest(*sides) for each in pair if each]
    waiting.sort(key=lambda each: (not each[0].marks, not any(mark.change.to_read for mark in each[0].marks)))
    width = max(_WIDEST * math.sqrt(_AT_WIDEST / max(len(waiting), _AT_WIDEST)), _NARROWEST)
    left = BUDGET
    for page, locator in waiting:
        try:
            page.bounds = box = locator.bounds(page.number)
            if left > 0:
                scale = width / 612 * math.sqrt(_LETTER / ((box.x1 - box.x0) * (box.bottom - box.top)))
                scale = min(scale, 8 * _WIDEST / max(box.x1 - box.x0, box.bottom - box.top))
                locator.picture(page.number, None, scale).save(file := io.BytesIO(), "WEBP", quality=55, method=2)
                picture, lines = base64.b64encode(file.getvalue()).decode(), locator.lines(page.number)
                left -= len(picture) + sum(len(text.encode()) + _LINE_COST for text, _ in lines)
                if left >= 0:
                    page.picture, page.lines = picture, lines
            if not page.picture:
                page.fault = "left out to keep this file small; narrow the comparison with --only"
        except RegdiffError as error:
            page.fault = str(error)
