"""What a schema leaves to its style sheet: the word before a number, quotation marks, and where a note stands."""

import re

from regdiff.readers.xml.tree import Element, attribute, text_of
from regdiff.readers.xml.vocabulary import AKOMA_NTOSO, BILL, GPO, Vocabulary

_BARE = re.compile(r"(?:\d[\w.-]*?|[A-Za-z]{1,2}|[IVXLC]+|[ivxlc]+)(\.?)")
_SHORT_ARTICLE = re.compile(r"\A\s*Art\.\s*")
_WORD_END = re.compile(r"(?:\w\w|[.,;:)”])\Z")
_WORD_START = re.compile(r"\w|(?<=\.)\(")


def as_printed(root: Element, vocabulary: Vocabulary) -> None:
    for number in root.iter("num", "enum"):
        if vocabulary.roles.get(str(number.tag)) == "number":
            _label(number, vocabulary)
    if vocabulary is BILL:
        for quote in root.iter("quote"):
            _surround(quote, "“", "”")
        for after in root.iter("after-quoted-block"):
            _surround(after, "”", "")
    elif vocabulary is AKOMA_NTOSO:
        _place_notes(root)
    elif vocabulary is GPO:
        _restore_spaces(root)


def _surround(element: Element, before: str, after: str) -> None:
    element.text = before + (element.text or "").lstrip()
    if len(element):
        element[-1].tail = (element[-1].tail or "").rstrip() + after
    else:
        element.text = element.text.rstrip() + after


def _label(number: Element, vocabulary: Vocabulary) -> None:
    for piece in number.iter():
        piece.text = piece.text and _SHORT_ARTICLE.sub("Article ", piece.text)
    parent, bare = number.getparent(), _BARE.fullmatch(text_of(number))
    if parent is None or not bare or vocabulary.roles.get(str(parent.tag)) != "provision":
        return
    if word := vocabulary.words.get(str(parent.tag)):
        _surround(number, f"{word} ", "" if bare[1] else ".")
    elif "." not in bare[0]:
        _surround(number, "(", ")")


def _place_notes(root: Element) -> None:
    """Akoma Ntoso keeps notes among the metadata. Each moves to the first mark that calls it."""
    notes = {attribute(note, "eid", "id"): note for note in root.iterfind(".//meta/notes/note")}
    for call in list(root.iter("noteref")):
        if next(call.iterancestors("meta"), None) is None:
            note = notes.pop(attribute(call, "href").lstrip("#"), None)
            if note is not None:
                note.tail = None
                call.attrib.clear()
                call.append(note)


def _restore_spaces(root: Element) -> None:
    """Some years of the Federal Register have no space on either side of a change of typeface, or of page."""
    faces = [(each, _before(each)) for each in root.iter("e") if not attribute(each, "t").startswith("5")]
    if not faces or any(
        (before.strip() and before.endswith(" ") and "\n" not in before[len(before.rstrip()) :])
        or re.match(r" \S", each.tail or "")
        for each, before in faces
    ):
        return
    for page in root.iter("prtpage"):
        page.tail = " " + (page.tail or "")
    for each, before in faces:
        words = text_of(each)
        if _WORD_END.search(before[-2:]) and words[:1].isalnum():
            each.text = " " + (each.text or "")
        if _WORD_END.search(words[-2:]) and _WORD_START.match(words + (each.tail or ""), len(words)):
            each.tail = " " + (each.tail or "")


def _before(element: Element) -> str:
    previous, parent = element.getprevious(), element.getparent()
    return (previous.tail if previous is not None else parent.text if parent is not None else "") or ""
