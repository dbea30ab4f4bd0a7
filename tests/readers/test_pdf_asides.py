"""What a PDF holds beside its text, and pages whose text is not what they show."""

import pypdfium2
import pytest
from PIL import Image, ImageDraw

from regdiff.model.aside import asides_in
from regdiff.model.errors import RegdiffError
from regdiff.model.job import QUIET
from regdiff.readers import ocr
from regdiff.readers.ocr.engine import find_engine
from regdiff.readers.pdf import read_pdf
from tests.pdfs import annotation, bar, grid, lines, marked, pdf, picture, read, source, stroke, text

LINE = text("The fee is 250 a month.")
SLANT = "0.707 0.707 -0.707 0.707"
NAMES = ("Barley", "Millet", "Sorghum")


def aside(kind, *contents, **options):
    return [each for each in asides_in(source(*contents, **options).repairs) if each.kind == kind]


def words(kind, *contents, **options):
    return [marked(each.runs) for each in aside(kind, *contents, **options)]


def notes(*annotations):
    return f"/Annots [{' '.join(annotations)}]"


@pytest.fixture
def engine():
    try:
        find_engine()
    except RegdiffError:
        pytest.skip("OCR is not installed")


def test_a_footer_keeps_its_marks_and_its_page_number_is_a_counter():
    pages = [LINE + text("Levy 4 5", y=750) + bar(102, 747, 6) + text(str(n), 300, 770) for n in (7, 8)]
    assert words("furniture", *pages) == ["Levy [-4-] 5"] * 2
    assert words("counter", *pages) == ["7", "8"]


def test_a_figure_in_the_margin_that_counts_nothing_is_no_counter():
    pages = [LINE + text("600", 300, 770)] * 3
    assert (words("counter", *pages), words("furniture", *pages)) == ([], ["600"] * 3)


def test_a_line_of_the_body_that_opens_every_page_is_text():
    pages = [text("Daily cap: 40 lots", y=85) + text(f"{name} trades by the tonne.", y=115) for name in NAMES]
    assert read(*pages).count("Daily cap: 40 lots") == 3


@pytest.mark.parametrize(("numbers", "is_contents"), [((2, 3, 4), True), ((10, 20, 30), False), ((5, 5, 5), False)])
def test_a_list_is_contents_only_if_its_numbers_are_pages(numbers, is_contents):
    rows = lines(*(f"{name} ........ {n}" for name, n in zip(NAMES, numbers, strict=True)), y=200)
    pages = [rows, *(text(name, y=200) + text("It trades by the tonne.", y=230) for name in NAMES)]
    assert words("contents", *pages) == list(NAMES) * is_contents
    assert words("counter", *pages) == list(map(str, numbers)) * is_contents


def test_a_slanted_head_is_in_its_cell_and_a_watermark_is_not():
    page = grid([["Task", ""], ["Loading", "X"]], height=60) + text("Buyer", 250, 150, turn=SLANT)
    page += text("COPY", 100, 210, size=40, turn=SLANT)
    assert (read(page), words("watermark", page)) == ([[["Task", "Buyer"], ["Loading", "X"]]], ["COPY"])


WHITE = Image.new("L", (4, 4), 255)
COVER = bar(136, 97, 22, 12)
START, END = text("The fee is"), text("a month.", 162)


@pytest.mark.parametrize(
    ("content", "page"),
    [
        (LINE + "1 g " + COVER, ""),
        (LINE + COVER, ""),
        (COVER + LINE, ""),
        (LINE + picture(WHITE, 136, 91, 22, 12), ""),
        (LINE, notes(annotation("Square", 135, 90, 159, 104, "/IC [1 1 1] /C [1 1 1] /F 4"))),
        (START + END + "1 g " + text("250", 138), ""),
        (START + END + text("250", 138, mode=3), ""),
        (START + END + text("250", 700), ""),
        (LINE + "1 g " + COVER, "/Rotate 90"),
        (f"0 1 -1 0 800 0 cm {LINE} 1 g {COVER}", "/MediaBox [0 0 800 800]"),
        (f"0 1 -1 0 800 0 cm {LINE} 1 g {COVER}", "/MediaBox [0 0 800 800] /Rotate 90"),
    ],
)
def test_text_that_is_not_seen_is_hidden(content, page):
    assert (read(content, page=page), words("hidden", content, page=page)) == (["The fee is a month."], ["250"])


def test_a_figure_typed_over_a_whited_out_one_takes_its_place():
    page = LINE + "1 g " + bar(138, 97, 6, 12) + "0 g " + text("9", 138)
    assert (read(page), words("hidden", page)) == (["The fee is 950 a month."], ["2"])


@pytest.mark.parametrize(
    ("content", "page"),
    [
        (bar(70, 97, 200, 14) + "1 g " + LINE, ""),
        (LINE + "q 0 0 9 9 re W n 1 g " + COVER + "Q", ""),
        (LINE, notes(annotation("Highlight", 135, 90, 159, 104, "/C [1 1 0]"))),
        (LINE, notes(annotation("Square", 60, 80, 300, 120, "/C [1 0 0]"))),
    ],
)
def test_text_that_shows_is_not_hidden(content, page):
    assert read(content, page=page) == ["The fee is 250 a month."]


def test_comments_and_the_targets_of_links():
    page = notes(
        annotation("Text", 400, 90, 420, 110, "/Contents (Too high?)"),
        annotation("Link", 95, 90, 115, 104, "/A << /S /URI /URI (https://example.com/fees) >>"),
        annotation("Link", 70, 190, 200, 204, "/A << /S /URI /URI (https://example.com/) >>"),
    )
    content = LINE + text("example.com", y=200)
    assert words("comment", content, page=page) == ["Too high?"]
    assert [(a.subject, a.old) for a in aside("link", content, page=page)] == [("fee", "https://example.com/fees")]


def chart(label):
    image = Image.new("L", (64, 32), 255)
    ImageDraw.Draw(image).text((4, 4), label, fill=0)
    return image


def curve(x, y, peak):
    return stroke(x, y, x + 80, y - peak) + stroke(x + 80, y - peak, x + 200, y - 10)


@pytest.mark.parametrize(
    ("one", "moved", "other"),
    [
        (picture(chart("12")), picture(chart("12"), 200, 400, 50, 70), picture(chart("17"))),
        (curve(72, 400, 60), curve(90.37, 512.81, 60), curve(72, 400, 64)),
    ],
    ids=["image", "drawing"],
)
def test_a_picture_is_known_wherever_it_stands(one, moved, other):
    (first,), (same,), (changed,) = (aside("picture", LINE + each) for each in (one, moved, other))
    assert first.fingerprint.matches(same.fingerprint)
    assert not first.fingerprint.matches(changed.fingerprint)


def test_a_blank_image_is_no_picture():
    assert aside("picture", picture(WHITE, 60, 80, 300, 40) + LINE) == []


def test_a_line_number_that_is_painted_over_is_a_counter():
    page = text("39", 30) + f"q 1 g {bar(28, 97, 20, 12)} Q " + LINE
    assert (words("counter", page), words("hidden", page)) == (["39"], [])


def holding(*files, catalog=""):
    names = " ".join(f"(f{n}) << /F (f{n}) /EF << /F {6 + n} 0 R >> >>" for n in range(len(files)))
    streams = [("/Type /EmbeddedFile", file) for file in files]
    return pdf(
        text("Open me."), catalog=f"/Names << /EmbeddedFiles << /Names [{names}] >> >> {catalog}", streams=streams
    )


def portfolio(*files):
    return holding(*files, catalog="/Collection << >>")


def test_attached_files_are_fingerprinted():
    one, other = asides_in(read_pdf(holding(b"1,2", b"1,3"), QUIET).repairs)
    clip = notes(annotation("FileAttachment", 9, 9, 20, 20, "/FS << /F (rates) /EF << /F 6 0 R >> >>"))
    (clipped,) = aside("attachment", LINE, page=clip, streams=[("", b"1,2")])
    assert (one.subject, clipped.subject) == ("f0", "rates")
    assert one.fingerprint == clipped.fingerprint != other.fingerprint


def test_a_portfolio_is_the_text_of_its_files():
    found = read_pdf(portfolio(pdf(LINE), b"It is due in advance.", b"{\\rtf1 x}"), QUIET)
    assert [block.text for block in found.blocks] == ["The fee is 250 a month.", "It is due in advance."]
    assert [each.subject for each in asides_in(found.repairs) if each.kind == "attachment"] == ["f2"]
    assert "f2 in the portfolio was not read" in found.warnings[0].message


def test_portfolios_nest_only_so_deep():
    with pytest.raises(RegdiffError, match="inside portfolios"):
        read_pdf(portfolio(portfolio(portfolio(portfolio(pdf(LINE))))), QUIET)


def test_a_dynamic_form_is_refused():
    with pytest.raises(RegdiffError, match=r"XFA.*print it to PDF"):
        source(LINE, catalog="/NeedsRendering true /AcroForm << /Fields [] /XFA 6 0 R >>", streams=[("", b"<xdp/>")])


SENTENCE = "Every broker must report within 45 days of the trade."
PAGE = text("Reports of trades are kept for the year.", size=12) + text(SENTENCE, y=140, size=12, font="Mapped")


def mapped(change):
    pairs = " ".join(f"<{code:02x}> <{change(code):04x}>" for code in range(33, 127))
    return [
        ("", f"begincmap 1 begincodespacerange <00> <ff> endcodespacerange 94 beginbfchar {pairs} endbfchar".encode())
    ]


WRONG_MAPS = [mapped(lambda code: code + 3 * (96 < code < 120)), mapped(lambda code: 0 if 47 < code < 58 else code)]


@pytest.mark.parametrize("streams", WRONG_MAPS, ids=["letters", "digits"])
def test_one_font_with_a_wrong_map_sends_the_page_to_ocr(streams, engine):
    found = source(PAGE, streams=streams)
    assert (found.blocks[-1].text, [notice.code for notice in found.warnings]) == (SENTENCE, ["ocr"])
    assert SENTENCE in found.inventory[0].text


@pytest.mark.parametrize("streams", WRONG_MAPS, ids=["letters", "digits"])
def test_without_ocr_a_wrong_map_is_a_warning(streams, monkeypatch):
    def absent(images, job):
        raise RegdiffError("OCR is absent; install it")

    monkeypatch.setattr(ocr, "read_pages", absent)
    assert [notice.code for notice in source(PAGE, streams=streams).warnings] == ["unreadable-page"]


def test_codes_that_the_page_shows_are_no_wrong_map(engine):
    found = source(lines("ZQX HXK BZW KWZ", "XKQ JPY GBX ZWQ", "QZB MXN HKD CZK", size=12, step=20))
    assert (found.lossy, found.warnings) == (False, ())


def test_a_scan_under_a_long_stamp_is_read(engine):
    scan = pypdfium2.PdfDocument(pdf(text(SENTENCE, y=300, size=14)))[0].render(scale=2).to_pil()
    stamp = lines(*["Received by the clerk, who has not read it and says nothing of its merits."] * 4, y=90)
    found = source(picture(scan, 0, 0, 612, 792) + stamp)
    assert (found.blocks[-1].text, [notice.code for notice in found.warnings]) == (SENTENCE, ["ocr"])
    assert found.blocks[0].text.startswith("Received by the clerk")
