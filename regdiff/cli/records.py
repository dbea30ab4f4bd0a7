"""The answer of a command on tables, in each of its formats."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from regdiff.cli.answers import Answer, as_json, as_text
from regdiff.cli.output import Format, Output, Screen, warn

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice
    from regdiff.render.screen import Pen
    from regdiff.render.sheets import Sheet


@dataclass(frozen=True, slots=True)
class Records:
    """`blocks` are the Markdown, where the sheet's rows would not do."""

    answer: Answer
    sheet: "Sheet"
    blocks: Callable[[], Iterable[str]] | None = None


def _csv(records: Records, _: Screen) -> str:
    from regdiff.render.sheets import as_csv

    return as_csv(records.sheet)


def _xlsx(records: Records, _: Screen) -> bytes:
    from regdiff.render import data
    from regdiff.render.sheets import Sheet, as_xlsx

    warnings = Sheet("Warnings", ("code", "message"), data.warnings(records.answer.warnings))
    return as_xlsx([records.sheet, warnings] if warnings.records else [records.sheet])


def _markdown(records: Records, _: Screen) -> str:
    from regdiff.render.tables import markdown

    return markdown.page(
        records.blocks() if records.blocks else markdown.records(records.sheet), records.answer.warnings
    )


FORMATS: dict[str, Format[Records]] = {
    "text": Format(lambda records, screen: as_text(records.answer.lines, screen), (".txt",)),
    "json": Format(lambda records, _: as_json(records.answer.fields, records.answer.warnings), (".json",)),
    "csv": Format(_csv, (".csv",)),
    "xlsx": Format(_xlsx, (".xlsx",)),
    "md": Format(_markdown, (".md", ".markdown")),
}


def give(
    output: Output[Records],
    lines: Callable[["Pen"], Iterable[str]],
    fields: dict[str, Any],
    sheet: "Sheet",
    warnings: Iterable["Notice"],
    blocks: Callable[[], Iterable[str]] | None = None,
) -> None:
    notices = tuple(dict.fromkeys(warnings))
    warn(notices)
    output.write(Records(Answer(lines, fields, notices), sheet, blocks))
