"""The two texts as one Word story, with tracked changes and comments."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from regdiff.model.address import is_submission_detail
from regdiff.model.change import Change
from regdiff.model.errors import RegdiffError
from regdiff.render import wording
from regdiff.render.blackline.docx.comments import add_comment, author_of, doubt, review
from regdiff.render.blackline.docx.xml import NO_DATE, Element, add, add_paragraph, add_text, root
from regdiff.render.blackline.typeset import Box, Line, Mark, Paper, Table, marks_of, remark

_WIDEST_TABLE = 63  # columns: Word's own limit
_STEP = 360  # twentieths of a point by which each level is indented
_DEEPEST = 5  # levels of indent; more would leave the text no room
_STYLES = {"text": "BodyText", "bullet": "ListBullet", "footnote": "Note", "omission": "Omission"}
_TAGS = {"old": ("del", "moveFrom", "cellDel"), "new": ("ins", "moveTo", "cellIns")}


class Body:
    """Writes into `body`, whose text is `width` twentieths of a point wide. `opening` is a comment on the whole."""

    def __init__(self, paper: Paper, body: Element, width: int, opening: Sequence[str], author: str | None) -> None:
        self.comments = root("comments")
        self._named = author
        self._paper, self._body, self._width, self._opening = paper, body, width, list(opening)
        self._ids = count(1)
        self._moves = _plain_moves(paper.blocks)
        self._range = 0

    def write(self) -> None:
        blocks = self._paper.blocks
        for at, block in enumerate(blocks):
            if isinstance(block, Line):
                self._line(block, at)
                continue
            self._table(block)
            add_paragraph(self._body, "TableText")  # or Word would join the table to the next
        if not blocks or (isinstance(blocks[-1], Line) and blocks[-1].ending.only):
            add_paragraph(self._body, "BodyText")  # Word cannot remove the last paragraph mark

    def _line(self, line: Line, at: int) -> None:
        depth, move = line.section.depth, line.ending.change
        style = f"Heading{min(depth + 1, 4)}" if line.kind == "heading" else _STYLES[line.kind]
        paragraph = add_paragraph(self._body, style)
        properties = paragraph[0]
        above = self._paper.blocks[max(at - 1, 0)]
        if line.kind == "omission" and above.kind == "heading":
            add(properties, "keepNext")
        if is_submission_detail(above.section.address) and above.section.address != line.section.address:
            add(properties, "pageBreakBefore")
        indent = _STEP * min(max(depth - 1, 0), _DEEPEST)
        if indent and line.kind == "bullet":
            add(properties, "ind", left=indent + 2 * _STEP, hanging=_STEP)
        elif indent and line.kind != "omission":
            add(properties, "ind", left=indent)
        if line.ending.only:
            self._revision(add(properties, "rPr"), line.ending)
        only = line.ending.only
        places = self._moves[move.id][only] if move and only and move.id in self._moves else [-1]
        tag = _TAGS[only or "new"][1]
        if move and at == places[0]:
            self._range = next(self._ids)
            named = {"author": self._author(move), "date": NO_DATE, "name": f"move{move.id}"}
            add(paragraph, f"{tag}RangeStart", id=self._range, **named)
        self._runs(paragraph, line.marks, self._remarks(line))
        if at == places[-1]:
            add(self._body, f"{tag}RangeEnd", id=self._range)

    def _remarks(self, block: Line | Table) -> dict[Change, str]:
        """A comment says only what the marks cannot: a doubt, that deleted text stands elsewhere, or a review."""
        remarks = {}
        for change in () if self._paper.exhibit else block.notes:
            needed = (
                change.significance == "uncertain"
                or (change.unit == "formatting" and not change.ignored)
                or ((change.op == "move" or (block.arrived and change.old)) and change.id not in self._moves)
            )
            said = wording.sentence(wording.capitalised(remark(change, block))) + doubt(change)
            if lines := [said] * bool(needed) + review(change):
                remarks[change] = "\n".join(lines)
        return remarks

    def _runs(self, paragraph: Element, marks: Sequence[Mark], remarks: dict[Change, str], rest: bool = True) -> None:
        """Takes from `remarks` those on these marks; with `rest`, the others too, which go at the end."""
        for mark in marks:
            said = [remarks.pop(mark.change)] if mark.change in remarks else []
            comment = self._open_comment(paragraph, [*self._opening, *said])
            self._opening = []
            holder = self._revision(paragraph, mark) if mark.only else paragraph
            add_text(add(holder, "r"), mark.text, "delText" if str(holder.tag).endswith("}del") else "t")
            _close_comment(paragraph, comment)
        if rest:
            _close_comment(paragraph, self._open_comment(paragraph, list(remarks.values())))

    def _open_comment(self, paragraph: Element, lines: Sequence[str]) -> int | None:
        if not lines:
            return None
        number = next(self._ids)
        add_comment(self.comments, number, [line for text in lines for line in text.splitlines()], self._named)
        add(paragraph, "commentRangeStart", id=number)
        return number

    def _revision(self, parent: Element, mark: Mark, *, cell: bool = False) -> Element:
        assert mark.only and mark.change
        tag = _TAGS[mark.only][2 if cell else mark.change.id in self._moves]
        return add(parent, tag, id=next(self._ids), author=self._author(mark.change))

    def _author(self, change: Change) -> str:
        return author_of(change.significance, self._named or ("regdiff" if self._paper.exhibit else None))

    def _table(self, table: Table) -> None:
        if len(table.widths) > _WIDEST_TABLE:
            raise RegdiffError(
                f"a table has {len(table.widths)} columns, and Word allows {_WIDEST_TABLE}; write html or xlsx instead"
            )
        widths = [round(share * self._width) for share in table.widths]
        element = add(self._body, "tbl")
        properties = add(element, "tblPr")
        add(properties, "tblStyle", val="TableGrid")
        add(properties, "tblW", w=sum(widths), type="dxa")
        add(properties, "tblLayout", type="fixed")
        grid = add(element, "tblGrid")
        for width in widths:
            add(grid, "gridCol", w=width)
        remarks = self._remarks(table)
        reaching: list[tuple[int, Box]] = []  # each cell in this row, after the row that it starts in
        for y, boxes in enumerate(table.rows):
            reaching = [(top, box) for top, box in reaching if top + box.rows > y] + [(y, box) for box in boxes]
            row = add(element, "tr")
            properties = add(row, "trPr")
            add(properties, "cantSplit")
            if y < table.header_rows:
                add(properties, "tblHeader")
            if table.row_marks[y].only:
                self._revision(properties, table.row_marks[y])
            for top, box in sorted(reaching, key=lambda each: each[1].left):
                paragraph = self._cell(row, table, box, sum(widths[box.left : box.left + box.columns]), top, y)
                is_last = y == len(table.rows) - 1 and box.left + box.columns == len(widths)
                self._runs(paragraph, box.marks if top == y else (), remarks, is_last)

    def _cell(self, row: Element, table: Table, box: Box, width: int, top: int, y: int) -> Element:
        """Adds a cell to row `y`, and returns its paragraph."""
        cell = add(row, "tc")
        properties = add(cell, "tcPr")
        add(properties, "tcW", w=width, type="dxa")
        if box.columns > 1:
            add(properties, "gridSpan", val=box.columns)
        if box.rows > 1:
            add(properties, "vMerge", val="restart" if top == y else "continue")
        if y < table.header_rows:
            add(properties, "shd", val="clear", color="auto", fill="F2F2F2")
        columns = table.column_marks[box.left : box.left + box.columns]
        if columns[0].only and all(mark.only == columns[0].only for mark in (*columns, *box.marks)):
            self._revision(properties, columns[0], cell=True)
        paragraph = add_paragraph(cell, "TableHeading" if y < table.header_rows else "TableText")
        if table.row_marks[y].only:
            self._revision(add(paragraph[0], "rPr"), table.row_marks[y])
        return paragraph


def _close_comment(paragraph: Element, number: int | None) -> None:
    if number is not None:
        add(paragraph, "commentRangeEnd", id=number)
        add(add(paragraph, "r"), "commentReference", id=number)


def _plain_moves(blocks: Sequence[Line | Table]) -> dict[int, dict[str, list[int]]]:
    """The positions, on each side, of the moves that Word can track: one run of paragraphs, not edited on the way."""
    places: dict[int, dict[str, list[int]]] = defaultdict(lambda: {"old": [], "new": []})
    for at, block in enumerate(blocks):
        moving = (m for m in marks_of(block) if m.change and m.change.op == "move" and m.change.unit != "words")
        for number, only in {(m.change.id, m.only) for m in moving if m.change}:
            places[number][only or "new"].append(at)

    def texts(number: int, run: list[int]) -> list[str] | None:
        marks = [marks_of(blocks[at]) for at in run if isinstance(blocks[at], Line)]
        alone = all(mark.change and mark.change.id == number for line in marks for mark in line)
        whole = bool(run) and len(marks) == len(run) == run[-1] - run[0] + 1
        return ["".join(mark.text for mark in line) for line in marks] if whole and alone else None

    return {n: at for n, at in places.items() if (old := texts(n, at["old"])) and old == texts(n, at["new"])}
