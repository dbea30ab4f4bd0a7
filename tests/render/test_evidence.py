import base64
import io
import subprocess
import sys

import lxml.html
import pytest
from PIL import Image

import regdiff
from regdiff.api import read_bytes
from regdiff.render import audit
from regdiff.render.blackline import html
from regdiff.render.evidence import gathering
from regdiff.render.evidence.lines import SourceLines
from regdiff.render.site import Site, each_page
from tests.pdfs import lines, pdf
from tests.readers.word import docx, p
from tests.samples import filing

OLD = ["Members pay 10 dollars at the desk.", "Guests sign the book <b> & leave by noon."]
NEW = ["Members pay 1O dollars at the desk.", "Guests sign the book <b> & leave by dusk."]


def damaged(texts):
    return ("The ﬁrst rule follows.\n\n" + "\n\n".join(texts)).encode()


def page(old, new, **options):
    comparison = regdiff.compare(read_bytes(old, "old"), read_bytes(new, "new"))
    return lxml.html.fromstring(html.blackline(comparison, **options))


def marks(tree):
    return [mark.text for block in tree.find_class("evidence") for mark in block.iter("mark")]


@pytest.mark.parametrize(
    ("which", "shown"), [("none", []), ("uncertain", ["10", "1O"]), ("all", ["10", "1O", "noon", "dusk"])]
)
def test_a_text_file_shows_its_own_lines_as_text(which, shown):
    tree = page(damaged(OLD), damaged(NEW), evidence=which)
    assert marks(tree) == shown
    assert not tree.xpath("//figure//b")
    assert ("New: new, line 3" in tree.text_content()) is bool(shown)


def test_a_pdf_shows_a_boxed_strip_of_each_page():
    tree = page(pdf(lines(*OLD)), pdf(lines(OLD[0], NEW[1])), evidence="all")
    pictures = tree.xpath("//img")
    assert [word in each.get("alt") for word, each in zip(("noon", "dusk"), pictures, strict=True)] == [True, True]
    image = Image.open(io.BytesIO(base64.b64decode(pictures[0].get("src").partition(",")[2]))).convert("RGB")
    assert image.height < 200
    assert any(red > 150 and blue < 50 for _, (red, _, blue) in image.getcolors())


def test_word_shows_none():
    assert not page(docx(p("Leave by noon.")), docx(p("Leave by dusk.")), evidence="all").find_class("evidence")


def test_past_the_budget_each_change_and_a_warning_say_so(monkeypatch):
    monkeypatch.setattr(gathering, "BUDGET", 2000)
    tree = page(damaged(OLD[::-1]), damaged(NEW[::-1]), evidence="all")
    assert marks(tree) == ["10", "1O"]
    assert "not shown, to keep" in tree.find_class("evidence")[0].text_content()
    assert "not shown at 1 place" in tree.find_class("warning")[0].text_content()


@pytest.mark.parametrize(
    ("source", "words", "lead", "trail", "found"),
    [
        ("a fee here and a fee there", "fee", "and a", "there", (17, 20)),
        ("<p title='fee'>the <i>late</i>\r\nfee</p>", "late fee", "the", "", (22, 34)),
        ("pay now, or later", ",", "pay now", "or later", (7, 8)),
        ("nothing of the kind", "fee", "", "", None),
    ],
)
def test_words_are_found_through_markup_and_among_their_repeats(source, words, lead, trail, found):
    assert SourceLines(source).find(words, lead, trail, 1) == found


def test_nothing_is_loaded_without_a_doubt():
    script = (
        "import sys, regdiff; from regdiff.api import read_bytes as r; from regdiff.render.blackline import html;"
        "html.blackline(regdiff.compare(r(b'Pay ten.', 'a'), r(b'Pay six.', 'b')));"
        "sys.exit(any('evidence' in m and 'render' in m or m in ('PIL', 'regdiff.places') for m in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_finding_shows_both_files_from_an_archive_too(tmp_path):
    paths = [f"filings/{name}.txt" for name in ("lilex-23-118", "lapex-25-036")]
    with regdiff.Archive(tmp_path / "a.db") as archive:
        archive.add([paths[0]])
        results = regdiff.check(paths[1], paths[0]), archive.check(paths[1])
    for result in results:
        captions = " ".join(lxml.html.fromstring(audit.page(result)).xpath("//details//figcaption/text()"))
        assert "lilex-23-118.txt, line" in captions
        assert "lapex-25-036.txt, line" in captions
        assert 'class="evidence' not in audit.page(result, evidence=False)


def test_an_open_point_shows_each_reading_in_its_file(tmp_path):
    for n, (words, year) in enumerate(((OLD[0], 2030), (NEW[0], 2031))):
        rule = f"LILEX Rulebook\n\nRule 700. Dues\n\nThe ﬁrst rule follows.\n\n{words}"
        text = filing(rule, number=f"30-00{n}", filed=f"May 1, {year}", effective=f"June 3, {year}")
        (tmp_path / f"{n}.txt").write_text(text, encoding="utf-8")
    with regdiff.Archive(tmp_path / "a.db") as archive:
        archive.add(sorted(tmp_path.glob("*.txt")))
        pages = dict(each_page(Site(archive)))
    assert marks(lxml.html.fromstring(pages["points.html"])) == ["10", "1O"]
