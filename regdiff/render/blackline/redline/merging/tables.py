"""Two Word tables as one, with rows and columns tracked as such."""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy

from regdiff.readers.docx.package import Element, find, number, value
from regdiff.render.blackline.redline.merging.pairing import held, lines_paired, text_of
from regdiff.render.blackline.redline.merging.tracking import Tracker

Pairs = list[tuple[int | None, int | None]]


def merge(
    old: Element,
    new: Element,
    tracker: Tracker,
    borrow: Callable[[Element], Element],
    story: Callable[[Element, Element], None],
) -> None:
    """`borrow` copies an element of the old file, and `story` compares two cells."""
    old_rows, new_rows = held(old, "tr"), held(new, "tr")
    was, now = ([held(row, "tc") for row in rows] for rows in (old_rows, new_rows))
    texts = [[[text_of(cell) for cell in row] for row in side] for side in (was, now)]
    columns = _columns(was, now, *texts)
    shared = [[at for pair in columns or () if None not in pair and (at := pair[n]) is not None] for n in (0, 1)]
    rows = [
        ["\t".join([row[at] for at in kept] if kept and len(row) > kept[-1] else row) for row in side]
        for side, kept in zip(texts, shared, strict=True)
    ]
    tracker.formatting("tblPr", old, new)
    pairs = list(lines_paired(*rows))
    cells: dict[tuple[int | None, int | None], Pairs]
    cells = {(i, j): _cells(was[i], now[j], columns) for i, j in pairs if i is not None and j is not None}
    pairs = [each for pair in pairs for each in ([pair] if cells.get(pair) else [(pair[0], None), (None, pair[1])])]
    for i, j, row in _among(pairs, old_rows, new_rows, new, borrow):
        if i is None or j is None:
            tracker.whole(row, "after" if i is None else "before")
            continue
        tracker.formatting("trPr", old_rows[i], row)
        for x, y, cell in _among(cells[i, j], was[i], now[j], row, borrow):
            if x is None or y is None:
                tracker.cell(cell, "after" if x is None else "before")
            else:
                tracker.formatting("tcPr", was[i][x], cell)
                story(was[i][x], cell)
    old_grid, grid = find(old, "tblGrid"), find(new, "tblGrid")
    for at, (x, y) in enumerate(columns or ()):
        if y is None and x is not None and old_grid is not None and grid is not None and x < len(old_grid):
            grid.insert(at, deepcopy(old_grid[x]))


def _among(
    pairs: Pairs, old: Sequence[Element], new: Sequence[Element], parent: Element, borrow: Callable[[Element], Element]
) -> Iterator[tuple[int | None, int | None, Element]]:
    """Each pair's element in the new file, where what only the old file has is first set in its place."""
    behind = None
    for i, j in pairs:
        if j is not None:
            behind = new[j]
        elif i is None:
            continue
        elif behind is not None:
            behind.addnext(behind := borrow(old[i]))
        elif new:
            new[0].addprevious(behind := borrow(old[i]))
        else:
            parent.append(behind := borrow(old[i]))
        yield i, j, behind


def _columns(
    was: list[list[Element]], now: list[list[Element]], old: list[list[str]], new: list[list[str]]
) -> Pairs | None:
    """From the rows that have every column. Equally many pair in order, unless a heading changed its place."""
    a, b = (max(map(len, side), default=0) for side in (was, now))
    full = [[row for row in side if len(row) == width] for side, width in ((old, a), (new, b))]
    if not a or not b:
        return None
    headings = list(lines_paired(full[0][0], full[1][0]))
    if a == b:
        shifted = any(x is not None and y is not None and x != y and full[0][0][x].strip() for x, y in headings)
        return headings if shifted else None
    by_text = list(lines_paired(*([" ".join(column) for column in zip(*side, strict=True)] for side in full)))
    return min(by_text, headings, key=len)


def _cells(old: list[Element], new: list[Element], columns: Pairs | None) -> Pairs:
    """Empty where the two rows are not laid out alike."""
    if columns and [len(old), len(new)] == [sum(pair[n] is not None for pair in columns) for n in (0, 1)]:
        return columns
    if len(old) == len(new) and (columns or list(map(_shape, old)) == list(map(_shape, new))):
        return [(n, n) for n in range(len(new))]
    return []


def _shape(cell: Element) -> tuple[int, bool]:
    properties = find(cell, "tcPr")
    continues = find(properties, "vMerge") is not None and value(properties, "vMerge") != "restart"
    return number(value(properties, "gridSpan"), 1), continues
