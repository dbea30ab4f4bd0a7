"""The answer of a command on tables, in each of its formats."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from regdiff.cli.output import Output, warn
from regdiff.render.formats.answers import Answer, Records

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice
    from regdiff.render.screen import Pen
    from regdiff.render.sheets import Sheet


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
