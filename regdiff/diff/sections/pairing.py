"""Which section became which. Identity comes from the text first, the heading next, and the label last."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import pairwise
from operator import attrgetter

from regdiff.clean.key import words_of
from regdiff.diff.sections.headings import pair_names, part_strays, reconcile_parents, relevelled
from regdiff.diff.sections.nodes import SAMPLE, Node, flatten
from regdiff.diff.text.likeness import best_first, candidates, candidates_in_order, likeness
from regdiff.diff.text.sequence import heaviest_chain
from regdiff.model.document import Section
from regdiff.model.text import Style

__all__ = ["Node", "flatten", "pair_sections"]

_SIBLING = 0.55  # score from which two sections of one parent are the same section
_LABEL = 0.15  # what an equal label adds to a score
_IN_PLACE = 0.4  # likeness from which two sections between the same neighbours are: half of either, kept
_STRANGER = 0.8  # and two with different parents
_SHORTEST_UNIQUE = 60  # characters; a shorter text may be a stock phrase that went here and came there
_SHORTEST_STRANGER = 5  # words; "Reserved." is everywhere


def pair_sections(old: Section, new: Section, *, own_marks: bool = False) -> tuple[list[Node], list[Node]]:
    """Both trees in document order, with `partner` and `moved` set. The two tops are partners.

    With `own_marks`, a section that the filer struck or inserted whole is not taken for one that is merely like it.
    """
    olds, news = flatten(old), flatten(new)
    for nodes, mark in ((olds, Style.DELETED), (news, Style.INSERTED)) if own_marks else ():
        for node in nodes:
            blocks = node.section.content
            node.marked = bool(blocks) and all(
                run.style & mark for b in blocks for run in b.runs if run.text.strip(" .;")
            )
    _link(olds[0], news[0])
    named = any(node.named for node in (*olds, *news))
    if named:
        pair_names(olds, news)
    _pair_unique(_free(olds), _free(news))
    for node in [node for node in olds if node.partner]:
        assert node.partner
        _pair_below(node, node.partner)
    if named:
        _pair_past_headings(olds)
    _pair_strangers(olds, news)
    _pair_by_label(olds)
    _pair_in_place(olds)
    if named:
        part_strays(olds, news)
    _mark_moves(olds, news, relevelled(olds) if named else [])
    if named:
        reconcile_parents(olds)
    return olds, news


def _link(old: Node, new: Node) -> None:
    old.partner, new.partner = new, old


def _free(nodes: Sequence[Node]) -> list[Node]:
    return [node for node in nodes if node.partner is None and not node.plain]


def _pair_below(old: Node, new: Node) -> None:
    olds, news = _free(old.children), _free(new.children)
    if not olds or not news:
        return
    if len(olds) == len(news) and all(
        a.text == b.text and a.step == b.step and (a.section.title or not a.children)
        for a, b in zip(olds, news, strict=True)
    ):
        for a, b in zip(olds, news, strict=True):
            _link(a, b)
    else:
        _pair_equal(olds, news, lambda node: (node.step, _whole_text(node)))
        _pair_equal(_free(olds), _free(news), _whole_text)
        _pair_alike(_free(olds), _free(news), _SIBLING)
    for child in olds:
        if child.partner:
            _pair_below(child, child.partner)


def _pair_past_headings(olds: list[Node]) -> None:
    """Pairs the subsections of one section that stand under an unnumbered heading on one side only."""

    def below(node: Node) -> Iterator[Node]:
        for child in node.children:
            yield child
            if child.named:
                yield from below(child)

    for node in olds:
        if node.partner and not node.named and any(c.named for c in (*node.children, *node.partner.children)):
            was, now = _free(list(below(node))), _free(list(below(node.partner)))
            _pair_equal(was, now, lambda each: (each.step, each.text.partition("\n")[0]))
            _pair_alike(_free(was), _free(now), _STRANGER)
            for each in was:
                if each.partner:
                    _pair_below(each, each.partner)


def _pair_unique(olds: Sequence[Node], news: Sequence[Node]) -> None:
    """A long text that each side has once is one section, wherever it stands."""
    counts = Counter(node.text for node in olds), Counter(node.text for node in news)
    unique = {node.text: node for node in news if counts[0][node.text] == counts[1][node.text] == 1}
    for node in olds:
        if len(node.text) >= _SHORTEST_UNIQUE and node.text in unique:
            _link(node, unique[node.text])


def _whole_text(node: Node) -> tuple[str, ...]:
    return tuple(each.text for each in node.walk())


def _pair_equal(olds: Sequence[Node], news: Sequence[Node], key: Callable[[Node], Hashable]) -> None:
    waiting: dict[Hashable, deque[Node]] = defaultdict(deque)
    for node in news:
        waiting[key(node)].append(node)
    for node in olds if news else ():
        if queue := waiting.get(key(node)):
            _link(node, queue.popleft())


def _pair_alike(olds: Sequence[Node], news: Sequence[Node], least: float) -> None:
    olds, news = ([node for node in side if not node.marked] for side in (olds, news))
    if not olds or not news:
        return
    pairs = candidates_in_order([node.words for node in olds], [node.words for node in news])
    for name in (attrgetter("step"), attrgetter("section.heading")):
        named = {name(node): j for j, node in enumerate(news)}
        pairs.update((i, named[name(node)]) for i, node in enumerate(olds) if name(node) and name(node) in named)
    scores = ((_score(olds[i], news[j]), i, j) for i, j in pairs)
    # The label helps a pair to qualify, but among like sections one word says more than it does.
    ranked = ((score - 0.8 * _LABEL * _same_label(olds[i], news[j]), i, j) for score, i, j in scores if score >= least)
    for i, j in best_first(ranked):
        _link(olds[i], news[j])


def _same_label(old: Node, new: Node) -> bool:
    return old.step == new.step


def _score(old: Node, new: Node) -> float:
    if old.named != new.named:
        return 0.0  # a number that came or went shows in the text
    score = likeness(old.words, new.words)
    same_label = _same_label(old, new)
    if same_label and (old.children or new.children):  # it is still itself when it gains or loses subsections
        score = max(score, likeness(words_of(old.text[: SAMPLE * 8]), words_of(new.text[: SAMPLE * 8])))
    if any(getattr(block, "kind", "") == "bullet" for node in (old, new) for block in node.section.blocks[1:]):
        # A bullet may be the next item, short of its label, and then says nothing of this one.
        score = max(score, likeness(*(words_of(node.text.partition("\n")[0]) for node in (old, new))) - 0.01)
    if old.section.title and new.section.title:
        alike = likeness(words_of(old.section.title.text), words_of(new.section.title.text))
        siblings = old.parent is not None and old.parent.partner is new.parent
        score += (0.5 if siblings else 0.2) if alike == 1 else 0.2 * alike - 0.15
    return score + _LABEL * same_label


def _pair_strangers(olds: list[Node], news: list[Node]) -> None:
    """Finds the sections that changed parent."""
    free = [[node for node in _free(side) if len(node.words) >= _SHORTEST_STRANGER] for side in (olds, news)]
    for a, b in (free, free[::-1]):  # one that the other side's parent swallowed is a merge, and no move
        a[:] = [node for node in a if b and not _swallowed(node)]
    _pair_equal(free[0], free[1], _whole_text)
    _pair_alike(_free(free[0]), _free(free[1]), _STRANGER)
    for node in free[0]:
        if node.partner:
            _pair_below(node, node.partner)


def _swallowed(node: Node) -> bool:
    host = node.parent and node.parent.partner
    return bool(host and node.text and node.text in host.text)


def _pair_by_label(olds: list[Node]) -> None:
    """A rewritten section keeps its identity by its label, unless its heading says that it is another."""
    for parent in olds:
        if not parent.partner or not (free := _free(parent.children)):
            continue
        labelled = {node.step: node for node in _free(parent.partner.children)}
        for old in free:
            new = labelled.get(old.step)
            if new and not new.partner and _same_slot(old, new, olds):
                titled = old.section.title and new.section.title and old.section.blocks and new.section.blocks
                if not titled or likeness(old.words, new.words) >= 0.35:
                    _link(old, new)
                    _pair_below(old, new)


def _pair_in_place(olds: list[Node]) -> None:
    """Where two sections face each other between the same neighbours, less likeness shows that they are one."""
    for parent in olds:
        was, now = _free(parent.children), _free(parent.partner.children) if parent.partner else []
        scores = (
            (
                (likeness(was[i].words, now[j].words), i, j)
                for i, j in candidates([n.words for n in was], [n.words for n in now])
            )
            if was and now
            else ()
        )
        for i, j in best_first(entry for entry in scores if entry[0] >= _IN_PLACE):
            if not (was[i].marked or now[j].marked or was[i].section.title or now[j].section.title) and _same_slot(
                was[i], now[j], olds
            ):
                _link(was[i], now[j])
                _pair_below(was[i], now[j])


def _same_slot(old: Node, new: Node, olds: list[Node]) -> bool:
    """Whether pairing the two keeps the order of the nearest paired sections on either side."""
    reach = range(1, 200)
    before = next((n.partner for d in reach if old.index >= d and (n := olds[old.index - d]).partner), None)
    after = next((n.partner for d in reach if old.index + d < len(olds) and (n := olds[old.index + d]).partner), None)
    return (not before or before.index < new.index) and (not after or new.index < after.index)


def _with_subsections(nodes: list[Node]) -> set[Node]:
    """These sections, their partners, and all below either: nothing stays in place inside a section that moves."""
    found: set[Node] = set()
    while nodes:
        node = nodes.pop()
        if node not in found:
            found.add(node)
            nodes += [*node.children, node.partner] if node.partner else node.children
    return found


def _mark_moves(olds: list[Node], news: list[Node], known: list[Node]) -> None:
    """The most pairs that keep their order stay. Each other one moved, with the subsections that kept their order."""
    pairs = [(node, node.partner) for node in olds if node.partner]
    if not known and all(a.index < b.index for (_, a), (_, b) in pairwise(pairs)):
        return
    # One that changed its parent, and then one that changed its label, is the likelier to have moved.
    weighed = [
        (
            old.index,
            new.index,
            1 + 2 * (not old.parent or old.parent.partner is new.parent) + 0.1 * _same_label(old, new),
        )
        for old, new in pairs
    ]
    staying = {index for index, _ in heaviest_chain(weighed)}
    moving = _with_subsections([*known, *(old for old, _ in pairs if old.index not in staying)])
    reached: dict[Node, int] = {}
    for old, new in pairs:
        if old not in moving:
            continue
        assert old.parent
        top = old.parent.moved if old.parent.partner is new.parent else None
        if top is None or reached[top] > new.index:
            top = old
        old.moved, new.moved, reached[top] = top, top.partner, new.index
    for node in (*olds, *news):
        if node.partner is None and node.parent:
            node.moved = node.parent.moved
