"""The command that makes a conformed copy: `apply`."""

from collections.abc import Sequence
from pathlib import Path

import click

import regdiff
from regdiff.cli.answers import PATH
from regdiff.cli.documents import marks_option
from regdiff.cli.output import Output, options, warn
from regdiff.cli.progress import Bar
from regdiff.render.formats.documents import APPLY_FORMATS


@click.command(short_help="Make the marks of filings in a rulebook, and write the conformed text.")
@click.argument("base", type=PATH)
@click.argument("filings", metavar="FILING...", type=PATH, nargs=-1, required=True)
@marks_option
@options(APPLY_FORMATS)
@click.option("--exit-code", is_flag=True, help="Exit 1 if a mark could not be applied.")
def apply(
    base: Path, filings: Sequence[Path], marks: str | None, form: str | None, path: Path | None, exit_code: bool
) -> None:
    """Make in BASE the changes that each FILING marks, in the order given.

    Only what is marked changes. A mark whose old words are not there, or whose change is already made, is a conflict:
    it is reported, and its place is left as it was. Html, docx and pdf show the whole text, marked against BASE.

    \b
    Examples:
      regdiff apply rulebook.pdf filing.pdf -o new.txt    the conformed text
      regdiff apply rulebook.pdf a.pdf b.pdf -o new.docx  the same, as tracked changes
    """
    from regdiff.render.conformed import verdict

    output = Output(APPLY_FORMATS, form, path, inputs=[base, *filings])
    result = regdiff.apply(base, *filings, marks=marks, progress=Bar())
    warn(result.warnings)
    output.write(result, note=verdict(result))
    if exit_code and result.conflicts:
        raise click.exceptions.Exit(1)


COMMANDS = (apply,)
