"""One change of a comparison taken back, or reworded, in its new text."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from regdiff.clean.key import TOKEN, loose_key
from regdiff.model.address import is_aside
from regdiff.model.blocks import Block, Cell, Paragraph, Table
from regdiff.model.change import Change, Comparison, Grid, Segment
from regdiff.model.document import Section
from regdiff.model.text import Run, cut, tidy

_CONTEXT = 4  # matching tokens around the words that are enough to know the place by
_ATTACHED = tuple(".,;:)]?!")


def patched(text: Section, change: Change, words: str, comparison: Comparison, old: Section) -> Section | None:
    """`text` with `words` where the change has its new words, or None if that place cannot be found.

    The place is found by its words, so `text` may be the comparison's new text or one much like it. `old` is the
    comparison's old text, from which a whole section or table comes back.
    """
    if change.op in ("move", "renumber") or change.unit in ("label", "break") or is_aside(change.address):
        return None
    source = next((section for section in old.walk() if section.address == change.old_address), None)
    if change.unit == "section":
        return _section(text, change, source, old) if words == change.old else None
    for section in sorted(text.walk(), key=lambda each: each.address != change.new_address):
        blocks = list(section.content)
        done = None
        if change.unit == "words":
            done = _reworded(blocks, change, words, _tokens_before(change, comparison))
        elif section.address == change.new_address and source:
            done = (
                _cell(blocks, change, words, comparison)
                if change.unit == "cell"
                else _blocks(blocks, change, words, source)
            )
        if done is not None:
            title = done.pop(0) if section.title and done and getattr(done[0], "kind", "") == "heading" else None
            assert not isinstance(title, Table)
            mended = replace(section, title=title, blocks=tuple(done))
            return _mapped(text, lambda each: mended if each is section else each)  # noqa: B023
    return None


def _mapped(root: Section, change: Callable[[Section], Section]) -> Section:
    changed = change(root)
    return replace(changed, children=tuple(_mapped(child, change) for child in changed.children))


def _keys(text: str) -> list[str]:
    return [loose_key(token) for token in TOKEN.findall(text)]


def _tokens_before(change: Change, comparison: Comparison) -> int:
    """About where in its section a change stands, which tells places with the same words around them apart."""
    count = 0
    for block in (
        b for section in comparison.sections if section.new_address == change.new_address for b in section.blocks
    ):
        for segment in () if isinstance(block, Grid) else block.segments:
            if segment.change == change.id:
                return count
            count += len(TOKEN.findall(segment.new))
    return 0


def _reworded(blocks: list[Block], change: Change, words: str, near: int) -> list[Block] | None:
    tokens = [(n, m) for n, b in enumerate(blocks) if isinstance(b, Paragraph) for m in TOKEN.finditer(b.text)]
    keys = [loose_key(match[0]) for _, match in tokens]
    lead, own, trail = _keys(change.lead)[::-1], _keys(change.new), _keys(change.trail)

    def context(at: int) -> int:
        return _common(keys[max(at - len(lead), 0) : at][::-1], lead) + _common(
            keys[at + len(own) :][: len(trail)], trail
        )

    places = [at for at in range(len(keys) - len(own) + 1) if keys[at : at + len(own)] == own]
    at = max(places, key=lambda each: (context(each), -abs(each - near)), default=None)
    if at is None or not keys or context(at) < min(len(lead) + len(trail), _CONTEXT) or not (own or lead or trail):
        return None
    if own:
        (first, opening), (last, closing) = tokens[at], tokens[at + len(own) - 1]
        start, end = opening.start(), closing.end()
    else:
        first, beside = tokens[at - 1 if lead and at else min(at, len(tokens) - 1)]
        last, start = first, beside.end() if lead and at else beside.start()
        end = start
    head, tail = cut(blocks[first].runs, 0, start), cut(blocks[last].runs, end)
    place = (head or tail or blocks[first].runs)[0].place
    if not own:
        words = ("" if words.startswith(_ATTACHED) else " ") + words + ("" if lead else " ")
    if not words or words.startswith(_ATTACHED):
        attached = words or blocks[last].text[end:].startswith(_ATTACHED)
        head = tidy(head) if attached else head
    lines: list[list[Run]] = [[Run(line, place=place)] if line else [] for line in words.split("\n")]
    lines[0][:0] = head
    lines[-1] += tail
    model = blocks[first]
    assert isinstance(model, Paragraph)
    made = [Paragraph(runs, "text" if n else model.kind) for n, line in enumerate(lines) if (runs := tidy(tuple(line)))]
    return [*blocks[:first], *made, *blocks[last + 1 :]]


def _common(a: Sequence[str], b: Sequence[str]) -> int:
    return next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def _blocks(blocks: list[Block], change: Change, words: str, source: Section) -> list[Block] | None:
    """Whole paragraphs, a table, or the table that holds a row or column."""
    olds = source.content
    if change.unit in ("row", "column"):
        tables = [block for block in olds if isinstance(block, Table)]
        if words != change.old or len(tables) != sum(isinstance(block, Table) for block in blocks):
            return None
        return [tables.pop(0) if isinstance(block, Table) else block for block in blocks]
    theirs, own = _run_of(olds, change.old), _run_of(blocks, change.new)
    found = own or theirs
    if not found:
        return None
    put = (
        olds[theirs.start : theirs.stop]
        if theirs and words == change.old
        else [Paragraph((Run(t),)) for t in words.split("\n") if t]
    )
    return [*blocks[: found.start], *put, *blocks[own.stop if own else found.start :]]


def _run_of(blocks: Sequence[Block], text: str) -> range | None:
    """The blocks in a row that make up a text."""
    for start, block in enumerate(blocks):
        if text.startswith(block.text):
            for end in range(start + 1, len(blocks) + 1):
                if "\n".join(each.text for each in blocks[start:end]) == text:
                    return range(start, end)
    return None


def _cell(blocks: list[Block], change: Change, words: str, comparison: Comparison) -> list[Block] | None:
    grids = [
        b for s in comparison.sections if s.new_address == change.new_address for b in s.blocks if isinstance(b, Grid)
    ]
    tables = [(n, block) for n, block in enumerate(blocks) if isinstance(block, Table)]
    for grid, (n, table) in zip(grids, tables, strict=False):
        # The grid also shows deleted rows and columns, which the new table lacks.
        gone = {c.id for c in comparison.changes if c.op == "delete" and c.unit in ("row", "column")}
        kept = [[cell for cell in row if not any(s.change in gone for s in cell.segments)] for row in grid.rows]
        if gone and [len(row) for row in kept if row] != [len(row) for row in table.rows]:
            continue
        for y, row in enumerate(filter(None, kept)):
            for x, cell in enumerate(row):
                if any(segment.change == change.id for segment in cell.segments):
                    rows = [list(each) for each in table.rows]
                    rows[y][x] = Cell(tidy((Run(_cell_text(cell.segments, change, words), place=table.place),)))
                    return [*blocks[:n], Table.of(rows), *blocks[n + 1 :]]
    return None


def _cell_text(segments: Sequence[Segment], change: Change, words: str) -> str:
    marked = [n for n, segment in enumerate(segments) if segment.change == change.id]
    head, tail = ("".join(s.new for s in side) for side in (segments[: marked[0]], segments[marked[-1] + 1 :]))
    own = (
        "".join(segment.old for segment in segments[marked[0] : marked[-1] + 1])
        if words == change.old
        else f" {words} "
    )
    return head + own + tail


def _section(text: Section, change: Change, source: Section | None, old: Section) -> Section | None:
    if source is None:
        return _mapped(
            text, lambda s: replace(s, children=tuple(c for c in s.children if c.address != change.new_address))
        )
    parent = next((section for section in old.walk() if any(child is source for child in section.children)), None)
    held = {section.address: section for section in text.walk()}
    if parent is None or parent.address not in held or source.address in held:
        return None
    host, at = held[parent.address], parent.children.index(source)
    children = (*host.children[:at], source, *host.children[at:])
    return _mapped(text, lambda section: replace(section, children=children) if section is host else section)
