"""A text as an excerpt says that it stands: the excerpt's words where it speaks, and the text's own elsewhere."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from regdiff.amend.lines import Head, Line, lines_of, number_of, tree_of
from regdiff.amend.locating import is_cited, locate
from regdiff.amend.rows import in_columns
from regdiff.amend.seating import parent_by_number, seat, step_under
from regdiff.amend.steps import Step, steps_of
from regdiff.amend.words import reworded
from regdiff.model.blocks import Paragraph
from regdiff.model.document import Section
from regdiff.model.text import CHANGED, Run

_MOST = 0.5  # of a section's lines: an excerpt that prints so many, with no sign of omission, claims to print them all
_NEARLY_ALL = 0.75  # and of its subsections, of which the last can be left out with no gap in the numbers to show it
_FIELD = re.compile(r"(?:[A-Z][\w’'/-]* ?)(?:[\w’'/-]+ ?){0,5}:")


def as_printed(base: Section, excerpt: Section) -> Section:
    """Compared with `base`, the result shows each way in which the excerpt's wording differs from it.

    Text that the excerpt skips is left standing wherever a sign, a gap in the numbers, or the excerpt's shortness shows
    that it is only left out. A proposal's own preface and closing matter are no part of the result.
    """
    lines, steps = lines_of(base), steps_of(excerpt, excerpt)
    spans = locate(lines, steps).spans
    steps = _without_own_matter(steps, spans, lines)
    spans = {step: spans[step] for step in steps if step in spans}
    dropped = set(_skipped(lines, steps, spans)) | {lines[n] for span in spans.values() for n in span[1:]}
    _take_wording(lines, spans)
    found = {step: lines[span[0]] for step, span in spans.items()}
    return tree_of([line for line in _with_the_rest(lines, steps, found, dropped) if line not in dropped])


def is_printed_from(base: Section, excerpt: Section) -> bool:
    """Whether any of an excerpt's lines is found in a text."""
    return len(locate(lines_of(base), steps_of(excerpt, excerpt)).spans) > 1


def own_matter(base: Section, excerpt: Section) -> list[str]:
    """The addresses in an excerpt at which `as_printed` leaves out a preface or closing matter."""
    lines, steps = lines_of(base), steps_of(excerpt, excerpt)
    kept = set(_without_own_matter(steps, locate(lines, steps).spans, lines))
    return list(dict.fromkeys(step.line.address for step in steps if step not in kept and step.line.runs))


def _without_own_matter(steps: list[Step], spans: dict[Step, range], base: Sequence[Line]) -> list[Step]:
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
    first = (
        first
        if steps[first] in spans and steps[first].line.head.section.label
        else _run_start(steps, spans, telling[0])
    )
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


def _skipped(base: Sequence[Line], steps: Sequence[Step], spans: dict[Step, range]) -> Iterator[Line]:
    """The lines that the excerpt passes over as if they were not there."""
    printed = {n for span in spans.values() for n in span}
    numbers = {number_of(step.line.address) for step in steps if step.line.opens}
    signless = not any(step.line.is_sign for step in steps)
    own: dict[object, list[int]] = defaultdict(list)
    for n, line in enumerate(base):
        own[line.grid or line.head].append(n)
        if line.opens:
            own["sections", line.head.parent].append(n)

    def share(key: object) -> float:
        return sum(n in printed for n in own[key]) / len(own[key])

    found = [(n, spans[step]) for n, step in enumerate(steps) if step in spans]
    for (first, above), (second, below) in pairwise([*found, (len(steps), range(len(base), len(base)))]):
        if any(step.line.is_sign for step in steps[first:second]):
            continue
        gone: set[Head] = set()
        for n in (n for n in range(above.stop, below.start) if n not in printed):
            line = base[n]
            if line.opens:
                # Its number is given to other text, or nothing but the end of the excerpt says that it is left out.
                siblings = own["sections", line.head.parent]
                last = (not any(each > n and each in printed for each in siblings) and not is_cited(line.head)) or (
                    line.head.depth == 1 and bool(base[0].words)
                )
                unsigned = signless and last and share(("sections", line.head.parent)) >= _NEARLY_ALL
                if (
                    line.head.parent in gone
                    or (line.head.section.number and number_of(line.address) in numbers)
                    or (unsigned and not any(each > n and each in printed for each in siblings))
                ):
                    gone.add(line.head)
            # More than half of a table's rows, for its header is always printed.
            enough = share(line.grid) > _NEARLY_ALL if line.grid else share(line.head) >= _MOST
            ends_excerpt = below.start == len(base) or any(
                each.opens and each.head not in gone for each in base[n : below.start]
            )
            if line.head in gone or (
                not line.opens and enough and (not ends_excerpt or share(line.grid or line.head) >= _NEARLY_ALL)
            ):
                yield line


def _take_wording(base: Sequence[Line], spans: dict[Step, range]) -> None:
    printing: dict[int, list[Line]] = defaultdict(list)
    for step, span in spans.items():
        printing[span[0]].append(step.line)
    for n, printed in printing.items():
        line, first = base[n], printed[0]
        if line.grid and first.grid:
            line.cells = in_columns(first, line.grid, line.cells) or line.cells
        elif not line.grid and not first.grid and first.runs and [first.text] != [each.text for each in printed[1:]]:
            runs = tuple(run for each in printed for run in (Run(" "), *each.runs))[1:]
            runs = reworded(line.runs, runs) if first.text != line.text else runs
            line.paragraph = replace(line.paragraph, runs=runs) if line.paragraph else Paragraph(runs)
        if n and line.opens and first.opens and not is_cited(line.head):
            was, now = (number_of(each.address).rpartition(".")[2] for each in (line, first))
            if was != now and line.head.section.label and first.head.section.label != line.head.section.label:
                line.head.step = line.head.step.removesuffix(was) + now
                line.head.section = replace(line.head.section, number=now, label=first.head.section.label)


def _with_the_rest(base: list[Line], steps: Sequence[Step], found: dict[Step, Line], dropped: set[Line]) -> list[Line]:
    """The base's lines, with those that only the excerpt has."""
    lines, last = list(base), base[0]
    heads = {step.line.head: line.head for step, line in found.items() if step.line.opens and line.opens}
    for step in steps:
        own = step.line
        if step in found:
            last = found[step]
            continue
        if own.is_sign or not (own.runs or own.head.section.label):
            continue
        position, line = lines.index(last) + 1, replace(own, head=last.head, opens=False)
        if own.opens and own.head.section.label and own.head.parent:
            parent = heads.get(own.head.parent)
            if parent is None or (is_cited(own.head) and not is_cited(own.head.parent)):
                parent = parent_by_number(lines, own.address)
            heads[own.head] = Head(own.head.section, parent.depth + 1, step_under(parent, own.address), parent)
            line = replace(own, head=heads[own.head])
            position = seat(lines, line.head, None)
        elif own.grid and last.grid and (cells := in_columns(own, last.grid)):
            line.grid, line.cells = last.grid, cells
        lines.insert(position, line)
        last = line
    return lines
