"""Footnotes: taking them off the foot of the page, and putting each after the paragraph that cites it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from regdiff.model.blocks import Block, Paragraph
from regdiff.model.prose import is_closed, runs_on, starts_lower
from regdiff.model.text import Run, Style, cut
from regdiff.readers.paged.columns import Flow
from regdiff.readers.paged.lines import Line, joined
from regdiff.readers.paged.sheet import Sheet
from regdiff.readers.paged.tables import SNAP, Grid

_MARK = re.compile(r"\d{1,3}(?![\d,%]|\.\d)|[*†‡]{1,3}|[¹²³⁴⁵⁶⁷⁸⁹⁰]+")
_SMALLER = 0.94  # of the text's size: notes are a point smaller at least
_LOW = 0.7  # of the page's height: notes end below this; higher up, small print is a table's legend or text
_INDENT = 40  # points from the separator's start to a note's


@dataclass(slots=True)
class Note:
    mark: str
    lines: list[Line]


def take_footnotes(flow: Flow, sheet: Sheet, size: float, notes: list[Note]) -> None:
    """Moves the notes that end a flow to `notes`. `size` is that of the document's text."""
    start = len(flow)
    while start and isinstance(flow[start - 1], Line):
        start -= 1
    lines = [item for item in flow[start:] if isinstance(item, Line)]
    if not lines or lines[-1].baseline < _LOW * sheet.height:
        return
    cited = {mark for line in sheet.lines for mark in _citations(line.runs[1:])}
    cited.update(mark for table in sheet.tables for mark in _citations(table.table().runs))
    largest = [0.0] * (len(lines) + 1)
    for n in reversed(range(len(lines))):
        largest[n] = max(largest[n + 1], lines[n].size)
    for n, line in enumerate(lines):
        if n + start == 0:
            continue
        small, mark = largest[n] < _SMALLER * size, _mark(line)
        raised = bool(mark) and bool(line.runs[0].style & Style.RAISED)
        if not (small or raised):
            continue
        above = flow[start + n - 1]
        ruled = _is_ruled_off(above.baseline if isinstance(above, Line) else above.bottom + SNAP, line, sheet)
        last = notes[-1].lines[-1] if notes else None
        runs_over = small and last and last.page == sheet.number - 1 and (ruled or _is_rest(last, line, above))
        if (mark and (mark in cited) + small + raised + ruled >= 2 and (mark in cited or ruled or raised)) or runs_over:
            for each in lines[n:]:
                mark = _mark(each)
                opens = mark and (each is line or each.runs[0].style & Style.RAISED or _follows(mark, notes, cited))
                if opens or not notes:
                    notes.append(Note(mark, []))
                notes[-1].lines.append(each)
            del flow[start + n :]
            return


def _is_rest(last: Line, line: Line, above: Line | Grid) -> bool:
    """Whether a line goes on with a note that stopped in mid-sentence, though no rule sets it off."""
    set_off = isinstance(above, Grid) or above.size * _SMALLER > line.size
    unfinished = runs_on(last.text) or (starts_lower(line.text) and not is_closed(last.text))
    return set_off and unfinished and abs(last.size - line.size) < (1 - _SMALLER) * line.size


def _follows(mark: str, notes: list[Note], cited: set[str]) -> bool:
    last = notes[-1].mark if notes else ""
    return int(mark) == int(last) + 1 if mark.isdecimal() and last.isdecimal() else mark in cited


def _mark(line: Line) -> str:
    first = line.runs[0]
    if first.style & Style.RAISED and len(first.text) <= 3:
        return first.text.strip()
    found = _MARK.match(line.text)
    return found[0] if found else ""


def _citations(runs: Sequence[Run]) -> list[str]:
    return [mark.strip() for run in runs if run.style and run.style & Style.RAISED for mark in run.text.split(",")]


def _is_ruled_off(above: float, below: Line, sheet: Sheet) -> bool:
    if any(rule.left == rule.right and rule.top < below.baseline < rule.bottom for rule in sheet.rules):
        return False  # a frame
    return any(
        above < rule.top == rule.bottom < below.baseline and abs(rule.left - below.left) < _INDENT
        for rule in sheet.rules
    )


def with_footnotes(blocks: Sequence[Block], notes: Sequence[Note]) -> list[Block]:
    """A note follows the block that cites it, wherever the page turns; else the last block begun on its page."""
    if not notes:
        return list(blocks)
    citing: dict[tuple[int | None, str], int] = {}
    for n, block in enumerate(blocks):
        for run in block.runs:
            for mark in _citations([run]):
                citing.setdefault((run.place.page, mark), n)
    last = {block.place.page or 0: n for n, block in enumerate(blocks)}
    after: dict[int, list[Block]] = defaultdict(list)
    for note in notes:
        page = note.lines[0].page
        runs = joined([line.runs for line in note.lines], "\n")
        if note.mark and (rest := cut(runs, len(note.mark))) and rest[0].text[0].isalpha():
            runs = joined([cut(runs, 0, len(note.mark)), rest], " ")
        at = citing.get((page, note.mark))
        if at is None:
            at = next((last[p] for p in range(page, 0, -1) if p in last), len(blocks) - 1)
        after[at].append(Paragraph(runs, "footnote"))
    return [each for n, block in enumerate(blocks) for each in (block, *after.get(n, ()))]
