"""A copy of the new Word file with a comparison's changes undone, to stand in for an old file that is not Word."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import groupby
from typing import NamedTuple

from lxml import etree

from regdiff.model.change import Comparison
from regdiff.readers.docx.package import Element, W
from regdiff.render.blackline.docx.xml import add, add_text
from regdiff.render.blackline.redline.files.accepting import run_on
from regdiff.render.blackline.redline.files.package import Editable, remove
from regdiff.render.blackline.redline.merging.pairing import held, text_of
from regdiff.render.blackline.redline.restoring import BREAK, Restorer
from regdiff.render.blackline.redline.spots import Slot, Spots, Stretch
from regdiff.render.blackline.typeset import Line, Mark, Setter


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def undo(package: Editable, comparison: Comparison, skipped: set[Element]) -> None:
    """Noise stays as the new file has it. So does whatever cannot be found in the file, which the caller must check."""
    spots = Spots(
        package, Setter(comparison, mark_noise=False).blocks(comparison.sections), "new", skipped, everywhere=True
    )
    restorer = Restorer(spots, comparison)
    edits = sorted(edit for stretch in spots.stretches for edit in _edits(spots, stretch))
    emptied = restorer.restore()
    touched = {slot.paragraph: None for edit in edits for slot in spots.slots_in(edit.start, edit.end)}
    joined = [paragraph for edit in reversed(edits) for paragraph in _apply(spots, edit)]
    for paragraph in joined:
        run_on(paragraph)
    _clear(package, [paragraph for paragraph in touched if paragraph not in joined], emptied)
    for story in package.stories():
        for text in reversed([each for each in story.iter(W + "t") if BREAK in (each.text or "")]):
            _split(text)


def _edits(spots: Spots, stretch: Stretch) -> Iterator[_Edit]:
    tokens = spots.within(stretch.start, stretch.end)
    if not tokens:
        return
    edges = {ours: theirs for (_, ours), (_, theirs) in tokens} | {ours: theirs for (ours, _), (theirs, _) in tokens}
    for changed, group in groupby(stretch.marks, lambda each: bool(each[1].only)):
        marks = list(group)
        start, end = marks[0][0], marks[0][0] + sum(len(mark.text) for _, mark in marks if mark.only == "new")
        inside = spots.within(start, end)
        if not changed or (spots.wording[start:end].strip() and not inside):
            continue  # an automatic number is not in the text
        nearest = next((theirs for (ours, _), (theirs, _) in tokens if ours >= start), tokens[-1][1][1])
        first = edges.get(start, nearest)
        last = max(first, edges.get(end, inside[-1][1][1] if inside else first))
        old = "".join(
            mark.text for _, mark in marks if mark.only == "old" and not _is_counted(mark, start, tokens[0][0][0])
        )
        yield _Edit(first, last, old.replace("\n", BREAK))
    block, end = stretch.block, tokens[-1][1][1]
    if isinstance(block, Line) and block.ending.only == "old":
        yield _Edit(end, end, BREAK)
    elif isinstance(block, Line) and block.ending.only == "new" and any(mark.only != "new" for mark in block.marks):
        ending = spots.text.index("\n", end)
        if not spots.text[end:ending].strip():
            yield _Edit(ending, ending + 1, "")


def _is_counted(mark: Mark, at: int, first_word: int) -> bool:
    """Whether it is the old form of a label that the file does not type."""
    return bool(mark.change and mark.change.unit == "label" and at < first_word)


def _apply(spots: Spots, edit: _Edit) -> Iterator[Element]:
    """Gives the paragraphs whose marks it takes. Edits must come last first, so that the offsets still hold."""
    slots = spots.slots_in(edit.start, edit.end)
    text = edit.text
    for slot in slots or [_beside(spots, edit.start)]:
        node, start, end = slot.node, max(edit.start - slot.start, 0), edit.end - slot.start
        if node.tag == W + "t":
            node.text, text = (node.text or "")[:start] + text + (node.text or "")[end:], ""
            node.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        elif slots and node is slot.paragraph:
            yield node
        elif slots:
            remove(node)
    if text:
        add_text(add((slots or [spots.slot_at(edit.start)])[0].paragraph, "r"), text, verbatim=True)


def _beside(spots: Spots, at: int) -> Slot:
    before = spots.slot_at(max(at - 1, 0))
    return before if before.node.tag == W + "t" else spots.slot_at(at)


def _clear(package: Editable, paragraphs: Sequence[Element], parts: Sequence[Element]) -> None:
    """Removes what the old text lacks altogether: paragraphs and notes left with no words, rows and cells."""
    notes = {note: call for call, note in package.notes().items()}
    for paragraph in paragraphs:
        parent = paragraph.getparent()
        if parent in notes and not text_of(parent).strip():
            tag, key = notes[parent]
            for call in [each for each in package.document.iter(tag) if each.get(W + "id") == key]:
                remove(call)
        elif not text_of(paragraph).strip() and next(paragraph.iter(W + "drawing", W + "sectPr"), None) is None:
            paragraph[:] = paragraph.findall(W + "pPr")
            run_on(paragraph)
    for part in parts:
        table = next(part.iterancestors(W + "tbl"), None)
        remove(part)
        if table is not None and not held(table, "tr"):
            remove(table)


def _split(text: Element) -> None:
    while BREAK in (text.text or ""):
        paragraph = next(text.iterancestors(W + "p"))
        copy = deepcopy(paragraph)
        twin = list(copy.iter(W + "t"))[list(paragraph.iter(W + "t")).index(text)]
        text.text, _, twin.text = (text.text or "").rpartition(BREAK)
        for node, top, preceding in ((text, paragraph, False), (twin, copy, True)):
            for holder in (node, *node.iterancestors()):
                if holder is top:
                    break
                for other in list(holder.itersiblings(preceding=preceding)):
                    if not str(other.tag).endswith("Pr"):
                        remove(other)
        etree.strip_elements(paragraph, W + "sectPr")
        paragraph.addnext(copy)
