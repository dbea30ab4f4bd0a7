"""Any one edit, anywhere in a Word file, a web page or a workbook, shows. Saving the same content again does not."""

import base64
import io
import random
import re
import zipfile
from collections import Counter

import openpyxl
import pytest
from openpyxl.comments import Comment
from PIL import Image, ImageDraw

from regdiff.model import limits
from regdiff.readers import read_source
from regdiff.readers.html import read_fragment
from regdiff.readers.text.fragments import lift_fragments
from tests.readers.word import cut, docx, ins, opening, p, r, sign, tbl, tc, tr
from tests.samples import compared, shared, shown

WORDS = "barley clover dredge ember fathom gravel harrow ingot jetty kiln lintel mortar nettle osier pulley".split()
SEEDS = range(3)


class Content:
    """Seeded phrases, figures and signs by the name of their slot. The slot `edited` gets one of them changed."""

    def __init__(self, seed, edited=None):
        self.seed, self.edited, self.slots = seed, edited, []

    def _chance(self, slot):
        self.slots.append(slot)
        return random.Random(f"{self.seed} {slot}")

    def phrase(self, slot):
        chance = self._chance(slot)
        words = [*chance.sample(WORDS, 3), str(chance.randrange(11, 98)), chance.choice(WORDS)]
        if slot == self.edited:
            n = chance.randrange(len(words))
            words[n] = str(int(words[n]) + 1) if words[n].isdigit() else "quarry"
        return " ".join(words).capitalize()

    def figure(self, slot):
        return self._chance(slot).randrange(11, 48) + (slot == self.edited)

    def either(self, slot, usual, other):
        self._chance(slot)
        return other if slot == self.edited else usual


def picture(figure, resaved=False):
    image = Image.new("RGB", (160, 48), "white")
    ImageDraw.Draw(image).text((8, 8), f"Fee {figure}", fill="black", font_size=24)
    buffer = io.BytesIO()
    image.save(buffer, *(["JPEG"] if resaved else ["PNG"]), quality=90)
    return buffer.getvalue()


def rezipped(data):
    source, buffer = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in reversed(source.namelist()):
            archive.writestr(zipfile.ZipInfo(name, (2031, 1, 1, 0, 0, 0)), source.read(name))
    return buffer.getvalue()


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def word_file(c, resaved=False):
    def text(slot, look=""):
        words = c.phrase(slot) + "."
        return r(words[:4], look) + r(words[4:], look) if resaved else r(words, look)

    def to(name):
        return f'xmlns:r="urn:r" r:id="{name}{resaved}"'

    def math(x):
        return f"<m:r><m:t>{x}</m:t></m:r>"

    inner = openpyxl.Workbook()
    inner.active.append(["Crop", "Fee"])
    inner.active.append(["Rye", c.figure("embedded workbook")])
    links = {
        "image": f"media/{resaved}.img",
        "diagramData": "diagram.xml",
        "chart": "chart.xml",
        "package": "inner.xlsx",
        "aFChunk": "chunk.htm",
    }
    listed = [f'<Relationship Id="{k}{resaved}" Type="/{k}" Target="{path}"/>' for k, path in links.items()]
    address = f"https://a.example/{c.figure('link')}"
    listed.append(f'<Relationship Id="link{resaved}" Type="/hyperlink" Target="{address}" TargetMode="External"/>')
    marks = c.either("nested table", ("X", ""), ("", "X"))
    nested = tbl(tr("Cost", "Buyer", "Seller"), tr("Freight", *marks), tr("Duty", "", "X"))
    operator = f'<m:naryPr><m:chr m:val="{c.either("operator", "∑", "∏")}"/></m:naryPr>'
    body = [
        p(opening("TOC"), c.phrase("contents") + f"\t{3 + resaved}", sign("end")),
        p(text("body"), "<r><footnoteReference id='1'/></r>"),
        p("Dues are owed. ", text("hidden", "<vanish/>")),
        p("See ", f"<hyperlink {to('link')}>{r('the tariff')}</hyperlink>"),
        p("Read ", opening(f'HYPERLINK "https://b.example/{c.figure("field link")}"'), "the notice", sign("end")),
        p("The tick is ", sign("begin"), rf"<r><instrText>EQ \f(1,{c.figure('EQ')})</instrText></r>", sign("end")),
        p("The rebate is ", f"<m:oMath><m:nary>{operator}<m:e>{math(c.figure('term'))}</m:e></m:nary></m:oMath>"),
        p("The seal:", f'<r><drawing><docPr descr="{c.phrase("description")}"/><blip {to("image")}/></drawing></r>'),
        p("The chain:", f"<r><drawing><relIds {to('diagramData')}/></drawing></r>"),
        p("The trend:", f"<r><drawing><chart {to('chart')}/></drawing></r>"),
        p("The fees:", f"<r><object><OLEObject {to('package')}/></object></r>"),
        p("The box:", f"<r><pict><txbxContent>{p(text('text box'))}</txbxContent></pict></r>"),
        tbl(tr("Port", "Terms"), tr("North", tc(nested + p())), tr("South", tc(p(text("cell"))))),
        f"<altChunk {to('aFChunk')}/>",
    ]
    point = "<{0}><pt idx='0'><v>{1}</v></pt></{0}>".format
    series = point("cat", "May") + point("val", f"{c.figure('chart')}{'.0' * resaved}")
    data = docx(
        "".join(body),
        header=p(text("header"), f'<r><pict><textpath string="{c.phrase("watermark")}"/></pict></r>'),
        footer=p(text("footer"), " Page ", opening("PAGE"), str(1 + resaved), sign("end"))
        + p("Printed ", opening("DATE"), f"May {1 + resaved}, 2031", sign("end")),
        comments=f"<comment author='Ann'>{p(text('comment'))}</comment>",
        footnotes=f"<footnote id='1'>{p(text('note'))}</footnote><footnote id='2'>{p(text('uncited'))}</footnote>",
        files={
            "word/_rels/document.xml.rels": f"<Relationships>{''.join(listed)}</Relationships>",
            f"word/media/{resaved}.img": picture(c.figure("picture"), resaved),
            "word/diagram.xml": f"<dataModel><t><p><r><t>{c.phrase('diagram')}</t></r></p></t></dataModel>",
            "word/chart.xml": f"<chartSpace><ser>{series}</ser></chartSpace>",
            "word/inner.xlsx": rezipped(saved(inner)) if resaved else saved(inner),
            "word/chunk.htm": f"<html><p>{c.phrase('chunk')}.</p></html>",
        },
    )
    return rezipped(data) if resaved else data


def web_page(c, resaved=False):
    pixels = base64.b64encode(picture(c.figure("picture"), resaved)).decode()
    power = f"<mi>r</mi> <mn>{c.figure('exponent')}</mn>"
    page = f"""<html><head><title>{c.phrase("title")}</title></head><body><nav>{c.phrase("navigation")}</nav>
        <p>{c.phrase("body")}.</p><!-- {c.phrase("comment")} --><p hidden>{c.phrase("hidden")}.</p>
        <div role=tabpanel {"hidden" * resaved}><p>{c.phrase("tab")}.</p></div>
        <details {"open" * resaved}><summary>More.</summary><p>{c.phrase("details")}.</p></details>
        <p>See <a href="https://a.example/{c.figure("link")}">the tariff</a>.</p>
        <p>The seal: <img src="data:image/png;base64,{pixels}"></p>
        <p>The map: <img src="map{c.figure("source")}.png" alt="{c.phrase("description")}"></p>
        <p>The plan: <svg><rect width="{c.figure("shape")}"/><text>{c.phrase("svg words")}</text></svg></p>
        <p>The rate is <math><{(script := c.either("script", "msup", "msub"))}>{power}</{script}></math>.</p>
        <p>Pay by <select><option>wire<option>{c.phrase("option")}</select>.</p>
        <iframe src="terms{c.figure("frame")}.html"></iframe></body></html>"""
    return (page.replace("<p>", "\r\n<P class=text>").replace("<mn>", "\n<mn> ") if resaved else page).encode()


def workbook(c, resaved=False):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for n, name in enumerate(c.either("sheet names", ("Members", "Guests"), ("Guests", "Members"))):
        sheet = book.create_sheet(name)
        for row in [[]] * resaved + [["Crop", "Fee", "Terms"], ["Rye", c.figure(f"fee {n}") + 100 * n, "Net"]]:
            sheet.append(row)
    sheet.append(["Oats", c.figure("rounded") / 10_000, c.phrase("cell")])
    sheet.append(["Flax", c.either("unshown sign", 5, -5), "See the tariff"])
    sheet.append(["Hemp", 47_000 + c.figure("day") % 2, f"=B2*{c.figure('formula')}"])
    y = sheet.max_row
    for at, code in enumerate(("0.00", "0;[Red]0", "mmm-yy"), y - 2):
        sheet.cell(at, 2).number_format = code
    sheet.cell(y - 1, 3).hyperlink = f"https://a.example/{c.figure('link')}"
    sheet.cell(y, 1).comment = Comment(c.phrase("comment"), "Ann")
    sheet.oddFooter.center.text = c.phrase("footer") + " &P"
    sheet.add_image(openpyxl.drawing.image.Image(io.BytesIO(picture(c.figure("picture"), resaved))), "F2")
    hidden = book.create_sheet("Working")
    hidden.sheet_state = "hidden"
    hidden.append([c.phrase("hidden sheet")])
    return rezipped(saved(book)) if resaved else saved(book)


def slots_of(build):
    build(content := Content(0))
    return content.slots


FORMATS = (word_file, web_page, workbook)


@pytest.mark.parametrize(("build", "slot"), [(build, slot) for build in FORMATS for slot in slots_of(build)])
def test_any_one_edit_shows(build, slot):
    for seed in SEEDS:
        assert shown(compared(build(Content(seed)), build(Content(seed, slot), resaved=seed % 2 == 1))), seed


@pytest.mark.parametrize("build", FORMATS)
@pytest.mark.parametrize("seed", SEEDS)
def test_saving_again_is_no_change(build, seed):
    assert shown(compared(build(Content(seed)), build(Content(seed), resaved=True))) == []


def unaccounted(data):
    source = read_source(data)
    assert source.inventory

    def words(texts):
        return Counter(word for text in texts for word in re.findall(r"\w+", text.lower()))

    kept = [*(block.text for block in source.blocks), *(repair.old for repair in source.repairs)]
    return words(run.text for run in source.inventory) - words(kept)


@pytest.mark.parametrize("build", FORMATS)
def test_every_word_is_read_or_set_aside(build):
    assert not unaccounted(build(Content(0)))


@pytest.mark.parametrize("name", ["public/fpki-common-policy-v2.6.docx", "public/wa-2shb1210.htm"])
def test_every_word_of_a_real_file_is_read_or_set_aside(name):
    assert not unaccounted(shared(name).read_bytes())


def test_a_tracked_change_in_a_footer_is_a_mark():
    ((_, _, _, old, new),) = shown(compared(docx(p("Pay now."), footer=p("Firm for ", cut("60"), ins("20"), " days."))))
    assert "60" in old and "20" in new


def test_a_tracked_change_of_a_links_target_is_a_mark():
    code = "<r><instrText>HYPERLINK </instrText></r><del><r><delInstrText>a.example</delInstrText></r></del>"
    code += "<ins><r><instrText>b.example</instrText></r></ins>"
    ((*_, old, new),) = shown(compared(docx(p("See ", sign("begin"), code, sign("separate"), "this", sign("end")))))
    assert (old, new) == ("a.example", "b.example")


def test_a_picture_that_is_missing_is_told():
    links = '<Relationships><Relationship Id="x" Type="/image" Target="gone.png"/></Relationships>'
    body = p("Seal", '<r><drawing><blip xmlns:r="urn:r" r:embed="x"/></drawing></r>')
    source = read_source(docx(body, files={"word/_rels/document.xml.rels": links}))
    assert [warning.code for warning in source.warnings] == ["unread-content"]


def omml(name, settings="", **parts):
    inner = "".join(f"<m:{part}><m:r><m:t>{text}</m:t></m:r></m:{part}>" for part, text in parts.items())
    return f"<m:{name}><m:{name}Pr>{settings}</m:{name}Pr>{inner}</m:{name}>"


@pytest.mark.parametrize(
    ("equation", "line"),
    [
        (omml("f", num="a+b", den="c"), "(a+b)/(c)"),
        (omml("sSubSup", e="x", sub="i", sup="n-1"), "x_(i)^(n-1)"),
        (omml("rad", deg="3", e="x"), "root(3)√(x)"),
        (omml("nary", sub="0", e="x"), "∫_(0)(x)"),
        (omml("d", '<m:begChr m:val="⌊"/><m:endChr m:val="⌋"/>', e="x"), "⌊x⌋"),
        (omml("func", fName="log", e="x"), "log(x)"),
        (f"<m:m>{omml('mr', e='1')}{omml('mr', e='2')}</m:m>", "[1; 2]"),
    ],
)
def test_an_equation_keeps_its_grouping(equation, line):
    assert read_source(docx(p(f"<m:oMath>{equation}</m:oMath>"))).blocks[0].text == line


@pytest.mark.parametrize(
    "text",
    [
        "See [the tariff](https://a.example/{}).",
        "See [the tariff][t].\n\n[t]: https://a.example/{}",
        'See <a href="https://a.example/{}">the tariff</a>.',
        'Pay now.\n\n![](seal{}.png "Seal")',
        "Pay now. <!-- agreed at {} dollars -->",
    ],
)
def test_an_edit_in_markup_shows_once(text):
    assert len(shown(compared(text.format(1), text.format(2)))) == 1


def test_a_fragment_hands_on_what_it_sets_aside():
    repairs = []
    lift_fragments(
        'Fees\n\n<p>See <a href="a.pdf">this</a>.<!-- ask Ann --></p>',
        read_fragment,
        limits.Budget(limits.CELLS),
        repairs,
    )
    assert [(each.kind, each.old, each.place.line) for each in repairs] == [
        ("link", "a.pdf", 3),
        ("comment", "ask Ann", 3),
    ]


def test_a_watermark_in_two_forms_is_read_once():
    box = f"<mc:Choice><drawing><txbxContent>{p('DRAFT')}</txbxContent></drawing></mc:Choice>"
    art = '<pict><textpath string="DRAFT"/></pict>'
    both = f"<mc:AlternateContent>{box}<mc:Fallback>{art}</mc:Fallback></mc:AlternateContent>"
    assert shown(compared(*(docx(p("Pay."), header=p(f"<r>{form}</r>")) for form in (art, both)))) == []


def test_a_workbook_and_its_csv_agree():
    book = openpyxl.Workbook()
    book.active.title = "Fees"
    for row in (["Crop", "Fee"], ["Rye", 0.256], ["Oats", 2]):
        book.active.append(row)
    book.active["B2"].number_format = "0.00"
    assert shown(compared(saved(book), "Crop,Fee\nRye,0.26\nOats,2\n")) == []
