"""What a PDF's streams unpack to, measured before pdfium, which would unpack any amount, is given the file."""

import re
import zlib

from regdiff.model import limits

_START = re.compile(rb"stream(?<!endstream)[ \t]*(?:\r\n?|\n)")
_FLATE = re.compile(rb"/Fl(?:ateDecode)?\b")
_FORM = re.compile(rb"/Subtype\s*/Form\b")
_OFF = re.compile(rb"/OFF\b(?!\s*\[\s*\])|/(?:AllOff|AnyOff|VE)\b")
# A picture is unpacked only after its pixels are counted.
_UNREAD = re.compile(rb"/Subtype\s*/Image\b")


def check_streams(data: bytes) -> bool:
    """Measures the streams that are packed with Flate alone, once or more, and not encrypted.

    Returns whether the file may have a layer that is switched off, which only this pass over it can tell cheaply.
    """
    has_layers_off = bool(_OFF.search(data)) or (b"/Encrypt" in data and b"/ObjStm" in data)
    total, at = limits.Budget(limits.STREAMS, "the PDF"), 0
    by_page = by_forms = 1  # bounds on how many forms a page draws, and how many each of those leads to
    branching = False  # a form that draws two may be drawing itself, which no such bound takes in
    while start := _START.search(data, at):
        entries = data[max(at, data.rfind(b" obj", at, start.start())) : start.start()]
        end = data.find(b"endstream", start.end())
        at = len(data) if end < 0 else end
        if _UNREAD.search(entries):
            continue
        content = data[start.end() : at]
        for _ in _FLATE.finditer(entries):
            try:
                content = zlib.decompressobj().decompress(content, limits.STREAM.count + 1)
            except zlib.error:
                content = _before_damage(content)
            limits.STREAM.check(len(content), "the PDF")
            total.spend(len(content))
        if b"/ObjStm" in entries and _OFF.search(content):
            has_layers_off = True
        if b"/EmbeddedFile" in entries:
            continue
        if _FORM.search(entries):
            by_forms = min(by_forms * (1 + content.count(b"Do")), limits.FORMS.count + 1)
            branching |= content.count(b"Do") > 1
        else:
            by_page = max(by_page, content.count(b"Do"))
    if branching or (by_forms > 1 and by_page * by_forms > limits.FORMS.count):
        from regdiff.readers.pdf.forms import check_forms

        check_forms(data)
    return has_layers_off


def _before_damage(packed: bytes) -> bytes:
    """pdfium keeps what a damaged stream gave, where zlib in one call keeps nothing."""
    inflater, content = zlib.decompressobj(), bytearray()
    step = 1024  # bytes, which unpack to a megabyte at most
    try:
        for at in range(0, len(packed), step):
            content += inflater.decompress(packed[at : at + step])
    except zlib.error:
        pass
    return bytes(content)
