"""A tree of elements to paragraphs and tables, in reading order."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Kind, Paragraph, Repair, called_after, lead_up
from regdiff.model.text import CHANGED, Place, Run, Style
from regdiff.readers import arrange, asides, equations
from regdiff.readers.arrange import BREAK
from regdiff.readers.html.css import Declarations, Sheet, styled
from regdiff.readers.html.graphics import GRAPHICS, graphic
from regdiff.readers.html.lists import item_labels
from regdiff.readers.html.preformatted import read_preformatted
from regdiff.readers.html.roles import (
    CONTENTS,
    KINDS,
    folded,
    footnotes,
    heading_level,
    reason_to_set_aside,
    text_of,
    unchosen,
)
from regdiff.readers.html.tables import boxes_of
from regdiff.readers.html.tree import NO_TEXT, Element
from regdiff.readers.symbols import drawn

_UNSEEN = {"title": "title", "template": "hidden text", "datalist": "other choice", "iframe": "hidden text"}
_UNTYPED = ("hidden", "password", "file", "image")  # inputs whose value is not shown
BLOCKS = frozenset(
    "address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form "
    "h1 h2 h3 h4 h5 h6 header hr legend li main nav ol p pre section summary table td th tr ul".split()
)
# A length of about a space or more.
_GAP = re.compile(r"(?:[1-9][\d.]*(?:em|in|cm)|0?\.[1-9]\d*(?:in|cm)|0?\.[2-9]\d*em|(?:[3-9]|[1-9]\d+)(?:\.\d+)?p[tx])")
_MATH = frozenset("math mrow mi mn mo mstyle mtd semantics".split())  # in which space is only the layout of the source
_SHORTEST_NAME = 3  # characters: less is a label or a sign, and names no picture
_FORCED = ("always", "page")
Steps = Iterator["Steps"]  # work that yields the work to be done before it goes on, so depth costs no recursion


class Look(NamedTuple):
    style: Style = Style.NONE
    font: str = ""
    kind: Kind = "text"
    preformatted: bool = False
    aside: str = ""  # why the text is set aside, if it is
    depth: int = 0  # lists around it
    level: int | None = None  # of a heading
    holder: Element | None = None  # of the text, where formatting is read


@dataclass
class Flow:
    """The text of the page, of a cell or of a note, as far as it is read."""

    blocks: list[Block] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    notes: list[Block] = field(default_factory=list)
    label: str = ""  # a list item's, waiting for its first words
    rows: list[list[tuple[Element, list[Block]]]] | None = None  # the cells read, where this is a table


class Reader:
    """`page_starts` holds the index of each block that follows a forced page break.

    `edges` are the inline elements that were found to end a word, and `fonts` those whose font redraws their letters.
    """

    def __init__(self, root: Element, cells: limits.Budget, first_line: int = 1, *, whole_page: bool = False) -> None:
        self.repairs: list[Repair] = []
        self.page_starts: list[int] = []
        self._root, self._offset, self._whole_page = root, first_line - 1, whole_page
        self._sheet = Sheet(root)
        self._calls, self._skipped = footnotes(root)
        self._anchors: dict[str, Element] | None = None
        self._labels: dict[Element, str] = {}
        self._signs = {*self._calls, *self._skipped}
        self.edges = set(self._signs)
        self.fonts: dict[Element, str] = {}
        self._unchosen, self._folded = unchosen(root), folded(root)
        self._beside = ""  # the last words read, which name a picture that has no description
        self._whole_text = ""
        self._page = Flow()
        self._cells, self._depth = cells, 0

    def read(self) -> list[Block]:
        stack = [self._element(self._root, Look(), self._page)]
        while stack:
            if (step := next(stack[-1], None)) is None:
                stack.pop()
            else:
                stack.append(step)
        self._break(self._page, Look())
        signs = (each for each in self._root.iter("a", "sup") if each in self._signs)
        self.repairs += (set_aside("counter", "note sign", text_of(each), self._place(each)) for each in signs)
        return self._page.blocks

    def _element(self, element: Element, outer: Look, flow: Flow) -> Steps:
        tag = str(element.tag)
        if tag in NO_TEXT:
            return
        css = self._sheet.of(element)
        place = self._place(element)
        if tag in GRAPHICS:
            self.repairs += graphic(element, self._beside, place, outer.style)
            if tag == "svg":
                return
        if reason := self._reason(element, css, outer):
            yield self._set_aside(element, css, outer._replace(aside=reason))
            return
        display = css.get("display", "")
        is_block = display in ("block", "list-item") or (tag in BLOCKS and not display.startswith("inline"))
        look = self._look(element, css, outer, inline=not is_block)
        if element in self._calls:
            note = Flow()
            yield self._content(self._calls.pop(element), Look(look.style & (CHANGED | Style.STRIKE)), note)
            self._break(note, Look())
            lead = lead_up(flow.runs)
            flow.notes += (
                called_after(replace(b, kind="footnote"), lead) if isinstance(b, Paragraph) else b for b in note.blocks
            )
            return
        if flow.rows is not None and tag in ("td", "th"):
            cell = Flow()
            yield self._content(element, look._replace(kind="text"), cell)
            self._break(cell, look._replace(kind="text"))
            flow.rows[-1].append((element, cell.blocks))
            return
        if flow.rows is not None and tag == "tr":
            flow.rows.append([])
        if is_block:
            self.edges.add(element)
            self._break(flow, outer)
        self._turn_page(css, "before", flow)
        self._space(element, css, "left", flow, place, is_block=is_block)
        if tag == "table":
            inner = Flow(rows=[[]])  # text that is in no cell, such as a caption, goes above as in a browser
            self._depth += 1
            limits.TABLE_DEPTH.check(self._depth, "the HTML")
            yield self._content(element, look, inner)
            self._depth -= 1
            self._break(inner, look)
            boxes = boxes_of(inner.rows or [], self._cells)
            flow.blocks += inner.blocks + arrange.table(boxes, is_grid=self._is_grid(element))
        elif tag.rpartition(":")[2] in equations.MATHML_CONSTRUCTS:
            for piece in equations.of_mathml(element):
                if isinstance(piece, str):
                    self._text(piece, look, place, flow)
                else:
                    yield self._element(piece, look, flow)
        else:
            self._open(element, look, flow)
            yield self._content(element, look, flow)
        if tag == "li" and flow.label:
            flow.runs.append(Run(flow.label, look.style, place))
            flow.label = ""
        self._space(element, css, "right", flow, place, is_block=is_block)
        if is_block:
            self._break(flow, look)
        self._turn_page(css, "after", flow)

    def _reason(self, element: Element, css: Declarations, outer: Look) -> str | None:
        if reason := "other choice" if element in self._unchosen else _UNSEEN.get(str(element.tag)):
            return reason
        if not self._whole_page or element.tag in ("html", "body"):
            return None
        reason = reason_to_set_aside(element, css, is_folded=element in self._folded)
        return reason if not outer.aside or reason == "comment mark" else None

    def _set_aside(self, element: Element, css: Declarations, outer: Look) -> Steps:
        self.edges.add(element)
        look, flow = self._look(element, css, outer, inline=False), Flow()
        yield self._content(element, look, flow)
        self._break(flow, look)
        is_linked = element.find(".//a[@href]") is not None or element.tag == "div"
        for line in arrange.lines(flow.blocks):
            if look.aside == CONTENTS:
                self.repairs += asides.contents_entry(line.runs, lambda title: is_linked or self._recurs(title))
            else:
                self.repairs.append(set_aside(KINDS[look.aside], look.aside, line.runs))

    def _recurs(self, title: str) -> bool:
        self._whole_text = self._whole_text or text_of(self._root).lower()
        return asides.recurs(title, self._whole_text)

    def _content(self, element: Element, look: Look, flow: Flow) -> Steps:
        place = self._place(element)
        if look.font:
            self.fonts[element] = look.font
        if look.aside == CONTENTS and "display:none" in element.get("style", "").replace(" ", ""):
            self.edges.add(element)
            flow.runs.append(Run(" ", place=place))  # Word hides the page's number, and the tab before it
        is_math = str(element.tag).rpartition(":")[2] in _MATH
        self._text((element.text or "").strip() if is_math else element.text, look, place, flow)
        for child in element:
            if child not in self._skipped:
                yield self._element(child, look, flow)
            self._text((child.tail or "").strip() if is_math else child.tail, look, self._place(child), flow)

    def _look(self, element: Element, css: Declarations, outer: Look, *, inline: bool) -> Look:
        level = heading_level(element)
        kind = "heading" if level else outer.kind
        if element.tag == "li":
            kind = "text" if element in self._labels else "bullet"
        font = (css.get("font-family") or element.get("face") or outer.font).partition(",")[0].strip("\"' ")
        style = styled(element, css, outer.style, inline=inline)
        depth = outer.depth + (element.tag in ("ul", "ol"))
        return Look(
            style, font, kind, outer.preformatted or element.tag == "pre", outer.aside, depth, level or outer.level
        )

    def _named(self, link: Element, target: str) -> str:
        """The opening words of what a link within the page leads to."""
        if target.startswith("#") and self._anchors is None:
            every = link.getroottree().iter("*")
            self._anchors = {name: each for each in every if (name := each.get("id") or each.get("name"))}
        found = (self._anchors or {}).get(target[1:]) if target.startswith("#") else None
        return "" if found is None else "".join(islice(map(str, found.itertext()), 5))

    def _open(self, element: Element, look: Look, flow: Flow) -> None:
        """Adds what an element draws by itself."""
        if element.tag in ("ol", "ul"):
            self._labels |= item_labels(element, self._sheet)
        elif element.tag == "li":
            flow.label += self._labels.get(element, "")
        elif element.tag in ("a", "area") and look.aside != CONTENTS:
            words = text_of(element) or " ".join(each.get("alt", "") for each in element.iter("img", "area"))
            target = element.get("href", "")
            self.repairs += asides.link(target, words, self._place(element), look.style, self._named(element, target))
        elif element.tag == "br":
            flow.runs.append(Run(BREAK, look.style, self._place(element)))
        elif element.tag == "input":
            kind, box = element.get("type", "text").lower(), "☐" if element.get("checked") is None else "☒"
            text = box if kind in ("checkbox", "radio") else element.get("value") if kind not in _UNTYPED else ""
            self._text(text, look._replace(style=look.style | Style.LINK), self._place(element), flow)

    def _text(self, text: str | None, look: Look, place: Place, flow: Flow) -> None:
        if not text:
            return
        if flow.label and not text.isspace():
            flow.runs.append(Run(flow.label, look.style, place))
            flow.label, text = "", text.lstrip()
        text = drawn(text, look.font)
        if len(text) > _SHORTEST_NAME and not text.isspace():
            self._beside = text
        flow.runs.append(Run(text if look.preformatted else text.replace("\n", " "), look.style, place))

    def _break(self, flow: Flow, look: Look) -> None:
        if any(run.text.strip() for run in flow.runs):
            if look.preformatted:
                flow.blocks += read_preformatted(flow.runs, self.repairs)
            else:
                found = arrange.paragraphs(flow.runs, look.kind, depth=look.depth)
                flow.blocks += (replace(p, level=look.level) if p.kind == "heading" else p for p in found)
        flow.blocks += flow.notes
        flow.runs, flow.notes = [], []

    def _space(
        self, element: Element, css: Declarations, side: str, flow: Flow, place: Place, *, is_block: bool
    ) -> None:
        """Parts words that only a margin, or a box of fixed width, keeps apart."""
        gaps = (f"margin-{side}", f"padding-{side}", "width", "min-width")
        if css and not is_block and any(_GAP.fullmatch(css.get(name, "")) for name in gaps):
            self.edges.add(element)
            flow.runs.append(Run(" ", place=place))

    def _turn_page(self, css: Declarations, side: str, flow: Flow) -> None:
        if css and flow is self._page and (css.get(f"page-break-{side}") or css.get(f"break-{side}")) in _FORCED:
            self.page_starts.append(len(flow.blocks))

    def _is_grid(self, table: Element) -> bool | None:
        """What the markup says of a table, if anything. An extractor writes a table only for a grid."""
        if not self._whole_page:
            return True
        return False if table.get("role") in ("presentation", "none") else None

    def _place(self, element: Element) -> Place:
        return Place(line=(element.sourceline or 1) + self._offset)
