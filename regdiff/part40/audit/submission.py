"""Checks of a filing's cover sheet, letter and dates."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from regdiff.filing.details import read_letter
from regdiff.filing.filers import plain_name
from regdiff.filing.timing.dates import mentions
from regdiff.model.address import cite
from regdiff.model.blocks import Block
from regdiff.model.document import Document, blocks_at
from regdiff.model.finding import Quote
from regdiff.model.prose import WEEKDAYS
from regdiff.part40.audit.instance import Instance, first_quote, quoted
from regdiff.part40.forms import PART_40, ticked_boxes

COVER, LETTER = "the cover sheet", "the letter"
_DETAILS = {
    "submission": "submission number",
    "exchange": "exchange",
    "filed": "filing date",
    "regulation": "regulation",
}
_NAME = r"(?:[A-Z](?:-\d)?|\d\d?)\b"
_CITED = re.compile(
    rf"\b(?P<word>Exhibit|Appendi|Attachment|Annex)(?:x|s|es|ces)? (?P<names>{_NAME}(?:(?:,? and |, | & ){_NAME})*)"
    r"(?!\.\w|,? (?:to|of|in|under) "
    r"(?:Part|Chapter|Rule|Regulation|Section|Submission|the (?!letter|submission|filing)))"
)
_NAMES_A_DAY = re.compile(rf"\b(?:{'|'.join(name[:3] for name in WEEKDAYS)})", re.I)
_ELSEWHERE = re.compile(r"separate cover|confidential|(?:Part|Chapter) \d+,? $", re.I)


def cover_against_letter(document: Document) -> Iterator[Instance]:
    cover, letter = blocks_at(document, "cover"), blocks_at(document, "letter")
    if document.cover is None:
        return
    said, text = read_letter(letter, PART_40), " ".join(block.text for block in letter)
    for field, name in _DETAILS.items():
        first, second = getattr(document.cover, field), getattr(said, field)
        if not first or not second or first == second:
            continue
        if field == "regulation" and (first.startswith(f"{second}(") or second.startswith(f"{first}(")):
            continue
        if field == "exchange" and (
            second == plain_name(said.filer or "") or (first in text and f"{second} Submission" not in text)
        ):
            continue  # a joint letter, which names its exchanges in any order
        ticked = [block for block in cover if ticked_boxes(block.text)] if field == "regulation" else cover
        quotes = (stating(COVER, ticked, first), stating(LETTER, letter, second))
        yield Instance(
            "cover-letter-mismatch", "cover", [f"The cover sheet and the letter give a different {name}."], quotes
        )


def stating(source: str, blocks: Sequence[Block], value: str | date) -> Quote:
    if isinstance(value, str):
        return first_quote(source, blocks, re.escape(value)) or Quote(source, value)
    found = (quoted(source, block, m.start, m.end) for block in blocks for m in mentions(block.text) if m.date == value)
    return next(found, Quote(source, value.isoformat()))


def attachment_names(document: Document) -> Iterator[Instance]:
    headed = {exhibit.name: exhibit for exhibit in document.exhibits if exhibit.name}
    letter = blocks_at(document, "letter")
    cited = [(block, found) for block in letter for found in _CITED.finditer(block.text)] if headed else []
    # One that is filed apart, or that the closing list names, may well be absent from this file.
    apart = {
        name
        for block, found in cited
        if _ELSEWHERE.search(block.text[: found.start()][-20:]) or _ELSEWHERE.search(block.text[found.end() :][:120])
        or (re.fullmatch(r"(?:\w+: ?)?", block.text[: found.start()]) and not block.text.endswith("."))
        for name in re.findall(_NAME, found["names"])
    }  # fmt: skip
    headings = {
        repair.old.upper().rstrip(" -–—:."): repair.place
        for repair in document.repairs
        if repair.name == "exhibit heading"
    }
    for block, found in cited:
        for name in re.findall(_NAME, found["names"]):
            exhibit, quote = headed.get(name), quoted(LETTER, block, *found.span())
            if exhibit and not exhibit.word.startswith(found["word"]):
                heading = Quote(
                    "the attachment's heading", exhibit.title, headings.get(exhibit.title.upper(), block.place)
                )
                sentence = "The letter cites an attachment under a name that it does not have."
                yield Instance("attachment-name", "letter", [sentence], (quote, heading))
            elif not exhibit and name not in apart:
                attached = Quote("the filing", ", ".join(each.title for each in headed.values()))
                yield Instance(
                    "attachment-name",
                    "letter",
                    ["The letter cites an attachment that is not in this file."],
                    (quote, attached),
                )


def weekdays(document: Document) -> Iterator[Instance]:
    for section in document.sections():
        for block in section.blocks:
            for mention in mentions(block.text) if _NAMES_A_DAY.search(block.text) else ():
                actual = WEEKDAYS[mention.date.weekday()]
                if mention.weekday and mention.weekday != actual:
                    source = LETTER if section.address == "letter" else cite(section.address)
                    printed = re.sub(
                        rf"(?i)^{mention.weekday[:3]}\w*\W+| \(.*", "", block.text[mention.start : mention.end]
                    )
                    sentence = f"{printed} is a {actual}, not a {mention.weekday}; one of the two may be mistyped."
                    yield Instance(
                        "weekday", section.address, [sentence], (quoted(source, block, mention.start, mention.end),)
                    )
