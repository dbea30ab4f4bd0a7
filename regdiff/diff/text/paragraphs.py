"""Which paragraphs became which, within a pair of sections.

A section with no partner is compared as part of the paired section before it, with its label as text. So a label or
a paragraph break that one copy lost costs one small change, and a section that is really gone stays whole.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from regdiff.clean.key import words_of
from regdiff.diff.sections.pairing import Node
from regdiff.diff.text.likeness import candidates_in_order, likeness, overlap, shared
from regdiff.diff.text.sequence import Differ, equal_stretches, heaviest_chain
from regdiff.model.blocks import Block, Kind, Paragraph, Table
from regdiff.model.document import Section
from regdiff.model.text import Run

EDITED, REWRITTEN = 0.5, 0.3  # likeness that it takes to pair two paragraphs: at first, and once moves are known
_ALIKE_STRAY = 0.75  # likeness that it takes to pair a paragraph of a section with no partner
_REFLOWED = 30  # paragraphs to one; past this, taking them in one at a time would be quadratic
_CONTAINED = 0.85  # share of a paragraph's words, found in order in a longer one, that makes it a part of that one


@dataclass(eq=False, slots=True)
class Para:
    """A block in a comparison. `label` counts the characters of its text that are its section's label.

    `hole` stands for a whole moved section, `partner` is the other end of a moved paragraph, and `omitted` says that
    the other side is an excerpt which leaves this out.
    """

    node: Node
    block: Block
    text: str
    label: int = 0
    hole: bool = False
    partner: "Para | None" = None
    omitted: bool = False
    _words: list[str] | None = None

    @property
    def words(self) -> list[str]:
        if self._words is None:
            self._words = words_of(self.text[self.label :])
        return self._words

    @property
    def kind(self) -> Kind:
        if self.block is self.node.section.title:
            return "heading"
        return self.block.kind if isinstance(self.block, Paragraph) else "text"

    @property
    def free(self) -> bool:
        """Whether it may still pair with a paragraph in its own place."""
        return not (self.hole or self.partner or self.omitted or self.kind == "omission")


@dataclass(slots=True)
class Step:
    """Paragraphs that stand in the same place. If `paired`, they are one text on both sides."""

    old: list[Para]
    new: list[Para]
    paired: bool = False


@dataclass(slots=True)
class Span:
    """A pair of sections, with the sections that follow each and have no partner."""

    old: Node
    new: Node
    steps: list[Step] = field(default_factory=list)


def paragraphs_of(node: Node, *, labelled: bool) -> list[Para]:
    section = node.section
    blocks = list(section.content)
    if not labelled or not section.label:
        return [Para(node, block, block.text) for block in blocks]
    label = Run(section.label, place=section.place)
    if blocks and isinstance(blocks[0], Paragraph) and blocks[0].kind != "omission":
        runs = (label, Run(" ", place=section.place), *blocks[0].runs)
        blocks[0] = Paragraph(runs, "heading" if section.title else blocks[0].kind)
    else:
        blocks.insert(0, Paragraph((label,)))
    return [Para(node, block, block.text, len(section.label) * (n == 0)) for n, block in enumerate(blocks)]


def anchor(old: list[Para], new: list[Para], differ: Differ) -> list[Step]:
    """Pairs the paragraphs that have the same words, and leaves the rest in steps between them."""
    if len(old) == len(new) and all(a.text == b.text and a.free and b.free for a, b in zip(old, new, strict=True)):
        return [Step([a], [b], True) for a, b in zip(old, new, strict=True)]
    common = {para.text for para in old} & {para.text for para in new}

    def key(para: Para) -> object:
        if not para.free:
            return para
        return para.text if para.text in common or not para.words else tuple(para.words)

    hunks = differ.hunks(list(map(key, old)), list(map(key, new)))
    steps = []
    for same, hunk in zip(equal_stretches(hunks, len(old), len(new)), [*hunks, None], strict=True):
        steps += [Step([a], [b], True) for a, b in zip(old[same.i1 : same.i2], new[same.j1 : same.j2], strict=True)]
        if hunk:
            steps.append(Step(old[hunk.i1 : hunk.i2], new[hunk.j1 : hunk.j2]))
    return steps


def pair_edited(steps: list[Step], least: float) -> list[Step]:
    """Pairs the paragraphs that were edited, split or merged, and still have a likeness of `least`."""
    if all(step.paired for step in steps):
        return steps
    refined: list[Step] = []
    for step in steps:
        if step.paired or _is_reflowed(step):
            refined.append(Step(step.old, step.new, True))
        else:
            refined += _gathered(list(_chained(step, least)))
    return refined


def pair_blocks(
    old: Sequence[tuple[str, bool]], new: Sequence[tuple[str, bool]]
) -> Iterator[tuple[list[int], list[int], bool]]:
    """Pairs bare blocks, each given as its text and whether it is a table. Gives each step's positions and `paired`."""
    node = Node(Section(""), None, 0, 0, "")
    node.partner = node
    a, b = ([Para(node, Table(()) if table else Paragraph(()), text) for text, table in side] for side in (old, new))
    positions = {para: at for side in (a, b) for at, para in enumerate(side)}
    for step in pair_edited(pair_edited(anchor(a, b, Differ()), EDITED), REWRITTEN):
        yield [positions[para] for para in step.old], [positions[para] for para in step.new], step.paired


def _is_reflowed(step: Step) -> bool:
    """Whether one side has much the same words as the other with nearly all its breaks lost."""
    few, many = sorted((len(step.old), len(step.new)))
    if not 0 < _REFLOWED * few <= many or not all(para.free for para in step.old + step.new):
        return False
    return likeness(words_in(step.old), words_in(step.new)) >= _CONTAINED


def _chained(step: Step, least: float) -> Iterator[Step]:
    """Unpaired and paired steps by turns, starting and ending with an unpaired one, which may be empty."""
    old = [(at, para) for at, para in enumerate(step.old) if para.free]
    new = [(at, para) for at, para in enumerate(step.new) if para.free]
    scored = []
    if old and new:
        words = [para.words for _, para in old], [para.words for _, para in new]
        scored = [(old[i][0], new[j][0], _score(old[i][1], new[j][1], least)) for i, j in candidates_in_order(*words)]
    # Cubed, so that one close pair outweighs two loose ones that cross it.
    chain = heaviest_chain([(i, j, score**3) for i, j, score in scored if score])
    chain = [(-1, -1), *chain, (len(step.old), len(step.new))]
    for n, (i, j) in enumerate(chain[1:]):
        yield Step(step.old[chain[n][0] + 1 : i], step.new[chain[n][1] + 1 : j])
        if i < len(step.old):
            yield Step([step.old[i]], [step.new[j]], True)


def _score(old: Para, new: Para, least: float) -> float:
    """How alike two paragraphs are, or 0 if too little to pair."""
    if isinstance(old.block, Table) and isinstance(new.block, Table):
        return 0.3 + 0.7 * score if (score := overlap(old.words, new.words)) >= 0.3 else 0.0
    if not old.node.partner and not new.node.partner and old.label and new.label:
        return 0.0  # two sections, already found to be different ones
    shorter, total = min(len(old.words), len(new.words)), len(old.words) + len(new.words)
    common = shared(old.words, new.words)
    score = 2 * common / total if total else 0.0
    if score >= (least if old.node.partner and new.node.partner else _ALIKE_STRAY):
        return score
    return score if shorter >= 3 and common >= _CONTAINED * shorter and _holds(old.words, new.words) else 0.0


def _holds(a: list[str], b: list[str]) -> bool:
    """Whether the shorter's words stand together in the longer, rather than scattered through it."""
    short, long = sorted((a, b), key=len)
    neighbours = set(pairwise(long))
    return sum(pair in neighbours for pair in pairwise(short)) >= 0.7 * (len(short) - 1)


def _gathered(steps: list[Step]) -> list[Step]:
    """Lets each pair take in the neighbours that it was split from or merged with."""
    done = [steps[0]]
    for pair, after in zip(steps[1::2], steps[2::2], strict=True):
        before = done[-1]
        for side in ("old", "new"):
            _absorb(pair, side, getattr(before, side), -1)
            _absorb(pair, side, getattr(after, side), 0)
        if len(done) > 1 and _break_moved(done[-2], before, pair):
            done.pop()
            done[-1] = Step(done[-1].old + before.old + pair.old, done[-1].new + before.new + pair.new, True)
        else:
            done.append(pair)
        done.append(after)
    return [step for step in done if step.old or step.new]


def words_in(paras: Sequence[Para]) -> list[str]:
    return paras[0].words if len(paras) == 1 else [word for para in paras for word in para.words]


def _absorb(pair: Step, side: str, spare: list[Para], end: int) -> None:
    """Moves paragraphs from one end of `spare` into the pair while the pair's other side has their words."""
    own, other = (pair.old, words_in(pair.new)) if side == "old" else (pair.new, words_in(pair.old))
    while spare and spare[end].free and len(other) > len(words := words_in(own)) - 3:
        extra = spare[end].words
        if len(words) > 5000:  # counting in order would now be quadratic, and order is plain from so long a match
            fits = len(other) >= len(words) + len(extra) // 2
        else:
            gain = shared(extra + words if end else words + extra, other) - shared(words, other)
            fits = gain >= max(1, 0.6 * len(extra)) and (len(extra) < 3 or _holds(extra, other))
        if not fits:
            break
        own.insert(0 if end else len(own), spare.pop(end))


def _break_moved(first: Step, between: Step, second: Step) -> bool:
    """Whether two pairs match better as one, because words crossed the break between them."""
    if not all(para.free for para in between.old + between.new) or len(between.old) + len(between.new) > 2:
        return False
    a, b, c, d = (words_in(side) for side in (first.old, first.new, second.old, second.new))
    if len(a) == len(b) or len(c) == len(d) or len(a) + len(c) > 3000:
        return False
    inner = words_in(between.old), words_in(between.new)
    gain = shared(a + inner[0] + c, b + inner[1] + d) - shared(a, b) - shared(c, d)
    strays = min(abs(len(a) - len(b)), abs(len(c) - len(d))) + len(inner[0]) + len(inner[1])
    return gain >= 0.8 * strays and likeness(a + inner[0] + c, b + inner[1] + d) >= 0.8
