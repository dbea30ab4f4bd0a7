"""Labels that an extractor read down the margin, before the lines that they stand beside."""

from itertools import groupby, pairwise

from regdiff.model.label import Label, follows, is_first, label_of
from regdiff.model.prose import runs_on
from regdiff.readers.text.layout import BLANK
from regdiff.readers.text.wrapping import Line

_LONGEST = 12  # characters of a label


def with_labels_in_place(lines: list[Line]) -> list[Line]:
    """Gives labels that count on, one to a line, to as many lines below the blank after them."""
    done = list(lines)
    labels = [_lone(line.bare) for line in lines]
    for is_label, group in groupby(range(len(lines)), lambda n: labels[n] is not None):
        stack = list(group)
        if not is_label or len(stack) < 2:
            continue
        start = stack[-1] + 2
        below = lines[start : start + len(stack)]
        if len(below) < len(stack) or lines[start - 1] is not BLANK or not _each_opens(below, lines[stack[0]]):
            continue
        if all(a and b and _counts_on(a, b) for a, b in pairwise(labels[n] for n in stack)):
            for at, (n, line) in enumerate(zip(stack, below, strict=True), start):
                done[at] = line._replace(text=f"{lines[n].text} {line.text}", bare=f"{lines[n].bare} {line.bare}")
                done[n] = BLANK
    return done


def _lone(text: str) -> Label | None:
    label = label_of(text) if 0 < len(text) <= _LONGEST else None
    return label if label and label.text == text else None


def _each_opens(below: list[Line], label: Line) -> bool:
    """Whether each line starts an item of its own, on the label's page."""
    widest = max(len(line.bare) for line in below)
    wraps = any(runs_on(line.bare) and len(line.bare) == widest > 6 * _LONGEST for line in below[:-1])
    return not wraps and all(
        line.bare[:1].isupper() and line.place.page == label.place.page and not label_of(line.bare) for line in below
    )


def _counts_on(above: Label, below: Label) -> bool:
    if below.steps[:-1] == above.steps:
        return is_first(below.steps[-1])
    return above.steps[:-1] == below.steps[:-1] and follows(below.steps[-1], above.steps[-1])
