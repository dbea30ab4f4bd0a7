"""The sections that one side has and the other lacks altogether. Each is one change, with its subsections."""

from collections import defaultdict

from regdiff.diff.sections.pairing import Node
from regdiff.diff.text.paragraphs import Para, Span
from regdiff.model.blocks import Table


class Whole:
    """A section that only one side has, with its subsections."""

    def __init__(self, top: Node) -> None:
        self.top = top
        self.lines: list[str] = []
        self.change: int | None = None


def whole_sections(span: Span) -> dict[Node, Whole]:
    paras: dict[Node, list[Para]] = defaultdict(list)
    broken = set()
    for step in span.steps:
        for para in (*step.old, *step.new):
            if not para.node.partner and para.kind != "omission":
                paras[para.node].append(para)
                if step.paired or not para.free:
                    broken.add(para.node)
    wholes: dict[Node, Whole] = {}
    for node, own in paras.items():
        if node not in broken:
            wholes[node] = wholes.get(node.parent or node) or Whole(node)
            wholes[node].lines += [para.text for para in own]
    return wholes


def is_plain(para: Para, wholes: dict[Node, Whole]) -> bool:
    return para.free and para.node not in wholes and not isinstance(para.block, Table)
