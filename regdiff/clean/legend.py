"""A blackline's legend: the sentence that says what its marks mean."""

import re
from dataclasses import dataclass

from regdiff.model.errors import RegdiffError

_ADDED = r"addition|insertion|added|inserted|new (?:text|language|matter|material|wording)"
_REMOVED = r"deletion|deleted|removed|omissions|repealed"
_MARKS = {
    "underline": r"under-?(?:scor|lin)(?:ed|es?|ing)",
    "bold": r"bold(?:ed|face)?",
    "italic": r"italic(?:s|ized|ised)?",
    "strike": r"(?:struck|stricken|strike|lined|crossed)[ -]?(?:through|thru|out)s?|overstr(?:uck|ike)|struck|stricken",
    "brackets": r"bracket(?:ed|s|ing)?",
    "parentheses": r"double paren\w+",
}
_TERM = re.compile(
    "|".join(
        rf"\b(?P<{name}>{pattern})s?\b" for name, pattern in {"added": _ADDED, "removed": _REMOVED, **_MARKS}.items()
    ),
    re.I,
)
_HINTS = (
    "unders",
    "underl",
    "under-",
    "bracket",
    "struck",
    "stri",
    "double paren",
    "bold",
    "italic",
    "crossed",
    "lined",
)
# Everything else that a legend says; a sentence with other words between its terms is about something else.
_FILLER = re.compile(
    r"(?:[\W_]|\b(?:s|are|is|in|with|by|as|and|an?|the|be|been|has|have|to|of|will|shown?|shows|appears?|indicate[sd]?|"
    r"denote[sd]?|marked|marks|set|enclosed|text|type|font|language|matter|material|words?|wording|proposed|double|"
    r"single|square|red|blue|green|means|represents?|reflects?|being|that|format|face)\b){0,40}",
    re.I,
)
_ABOUT_TEXT = re.compile(r"\b(?:additions|insertions|deletions|text|language|matter|material|word(?:s|ing))\b", re.I)
_INTRODUCING = re.compile(
    r"\b(?:please|note|key|legend|all|below|above|here(?:in)?|following|changes|amendments|(?:black|red)line\w*)\b ?",
    re.I,
)
_LONGEST_INTRODUCTION = 120
_INSERTING = frozenset(("underline", "bold"))
_DELETING = frozenset(("strike", "brackets", "parentheses"))


@dataclass(frozen=True, slots=True)
class Legend:
    """The marks that mean insertion ("underline", "bold") and deletion ("strike", "brackets", "parentheses").

    Nothing is guessed beside an `exact` legend, which a person gave.
    """

    inserts: frozenset[str] = frozenset()
    deletes: frozenset[str] = frozenset()
    exact: bool = False


def named_legend(names: str) -> Legend:
    """The legend for "underline,brackets". A strike deletes in every legend but "none"."""
    marks = frozenset(re.findall(r"[^\s,+]+", names.lower()))
    if marks == {"none"}:
        return Legend(exact=True)
    if not marks or not marks <= _INSERTING | _DELETING:
        known = ", ".join(sorted(_INSERTING | _DELETING))
        raise RegdiffError(f"the marks {names!r} are not known; give 'none', or any of {known}")
    return Legend(marks & _INSERTING, marks & _DELETING | {"strike"}, exact=True)


def find_legend(text: str) -> tuple[Legend, int, int] | None:
    """The legend that a paragraph states, with the span of its words."""
    lower = text.lower()
    if not any(hint in lower for hint in _HINTS):
        return None
    chains: list[list[re.Match[str]]] = []
    for term in _TERM.finditer(text):
        if chains and _FILLER.fullmatch(text[chains[-1][-1].end() : term.start()][:80]):
            chains[-1].append(term)
        else:
            chains.append([term])
    for chain in chains:
        names = [str(term.lastgroup) for term in chain]
        meant = _meanings(names)
        inserts, deletes = (
            meant["added"] & {"underline", "bold", "italic"},
            meant["removed"] - {"underline", "bold", "italic"},
        )
        start, end = chain[0].start(), chain[-1].end()
        # Half a legend could be a sentence about options that are struck, or a tax bracket that is removed.
        if (inserts and deletes) or ((inserts or deletes) and _ABOUT_TEXT.search(text, max(start - 20, 0), end + 20)):
            if "underline" in inserts:  # "bold and underlined": the underline decides, since headings are bold too
                inserts = {"underline"}
            return Legend(frozenset(inserts), frozenset(deletes)), start, end
    return None


def says_nothing_else(text: str) -> bool:
    """Whether the words around a legend only introduce it."""
    return len(text) < _LONGEST_INTRODUCTION and bool(_FILLER.fullmatch(_INTRODUCING.sub("", " ".join(text.split()))))


def _meanings(names: list[str]) -> dict[str, set[str]]:
    """Ties each mark to its meaning, which comes first ("additions underlined") or last ("underlined text is new")."""
    meant: dict[str, set[str]] = {"added": set(), "removed": set()}
    current = None
    for name in names if names[0] in meant else reversed(names):
        if name in meant:
            current = name
        elif current:
            meant[current].add(name)
    if "added" in names and "removed" in names:  # the two halves can run in opposite orders
        if not meant["removed"]:
            meant["removed"] = meant["added"] & {"strike", "brackets", "parentheses"}
        elif not meant["added"]:
            meant["added"] = meant["removed"] & {"underline", "bold", "italic"}
    return meant
