"""What only an old text has, set into a Word file as whole paragraphs, rows, cells and tables."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from itertools import groupby

from lxml import etree

from regdiff.model.address import is_aside
from regdiff.model.change import Comparison
from regdiff.readers.docx.package import Element, W, find
from regdiff.render.blackline.docx.xml import add, add_text
from regdiff.render.blackline.redline.merging.pairing import held, text_of
from regdiff.render.blackline.redline.spots import Spots, Stretch
from regdiff.render.blackline.typeset import Box, Line, Table

BREAK = "\u2029"  # stands in the text where a paragraph is to be split


class Restorer:
    """Sets in the lines, rows, cells and tables that only the old text has, each modelled on its nearest like."""

    def __init__(self, spots: Spots, comparison: Comparison) -> None:
        self._spots = spots
        self._labels = [{s.address: s.label for s in each.sections()} for each in (comparison.old, comparison.new)]
        self._behind: Element | None = None
        self._models: dict[tuple[str, int, bool], list[tuple[int, Element, bool]]] = {}
        for stretch in spots.stretches:
            if isinstance(line := stretch.block, Line) and (tokens := spots.within(stretch.start, stretch.end)):
                label = self._label(line, spots.wording[stretch.start : stretch.end], 1)
                model = (
                    stretch.start,
                    spots.slot_at(tokens[0][1][0]).paragraph,
                    tokens[0][0][0] >= stretch.start + len(label),
                )
                self._models.setdefault((line.kind, line.section.depth, bool(label)), []).append(model)

    def restore(self) -> list[Element]:
        """Gives the rows and cells that only the new text has."""
        emptied: list[Element] = []
        for _, group in groupby(self._spots.stretches, lambda stretch: id(stretch.block)):
            stretches = list(group)
            block = stretches[0].block
            tokens = self._spots.within(stretches[0].start, stretches[-1].end)
            if is_aside(block.section.address):
                break
            if isinstance(block, Table) and tokens:
                emptied += self._rows(block, stretches)
            if tokens and block.kind != "footnote":
                paragraph = self._spots.slot_at(tokens[-1][1][0]).paragraph
                tops = (each for each in (paragraph, *paragraph.iterancestors()) if each.tag in (W + "p", W + "tbl"))
                self._behind = list(tops)[-1] if isinstance(block, Table) else paragraph
            elif isinstance(block, Table) and all(mark.only == "old" for mark in block.row_marks):
                self._set(_table(block))
            elif isinstance(block, Line) and _is_gone(stretches[0]):
                self._set(self._paragraph(block, stretches[0].start))
        return emptied

    def _set(self, block: Element) -> None:
        if self._behind is None:
            self._spots.slots[0].paragraph.addprevious(block)
        else:
            self._behind.addnext(block)
        self._behind = block

    def _label(self, line: Line, text: str, side: int) -> str:
        label = self._labels[side].get((line.section.old_address, line.section.new_address)[side] or "", "")
        return label if text.startswith(label) else ""

    def _paragraph(self, line: Line, at: int) -> Element:
        text = "".join(mark.text for mark in line.marks)
        label = self._label(line, text, 0)
        models = self._models.get((line.kind, line.section.depth, bool(label)))
        if not models:
            return _like(None, text)
        _, model, is_counted = min(models, key=lambda each: abs(each[0] - at))
        return _like(model, text.removeprefix(label).lstrip() if is_counted else text)

    def _rows(self, table: Table, stretches: Sequence[Stretch]) -> Iterator[Element]:
        behind: Element | None = None
        waiting: list[list[Box]] = []
        for y, group in groupby(stretches, lambda stretch: stretch.row):
            cells = list(group)
            near = self._spots.near(cells[0].start, cells[0].start, cells[-1].end)
            row = next(near.paragraph.iterancestors(W + "tr"), None) if near else None
            if table.row_marks[y].only == "old":
                waiting.append([box for box in table.rows[y] if table.column_marks[box.left].only != "new"])
            elif row is not None and table.row_marks[y].only == "new":
                yield row
            elif row is not None:
                yield from self._cells(table, cells, row)
            model = row if row is not None else behind
            for boxes in waiting if model is not None else ():
                assert model is not None
                copy = _row(boxes, held(model, "tc"))
                (row.addprevious if row is not None else model.addnext)(copy)
                behind = copy
            waiting = waiting if model is None else []
            behind = behind if row is None else row

    def _cells(self, table: Table, stretches: Sequence[Stretch], row: Element) -> Iterator[Element]:
        cells = held(row, "tc")
        sides = [table.column_marks[each.box.left].only if each.box else None for each in stretches]
        if len(cells) != sum(side != "old" for side in sides):
            return
        at = 0
        for stretch, side in zip(stretches, sides, strict=True):
            old = "".join(mark.text for _, mark in stretch.marks if mark.only != "new")
            if side == "old":
                copy = _cell(old, cells[min(at, len(cells) - 1)])
                cells[at].addprevious(copy) if at < len(cells) else row.append(copy)
                continue
            if side == "new":
                yield cells[at]
            elif old and stretch.start == stretch.end:
                add_text(add(held(cells[at], "p")[-1], "r"), old.replace("\n", BREAK))
            at += 1


def _like(model: Element | None, text: str) -> Element:
    paragraph = etree.Element(W + "p")
    paragraph.extend(deepcopy(each) for each in [find(model, "pPr")] if each is not None)
    etree.strip_elements(paragraph, W + "sectPr")
    run = add(paragraph, "r")
    longest = max(
        () if model is None else model.iterchildren(W + "r"), key=lambda each: len(text_of(each)), default=None
    )
    run.extend(deepcopy(each) for each in [find(longest, "rPr")] if each is not None)
    add_text(run, text.replace("\n", BREAK))
    return paragraph


def _cell(text: str, model: Element | None, columns: int = 1) -> Element:
    cell = etree.Element(W + "tc")
    if (properties := find(model, "tcPr")) is not None:
        cell.append(deepcopy(properties))
        etree.strip_elements(cell, W + "vMerge")
    elif columns > 1:
        add(add(cell, "tcPr"), "gridSpan", val=columns)
    cell.append(_like(find(model, "p"), text))
    return cell


def _row(boxes: Sequence[Box], models: Sequence[Element]) -> Element:
    row = etree.Element(W + "tr")
    for at, box in enumerate(boxes):
        model = models[at] if len(models) == len(boxes) else None
        row.append(_cell("".join(mark.text for mark in box.marks), model, box.columns))
    return row


def _table(table: Table) -> Element:
    element = etree.Element(W + "tbl")
    add(add(element, "tblPr"), "tblW", w=5000, type="pct")
    grid = add(element, "tblGrid")
    for _ in table.widths:
        add(grid, "gridCol")
    element.extend(_row(boxes, ()) for boxes in table.rows)
    return element


def _is_gone(stretch: Stretch) -> bool:
    return isinstance(stretch.block, Line) and stretch.block.ending.only == "old" and stretch.start == stretch.end
