"""A story (the body, a note, a text box or a header) to blocks."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from regdiff.model import limits
from regdiff.model.aside import AsideKind, asides_in, set_aside
from regdiff.model.blocks import Block, Kind, Paragraph, Repair, called_after, is_note, map_runs
from regdiff.model.text import CHANGED, COLOURED, NOWHERE, Place, Run, Runs, Style, plain
from regdiff.readers import arrange, asides
from regdiff.readers.arrange import Box
from regdiff.readers.docx.inline import CONTENTS, HIDDEN, Content, Inline, children, tracked
from regdiff.readers.docx.numbering import BULLET, Counter, read_lists
from regdiff.readers.docx.package import Element, Package, W, find, number, value
from regdiff.readers.docx.regions import NO_CELL, CellStyle, Regions
from regdiff.readers.docx.styles import Styles
from regdiff.readers.drawings import placed
from regdiff.readers.zipped import name_of

_ABSENT = (Style.INSERTED, Style.DELETED)  # what the before lacks, and what the after lacks
_CONTENTS_STYLE = re.compile(r"(?:toc|contents) ?(?:\d|heading)")
_PAGE_BREAK = f"{W}r/{W}br[@{W}type='page']"
_WIDEST_TABLE = 63  # columns: Word's own limit


@dataclass
class _Draft:
    """A paragraph that waits for its labels, one for each side."""

    properties: Element | None
    runs: list[Run]
    place: Place
    ending: Style
    drawn: Style  # on the paragraph mark, which a label takes its look from
    is_counted: bool
    runs_in: bool  # its mark is hidden, so the next paragraph goes on in the same line
    below: list[Block]
    only_turns_page: bool  # Word counts it, and has no line on which to draw its label
    labels: list[str] = field(default_factory=lambda: ["", ""])
    depth: int | None = None


class Stories:
    """Reads the stories of one file, and keeps what they share: the counts of its lists, and the repairs."""

    def __init__(self, package: Package, inventory: Runs, inline: Callable[..., Inline] = Inline) -> None:
        self._inline = inline
        self.repairs: list[Repair] = []
        self.uncounted = self.unread_chunks = 0
        self._package = package
        self._text = " ".join(" ".join(run.text for run in inventory).lower().split())
        self._beside = ""  # the last words read, which name a picture that has no description
        self._styles = Styles(package)
        lists = read_lists(package, self._styles)
        self._counters = [Counter(lists, self._styles, before=before) for before in (True, False)]
        self._notes = package.notes()
        self._reading: list[Element] = []
        self._citations: dict[Element, int] = {}
        self._depth = 0
        self._cells = limits.Budget(limits.CELLS, "the Word file")
        self._labels = limits.Budget(limits.TEXT, "the Word file")  # one long pattern can label every paragraph

    def read(
        self, story: Element, style: Style = Style.NONE, place: Place = NOWHERE, turns: set[Element] | None = None
    ) -> list[Block]:
        inline = self._inline(self._package, self._styles, story, turns or set(), place)
        self._reading.append(story)
        blocks = self._blocks(story, style, inline)
        self._reading.pop()
        self.uncounted += inline.uncounted
        return blocks

    def set_aside(self, story: Element, kind: AsideKind, name: str, subject: str = "") -> None:
        self._beside = name
        lines = arrange.lines(self.read(story))
        self.repairs += [set_aside(kind, name, line.runs, subject=subject) for line in lines]

    def uncited(self) -> list[Element]:
        """The notes that nothing read so far calls, but for the lines that part notes from the text."""
        notes = (note for note in self._notes.values() if note not in self._citations)
        return [note for note in notes if "eparator" not in note.get(W + "type", "")]

    def _blocks(self, parent: Element, inherited: Style, inline: Inline, cell: CellStyle = NO_CELL) -> list[Block]:
        limits.TABLE_DEPTH.check(self._depth, "the Word file")
        self._depth += 1
        elements = list(children(parent, ("p", "tbl", "altChunk"), inherited))
        items: list[_Draft | list[Block]] = []
        heads: list[_Draft | None] = [None, None]
        for n, (element, style) in enumerate(elements, 1):
            if element.tag == W + "tbl":
                items.append(self._table(element, style, inline))
                continue
            if element.tag == W + "altChunk":
                items.append(self._chunk(element, style, inline.place))
                continue
            draft = self._draft(element, style, inline, cell)
            items.append(draft)
            self._number(draft, heads, is_last=n == len(elements) or elements[n][0].tag != W + "p")
        self._depth -= 1
        blocks: list[Block] = []
        held: list[Run] = []
        for item, following in zip(items, [*items[1:], None], strict=False):
            if isinstance(item, list):
                blocks += item
                continue
            held += (*_label_runs(item), *item.runs)
            if item.runs_in and isinstance(following, _Draft):
                held.append(Run(" ", place=item.place))
                following.below[:0] = item.below
                continue
            kind: Kind = "heading" if self._styles.is_heading(item.properties) else "text"
            lines = arrange.paragraphs(held, "bullet" if BULLET in item.labels else kind, item.ending, item.depth)
            for line in lines or [Paragraph((), ending=item.ending)]:
                if line.kind == "heading":
                    line = replace(line, level=self._styles.level(item.properties))
                arrange.append(blocks, line)
            blocks += item.below
            held = []
        if blocks and isinstance(blocks[-1], Paragraph):  # nothing follows that it could run into
            blocks[-1] = replace(blocks[-1], ending=Style.NONE)
        return blocks

    def _number(self, draft: _Draft, heads: list[_Draft | None], *, is_last: bool) -> None:
        """Counts a paragraph on each side that has its mark.

        On a side that lacks the mark it runs into the next, and the label stands before the first words that are left.
        """
        for side, absent in enumerate(_ABSENT):
            has_words = any(run.text.strip() and not run.style & absent for run in draft.runs)
            head = heads[side] = heads[side] or (draft if has_words else None)
            if draft.ending & absent and not (is_last and head):
                continue
            owner = draft if has_words else head or draft
            if owner.is_counted:
                label = (head or draft).labels[side] = self._counters[side].label(owner.properties)
                self._labels.spend(len(label))
                if label:
                    (head or draft).depth = self._counters[side].depth
            heads[side] = None

    def _draft(self, paragraph: Element, style: Style, inline: Inline, cell: CellStyle) -> _Draft:
        properties = find(paragraph, "pPr")
        name = self._styles.of(properties)
        content = inline.read(paragraph, name, style, cell)
        place = content.runs[0].place if content.runs else inline.place
        in_field = CONTENTS in content.aside
        if _CONTENTS_STYLE.fullmatch(self._styles.name(name)) and _is_entry(paragraph, self._styles.name(name)):
            content.aside.setdefault(CONTENTS, []).extend(content.runs)
            content.runs.clear()
        self._keep(content, place, is_generated=in_field)
        mark = find(properties, "rPr")
        look = self._styles.look(mark, name, cell)
        unseen = look.hidden or CONTENTS in content.aside or find(properties, "sectPr") is not None
        below = [
            called_after(block, lead) if isinstance(block, Paragraph) and is_note(block) else block
            for anchor, its, lead in content.anchored
            for block in self._anchored(anchor, its, inline.place)
        ]
        return _Draft(
            properties,
            content.runs,
            place,
            ending=style & CHANGED | tracked(mark),
            drawn=look.style,
            is_counted=bool(content.runs) or not unseen,
            runs_in=look.hidden and bool(content.runs),
            below=below,
            only_turns_page=not plain(content.runs).strip() and paragraph.find(_PAGE_BREAK) is not None,
        )

    def _keep(self, content: Content, place: Place, *, is_generated: bool) -> None:
        """Sets aside what a paragraph holds beside its text."""
        for reason, runs in content.aside.items():
            if reason == CONTENTS:
                self.repairs += asides.contents_entry(runs, lambda x: is_generated or asides.recurs(x, self._text))
            elif plain(runs).strip():
                self.repairs.append(set_aside("hidden" if reason == HIDDEN else "counter", reason, runs, place))
        self.repairs += content.links
        self._beside = plain(content.runs).strip() or self._beside
        for drawing, style in content.drawings:
            source = self._package.path_of(drawing)
            self.repairs += self._package.drawings.read(drawing, source, self._beside, place, style)

    def _chunk(self, chunk: Element, style: Style, place: Place) -> list[Block]:
        """Another document, which Word shows in this place and merges in at the next save."""
        link = self._package.link(chunk)
        inner = self._package.drawings.embedded(link.target) if link else None
        if inner is None:
            self.unread_chunks += 1
            found = self._package.drawings.attachment(link.target, asides.brief(self._beside)) if link else []
        else:
            found = asides_in(inner.repairs)
        self.repairs += (placed(aside, place, style) for aside in found)

        def moved(runs: Runs) -> Runs:
            return tuple(Run(run.text, run.style | style & CHANGED, place) for run in runs)

        return [map_runs(block, moved) for block in inner.blocks] if inner else []

    def _anchored(self, anchor: Element, style: Style, place: Place) -> list[Block]:
        if anchor.tag == W + "txbxContent":
            if _is_watermark(anchor):
                self.set_aside(anchor, "watermark", "watermark")
                return []
            return self.read(anchor, style, place)
        note = self._notes.get((str(anchor.tag), anchor.get(W + "id")))
        if note is None or note in self._reading or self._citations.get(note, 0) == limits.CITATIONS:
            return []
        self._citations[note] = self._citations.get(note, 0) + 1
        blocks = self.read(note, style, place)
        return [replace(line, kind="footnote") for line in arrange.lines(blocks)]

    def _table(self, table: Element, inherited: Style, inline: Inline) -> list[Block]:
        rows: list[list[Box]] = []
        width = 0
        regions = Regions(table)
        held = list(children(table, ("tr",), inherited))
        for y, (row, row_style) in enumerate(held):
            properties = find(row, "trPr")
            boxes = [Box()] * min(number(value(properties, "gridBefore"), 0), _WIDEST_TABLE)
            cells = list(children(row, ("tc",), row_style | tracked(properties)))
            for x, (cell, style) in enumerate(cells):
                own = find(cell, "tcPr")
                blocks = self._blocks(cell, style | tracked(own), inline, regions.at(x, len(cells), y, len(held)))
                if _continues(own, "vMerge") and rows and not blocks:
                    boxes.append(Box(joins="above"))
                else:
                    boxes.append(Box(blocks, "left" if _continues(own, "hMerge") and boxes and not blocks else None))
                boxes += [Box(joins="left")] * (min(number(value(own, "gridSpan"), 1), _WIDEST_TABLE) - 1)
                limits.CELLS.check(len(boxes), "the Word file")
            self._cells.spend(max(width, len(boxes)) * (len(rows) + 1) - width * len(rows))  # short rows are padded
            width = max(width, len(boxes))
            rows.append(boxes)
        return arrange.table(rows)


def _is_watermark(box: Element) -> bool:
    """Whether a text box is WordArt in a header, which is how LibreOffice saves a watermark."""
    shape = next(box.iterancestors("{*}wsp"), None)
    warp = None if shape is None else shape.find("{*}bodyPr/{*}prstTxWarp")
    return warp is not None and warp.get("prst") != "textNoShape" and name_of(box.getroottree().getroot()) == "hdr"


def _is_entry(paragraph: Element, style_name: str) -> bool:
    """Whether a paragraph in a contents style is the title or ends on a page, and not text that borrows the style."""
    text = "".join(piece.text or "" for piece in paragraph.iter(W + "t"))
    return "heading" in style_name or text.rstrip()[-1:].isdigit()


def _continues(properties: Element | None, merge: str) -> bool:
    return find(properties, merge) is not None and value(properties, merge) != "restart"


def _label_runs(draft: _Draft) -> list[Run]:
    """One label where the sides agree, or else the old one deleted and the new one inserted."""
    before, after = ("" if label == BULLET or draft.only_turns_page else label for label in draft.labels)
    drawn = draft.drawn & (Style.STRIKE | Style.UNDERLINE | Style.BOLD | Style.ITALIC | COLOURED)
    for run in draft.runs:
        if run.text.strip():
            drawn &= run.style  # a mark often keeps the formatting of words that are long gone
    labels = [(before, Style.NONE)] if before == after else [(before, Style.DELETED), (after, Style.INSERTED)]
    return [Run(label + " ", style | drawn, draft.place) for label, style in labels if label]
