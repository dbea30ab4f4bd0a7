from dataclasses import replace

import pytest

from regdiff.model.change import Change
from regdiff.render.summary import MOST_POINTS, headline, set_apart, summarise
from regdiff.render.tally import Tally


def change(old, new, address="body/1", **fields):
    op = "replace" if old and new else "delete" if old else "insert"
    return replace(Change(1, op, "substantive", "the words changed", address, address, old, new), **fields)


def told(*changes):
    return [point.text for point in summarise(replace(each, id=n) for n, each in enumerate(changes, 1))]


COMMA = change("", ",", significance="editorial", reason="punctuation")
HYPHEN = change("preopen", "pre-open", significance="noise")
DATE = change("May 1", "June 2", "letter", significance="editorial", submission=True)
NAME = change("Marlow", "Marlowe", significance="uncertain", reason="a name off by a letter")


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ([], "No changes."),
        ([HYPHEN], "No changes."),
        ([DATE], "No changes outside the cover sheet and letter."),
        ([change("ten", "five"), DATE], "1 substantive change."),
        ([change("ten", "five"), NAME, COMMA], "3 changes: 1 substantive, 1 uncertain and 1 editorial."),
        ([NAME], "No substantive changes found. 1 uncertain change."),
    ],
)
def test_headline(changes, sentence):
    assert headline(changes) == sentence


def test_what_the_headline_leaves_out_is_said():
    assert set_apart([COMMA]) == ""
    assert set_apart([DATE, HYPHEN, HYPHEN]) == (
        "Set apart: 1 change in the cover sheet and letter and 2 differences put down to extraction noise."
    )


@pytest.mark.parametrize(
    ("edit", "sentence"),
    [
        (change("ten", "five"), "“ten” changed to “five” in § 1."),
        (change("not", ""), "“not” deleted from § 1."),
        (change("", "Fees are due.", "body/4", unit="section", subject="Fees"), "Section added: Fees, § 4."),
        (COMMA, "A comma added to § 1."),
        (replace(NAME, op="delete", new="", reason="skipped"), "“Marlow” missing from § 1: skipped."),
        (change("Pay.", "Pay.", "body/2", op="move", old_address="body/1"), "“Pay.” moved from § 1 to § 2."),
        (change("3.", "2.", "body/2", op="renumber", old_address="body/3"), "§ 3 renumbered 2."),
        (
            change("40%", "60%", "table/7", unit="cell", subject="Grain, Options"),
            "“40%” changed to “60%” in Table 7 (Grain, Options).",
        ),
        (NAME, "“Marlow” changed to “Marlowe” in § 1: a name off by a letter."),
    ],
)
def test_one_change_in_plain_words(edit, sentence):
    assert told(edit) == [sentence]


def test_one_edit_at_three_exchanges_is_told_once():
    edits = [change("should", "must", f"rule/{name}/7.A") for name in ("NORTH", "SOUTH", "EAST-WEST")]
    assert told(*edits) == ["“should” changed to “must” in Rule 7.A at NORTH, SOUTH and EAST/WEST."]


def test_different_edits_at_one_citation_are_told_apart():
    assert told(change("ten", "five", "rule/NORTH/7.A"), change("ten", "six", "rule/SOUTH/7.A")) == [
        "“ten” changed to “five” in Rule 7.A at NORTH.",
        "“ten” changed to “six” in Rule 7.A at SOUTH.",
    ]


def test_a_long_summary_ends_with_a_count_of_the_rest():
    points = told(*(change(str(n), "none", f"body/{n}") for n in range(1, 21)))
    assert len(points) == MOST_POINTS
    assert points[-1] == "9 more changes (9 substantive) in 9 sections."


def test_every_counted_change_is_in_exactly_one_point(sample):
    numbers = sorted(each.id for point in summarise(sample.changes) for each in point.changes)
    assert numbers == [each.id for each in Tally.of(sample.changes).text]


def test_the_deleted_protocol_comes_first(editions):
    first = summarise(editions.changes)[0].text
    assert first == (
        "Section deleted: Broker Cross (“B-Cross”), Rule 539.C.3.b at LILEX, BROBOT and LAPEX/BLEFEX "
        "(not worded alike in each)."
    )


def test_a_rule_comes_before_the_advisory_and_its_header_comes_last():
    header = [change("May 1", "June 2", "advisory"), change("RA1", "RA2", "advisory")]
    assert told(*header, change("four", "three", "advisory/3"), change("may", "must", "rule/NORTH/7.A")) == [
        "“may” changed to “must” in Rule 7.A at NORTH.",
        "“four” changed to “three” in Advisory § 3.",
        "2 changes in the advisory’s header and opening.",
    ]
