import pytest

import regdiff
from regdiff.api import read_bytes
from regdiff.model.aside import asides_in
from regdiff.model.blocks import Table
from regdiff.model.document import walk
from regdiff.model.errors import RegdiffError
from regdiff.readers import read_source
from tests.samples import shared

DECLARATION = "<?xml version='1.0'?>\n"


def cfr(body):
    return f"<CFRDOC><SECTION><SECTNO>§ 7.2</SECTNO><SUBJECT>Dues.</SUBJECT>{body}</SECTION></CFRDOC>"


def bill(body):
    return f"<bill><legis-body>{body}</legis-body></bill>"


def uslm(body):
    return f"<bill xmlns='http://schemas.gpo.gov/xml/uslm'><main>{body}</main></bill>"


def akn(body, meta=""):
    return f"<akomaNtoso><act><meta>{meta}</meta><body>{body}</body></act></akomaNtoso>"


def read(xml):
    return read_source(xml.encode())


def lines(xml):
    return [block.text for block in read(xml).blocks]


def document(xml):
    return read_bytes(xml.encode(), "file")


def sections(xml, side="after"):
    return {each.address: " ".join(each.lines()) for each in walk(document(xml).roots(side))}


def changes(old, new):
    return [
        (c.old.strip(), c.new.strip(), c.significance) for c in regdiff.compare(document(old), document(new)).changes
    ]


def grid(xml):
    table = next(block for block in read(xml).blocks if isinstance(block, Table))
    return [[{"left": "<", "above": "^"}.get(cell.joins, cell.text) for cell in row] for row in table.rows]


@pytest.mark.parametrize(
    "xml",
    [
        cfr("<P>(a) <E T='03'>Rate.</E> (1) Pay yearly.</P><P>(2) Pay in cash.</P>").replace("7.2", "7"),
        "<DIV8 N='7' TYPE='SECTION'><HEAD>§ 7 Dues.</HEAD><P>(a) Rate.</P><P>(1) Pay yearly.</P></DIV8>",
        bill(
            "<title><enum>II</enum><header>Money</header><section><enum>7.</enum><subsection><enum>(a)</enum>"
            "<header>Rate</header><paragraph><enum>(1)</enum><text>Pay yearly.</text></paragraph></subsection>"
            "</section></title>"
        ),
        uslm(
            "<title><num>TITLE II—</num><heading>MONEY</heading><section><num>§ 7.</num><heading>Dues</heading>"
            "<subsection><num>(a)</num><paragraph><num>(1)</num><content><p>Pay yearly.</p></content></paragraph>"
            "</subsection></section></title>"
        ),
        akn(
            "<part><num>2</num><section><num>7</num><heading>Dues</heading><subsection><num>a</num><intro><p>Each "
            "member is to:</p></intro><point><num>1</num><content><p>Pay yearly.</p></content></point></subsection>"
            "</section></part>"
        ),
    ],
)
def test_a_provision_has_its_own_number_for_an_address(xml):
    assert "Pay yearly." in sections(xml)["body/7.a.1"]


@pytest.mark.parametrize(
    "xml",
    [
        bill(
            "<section><enum>1.</enum><subsection><enum>(a)</enum><text>Add:</text><quoted-block><section><enum>9.</enum>"
            "<subsection><enum>(b)</enum><text>Quoted.</text></subsection></section><after-quoted-block>."
            "</after-quoted-block></quoted-block></subsection><subsection><enum>(b)</enum><text>Own.</text></subsection>"
            "</section>"
        ),
        uslm(
            "<section><num>SEC. 1.</num><subsection><num>(a)</num><content>Add:<quotedContent><subsection><num>“(b)"
            "</num><content>Quoted.”</content></subsection></quotedContent>.</content></subsection><subsection><num>(b)"
            "</num><content>Own.</content></subsection></section>"
        ),
        akn(
            "<section><num>1</num><subsection><num>(a)</num><content><p>Add:<mod><quotedStructure><subsection><num>(b)"
            "</num><content><p>Quoted.</p></content></subsection></quotedStructure></mod></p></content></subsection>"
            "<subsection><num>(b)</num><content><p>Own.</p></content></subsection></section>"
        ),
    ],
)
def test_quoted_provisions_are_text_of_the_one_that_quotes_them(xml):
    found = sections(xml)
    assert list(found) == ["body", "body/1", "body/1.a", "body/1.b"]
    assert "“(b) Quoted." in found["body/1.a"]
    assert "Own." in found["body/1.b"]


@pytest.mark.parametrize(
    "xml",
    [
        bill("<text>Pay <deleted-phrase>five</deleted-phrase><added-phrase>ten</added-phrase> cents.</text>"),
        bill("<text changed='deleted'>Pay five cents.</text><text changed='added'>Pay ten cents.</text>"),
        uslm("<content>Pay <deletedText>five</deletedText><addedText>ten</addedText> cents.</content>"),
        akn("<p>Pay <del>five</del><ins>ten</ins> cents.</p>"),
        "<terms><term>Pay <del>five</del><ins>ten</ins> cents.</term></terms>",
    ],
)
def test_change_marks_give_two_sides(xml):
    assert sections(xml, "before") == {"body": "Pay five cents."}
    assert sections(xml) == {"body": "Pay ten cents."}


def test_levels_follow_the_nesting():
    xml = bill(
        "<section><enum>1.</enum><text>whoever:</text><paragraph><enum>(1)</enum><text>rows,</text></paragraph>"
        "<continuation-text>shall pay.</continuation-text></section>"
    )
    found = [(block.text, block.level) for block in read(xml).blocks]
    assert found == [("SEC. 1.", 1), ("whoever:", None), ("(1) rows,", 2), ("shall pay.", 1)]


def test_an_abbreviated_article_is_an_article():
    assert "body/4" in sections(akn("<article><num><b>Art. 4</b></num><heading>Dues</heading></article>"))


def test_a_line_in_italics_under_a_subhead_is_a_heading():
    xml = (
        "<CFRDOC><APPENDIX><HD SOURCE='HD1'>Comments</HD><P>2(a) <E T='03'>Late dues.</E></P>"
        "<P><E T='03'>Dues</E> are paid yearly.</P></APPENDIX></CFRDOC>"
    )
    assert [(block.kind, block.level) for block in read(xml).blocks] == [("heading", 2), ("heading", 3), ("text", None)]


def test_amendatory_instructions_keep_their_count_around_the_text_they_quote():
    section = "<SECTION><SECTNO>§ 7.{}</SECTNO><SUBJECT>Dues.</SUBJECT><STARS/><P>(b) Pay.</P></SECTION>".format
    amendments = (f"<REGTEXT><AMDPAR>{n}. Revise it to read:</AMDPAR>{section(n + 4)}</REGTEXT>" for n in (1, 2))
    found = sections(f"<RULE><SUPLINF>{''.join(amendments)}</SUPLINF></RULE>")
    assert list(found) == ["body", "body/1", "body/7.5", "body/7.5.b", "body/2", "body/7.6", "body/7.6.b"]


def test_a_gpo_table_stacks_its_headers():
    xml = cfr(
        "<GPOTABLE><TTITLE>Rates</TTITLE><BOXHD><CHED H='1'>Craft</CHED><CHED H='1'>Fee<LI>(cents)</LI></CHED>"
        "<CHED H='2'>Day</CHED><CHED H='2'>Night</CHED></BOXHD><ROW><ENT>Barge</ENT><ENT>4</ENT><ENT>6</ENT></ROW>"
        "<ROW><ENT>Canoe</ENT><ENT A='01'>Free</ENT></ROW><ROW EXPSTB='02'><ENT>Others</ENT></ROW>"
        "<ROW EXPSTB='00'><ENT>Raft</ENT><ENT/><ENT>1</ENT></ROW><TNOTE>Paid on landing.</TNOTE></GPOTABLE>"
    )
    assert grid(xml) == [
        ["Craft", "Fee (cents)", "<"],
        ["^", "Day", "Night"],
        ["Barge", "4", "6"],
        ["Canoe", "Free", "<"],
        ["Others", "<", "<"],
        ["Raft", "", "1"],
    ]
    assert (lines(xml)[1], lines(xml)[-1]) == ("Rates", "Paid on landing.")


@pytest.mark.parametrize(
    "table",
    [
        "<table><tr><th rowspan='2'>A</th><th colspan='2'>B</th></tr><tr><td>C</td><td>D</td></tr></table>",
        "<table><tgroup><colspec colname='x'/><colspec colname='y'/><colspec colname='z'/><tbody><row>"
        "<entry morerows='1'>A</entry><entry namest='y' nameend='z'>B</entry></row><row><entry>C</entry>"
        "<entry colname='z'>D</entry></row></tbody></tgroup></table>",
    ],
)
def test_spans(table):
    assert grid(bill(table)) == grid(f"<manual>{table}</manual>") == [["A", "B", "<"], ["^", "C", "D"]]


@pytest.mark.parametrize(
    "xml",
    [
        cfr("<P>Pay dues<SU>1</SU><FTREF/> yearly.</P><FTNT><P><SU>1</SU> In cash.</P></FTNT>"),
        uslm(
            "<content>Pay dues<ref class='footnoteRef'>1</ref><note type='footnote'><num>1</num> In cash.</note> "
            "yearly.</content>"
        ),
        akn("<p>Pay dues<authorialNote marker='1'><p>In cash.</p></authorialNote> yearly.</p>"),
        akn("<p>Pay dues<noteRef href='#n'/> yearly.</p>", "<notes><note eId='n'><p>In cash.</p></note></notes>"),
    ],
)
def test_a_note_follows_the_paragraph_that_calls_it(xml):
    blocks = [block for each in walk(document(xml).after) for block in each.blocks]
    assert [(block.kind, block.text) for block in blocks] == [("text", "Pay dues yearly."), ("footnote", "In cash.")]
    assert changes(xml, xml.replace("cash", "kind")) == [("cash", "kind", "substantive")]


def test_ids_page_marks_and_layout_are_no_text():
    old = cfr("<P ID='a'>Pay the <PRTPAGE P='4'/>dues of <E T='03'>each</E> year.</P>")
    new = cfr("\n <PRTPAGE P='9'/>\n <P ID='b'>Pay the dues\n of <E T='03'>each</E> year.</P>")
    assert changes(old, new) == []


def test_spaces_that_the_federal_register_drops_come_back():
    xml = "<RULE><PREAMB><P>See the<E T='04'>Gazette</E>for<PRTPAGE P='2'/>item (<E T='03'>1</E>).</P></PREAMB></RULE>"
    assert lines(xml) == ["See the Gazette for item (1)."]


def test_what_stands_beside_the_text_is_set_aside():
    source = read(
        "<CFRDOC><FDSYS><VOL>3</VOL></FDSYS><EAR>Pt. 7</EAR><!-- Ask counsel --><CONTENTS><SECTNO>7.2</SECTNO>"
        "<SUBJECT>Dues.</SUBJECT></CONTENTS><P>See <a href='https://example.org'>this</a>.</P><GPH><GID>EC01</GID>"
        "</GPH></CFRDOC>"
    )
    assert [block.text for block in source.blocks] == ["See this."]
    assert {(aside.kind, aside.old) for aside in asides_in(source.repairs)} == {
        ("comment", "3"),
        ("comment", "Ask counsel"),
        ("furniture", "Pt. 7"),
        ("contents", "7.2 Dues."),
        ("link", "https://example.org"),
        ("picture", "EC01"),
    }
    assert [run.text for run in source.inventory] == ["3", "Pt. 7", "7.2", "Dues.", "See this.", "EC01"]


def test_other_xml_is_read_by_its_text():
    xml = "<order><to>Ann</to><del>Monday</del><note>Ring <who>Bo</who>'s bell <![CDATA[<twice> &x;]]></note></order>"
    assert sections(xml) == {"body": "Ann Monday Ring Bo's bell <twice> &x;"}
    assert [warning.code for warning in read(xml).warnings] == ["xml-text"]


def test_data_in_attributes_is_compared():
    fees = "<fees><fee id='{}' craft='Barge' cents='{}'/><fee craft='Raft' cents='{}'/></fees>".format
    assert changes(fees("a", 4, 6), fees("b", 4, 6)) == []
    assert changes(fees("a", 4, 6), fees("a", 5, 6)) == [("4", "5", "substantive")]
    assert sorted(changes(fees("a", 4, 6), fees("a", 6, 4))) == [("4", "6", "substantive"), ("6", "4", "substantive")]


def test_entities_are_not_expanded(tmp_path):
    (other := tmp_path / "other.txt").write_text("elsewhere")
    xml = f"""<?xml version='1.0'?><!DOCTYPE a [<!ENTITY fee "five ]> cents"><!ENTITY far SYSTEM "{other.as_uri()}">
        <!ENTITY dot "&#183;">]><a>&sect; &fee; &far; &lost; &dot; &amp; &#65;</a>"""
    assert lines(xml) == ["§ &fee; &far; &lost; · & A"]
    assert "&fee;, &far;, &lost;" in read(xml).warnings[0].message
    assert [significance for *_, significance in changes(xml, xml.replace("five", "nine"))] == ["substantive"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "koi8-r"])
def test_encodings(encoding):
    data = f"<?xml version='1.0' encoding='{encoding}'?><a>Взнос за год</a>".encode(encoding)
    source = read_source(data)
    assert source.blocks[0].text == "Взнос за год"
    assert [warning.code for warning in source.warnings] == ["xml-text"]


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (DECLARATION + "<a>\n<b>Dues</a>", "malformed at line 3"),
        (DECLARATION + "<!DOCTYPE a [\n]>\n<a>Dues & fees</a>", "malformed at line 4"),
        ("<RULE>\n<P>Cut sho", "malformed at line 2"),
        (DECLARATION + "<a/><a/>", "malformed at line 2"),
        (DECLARATION + "<a/>", "no text"),
        ("<?xml version='1.0' encoding='unheard-of'?><a>é</a>", "unknown encoding"),
        (DECLARATION + "<a>" * 300 + "x" + "</a>" * 300, "256 levels"),
        (DECLARATION + "<a>" * 3000 + "x" + "</a>" * 3000, "256 levels"),
        (cfr("<GPOTABLE><BOXHD>" + "<CHED H='999'>x</CHED>" * 2100 + "</BOXHD></GPOTABLE>"), "table cells"),
    ],
    ids=lambda value: value[-20:],
)
def test_refusals(xml, message):
    with pytest.raises(RegdiffError, match=message):
        read(xml)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (DECLARATION + "<html xmlns='http://www.w3.org/1999/xhtml'><body>Dues</body></html>", "html"),
        (DECLARATION + "<?xml-stylesheet href='a.css'?><!DOCTYPE html><html><body>Dues</body></html>", "html"),
        ("<DOCUMENT>\n<TYPE>EX-5\n<TEXT>\n<html><body>Dues</body></html></TEXT></DOCUMENT>", "html"),
        (DECLARATION + "<document><title>Dues</title></document>", "xml"),
        ("<document><title>Dues</title></document>", "xml"),
        ("<section><enum>1.</enum><text>Dues</text></section>", "xml"),
        ("<rules><dc:title>Dues</dc:title></rules>", "xml"),
        ("<draft> Dues are paid yearly.", "text"),
        ("<5 lots: no fee", "text"),
        ("<u>Dues <b>now</b></u>", "text"),
        ("<!-- image -->\n\nDues", "text"),
        ("<page>Dues <b>now</b></page>\n<page>Fees</page>", "text"),
    ],
)
def test_what_is_xml(text, kind):
    assert read(text).format == kind


def test_two_editions_of_a_cfr_part_leave_no_word_unplaced():
    found = regdiff.compare(shared("public/12cfr1003-2012.xml"), shared("public/12cfr1003-2014.xml")).changes
    assert found
    assert not [change for change in found if change.significance == "uncertain"]
