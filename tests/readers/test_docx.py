import pytest

import regdiff
from regdiff.clean import clean
from regdiff.clean.sides import take_side
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Style
from regdiff.readers.docx import read_docx
from tests.readers.word import cut, docx, ins, opening, p, r, sign, tbl, tc, tr
from tests.samples import shared, shown

NOTE = "<r><footnoteReference id='2'/></r>"
NOTES = f"<footnote id='1'>{p('Unused.')}</footnote><footnote id='2'>{p('<r><footnoteRef/></r>', ' Net.')}</footnote>"
BOX = f"<txbxContent>{p('Boxed.')}</txbxContent>"
TURN = "<r><lastRenderedPageBreak/></r>"


def sides(body, **parts):
    blocks = clean(read_docx(docx(body, **parts))).blocks
    return tuple("|".join(block.text for block in take_side(blocks, side)) for side in ("before", "after"))


@pytest.mark.parametrize(
    ("body", "before", "after"),
    [
        (p("Pay ", cut("six"), ins("ten"), "."), "Pay six.", "Pay ten."),
        (p("Pay ", f"<ins>{cut('nine')}</ins>", ins("ten")), "Pay", "Pay ten"),
        (p(f"<moveFrom>{r('A ')}</moveFrom>", "B", f"<moveTo>{r(' A')}</moveTo>"), "A B", "B A"),
        (p("One.", mark="<ins/>") + p("Two."), "One. Two.", "One.|Two."),
        (p("One.", mark="<del/>") + p("Two."), "One.|Two.", "One. Two."),
        (p("One.", mark="<ins/>") + p() + p("Two."), "One.|Two.", "One.|Two."),
        (p("One.", mark="<ins/>") + p(ins("New.")) + p("Two."), "One.|Two.", "One.|New.|Two."),
        (p("Pay", ins(":"), mark="<ins/>") + p(ins("Ten"), "."), "Pay.", "Pay:|Ten."),
        (p("One.", NOTE, mark="<del/>") + p("Two."), "One.|Net.|Two.", "One. Two.|Net."),
        (p("One.", f"<ins>{NOTE}</ins>") + p("Two."), "One.|Two.", "One.|Net.|Two."),
        (p("One.", "<ins><r><br/></r></ins>", "Two."), "One. Two.", "One.|Two."),
        (
            tbl(tr("Crop", "Fee"), tr("Rye", "4", props="<del/>"), tr("Oats", "5", props="<ins/>")),
            "Crop\tFee\nRye\t4",
            "Crop\tFee\nOats\t5",
        ),
        (tbl(tr("Crop", tc("Fee", "<cellIns/>")), tr("Rye", tc("4", "<cellIns/>"))), "Crop\nRye", "Crop\tFee\nRye\t4"),
    ],
)
def test_tracked_changes_give_two_texts(body, before, after):
    assert sides(body, footnotes=NOTES) == (before, after)


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (p("See ", opening("REF x"), "Rule 4", sign("end")), "See Rule 4"),
        (p(sign("begin"), opening("REF x"), "1", sign("end"), sign("separate"), "Yes", sign("end")), "Yes"),
        (p(f"<fldSimple instr='DATE'>{r('May 1')}</fldSimple>"), "May 1"),
        (p(opening("TOC"), "Fees 1") + p("Text."), "Text."),
        (f"<sdt><sdtContent>{p('<smartTag>' + r('Iowa') + '</smartTag>')}</sdtContent></sdt>", "Iowa"),
        (p(sign("begin", "<ffData><checkBox><default val='0'/><checked/></checkBox></ffData>"), sign("end")), "☒"),
        (p(sign("begin", "<ffData><checkBox><default val='0'/></checkBox></ffData>"), sign("end")), "☐"),
        (p('<sdt><sdtPr><w14:checkbox><w14:checked w14:val="1"/></w14:checkbox></sdtPr></sdt>'), "☒"),
        (p("<r><sym font='Wingdings' char='F0FC'/><sym font='Symbol' char='F0B3'/></r>"), "✓≥"),
        (p(r("m", "<rFonts ascii='Symbol'/>"), "g"), "μg"),
        (p("<r><t>pre</t><noBreakHyphen/><t>trade</t><tab/><t>talk</t></r>"), "pre-trade talk"),
        (p("<r><t>Pay the</t><br/><t>fee.</t><br/><t>Then go.</t></r>"), "Pay the fee.|Then go."),
        (p("Fees.", mark="<vanish/><specVanish/>") + p("Pay."), "Fees. Pay."),
        (p("<m:f><m:num><m:r><m:t>1</m:t></m:r></m:num><m:den><m:r><m:t>2</m:t></m:r></m:den></m:f>"), "(1)/(2)"),
        (
            p(
                f"<r><mc:AlternateContent><mc:Choice>{BOX}</mc:Choice><mc:Fallback>{BOX}</mc:Fallback>"
                "</mc:AlternateContent></r>",
                "Text.",
            ),
            "Text.|Boxed.",
        ),
        (tbl(tr("(a)", "Pay."), tr("(b)", "Go.")), "(a) Pay.|(b) Go."),
        (tbl(tr("Crop", "Fee"), tr("Rye", tbl(tr("May", "4"), tr("June", "5")))), "Crop\tFee\nRye\tMay 4 June 5"),
    ],
)
def test_the_text_is_what_word_shows(body, text):
    assert sides(body) == (text, text)


@pytest.mark.parametrize(
    ("paragraph", "style"),
    [
        (p(r("x", "<dstrike/><strike val='0'/>")), Style.STRIKE),
        (p(r("x", "<u val='double'/><b/>")), Style.UNDERLINE | Style.BOLD),
        (p(r("x", "<u val='none'/><rPrChange><rPr><strike/></rPr></rPrChange>")), Style.NONE),
        (p(r("x", "<u color='000000'/>")), Style.NONE),
        (p(r("x", "<rStyle val='Child'/>")), Style.STRIKE),
        (p(r("x", "<strike val='false'/>"), props="<pStyle val='Gone'/>"), Style.NONE),
        (p(r("x", "<rStyle val='Child'/>"), props="<pStyle val='Gone'/>"), Style.NONE),
        (p(f"<hyperlink>{r('x')}</hyperlink>"), Style.LINK),
        (p(opening("HYPERLINK x"), "x", sign("end")), Style.LINK),
    ],
)
def test_formatting_is_recorded(paragraph, style):
    styles = (
        "<style styleId='Gone'><basedOn val='Child'/><rPr><strike/></rPr></style>"
        "<style styleId='Child'><basedOn val='Gone'/></style>"
    )
    assert [run.style for run in read_docx(docx(paragraph, styles=styles)).blocks[0].runs] == [style]


def test_what_is_no_part_of_the_text_is_listed():
    body = p(opening("TOC \\o"), "Fees 1") + p("Dues 2") + p(sign("end"), "Pay", r(" never", "<vanish/>"), ".")
    source = read_docx(docx(body, header=p("Draft"), footer=p("Page 1"), comments=f"<comment>{p('Why?')}</comment>"))
    assert [block.text for block in source.blocks] == ["Pay."]
    assert [(repair.name, repair.old) for repair in source.repairs] == [
        ("table of contents", "Fees"),
        ("page number", "1"),
        ("table of contents", "Dues"),
        ("page number", "2"),
        ("hidden text", "never"),
        ("header", "Draft"),
        ("footer", "Page 1"),
        ("comment", "Why?"),
    ]


def test_a_footnote_follows_its_paragraph_or_table():
    body = p("Pay", NOTE, " now.") + tbl(tr("Crop", "Fee"), tr("Rye", p("4", NOTE)))
    blocks = clean(read_docx(docx(body, footnotes=NOTES))).blocks
    assert [block.text for block in blocks] == ["Pay now.", "Net.", "Crop\tFee\nRye\t4", "Net."]
    assert blocks[1].kind == blocks[3].kind == "footnote"


def test_merged_cells_differ_from_empty_ones():
    body = tbl(
        tr(tc("Crop", "<vMerge val='restart'/>"), tc("Fee", "<gridSpan val='2'/>")),
        tr(tc("", "<vMerge/>"), "May", "June"),
        tr("4", "", props="<gridBefore val='1'/>"),
    )
    (table,) = read_docx(docx(body)).blocks
    assert [[cell.text or cell.joins for cell in row] for row in table.rows] == [
        ["Crop", "Fee", "left"],
        ["above", "May", "June"],
        [None, "4", None],
    ]


@pytest.mark.parametrize(("stated", "pages"), [(3, [1, 2, 3]), (7, [None] * 3)])
def test_pages_are_cited_only_where_they_add_up(stated, pages):
    body = p("One.") + tbl(tr(p(TURN, "A"), p(TURN, "B"))) + p(TURN, "Three.")
    files = {"docProps/app.xml": f"<Properties><Pages>{stated}</Pages></Properties>"}
    assert [block.place.page for block in read_docx(docx(body, files=files)).blocks] == pages


def test_strict_files_read_alike():
    assert sides(p(cut("A"), ins("B")), namespace="http://purl.oclc.org/ooxml/wordprocessingml/main") == ("A", "B")


@pytest.mark.parametrize(
    "body", [p(sign("begin"), "<r><instrText>LISTNUM</instrText></r>", sign("end")), "<altChunk/>"]
)
def test_what_cannot_be_read_is_a_warning(body):
    assert [notice.code for notice in read_docx(docx(p("Pay.") + body)).warnings] == ["unread-content"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (docx(p("Pay."))[:99], "cut short"),
        (docx("<p>"), "word/document.xml cannot be read"),
        (docx(p()), "no text"),
        (docx("", files={"word/document.xml": "<a/>"}), "no main text"),
        (docx("", files={"word/document.xml": '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'}), "entities"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_its_cause(data, cause):
    with pytest.raises(RegdiffError, match=cause):
        read_docx(data)


def test_a_filing_reads_as_its_text_does():
    files = (shared(f"filings/nymex-24-173.{suffix}") for suffix in ("txt", "typeset.docx"))
    assert shown(regdiff.compare(*files)) == []


@pytest.mark.parametrize("name", ["RP009-Deleted-Table-Row", "RP015-MoveFrom-MoveTo"])
@pytest.mark.parametrize(("side", "copy"), [("before", "Rejected"), ("after", "Accepted")])
def test_each_side_is_what_word_makes_of_it(name, side, copy):
    tracked, resolved = (regdiff.read(shared(f"public/{name}{end}.docx")) for end in ("", f"-{copy}"))
    assert tracked.text(side) == resolved.text("after")
