"""The commands on the protocol table: `table show`, `table log` and `table timings`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click
from click.core import ParameterSource

import regdiff
from regdiff.cli.answers import PATH, Answer, archive_option, as_json, as_of_option, as_text
from regdiff.cli.documents import marks_option
from regdiff.cli.output import Format, Output, Screen, options, warn
from regdiff.cli.progress import Bar

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice
    from regdiff.model.text import Side
    from regdiff.render.pen import Pen
    from regdiff.render.sheets import Sheet

_Command = TypeVar("_Command", bound=Callable[..., object])


@dataclass(frozen=True, slots=True)
class _Records:
    answer: Answer
    sheet: "Sheet"


def _csv(records: _Records, _: Screen) -> str:
    from regdiff.render.sheets import as_csv

    return as_csv(records.sheet)


def _xlsx(records: _Records, _: Screen) -> bytes:
    from regdiff.render import data
    from regdiff.render.sheets import Sheet, as_xlsx

    warnings = Sheet("Warnings", ("code", "message"), data.warnings(records.answer.warnings))
    return as_xlsx([records.sheet, warnings] if warnings.records else [records.sheet])


_FORMATS: dict[str, Format[_Records]] = {
    "text": Format(lambda records, screen: as_text(records.answer.lines, screen), (".txt",)),
    "json": Format(lambda records, _: as_json(records.answer.fields, records.answer.warnings), (".json",)),
    "csv": Format(_csv, (".csv",)),
    "xlsx": Format(_xlsx, (".xlsx",)),
}


def _shared_options(command: _Command) -> _Command:
    """The first four are the fields of a `Filter`."""
    shared = (
        click.option("--product", metavar="NAME", help="Keep to a product class or subgroup."),
        click.option("--exchange", metavar="NAME", help="Keep to one exchange."),
        click.option("--protocol", metavar="NAME", help="Keep to one protocol, by its short name or its letter."),
        click.option(
            "--instrument", type=click.Choice(["futures", "options"], case_sensitive=False), help="Keep to one of them."
        ),
        click.option("--rule", metavar="NUMBER", help="Which rule's table or windows, if the archive has several."),
        archive_option,
        options(_FORMATS),
    )
    for option in reversed(shared):
        command = option(command)
    return command


def _give(
    output: Output[_Records],
    lines: Callable[["Pen"], Iterable[str]],
    fields: dict[str, Any],
    sheet: "Sheet",
    warnings: Iterable["Notice"],
) -> None:
    notices = tuple(dict.fromkeys(warnings))
    warn(notices)
    output.write(_Records(Answer(lines, fields, notices), sheet))


@click.group(
    short_help="Show the protocol table, its changes and its wait windows.",
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
)
@click.pass_context
def table(context: click.Context) -> None:
    """Which protocol could a product use on a day, with what match percentage and wait, and when did that change?

    \b
    Examples:
      regdiff table show filing.pdf
      regdiff table show --as-of 2024-01-15 --product spice
      regdiff table log -o events.xlsx
      regdiff table timings --exchange LILEX
    """
    if context.invoked_subcommand is None:
        click.echo(context.get_help())


@table.command(short_help="Show the table in a file, or on a day.")
@click.argument("file", type=PATH, required=False)
@click.option(
    "--side", type=click.Choice(["before", "after"]), help="FILE's table before or after its marks. Default: after."
)
@marks_option
@as_of_option
@_shared_options
@click.pass_context
def show(
    context: click.Context,
    /,
    file: Path | None,
    side: "Side | None",
    marks: str | None,
    as_of: date | None,
    rule: str | None,
    store: Path,
    form: str | None,
    path: Path | None,
    **filters: str | None,
) -> None:
    """Show the protocol table in FILE, a filing or a workbook; or with no FILE, the archive's table on a day.

    A blank cell is not shown as permitted. A cell that could not be read is unknown, and shown as "?".

    \b
    Examples:
      regdiff table show filing.pdf --side before
      regdiff table show --as-of 2024-01-15 --product spice --instrument options
      regdiff table show -o table.xlsx
    """
    from regdiff.model.protocols import Filter
    from regdiff.render.protocols import data, terminal
    from regdiff.render.wording import day

    if file and (as_of or rule or context.get_parameter_source("store") is ParameterSource.COMMANDLINE):
        raise click.UsageError("--as-of, --rule and --archive ask the archive, so leave out FILE.")
    if not file and (side or marks):
        raise click.UsageError("--side and --marks describe a file, so name a FILE.")
    output, only = Output(_FORMATS, form, path, inputs=filter(None, (file, store))), Filter(**filters)
    if file:
        side = side or "after"
        found = regdiff.read_table(file, side, only=only, marks=marks, progress=Bar())
        occasion, warnings = f"In {file.name}, {side} any marks", found.warnings
    else:
        with regdiff.Archive(store) as archive:
            found = archive.table(as_of, rule=rule, only=only)
            warnings = (*found.warnings, *archive.warnings)
        occasion = f"On {day(as_of)}" if as_of else "The latest known table"
    fields = {"as_of": as_of and as_of.isoformat(), "side": side, **data.table(found)}
    _give(output, lambda pen: terminal.table(pen, found, occasion, only), fields, data.table_sheet(found), warnings)


@table.command(short_help="Show each change to a cell.")
@_shared_options
def log(rule: str | None, store: Path, form: str | None, path: Path | None, **filters: str | None) -> None:
    """Show each change to a cell of the protocol table, oldest first, and how it is known.

    \b
    Examples:
      regdiff table log
      regdiff table log --product timber --exchange BROBOT
      regdiff table log -o events.csv
    """
    from regdiff.model.protocols import Filter
    from regdiff.render.protocols import data, terminal

    output, only = Output(_FORMATS, form, path, inputs=[store]), Filter(**filters)
    with regdiff.Archive(store) as archive:
        events = archive.table_log(rule=rule, only=only)
        fields = {"events": list(map(data.event, events))}
        _give(output, lambda pen: terminal.log(pen, events, only), fields, data.event_sheet(events), archive.warnings)


@table.command(short_help="Show each protocol's wait window.")
@as_of_option
@_shared_options
def timings(
    as_of: date | None, rule: str | None, store: Path, form: str | None, path: Path | None, **filters: str | None
) -> None:
    """Show each protocol's wait window and its product exceptions, as each exchange's rule set them on a day.

    \b
    Examples:
      regdiff table timings
      regdiff table timings --as-of 2023-01-15 --exchange LILEX --product spice
    """
    from regdiff.model.protocols import Filter
    from regdiff.render.protocols import data, terminal

    output, only = Output(_FORMATS, form, path, inputs=[store]), Filter(**filters)
    with regdiff.Archive(store) as archive:
        found = archive.timings(as_of, rule=rule, only=only)
        warnings = (*found.warnings, *archive.warnings)
    sheet = data.timing_sheet(found)
    _give(output, lambda pen: terminal.timings(pen, found, only), data.timings(found), sheet, warnings)


COMMANDS = (table,)
