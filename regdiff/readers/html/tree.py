"""Source to a tree of elements, mended where libxml2 would read it otherwise than a browser."""

import re
from collections.abc import Iterator

from lxml import etree

from regdiff.model import limits

Element = etree._Element
# Code, an editor's settings, and other notations of an equation that is shown.
NO_TEXT = frozenset("script style xml annotation annotation-xml".split())
_DECLARATION = re.compile(
    rb"""<(?:meta\s[^<>]{0,200}?charset|\?xml\s[^<>]{0,99}?encoding)\s*=["'\s]*([\w.:-]+)""", re.I
)
_HEAD = 16384  # bytes: the standard asks for the declaration within 1,024, but generators put comments first
_IGNORED = re.compile(
    r"</(?:body|html) *>|\x00"  # browsers show what follows these; libxml2 may not
    r"|<!\[(?:if [^\]<>]{0,99}|endif)\]>"  # Word wraps list labels in these
    r"|<\?xml[^<>]{0,999}>"
    r"|(?-i:<(?:TYPE|SEQUENCE|FILENAME|DESCRIPTION)>[^<\n]*)",  # the envelope of a document on EDGAR
    re.I,
)
_TAG = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<raw>script|style)\b.*?(?:</(?P=raw)|\Z)"
    r"|<(?P<slash>/?)(?:(?P<mark>s|strike|u|b)|(?P<block>p|div|li|h[1-6]|center|blockquote|[uod]l|d[dt])|t[dhr]|table)"
    r"(?:\s[^<>]*)?(?<!/)>",
    re.I | re.S,
)
_COMMENT = re.compile(r"<!--(?P<comment>.*?)(?:-->|\Z)|<(?P<raw>script|style)\b.*?(?:</(?P=raw)|\Z)", re.I | re.S)
_PLAIN_FONT = re.compile(r"</?font\b(?![^<>]*(?:decoration|class|display))[^<>]*>", re.I)


def declared_charset(data: bytes) -> str | None:
    found = _DECLARATION.search(data, 0, _HEAD)
    return found[1].decode("ascii") if found else None


def parse(source: str) -> Element | None:
    """None where the elements nest so deeply that the parser would drop the rest."""
    limits.ELEMENTS.check(source.count("<") - source.count("</"), "the HTML")
    source = _carry_marks(_IGNORED.sub("", source))
    root = _parse(source)
    if root is None and "decoration" not in source:  # old editors open a font in each paragraph and close none
        root = _parse(_PLAIN_FONT.sub("", source))
    return root


def comments(source: str) -> Iterator[tuple[str, int]]:
    """Each comment's text and its line."""
    at, line = 0, 1
    for found in _COMMENT.finditer(source) if "<!--" in source else ():
        if found["comment"]:
            at, line = found.start(), line + source.count("\n", at, found.start())
            yield found["comment"], line


def _parse(source: str) -> Element | None:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True, huge_tree=True)
    root = etree.fromstring(source.encode("utf-8", "replace"), parser) if source.strip() else None
    if any("depth" in error.message.lower() for error in parser.error_log):
        return None
    return etree.Element("html") if root is None else root


def _carry_marks(source: str) -> str:
    """Reopens a strike, underline or bold in each paragraph that it spans. libxml2 would end it at the first."""
    opened: dict[str, int] = {}

    def mended(tag: re.Match[str]) -> str:
        if name := (tag["mark"] or "").lower():
            opened[name] = opened.get(name, 0) + (-1 if tag["slash"] else 1)
            if opened[name] <= 0:
                del opened[name]
        elif tag["block"]:
            return "".join([*(f"</{n}>" for n in reversed(opened)), tag[0], *(f"<{n}>" for n in opened)])
        elif not tag["raw"] and not tag[0].startswith("<!"):
            opened.clear()  # no mark outlives its cell
        return tag[0]

    return _TAG.sub(mended, source)
