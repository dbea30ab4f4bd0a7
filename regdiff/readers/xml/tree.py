"""Bytes to a tree of elements. The parser never sees a document type, so it has nothing to expand or to fetch."""

import codecs
import re
from html.entities import html5

from lxml import etree

from regdiff.model import limits
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Notice, Repair
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place
from regdiff.readers import asides
from regdiff.readers.decode import decode, misread

Element = etree._Element
_ENCODING = re.compile(rb"""\s*<\?xml\s[^<>]{0,99}?encoding\s*=\s*["']([\w.:-]+)""")
_DECLARATION = re.compile(r"\A[\s\ufeff]*<\?xml\s[^<>]*>")
_QUOTED = r""""[^"]*"|'[^']*'"""
_SOURCE = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--(?P<comment>.*?)(?:-->|\Z)|<\?.*?(?:\?>|\Z)|&(?P<entity>[^\W\d][\w.:-]*);"
    rf"""|(?P<doctype><!DOCTYPE(?:[^\[>"']+|{_QUOTED}|[^\[>])*"""
    rf"""(?:\[(?:[^\]<"']+|<!--.*?(?:-->|\Z)|{_QUOTED}|[^\]])*\]?)?\s*)(?:>|\Z)?""",
    re.S,
)
_ENTITY = re.compile(rf"<!ENTITY\s+([^\s%<]+)\s+(?!\s)([^<>\"']*(?:(?:{_QUOTED})[^<>\"']*)*)>")
_A_CHARACTER = re.compile(r"&#\w+;|[^\x00-\x7f]")
_BUILT_IN = ("amp", "lt", "gt", "quot", "apos")
_INCLUDE = "{http://www.w3.org/2001/XInclude}include"
_NAMED = 5  # entities in a warning: enough to show their kind


def parse(data: bytes) -> tuple[Element, list[Repair], list[Notice]]:
    """The root, with the comments and declared entities as asides. Names are in lower case, without a namespace."""
    text = _decoded(data)
    source = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    limits.ELEMENTS.check(source.count("<") - source.count("</"), "the XML")
    source, repairs, unread = _without_entities(source)
    root = _root(source)
    unread += (each.get("href", "an included file") for each in root.iter(_INCLUDE))
    depth = 0
    for event, _ in etree.iterwalk(root, events=("start", "end")):
        depth += 1 if event == "start" else -1
        limits.XML_DEPTH.check(depth, "the file")
    for element in root.iter():
        try:
            element.tag = local(str(element.tag))
        except ValueError:  # such as "a:" or "a:1", which the parser lets pass with the undeclared prefixes
            raise _malformed(element.sourceline, f"{element.tag!s} is no name for an element") from None
    names = list(dict.fromkeys(unread))
    listed = ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED} more" if len(names) > _NAMED else "")
    message = f"entities and included files are not expanded, so the text they stand for is not read: {listed}"
    return root, repairs, [*[Notice("xml-entities", message)] * bool(names), *misread(data, text)]


def local(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2].lower()


def attribute(element: Element, *names: str) -> str:
    """The first of these attributes that an element has, in any case or namespace."""
    found = {local(str(name)): str(value) for name, value in element.items()}
    return next((found[name] for name in names if name in found), "")


def text_of(element: Element) -> str:
    return " ".join("".join(map(str, element.itertext())).split())


def place_of(element: Element) -> Place:
    return Place(line=element.sourceline)


def _decoded(data: bytes) -> str:
    declared = found[1].decode("ascii") if (found := _ENCODING.match(data)) else None
    try:
        codecs.lookup((declared or "utf-8").lower().removeprefix("x-"))
    except LookupError:
        if not data.isascii():
            raise RegdiffError(f"the XML declares the unknown encoding {declared}; save it as UTF-8") from None
    return decode(data, declared)


def _without_entities(source: str) -> tuple[str, list[Repair], list[str]]:
    """A standard entity becomes its character, and any other its own name, as text. Each line keeps its number."""
    repairs: list[Repair] = []
    declared: dict[str, str] = {}
    unread: list[str] = []
    at, line = 0, 1

    def mended(found: re.Match[str]) -> str:
        nonlocal at, line
        at, line = found.start(), line + source.count("\n", at, found.start())
        if found["comment"]:
            repairs.extend(asides.comment(found["comment"], Place(line=line)))
        elif found["doctype"]:
            for name, value in _ENTITY.findall(found["doctype"]):
                declared.setdefault(name, value := value.strip().strip("\"'"))
                if not _A_CHARACTER.fullmatch(value):
                    repairs.append(set_aside("value", "entity", value, Place(line=line), subject=f"&{name};"))
            return "\n" * found[0].count("\n")
        elif (name := found["entity"]) and name not in _BUILT_IN:
            if _A_CHARACTER.fullmatch(declared.get(name, "")):
                return declared[name]
            if name not in declared and f"{name};" in html5:
                return "".join(f"&#{ord(character)};" for character in html5[f"{name};"])
            unread.append(found[0])
            return f"&amp;{name};"
        return found[0]

    return _SOURCE.sub(mended, source), repairs, unread


def _malformed(line: int | None, cause: str) -> RegdiffError:
    return RegdiffError(f"the XML is malformed at line {line} ({cause}); mend it, or download it again")


def _root(source: str) -> Element:
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        huge_tree=True,
        recover=True,  # a piece cut from a larger file uses prefixes that it does not declare
        collect_ids=False,
    )
    try:
        root = etree.fromstring(source.encode("utf-8", "replace") or b" ", parser)
    except etree.XMLSyntaxError:
        root = None
    for error in parser.error_log.filter_from_fatals():
        if "depth" in error.message.lower():
            raise limits.XML_DEPTH.refusal("the file")
        raise _malformed(error.line, " ".join(error.message.split()))
    if root is None:
        raise RegdiffError("the XML has no elements; check that it was saved or downloaded whole")
    return root
