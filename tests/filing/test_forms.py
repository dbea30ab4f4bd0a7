"""The forms of other filers."""

from datetime import date

import pytest

from tests.samples import compared, parsed, shared, shown

LETTER = """\
{head}May 1, 2030

Re: Regulation 40.6(a) Certification. Submission No. 30-004

Dear Secretary:

{filer} certifies these amendments, effective June 3, 2030.

{quoted}Sincerely,

/s/ Counsel
"""
QUOTED = "Rule 712.05 Last Day\n\nTrading ends on the {} Friday.\n\nThe Exchange certifies that it is lawful.\n\n"


def letter(filer="Mildendo Exchange, Inc. (“MEX”)", head="", quoted=""):
    return LETTER.format(filer=filer, head=head, quoted=quoted)


@pytest.mark.parametrize(
    ("named", "exchange", "filer"),
    [
        ("Mildendo Exchange, Inc. (“MEX”)", "MEX", "Mildendo Exchange, Inc."),
        ("Mildendo Futures U.S., Inc. (“Exchange”)", "Mildendo Futures US", "Mildendo Futures U.S., Inc."),
        (
            "The Board of Trade of Blefuscu LLC (the “Exchange”)",
            "Board of Trade of Blefuscu",
            "Board of Trade of Blefuscu LLC",
        ),
        (
            "Laputa Grain Market (the “Exchange”), for Silk Futures (“SF”),",
            "Laputa Grain Market",
            "Laputa Grain Market",
        ),
    ],
)
def test_who_files(named, exchange, filer):
    filing = parsed(letter(named)).filing
    assert (filing.exchange, filing.filer) == (exchange, filer)


def test_a_stamp_is_not_the_letters_date():
    assert parsed(letter(head="Received: Mon, 6 May 2030 09:00\n\n")).filing.filed == date(2030, 5, 1)


@pytest.mark.parametrize("attached", ["", "\nExhibit A\n\nThe amendment protects the public."])
def test_a_rule_in_the_letter_ends_where_the_letter_goes_on(attached):
    document = parsed(letter(quoted=QUOTED.format("third")) + attached)
    assert [(s.address, s.text) for s in document.sections() if s.address.startswith("rule")] == [
        ("rule/MEX/712.05", "Trading ends on the third Friday.")
    ]


def test_a_heading_run_into_the_list_of_attachments():
    document = parsed(letter() + "\nAttachment: Exhibit 1 EXHIBIT 1\n\nSilk Programme\n\nMakers quote all day.")
    assert [exhibit.name for exhibit in document.exhibits] == ["1"]


NOTICE = """\
SECURITIES AND EXCHANGE COMMISSION

[Release No. 34-900001; File No. SR–MEX–2030–07]

Self-Regulatory Organizations; Mildendo Exchange LLC; Notice of Filing and Immediate Effectiveness of a Rule Change

May 9, 2030.

Under Rule 19b-4, notice is hereby given that on May 1, 2030, Mildendo Exchange LLC filed a change to its fees. {}
"""


@pytest.mark.parametrize(
    ("more", "effective"), [("", date(2030, 5, 1)), ("The fees will be operative on June 3, 2030.", date(2030, 6, 3))]
)
def test_an_sec_notice(more, effective):
    document = parsed(NOTICE.format(more))
    assert (document.filing.submission, document.filing.exchange) == ("SR-MEX-2030-07", "MEX")
    assert (document.filing.filed, document.filing.effective) == (date(2030, 5, 1), effective)
    assert [root.address for root in document.after] == ["body"]


def test_a_form_19b4_with_its_exhibit():
    items = "\n\n".join(f"The Exchange answers item {n} of the form." for n in range(9))
    rule = "Additions are underlined; deletions are [bracketed].\n\nRule 712. Fees\n\nA member pays [$2] <u>$3</u>."
    text = f"Form 19b-4\n\nFile No. SR-MEX-2030-07\n\nDate 05/01/2030\n\n{items}\n\nEXHIBIT 5\n\n{rule}"
    assert parsed(text).filing.filed == date(2030, 5, 1)
    assert shown(compared(text)) == [("substantive", "replace", "rule/MEX/712", "$2", "$3")]


@pytest.mark.parametrize(
    ("header", "number"), [("DATE: May 1, 2030\n\nSER#: 9001R", "SER-9001R"), ("S-5001\tMay 1, 2030", "S-5001")]
)
def test_a_special_executive_report(header, number):
    body = "Effective Sunday, June 2, 2030, for trade date Monday, June 3, 2030, Mildendo Inc. (“MEX”) opens early."
    filing = parsed(f"Special Executive Report\n\n{header}\n\nSUBJECT: Hours\n\n{body}").filing
    assert (filing.submission, filing.exchange) == (number, "MEX")
    assert (filing.filed, filing.effective) == (date(2030, 5, 1), date(2030, 6, 3))


@pytest.mark.parametrize(
    ("name", "details"),
    [
        ("cme-26-116.txt", ("26-116", "CME", date(2026, 5, 15), date(2026, 6, 8))),
        ("coinbase-2022-19E.txt", ("2022-19E", "LMX Labs", date(2022, 9, 2), date(2022, 8, 29))),
        ("nymex-10-308.txt", ("10-308", "NYMEX", date(2010, 10, 22), None)),
    ],
)
def test_real_filings(name, details):
    filing = parsed(shared(f"public/{name}").read_bytes()).filing
    assert (filing.submission, filing.exchange, filing.filed, filing.effective) == details
