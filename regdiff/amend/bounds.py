"""The stretch of the base out of which a line may not stray, given where the lines that it stands under were found.

Rulebooks repeat themselves, so a line that is gone from its place often has a twin nearby.
"""

import re
from collections.abc import Iterator, Mapping, Sequence

from regdiff.amend.lines import Head, Line, is_cited, number_of, section_end
from regdiff.amend.steps import Step

_NOWHERE = range(0)


def bounds(base: Sequence[Line], steps: Sequence[Step], spans: Mapping[Step, range]) -> dict[Step, range]:
    """Only for the steps that have any."""
    shapes = {_shape(line.address) for line in base if line.opens and is_cited(line.head)}
    sections: dict[Head, range] = {}
    found: dict[Step, range] = {}
    group: range | None = None
    passed_sign = False
    for step in (step for step in steps[1:] if step.old):
        line, span = step.line, spans.get(step)
        passed_sign = not line.opens and (passed_sign or line.is_sign)
        # After a sign of omission, text may close a list, and so belong to no item that is printed.
        inner = line.head.parent if line.opens or (passed_sign and not is_cited(line.head)) else line.head
        within = next((sections[head] for head in _outwards(inner) if head in sections), None)
        if line.opens and is_cited(line.head):
            within = None  # its number says where it stands
        if not line.grid or line.is_group:
            group = None
        if (limit := within if group is None else group) is not None:
            found[step] = limit
        if line.is_group and not step.changes:
            group = _rows_under(base, span[0]) if span else _NOWHERE
        elif line.opens and span and base[span[0]].opens and line.head.section.number:
            if is_cited(line.head) or number_of(line.address) == number_of(base[span[0]].address):
                sections[line.head] = range(span[0], section_end(base, span[0], whole=True))
        elif line.opens and not span and is_cited(line.head) and _shape(line.address) in shapes:
            sections[line.head] = _NOWHERE
    return found


def _outwards(head: Head | None) -> Iterator[Head]:
    while head:
        yield head
        head = head.parent


def _shape(address: str) -> str:
    return re.sub(r"\d+", "0", number_of(address))


def _rows_under(base: Sequence[Line], at: int) -> range | None:
    """Up to the next group row of its rank; one that stands just above another is of the higher. None for no group."""

    def is_outer(n: int) -> bool:
        return n + 1 < len(base) and base[n + 1].is_group

    if not base[at].is_group:
        return None
    end = at + 1
    while end < len(base) and base[end].grid is base[at].grid:
        if base[end].is_group and end > at + 1 and (is_outer(end) or not is_outer(at)):
            break
        end += 1
    return range(at + 1, end)
