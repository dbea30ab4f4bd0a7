"""A blackline that regdiff wrote: its summary and margins are no part of the two texts, and its marks are certain."""

from regdiff.model.text import Style
from regdiff.readers.pdf.drawing import Box, Drawing

_USUAL_MARGIN = 72  # points


def trim(drawing: Drawing, text: Box) -> None:
    """Keeps what lies in the box, and records the other words as `margins`."""
    inside = [text.holds(word.left, word.baseline) for word in drawing.words]
    drawing.margins = " ".join(word.text for word, kept in zip(drawing.words, inside, strict=True) if not kept)
    drawing.words = [word for word, kept in zip(drawing.words, inside, strict=True) if kept]
    drawing.lines = [line for line in drawing.lines if text.holds(*line.centre)]
    drawing.squares, drawing.shapes = [], 0  # regdiff draws no check boxes and no outlined text
    drawing.width = min(drawing.width, text.right + _USUAL_MARGIN)  # by which layout judges whether a line is full


def settle_marks(drawing: Drawing) -> None:
    """Every strike deletes and every underline inserts, in a heading, a link or a cover sheet too."""

    def meant(style: Style) -> Style:
        if style & Style.STRIKE:
            return style | Style.DELETED
        return style | Style.INSERTED if style & Style.UNDERLINE else style

    for word in drawing.words:
        word.style = meant(word.style)
        word.styles = word.styles and [meant(style) for style in word.styles]
