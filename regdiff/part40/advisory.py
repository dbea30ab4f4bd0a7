"""An advisory notice: its header, its numbered sections and its contacts."""

import re
from collections.abc import Sequence
from dataclasses import replace

from regdiff.filing.timing.dates import mentions
from regdiff.model.blocks import Block, Paragraph, Repair, Table
from regdiff.model.document import Advisory, Section
from regdiff.model.label import label_of
from regdiff.model.prose import is_title, only_names
from regdiff.outline import outline

_TITLE = re.compile(r"(?:[\w&,.]+ ){0,6}?(?:ADVISORY(?: NOTICE)?|Advisory Notice)(?= Exchange\b| Subject\b|$)")
_FIELD = re.compile(
    r"(?:^|(?<=\s))(Exchanges?|Subject|Rule References?|Advisory (?:Date|Number|No\.)|Effective Dates?)(?::\s*|\s+)",
    re.I,
)
_NUMBER = r"\b[A-Z]{0,5}\d{2,6}-\d{1,4}[A-Z]{0,3}\b"
_SERIAL = re.compile(r"(?<!\d)\d+(?=-)|(?<=\d)[A-Z]+$")  # what two notices of one kind differ in
_SUPERSEDES = re.compile(rf"(?i:supersed|superced|replac)(?:e|es|ing)\b[^.]{{0,160}}?({_NUMBER})")
_CONTACTS = re.compile(
    r"(?:Any |All |For )?(?:questions|inquiries)\b.{0,200}\b(?:direct|contact|go to|address|call)", re.I
)
_MEDIA = re.compile(r"(?:For )?(?:media|press) (?:questions|inquiries)\b", re.I)
_OBLIGES = re.compile(
    r"\b(?:must|shall|may not|required|prohibited|within \w+ (?:\(\d+\) )?(?:\w+ )?(?:second|minute|hour|day)s?)\b"
    r"|[$%]|\d:\d\d|\bdue\b"
)
_FAQ = re.compile(r"(?:FAQs?|Frequently Asked Questions|Questions (?:and|&) Answers|Q ?& ?A)\b", re.I)
_HEADER = 10  # blocks after the title in which the header's fields stand
_LONGEST_CONTACT = 260  # characters


def opens_advisory(blocks: Sequence[Block], at: int) -> bool:
    text = blocks[at].text
    if "ADVISORY" in text[:80].upper() and _TITLE.match(text):
        return len(_field_names(blocks[at : at + _HEADER])) >= 2 or text.endswith("ADVISORY NOTICE")
    # The title is often a picture, which leaves the header to speak for itself.
    if not _FIELD.match(text.lstrip()) or any(_FIELD.match(b.text) or _TITLE.match(b.text) for b in blocks[:at][-3:]):
        return False
    names = _field_names(blocks[at : at + _HEADER])
    return len(names) >= 3 and "advisory number" in names


def _field_names(blocks: Sequence[Block]) -> set[str]:
    return {name.lower() for block in blocks for name in _FIELD.findall(block.text)}


def parse_advisory(blocks: Sequence[Block], address: str, repairs: list[Repair], *, blackline: bool) -> Section:
    flat: list[Block] = []
    for n, block in enumerate(blocks):
        is_header = n < _HEADER and isinstance(block, Table) and _FIELD.match(block.text.lstrip())
        flat += block.lines() if is_header and isinstance(block, Table) else [block]
    title = flat.pop(0) if _TITLE.fullmatch(flat[0].text) else None
    assert title is None or isinstance(title, Paragraph)
    start, end = _contacts(flat)
    root = outline([*flat[:start], *flat[end:]], address, repairs, blackline=blackline)
    contacts = [
        Section(f"{address}/contacts", "contacts", blocks=(*flat[start:end],), place=b.place)
        for b in flat[start:end][:1]
    ]
    return replace(root, title=title, place=blocks[0].place, children=(*root.children, *contacts))


def _contacts(blocks: Sequence[Block]) -> tuple[int, int]:
    """The closing list of people to ask. It takes only lines that give a way to reach someone, so that an
    obligation printed after it is never classed as a contact detail."""
    start = next((n for n in reversed(range(len(blocks))) if _opens_contacts(blocks, n)), len(blocks))
    end = start + 1
    while end < len(blocks) and not label_of(blocks[end].text) and _is_contact(blocks[end]):
        end += 1
    return start, end


def _opens_contacts(blocks: Sequence[Block], at: int) -> bool:
    return _refers(blocks[at].text) and not (at and _refers(blocks[at - 1].text))


def _refers(text: str) -> bool:
    return bool(_CONTACTS.match(text)) and not _OBLIGES.search(text)


def resumes_advisory(text: str) -> bool:
    """Whether a line after a rule that an advisory quotes is the advisory's own again."""
    label = label_of(text)
    heading = text[len(label.text) :].lstrip() if label else text
    return bool(label and label.form == "question") or _refers(text) or bool(_FAQ.match(heading) and is_title(heading))


def _is_contact(block: Block) -> bool:
    text = block.text
    if _OBLIGES.search(text):
        return False
    return bool(_MEDIA.match(text)) or _refers(text) or (len(text) < _LONGEST_CONTACT and only_names(text))


def header_fields(root: Section) -> dict[str, str]:
    """By name, in lower case and singular."""
    header = "\n".join(
        block.text for block in root.blocks[:_HEADER] if _FIELD.match(block.text) or _TITLE.match(block.text)
    )
    parts = _FIELD.split(header)
    fields: dict[str, str] = {}
    for name, value in zip(parts[1::2], parts[2::2], strict=True):
        fields.setdefault(name.lower().rstrip("s").replace("no.", "number"), value.partition("\n")[0].strip())
    return fields


def named_notices(root: Section) -> list[str]:
    """The advisory that an opening supersedes, and the others of its kind that it names."""
    superseded = read_advisory(root).supersedes or ""
    kind = _SERIAL.sub("", superseded)
    named = (found for found in re.findall(_NUMBER, root.text) if _SERIAL.sub("", found) == kind)
    return list(dict.fromkeys(filter(None, (superseded, *named))))


def read_advisory(root: Section) -> Advisory:
    """The header's fields. Where lost marks leave an old value beside the new one, the new one comes last."""
    fields = header_fields(root)
    numbers = re.findall(_NUMBER, fields.get("advisory number", "")) or fields.get("advisory number", "").split()
    number = numbers[-1] if numbers else None
    superseded = (found for found in _SUPERSEDES.findall(root.text) if found != number)
    issued, effective = (
        [m.date for m in mentions(fields.get(name, ""))] for name in ("advisory date", "effective date")
    )
    several = len(numbers) > 1 and len(issued) > 1
    return Advisory(
        number,
        issued[-1] if issued else None,
        effective[-1 if several else 0] if effective else None,
        next(superseded, None),
        fields.get("subject") or None,
    )
