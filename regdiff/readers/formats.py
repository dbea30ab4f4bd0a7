"""A file's format, told from its content."""

import re
from typing import Literal

from regdiff.model.errors import RegdiffError

Format = Literal["pdf", "image", "docx", "xlsx", "text"]

_PDF = re.compile(rb"%PDF-\d\.\d[^\r\n]{0,40}[\r\n]")
_PDF_REACH = 1024  # bytes; viewers accept this much before the header, and mail gateways do put things there
_IMAGES = (b"\x89PNG\r\n\x1a\n", b"II*\x00", b"MM\x00*", b"\xff\xd8\xff")
_COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # Office before 2007, and any Office file with a password
_UNSUPPORTED = (
    ((b"{\\rtf",), "an RTF file", "save it as .docx"),
    ((b"GIF87a", b"GIF89a", b"RIFF"), "a GIF, WebP or media file", "save a scan as PNG, TIFF or PDF"),
    ((b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a"), "a compressed archive", "unpack it first"),
    ((b"%!PS-",), "a PostScript file", "convert it to PDF"),
    ((b"SQLite format 3\x00",), "a database", "name a document"),
)
_WEB_PAGE = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*|<!--(?:(?!-->).)*-->\s*|<(?:document|type|sequence|filename|description|text)>[^<]*){0,8}"
    r"<(?:!doctype\s+html|html|head|body|meta|title|style)\b",
    re.I | re.S,
)


def format_of(data: bytes) -> Format:
    """Raises RegdiffError for a format that is known and not read. "text" takes in HTML, CSV and anything unknown."""
    if data.startswith(b"%PDF-") or (_PDF.search(data, 0, _PDF_REACH) and b"endobj" in data):
        return "pdf"
    if data.startswith(_IMAGES):
        return "image"
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _packaged(data)
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise RegdiffError("the file is protected by a password; open it, remove the password and save a copy")
        raise RegdiffError("the file is in an old Office format (.doc or .xls); save it as .docx or .xlsx")
    for signatures, kind, remedy in _UNSUPPORTED:
        if data.startswith(signatures):
            raise RegdiffError(f"the file is {kind}, which regdiff does not read; {remedy}")
    return "text"


def is_web_page(text: str) -> bool:
    return bool(_WEB_PAGE.match(text[:4096]))


def _packaged(data: bytes) -> Format:
    import io
    import zipfile

    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise RegdiffError("the file is cut short or damaged; download or save it again") from None
    if any(re.fullmatch(r"/?word[/\\][^/]+\.xml", name) for name in names):
        return "docx"
    if any(re.fullmatch(r"/?xl[/\\][^/]+\.xml", name) for name in names):
        return "xlsx"
    if "xl/workbook.bin" in names:
        raise RegdiffError("the file is a binary workbook (.xlsb), which regdiff does not read; save it as .xlsx")
    if "mimetype" in names:
        raise RegdiffError(
            "the file is OpenDocument or EPUB, which regdiff does not read; save it as .docx, .xlsx or PDF"
        )
    raise RegdiffError(
        "the file is a zip archive that holds no document or workbook; unpack it, or save it as .docx or PDF"
    )
