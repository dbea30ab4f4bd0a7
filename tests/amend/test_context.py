"""A mark stays with what it is printed under, however often the rulebook repeats itself."""

import pytest

import regdiff
from tests.samples import filing, parsed

BOOK = """Tern Exchange LLC Rulebook

CHAPTER 1 TERMS

RULE 1.1 DEFINITIONS

"Broker" means a firm that trades for others.

"Lot" means the unit of a contract.

"Session" means the hours in which the market is open.

CHAPTER 3 FIRMS

RULE 3.1 DUTIES

(a) A broker must:

(1) post a bond of $900;

(2) keep books.

(b) A dealer must:

(1) post a bond of $900;

(2) keep books.

RULE 3.2 APPEALS

A firm may appeal within 5 days, and the panel, having heard the firm and the staff, answers within 5 days of that.

RULE 3.3 LIMITS

| Product | Spot |
|---|---|
| Fibres | |
| Futures | 40 |
| Spices | |
| Futures | 40 |
| Options | 70 |
"""
LIMITS = "RULE 3.3 LIMITS\n\n| Product | Spot |\n|---|---|\n"
DEALER = "RULE 3.1 DUTIES\n\n(b) A dealer must:\n\n"
APPEAL = "RULE 3.2 APPEALS\n\nA firm may appeal within ~~5~~ <u>{}</u> days …"


def applied(*exhibits):
    return regdiff.apply(parsed(BOOK), *(parsed(filing(text + "\n", blackline="A")) for text in exhibits))


def lines(document):
    return [(s.address, list(s.lines())) for s in document.sections()]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (DEALER + "~~(1) post a bond of $900;~~", DEALER + "(1) post a bond of ~~$900~~ <u>$950</u>;"),
        (LIMITS + "| Spices | |\n| ~~Futures~~ | ~~40~~ |", LIMITS + "| Spices | |\n| Futures | ~~40~~ <u>45</u> |"),
        (APPEAL.format(6), APPEAL.format(7)),
        (APPEAL.format(6), "RULE 3.9 BONDS\n\n~~(b) A dealer must:~~\n\n~~(1) post a bond of $900;~~"),
        (APPEAL.format(6), LIMITS + "| Metals | |\n| Options | ~~70~~ <u>75</u> |"),
        (APPEAL.format(6), 'RULE 1.1 DEFINITIONS\n\n"Day" means the hours in which the market is <u>fully</u> open.'),
    ],
)
def test_a_mark_whose_place_is_gone_does_not_take_its_twin(first, second):
    result = applied(first, second)
    assert result.conflicts
    assert lines(result.document) == lines(applied(first).document)


@pytest.mark.parametrize(
    ("exhibit", "old", "new"),
    [
        ("Rule 3.1(b)(2)\n\nkeep <u>true</u> books.", "keep books.\n\nRULE", "keep true books.\n\nRULE"),
        (
            "RULE 3.1 DUTIES\n\n(a) * * *\n\n(2) * * * <u>They stay open.</u>",
            "books.\n\n(b)",
            "books. They stay open.\n\n(b)",
        ),
        ("CHAPTER 3 ~~FIRMS~~ <u>MEMBERS</u>\n\nRULE 3.1 DUTIES\n\n* * *", "FIRMS", "MEMBERS"),
        (
            "<u>CHAPTER 2 HOURS</u>\n\n<u>RULE 2.1 OPENING</u>\n\n<u>The market opens at nine.</u>",
            "CHAPTER 3",
            "CHAPTER 2 HOURS\n\nRULE 2.1 OPENING\n\nThe market opens at nine.\n\nCHAPTER 3",
        ),
        (
            'RULE 1.1 DEFINITIONS\n\n* * *\n\n<u>"Dealer" means a firm that trades for itself.</u>\n\n* * *',
            '"Lot"',
            '"Dealer" means a firm that trades for itself.\n\n"Lot"',
        ),
        (
            LIMITS + "| <u>Metals</u> | |\n| <u>Futures</u> | <u>40</u> |",
            "| Options | 70 |",
            "| Options | 70 |\n| Metals | |\n| Futures | 40 |",
        ),
    ],
)
def test_a_mark_finds_its_place(exhibit, old, new):
    result = applied(exhibit)
    assert not result.conflicts
    assert lines(result.document) == lines(parsed(BOOK.replace(old, new)))


def test_a_range_that_is_said_not_to_change_is_no_finding():
    exhibit = DEALER.replace("(b)", "(a) A broker must:\n\n(1)-(2) [No change]\n\n(b)")
    amendment = parsed(filing(exhibit + "(1) post a bond of ~~$900~~ <u>$950</u>;\n\n* * *\n", blackline="A"))
    assert not [f for f in regdiff.check(amendment, parsed(BOOK)).findings if f.code == "unmarked-change"]


def test_a_filing_of_an_exchange_that_the_rulebook_never_names_is_warned_of():
    def codes(filer):
        text = filing(APPEAL.format(6) + "\n", blackline="A").replace(
            "Dear Secretary:", f"Dear Secretary:\n\n{filer} files."
        )
        return [notice.code for notice in regdiff.apply(parsed(BOOK), parsed(text)).warnings]

    assert "other-filer" in codes("Gannet Markets, Inc.")
    assert "other-filer" not in codes("Tern Exchange LLC")
