"""A tree of elements to paragraphs and tables, in reading order."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair, called_after, lead_up
from regdiff.model.text import CHANGED, Run, Style
from regdiff.readers import arrange, asides, equations
from regdiff.readers.xml import beside, tables
from regdiff.readers.xml.paragraphs import Flow
from regdiff.readers.xml.tree import Element, attribute, place_of, text_of
from regdiff.readers.xml.vocabulary import GPO, OTHER, Role, Vocabulary, role_of, style_of

_TIER = re.compile(r"HD([1-9])", re.I)
_BELOW = {"appropriations-intermediate": 1, "appropriations-small": 2}  # set side by side, and ranked by name
_Steps = Iterator["_Steps"]  # work that yields the work to be done before it goes on, so depth costs no recursion


class _Look(NamedTuple):
    style: Style = Style.NONE
    level: int = 0  # provisions around it
    quoted: bool = False
    apart: bool = False  # in a cell, a note or an aside, where nothing opens a section


class Reader:
    """`inline` holds the elements that were read as a part of the words around them."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.repairs: list[Repair] = []
        self.inline: set[Element] = set()
        self._vocabulary = vocabulary
        self._cells, self._depth = limits.Budget(limits.CELLS), 0

    def read(self, root: Element) -> list[Block]:
        flow = Flow()
        stack = [self._element(root, _Look(), flow, in_sentence=False)]
        while stack:
            if (step := next(stack[-1], None)) is None:
                stack.pop()
            else:
                stack.append(step)
        flow.end()
        return flow.blocks

    def _element(self, element: Element, outer: _Look, flow: Flow, *, in_sentence: bool) -> _Steps:
        role = self._role(element, outer, in_sentence=in_sentence)
        # Outside a sentence, an unknown schema may mean anything by "del" or "u".
        is_data = self._vocabulary is OTHER and role != "inline"
        look = outer if is_data else outer._replace(style=style_of(element, outer.style))
        place = place_of(element)
        if element.keys() and role not in ("graphic", "metadata"):
            self.repairs += beside.link(element, look.style)
            if self._vocabulary is OTHER or element.tag == "ac":  # GPO names an accent by a number
                self.repairs += beside.values(element, look.style)
            else:
                self.repairs += beside.standing(element, look.style)
        if flow.rows is not None and element.tag in tables.ROWS:
            flow.rows.append((element, []))
            yield self._content(element, look, flow)
        elif flow.rows and element.tag in tables.CELLS:
            cell = Flow()
            yield self._apart(element, look, cell)
            flow.rows[-1][1].append((element, cell.blocks))
        elif role == "inline":
            self.inline.add(element)
            yield self._content(element, look, flow)
        elif role == "space":
            self._text(" ", element, look, flow)
            yield self._content(element, look, flow)
            if (element.tail or "a")[0].isalnum():
                self._text(" ", element, look, flow)
        elif role == "page":
            self.repairs += beside.page(element)
            if not element.text:
                self.inline.add(element)
        elif role == "graphic":
            self.repairs += beside.graphic(element, look.style)
            if attribute(element, "src", "file", "href", "fileref"):
                yield self._content(element, look, flow)
        elif role == "metadata":
            self.repairs += beside.metadata(element)
        elif role in ("contents", "running", "caption"):
            yield self._set_aside(element, role, look)
        elif role == "note":
            yield self._note(element, look, flow)
        elif role == "table":
            yield self._table(element, look, flow)
        elif role == "omission" and not element.text:
            flow.end()
            flow.blocks.append(Paragraph((Run("* * * * *", look.style, place),), "omission"))
        else:
            yield self._block(element, role, look, flow)

    def _role(self, element: Element, look: _Look, *, in_sentence: bool) -> Role:
        role = role_of(element, self._vocabulary)
        if role == "heading" and self._vocabulary is GPO and not _tier(element):
            parent = element.getparent()
            if parent is None or role_of(parent, GPO) != "provision":  # "Source:", "Note:"
                return "lead" if element.tag == "hd" else "block"
        return role or ("inline" if in_sentence else "block")

    def _block(self, element: Element, role: Role, look: _Look, flow: Flow) -> _Steps:
        opens = not (look.quoted or look.apart)
        if role in ("provision", "quotation") or not flow.waiting:
            flow.end()
        if role == "provision":
            look = look._replace(level=look.level + 1 + _BELOW.get(str(element.tag), 0))
        elif role == "quotation":
            look = look._replace(quoted=True)
        elif role == "number" and opens:
            flow.level = look.level or None
        elif role == "instruction" and opens:
            # Instructions count on through a rule, whichever part of the CFR each is filed under.
            flow.level = min(look.level, 1) + 1 if text_of(element)[:1].isdigit() else None
        elif role == "heading" and opens:
            flow.kind, flow.level = "heading", max(look.level + _tier(element), 1)
            flow.subhead = flow.level if _tier(element) else 0
        yield self._content(element, look, flow)
        if role in ("number", "lead") and flow.runs:
            flow.hold_label()
        elif role == "provision" or not flow.waiting:
            flow.end()
        else:
            flow.kind = "text"  # the heading was empty

    def _content(self, element: Element, look: _Look, flow: Flow) -> _Steps:
        if element.tag in equations.MATHML_CONSTRUCTS and self._vocabulary is not OTHER:
            for piece in equations.of_mathml(element):
                if isinstance(piece, str):
                    self._text(piece, element, look, flow)
                else:
                    yield self._element(piece, look, flow, in_sentence=True)
            return
        in_sentence = element in self.inline or any(
            text and not text.isspace() for text in (element.text, *(child.tail for child in element))
        )
        self._text(element.text, element, look, flow)
        for child in element:
            yield self._element(child, look, flow, in_sentence=in_sentence)
            self._text(child.tail, child, look, flow)

    def _apart(self, element: Element, look: _Look, flow: Flow) -> _Steps:
        self._depth += 1
        limits.TABLE_DEPTH.check(self._depth, "the XML")
        yield self._content(element, look._replace(apart=True, quoted=False), flow)
        self._depth -= 1
        flow.end()

    def _set_aside(self, element: Element, role: Role, look: _Look) -> _Steps:
        flow = Flow()
        yield self._apart(element, look, flow)
        for line in arrange.lines(flow.blocks):
            if role == "running":
                self.repairs.append(set_aside("furniture", "running head", line.runs))
            elif role == "caption":
                self.repairs.append(set_aside("heading", "caption", line.runs))
            elif line.text.isdigit():
                self.repairs.append(set_aside("counter", "page number", line.runs))
            else:
                self.repairs += asides.contents_entry(line.runs, lambda _: False)

    def _note(self, element: Element, look: _Look, flow: Flow) -> _Steps:
        note = Flow()
        yield self._apart(element, look._replace(style=look.style & CHANGED), note)
        lead = lead_up(flow.runs)
        flow.notes += (
            called_after(replace(block, kind="footnote"), lead) if isinstance(block, Paragraph) else block
            for block in note.blocks
        )

    def _table(self, element: Element, look: _Look, flow: Flow) -> _Steps:
        """Text that is in no cell goes above the grid, as a title does; notes go below."""
        flow.end()
        inner = Flow(rows=[])
        yield self._apart(element, look, inner)
        notes = [block for block in inner.blocks if isinstance(block, Paragraph) and block.kind == "footnote"]
        flow.blocks += (block for block in inner.blocks if not isinstance(block, Paragraph) or block.kind != "footnote")
        flow.blocks += arrange.table(tables.boxes_of(element, inner.rows or [], self._cells), is_grid=True)
        flow.blocks += notes

    def _text(self, text: str | None, element: Element, look: _Look, flow: Flow) -> None:
        if not text or (text.isspace() and not flow.runs):
            return
        if not flow.runs:
            flow.quoted = look.quoted
            if not look.quoted:
                if flow.level is None and 0 < look.level < flow.reached:  # a provision goes on after its list
                    flow.level = look.level
                flow.reached = look.level
        flow.waiting = flow.waiting and text.isspace()
        flow.runs.append(Run(text, look.style, place_of(element)))


def _tier(heading: Element) -> int:
    found = _TIER.fullmatch(attribute(heading, "source") or str(heading.tag))
    return int(found[1]) if found else 0
