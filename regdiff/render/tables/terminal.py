"""Any table, its events and the list of tables as lines for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from regdiff.model.cells import CellEvent, CellTable, ListedTable
from regdiff.render.controls import safe
from regdiff.render.screen import Pen
from regdiff.render.tables import phrases
from regdiff.render.wording import counted

_BAR = " | "
_INDENT = "  "
_NARROWEST = 12  # characters to which a column may be squeezed


def listing(pen: Pen, tables: Sequence[ListedTable]) -> Iterator[str]:
    for table in tables:
        yield pen.fill((table.name, "bold"))
        yield pen.fill((f"{phrases.place(table)}: {phrases.extent(table)}", "dim"), indent=2)
    yield pen.fill((f"{counted(len(tables), 'table')}." if tables else phrases.NO_TABLE, ""))


def cells(pen: Pen, tables: Sequence[CellTable], occasion: str) -> Iterator[str]:
    """`occasion` says which day's tables they are, or which side of which file."""
    for n, table in enumerate(tables):
        yield from [""] * bool(n)
        yield pen.fill((table.name, "bold"))
        yield pen.fill((f"{occasion}. {phrases.edition(table)}", "dim"))
        if not table.exact:
            yield pen.fill((phrases.NOT_CERTAIN, "uncertain"))
        yield ""
        yield from _grid(pen, table)


def _grid(pen: Pen, table: CellTable) -> Iterator[str]:
    head = phrases.Line(0, table.corner, list(map(phrases.path, table.columns)))
    rows = [
        [(_INDENT * line.depth, safe(line.name)), *(("", safe(text)) for text in line.texts)]
        for line in (head, *phrases.lines(table))
    ]
    widths = [max(1, *(len(lead + text) for lead, text in column)) for column in zip(*rows, strict=True)]
    room, most = pen.width - len(_BAR) * (len(widths) - 1), min(max(widths), pen.width)
    while most > _NARROWEST and sum(min(width, most) for width in widths) > room:
        most -= 1
    widths = [min(width, most) for width in widths]
    for n, row in enumerate(rows):
        wrapped = (
            [lead + piece for piece in textwrap.wrap(text, max(width - len(lead), 1))]
            for (lead, text), width in zip(row, widths, strict=True)
        )
        for pieces in zip_longest(*wrapped, fillvalue=""):
            yield pen.paint(_BAR.join(map(str.ljust, pieces, widths)).rstrip(), "" if n else "bold")
        if not n:
            yield pen.paint("-+-".join("-" * width for width in widths), "dim")


def events(pen: Pen, found: Sequence[CellEvent]) -> Iterator[str]:
    for (when, table, origin), held in phrases.occasions(found).items():
        yield pen.fill((f"{when}: {table}", "bold"), (f", {origin}", "dim"))
        for event in held:
            remark = phrases.remark(event)
            yield pen.fill(
                (f"{phrases.cell_name(event.row, event.column)}: ", ""),
                (event.old or "", "deleted"),
                (" ", ""),
                (event.new or "", "inserted"),
                (f" ({remark})" if remark else "", "uncertain" if event.significance == "uncertain" else "dim"),
                first="  - ",
            )
        yield ""
    yield f"{counted(len(found), 'change')}." if found else "No change is known."
