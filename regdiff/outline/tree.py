"""Placed labels and headings to sections with addresses."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from regdiff.model.address import CLOSING_WORDS, step_from
from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.document import Section
from regdiff.model.label import label_of
from regdiff.model.limits import OUTLINE_DEPTH
from regdiff.model.prose import is_title
from regdiff.model.text import NOWHERE, Place, cut
from regdiff.outline.evidence import LOWEST, key_of, rank_items, with_prefixed, without_strays, without_table_notes
from regdiff.outline.items import Item, assign_roles, find_items, split_run_ins, with_lost_labels
from regdiff.outline.names import find_headings, find_terms
from regdiff.outline.nesting import Placement, place


@dataclass(slots=True, eq=False)
class _Draft:
    number: str = ""
    label: str = ""
    title: Paragraph | None = None
    place: Place = NOWHERE
    mended: str | None = None
    path: tuple[str, ...] = ()
    name: str = ""  # its step in the address, if it has no number
    rank: int = 0
    numbers: set[str] = field(default_factory=set)  # of the sections placed in it
    restarted: bool = False  # its latest list counts from the start again
    blocks: list[Block] = field(default_factory=list)
    children: list["_Draft"] = field(default_factory=list)


def outline(
    blocks: Sequence[Block],
    address: str,
    repairs: list[Repair],
    *,
    blackline: bool = False,
    contents: Sequence[str] = (),
) -> Section:
    """The blocks as a tree under `address`. The top section holds what comes before the first label or heading.

    In a `blackline`, an old label may have fused with its replacement. Each mended label is added to `repairs`.
    `contents` are the entries of the document's table of contents, without their page numbers.
    """
    blocks = split_run_ins(blocks)
    items = find_items(blocks, blackline=blackline)
    headings: dict[int, int] = {}
    # A filing's rules and advisories go by their numbers alone: their headings are often an extractor's guesses.
    if address.partition("/")[0] in ("rule", "advisory"):
        assign_roles(items)
        items = with_lost_labels(items, blocks)
    else:
        listed = frozenset(filter(None, map(key_of, contents)))
        items = with_prefixed(items, blocks)
        rank_items(items, blocks, listed)
        items = without_table_notes(items, blocks)
        assign_roles(items)
        items = with_lost_labels(without_strays(items), blocks)
        headings = find_headings(blocks, {item.at for item in items}, listed) if address == "body" else {}
        items = sorted([*items, *find_terms(blocks, items, headings)], key=lambda item: item.at)
    placed = [(item, at) for item, at in zip(items, place(items, blackline=blackline), strict=True) if at]
    decimal_depth = max((len(i.label.steps) for i in items if all(map(str.isdigit, i.label.steps))), default=0)
    tree = _Tree(_Draft(place=blocks[0].place if blocks else NOWHERE), decimal_depth)
    waiting = placed[::-1]
    for n, block in enumerate(blocks):
        coming = waiting[-1] if waiting else None
        if not isinstance(block, Paragraph):
            tree.last.blocks.append(block)
        elif coming and coming[0].at == n:
            waiting.pop()
            tree.add_item(_open(block, *coming, repairs), *coming)
        elif _is_late_title(tree.last, block):
            tree.last.title = block
        elif n in headings:
            draft = _Draft(name=step_from(block.text), title=block, place=block.place, rank=headings[n])
            tree.add_heading(draft, coming[1].depth if coming and not coming[0].starts_list else 0)
        else:
            tree.add_text(block, coming[1].depth if coming else 0)
    return _freeze(tree.spine[0], address, "/", Counter())


class _Tree:
    """A tree as it grows. A heading takes no numbered section from its parent, unless its number would be ambiguous."""

    def __init__(self, top: _Draft, decimal_depth: int) -> None:
        self.spine = [top]  # the open sections
        self._placed = [top]  # and those that placements count, which know nothing of headings
        self._headings: list[tuple[_Draft, _Draft]] = []  # each unnumbered one still in force, and its parent
        self._decimal_depth = decimal_depth

    @property
    def last(self) -> _Draft:
        return self.spine[-1]

    def add_item(self, draft: _Draft, item: Item, placement: Placement) -> None:
        del self._placed[placement.depth + 1 :]
        parent = self._placed[-1]
        if not draft.path and draft.number.isdigit() and 0 < len(parent.path) < self._decimal_depth:
            draft.number = f"({draft.number})"  # item 1 of a list in 5.2 is not section 5.2.1
        if item.role not in ("relative", "term"):
            parent.restarted = False
        elif item.starts_list:
            parent.restarted = draft.number in parent.numbers
        parent.numbers.add(draft.number)
        closed = parent not in self.spine
        if closed or parent.restarted or item.role == "term":
            below = self.spine[0 if closed else self.spine.index(parent) :]
            names = [each for each in below if each.name and (each.title or item.role != "term")]
            parent = names[-1] if names else self.last if closed else parent
        if draft.rank:
            self._headings = [each for each in self._headings if each[0].rank < draft.rank]
        self._add(draft, parent)
        self._placed.append(draft)

    def add_heading(self, draft: _Draft, depth: int) -> None:
        """`depth` is that of the next numbered section, whose parent must stay open."""
        end = len(self.spine)
        while self._headings and self._headings[-1][0].rank >= draft.rank:
            ended, parent = self._headings.pop()
            if ended.rank != LOWEST and parent in self.spine:
                end = self.spine.index(parent) + 1
        end = next((n for n, each in enumerate(self.spine[:end]) if _ends_at(each, draft)), end)
        by_level = draft.rank != LOWEST and bool(self._headings)
        while end > 1 and not ((above := self.spine[end - 1]).path or above.rank or (above.title and not by_level)):
            end -= 1  # a heading is no part of a list item
        parent = self.spine[max(min(end, OUTLINE_DEPTH) - 1, self._kept_open(depth))]
        if by_level and self._headings[-1][1] is parent:  # a list beside the heading above has closed it
            draft.name = f"{self._headings[-1][0].name}.{draft.name}"
        self._headings.append((draft, parent))
        self._add(draft, parent)

    def add_text(self, block: Paragraph, depth: int) -> None:
        """Text that the file nests less deeply than the item above it closes that item's parent."""
        if block.level and block.kind == "text" and block.level < self.last.rank and self.last.label:
            owners = [n for n, each in enumerate(self.spine) if 0 < each.rank <= block.level]
            if owners and owners[-1] >= self._kept_open(depth):
                closing = _Draft(name=CLOSING_WORDS, place=block.place, rank=block.level + 1)
                self._add(closing, self.spine[owners[-1]])
        self.last.blocks.append(block)

    def _kept_open(self, depth: int) -> int:
        parent = self._placed[min(depth, len(self._placed) - 1)]
        return self.spine.index(parent) if parent in self.spine else 0

    def _add(self, draft: _Draft, parent: _Draft) -> None:
        self.spine[self.spine.index(parent) + 1 :] = [draft]
        parent.children.append(draft)


def _ends_at(section: _Draft, heading: _Draft) -> bool:
    """Whether a heading ends an open section. An unknown level is no ground to end a numbered one."""
    return section.rank >= heading.rank and (bool(section.name) or section.rank != LOWEST)


def _open(block: Paragraph, item: Item, placement: Placement, repairs: list[Repair]) -> _Draft:
    if item.role == "term":
        return _Draft(name=item.label.steps[0], place=block.place, blocks=[block])
    label, mended = item.label.text, "lost label" if item.lost else placement.mended
    if placement.mended:
        label = {"()": "({})", ")": "{})"}.get(item.label.form, "{}.").format(placement.number)
    if mended:
        repairs.append(Repair(mended, "•" if item.lost else item.label.text, label, block.place))
    draft = _Draft(placement.number, label, place=block.place, mended=mended, rank=item.rank)
    draft.path = item.label.steps if item.role == "absolute" else ()
    if item.rest:
        rest = Paragraph(cut(block.runs, len(block.text) - len(item.rest)), "heading" if item.titled else "text")
        if item.titled:
            draft.title = replace(rest, level=block.level) if block.level else rest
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
        own = address + joint + (child.name or child.number)
        used[own] += 1
        children.append(_freeze(child, own if used[own] == 1 else f"{own}~{used[own]}", ".", used))
    return Section(
        address, draft.number, draft.label, draft.title, tuple(draft.blocks), tuple(children), draft.place, draft.mended
    )
