"""What text stands under or hangs from. The same words in another context are a change."""

import re
from functools import cached_property

from rapidfuzz.distance import Postfix

from regdiff.clean.key import squash
from regdiff.diff.classing.classes import Judge, Verdict
from regdiff.diff.classing.placing import lead_ins
from regdiff.diff.classing.references import repointed
from regdiff.diff.plan import Plan
from regdiff.diff.sections.pairing import Node
from regdiff.diff.text.paragraphs import Para
from regdiff.model.blocks import Block, Paragraph, Table

# A bare "order" is an order to buy or sell.
_ORDER = re.compile(
    r"""(?ix)\b(?:
        in\ (?:(?:the|this|that)\ )?(?:\w+\ )?order
          (?=\ ?[:.,;]|\ (?:of|in\ which|listed|shown|given|stated|set|specified|indicated|below|above)\b)
      | (?:following|descending|ascending|this)\ order(?=\ ?[:.,;]|$)
      | order\ (?:of\ (?:application|payment|loss(?:es)?|preference|allocation)|matters)
      | in\ turn | priorit(?:y|ies) | precedence | sequen(?:ce|tial|tially) | successive(?:ly)? | waterfall | hierarchy
      | rank(?:s|ed|ing)? | seniority | steps | first\b[^.\n]{0,200}\b(?:then|second|next|last)
      | first\ (?:of\ the(?:se|\ following)|listed|available|applicable|that\ applies)
      | (?:listed|named)\ (?:first|earlier|higher) | top\ to\ bottom
    )\b"""
)
_IN_TURN = re.compile(r"(?i)(?:(?:first|second|third)(?:ly)?,|then\b|next,|thereafter\b|finally\b|lastly\b)")
_NEAR = 2  # paragraphs on either side of a list or table that may speak of its order
_TELLING = 6  # letters, past those that two places of a call share, by which each is found again

REORDERED = Verdict("editorial", "reordered")
OUT_OF_ORDER = Verdict("substantive", "reordered, where the text says that order matters")
_ELSEWHERE = Verdict("substantive", "moved to another section")
_OTHER_PARENT = Verdict("substantive", "now stands under another item")
_OTHER_CALL = Verdict("substantive", "the note's mark moved to other words")


class Context:
    """Judges the places of paired text in one plan."""

    def __init__(self, plan: Plan, judge: Judge) -> None:
        self._spans = [span for spans in plan.spans.values() for span in spans]
        self._lossy = judge.old.lossy, judge.new.lossy
        self._leads: dict[Node, dict[int, str]] = {}
        self._parents: dict[Node, dict[int, Block | None]] = {}
        self._ordered: dict[Node, set[int]] = {}
        self._letters: dict[Node, str] = {}

    @cached_property
    def _repointed(self) -> dict[Node, str]:
        return repointed([span.old for span in self._spans])

    @cached_property
    def _partners(self) -> dict[int, Block]:
        """By the `id` of each block that both sides have: the block that the other side has."""
        found = {}
        for step in (step for span in self._spans for step in span.steps):
            for own, other in ((step.old, step.new), (step.new, step.old)):
                for para in own:
                    if partner := (other[0] if step.paired and len(own) == len(other) == 1 else para.partner):
                        found[id(para.block)] = partner.block
        return found

    def of_section(self, old: Node, new: Node) -> Verdict | None:
        """The verdict on a section that kept its place in the order, if its new label means more than a number."""
        was, now = old.parent, new.parent
        # A parent that one side lacks is a change of its own, or a label that a copy lost.
        if was and now and was.partner and now.partner and was.partner is not now:
            relabelled = old.section.label != new.section.label and not (old.section.mended or new.section.mended)
            if relabelled or was.moved is was or now.moved is now:
                return _OTHER_PARENT
        if number := self._repointed.get(old):
            return Verdict("substantive", f"an unchanged reference to {number} no longer points at the same text")
        return None

    def of_moved_section(self, old: Node, new: Node) -> Verdict:
        if not old.parent or old.parent.partner is not new.parent:
            return _ELSEWHERE
        return OUT_OF_ORDER if any(map(_is_ranked, (old, new))) else self.of_section(old, new) or REORDERED

    def of_paragraph(self, old: Para, new: Para) -> Verdict | None:
        """The verdict if a note is called from other words, or a bullet hangs from another."""
        if not isinstance(old.block, Paragraph) or not isinstance(new.block, Paragraph):
            return None
        if old.block.anchor != new.block.anchor and self._call_moved(old, new, old.block.anchor, new.block.anchor):
            return _OTHER_CALL
        if old.block.depth is None or new.block.depth is None:
            return None
        parents = self._parents_in(old.node), self._parents_in(new.node)
        if id(old.block) not in parents[0] or id(new.block) not in parents[1]:
            return None
        if any(lossy and not any(side.values()) for lossy, side in zip(self._lossy, parents, strict=True)):
            return None  # an extractor flattens lists
        was, now = parents[0][id(old.block)], parents[1][id(new.block)]
        if any(parent and id(parent) not in self._partners for parent in (was, now)):
            return None
        return None if (self._partners[id(was)] if was else None) is now else _OTHER_PARENT

    def of_moved_paragraph(self, old: Para, new: Para) -> Verdict:
        if verdict := self.of_paragraph(old, new):
            return verdict
        if old.node.partner is not new.node or self._lead_in(old) != self._lead_in(new):
            return _ELSEWHERE
        return OUT_OF_ORDER if self.is_ordered(old) or self.is_ordered(new) else REORDERED

    def is_ordered(self, para: Para) -> bool:
        """Whether its heading, its lead-in or the text beside it says that order matters."""
        section = para.node.section
        if para.node not in self._ordered:
            blocks = section.blocks
            self._ordered[para.node] = {
                id(near)
                for n, block in enumerate(blocks)
                if _ORDER.search(block.text.partition("\n")[0])
                for near in _governed(blocks, n)
            }
        said = f"{section.heading or ''}\n{self._leads_in(para.node).get(id(para.block), '')}"
        return id(para.block) in self._ordered[para.node] or bool(_ORDER.search(said) or _IN_TURN.match(para.text))

    def _leads_in(self, node: Node) -> dict[int, str]:
        if node not in self._leads:
            self._leads[node] = lead_ins(node.section)
        return self._leads[node]

    def _lead_in(self, para: Para) -> str:
        return squash(self._leads_in(para.node).get(id(para.block), ""))

    def _parents_in(self, node: Node) -> dict[int, Block | None]:
        """By each bullet's `id`: the bullet that it hangs from. Empty if the depth of any is unknown."""
        if node not in self._parents:
            found: dict[int, Block | None] = {}
            above: list[tuple[int, Block]] = []
            for block in node.section.blocks:
                if isinstance(block, Paragraph) and block.kind == "bullet":
                    if block.depth is None:
                        found = {}
                        break
                    while above and above[-1][0] >= block.depth:
                        above.pop()
                    found[id(block)] = above[-1][1] if above else None
                    above.append((block.depth, block))
            self._parents[node] = found
        return self._parents[node]

    def _call_moved(self, old: Para, new: Para, *anchors: str) -> bool:
        """Whether each side still has the words that the other calls the note from. If not, they were only edited."""
        was, now = map(squash, anchors)
        same = Postfix.similarity(was, now)
        if same in (len(was), len(now)):
            return False
        for node in (old.node, new.node):
            if node not in self._letters:
                self._letters[node] = squash(node.text)
        return was[-same - _TELLING :] in self._letters[new.node] and now[-same - _TELLING :] in self._letters[old.node]


def speaks_of_order(text: str) -> bool:
    return bool(_ORDER.search(text))


def _governed(blocks: tuple[Block, ...], at: int) -> list[Block]:
    """The blocks that a statement about order speaks of: its neighbours, and the whole of a list beside it."""
    start, end = max(at - 1, 0), at + 1 + (0 if isinstance(blocks[at], Table) else _NEAR)
    while start and getattr(blocks[start], "kind", "") == "bullet":
        start -= 1
    while end < len(blocks) and getattr(blocks[end], "kind", "") == "bullet":
        end += 1
    return list(blocks[start:end])


def _is_ranked(node: Node) -> bool:
    """Whether the text that opens or closes an item's list, or the item itself, says that order matters."""
    assert node.parent
    parent = node.parent.section
    around = (*parent.blocks[-_NEAR:], *parent.children[-1].blocks[1 : 1 + _NEAR])
    said = "\n".join([parent.heading or "", *(block.text for block in around)])
    return bool(_ORDER.search(said) or _IN_TURN.match(node.text))
