"""A page part of the way through layout."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from regdiff.readers.paged.lines import Line, lines_of
from regdiff.readers.paged.page import Page, Rule, Span
from regdiff.readers.paged.tables import Grid, find_tables


@dataclass(slots=True)
class Sheet:
    """`lines` run across the whole page, from the top down. Each step takes out those that it accounts for."""

    number: int
    width: float
    height: float
    lines: list[Line]
    tables: list[Grid]
    sideways: list[Span]
    rules: tuple[Rule, ...]
    trimmed: bool = False
    slanted: Sequence[Span] = ()
    folio: int | None = None  # the number that is printed on it

    @classmethod
    def of(cls, page: Page) -> "Sheet":
        tables, spans, sideways, slanted = find_tables(page)
        lines = lines_of(spans)
        return cls(page.number, page.width, page.height, lines, tables, sideways, page.rules, page.trimmed, slanted)


def text_size(sheets: Sequence[Sheet]) -> float:
    sizes: Counter[float] = Counter()
    for sheet in sheets:
        for line in sheet.lines:
            sizes[round(line.size * 2) / 2] += len(line.text)
    return max(sizes, key=lambda size: sizes[size], default=0)
