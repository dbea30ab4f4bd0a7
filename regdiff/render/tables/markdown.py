"""Any table, its events, and any records as Markdown. Each function yields blocks, which `page` joins."""

from collections.abc import Iterable, Iterator, Sequence

from regdiff.model.blocks import Notice
from regdiff.model.cells import CellEvent, CellTable
from regdiff.render.blackline.markdown import escape
from regdiff.render.sheets import Sheet
from regdiff.render.tables import phrases
from regdiff.render.wording import sentence


def page(blocks: Iterable[str], warnings: Iterable[Notice]) -> str:
    notices = (f"> **Warning:** {escape(sentence(notice.message))}" for notice in warnings)
    return "\n\n".join((*notices, *blocks)) + "\n"


def records(sheet: Sheet) -> Iterator[str]:
    yield f"# {sheet.name}"
    yield _grid([["" if value is None else str(value) for value in row] for row in sheet.rows()])


def cells(tables: Sequence[CellTable], occasion: str) -> Iterator[str]:
    for table in tables:
        yield f"# {escape(table.name)}"
        yield escape(f"{occasion}. {phrases.edition(table)} {'' if table.exact else phrases.NOT_CERTAIN}".strip())
        body = ([phrases.path(row), *line.texts] for row, line in zip(table.rows, phrases.lines(table), strict=True))
        yield _grid([[table.corner, *map(phrases.path, table.columns)], *body])


def events(found: Sequence[CellEvent]) -> Iterator[str]:
    yield "# Changes to cells"
    for (when, table, origin), held in phrases.occasions(found).items():
        yield "## " + escape(f"{when}: {table}, {origin}")
        body = ([phrases.cell_name(e.row, e.column), e.old or "", e.new or "", phrases.remark(e)] for e in held)
        yield _grid([["Cell", "Was", "Is", "Remark"], *body])
    if not found:
        yield "No change is known."


def _grid(rows: Sequence[Sequence[str]]) -> str:
    head, *body = ([escape(text) for text in row] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *body))
