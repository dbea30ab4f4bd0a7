"""An excerpt's signs that text was left out."""

import re
from collections.abc import Iterable
from dataclasses import replace

from regdiff.model.blocks import Block, Paragraph
from regdiff.model.label import label_of
from regdiff.model.text import cut, tidy

_STARS = r"(?:\* ?){3,}|(?:\. ?){3,}|…+|\[(?:…|\.\.\.)\]"
_UNCHANGED = r"\b(?:unchanged|no (?:further |other )?changes?|not (?:changed|amended|shown)|(?<!ly )omitted)\b"
_NOTE = re.compile(
    rf"(?:{_STARS})|[\[(][^\[\]]{{0,120}}{_UNCHANGED}[^\[\]]{{0,30}}[\])]\.?|no changes?\.?"
    r"|(?:the )?(?:remainder|rest) of [^.]{0,60}(?:\.\w\.?){0,4} unchanged\.?",
    re.I,
)
_END = re.compile(r"[\[(]end of [^\[\]]{1,40}[\])]\.?", re.I)
_STARS_AT_EDGE = re.compile(r"^(?:\* ?){3,}(?=\s)|(?<=\s)(?:\* ?){3,}$")
_LONGEST_NOTE = 200


def mark_omissions(blocks: Iterable[Block]) -> list[Block]:
    """Gives the kind "omission" to `***`, "[Sections 1 and 2 remain unchanged.]", "[End of Rule.]" and their like."""
    marked: list[Block] = []
    for block in blocks:
        marked += _parts(block) if isinstance(block, Paragraph) else [block]
    return marked


def is_end_mark(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.kind == "omission" and bool(_END.fullmatch(block.text))


def _parts(paragraph: Paragraph) -> list[Paragraph]:
    text = paragraph.text
    if len(text) < _LONGEST_NOTE:
        if _NOTE.fullmatch(text) or _END.fullmatch(text):
            return [replace(paragraph, kind="omission")]
        label = label_of(text)
        if label and _NOTE.fullmatch(text[len(label.text) :].strip()):
            return _split(paragraph, len(label.text), omission_first=False)
    if "*" in text and (stars := _STARS_AT_EDGE.search(text)):
        return _split(paragraph, stars.start() or stars.end(), omission_first=not stars.start())
    return [paragraph]


def _split(paragraph: Paragraph, at: int, *, omission_first: bool) -> list[Paragraph]:
    head, tail = tidy(cut(paragraph.runs, 0, at)), tidy(cut(paragraph.runs, at))
    if omission_first:
        return [Paragraph(head, "omission"), replace(paragraph, runs=tail)]
    return [replace(paragraph, runs=head), Paragraph(tail, "omission")]
