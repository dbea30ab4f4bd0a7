"""Placed labels to sections with addresses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.document import Section
from regdiff.model.label import label_of
from regdiff.model.prose import is_title
from regdiff.model.text import NOWHERE, Place, cut
from regdiff.outline.items import Item, find_items, split_run_ins
from regdiff.outline.nesting import Placement, place


@dataclass(slots=True)
class _Draft:
    number: str = ""
    label: str = ""
    title: Paragraph | None = None
    place: Place = NOWHERE
    mended: str | None = None
    path: tuple[str, ...] = ()
    blocks: list[Block] = field(default_factory=list)
    children: list["_Draft"] = field(default_factory=list)


def outline(blocks: Sequence[Block], address: str, repairs: list[Repair], *, blackline: bool = False) -> Section:
    """The blocks as a tree under `address`. The top section holds what comes before the first label.

    In a `blackline`, an old label may have fused with its replacement. Each mended label is added to `repairs`.
    """
    blocks = split_run_ins(blocks)
    items = find_items(blocks, blackline=blackline)
    placed = {item.at: (item, at) for item, at in zip(items, place(items, blackline=blackline), strict=True) if at}
    decimal_depth = max((len(i.label.steps) for i in items if all(map(str.isdigit, i.label.steps))), default=0)
    stack = [_Draft(place=blocks[0].place if blocks else NOWHERE)]
    for n, block in enumerate(blocks):
        if n in placed:
            assert isinstance(block, Paragraph)
            item, placement = placed[n]
            del stack[placement.depth + 1 :]
            draft = _open(block, item, placement, repairs)
            if not draft.path and draft.number.isdigit() and 0 < len(stack[-1].path) < decimal_depth:
                draft.number = f"({draft.number})"  # item 1 of a list in 5.2 is not section 5.2.1
            stack[-1].children.append(draft)
            stack.append(draft)
        elif _is_late_title(stack[-1], block):
            assert isinstance(block, Paragraph)
            stack[-1].title = block
        else:
            stack[-1].blocks.append(block)
    return _freeze(stack[0], address, "/", Counter())


def _open(block: Paragraph, item: Item, placement: Placement, repairs: list[Repair]) -> _Draft:
    label, mended = item.label.text, "lost label" if item.lost else placement.mended
    if placement.mended:
        label = {"()": "({})", ")": "{})"}.get(item.label.form, "{}.").format(placement.number)
    if mended:
        repairs.append(Repair(mended, "•" if item.lost else item.label.text, label, block.place))
    draft = _Draft(placement.number, label, place=block.place, mended=mended)
    draft.path = item.label.steps if item.role == "absolute" else ()
    if item.rest:
        rest = Paragraph(cut(block.runs, len(block.text) - len(item.rest)), "heading" if item.titled else "text")
        if item.titled:
            draft.title = rest
        else:
            draft.blocks.append(rest)
    return draft


def _is_late_title(draft: _Draft, block: Block) -> bool:
    """Whether a block is the heading of a label that stood alone on its line."""
    if not draft.label or draft.title or draft.blocks or not isinstance(block, Paragraph):
        return False
    return block.kind != "omission" and is_title(block.text) and not label_of(block.text)


def _freeze(draft: _Draft, address: str, joint: str, used: Counter[str]) -> Section:
    """`used` spans the tree: "5.2" under "5." and a later "5.2" on its own would share an address."""
    children = []
    for child in draft.children:
        own = address + joint + child.number
        used[own] += 1
        children.append(_freeze(child, own if used[own] == 1 else f"{own}~{used[own]}", ".", used))
    return Section(
        address, draft.number, draft.label, draft.title, tuple(draft.blocks), tuple(children), draft.place, draft.mended
    )
