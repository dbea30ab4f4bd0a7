"""The command by which a person sees and corrects a file's dates and status: `status`."""

from datetime import date
from pathlib import Path

import click

from regdiff.cli.answers import archive_option, give, iso_day, opened
from regdiff.cli.output import Output, options
from regdiff.render.formats.answers import ANSWER_FORMATS


@click.command(short_help="Show or correct a file's dates and status.")
@click.argument("name", metavar="FILE")
@click.option("--part", metavar="ADDRESS", help="Speak of this rule or exhibit alone.")
@click.option("--effective", type=iso_day, metavar="DATE", help="It takes effect on this day.")
@click.option("--until", type=iso_day, metavar="DATE", help="The earlier text returns on this day.")
@click.option("--permanent", is_flag=True, help="It has no end.")
@click.option("--exact/--inexact", default=None, help="Its date of effect is fixed, or is not.")
@click.option("--withdrawn/--in-force", default=None, help="It never took effect, or it stands after all.")
@click.option("--corrects", metavar="FILE", help="It replaces this file.")
@click.option("--clear", is_flag=True, help="Take back what people have stated.")
@click.option("--note", metavar="WHY", default="", help="Keep a reason with the statement.")
@click.option("--author", metavar="NAME", help="Who states it. Default: your login name.")
@archive_option
@options(ANSWER_FORMATS)
def status(
    name: str,
    part: str | None,
    effective: date | None,
    until: date | None,
    permanent: bool,
    exact: bool | None,
    withdrawn: bool | None,
    corrects: str | None,
    clear: bool,
    note: str,
    author: str | None,
    store: Path,
    form: str | None,
    path: Path | None,
) -> None:
    """Show when each text of FILE holds, and why; or correct that. FILE is an id, a submission number or a name.

    A statement stays in the archive with its author and time, and outranks whatever a letter says.

    \b
    Examples:
      regdiff status 23-119
      regdiff status 23-119 --part "lilex 539" --effective 2023-10-02
      regdiff status 23-119 --withdrawn --note "by telephone"
      regdiff status 23-119 --clear
    """
    from regdiff.render.history import data, terminal

    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        file = archive.find(name)
        if any((part, effective, until, permanent, corrects, clear, note, author)) or {exact, withdrawn} != {None}:
            found = archive.state(
                file, part=part, effective=effective, until=until, permanent=permanent, exact=exact,
                withdrawn=withdrawn, corrects=archive.find(corrects) if corrects else None, clear=clear,
                note=note, author=author,
            )  # fmt: skip
        else:
            found = archive.status(file)
        give(output, lambda pen: terminal.status(pen, found), data.status(found), archive.warnings)


COMMANDS = (status,)
