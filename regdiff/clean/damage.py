"""Whether a text file shows that an extractor or OCR made it. Only then may a difference be put down to one."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.label import label_of
from regdiff.model.prose import runs_on

# What no author types, and no editor leaves in saving a file.
_MENDED = frozenset(
    (
        "page number",
        "running header or footer",
        "repeated table header",
        "ligature",
        "soft hyphen",
        "hyphen at a line's end",
        "lost label",
        "fused label",
        "misread label",
    )
)
_RESUMES = re.compile(r"[a-z]+[ ,.;]")
_MISREAD = re.compile(r"(?<!\S)[A-Za-z][a-z]*[01][a-z]{2,}[,.;]?(?!\S)")  # "a1lowed", "c0ntract"


def was_mended(repairs: Iterable[Repair]) -> bool:
    return any(repair.name in _MENDED for repair in repairs)


def shows_damage(blocks: Sequence[Block]) -> bool:
    """A page break, a blank line in mid-sentence, or a digit for a letter."""
    return (
        any(block.place.page for block in blocks)
        or any(_is_torn(above, below) for above, below in pairwise(blocks))
        or any(_MISREAD.search(text) for block in blocks if "0" in (text := block.text) or "1" in text)
    )


def _is_torn(above: Block, below: Block) -> bool:
    if not (isinstance(above, Paragraph) and isinstance(below, Paragraph)) or below.kind != "text":
        return False
    parted = (below.place.line or 0) - (above.runs[-1].place.line or 0) > 1
    resumes = parted and _RESUMES.match(below.text) and not label_of(below.text)
    # After a comma, a drafter's closing words follow a list in just this way.
    return bool(resumes) and above.kind != "heading" and runs_on(above.text) and not above.text.endswith(",")
