"""Lines of text to paragraphs and tables."""

import re
from collections.abc import Iterator

from regdiff.model import limits
from regdiff.model.blocks import Block, Cell, Kind, Paragraph, Table
from regdiff.model.label import follows, label_of
from regdiff.model.prose import is_closed, is_link, is_title, leads_into, runs_on, starts_lower
from regdiff.model.text import Place, Run
from regdiff.readers.text.columns import SpacedTables
from regdiff.readers.text.markup import SWITCHES, Styler, seen
from regdiff.readers.text.rows import PIPE_RULE, goes_on, unwrap_rows
from regdiff.readers.text.wrapping import Line, reach, wrap_width

_BULLETS = "•◦▪●‣\uf0b7\uf0a7"
# Word's second bullet is the letter o. A ring before a word or two may be a choice that was not ticked.
_RING = r"o(?=\u200b|\s*$|\s\s|\t| [A-Z])|○(?=\u200b|\s*$|(?:\s+\S+){4})"
_BULLET = re.compile(rf"\s*(?:[{_BULLETS}]|{_RING})")
_CUT_TITLE = re.compile(r"(?:[,;&]|\b(?:AND|OR|OF|THE|TO|FOR|IN|ON|BY|WITH|FROM))$")
_QUOTE = r"(?:>(?! ?[\d$=])(?: |$))*"  # before a figure, ">" means "more than"
_PREFIX = re.compile(
    rf"(?P<on>[{SWITCHES}]*)\s*(?P<quote>{_QUOTE})(?:(?P<heading>#{{1,6}})\s+(?!of\b)"
    rf"|(?P<bullet>[-*+](?! \d+ -$)(?=\s+[^*\s]|\s+\*+\w)|[{_BULLETS}]|{_RING})[\s\u200b]*)?"
)
_NO_PREFIX = re.compile("(?P<on>)(?P<quote>)(?P<heading>)(?P<bullet>)")
RULE = re.compile(r"(?:[-_=]\s?){3,}|```\w*|>")
_STANDS_ALONE = re.compile(r"\[\^\S+\]:|#{1,6} (?!of\b)|(?:\* ?){3,}$|- \d+ -$|(?i:page \d+(?: of \d+)?)$")
_LEADS_ON = re.compile(r"(?:,|\b(?:and|or|in|under|of|to|by|with|per|see|at|from|the))$", re.I)
_ENDS_ON_PAGE = re.compile(r"\b(?:Page|PAGE) \d+(?: of \d+)?$")
_LONGEST_HEADING = 100  # characters
_LONGEST_CELL = 8  # wrapped lines
BLANK = Line("", "", "", Place())


class Layout:
    """Groups lines into paragraphs and tables."""

    def __init__(self, lines: list[Line], fragments: dict[int, list[Block]], cells: limits.Budget) -> None:
        self.lines = lines
        self.fragments = fragments
        self.cells = cells
        self.width = wrap_width(lines)
        self.styler = Styler()
        self.tables = SpacedTables(lines)
        # Blank lines part the paragraphs if they follow most of the short lines that end a sentence.
        ends = [n for n, line in enumerate(lines) if self.width and is_closed(line.bare) and not self._is_full(n)]
        self.spaced = sum(not self._bare(n + 1) for n in ends[:-1]) > len(ends[:-1]) / 2

    def blocks(self) -> Iterator[Block]:
        at = 0
        while at < len(self.lines):
            line = self.lines[at]
            if at + 1 in self.fragments:
                yield from self.fragments[at + 1]
            if line is BLANK:
                at += 1
            elif not line.bare or RULE.fullmatch(line.bare):
                self.styler.runs(line.text, line.place)
                at += 1
            elif table := self._table(at):
                rows, at = table
                self.cells.spend(len(rows) * max((len(row) for row, _ in rows), default=0))
                cells = [[Cell(tuple(self.styler.runs(text, place))) for text in row] for row, place in rows]
                if cells := [row for row in cells if any(cell.text.strip() for cell in row)]:
                    yield Table.of(cells)
            else:
                paragraph, at = self._paragraph(at)
                yield paragraph

    def _table(self, at: int) -> tuple[list[tuple[list[str], Place]], int] | None:
        bare = self.lines[at].bare
        return self._pipe_rows(at) or self._tab_rows(at) if "|" in bare or "\t" in bare else self.tables.at(at)

    def _bare(self, at: int) -> str:
        return self.lines[at].bare if at < len(self.lines) else ""

    def _past_blanks(self, at: int) -> int:
        while at < len(self.lines) and self.lines[at] is BLANK and at + 1 not in self.fragments:
            at += 1
        return at

    def _next_row(self, at: int, separator: str) -> int:
        """The line after a table's row; past blank lines, if the table goes on there."""
        after = self._past_blanks(at + 1)
        if not at + 1 < after < len(self.lines):
            return at + 1
        below = self._bare(self._past_blanks(after + 1))
        return after if goes_on(self.lines[at].text, self.lines[after].text, below, separator) else at + 1

    def _starts_pipes(self, at: int) -> bool:
        bare = self._bare(at)
        if "|" not in bare:
            return False
        if bare.startswith(("|", "- |")) and (bare.endswith("|") or "|" in self._bare(at + 1) + self._bare(at + 2)):
            return bare.count("|") > 1 or bool(self.width)
        return bool(PIPE_RULE.fullmatch(self._bare(self._next_row(at, "|"))))

    def _pipe_rows(self, at: int) -> tuple[list[tuple[list[str], Place]], int] | None:
        if not self._starts_pipes(at):
            return None
        wrapped = bool(self.width) and self._bare(at).startswith(("|", "- |"))
        texts: list[tuple[str, Place]] = []
        while "|" in self._bare(at) or (wrapped and self._in_cell(at)):
            texts.append((self.lines[at].text.strip(), self.lines[at].place))
            at = self._next_row(at, "|")
        rows = []
        for n, (text, place) in enumerate(unwrap_rows(texts) if wrapped else texts):
            if not (PIPE_RULE.fullmatch(text) and (n == 1 or "---" in text)):
                inner = re.sub(rf"^(?:- )?([{SWITCHES}]*)\||(?<!\\)\|([{SWITCHES}]*)$", r"\1\2", text)
                rows.append((re.split(r"(?<!\\)\|", inner), place))
        return rows, at

    def _in_cell(self, at: int) -> bool:
        """Whether a line without pipes was wrapped out of a row, which a later line then closes."""
        for n in range(at, at + _LONGEST_CELL):
            if not self._is_full(n - 1):
                break
            if "|" in self._bare(n):
                return True
        return False

    def _has_cells(self, at: int) -> bool:
        """Whether tabs part a line into cells. A tab after a label or bullet only indents."""
        bare = self._bare(at)
        if "\t" not in bare:
            return False
        first, rest = bare.split("\t", 1)
        label = label_of(bare)
        return "\t" in rest.strip() or not ((label and label.text == first.strip()) or first in "-*•o")

    def _starts_tabs(self, at: int) -> bool:
        if not self._has_cells(at):
            return False
        below = self._next_row(at, "\t")
        return bool(self._bare(below)) and "\t" in self.lines[below].text

    def _tab_rows(self, at: int) -> tuple[list[tuple[list[str], Place]], int] | None:
        if not self._starts_tabs(at):
            return None
        rows = []
        while (
            at < len(self.lines)
            and "\t" in self.lines[at].text
            and (self._has_cells(at) or not label_of(self._bare(at)))
        ):
            rows.append((self.lines[at].text.split("\t"), self.lines[at].place))
            at = self._next_row(at, "\t")
        return rows, at

    def _paragraph(self, start: int) -> tuple[Paragraph, int]:
        first = self.lines[start]
        prefix = _PREFIX.match(first.text)
        assert prefix
        if prefix["bullet"] == "+" and not self._is_listed(start):
            prefix = _NO_PREFIX.match(first.text)
            assert prefix
        kind: Kind = "heading" if prefix["heading"] else "bullet" if prefix["bullet"] else "text"
        texts = [prefix["on"] + first.text[prefix.end() :].rstrip()]
        end = start + 1
        if self.width:
            opening = seen(texts[0])
            while self._continues(end, opening, second=end == start + 1):
                text = self.lines[end].text.strip()
                texts.append(text.lstrip("> ") if prefix["quote"] else text)
                end += 1
        level = len(prefix["heading"] or "") or None
        if kind == "heading":
            texts[-1] = re.sub(r" #+$", "", texts[-1])
        elif end == start + 1 and (level := self._underlined(start)):
            kind = "heading"
        runs: list[Run] = []
        for n, text in enumerate(texts, start):
            runs += self.styler.runs(text.removesuffix("\\") + ("\n" if n + 1 < end else ""), self.lines[n].place)
        depth = len(first.text[: prefix.start("bullet")].expandtabs(4)) // 2 if kind == "bullet" else None
        return Paragraph(tuple(runs), kind, depth=depth, level=level), end

    def _underlined(self, at: int) -> int | None:
        """The level that a rule gives the line above it. Hyphens also rule off a page, a sum or a signature."""
        text, rule = self._bare(at), self._bare(at + 1)
        if rule.startswith("===") and RULE.fullmatch(rule):
            return 1
        if len(rule) < 3 or rule.strip("-") or (at and self._bare(at - 1)) or text.startswith(("- ", "* ")):
            return None
        fits = len(rule) <= len(text) + 2
        return 2 if not is_closed(text) and (is_title(text) or fits) and len(text) <= _LONGEST_HEADING else None

    def _is_listed(self, at: int) -> bool:
        """Whether a plus is a bullet like its neighbours', and no sign: "+ 5 cents", "+ freight" in a sum."""
        above = next((line.bare for line in reversed(self.lines[max(at - 2, 0) : at]) if line.bare), "")
        near = above, self._bare(self._past_blanks(at + 1))
        nested = self.lines[at].text[:1].isspace() and above.startswith(("- ", "* "))
        return (nested or any(text.startswith("+ ") for text in near)) and not re.match(r"\+ [$€£]?\d", self._bare(at))

    def _continues(self, at: int, opening: str, *, second: bool) -> bool:
        """Whether a line of wrapped text belongs to the paragraph above it, whose first line is `opening`."""
        text, above = self._bare(at), self._bare(at - 1)
        # A heading wraps sooner than the text, for its type is larger.
        cut_title = above.isupper() and text.isupper() and _CUT_TITLE.search(above[-6:]) and not label_of(text)
        if not (cut_title or self._is_full(at - 1)):
            return False
        if self.lines[at - 1].place.page != self.lines[at].place.page or self._stands_apart(at):
            return False
        if cut_title:
            return True
        label = label_of(text)
        if not label and starts_lower(text):
            return True
        titled = second and is_title(opening) and not runs_on(opening)
        if label:
            own, rest = label_of(opening), text[len(label.text) :].lstrip()
            is_next = own and own.form == label.form and follows(label.steps[-1], own.steps[-1]) and not runs_on(above)
            if leads_into(above, text) and not (is_next and label.form == "()" and rest[:1].isupper()):
                return True
            if is_next or (len(label.steps) > 1 and self._is_heading(at, rest)):
                return False
            if label.text == text and label.text.endswith("."):  # the sentence's last word: "Exhibit B."
                return not is_closed(above)
            if label.text == text and label.form.isalpha() and not runs_on(above):  # a heading: "Exhibit B"
                return False
            return not is_closed(above) and not (not self.spaced and (titled or _ends_on_link(above)))
        if text.startswith(("- ", "* ", "+ ", "** ")):
            return not is_closed(above) and not self.lines[at - 1].text.startswith(text[:2])
        if _ENDS_ON_PAGE.search(text[-24:]) and not titled and "|" not in above:
            return False
        if self.spaced and not self._bare(at + 1):
            return True
        if not self.spaced:
            starts_prose = text[0].isupper() and self._is_full(at) and not is_title(text)
            if starts_prose and ((titled and label_of(opening)) or _ends_on_link(above)):
                return False
            if (is_closed(above) or _ends_on_link(above)) and is_title(text) and not is_closed(text):
                return self._is_full(at)  # a short title after a finished sentence is a heading
            if text[0] == "[" and text[-1] == "]" and is_closed(above):
                return False
        # A short line that the next one runs on from was dropped into the paragraph: a header or a footer.
        return self._is_full(at) or not starts_lower(self._bare(at + 1)) or is_closed(text)

    def _is_heading(self, at: int, title: str) -> bool:
        """Whether a number and a title have a line to themselves, which no sentence leads to or goes on from."""
        if not is_title(title) or is_closed(title) or self._is_full(at) or starts_lower(self._bare(at + 1)):
            return False
        return not _LEADS_ON.search(self._bare(at - 1)[-12:])

    def _stands_apart(self, at: int) -> bool:
        text = self._bare(at)
        if text.isdecimal() and self._ends_page(at):
            return True
        if _BULLET.match(self.lines[at].text) and not (text[0] in _BULLETS and text[0] in self._bare(at - 1)[1:]):
            return True  # unless bullets part the items of a line, as in a letterhead
        if RULE.fullmatch(text) or _STANDS_ALONE.match(text) or self.tables.at(at):
            return True
        return self._starts_pipes(at) or self._starts_tabs(at)

    def _ends_page(self, at: int) -> bool:
        after = self._past_blanks(at + 1)
        return after < len(self.lines) and self.lines[after].place.page != self.lines[at].place.page

    def _is_full(self, at: int) -> bool:
        """Whether the next line's first word would not have fitted on this one."""
        assert self.width
        return bool(self._bare(at + 1)) and reach(self.lines[at], self.lines[at + 1]) > self.width


def _ends_on_link(text: str) -> bool:
    return bool(text) and is_link(text.rsplit(None, 1)[-1])
