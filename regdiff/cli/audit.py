"""The command that audits one filing: `check`."""

from pathlib import Path
from typing import Literal

import click
from click.core import ParameterSource

import regdiff
from regdiff.cli.answers import PATH, archive_option, opened
from regdiff.cli.documents import marks_option
from regdiff.cli.output import Output, options, warn
from regdiff.cli.progress import Bar
from regdiff.render.formats import Choices
from regdiff.render.formats.documents import AUDIT_FORMATS


@click.command(short_help="List what to review in a filing, such as changes that it does not mark.")
@click.argument("file", type=PATH)
@click.option("--against", type=PATH, metavar="PRIOR", help="The file that holds the text which FILE amends.")
@archive_option
@click.option(
    "--evidence",
    type=click.Choice(["none", "uncertain", "all"]),
    default="all",
    help="In html, each finding shows the passage as cut from the originals, unless this is none.",
)
@marks_option
@options(AUDIT_FORMATS)
@click.option("--exit-code", is_flag=True, help="Exit 1 if there is anything to review.")
@click.pass_context
def check(
    context: click.Context,
    file: Path,
    against: Path | None,
    store: Path,
    evidence: Literal["none", "uncertain", "all"],
    marks: str | None,
    form: str | None,
    path: Path | None,
    exit_code: bool,
) -> None:
    """List what a reviewer may want to look at in FILE: changes that its blackline does not mark, and exhibits, dates
    and references that disagree. A finding is something to review, and no claim that a rule was broken.

    Unmarked changes show only against the prior text. It comes from PRIOR, or else from the archive if there is one.
    FILE is not stored.

    \b
    Examples:
      regdiff check new.pdf --against prior.pdf     against the filing before it
      regdiff check new.pdf --archive rules.db      against the archive's text
      regdiff check new.pdf -o findings.html        a page to read or send
    """
    from regdiff.render.audit import headline

    output = Output(AUDIT_FORMATS, form, path, inputs=filter(None, (file, against, store)))
    named = context.get_parameter_source("store") is not ParameterSource.DEFAULT
    if against is None and (named or store.exists()):
        with opened(store) as archive:
            result = archive.check(file, marks=marks, progress=Bar())
    else:
        result = regdiff.check(file, against, marks=marks, progress=Bar())
    warn(result.warnings)
    output.write(result, note=headline(result), choices=Choices(evidence=evidence))
    if exit_code and result.findings:
        raise click.exceptions.Exit(1)


COMMANDS = (check,)
