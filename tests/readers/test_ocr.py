import io
import shutil
import threading

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageOps

import regdiff
from regdiff.model.blocks import Table
from regdiff.model.errors import RegdiffError
from regdiff.model.job import QUIET, Job
from regdiff.model.text import Style, plain
from regdiff.readers.ocr import engine, read_image, read_pages
from tests.readers.scans import Paper, need_ocr, saved, soiled, typed
from tests.samples import compared, parsed, shared, shown

LINES = ("A member must report each trade within 45 minutes.", "The clearing house may not waive this duty.")
TEXT = " ".join(LINES)


@pytest.fixture(autouse=True)
def _ocr():
    need_ocr()


def text_of(data):
    return " ".join(" ".join(block.text for block in read_image(data, QUIET).blocks).split())


def page_of(image, dpi=200):
    return read_pages([(1, lambda: image, dpi)], QUIET)[0]


def marked(page, style):
    return [run.text for span in page.spans for run in span.runs if run.style & style]


@pytest.mark.parametrize(("dpi", "skew", "turn"), [(150, -2, 0), (200, 7, 90), (300, 0, 180), (200, 1, 270)])
def test_any_resolution_skew_and_way_up(dpi, skew, turn):
    assert text_of(saved(typed(*LINES, dpi=dpi, skew=skew).rotate(turn, expand=True), dpi=(dpi, dpi))) == TEXT


def transparent(image):
    return Image.merge("LA", (Image.new("L", image.size), ImageOps.invert(image)))


def bordered(image):
    return ImageOps.expand(image, 40, 0)


@pytest.mark.parametrize(
    "save",
    [
        pytest.param(lambda image: saved(soiled(image), "JPEG", quality=50), id="soiled JPEG"),
        pytest.param(lambda image: saved(image.convert("CMYK"), "JPEG"), id="CMYK"),
        pytest.param(lambda image: saved(transparent(image)), id="transparent"),
        pytest.param(lambda image: saved(bordered(image)), id="black border"),
        pytest.param(lambda image: saved(ImageOps.invert(image)), id="negative"),
        pytest.param(lambda image: saved(Image.fromarray(np.asarray(image, np.uint16) * 200 + 9000)), id="16-bit"),
        pytest.param(lambda image: saved(image.convert("1", dither=0), "TIFF", compression="group4"), id="1-bit"),
        pytest.param(
            lambda image: saved(image.resize((image.width, image.height // 2)), "TIFF", dpi=(300, 150)), id="fax"
        ),
    ],
)
def test_kinds_of_image(save):
    assert text_of(save(typed(*LINES, dpi=300))) == TEXT


@pytest.mark.parametrize("dpi", [200, 300])
def test_marked_words_are_read_and_marked(dpi):
    lines = "A member ~~must report~~ __may publish__ each trade.", "~~The second sentence goes entirely.~~", LINES[1]
    page = page_of(typed(*lines, dpi=dpi), dpi)
    assert "".join(marked(page, Style.STRIKE)) == "must reportThe second sentence goes entirely."
    assert "".join(marked(page, Style.UNDERLINE)) == "may publish"
    assert page.rules == ()


def test_a_changed_label_and_a_short_word():
    page = page_of(typed("~~d~~__b__. There is ~~no~~ fee for a late report.", *LINES, dpi=300), 300)
    assert (marked(page, Style.STRIKE), marked(page, Style.UNDERLINE)) == (["d", "no"], ["b"])


def test_bars_of_letters_and_signs_are_no_marks():
    page = page_of(typed("He sees a fee of 4 + 44 = 48 - see item # 4 (A).", "TT THE TENTH HALF EFFECT", "***", *LINES))
    assert marked(page, Style.STRIKE | Style.UNDERLINE) == []
    assert "***" in [plain(span.runs) for span in page.spans]


def test_a_struck_digit_is_never_sure():
    page = page_of(typed("A member must report ~~within 30 minutes~~ at once.", LINES[1]))
    assert [text.isdigit() for text in marked(page, Style.DOUBTFUL)] == [True]


def test_bold():
    paper = Paper()
    paper.text(25, 35, "Duties of a Member", bold=True)
    for n, line in enumerate(LINES):
        paper.text(25, 55 + 15 * n, line)
    assert marked(page_of(paper.scan()), Style.BOLD) == ["Duties of a Member"]


def test_a_separator_is_a_rule():
    paper = Paper()
    paper.text(25, 35, "General duties")
    paper.line(25, 39, 330, 39)
    paper.text(25, 60, LINES[0])
    page = page_of(paper.scan(skew=0))
    assert marked(page, Style.UNDERLINE) == []
    assert [tuple(rule) for rule in page.rules] == [pytest.approx((25, 39, 330, 39), abs=1.5)]
    assert page.spans[1][1:] == pytest.approx((25, 25 + paper.font.getlength(LINES[0]) / paper.FINE, 60, 11), abs=2)


@pytest.mark.parametrize(("fill", "ink"), [(200, 0), (30, 255)])
def test_a_ruled_table(fill, ink):
    paper = Paper(height=130)
    paper.fill(20, 20, 320, 40, grey=fill)
    for y in range(20, 101, 20):
        paper.line(20, y, 320, y)
    for x in range(20, 321, 100):
        paper.line(x, 20, x, 100)
    rows = [("Product", "Futures", "Options"), ("Pepper", "", ""), ("~~Saffron~~", "", "Never"), ("Cloves", "25%", "")]
    for y, row in enumerate(rows):
        for x, text in enumerate(row):
            paper.text(26 + 100 * x, 34 + 20 * y, text, 0 if y else ink)
    paper.line(127, 51, 129, 54, 135, 46, width=0.9)
    paper.line(230, 89, 234, 91, width=0.9)
    (table,) = read_image(saved(paper.scan(), dpi=(200, 200)), QUIET).blocks
    assert isinstance(table, Table)
    assert table.text == "Product\tFutures\tOptions\nPepper\t✓\t\nSaffron\t\tNever\nCloves\t25%\t?"
    assert [run.text for run in table.runs if run.style & (Style.STRIKE | Style.UNDERLINE)] == ["Saffron"]
    assert table.rows[3][2].runs[0].style & Style.DOUBTFUL


def test_a_real_change_is_substantive_and_a_blotted_word_uncertain():
    paper = Paper()
    paper.text(25, 35, LINES[0].replace("45", "20"))
    paper.text(25, 50, LINES[1])
    for x in range(48, 84, 3):
        paper.line(x, 52, x + 5, 41, width=1)
    changes = shown(compared(TEXT, saved(paper.scan())))
    assert [(change[0], change[3]) for change in changes] == [("substantive", "45"), ("uncertain", "clearing")]


def test_every_frame_of_a_tiff_is_a_page():
    first, blank, last = typed(LINES[0]), soiled(typed("")), typed(LINES[1])
    source = read_image(saved(first, "TIFF", save_all=True, append_images=[blank, last]), QUIET)
    assert [(block.text, block.place.page) for block in source.blocks] == [(LINES[0], 1), (LINES[1], 3)]
    assert (source.format, source.lossy) == ("image", True)
    assert [notice.code for notice in source.warnings] == ["ocr", "unreadable-page"]
    assert "page 2" in source.warnings[1].message


def test_a_blank_image_is_an_error():
    with pytest.raises(RegdiffError, match="found no text"):
        read_image(saved(Image.new("L", (300, 400), 240)), QUIET)


def test_workers_change_nothing_and_only_the_caller_loads_images():
    images, threads, progress = [typed(LINES[n % 2], skew=n) for n in range(4)], set(), []

    def loader(image):
        return lambda: threads.add(threading.current_thread()) or image

    scans = [(n + 5, loader(image), 200) for n, image in enumerate(images)]
    pages = read_pages(scans, Job(lambda what, done, total: progress.append((done, total)), workers=3))
    assert pages == read_pages(scans, Job(workers=1))
    assert [page.number for page in pages] == [5, 6, 7, 8]
    assert threads == {threading.current_thread()}
    assert progress == [(n, 4) for n in range(5)]


@pytest.mark.skipif(not shutil.which("tesseract"), reason="no tesseract program is on PATH")
def test_the_program_on_path(monkeypatch):
    monkeypatch.setattr(engine, "_library", lambda: None)
    assert text_of(saved(typed(*LINES))) == TEXT


def test_a_scanned_blackline_and_table_read_as_their_own_text():
    pdf = pypdfium2.PdfDocument(shared("filings/nymex-24-173.typeset.pdf"))
    part, file = pypdfium2.PdfDocument.new(), io.BytesIO()
    part.import_pages(pdf, [4, 16])
    part.save(file)
    pages = [page.render(scale=200 / 72, grayscale=True).to_pil().convert("L") for page in part]
    first, last = (page.rotate(0.7, Image.Resampling.BICUBIC, fillcolor=255) for page in pages)
    scan = parsed(saved(first, "TIFF", save_all=True, append_images=[last], dpi=(200, 200)))
    assert [c for c in shown(regdiff.compare(parsed(file.getvalue()), scan)) if c[0] == "substantive"] == []
    assert any("Cross Sequence" in change.old for change in regdiff.compare(scan).changes)


def ornamented(*lines):
    """Under a letterhead in which a bar runs through one capital, and on into the space before it."""
    paper = Paper(height=130)
    paper.text(25, 30, "Office of the   Warden of Markets")
    start, end = (25 + paper.font.getlength("Office of the   " + part) / paper.FINE for part in ("", "W"))
    paper.line(start - 4, 27, end, 27)
    for n, line in enumerate(lines):
        paper.text(25, 60 + 15 * n, line)
    return saved(paper.scan(300), dpi=(300, 300))


def test_a_lone_stroke_on_part_of_a_word_is_no_mark():
    scan = parsed(ornamented(*LINES))
    assert "Warden" in scan.text()
    assert shown(regdiff.compare(scan)) == []


@pytest.mark.parametrize(
    "line", ["Additions are underlined and deletions are struck through.", "Pay ~~every month~~ now."]
)
def test_beside_a_legend_or_a_sure_strike_that_stroke_is_uncertain(line):
    changes = shown(compared(ornamented(line, "", *LINES)))
    assert [change[0] for change in changes if "Warden" in change[3]] == ["uncertain"]


def test_a_lone_struck_prefix_is_a_mark():
    assert shown(compared(saved(typed("A member is ~~un~~able to trade.", *LINES, dpi=300), dpi=(300, 300))))
