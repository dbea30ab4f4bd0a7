from datetime import date

import pytest

import regdiff
from regdiff.model.document import Advisory, Filing
from tests.samples import FILINGS, compared, filing, parsed, sample, shared, shown

RULE = "{}\n\n712.A. Fees\n\nA member pays monthly.\n\n712.B. Records\n\nA member keeps its books."


def test_details_of_the_samples():
    assert sample("23-118").filing == Filing("23-118", "LILEX", date(2023, 9, 5), "40.6(a)", date(2023, 9, 25))
    assert sample("25-036").cover is None
    advisory = Advisory("RA2304-7", date(2023, 9, 6), date(2023, 9, 25), "RA2201-7", "Pre-Trade Discussions")
    assert sample("23-118").advisory == sample("23-119").advisory == advisory


def test_the_letter_wins_and_the_cover_fills_its_gaps():
    cover = "SUBMISSION COVER SHEET\n\nIdentifier Code (optional): 30-009\n\n"
    cover += "Filing Date (mm/dd/yy): 05/02/30\n\n☒ Notification § 40.6(d)\n\n"
    document = parsed(cover + filing("Text.").replace("LILEX Submission No. 30-001", ""))
    assert document.cover == Filing("30-009", None, date(2030, 5, 2), "40.6(d)")
    assert document.filing == Filing("30-009", None, date(2030, 5, 1), "40.6(a)", date(2030, 6, 3))


@pytest.mark.parametrize(
    ("sentence", "day"),
    [
        ("effective Sunday, June 2, 2030, for trade date Monday, June 3, 2030", date(2030, 6, 3)),
        ("which replace the notice of March 4, 2029 and take effect on 3 June 2030", date(2030, 6, 3)),
        ("made during the week of June 3, 2030. On June 5, 2030, it acted", date(2030, 6, 5)),
        ("which were first proposed on March 4, 2029", None),
    ],
)
def test_the_effective_date(sentence, day):
    assert parsed(filing("Text.").replace("effective June 3, 2030", sentence)).filing.effective == day


@pytest.mark.parametrize(
    ("heading", "exchange"),
    [
        ("BROBOT\n\n712. DUTIES", "BROBOT"),
        ("BROBOT Rule 712 DUTIES", "BROBOT"),
        ("BROBOT Rule 712\n\nDUTIES", "BROBOT"),
        ("BROBOT Rulebook\n\nChapter 7\n\n(“Members”)\n\n712. DUTIES", "BROBOT"),
        ("LAPEX and BLEFEX Rule 712 DUTIES", "LAPEX-BLEFEX"),
        ("LAPEX/BLEFEX\n\n712. DUTIES", "LAPEX-BLEFEX"),
        ("Rule 712. Duties", "LILEX"),
    ],
)
def test_styles_of_heading(heading, exchange):
    addresses = [section.address for section in parsed(filing(RULE.format(heading))).sections()]
    assert addresses == ["letter", *(f"rule/{exchange}/712{step}" for step in ("", ".A", ".B"))]


def test_a_clean_copy_gives_the_after_and_an_excerpt_the_before():
    excerpt = "LILEX Rulebook\n\n* * *\n\n712.B. Records\n\nA member keeps its ~~ledgers~~ <u>books</u>."
    document = parsed(filing(excerpt, RULE.format("LILEX\n\n712. DUTIES"), blackline="A"))
    assert document.text("before") == document.text("after").replace("books", "ledgers")
    assert "pays monthly" in document.text("before")


def test_an_obligation_after_the_contacts_is_no_contact():
    advisory = "ADVISORY NOTICE\n\nSubject: Fees\n\nQuestions may be directed to:\n\n"
    advisory += "Help Desk, 202.555.0101\n\nFees must be paid in {} days."
    assert [change[0] for change in shown(compared(advisory.format(5), advisory.format(9)))] == ["substantive"]


def test_rules_that_one_filing_lacks_are_not_compared():
    one = RULE.format("LILEX\n\n712. DUTIES")
    result = compared(filing(one, RULE.format("BROBOT\n\n712. DUTIES")), filing(one, number="30-777"))
    assert not shown(result)
    assert [(gap.address, gap.only_in) for gap in result.not_compared] == [("rule/BROBOT/712", "old")]


def test_a_rule_on_its_own_compares_with_a_filing():
    text = RULE.format("712. DUTIES")
    assert [c[3:] for c in shown(compared(text, filing(text.replace("monthly", "weekly")))) if c[0] != "editorial"] == [
        ("monthly", "weekly")
    ]


def test_the_rough_twin_differs_only_in_its_skipped_words():
    for pair in (("23-118", "23-119"), ("23-119", "23-118")):
        result = regdiff.compare(*map(sample, pair))
        assert [(c[0], c[2]) for c in shown(result)] == [("uncertain", "rule/LAPEX-BLEFEX/539.C.3.a")]
        assert "should" in [c.old or c.new for c in result.changes if "marks lost" in c.reason]


ADVISORY = "ADVISORY NOTICE\n\nSubject: Fees\n\nAdvisory Number: RA3001-7\n\nA member {} pay in gold."


@pytest.mark.parametrize(
    ("other", "significance"),
    [({}, "noise"), ({"effective": "July 1, 2030"}, "substantive"), ({"blackline": ""}, "substantive")],
)
def test_lost_strikes_are_noise_only_in_a_blackline_of_the_same_amendment(other, significance):
    marked = filing(ADVISORY.format("may ~~not~~"), blackline="A")
    bare = filing(ADVISORY.format("may not"), **{"blackline": "A", **other})
    assert [(c.significance, c.new) for c in compared(marked, bare).changes if c.address == "advisory"] == [
        (significance, "not")
    ]


def test_a_struck_word_that_came_out_underlined():
    marked, misread = (filing(ADVISORY.format(f"may {word}"), blackline="A") for word in ("~~not~~", "<u>not</u>"))
    assert not shown(compared(marked, misread))


def test_the_samples_own_marks_are_the_step_from_the_edition_before():
    def edits(*documents):
        return [c for c in shown(regdiff.compare(*documents)) if c[2] != "advisory" and c[0] == "substantive"]

    assert edits(sample("23-118")) == edits(sample("22-041"), sample("23-118"))
    assert len(edits(sample("23-118"))) == 10


def test_the_real_2024_amendment():
    result = regdiff.compare(shared("filings/cbot-23-274.txt"), shared("filings/nymex-24-173.txt"))
    steps = [("delete", "b"), ("renumber", "c"), ("renumber", "d")]
    assert [
        (c.op, c.old_address) for c in result.changes if c.address.startswith("rule") and c.significance != "noise"
    ] == [
        (op, f"rule/{exchange}/539.C.3.{letter}") for exchange in ("CME", "CBOT", "NYMEX-COMEX") for op, letter in steps
    ]


def test_the_real_twins():
    result = regdiff.compare(shared("filings/cbot-23-274.txt"), shared("filings/nymex-23-275.txt"))
    assert [(c[0], c[2]) for c in shown(result)] == [
        ("uncertain", "advisory/contacts"),
        ("uncertain", "rule/CME/539.C.3.d"),
    ]


def test_an_advisory_whose_title_was_a_picture():
    text = (FILINGS / "lapex-25-036.txt").read_text(encoding="utf-8").replace("# MARKET REGULATION ADVISORY NOTICE", "")
    assert parsed(text).advisory == sample("25-036").advisory


def test_the_words_around_a_change_are_whole():
    old = "It is filed with the clerk under Regulation 40.6(a) today, as set out in section 3.B.(iv) of the guide."
    (change,) = compared(old, old.replace("today", "tomorrow")).changes
    assert (change.lead, change.trail) == ("with the clerk under Regulation 40.6(a)", ", as set out in section")


def test_a_raised_digit_is_no_part_of_the_number_before_it():
    assert [c[0] for c in shown(compared("It holds 10<sup>2</sup> lots.", "It holds 102 lots."))] == ["substantive"]
