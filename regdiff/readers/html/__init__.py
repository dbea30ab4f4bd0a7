"""HTML to blocks. Nothing is fetched."""

from regdiff.model import limits
from regdiff.model.blocks import Block, Source
from regdiff.model.errors import RegdiffError
from regdiff.readers.decode import decode
from regdiff.readers.html.flow import Reader
from regdiff.readers.html.pages import paginate
from regdiff.readers.html.tree import declared_charset, parse


def read_html(data: bytes) -> Source:
    """Reads a web page as a browser would show it with no script run and no other file loaded."""
    root = parse(decode(data, declared_charset(data)))
    if root is None:
        raise limits.HTML_DEPTH.refusal("the web page")
    reader = Reader(root, limits.Budget(limits.CELLS), whole_page=True)
    blocks = paginate(reader.read(), reader.page_starts, reader.repairs)
    if not blocks:
        raise RegdiffError("the web page has no text; if a script or a frame supplies it, print the page to PDF")
    return Source("html", tuple(blocks), repairs=tuple(reader.repairs))


def read_fragment(source: str, first_line: int, cells: limits.Budget) -> list[Block] | None:
    """The blocks of a piece of HTML that starts on this line of its file; None if it nests too deeply to read whole."""
    root = parse(source)
    return None if root is None else Reader(root, cells, first_line).read()
