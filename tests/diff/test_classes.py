import pytest

from tests.diff.copies import extracted
from tests.samples import compared, shown

FRAME = "The pre-trade notice goes to the warehouse. A member {} before the close of the session."


def verdicts(old, new):
    return [(c.significance, c.old, c.new) for c in extracted(FRAME.format(old), FRAME.format(new)).changes]


@pytest.mark.parametrize(
    ("old", "new", "was", "now"),
    [
        ("must report", "may report", "must", "may"),
        ("may not report", "may report", "not", ""),
        ("waits thirty (30) seconds", "waits ten (10) seconds", "thirty (30)", "ten (10)"),
        ("reports in January", "reports in March", "January", "March"),
        ("pays 1.5 points", "pays 15 points", "1.5", "15"),
        ("pays -5 points", "pays 5 points", "-5", "5"),
        ("pays 5-10 points", "pays 510 points", "5-10", "510"),
        ("pays $5 monthly", "pays €5 monthly", "$5", "€5"),
        ("pays 5% monthly", "pays 5 monthly", "5%", "5"),
        ("holds > 5 lots", "holds ≥ 5 lots", ">", "≥"),
        ("holds 10² lots", "holds 102 lots", "10²", "102"),
        ("sends an RFQ", "sends an RFC", "RFQ", "RFC"),
        ("is eligible", "is ineligible", "eligible", "ineligible"),
        ("is now eligible", "is not eligible", "now", "not"),
        ("files under Rule 526", "files under Rule 528", "526", "528"),
        ("files the form", "files the forms", "form", "forms"),
        ("files a 30-day notice", "files a 80-day notice", "30-day", "80-day"),
    ],
)
def test_substantive(old, new, was, now):
    assert verdicts(old, new) == [("substantive", was, now)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("reports, and pays", "reports and pays"),
        ("reports to the Board", "reports to the board"),
        ("pays 1,000 points", "pays 1000 points"),
        ("must re-sign", "must resign"),
    ],
)
def test_editorial(old, new):
    assert [verdict[0] for verdict in verdicts(old, new)] == ["editorial"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("writes to Mildendo", "writes to Mildende"),
        ("holds pre-execution talks", "holds pre-execufion talks"),
        ("sends the bid and then the offer", "sends the offer"),
        ("sends an RFQ. The RFC follows", "sends an RFQ follows"),
        ("waits 10 seconds", "waits 1O seconds"),
        ("waits 15 seconds", "waits 1 5 seconds"),
        ("buys a modern", "buys a modem"),
        ("is not able", "is notable"),
    ],
)
def test_uncertain(old, new):
    assert [verdict[0] for verdict in verdicts(old, new)] == ["uncertain"]
    assert [verdict[0] for verdict in verdicts(new, old)] == ["uncertain"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("files “Form A”", 'files "Form A"'),
        ("files a customer’s form", "files a customer's form"),
        ("makes a pre-trade call", "makes a pretrade call"),
        ("makes a pre-trade call", "makes a pre trade call"),
        ("makes a pre-trade call", "makes a pre- trade call"),
        ("shall report", "sha1l report"),
        ("must not report", "must n0t report"),
        ("must not report", "mustnot report"),
        ("needs permission", "needs perrnission"),
        ("needs permission", "needs permis sion"),
        ("needs permission", "needs permis-sion"),
        ("calls a warehouse", "calls a ware house"),
        ("files and a copy", "files a nd a copy"),
        ("cites Rule 526", "cites Rule526"),
        ("pays 5% monthly", "pays 5 % monthly"),
    ],
)
def test_noise_is_listed_and_not_shown(old, new):
    for pair in ((old, new), (new, old)):
        assert {verdict[0] for verdict in verdicts(*pair)} == {"noise"}


def test_only_a_damaged_copy_skips():
    result = compared(FRAME.format("sends the bid and then the offer"), FRAME.format("sends the offer"))
    assert [c.significance for c in result.changes] == ["substantive"]


def test_damage_beside_an_edit_is_no_part_of_it():
    assert verdicts("needs written permission", "needs oral permis sion") == [
        ("substantive", "written", "oral"),
        ("noise", "permission", "permis sion"),
    ]


def test_a_rewritten_sentence_is_one_change():
    old = "Fees are due. The clerk of the exchange sends a bill to each member in the first week. Late fees double."
    new = "Fees are due. A member of the board checks a ledger with each auditor after the last day. Late fees double."
    assert len(shown(compared(old, new))) == 1


def test_an_added_sentence_starts_where_the_sentence_does():
    result = compared("The clerk signs. The board votes.", "The clerk signs. The chair speaks. The board votes.")
    assert [c.new for c in result.changes] == ["The chair speaks."]


def test_a_filers_marks_are_shown_as_drawn():
    result = compared("It runs from ~~May 2, 2030~~ <u>June 9, 2031. It replaces the notice of May 8, 2030</u>.")
    assert [(c.old, c.new) for c in result.changes] == [
        ("May 2, 2030", "June 9, 2031. It replaces the notice of May 8, 2030")
    ]


def test_a_struck_phrase_glued_to_its_replacement():
    assert [(c.old, c.new) for c in compared("See ~~the text above~~Section 4 for fees.").changes] == [
        ("the text above", "")
    ]


def test_the_filers_strike_settles_what_looks_like_a_skip():
    old = FRAME.format("sends the bid and then the offer")
    assert [c.significance for c in compared(old, FRAME.format("sends ~~the bid and then~~ the offer")).changes] == [
        "substantive"
    ]
