"""What an element is for, where that keeps it out of the running text: hidden text, furniture and footnotes."""

import re
from collections import Counter

from regdiff.model import limits
from regdiff.model.aside import AsideKind
from regdiff.readers.html.css import Declarations
from regdiff.readers.html.tree import Element

_WORD_PARTS = {"header": "header", "footer": "footer", "comment-list": "comment", "comment": "comment"}
_LEVELS = {f"h{n}": n for n in range(1, 10)}
CONTENTS = "table of contents"
KINDS: dict[str, AsideKind] = {
    **dict.fromkeys(("header", "footer", "navigation", "title"), "furniture"),
    **dict.fromkeys(("hidden text", "other choice"), "hidden"),
    "comment": "comment",
    "comment mark": "counter",
    CONTENTS: "contents",
}
_FOLDED = re.compile(r"(?:^|[\s_-])(?:tab-?(?:pane|panel|content)|collapse|collapsible|accordion)", re.I)
_NOTE_NAME = re.compile(r"#(?:_?(?:ftn|edn|fn)|.*(?:foot|end)note)", re.I)
_NOTE_SIGN = re.compile(r"\s*[\[(]?(?:\d{1,4}|[ivxl]{1,7}|[*†‡]{1,3})[\])]?\s*")


def text_of(element: Element) -> str:
    return " ".join("".join(map(str, element.itertext())).split())


def heading_level(element: Element) -> int | None:
    """None for what is no heading. ARIA gives a heading that states no level the second."""
    own = _LEVELS.get(str(element.tag)) or (2 if element.get("role") == "heading" else None)
    return own and _LEVELS.get("h" + element.get("aria-level", "").strip(), own)


def folded(root: Element) -> set[Element]:
    """The tabs and panels that a click opens. Which of them is open says nothing about the text."""
    controlled = {
        name for each in root.iterfind(".//*[@aria-controls]") for name in each.get("aria-controls", "").split()
    }
    return {
        each
        for each in root.iter("div", "section", "article", "dd", "p", "ul", "ol", "li", "table")
        if each.get("role") == "tabpanel"
        or each.get("hidden") == "until-found"
        or each.get("id") in controlled
        or _FOLDED.search(each.get("class", ""))
    }


def unchosen(root: Element) -> set[Element]:
    """The options that their menu does not show."""
    menus: dict[Element, list[Element]] = {}
    for option in root.iter("option"):
        menus.setdefault(next(option.iterancestors("select"), option), []).append(option)
    shown = (next((each for each in menu if each.get("selected") is not None), menu[0]) for menu in menus.values())
    return set(root.iter("option")).difference(shown)


def reason_to_set_aside(element: Element, css: Declarations, *, is_folded: bool) -> str | None:
    """One of KINDS."""
    classes = element.get("class", "").lower()
    if classes.startswith("msotoc"):
        return CONTENTS
    if classes in ("msocomanchor", "msocomoff", "msocomtxt"):
        return "comment" if classes == "msocomtxt" else "comment mark"
    is_hidden = css.get("display") == "none" or css.get("visibility") == "hidden" or element.get("hidden") is not None
    if is_hidden and not is_folded:
        # Word hides tracked deletions when it saves with the markup out of view.
        return None if element.tag == "del" or classes == "msodel" else "hidden text"
    if element.tag == "nav" or element.get("role") == "navigation":
        return "navigation"
    if element.tag != "div":
        return None
    if element.get("id", "").startswith("Table of Contents"):  # LibreOffice's
        return CONTENTS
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
