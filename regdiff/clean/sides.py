"""The two texts that a blackline holds: every mark rejected, and every mark accepted."""

import re
from collections.abc import Sequence
from dataclasses import replace

from regdiff.model.blocks import Block, Cell, Paragraph, Table, is_note
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, starts_lower
from regdiff.model.text import CHANGED, Run, Runs, Side, Style, cut, plain, tidy

_DRAWN = Style.STRIKE | Style.UNDERLINE
_CLOSING = re.compile(r"[.,;:)](?!\d)")  # punctuation that takes no space before it


def take_side(blocks: Sequence[Block], side: Side) -> list[Block]:
    """The blocks without what is inserted ("before") or deleted ("after")."""
    absent = Style.INSERTED if side == "before" else Style.DELETED
    blocks = _with_drawn_breaks(blocks, absent)
    taken: list[Block] = []
    carried: Paragraph | None = None  # one whose break this side lacks
    notes: list[Block] = []  # its footnotes, which wait for its end
    for n, block in enumerate(blocks):
        if isinstance(block, Table):
            if (table := _table(block, absent)).runs:
                taken.append(table)
            continue
        runs = _without(block.runs, absent)
        if carried and block.kind == "footnote":
            notes += [replace(block, runs=runs)] if runs else []
            continue
        if carried:
            gap = () if _CLOSING.match(plain(runs)) else (Run(" ", place=block.place),)
            block = replace(block, kind=block.kind if runs and carried.kind != "bullet" else carried.kind)
            runs = tidy((*carried.runs, *gap, *runs))
        if runs and block.ending and block.ending & absent and isinstance(_following(blocks, n), Paragraph):
            carried = replace(block, runs=runs)
            continue
        if runs and (runs is block.runs or not _is_husk(runs, _following(blocks, n), absent)):
            taken.append(block if runs is block.runs else replace(block, runs=runs))
        taken += notes
        carried, notes = None, []
    return taken


def _with_drawn_breaks(blocks: Sequence[Block], absent: Style) -> list[Block]:
    """No line can be drawn on a paragraph break. It is marked if it lies inside a mark, and inside a sentence."""
    marked = list(blocks)
    opened: list[tuple[int, Paragraph]] = []  # a paragraph that ends inside a mark, and those wholly in it
    for n, block in enumerate(blocks):
        if is_note(block):
            continue
        if not isinstance(block, Paragraph) or not block.runs or block.kind in ("heading", "omission"):
            opened = []
            continue
        first, last = (bool(run.style and run.style & absent) for run in (block.runs[0], block.runs[-1]))
        last = last and any(run.style & _DRAWN for run in block.runs)  # a tracked break says so itself
        rest = plain(_without(block.runs, absent)) if first or last else block.text
        goes_on = opened and first and (starts_lower(rest) or _CLOSING.match(rest))
        if goes_on and block.kind == "text" and not label_of(rest):
            for at, paragraph in opened:
                marked[at] = replace(paragraph, ending=paragraph.ending | absent)
        if rest:
            opened = [(n, block)] if last and not is_closed(rest) else []
        elif opened:
            opened.append((n, block))
    return marked


def _following(blocks: Sequence[Block], n: int) -> Block | None:
    """The next block of the same text: the body goes on past its footnotes, and a footnote stands alone."""
    later = (blocks[at] for at in range(n + 1, len(blocks)))
    if is_note(blocks[n]):
        return None
    return next((block for block in later if not is_note(block)), None)


def _without(runs: Runs, absent: Style) -> Runs:
    if not any(run.style and run.style & absent for run in runs):
        return runs
    kept: list[Run] = []
    after_gap = False
    for run in runs:
        if run.style & absent:
            after_gap = True
            continue
        if after_gap and kept and kept[-1].text.endswith(" ") and _CLOSING.match(run.text):
            kept[-1:] = cut(kept[-1:], 0, len(kept[-1].text) - 1)  # the space belonged to the words that went
        kept.append(run)
        after_gap = False
    return tidy(tuple(kept))


def _is_husk(runs: Runs, following: Block | None, absent: Style) -> bool:
    """Whether all that a mark left of a paragraph is punctuation, or a label that word processors cannot mark."""
    rest = plain(runs)
    label = label_of(rest)
    if label and label.text == rest and not (label.form.isalpha() and any(run.style & CHANGED for run in runs)):
        below = plain(_without(following.runs, absent)) if following else ""
        return not below or bool(label_of(below))
    return not re.search(r"[^\s.,;:()\[\]]", rest)


def _table(table: Table, absent: Style) -> Table:
    """A row or column goes when the marks empty it; one that keeps a word stays."""
    rows = [[Cell(_without(cell.runs, absent), cell.joins, cell.indent) for cell in row] for row in table.rows]

    def stays(was: Sequence[Cell], now: Sequence[Cell]) -> bool:
        return any(cell.runs for cell in now) or not any(cell.runs for cell in was)

    columns = zip(zip(*table.rows, strict=True), zip(*rows, strict=True), strict=True)
    xs = [x for x, (was, now) in enumerate(columns) if stays(was, now)]
    ys = [y for y, (was, now) in enumerate(zip(table.rows, rows, strict=True)) if stays(was, now)]
    return Table(tuple(tuple(rows[y][x] for x in xs) for y in ys))
