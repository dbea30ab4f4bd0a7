"""Checks of a filing's cover sheet, letter and dates."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from regdiff.filing.dates import mentions
from regdiff.filing.details import read_letter
from regdiff.filing.filers import plain_name
from regdiff.model.address import cite
from regdiff.model.blocks import Block
from regdiff.model.document import Document, blocks_at
from regdiff.model.finding import Quote
from regdiff.model.prose import WEEKDAYS, sentences
from regdiff.part40.audit.instance import Instance, first_quote, quoted
from regdiff.part40.forms import PART_40, ticked_boxes

_NOTICE = 10  # business days, by 17 CFR 40.6(a)(3)
_LONGEST_COUNT = 60  # calendar days, which hold ten business days in any season
_COVER, _LETTER = "the cover sheet", "the letter"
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
        quotes = (_stating(_COVER, ticked, first), _stating(_LETTER, letter, second))
        yield Instance(
            "cover-letter-mismatch", "cover", [f"The cover sheet and the letter give a different {name}."], quotes
        )


def _stating(source: str, blocks: Sequence[Block], value: str | date) -> Quote:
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
            exhibit, quote = headed.get(name), quoted(_LETTER, block, *found.span())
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
                    source = _LETTER if section.address == "letter" else cite(section.address)
                    printed = re.sub(
                        rf"(?i)^{mention.weekday[:3]}\w*\W+| \(.*", "", block.text[mention.start : mention.end]
                    )
                    sentence = f"{printed} is a {actual}, not a {mention.weekday}; one of the two may be mistyped."
                    yield Instance(
                        "weekday", section.address, [sentence], (quoted(source, block, mention.start, mention.end),)
                    )


def lead_time(document: Document) -> Iterator[Instance]:
    filing, letter = document.filing, blocks_at(document, "letter")
    if not filing or filing.regulation != "40.6(a)" or not filing.filed or not filing.effective:
        return
    if (filing.effective - filing.filed).days > _LONGEST_COUNT or _is_exempt(document):
        return
    days = business_days(filing.filed, filing.effective)
    if days < _NOTICE:
        given = f"{days} business day{'s' * (days != 1)} before" if filing.filed <= filing.effective else "after"
        sentence = (
            f"This 40.6(a) certification is dated {given} it takes effect. The regulation asks for {_NOTICE} business "
            "days, unless it is an emergency rule or a delisting with no open interest."
        )
        filed = _stating(_LETTER, letter, filing.filed)
        filed = filed if str(filed.place) else _stating(_COVER, blocks_at(document, "cover"), filing.filed)
        yield Instance("lead-time", "letter", [sentence], (filed, _stating(_LETTER, letter, filing.effective)))


def business_days(start: date, end: date) -> int:
    """From the start of one day to the start of another: weekdays that are no federal holiday."""
    import holidays

    federal = holidays.country_holidays("US", years=range(start.year, end.year + 1), categories=("government",))
    days = (start + timedelta(n) for n in range((end - start).days))
    return sum(day.weekday() < 5 and day not in federal for day in days)


def _is_exempt(document: Document) -> bool:
    ticked = " ".join(box for block in blocks_at(document, "cover") for box in ticked_boxes(block.text))
    text = "\n".join(block.text for block in blocks_at(document, "letter"))
    emergency = r"40\.6\(a\)\(6\)|\bemergency (?:rule|action|basis|amendment|certification)|(?:to|of) an emergency"
    if any(re.search(emergency, s, re.I) and not re.search(r"\b(?:not?|non)\b", s, re.I) for s in sentences(text)):
        return True
    unheld = re.search(r"\b(?:no|zero|without|not have(?: any)?) (?:\w+ ){0,2}open interest", text, re.I)
    return "Delisting" in ticked or bool(unheld and re.search(r"(?i)\bdelist", text))
