import pytest

import regdiff
from regdiff.tables.timings import timing_changes, timings_of
from tests.samples import FILINGS, filing, parsed, sample, shared

HEAD = """| Product Class | DCM | Product Subgroup | Fast ("F") Cross | | Slow ("S") Cross** | |
|---|---|---|---|---|---|---|
| | | | Futures | Options | Futures | Options |
"""
NOTES = "\n\nNotes: \\* Closed to Tin. \\*\\* The share reserved."


def table(*rows, head=HEAD, **only):
    return regdiff.read_table(parsed(head + "\n".join(rows) + NOTES), only=regdiff.Filter(**only))


@pytest.mark.parametrize(
    ("cell", "percent"),
    [
        ("✓", None),
        ("✔", None),
        ("√", None),
        ("X", None),
        ("yes", None),
        ("ü", None),
        ("✓ 0%", 0),
        ("Yes (12,5 %)", 12.5),
        ("45%", 45),
    ],
)
def test_forms_of_a_tick(cell, percent):
    (entry,) = table(f"| Ores | LAPEX | ALL | | {cell} | No | - |").entries
    assert (entry.row, entry.column, entry.percent) == (("Ores", "LAPEX", "ALL"), ("F-Cross", "options"), percent)


@pytest.mark.parametrize("cell", ["?", "ask", "✓ 450%", "✓ soon", "X", "\\*"])
def test_a_cell_that_cannot_be_read_is_unknown_with_a_warning(cell):
    read = table(f"| Ores | LAPEX | ALL | ✓ | {cell} | | |")
    assert (len(read.entries), len(read.unknown), [w.code for w in read.warnings]) == (1, 1, ["unreadable-cell"])


def test_marks_are_tied_to_their_notes():
    notes = [entry.note for entry in table("| Ores | LAPEX | ALL | ✓ | ✓\\* | ✓ 5% | |").entries]
    assert notes == [None, "Closed to Tin.", "The share reserved."]


def test_names_come_from_the_header_in_any_order_and_case():
    head = "| F-CROSS OPTIONS | EXCHANGE | SUBGROUP | ASSET CLASS |\n|---|---|---|---|\n"
    entries = table("| ✓ | LAPEX | Tin | Ores |", "| ✓ | | Zinc | |", head=head).entries
    assert [(e.row, e.column) for e in entries] == [
        (("Ores", "LAPEX", name), ("F-Cross", "options")) for name in ("Tin", "Zinc")
    ]


@pytest.mark.parametrize(
    ("only", "rows"),
    [
        ({"product": "spice"}, ["Spice"]),
        ({"product": "Provisions"}, ["ALL (except Spice)", "Spice", "Tea"]),
        ({"product": "Tea", "exchange": "lilex"}, ["ALL (except Spice)"]),
        ({"product": "Spice", "exchange": "LAPEX"}, []),
        ({"exchange": "BROBOT"}, ["Tea", "Voyage Index"]),
        ({"exchange": "LILEX", "protocol": "slow"}, ["Voyage Index"]),
        ({"protocol": "s", "instrument": "futures"}, []),
    ],
)
def test_filters(only, rows):
    grid = [
        "| Provisions | LILEX | ALL (except Spice) | ✓ | | | |",
        "| Provisions | LILEX | Spice | ✓ | | | |",
        "| Provisions | BROBOT | Tea | ✓ | | | |",
        "| Freight | LILEX/BROBOT | Voyage Index | | | | ✓ |",
    ]
    assert [entry.row.subgroup for entry in table(*grid, **only).entries] == rows


def test_the_samples_ticks():
    counts = [
        len(regdiff.read_table(sample(n), side).entries) for n in ("23-118", "25-036") for side in ("before", "after")
    ]
    assert counts == [28, 29, 29, 22]


def without_table_marks():
    text = (FILINGS / "lapex-25-036.txt").read_text(encoding="utf-8")
    head, _, tail = text.rpartition("## Exhibit C")
    return f"{head}## Exhibit C{tail.replace('~~', '')}"


def test_lost_marks_are_inferred_from_the_rule():
    read = regdiff.read_table(parsed(without_table_marks()))
    marked = regdiff.read_table(sample("25-036"))
    assert (read.entries, read.columns, read.notes) == (marked.entries, marked.columns, marked.notes)
    assert "inferred" in [notice.code for notice in read.warnings]


def test_an_inference_reaches_only_the_exchanges_that_delete_the_protocol():
    rule = "LAPEX\n\n712. CROSSES\n\na. Fast Cross (“F-Cross”)\n\nGo.\n\n~~b. Slow Cross (“S-Cross”)~~\n\n~~Wait.~~"
    grid = f"Rule 712. Table\n\n{HEAD}| Ores | LAPEX | ALL | | | ✓ | |\n| Silk | LILEX | ALL | | | ✓ | |"
    assert [e.row.exchange for e in regdiff.read_table(parsed(filing(rule, grid, blackline="AB"))).entries] == ["LILEX"]
    assert len(regdiff.read_table(parsed(filing(rule, grid, blackline="A"))).entries) == 2


def test_the_real_table_in_each_format():
    names = ("nymex-24-173.txt", "nymex-24-173.typeset.pdf", "nymex-24-173.typeset.docx")
    documents = [regdiff.read(shared(f"filings/{name}")) for name in names]
    for side, count in (("before", 50), ("after", 41)):
        (cells,) = {
            tuple((e.row, e.column, e.percent, e.note) for e in regdiff.read_table(d, side).entries) for d in documents
        }
        assert len(cells) == count


def timings(text):
    return timings_of(parsed(filing(f"LILEX\n\n712. CROSSES\n\na. Fast Cross (“F-Cross”)\n\n{text}")).after[1])


@pytest.mark.parametrize(
    ("text", "windows"),
    [
        ("It goes no less than ten (10) and no more than forty-five (45) seconds later.", [(None, 10, 45)]),
        ("It goes between 2 and 3 minutes later. One sent within 9 seconds lapses.", [(None, 120, 180)]),
        ("It may not go until a period of twenty-five seconds has passed.", [(None, 25, None)]),
        ("It rests for at least 500 milliseconds.", [(None, 0.5, None)]),
        ("The cross will occur in eight (8) seconds.", [(None, 8, 8)]),
        ("It must go within 9 seconds.", [(None, None, 9)]),
        (
            "It waits at least 9 seconds, except that in Silk options it waits at least 3 seconds.",
            [(None, 9, None), ("Silk options", 3, None)],
        ),
        (
            "It waits at least 9 seconds in Tin futures and at least 3 seconds in Silk options.",
            [("Tin futures", 9, None), ("Silk options", 3, None)],
        ),
        (
            "For all Tea and Spice products, it waits at least 9 seconds in order to trade options.",
            [("Tea and Spice products", 9, None)],
        ),
        (
            "It goes no less than ninety (90) and no more than one hundred twenty (120) seconds later.",
            [(None, 90, 120)],
        ),
        ("It rests for at least two hundred and fifty milliseconds.", [(None, 0.25, None)]),
        ("It rests for at least 1,500 milliseconds.", [(None, 1.5, None)]),
        ("It rests for at least one-half (0.5) second.", [(None, 0.5, None)]),
        ("It goes no more than 45 seconds and no less than 10 seconds later.", [(None, 10, 45)]),
        ("It goes at least 10 seconds after the notice, but no later than 45 seconds after it.", [(None, 10, 45)]),
        ("It goes 10 to 45 seconds later.", [(None, 10, 45)]),
        ("It goes between five and thirty (30) seconds later.", [(None, 5, 30)]),
        ("In U.S. Silk options it waits at least 3 seconds.", [("U.S. Silk options", 3, None)]),
        ("In the case of Tea products, it waits at least 3 seconds.", [("Tea products", 3, None)]),
        (
            "It waits at least 9 seconds, except for Silk, where it waits at least 3 seconds.",
            [(None, 9, None), ("Silk", 3, None)],
        ),
        ("It goes at once.", []),
    ],
)
def test_wait_windows(text, windows):
    assert [(t.products, t.min_seconds, t.max_seconds) for t in timings(text)] == windows


def test_a_window_keeps_its_identity_by_products_or_by_length():
    text = "It waits at least {} seconds, except that in {} options it waits at least 3 seconds."
    changes = timing_changes(timings(text.format(9, "Silk")), timings(text.format(7, "Tea")))
    assert [(old.min_seconds, new.min_seconds, new.products) for old, new in changes] == [
        (9, 7, None),
        (3, 3, "Tea options"),
    ]
