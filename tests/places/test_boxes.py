import io
import json

import pdfplumber
import pytest
from PIL import ImageChops, ImageOps

import regdiff
from regdiff.api import read_bytes
from regdiff.model.box import Box
from regdiff.model.text import Place
from regdiff.places import Locator
from regdiff.render import data
from tests.pdfs import bar, grid, lines, pdf, text
from tests.readers.scans import need_ocr, saved, typed

FIRST = Place(page=1)


def locator(*pages, **options):
    return Locator(read_bytes(pdf(*pages, **options), "rules.pdf"))


def inside(file, boxes):
    """What another library finds in each box."""
    with pdfplumber.open(io.BytesIO(file)) as opened:
        return [
            "".join(
                c["text"]
                for c in opened.pages[box.page - 1].chars
                if box.x0 <= (c["x0"] + c["x1"]) / 2 <= box.x1 and box.top <= (c["top"] + c["bottom"]) / 2 <= box.bottom
            )
            for box in boxes
        ]


def found(pages, words, lead="", trail="", **options):
    file = pdf(*pages, **options)
    return inside(file, Locator(read_bytes(file, "rules.pdf")).boxes(words, lead, trail, FIRST))


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
@pytest.mark.parametrize(
    "entries", ["", "/CropBox [30 400 500 760]", "/MediaBox [20 35 612 792]", "/MediaBox [-9 -50 700 900] /UserUnit 2"]
)
def test_boxes_count_as_pdfplumber_does(entries, turn):
    page = lines("A member pays the levy within ten", "working days of the notice.")
    boxes = found([page], "ten working days", "levy within", "of the", page=f"{entries} /Rotate {turn}")
    assert boxes == ["ten", "working days"]


@pytest.mark.parametrize("entries", ["", "/Rotate 90", "/Rotate 270 /CropBox [30 400 500 760]", "/Rotate 180"])
def test_the_picture_of_a_box_holds_the_ink_of_its_words(entries):
    pages = locator(text("Levy"), page=entries)
    (box,) = pages.boxes("Levy", "", "", FIRST)

    def ink(region):
        left, top, right, bottom = ImageOps.invert(pages.picture(1, region, 3)).getbbox()
        return right - left, bottom - top

    assert ink(box) == pytest.approx(ink(None), abs=2)


def test_the_same_words_twice_are_told_apart_by_their_neighbours():
    pages = locator(lines("Buyers pay 10 cents a lot.", "Sellers pay 10 cents a lot.", "Makers pay 100 a year."))
    (buyers,), (sellers,) = (pages.boxes("10", f"{who} pay", "cents a lot.", FIRST) for who in ("Buyers", "Sellers"))
    assert buyers.top < 100 < sellers.top < 112
    assert pages.boxes("10", "pay", "cents a lot.", FIRST) == ()


@pytest.mark.parametrize("words", ["eleven", "10", "a sentence that the page has nothing of"])
def test_words_that_are_not_there_get_no_box(words):
    assert found([lines("Rule 10 applies to a member.")], words, "a fine of", "dollars") == []


def test_words_run_over_a_page_past_its_footer_and_the_next_header():
    first = lines("The clearing house gives notice within") + text("2 of the rulebook", y=760)
    second = text("Harbour Exchange", y=40) + lines("2 working days of any default.")
    words = "notice within 2 working days"
    assert found([first, second], words, "house gives", "of any default.") == ["notice within", "2 working days"]


def test_hyphens_and_ligatures_are_no_obstacle():
    page = text(b"The \x81nal settle-") + text("ment price is -5 today.", y=112)
    assert found([page], "final settlement", "The", "price") == ["ﬁnal settle-", "ment"]
    assert found([page], "-5", "price is", "today.") == ["-5"]
    assert found([page], "-", "price is", "5 today.") == ["-"]


def test_struck_words_are_left_out():
    page = text("Orders rest for nine five seconds at least.") + bar(72 + 16 * 6, 97, 24)
    assert found([page], "rest for five seconds", "Orders", "at least.") == ["rest for", "five seconds"]


def test_a_row_is_boxed_cell_by_cell():
    page = grid([["Product", "Fee"], ["Rough\nrice", "12"], ["Oats", "12"]])
    assert found([page], "Rough rice | 12", "Product Fee", "Oats 12") == ["Rough", "rice", "12"]


def test_a_caret_stands_in_the_gap_even_where_the_page_is_unknown():
    pages = locator(lines("Nothing is due on joining."), lines("Dues are paid by the member."))
    for place in (Place(page=2), Place()):
        caret = pages.caret("Dues are paid", "by the member.", place)
        assert (caret.page, caret.x0, caret.x1) == (2, 72 + 13 * 6, 72 + 13 * 6)
    assert pages.caret("Words from", "another file", FIRST) is None


def test_a_page_that_is_not_there_is_an_error():
    with pytest.raises(regdiff.RegdiffError, match="no page 2"):
        locator(text("Levy")).picture(2, None, 1)
    with pytest.raises(regdiff.RegdiffError, match="outside page 1"):
        locator(text("Levy")).picture(1, Box(1, 700, 0, 800, 10), 1)


@pytest.mark.parametrize(("kind", "turn", "skew"), [("PNG", 0, 4), ("PNG", 90, -2), ("PDF", 0, 1), ("TIFF", 180, 0)])
def test_a_scanned_word_is_boxed_where_it_lies_in_the_image(kind, turn, skew):
    need_ocr()
    above = "Each member shall keep a record of every order that it takes,"
    last = "and shall show that record to the exchange for"
    with_word, without = (typed(above, last + end, skew=skew).rotate(turn, expand=True) for end in (" seven", ""))
    ink = [edge * 72 / 200 for edge in ImageChops.difference(with_word, without).getbbox()]
    pages = Locator(read_bytes(saved(with_word, kind, dpi=(200, 200)), "scan"))
    (box,) = pages.boxes("seven", "the exchange for", "", FIRST)
    assert box[1:] == pytest.approx(ink, abs=5)


def test_json_and_the_library_give_each_side_its_own_boxes():
    same = ["Members pay 10 cents a lot.", ""]
    old = pdf(lines("1. Grains", "", *same, "2. Metals", "", *same))
    new = pdf(lines("1. Grains", "", *same, "2. Metals", "", "Members pay 15 cents a lot."))
    comparison = regdiff.compare(read_bytes(old, "a"), read_bytes(new, "b"))
    (change,) = json.loads(data.dumps(data.comparison(comparison)))["changes"]
    was, now = ([Box(**box) for box in change[side]] for side in ("old_boxes", "new_boxes"))
    assert (inside(old, was), inside(new, now), was) == (["10"], ["15"], now)
    assert [list(side.boxes) for side in regdiff.locate(comparison)[1]] == [was, now]


def test_a_file_without_pages_has_no_boxes():
    comparison = regdiff.compare(read_bytes(b"Members pay 10 cents.", "a"), read_bytes(b"Members pay 15 cents.", "b"))
    (change,) = data.comparison(comparison)["changes"]
    assert change["old_boxes"] == change["new_boxes"] == []


def test_a_repeated_passage_that_runs_over_the_page_is_not_taken_for_its_twin():
    same = ["may see the papers, but for", "those that are privileged, or", "those that name a witness."]
    pages = locator(
        lines("A buyer", *same, "A seller", *same[:2]) + text("Page 1", y=760), lines(same[2], "No fee is due.")
    )
    boxes = pages.boxes(" ".join(same[1:]), f"A seller {same[0]}", "No fee is due.", FIRST)
    assert [(box.page, round(box.bottom / 12)) for box in boxes] == [(1, 15), (2, 9)]


def test_words_go_on_overleaf_though_the_page_has_them_higher_up():
    again = "in which any of the acts charged was an offence under the rules of any exchange or clearing house"
    wrapped = again[:49], again[49:].strip()
    pages = locator(lines("A finding", *wrapped, "bars a member, as does a settlement"), lines(*wrapped))
    boxes = pages.boxes(f"a settlement {again}", "as does", "", FIRST)
    assert [box.page for box in boxes] == [1, 2, 2]
