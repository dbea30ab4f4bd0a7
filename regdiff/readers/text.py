"""Plain text and Markdown, hard-wrapped or not, with the HTML fragments that extractors emit."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regdiff.model.blocks import Block, Cell, Kind, Paragraph, Source, Table
from regdiff.model.label import follows, label_of
from regdiff.model.prose import ends_citing, is_closed, is_title, runs_on, starts_lower
from regdiff.model.text import Place, Run
from regdiff.readers.markup import SWITCHES, Styler, to_switches, without_switches

_FRAGMENT = re.compile(r"^[ \t]*<(table|p|ul|ol|div|h[1-6]|blockquote)(?:\s[^<>]*)?>", re.I | re.M)
_PREFIX = re.compile(
    rf"(?P<on>[{SWITCHES}]*)\s*(?:> )*"
    rf"(?:(?P<heading>#{{1,6}})\s+|(?P<bullet>[-*+](?=\s+[^*\s]|\s+\*+\w)|[•◦▪●‣\uf0b7])\s*)?"
)
_RULE = re.compile(r"(?:[-_=]\s?){3,}|```\w*")
_PIPE_RULE = re.compile(r"(?=.*-)(?=.*\|)[\s|:+-]+")
_PAGE_LINE = re.compile(r"(?i:page \d+(?: of \d+)?)$")
_WIDEST_WRAP = 200  # no editor or extractor wraps wider than this
_FULL = 0.8  # of the wrap width: lines set in proportional type vary about this much


class _Line(NamedTuple):
    text: str  # with switches
    bare: str  # without them, stripped
    width: int  # as saved, markup included
    place: Place


def read_text(text: str) -> Source:
    text, fragments = _lift_fragments(text)
    switched, repairs = to_switches(text)
    lines, page = [], 1 if "\f" in text.rstrip() else None
    for number, (line, saved) in enumerate(zip(switched.split("\n"), text.split("\n"), strict=True), 1):
        if page is not None:
            page += line.count("\f")
        lines.append(
            _Line(line.replace("\f", " "), without_switches(line).strip(), len(saved.rstrip()), Place(page, number))
        )
    return Source("text", tuple(_Layout(lines, fragments).blocks()), lossy=True, repairs=tuple(repairs))


def _lift_fragments(text: str) -> tuple[str, dict[int, list[Block]]]:
    """Reads block-level HTML, and leaves blank lines in its place. The blocks are keyed by their first line."""
    fragments: dict[int, list[Block]] = {}
    pieces: list[str] = []
    at, line = 0, 1
    unclosed = set()
    for opener in _FRAGMENT.finditer(text) if "</" in text else ():
        name = opener[1].lower()
        if opener.start() < at or name in unclosed:
            continue
        end = _element_end(text, name, opener.start())
        if end is None:
            unclosed.add(name)
            continue
        line_end = text.find("\n", end)
        source = text[opener.start() : line_end if line_end >= 0 else len(text)]
        if name == "div" and "\n\n" in source and not _FRAGMENT.search(source, 1):
            continue  # a wrapper around Markdown
        from regdiff.readers.html import read_fragment

        line += text.count("\n", at, opener.start())
        fragments[line] = read_fragment(re.sub(r"~~([^~]+)~~", r"<s>\1</s>", source), line)
        pieces += (text[at : opener.start()], "\n" * source.count("\n"))
        line += source.count("\n")
        at = opener.start() + len(source)
    return "".join([*pieces, text[at:]]), fragments


def _element_end(text: str, name: str, start: int) -> int | None:
    depth = 0
    for tag in re.compile(rf"<(/?){name}(?:\s[^<>]*)?>", re.I).finditer(text, start):
        depth += -1 if tag[1] else 1
        if depth == 0:
            return tag.end()
    return None


def _wrap_width(lines: list[_Line]) -> int | None:
    """The width at which the text was hard-wrapped, if it was."""
    prose = [
        n for n, line in enumerate(lines[:-1]) if " " in line.bare and "\t" not in line.bare and "|" not in line.bare
    ]
    widths = sorted(lines[n].width for n in prose)
    width = widths[len(widths) * 9 // 10] if widths else 0
    broken = sum(
        lines[n].width > 0.7 * width and starts_lower(lines[n + 1].bare) and runs_on(lines[n].bare) for n in prose
    )
    return width if width <= _WIDEST_WRAP and broken > len(prose) / 10 else None


class _Layout:
    """Groups lines into paragraphs and tables."""

    def __init__(self, lines: list[_Line], fragments: dict[int, list[Block]]) -> None:
        self.lines = lines
        self.fragments = fragments
        self.width = _wrap_width(lines)
        self.styler = Styler()

    def blocks(self) -> Iterator[Block]:
        at = 0
        while at < len(self.lines):
            line = self.lines[at]
            yield from self.fragments.get(at + 1, ())
            if not line.bare or _RULE.fullmatch(line.bare):
                self.styler.runs(line.text, line.place)
                at += 1
            elif table := self._pipe_rows(at) or self._tab_rows(at):
                rows, at = table
                cells = [[Cell(tuple(self.styler.runs(text, place))) for text in row] for row, place in rows]
                if cells := [row for row in cells if any(cell.text.strip() for cell in row)]:
                    yield Table.of(cells)
            else:
                paragraph, at = self._paragraph(at)
                yield paragraph

    def _bare(self, at: int) -> str:
        return self.lines[at].bare if at < len(self.lines) else ""

    def _starts_pipes(self, at: int) -> bool:
        bare = self._bare(at)
        if "|" not in bare:
            return False
        return (bare.startswith(("|", "- |")) and bare.count("|") > 1) or bool(_PIPE_RULE.fullmatch(self._bare(at + 1)))

    def _pipe_rows(self, at: int) -> tuple[list[tuple[list[str], Place]], int] | None:
        if not self._starts_pipes(at):
            return None
        texts: list[tuple[str, Place]] = []
        while "|" in self._bare(at) or (self.width and self._bare(at) and not texts[-1][0].endswith("|")):
            texts.append((self.lines[at].text.strip(), self.lines[at].place))
            at += 1
        if self.width and texts[0][0].startswith(("|", "- |")):
            texts = _unwrap_rows(texts)
        rows = []
        for text, place in texts:
            if not (_PIPE_RULE.fullmatch(text) and "--" in text):
                inner = re.sub(rf"^(?:- )?([{SWITCHES}]*)\||(?<!\\)\|([{SWITCHES}]*)$", r"\1\2", text)
                rows.append((re.split(r"(?<!\\)\|", inner), place))
        return rows, at

    def _has_cells(self, at: int) -> bool:
        """Whether tabs part a line into cells. A tab after a label or bullet only indents."""
        bare = self._bare(at)
        if "\t" not in bare:
            return False
        first, rest = bare.split("\t", 1)
        label = label_of(bare)
        return "\t" in rest.strip() or not ((label and label.text == first.strip()) or first in "-*•o")

    def _starts_tabs(self, at: int) -> bool:
        return self._has_cells(at) and bool(self._bare(at + 1)) and "\t" in self.lines[at + 1].text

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
            at += 1
        return rows, at

    def _paragraph(self, start: int) -> tuple[Paragraph, int]:
        first = self.lines[start]
        prefix = _PREFIX.match(first.text)
        assert prefix
        kind: Kind = "heading" if prefix["heading"] else "bullet" if prefix["bullet"] else "text"
        texts = [prefix["on"] + first.text[prefix.end() :].rstrip()]
        opening = without_switches(texts[0])
        end = start + 1
        while self.width and self._continues(end, opening if end == start + 1 else None, opening):
            texts.append(self.lines[end].text.strip())
            end += 1
        if kind == "heading":
            texts[-1] = re.sub(r" #+$", "", texts[-1])
        elif end == start + 1 and re.fullmatch("={3,}", self._bare(end)):
            kind = "heading"
        runs: list[Run] = []
        for n, text in enumerate(texts, start):
            runs += self.styler.runs(text.removesuffix("\\") + ("\n" if n + 1 < end else ""), self.lines[n].place)
        return Paragraph(tuple(runs), kind), end

    def _continues(self, at: int, only_line: str | None, opening: str) -> bool:
        """Whether a line of wrapped text belongs to the paragraph above it, which starts with `opening`."""
        text = self._bare(at)
        if (
            not text
            or _RULE.fullmatch(text)
            or re.match("#{1,6} ", text)
            or self._starts_pipes(at)
            or self._starts_tabs(at)
        ):
            return False
        above, line = self.lines[at - 1], self.lines[at]
        if above.place.page != line.place.page or _PAGE_LINE.search(text) or not self._is_full(at - 1):
            return False
        if label := label_of(text):
            if ends_citing(above.bare):
                return True
            own = label_of(opening)
            if own and own.form == label.form and follows(label.steps[-1], own.steps[-1]) and not runs_on(above.bare):
                return False
            return not is_closed(above.bare) and not (only_line and is_title(only_line))
        if re.match(r"[-*+•◦▪●‣] ", text):
            return not is_closed(above.bare) and not self.lines[at - 1].text.startswith(text[:2])
        # A short line that the next one runs on from was dropped into the paragraph: a header or a footer.
        return starts_lower(text) or self._is_full(at) or not starts_lower(self._bare(at + 1)) or is_closed(text)

    def _is_full(self, at: int) -> bool:
        """Whether the next line's first word would not have fitted on this one."""
        assert self.width
        following = self._bare(at + 1).split(None, 1)
        return bool(following) and self.lines[at].width + 1 + len(following[0]) > _FULL * self.width


def _unwrap_rows(lines: list[tuple[str, Place]]) -> list[tuple[str, Place]]:
    """Joins the lines of pipe rows that an editor wrapped. The rule under the header has as many pipes as a row."""
    pipes = next((text.count("|") for text, _ in lines if _PIPE_RULE.fullmatch(text) and "--" in text), 0)
    rows: list[tuple[str, Place]] = []
    for text, place in lines:
        if rows and rows[-1][0].count("|") < pipes and rows[-1][0].count("|") + text.count("|") <= pipes:
            rows[-1] = (f"{rows[-1][0]} {text}", rows[-1][1])
        else:
            rows.append((text, place))
    return rows
