"""Real changes in shapes that could pass for damage, a label, an omission or a detail."""

import pytest

from tests.diff.copies import extracted
from tests.samples import compared, filing, parsed, resolved, shown


def changed(template, old, new):
    return extracted(template.replace("@", old), template.replace("@", new))


def classes(template, old, new):
    return [change[0] for change in shown(changed(template, old, new))]


@pytest.mark.parametrize(
    ("old", "new", "significance"),
    [
        ("–5", "5", "uncertain"),
        ("~5", "5", "uncertain"),
        ("cost * rate", "cost / rate", "substantive"),
        ("in clause (i)", "in clause (l)", "uncertain"),
        ("QX1", "QXI", "uncertain"),
        ("to sell", "to scll", "uncertain"),
    ],
)
def test_small_marks_that_carry_meaning(old, new, significance):
    assert classes("The charge is @ for each lot.", old, new) == [significance]


@pytest.mark.parametrize(("old", "new"), [("2.50 USD a lot", "3.50 USD a lot"), ("0.25", "0.75")])
def test_a_figure_that_opens_a_line_is_no_renumbering(old, new):
    assert classes("The charge is this:\n\n@\n\nMembers pay monthly.", old, new) == ["uncertain"]


def test_a_bullet_can_be_a_tick():
    assert classes("| Crop | Open |\n|---|---|\n| Rye | @ |\n| Oats | • |", "•", "") == ["substantive"]


def test_a_paragraph_that_moves_under_another_lead_in():
    text = "Allowed:\n\nTrading by day.\n\n{}Banned:\n\nTrading by night.\n\nTrading on holidays.\n\n{}"
    line = "Trading ahead of an order from a customer.\n\n"
    assert [c[:2] for c in shown(compared(text.format(line, ""), text.format("", line)))] == [("substantive", "move")]


def test_two_excerpts_that_speak_in_one_place_are_compared():
    assert classes("* * *\n\n3. Fees\n\nA member pays.\n\n@\n\n* * *", "Limit: 500", "Cap is 900") == ["substantive"]


def test_a_section_emptied_by_omitted():
    assert classes("1. Fees are due.\n\n2. @\n\n3. Books are kept.", "Members must vote.", "[Omitted]") == [
        "substantive"
    ]


def test_a_range_of_unchanged_items_is_an_omission():
    result = changed("@\n\n(c) Books are kept.", "(a) Fees are due.\n\n(b) Members vote.", "(a) - (b) No changes.")
    assert not shown(result)
    assert [gap.address for gap in result.not_compared] == ["body/a", "body/b"]


FINES = "713. FINES\n\nA member is fined.\n\na. Fines double yearly.\n\n"
STRUCK = "".join(f"~~{line}~~\n\n" for line in FINES.strip().split("\n\n"))


@pytest.mark.parametrize(
    ("rest", "gone"),
    [("714. VOTES\n\nEach has one.", ""), ("", STRUCK)],
    ids=["between its neighbours", "struck"],
)
def test_a_whole_rule_that_goes_is_one_change(rest, gone):
    old, new = (filing(f"712. DUTIES\n\nPay on time.\n\n{text}{rest}") for text in (FINES, gone))
    assert [(c.op, c.old_address, c.new_address) for c in compared(old, new).changes] == [
        ("delete", "rule/LILEX/713", None)
    ]
    assert [(c.op, c.new_address) for c in compared(new, old).changes] == [("insert", "rule/LILEX/713")]


def test_a_rule_behind_an_omission_is_not_deleted():
    result = changed(filing("712. DUTIES\n\nPay on time.\n\n@714. VOTES\n\nEach has one."), FINES, "* * *\n\n")
    assert not shown(result)
    assert [gap.address for gap in result.not_compared] == ["rule/LILEX/713"]


def test_a_rewritten_sole_exhibit_is_compared():
    assert classes(filing("@"), "The fee is small.", "Members are barred.") == ["substantive"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            "(i) Fees are due on time.\n\n(a) Late ones double.\n\n1. Each year.\n\n(i) Books are kept in the office.",
            "1. Each year.\n\n(i) Fees are due on time.\n\n(a) Late ones double.\n\n(i) Books are kept in the office.",
        ),
        (
            "2.1 Fees.\n\n(a) Gone.\n\n1. A member pays on time.\n\n1. An auditor may visit on any day without notice.",
            "2.1 Fees.\n\n1. A member pays on time.\n\n1. An auditor may visit on any day without notice.",
        ),
    ],
)
def test_no_text_is_lost_when_sections_change_parents(old, new):
    result = compared(old, new)
    assert (resolved(result, "old"), resolved(result, "new")) == (
        parsed(old).text().split(),
        parsed(new).text().split(),
    )


def test_an_item_deleted_without_renumbering_is_one_change():
    text = "1. A member pays on time.\n\n@3. Ways to Pay\n\na. By wire, in any currency.\n\nb. By cheque."
    assert [c[1:3] for c in shown(changed(text, "2. Books are kept.\n\n", ""))] == [("delete", "body/2")]
