"""HTML to blocks. Nothing is fetched."""

import re
from collections.abc import Iterator

from lxml import etree

from regdiff.model.blocks import Block, Cell, Kind, Paragraph, Table
from regdiff.model.label import Reading, spell
from regdiff.model.text import Place, Run, Style
from regdiff.readers.markup import TAG_STYLES, decoration

_UNSEEN = frozenset(("head", "script", "style", "template"))
_BLOCKS = frozenset(
    "address article aside blockquote body caption center dd div dl dt figcaption figure footer form h1 h2 h3 h4 h5 h6 "
    "header hr li main nav ol p pre section ul".split()
)
_WIDEST_SPAN = 1000  # the limit that the HTML standard sets on colspan
_DEEPEST = 200  # elements: well inside Python's recursion limit, and the depth at which libxml2 drops the rest
_ENDS_PARSING = re.compile(r"</(?:body|html) *>|\x00", re.I)  # browsers show what follows these; libxml2 may not


def read_fragment(source: str, first_line: int = 1) -> list[Block] | None:
    """The blocks of a piece of HTML that starts on this line of its file; None if it nests too deeply to read whole."""
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True, huge_tree=True)
    root = etree.fromstring(_ENDS_PARSING.sub("", source).encode("utf-8", "replace"), parser)
    flow = _Flow(first_line - 1)
    if root is not None:
        depth = 0
        for event, _ in etree.iterwalk(root, events=("start", "end")):
            depth += 1 if event == "start" else -1
            if depth > _DEEPEST:
                return None
        flow.add(root, Style.NONE)
    return flow.finish()


class _Flow:
    """Collects the text of elements into paragraphs and tables."""

    def __init__(self, line_offset: int) -> None:
        self.line_offset = line_offset
        self.blocks: list[Block] = []
        self.runs: list[Run] = []
        self.kind: Kind = "text"
        self.label = ""  # a list item's, waiting for its first words

    def add(self, element: etree._Element, style: Style, label: str = "") -> None:
        tag = str(element.tag)
        if tag in _UNSEEN:
            return
        style |= TAG_STYLES.get(tag, Style.NONE) | decoration(element.get("style", ""))
        place = Place(line=(element.sourceline or 1) + self.line_offset)
        if tag in _BLOCKS or tag in ("table", "br"):
            self._break()
        if tag == "table":
            self._table(element, style)
            return
        if re.fullmatch("h[1-6]", tag):
            self.kind = "heading"
        elif tag == "li":
            self.kind = "text" if label else "bullet"
            self.label += label
        elif tag == "input" and element.get("type") in ("checkbox", "radio"):
            self._text("☐" if element.get("checked") is None else "☒", style, place)
        self._text(element.text, style, place)
        labels = _item_labels(element)
        for child in element:
            self.add(child, style, next(labels, "") if child.tag == "li" else "")
            self._text(child.tail, style, place)
        if tag == "li" and self.label:
            self.runs.append(Run(self.label, style, place))
            self.label = ""
        if tag in _BLOCKS:
            self._break()
            self.kind = "text"

    def finish(self) -> list[Block]:
        self._break()
        return self.blocks

    def _text(self, text: str | None, style: Style, place: Place) -> None:
        if text:
            if self.label and not text.isspace():
                text, self.label = self.label + text, ""
            self.runs.append(Run(text.replace("\n", " "), style, place))

    def _break(self) -> None:
        if any(run.text.strip() for run in self.runs):
            self.blocks.append(Paragraph(tuple(self.runs), self.kind))
        self.runs = []

    def _table(self, table: etree._Element, style: Style) -> None:
        rows = list(self._rows(table, style))
        self._break()
        grid: list[dict[int, Cell]] = [{} for _ in rows]
        for y, row in enumerate(rows):
            x = 0
            for cell in row.iterchildren("td", "th"):
                while x in grid[y]:
                    x += 1
                for dy in range(min(_span(cell, "rowspan"), len(rows) - y)):
                    for dx in range(_span(cell, "colspan")):
                        grid[y + dy][x + dx] = Cell(joins="left" if dx else "above")
                inner = _Flow(self.line_offset)
                inner.add(cell, style | decoration(row.get("style", "")))
                grid[y][x] = Cell(tuple(run for block in inner.finish() for run in (*block.runs, Run(" "))))
        if cells := [[row.get(x, Cell()) for x in range(max(row) + 1)] for row in grid if row]:
            self.blocks.append(Table.of(cells))

    def _rows(self, element: etree._Element, style: Style) -> Iterator[etree._Element]:
        """The rows of a table. Text that is in no cell, such as a caption, goes above the table as in a browser."""
        place = Place(line=(element.sourceline or 1) + self.line_offset)
        if next(element.iterchildren("td", "th"), None) is not None:
            yield element
        self._text(element.text, style, place)
        for child in element:
            if child.tag in ("thead", "tbody", "tfoot", "tr", "form"):
                yield from self._rows(child, style)
            elif child.tag not in ("td", "th"):
                self.add(child, style)
            self._text(child.tail, style, place)


def _span(cell: etree._Element, name: str) -> int:
    value = cell.get(name, "").strip()
    return max(1, min(int(value), _WIDEST_SPAN)) if re.fullmatch("[0-9]{1,9}", value) else 1


def _item_labels(element: etree._Element) -> Iterator[str]:
    """The labels that a browser would draw beside the items of a numbered list."""
    if element.tag != "ol":
        return
    kind, value = element.get("type", "1"), _number(element.get("start", "")) or 1
    for item in element.iterchildren("li"):
        value = _number(item.get("value", "")) or value
        yield spell(Reading(kind if kind in ("a", "A", "i", "I") else "1", value)) + ". "
        value += 1


def _number(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,4}", text) else None
