"""What an element is for, where that keeps it out of the running text: hidden text, furniture and footnotes."""

import re
from collections import Counter

from regdiff.model import limits
from regdiff.readers.html.css import Declarations
from regdiff.readers.html.tree import Element

_WORD_PARTS = {"header": "header", "footer": "footer", "comment-list": "comment", "comment": "comment"}
_NOTE_NAME = re.compile(r"#(?:_?(?:ftn|edn|fn)|.*(?:foot|end)note)", re.I)
_NOTE_SIGN = re.compile(r"\s*[\[(]?(?:\d{1,4}|[ivxl]{1,7}|[*†‡]{1,3})[\])]?\s*")


def text_of(element: Element) -> str:
    return " ".join("".join(map(str, element.itertext())).split())


def reason_to_set_aside(element: Element, css: Declarations) -> str | None:
    classes = element.get("class", "").lower()
    if classes.startswith("msotoc"):
        return "table of contents"
    if classes in ("msocomanchor", "msocomtxt"):
        return "comment"
    if css.get("display") == "none" or css.get("visibility") == "hidden" or element.get("hidden") is not None:
        # Word hides tracked deletions when it saves with the markup out of view.
        return None if element.tag == "del" or classes == "msodel" else "hidden text"
    if element.tag == "nav" or element.get("role") == "navigation":
        return "navigation"
    if element.tag != "div":
        return None
    if element.get("id", "").startswith("Table of Contents"):  # LibreOffice's
        return "table of contents"
    return _WORD_PARTS.get(css.get("mso-element") or element.get("title", ""))


def footnotes(root: Element) -> tuple[dict[Element, Element], set[Element]]:
    """Each link that calls a footnote, with that note; and the notes and their signs, to be skipped where they are."""
    calls: dict[Element, Element] = {}
    skipped: set[Element] = set()
    links = [a for a in root.iter("a") if _NOTE_NAME.match(a.get("href", "")) and _NOTE_SIGN.fullmatch(text_of(a))]
    if not links:
        return calls, skipped
    order = {element: n for n, element in enumerate(root.iter())}
    named = {"#" + name: element for element in order for key in ("id", "name") if (name := element.get(key))}
    cited: Counter[Element] = Counter()
    for link in links:
        target = named.get(link.get("href", ""))
        if target is None or order[target] < order[link]:  # the way back from a note
            continue
        note = next(
            (each for each in (target, *target.iterancestors()) if each.tag in ("p", "li", "div", "aside")), None
        )
        if note is None or cited[note] == limits.CITATIONS:
            continue
        cited[note] += 1
        parent = note.getparent()
        if parent is not None and parent[0] is note and _NOTE_NAME.match("#" + parent.get("id", "")):
            others = (a for a in parent.iter("a") if a is not target and _NOTE_NAME.match("#" + a.get("name", "")))
            note = parent if note is not target and next(others, None) is None else note
        if note in link.iterancestors():
            continue
        calls[link] = note
        text, sign = text_of(note), text_of(link)
        signs = (a for a in note.iter("a", "sup") if text_of(a) in (sign, "↩", "↩\ufe0e"))
        skipped.update((note, *(a for a in signs if a.tag == "a" or text.startswith(text_of(a)))))
    return calls, skipped
