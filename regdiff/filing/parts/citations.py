"""How an excerpt says where it starts: by a whole citation, or by a chapter's heading that it amends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from regdiff.clean.sides import take_side
from regdiff.model.blocks import Block, Paragraph
from regdiff.model.label import DIVISIONS, label_of
from regdiff.model.prose import is_closed, is_title
from regdiff.model.text import CHANGED, Run, cut, tidy

_CITATION = re.compile(r"((?:Rule|RULE|Section|SECTION|§) ?\d[\d.]*|\d+\.\d[\d.]*)((?:\(\w{1,4}\))+)\.?(?= [A-Z“\"]|$)")


def with_citations_opened(blocks: Sequence[Block]) -> Iterator[Block]:
    """A line that opens with "Rule 4.1(c)(2)" stands for those three labels, with all between them left out."""
    for n, block in enumerate(blocks):
        found = _CITATION.match(block.text) if isinstance(block, Paragraph) else None
        above = blocks[n - 1] if found and n else None
        runs_on = isinstance(above, Paragraph) and above.kind == "text" and above.text[-1:].islower()
        if not found or not isinstance(block, Paragraph) or (above and runs_on and not is_title(above.text)):
            yield block
            continue
        starts = [found.start(2) + step.start() for step in re.finditer(r"\(", found[2])]
        for start, end in zip([0, *starts], starts, strict=False):
            yield Paragraph(cut(block.runs, start, end))
            yield Paragraph((Run("* * *", place=block.place),), "omission")
        yield replace(block, runs=tidy(cut(block.runs, starts[-1])), kind="text")


def amended_chapters(blocks: Sequence[Block]) -> frozenset[str]:
    """The chapters' headings that have marks, as each side reads. Such a heading is text, and no mere signpost."""
    marked = [block for block in blocks if isinstance(block, Paragraph) and any(r.style & CHANGED for r in block.runs)]
    short = [block for block in marked if re.match("(?i)" + "|".join(DIVISIONS), block.text.lstrip("[({"))]
    texts = (side.text for block in short for name in ("before", "after") for side in take_side([block], name))
    return frozenset(t for t in texts if (label := label_of(t)) and label.form in DIVISIONS and not is_closed(t))
