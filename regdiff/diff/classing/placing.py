"""What it means that text stands in another place, or under another label."""

import re
from bisect import bisect_left

from regdiff.diff.classing.classes import Verdict
from regdiff.diff.sections.pairing import Node
from regdiff.diff.text.paragraphs import Para
from regdiff.model.blocks import Paragraph
from regdiff.model.document import Section
from regdiff.model.label import follows, readings
from regdiff.model.prose import ends_citing, is_title, runs_on

_LEADS_ON = re.compile(r" (?:in|under|of|to|by|with|per|see|at|from)$")
_NEAR = 20  # sections on either side, among which the rest of a sequence is looked for


def label_verdict(old: Node, new: Node) -> Verdict:
    """The verdict on a section's new number, which may be no label at all."""
    if old.section.label != new.section.label:
        if _is_cited(old) and _is_cited(new):
            return Verdict("substantive", "a cross-reference changed")
        if _may_be_figure(old) and _may_be_figure(new):
            return Verdict("uncertain", "this number counts in no sequence, so it may be a figure rather than a label")
    return Verdict("editorial", "renumbered")


def _may_be_figure(node: Node) -> bool:
    """Whether a label is a number that nothing else counts on from, as in a line that opens "2.50 USD"."""
    step = node.section.number.rpartition(".")[2].strip("()")
    if not node.parent or node.children or not step.isdigit() or int(step) == 1:
        return False
    at = bisect_left(node.parent.children, node.index, key=lambda each: each.index)
    beside = node.parent.children[max(at - _NEAR, 0) : at + _NEAR + 1]
    others = (each.section.number.rpartition(".")[2].strip("()") for each in beside)
    return not any(follows(step, other) or follows(other, step) for other in others)


def counts_otherwise(labelled: Para, bare: Para) -> bool:
    """Whether a bullet that lost its label comes at another count in its list than the label on the other side."""
    parent = labelled.node.parent.partner if labelled.node.parent else None
    bullets = [block for block in bare.node.section.blocks if isinstance(block, Paragraph) and block.kind == "bullet"]
    later = next((n for n, block in enumerate(bullets, 1) if block is bare.block), None)
    above: Node | None = bare.node
    while above and above is not parent and above.parent is not parent:
        above = above.parent
    if not parent or not above or not later:
        return False
    own = readings(labelled.node.section.number.strip("()"))
    counted = [(kind, 0) for kind, _ in own] if above is parent else readings(above.section.number.strip("()"))
    return bool(own and counted) and not any((kind, value + later) in own for kind, value in counted)


def lead_ins(section: Section) -> dict[int, str]:
    """By each block's `id`: the unnumbered heading, question or introduction that it stands under in its section."""
    found, lead, above = {}, "", ""
    for block in section.blocks:
        leads = block.text.endswith((":", "?")) or is_title(block.text)
        # One that itself leads in takes other text under it when it moves, so any paragraph above it counts.
        found[id(block)] = above if leads else lead
        lead, above = block.text if leads else lead, block.text
    return found


def _is_cited(node: Node) -> bool:
    """Whether a label only ends the sentence above it, as a cross-reference that wrapped to a line of its own does."""
    if not node.parent:
        return False
    at = bisect_left(node.parent.children, node.index, key=lambda each: each.index)
    above = node.parent.children[at - 1] if at else node.parent
    while at and above.children:
        above = above.children[-1]
    end = above.text[-40:]
    return ends_citing(end) or bool(_LEADS_ON.search(end)) or (runs_on(end) and not node.text and not node.children)
