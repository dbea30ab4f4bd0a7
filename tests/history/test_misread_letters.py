"""A letter is read as it is meant, or else its reading is not given as exact."""

from datetime import date

import pytest

from tests.history.letters import BASE, books, docket, dues, letter, marked, steps, text_on

FIVE = dues(marked("ten", "five"))
BOTH = f"{FIVE}\n\n{books(marked('two', 'nine'))}"
IT = "Submission No. 31-010"
APRIL = "amends its rules, effective April 1, 2031."


def amendment(says=APRIL, text=BOTH):
    return letter("31-010", "2031-03-03", says, text)


def later(says, *exhibits, filed="2031-03-17"):
    return letter("31-020", filed, says, *exhibits)


@pytest.mark.parametrize(
    "says",
    [
        f"withdraws {IT}, except for the change to Rule 713.",
        f"withdraws all amendments other than those to Rule 713 in {IT}.",
        f"withdraws {IT} with respect to Rule 712 only.",
        f"withdraws {IT}. The amendment to Rule 713 is not affected.",
        f"gives notice that the changes to Rule 712 in {IT} are cancelled.",
    ],
)
def test_a_withdrawal_spares_a_rule(tmp_path, says):
    archive = docket(tmp_path, BASE, amendment(), later(says))
    assert (steps(archive), steps(archive, "713")) == ([], ["2031-04-01 nine"])
    assert archive.show("713").exact


@pytest.mark.parametrize(
    "says",
    [
        "amends Rules 712 and 713, effective April 1, 2031 and July 1, 2031, respectively.",
        "amends Rules 713 and 712, effective July 1, 2031 and April 1, 2031, respectively.",
        "amends Rule 712 and Rule 713. They take effect on April 1 and July 1, 2031, respectively.",
    ],
)
def test_respective_dates(tmp_path, says):
    archive = docket(tmp_path, BASE, amendment(says))
    assert (steps(archive), steps(archive, "713")) == (["2031-04-01 five"], ["2031-07-01 nine"])


@pytest.mark.parametrize(
    ("says", "ends", "exact"),
    [
        (f"{APRIL} Its current rebate pilot, which ends on June 30, 2031, is not affected.", False, True),
        (f"{APRIL} A separate waiver expires on June 30, 2031.", False, True),
        (f"{APRIL} The market maker pilot expires on June 30, 2031.", False, False),
        (f"{APRIL} The pilot expires on June 30, 2031.", True, True),
        ("amends Rule 712 to keep bills for three months, effective April 1, 2031.", False, True),
        ("amends Rule 712, effective April 1, 2031, for a term of three months.", True, True),
        ("amends Rule 712 as a three-month pilot, effective April 1, 2031.", True, True),
        (f"{APRIL} The changes will remain in effect for 91 days.", True, True),
    ],
)
def test_only_its_own_end_counts(tmp_path, says, ends, exact):
    archive = docket(tmp_path, BASE, amendment(says, FIVE))
    assert steps(archive) == ["2031-04-01 five", *["2031-07-01 ten"] * ends]
    assert archive.show("712").exact == exact


@pytest.mark.parametrize(
    ("says", "expected", "exact"),
    [
        (f"has elected not to implement the changes in {IT}.", [], True),
        (f"will not proceed with {IT}.", [], True),
        (f"cancels {IT}.", [], True),
        (f"has rescinded {IT}.", [], True),
        (f"will not implement {IT} until May 1, 2031.", ["2031-05-01 five"], True),
        (f"will not implement {IT} at this time.", [], False),
        (f"reports that the Commission has stayed {IT}.", [], False),
        (f"suspends {IT}, effective March 18, 2031.", [], False),
        (f"brings forward the effective date of {IT} to March 25, 2031.", ["2031-03-25 five"], True),
        (f"accelerates {IT} to March 25, 2031.", ["2031-03-25 five"], True),
    ],
)
def test_other_words_for_an_act(tmp_path, says, expected, exact):
    archive = docket(tmp_path, BASE, amendment(), later(says))
    assert (steps(archive), archive.show("712").exact) == (expected, exact)


def test_a_suspension_leaves_the_time_that_the_text_held(tmp_path):
    archive = docket(tmp_path, BASE, amendment(), later(f"suspends {IT} until July 1, 2031.", filed="2031-05-01"))
    assert steps(archive) == ["2031-04-01 five", "2031-05-01 ten", "2031-07-01 five"]


@pytest.mark.parametrize(
    "says",
    [f"has had second thoughts on {IT}.", f"withdraws {IT} in part.", f"withdraws {IT}, except for the shorter term."],
)
def test_an_act_that_is_not_understood(tmp_path, says):
    archive = docket(tmp_path, BASE, amendment(), later(says))
    assert "status-unclear" in [notice.code for notice in archive.add(tmp_path / "file2.txt")[0].warnings]
    for day in (date(2031, 3, 20), None):
        shown = archive.show("712", day)
        assert not shown.exact
        assert any(notice.code == "status-unclear" and "31-020" in notice.message for notice in shown.warnings)
    assert archive.show("712", date(2031, 1, 1)).exact
    archive.state(archive.find("31-010"), withdrawn=False)
    assert (steps(archive), archive.show("712").exact) == (["2031-04-01 five"], True)


def hours(opens=None, closes=None):
    lines = [opens and f"(a) The hall opens at {opens} daily.", closes and f"(b) The hall shuts at {closes} daily."]
    return "\n\n".join(["714. HOURS", *filter(None, lines)])


HALL = letter("30-002", "2030-01-02", "adopts this rule, effective February 1, 2030.", hours("eight", "four"))
NINE, SIX = marked("eight", "nine"), marked("four", "six")


@pytest.mark.parametrize("first", [hours(NINE), hours(NINE, marked("four", "five")), hours(NINE, "four")])
def test_a_correction_replaces_the_sections_that_it_prints(tmp_path, first):
    archive = docket(tmp_path, HALL, amendment(text=first), later(f"corrects {IT}.", hours(None, SIX)))
    assert text_on(archive, "2031-04-01", "714").split()[4::6] == ["nine", "six"]
    shown = archive.show("714")
    assert (shown.exact, shown.warnings) == (True, ())


@pytest.mark.parametrize(("first", "exact"), [(hours(None, SIX), True), (hours(NINE, SIX), False)])
def test_a_withdrawal_of_one_section(tmp_path, first, exact):
    archive = docket(tmp_path, HALL, amendment(text=first), later(f"withdraws the change to Rule 714(b) in {IT}."))
    assert (archive.show("714").exact, "four" in text_on(archive, "2031-04-01", "714")) == (exact, exact)


def test_a_withdrawn_submission_may_have_come_back(tmp_path):
    revived = letter("31-030", "2031-03-24", f"revives {IT}.")
    assert not docket(tmp_path, BASE, amendment(), later(f"withdraws {IT}."), revived).show("712").exact


def test_a_correction_of_another_row(tmp_path):
    def fees(*rows):
        return "715. FEES\n\n| Grain | Fee |\n|---|---|\n" + "\n".join(f"| {name} | {fee} |" for name, fee in rows)

    base = letter("30-002", "2030-01-02", "adopts it, effective February 1, 2030.", fees(("Oats", 11), ("Rye", 22)))
    first, second = fees(("Oats", marked(11, 33))), fees(("Rye", marked(22, 44)))
    text = text_on(docket(tmp_path, base, amendment(text=first), later(f"corrects {IT}.", second)), "2031-04-01", "715")
    assert [fee for fee in ("11", "22", "33", "44") if fee in text] == ["33", "44"]
