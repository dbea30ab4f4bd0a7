"""Where a section that is new, or has a new number, goes among the others."""

import re
from collections.abc import Sequence
from itertools import pairwise

from regdiff.amend.lines import Head, Line, number_of, section_end
from regdiff.model.address import exchange_of
from regdiff.model.label import readings

_SORTED = 0.8  # share of neighbouring definitions; real glossaries have a few out of place


def address_of(head: Head) -> str:
    """As it will be, with any new numbers."""
    return (address_of(head.parent) if head.parent else "") + head.step


def parent_by_number(lines: Sequence[Line], address: str) -> Head:
    """The section whose number is the longest start of this one's; else the one that holds its like."""
    heads = [line.head for line in lines if line.opens]
    number, exchange = number_of(address), exchange_of(address)
    own = [head for head in heads if exchange_of(head.section.address) in (None, exchange) or not exchange]
    above = [head for head in own if (start := number_of(address_of(head))) and number.startswith(f"{start}.")]
    if above:
        return max(above, key=lambda head: len(number_of(address_of(head))))
    kin = [head for head in own if head.parent and _shape(number_of(address_of(head))) == _shape(number)]
    earlier = [head for head in kin if precedes(number_of(address_of(head)), number)]
    nearest = earlier[-1] if earlier else kin[0] if kin else None
    if nearest and nearest.parent:
        return nearest.parent
    bodies = [head for head in heads[:2] if head.section.address == "body"]
    return (bodies or heads)[0]


def _shape(number: str) -> str:
    return re.sub(r"\d+", "0", number)


def step_under(parent: Head, address: str) -> str:
    """The step that gives a section this number under this parent."""
    above, number = address_of(parent), number_of(address)
    if not above:
        return address
    if (start := number_of(above)) and number.startswith(f"{start}."):
        return number.removeprefix(start)
    return f".{number.rpartition('.')[2]}" if start else f"/{number}"


def seat(lines: Sequence[Line], head: Head, after: Head | None) -> int:
    """The position for a section among its parent's: after the one that it is printed after, and in number order."""
    start = next(n for n, line in enumerate(lines) if line.head is head.parent)
    end = section_end(lines, start, whole=True)
    siblings = [n for n in range(start + 1, end) if lines[n].opens and lines[n].head.parent is head.parent]
    passed = next((k + 1 for k, n in enumerate(siblings) if lines[n].head is after), 0)
    if not head.section.number:
        return [*siblings, end][passed]
    name, own = _named(head.step)
    for n in siblings[passed:]:
        other = lines[n].head
        kind, steps = _named(other.step)
        if not other.section.number:
            if passed:
                return n
        elif kind == name or (not name and steps[:1] and steps[0].isdigit()):  # "Chapter 2" stands just before "2.1"
            if not _precedes(steps, own):
                return n
            passed = 1
        elif kind and passed:
            return n
    return end


def by_alphabet(lines: Sequence[Line], line: Line, within: range, start: int) -> int | None:
    """The position for a definition, from `start` on, if those `within` the range are in the order of the alphabet."""
    found = [n for n in within if lines[n].term]
    terms = [lines[n].term for n in found]
    in_order = sum(a <= b for a, b in pairwise(terms))
    if not line.term or not terms[1:] or in_order < _SORTED * len(terms[1:]):
        return None
    return next((n for n in found if n >= start and lines[n].term > line.term), within.stop)


def _named(step: str) -> tuple[str, list[str]]:
    """`/Annex-B.1` as "Annex" and the rest."""
    found = re.match(r"[./]?([A-Z][a-z]+)-", step)
    return (found[1], _steps(step[found.end() :])) if found else ("", _steps(step))


def precedes(number: str, other: str) -> bool:
    return _precedes(_steps(number), _steps(other))


def _steps(number: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d]+", number)


def _precedes(own: Sequence[str], other: Sequence[str]) -> bool:
    for a, b in zip(own, other, strict=False):
        if a == b:
            continue
        if a.isdigit() or b.isdigit():
            return int(a) < int(b) if a.isdigit() and b.isdigit() else a.isdigit()
        # "(v)" and "(x)" are letters or numerals alike; "(c)" and "(i)" can only both be letters.
        values = [(x, y) for kind, x in readings(a) for same, y in readings(b) if kind == same]
        return values[-1][0] < values[-1][1] if values else a.lower() < b.lower()
    return len(own) < len(other)
