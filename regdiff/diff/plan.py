"""The whole alignment of two trees: sections, then paragraphs, then what moved and what an excerpt leaves out."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from regdiff.clean.key import squash
from regdiff.diff.sections.pairing import Node, pair_sections
from regdiff.diff.text.likeness import best_first, candidates, likeness
from regdiff.diff.text.paragraphs import EDITED, REWRITTEN, Para, Span, Step, anchor, pair_edited, paragraphs_of
from regdiff.diff.text.sequence import Differ
from regdiff.model.blocks import Paragraph
from regdiff.model.document import Section, is_omission

_SHORTEST_MOVE = 6  # words; a shorter line turns up in two places by chance
_ALIKE_MOVED = 0.8  # likeness from which two paragraphs in different places are one
_EXCERPTED = 0.25  # share of a text that an excerpt leaves out at least; a draft gains or loses less


@dataclass(frozen=True, slots=True)
class Plan:
    """`spans[None]` holds the sections that kept their order, and `spans[node]` those that moved with an old node.

    `doubted` is the text that only one of two drafts has, where the other has a sign of omission.
    """

    spans: dict[Node | None, list[Span]]
    doubted: Sequence[Para] = ()


def plan(old: Section, new: Section, differ: Differ, struck: Section | None = None, *, drafts: bool = False) -> Plan:
    """Aligns two trees. `struck` is the new one before its marks: what it shows was deleted, not left out."""
    olds, news = pair_sections(old, new, own_marks=struck is old)
    old_paras, new_paras = _streams(olds), _streams(news)
    spans: dict[Node | None, list[Span]] = defaultdict(list)
    for node, paras in old_paras.items():
        assert node.partner
        spans[node.moved].append(Span(node, node.partner, anchor(paras, new_paras[node.partner], differ)))
    unsettled = [span for group in spans.values() for span in group if not all(step.paired for step in span.steps)]
    _move_equal(*_movable(unsettled))
    for span in unsettled:
        span.steps = pair_edited(span.steps, EDITED)
    _mark_omitted([step for span in unsettled for step in span.steps if not step.paired], news, olds, struck)
    doubted = _doubted([step for span in unsettled for step in span.steps], olds, news) if drafts else []
    for para in doubted:
        para.omitted = False
    _move_alike(*_movable(unsettled))
    for span in unsettled:
        span.steps = pair_edited(span.steps, REWRITTEN)
    return Plan(spans, doubted)


def _streams(nodes: list[Node]) -> dict[Node, list[Para]]:
    """Each paired section's paragraphs, then those of the unpaired sections and the moved ones that follow it."""
    streams: dict[Node, list[Para]] = {}
    latest: dict[Node | None, list[Para]] = {}
    for node in nodes:
        if node.moved is node:
            assert node.parent
            latest[node.parent.moved].append(Para(node, Paragraph(()), "", hole=True))
        if node.partner:
            streams[node] = latest[node.moved] = []
        latest[node.moved] += paragraphs_of(node, labelled=not node.partner)
    return streams


def _movable(spans: Iterable[Span]) -> tuple[list[Para], list[Para]]:
    def long_enough(paras: list[Para]) -> Iterator[Para]:
        return (p for p in paras if p.free and p.node.partner and not p.node.moved and len(p.words) >= _SHORTEST_MOVE)

    steps = [step for span in spans for step in span.steps if not step.paired]
    return [p for s in steps for p in long_enough(s.old)], [p for s in steps for p in long_enough(s.new)]


def _move_equal(old: list[Para], new: list[Para]) -> None:
    waiting: dict[str, deque[Para]] = defaultdict(deque)
    for para in new:
        waiting[para.text].append(para)
    for para in old:
        if queue := waiting.get(para.text):
            para.partner = queue.popleft()
            para.partner.partner = para


def _move_alike(old: list[Para], new: list[Para]) -> None:
    pairs = candidates([para.words for para in old], [para.words for para in new]) if old and new else ()
    scores = ((likeness(old[i].words, new[j].words), i, j) for i, j in pairs)
    for i, j in best_first(entry for entry in scores if entry[0] >= _ALIKE_MOVED):
        old[i].partner, new[j].partner = new[j], old[i]


def _mark_omitted(steps: list[Step], news: list[Node], olds: list[Node], struck: Section | None) -> None:
    """Where one side has a sign of omission, what only the other side has there is left out, not added or deleted."""
    steps = [step for step in steps if any(para.kind == "omission" for para in step.old + step.new)]
    if not steps:
        return
    shown = list(struck.walk()) if struck else []
    shown_text = {squash(block.text) for section in shown for block in section.blocks if not is_omission(block)}
    new_addresses = {node.address for node in news} | {section.address for section in shown}
    old_addresses = {node.address for node in olds}
    for step in steps:
        # Two excerpts that each print text of their own in one place of one section both speak there.
        facing = all(any(para.free and para.node.partner for para in side) for side in (step.old, step.new))
        facing &= all(any(para.kind == "omission" for para in side) for side in (step.old, step.new))
        for excerpt, full, addresses, texts in (
            (step.new, step.old, new_addresses, shown_text),
            (step.old, step.new, old_addresses, set()),
        ):
            if any(para.kind == "omission" for para in excerpt):
                for para in full:
                    spoken = (facing and para.node.partner) or _spoken_of(para, addresses, texts)
                    # A note in brackets that faces a note of omission has taken its place: "[Repealed.]"
                    is_note = len(full) == 1 and para.text.startswith(("[", "(")) and para.text.endswith(("]", ")"))
                    para.omitted = para.free and not spoken and not (is_note and not para.label)


def _doubted(steps: list[Step], olds: list[Node], news: list[Node]) -> list[Para]:
    """Of two drafts, one is an excerpt of the other only if it alone has notes of omission, or its further signs
    stand for much of the text. Any other sign may just be a separator."""
    sides = [para for step in steps for para in step.old], [para for step in steps for para in step.new]
    doubted = []
    for paras, own, other in ((sides[0], olds, news), (sides[1], news, olds)):
        if omitted := [para for para in paras if para.omitted]:
            signs = [
                [b.text for node in nodes for b in node.section.blocks if is_omission(b)] for nodes in (own, other)
            ]
            much = sum(len(para.text) for para in omitted) >= _EXCERPTED * sum(len(node.text) for node in own)
            worded = not signs[0] and any(character.isalpha() for sign in signs[1] for character in sign)
            if not (worded or (much and len(signs[1]) > len(signs[0]))):
                doubted += omitted
    return doubted


def _spoken_of(para: Para, addresses: set[str], texts: set[str]) -> bool:
    """Whether the excerpt strikes this text, or gives its section's address to another section."""
    node: Node | None = para.node
    while node and not node.partner:
        if node.address in addresses:
            return True
        node = node.parent
    return bool(para.node.partner) and squash(para.text) in texts
