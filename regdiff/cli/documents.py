"""The commands that read files and keep nothing: `compare` and `parse`."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

import regdiff
from regdiff.cli.answers import PATH
from regdiff.cli.output import Format, Output, Screen, options, warn
from regdiff.cli.progress import Bar
from regdiff.model.errors import RegdiffError

if TYPE_CHECKING:
    from regdiff.model.change import Comparison
    from regdiff.model.document import Document
    from regdiff.model.text import Side

# Whether a file can be read is for the library to say, with the cause and the remedy.
marks_option = click.option(
    "--marks",
    metavar="LIST",
    help="Override the legend: none, or any of underline, bold, italic, blue, green (insertions), "
    "brackets, braces, parentheses, red (deletions). Write inserted=red or deleted=green for a colour's other meaning.",
)


def _blackline_text(comparison: "Comparison", screen: Screen) -> str:
    from regdiff.render.blackline import terminal

    return terminal.blackline(comparison, color=screen.color, width=screen.width)


def _blackline_html(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render.blackline import html

    return html.blackline(comparison)


def _blackline_json(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render import data

    return data.dumps(data.comparison(comparison))


def _blackline_markdown(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render.blackline import markdown

    return markdown.blackline(comparison)


def _blackline_docx(comparison: "Comparison", _: Screen) -> bytes:
    from regdiff.render.blackline import docx, typeset

    return docx.blackline(typeset.whole(comparison))


def _blackline_pdf(comparison: "Comparison", _: Screen) -> bytes:
    from regdiff.render.blackline import pdf, typeset

    return pdf.blackline(typeset.whole(comparison))


def _changes_csv(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render.blackline import changelist

    return changelist.as_csv(comparison)


def _changes_xlsx(comparison: "Comparison", _: Screen) -> bytes:
    from regdiff.render.blackline import changelist

    return changelist.as_xlsx(comparison)


def _exhibit_html(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render.blackline import excerpt, printable

    return printable.html(excerpt.exhibit(comparison))


def _exhibit_docx(comparison: "Comparison", _: Screen) -> bytes:
    from regdiff.render.blackline import docx, excerpt

    return docx.blackline(excerpt.exhibit(comparison))


def _exhibit_pdf(comparison: "Comparison", _: Screen) -> bytes:
    from regdiff.render.blackline import excerpt, pdf

    return pdf.blackline(excerpt.exhibit(comparison))


BLACKLINE_FORMATS: dict[str, Format["Comparison"]] = {
    "text": Format(_blackline_text, (".txt",)),
    "html": Format(_blackline_html, (".html", ".htm")),
    "json": Format(_blackline_json, (".json",)),
    "md": Format(_blackline_markdown, (".md", ".markdown")),
    "docx": Format(_blackline_docx, (".docx",)),
    "pdf": Format(_blackline_pdf, (".pdf",)),
    "csv": Format(_changes_csv, (".csv",)),
    "xlsx": Format(_changes_xlsx, (".xlsx",)),
}
_EXHIBIT_FORMATS: dict[str, Format["Comparison"]] = {
    "html": Format(_exhibit_html, (".html", ".htm")),
    "docx": Format(_exhibit_docx, (".docx",)),
    "pdf": Format(_exhibit_pdf, (".pdf",)),
}


def _exhibit_formats(form: str | None, path: Path | None) -> dict[str, Format["Comparison"]]:
    suffix = path.suffix.lower() if path else ""
    form = form or next((name for name, each in BLACKLINE_FORMATS.items() if suffix in each.suffixes), None)
    if form and form not in _EXHIBIT_FORMATS:
        raise RegdiffError(f"an excerpt cannot be written as {form}; choose html, docx or pdf, or leave out --excerpt")
    return _EXHIBIT_FORMATS


@click.command(short_help="Show what changed between two files, or what one filing marks.")
@click.argument("old", type=PATH)
@click.argument("new", type=PATH, required=False)
@click.option("--only", metavar="ADDRESS", help="Keep to one section and all below it, such as 'advisory 3'.")
@click.option("--excerpt", is_flag=True, help="Write an exhibit of only the changed sections: html, docx or pdf.")
@marks_option
@options(BLACKLINE_FORMATS)
@click.option(
    "--exit-code", is_flag=True, help="Exit 1 if a change is substantive or uncertain, or a part was not compared."
)
def compare(
    old: Path,
    new: Path | None,
    only: str | None,
    excerpt: bool,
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
    from regdiff.render.summary import verdict

    formats = _exhibit_formats(form, path) if excerpt else BLACKLINE_FORMATS
    output = Output(formats, form, path, inputs=filter(None, (old, new)))
    comparison = regdiff.compare(old, new, only=only, marks=marks, progress=Bar())
    warn(comparison.warnings)
    output.write(comparison, note=verdict(comparison))
    if exit_code and comparison.differs:
        raise click.exceptions.Exit(1)


class Parsed(NamedTuple):
    document: "Document"
    side: "Side"


def _parsed_outline(parsed: Parsed, screen: Screen) -> str:
    from regdiff.render.blackline import terminal

    return terminal.outline(parsed.document, parsed.side, color=screen.color)


def _parsed_text(parsed: Parsed, _: Screen) -> str:
    from regdiff.render.blackline import terminal

    return terminal.safe(parsed.document.text(parsed.side)) + "\n"


def _parsed_json(parsed: Parsed, _: Screen) -> str:
    from regdiff.render import data

    return data.dumps(data.document(parsed.document, parsed.side))


PARSE_FORMATS: dict[str, Format[Parsed]] = {
    "outline": Format(_parsed_outline),
    "text": Format(_parsed_text, (".txt",)),
    "json": Format(_parsed_json, (".json",)),
}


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
