"""The labels (i), (ii) and (iii), whose thin strokes OCR reads as (1), (if) or (111)."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.label import is_first, label_of
from regdiff.model.text import cut

_STROKES = re.compile(r"\(([i1]|[il1I][il1Ift]{1,2})\)(?= )")


def mend_numerals(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    """Counts from (i) through two or three such labels in a row, unless the next label shows that they are right."""
    mended = list(blocks)
    labels = [(n, read) for n, block in enumerate(blocks) if (read := _label(block))]
    runs = [
        list(run) for _, run in itertools.groupby(labels, lambda label: bool(_STROKES.match(blocks[label[0]].text)))
    ]
    for run, after in itertools.zip_longest(runs, runs[1:]):
        if not 1 < len(run) <= 3 or not _STROKES.match(blocks[run[0][0]].text):
            continue
        # "(1) (i) (2)" and "(i) (i) (j)" are two lists, and "(1) (i) (A)" may be.
        if after and (after[0][1] in ("(2)", "(j)") or (after[0][1][0] == "(" and is_first(after[0][1][1:-1]))):
            continue
        dues = ["(i)", "(ii)", "(iii)"][: len(run)]
        if any(len(read) > len(due) for (_, read), due in zip(run, dues, strict=True)):
            continue
        for (n, read), due in zip(run, dues, strict=True):
            block = blocks[n]
            if read != due and isinstance(block, Paragraph):
                mended[n] = replace(block, runs=(replace(block.runs[0], text=due), *cut(block.runs, len(read))))
                repairs.append(Repair("misread label", read, due, block.place))
    return mended


def _label(block: Block) -> str:
    """The label that a paragraph opens with, as read."""
    if not isinstance(block, Paragraph):
        return ""
    if strokes := _STROKES.match(block.text):
        return strokes[0]
    label = label_of(block.text)
    return label.text if label else ""
