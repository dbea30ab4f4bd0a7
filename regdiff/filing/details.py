"""What a letter says of its filing. What it does not say stays None."""

import re
from collections.abc import Sequence
from dataclasses import astuple
from datetime import date

from regdiff.filing.filers import legal_name, plain_name
from regdiff.filing.forms import Forms
from regdiff.filing.parts.split import EXHIBIT_NAME
from regdiff.filing.timing.dates import first_date, mentions
from regdiff.filing.timing.effect import effective_date as effective_date
from regdiff.model.blocks import Block
from regdiff.model.document import Filing
from regdiff.model.prose import sentences

NUMBER = r"(?P<number>(?:[A-Z]{1,6}-){0,2}\d{2,4}(?:[-–](?:\s(?=\d))?\w{1,6})*)"
_SUBMISSION = re.compile(rf"(?:\b(?P<exchange>[A-Z]{{2,8}}) )?(?i:submission) (?:(?i:no\.?|number|#) ?:? ?)?{NUMBER}")
_SHORT_NAME = re.compile(r"\((?:the )?(?:[“\"]|''|‘‘)(?P<name>[A-Z][A-Za-z]{1,11})(?: Exchange)?(?:[”\"]|''|’’)")
_NO_EXCHANGE = frozenset(
    "CFTC CEA DCM SEF DCO SDR MRAN SER ACT COMMISSION EXCHANGE EXCHANGES RULE RULES "
    "PROGRAM PRODUCT PRODUCTS CONTRACT CONTRACTS COMPANY RULEBOOK AMENDMENTS".split()
)
_ACTED_ON = re.compile(
    r"\b(?:withdrawal|corrections?|postponement|delay|supplement|replacement|extension)"
    r"(?: (?:of|to|in) (?:the )?(?:effective|implementation) date)? (?:of|to|for) $",
    re.I,
)
_BLACKLINE = re.compile(r"\b(?:black|red)-?lined?\b|\btracked changes\b|\bmarked (?:to show|copy|version)", re.I)


def read_letter(blocks: Sequence[Block], forms: Forms) -> Filing:
    text = "\n".join(block.text for block in blocks)
    opening = re.search(r"(?:^|\s)(?:Re|RE|Subject) ?:|Dear ", text)
    start = opening.start() if opening else 0
    greeted = re.search(r"Dear [^:,\n]{0,200}[:,\n]", text)
    submission = _own_number(text, greeted.end() if greeted else len(text))
    named = submission and submission["exchange"]
    filer = legal_name(text[greeted.end() if greeted else start :]) or legal_name(text)
    short = named if named and named not in _NO_EXCHANGE else short_name(text)
    return Filing(
        submission and re.sub(r"[-–]\s*", "-", submission["number"]),
        short or (filer and plain_name(filer)),
        _dateline(text[:start]),
        forms.regulation(text[start:]),
        effective_date(text[start:], _dateline(text[:start])),
        filer,
    )


def _own_number(text: str, body: int) -> re.Match[str] | None:
    """A subject line may name the submission that it withdraws or corrects before its own."""
    found = list(_SUBMISSION.finditer(text))
    own = (
        each
        for each in found
        if not _ACTED_ON.search(text[max(each.start() - 200, 0) : each.start()])
        and (each is found[0] or each.start() < body or text[: each.start()].lower().endswith("this "))
    )
    return next(own, found[0] if found else None)


def _dateline(head: str) -> date | None:
    """A date that has a line to itself outranks one in a stamp, or in an extractor's preamble."""
    lines = [(mention, line) for line in head.split("\n") for mention in mentions(line)]
    alone = (mention.date for mention, line in lines if mention.end - mention.start > len(line) - 3)
    opening = (mention.date for mention, _ in lines if not mention.start)
    return next(alone, None) or next(opening, None) or first_date(head)


def combined(letter: Filing, cover: Filing | None) -> Filing:
    """The letter's details, with the cover's where it has none."""
    return Filing(*(a or b for a, b in zip(astuple(letter), astuple(cover or Filing()), strict=True)))


def short_name(text: str) -> str | None:
    """The first name that a text defines for its filer, as in `Example Exchange, Inc. (“EXE”)`."""
    defined = [found for found in _SHORT_NAME.finditer(text) if found["name"].upper() not in _NO_EXCHANGE]
    filer = legal_name(text)
    named = (
        found for found in defined if not filer or filer in text[max(found.start() - 2 * len(filer), 0) : found.start()]
    )
    return next((found["name"] for found in named), None)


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
