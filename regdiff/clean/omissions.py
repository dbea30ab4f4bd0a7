"""An excerpt's signs that text was left out."""

import re
from collections.abc import Iterable
from dataclasses import replace

from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.document import is_omission
from regdiff.model.label import label_of
from regdiff.model.text import cut, tidy

_STARS = r"(?:\* ?){3,}|(?:\. ?){3,}|…+|\[(?:…|\.\.\.)\]"
_UNCHANGED = r"\b(?:unchanged|no (?:further |other )?changes?|not (?:changed|amended|shown)|(?<!ly )omitted)\b"
_PART = (
    r"\b(?:remainder|rest|text|rules?|(?:sub)?(?:sections?|paragraphs?|parts?)|chapters?|articles?|clauses?|items?)\b"
)
_RANGE = r"\(?\w{1,4}[).] ?(?:[-–—]|through|to) ?\(?\w{1,4}[).]{0,2} "  # "(a) - (d) "
_NOTE = re.compile(
    # Round brackets also hold asides, so there the note must be about the text itself.
    rf"(?:{_STARS})|(?:{_RANGE})?(?:\[|\((?={_UNCHANGED}|(?:\w+ ){{0,2}}{_PART}))"
    rf"[^\[\]]{{0,120}}{_UNCHANGED}[^\[\]]{{0,30}}[\])]\.?"
    rf"|(?:{_RANGE})?(?:no changes?|unchanged)\.?|(?:the )?(?:remainder|rest) of (?:the |this )?"
    rf"(?:{_PART}|(?-i:[A-Z\d]))[^.]{{0,60}}(?:\.\w+\.?){{0,4}}(?: is| remains)? unchanged\.?",
    re.I,
)
# "[Omitted]" and "[Omitted by Amendment 2]" are how drafters empty a section, and "may be omitted" is a term.
_A_TERM = re.compile(
    r"^\W*omitted\b(?! (?:text|portions?|for brevity|here|as unchanged))|\bomitted (?:by|under|pursuant)\b"
    r"|\b(?:shall|must|may|can|should|if|unless|when)\b|[$€£%]",
    re.I,
)
_END = re.compile(r"[\[(]end of [^\[\]]{1,40}[\])]\.?", re.I)
_LEADING_STARS = re.compile(r"\*(?: ?\*){2,}(?= |$)")
_HINT = re.compile(r"[*…\[]|\. ?\.|hange|HANGE|mitted|MITTED|[Nn]ot [as]|NOT [AS]|nd of|ND OF")
_LONGEST_NOTE = 200


def mark_omissions(blocks: Iterable[Block], repairs: list[Repair]) -> list[Block]:
    """Gives the kind "omission" to `***`, "[Sections 1 and 2 are unchanged.]", "[End of Rule.]" and their like."""
    marked: list[Block] = []
    for block in blocks:
        marked += _parts(block) if isinstance(block, Paragraph) else [block]
    notes = (block for block in marked if is_omission(block) and re.search("[A-Za-z]", block.text))
    repairs += (
        set_aside("omission", "end mark" if is_end_mark(b) else "omission note", b.text, b.place) for b in notes
    )
    return marked


def is_end_mark(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.kind == "omission" and bool(_END.fullmatch(block.text))


def _is_note(text: str) -> bool:
    return bool(_NOTE.fullmatch(text)) and not _A_TERM.search(text)


def _parts(paragraph: Paragraph) -> list[Paragraph]:
    text = paragraph.text
    if len(text) < _LONGEST_NOTE and _HINT.search(text):
        if _is_note(text) or _END.fullmatch(text):
            return [replace(paragraph, kind="omission")]
        label = label_of(text)
        if label and _is_note(text[len(label.text) :].strip()):
            return _split(paragraph, len(label.text), omission_first=False)
    if stars := _LEADING_STARS.match(text):
        if stars.end() == len(text):
            return [replace(paragraph, kind="omission")]
        return _split(paragraph, stars.end(), omission_first=True)
    if text.endswith("*") and (stars := _LEADING_STARS.match(text[::-1])):
        return _split(paragraph, len(text) - stars.end(), omission_first=False)
    return [paragraph]


def _split(paragraph: Paragraph, at: int, *, omission_first: bool) -> list[Paragraph]:
    head, tail = tidy(cut(paragraph.runs, 0, at)), tidy(cut(paragraph.runs, at))
    if omission_first:
        return [Paragraph(head, "omission"), replace(paragraph, runs=tail)]
    return [replace(paragraph, runs=head), Paragraph(tail, "omission")]
