import io
from datetime import datetime

import pytest
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import regdiff
from regdiff.model.blocks import Table
from regdiff.model.text import Style
from regdiff.readers import read_source
from regdiff.readers.sheets.numbers import shown
from tests.samples import FILINGS, compared, parsed, shared

TITLE = "Rule 712.C. Crossing Protocols Table"
GRID = [["Class", "Venue", "Fast"], ["Ores", "LAPEX", "✓"], ["Fuels", "BLEFEX", "✓ 5%"]]
TEXT = "\n".join(map("\t".join, GRID))


def book(rows=GRID):
    workbook = Workbook()
    for row in rows:
        workbook.active.append(row)
    return workbook


def saved(workbook):
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def texts(data):
    return [block.text for block in read_source(data).blocks]


def separated(rows, separator=","):
    return "\n".join(map(separator.join, rows)).encode()


@pytest.mark.parametrize("write", [lambda rows: saved(book(rows)), separated], ids=["xlsx", "csv"])
def test_a_title_a_legend_and_notes_stand_around_one_grid(write):
    spaced = [["", a, "", b, c] for a, b, c in GRID]
    legend = [["Legend"], ["✓", "Permitted"], ["", "Not permitted"], ["✓*", "See the notes"]]
    rows = [["Draft"], [TITLE.upper()], [], *legend, [], *spaced[:2], [], spaced[2], ["Notes:"], ["*", "By day only"]]
    assert texts(write(rows)) == [
        "Draft", TITLE.upper(), "Legend\t\n✓\tPermitted\n\tNot permitted\n✓*\tSee the notes", TEXT,
        "Notes:", "* By day only",
    ]  # fmt: skip
    assert parsed(write(rows)).sections()[-1].address == "table/712.C"


def test_sheets_come_in_order_and_what_is_hidden_is_told():
    workbook = book([[f"Members must read part {letter} first."] for letter in "ABCDEFGH"])
    sheet = workbook.create_sheet("Grid")
    for row in [[TITLE], *GRID]:
        sheet.append(row)
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = True
    workbook.create_sheet("Old").sheet_state = "hidden"
    document = parsed(saved(workbook))
    assert [section.address for section in document.sections()] == ["body", "table/712.C"]
    assert texts(saved(workbook))[-1] == TEXT
    assert [w.message.rpartition(": ")[2] for w in document.warnings] == ["Old", "Grid row 3, Grid column B"]


def test_cells_keep_their_merges_and_marks():
    workbook = book()
    sheet = workbook.active
    sheet.merge_cells("A2:A3")
    sheet["B2"].font = Font(strike=True)
    sheet["C2"] = CellRichText("✓", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    rows = read_source(saved(workbook)).blocks[0].rows
    assert rows[2][0].joins == "above"
    assert [run.style for cell in rows[1][1:] for run in cell.runs] == [Style.STRIKE, Style.NONE, Style.RAISED]


@pytest.mark.parametrize(
    ("font", "glyph"), [("Wingdings", "ü"), ("Wingdings 2", "P"), ("Webdings", "a"), ("Marlett", "a")]
)
def test_a_symbol_fonts_tick_is_a_tick(font, glyph):
    workbook = book()
    workbook.active["C2"] = glyph
    workbook.active["C2"].font = Font(name=font)
    assert texts(saved(workbook)) == [TEXT]


@pytest.mark.parametrize("value", ["=A1", "#REF!"])
def test_a_cell_without_a_value_is_unknown(value):
    workbook = book()
    workbook.active["C2"] = value
    result = compared(saved(book()), saved(workbook))
    cell, *formula = [(c.significance, c.old, c.new) for c in result.changes]
    assert cell == ("uncertain", "✓", "?") and formula in ([], [("uncertain", "", "[=A1]")])
    assert "Sheet!C2" in parsed(saved(workbook)).warnings[0].message


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (0.45, "0%", "45%"), (0, '"✓ "0%', "✓ 0%"), (0.125, "0%", "13%"), (0.5, r"0.0\ %", "50.0 %"),
        (45, '0"%"', "45%"), (0.1 + 0.2, "General", "0.3"), (-1234.5, "#,##0.00;[Red](#,##0.00)", "(1,234.50)"),
        (-5, "[$€-407]0", "-€5"), (7, "000", "007"), (1, '[=1]"✓";""', "✓"), (0, '"✓";;', ""),
        (12345, "0.00E+00", "1.23E+04"), (0.5, "# ?/?", "0.5"), (45404, "mmmm d, yyyy", "April 22, 2024"),
        (0.5625, "h:mm AM/PM", "1:30 PM"), (1e12, "yyyy", "1000000000000"),
    ],
)  # fmt: skip
def test_a_number_reads_as_its_format_shows_it(value, code, text):
    assert shown(value, code, datetime(1899, 12, 30)) == text


@pytest.mark.parametrize("separator", [",", ";", "|", "\t"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_any_separator_and_encoding(separator, encoding):
    text = separated([[TITLE, "", ""], *GRID], separator).decode().replace("✓ 5%", '"✓\r\n5%"')
    source = read_source(text.encode(encoding))
    assert (source.format, [block.text for block in source.blocks]) == ("csv", [TITLE, TEXT])


@pytest.mark.parametrize(
    ("text", "blocks"),
    [
        ("sep=:\nItem:Fee\nSeat:'=5", ["Item\tFee\nSeat\t=5"]),
        ("```csv\nItem,Fee\nSeat,<b>1</b>\n```\n", ["Item\tFee\nSeat\t<b>1</b>"]),
        ("Item;Fee\nSeat;1,5\nDesk;2,5", ["Item\tFee\nSeat\t1,5\nDesk\t2,5"]),
        ("Item, Fee\nSeat, 10\nDesk, 20", ["Item\tFee\nSeat\t10\nDesk\t20"]),
        ("Fees, by item\nItem,Fee,Cap\nSeat,1\nDesk,2,3", ["Fees, by item", "Item\tFee\tCap\nSeat\t1\t\nDesk\t2\t3"]),
        ('Item,Fee\n"Seat,1\nDesk,2', ['Item\tFee\n"Seat\t1\nDesk\t2']),
    ],
)
def test_separated_values(text, blocks):
    assert texts(text.encode()) == blocks


def test_a_tick_lost_to_a_code_page_is_unknown():
    source = read_source(separated(GRID).decode().encode("cp1252", "replace"))
    assert [warning.code for warning in source.warnings] == ["unreadable-cell"]


@pytest.mark.parametrize(
    "text",
    [
        "Members pay fees, dues, and fines.\nClerks keep books, tapes, and notes.\nAll vote, sign, and leave.",
        "The fee is $1,000\nThe cap is $25,000\nThe fine is $5,000",
        "Monday, April 6, 2020\nTuesday, April 7, 2020\nFriday, May 1, 2020",
        "Dear Sir,\nThank you,\nYours truly,",
        "(a) pay the fee;\n(b) keep books;\n(c) vote;",
        "| Item | Fee |\n|---|---|\n| Seat | 10 |",
        TEXT,
        "1.\tFees\n\tPay them\n2.\tBooks",
        '"Member"\ta firm\n"Clerk"\ta person',
        "**Fees**\t\nItem\tFee\nSeat\t~~1~~",
        "<p>a,b</p>\n\nSome words.\n\nMore words.",
        *(path.read_text("utf-8") for path in sorted(FILINGS.glob("*.txt"))),
    ],
    ids=lambda text: text[:12],
)
def test_other_text_is_never_csv(text):
    assert read_source(text.encode()).format == "text"


@pytest.mark.parametrize("row", ["| {} | {} | {} |", "{}\t{}\t{}"])
def test_rows_parted_by_blank_lines_are_one_table(row):
    blocks = read_source("\n\n".join(row.format(*cells) for cells in GRID).encode()).blocks
    assert [[[c.text.strip() for c in cells] for cells in b.rows] for b in blocks if isinstance(b, Table)] == [GRID]


@pytest.mark.parametrize("suffix", ["typeset.pdf", "typeset.docx"])
def test_the_published_workbook_has_the_filings_grid(suffix):
    result = regdiff.compare(shared(f"filings/nymex-24-173.{suffix}"), shared("tables/protocols-2024-04-22.xlsx"))
    assert not [c for c in result.changes if c.unit in ("cell", "row", "column") and c.significance != "noise"]
