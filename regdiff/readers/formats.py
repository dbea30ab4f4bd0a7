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
_OPENS_A_BLOCK = re.compile(r"\s*<(?:p|h[1-6]|div|dl|ul|ol|section|article)[\s>]", re.I)
_LOOSE_TEXT = re.compile(r"\n\n[^\s<]|>\n[^\s<]|~~|\*\*")
_WEB_PAGE = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*|<!--(?:(?!-->).)*-->\s*|<(?:document|type|sequence|filename|description|text)>[^<]*){0,8}"
    r"<(?:!doctype\s+html|html|head|body|meta|title|style)\b",
    re.I | re.S,
)
_ROOT = re.compile(
    r"(?=(?P<prolog>(?:[\s\ufeff]+|<\?.*?\?>|<!--.*?-->)*))(?P=prolog)"  # matched once, and never tried again
    r"<(?:!(?i:doctype)\s+(?P<type>[\w.:-]+)|(?P<name>[^\W\d][\w.:-]*)(?P<attributes>\s[^<>]*)?/?>)",
    re.S,
)
# Markdown and pieces of web pages open with these.
_HTML_TAGS = re.compile(
    r"a|b|i|u|s|p|em|strong|ins|del|strike|mark|su[bp]|span|font|div|center|h[1-6]|[uod]l|table|pre|code|blockquote"
    r"|section|article|main|header|footer|nav|aside|figure|details|form|svg|math|script",
    re.I,
)
_LEGAL_ROOTS = re.compile(
    r"CFRDOC|CFRGRANULE|FEDREG|ECFR|DLPSTEXTCLASS|DIV[1-9]|RULE|PRORULE|NOTICE|bill|resolution|akomaNtoso"
)
_LEGAL_TAGS = re.compile(r"<(?:SECTNO|enum|num)[\s>]")


def format_of(data: bytes) -> Format:
    """Raises RegdiffError for a format that is known and not read. "text" takes in HTML, XML, CSV and the unknown."""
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
    root = _ROOT.match(text)
    return bool(_WEB_PAGE.match(text[:4096]) or (root and _is_html(root)) or _is_fragment(text))


def _is_fragment(text: str) -> bool:
    """Whether a file is a page's body saved alone. An extractor's Markdown has text, or its marks, between its tags."""
    return bool(_OPENS_A_BLOCK.match(text)) and not _LOOSE_TEXT.search(text)


def is_xml(text: str) -> bool:
    """Whether text says that it is XML, or is one element from end to end. A web page is not, even in XHTML."""
    root = _ROOT.match(text)
    if not root:
        return text.lstrip().startswith("<?xml ") and not is_web_page(text)
    if _is_html(root):
        return False
    name, attributes = root["name"], root["attributes"] or ""
    if root["type"] or "<?xml" in root["prolog"] or ("xmlns" in attributes and "/xhtml" not in attributes):
        return True
    if _LEGAL_ROOTS.fullmatch(name) and text[root.end() :].lstrip().startswith("<"):
        return True
    if (_HTML_TAGS.fullmatch(name) or is_web_page(text)) and not _LEGAL_TAGS.search(text):
        return name == "document" and _is_whole(text, name, root.end())  # EDGAR's envelope is in capitals
    return _is_whole(text, name, root.end())


def _is_html(root: re.Match[str]) -> bool:
    return (root["type"] or root["name"]).lower().rpartition(":")[2] == "html"


def _is_whole(text: str, name: str, start: int) -> bool:
    """Whether the element that opens a text holds others, and closes only at its end."""
    depth = 1
    for tag in re.compile(rf"<(/?){re.escape(name)}(?:\s[^<>]*)?(?<!/)>").finditer(text, start):
        depth += -1 if tag[1] else 1
        if not depth:
            rest = text[tag.end() :].strip()
            return "<" in text[start : tag.start()] and (not rest or (rest.startswith("<!--") and rest.endswith("-->")))
    return False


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
