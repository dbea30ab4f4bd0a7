"""What a cover sheet and a letter say of their filing. What they do not say stays None."""

import re
from collections.abc import Sequence
from dataclasses import astuple
from datetime import date

from regdiff.model.blocks import Block
from regdiff.model.document import Filing
from regdiff.model.prose import sentences
from regdiff.part40.dates import first_date, mentions
from regdiff.part40.split import EXHIBIT_NAME

_NUMBER = r"(?P<number>(?:[A-Z]{1,6}-){0,2}\d{2,4}(?:[-–]\w{1,6})*)"
_SUBMISSION = re.compile(rf"(?:\b(?P<exchange>[A-Z]{{2,8}}) )?(?i:submission) (?:(?i:no\.?|number|#) ?:? ?)?{_NUMBER}")
_IDENTIFIER = re.compile(rf"Code(?: \(optional\))? ?: ?{_NUMBER}")
_REGULATION = re.compile(r"(?<![\d.])40\.\d\d?(?: ?\([a-z]\))?")
_SHORT_NAME = re.compile(r"\((?:the )?(?:[“\"]|''|‘‘)(?P<name>[A-Z][A-Za-z]{1,11})(?: Exchange)?(?:[”\"]|''|’’)")
_NO_EXCHANGE = frozenset("CFTC CEA DCM SEF DCO SDR MRAN SER ACT COMMISSION EXCHANGE EXCHANGES RULE RULES".split())
_BLACKLINE = re.compile(r"\b(?:black|red)-?lined?\b|\btracked changes\b|\bmarked (?:to show|copy|version)", re.I)
# What stands before the date on which a change takes effect, surest first.
_EFFECTIVE = (
    re.compile(r"trade date(?: of)?,? $", re.I),
    re.compile(
        r"(?:effective(?: date)?|takes? effect|into effect)"
        r"(?: (?:on|or after|or about|as of|of|is|will be|beginning|from))*[,:]? $",
        re.I,
    ),
    re.compile(r"(?:^|\n|\. )On $|implement\w*(?: [\w-]+){0,6} on $"),
    re.compile(r"week of $", re.I),
)


def read_letter(blocks: Sequence[Block]) -> Filing:
    text = "\n".join(block.text for block in blocks)
    opening = re.search(r"(?:^|\s)(?:Re|RE|Subject) ?:|Dear ", text)
    start = opening.start() if opening else 0
    submission, regulation = _SUBMISSION.search(text), _REGULATION.search(text, start)
    named = submission and submission["exchange"]
    return Filing(
        submission and submission["number"].replace("–", "-"),
        named if named and named not in _NO_EXCHANGE else _short_name(text),
        first_date(text[:start]),
        regulation and regulation[0].replace(" ", ""),
        _effective(text[start:]),
    )


def read_cover(blocks: Sequence[Block]) -> Filing:
    text = "\n".join(block.text for block in blocks).replace("\t", " ")
    identifier = _IDENTIFIER.search(text)
    organization = re.search(r"nization ?:.*", text)
    filed = re.search(r"Filing Date.{0,40}", text)
    ticked = {found[0] for box in ticked_boxes(text) if (found := _REGULATION.search(box))}
    return Filing(
        identifier and identifier["number"].replace("–", "-"),
        organization and _short_name(organization[0]),
        filed and first_date(filed[0]),
        ticked.pop() if len(ticked) == 1 else None,
    )


def ticked_boxes(text: str) -> list[str]:
    """Each ticked box, with its words up to the next box or the end of the line."""
    return re.findall(r"[☒☑✓✔][^☐☒☑\n]*", text)


def combined(letter: Filing, cover: Filing | None) -> Filing:
    """The letter's details, with the cover's where it has none."""
    return Filing(*(a or b for a, b in zip(astuple(letter), astuple(cover or Filing()), strict=True)))


def _short_name(text: str) -> str | None:
    return next((name for name in short_names(text) if name.upper() not in _NO_EXCHANGE), None)


def short_names(text: str) -> list[str]:
    """The names that a text defines, as in `Example Exchange, Inc. (“EXE”)`."""
    return [found["name"] for found in _SHORT_NAME.finditer(text)]


def _effective(text: str) -> date | None:
    unwrapped = re.sub(r"(?<![.:])\n", " ", text)
    dated = [(unwrapped[max(mention.start - 80, 0) : mention.start], mention.date) for mention in mentions(unwrapped)]
    return next((day for cue in _EFFECTIVE for before, day in dated if cue.search(before)), None)


def announces_blackline(text: str) -> bool:
    return bool(_BLACKLINE.search(text))


def announced_blacklines(letter: Sequence[Block]) -> set[str]:
    """The names of the attachments that a letter calls blacklines; "" where it names none."""
    names = set()
    for block in letter:
        for sentence in sentences(block.text):
            cited = list(re.finditer(EXHIBIT_NAME, sentence))
            for said in _BLACKLINE.finditer(sentence):
                earlier = [found for found in cited if found.start() < said.start()]
                names.add((earlier[-1] if earlier else cited[0])["name"] if cited else "")
    return names
