"""A typeset blackline as HTML: what a PDF is printed from, and an exhibit's web page."""

import re
from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

from regdiff.render import pages, summary
from regdiff.render.blackline.typeset import Line, Paper, Table, marks_of, remark
from regdiff.render.tally import Tally

_MOST_UPRIGHT = 6  # columns of a table that fit between the margins of an upright page
_MOST_NOTES = 6  # beside one paragraph or table; more would run far below it
# A reader cannot tell whether a line that ends on a dash or a slash had a space after it, so none does.
_UNBROKEN = re.compile(r"(?<!\S)(?=\S{2,30}(?!\S))(\S*[-‐–—/]\S*)")


class Margins(NamedTuple):
    """In points. The text lies within them, and citations, notes and page numbers outside."""

    top: int
    right: int
    bottom: int
    left: int


class _Note(NamedTuple):
    numbers: str
    significance: str
    text: str


def margins(paper: Paper) -> Margins:
    return Margins(72, 72, 72, 72) if paper.exhibit else Margins(66, 122, 66, 104)


def html(paper: Paper) -> str:
    changes = paper.comparison.changes
    tally = Tally.of(changes)
    numbers = tally.numbers()
    wide = {b.section.address for b in paper.blocks if isinstance(b, Table) and len(b.widths) > _MOST_UPRIGHT}
    sheets = [(turned, list(run)) for turned, run in groupby(paper.blocks, lambda b: b.section.address in wide)]
    if paper.exhibit and sheets[1:] and len(sheets[0][1]) == 1:  # the legend is not left on a page of its own
        sheets[:2] = [(sheets[1][0], sheets[0][1] + sheets[1][1])]
    marked = {mark.change for block in paper.blocks for mark in marks_of(block) if mark.change}
    return pages.render(
        "paper.html",
        paper=paper,
        comparison=paper.comparison,
        margins=margins(paper),
        sheets=sheets,
        numbers=numbers,
        notes=lambda block: _notes(block, numbers),
        words=_UNBROKEN.split,
        counts=tally.counts(),
        has_moves=any(change.op == "move" for change in marked),
        has_noise=any(change.significance == "noise" for change in marked),
        headline=summary.verdict(paper.comparison),
        points=summary.summarise(changes),
        set_apart=summary.set_apart(changes),
    )


def _notes(block: Line | Table, numbers: Mapping[int, str]) -> list[_Note]:
    """Changes that are told in the same words share a note."""
    groups: dict[tuple[str, str], list[str]] = {}
    for change in block.notes:
        groups.setdefault((change.significance, remark(change, block)), []).append(numbers[change.id])
    notes = [_Note(", ".join(own) if len(own) < 4 else f"{own[0]} … {own[-1]}", *told) for told, own in groups.items()]
    return [note for at, note in enumerate(notes) if at < _MOST_NOTES or note.significance == "uncertain"]
