import io
from dataclasses import replace

import pdfplumber
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter

import regdiff
from regdiff.api import read_bytes
from regdiff.model.change import NotCompared
from regdiff.render.original import html
from regdiff.render.original.pdf import annotated
from tests.browser import chromium, visit  # noqa: F401
from tests.pdfs import annotation, lines, pdf, picture
from tests.readers.scans import need_ocr, saved, typed

WAS = ("1. Members pay a levy of ten cents a lot.", "", "2. The board may waive the whole levy for a year.")
NOW = ("1. Members pay a levy of twelve cents a lot.", "", "2. The board may waive the levy for a year.")
OLD, NEW = pdf(lines(*WAS)), pdf(lines(*NOW))


def compared(old=OLD, new=NEW):
    return regdiff.compare(read_bytes(old, "old.pdf"), read_bytes(new, "new.pdf"))


def notes(file, subtype, page=0):
    found = (each.get_object() for each in PdfReader(io.BytesIO(file)).pages[page]["/Annots"])
    return [each for each in found if each["/Subtype"] == subtype]


def rewritten(file, change):
    writer = PdfWriter(clone_from=io.BytesIO(file))
    change(writer)
    writer.write(out := io.BytesIO())
    return out.getvalue()


def long_file(fee, extra=0):
    """Twenty pages, of which the second and the last but one differ."""
    topics = "grain metal oil gas rice oats sugar cocoa coffee cotton wool milk beef pork timber coal ore salt tin zinc"
    pages = [
        lines(
            *(f"Trades in {topic} are reported on form {k}{topic[::-1]} each day." for k in range(3)),
            f"The charge for {topic} is {fee if n in (1, 18) else 'one'} dollars.",
            y=200 + 9 * n + extra * (n > 1),
        )
        for n, topic in enumerate(topics.split())
    ]
    return pdf(*pages)


def test_each_change_is_an_annotation_with_its_number_class_and_old_words():
    file = annotated(compared(), "A. Clerk")
    (highlight,), (caret,) = notes(file, "/Highlight"), notes(file, "/Caret")
    assert highlight["/Contents"].startswith("1. Substantive") and "page 1): ten\n" in highlight["/Contents"]
    assert caret["/Contents"].startswith("2. Substantive") and caret["/Contents"].endswith("whole")
    assert highlight["/QuadPoints"][::2] == pytest.approx([222, 258, 222, 258], abs=0.1)
    assert highlight["/T"] == "A. Clerk" and highlight["/AP"]["/N"].get_data() and caret["/AP"]["/N"].get_data()


@pytest.mark.parametrize("page", ["/Rotate 90", "/Rotate 180 /CropBox [9 99 600 780]", "/MediaBox [-20 30 612 792]"])
def test_a_highlight_lies_on_its_words_however_the_page_is_shown(page):
    (highlight,) = notes(annotated(compared(new=pdf(lines(*NOW), page=page))), "/Highlight")
    xs, ys = highlight["/QuadPoints"][::2], highlight["/QuadPoints"][1::2]
    assert (min(xs), max(xs)) == pytest.approx((222, 258), abs=0.1) and 685 < min(ys) < 692 < max(ys) < 705


def test_the_file_keeps_its_own_bookmarks_and_annotations():
    new = pdf(lines(*NOW), page=f"/Annots [{annotation('Link', 72, 300, 99, 310)}]")
    file = annotated(
        compared(new=rewritten(new, lambda writer: writer.add_outline_item(title="Levies", page_number=0)))
    )
    own, ours, below = PdfReader(io.BytesIO(file)).outline
    assert (own.title, ours.title) == ("Levies", "Changes from old.pdf")
    assert [each.title[:2] for each in below] == ["2 ", "1.", "2."] and len(notes(file, "/Link")) == 1


def test_what_has_no_box_and_what_was_not_compared_are_still_told():
    new = pdf(lines(*WAS) + picture(Image.radial_gradient("L").resize((40, 40))))
    comparison = replace(compared(new=new), not_compared=(NotCompared("body/9", "old", "the other is an excerpt"),))
    summary, note = (each["/Contents"] for each in notes(annotated(comparison), "/Text"))
    assert "Not compared" in summary and "the other is an excerpt" in summary
    assert note.startswith("1. Uncertain") and "picture" in note
    page = html.side_by_side(comparison)
    assert "the other is an excerpt" in page and 'class="mark note uncertain' in page


def test_another_library_reads_accents_and_signs_in_a_comment():
    with pdfplumber.open(io.BytesIO(annotated(compared(), "Zoë § Ō"))) as file:
        assert {each["title"] for each in file.annots} == {"Zoë § Ō"}


def test_noise_is_not_marked():
    comparison = compared()
    quiet = replace(comparison, changes=tuple(replace(each, significance="noise") for each in comparison.changes))
    assert not notes(annotated(quiet), "/Highlight") and 'class="mark' not in html.side_by_side(quiet)


@pytest.mark.parametrize(
    "new",
    [
        NEW,
        rewritten(NEW, lambda writer: writer.encrypt("", "owner", algorithm="AES-256")),
        rewritten(NEW, lambda writer: writer.encrypt("", "owner", algorithm="RC4-128")),
        NEW[: NEW.index(b"xref")] + b"trailer\n<< /Root 1 0 R >>\n%%EOF\n",
        b"Sent by a mail program\n" + NEW,
        pdf(lines(*NOW), catalog="/Lang 6 0 R", streams=[("/X 0", None)]).replace(b"<< /X 0 >>", b"3 0 R     "),
    ],
    ids=["plain", "aes", "rc4", "no table", "preamble", "reference to a reference"],
)
def test_any_readable_pdf_is_marked_to_the_same_bytes(new):
    file = annotated(compared(new=new))
    assert len(notes(file, "/Highlight")) == 1 and "twelve cents" in read_bytes(file, "marked").text()
    assert file == annotated(compared(new=new))


def test_a_signed_file_keeps_its_bytes():
    new = pdf(lines(*NOW), catalog="/Perms << /DocMDP << /ByteRange [0 1 2 3] >> >>")
    file = annotated(compared(new=new))
    assert file.startswith(new) and len(notes(file, "/Highlight")) == 1 and file == annotated(compared(new=new))


def test_the_marks_read_back_as_comments():
    changes = compared(NEW, annotated(compared())).changes
    assert changes and all(change.address.endswith("comment") and not change.to_read for change in changes)


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_an_image_becomes_a_marked_pdf_in_its_own_colours(kind):
    need_ocr()
    scan = typed(*NOW).convert("RGB")
    comparison = compared("\n".join(WAS).encode(), saved(scan, kind, dpi=(200, 200)))
    file = annotated(comparison)
    (image,) = PdfReader(io.BytesIO(file)).pages[0].images
    assert (image.image.size, image.image.mode) == (scan.size, "RGB")
    assert notes(file, "/Highlight") and notes(file, "/Caret")
    assert "old.pdf has no pages to show" in html.side_by_side(comparison)


@pytest.mark.parametrize("name", ["marked.pdf", "marked.html"])
def test_a_new_file_without_pages_is_refused_with_the_remedy(tmp_path, name):
    with pytest.raises(regdiff.RegdiffError, match="no pages to mark; save it as a PDF"):
        regdiff.write(compared(new=b"Members pay nothing."), tmp_path / name, on_original=True)
    assert not list(tmp_path.iterdir())


def test_a_documents_words_stay_text_in_the_page():
    page = html.side_by_side(compared(new=pdf(lines(*NOW, "", "3. See </svg><script>go()</script> too."))))
    assert "<script>go" not in page and "&lt;script&gt;go()" in page


def test_pages_past_the_budget_are_named_and_left_out(monkeypatch):
    comparison = compared(long_file("two"), long_file("six"))
    whole = html.side_by_side(comparison)
    assert whole.count("<image") == 4 and "Pages 3 to 18 have no marks" in whole
    monkeypatch.setattr(html, "BUDGET", 1000)
    short = html.side_by_side(comparison)
    assert "<image" not in short and "4 pages could not be shown" in short and "Page 19 is not shown" in short


def test_the_two_files_step_and_scroll_together(tmp_path, visit):  # noqa: F811
    regdiff.write(compared(long_file("two"), long_file("six", 200)), tmp_path / "pages.html", on_original=True)
    page = visit(tmp_path / "pages.html")
    level = """n => {
        const [a, b] = ['old', 'new'].map(side => document.getElementById(`${side}-${n}`).getBoundingClientRect().top);
        return Math.abs(a - b) < 3 && a > 0 && a < innerHeight;
    }"""
    page.click("#next")
    page.wait_for_function(level, arg=1)
    page.keyboard.press("n")
    page.wait_for_function(level, arg=2)
    assert page.inner_text("#position") == "2 of 2"
    there = page.evaluate("document.querySelector('.pane.old').scrollTop")
    page.click("#previous")
    page.evaluate("top => { document.querySelector('.pane.old').scrollTop = top }", there)
    page.wait_for_function(level, arg=2)
