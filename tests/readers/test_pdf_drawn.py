"""Only what a PDF shows is read, and edits that stand beside its text are put into it."""

import pytest

from regdiff.clean.marks import interpret
from regdiff.clean.sides import take_side
from regdiff.model.aside import asides_in
from regdiff.model.text import Style
from tests.pdfs import HEIGHT, annotation, bar, grid, lines, read, source, stroke, text

LINE = text("The order is unlawful now.")  # "un" runs from 150 to 162
PLAIN, STRUCK = ["The order is unlawful now."], ["The order is [-un-]lawful now."]
LAYERS = {
    "catalog": "/OCProperties << /OCGs [6 0 R 7 0 R] /D << /OFF [6 0 R] >> >>",
    "streams": [("/Type /OCG /Name (Draft)", None), ("/Type /OCG /Name (Final)", None)],
}
FONT = "/Font << /Plain << /Subtype /Type1 /BaseFont /Courier >> >>"
NAMED = f"/Resources << /Properties << /Off 6 0 R /On 7 0 R >> {FONT} >>"


def aside(found, kind):
    return [each.old for each in asides_in(found.repairs) if each.kind == kind]


def sides(found):
    blocks = interpret(found.blocks, None)
    return tuple(" ".join(block.text for block in take_side(blocks, side)) for side in ("before", "after"))


@pytest.mark.parametrize(
    ("drawn", "shown"),
    [
        (f"1 1 0 RG 9 w 150 {HEIGHT - 97} m 162 {HEIGHT - 97} l S", PLAIN),
        (f"1 1 0 RG 1 0 0 20 0 {HEIGHT - 97} cm 0.5 w 150 0 m 162 0 l S", PLAIN),
        (f"0.1 0 0 0.1 0 {HEIGHT - 97} cm 6 w 1500 0 m 1620 0 l S", STRUCK),
        ("0 0 100 792 re W n " + stroke(150, 97, 162, 97), PLAIN),
        ("0 0 100 792 re W n " + bar(150, 97, 12), PLAIN),
        ("150 0 12 792 re W n " + stroke(72, 97, 228, 97), STRUCK),
        (f"1 G 150 {HEIGHT - 97} 12 0.5 re 0.1 w B", STRUCK),
        (stroke(20, 97, 590, 97), PLAIN),
        (stroke(60, 97, 260, 97) + stroke(60, 97, 60, 70), PLAIN),
    ],
    ids="wide widened narrowed clipped clipped-bar clipped-in-part white-edge separator corner".split(),
)
def test_only_a_thin_line_that_is_seen_strikes(drawn, shown):
    assert read(f"q {drawn} Q {LINE}") == shown


@pytest.mark.parametrize("more", ["/F 2", "/F 32", "/CA 0", "/OC << /Type /OCMD /OCGs [6 0 R] >>"])
def test_an_annotation_that_is_not_shown_strikes_nothing(more):
    assert read(LINE, page=f"/Annots [{annotation('StrikeOut', 150, 92, 162, 103, more)}]", **LAYERS) == PLAIN


def test_clipped_text_is_set_aside():
    found = source(LINE + f"q 0 0 105 792 re W n {text('Shown cropped', y=140)} Q")
    assert (found.blocks[-1].text, aside(found, "hidden")) == ("Shown", ["cropped"])


def test_an_actual_text_keeps_its_spaces():
    content = "BT /Plain 10 Tf 72 700 Td (Pay ) Tj /Span << /ActualText (in full now) >> BDC (in full now) Tj EMC ET"
    assert read(content) == ["Pay in full now"]


def test_a_menu_reads_as_what_it_shows():
    menu = annotation("Widget", 240, 90, 300, 104, "/FT /Ch /Ff 131072 /T (a) /Opt [[(1) (Oats)] [(2) (Rye)]] /V (2)")
    assert read(LINE, page=f"/Annots [{menu}]", catalog="/AcroForm << /Fields [] >>") == [PLAIN[0] + " Rye"]


@pytest.mark.parametrize(
    ("drawn", "style"),
    [
        ("0.8 0 0 rg " + LINE, Style.RED),
        ("0 0.2 0.8 rg " + LINE, Style.BLUE),
        ("0.3 g " + LINE, Style.NONE),
        (text("The order stands.", turn="1 0 0.25 1"), Style.ITALIC),
    ],
)
def test_colours_and_italics_are_recorded(drawn, style):
    assert {run.style for run in source(drawn).blocks[0].runs} == {style}


@pytest.mark.parametrize(
    ("x", "words", "struck", "after"),
    [
        (150, "plainly", None, "The order is plainly unlawful now."),
        (222, "and here", None, "The order is unlawful now and here."),
        (198, "void", (150, 198), "The order is void now."),
        (162, "most ", (150, 162), "The order is most lawful now."),
    ],
)
def test_a_caret_inserts(x, words, struck, after):
    notes = annotation("Caret", x - 3, 97, x + 3, 104, f"/Contents ({words})")
    notes += annotation("StrikeOut", struck[0], 92, struck[1], 103) if struck else ""
    found = source(LINE, page=f"/Annots [{notes}]")
    assert (*sides(found), aside(found, "comment")) == (PLAIN[0], after, [])


def balloon(y, *words):
    top, bottom = HEIGHT - y + 8, HEIGHT - y - 8 * len(words) + 4
    outline = f"463 {top} m 590 {top} l 590 {bottom} l 463 {bottom} l 460 {bottom + 3} l 460 {top - 3} l h S\n"
    return outline + lines(*words, x=464, y=y, step=8, size=7)


def connector(x, y):
    return f"q [1 1] 0 d {stroke(x, 102, 440, 102)} {stroke(440, 102, 460, y)} Q "


def test_balloons_are_put_back_where_their_connectors_lead():
    margin = (
        balloon(100, "Deleted: first")
        + balloon(130, "Deleted: , as it", "always was")
        + balloon(170, "Formatted: Left")
    )
    found = source(LINE + margin + connector(96, 98) + connector(222, 130) + balloon(200, "Commented [A1]: Why?"))
    assert sides(found) == ("The first order is unlawful now, as it always was.", PLAIN[0])
    assert (aside(found, "comment"), aside(found, "picture")) == (["Formatted: Left", "Commented [A1]: Why?"], [])


def test_a_balloon_with_no_connector_goes_before_the_insertion_beside_it():
    found = source(LINE + bar(150, 101, 48) + balloon(100, "Deleted: void"))
    assert sides(found) == ("The order is void now.", PLAIN[0])


def test_a_balloon_with_no_place_is_set_aside_as_a_deletion():
    [left] = [a for a in asides_in(source(LINE + balloon(300, "Deleted: void")).repairs) if a.kind == "comment"]
    assert (left.old, bool(left.runs[0].style & Style.DELETED)) == ("void", True)


def test_a_column_of_a_table_is_no_balloon():
    rows = [["Oats", "1 May", "Deleted: spoilt"], ["Rye", "2 May", "Deleted: sold"]]
    assert read(grid(rows)) == [rows]


def test_a_layer_that_is_off_is_not_read():
    off = f"/OC /Off BDC {text('Pay later.', y=140)} {bar(150, 97, 12)} EMC "
    found = source(f"{LINE} {off} /OC /On BDC {text('Pay at once.', y=140)} EMC", page=NAMED, **LAYERS)
    assert (*set(sides(found)), aside(found, "hidden")) == (PLAIN[0] + " Pay at once.", ["Pay later."])
