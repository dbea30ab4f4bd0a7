"""Filings laid out otherwise than the samples."""

import textwrap
from datetime import date

import pytest

from tests.samples import compared, filing, parsed, shown

RULE = "712. DUTIES\n\nA member pays in {} days."
LETTER = filing().partition("Sincerely")[0]
SIGNED = LETTER + "Sincerely,\n\n/s/ Counsel\n\n"
ADVISORY = "ADVISORY NOTICE\n\nSubject: Fees\n\nFees are due.\n\n"
CONTACTS = "Questions may be directed to:\n\nHelp Desk, 202.555.0101\n\n"


def addresses(text):
    return [section.address for section in parsed(text).sections() if section.address != "letter"]


@pytest.mark.parametrize(
    "text",
    [
        "Subject: Our Part 40 policy\n\nStaff file in {} days.",
        f"{LETTER}Exhibit A - Amendments\n\n{RULE}",
        f"{LETTER}LILEX Rulebook\n\n{RULE}",
        f"{LETTER}{RULE}\n\nSincerely,\n\n/s/ Counsel",
        SIGNED + "A member pays in {} days.",
        SIGNED + "| Item | Days |\n|---|---|\n| Fee | {} |",
        SIGNED + "Attachments:\n\nExhibit A - Fees\n\nA member pays in {} days.",
        filing("Position Limit: {} Lots\n\n" + RULE.format(2)),
        filing("LILEX Rulebook\n\nMinimum Size {} Lots\n\n" + RULE.format(2)),
        ADVISORY + "Questions about a price must be directed to the desk within {} minutes.",
        ADVISORY + CONTACTS + "Largest Fine: ${}",
        ADVISORY + CONTACTS + "Firms send reports to desk@lilex.example within {} days.",
    ],
)
def test_a_term_is_never_taken_for_a_letter_heading_or_contact(text):
    assert [change[0] for change in shown(compared(text.format(5), text.format(9)))] == ["substantive"]


def test_an_advisory_resumes_after_the_rule_that_it_quotes():
    quoted = "Text of Rule 712 – Duties\n\nA member pays.\n\n"
    questions = "FAQ on Rule 712\n\nQ1: Who pays?\n\nA1: These do:\n\n1. firms; and\n\n2. people.\n\n"
    questions += "Q2. Ever late?\n\nA2. No.\n\n"
    text = filing(ADVISORY + quoted + questions + CONTACTS + "Text of BROBOT Rule 713\n\n713. FINES\n\nFines double.")
    steps = ("Q1", "Q1.A", "Q1.A.1", "Q1.A.2", "Q2", "Q2.A", "contacts")
    assert addresses(text) == ["advisory", *(f"advisory/{step}" for step in steps), "rule/LILEX/712", "rule/BROBOT/713"]


def test_a_new_question_renumbers_those_after_it():
    old = "Q1: Who pays the fee?\n\nA1: Each member does."
    new = "Q1: Is there a fine?\n\nA1: Only after a hearing.\n\n" + old.replace("1", "2")
    assert [c[1:3] for c in shown(compared(old, new)) if c[0] != "editorial"] == [("insert", "body/Q1")]


def test_rules_of_a_lettered_chapter():
    text = filing("LILEX Rulebook\n\n71A00. SCOPE\n\nOptions only.\n\n71A01. TERMS\n\n71A01.A. Months\n\nFour.")
    assert addresses(text) == ["rule/LILEX/71A00", "rule/LILEX/71A01", "rule/LILEX/71A01.A"]


def test_a_number_that_comes_back_after_a_chapter_has_its_own_address():
    assert addresses("712. FEES\n\n712.B. Pay now.\n\nChapter 7\n\n712.B. Pay later.")[-1] == "body/712.B~2"


def test_headings_in_wrapped_text_with_no_blank_lines():
    prose = textwrap.fill(
        "the member pays each fee on time and " * 12 + "keeps all of its books and all its records.", 62
    )
    assert len(prose.rpartition("\n")[2]) > 50
    text = filing(f"LILEX\n712. DUTIES\nHere {prose}\nBROBOT\n712. DUTIES\nHere {prose}").replace("\n\n", "\n")
    assert addresses(text) == ["rule/LILEX/712", "rule/BROBOT/712"]


def test_details_in_other_filers_words():
    text = filing("Text.").replace("LILEX Submission No. 30-001", "").replace("effective", "effective on or after")
    details = parsed(text.replace("LILEX certifies", "Lilac Exchange, LLC (“Lilac Exchange”) certifies")).filing
    assert (details.exchange, details.effective) == ("Lilac", date(2030, 6, 3))


@pytest.mark.parametrize("heading", ["712.B. Late Fees", "BROBOT Rule 712", "Exhibit B"])
def test_a_heading_run_into_the_paragraph_above(heading):
    first = "LILEX Rule 712\n\nDUTIES\n\n712.A. Fees\n\nA member pays monthly.\n\n712.B. Late Fees\n\nThey rise yearly."
    text = filing(first + "\n\nBROBOT Rule 712\n\nDUTIES\n\nA member pays weekly.", "A note.")
    damaged = text.replace(f"ly.\n\n{heading}\n", f"ly. {heading}\n")
    assert damaged != text
    assert addresses(damaged) == addresses(text)


def test_the_last_entry_of_a_list_of_attachments_is_no_heading():
    text = filing("First text.", "Second text.").partition("Exhibit A\n")[0] + "539. TRADES\n\nNo person shall trade."
    letter, rule = parsed(text).after
    assert letter.text.endswith("Exhibit B – Text")
    assert rule.address == "rule/LILEX/539"
