import pytest

from tests.diff.copies import extracted
from tests.samples import compared


def classes(old, new):
    return {c.significance for c in compared(old, new).changes}


MEANINGFUL = [
    ("$(4.10)", "$4.10"),
    ("(3%)", "3%"),
    ("(1,200)", "1,200"),
    ("(EUR 40)", "EUR 40"),
    ("4-9", "4, 9"),
    ("4 - 9", "4, 9"),
    ("1/2", "1-2"),
    ("June-August", "June, August"),
    ("Jan–Mar", "Jan/Mar"),
    ("Monday - Friday", "Monday, Friday"),
    ("(a)-(d)", "(a), (d)"),
    ("classes B-E", "classes B, E"),
    ("9 a.m. - 4 p.m.", "9 a.m., 4 p.m."),
    ("-$8", "$8"),
    ("[0, 4]", "[0, 4)"),
    ("two-six", "two, six"),
    ("MWh", "mWh"),
    ("BBB-", "BBB"),
    ("A+", "A"),
    ("Aaa", "AAA"),
    ("20 MWh", "20 mWh"),
    ("20MW", "20mW"),
    ("8 Mb", "8 MB"),
    ("$3 per MWh", "$3 per mWh"),
    ("$5M", "$5m"),
    ("12'", '12"'),
    ("12′", "12"),
    ("1,250", "1.250"),
    ("2,5", "25"),
    ("9 m²", "9 m2"),
    ("clause (iv)", "clause (IV)"),
    ("Rule 12.B", "Rule 12.b"),
    ("Rule 7(a)(2)", "Rule 7(a), (2)"),
    ("$7†", "$7"),
    ("waived*", "waived"),
    ("(P - Q) / R", "P - Q / R"),
    ("(price + fee) × size", "price + fee × size"),
    ("(price less fee) times size", "price less fee times size"),
    ("M = price - fee", "M = price, fee"),
    ("P * Q", "P Q"),
    ("P - Q", "P, Q"),
    ("(ores and fuels) or grains", "ores and (fuels or grains)"),
    ("https://lilex.example/Fees", "https://lilex.example/fees"),
]


@pytest.mark.parametrize(("old", "new"), MEANINGFUL)
@pytest.mark.parametrize(
    "frame", ["The term is {} for each lot.", "| Item | Term |\n|---|---|\n| Ore | {} |\n| Tin | no |"]
)
def test_punctuation_and_case_that_carry_meaning(frame, old, new):
    assert "substantive" in classes(frame.format(old), frame.format(new))
    assert "substantive" in classes(frame.format(new), frame.format(old))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("due in 5 days, unless waived", "due in 5 days unless waived"),
        ("due on May 5, 2031", "due on May 5 2031"),
        ("due in 5 Business Days", "due in 5 business days"),
        ("due at 9 A.M. daily", "due at 9 a.m. daily"),
        ("due under Rule 7(a), as amended", "due under Rule 7(a) as amended"),
        ("due under Rule 7; or later", "due under rule 7, or later"),
        ('due under "Tier 2" terms', "due under Tier 2 terms"),
        ("due (if billed) monthly", "due, if billed, monthly"),
        ("due for a 30-day term", "due for a 30-Day term"),
        ("due from A Member", "due from a member"),
        ("due from the member(s), monthly", "due from the member(s) monthly"),
        ("due at $1,000, monthly", "due at $1000 monthly"),
        ("due in ten (10) days", "due in ten 10 days"),
    ],
)
def test_plain_punctuation_and_case_stay_editorial(old, new):
    assert classes(f"The fee is {old}.", f"The fee is {new}.") == {"editorial"}


def test_a_whole_sentence_is_never_a_skip():
    old = "The clerk writes to the chair. Fees are due monthly."
    new = "The clerk writes to the chair. A late reply binds the chair. Fees are due monthly."
    for pair in ((old, new), (new, old)):
        assert [c.significance for c in extracted(*pair).changes] == ["substantive"]
