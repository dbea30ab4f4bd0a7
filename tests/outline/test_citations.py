import pytest

from regdiff.model.address import cite
from regdiff.model.blocks import Paragraph
from regdiff.model.label import label_of
from regdiff.model.text import Run, Style
from tests.outline.test_evidence import addresses, items

TEXT = "The clerk keeps a record of it."


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([f"Section 3.01 Records. {TEXT}", f"Section 3.02 Late Filing. (a) {TEXT}"], "3.01 3.02 3.02.a"),
        (["Article 7b", *items("1. 1a. 2.")], "7b 7b.1 7b.1a 7b.2"),
        (["Rule 6.4-O. Series", *items("(a) .01 .02")], "6.4-O 6.4-O.a 6.4-O.01 6.4-O.02"),
        (items(".25 .50"), ""),
        (["IR-4 Incident Handling", *items("a."), "IR-4(1) Automation"], "IR-4 IR-4.a IR-4.1"),
        (["Item 7. Results", TEXT, "Item 7A. Market Risk", TEXT], "7 7A"),
        (["ARTICLE SIX", TEXT, "Article Twenty-One", TEXT], "6 21"),
        (
            ["## Suppliers", "1. Apply.", "2. Sign.", "### Audits", TEXT, "## Staff"],
            "Suppliers 1 2 Suppliers.Audits Staff",
        ),
        (["RECORDS", TEXT, "LATE FILING", TEXT], "RECORDS LATE_FILING"),
        (["NOTICE", TEXT], ""),
        (
            ["Appendix B to Part 4—Forms", TEXT, "Appendix B to Part 5—Rates", TEXT],
            "Part-4.Appendix-B Part-5.Appendix-B",
        ),
        (["Operating Policy for the Members of the Clearing House, Version", "3.1 May 2, 2030", TEXT], ""),
    ],
)
def test_addresses(lines, expected):
    assert addresses(*lines) == expected


def test_a_sentence_that_opens_with_a_reference_has_no_label():
    assert label_of(f"Section 3.01 applies to members. {TEXT}") is None


def test_the_nearest_list_wins_a_tie():
    assert addresses(*items("(a) (1) (i) (A) (1) (i) (ii) (2) (b)")).endswith("a.1.i.A.1.ii a.1.i.A.2 b")


def test_a_control_is_cited_as_a_number():
    assert cite("body/IR-4.a") == "§ IR-4.a"


def test_a_title_page_behind_a_notice_has_no_sections():
    title = Paragraph((Run("Member Handbook", Style.BOLD),))
    assert addresses(TEXT, title, "second edition", "Records", TEXT, contents=["Records"]) == "Records"
