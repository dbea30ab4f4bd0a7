"""A blackline's legend: the sentence that says what its marks mean."""

import re
from dataclasses import dataclass

from regdiff.model.colour import COLOURS
from regdiff.model.errors import RegdiffError

_ADDED = r"addition|insertion|added|inserted|new (?:rule )?(?:text|language|matter|material|wording)|(?<=is )new"
_REMOVED = r"deletion|deleted|removed|omissions|repealed|(?<=to be )omitted"
_MARKS = {
    "underline": r"under-?(?:scor|lin)(?:ed|es?|ing)",
    "bold": r"bold(?:ed|face)?",
    "italic": r"italic(?:s|ized|ised)?",
    "strike": r"(?:struck|stricken|strike|lined|crossed)[ -]?(?:through|thru|out)s?|overstr(?:uck|ike)|struck|stricken",
    "brackets": r"bracket(?:ed|s|ing)?",
    "parentheses": r"double paren\w+",
    "braces": r"(?:curly )?braces",
    "highlighting": r"highlight(?:ed|ing)?|shad(?:ed|ing)",
    "capitals": r"(?:all )?cap(?:ital(?: letter)?s|s)|upper[ -]?case",
    **{name: name for name in COLOURS},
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
    "braces",
    "highlight",
    "shad",
    " capitals",
    " capital letters",
    " caps",
    "upper",
    *(" " + name for name in COLOURS),
)
# Everything else that a legend says; a sentence with other words between its terms is about something else.
_FILLER = re.compile(
    r"(?:[\W_]|\b(?:s|are|is|in|with|by|as|and|an?|the|be|been|has|have|to|of|will|shown?|shows|appears?|indicate[sd]?|"
    r"denote[sd]?|marked|marks|set|enclosed|text|type|font|language|matter|material|words?|wording|proposed|double|"
    r"between|yellow|old|law|rule|printed|displayed|colou?r(?:ed)?|dark|"
    r"single|square|means|represents?|reflects?|being|that|format|face)\b){0,40}",
    re.I,
)
_ABOUT_TEXT = re.compile(r"\b(?:additions|insertions|deletions|text|language|matter|material|word(?:s|ing))\b", re.I)
_INTRODUCING = re.compile(
    r"\b(?:please|note|key|legend|all|below|above|here(?:in)?|following|changes|amendments|(?:black|red)line\w*)\b ?",
    re.I,
)
_LONGEST_INTRODUCTION = 120
_ABOUT_WORDS = re.compile(r"\b(?:additions|insertions|deletions|text|language|word(?:s|ing))\b", re.I)
_INSERTING = frozenset(("underline", "bold", "italic"))
_DELETING = frozenset(("strike", "brackets", "parentheses", "braces"))
_UNREAD = frozenset(("highlighting", "capitals"))


@dataclass(frozen=True, slots=True)
class Legend:
    """The marks that mean insertion ("underline", "bold", "italic") and deletion ("strike", "brackets", "parentheses").

    A colour ("red") can mean either. Nothing is guessed beside an `exact` legend, which a person gave.
    `unread` are the marks that it names and that no reader records.
    """

    inserts: frozenset[str] = frozenset()
    deletes: frozenset[str] = frozenset()
    exact: bool = False
    unread: frozenset[str] = frozenset()


def named_legend(names: str) -> Legend:
    """The legend for "underline,brackets" or "blue,red". A strike deletes in every legend but "none".

    Red deletes and the other colours insert, unless one is given as "inserted=red" or "deleted=green".
    """
    marks = frozenset(re.findall(r"[^\s,+]+", names.lower().replace("italics", "italic")))
    if marks == {"none"}:
        return Legend(exact=True)
    inserting = {name: name for name in (*_INSERTING, *COLOURS) if name != "red"}
    deleting = {name: name for name in (*_DELETING, "red")}
    known = ", ".join(sorted(inserting | deleting))
    inserting |= {f"inserted={name}": name for name in COLOURS}
    deleting |= {f"deleted={name}": name for name in COLOURS}
    if not marks or not marks <= {*inserting, *deleting}:
        raise RegdiffError(f"the marks {names!r} are not known; give 'none', or any of {known}")
    inserts, deletes = (frozenset(kind[mark] for mark in marks & kind.keys()) for kind in (inserting, deleting))
    if both := inserts & deletes:
        raise RegdiffError(f"the marks {names!r} give {min(both)} two meanings; name it once")
    return Legend(inserts, deletes | {"strike"}, exact=True)


def find_legend(text: str) -> tuple[Legend, int, int] | None:
    """The legend that a paragraph states, with the span of its words."""
    lower = " " + text.lower().replace("(", " ")
    if not any(hint in lower for hint in _HINTS):
        return None
    chains: list[list[re.Match[str]]] = []
    for term in _TERM.finditer(text):
        if chains and _FILLER.fullmatch(text[chains[-1][-1].end() : term.start()][:80]):
            chains[-1].append(term)
        else:
            chains.append([term])
    for chain in chains:
        meant = _meanings([str(term.lastgroup) for term in chain if term.lastgroup not in COLOURS])
        inserts, deletes = meant["added"] & _INSERTING, meant["removed"] & _DELETING
        unread = _UNREAD & ((set() if inserts else meant["added"]) | (set() if deletes else meant["removed"]))
        about = _ABOUT_TEXT if inserts or deletes else _ABOUT_WORDS  # "green material is removed" is about goods
        # A colour decides only where nothing else does: "red and struck" leaves other red words alone.
        added, removed = _colours(chain, text)
        if "underline" not in inserts:
            inserts |= added if deletes else added - removed
        deletes = deletes or removed - added
        start, end = chain[0].start(), chain[-1].end()
        # Half a legend could be a sentence about options that are struck, or a tax bracket that is removed.
        is_whole = inserts and deletes and about is _ABOUT_TEXT
        if is_whole or ((inserts or deletes or unread) and about.search(text, max(start - 20, 0), end + 20)):
            if "underline" in inserts:  # "bold and underlined": the underline decides, since headings are bold too
                inserts = {"underline"}
            return Legend(frozenset(inserts), frozenset(deletes), unread=unread), start, end
    return None


def says_nothing_else(text: str) -> bool:
    """Whether the words around a legend only introduce it."""
    return len(text) < _LONGEST_INTRODUCTION and bool(_FILLER.fullmatch(_INTRODUCING.sub("", " ".join(text.split()))))


def _colours(chain: list[re.Match[str]], text: str) -> tuple[set[str], set[str]]:
    """The colours of what is added and of what is removed. Each clause may run in its own order."""
    clauses: list[list[str]] = [[]]
    for n, term in enumerate(chain):
        is_whole = len(clauses[-1]) > 1 and not {"added", "removed"}.isdisjoint(clauses[-1])
        if is_whole and re.search("[;.]", text[chain[n - 1].end() : term.start()]):
            clauses.append([])
        clauses[-1].append(str(term.lastgroup))
    meant = [_meanings(clause) for clause in clauses]
    added, removed = ({name for each in meant for name in each[key] if name in COLOURS} for key in ("added", "removed"))
    return added, removed


def _meanings(names: list[str]) -> dict[str, set[str]]:
    """Ties each mark to its meaning, which comes first ("additions underlined") or last ("underlined text is new")."""
    meant: dict[str, set[str]] = {"added": set(), "removed": set()}
    current = None
    for name in names if names and names[0] in meant else reversed(names):
        if name in meant:
            current = name
        elif current:
            meant[current].add(name)
    if "added" in names and "removed" in names:  # the two halves can run in opposite orders
        if not meant["removed"]:
            meant["removed"] = meant["added"] & {"strike", "brackets", "parentheses"}
        elif not meant["added"]:
            meant["added"] = meant["removed"] & _INSERTING
    return meant
