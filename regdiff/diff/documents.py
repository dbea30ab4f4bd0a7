"""Two documents, whole: which of their parts answer to each other, and what becomes of all the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal

from rapidfuzz.distance import Levenshtein

from regdiff.clean.key import words_of
from regdiff.diff.asides import Beside, differences, with_asides
from regdiff.diff.copies import SecondCopy, second_copies
from regdiff.diff.overlay import is_excerpt
from regdiff.diff.parts import Pair, compare_parts, ledger_of
from regdiff.diff.reconcile import Account, unaccounted
from regdiff.diff.struck import struck_differences
from regdiff.diff.tables.scrambled import with_scrambled_tables
from regdiff.diff.text.likeness import best_first, overlap
from regdiff.model.address import exchange_of, is_submission_detail, under
from regdiff.model.change import Change, Comparison, NotCompared
from regdiff.model.document import Document, Section, walk

_LONG_NAME = 8  # letters; two exchanges with shorter names may differ by only one
_ALIKE = 0.5  # share of words from which parts with different addresses are the same part
_STRAYS = "it is a second copy, worded otherwise than the one compared"

Which = Literal["old", "new"]
_OLD: Which = "old"
_NEW: Which = "new"


def compare_documents(old: Document, new: Document, *, drafts: bool = False) -> Comparison:
    """The afters of two documents, and all that they hold besides. Of two `drafts`, each is taken to be whole."""
    olds, news = list(old.after), list(new.after)
    same_form = _is_plain(olds) == _is_plain(news)
    if not same_form:
        olds, news = _as_one(olds, news), _as_one(news, olds)
    struck = {root.address: root for exhibit in new.exhibits if exhibit.marked for root in exhibit.before}
    pairs = [Pair(a, b, struck.get(b.address)) for a, b in _pair_parts(olds, news, drafts)]
    pairs = _with_whole_parts(pairs, old, new, drafts) if same_form else pairs
    paired = {id(root) for pair in pairs for root in pair[:2]}
    alone = [
        NotCompared(root.address, side, _why_alone(root, others, other), True)
        for roots, others, side, other in ((olds, news, _OLD, _NEW), (news, olds, _NEW, _OLD))
        for root in roots
        if id(root) not in paired
    ]
    result = compare_parts(old, new, pairs, drafts=drafts)
    copies = list(second_copies(old)), list(second_copies(new))
    others, unpaired = _pair_copies(*copies, result, drafts)
    if others:
        result = compare_parts(old, new, [*pairs, *others], drafts=drafts)
    result = replace(result, not_compared=(*alone, *unpaired, *result.not_compared))
    was, now = Beside.of(old), Beside.of(new)
    found = [*differences(was, now), *(struck_differences(old, new) if drafts else ())]
    ledger = ledger_of(old, new, pairs)
    result = with_asides(result, found, was, now, ledger)
    accounts = (
        Account(document, _told(result, side, [*roots, *(copy.text for copy in own)], own))
        for document, side, roots, own in ((old, _OLD, olds, copies[0]), (new, _NEW, news, copies[1]))
    )
    return with_scrambled_tables(with_asides(result, unaccounted(*accounts), was, now, ledger))


def _why_alone(root: Section, others: Sequence[Section], other: Which) -> str:
    if any(each.address == root.address for each in others):
        return f"the {other} document has quite another text under that name"
    return f"the {other} document does not carry it"


def compare_sides(document: Document) -> Comparison:
    """What the filer's marks change, exhibit by exhibit, whatever a clean copy beside them says."""
    marked = [(exhibit.before, exhibit.after) for exhibit in document.exhibits if exhibit.marked]
    letters = [tuple(r for r in side if is_submission_detail(r.address)) for side in (document.before, document.after)]
    if letters[0] != letters[1]:
        marked.insert(0, (letters[0], letters[1]))
    pairs = []
    for before, after in marked or [(document.after, document.after)]:
        was, now = ({root.address: root for root in side} for side in (before, after))
        for a, b in zip(before, after, strict=False):
            if a.address not in now and b.address not in was and _is_renumbered(a, b):
                was[b.address] = was.pop(a.address)
        pairs += [Pair.of(was.get(address), now.get(address), was.get(address)) for address in now | was]
    result = compare_parts(document, document, pairs, own_marks=True)
    old, new = (replace(Beside.of(document, side), lossy=False) for side in ("before", "after"))
    return with_asides(result, differences(old, new), old, new, ledger_of(document, document, pairs, own_marks=True))


def _is_renumbered(old: Section, new: Section) -> bool:
    """Whether the marks gave a part another number where it stands."""
    was, now = (_words(replace(root, label="")) for root in (old, new))
    return old.place == new.place and (was == now or overlap(was, now) >= _ALIKE)


def _told(result: Comparison, side: Which, roots: Sequence[Section], copies: Sequence[SecondCopy]) -> Iterator[str]:
    """The texts of one side that the result shows as changed or not compared, and second copies that add nothing."""
    yield from (change.old if side == _OLD else change.new for change in result.changes)
    shown = {section.old_address if side == _OLD else section.new_address for section in result.sections}
    gaps = [gap.address for gap in result.not_compared if gap.only_in == side]
    gaps += [copy.text.address for copy in copies if copy.text.address not in shown]
    for section in walk(roots) if gaps else ():
        if any(under(section.address, gap) for gap in gaps):
            yield from section.lines()


def _pair_copies(
    olds: Sequence[SecondCopy], news: Sequence[SecondCopy], result: Comparison, drafts: bool
) -> tuple[list[Pair], list[NotCompared]]:
    """The second copies whose comparison says more than `result` does, and those that cannot be compared.

    Two submissions blackline different things, so there a copy matters only if it strays from its own filing's text.
    """
    spare, pairs, unpaired = list(olds), [], []
    for new in news:
        old = next((copy for copy in spare if copy.of == new.of), None)
        if old:
            spare.remove(old)
            if drafts or old.strays or new.strays:
                pairs.append(Pair(old.text, new.text, new.struck))
        elif drafts:
            pairs.append(Pair.of(None, new.text))
        elif new.strays:
            unpaired.append(NotCompared(new.text.address, _NEW, _STRAYS, True))
    pairs += [Pair.of(old.text, None) for old in spare if drafts]
    unpaired += [NotCompared(old.text.address, _OLD, _STRAYS, True) for old in spare if old.strays and not drafts]
    known = set(map(_wording, result.changes))

    def says_more(pair: Pair) -> bool:
        if _lines(pair.old) == _lines(pair.new):
            return False
        own = compare_parts(result.old, result.new, [pair], drafts=drafts)
        return bool(own.not_compared) or any(
            c.significance != "noise" and _wording(c) not in known for c in own.changes
        )

    return list(filter(says_more, pairs)), unpaired


def _lines(root: Section) -> list[str]:
    return [line for section in root.walk() for line in section.lines()]


def _wording(change: Change) -> tuple[str, ...]:
    return change.address.rpartition("/")[2], change.old, change.new, change.lead, change.trail


def _with_whole_parts(pairs: list[Pair], old: Document, new: Document, drafts: bool) -> list[Pair]:
    """Adds the parts that one document has and the other is known to lack, each facing an empty one."""
    pairs = list(pairs)
    for own, other, side in ((old, new, 0), (new, old, 1)):
        partners = {id(p.new): p.old for p in pairs} if side else {id(p.old): p.new for p in pairs}
        marked = _struck_or_inserted(own) | _struck_or_inserted(other)
        held = {root.address for root in other.after}
        fuller = any(map(is_excerpt, other.after)) and not any(map(is_excerpt, own.after))
        at = 0
        for n, root in enumerate(own.after):
            if id(root) in partners:
                at = next(k for k, pair in enumerate(pairs) if pair[side] is root) + 1
                continue
            is_rule = exchange_of(root.address) and root.address not in held
            shown = is_rule and (root.address in marked or _in_closed_gap(own.after, n, partners, other.after))
            if shown or (drafts and not fuller):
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


def _is_plain(roots: Sequence[Section]) -> bool:
    return [root.address for root in roots] == ["body"]


def _as_one(roots: list[Section], others: Sequence[Section]) -> list[Section]:
    """A filing's exhibits as one part, to face a document that is no filing; its letter too, if that one holds it."""
    if _is_plain(roots):
        return roots
    theirs = set(pairwise(word for other in others for word in _words(other)))

    def is_held(root: Section) -> bool:
        own = list(pairwise(_words(root)))
        return not is_submission_detail(root.address) or sum(pair in theirs for pair in own) > _ALIKE * len(own)

    held = list(filter(is_held, roots))
    return [*(root for root in roots if root not in held), Section("body", children=tuple(held))]


def _pair_parts(olds: Sequence[Section], news: Sequence[Section], drafts: bool) -> Iterator[tuple[Section, Section]]:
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
        if drafts or all(is_submission_detail(news[j].address) for j in partners):  # or else nothing is compared
            spare, lone = [i for i in spare if i not in partners.values()], [j for j in lone if j not in partners]
            partners |= {j: i for i in spare for j in lone if olds[i].address == news[j].address}
    return ((olds[partners[j]], root) for j, root in enumerate(news) if j in partners)


def _may_answer(old: Section, new: Section) -> bool:
    """Where some rules pair by exchange, one exchange's rule is not compared with another's."""
    was, now = exchange_of(old.address), exchange_of(new.address)
    if not (was and now) or not set(was.split("-")).isdisjoint(now.split("-")):
        return True
    return len(was) > _LONG_NAME and Levenshtein.distance(was, now) == 1  # the slash of "X/Y" misread as a letter


def _words(root: Section) -> list[str]:
    return [word for line in _lines(root) for word in words_of(line)]
