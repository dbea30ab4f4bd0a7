"""An exhibit's blocks as top sections: an advisory, each exchange's rules, a rule's table, or other text."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from regdiff.clean.marks import is_marked
from regdiff.clean.sides import take_side
from regdiff.filing.forms import Forms
from regdiff.filing.parts.citations import amended_chapters, with_citations_opened
from regdiff.filing.parts.rulebooks import Heading, exchange_heading, only_heads, opens_rule, parse_rules
from regdiff.model.aside import Aside, asides_in, set_aside
from regdiff.model.blocks import Block, Paragraph, Repair, Table
from regdiff.model.document import Exhibit, Section, is_omission
from regdiff.model.text import Run, Style
from regdiff.outline import outline

_TABLE_TITLE = re.compile(
    r"(?:[A-Z/, ]{2,40} )?Rule (?P<number>\d+(?:\.\w{1,3})*)\.?[ :–—-].{0,120}\bTable\b.{0,40}", re.I
)
_TO_THE_TABLE = 12  # blocks between a table's title and its grid: a date, and a legend of a line for each sign
_AT_THE_TOP = 6  # blocks of a letterhead, above the heading that says what a document is
_LONE_TABLE = 40  # blocks in a file that is only a table: a sheet of remarks, a title, a legend and notes
UNKNOWN_FILER = "Exchange"

_Parser = Callable[[Sequence[Block]], list[Section]]


def parse_exhibit(
    name: str, blocks: Sequence[Block], filer: str | None, repairs: list[Repair], forms: Forms, *, announced: bool
) -> Exhibit:
    """`filer` is the exchange whose rules these are where no heading says. It is None outside a filing."""
    marked = is_marked(blocks)
    # Tracked changes lose no mark, so they leave no old label fused to a new one.
    drawn = marked and any(run.style & (Style.STRIKE | Style.UNDERLINE) for block in blocks for run in block.runs)

    chapters = amended_chapters(blocks) if filer and marked else frozenset()
    contents = [aside.old for aside in asides_in(repairs) if aside.kind == "contents"]

    def roots(side: Sequence[Block], record: list[Repair]) -> tuple[Section, ...]:
        side = list(with_citations_opened(side)) if filer and marked else side
        return tuple(_Exhibit(side, name, filer, record, forms, drawn or announced, chapters).roots(contents))

    was: list[Repair] = []
    now: list[Repair] = []
    after = roots(take_side(blocks, "after") if marked else blocks, now)
    before = roots(take_side(blocks, "before"), was) if marked else after
    repairs += _only_on_its_side(now, was, Style.INSERTED) if marked else now
    repairs += (each for each in _only_on_its_side(was, now, Style.DELETED) if each not in was)
    return Exhibit(name, tuple(blocks), before, after, announced, marked, any(map(is_omission, blocks)))


def _only_on_its_side(own: list[Repair], other: list[Repair], mark: Style) -> Iterator[Repair]:
    """One side's repairs. A heading that is set aside from that side alone gets the mark which made it so."""
    shared = {repair.old for repair in other}
    for repair in own:
        if isinstance(repair, Aside) and repair.old not in shared:
            repair = replace(repair, runs=(Run(repair.old, mark, repair.place),))
        yield repair


def opens_table(blocks: Sequence[Block], at: int) -> bool:
    """Whether a block is the title of a rule's table, with the grid close below it."""
    if not isinstance(blocks[at], Paragraph) or not _TABLE_TITLE.fullmatch(blocks[at].text):
        return False
    for block in blocks[at + 1 : at + 1 + _TO_THE_TABLE]:
        if isinstance(block, Table):
            return True
        if len(block.text) > 200:
            break
    return False


def parse_table(blocks: Sequence[Block]) -> Section:
    title = blocks[0]
    found = _TABLE_TITLE.fullmatch(title.text)
    assert found and isinstance(title, Paragraph)
    number = found["number"].upper()
    return Section(f"table/{number}", number, "", replace(title, kind="heading"), tuple(blocks[1:]), place=title.place)


class _Exhibit:
    def __init__(
        self,
        blocks: Sequence[Block],
        name: str,
        filer: str | None,
        repairs: list[Repair],
        forms: Forms,
        blackline: bool,
        chapters: frozenset[str],
    ) -> None:
        self.forms, self.chapters = forms, chapters
        self.blocks, self.filer, self.repairs, self.blackline = blocks, filer, repairs, blackline
        self.address = "body" if filer is None else f"exhibit/{name}".rstrip("/")
        self.other: list[Block] = []

    def roots(self, contents: Sequence[str]) -> list[Section]:
        starts = self._starts()
        edges = [*starts, len(self.blocks)]
        self.other = list(self.blocks[: edges[0]])
        parts: list[tuple[_Parser, list[Block]]] = []
        advisory: list[Block] = []
        for (at, parse), end in zip(starts.items(), edges[1:], strict=True):
            if parse is None:
                advisory += self.blocks[at:end]
                continue
            parts.append((parse, list(self.blocks[at:end])))
            if parse == self._advisory:
                advisory = parts[-1][1]
        roots = [root for parse, blocks in parts for root in parse(blocks)]
        if roots and all(only_heads(block) or is_omission(block) for block in self.other):
            self.repairs += (
                set_aside("heading", "exhibit heading", b.text, b.place) for b in self.other if not is_omission(b)
            )
        elif self.other or self.filer is None:
            roots.insert(
                0, outline(self.other, self.address, self.repairs, blackline=self.blackline, contents=contents)
            )
        return roots

    def _starts(self) -> dict[int, _Parser | None]:
        """Where each part starts, and how to parse it. At None the last advisory goes on, after a rule it quotes."""
        starts: dict[int, _Parser | None] = {}
        blocks = self.blocks
        in_rules = False
        # Outside a filing, a document is a body unless it opens with an advisory or an exhibit, or is a rule's table.
        for at, block in enumerate(blocks):
            late = self.filer is None and not starts and at > _AT_THE_TOP
            if late and (len(blocks) > _LONE_TABLE):
                break
            if not late and self.forms.opens_advisory(blocks, at):
                starts[at], in_rules = self._advisory, False
            elif not isinstance(block, Paragraph):
                continue
            elif opens_table(blocks, at):
                starts[at], in_rules = lambda own: [parse_table(own)], False
            elif self.filer is None and not starts and (late or not self._is_lone_exhibit(at)):
                continue
            elif heading := exchange_heading(blocks, at):
                named = heading._replace(exchange=heading.exchange or self.filer or UNKNOWN_FILER)
                starts[at], in_rules = self._rules(named), True
            elif in_rules and self._advisory in starts.values() and self.forms.resumes_advisory(block.text):
                starts[at], in_rules = None, False
            elif self.filer and not in_rules and self._opens_rules(block.text):
                starts[at], in_rules = self._rules(Heading(self.filer)), True
        return starts

    def _opens_rules(self, text: str) -> bool:
        return text in self.chapters or (opens_rule(text) and not _TABLE_TITLE.fullmatch(text))

    def _is_lone_exhibit(self, at: int) -> bool:
        """Whether a blackline excerpt of a named exchange's rules starts here."""
        heading = exchange_heading(self.blocks, at) if self.blackline else None
        return bool(heading and heading.exchange) and any(map(is_omission, self.blocks))

    def _advisory(self, blocks: Sequence[Block]) -> list[Section]:
        return [self.forms.parse_advisory(blocks, self.repairs, blackline=self.blackline)]

    def _rules(self, heading: Heading) -> _Parser:
        def parse(blocks: Sequence[Block]) -> list[Section]:
            rules, other = parse_rules(
                blocks, heading._replace(chapters=self.chapters), self.repairs, blackline=self.blackline
            )
            self.other += other
            return rules

        return parse
