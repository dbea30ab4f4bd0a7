"""What the elements of each schema are for. One that is not listed is a paragraph, or within a sentence its words."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from regdiff.model.text import Style
from regdiff.readers.xml.tree import Element, attribute

Role = Literal[
    "provision",  # a level of the outline
    "number",  # a provision's label
    "heading",
    "lead",  # words that run into the paragraph after them
    "instruction",  # a numbered paragraph that says what is amended
    "block",
    "inline",
    "space",
    "quotation",  # provisions of another text, whose numbers are not this one's
    "note",
    "omission",
    "table",
    "graphic",
    "page",
    "metadata",
    "contents",
    "running",  # a running head, or a printer's line
    "caption",  # a bill's number, and its back cover
]


class Vocabulary(NamedTuple):
    """`words` holds what is printed before a provision's number, where the file gives the number alone."""

    roles: Mapping[str, Role]
    words: Mapping[str, str]


def _roles(names: Mapping[Role, str]) -> dict[str, Role]:
    return {name: role for role, listed in names.items() for name in listed.split()}


STYLES = {
    **dict.fromkeys(("ins", "added-phrase", "addedtext"), Style.INSERTED),
    **dict.fromkeys(("del", "deleted-phrase", "deletedtext"), Style.DELETED),
    **dict.fromkeys(("i", "em", "italic", "emphasis"), Style.ITALIC),
    **dict.fromkeys(("b", "strong", "bold"), Style.BOLD),
    **dict.fromkeys(("sup", "su", "superscript"), Style.RAISED),
    **dict.fromkeys(("u", "underline"), Style.UNDERLINE),
    "strike": Style.STRIKE,
}
# The Government Publishing Office's typefaces, as in <E T="03">.
TYPEFACES = {"02": Style.BOLD, "03": Style.ITALIC, "51": Style.RAISED, "53": Style.RAISED | Style.ITALIC}
CHANGES = {"added": Style.INSERTED, "deleted": Style.DELETED}

_COMMON = _roles({"block": "p para li item", "space": "br", "table": "table informaltable", "graphic": "img"})
_MARKUP = _COMMON | _roles({"inline": " ".join(STYLES) + " a span sub subscript"})
_LEVELS = (
    "division subdivision title subtitle part subpart chapter subchapter article subarticle section subsection "
    "paragraph subparagraph clause subclause item subitem subsubitem"
)
_GROUPS = {name: name.upper() for name in ("division", "title", "part", "chapter", "subchapter")} | {
    name: name.capitalize() for name in ("subdivision", "subtitle", "subpart", "article", "rule", "schedule")
}

OTHER = Vocabulary(_COMMON, {})
# The CFR, the eCFR and the Federal Register.
GPO = Vocabulary(
    _MARKUP
    | _roles(
        {
            "provision": "chapter subchap subtitle part subpart subjgrp section appendix div1 div2 div3 div4 div5 div6 "
            "div7 div8 div9 agy act sum effdate dates add furinf suplinf lstsub",
            "number": "sectno",
            "heading": "hd head subject reserved hd1 hd2 hd3 hd4 hd5 hed1",
            "lead": "hed",
            "instruction": "amdpar",
            "block": "fp pspace",
            "inline": "e ftref ac",
            "space": "li fr",
            "quotation": "revtxt supersed",
            "note": "ftnt tnote",
            "omission": "stars",
            "table": "gpotable",
            "graphic": "gid mid",
            "page": "prtpage",
            "metadata": "fdsys header amddate titlepg",
            "contents": "contents toc cfrtoc cntnts",
            "running": "ear lrh rrh bilcod",
        }
    ),
    {},
)
BILL = Vocabulary(
    _MARKUP
    | _roles(
        {
            "provision": f"{_LEVELS} appropriations-major appropriations-intermediate appropriations-small",
            "number": "enum",
            "heading": "header",
            "block": "text continuation-text quoted-block-continuation-text after-quoted-block list-item",
            "inline": "quote term proviso external-xref internal-xref short-title act-name header-in-text "
            "enum-in-header sponsor cosponsor committee-name",
            "space": "linebreak fraction",
            "quotation": "quoted-block",
            "note": "footnote",
            "graphic": "graphic",
            "page": "pagebreak",
            "metadata": "metadata",
            "contents": "toc",
            "running": "distribution-code",
            "caption": "legis-num endorsement",
        }
    ),
    _GROUPS | {"section": "SEC."},
)
USLM = Vocabulary(
    _MARKUP
    | _roles(
        {
            "provision": f"{_LEVELS} level appendix schedule appropriations",
            "number": "num",
            "heading": "heading",
            "block": "content chapeau continuation sourcecredit",
            "inline": "inline ref term date shorttitle quotedtext amendingaction",
            "quotation": "quotedcontent notes statutorynote",
            "note": "footnote sidenote",
            "omission": "elided",
            "table": "layout",
            "page": "page line",
            "metadata": "meta",
            "contents": "toc",
            "running": "slugline centerrunninghead leftrunninghead rightrunninghead ear",
            "caption": "endorsement",
        }
    ),
    _GROUPS | {"section": "SEC."},
)
AKOMA_NTOSO = Vocabulary(
    _MARKUP
    | _roles(
        {
            "provision": f"{_LEVELS} book tome rule subrule point indent alinea level hcontainer recital attachment",
            "number": "num",
            "heading": "heading crossheading",
            "block": "content intro wrapup blocklist listintroduction listwrapup",
            "inline": "inline ref rref mref term def date abbr quotedtext mod remark noteref",
            "space": "eol",
            "quotation": "quotedstructure embeddedstructure",
            "note": "authorialnote note",
            "omission": "omissis",
            "page": "eop",
            "metadata": "meta",
            "contents": "toc",
        }
    ),
    _GROUPS | {"section": "Section"},
)

_GPO_SIGNS = ("cfrdoc", "cfrgranule", "fedreg", "dlpstextclass", "sectno", "preamb", "regtext", "gpotable", "frdoc")
_BILL_SIGNS = ("legis-body", "resolution-body", "amendment-block", "engrossed-amendment-body", "legis-num")


def vocabulary_of(root: Element) -> Vocabulary:
    """By namespace, or else by elements that only one schema has, so that a piece of a document is known too."""
    spaces = " ".join(root.nsmap.values()).lower()
    tags = {str(element.tag) for element in root.iter()}
    if "akomantoso" in tags or "legaldocml" in spaces or "akomantoso" in spaces:
        return AKOMA_NTOSO
    if tags.intersection(_BILL_SIGNS) or {"enum", "text"} <= tags:
        return BILL
    if "uslm" in spaces or ({"section", "num"} <= tags and tags & {"content", "chapeau"}):
        return USLM
    if tags.intersection(_GPO_SIGNS) or any(attribute(e, "n") for e in root.iter(*(f"div{n}" for n in range(1, 10)))):
        return GPO
    return OTHER


def role_of(element: Element, vocabulary: Vocabulary) -> Role | None:
    if element.tag == "note" and vocabulary is USLM:
        return "note" if attribute(element, "type") == "footnote" else "quotation"
    if element.tag in ("type", "docnumber") and vocabulary is USLM:
        return "caption" if next(element.iterancestors("preface"), None) is not None else None
    return vocabulary.roles.get(str(element.tag))


def style_of(element: Element, outer: Style) -> Style:
    style = outer | STYLES.get(str(element.tag), Style.NONE)
    if not element.keys():
        return style
    if element.tag == "e":
        style |= TYPEFACES.get(attribute(element, "t"), Style.NONE)
    if "footnoteRef" in attribute(element, "class"):
        style |= Style.RAISED
    changed = attribute(element, "changed").lower()
    if changed in ("not-changed", "notchanged"):
        return style & ~(Style.INSERTED | Style.DELETED)
    return style | CHANGES.get(changed, Style.NONE)
