"""Tables as people set them: without rules, with groups, and across pages."""

import textwrap

import pytest

from regdiff.model.grid import heading_of, layout, row_paths
from tests.pdfs import bar, grid, lines, pdf, read, source, stroke, text
from tests.samples import compared

DUTIES = [["Duty", "Buyer", "Seller"], ["Freight", "X", ""], ["Storage", "", "X"], ["Weighing", "X", ""]]
TERMS = [
    ["Clearing Member Firm (CMF)", "A firm that the house has admitted to clear trades for itself and for others."],
    ["Lot", "The least quantity that may be traded."],
    ["Settlement Price", "The price that the house fixes at the close of each day for every open contract."],
]


def unruled(rows, y=100, step=14, xs=(72, 250, 400)):
    return "".join(
        text(cell.strip(), x + 12 * cell.startswith(" "), y + n * step)
        for n, row in enumerate(rows)
        for x, cell in zip(xs, row, strict=False)
        if cell
    )


def glossary(terms, width, padding):
    drawn, y = "", 100
    for term, meaning in terms:
        left, right = textwrap.wrap(term, 16), textwrap.wrap(meaning, width)
        drawn += lines(*left, y=y) + lines(*right, x=200, y=y)
        y += 12 * max(len(left), len(right)) + padding
    return drawn


def changes(old, new):
    return [(c.subject, c.old, c.new) for c in compared(old, new).changes if c.significance != "noise"]


@pytest.mark.parametrize("rules", ["", "".join(stroke(70, y, 500, y) for y in (89, 104, 118, 132, 146))])
def test_a_mark_that_moves_to_another_column_shows(rules):
    moved = [*DUTIES[:3], ["Weighing", "", "X"]]
    assert read(unruled(DUTIES) + rules) == [DUTIES]
    found = changes(pdf(unruled(DUTIES) + rules), pdf(unruled(moved) + rules))
    assert found == [("Weighing: Buyer", "X", ""), ("Weighing: Seller", "", "X")]


@pytest.mark.parametrize("padding", [0, 8])
@pytest.mark.parametrize("width", [36, 50])
def test_a_glossary_reads_alike_however_it_wraps(width, padding):
    assert read(glossary(TERMS, width, padding)) == [TERMS]


def test_a_new_first_term_is_one_row():
    added = [["Account", "A record that the house keeps of one member's positions."], *TERMS]
    assert [each[0] for each in changes(pdf(glossary(TERMS, 40, 8)), pdf(glossary(added, 50, 8)))] == ["Account"]


def test_an_unruled_table_goes_on_under_its_repeated_header():
    assert read(unruled(DUTIES[:2], y=600), unruled([DUTIES[0], *DUTIES[2:]], y=200)) == [DUTIES]


@pytest.mark.parametrize(
    "rows",
    [
        [["(a)", "Members vote."], ["(b)", "Directors meet."], ["(c)", "Officers sign."]],
        [["To:", "All members"], ["From:", "The secretary"], ["Subject:", "Dues"]],
    ],
)
def test_provisions_and_the_heads_of_a_memo_are_no_table(rows):
    assert read(unruled(rows)) == [" ".join(row) for row in rows]


def test_a_cell_is_cited_by_heading_groups_row_and_column():
    rows = [["Service", "Unit", "Yearly"], ["Quotes"], [" Live*", "Desk", "$9"], [" Late", "Desk", "$4"]]
    rows += [["Storage", "Ton", "$7"], [" Cold", "Ton", "$8"]]
    above = text("Price List", y=60, size=16) + text("Effective May 1, 2030", y=80, size=14)
    *before, table = source(above + unruled(rows, y=120)).blocks
    body = layout(table)
    assert heading_of(before) == "Price List" and body.column_names[2] == ("Yearly",)
    assert tuple(row_paths(body))[1:] == (("Quotes", "Live"), ("Quotes", "Late"), ("Storage",), ("Storage", "Cold"))
    dearer = [*rows[:-1], [" Cold", "Ton", "$11"]]
    found = changes(*(pdf(above + unruled(each, y=120)) for each in (rows, dearer)))
    assert found == [("Price List / Storage / Cold: Yearly", "$8", "$11")]


def test_a_header_alone_at_the_foot_of_a_page_stays_a_header():
    rows = [["Kind Of Grain", "Grade"], ["oats", "2"], ["rye", "1"]]
    assert read(grid(rows[:1], y=600), grid(rows[1:], y=200)) == [rows]


def test_a_note_that_is_carried_over_does_not_part_a_table():
    rows = [["Grain", "Fee"], ["Oats", "2"], ["Rye", "1"]]
    first = lines(*["Every member pays these fees at the end of each month"] * 2, "in cash.") + text("1", 122, 120, 6)
    first += bar(72, 690, 140) + text("1 A member may also pay by a transfer to", y=705, size=8)
    second = grid(rows[:2], y=610) + text("the treasurer.", y=705, size=8)
    *_, note, table = read(first, second, grid([rows[0], rows[2]], y=200))
    assert note.endswith("transfer to the treasurer.") and table == rows


@pytest.mark.parametrize("count", [2, 3])
def test_columns_of_running_text_are_read_in_turn(count):
    words = "the member keeps a record of every order that it takes and shows it to the exchange on request and " * 8
    wrapped = textwrap.wrap(f"Then {words}so on.", 78 // count)
    height = -(-len(wrapped) // count)
    page = "".join(lines(*wrapped[n * height :][:height], x=60 + n * 510 // count) for n in range(count))
    assert " ".join(read(page)) == " ".join(wrapped)


def test_lettered_rows_under_a_header_are_a_table_though_one_is_blank():
    rows = [["", "Buyer", "Seller"], ["(a) Freight", "X", ""], ["(b) Storage", "", ""], ["(c) Weighing", "", "X"]]
    assert read(unruled(rows)) == [rows]


def test_a_currency_sign_belongs_to_its_figure_and_a_caption_parts_two_tables():
    first = unruled([["Item", "", "Cost"], ["Rent", "$", "900"], ["Heat", "", "40"], ["Total", "$", "940"]])
    found = read(first + lines("Table 2: Duties", y=160) + unruled(DUTIES, y=180))
    assert found == [
        [["Item", "Cost"], ["Rent", "$ 900"], ["Heat", "40"], ["Total", "$ 940"]],
        "Table 2: Duties",
        DUTIES,
    ]
