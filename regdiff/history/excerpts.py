"""Where a blackline says nothing of the known text, though it prints no sign of omission."""

from collections.abc import Set
from dataclasses import replace

from regdiff.diff.amend import is_excerpt
from regdiff.diff.sections import pair_sections
from regdiff.model.blocks import Paragraph
from regdiff.model.document import Section
from regdiff.model.text import Run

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
