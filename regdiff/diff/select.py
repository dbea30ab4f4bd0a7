"""A comparison with some of its changes left out, or with more put in. Ids stay in document order, from 1."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from regdiff.model.address import resolve, under
from regdiff.model.change import Change, Comparison, Grid, GridCell, Passage, SectionDiff, Segment


def narrowed(comparison: Comparison, typed: str) -> Comparison:
    """Only what lies at or below a typed address, on either side."""
    known = [a for s in comparison.sections for a in (s.new_address, s.old_address) if a]
    address = resolve(typed, known + [gap.address for gap in comparison.not_compared])
    return replace(kept_to(comparison, [address], [address]), only=address)


def kept_to(comparison: Comparison, old: Collection[str], new: Collection[str]) -> Comparison:
    """Only what lies at or below these addresses of the old text, or these of the new."""

    def within(each: SectionDiff | Change) -> bool:
        return any(under(each.old_address, a) for a in old) or any(under(each.new_address, a) for a in new)

    sections = list(filter(within, comparison.sections))
    shown = {number for section in sections for number in section.change_ids()}
    changes = [change for change in comparison.changes if change.id in shown or within(change)]
    gaps = [g for g in comparison.not_compared if any(under(g.address, a) or under(a, g.address) for a in (*old, *new))]
    return replace(renumbered(comparison, changes, sections), not_compared=tuple(gaps))


def combined(comparisons: Sequence[Comparison]) -> Comparison:
    """Comparisons of different parts as one. Its sides are named as the earliest old one and the first new one."""
    changes: list[Change] = []
    sections: list[SectionDiff] = []
    for each in comparisons:
        each = renumbered(each, each.changes, each.sections, len(changes) + 1) if changes else each
        changes += each.changes
        sections += each.sections
    olds, news = ([root for each in comparisons for root in getattr(each, side).after] for side in ("old", "new"))
    return replace(
        comparisons[0],
        old=replace(min((each.old for each in comparisons), key=lambda old: old.name), before=(*olds,), after=(*olds,)),
        new=replace(comparisons[0].new, before=(*news,), after=(*news,)),
        changes=tuple(changes),
        sections=tuple(sections),
        not_compared=tuple(gap for each in comparisons for gap in each.not_compared),
        warnings=tuple(dict.fromkeys(notice for each in comparisons for notice in each.warnings)),
    )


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
    return renumbered(comparison, changes, comparison.sections)


def merged(comparison: Comparison, groups: Mapping[tuple[int, ...], Change]) -> Comparison:
    """With one change in the place of each group of ids, where the earliest of them stood."""
    joint = {min(group): replace(change, id=min(group)) for group, change in groups.items()}
    same = {later: first for first, *rest in map(sorted, groups) for later in rest}
    changes = [joint.get(change.id, change) for change in comparison.changes if change.id not in same]
    return renumbered(comparison, changes, comparison.sections, same=same)


def renumbered(
    comparison: Comparison,
    changes: Sequence[Change],
    sections: Sequence[SectionDiff],
    first: int = 1,
    same: Mapping[int, int] | None = None,
) -> Comparison:
    ids: dict[int | None, int] = {change.id: number for number, change in enumerate(changes, first)}
    ids.update({gone: ids[kept] for gone, kept in (same or {}).items()})

    def marks(segments: tuple[Segment, ...]) -> tuple[Segment, ...]:
        return tuple(s if s.change is None else Segment(s.old, s.new, ids[s.change]) for s in segments)

    def block(old: Passage | Grid) -> Passage | Grid:
        if isinstance(old, Passage):
            return Passage(old.kind, marks(old.segments), ids.get(old.arrived))
        rows = tuple(tuple(GridCell(marks(cell.segments), cell.joins) for cell in row) for row in old.rows)
        return Grid(rows, old.header_rows, ids.get(old.arrived))

    return replace(
        comparison,
        changes=tuple(replace(change, id=number) for number, change in enumerate(changes, first)),
        sections=tuple(replace(section, blocks=tuple(map(block, section.blocks))) for section in sections),
    )
