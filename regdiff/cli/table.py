"""The commands on tables: `table list`, `table show`, `table log` and `table timings`."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click
from click.core import ParameterSource

import regdiff
from regdiff.cli.answers import PATH, archive_option, as_of_option, opened
from regdiff.cli.documents import marks_option
from regdiff.cli.output import Output, options
from regdiff.cli.progress import Bar
from regdiff.cli.records import give
from regdiff.render.formats.answers import RECORD_FORMATS, Records

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice
    from regdiff.model.cells import CellTable
    from regdiff.model.text import Side

_Command = TypeVar("_Command", bound=Callable[..., object])
_table_option = click.option(
    "--table",
    "name",
    metavar="NAME",
    help="Any table, by words of its heading or of its series. Default: the protocol table.",
)


def _shared_options(command: _Command) -> _Command:
    """The first four are the fields of a `Filter`."""
    shared = (
        click.option("--product", metavar="NAME", help="Keep to a product class or subgroup."),
        click.option("--exchange", metavar="NAME", help="Keep to one exchange."),
        click.option("--protocol", metavar="NAME", help="Keep to one protocol, by its short name or its letter."),
        click.option(
            "--instrument", type=click.Choice(["futures", "options"], case_sensitive=False), help="Keep to one of them."
        ),
        click.option(
            "--rule", metavar="NUMBER", help="Which rule's table or windows, if there are several: '[EXCHANGE] 539'."
        ),
        archive_option,
        options(RECORD_FORMATS),
    )
    for option in reversed(shared):
        command = option(command)
    return command


def _refuse_filters(rule: str | None, filters: dict[str, str | None]) -> None:
    if given := [name for name, typed in {**filters, "rule": rule}.items() if typed]:
        raise click.UsageError(f"--{given[0]} is for the protocol table, and does not go with --table.")


def _give_cells(
    output: Output[Records],
    tables: Sequence["CellTable"],
    occasion: str,
    asked: dict[str, str | None],
    warnings: Iterable["Notice"] = (),
) -> None:
    from regdiff.render.tables import data, markdown, terminal

    fields, sheet = data.cells(tables)
    notices = (*(notice for each in tables for notice in each.warnings), *warnings)
    give(
        output, lambda pen: terminal.cells(pen, tables, occasion), asked | fields, sheet, notices,
        lambda: markdown.cells(tables, occasion),
    )  # fmt: skip


@click.group(
    short_help="Show a table on any day, and each change to its cells.",
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
)
@click.pass_context
def table(context: click.Context) -> None:
    """What did a table say on a day, and when did each cell change?

    Without --table, the table is the protocol table: which protocol a product could use, with what match percentage
    and wait.

    \b
    Examples:
      regdiff table list
      regdiff table log --table "fee schedule"
      regdiff table show filing.pdf
      regdiff table show --as-of 2024-01-15 --product spice
      regdiff table log -o events.xlsx
      regdiff table timings --exchange LILEX
    """
    if context.invoked_subcommand is None:
        click.echo(context.get_help())


@table.command("list", short_help="List the tables in a file, or in the archive.")
@click.argument("file", type=PATH, required=False)
@archive_option
@options(RECORD_FORMATS)
@click.pass_context
def list_(context: click.Context, /, file: Path | None, store: Path, form: str | None, path: Path | None) -> None:
    """List the tables in FILE, or with no FILE all that the archive has, by the names that --table takes.

    \b
    Examples:
      regdiff table list
      regdiff table list fees.pdf
    """
    from regdiff.render.tables import data, terminal

    if file and context.get_parameter_source("store") is ParameterSource.COMMANDLINE:
        raise click.UsageError("--archive asks the archive, so leave out FILE.")
    output = Output(RECORD_FORMATS, form, path, inputs=filter(None, (file, store)))
    if file:
        document = regdiff.read(file, progress=Bar())
        found, warnings = regdiff.list_tables(document), document.warnings
    else:
        with opened(store) as archive:
            found, warnings = archive.table_list(), tuple(archive.warnings)
    give(output, lambda pen: terminal.listing(pen, found), *data.listing(found), warnings)


@table.command(short_help="Show the table in a file, or on a day.")
@click.argument("file", type=PATH, required=False)
@click.option(
    "--side", type=click.Choice(["before", "after"]), help="FILE's table before or after its marks. Default: after."
)
@marks_option
@as_of_option
@_table_option
@_shared_options
@click.pass_context
def show(
    context: click.Context,
    /,
    file: Path | None,
    side: "Side | None",
    marks: str | None,
    as_of: date | None,
    name: str | None,
    rule: str | None,
    store: Path,
    form: str | None,
    path: Path | None,
    **filters: str | None,
) -> None:
    """Show a table in FILE, a filing or a workbook; or with no FILE, the archive's table on a day.

    In the protocol table, a blank cell is not shown as permitted, and one that could not be read is shown as "?".

    \b
    Examples:
      regdiff table show filing.pdf --side before
      regdiff table show --as-of 2024-01-15 --product spice --instrument options
      regdiff table show --table "position limits" --as-of 2024-01-15
      regdiff table show -o table.xlsx
    """
    from regdiff.model.protocols import Filter
    from regdiff.render.tables.protocols import data, terminal
    from regdiff.render.wording import day

    if file and (as_of or rule or context.get_parameter_source("store") is ParameterSource.COMMANDLINE):
        raise click.UsageError("--as-of, --rule and --archive ask the archive, so leave out FILE.")
    if not file and (side or marks):
        raise click.UsageError("--side and --marks describe a file, so name a FILE.")
    output, only = Output(RECORD_FORMATS, form, path, inputs=filter(None, (file, store))), Filter(**filters)
    occasion = f"On {day(as_of)}" if as_of else "The latest known table"
    if file:
        side = side or "after"
        occasion = f"In {file.name}, {side} any marks"
    asked = {"as_of": as_of.isoformat() if as_of else None, "side": side}
    if name is not None:
        _refuse_filters(rule, filters)
        if file and side:
            _give_cells(output, [regdiff.read_cells(file, name, side, marks=marks, progress=Bar())], occasion, asked)
        else:
            with opened(store) as archive:
                _give_cells(output, archive.cells(name, as_of), occasion, asked, archive.warnings)
        return
    if file and side:
        found = regdiff.read_table(file, side, only=only, marks=marks, progress=Bar())
        warnings = found.warnings
    else:
        with opened(store) as archive:
            found = archive.table(as_of, rule=rule, only=only)
            warnings = (*found.warnings, *archive.warnings)
    fields = asked | data.table(found)
    give(output, lambda pen: terminal.table(pen, found, occasion, only), fields, data.table_sheet(found), warnings)


@table.command(short_help="Show each change to a cell.")
@_table_option
@_shared_options
def log(
    name: str | None, rule: str | None, store: Path, form: str | None, path: Path | None, **filters: str | None
) -> None:
    """Show each change to a cell of a table, oldest first, and how it is known.

    \b
    Examples:
      regdiff table log
      regdiff table log --product timber --exchange BROBOT
      regdiff table log --table "fee schedule" -o events.csv
    """
    from regdiff.model.protocols import Filter
    from regdiff.render.tables.protocols import data, terminal

    output, only = Output(RECORD_FORMATS, form, path, inputs=[store]), Filter(**filters)
    if name is not None:
        _refuse_filters(rule, filters)
        _cell_log(output, store, name)
        return
    with opened(store) as archive:
        events = archive.table_log(rule=rule, only=only)
        fields = {"events": list(map(data.event, events))}
        give(output, lambda pen: terminal.log(pen, events, only), fields, data.event_sheet(events), archive.warnings)


def _cell_log(output: Output[Records], store: Path, name: str) -> None:
    from regdiff.render.tables import data, markdown, terminal

    with opened(store) as archive:
        events, warnings = archive.cell_log(name), archive.warnings
    give(
        output,
        lambda pen: terminal.events(pen, events),
        *data.events(events),
        warnings,
        lambda: markdown.events(events),
    )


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
    from regdiff.render.tables.protocols import data, terminal

    output, only = Output(RECORD_FORMATS, form, path, inputs=[store]), Filter(**filters)
    with opened(store) as archive:
        found = archive.timings(as_of, rule=rule, only=only)
        warnings = (*found.warnings, *archive.warnings)
    sheet = data.timing_sheet(found)
    give(output, lambda pen: terminal.timings(pen, found, only), data.timings(found), sheet, warnings)


COMMANDS = (table,)
