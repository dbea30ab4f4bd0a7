from collections import Counter
from datetime import date

import pytest

import regdiff
from regdiff.render.site import Site
from tests.history.archives import held
from tests.samples import FILINGS, filing, shared
from tests.tables.test_protocols import HEAD, without_table_marks


def told(events):
    return [(str(e.effective), e.op, e.row.product_class, e.protocol, e.instrument, e.basis) for e in events]


def test_the_samples_events():
    with regdiff.Archive(":memory:") as archive:
        archive.add(FILINGS)
        assert told(archive.table_log())[:2] == [
            ("2023-09-25", "replace", "Provisions", "N-Cross", "options", "marked"),
            ("2023-09-25", "insert", "Timber", "W-Cross", "options", "marked"),
        ]
        assert Counter((e.op, e.protocol) for e in archive.table_log()[2:]) == {("delete", "B-Cross"): 7}
        assert [(e.old.percent, e.new.percent) for e in archive.table_log(only=regdiff.Filter(protocol="N"))] == [
            (40, 60)
        ]
        assert not archive.table_log(only=regdiff.Filter(product="Spice"))
        assert [archive.table(date(*day)).exact for day in ((2022, 6, 1), (2024, 6, 1), (2025, 6, 1))] == [
            True,
            False,
            True,
        ]
        windows = [
            (w.timing.max_seconds, str(w.since), str(w.until))
            for w in archive.windows()
            if w.timing.exchange == "BROBOT" and w.timing.protocol == "W-Cross"
        ]
        assert windows == [(30, "2022-02-28", "2023-09-25"), (45, "2023-09-25", "None")]


def test_an_inferred_event_says_so(tmp_path):
    assert {event.basis for event in held(tmp_path, without_table_marks()).table_log()} == {"inferred"}


def grid(cell):
    rows = f"| Real Ores | LAPEX | Tin | ✓ | {cell} | | |\n| Equities | LILEX | ALL | ✓ | | | |"
    return f"Rule 712.A. Crossing Table\n\n{HEAD}{rows}"


def test_an_unreadable_cell_makes_no_event(tmp_path):
    days = ("June 3, 2030", "July 1, 2030", "August 5, 2030")
    texts = [filing(grid(cell), number=f"30-00{n}", effective=days[n]) for n, cell in enumerate(("✓ 5%", "?", "✓ 9%"))]
    archive = held(tmp_path, *texts)
    assert told(archive.table_log()) == [("2030-08-05", "replace", "Real Ores", "F-Cross", "options", "compared")]
    assert [notice.code for notice in archive.warnings] == ["unreadable-cell"]


@pytest.mark.parametrize(
    ("words", "events"),
    [
        ("is amended to remove Real Ores options", [("delete", ("Real Ores", None, None), None, "options")]),
        (
            "now adds the Slow Cross for LILEX equity futures",
            [("insert", ("Equities", "LILEX", None), "S-Cross", "futures")],
        ),
        (
            "of LAPEX Group removes F-Cross for Tin and adds S-Cross",
            [("delete", (None, None, "Tin"), "F-Cross", None), ("insert", (None, None, None), "S-Cross", None)],
        ),
        ("is updated", [("replace", (None, None, None), None, None)]),
        ("is not amended", []),
        ("lists Tin", []),
    ],
)
def test_what_a_letter_states_of_a_table_that_it_does_not_attach(tmp_path, words, events):
    sentence = f"The Rule 712.A. Crossing Table {words}."
    letters = [
        filing("Text.", number=f"30-00{n}", effective="July 1, 2030").replace("Sincerely", f"{sentence}\n\nSincerely")
        for n in (2, 3)
    ]
    archive = held(tmp_path, filing(grid("")), *letters)
    assert [(e.op, e.row, e.protocol, e.instrument) for e in archive.table_log()] == events
    assert {(e.quote, e.submissions) for e in archive.table_log()} <= {(sentence, ("30-002", "30-003"))}
    assert archive.table().exact == (not events)


def test_the_real_table_holds_back_to_the_previous_edition_of_the_rule():
    with regdiff.Archive(":memory:") as archive:
        archive.add(shared(f"filings/{name}.txt") for name in ("cme-20-202", "cbot-23-274", "nymex-24-173"))
        table = archive.table(date(2023, 6, 26))
        assert (len(table.entries), table.exact, archive.table(date(2024, 4, 22)).exact) == (50, False, True)
        with pytest.raises(regdiff.RegdiffError, match="no table is known"):
            archive.table(date(2023, 6, 25))
        assert told(archive.table_log())[0] == ("2020-04-06", "delete", "Real Estate", None, "options", "stated")
        gap = archive.log()[2]
        changes = [(c.old.exchange, c.new and c.new.products) for e in gap.editions for c in e.timing_changes]
        assert changes == [("CME", "Dairy futures and options"), ("CBOT", None)]


@pytest.mark.parametrize(
    ("product", "seconds"), [("Tin", [3]), ("real ore", [3]), ("Equities", [9]), ("Moonbeams", [9, 3])]
)
def test_a_subgroup_has_the_window_of_its_class(tmp_path, product, seconds):
    text = "It waits at least 9 seconds, except that in Real Ores futures it waits at least 3 seconds."
    archive = held(tmp_path, filing(f"LAPEX\n\n712. CROSSES\n\na. Fast Cross (“F-Cross”)\n\n{text}", grid("")))
    assert [t.min_seconds for t in archive.timings(only=regdiff.Filter(product=product)).timings] == seconds


def test_a_slip_of_the_keys_does_not_read_as_an_answer(tmp_path):
    archive = held(tmp_path, filing(grid("")))
    assert not archive.table_log(only=regdiff.Filter(product="Moonbeams"))
    assert [notice.code for notice in archive.warnings] == ["no-match"]
    with pytest.raises(regdiff.RegdiffError, match=r"it has 712\.A"):
        archive.table(rule="999")


def test_a_table_without_a_title_joins_by_its_rules_number(tmp_path):
    grid = "Class,Exchange,N-Cross Futures,N-Cross Options\nSilk,LILEX,Yes,{}\nSpice,LILEX,Yes,\n"
    (tmp_path / "a.csv").write_text("Rule 712.C. Crossing Table,,,\n" + grid.format("40%"), encoding="utf-8")
    (tmp_path / "b.csv").write_text(grid.format("30 percent"), encoding="utf-8")
    with regdiff.Archive(":memory:") as archive:
        archive.add(tmp_path / "a.csv", effective=date(2030, 1, 7))
        (refused,) = archive.add(tmp_path / "b.csv", effective=date(2030, 2, 4))
        assert "rule's number" in str(refused.error)
        archive.add(tmp_path / "b.csv", effective=date(2030, 2, 4), series="712.c")
        assert told(archive.table_log()) == [("2030-02-04", "replace", "Silk", "N-Cross", "options", "compared")]


def crossing(*rows):
    head = "Rule 712.C. Crossing Table\n\n| Class | Exchange | N-Cross Futures | N-Cross Options |\n|---|---|---|---|\n"
    return head + "\n".join(f"| {name} | LILEX | ✓ | {cell} |" for name, cell in rows)


FOUR = filing(crossing(*((name, "✓ 40%") for name in ("Silk", "Spice", "Tea", "Tin"))) + "\n\n* Ask the desk.")


def test_a_blackline_of_a_few_rows_leaves_the_others_standing(tmp_path):
    later = filing(crossing(("Tea", "✓ ~~40%~~ <u>30%</u>")), number="30-002", effective="July 1, 2030", blackline="A")
    with held(tmp_path, FOUR, later) as archive:
        assert told(archive.table_log()) == [("2030-07-01", "replace", "Tea", "N-Cross", "options", "marked")]
        assert [len([c for c in entry.changes if c.to_read]) for entry in archive.log()] == [0, 1]


@pytest.mark.parametrize(
    "words",
    [
        "The Rule 712.C. Crossing Table will show that Tea options are no longer eligible for N-Cross.",
        "The Rule 712.C. Crossing Table is updated. The update removes Tea options from N-Cross.",
        "Tea options were removed from N-Cross in the protocol table of Rule 712.C.",
    ],
)
def test_ways_to_state_a_removal(tmp_path, words):
    later = filing(number="30-002", effective="July 1, 2030").replace("Sincerely", f"{words}\n\nSincerely")
    with held(tmp_path, FOUR, later) as archive:
        assert told(archive.table_log()) == [("2030-07-01", "delete", "Tea", "N-Cross", "options", "stated")]


def test_two_groups_tables_of_one_number_are_told_apart_by_an_exchange():
    with regdiff.Archive(":memory:") as archive:
        archive.add([shared("filings/nymex-24-173.txt"), FILINGS / "lilex-23-118.txt"])
        with pytest.raises(regdiff.RegdiffError, match=r"LILEX 539\.C, .*NYMEX 539\.C"):
            archive.table()
        assert {row.exchange for row in archive.table(rule="cme 539.C").rows} >= {"CME"}
        assert {row.exchange for row in archive.table(rule="lilex 539").rows} >= {"LILEX"}
        assert len(Site(archive).tables) == 2
