"""A text as an excerpt says that it stands: the excerpt's words where it speaks, and the text's own elsewhere."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from regdiff.amend.extent import Gaps, without_own_matter
from regdiff.amend.lines import Head, Line, is_cited, lines_of, number_of, tree_of
from regdiff.amend.locating import locate
from regdiff.amend.rows import in_columns
from regdiff.amend.seating import parent_by_number, seat, step_under
from regdiff.amend.steps import Step, steps_of
from regdiff.amend.words import reworded
from regdiff.model.blocks import Paragraph
from regdiff.model.document import Section
from regdiff.model.text import Run


def as_printed(base: Section, excerpt: Section) -> Section:
    """Compared with `base`, the result shows each way in which the excerpt's wording differs from it.

    Text that the excerpt skips is left standing wherever a sign, a gap in the numbers, or the excerpt's shortness shows
    that it is only left out. A proposal's own preface and closing matter are no part of the result.
    """
    lines, steps = lines_of(base), steps_of(excerpt, excerpt)
    spans = locate(lines, steps).spans
    steps = without_own_matter(steps, spans, lines)
    spans = {step: spans[step] for step in steps if step in spans}
    dropped = set(Gaps(lines, steps, spans).skipped()) | {lines[n] for span in spans.values() for n in span[1:]}
    _take_wording(lines, spans)
    found = {step: lines[span[0]] for step, span in spans.items()}
    return tree_of([line for line in _with_the_rest(lines, steps, found, dropped) if line not in dropped])


def is_printed_from(base: Section, excerpt: Section) -> bool:
    """Whether any of an excerpt's lines is found in a text."""
    return len(locate(lines_of(base), steps_of(excerpt, excerpt)).spans) > 1


def own_matter(base: Section, excerpt: Section) -> list[str]:
    """The addresses in an excerpt at which `as_printed` leaves out a preface or closing matter."""
    lines, steps = lines_of(base), steps_of(excerpt, excerpt)
    kept = set(without_own_matter(steps, locate(lines, steps).spans, lines))
    return list(dict.fromkeys(step.line.address for step in steps if step not in kept and step.line.runs))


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
