"""Where each line of an excerpt stands in the fuller text: found by its address, its words and its neighbours."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from regdiff.amend.bounds import bounds
from regdiff.amend.lines import Head, Line, is_cited, number_of, section_end
from regdiff.amend.steps import Step
from regdiff.clean.key import squash, words_of
from regdiff.diff.text.likeness import candidates, likeness, shared
from regdiff.diff.text.sequence import heaviest_chain
from regdiff.model.address import exchange_of
from regdiff.model.grid import is_value

_ALIKE = 0.5  # likeness from which a line is found in its own section
_ELSEWHERE = 0.75  # and in another
_CONTAINED = 0.85  # share of a line's words, found in order in another, that makes it a part of that one
_SHORTEST_PART = 4  # words; fewer are contained in many lines by chance
_ADDRESS = 0.3  # what the same address adds to a score; less than a word does not, among like lines


@dataclass(slots=True)
class Places:
    """`spans` gives the positions in the base of each step that was found: one, or several that it runs together.

    The `ambiguous` steps fit several places equally well.
    """

    spans: dict[Step, range] = field(default_factory=dict)
    ambiguous: set[Step] = field(default_factory=set)


def locate(base: Sequence[Line], steps: Sequence[Step]) -> Places:
    heads = defaultdict(list)
    for n, line in enumerate(base):
        if line.opens:
            heads[number_of(line.address)].append(n)
    scopes: dict[range, list[Step]] = defaultdict(list)
    known: dict[Head, range] = {}
    for step in steps[1:]:
        if step.old and not step.old.is_sign:
            scopes[_scope(step.old.head, base, heads, known)].append(step)
    limits: dict[Step, range] = {}
    while True:  # each round holds at least one more line to its bounds
        places = Places({steps[0]: range(1)})
        for scope, own in sorted(scopes.items(), key=lambda each: len(each[0])):
            _place(base, scope, own, heads, places, limits)
        found = bounds(base, steps, places.spans)
        strays = (s for s, span in places.spans.items() if s in found and span[0] not in found[s])
        if not any(step not in limits for step in (*strays, *(places.ambiguous & found.keys()))):
            break
        limits = found | limits
    _join_parts(base, [step for step in steps if step.old], places)
    return places


def _scope(head: Head, base: Sequence[Line], heads: dict[str, list[int]], known: dict[Head, range]) -> range:
    """The nearest section above a line that the excerpt cites and the base has. No mark strays out of it."""
    if head not in known:
        found = [n for n in heads.get(number_of(head.section.address), ()) if _same_part(head, base[n].head)]
        if is_cited(head) and len(found) == 1 and not _is_another(head, base[found[0]].head, base):
            known[head] = range(found[0], section_end(base, found[0], whole=True))
        else:
            known[head] = _scope(head.parent, base, heads, known) if head.parent else range(len(base))
    return known[head]


def _is_another(own: Head, theirs: Head, base: Sequence[Line]) -> bool:
    """Whether the base has given this number to another section, and has this heading under another number."""
    title, other = (words_of(head.section.heading or "") for head in (own, theirs))
    if not title or not other or likeness(title, other) >= _ALIKE:
        return False
    return any(line.opens and line.words == title and _same_part(own, line.head) for line in base)


def _same_part(own: Head, theirs: Head) -> bool:
    """One exchange's rule is not found in another's, nor a rule in an advisory."""
    a, b = (head.section.address.split("/")[0].partition("~")[0] for head in (own, theirs))
    if a != b:
        return not {"body", "exhibit", ""}.isdisjoint((a, b))
    was, now = exchange_of(own.section.address), exchange_of(theirs.section.address)
    return not (was and now) or not set(was.split("-")).isdisjoint(now.split("-"))


def _place(
    base: Sequence[Line],
    scope: range,
    steps: list[Step],
    heads: dict[str, list[int]],
    places: Places,
    limits: dict[Step, range],
) -> None:
    taken = {n for span in places.spans.values() for n in span}
    scores = {
        pair: score
        for pair in _candidates(base, scope, steps, heads)
        if pair[1] not in taken and pair[1] in limits.get(steps[pair[0]], scope)
        if (score := _score(steps[pair[0]], base[pair[1]], len(scope) < len(base)))
    }
    # An exhibit may print its sections out of order, so what one chain leaves is tried in another.
    while chain := heaviest_chain([(i, j, score) for (i, j), score in scores.items()]):
        rivals: dict[int, list[int]] = defaultdict(list)
        for i, j in sorted(scores):
            rivals[i].append(j)
        chain = [(-1, -1), *chain, (len(steps), len(base))]
        for n in range(1, len(chain) - 1):
            (h, low), (i, j), (k, high) = chain[n - 1 : n + 2]
            equal = [x for x in rivals[i] if low < x < high and scores[i, x] == scores[i, j]]
            # The line printed just above decides, unless it only heads the table.
            follows = h == i - 1 and h >= 0 and (equal[0] == low + 1 or (base[low].grid and not base[low].is_header))
            precedes = k == i + 1 and equal[-1] == high - 1
            chain[n] = i, j = i, equal[-1] if precedes and not follows else equal[0]
            places.spans[steps[i]] = range(j, j + 1)
            if equal[1:] and not follows and not precedes:
                places.ambiguous.add(steps[i])
        done, used = ({pair[n] for pair in chain} for n in (0, 1))
        scores = {
            (i, j): s for (i, j), s in scores.items() if i not in done and j not in used and _is_telling(steps[i])
        }


def _is_telling(step: Step) -> bool:
    return step.line.opens or len(step.line.words) >= _SHORTEST_PART or bool(step.line.grid)


def _candidates(
    base: Sequence[Line], scope: range, steps: Sequence[Step], heads: dict[str, list[int]]
) -> Iterator[tuple[int, int]]:
    sections: dict[str, list[int]] = defaultdict(list)
    for i, step in enumerate(steps):
        sections[number_of(step.line.address)].append(i)
    groups = [(list(range(len(steps))), scope)]
    for number, own in sections.items():
        for at in (n for n in heads.get(number, ()) if n in scope):
            groups.append((own, range(at, section_end(base, at, whole=False))))
            yield own[0], at
    for own, lines in groups:
        texts = defaultdict(list)
        for n in lines:
            texts[_first_words(base[n])].append(n)
        yield from ((i, n) for i in own for n in texts.get(_first_words(steps[i].line), ())[:50])
        pairs = candidates([steps[i].line.words for i in own], [base[n].words for n in lines])
        yield from ((own[i], lines[j]) for i, j in pairs)


def _first_words(line: Line) -> str:
    return line.cells[0].text if line.cells else line.text[:40]


def _score(step: Step, line: Line, in_scope: bool) -> float:
    """How well a line of the base fits a step's words before or after its marks; 0 if too little."""
    old = step.line
    if line.is_sign or not _same_part(old.head, line.head) or (old.grid and line.grid and not _names_row(step, line)):
        return 0.0
    sides = [side for side in (step.old, step.new) if side]
    if old.term and line.term and all(squash(side.term) != squash(line.term) for side in sides):
        return 0.0
    alike = max(_likeness(side.words, line.words) for side in sides)
    at_home = any(number_of(side.address) == number_of(line.address) for side in sides)
    if (
        old.opens
        and line.opens
        and at_home
        and (is_cited(old.head) or not any(map(str.isalnum, old.text)) or alike >= _ALIKE / 2)
    ):
        return alike + 2 * _ADDRESS
    if old.grid and line.grid:
        return alike + _ADDRESS * (1 + at_home)
    enough = _ALIKE if at_home or (in_scope and len(old.words) >= _SHORTEST_PART) else _ELSEWHERE
    return (alike + _ADDRESS * at_home) * (alike >= enough)


def _likeness(a: list[str], b: list[str]) -> float:
    return max(likeness(a, b), _ELSEWHERE * (_contains(a, b) or _contains(b, a)))


def _contains(whole: list[str], part: list[str]) -> bool:
    if len(part) < _SHORTEST_PART or shared(whole, part) < _CONTAINED * len(part):
        return False
    neighbours = set(pairwise(whole))
    return sum(pair in neighbours for pair in pairwise(part)) >= 0.7 * (len(part) - 1)


def _names_row(step: Step, line: Line) -> bool:
    """Whether a row has the names that the step's has. Its figures prove nothing, for many rows have the same."""
    for side in filter(None, (step.old, step.new)):
        names = [words_of(cell.text) for cell in side.cells if cell.text and not is_value(cell.text)]
        theirs = [words_of(cell.text) for cell in line.cells]
        names = list(filter(None, names)) or [words_of(cell.text) for cell in side.cells[:1]]
        fits = [max((likeness(name, other) for other in theirs), default=0) for name in names]
        if fits and fits[0] >= _CONTAINED and sum(fits) >= _ALIKE * len(fits):
            return True
    return False


def _join_parts(base: Sequence[Line], steps: Sequence[Step], places: Places) -> None:
    """Finds the lines that one copy breaks and the other does not."""
    spans = places.spans
    for order in (steps, steps[::-1]):
        for beside, step in pairwise(order):
            if step not in spans and beside in spans and not step.line.grid:
                for n in (spans[beside][0], spans[beside][-1]):
                    if _contains(base[n].words, step.line.words):
                        spans[step] = range(n, n + 1)
    taken = {n for span in spans.values() for n in span}
    for step, span in spans.items():
        words = step.line.words

        def fits(n: int, words: list[str] = words, span: range = span) -> bool:
            if n in taken or not 0 < n < len(base) or base[n].opens or base[n].grid:
                return False
            spare = len(words) - sum(len(base[each].words) for each in span)
            return 2 * spare >= len(base[n].words) and _contains(words, base[n].words)

        start, stop = span.start, span.stop
        while fits(stop):
            stop += 1
        while not base[start].opens and fits(start - 1):
            start -= 1
        spans[step] = range(start, stop)
        taken.update(spans[step])
