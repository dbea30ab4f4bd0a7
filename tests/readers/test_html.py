import pytest

import regdiff
from regdiff.clean import clean
from regdiff.model.blocks import Table
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Style
from regdiff.readers.html import read_html
from tests.samples import parsed, shared


def read(body, css=""):
    return clean(read_html(f"<html><head><title>T</title><style>{css}</style></head><body>{body}".encode()))


def text(source):
    return "|".join(block.text for block in source.blocks)


@pytest.mark.parametrize(
    ("body", "css", "style", "styled"),
    [
        ("a<del>b</del><ins>c</ins>", "", Style.DELETED, "b"),
        ("a<span class=msoIns>b</span>", "", Style.INSERTED, "b"),
        ("a<span class=msoDel><del>b</del></span>", "span.msoDel{display:none}", Style.DELETED, "b"),
        ("a<i class='x gone'>b</i>", "<!-- /* c */ p, i.gone {text-decoration: line-through} -->", Style.STRIKE, "b"),
        ("<p id=x><i>a</i></p><i>b</i>", "#x > i {text-decoration-line: underline}", Style.UNDERLINE, "a"),
        ("<i class=x>a</i>", "@media print {.x {text-decoration: underline}}", Style.UNDERLINE, ""),
        ("<i class=x>a</i>", "@import 'y'; @media screen {.x {font-weight: 700}}", Style.BOLD, "a"),
        ("<i class=x>a</i>", ".x:hover {text-decoration: underline}", Style.UNDERLINE, ""),
        ("<i class=x style='text-decoration:none'>a</i>", ".x {text-decoration: underline}", Style.UNDERLINE, ""),
        ("<s>a<i style='text-decoration:none'>b</i></s>", "", Style.STRIKE, "ab"),
        ("<s><p>A</p><p>B</p></s><p>C", "", Style.STRIKE, "AB"),
        ("<p>A<u>B</p><p>C</u>D</p>", "", Style.UNDERLINE, "BC"),
        ("<table><tr><td><u>A<td><p>B</table><p>C", "", Style.UNDERLINE, "A"),
        ("<p style='border-bottom:solid'>a<font style='border-bottom:3px double'>b", "", Style.UNDERLINE, "b"),
        ("<a name=x>a</a><a href=y>b</a>", "", Style.LINK, "b"),
        ("<pre>Pay <s>six</s> now.</pre>", "", Style.STRIKE, "six"),
    ],
)
def test_marks_are_recorded(body, css, style, styled):
    runs = (run for block in read(body, css).blocks for run in block.runs)
    assert "".join(run.text for run in runs if run.style & style).strip() == styled


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("Pay the<br>fee.<br>Then go.", "Pay the fee.|Then go."),
        ("<b style='padding-right:0.1in'>Sec. 1.</b>Fees", "Sec. 1. Fees"),
        ("<p><![if !supportLists]><span>(a)<span>&nbsp; </span></span><![endif]>Pay.<o:p></o:p>", "(a) Pay."),
        ("<p><span style='font-family:Symbol'>·&nbsp;</span>Pay.<p>o&nbsp;&nbsp; Go.", "Pay.|Go."),
        ("<font face=Wingdings>þ</font> Yes <input type=checkbox> No", "☒ Yes ☐ No"),
        ("<select><option>May<option selected>June</select>", "June"),
        ("<ol style='list-style:upper-roman' start=4><li>A<ol type=a><li>B</ol><li>C</ol>", "IV. A|a. B|V. C"),
        ("<ol style='list-style-type:none'><li>(a) A</ol><ol reversed><li>B<li>C</ol>", "(a) A|2. B|1. C"),
        ("<table><tr><td>&nbsp;<td>(a)<td><p>Pay.<p>Go.<tr><td><td>(b)<td>Stay.</table>", "(a) Pay.|Go.|(b) Stay."),
        ("<table role=presentation><tr><td>A<td>B<tr><td>C<td>D</table>", "A B|C D"),
        ("<table><tr><td>Crop<td>&nbsp;<td>Fee<tr><td><tr><td>Rye<td><td>4</table>", "Crop\tFee\nRye\t4"),
        ("<pre>One.\n\nTwo &lt;b&gt;.</pre>", "One.|Two <b>."),
        ("<div>" * 1500 + "Deep.", "Deep."),
    ],
    ids=lambda value: value[:30],
)
def test_the_text_is_what_a_browser_shows(body, expected):
    assert text(read(body)) == expected


def test_a_grid_inside_a_layout_table_stays_a_grid():
    blocks = read("<table><tr><td><h1>Fees</h1><table><tr><td>A<td>B<tr><td>1<td>2</table></table>").blocks
    assert blocks[0].kind == "heading" and isinstance(blocks[1], Table)


def test_what_is_not_shown_is_listed():
    source = read("<nav>Home</nav><p class=MsoToc1>Fees 1<p>Pay<i class=x> not</i>.<p hidden>No", ".x{display:none}")
    assert text(source) == "Pay."
    assert [(repair.name, repair.old) for repair in source.repairs] == [
        ("title", "T"),
        ("navigation", "Home"),
        ("table of contents", "Fees 1"),
        ("hidden text", "not"),
        ("hidden text", "No"),
    ]


@pytest.mark.parametrize(
    ("call", "note"),
    [
        ("<a href=#_ftn1 name=_ftnref1>[1]</a>", "<div id=ftn1><p><a href=#_ftnref1 name=_ftn1>[1]</a> Net.</div>"),
        ("<sup><a href=#fn1>1</a></sup>", "<ol><li id=fn1><p>Net.<a href=#fnref1>↩</a></ol>"),
    ],
)
def test_a_footnote_follows_its_paragraph(call, note):
    blocks = read(f"<p>Pay{call} now.<p>Go.</p>{note}").blocks
    assert [(b.kind, b.text) for b in blocks] == [("text", "Pay now."), ("footnote", "Net."), ("text", "Go.")]


def test_a_page_that_copies_print_is_read_across_its_breaks():
    turn = "<hr style='page-break-after:always'>"
    body = f"<p>Members pay the<p>- 1 -</p>{turn}<p>fee.<p>Guests do not.<p>- 2 -"
    source = clean(read_html(f"<DOCUMENT>\n<TYPE>EX-5\n<SEQUENCE>2\n<TEXT>\n<html><body>{body}".encode()))
    assert [(b.text, b.place.page) for b in source.blocks] == [("Members pay the fee.", 1), ("Guests do not.", 2)]


@pytest.mark.parametrize(
    ("declared", "actual", "words"),
    [
        ("iso-8859-2", "iso-8859-2", "Łódź"),
        ("shift_jis", "shift_jis", "規則"),
        ("iso-8859-1", "cp1252", "“§ 5”"),
        ("windows-1252", "utf-8", "“§ 5”"),
        ("koi8-r", "utf-8", "“§ 5”"),
        ("utf-8", "cp1252", "“§ 5”"),
        ("utf-16", "cp1252", "“§ 5”"),
        ("windows-1252", "utf-16", "“§ 5”"),
        ("rot13", "cp1252", "“§ 5”"),
    ],
)
def test_a_declared_charset_counts_where_the_bytes_bear_it_out(declared, actual, words):
    page = f'<html><meta http-equiv=Content-Type content="text/html; charset={declared}"><p>{words}'
    assert text(read_html(page.encode(actual))) == words


def test_a_page_without_text_gets_a_remedy():
    with pytest.raises(RegdiffError, match="print the page to PDF"):
        read("<script>load()</script>")


def test_a_long_bill():
    bill = regdiff.read(shared("public/wa-2shb1210.htm"))
    assert "for a marijuana producer, marijuana processor" in bill.text("before")
    assert "for a cannabis producer, cannabis processor" in bill.text("after")


def test_a_break_inside_a_drawn_mark_and_a_sentence_goes_with_the_mark():
    page = parsed("<html><p>Here<s>, fee</s><u>:</u><p><u>(a) Due means owed; and</u><p><u>(b) Fee</u> means dues.")
    assert page.text("before") == "Here, fee means dues."
    assert page.text("after") == "Here:\n\n(a) Due means owed; and\n\n(b) Fee means dues."
