"""Bytes to text: the byte-order mark, then strict UTF-8, then cp1252. Statistical guessers misread real filings."""

import codecs
import html
import re

from regdiff.model.blocks import Notice
from regdiff.model.errors import RegdiffError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 8192
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_CONTROL_SHARE = 0.02  # extractors leave a few control characters; random bytes hold about 10%
_WESTERN = ("ascii", "iso8859-1", "cp1252")  # browsers read all three as the last
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# What other code pages look like in cp1252: a word all of accents, a sign or a capital inside a word, or the bytes
# that lead the pairs of Shift-JIS.
_FOREIGN = re.compile(
    "[À-ÿ]{4}|(?<![A-Za-z])[À-ÿ]{3}(?![A-Za-z])|(?:[¡-ÿ][¡-¿][À-ÿ]|[À-ÿ][¡-ª¬-º¼-¿]{2})|[a-z][³¹¿±¶¼¾][a-z]|[a-z][À-ÖØ-Þ][a-z]"
    "|[\x81\x8d\x8f\x90]|[ƒ‚].[ƒ‚]"
    "|(?<![A-Za-z])[¤œõ] ?[0-9]|(?<![A-Za-z])Ò[A-Za-z][^Ó]{0,80}Ó"  # §, £ or quotes, from a Mac or DOS
)


def decode(data: bytes, declared: str | None = None) -> str:
    """The text of a file, with "\\n" line ends. A `declared` charset counts only where the bytes bear it out."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            raise RegdiffError(f"the file is not whole {encoding.upper()} text; save it again, as UTF-8") from None
    else:
        text = _as_declared(data, declared) or _single_bytes(data.removeprefix(codecs.BOM_UTF8))
    text = text.rstrip("\x00\x1a")
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > _CONTROL_SHARE * len(sample):
        raise RegdiffError("the file is binary, not a document in a format that regdiff reads; save it as text")
    # CR CR LF is what a second conversion to Windows line ends leaves.
    for line_end in ("\r\r\n", "\r\n", *"\r\x85\u2028\u2029\x0b"):
        text = text.replace(line_end, "\n")
    return text


def misread(data: bytes, text: str) -> tuple[Notice, ...]:
    """A warning if `text` was read as cp1252 for want of better, and looks like no Western language."""
    if text.isascii() or data.startswith(tuple(mark for mark, _ in _MARKS)) or _unmarked_utf16(data):
        return ()
    found = _STRAY_BYTE.search(data.decode("utf-8", "surrogateescape")) and _FOREIGN.search(text)
    if not found:
        return ()
    line = text.count("\n", 0, found.start()) + 1
    cause = f"the file is not UTF-8 and was read as Windows-1252, which seems to garble it, first on line {line}"
    return (Notice("unknown-encoding", f"{cause}; save it again, as UTF-8"),)


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_declared(data: bytes, declared: str | None) -> str | None:
    """Declarations outlive conversions, and other text is hardly ever valid UTF-8 by chance, so that comes first."""
    if not declared or data.startswith(codecs.BOM_UTF8):
        return None
    try:
        name = codecs.lookup(declared.lower().removeprefix("x-")).name
        if name in _WESTERN or not _STRAY_BYTE.search(data.decode("utf-8", "surrogateescape")):
            return None
        return data.decode(name) if b"<meta>".decode(name) == "<meta>" else None
    except (LookupError, ValueError):
        return None


def _single_bytes(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        mixed = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(mixed))
    if len(re.findall("[^\x00-\x7f]", mixed)) >= 2 * strays:  # UTF-8 with a few pasted bytes
        return _STRAY_BYTE.sub(lambda m: _cp1252(m[0].encode("utf-8", "surrogateescape")), mixed)
    return _cp1252(data)


def _cp1252(data: bytes) -> str:
    # Windows passes the five unassigned bytes through as the control characters of the same number.
    return _STRAY_BYTE.sub(lambda m: chr(ord(m[0]) - 0xDC00), data.decode("cp1252", "surrogateescape"))


def unescaped(text: str) -> str:
    """Character references as their characters. One with far too many digits stays, for Python would refuse it."""
    return html.unescape(re.sub(r"&(?=#[0-9]{100})", "&amp;", text))
