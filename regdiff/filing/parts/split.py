"""A filing's blocks, parted into cover sheet, letter and exhibits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from regdiff.filing.forms import Forms
from regdiff.filing.parts.rulebooks import opens_rule
from regdiff.filing.timing.dates import mentions
from regdiff.model.blocks import Block, Paragraph, Table
from regdiff.model.prose import is_closed, is_title
from regdiff.model.text import cut, tidy

EXHIBIT_NAME = (
    r"(?P<word>(?i:exhibit|appendix|attachment|annex)) (?P<name>[A-Z](?:-\d)?|\d\d?(?:-?[A-Z])?|[IVX]{2,4})\b"
)
_HEADING = re.compile(rf"{EXHIBIT_NAME}(?:\s*[-–—:.]\s*|\s+|$)")
SALUTATION = re.compile(r"(?:^|\s)(?:Dear [A-Z]|Ladies and Gentlemen|To [Ww]hom [Ii]t)")
SUBJECT = re.compile(r"(?:^|\s)(?:Re|RE|Subject) ?:")
CLOSING = re.compile(
    r"(?i:(?:yours |very )?(?:sincerely|truly|respectfully|(?:best |kind )?regards)\b[\w ]{0,12}(?:,|$))|/s/"
)
# What a letter says and a rule does not.
RESUMES = re.compile(
    r"\b(?:hereby|Exchanges?|(?-i:[A-Z]{3,})) (?:\w+ )?certif(?:y|ies)\b|\bcore principles?\b|\bopposing views\b"
    r"|^(?:Pursuant to (?:Section 5c|CFTC|Commission)|If you|Should you|Please)\b"
    r"|\b(?:this|the) (?:submission|filing)\b|\b(?:amendments?|changes?) (?:will|shall) (?:be|become|take) effect",
    re.I,
)
_LAST_NAME = re.compile(rf" ({EXHIBIT_NAME})$")
_LIST = re.compile(r"(?:^|\s)(?:Attachments?|Enclosures?|Exhibits|Appendices|Encl?s?\.)(?:\(s\))? ?(?::|$)")
_OPENS_EXHIBIT = re.compile(r"ADVISORY NOTICE$|(?i:rulebook)|^(?:\S+ )?(?:Rule )?\d{3,5}\b\.?(?: [A-Z]{3}|[A-Z]\.|$)")
_LATEST_LETTER = 150  # blocks: a cover sheet and a letterhead come to about half of this
_ADDRESS_BLOCK = 16  # lines between a letter's date and its subject
_FIRST_LINES = 8  # from the subject on, in which a letter says what it is
_SIGNATURE = 8  # short lines after the closing


@dataclass(frozen=True, slots=True)
class Attachment:
    """`word` is what its heading calls it ("Appendix"), and `heading` is that heading; both are empty without one."""

    word: str
    name: str
    heading: Paragraph | None
    blocks: Sequence[Block]


@dataclass(frozen=True, slots=True)
class Parts:
    cover: Sequence[Block]
    letter: Sequence[Block]
    attachments: Sequence[Attachment]


def split_filing(blocks: Sequence[Block], forms: Forms) -> Parts | None:
    """None for a document that is no filing."""
    head = [block.text for block in blocks[:_LATEST_LETTER]]
    has_cover = sum(map(forms.cover_fields, head[:12])) >= 2
    opening = next(
        (n for n, text in enumerate(head) if SUBJECT.search(text[:400]) or SALUTATION.search(text[:900])), None
    )
    if opening is None:
        return None
    first_lines = " ".join(head[max(opening - _ADDRESS_BLOCK, 0) : opening + _FIRST_LINES])
    if not (has_cover or forms.is_filing(head[opening], first_lines)):
        return None
    start = _letter_start(head, opening, forms) if has_cover or any(map(forms.cover_fields, head[:opening])) else 0
    closing = next((n for n in range(opening, len(blocks)) if CLOSING.match(blocks[n].text)), None)
    blocks = _with_first_heading(blocks, closing)
    end = _unsigned_end(blocks, opening) if closing is None else _signed_end(blocks, closing)
    if end == len(blocks) and closing is None and not has_cover and not any(map(SALUTATION.search, head)):
        return None  # a memo, whose every word would otherwise pass for a submission detail
    # Where no attachment holds a rule, the one that the letter prints is the filing's text.
    quoted = (
        range(0) if any(opens_rule(b.text) for b in blocks[end:]) else _quoted_rule(blocks, opening, closing or end)
    )
    letter = [block for n, block in enumerate(blocks[start:end], start) if n not in quoted]
    return Parts(
        blocks[:start], letter, [*_attachments(blocks[quoted.start : quoted.stop]), *_attachments(blocks[end:])]
    )


def split_form(blocks: Sequence[Block]) -> Parts | None:
    """A filing that is a form and has no letter: the form's own items stand for one. None if nothing is attached."""
    end = next((n for n, b in enumerate(blocks) if (found := _heading(b)) and found.end() == len(b.text)), 0)
    return Parts((), blocks[:end], _attachments(blocks[end:])) if end > _FIRST_LINES else None


def _quoted_rule(blocks: Sequence[Block], opening: int, closing: int) -> range:
    """From a rule's heading, with text under it, to where the letter speaks for itself again."""
    start = next((n for n in range(opening + 1, closing) if opens_rule(blocks[n].text)), closing)
    end = next((n for n in range(start + 1, closing) if RESUMES.search(blocks[n].text)), closing)
    return range(start, end) if not all(is_title(block.text) for block in blocks[start:end]) else range(0)


def _with_first_heading(blocks: Sequence[Block], closing: int | None) -> Sequence[Block]:
    """Parts the first attachment's heading from the list of attachments, where the page break between them is lost."""
    for n in () if closing is None else range(closing, min(closing + 2 * _SIGNATURE, len(blocks))):
        block = blocks[n]
        last = _LAST_NAME.search(block.text) if _LIST.search(block.text) else None
        if last and isinstance(block, Paragraph) and last[1].lower() in block.text[: last.start()].lower():
            parts = tidy(cut(block.runs, 0, last.start())), cut(block.runs, last.start(1))
            return [*blocks[:n], *map(Paragraph, parts), *blocks[n + 1 :]]
    return blocks


def _letter_start(texts: Sequence[str], opening: int, forms: Forms) -> int:
    last_of_cover = opening
    for n in range(opening, max(opening - _ADDRESS_BLOCK, -1), -1):
        if "§" in texts[n] and n < opening - 1:
            break
        dated = next(mentions(texts[n]), None)
        if dated and not forms.cover_fields(texts[n]) and (dated.start == 0 or len(texts[n]) < 60):
            return n
        last_of_cover = n
    return last_of_cover


def _heading(block: Block) -> re.Match[str] | None:
    found = _HEADING.match(block.text) if isinstance(block, Paragraph) else None
    rest = block.text[found.end() :] if found else ""
    titled = not rest or (len(rest) < 250 and not rest[0].islower() and is_title(re.sub(r"\(.*", "", rest) or "A"))
    return found if titled else None


def _unsigned_end(blocks: Sequence[Block], opening: int) -> int:
    """Where a letter with no closing ends: at a bare exhibit heading, or else as if signed just above its list."""
    rest = range(opening + 1, len(blocks))
    bare = next((n for n in rest if (h := _heading(blocks[n])) and h.end() == len(blocks[n].text)), None)
    if bare is not None:
        return bare
    for n in rest:
        if _LIST.match(blocks[n].text) or _heading(blocks[n]):
            return _signed_end(blocks, n)
        if _OPENS_EXHIBIT.search(blocks[n].text) and is_title(blocks[n].text):
            return n
    return len(blocks)


def _signed_end(blocks: Sequence[Block], closing: int) -> int:
    """Where the letter, its signature and its list of attachments end."""
    listed: set[str] = set()
    in_list, spare = False, _SIGNATURE
    for n in range(closing, len(blocks)):
        text = blocks[n].text
        entry = _HEADING.match(text)
        if entry:
            following = _HEADING.match(blocks[n + 1].text) if n + 1 < len(blocks) else None
            in_list |= bool(following and following["name"] != entry["name"] and entry.end() < len(text))
            if not in_list or entry["name"] in listed or entry.end() == len(text):
                return n
        elif _LIST.search(text):
            in_list = True
        elif n > closing and (not spare or opens_exhibit(text) or _is_grid(blocks[n])):
            # An entry right above the text is that text's heading, unless it goes on from an earlier entry.
            return n - 1 if _heading(blocks[n - 1]) and len(listed) == 1 else n
        else:
            spare -= 1
        listed.update(found["name"] for found in re.finditer(EXHIBIT_NAME, text))
    return len(blocks)


def opens_exhibit(text: str) -> bool:
    """Whether a line after the signature is the start of something attached without a heading."""
    is_sentence = is_closed(text) and not text.startswith("(") and len(re.findall(r" [a-z]{2,}", text)) >= 3
    return len(text) > 200 or is_sentence or opens_rule(text) or bool(_OPENS_EXHIBIT.search(text))


def _is_grid(block: Block) -> bool:
    """Whether a block is a table of terms, rather than a signature or a list of copies laid out in columns."""
    return (
        isinstance(block, Table) and len(block.rows) > 1 and not re.match(r"(?i)\s*(?:cc|by|name|title)\b", block.text)
    )


def _attachments(blocks: Sequence[Block]) -> list[Attachment]:
    starts: dict[int, re.Match[str]] = {}
    for n, block in enumerate(blocks):
        found = _heading(block)
        last = next(reversed(starts.values()), None)
        # A rulebook's own "Appendix A" inside Exhibit B is not the filing's next attachment.
        if found and (
            not last or (found["word"].lower() == last["word"].lower() and _later(found["name"], last["name"]))
        ):
            starts[n] = found
    edges = [*starts, len(blocks)]
    attachments = [Attachment("", "", None, blocks[: edges[0]])] if edges[0] else []
    for (start, found), end in zip(starts.items(), edges[1:], strict=True):
        heading = blocks[start]
        assert isinstance(heading, Paragraph)
        attachments.append(Attachment(found["word"].capitalize(), found["name"], heading, blocks[start + 1 : end]))
    return attachments


def _later(name: str, previous: str) -> bool:
    return name != previous and (name > previous or len(name) > len(previous) or len(previous) > 1)


def heading_rest(attachment: Attachment) -> int:
    """Where the words after "Exhibit A" start in its heading."""
    found = _HEADING.match(attachment.heading.text) if attachment.heading else None
    return found.end() if found else 0
