"""HTML to blocks. Nothing is fetched."""

from regdiff.model import limits
from regdiff.model.blocks import Block, Repair, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place
from regdiff.readers import asides
from regdiff.readers.decode import decode, misread
from regdiff.readers.html.flow import Reader
from regdiff.readers.html.inventory import inventory
from regdiff.readers.html.pages import paginate
from regdiff.readers.html.tree import comments, declared_charset, parse


def read_html(data: bytes) -> Source:
    """Reads a web page as a browser would show it with no script run and no other file loaded."""
    source = decode(data, declared_charset(data))
    root = parse(source)
    if root is None:
        raise limits.HTML_DEPTH.refusal("the web page")
    reader = Reader(root, limits.Budget(limits.CELLS), whole_page=True)
    blocks = paginate(reader.read(), reader.page_starts, reader.repairs)
    if not blocks:
        raise RegdiffError("the web page has no text; if a script or a frame supplies it, print the page to PDF")
    repairs = (*reader.repairs, *_comments(source, 1))
    held = inventory(root, reader.edges, reader.fonts)
    return Source("html", tuple(blocks), repairs=repairs, warnings=misread(data, source), inventory=held)


def read_fragment(
    source: str, first_line: int, cells: limits.Budget, repairs: list[Repair] | None = None
) -> list[Block] | None:
    """The blocks of a piece of HTML that starts on this line of its file; None if it nests too deeply to read whole.

    What it sets aside is added to `repairs`.
    """
    root = parse(source)
    if root is None:
        return None
    reader = Reader(root, cells, first_line)
    blocks = reader.read()
    if repairs is not None:
        repairs += (*reader.repairs, *_comments(source, first_line))
    return blocks


def _comments(source: str, first_line: int) -> list[Repair]:
    return [aside for text, n in comments(source) for aside in asides.comment(text, Place(line=first_line + n - 1))]
