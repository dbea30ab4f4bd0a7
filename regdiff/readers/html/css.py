"""The declarations that apply to an element: inline, or by a simple rule of the page's own style sheets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regdiff.model.text import COLOURED, Style
from regdiff.readers.html.tree import Element
from regdiff.readers.text.css import colour_named
from regdiff.readers.text.markup import TAG_STYLES

Declarations = dict[str, str]
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.S)
_COMPOUND = re.compile(r"(\*|[a-zA-Z][\w-]*)?((?:[.#][\w-]+)*)")
_SCREEN = re.compile(r"(?:@media\s)?(?=[\w\s,]*$)(?:[\w\s]*,)*?\s*(?:all|screen)\s*(?:,.*)?", re.I | re.S)
_ALIASES = {"text-decoration-line": "text-decoration", "list-style-type": "list-style"}
_WORD_CLASSES = {"msoins": Style.INSERTED, "msodel": Style.DELETED}  # tracked changes, as Word saves them
_LINES = Style.STRIKE | Style.UNDERLINE
_BOLD = re.compile(r"\b(?:bold|bolder|[6-9]00)\b")


class _Rule(NamedTuple):
    rank: tuple[int, ...]  # specificity, then order
    steps: list[frozenset[str]]  # what the element and then its ancestors must be: a tag, ".class" and "#id"
    declarations: Declarations


class Sheet:
    """Selectors may name tags, classes, ids and ancestors. Any other rule, and any for print, is passed over."""

    def __init__(self, root: Element) -> None:
        self._rules: dict[str, list[_Rule]] = {}
        self._own: dict[frozenset[str], list[_Rule]] = {}  # the rules that an element of these names may meet
        self._inline: dict[str, Declarations] = {}
        sheets = (s.text or "" for s in root.iter("style") if _SCREEN.fullmatch(s.get("media", "").strip() or "all"))
        for order, (selectors, body) in enumerate(rule for sheet in sheets for rule in _rules(sheet)):
            for selector in selectors.lower().split(","):
                compounds = [_COMPOUND.fullmatch(part) for part in reversed(selector.replace(">", " ").split())]
                steps = [frozenset(re.findall(r"[.#]?[\w-]+", found[0])) for found in compounds if found]
                if steps and steps[0] and len(steps) == len(compounds):
                    rank = (selector.count("#"), selector.count("."), len(steps), order)
                    self._rules.setdefault(min(steps[0]), []).append(_Rule(rank, steps, _declarations(body)))

    def of(self, element: Element) -> Declarations:
        inline = element.get("style", "")
        if inline not in self._inline:
            self._inline[inline] = _declarations(inline)
        if not self._rules:
            return self._inline[inline]
        names = frozenset(_names(element))
        if names not in self._own:
            self._own[names] = _merged([r for n in names for r in self._rules.get(n, ()) if r.steps[0] <= names])
        found = {k: v for rule in self._own[names] if _fits(rule, element) for k, v in rule.declarations.items()}
        return found | self._inline[inline]


def _merged(rules: list[_Rule]) -> list[_Rule]:
    """In order of rank, with neighbours that select alike as one. Pasted pages repeat their style sheets."""
    merged: list[_Rule] = []
    for rule in sorted(rules, key=lambda rule: rule.rank):
        if merged and merged[-1].steps == rule.steps:
            merged[-1].declarations.update(rule.declarations)
        else:
            merged.append(rule._replace(declarations=dict(rule.declarations)))
    return merged


def _rules(sheet: str) -> Iterator[tuple[str, str]]:
    opened: list[tuple[str, bool]] = []  # what precedes each open brace, and whether all so far are for the screen
    pieces = re.split("([{}])", _COMMENT.sub(" ", sheet))
    for text, brace in zip(pieces[::2], pieces[1::2], strict=False):
        if brace == "{":
            head = text.rpartition(";")[2].strip()
            opened.append((head, (not opened or opened[-1][1]) and bool(_SCREEN.fullmatch(head))))
        elif opened:
            selectors, _ = opened.pop()
            if not opened or opened[-1][1]:
                yield selectors, text


def _declarations(text: str) -> Declarations:
    pairs = (part.partition(":") for part in text.lower().replace("!important", "").split(";"))
    return {_ALIASES.get(name.strip(), name.strip()): value.strip() for name, colon, value in pairs if colon}


def _names(element: Element) -> set[str]:
    classes = element.get("class", "").lower().split()
    return {str(element.tag), "#" + element.get("id", "").lower(), *("." + name for name in classes)}


def _fits(rule: _Rule, element: Element) -> bool:
    ancestors = map(_names, element.iterancestors())
    return all(any(step <= names for names in ancestors) for step in rule.steps[1:])


def styled(element: Element, css: Declarations, inherited: Style, *, inline: bool) -> Style:
    """An element's style. As in a browser, it can turn off its own tag's line but not one that an ancestor draws."""
    own = TAG_STYLES.get(str(element.tag), Style.NONE)
    if element.tag == "a" and element.get("href") is None:  # a bookmark
        own = Style.NONE
    own |= _WORD_CLASSES.get(element.get("class", "").lower(), Style.NONE)
    colour = css.get("color") or (element.get("color") if element.tag == "font" else None)
    if colour and colour not in ("inherit", "currentcolor", "unset"):
        inherited = inherited & ~COLOURED | colour_named(colour)
    if not css:
        return inherited | own
    if (lines := css.get("text-decoration")) is not None:
        own &= ~_LINES
        own |= Style.STRIKE if "line-through" in lines else Style.NONE
        own |= Style.UNDERLINE if "underline" in lines else Style.NONE
    if inline and re.search("solid|double", css.get("border-bottom", "") + css.get("border-bottom-style", "")):
        own |= Style.UNDERLINE  # how a double underline was drawn before CSS had one
    if css.get("vertical-align") == "super":
        own |= Style.RAISED
    style = inherited | own
    if (slant := css.get("font-style") or css.get("font", "inherit")) != "inherit":
        style = style | Style.ITALIC if "italic" in slant or "oblique" in slant else style & ~Style.ITALIC
    if _BOLD.search(css.get("font-weight") or css.get("font", "")):
        return style | Style.BOLD
    return style & ~Style.BOLD if css.get("font-weight", "inherit") != "inherit" else style
