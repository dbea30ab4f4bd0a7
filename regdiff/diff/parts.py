"""Two documents, part by part: which top sections answer to each other, and which only one document carries."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from regdiff.clean.key import words_of
from regdiff.clean.words import Vocabulary
from regdiff.diff.amend import is_excerpt
from regdiff.diff.blackline import Writer
from regdiff.diff.classes import Copy, Judge
from regdiff.diff.ledger import Ledger
from regdiff.diff.likeness import best_first, overlap
from regdiff.diff.plan import plan
from regdiff.model.address import exchange_of, is_submission_detail
from regdiff.model.blocks import Notice
from regdiff.model.change import Comparison, NotCompared
from regdiff.model.document import Document, Section, walk

_LONG_NAME = 8  # letters; two exchanges with shorter names may differ by only one
_ALIKE = 0.5  # share of words from which parts with different addresses are the same part
_COARSE = Notice(
    "coarse", "a very long stretch had too little in common to align word by word, so its changes are marked broadly"
)


class Pair(NamedTuple):
    """A part as it was and as it is. `struck` is the new one before its own marks."""

    old: Section
    new: Section
    struck: Section | None = None

    @classmethod
    def of(cls, old: Section | None, new: Section | None, struck: Section | None = None) -> "Pair":
        """A part that one side lacks faces an empty one."""
        held = old or new or Section("")
        nothing = Section(held.address, held.number)
        return cls(old or nothing, new or nothing, struck)

    def without_heading_style(self) -> "Pair":
        """How a filing heads a rule ("X Rule 7", "X" over "7.") is no part of the rule."""
        both = self.old.label and self.new.label
        return self._replace(old=replace(self.old, label=self.new.label)) if both else self


def compare_documents(old: Document, new: Document) -> Comparison:
    """The afters of two documents."""
    olds, news = list(old.after), list(new.after)
    if _is_plain(olds) != _is_plain(news):
        olds, news = _as_one(olds), _as_one(news)
    struck = {root.address: root for exhibit in new.exhibits if exhibit.marked for root in exhibit.before}
    pairs = [Pair(a, b, struck.get(b.address)) for a, b in _pair_parts(olds, news)]
    pairs = _with_whole_rules(pairs, old, new) if _is_plain(old.after) == _is_plain(new.after) else pairs
    paired = {id(root) for pair in pairs for root in pair[:2]}
    alone = [NotCompared(r.address, "old", "the new document does not carry it") for r in olds if id(r) not in paired]
    alone += [NotCompared(r.address, "new", "the old document does not carry it") for r in news if id(r) not in paired]
    result = compare_parts(old, new, pairs)
    return replace(result, not_compared=(*alone, *result.not_compared))


def _with_whole_rules(pairs: list[Pair], old: Document, new: Document) -> list[Pair]:
    """Adds the rules that one document has and the other is known to lack, each facing an empty one."""
    pairs = list(pairs)
    for own, other, side in ((old, new, 0), (new, old, 1)):
        partners = {id(p.new): p.old for p in pairs} if side else {id(p.old): p.new for p in pairs}
        marked = _struck_or_inserted(own) | _struck_or_inserted(other)
        held = {root.address for root in other.after}
        at = 0
        for n, root in enumerate(own.after):
            if id(root) in partners:
                at = next(k for k, pair in enumerate(pairs) if pair[side] is root) + 1
            elif (exchange_of(root.address) and root.address not in held) and (
                root.address in marked or _in_closed_gap(own.after, n, partners, other.after)
            ):
                pairs.insert(at, Pair.of(None, root) if side else Pair.of(root, None))
                at += 1
    return pairs


def _struck_or_inserted(document: Document) -> set[str]:
    """The parts that a document's marks strike or insert whole."""
    return {root.address for root in document.before} ^ {root.address for root in document.after}


def _in_closed_gap(own: Sequence[Section], at: int, partners: dict[int, Section], other: Sequence[Section]) -> bool:
    """Whether the other document prints the rules on either side of this one in a row, with no sign of omission."""
    ends = [next((partners[id(r)] for r in side if id(r) in partners), None) for side in (own[at::-1], own[at:])]
    first, last = ends
    if (
        not first
        or not last
        or {exchange_of(first.address), exchange_of(last.address)} != {exchange_of(own[at].address)}
    ):
        return False
    return any(a is first and b is last for a, b in pairwise(other)) and not is_excerpt(first)


def compare_sides(document: Document) -> Comparison:
    """What the filer's marks change, exhibit by exhibit, whatever a clean copy beside them says."""
    marked = [(exhibit.before, exhibit.after) for exhibit in document.exhibits if exhibit.marked]
    letters = [tuple(root for root in side if root.address == "letter") for side in (document.before, document.after)]
    if letters[0] != letters[1]:
        marked.insert(0, (letters[0], letters[1]))
    pairs = []
    for before, after in marked or [(document.after, document.after)]:
        was, now = ({root.address: root for root in side} for side in (before, after))
        pairs += [Pair.of(was.get(address), now.get(address), was.get(address)) for address in now | was]
    return compare_parts(document, document, pairs, own_marks=True)


def compare_parts(old: Document, new: Document, pairs: Sequence[Pair], *, own_marks: bool = False) -> Comparison:
    """The comparison of these parts. The documents say where they came from, and how each side spells."""
    judge = judge_of(old, new, [pair.old for pair in pairs], [pair.new for pair in pairs], exact=own_marks)
    blackline = [block for exhibit in new.exhibits if exhibit.marked for block in exhibit.blocks]
    ledger = Ledger(judge, own_marks=own_marks, blackline=blackline)
    writer = Writer(ledger)
    for pair in pairs:
        gone, added = (root == Section(root.address, root.number) for root in (pair.new, pair.old))
        if gone != added and (exchange_of(pair.old.address) or not own_marks):
            writer.write_whole(pair.old if gone else pair.new, gone=gone)
        else:
            writer.write(plan(pair.old, pair.new, ledger.differ, pair.struck))
    warnings = (*dict.fromkeys(old.warnings + new.warnings), *[_COARSE] * ledger.differ.coarsened)
    return Comparison(
        old, new, tuple(ledger.changes), writer.sections(), tuple(writer.not_compared), warnings, own_marks
    )


def judge_of(
    old: Document, new: Document, olds: Sequence[Section], news: Sequence[Section], *, exact: bool = False
) -> Judge:
    return Judge(_copy(old, olds, exact), _copy(new, news, exact))


def _copy(document: Document, roots: Sequence[Section], exact: bool) -> Copy:
    """The parts compared spell for their side, and so does the rest of its document."""
    whole = {root.address: root for root in (*document.after, *roots)}.values()
    return Copy(document.lossy and not exact, Vocabulary(lambda: (line for s in walk(whole) for line in s.lines())))


def _is_plain(roots: Sequence[Section]) -> bool:
    return [root.address for root in roots] == ["body"]


def _as_one(roots: list[Section]) -> list[Section]:
    """A filing's exhibits as one part, to face a document that is no filing."""
    if _is_plain(roots):
        return roots
    parts = tuple(root for root in roots if not is_submission_detail(root.address))
    return [*(root for root in roots if is_submission_detail(root.address)), Section("body", children=parts)]


def _pair_parts(olds: Sequence[Section], news: Sequence[Section]) -> Iterator[tuple[Section, Section]]:
    named = {root.address: i for i, root in enumerate(olds) if not root.address.startswith("exhibit/")}
    partners = {j: named[root.address] for j, root in enumerate(news) if root.address in named}
    spare = [i for i, root in enumerate(olds) if i not in partners.values() and not is_submission_detail(root.address)]
    lone = [j for j, root in enumerate(news) if j not in partners and not is_submission_detail(root.address)]
    if spare and lone:
        was, now = {i: _words(olds[i]) for i in spare}, {j: _words(news[j]) for j in lone}
        only_rules = not any(exchange_of(news[j].address) for j in partners)
        scored = [
            (overlap(was[i], now[j]) + ("body" in (olds[i].address, news[j].address)), i, j)
            for i in spare
            for j in lone
            if only_rules or _may_answer(olds[i], news[j])
        ]
        partners |= {j: i for i, j in best_first(entry for entry in scored if entry[0] >= _ALIKE)}
        if all(is_submission_detail(news[j].address) for j in partners):  # or else nothing would be compared
            partners |= {j: i for i in spare for j in lone if olds[i].address == news[j].address}
    return ((olds[partners[j]], root) for j, root in enumerate(news) if j in partners)


def _may_answer(old: Section, new: Section) -> bool:
    """Where some rules pair by exchange, one exchange's rule is not compared with another's."""
    was, now = exchange_of(old.address), exchange_of(new.address)
    if not (was and now) or not set(was.split("-")).isdisjoint(now.split("-")):
        return True
    return len(was) > _LONG_NAME and Levenshtein.distance(was, now) == 1  # the slash of "X/Y" misread as a letter


def _words(root: Section) -> list[str]:
    return [word for section in root.walk() for line in section.lines() for word in words_of(line)]
