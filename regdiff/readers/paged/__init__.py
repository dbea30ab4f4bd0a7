"""Pages to blocks: reading order, paragraphs, furniture, footnotes and tables. Knows no file format."""

from collections.abc import Iterable

from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.readers.paged.page import Page


def lay_out(pages: Iterable[Page]) -> tuple[tuple[Block, ...], tuple[Repair, ...]]:
    """The blocks of a whole document in reading order, and a record of all that was set aside."""
    return tuple(Paragraph(span.runs) for page in pages for span in page.spans), ()
