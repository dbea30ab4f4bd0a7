"""A page part of the way through layout."""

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

    @classmethod
    def of(cls, page: Page) -> "Sheet":
        tables, spans, sideways = find_tables(page)
        return cls(page.number, page.width, page.height, lines_of(spans), tables, sideways, page.rules, page.trimmed)
