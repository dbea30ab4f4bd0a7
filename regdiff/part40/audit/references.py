"""Cross-references that a filing's own deletions and renumbering leave pointing at the wrong section."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regdiff.diff.sections.pairing import Node, pair_sections
from regdiff.model.address import cite, exchange_of
from regdiff.model.blocks import Block
from regdiff.model.document import Document, Section
from regdiff.model.finding import Quote
from regdiff.part40.audit.instance import Instance, Prior, quoted

_STEP = r"(?:\d{1,5}|[ivx]{1,4}|[A-Za-z])"
_PATH = rf"(?:{_STEP}|\({_STEP}\))(?:\.{_STEP}|\.?\({_STEP}\))*(?!\w)\.?"
_REFERENCE = re.compile(
    rf"(?:\b(?P<word>(?i:rules?|(?:sub)?(?:sections?|paragraphs?)|items?|clauses?)) |(?:§§?|#) ?"
    r"|(?<![\w.$])(?=\d{2,5}\.[A-Z]\b))"  # a full number needs no lead word
    rf"(?P<paths>{_PATH}(?:(?:,? (?:and|or|through|to) |, ){_PATH})*)"
    r"(?P<elsewhere> (?:of|in|under) (?!this\b)(?:the )?[A-Z])?"
)


class _Reference(NamedTuple):
    steps: tuple[str, ...]
    block: Block
    span: tuple[int, int]


def _references(section: Section) -> Iterator[_Reference]:
    for block in section.blocks:
        for found in _REFERENCE.finditer(block.text):
            for n, path in enumerate(re.finditer(rf"(?<!\w){_PATH}", found["paths"])) if not found["elsewhere"] else ():
                if not (n and path[0] == "a"):  # "Section B. and a member"
                    yield _Reference(tuple(re.findall(r"\w+", path[0])), block, found.span())


def stale_references(document: Document, prior: Prior | None) -> Iterator[Instance]:
    befores = {root.address: root for root in document.before}
    trees: dict[str, tuple[list[Node], list[Node]]] = {}
    for after in document.after:
        before = befores.get(after.address)
        before = prior.texts.get(after.address) if prior and before == after else before
        if before and before != after and after.children + before.children:
            trees[after.address] = pair_sections(before, after)
    for root in (each for each in document.after if trees and each.address not in ("cover", "letter")):
        own = trees.get(root.address)
        # Guidance and tables cite a rule by its full number. Any exchange's copy of it will do.
        rules = [
            olds[0] for address, (olds, _) in trees.items() if exchange_of(address) and not exchange_of(root.address)
        ]
        citing = (
            [(node.section, node.partner) for node in own[1]] if own else [(section, None) for section in root.walk()]
        )
        for section, former in citing:
            scopes = [*_scopes(former or (own[0][0] if own else None)), *rules]
            earlier = [each.steps for each in _references(former.section)] if former else []
            struck = [_target(steps, scopes) for steps in set(earlier) - {each.steps for each in _references(section)}]
            for reference in _references(section):
                target = _target(reference.steps, scopes)
                if target and _is_stale(reference, target, reference.steps in earlier, struck):
                    yield _instance(section, reference, target)


def _scopes(node: Node | None) -> Iterator[Node]:
    while node:
        yield node
        node = node.parent


def _target(steps: tuple[str, ...], scopes: list[Node]) -> Node | None:
    """The section that some steps meant before the filing: counted from the nearest section that has such a one."""
    for scope in scopes:
        node: Node | None = scope
        own = tuple(scope.section.number.split("."))
        full = scope.parent is None and steps[: len(own)] == own
        for step in steps[len(own) :] if full else steps:
            node = (
                next((child for child in node.children if child.section.number.strip("()") == step), None)
                if node
                else None
            )
        if node and (full or scope.parent or scope is scopes[0] or scopes[0].section.address.startswith(scope.address)):
            return node
    return None


def _is_stale(reference: _Reference, target: Node, unchanged: bool, struck: list[Node | None]) -> bool:
    def numbers(node: Node | None) -> list[str]:
        return [each.section.number.strip("()") for each in _scopes(node)][: len(reference.steps)]

    if target.partner and numbers(target.partner) == numbers(target):
        return False
    if any(each and each.partner and numbers(each.partner) == numbers(target) for each in struck):
        return False  # it replaces a struck reference, and has lost its underline
    root = [*_scopes(target)][-1].partner
    return unchanged or not root or all(node.address != target.address for node in root.walk())


def _instance(section: Section, reference: _Reference, target: Node) -> Instance:
    was = cite(target.address)
    fate = f"renumbers as {cite(target.partner.address)}" if target.partner else "deletes"
    heading = Quote(f"{was} before the filing", next(target.section.lines(), "")[:120], target.section.place)
    quotes = (quoted(cite(section.address), reference.block, *reference.span), heading)
    return Instance(
        "stale-reference", section.address, [f"A cross-reference points at {was}, which this filing {fate}."], quotes
    )
