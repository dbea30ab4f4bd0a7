"""An excerpt laid over a fuller text: the excerpt's words where it speaks, and the fuller text's elsewhere."""

from collections import defaultdict
from dataclasses import replace

from regdiff.diff.plan import Plan, plan
from regdiff.diff.sections.pairing import Node
from regdiff.diff.text.paragraphs import Para, Span
from regdiff.diff.text.sequence import Differ
from regdiff.model.blocks import Block
from regdiff.model.document import Section, is_omission


def is_excerpt(section: Section) -> bool:
    return any(is_omission(block) for each in section.walk() for block in each.blocks)


def amend(base: Section, excerpt: Section, struck: Section | None = None) -> Section:
    """`struck` is the excerpt's other side: what shows there and not here is gone, and does not come back."""
    if not is_excerpt(excerpt):
        return excerpt
    return _Amender(plan(base, excerpt, Differ(), struck)).result(excerpt.address)


class _Amender:
    def __init__(self, aligned: Plan) -> None:
        self.plan = aligned
        self.blocks: dict[Node, list[Block]] = defaultdict(list)
        self.children: dict[Node | None, list[Node]] = defaultdict(list)
        self.borrowed: dict[Node, Node] = {}  # the section whose heading an untitled one takes
        self.seen: set[Node] = set()
        for span in aligned.spans[None]:
            self._span(span)

    def _span(self, span: Span) -> None:
        kept_parent = span.old.parent if span.old.parent in self.seen and not span.old.parent.partner else None
        self._add(span.new, kept_parent or span.new.parent)
        for step in span.steps:
            kept = [para for para in step.old if para.omitted]
            unknown = any(para.kind == "omission" for para in step.old)  # both leave something out here
            for para in step.new:
                if para.hole:
                    for moved in self.plan.spans[para.node.partner]:
                        self._span(moved)
                    continue
                self._add(para.node, para.node.parent)
                if para.kind != "omission" or unknown:
                    self._text(para, para.node)
                if para.kind == "omission":
                    for each in kept:
                        self._keep(each)
                    kept = []

    def _add(self, node: Node, parent: Node | None) -> None:
        if node not in self.seen:
            self.seen.add(node)
            self.children[parent].append(node)

    def _text(self, para: Para, owner: Node) -> None:
        if para.node.partner and para.block is not para.node.section.title:
            self.blocks[owner].append(para.block)

    def _keep(self, para: Para) -> None:
        node = para.node
        if not node.partner:
            parent = node.parent
            while parent and (parent.partner or parent) not in self.seen:
                parent = parent.parent
            self._add(node, parent and (parent.partner or parent))
        elif para.block is node.section.title:
            self.borrowed[node.partner] = node
        else:
            self._text(para, node.partner)

    def result(self, address: str) -> Section:
        return self._section(self.children[None][0], address)

    def _section(self, node: Node, address: str) -> Section:
        children = []
        for child in self.children[node]:
            assert child.parent
            step = child.address.removeprefix(child.parent.address)
            children.append(self._section(child, address + step))
        section = replace(node.section, address=address, children=tuple(children))
        if node in self.borrowed and not section.title:
            source = self.borrowed[node].section
            section = replace(section, title=source.title, label=section.label if node.parent else source.label)
        return replace(section, blocks=tuple(self.blocks[node])) if node.partner else section
