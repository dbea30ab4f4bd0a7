"""Which aside of one file answers to which of the other."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from regdiff.clean.key import TOKEN, plain_key, words_of
from regdiff.diff.classing.classes import Verdict
from regdiff.diff.text.likeness import best_first, candidates, likeness
from regdiff.diff.text.sequence import increasing
from regdiff.model.aside import Aside

REPEATING = ("furniture", "watermark", "picture", "link")  # kinds that come again on as many pages as there are
_ALIKE = 0.5  # likeness from which two lines are one
_MOST_SKETCHES = 10_000  # pairs of pictures that are compared block by block


class Difference(NamedTuple):
    """Two asides that differ, or one that the other file lacks. Without a verdict, their words decide."""

    old: Aside | None
    new: Aside | None
    verdict: Verdict | None = None


def pair_words(olds: Sequence[Aside], news: Sequence[Aside], *, in_place: bool) -> Iterator[Difference]:
    """Asides of one kind. With `in_place`, those that nothing else pairs face each other in order."""
    kept = {aside.old for aside in olds} & {aside.old for aside in news}
    was, now = list(olds), list(news)
    _take(was, now, lambda aside: (aside.subject, aside.old))
    pairs = _take(was, now, lambda aside: aside.subject or None)
    _take(was, now, lambda aside: aside.old)
    if _tokens(was) == _tokens(now):  # the same words, in other lines
        was, now = [], []
    pairs += _take_alike(was, now)
    if (olds or news)[0].kind in REPEATING:
        for n, spare in enumerate((was, now)):
            paired = {pair[n].old for pair in pairs}
            spare[:] = {a.old: a for a in spare[::-1] if a.old not in kept and a.old not in paired}.values()
            spare.sort(key=lambda aside: (aside.place.page or 0, aside.place.line or 0))
    if in_place:
        count = min(len(was), len(now))
        pairs += zip(was[:count], now[:count], strict=True)
        was, now = was[count:], now[count:]
    for old, new in {(a.subject, a.old, b.old): (a, b) for a, b in reversed(pairs) if a.old != b.old}.values():
        yield Difference(old, new)
    yield from (Difference(aside, None) for aside in was)
    yield from (Difference(None, aside) for aside in now)


def pair_objects(olds: Sequence[Aside], news: Sequence[Aside]) -> tuple[list[Difference], list[Difference]]:
    """Those whose content differs or that one file lacks; and those that are the same but changed places."""
    was, now = _distinct(olds), _distinct(news)
    ranks = {id(aside): n for side in (was, now) for n, aside in enumerate(side)}
    same = _take(was, now, lambda aside: aside.fingerprint and aside.fingerprint.digest)
    for old in list(was) if len(was) * len(now) <= _MOST_SKETCHES else ():
        assert old.fingerprint
        if new := next((each for each in now if each.fingerprint and old.fingerprint.matches(each.fingerprint)), None):
            same.append((old, new))
            was.remove(old)
            now.remove(new)
    same.sort(key=lambda pair: ranks[id(pair[0])])
    staying = set(increasing([ranks[id(new)] for _, new in same]))
    pairs = _take(was, now, lambda aside: aside.subject or None) + _take(was, now, lambda aside: aside.name)
    differing = [Difference(*pair) for pair in pairs]
    differing += [*(Difference(aside, None) for aside in was), *(Difference(None, aside) for aside in now)]
    return differing, [Difference(*pair) for n, pair in enumerate(same) if n not in staying]


def _distinct(asides: Sequence[Aside]) -> list[Aside]:
    """A logo on each page is one picture. One that stands beside other words is a second use, and counts."""
    found: dict[Hashable, Aside] = {}
    for aside in asides:
        found.setdefault((aside.fingerprint and aside.fingerprint.digest, aside.subject), aside)
    return list(found.values())


def _take(was: list[Aside], now: list[Aside], key: Callable[[Aside], Hashable]) -> list[tuple[Aside, Aside]]:
    """Takes out of both lists, in order, the pairs whose key is equal and not None."""
    waiting: dict[Hashable, deque[Aside]] = defaultdict(deque)
    for aside in now:
        waiting[key(aside)].append(aside)
    waiting.pop(None, None)
    return _taken(was, now, [(aside, queue.popleft()) for aside in was if (queue := waiting.get(key(aside)))])


def _take_alike(was: list[Aside], now: list[Aside]) -> list[tuple[Aside, Aside]]:
    old, new = ([words_of(f"{aside.subject} {aside.old}") for aside in side] for side in (was, now))
    scored = ((likeness(old[i], new[j]), i, j) for i, j in candidates(old, new))
    return _taken(was, now, [(was[i], now[j]) for i, j in sorted(best_first(s for s in scored if s[0] >= _ALIKE))])


def _taken(was: list[Aside], now: list[Aside], pairs: list[tuple[Aside, Aside]]) -> list[tuple[Aside, Aside]]:
    for n, side in enumerate((was, now)):
        gone = {id(pair[n]) for pair in pairs}
        side[:] = [aside for aside in side if id(aside) not in gone]
    return pairs


def _tokens(asides: Sequence[Aside]) -> list[str]:
    lines = dict.fromkeys(aside.old for aside in asides)
    return [plain_key(token) for line in lines for token in TOKEN.findall(line)]
