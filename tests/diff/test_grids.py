import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.diff.test_tables import ROWS, table, told
from tests.readers.test_sheets import book, saved
from tests.samples import compared

VALUES = ["", "✓", "✓*", "✓ 0%", "✓ 45%", "✓ 4.5%", "10", "closed"]
NAMES = [(a, b) for a in ("Ores", "Fuels", "Grains") for b in ("LAPEX", "BLEFEX")]
PATHS = [(a, b) for a in ("Fast", "Slow") for b in ("Futures", "Options")]


def csv(rows):
    return "\n".join(map(",".join, rows))


@st.composite
def shuffled_tables(draw):
    """A header of one or two rows, a body whose rows may repeat, and an order for its rows and its columns."""
    head = [["Class", "Venue", *(a for a, _ in PATHS)], ["", "", *(b for _, b in PATHS)]]
    if draw(st.booleans()):
        head = [[" ".join(path).strip() for path in zip(*head, strict=True)]]
    values = st.lists(st.sampled_from(VALUES), min_size=4, max_size=4)
    body = [[*name, *draw(values)] for name in draw(st.lists(st.sampled_from(NAMES), min_size=2, max_size=8))]
    return head, body, draw(st.permutations(range(len(body)))), draw(st.permutations(range(6)))


def reordered(head, body, ys, xs):
    return csv([row[x] for x in xs] for row in [*head, *(body[y] for y in ys)])


@settings(derandomize=True, deadline=None, max_examples=200)
@given(shuffled_tables())
def test_shuffling_rows_and_columns_is_at_most_one_editorial_change(drawn):
    changes = compared(csv(drawn[0] + drawn[1]), reordered(*drawn)).changes
    assert [c.reason for c in changes] in ([], ["rows reordered"])


@settings(derandomize=True, deadline=None, max_examples=300)
@given(shuffled_tables(), st.data())
def test_any_one_cell_edit_is_one_change(drawn, data):
    head, body, *_ = drawn
    old = csv(head + body)
    row, x = data.draw(st.sampled_from(body)), data.draw(st.integers(0, 5))
    row[x] = data.draw(st.sampled_from([value for value in (*VALUES, "Ores", "LAPEX") if value != row[x]]))
    changes = [c for c in compared(old, reordered(*drawn)).changes if c.reason != "rows reordered"]
    assert [(c.unit, c.significance) for c in changes] == [("cell", "substantive")]


def test_a_percentage_is_its_value():
    assert not told(table(), table().replace("40%", "40.0 %"))
    assert len(told(table(), table().replace("40%", "4.0%"))) == 1


def test_a_header_in_one_row_equals_one_in_two():
    flat = "| Class | Venue | Fast Cross / Futures | Fast Cross Options | Slow Cross Futures | Slow Cross Options |\n"
    assert not told(table(), table(head=flat)) and not told(table(head=flat), table())
    assert [change[3:] for change in told(table(), table(ROWS, flat.replace("Cross Options", "Cross Swaps", 1)))] == [
        ("Options", "Swaps")
    ]


FEES = [["Class", "Item", "Fee"], ["Ores", "Seat", "1"], ["Ores", "Desk", "2"], ["Fuels", "Seat", "3"]]


def merged(name="Ores"):
    workbook = book(FEES)
    workbook.active.merge_cells("A2:A3")
    workbook.active["A2"] = name
    return saved(workbook)


@pytest.mark.parametrize("second", ["Ores", ""])
def test_a_merged_key_equals_a_repeated_or_blank_one(second):
    copy = csv([FEES[0], FEES[1], [second, *FEES[2][1:]], FEES[3]])
    assert not told(merged(), copy) and not told(copy, merged())


def test_a_merged_key_is_renamed_once():
    assert [change[3:] for change in told(merged(), merged("Metals"))] == [("Ores", "Metals")]


def test_the_key_need_not_be_leftmost():
    old, new = (
        "No,Fee,Cap,Item\n1,$1,$5,Seat\n2,$2,$6,Desk\n3,$3,$7,Booth",
        "No,Fee,Cap,Item\n1,$1,$5,Seat\n2,$8,$9,Desk",
    )
    assert [change[2] for change in told(old, new + "\n3,$3,$7,Booth")] == ["Desk: Fee", "Desk: Cap"]


def test_a_column_is_added_removed_or_renamed_once():
    narrow = csv(row[:2] for row in FEES)
    assert [change[:2] for change in told(narrow, csv(FEES))] == [("insert", "column")]
    assert [change[:2] for change in told(csv(FEES), narrow)] == [("delete", "column")]
    assert [change[3:] for change in told(csv(FEES), csv(FEES).replace("Fee", "Charge"))] == [("Fee", "Charge")]
