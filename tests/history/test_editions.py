from datetime import date

import pytest

import regdiff
from tests.history.archives import edition, held, rule_text, story
from tests.samples import FILINGS, filing, shared

JUNE, JULY, AUGUST = "June 3, 2030", "July 1, 2030", "August 5, 2030"


def test_the_story_of_the_samples():
    with regdiff.Archive(":memory:") as archive:
        assert {added.outcome for added in archive.add(sorted(FILINGS.glob("*-*.*")))} == {"added"}
        assert [(str(e.effective), e.exact, e.submissions, e.missing) for e in archive.log("rule")] == [
            ("2022-02-28", True, ("22-041",), ()),
            ("2023-09-25", True, ("23-118", "23-119"), ()),
            ("2025-03-23", False, (), ("RA2403-7",)),
            ("2025-03-24", True, ("25-036",), ()),
        ]
        gap = archive.log("rule")[2]
        assert (gap.not_before, [c.new for c in gap.changes if c.to_read]) == (date(2023, 9, 25), ["unmodified"])
        assert not archive.points()
        assert [
            archive.show("lilex 539", date(*day)).exact for day in ((2023, 9, 25), (2024, 1, 2), (2025, 3, 24))
        ] == [True, False, True]


def test_the_real_story():
    with regdiff.Archive(":memory:") as archive:
        archive.add(shared("filings"))
        assert [(str(e.effective), e.exact, e.submissions, e.missing) for e in archive.log()] == [
            ("2018-01-08", True, (), ()),
            ("2020-04-06", True, ("20-202",), ()),
            ("2021-10-01", False, (), ("RA2106-5", "RA2112-5")),
            ("2023-06-26", True, ("23-274", "23-275"), ()),
            ("2024-04-22", True, ("24-173",), ()),
        ]
        (point,) = (each for each in archive.points() if each.kind == "copies")
        assert (point.address, len(point.readings)) == ("advisory/contacts", 2)


def test_a_change_in_a_real_gap_is_not_the_next_filings_doing():
    with regdiff.Archive(":memory:") as archive:
        archive.add([shared("filings/cme-20-202.txt"), shared("filings/nymex-24-173.txt")])
        *_, gap, last = archive.log("rule")
        assert "Dairy" in [change.new for change in gap.changes]
        assert (gap.exact, gap.submissions) == (False, ())
        assert [change.op for change in last.changes if change.to_read] == ["delete"] * 3


def test_the_order_is_that_of_effect_not_of_filing(tmp_path):
    late = filing(rule_text("six"), number="30-001", filed="May 1, 2030", effective=JULY)
    early = filing(rule_text("five"), number="30-002", filed="May 9, 2030", effective=JUNE)
    assert story(held(tmp_path, late, early)) == [("2030-06-03", True, []), ("2030-07-01", True, [("five", "six")])]


def test_an_excerpt_leaves_the_rest_standing(tmp_path):
    excerpt = "LILEX Rulebook\n\n* * *\n\n712.B. Records\n\nA member keeps its ~~books~~ <u>ledgers</u> in the office."
    archive = held(tmp_path, filing(rule_text("five")), filing(excerpt, number="30-002", effective=JULY, blackline="A"))
    assert story(archive)[1:] == [("2030-07-01", True, [("books", "ledgers")])]
    assert [s.text for s in archive.show("712").sections] == [
        "",
        "A member pays within five days of the bill.",
        "A member keeps its ledgers in the office.",
    ]


def test_a_blackline_of_other_words_shows_that_a_filing_is_absent(tmp_path):
    later = filing(rule_text("~~six~~ <u>ten</u>"), number="30-003", effective=AUGUST, blackline="A")
    assert story(held(tmp_path, filing(rule_text("five")), later))[1:] == [
        ("2030-08-04", False, [("five", "six")]),
        ("2030-08-05", True, [("six", "ten")]),
    ]


def test_two_amendments_of_one_day_both_count(tmp_path):
    fees = "LILEX Rulebook\n\n* * *\n\n712.A. Fees\n\nA member pays within ~~five~~ <u>six</u> days of the bill."
    books = "LILEX Rulebook\n\n* * *\n\n712.B. Records\n\nA member keeps its ~~books~~ <u>files</u> in the office."
    later = [filing(text, number=f"30-00{n}", effective=JULY, blackline="A") for n, text in enumerate((fees, books), 2)]
    text = " ".join(s.text for s in held(tmp_path, filing(rule_text("five")), *later).show("712").sections)
    assert "six days" in text and "files" in text


def test_a_rule_struck_whole_is_gone(tmp_path):
    struck = "LILEX\n\n" + "\n\n".join(f"~~{line}~~" for line in rule_text("five").split("\n\n")[1:])
    archive = held(tmp_path, filing(rule_text("five")), filing(struck, number="30-002", effective=JULY, blackline="A"))
    assert [(c.op, c.unit) for c in archive.log()[-1].changes] == [("delete", "section")]
    with pytest.raises(regdiff.RegdiffError, match="it is in that of 2030-06-03"):
        archive.show("712.A")


def test_advisories_and_rules_do_not_mix(tmp_path):
    fees = [edition("Fees", 712, 1, "five", JUNE), edition("Fees", 712, 2, "six", JULY, supersedes=1)]
    audits = [edition("Audits", 800, 7, "two", JUNE), edition("Audit Visits", 800, 8, "nine", JULY, supersedes=7)]
    archive = held(tmp_path, *fees, *audits)
    assert [part.series for part in archive.parts() if part.series] == ["Audit Visits", "Fees"]
    assert [(str(e.effective), e.submissions) for e in archive.log(series="audits")] == [
        ("2030-06-03", ("30-007",)),
        ("2030-07-01", ("30-008",)),
    ]
    assert len(archive.log()) == 4
    assert "six" in archive.show("advisory 1", series="RA3001-7").sections[0].text
    with pytest.raises(regdiff.RegdiffError, match="--series: 'Audit Visits', 'Fees'"):
        archive.show("advisory 1")


def test_a_document_that_is_no_filing_is_asked_for_its_place(tmp_path):
    (tmp_path / "a").write_text("1. Fees\n\nEffective June 3, 2030, a member pays monthly.")
    with regdiff.Archive(":memory:") as archive:
        assert "--series NAME and --effective DATE" in archive.add(tmp_path / "a")[0].error
        assert "--effective DATE" in archive.add(tmp_path / "a", series="Policy")[0].error
        assert archive.add(tmp_path / "a", series="Policy", effective=date(2030, 1, 1))[0].outcome == "added"
        assert archive.add(tmp_path / "a", effective=date(2030, 2, 1))[0].outcome == "updated"
        assert [(e.effective, e.editions[0].part.series) for e in archive.log()] == [(date(2030, 2, 1), "Policy")]


def test_three_versions_of_a_real_policy():
    days = {4: date(2023, 4, 26), 5: date(2023, 7, 6), 6: date(2023, 11, 3)}
    with regdiff.Archive(":memory:") as archive:
        for version in (6, 4, 5):
            archive.add(shared(f"public/fpki-common-policy-v2.{version}.pdf"), series="Policy", effective=days[version])
        assert [entry.effective for entry in archive.log()] == list(days.values())
        assert [entry.effective for entry in archive.log("5.2.1")] == [days[4], days[5]]
        assert [entry.effective for entry in archive.log("4.9.13")] == [days[4], days[6]]
        assert {span.effective for span in archive.blame("5.4.1")} == set(days.values())
        assert {span.effective for span in archive.blame("3")} == {days[4]}
        assert [span.effective for span in archive.blame("4.9.14") if "restoration" in span.text.lower()] == [
            days[6]
        ] * 3


SECTIONS = {
    "A": "712.A. Fees\n\nA member pays within 5 days of the bill.",
    "B": "712.B. Records\n\nA member keeps its books in the office for 6 years, and shows them to staff who ask.",
    "C": "712.C. Audits\n\nAn auditor visits once a year.",
}
FEES, RECORDS, AUDITS = SECTIONS.values()
LONGER = RECORDS.replace("6", "~~6~~ <u>7</u>")


def duties(*pieces, number="30-002", effective=JULY, blackline="A"):
    text = "\n\n".join(("LILEX", "712. DUTIES", *pieces))
    return filing(text, number=number, effective=effective, blackline=blackline)


FIRST = duties(*SECTIONS.values(), number="30-001", effective=JUNE, blackline="")


@pytest.mark.parametrize("pieces", [[LONGER], [FEES, LONGER], [LONGER, AUDITS], ["***", LONGER]])
def test_a_blackline_of_part_of_a_rule_leaves_the_rest_standing(tmp_path, pieces):
    with held(tmp_path, FIRST, duties(*pieces)) as archive:
        assert story(archive)[1:] == [("2030-07-01", True, [("6", "7")])]
        assert [s.number for s in archive.show("712").sections] == ["712", "A", "B", "C"]


def test_a_whole_blackline_that_lacks_a_section_shows_an_absent_filing(tmp_path):
    last = "712.D. Badges\n\nA member wears a badge."
    first = duties(*SECTIONS.values(), last, number="30-001", effective=JUNE, blackline="")
    with held(tmp_path, first, duties(FEES, LONGER, AUDITS)) as archive:
        assert [(day, exact, len(changes)) for day, exact, changes in story(archive)[1:]] == [
            ("2030-06-30", False, 1),
            ("2030-07-01", True, 1),
        ]


@pytest.mark.parametrize("numbers", [("30-002", "30-003"), ("30-003", "30-002")])
@pytest.mark.parametrize(
    ("last", "left"),
    [
        (AUDITS.replace("once", "~~once~~ <u>twice</u>"), ["An auditor visits twice a year."]),
        ("~~712.C. Audits~~\n\n~~An auditor visits once a year.~~", []),
    ],
)
def test_two_amendments_of_one_day_both_hold(tmp_path, numbers, last, left):
    one, other = duties(FEES, LONGER, AUDITS, number=numbers[0]), duties(FEES, RECORDS, last, number=numbers[1])
    with held(tmp_path, FIRST, one, other) as archive:
        assert [len(changes) for _, _, changes in story(archive)] == [0, 1, 1]
        texts = [section.text for section in archive.show("712").sections]
        assert "7 years" in texts[2]
        assert texts[3:] == left


def test_blame_credits_no_filing_with_words_that_came_in_a_gap(tmp_path):
    first, third = edition("Fees", 712, 1, 5, JUNE), edition("Fees", 712, 3, 9, AUGUST, supersedes=2)
    with held(tmp_path, first, third) as archive:
        assert [(s.exact, s.submissions) for s in archive.blame("712.A") if "9" in s.text] == [(False, ())]


def test_words_that_go_after_a_blackline_without_marks_may_have_gone_with_it(tmp_path):
    bare = duties(FEES, RECORDS, AUDITS)
    clean = duties(FEES, RECORDS.replace(" in the office", ""), AUDITS, number="30-003", effective=AUGUST, blackline="")
    with held(tmp_path, bare, clean) as archive:
        (notice,) = archive.log()[-1].comparison.warnings
        assert notice.message == "30-002 lost its marks, so words that go here may have gone on 2030-07-01"


def test_a_filing_is_checked_against_the_history_of_its_titled_exhibit():
    first, second, third = sorted((FILINGS / "fees").iterdir())
    with regdiff.Archive(":memory:") as archive:
        archive.add(first)
        found = archive.check(third).findings
        assert [[quote.words for quote in sides] for f in found for sides in f.quotes] == [
            ["$0.60", "$0.70"],
            ["$1.50", "$1.75"],
        ]
        archive.add(second)
        assert not archive.check(third).findings
