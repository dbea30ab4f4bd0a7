"""What is drawn on a PDF's text: marks, check boxes and odd glyphs."""

import pytest

from regdiff.model.text import Style
from tests.pdfs import HEIGHT, annotation, bar, frame, grid, read, source, stroke, text

LINE = text("The order is unlawful now.")  # "un" runs from 150 to 162
QUAD = f"/QuadPoints [150 {HEIGHT - 92} 162 {HEIGHT - 92} 150 {HEIGHT - 103} 162 {HEIGHT - 103}]"


@pytest.mark.parametrize(
    "mark",
    [
        bar(150, 97, 12),
        stroke(150, 97, 162, 97),
        bar(150, 96.3, 12) + bar(150, 97.9, 12),
        bar(150, 97, 6) + bar(156, 97, 6),
        f"q 12 0 0 0.5 150 {HEIGHT - 97} cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 00> EI Q",
    ],
    ids=["rectangle", "stroke", "double", "pieces", "image"],
)
def test_a_drawn_strike_is_read_to_the_character(mark):
    assert read(LINE + mark) == ["The order is [-un-]lawful now."]


@pytest.mark.parametrize(("kind", "shown"), [("StrikeOut", "[-un-]"), ("Underline", "{+un+}")])
def test_an_annotation_is_read_to_the_character(kind, shown):
    page = f"/Annots [{annotation(kind, 72, 92, 230, 103, QUAD)}]"
    assert read(LINE, page=page) == [f"The order is {shown}lawful now."]


@pytest.mark.parametrize("mark", [bar(96, 101.2, 48), bar(96, 101, 48) + bar(96, 102.6, 48), bar(96, 103, 48)])
def test_single_double_and_low_underlines(mark):
    assert read(LINE + mark) == ["The {+order is+} unlawful now."]


@pytest.mark.parametrize("line", [bar(72, 103.5, 468), "1 g " + bar(150, 97, 12), "0.9 g " + bar(72, 97, 200, 12)])
def test_a_separator_a_white_line_and_a_highlight_are_no_marks(line):
    assert read(f"q {line} Q " + LINE) == ["The order is unlawful now."]


def test_marks_inside_a_form_follow_its_matrix():
    assert read("q 0.8 0 0 0.8 30 20 cm /Form Do Q", form=LINE + bar(150, 97, 12)) == ["The order is [-un-]lawful now."]


def test_a_superscript_shares_the_strike_that_runs_under_it():
    assert read(text("gone") + text("7", 96, 96.5, size=6) + bar(72, 97, 28)) == ["[-gone7-]"]


def test_borders_and_fills_are_no_marks_and_a_cell_keeps_its_own():
    shading = "0.85 g " + bar(72, 106, 300, 11) + bar(72, 113, 300, 2) + "0 g "
    table = grid([["Product", "Wait"], ["Silk", "5 10"]], height=14)
    assert read(shading + table + bar(227, 123, 6)) == [[["Product", "Wait"], ["Silk", "[-5-] 10"]]]


@pytest.mark.parametrize(
    ("drawn", "page"),
    [(bar(72, 101, 24), f"/Annots [{annotation('Link', 72, 90, 96, 103)}]"), (bar(72, 101.5, 200), "")],
    ids=["link", "blank"],
)
def test_a_link_and_a_filled_blank_are_told_from_other_underlines(drawn, page):
    (block,) = source(text("here") + drawn, page=page).blocks
    assert block.runs[0].style == Style.UNDERLINE | Style.LINK


@pytest.mark.parametrize(
    ("inside", "shown"),
    [
        ("", "☐ Approval"),
        (stroke(72, 91, 82, 101) + stroke(72, 101, 82, 91), "☒ Approval"),
        (text("X", 74, 99), "☒ Approval"),
        (bar(74, 96, 6, 6), "Approval"),
    ],
    ids=["clear", "crossed", "typed", "unknown"],
)
def test_a_drawn_check_box(inside, shown):
    assert read(frame(72, 91, 10, 10) + inside + text("Approval", 90)) == [shown]


def test_a_check_box_drawn_a_side_at_a_time():
    box = bar(72, 90, 12) + bar(72, 102, 12) + bar(72, 96, 0.5, 12) + bar(83.5, 96, 0.5, 12)
    assert read(box + text("X", 75) + text("Approval", 90)) == ["☒ Approval"]


def test_form_fields():
    fields = [
        annotation("Widget", 72, 91, 82, 101, "/FT /Btn /AS /Yes"),
        annotation("Widget", 72, 121, 82, 131, "/FT /Btn /AS /Off"),
        annotation("Widget", 110, 150, 200, 163, "/FT /Tx /V (30-001)"),
    ]
    content = text("Certification", 90) + text("Approval", 90, 130) + text("Code:", 72, 160)
    assert read(content, page=f"/Annots [{' '.join(fields)}]") == ["☒ Certification", "☐ Approval", "Code: 30-001"]


def test_symbol_fonts_give_their_signs():
    assert read(text("ü þ ¨", font="Wingdings") + text("ü", 110)) == ["✓ ☒ ☐ ü"]


def test_a_ligature_is_expanded():
    assert read(text(b"The \x81rm \x81les.")) == ["The firm files."]


def test_bold_made_by_overprinting_is_read_once():
    once = "".join(text(f"Heading {n}", y=100 + 30 * n) for n in range(8))
    assert read(once + "1 0 0 1 0.3 0 cm " + once) == [f"Heading {n}" for n in range(8)]
    assert read(text("Fees") + text("Fees", 72.3)) == ["Fees"]


def test_bold_is_known_by_the_font():
    (block,) = source(text("Plain") + text("heavy", 108, font="Bold")).blocks
    assert [(run.text, run.style) for run in block.runs] == [("Plain ", Style.NONE), ("heavy", Style.BOLD)]


def test_a_slanted_watermark_is_set_aside():
    found = source(LINE + text("DRAFT", 100, 300, size=80, turn="0.7 0.7 -0.7 0.7"))
    assert [block.text for block in found.blocks] == ["The order is unlawful now."]
    assert [(repair.name, repair.old) for repair in found.repairs] == [("slanted text", "DRAFT")]
