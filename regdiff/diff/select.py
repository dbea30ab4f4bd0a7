"""A comparison with some of its changes left out, or with more put in. Ids stay in document order, from 1."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from regdiff.model.address import resolve, under
from regdiff.model.change import Change, Comparison, Grid, GridCell, Passage, SectionDiff, Segment


def narrowed(comparison: Comparison, typed: str) -> Comparison:
    """Only what lies at or below a typed address, on either side."""
    known = [a for s in comparison.sections for a in (s.new_address, s.old_address) if a]
    address = resolve(typed, known + [gap.address for gap in comparison.not_compared])
    sections = [s for s in comparison.sections if under(s.old_address, address) or under(s.new_address, address)]
    shown = {number for section in sections for number in section.change_ids()}
    changes = [
        change
        for change in comparison.changes
        if change.id in shown or under(change.old_address, address) or under(change.new_address, address)
    ]
    gaps = tuple(g for g in comparison.not_compared if under(g.address, address) or under(address, g.address))
    return replace(_renumbered(comparison, changes, sections), not_compared=gaps, only=address)


def with_unmarked(comparison: Comparison, extra: Sequence[Change]) -> Comparison:
    """Adds changes that have no mark in the text, each at the head of its section's."""
    waiting: dict[str, list[Change]] = defaultdict(list)
    for change in extra:
        waiting[change.address].append(replace(change, id=0))
    changes: list[Change] = []
    placed = 0
    for section in comparison.sections:
        changes += waiting.pop(section.address, ())
        reached = max(section.change_ids(), default=placed)
        changes += comparison.changes[placed:reached]
        placed = max(placed, reached)
    changes += (*comparison.changes[placed:], *(change for rest in waiting.values() for change in rest))
    return _renumbered(comparison, changes, comparison.sections)


def _renumbered(comparison: Comparison, changes: Sequence[Change], sections: Sequence[SectionDiff]) -> Comparison:
    ids: dict[int | None, int] = {change.id: number for number, change in enumerate(changes, 1)}

    def marks(segments: tuple[Segment, ...]) -> tuple[Segment, ...]:
        return tuple(s if s.change is None else Segment(s.old, s.new, ids[s.change]) for s in segments)

    def block(old: Passage | Grid) -> Passage | Grid:
        if isinstance(old, Passage):
            return Passage(old.kind, marks(old.segments), ids.get(old.arrived))
        rows = tuple(tuple(GridCell(marks(cell.segments), cell.joins) for cell in row) for row in old.rows)
        return Grid(rows, old.header_rows, ids.get(old.arrived))

    return replace(
        comparison,
        changes=tuple(replace(change, id=number) for number, change in enumerate(changes, 1)),
        sections=tuple(replace(section, blocks=tuple(map(block, section.blocks))) for section in sections),
    )
