"""What Word files and web pages share: typed line breaks and bullets, and tables that only lay text out."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.model.blocks import Block, Cell, Joins, Kind, Paragraph, Table, called_after, is_note
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, leads_into, runs_on, starts_lower
from regdiff.model.text import CHANGED, Run, Style, cut, plain
from regdiff.readers.asides import brief, shared_mark

BREAK = "\u2028"  # the text of a run that is a typed line break
_BULLETS = "•◦▪●■‣·\uf0b7\uf0a7"
_BULLET = re.compile(rf"\s*(?:[{_BULLETS}]\s*|o(?:\t|\s*\xa0\s+))(?=\S)")  # Word's second-level bullet is the letter o
_PAGE_IN_A_CELL = 12  # paragraphs: a cell of data holds a few, and one with more holds the page's text


class Box(NamedTuple):
    """A position of a table, before it is known whether the table is a grid."""

    blocks: Sequence[Block] = ()
    joins: Joins = None


def paragraphs(
    runs: Sequence[Run], kind: Kind, ending: Style = Style.NONE, depth: int | None = None
) -> list[Paragraph]:
    """A paragraph for each typed line that has text. A break in mid-sentence is only a wrapped line."""
    lines: list[list[Run]] = [[]]
    breaks: list[Run] = []
    for run in runs:
        if run.text == BREAK:
            breaks.append(run)
            lines.append([])
        else:
            lines[-1].append(run)
    found: list[Block] = []
    held: list[Run] = []
    for n, line in enumerate(lines):
        held += line
        if n < len(breaks) and _wraps(plain(line).strip(), plain(lines[n + 1]).strip()):
            held.append(replace(breaks[n], text="\n"))
            continue
        end = breaks[n].style & CHANGED if n < len(breaks) else ending
        append(found, _unbulleted(Paragraph(tuple(held), "text" if found and kind == "bullet" else kind, end)))
        held = []
    if kind == "bullet" and found and isinstance(found[0], Paragraph):
        found[0] = replace(found[0], depth=depth)
    return [block for block in found if isinstance(block, Paragraph)]


def append(blocks: list[Block], paragraph: Paragraph) -> None:
    """Adds a paragraph that has text. An empty one still ends the one above, on a side that lacks that one's break."""
    if paragraph.text.strip():
        blocks.append(paragraph)
        return
    for n in reversed(range(len(blocks))):
        above = blocks[n]
        if isinstance(above, Table):
            return
        if above.ending:
            blocks[n] = replace(above, ending=above.ending & paragraph.ending)
        if above.kind != "footnote":
            return


def _wraps(above: str, below: str) -> bool:
    if not above or not below or is_closed(above) or _BULLET.match(below):
        return False
    if label_of(below):
        return leads_into(above, below)
    return starts_lower(below) or (runs_on(above) and not above.endswith(",") and "@" not in above)


def _unbulleted(paragraph: Paragraph) -> Paragraph:
    bullet = _BULLET.match(paragraph.text) if paragraph.kind != "footnote" else None
    return Paragraph(cut(paragraph.runs, bullet.end()), "bullet", paragraph.ending) if bullet else paragraph


def table(rows: Sequence[Sequence[Box]], *, is_grid: bool | None = None) -> list[Block]:
    """A grid with its footnotes below it; or, where the table only lays text out, that text in reading order."""
    filled = [boxes for row in rows if (boxes := [box for box in row if box.blocks])]
    if not filled:
        return []
    if is_grid is False or (is_grid is None and _lays_out(filled)):
        return [block for boxes in filled for block in _in_order(boxes)]
    kept = [row for row in rows if any(box.blocks for box in row)]
    xs = sorted({x for row in kept for x, box in enumerate(row) if box.blocks})  # the others only make space
    grid = Table.of([[_cell(row[x]) for x in xs if x < len(row)] for row in kept])
    return [grid, *(note for boxes in filled for note in _notes(boxes))]


def _notes(row: Sequence[Box]) -> Iterator[Paragraph]:
    """A row's notes. The cells before its own are a part of each one's anchor, for two cells may read alike."""
    for x, box in enumerate(row):
        for block in box.blocks:
            if isinstance(block, Paragraph) and is_note(block):
                yield called_after(block, " ".join(_cell(each).text for each in row[:x]))


def lines(blocks: Iterable[Block]) -> Iterator[Paragraph]:
    """Blocks where there is no room for a grid. A value that follows an empty cell is given its column's name."""
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block
            continue
        for y, row in enumerate(block.rows):
            runs: list[Run] = []
            has_gap = False
            for x, cell in enumerate(row):
                if not cell.text.strip():
                    has_gap = has_gap or not cell.joins
                    continue
                place = cell.runs[0].place
                if has_gap and y:
                    name = brief(block.rows[0][x].text) or f"column {x + 1}"
                    runs.append(Run(f"{name}: ", shared_mark(cell.runs), place))
                runs += (*cell.runs, Run(" ", place=cell.runs[-1].place))
            if runs:
                yield Paragraph(tuple(runs[:-1]))


def _cell(box: Box) -> Cell:
    own = lines(block for block in box.blocks if not is_note(block))
    return Cell(tuple(run for line in own for run in (*line.runs, Run(" ", place=line.place)))[:-1], box.joins)


def _lays_out(rows: list[list[Box]]) -> bool:
    if len(rows) == 1 or all(len(row) == 1 or (len(row) == 2 and _is_label(row[0])) for row in rows):
        return True
    # A page's frame has one row of content, between a banner and a foot that span it.
    framed = sum(len(row) > 1 for row in rows) == 1
    return framed and any(len(box.blocks) > _PAGE_IN_A_CELL for row in rows for box in row)


def _is_label(box: Box) -> bool:
    """Whether a box holds only a bullet, or a label; where it is marked, the old label and the new."""
    text = " ".join(block.text for block in box.blocks).strip()
    labels = [[text], text.split()]
    return text in _BULLETS or any(all((x := label_of(w)) and x.text == w for w in words) for words in labels)


def _in_order(boxes: list[Box]) -> Iterator[Block]:
    blocks = [block for box in boxes for block in box.blocks]
    # A row of single lines reads as one line, and a label belongs to the paragraph beside it.
    count = len(blocks) if len(blocks) == len(boxes) else 2 * (len(boxes[0].blocks) == 1 and _is_label(boxes[0]))
    line = [block for block in blocks[:count] if isinstance(block, Paragraph)]
    if len(line) == count > 1:
        runs = [run for block in line for run in (*block.runs, Run(" ", place=block.place))]
        blocks[:count] = [_unbulleted(Paragraph(tuple(runs[:-1]), line[-1].kind))]
    yield from blocks
