"""Two drafts of one document are compared whole; two submissions' letters are set apart."""

import pytest

from regdiff.render.summary import verdict
from tests.samples import compared, filing, parsed, shown

RULE = "LILEX Rulebook\n\n712. DUTIES\n\nA member pays {} a month."
OTHER = "713. BOOKS\n\nA member keeps its books for a year."
CLAUSES = "1. Rent\n\nThe tenant pays each week.\n\n{}\n\n2. Repairs\n\nThe owner mends the roof and the drains.\n\n{}"


def with_words(words, **details):
    return filing(RULE.format("$2"), **details).replace("Sincerely,", f"{words}\n\nSincerely,")


def classes(result):
    return [(c[0], *c[3:]) for c in shown(result)]


def test_a_drafts_letter_is_text():
    assert classes(compared(with_words("No member objected."), with_words("One member objected."))) == [
        ("substantive", "No", "One")
    ]


@pytest.mark.parametrize(
    ("old", "new"), [("/s/ Counsel", "/s/ Secretary"), ("Dear Secretary", "Dear Chair"), ("555-0101", "555-0199")]
)
def test_its_names_and_contacts_are_editorial(old, new):
    letter = with_words("Please contact the desk at 202-555-0101.")
    assert [c[0] for c in shown(compared(letter, letter.replace(old, new)))] == ["editorial"]


def test_a_deadline_beside_a_contact_is_not():
    letter = with_words("Please contact the desk within 5 days at 202-555-0101.")
    assert classes(compared(letter, letter.replace("5 days", "9 days"))) == [("substantive", "5", "9")]


@pytest.mark.parametrize(
    ("words", "counted"),
    [
        ("The board met {} times.", False),
        ("The rule will read as follows:\n\nA member may hold {} lots of each product.", True),
        ("Rule 714 will read: “A member may hold {} lots of each product.”", True),
        ("714. LIMITS\n\nA member may hold {} lots of each product.", True),
        ("| Product | Limit |\n|---|---|\n| Silk | {} |\n| Ore | 80 |", True),
    ],
)
def test_of_two_submissions_letters_only_rules_and_tables_count(words, counted):
    result = compared(with_words(words.format(4)), with_words(words.format(7), number="30-002"))
    assert classes(result) == [("substantive", "4", "7")] * counted


def test_a_second_copy_is_compared_at_its_exhibit():
    old, new = (filing(RULE.format(f"~~$1~~ <u>{fee}</u>"), RULE.format("$2"), blackline="A") for fee in ("$2", "$8"))
    assert shown(compared(old, new)) == [("substantive", "replace", "exhibit/A/rule/LILEX/712", "$2", "$8")]


def test_an_edit_to_both_copies_shows_once():
    old, new = (filing(RULE.format(f"~~$1~~ <u>{fee}</u>"), RULE.format(fee), blackline="A") for fee in ("$2", "$8"))
    assert shown(compared(old, new)) == [("substantive", "replace", "rule/LILEX/712", "$2", "$8")]


def test_drafts_that_strike_different_words():
    old, new = (filing(RULE.format(f"~~{fee}~~ <u>$2</u>"), blackline="A") for fee in ("$1", "$5"))
    assert classes(compared(old, new)) == [("editorial", "$1", "$5")]


@pytest.mark.parametrize("more", [(RULE.format("$2") + "\n\n" + OTHER,), (RULE.format("$2"), "Brokers quote all day.")])
def test_a_part_that_one_draft_has_is_added(more):
    result = compared(filing(RULE.format("$2")), filing(*more))
    assert ("substantive", "insert") in [c[:2] for c in shown(result) if c[2].startswith(("rule", "exhibit"))]
    assert not result.not_compared


def test_two_filings_with_nothing_in_common_are_not_the_same():
    result = compared(filing(RULE.format("$2")), filing(f"LILEX Rulebook\n\n{OTHER}", number="30-002"))
    assert result.differs
    assert verdict(result) == "No changes in what was compared, but 2 parts were not."


@pytest.mark.parametrize("sign", ["* * *", "***", "…"])
def test_text_beside_a_separator(sign):
    old, new = CLAUSES.format(sign, ""), CLAUSES.format(f"The tenant pays for light.\n\n{sign}", "")
    assert classes(compared(old, new)) == [("uncertain", "", "The tenant pays for light.")]


def test_an_excerpt_is_still_compared_only_where_it_speaks():
    result = compared(CLAUSES.format("", ""), "1. Rent\n\nThe tenant pays each week.\n\n[Section 2 is unchanged.]")
    assert not shown(result)
    assert [gap.address for gap in result.not_compared] == ["body/2"]
    assert verdict(result) != "No changes."


@pytest.mark.parametrize("text", ["(Omitted)", "[Omitted by Order 4]", "(Sections under 5 pages may be omitted.)"])
def test_what_is_no_sign_of_omission(text):
    assert not parsed(CLAUSES.format(text, "")).exhibits[0].excerpt


@pytest.mark.parametrize(
    "opening",
    [
        "Re: Coal\n\nDear Buyer:\n\nCoal is $40.60 a ton, and we certify its weight.",
        "Re: Tender, Submission No. 7\n\nDear Buyer:\n\nWe certify that we can deliver.",
        "Re: Comments on Regulation 40.6\n\nDear Secretary:\n\nThe CFTC should allow certification by mail.",
    ],
)
def test_a_letter_that_is_no_filing(opening):
    assert parsed(f"May 1, 2030\n\n{opening}\n\nSincerely,\n\nA Trader").filing is None


@pytest.mark.parametrize(
    ("text", "lossy"),
    [
        ("The tenant pays each week.\n\nThe owner mends the roof.", False),
        ("The tenant pays the rent each\nweek, and the owner mends it.", False),
        ("The tenant pays the rent at the end of each\n\nweek, and the owner mends the roof.", True),
        ("The tenant pays each week.\n\nPage 1 of 2\n\nThe owner mends the roof.", True),
        ("The tenant pays each week.\fThe owner mends the roof.", True),
        ("The tenant is a1lowed a dog.", True),
    ],
)
def test_text_came_through_an_extractor_only_if_it_shows_damage(text, lossy):
    assert parsed(text).lossy is lossy
