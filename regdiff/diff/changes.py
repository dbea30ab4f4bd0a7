"""The list of changes as it grows, and the marking of two texts against each other."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate

from regdiff.clean.key import words_of
from regdiff.diff.classing.classes import Judge, Verdict
from regdiff.diff.text.sequence import Differ
from regdiff.diff.text.words import Edit, edits
from regdiff.model.blocks import Block
from regdiff.model.change import Change, Op, Segment
from regdiff.model.text import NOWHERE, Place, Run, Style


class ChangeList:
    """Numbers changes as they are found, and applies the rules that depend on where a change is.

    With `own_marks`, the filer made every difference on purpose: none is noise, and none is in doubt.
    `blackline` is the new document's marked text, which can vouch for a change that looks like damage.
    """

    def __init__(self, judge: Judge, *, own_marks: bool = False, blackline: Sequence[Block] = ()) -> None:
        self.judge, self.own_marks, self._blackline = judge, own_marks, blackline
        self.differ = Differ()
        self.changes: list[Change] = []

    def add(self, change: Change) -> int:
        significance, reason = change.significance, change.reason
        addresses = [address for address in (change.old_address, change.new_address) if address]
        if self.own_marks and significance == "noise":
            significance = "editorial"
        if significance == "substantive" and all(address.endswith("/contacts") for address in addresses):
            significance, reason = "editorial", "contact details"
        self.changes.append(replace(change, id=len(self.changes) + 1, significance=significance, reason=reason))
        return len(self.changes)

    def edits(self, old: "Marked", new: "Marked") -> list[Edit]:
        marks = (old.spans(Style.DELETED), new.spans(Style.INSERTED)) if self.own_marks else None
        found = edits(old.text, new.text, self.judge, self.differ, marks)
        for n, edit in enumerate(found):
            if edit.verdict.significance != "noise" and (old.doubts(edit.o1, edit.o2) or new.doubts(edit.n1, edit.n2)):
                found[n] = edit._replace(verdict=DOUBTFUL)
            elif edit.verdict.significance == "editorial" and _is_page_turn(edit, old, new):
                found[n] = edit._replace(verdict=Verdict("noise", "page break"))
            elif edit.verdict.significance == "editorial" and self._is_line_end(edit, old, new):
                found[n] = edit._replace(verdict=Verdict("noise", "paragraph break"))
            elif edit.verdict.significance == "uncertain" and self._is_marked(
                old.text[edit.o1 : edit.o2], new.text[edit.n1 : edit.n2]
            ):
                found[n] = edit._replace(verdict=Verdict("substantive", "the filer marks this change"))
        return found

    def _is_line_end(self, edit: Edit, old: "Marked", new: "Marked") -> bool:
        """Whether an edit is just a break between two lines of a plain file, which may only have been wrapped."""
        sides = ((self.judge.old, old, edit.o1, edit.o2), (self.judge.new, new, edit.n1, edit.n2))
        return not any(side.text[start:end].strip() for _, side, start, end in sides) and any(
            copy.plain and (side.place(end, end + 1).line or 0) - (side.place(start, start).line or 0) == 1
            for copy, side, start, end in sides
        )

    def _is_marked(self, old: str, new: str) -> bool:
        sides = ((Style.DELETED, _bag(old)), (Style.INSERTED, _bag(new)))
        return all(side in self._marks for side in sides if side[1]) and any(bag for _, bag in sides)

    @cached_property
    def _marks(self) -> set[tuple[Style, tuple[str, ...]]]:
        texts = [Marked(block.runs) for block in self._blackline]
        marks = (Style.DELETED, Style.INSERTED)
        return {(mark, _bag(t.text[start:end])) for t in texts for mark in marks for start, end in t.spans(mark)}


def _bag(text: str) -> tuple[str, ...]:
    """Words without their order, for a deletion can be drawn at either end of a repeated word."""
    return tuple(sorted(words_of(text)))


DOUBTFUL = Verdict("uncertain", "OCR was not sure of these words")


def _is_page_turn(edit: Edit, old: "Marked", new: "Marked") -> bool:
    """Whether an edit is just a paragraph break where a page turns, which hides whether a paragraph ended too."""
    sides = ((old, edit.o1, edit.o2), (new, edit.n1, edit.n2))
    return not any(side.text[start:end].strip() for side, start, end in sides) and any(
        side.place(start, start).page != side.place(end, end + 1).page for side, start, end in sides
    )


class Marked:
    """Runs as one text, in which an offset finds its place and style."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        self.text = "".join([run.text for run in runs])
        self._ends = list(accumulate(len(run.text) for run in runs))

    def place(self, start: int, end: int) -> Place:
        start += end > start + 1 and self.text[start].isspace()
        at = bisect_right(self._ends, start if end > start else max(start - 1, 0))
        return self.runs[min(at, len(self.runs) - 1)].place if self.runs else NOWHERE

    def spans(self, style: Style) -> list[tuple[int, int]]:
        spans: list[tuple[int, int]] = []
        for run, end in zip(self.runs, self._ends, strict=True):
            if run.style & style:
                start = end - len(run.text)
                spans.append((spans.pop()[0] if spans and spans[-1][1] == start else start, end))
        return spans

    def doubts(self, start: int, end: int) -> bool:
        """Whether OCR doubted a fair part of this stretch; one doubtful word does not unsettle a long change."""
        text = self.text[start:end]
        if not text.strip():
            return False
        runs = self.runs[bisect_right(self._ends, start) : bisect_right(self._ends, end - 1) + 1]
        return 4 * sum(len(run.text) for run in runs if run.style & Style.DOUBTFUL) >= len(text.strip())


def op_of(old: str, new: str) -> Op:
    return "replace" if old and new else "delete" if old else "insert"


def segments(old: str, new: str, found: Sequence[Edit], ids: Sequence[int]) -> list[Segment]:
    """Both texts, whole, cut at their edits."""
    done, at = [], 0
    for edit, number in zip(found, ids, strict=True):
        if at < edit.n1:
            done.append(Segment(new[at : edit.n1], new[at : edit.n1]))
        done.append(Segment(old[edit.o1 : edit.o2], new[edit.n1 : edit.n2], number))
        at = edit.n2
    return [*done, Segment(new[at:], new[at:])] if at < len(new) else done
