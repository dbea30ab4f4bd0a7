"""How much a difference between two letters weighs. It is less than any other only where something shows that."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from regdiff.clean.key import squash
from regdiff.diff.asides.sides import order
from regdiff.filing.parts.rulebooks import opens_rule
from regdiff.filing.parts.split import CLOSING, RESUMES, SALUTATION, SUBJECT
from regdiff.filing.timing.dates import mentions
from regdiff.model.address import is_aside, is_submission_detail, split_aside
from regdiff.model.blocks import Block, Table
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Document, blocks_at, walk
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, only_names
from regdiff.model.text import CHANGED, Place

# What an exhibit is called, and how it says what it marks and omits.
_OF_ITS_FORM = ("exhibit-heading", "legend", "omission-note", "end-mark")
_INTRODUCES = re.compile(r"\b(?:reads?|provides?|amended|revised|text)\b[^.]{0,40}:$|\bas follows:$")
_INLINE = re.compile(r"\b(?:reads?|provides?|states?|as follows)\b[^.“\"]{0,40}[“\"]")
_ASKS = re.compile(r"\b(?:contact|questions?|inquiries)\b", re.I)
_SIGNATURE = 8  # lines after the closing
_SHORTEST_QUOTE = 20  # letters; fewer are found in a rule's text by chance


def are_drafts(old: Document, new: Document) -> bool:
    """Whether neither is a filing, or nothing shows that the two filings are different submissions."""
    was, now = old.filing, new.filing
    if not was or not now:
        return not was and not now
    if was.submission and now.submission:
        return was.submission == now.submission and (was.exchange == now.exchange or was.filed == now.filed)
    return was.filed == now.filed and (was.exchange == now.exchange or not (was.exchange and now.exchange))


def with_letters_classed(result: Comparison) -> Comparison:
    """Two submissions' covers and letters are set apart, but for the rules and tables that they quote. In any other
    letters, only names and contact details are less than text."""
    old, new = result.old, result.new
    if not are_drafts(old, new):
        quoted = [squash(" ".join(_quoted(blocks_at(document, "letter")))) for document in (old, new)]
        changes = [_set_apart(c) if _is_detail(c, old, new, quoted) else c for c in result.changes]
        apart = {change.id for change in changes if change.submission or change.significance == "noise"}
        sections = [s for s in result.sections if not (is_aside(s.address) and apart.issuperset(s.change_ids()))]
        return replace(result, changes=tuple(changes), sections=tuple(sections))
    if not any(change.to_read for change in result.changes):
        return result
    lines = [set(_courtesies(_letter(document))) for document in (old, new)]
    changes = [
        replace(c, significance="editorial", reason="a name or contact detail") if _is_courtesy(c, lines) else c
        for c in result.changes
    ]
    return replace(result, changes=tuple(changes))


def _set_apart(change: Change) -> Change:
    if change.to_read:
        change = replace(change, significance="editorial", reason="submission detail")
    return replace(change, submission=change.significance != "noise")


def _is_detail(change: Change, old: Document, new: Document, quoted: Sequence[str]) -> bool:
    addresses = change.old_address, change.new_address
    if what := split_aside(change.address)[1]:
        sides = ((old, change.old_address, change.old_place), (new, change.new_address, change.new_place))
        if what in _OF_ITS_FORM or (what == "rulebook-heading" and change.unit == "paragraph"):
            return True
        once = what == "letterhead" or change.unit == "object" or split_aside(change.address)[0]
        return bool(once) and all(_in_letter(document, at, place) for document, at, place in sides if at)
    if not (old.filing and new.filing and all(map(is_submission_detail, filter(None, addresses)))):
        return False
    if change.unit in ("cell", "row", "column", "table"):
        return change.address == "cover" or not _is_among(change, quoted, 1)
    return not _is_among(change, quoted, _SHORTEST_QUOTE)


def _is_among(change: Change, quoted: Sequence[str], shortest: int) -> bool:
    if change.unit in ("cell", "row", "column"):
        texts = [[*change.old.split(" | "), change.subject], [*change.new.split(" | "), change.subject]]
    else:
        texts = [f"{change.lead} {words} {change.trail}".split("\n") for words in (change.old, change.new)]
    return any(
        len(letters) >= shortest and letters in among
        for lines, among in zip(texts, quoted, strict=True)
        for letters in map(squash, lines)
    )


def _in_letter(document: Document, address: str, place: Place) -> bool:
    if section := split_aside(address)[0]:
        return is_submission_detail(section)
    letter = blocks_at(document, "letter")
    return bool(letter) and any(place) and order(place) <= order(letter[-1].place)


def _quoted(letter: Sequence[Block]) -> Iterator[str]:
    """The tables of a letter's body, its marked text, and what follows a rule's heading or "shall read:"."""
    start = next((n + 1 for n, block in enumerate(letter) if SALUTATION.search(block.text)), 0)
    quoting = False
    for block in letter[start:]:
        text = block.text
        if CLOSING.match(text):
            return
        quoting = opens_rule(text) or (quoting and not RESUMES.search(text))
        marked = any(run.style & CHANGED for run in block.runs)
        if quoting or marked or isinstance(block, Table) or _INLINE.search(text):
            yield text
        quoting |= bool(_INTRODUCES.search(text)) and not RESUMES.search(text)


def _letter(document: Document) -> Sequence[Block]:
    """A filing's letter, or the whole of another document that has a salutation and a closing."""
    if document.filing:
        return blocks_at(document, "letter")
    blocks = [block for section in walk(document.after) for block in section.content]
    is_letter = any(SALUTATION.search(block.text[:900]) for block in blocks[:40])
    return blocks if is_letter and any(CLOSING.match(block.text) for block in blocks) else ()


def _courtesies(letter: Sequence[Block]) -> Iterator[str]:
    """The lines that say who writes, to whom, and whom to ask."""
    texts = [block.text for block in letter]
    greeting = next((n for n, text in enumerate(texts) if SALUTATION.search(text)), -1)
    closing = next((n for n, text in enumerate(texts) if n > greeting and CLOSING.match(text)), len(texts))
    subject = next((n for n, text in enumerate(texts[: greeting + 1]) if SUBJECT.search(text)), greeting)
    for n, text in enumerate(texts):
        is_line = not is_closed(text) or text.endswith(("Inc.", "Esq.", "Jr."))
        addressee = n < subject and is_line and not re.search("[$€£%]", text) and not any(mentions(text))
        addressee &= not text.isupper()  # a notice, such as a request for confidence
        signer = closing <= n <= closing + _SIGNATURE and only_names(text)
        if addressee or signer or (n == greeting and len(text) < 80) or (_ASKS.search(text) and not label_of(text)):
            yield text


def _is_courtesy(change: Change, lines: Sequence[set[str]]) -> bool:
    if not change.to_read or change.unit not in ("words", "paragraph") or is_aside(change.address):
        return False
    for words, own in zip((change.old, change.new), lines, strict=True):
        for part in filter(None, words.split("\n")):
            around = squash(f"{change.lead} {part} {change.trail}" if part == change.new else part)
            holders = [line for line in own if around in squash(line)]
            # In a sentence that says whom to ask, only the name or number is a detail.
            if not any(not _ASKS.search(line) or only_names(_whole_words(part, line)) for line in holders):
                return False
    return True


def _whole_words(part: str, line: str) -> str:
    """A change may take only some digits of a telephone number."""
    found = re.search(rf"(?:\(\d+\) )?(?<!\S)\S*{re.escape(part)}\S*(?: \d{{3}}-\d{{4}})?", line)
    return found[0] if found else part
