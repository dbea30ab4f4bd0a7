"""Labels that OCR reads as numbers: (i), (ii) and (iii) as (1), (if) or (111), and (g) as (2) or (9)."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.label import is_first, label_of
from regdiff.model.text import cut

_STROKES = re.compile(r"\(([i1]|[il1I][il1Ift]{1,2})\)(?= )")
_REACH = 8  # labels on either side, within which a list's next item comes
_LOOKS_LIKE = {"b": "6", "g": "289", "o": "0", "q": "9", "s": "5", "z": "2"}


def mend_numerals(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    """Counts from (i) through two or three such labels in a row, unless the next label shows that they are right."""
    blocks = _mend_letters(blocks, repairs)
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
            if read != due:
                mended[n] = _relabelled(blocks[n], read, due, repairs)
    return mended


def _mend_letters(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    """A digit that no count leads up to or on from is the letter that is due, if it looks like that letter."""
    mended = list(blocks)
    labels = [(n, read) for n, block in enumerate(blocks) if (read := _label(block))]
    due = ""
    for at, (n, read) in enumerate(labels):
        step = read[1] if re.fullmatch(r"\([a-z0-9]\)", read) else ""
        if step.isdigit() and step in _LOOKS_LIKE.get(due, ""):
            near = [label for _, label in labels[max(at - _REACH, 0) : at + _REACH]]
            # The (1) just above may itself be a misread (i), which an (ii) after it shows.
            counted = f"({int(step) + 1})" in near or (
                f"({int(step) - 1})" in near and "(1) (ii)" not in " ".join(near)
            )
            if not counted:
                mended[n], step = _relabelled(blocks[n], read, f"({due})", repairs), due
        if step.isalpha() and (step not in "ivx" or step == due):
            due = chr(ord(step) + 1)
    return mended


def _relabelled(block: Block, read: str, due: str, repairs: list[Repair]) -> Block:
    assert isinstance(block, Paragraph)
    repairs.append(Repair("misread label", read, due, block.place))
    return replace(block, runs=(replace(block.runs[0], text=due), *cut(block.runs, len(read))))


def _label(block: Block) -> str:
    """The label that a paragraph opens with, as read."""
    if not isinstance(block, Paragraph):
        return ""
    if strokes := _STROKES.match(block.text):
        return strokes[0]
    label = label_of(block.text)
    return label.text if label else ""
