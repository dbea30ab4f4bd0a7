"""From a PDF's lines to its paragraphs and tables."""

import textwrap

import pytest

from tests.pdfs import bar, grid, lines, pdf, read, source, stroke, text
from tests.samples import compared, shown

FIRST = (
    "A member who takes an order from a customer must record the time at which it came, the name of the person who "
    "gave it and the price, and must keep that record for five years in a form that the exchange can read on request."
)
SECOND = (
    "The exchange may ask for any such record during business hours, and the member must then produce it within two "
    "days unless the committee has agreed in writing to allow a longer time for good cause shown by the member."
)


def wrapped(paragraph, width=78):
    return textwrap.wrap(paragraph, width)


def paged(rows, per_page, numbered=False):
    pages = []
    for n in range(0, len(rows), per_page):
        page, part = n // per_page + 1, rows[n : n + per_page]
        numbers = lines(*map(str, range(1, len(part) + 1)), x=40) * numbered
        pages.append(text("Lilliput Rulebook", y=40) + lines(*part) + numbers + text(f"LR-7 / {page}", 280, 750))
    return pages


def test_furniture_line_numbers_and_shifted_page_breaks_are_no_change():
    old = paged([*wrapped(FIRST), "", *wrapped(SECOND)], 2)
    rows = [*wrapped(FIRST, 70), "", *wrapped(SECOND, 70)]
    assert read(*paged(rows, 7, numbered=True)) == [FIRST, SECOND]
    assert shown(compared(pdf(*old), pdf(*paged(rows, 7, numbered=True)))) == []
    names = {repair.name for repair in source(*paged(rows, 7, numbered=True)).repairs}
    assert names == {"running header or footer", "line numbers"}


def test_a_change_cites_its_page():
    rows = [*wrapped(FIRST), "", *wrapped(SECOND)]
    (change,) = (
        c for c in compared(pdf(*paged(rows, 2)), f"{FIRST}\n\n{SECOND}".replace("two", "ten")).changes if c.to_read
    )
    assert (change.old, change.old_place.page) == ("two", 3)


def test_a_page_that_turns_between_sentences_is_no_change():
    one, other = (
        "Every order must reach the open market before any part of it may be filled now.",
        "No exception applies.",
    )
    changes = compared(pdf(lines(one, other)), pdf(lines(one), lines(other))).changes
    assert [(change.significance, change.reason) for change in changes] == [("noise", "page break")]


def test_an_unfinished_note_does_not_take_in_the_next_page():
    note = "Note: this rule does not reach block trades or transfers"
    assert read(lines(note), lines(*wrapped(FIRST))) == [note, FIRST]


def test_text_that_happens_to_repeat_or_count_is_kept():
    pages = [lines(f"Exhibit {n}", "", "Reserved.", y=84) + text("No fee applies.", y=700) for n in (1, 2)]
    assert read(*pages) == [t for n in (1, 2) for t in (f"Exhibit {n}", "Reserved.", "No fee applies.")]
    tiers = lines(*"123456") + lines(*(f"{n}0 lots" for n in range(1, 7)), x=150)
    assert read(tiers) == [f"{n} {n}0 lots" for n in range(1, 7)]


def test_a_header_that_names_its_part_is_a_title_once():
    bodies = ["Orders.", "Records.", "Fees."]
    assert read(*(text("Exhibit B", y=40) + text(body) for body in bodies)) == ["Exhibit B", *bodies]
    numbered = (text("Chapter 2: Trading", y=40) + text(str(n), 530, 40) + text(b) for n, b in enumerate(bodies, 7))
    assert read(*numbered) == bodies


def test_the_end_of_a_sentence_in_the_margin_is_no_footer():
    pages = [
        lines(f"{who} may ask for any such record during business hours, and must have it by", "the close.", y=724)
        for who in ("The exchange", "A committee")
    ]
    assert [paragraph.endswith("by the close.") for paragraph in read(*pages)] == [True, True]


def test_a_letterhead_on_one_page_does_not_cut_the_sentence():
    first, *rest = wrapped(FIRST)
    assert read(text(first, y=700) + text("1 Quay Street, Mildendo, NY 10001 T 202 555 0100", y=750), lines(*rest)) == [
        FIRST
    ]


def test_the_documents_own_words_decide_a_hyphen_at_a_lines_end():
    rows = (
        "A re-sign is allowed, and the clearing member who holds the account may ask to re-",
        "sign it at any time before the close of the day on which the disputed trans-",
        "action was made.",
    )
    (paragraph,) = read(lines(*rows, x=50))
    assert "ask to re-sign it" in paragraph and "disputed transaction was" in paragraph


def test_paragraphs_are_parted_by_indents_short_lines_and_labels():
    indented = [row for p in (FIRST, SECOND) for row in textwrap.wrap(p, 78, initial_indent="    ")]
    assert read(lines(*indented, step=24)) == [FIRST, SECOND]
    items = ["(a) The buyer must enter the order first and must then wait for five seconds;", "(b) The seller follows."]
    assert read(lines("Office of the Secretary", "Mildendo", *items)) == ["Office of the Secretary", "Mildendo", *items]


def test_a_citation_that_wraps_is_no_label():
    rows = ("Nothing in this chapter limits the powers that the committee has under Rule", "432. Those powers stay.")
    assert read(lines(*rows)) == [" ".join(rows)]


def test_bullets_are_taken_off():
    blocks = source(lines("•", "o") + lines("Futures", "Options", x=90)).blocks
    assert [(block.kind, block.text) for block in blocks] == [("bullet", "Futures"), ("bullet", "Options")]


def test_two_columns_are_read_in_turn_under_their_title():
    rows = [*wrapped(FIRST, 36), "", *wrapped(SECOND, 36)]
    page = lines(*rows[10:], x=320) + lines(*rows[:10]) + text("Records of Orders and Their Production", 190, 80)
    assert read(page) == ["Records of Orders and Their Production", FIRST, SECOND]


def test_a_glossary_is_not_two_columns():
    page = lines("Record", "", "", "", "", "Request") + lines(*wrapped(FIRST, 58), "", *wrapped(SECOND, 58), x=190)
    assert read(page) == [f"Record {FIRST}", f"Request {SECOND}"]


@pytest.mark.parametrize(
    ("turn", "rotate"),
    [("1 0 0 1 0 0", 90), ("0 1 -1 0 792 0", 90), ("-1 0 0 -1 612 792", 0), ("0 -1 1 0 -200 792", 270)],
)
def test_a_rotated_page_is_read_upright_with_its_marks(turn, rotate):
    content = f"{turn} cm " + lines(*wrapped(FIRST), y=300) + bar(84, 297, 36)
    assert read(content, page=f"/Rotate {rotate}") == [FIRST.replace("member", "[-member-]")]


def test_a_footnote_follows_the_paragraph_that_it_interrupts():
    first, *rest = wrapped(FIRST)
    mark = text("1", 72 + 6 * len(first), 646.5, size=6)
    note = bar(72, 680, 144) + text("1", 72, 692, size=5) + text("Or from a broker.", 78, 695, size=8)
    blocks = source(text(first, y=650) + mark + note, lines(*rest, "", "Next.")).blocks
    assert [(block.kind, block.text) for block in blocks] == [
        ("text", FIRST),
        ("footnote", "Or from a broker."),
        ("text", "Next."),
    ]


def test_contents_are_set_aside_but_a_list_of_fees_is_not():
    titles = ["1. Scope", "2. Orders", "3. Records"]
    entries = lines(*(f"{title} {'.' * 30} {n}" for n, title in enumerate(titles, 2)))
    assert read(entries, *(lines(title) for title in titles)) == titles
    assert len(read(entries, lines("Fees are in dollars."))) == 4


def test_merged_cells_differ_from_empty_ones():
    rows = [["Product", "Cross", "<"], ["^", "Futures", "Options"], ["Silk", "", "yes"]]
    assert read(grid(rows)) == [rows]


@pytest.mark.parametrize("header", [[], [["Product", "Wait"]]])
def test_a_table_over_two_pages_is_one(header):
    rows = [["Product", "Wait"], ["Silk", "5"], ["Spice", "10"], ["Timber", "15"]]
    assert read(grid(rows[:2], y=650), grid(header + rows[2:])) == [rows]


def test_a_row_that_a_page_cuts_is_one():
    pages = grid([["Product", "Note"], ["Silk", "Open only to the"]], y=650), grid([["", "members."], ["Ore", "None"]])
    assert read(*pages) == [[["Product", "Note"], ["Silk", "Open only to the members."], ["Ore", "None"]]]


def test_a_frame_round_a_paragraph_is_no_table():
    assert read(grid([["A note."]])) == ["A note."]


def test_sideways_text_stays_in_its_cell_with_its_marks():
    up = (
        text("Product", 100, 152, turn="0 1 -1 0")
        + text("class", 112, 146, turn="0 1 -1 0")
        + stroke(109, 116, 109, 146)
    )
    page = grid([["", "Wait in seconds"], ["Silk and spice", "5"]], height=60) + up
    assert read(page) == [[["Product [-class-]", "Wait in seconds"], ["Silk and spice", "5"]]]


def test_a_ruled_running_header_does_not_cut_the_sentence():
    first, *rest = wrapped(FIRST)
    one, two = (grid([["Rulebook", f"Page {n}"]], y=30) for n in (1, 2))
    assert read(one + text(first, y=700), two + lines(*rest)) == [FIRST]


def test_a_wrap_after_a_slash_adds_no_space():
    assert read(grid([["Market", "LILEX/\nBROBOT"]])) == [[["Market", "LILEX/BROBOT"]]]


def test_a_figure_that_a_page_parts_from_its_word_is_no_label():
    pages = lines("(1) A member reports each order to the clerk within two"), lines("(2) business days.")
    assert read(*pages) == ["(1) A member reports each order to the clerk within two (2) business days."]
