"""The commands that read files and keep nothing: `compare` and `parse`."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

import regdiff
from regdiff.cli.answers import PATH
from regdiff.cli.output import Output, options, warn
from regdiff.cli.progress import Bar
from regdiff.render.formats import Choices
from regdiff.render.formats.blackline import BLACKLINE_FORMATS, blackline_formats
from regdiff.render.formats.documents import PARSE_FORMATS, Parsed

if TYPE_CHECKING:
    from regdiff.model.text import Side

# Whether a file can be read is for the library to say, with the cause and the remedy.
marks_option = click.option(
    "--marks",
    metavar="LIST",
    help="Override the legend: none, or any of underline, bold, italic, blue, green (insertions), "
    "brackets, braces, parentheses, red (deletions). Write inserted=red or deleted=green for a colour's other meaning.",
)
evidence_option = click.option(
    "--evidence",
    type=click.Choice(["none", "uncertain", "all"]),
    default="uncertain",
    help="In html, which changes show the passage as cut from the originals. Default: uncertain.",
)


@click.command(short_help="Show what changed between two files, or what one filing marks.")
@click.argument("old", type=PATH)
@click.argument("new", type=PATH, required=False)
@click.option("--only", metavar="ADDRESS", help="Keep to one section and all below it, such as 'advisory 3'.")
@click.option("--formatting", is_flag=True, help="Also show changes of emphasis, size and indentation: Word or HTML.")
@click.option(
    "--ignore",
    metavar="PATTERN",
    multiple=True,
    help="Class as noise each change that lies wholly within matches of this regular expression. May be repeated.",
)
@click.option("--excerpt", is_flag=True, help="Write an exhibit of only the changed sections: html, docx or pdf.")
@click.option("--on-original", is_flag=True, help="Mark the changes on the PDFs' own pages: pdf or html.")
@click.option("--plain", is_flag=True, help="In Word, write the two texts anew, and not into NEW's own file.")
@click.option("--author", metavar="NAME", help="The reviewer of the tracked changes in Word. Default: one a class.")
@evidence_option
@marks_option
@options(BLACKLINE_FORMATS)
@click.option(
    "--exit-code", is_flag=True, help="Exit 1 if a change is substantive or uncertain, or a part was not compared."
)
def compare(
    old: Path,
    new: Path | None,
    only: str | None,
    formatting: bool,
    ignore: tuple[str, ...],
    excerpt: bool,
    on_original: bool,
    plain: bool,
    author: str | None,
    evidence: Literal["none", "uncertain", "all"],
    marks: str | None,
    form: str | None,
    path: Path | None,
    exit_code: bool,
) -> None:
    """Show what changed from OLD to NEW, each read as it stands after its filer's marks.

    With one file, show the filer's own marks and nothing else: its text before them against its text after.

    \b
    Examples:
      regdiff compare old.txt new.txt                    the changes, in the terminal
      regdiff compare old.txt new.txt -o blackline.html  a blackline to read or send
      regdiff compare old.txt new.txt -o changes.docx    tracked changes, for Word
      regdiff compare old.txt new.txt --excerpt -o a.pdf an exhibit for a filing
      regdiff compare old.txt new.txt --only 5.2         one section
      regdiff compare filing.txt --format json           the filer's marks, as data
    """
    from regdiff.render.pages import compiling
    from regdiff.render.summary import verdict

    formats = blackline_formats(form, path, excerpt=excerpt, on_original=on_original)
    output = Output(formats, form, path, inputs=filter(None, (old, new)))
    with compiling("blackline.html") if output.format is BLACKLINE_FORMATS["html"] else nullcontext():
        result = regdiff.compare(old, new, only=only, formatting=formatting, ignore=ignore, marks=marks, progress=Bar())
        warn(result.warnings)
        output.write(result, note=verdict(result), choices=Choices(author, plain, evidence))
    if exit_code and result.differs:
        raise click.exceptions.Exit(1)


@click.command(short_help="Show what was understood of a file.")
@click.argument("file", type=PATH)
@click.option(
    "--side",
    type=click.Choice(["before", "after"]),
    default="after",
    help="The text before or after the filer's marks. Default: after.",
)
@marks_option
@options(PARSE_FORMATS)
def parse(file: Path, side: "Side", marks: str | None, form: str | None, path: Path | None) -> None:
    """Show what was understood of FILE: its details, the address of each section, and the repairs made.

    \b
    Examples:
      regdiff parse filing.txt                           the outline
      regdiff parse filing.txt --format text             the whole clean text
      regdiff parse filing.txt --side before -o old.txt  the text that it amends
    """
    output = Output(PARSE_FORMATS, form, path, inputs=[file])
    document = regdiff.read(file, marks=marks, progress=Bar())
    warn(document.warnings)
    output.write(Parsed(document, side))


COMMANDS = (compare, parse)
