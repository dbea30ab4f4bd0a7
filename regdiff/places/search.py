"""Finding words among a page's characters, which hold more than was read and in another order."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from regdiff.places.text import Keyed, PageText

Pages = Callable[[int], PageText | None]

# Lengths count the characters of keys.
CONTEXT = 600  # on each side: enough to tell apart two paragraphs that repeat each other
_REACH = 400  # what may stand between two words of a sentence: struck text, a footer, the next cell's line
_TELLING = 16  # so long a stretch is not met by chance
_RESUMED = 8  # and one so long is not met by chance within reach
_CHANCE = 3  # any text may agree with another for so long
_CLEAR = 30  # a lead that the neighbouring pages would not overturn
_EDGE = 1.5  # what it counts for to begin or end with a whole word, and so the least lead that decides
_MISSING = 0.1  # of the words may be absent from the page, as a mended label or a drawn tick is


class Piece(NamedTuple):
    """A stretch of a page's key."""

    page: int
    start: int
    end: int


class _Start(NamedTuple):
    score: float
    lead: float
    page: int
    at: int


def find(pages: Pages, numbers: Sequence[int], words: Keyed, lead: str, trail: str) -> list[Piece]:
    """The pieces of words that begin on one of these pages; none unless one place fits better than any other.

    `lead` and `trail` are keys.
    """
    skipped = 0
    while True:
        ahead = words.key[skipped:] + trail
        anchor = words.token(skipped)[:_CHANCE]
        start = _start(pages, numbers, anchor, lead, ahead[: len(words.key) + CONTEXT])
        if start and (pieces := _follow(pages, start, words, skipped, trail)):
            return pieces if _is_vouched_for(pages, pieces, start, lead, trail) else []
        skipped += len(words.token(skipped))
        if skipped > min(_MISSING * len(words.key), _TELLING):
            return []


def _occurrences(key: str, part: str) -> Iterator[int]:
    at = key.find(part)
    while at >= 0:
        yield at
        at = key.find(part, at + 1)


def _agreement(wanted: str, found: str, turn: int = -1) -> float:
    """How far two texts run alike. What agrees only after an interruption counts for less.

    The page turns at the offset `turn` of what was found, and there an interruption is to be expected.
    """
    score, weight = 0.0, 1.0
    for _ in range(4):
        same = Prefix.similarity(wanted, found)
        score += weight * same
        wanted, found = wanted[same:], found[same:]
        # The last letter or two may have agreed by chance, or be missing from the page.
        resumed = ((skip, found.find(wanted[skip : skip + _RESUMED], 0, _REACH)) for skip in (0, _CHANCE))
        skip, at = next(((s, at) for s, at in resumed if at >= 0 and len(wanted) > s + _CHANCE), (0, -1))
        if at < 0:
            break
        weight *= 1 if 0 <= turn - same <= at else 0.5 / (1 + at / _REACH)
        wanted, found, turn = wanted[skip:], found[at:], turn - same - at
    return score


def _key(pages: Pages, number: int) -> str:
    page = pages(number)
    return page.key if page else ""


def _start(pages: Pages, numbers: Sequence[int], anchor: str, lead: str, ahead: str) -> _Start | None:
    backwards, ahead, span = lead[::-1], ahead[: 2 * CONTEXT], 2 * CONTEXT + _REACH
    for wide in (False, True):
        starts = []
        for number in numbers:
            if (page := pages(number)) is None:
                continue
            before, after = (_key(pages, number + step) if wide else "" for step in (-1, 1))
            text = before + page.key + after
            for at in _occurrences(page.key, anchor):
                n = at + len(before)
                led = _agreement(backwards, text[max(n - span, 0) : n][::-1], at)
                if at in page.cuts or led > _CHANCE:
                    score = led + _agreement(ahead, text[n : n + span], len(page.key) - at)
                    ends = at + Prefix.similarity(ahead, page.key[at : at + span]) in page.cuts
                    starts.append(_Start(score + _EDGE * ((at in page.cuts) + ends), led, number, at))
        if not starts:
            return None
        best, *others = sorted(starts, reverse=True)
        rival = others[0].score if others else 0
        # A rival that fits well may have been cut short only by the edge of the page.
        if not wide and rival < _CLEAR <= best.score - rival and best.lead >= min(len(lead), _RESUMED):
            return best
    return best if best.score - rival >= _EDGE else None


def _is_vouched_for(pages: Pages, pieces: list[Piece], start: _Start, lead: str, trail: str) -> bool:
    """A word or two could be anywhere, so they must have the right neighbours, or a line to themselves."""
    first, last = pages(pieces[0].page), pages(pieces[-1].page)
    assert first and last
    (_, begin, _), (number, _, end) = pieces[0], pieces[-1]
    if sum(piece.end - piece.start for piece in pieces) >= _TELLING or (begin in first.breaks and end in last.breaks):
        return True
    beside = start.lead + _agreement(trail, last.key[end:])
    if beside <= _CHANCE:
        beside = start.lead + _agreement(trail, last.key[end:] + _key(pages, number + 1))
    whole = begin in first.cuts and end in last.cuts
    return beside > _CHANCE or (whole and beside >= len(lead) + len(trail))


def _follow(pages: Pages, start: _Start, words: Keyed, done: int, trail: str) -> list[Piece]:
    """Reads on from a start, and goes round whatever interrupts the words. Gives none if too many are missing."""
    wanted, total, missing = words.key + trail, len(words.key), done
    pieces: list[Piece] = []
    number, at = start.page, start.at
    while True:
        page = pages(number)
        assert page
        size = Prefix.similarity(words.key[done : done + len(page.key)], page.key[at:])
        if done + size == total:
            return [*pieces, Piece(number, at, at + size)]
        whole = next((n for n in range(size, 0, -1) if done + n in words.cuts or at + n in page.breaks), 0)
        if not whole:
            return []
        # The start of the next line may agree by chance, as a page's number does.
        sizes = [n for n in range(max(whole - _RESUMED, 1), whole) if at + n in page.breaks] + [whole]
        ways = [(n, _resume(pages, [*pieces, Piece(number, at, at + n)], words, done + n, wanted)) for n in sizes]
        size, onward = max(ways, key=lambda way: way[0] + (way[1].end - way[1].start if way[1] else 0))
        pieces.append(Piece(number, at, at + size))
        done += size
        while onward is None:
            lost = len(words.token(done))
            done, missing = done + lost, missing + lost
            if missing > _MISSING * total:
                return []
            if done == total:
                return pieces
            onward = _resume(pages, pieces, words, done, wanted)
        number, at, _ = onward


def _resume(pages: Pages, pieces: list[Piece], words: Keyed, done: int, wanted: str) -> Piece | None:
    """Where the words go on: the stretch that fits best, and of those the nearest; earlier only if none is later."""
    last, ahead, token = pieces[-1], wanted[done : done + CONTEXT], words.token(done)
    here = pages(last.page)
    assert here
    best: tuple[bool, float, int, Piece] | None = None
    # A note follows its paragraph, which may have run on to the next page; and a page may be blank.
    for number in (last.page, last.page + 1, last.page - 1, last.page + 2):
        if number < pieces[0].page or (best and best[0] and best[1] >= _CLEAR) or (page := pages(number)) is None:
            continue
        used = [piece for piece in pieces if piece.page == number]
        for at in _occurrences(page.key, token):
            if at not in page.cuts or any(piece.start <= at < piece.end for piece in used):
                continue
            size = Prefix.similarity(ahead, page.key[at : at + len(ahead)])
            gap = at - last.end + (number - last.page) * len(here.key)
            near = 0 <= gap <= (_REACH if size > 1 else _CHANCE) and at + len(token) in page.cuts
            wraps = last.end in here.breaks and at in page.breaks and size >= min(_RESUMED, len(ahead)) > _CHANCE
            if size >= _TELLING or (number - last.page in (0, 1) and (near or wraps)):
                fit = _agreement(ahead, page.key[at:])
                way = gap >= 0 and size >= _TELLING, fit, -abs(gap), Piece(number, at, at + size)
                best = max(best, way) if best else way
    return best[-1] if best else None
