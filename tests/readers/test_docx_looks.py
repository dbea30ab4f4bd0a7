"""What Word shows, where that is not simply what the file stores."""

import pytest

from regdiff.model.text import Style
from regdiff.readers.docx import read_docx
from tests.readers.word import docx, level, lists, numbered, p, r, tbl, tr


def blocks(body, **parts):
    return read_docx(docx(body, **parts)).blocks


def test_a_heading_has_its_level():
    styles = "<style styleId='H'><name val='heading 2'/></style>"
    body = p("Fees", props="<pStyle val='H'/>") + p("Oats", props="<outlineLvl val='2'/>") + p("Pay.")
    assert [block.level for block in blocks(body, styles=styles)] == [2, 3, None]


def test_capitals_read_as_they_are_shown():
    styles = "<style styleId='H'><rPr><smallCaps/></rPr></style>"
    body = p("Fees", r(" due", "<smallCaps val='0'/>"), props="<pStyle val='H'/>") + p(r("5 mW, 2 µg", "<caps/>"))
    assert [block.text for block in blocks(body, styles=styles)] == ["FEES due", "5 MW, 2 µG"]


@pytest.mark.parametrize(
    ("look", "last"), [("<tblLook lastRow='1'/>", Style.STRIKE), ("<tblLook val='0020'/>", Style.NONE)]
)
def test_a_table_style_formats_the_regions_that_are_switched_on(look, last):
    styles = "<style styleId='T'><rPr><i/></rPr><tblStylePr type='lastRow'><rPr><strike/></rPr></tblStylePr></style>"
    [table] = blocks(tbl(f"<tblPr><tblStyle val='T'/>{look}</tblPr>", tr("Oats", "5"), tr("Rye", "6")), styles=styles)
    assert [row[0].runs[0].style for row in table.rows] == [Style.ITALIC, Style.ITALIC | last]


def test_a_page_break_alone_shows_no_label():
    body = p("Pay.", props=numbered()) + p("<r><br type='page'/></r>", props=numbered()) + p("Annex")
    assert [block.text for block in blocks(body, numbering=lists(level(0, "decimal", "%1.")))] == ["1. Pay.", "Annex"]


@pytest.mark.parametrize(("name", "shown"), [("urn:later", "old"), ("http://schemas.microsoft.com/office/word", "new")])
def test_a_choice_that_requires_the_unknown_gives_way(name, shown):
    forms = f'<mc:Choice xmlns:n="{name}" Requires="n">{r("new")}</mc:Choice><mc:Fallback>{r("old")}</mc:Fallback>'
    assert blocks(p(f"<mc:AlternateContent>{forms}</mc:AlternateContent>"))[0].text == shown
