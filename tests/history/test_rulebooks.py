"""A whole rulebook as the baseline of a history, and as a check on it."""

from datetime import date

import pytest

import regdiff
from regdiff.filing.parts.chapters import as_rulebook
from tests.history.archives import held, story
from tests.history.test_patches import BOOKS, FEES, LEGAL, VISITS, changes, filed, mark, said
from tests.samples import shared

RULES = (FEES.format("$10", "$20"), BOOKS.format("711.", "six"), VISITS.format("712."))
RAISED = FEES.format("$11", "$20")


def add(archive, folder, month, *rules, heading="Chapter 7 Members", exchange="YGX"):
    (folder / "book.txt").write_text("\n\n".join((f"Rulebook {month}", heading, *rules)), encoding="utf-8")
    (added,) = archive.add(folder / "book.txt", exchange=exchange, effective=date(2030, month, 1))
    assert not added.error


@pytest.fixture
def archive(tmp_path):
    with held(tmp_path, filed(FEES.format(mark("$10", "$11"), "$20"), 2)) as archive:
        add(archive, tmp_path, 1, *RULES, exchange=LEGAL)
        yield archive


def test_a_later_rulebook_that_the_filings_explain_adds_nothing(archive, tmp_path):
    add(archive, tmp_path, 6, RAISED, *RULES[1:])
    assert story(archive) == [("2030-01-01", True, []), ("2030-02-20", True, [("$10", "$11")])]
    assert "six" in said(archive, "ygx 711")


@pytest.mark.parametrize(
    ("rules", "op"),
    [
        ((BOOKS.format("711.", "nine"), RULES[2]), "replace"),
        (RULES[1:2], "delete"),
        ((*RULES[1:], "713. BADGES\n\nA member wears a badge."), "insert"),
    ],
)
def test_what_no_filing_explains_is_shown_as_such(archive, tmp_path, rules, op):
    add(archive, tmp_path, 6, RAISED, *rules)
    last = archive.log()[-1]
    assert [each[0] for each in changes(archive)[-1]] == [op]
    assert not last.exact
    assert [notice.code for edition in last.editions for notice in edition.warnings] == ["unexplained"]


@pytest.mark.parametrize(("heading", "rule"), [("Chapter 8 Staff", VISITS.format("801.")), ("Extract", RULES[1])])
def test_a_file_deletes_no_rule_of_a_chapter_that_it_does_not_print(archive, tmp_path, heading, rule):
    add(archive, tmp_path, 6, rule, heading=heading)
    assert "$11" in said(archive, "710") and "visit" in said(archive, "712")


def test_rules_and_tables_have_the_addresses_that_a_filing_gives_them(tmp_path):
    rules = "Rule 7.01 Seats\n\n(a) A seat is personal.\n\nRule 7.01 Seat Table\n\n| A | B |\n|---|---|\n| 1 | 2 |"
    rules += "\n\nRule 7.02 Booths\n\n(a) A booth is shared."
    (tmp_path / "book.txt").write_text(rules, encoding="utf-8")
    (tmp_path / "filing.txt").write_text(filed(rules, 1), encoding="utf-8")
    book, filing = as_rulebook(regdiff.read(tmp_path / "book.txt"), "YGX"), regdiff.read(tmp_path / "filing.txt")
    assert {s.address for s in book.sections()} == {s.address for s in filing.sections()} - {"letter"}


def test_a_text_without_rules_is_refused(tmp_path):
    (tmp_path / "note.txt").write_text("Members are welcome.", encoding="utf-8")
    with pytest.raises(regdiff.RegdiffError, match="no numbered rule"):
        as_rulebook(regdiff.read(tmp_path / "note.txt"), "YGX")


def test_a_real_rulebook_loses_only_its_title():
    document = regdiff.read(shared("public/kalshi-rulebook-v1.28.txt"))
    rulebook = as_rulebook(document, "K")
    assert {"rule/K/Chapter-1", "rule/K/5.10.a", "rule/K/13.1"} <= {s.address for s in rulebook.sections()}
    assert 0 <= len(document.text().split()) - len(rulebook.text().split()) < 10
