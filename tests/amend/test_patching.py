"""Each kind of mark, and each way in which one fails to fit."""

from dataclasses import replace

import pytest

import regdiff
from regdiff.filing.extent import prints_part_of
from regdiff.model.document import Section
from tests.samples import filing, parsed, shared, shown

BOOK = """Tern Exchange Rulebook

Rule 7.1 Fees

(a) A member pays a fee of $2 within ten days of the trade.

(b) A late fee bears interest. The committee may waive the interest.

(c) A member may appeal to the board.

Rule 7.2 Limits

| Product | Spot | All months |
|---|---|---|
| Flax | 500 | 900 |
| Jute | 500 | 900 |
| Hemp | 300 | 700 |

Rule 7.4 Notices

Notices are given in writing.

A notice takes effect when it is received.

Rule 7.5 Records

Notices are given in writing.
"""
LEGEND = "(additions underlined; deletions struck through)\n\n"
HEADER = "| Product | Spot | All months |\n|---|---|---|\n"


def applied(*exhibits, base=BOOK):
    return regdiff.apply(parsed(base), *(parsed(LEGEND + text) for text in exhibits))


def words(document):
    return [(s.address, s.heading, s.text) for s in document.sections()]


@pytest.mark.parametrize(
    ("exhibit", "old", "new"),
    [
        ("Rule 7.1 Fees\n\n(a) A member pays a fee of ~~$2~~ <u>$3</u> within ten days of the trade.", "$2", "$3"),
        ("Rule 7.1 Fees\n\n(a) A member pays a fee of ~~$2~~ <u>$3</u> within five days.", "$2", "$3"),
        ("Rule 7.1 Fees\n\n(b) . . . The ~~committee~~ <u>panel</u> may waive the interest.", "committee", "panel"),
        (
            "Rule 7.5 Records\n\nNotices are given <u>only</u> in writing.",
            "Records\n\nNotices are given",
            "Records\n\nNotices are given only",
        ),
        (f"Rule 7.2 Limits\n\n{HEADER}| Jute | ~~500~~ <u>600</u> | 900 |", "Jute | 500", "Jute | 600"),
        (f"Rule 7.2 Limits\n\n{HEADER}| ~~Jute~~ | ~~500~~ | ~~900~~ |", "| Jute | 500 | 900 |\n", ""),
        (
            f"Rule 7.2 Limits\n\n{HEADER}| Flax | 500 | 900 |\n| <u>Coir</u> | <u>100</u> | <u>200</u> |",
            "| Jute",
            "| Coir | 100 | 200 |\n| Jute",
        ),
        (
            "<u>Rule 7.3 Hours</u>\n\n<u>The market opens at nine.</u>",
            "Rule 7.4",
            "Rule 7.3 Hours\n\nThe market opens at nine.\n\nRule 7.4",
        ),
        ("Rule ~~7.4~~ <u>7.3</u> Notices\n\nNotices are given in writing.\n\n* * *", "Rule 7.4", "Rule 7.3"),
        (
            "Rule 7.1 Fees\n\n* * *\n\n~~(b) A late fee bears interest. The committee may waive the interest.~~\n\n"
            "~~(c)~~ <u>(b)</u> A member may appeal to the board.",
            "A late fee bears interest. The committee may waive the interest.\n\n(c) ",
            "",
        ),
    ],
)
def test_only_what_is_marked_changes(exhibit, old, new):
    result = applied(exhibit)
    assert not result.conflicts
    assert words(result.document) == words(parsed(BOOK.replace(old, new)))


@pytest.mark.parametrize(
    ("exhibit", "address", "cause"),
    [
        ("Rule 7.1 Fees\n\n(a) A member pays a fee of ~~$5~~ <u>$6</u> within ten days.", "body/7.1.a", "does not fit"),
        ("Rule 7.1 Fees\n\n(a) A member pays a fee of ~~$1~~ <u>$2</u> within ten days.", "body/7.1.a", "already made"),
        (f"Rule 7.2 Limits\n\n{HEADER}| Hemp | ~~500~~ <u>600</u> | 700 |", "body/7.2", "finds “300”"),
        (f"Rule 7.2 Limits\n\n{HEADER}| Ramie | ~~500~~ <u>600</u> | 900 |", "body/7.2", "is not there"),
        ("<u>Rule 7.4 Hours</u>\n\n<u>The market opens at nine.</u>", "body/7.4", "another section has that number"),
        ("~~Rule 7.4 Notices~~\n\n~~Notices are given in writing.~~", "body/7.4", "does not strike all"),
    ],
)
def test_a_mark_that_does_not_fit_leaves_its_place_as_it_was(exhibit, address, cause):
    result = applied(exhibit)
    assert [(c.address, cause in c.message) for c in result.conflicts] == [(address, True)]
    assert words(result.document) == words(parsed(BOOK))


def test_amendments_of_different_words_in_one_sentence_commute():
    fee = "Rule 7.1 Fees\n\n(a) A member pays a fee of ~~$2~~ <u>$3</u> within ten days of the trade."
    days = "Rule 7.1 Fees\n\n(a) A member pays a fee of $2 within ~~ten~~ <u>five</u> days of the trade."
    wanted = words(parsed(BOOK.replace("$2 within ten", "$3 within five")))
    assert words(applied(fee, days).document) == words(applied(days, fee).document) == wanted


def test_a_filing_without_marks_is_refused_by_name():
    with pytest.raises(regdiff.RegdiffError, match="input: it has no marks"):
        regdiff.apply(parsed(BOOK), parsed(BOOK))


def test_another_exchanges_marks_are_not_applied_and_that_is_said():
    rule = "{} Rulebook\n\n539. FEES\n\nA member pays a fee of ~~$2~~ <u>{}</u> for each trade.\n\n"
    base = parsed("LAPEX Rules\n\n538. HOURS\n\nIt opens.\n\n539. FEES\n\nA member pays a fee of $2 for each trade.")
    result = regdiff.apply(base, parsed(filing(rule.format("LILEX", "$3") + rule.format("LAPEX", "$4"), blackline="A")))
    assert "$4" in result.document.text()
    assert ["LILEX Rule 539" in w.message for w in result.warnings if w.code == "not-applied"] == [True]


def test_a_filing_against_its_rulebook_shows_marked_and_unmarked_differences():
    exhibit = "RULE 7.1 Fees\n\n(a) A member pays a fee of ~~$2~~ <u>$3</u> within five days of the trade.\n"
    book, amendment = parsed(BOOK), parsed(filing(exhibit, blackline="A"))
    result = regdiff.compare(book, amendment)
    assert [change[3:] for change in shown(result)] == [("$2", "$3"), ("ten", "five")]
    assert "body/7.2" in [gap.address for gap in result.not_compared]
    found = [f for f in regdiff.check(amendment, book).findings if f.code == "unmarked-change"]
    assert [[quote.words for quote in sides] for f in found for sides in f.quotes] == [["ten", "five"]]


def test_a_published_amendment_gives_every_numbered_section_of_the_next_version():
    old, new = (regdiff.read(shared(f"public/fpki-common-policy-v2.{n}.pdf")) for n in (4, 5))
    change = regdiff.read(shared("public/fpki-change-2023-04.pdf"))
    result = regdiff.apply(old, change)
    assert not result.conflicts
    left = [c for c in regdiff.compare(result.document, new).changes if c.to_read]
    assert [c.address for c in left if c.address.startswith("body/Appendix") or c.address[5:6].isdigit()] == []
    assert not regdiff.check(change, old).findings
    assert len(regdiff.apply(new, change).conflicts) == 5


@pytest.mark.parametrize(
    ("printed", "dropped"),
    [("B", []), ("AB", []), ("A*CD", []), ("ACD", ["B"]), ("ABC", ["D"])],
)
def test_a_paragraph_is_dropped_without_a_mark_only_from_a_section_that_seems_whole(printed, dropped):
    texts = {
        "A": "Orders are matched by price and then by time.",
        "B": "A member may cancel any order until it is filled.",
        "C": "Fees fall due on the last day of each month.",
        "D": "The board hears every appeal within thirty days.",
        "*": "* * *",
    }
    book = parsed(BOOK + "\nRule 7.6 Trading\n\n" + "\n\n".join(texts[key] for key in "ABCD"))
    lines = [texts[key] for key in printed]
    lines[0] = lines[0][:-1] + " <u>in turn</u>."
    amendment = parsed(filing("RULE 7.6 Trading\n\n" + "\n\n".join(lines), blackline="A"))
    found = [f for f in regdiff.check(amendment, book).findings if f.code == "unmarked-change"]
    assert [sides[0].words for f in found for sides in f.quotes] == [texts[key] for key in dropped]


def test_a_wholly_rewritten_paragraph_takes_the_place_of_the_old_one():
    amendment = parsed(filing("RULE 7.5 Records\n\nBooks stay open for inspection.\n"))
    assert any(old.startswith("Notices are") for *_, old, _ in shown(regdiff.compare(parsed(BOOK), amendment)))


def test_a_copy_that_holds_the_filings_letter_is_no_rulebook():
    whole = parsed(filing("RULE 7.1 Fees\n\nA member pays a fee.\n"))
    copy = replace(whole, filing=None, after=(Section("body", children=whole.after),))
    assert not prints_part_of(whole, copy)
    assert prints_part_of(whole, parsed(BOOK))
