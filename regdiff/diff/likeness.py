"""How alike two lists of words are, and which of many lists are worth scoring."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise, product

from rapidfuzz.distance import LCSseq

Words = Sequence[str]

_EXACT = 5000 * 5000  # the product of two lengths at which an exact count takes a millisecond or two
_ALL_PAIRS = 900  # pairs; fewer are quicker to score than to index
_COMMON = 6  # lists; a phrase that more of them share says nothing about which is meant
_BEST = 3  # candidates kept for each list


def shared(a: Words, b: Words) -> int:
    """How many words the two have in common, in order."""
    if len(a) * len(b) <= _EXACT:
        return LCSseq.similarity(a, b)
    return (Counter(pairwise(a)) & Counter(pairwise(b))).total()


def likeness(a: Words, b: Words) -> float:
    """From 0 to 1; 0 for two empty lists, which give no evidence."""
    return 2 * shared(a, b) / (len(a) + len(b)) if a and b else 0.0


def overlap(a: Words, b: Words) -> float:
    """As `likeness`, in any order."""
    return 2 * (Counter(a) & Counter(b)).total() / (len(a) + len(b)) if a and b else 0.0


def candidates(old: Sequence[Words], new: Sequence[Words]) -> Iterable[tuple[int, int]]:
    """Pairs of positions that may hold the same text: all of them, or among many, those that share rare phrases."""
    if len(old) * len(new) <= _ALL_PAIRS:
        return product(range(len(old)), range(len(new)))
    index: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for j, words in enumerate(new):
        for phrase in _phrases(words, 1):
            index[phrase].append(j)
    pairs = []
    for i, words in enumerate(old):
        holders = (index.get(phrase, ()) for phrase in _phrases(words, 2))
        votes = Counter([j for found in holders if len(found) <= _COMMON for j in found])
        pairs += [(i, j) for j, _ in votes.most_common(_BEST)]
    return pairs


def _phrases(words: Words, step: int) -> Iterable[tuple[str, ...]]:
    if len(words) < 8:
        return [(word,) for word in words] + list(zip(words, words[1:], words[2:], strict=False))
    return dict.fromkeys(zip(words[::step], words[1::step], words[2::step], strict=False))


def best_first(scored: Iterable[tuple[float, int, int]]) -> list[tuple[int, int]]:
    """Pairs taken from the highest score down, each position once. The nearer pair wins a tie."""
    old, new, pairs = set(), set(), []
    for _, i, j in sorted(scored, key=lambda entry: (-entry[0], abs(entry[1] - entry[2]), entry[1])):
        if i not in old and j not in new:
            old.add(i)
            new.add(j)
            pairs.append((i, j))
    return pairs
