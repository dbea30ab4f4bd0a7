"""Sections that go by their words. Formats differ in which headings they show as such, and that is no change."""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterator

from regdiff.diff.sections.nodes import Node
from regdiff.model.address import step_from
from regdiff.model.blocks import Block, Paragraph

_RELEVELLED = 0.1  # share of headings that an author gives another level; more shows another way of saving
_OPENING = 200  # characters of a paragraph that hold any name made from it


def pair_names(olds: list[Node], news: list[Node]) -> None:
    """Pairs the names that each side has once, and marks as `plain` those that the other side has as mere text."""
    was, now = _by_name(olds), _by_name(news)
    for name, nodes in was.items():
        if len(nodes) == len(now.get(name, ())) == 1 and not (nodes[0].marked or now[name][0].marked):
            old, new = nodes[0], now[name][0]
            if _number_above(old) == _number_above(new):
                old.partner, new.partner = new, old
    for own, other, others in ((was, now, news), (now, was, olds)):
        if lone := [node for name in own.keys() - other.keys() for node in own[name]]:
            texts = {_opening(block.text) for node in others for block in _mere_text(node)}
            for node in lone:
                node.plain = _opening(node.text.partition("\n")[0]) in texts


def _by_name(nodes: list[Node]) -> dict[str, list[Node]]:
    found = defaultdict(list)
    for node in nodes:
        if node.named:
            found[node.step.lower()].append(node)
    return found


def _mere_text(node: Node) -> tuple[Block, ...]:
    """A section's blocks, but for a definition that gives it its name."""
    return node.section.content[1:] if node.named else node.section.blocks


def _opening(text: str) -> str:
    return step_from(text[:_OPENING]).lower()


def _above(node: Node) -> Iterator[Node]:
    while node.parent:
        node = node.parent
        yield node


def _number_above(node: Node) -> str:
    return next(each.section.number for each in _above(node) if not each.named)


def _under_another(old: Node) -> bool:
    return bool(old.parent and old.partner and old.parent.partner is not old.partner.parent)


def part_strays(olds: list[Node], news: list[Node]) -> None:
    """Unpairs each numbered section that has passed a heading, so that it is not taken for merely reordered.

    Its parent does not show this, since a heading stands beside the numbered sections that it heads.
    """
    heading: dict[Node, Node | None] = {}
    for parent in (*olds, *news):
        latest = None
        for child in parent.children:
            if child.named and child.section.title and child.partner and not _under_another(child):
                latest = child
            elif not child.named:
                heading[child] = latest
    for old in olds:
        if old in heading and old.partner in heading and not _under_another(old):
            was = heading[old]
            if (was and was.partner) is not heading[old.partner]:
                for node in old.walk():
                    if node.partner:
                        node.partner.partner, node.partner = None, None


def relevelled(olds: list[Node]) -> list[Node]:
    """The headings that come under another because their author changed their level. A page only suggests levels."""

    def level(title: Paragraph | None) -> int | None:
        return title.level if title and title.place.page is None else None

    pairs = [(old, level(old.section.title), level(old.partner.section.title)) for old in olds if old.partner]
    known = [(old, was != now) for old, was, now in pairs if was and now]
    changed = [old for old, differs in known if differs and old.named and _under_another(old)]
    settled = any(not differs for _, differs in known) and len(changed) <= max(1, _RELEVELLED * len(known))
    return [
        old
        for old in (changed if settled else ())
        if old.partner and all(each.parent and each.parent.partner for each in (old, old.partner))
    ]


def reconcile_parents(olds: list[Node]) -> None:
    """Hangs two sections that kept their place, and that only headings part, from the nearest pair above both."""
    for old in olds:
        new = old.partner
        if not new or old.moved is old or not _under_another(old):
            continue
        theirs = list(_above(new))
        host = next(each for each in _above(old) if each.partner in theirs)
        assert host.partner
        between = [
            each for node, top in ((old, host), (new, host.partner)) for each in _above(node) if each.depth > top.depth
        ]
        if old.named or any(each.named for each in between):
            _hang(old, host)
            _hang(new, host.partner)


def _hang(node: Node, parent: Node) -> None:
    if node.parent and node.parent is not parent:
        node.parent.children.remove(node)
        node.parent = parent
        insort(parent.children, node, key=lambda each: each.index)
