"""A difference known by its words alone, however a comparison cuts it."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from regdiff.clean.key import TOKEN, plain_key, squash
from regdiff.history.store.rulings import Mark
from regdiff.model.change import Change

_CONTEXT = 3  # words on either side, which tell one place from another and survive a change of parser
_LONGEST = 200  # tokens; a longer difference is known as a whole

_Run = list[tuple[int, int]]  # where its tokens start and end in each reading


class Place(NamedTuple):
    """A difference with its readings, and a mark for each run of words in which those differ."""

    change: Change
    readings: Sequence[str]
    runs: Sequence[_Run]
    marks: Sequence[Mark]

    @property
    def margins(self) -> tuple[int, int]:
        return self.runs[0][0][0], len(_tokens(self.readings[0])) - self.runs[-1][0][1]

    def chosen(self, choices: Mapping[int, str]) -> str | None:
        """Its words, given the hash of the chosen reading for some of its marks. The others keep the new words."""
        own = self.readings.index(self.change.new)
        if any(choice not in self.marks[n].readings for n, choice in choices.items()):
            return None
        picks = {n: self.marks[n].readings.index(choice) for n, choice in choices.items()}
        if len(picks) == len(self.marks) and len(set(picks.values())) == 1:
            return self.readings[picks[0]]
        pieces = _pieces(self.change.new)
        for n, pick in sorted(picks.items(), reverse=True):
            pieces[slice(*self.runs[n][own])] = _pieces(self.readings[pick])[slice(*self.runs[n][pick])]
        words = "".join(pieces).strip()
        return words if _tokens(words) != _tokens(self.change.new) else None

    def typed(self, text: str, margins: Sequence[int]) -> str | None:
        """Words that were given for this difference when it had other margins, fitted to those that it has now."""
        left, right = (now - then for now, then in zip(self.margins, margins, strict=True))
        if not left and not right:
            return text
        pieces, own, keys = _pieces(text), _pieces(self.readings[0]), _tokens(text)
        if left < 0 and keys[:-left] != _tokens(self.change.lead)[left:]:
            return None
        if right < 0 and keys[right:] != _tokens(self.change.trail)[:-right]:
            return None
        kept = pieces[max(-left, 0) : len(pieces) + min(right, 0)]
        return "".join((*own[: max(left, 0)], *kept, *own[len(own) - max(right, 0) :])).strip()


def digest(*words: str) -> str:
    return hashlib.sha256("\n".join(words).encode(errors="replace")).hexdigest()[:8]


def places(differences: Sequence[tuple[Change, Sequence[str]]], *, ordered: bool) -> list[Place]:
    """Those of one text, in its order. The readings of a change are `ordered`; those of copies are not."""
    found = [_place(change, readings, ordered) for change, readings in differences]
    total = Counter(key for place in found for mark in place.marks for key in (mark[:1], mark[:3]))
    seen: Counter[object] = Counter()

    def counted(mark: Mark) -> Mark:
        alike, twins = mark[:1], mark[:3]
        mark = mark._replace(nth=seen[alike], alike=total[alike], twin=seen[twins], twins=total[twins])
        seen.update((alike, twins))
        return mark

    return [place._replace(marks=list(map(counted, place.marks))) for place in found]


def located(mark: Mark, found: Sequence[Place], *, loosely: bool) -> tuple[int, int] | None:
    """Which place, and which of its marks, is this one. `loosely` lets the words on one side of it differ."""
    alike = {(n, k): m for n, place in enumerate(found) for k, m in enumerate(place.marks) if m.words == mark.words}
    twins = {at: each for at, each in alike.items() if each[:3] == mark[:3]}
    if len(twins) == mark.twins:
        fits = [at for at, each in twins.items() if each.twin == mark.twin]
    elif twins:
        fits = [at for at, each in twins.items() if each.address == mark.address]
    else:
        near = (at for at, each in alike.items() if loosely and (each.lead == mark.lead or each.trail == mark.trail))
        fits = [at for at in near if (alike[at].nth, alike[at].alike) == (mark.nth, mark.alike)]
    return fits[0] if len(fits) == 1 else None


def _place(change: Change, readings: Sequence[str], ordered: bool) -> Place:
    tokens = list(map(_tokens, readings))
    order = list(range(len(tokens))) if ordered else sorted(range(len(tokens)), key=tokens.__getitem__)
    runs = [[run[order.index(n)] for n in range(len(order))] for run in _runs([tokens[n] for n in order])]
    marks = []
    for run in runs:
        words = [digest(*own[start:end]) for own, (start, end) in zip(tokens, run, strict=True)]
        last, (start, end) = tokens[order[-1]], run[order[-1]]
        lead = list(filter(None, map(squash, [*_tokens(change.lead), *last[:start]])))[-_CONTEXT:]
        trail = list(filter(None, map(squash, [*last[end:], *_tokens(change.trail)])))[:_CONTEXT]
        # A section's heading is in its words; a cell's row and column are not.
        subject = squash(change.subject) if change.unit != "section" else ""
        said = digest(subject, *(words if ordered else sorted(words)))
        marks.append(Mark(said, digest(*lead), digest(*trail), digest(change.address.rpartition("/")[2]), words))
    return Place(change, readings, runs, marks)


def _runs(readings: Sequence[list[str]]) -> list[_Run]:
    if len(readings) == 2 and max(map(len, readings)) <= _LONGEST and readings[0] != readings[1]:
        steps = SequenceMatcher(None, readings[0], readings[1], autojunk=False).get_opcodes()
        return [[(i1, i2), (j1, j2)] for tag, i1, i2, j1, j2 in steps if tag != "equal"]
    if all(each == readings[0] for each in readings):
        return [[(0, len(each)) for each in readings]]
    start = _shared(readings)
    end = _shared([each[start:][::-1] for each in readings])
    return [[(start, len(each) - end) for each in readings]]


def _shared(readings: Sequence[list[str]]) -> int:
    """How many tokens they all start with."""
    differing = (n for n, tokens in enumerate(zip(*readings, strict=False)) if len(set(tokens)) > 1)
    return next(differing, min(map(len, readings)))


def _tokens(text: str) -> list[str]:
    return list(map(plain_key, TOKEN.findall(text)))


def _pieces(text: str) -> list[str]:
    """Each token with the space before it."""
    text = f" {text}"
    ends = [match.end() for match in TOKEN.finditer(text)]
    return [text[start:end] for start, end in zip([0, *ends], ends, strict=False)]
