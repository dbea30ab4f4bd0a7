"""Where the words of a blackline stand in a Word file."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from regdiff.clean.key import TOKEN, loose_key
from regdiff.diff.text.sequence import Differ, Hunk, equal_stretches
from regdiff.readers.docx.package import Element, W
from regdiff.readers.zipped import name_of
from regdiff.render.blackline.redline.files.package import CALLS, Editable
from regdiff.render.blackline.typeset import Box, Line, Mark, Only, Table

# Breaks are aligned too, or the stop of an automatic "2." would match the stop that ends the paragraph above.
_UNITS = re.compile(rf"{TOKEN.pattern} | \n", re.VERBOSE)
_LONG = 60  # characters
_SIGNS = {W + "tab": "\t", W + "br": "\n", W + "noBreakHyphen": "-"}
_TEXTS = (W + "t", W + "delText")
_ABSENT = {"old": (W + "ins", W + "moveTo"), "new": (W + "del", W + "moveFrom")}


class Slot(NamedTuple):
    """An element that gives the text from `start` to `end`. A paragraph gives its own ending."""

    start: int
    end: int
    node: Element
    paragraph: Element


class Stretch(NamedTuple):
    """A line or a cell of the blackline, with each mark's offset in the text of one side."""

    block: Line | Table
    row: int
    box: Box | None
    marks: list[tuple[int, Mark]]
    start: int
    end: int


class Spots:
    """Aligns one side of the blackline with that side of the file. Unless `everywhere`, only near its changes."""

    def __init__(
        self, package: Editable, blocks: Sequence[Line | Table], side: Only, skipped: set[Element], *, everywhere: bool
    ) -> None:
        self.slots: list[Slot] = []
        pieces: list[str] = []
        at = 0
        for paragraph in _paragraphs(package, skipped):
            for node, text in (*_nodes(paragraph, _ABSENT[side or "new"]), (paragraph, "\n")):
                self.slots.append(Slot(at, at := at + len(text), node, paragraph))
                pieces.append(text)
        self.text = "".join(pieces)
        self._ends = [slot.end for slot in self.slots]
        self.stretches, self.wording = _flattened(blocks, side)
        self._spans: list[tuple[int, int]] = []
        self._found: list[tuple[int, int]] = []
        wanted = [each for each in self.stretches if everywhere or _is_changed(each)]
        starts, ends = [each.start for each in wanted], [each.end for each in wanted]
        for part in _facing(self.wording, self.text):
            if bisect_left(ends, part.i1) < bisect_right(starts, part.i2):
                self._align(part)

    def _align(self, part: Hunk) -> None:
        ours, theirs = list(_UNITS.finditer(self.wording, *part[:2])), list(_UNITS.finditer(self.text, *part[2:]))
        hunks = Differ().hunks(*([loose_key(token[0]) for token in each] for each in (ours, theirs)))
        for i1, i2, j1, j2 in equal_stretches(hunks, len(ours), len(theirs)):
            self._spans += [token.span() for token in ours[i1:i2] if token[0] != "\n"]
            self._found += [token.span() for token in theirs[j1:j2] if token[0] != "\n"]

    def within(self, start: int, end: int) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        """The tokens of this part of the blackline that the file has: each one's span there, and in the file."""
        first, last = bisect_left(self._spans, (start, 0)), bisect_left(self._spans, (end, 0))
        return list(zip(self._spans[first:last], self._found[first:last], strict=True))

    def slot_at(self, offset: int) -> Slot:
        return self.slots[min(bisect_right(self._ends, offset), len(self.slots) - 1)]

    def slots_in(self, start: int, end: int) -> list[Slot]:
        return self.slots[bisect_right(self._ends, start) : bisect_left(self._ends, end) + 1] if start < end else []

    def near(self, offset: int, start: int = 0, end: int | None = None) -> Slot | None:
        """The slot of the file's first word from an offset of the blackline on, or else of the last before it."""
        at = bisect_left(self._spans, (offset, 0))
        end = len(self.wording) if end is None else end
        for n in (at, at - 1):
            if 0 <= n < len(self._spans) and start <= self._spans[n][0] < end:
                return self.slot_at(self._found[n][0])
        return None


def _is_changed(stretch: Stretch) -> bool:
    ending = [stretch.block.ending] if isinstance(stretch.block, Line) else []
    return bool(stretch.block.notes) or any(mark.change for mark in (*(mark for _, mark in stretch.marks), *ending))


def _facing(ours: str, theirs: str) -> Iterator[Hunk]:
    """The two texts cut at each long line that they share. A short one, such as a heading, may recur by chance."""
    a, b = ours.split("\n"), theirs.split("\n")
    starts = [list(accumulate((len(line) + 1 for line in side), initial=0)) for side in (a, b)]
    i = j = 0
    for same in equal_stretches(Differ().hunks(a, b), len(a), len(b)):
        for x, y in zip(range(same.i1, same.i2), range(same.j1, same.j2), strict=True):
            if len(a[x]) >= _LONG:
                yield Hunk(i, i := starts[0][x + 1], j, j := starts[1][y + 1])
    yield Hunk(i, len(ours), j, len(theirs))


def _flattened(blocks: Sequence[Line | Table], side: Only) -> tuple[list[Stretch], str]:
    stretches, pieces, at = [], [], 0
    for block in blocks:
        cells: list[tuple[int, Box | None, list[Mark]]]
        if isinstance(block, Line):
            cells = [(0, None, block.marks)]
        else:
            cells = [(y, box, box.marks) for y, row in enumerate(block.rows) for box in row]
        for y, box, marks in cells:
            start, placed = at, []
            for mark in marks:
                placed.append((at, mark))
                if mark.only in (None, side):
                    pieces.append(mark.text)
                    at += len(mark.text)
            stretches.append(Stretch(block, y, box, placed, start, at))
            if not isinstance(block, Line) or block.ending.only in (None, side):
                pieces.append("\n")
                at += 1
    return stretches, "".join(pieces)


def _paragraphs(package: Editable, skipped: set[Element]) -> Iterator[Element]:
    """In the order of reading, in which a note follows the block that calls it."""
    notes = package.notes()
    stories = [*package.document, *package.related("header"), *package.related("footer")]
    for block in (block for story in stories for block in story):
        copies = {each for form in block.iter("{*}Fallback") for each in form.iter(W + "p")}
        yield from (each for each in block.iter(W + "p") if each not in skipped and each not in copies)
        for call in list(block.iter(*CALLS)):
            if (note := notes.pop((str(call.tag), call.get(W + "id")), None)) is not None:
                yield from note.iter(W + "p")


def _nodes(parent: Element, absent: tuple[str, ...]) -> Iterator[tuple[Element, str]]:
    for child in parent:
        if child.tag == W + "r":
            for node in child:
                if node.tag in _TEXTS:
                    yield node, node.text or ""
                elif node.tag in _SIGNS:
                    yield node, _SIGNS[str(node.tag)]
        elif child.tag not in absent and len(child) and not name_of(child).endswith("Pr"):
            yield from _nodes(child, absent)
