"""One word or figure changed in a PDF's content stream, glyph for glyph, and saved as an update at the file's end."""

import re
from codecs import escape_decode
from collections.abc import Iterator
from functools import lru_cache
from io import BytesIO
from random import Random
from typing import NamedTuple

from pdfminer.pdfdocument import PDFDocument
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import dict_value, stream_value

from benchmarks.real.editing import WORD, Edit, another
from benchmarks.real.texts import pdftotext

_STRING = rb"\((?:\\.|[^\\()])*\)|<[0-9A-Fa-f\s]*>"
_OPERATOR = re.compile(rb"/([^\s/]+)\s+[-\d.]+\s+Tf|(?:%b)\s*Tj|\[(?:%b|[-\d.\s])*\]\s*TJ" % (_STRING, _STRING), re.S)


class _Glyph(NamedTuple):
    text: str
    code: bytes
    font: bytes
    string: tuple[int, int]  # where its string stands in the stream
    operator: int


@lru_cache(maxsize=1)
def _opened(data: bytes) -> tuple[PDFDocument, list[PDFPage]]:
    file = PDFDocument(PDFParser(BytesIO(data)))
    return file, list(PDFPage.create_pages(file))


def _glyphs(stream: bytes, fonts: dict[bytes, PDFFont]) -> Iterator[_Glyph]:
    name = b""
    for operator in _OPERATOR.finditer(stream):
        name = operator[1] or name
        if operator[1] or name not in fonts:
            continue
        size = 2 if fonts[name].is_multibyte() else 1
        for string in re.compile(_STRING, re.S).finditer(stream, *operator.span()):
            inner = string[0][1:-1]
            literal = string[0].startswith(b"(")
            codes = escape_decode(re.sub(rb"\\([()])", rb"\1", inner))[0] if literal else bytes.fromhex(inner.decode())
            for code in (codes[at : at + size] for at in range(0, len(codes), size)):
                try:
                    text = fonts[name].to_unichr(int.from_bytes(code, "big"))
                except PDFUnicodeNotDefined:
                    text = ""
                yield _Glyph(text if len(text) == 1 else "\ufffd", code, name, string.span(), operator.start())


def _updated(data: bytes, file: PDFDocument, number: int, stream: bytes) -> bytes:
    trailer, previous = file.xrefs[0].get_trailer(), re.findall(rb"startxref\s+(\d+)", data)[-1]
    body = data + b"\n%d 0 obj\n<</Length %d>>\nstream\n%b\nendstream\nendobj\n" % (number, len(stream), stream)
    keys = "".join(f"/{key} {trailer[key].objid} 0 R" for key in ("Root", "Info") if key in trailer)
    table = f"xref\n0 1\n{0:010} 65535 f \n{number} 1\n{len(data) + 1:010} 00000 n \n"
    end = f"trailer\n<</Size {trailer['Size']}{keys}/Prev {int(previous)}>>\nstartxref\n{len(body)}\n%%EOF\n"
    return body + (table + end).encode()


def in_pdf(data: bytes, random: Random) -> Edit | None:
    """None unless pdftotext finds the new word on the page, so that each edit is known to have taken."""
    file, pages = _opened(data)
    page = pages[at := random.randrange(len(pages))]
    specs = dict_value(page.resources.get("Font", {}))
    fonts = {name.encode(): PDFResourceManager().get_font(None, dict_value(spec)) for name, spec in specs.items()}
    source = stream_value(random.choice(page.contents))
    stream = source.get_data()
    glyphs = list(_glyphs(stream, fonts))
    found = list(WORD.finditer("".join(glyph.text for glyph in glyphs)))
    if not found or source.objid is None:
        return None
    line = random.choice(sorted({glyphs[word.start()].operator for word in found}))
    word = random.choice([word for word in found if glyphs[word.start()].operator == line])
    new = another(word[0], [each[0] for each in found], random) or word[0]
    codes = {(glyph.font, glyph.text): glyph.code for glyph in glyphs}  # an embedded font may have no others
    for n, letter in enumerate(new, word.start()):
        if (glyphs[n].font, letter) not in codes:
            return None
        glyphs[n] = glyphs[n]._replace(code=codes[glyphs[n].font, letter])
    for start, end in sorted({glyph.string for glyph in glyphs[word.start() : word.end()]}, reverse=True):
        string = b"".join(glyph.code for glyph in glyphs if glyph.string == (start, end))
        stream = b"%b<%b>%b" % (stream[:start], string.hex().encode(), stream[end:])
    edited = _updated(data, file, source.objid, stream)
    before, after = (pdftotext(each, "-f", str(at + 1), "-l", str(at + 1)) for each in (data, edited))
    if WORD.findall(after).count(new) != WORD.findall(before).count(new) + 1:
        return None
    return Edit(edited, f"page {at + 1}", word[0], new, (before, after))
