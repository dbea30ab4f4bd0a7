"""The formats of a comparison that is marked on the files' own pages."""

from typing import TYPE_CHECKING

from regdiff.render.formats import Format, Screen

if TYPE_CHECKING:
    from regdiff.model.change import Comparison


def _side_by_side(comparison: "Comparison", _: Screen) -> str:
    from regdiff.render.original import html

    return html.side_by_side(comparison)


def _annotated(comparison: "Comparison", screen: Screen) -> bytes:
    from regdiff.render.original import pdf

    return pdf.annotated(comparison, screen.choices.author)


ORIGINAL_FORMATS: dict[str, Format["Comparison"]] = {
    "html": Format(_side_by_side, (".html", ".htm")),
    "pdf": Format(_annotated, (".pdf",)),
}
