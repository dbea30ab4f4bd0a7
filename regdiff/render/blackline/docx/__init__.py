"""A Word file with tracked changes. Its body holds the two texts; all else is in headers, comments and properties."""

from collections.abc import Mapping

from regdiff.render import pages, summary
from regdiff.render.blackline.docx import comments
from regdiff.render.blackline.docx.body import Body
from regdiff.render.blackline.docx.xml import RELATIONSHIPS, Element, add, add_paragraph, add_text, root, serialised
from regdiff.render.blackline.typeset import Paper, Table
from regdiff.render.zipping import zipped

# In twentieths of a point.
_LETTER = (12240, 15840)
_MARGIN = 1440
_MOST_UPRIGHT = 12  # columns of a table that fit an upright page
_LONGEST_NOTICES = 700  # characters in the first page's header; more would crowd out the text, and go in a comment
_KEY = "Reject all changes for the old text; accept all for the new. {}The style of quotation marks is not tracked."


def blackline(paper: Paper, author: str | None = None) -> bytes:
    comparison = paper.comparison
    notices = comments.notices(comparison)
    overflow = [] if paper.exhibit or sum(map(len, notices)) <= _LONGEST_NOTICES else notices
    turned = any(isinstance(block, Table) and len(block.widths) > _MOST_UPRIGHT for block in paper.blocks)
    width, height = _LETTER[::-1] if turned else _LETTER
    document = root("document")
    story = add(document, "body")
    body = Body(paper, story, width - 2 * _MARGIN, overflow, author)
    body.write()
    _add_section(story, width, height)
    running, first = root("hdr"), root("hdr")
    add_paragraph(running, "Header", "" if paper.exhibit else paper.title)
    if not paper.exhibit:
        add_paragraph(first, "Title", paper.title)
        counts = f"{summary.verdict(comparison)} {summary.set_apart(comparison.changes)}".strip()
        for text in (counts, *(["The first comment has warnings, or text not compared."] if overflow else notices)):
            add_paragraph(first, "Header", text)
    key = _KEY.format("" if author else "Each class of change has its own reviewer. ")
    add_paragraph(first, "Header" if paper.exhibit else "Key", "" if paper.exhibit else key)
    parts = {"document": document, "comments": body.comments, "header1": running, "header2": first}
    return _package({**parts, "footer1": _footer(), "footer2": _footer()}, paper.title)


def _add_section(story: Element, width: int, height: int) -> None:
    section = add(story, "sectPr")
    for part in ("header", "footer"):
        for number, kind in enumerate(("default", "first"), 1):
            add(section, f"{part}Reference", type=kind).set(f"{{{RELATIONSHIPS}}}id", f"{part}{number}")
    add(section, "pgSz", w=width, h=height, orient="landscape" if width > height else "portrait")
    sides = dict.fromkeys(("top", "right", "bottom", "left"), _MARGIN)
    add(section, "pgMar", **sides, header=_MARGIN // 2, footer=_MARGIN // 2, gutter=0)
    add(section, "titlePg")


def _footer() -> Element:
    footer = root("ftr")
    paragraph = add_paragraph(footer, "Footer")
    for words, field in (("Page ", "PAGE"), (" of ", "NUMPAGES")):
        add_text(add(paragraph, "r"), words)
        add_text(add(add(paragraph, "fldSimple", instr=field), "r"), "1")
    return footer


def _package(stories: Mapping[str, Element], title: str) -> bytes:
    fixed = ("styles", "numbering", "settings")
    kinds = {name: name.rstrip("12") for name in (*stories, *fixed) if name != "document"}
    templates = {
        "[Content_Types].xml": "types",
        "_rels/.rels": "package",
        "docProps/core.xml": "core",
        "word/_rels/document.xml.rels": "relationships",
        **{f"word/{name}.xml": name for name in fixed},
    }
    files = {at: pages.render(f"docx/{name}.xml", kinds=kinds, title=title).encode() for at, name in templates.items()}
    files |= {f"word/{name}.xml": serialised(story) for name, story in stories.items()}
    return zipped(files.items())
