"""Cross-references that read as they did, and point at other text because sections were numbered anew."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from regdiff.diff.sections.pairing import Node

_NUMBER = r"(?:\d+[A-Za-z]?(?:\.(?:\d+|[A-Za-z]\b|[ivx]+\b))*|\(\w{1,4}\)|[A-Z]\b|[IVX]+\b)(?: ?\(\w{1,4}\))*"
_CITING = r"(?i:\b(?:(?:sub-?)?(?:section|paragraph|clause|rule)|article|item|step|appendix|annex|schedule)s?) |§§? ?"
_REFERENCE = re.compile(
    rf"(?:{_CITING}|(?=(?:\(\w{{1,4}}\)){{1,8}} (?:above|below)))"
    rf"(?P<numbers>{_NUMBER}(?:(?:,? (?:and|or|to|through) |, |[-–]){_NUMBER})*)"
    r"(?P<foreign>,? of (?:the )?(?!Rule|Section|Article)[A-Z])?"  # "of the Act"
)
_NEIGHBOUR = re.compile(
    r"(?i)\b(?:(?P<back>preceding|foregoing|previous)|next|following|succeeding)"
    r" (?:sub-?)?(?:section|paragraph|clause)\b"
)

Steps = tuple[str, ...]


def repointed(olds: Sequence[Node]) -> dict[Node, str]:
    """Of the paired old sections: each whose new number leaves a reference pointing elsewhere, and that reference."""
    if all(node.partner and node.section.number == node.partner.section.number for node in olds):
        return {}
    top = next(node for node in olds if not node.parent)
    assert top.partner
    outlines = _Outline(top), _Outline(top.partner)
    found: dict[Node, str] = {}
    for node in olds:
        assert node.partner
        kept = set(_references(node.partner.text))
        for number in filter(kept.__contains__, _references(node.text)):
            was, now = outlines[0].target(number, node), outlines[1].target(number, node.partner)
            if was and (was.partner is not now or not now):
                cause = _renumbered(was) or _renumbered(now.partner if now else None)
                if cause and not _is_outlined_otherwise(cause):
                    found.setdefault(cause, number)
        for match in _NEIGHBOUR.finditer(node.text):
            was, now = (_sibling(each, -1 if match["back"] else 1) for each in (node, node.partner))
            if was and was.partner and now and was.partner is not now and match[0] in node.partner.text:
                found.setdefault(was if was.moved else node, f"“the {match[0]}”")
    return found


def _sibling(node: Node, step: int) -> Node | None:
    siblings = node.parent.children if node.parent else [node]
    at = siblings.index(node) + step
    return siblings[at] if 0 <= at < len(siblings) else None


def _references(text: str) -> Iterator[str]:
    for match in _REFERENCE.finditer(text):
        if not match["foreign"]:
            yield from re.findall(_NUMBER, match["numbers"])


def _renumbered(node: Node | None) -> Node | None:
    """The section, or the nearest above it, whose printed number changed. An address can change by a guess alone."""
    while node and node.partner and _steps(node.section.label) == _steps(node.partner.section.label):
        node = node.parent
    if not node or not node.partner or node.section.mended or node.partner.section.mended:
        return None
    return node


def _is_outlined_otherwise(node: Node) -> bool:
    """Whether a section seems to move among its siblings and to change its kind of label, which no reordering does."""
    assert node.partner
    return bool(node.moved) and node.section.number[:1].isdigit() != node.partner.section.number[:1].isdigit()


def _steps(number: str) -> Steps:
    return tuple(re.findall(r"[^\W_]+", number))


class _Outline:
    """One side's sections by their whole numbers."""

    def __init__(self, top: Node) -> None:
        self._numbered: dict[Steps, list[Node]] = defaultdict(list)
        for node in top.walk():
            self._numbered[self._number(node)].append(node)

    @staticmethod
    def _number(node: Node) -> Steps:
        return _steps(node.address.rpartition("/")[2]) if "/" in node.address else ()

    def target(self, number: str, citing: Node) -> Node | None:
        """A whole number counts from the top, and "(b)" from the nearest section above that has one."""
        steps = _steps(number)
        scopes: list[Steps] = [] if number.startswith("(") else [()]
        above: Node | None = citing
        while above:
            scopes.append(self._number(above))
            above = above.parent
        found = next(filter(None, (self._numbered.get(scope + steps) for scope in scopes)), [])
        return found[0] if len(found) == 1 else None
