"""Paragraphs joined into one text for a word diff, and cut back into the passages of a blackline."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from regdiff.diff.changes import Marked
from regdiff.diff.tables.marking import whole_grid
from regdiff.diff.text.paragraphs import Para
from regdiff.model.blocks import Table
from regdiff.model.change import Grid, Passage, Segment
from regdiff.model.text import Run


class Joined(Marked):
    """Paragraphs as one text, a line each."""

    def __init__(self, paras: Sequence[Para]) -> None:
        self.paras = paras
        self._starts = list(accumulate((len(para.text) + 1 for para in paras), initial=0))
        super().__init__([run for para in paras for run in (Run("\n", place=para.block.place), *_runs(para))][1:])

    def para(self, at: int) -> Para:
        return self.paras[min(bisect_right(self._starts, at), len(self.paras)) - 1]


def _runs(para: Para) -> Sequence[Run]:
    return [Run(para.text, place=para.block.place)] if isinstance(para.block, Table) else para.block.runs


def as_it_stands(para: Para, old: bool, new: bool, change: int | None) -> Passage | Grid:
    if isinstance(para.block, Table):
        return whole_grid(para.block, old=old, new=new, change=change)
    return Passage(para.kind, (Segment(para.text * old, para.text * new, change),))


def lines_of(marked: Sequence[Segment]) -> Iterator[tuple[Segment, ...]]:
    """The segments, cut at each paragraph break that both sides have."""
    line: list[Segment] = []
    for segment in marked:
        for n, text in enumerate(segment.new.split("\n")) if segment.change is None else ():
            if n:
                yield tuple(line)
                line = []
            line += [Segment(text, text)] if text else []
        if segment.change is not None:
            line.append(segment)
    yield tuple(line)
