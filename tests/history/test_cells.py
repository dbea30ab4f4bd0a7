from datetime import date

import pytest

import regdiff
from tests.history.archives import held
from tests.samples import filing, shared

HEAD = "Product | Member | Guest"
TEA, RICE, SALT = "Tea | $1.10 | $2.10", "Rice | $1.20 | $2.20", "Salt | $1.30 | $2.30"


def grid(head, *rows):
    return "".join(f"| {row} |\n" for row in (head, " | ".join("---" for _ in head.split("|")), *rows))


def fees(*rows, head=HEAD, title="Trading Fees"):
    return f"## {title}\n\n{grid(head, *rows)}\n"


def yearly(folder, *texts, path=":memory:"):
    archive = regdiff.Archive(path)
    for year, text in enumerate(texts, 2030):
        file = folder / f"{year}.md"
        file.write_text(f"# Price List\n\nThese apply to every trade.\n\n{text}\nIssued in {year}.\n", encoding="utf-8")
        (added,) = archive.add(file, series="Harbour prices", effective=date(year, 1, 1))
        assert not added.error
    return archive


def told(events):
    return [(e.op, "/".join(e.row), "/".join(e.column), e.old, e.new) for e in events]


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (fees(SALT, TEA, RICE), []),
        (fees(TEA, RICE, SALT, title="Trading Fees for 2031"), []),
        (fees(SALT, RICE, "Tea | $1.15 | $2.10", title="Charges"), [("replace", "Tea", "Member", "$1.10", "$1.15")]),
        (fees(TEA, "Rice | | $2.20", SALT), [("delete", "Rice", "Member", "$1.20", None)]),
        (fees(TEA, SALT), [("delete", "Rice", "Member", "$1.20", None), ("delete", "Rice", "Guest", "$2.20", None)]),
        (fees(TEA, "Oats | $9 | ", RICE, SALT), [("insert", "Oats", "Member", None, "$9")]),
        (fees(TEA, "Wild Rice | $1.20 | $2.20", SALT), [("replace", "Wild Rice", "Product", "Rice", "Wild Rice")]),
        (fees(TEA, RICE, SALT, head="Product | Member | Visitor"), [("replace", "", "Visitor", "Guest", "Visitor")]),
        (
            fees(f"{TEA} | $5", f"{RICE} | ", f"{SALT} | $7", head=f"{HEAD} | Broker"),
            [("insert", "Tea", "Broker", None, "$5"), ("insert", "Salt", "Broker", None, "$7")],
        ),
        (
            fees(
                "Tea | $2.10 | $1.10", "Rice | $2.20 | $1.20", "Salt | $2.30 | $1.30", head="Product | Guest | Member"
            ),
            [],
        ),
        (fees(TEA, RICE).rstrip() + "\n\n" + grid(HEAD, SALT), []),
    ],
)
def test_a_table_keeps_its_identity_and_only_real_changes_are_events(tmp_path, later, expected):
    with yearly(tmp_path, fees(TEA, RICE, SALT), later) as archive:
        assert len(archive.table_list()) == 1
        assert told(archive.cell_log("trading fees")) == expected


def test_a_cell_keeps_its_identity_through_a_new_name_and_place(tmp_path):
    renamed = "Wild Rice | $1.20 | $2.20"
    texts = fees(TEA, RICE, SALT), fees(renamed, TEA, SALT), fees(TEA, SALT, renamed.replace("1.20", "1.25"))
    with yearly(tmp_path, *texts) as archive:
        (history,) = archive.cell_histories()
    first = next(cell for cell in history.editions[0].cells if cell.text == "$1.20")
    assert (history.events[-1].identity, history.events[-1].new) == (first.identity, "$1.25")


def test_noise_is_no_event_and_doubt_says_so(tmp_path):
    texts = fees("Tea | 50% | $2", "Rice | 10% | $3.00", SALT), fees("Tea | 50.0 % | ?", "Rice | 10% | $3", SALT)
    with yearly(tmp_path, *texts) as archive:
        assert [(e.new, e.significance) for e in archive.cell_log("fees")] == [("?", "uncertain"), ("$3", "editorial")]


def test_rows_of_one_name_are_told_apart_by_their_groups(tmp_path):
    def text(rate):
        return fees("Futures | | ", TEA, RICE, "Options | | ", f"Tea | {rate} | $4", "Rice | $5 | $6")

    with yearly(tmp_path, text("$3"), text("$3.50")) as archive:
        assert told(archive.cell_log("fees")) == [("replace", "Options/Tea", "Member", "$3", "$3.50")]


def test_a_table_that_is_added_deleted_and_restored(tmp_path):
    base, extra = fees(TEA, RICE), fees("Shed | 4 pence", "Yard | 2 pence", head="Place | Rent", title="Storage")
    with yearly(tmp_path, base, extra + base, base, base + extra) as archive:
        assert [(e.effective.year, e.op) for e in archive.cell_log("storage")[::2]] == [
            (2031, "insert"),
            (2032, "delete"),
            (2033, "insert"),
        ]
        assert not archive.cell_log("trading")
        assert [len(archive.cells("harbour prices", date(year, 6, 1))) for year in range(2030, 2034)] == [1, 2, 1, 2]
        with pytest.raises(regdiff.RegdiffError, match="deleted on 2032-01-01"):
            archive.cells("storage", date(2032, 6, 1))
        with pytest.raises(regdiff.RegdiffError, match="is that of 2031-01-01"):
            archive.cells("storage", date(2030, 6, 1))


def test_a_name_that_fits_several_tables_or_none_lists_the_choices(tmp_path):
    with yearly(tmp_path, fees(TEA, RICE) + fees(SALT, title="Clearing Fees") + grid("A | B", "Silk | 4")) as archive:
        names = [table.name for table in archive.table_list()]
        assert [archive.cells(name)[0].name for name in names] == names
        assert len(set(names)) == len(archive.cells("harbour")) == 3
        for typed, said in (("fee", "fits several"), ("margins", "no table named"), ("", "no table named")):
            with pytest.raises(regdiff.RegdiffError, match=f"{said}.*Trading Fees.*Clearing Fees"):
                archive.cells(typed)


def test_a_table_in_a_rule_is_credited_to_its_filing(tmp_path):
    def rule(limit):
        table = grid("No. | Contract | Limit", f"1 | Tea | {limit}", "2 | Rice | 900")
        return f"LILEX\n\n712. POSITION LIMITS\n\nNo person may hold more than this.\n\n{table}"

    first = filing(rule("500"), number="30-001", effective="March 4, 2030")
    second = filing(rule("~~500~~ <u>600</u>"), number="30-002", effective="June 3, 2030")
    with held(tmp_path, second, first) as archive:
        (event,) = archive.cell_log("rule 712")
        assert (event.row, event.old, event.new, event.submissions) == (("Tea",), "500", "600", ("30-002",))
        assert archive.cells("position limits", date(2030, 4, 1))[0].cells[1].text == "500"
    assert [table.rows for table in regdiff.list_tables(tmp_path / "file0")] == [2]
    assert [regdiff.read_cells(tmp_path / "file0", "limits", side).cells[1].text for side in ("before", "after")] == [
        "500",
        "600",
    ]


def test_the_events_of_a_real_fee_list_are_the_cells_that_compare_finds():
    with regdiff.Archive(":memory:") as archive:
        for year in (2025, 2026):
            archive.add(shared(f"public/cme-data-fees-{year}.pdf"), series="Prices", effective=date(year, 1, 1))
        compared = [c for c in archive.log()[-1].changes if c.unit == "cell" and c.significance != "noise"]
        replaced = [event for event in archive.cell_log("prices") if event.op == "replace"]
        assert len(replaced) == len(compared) > 50
        assert [table.editions for table in archive.table_list()] == [2, 2, 1]


def test_a_list_of_terms_has_no_header(tmp_path):
    texts = (fees("Tick | one cent", "Hours | all day", head=f"Unit | {size} sacks") for size in (40, 50))
    with yearly(tmp_path, *texts) as archive:
        assert told(archive.cell_log("fees")) == [("replace", "Unit", "", "40 sacks", "50 sacks")]
        assert len(archive.cells("fees")[0].cells) == 3


def test_rows_that_a_page_had_cut_off_are_not_added(tmp_path):
    oats = "Oats | $1.40 | $2.40"
    cut = fees(TEA, RICE) + grid(SALT, oats)
    with yearly(tmp_path, cut, fees(TEA, RICE, SALT, oats)) as archive:
        assert not archive.cell_log("harbour prices")
