"""How much an excerpt claims to print: where it starts and ends, and which gaps in it are only omissions."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from regdiff.amend.lines import Grid, Head, Line, is_cited, number_of
from regdiff.amend.steps import Step
from regdiff.model.text import CHANGED

_MOST = 0.5  # of a section's lines: an excerpt that prints more, with no sign of omission, claims to print them all
_NEARLY_ALL = 0.75  # and of its subsections, of which the last can be left out with no gap in the numbers to show it
_FIELD = re.compile(r"[A-Z][\w’'/-]*(?: [\w’'/-]+){0,5} ?:")


def without_own_matter(steps: list[Step], spans: dict[Step, range], base: Sequence[Line]) -> list[Step]:
    """What stands before the first section that a short proposal cites, and the form's fields after the last."""
    if 2 * len(spans) > len(base):
        return steps
    own = [n for n, step in enumerate(steps) if n and step.line.address.partition("/")[0] in ("body", "exhibit")]
    telling = [n for n in own if _is_marked(steps[n].line) or (steps[n] in spans and _is_cited(steps[n], spans, base))]
    if not telling:
        return steps
    last = max(n for n in range(len(steps)) if n in telling or (steps[n] in spans and len(steps[n].line.words) > 3))
    closing = next((n for n in own if n > last and _FIELD.match(steps[n].line.text)), len(steps))
    first = max((n for n in range(1, telling[0] + 1) if steps[n].line.opens and steps[n].line.head.depth), default=1)
    if steps[first] not in spans or not steps[first].line.head.section.label:
        first = _run_start(steps, spans, telling[0])
    mine = set(own)
    return [step for n, step in enumerate(steps) if n not in mine or first <= n < closing]


def _run_start(steps: Sequence[Step], spans: dict[Step, range], at: int) -> int:
    while at > 1 and steps[at - 1] in spans:
        at -= 1
    return at


def _is_marked(line: Line) -> bool:
    return any(run.style & CHANGED for run in line.runs)


def _is_cited(step: Step, spans: dict[Step, range], base: Sequence[Line]) -> bool:
    own = base[spans[step][0]]
    return step.line.opens and bool(own.opens and own.head.section.label) and step.line.words[:2] == own.words[:2]


class Gaps:
    """The lines of the base between those that an excerpt prints."""

    def __init__(self, base: Sequence[Line], steps: Sequence[Step], spans: dict[Step, range]) -> None:
        self._base, self._steps, self._spans = base, steps, spans
        self._printed = {n for span in spans.values() for n in span}
        self._marked = {span[0] for step, span in spans.items() if _is_marked(step.line)}
        self._numbers = {number_of(step.line.address) for step in steps if step.line.opens}
        self._signless = not any(step.line.is_sign for step in steps)
        self._lines: dict[Grid | Head, list[int]] = defaultdict(list)
        self._subsections: dict[Head | None, list[int]] = defaultdict(list)
        for n, line in enumerate(base):
            # A heading and a table's header are printed with any part of what they head, so they prove nothing.
            if not line.is_header and not (line.opens and (line.head.section.title or not line.runs)):
                self._lines[line.head].append(n)
                if line.grid:
                    self._lines[line.grid].append(n)
            if line.opens:
                self._subsections[line.head.parent].append(n)

    def skipped(self) -> Iterator[Line]:
        """The lines that the excerpt passes over as if they were not there."""
        base, steps = self._base, self._steps
        found = [(n, self._spans[step]) for n, step in enumerate(steps) if step in self._spans]
        for (first, above), (second, below) in pairwise([*found, (len(steps), range(len(base), len(base)))]):
            if any(step.line.is_sign for step in steps[first:second]):
                continue
            gap = [n for n in range(above.stop, below.start) if n not in self._printed]
            own = [base[n] for n in gap if base[n].head is base[above[-1]].head and base[n].paragraph]
            others = takewhile(lambda step: not step.line.opens, steps[first + 1 : second])
            if len(own) <= sum(bool(step.line.paragraph) for step in others):  # as many others stand in their place
                yield from own
            gone: set[Head] = set()
            for n in gap:
                if base[n].opens and (base[n].head.parent in gone or self._drops_section(n)):
                    gone.add(base[n].head)
            breaks_off = below.start == len(base) or any(base[n].opens and base[n].head not in gone for n in gap)
            yield from (base[n] for n in gap if base[n].head in gone or self._drops_line(base[n], breaks_off))

    def _drops_section(self, at: int) -> bool:
        """Whether its number is given to other text, or it ends a list that is otherwise printed in full."""
        head = self._base[at].head
        if head.section.number and number_of(head.section.address) in self._numbers:
            return True
        siblings = self._subsections[head.parent]
        listed = not is_cited(head) or (head.depth == 1 and bool(self._base[0].words))
        ends = not any(n > at and n in self._printed for n in siblings)
        return self._signless and listed and ends and self._share(siblings) >= _NEARLY_ALL

    def _drops_line(self, line: Line, breaks_off: bool) -> bool:
        share = self._share(self._lines[line.grid or line.head])
        if line.opens:
            return False
        if line.grid:  # rows stand alone, so filers freely print only those that they amend
            return share > _NEARLY_ALL and self._share(self._lines[line.grid], self._marked) < _MOST
        return share >= _NEARLY_ALL if breaks_off else share > _MOST

    def _share(self, lines: Sequence[int], among: set[int] | None = None) -> float:
        return sum(n in (self._printed if among is None else among) for n in lines) / (len(lines) or 1)
