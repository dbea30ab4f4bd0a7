"""How alike two lists of words are, and which of many lists are worth scoring."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise, product

from rapidfuzz.distance import LCSseq

from regdiff.diff.text.sequence import Differ, equal_stretches

Words = Sequence[str]

_EXACT = 5000 * 5000  # the product of two lengths at which an exact count takes a millisecond or two
_ALL_PAIRS = 900  # pairs; fewer are quicker to score than to index
_COMMON = 6  # lists; a phrase that more of them share says nothing about which is meant
_OPENING = 40  # words of a list that are enough to place it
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


def candidates_in_order(old: Sequence[Words], new: Sequence[Words]) -> set[tuple[int, int]]:
    """As `candidates`, for lists that mostly keep their order. Among thousands of like ones no phrase is rare, so
    these also include the pairs that face each other when all their less common words are aligned in one run."""
    pairs = set(candidates(old, new))
    if len(old) * len(new) > _ALL_PAIRS:
        a, b = _telling(old), _telling(new)
        hunks = Differ().hunks([word for word, _ in a], [word for word, _ in b])
        for i1, i2, j1, j2 in equal_stretches(hunks, len(a), len(b)):
            facing = Counter(zip([n for _, n in a[i1:i2]], [n for _, n in b[j1:j2]], strict=True))
            pairs.update(pair for pair, count in facing.items() if count > 1)
    return pairs


def _telling(lists: Sequence[Words]) -> list[tuple[str, int]]:
    """The words that under half of the lists hold, and a mark at each list's end; each with its list's position."""
    holders = Counter(word for words in lists for word in set(words))
    return [(w, n) for n, words in enumerate(lists) for w in (*words[:_OPENING], "") if 2 * holders[w] < len(lists)]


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
