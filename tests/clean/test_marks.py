import pytest

import regdiff
from regdiff.clean import clean
from regdiff.clean.marks import interpret, is_marked, lift_legend
from regdiff.clean.sides import take_side
from regdiff.model.blocks import Paragraph
from regdiff.model.text import Run, Style
from regdiff.readers import read_source
from tests.samples import parsed, shared

BRACKETS = "Additions are underlined; deletions are [bracketed].\n"


def lifted(text, repairs):
    return lift_legend(clean(read_source(text.replace("\n", "\n\n").encode())).blocks, repairs)


def side(blocks, name):
    return "\n".join(block.text for block in take_side(blocks, name))


@pytest.mark.parametrize(
    ("text", "left", "inserts", "deletes"),
    [
        ("(insertions underlined, deletions ~~overstruck~~)", [], {"underline"}, {"strike"}),
        (
            "#### (“Bins”) (additions underscored; deletions ~~struck through~~)",
            ["(“Bins”)"],
            {"underline"},
            {"strike"},
        ),
        ("Storage Fees (additions underlined; deletions [bracketed])", ["Storage Fees"], {"underline"}, {"brackets"}),
        ("Note: new text is in bold; deleted text is crossed out.", [], {"bold"}, {"strike"}),
        ("Underlined text is added. Text in brackets is deleted.", [], {"underline"}, {"brackets"}),
        ("Additions are underlined; [bracketed] text is deleted.", [], {"underline"}, {"brackets"}),
        ("Deletions are in double parentheses.", [], set(), {"parentheses"}),
    ],
)
def test_a_legend_is_lifted_and_listed(text, left, inserts, deletes):
    repairs = []
    blocks, legend = lifted(text, repairs)
    assert ([block.text for block in blocks], legend.inserts, legend.deletes) == (left, inserts, deletes)
    assert [repair.name for repair in repairs] == ["legend"]


@pytest.mark.parametrize(
    "text", ["Any option struck is removed.", "The top bracket is deleted.", "Additional bold steps are needed."]
)
def test_a_sentence_about_something_else_is_no_legend(text):
    blocks, legend = lifted(text, [])
    assert ([block.text for block in blocks], legend) == ([text], None)


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        ("Pay ~~six~~ <u>ten</u> cents.", "Pay six cents.", "Pay ten cents."),
        ("Pay <del>six</del><ins>ten</ins>.", "Pay six.", "Pay ten."),
        ("Pay now ~~or later~~.", "Pay now or later.", "Pay now."),
        ("Pay [~~six~~] <u>ten</u>.", "Pay six.", "Pay ten."),
        ("Pay ((~~six~~)) <u>ten</u>.", "Pay six.", "Pay ten."),
        ("a. ~~Pay.~~\n~~b.~~<u>a.</u> Go.", "a. Pay.\nb. Go.", "a. Go."),
        ("<u>Fees</u>\nPay ~~six~~ now.", "Fees\nPay six now.", "Fees\nPay now."),
        ("See <u>www.x.example</u> ~~now~~.", "See www.x.example now.", "See www.x.example."),
        ("~~Go.~~ <u>See [it](https://x.example).</u>", "Go.", "See it."),
        (BRACKETS + "Pay [six [6]] <u>ten</u>.", "Pay six [6].", "Pay ten."),
        (BRACKETS + "Stay. [Go.\nRun.] Pay.", "Stay. Go.\nRun. Pay.", "Stay.\nPay."),
        (BRACKETS + "A [ stray.\nPay [six] now.", "A [ stray.\nPay six now.", "A [ stray.\nPay now."),
        ("Deletions are in double parentheses.\nPay ((six (6))) (a).", "Pay six (6) (a).", "Pay (a)."),
        ("Additions bold; deletions struck.\nPay **ten** now.", "Pay now.", "Pay ten now."),
        (
            "<table><tr><td>Crop<td><s>Fee</s><tr><td>Oats<td><s>5</s><tr><td><u>Rye</u><td></table>",
            "Crop\tFee\nOats\t5",
            "Crop\nOats\nRye",
        ),
    ],
)
def test_marks_give_two_texts(text, before, after):
    blocks = interpret(*lifted(text, []))
    assert is_marked(blocks)
    assert (side(blocks, "before"), side(blocks, "after")) == (before, after)


@pytest.mark.parametrize(
    ("text", "announced", "marked"),
    [
        ("Pay <u>at once</u>.", False, False),
        ("Pay <u>at once</u>.", True, True),
        ("<u>Fees</u>\nPay <u>at once</u>.", True, False),
        ("Write to <u>desk@x.example</u>.", True, False),
        ("Rule 9 is amended, with deletions ~~struck through~~.", True, False),
    ],
)
def test_what_counts_as_a_mark(text, announced, marked):
    blocks, legend = lifted(text, [])
    assert blocks
    assert is_marked(interpret(blocks, legend, announced=announced)) == marked


def test_a_deleted_paragraph_break_joins_its_paragraphs():
    blocks = [Paragraph((Run("One."),), ending=Style.DELETED), Paragraph((Run("Two."),))]
    assert (side(blocks, "before"), side(blocks, "after")) == ("One.\nTwo.", "One. Two.")


def test_additions_at_the_end_of_a_real_list():
    document = regdiff.read(shared("public/fpki-change-2013-03.pdf"))
    before, after = ({s.address: s.text for s in document.sections(side)}["body/11"] for side in ("before", "after"))
    for added in ("Card Management System", "PIV Card Issuer"):
        assert added in after and added not in before


def test_braces_delete_where_the_legend_says_so():
    document = parsed("Additions are underlined; deletions are in braces.\n\nDues are {$4} <u>$6</u> a ton.")
    assert (document.text("before"), document.text()) == ("Dues are $4 a ton.", "Dues are $6 a ton.")


@pytest.mark.parametrize("mark", ["highlighted in yellow", "in CAPITALS"])
def test_a_legend_that_names_marks_which_are_not_read(mark):
    document = parsed(f"New matter is {mark}; deletions are in [brackets].\n\nDues are [$4] $6 a ton.")
    assert document.text() == "Dues are $6 a ton."
    assert [warning.code for warning in document.warnings] == ["marks-missing"]


def test_a_reserved_paragraph_is_not_deleted_by_its_brackets():
    legend = "Additions are underlined; deletions are in brackets."
    document = parsed(f"{legend}\n\n(a) Dues are [$4] <u>$6</u>.\n\n(b) [Reserved]\n\n(c) Tugs are free.")
    assert "(b) [Reserved]" in document.text()
