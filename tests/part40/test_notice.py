from datetime import date

import pytest

import regdiff
from regdiff.part40.business_days import business_days
from tests.samples import parsed, shared

TEN = "40.6(a)(3)"


def findings(cited, sentence="", filed="May 6, 2030", effective="May 8, 2030", cover=""):
    text = (
        f"{cover}{filed}\n\nCommodity Futures Trading Commission\n\n"
        f"Re: Regulation {cited} Filing. BROB Submission No. 30-007\n\nDear Secretary:\n\n"
        f"Brobdingnag Grain Exchange, Inc. (“BROB”) amends its rules, effective {effective}.\n\n{sentence}\n\n"
        "Sincerely,\n\nThe Clerk\n"
    )
    return [finding.summary for finding in regdiff.check(parsed(text)).findings if finding.code == "lead-time"]


def rests_on(summaries):
    return [part.split()[0].rstrip(",") for summary in summaries for part in summary.split("17 CFR ")[1:]]


@pytest.mark.parametrize(
    ("cited", "short", "enough", "provision"),
    [
        ("40.2(a)", "May 6", "May 7", "40.2(a)(2)"),
        ("40.3(a)", "June 19", "June 20", "40.3(c)"),
        ("40.4(a)", "June 19", "June 20", "40.5(c)"),
        ("40.4(b)(5)", "May 17", "May 20", "40.4(b)(5)"),
        ("40.5", "June 19", "June 20", "40.5(c)"),
        ("40.6", "May 17", "May 20", TEN),
        ("40.6 (a)", "May 17", "May 20", TEN),
        ("40.6(a)(6)(i)", "May 4", "May 5", "40.6(a)(6)(i)"),
        ("40.6(a)(6)(ii)", "May 17", "May 20", "40.6(a)(6)(ii)"),
        ("40.10(a)", "July 4", "July 5", "40.10(a)"),
        ("40.10(h)", "May 4", "May 5", "40.10(h)"),
    ],
)
def test_each_period_to_the_day(cited, short, enough, provision):
    assert rests_on(findings(cited, effective=f"{short}, 2030")) == [provision]
    assert not findings(cited, effective=f"{enough}, 2030")


@pytest.mark.parametrize(
    ("cited", "sentence", "provision"),
    [
        ("40.2(a)", "BROB also certifies a new fee under Regulation 40.6(a).", TEN),
        ("40.2(a)", "Under Regulation 40.6(a), BROB certifies a fee effective June 3, 2030.", None),
        ("40.2(a)", "Under Regulation 40.6(a), BROB will separately certify a fee.", None),
        ("40.2(a)", "BROB certifies a price of 40.6 cents.", None),
        ("40.6(d)", "The fee was certified under Regulation 40.6(a).", None),
        ("40.6(d)", "The change is not submitted under Regulation 40.6(a).", None),
        ("40.6", "BROB submits it under Regulation 40.6(d).", None),
        ("40.6", "This is the weekly notification.", None),
        ("40.5(a)", "Nothing changes until the Commission approves.", None),
        ("40.6(a)", "BROB adopts them in response to a weather emergency.", None),
        ("40.6(a)", "The board has taken emergency action.", None),
        ("40.6(a)", "BROB files them under Regulation 40.6(a)(6).", None),
        ("40.6(a)", "The board may act on an emergency basis.", TEN),
        ("40.6(a)", "Any urgent rule would be filed under Regulation 40.6(a)(6)(i).", TEN),
        ("40.6(a)", "They were not adopted on an emergency basis.", TEN),
        ("40.6(a)", "BROB has adopted emergency rules, as every market must.", TEN),
        ("40.6(a)", "Emergency Authority: the board acts in response to an emergency.", TEN),
        ("40.6(a)", "Rule 12 permits a halt in response to an emergency.", TEN),
        ("40.6(a) Previously Listed Futures", "", TEN),
        ("40.6(a)", "They renumber the emergency rules.", TEN),
        ("40.6(a)(6)", "They set procedures for responding to emergencies.", "40.6(a)(6)(ii)"),
        ("40.6(a)(8)", "Barley futures are delisted.", None),
        ("40.6(a)(8)", "Barley futures have open interest.", TEN),
        ("40.6(a)", "BROB withdraws its certification of barley futures. Open interest in them is zero.", None),
        ("40.6(a)", "BROB delists barley futures.", TEN),
        ("40.6(a)", "Barley futures have no open interest.", TEN),
        ("40.6(a)", "BROB will not delist barley futures, which have no open interest.", TEN),
        ("40.6(a)", "BROB postpones the effective date of its fee.", None),
    ],
)
def test_what_a_letter_invokes_and_claims(cited, sentence, provision):
    assert rests_on(findings(cited, sentence)) == ([provision] if provision else [])


@pytest.mark.parametrize(
    ("cited", "box", "expected"),
    [
        ("40.2(a)", "☒ Certification § 40.6(a)", [TEN]),
        ("40.2(a)", "☐ Certification § 40.6(a)", []),
        ("40.6(a)", "☒ Delisting (No Open Interest) § 40.6(a)", []),
    ],
)
def test_a_ticked_box_counts(cited, box, expected):
    cover = f"SUBMISSION COVER SHEET\n\nFiling Date (mm/dd/yy): 05/06/30\n\nSPECIFY FILING TYPE\n\n{box}\n\n"
    assert rests_on(findings(cited, cover=cover)) == expected


def test_a_filing_is_held_to_the_period_of_its_time():
    assert not findings("40.6", filed="March 2, 2009", effective="March 3, 2009")
    assert rests_on(findings("40.6", filed="March 2, 2009", effective="March 2, 2009")) == ["40.6(a)(2)"]


def test_a_finding_names_the_holidays():
    [summary] = findings("40.6(a)", filed="January 9, 2017", effective="January 24, 2017")
    assert "9 business days" in summary and "January 16 and January 20" in summary


@pytest.mark.parametrize(
    ("day", "counts"),
    [
        ("2017-01-20", False),  # Inauguration Day
        ("2022-01-20", True),
        ("2029-01-19", True),  # an inauguration on a Saturday is not made up for
        ("2020-06-19", True),  # before Juneteenth was a holiday
        ("2021-06-18", False),
        ("2021-12-31", False),  # for the next year's first day
        ("2024-04-16", True),  # the District's own holiday
        ("2024-03-29", True),  # Good Friday
    ],
)
def test_which_days_count(day, counts):
    start = date.fromisoformat(day)
    assert business_days(start, date.fromordinal(start.toordinal() + 1)) == counts


@pytest.mark.parametrize(
    "name",
    [
        "filings/cbot-23-274.txt",
        "filings/cme-20-202.txt",
        "filings/nymex-23-275.txt",
        "filings/nymex-24-173.txt",
        "public/cme-26-116.txt",
        "public/coinbase-2022-19E.txt",
        "public/nymex-10-308.txt",
    ],
)
def test_real_filings_give_enough_notice(name):
    assert "lead-time" not in [finding.code for finding in regdiff.check(shared(name)).findings]
