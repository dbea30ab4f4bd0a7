"""The formats of a comparison."""

from pathlib import Path
from typing import TYPE_CHECKING

from regdiff.model.errors import RegdiffError
from regdiff.render.formats import Format, Screen

if TYPE_CHECKING:
    from regdiff.model.change import Comparison


def _blackline_text(comparison: "Comparison", screen: Screen) -> str:
    from regdiff.render.blackline import terminal

    return terminal.blackline(comparison, color=screen.color, width=screen.width)


def _blackline_html(comparison: "Comparison", screen: Screen) -> str:
    from regdiff.render.blackline import html

    return html.blackline(comparison, evidence=screen.choices.evidence)


def _blackline_json(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render import data

    return data.dumps(data.comparison(comparison))


def _blackline_markdown(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render.blackline import markdown

    return markdown.blackline(comparison)


def _blackline_docx(comparison: "Comparison", screen: Screen) -> bytes:
    from regdiff.render.blackline import docx, redline, typeset

    if redline.is_possible(comparison) and not screen.choices.plain:
        return redline.redline(comparison, screen.choices.author)
    return docx.blackline(typeset.whole(comparison), screen.choices.author)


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


def _exhibit_docx(comparison: "Comparison", screen: Screen) -> bytes:
    from regdiff.render.blackline import docx, excerpt

    return docx.blackline(excerpt.exhibit(comparison), screen.choices.author)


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
EXHIBIT_FORMATS: dict[str, Format["Comparison"]] = {
    "html": Format(_exhibit_html, (".html", ".htm")),
    "docx": Format(_exhibit_docx, (".docx",)),
    "pdf": Format(_exhibit_pdf, (".pdf",)),
}


def blackline_formats(
    form: str | None, path: Path | None, *, excerpt: bool, on_original: bool
) -> dict[str, Format["Comparison"]]:
    """The table for these options. Raises RegdiffError if it lacks the format that is named, or that a suffix names."""
    if excerpt and on_original:
        raise RegdiffError("an excerpt has no original pages; leave out --excerpt or --on-original")
    if not excerpt and not on_original:
        return BLACKLINE_FORMATS
    formats, what, option = EXHIBIT_FORMATS, "an excerpt", "--excerpt"
    if on_original:
        from regdiff.render.formats.original import ORIGINAL_FORMATS

        formats, what, option = ORIGINAL_FORMATS, "the marked pages", "--on-original"
    suffix = path.suffix.lower() if path else ""
    form = form or next((name for name, each in BLACKLINE_FORMATS.items() if suffix in each.suffixes), None)
    if form and form not in formats:
        *most, last = formats
        raise RegdiffError(
            f"{what} cannot be written as {form}; choose {', '.join(most)} or {last}, or leave out {option}"
        )
    return formats
