from tests.samples import compared

HEAD = """| Class | Venue | Fast Cross | | Slow Cross | |
|---|---|---|---|---|---|
| | | Futures | Options | Futures | Options |
"""
ROWS = ["| Ores | LAPEX | ✓ | | ✓ 0% | |", "| Ores | BLEFEX | ✓ | ✓ | | |", "| Fuels | LAPEX | | ✓* | | ✓ 40% |"]


def table(rows=ROWS, head=HEAD):
    return head + "\n".join(rows)


def told(old, new):
    return [(c.op, c.unit, c.subject, c.old, c.new) for c in compared(old, new).changes if c.significance != "noise"]


def test_sorting_rows_is_one_editorial_change():
    assert [(c.op, c.significance) for c in compared(table(), table(ROWS[::-1])).changes] == [("move", "editorial")]


def test_a_cell_is_named_by_its_row_and_its_column():
    edited = table().replace("✓ 0%", "✓")
    assert told(table(), edited) == [("replace", "cell", "Ores, LAPEX: Slow Cross / Futures", "0%", "")]


def test_a_row_is_one_change():
    assert [change[:3] for change in told(table(), table(ROWS[1:]))] == [("delete", "row", "Ores, LAPEX")]


def test_a_heading_over_two_columns_is_renamed_once():
    assert [change[3:] for change in told(table(), table().replace("Slow", "Timed"))] == [("Slow", "Timed")]


def test_a_notes_mark_is_substantive():
    assert [c.significance for c in compared(table(), table().replace("✓*", "✓")).changes] == ["substantive"]


def test_another_style_of_tick_is_noise():
    assert {c.significance for c in compared(table(), table().replace("✓ |", "Yes |")).changes} == {"noise"}


def test_columns_of_one_name_pair_by_what_they_hold():
    old = "| Item | Fee | Fee |\n|---|---|---|\n| Seat | 10 | 700 |\n| Desk | 20 | 900 |"
    new = "| Item | Fee | Fee |\n|---|---|---|\n| Seat | 700 | 10 |\n| Desk | 950 | 20 |"
    assert [change[3:] for change in told(old, new)] == [("900", "950")]


def test_a_table_cut_by_a_page_is_one_table():
    assert not told(table(), f"{table(ROWS[:2])}\n\n{table(ROWS[2:])}")


def test_prose_in_the_first_row_is_edited_like_any_cell():
    note = "This field need not appear in an order, and a member who does include it may give it any value it likes."
    edited = "This field must appear in an order, and a member who sends one may give it only a listed value."
    old, new = (
        f"| Account | {text} |\n|---|---|\n| Price | {rest} |" for text, rest in ((note, "Any"), (edited, "Whole"))
    )
    assert [change[:2] for change in told(old, new)] == [("replace", "cell")] * 2
