"""Where a blackline says nothing of the known text, though it prints no sign of omission."""

from collections.abc import Hashable, Set
from dataclasses import replace

from regdiff.diff.overlay import is_excerpt
from regdiff.diff.sections.pairing import pair_sections
from regdiff.model.blocks import Block, Cell, Paragraph, Table
from regdiff.model.document import Section
from regdiff.model.protocols import Column
from regdiff.model.text import Run
from regdiff.tables.protocols import Shape, cell_key, shape_of

_OMISSION = Paragraph((Run("* * *"),), "omission")

Sides = tuple[Section, Section]


def with_omissions(known: Section, before: Section, after: Section) -> Sides:
    """Both sides, with signs of omission if they print only part of the known text: they start past its first
    section, lack most of it, or are an excerpt that stops short of its end."""
    nodes = pair_sections(known, before)[0]
    if is_excerpt(before):
        if nodes[-1].partner:
            return before, after
        return _open(before, {[*before.walk()][-1].address}), _open(after, {[*after.walk()][-1].address})
    first = nodes[0].children[0] if nodes[0].children else None
    starts_late = first and not first.partner and all(each.address != first.address for each in before.children)
    if not starts_late and 2 * sum(len(n.text) for n in nodes if not n.partner) <= sum(len(n.text) for n in nodes):
        return before, after
    shown = {section.address for section in before.walk()}
    return _open(before, shown), _open(after, shown | {[*after.walk()][-1].address})


def _open(section: Section, addresses: Set[str]) -> Section:
    blocks = (*section.blocks, _OMISSION) if section.address in addresses else section.blocks
    return replace(section, blocks=blocks, children=tuple(_open(child, addresses) for child in section.children))


def with_all_rows(known: Section, before: Section, after: Section) -> Sides:
    """Both sides of a protocol table, with the known rows that they leave out, if they print at most half of them."""
    grids = [
        [(b, s) for b in text.blocks if isinstance(b, Table) and (s := shape_of(b))] for text in (known, before, after)
    ]
    if any(len(each) != 1 or each[0][1].columns != grids[0][0][1].columns for each in grids):
        return before, after
    standing, was, now = (_keyed_rows(*each[0]) for each in grids)
    if 2 * len(standing.keys() & was.keys()) > len(standing):
        return before, after

    def filled(text: Section, table: Table, shape: Shape, own: dict[Hashable, list[Cell]]) -> Section:
        rows = [row for key, row in (standing | own).items() if key in own or key not in was]
        whole = Table.of([*table.rows[: shape.layout.header_rows], *rows])
        blocks: list[Block] = []
        for block in text.blocks:
            blocks += (_OMISSION, whole, _OMISSION) if block is table else (block,)
        return replace(text, blocks=tuple(blocks))

    return filled(before, *grids[1][0], was), filled(after, *grids[2][0], now)


def _keyed_rows(table: Table, shape: Shape) -> dict[Hashable, list[Cell]]:
    """Each row stands alone: a merged cell is repeated in it."""
    return {
        cell_key(row, Column("", None)): [
            Cell((Run(value),)) if cell.joins else cell
            for cell, value in zip(table.rows[y + shape.layout.header_rows], shape.layout.values[y], strict=False)
        ]
        for y, row in shape.rows.items()
    }


def touched(before: Section | None, after: Section | None) -> set[str]:
    """The addresses at which the two sides differ."""
    was, now = ({(s.address, s.heading, s.text) for s in text.walk()} if text else set() for text in (before, after))
    return {address for address, _, _ in was ^ now}


def only_amended(before: Section, after: Section) -> Sides:
    """Both sides, as excerpts of the sections in which they differ."""
    own = touched(before, after)
    kept = {s.address for text in (before, after) for s in text.walk() if any(e.address in own for e in s.walk())}

    def cut(section: Section) -> Section:
        blocks = (*(section.blocks if section.address in own else ()), _OMISSION)
        return replace(section, blocks=blocks, children=tuple(cut(c) for c in section.children if c.address in kept))

    return cut(before), cut(after)
