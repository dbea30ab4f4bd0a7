"""Bytes to blocks of marked runs. One reader a format; none knows any regulation."""

import re

from regdiff.model.blocks import Source
from regdiff.model.errors import RegdiffError
from regdiff.readers.decode import decode
from regdiff.readers.text import read_text

_WEB_PAGE = re.compile(r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype\s+html|html|head|body)\b", re.I | re.S)


def read_source(data: bytes) -> Source:
    """Reads a file's content in the format that the content shows. Errors give cause and remedy, without the name."""
    text = decode(data)
    if not text.strip():
        raise RegdiffError("the file is empty; check that it was saved or downloaded whole")
    if _WEB_PAGE.match(text[:4096]):
        from regdiff.readers.html import read_fragment

        if (blocks := read_fragment(text)) is not None:
            return Source("html", tuple(blocks))
    return read_text(text)
