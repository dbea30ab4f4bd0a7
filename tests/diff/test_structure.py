import random
from collections import Counter

import pytest

import regdiff
from tests.diff.copies import extracted
from tests.samples import compared, parsed, shown

FEES = "Each member pays a yearly fee that the board sets in advance."
BOOKS = "Books and records are kept for five years at the main office."
AUDIT = "An auditor may visit without notice on any business day."
PLEAS = "A decision can be appealed in writing to the full committee."


def numbered(*texts):
    return "\n\n".join(f"{n}. {text}" for n, text in enumerate(texts, 1))


def ops(*texts, compare=compared):
    return [(c.op, c.old_address, c.new_address) for c in compare(*texts).changes if c.significance != "noise"]


def test_a_deletion_and_the_renumbering_after_it():
    old = numbered(FEES, BOOKS, f"Audits\n\na. {AUDIT}\n\nb. {PLEAS}")
    new = numbered(FEES, f"Audits\n\na. {AUDIT}\n\nb. {PLEAS}")
    assert ops(old, new) == [("delete", "body/2", None), ("renumber", "body/3", "body/2")]
    assert ops(new, old) == [("insert", None, "body/2"), ("renumber", "body/2", "body/3")]


def test_a_section_goes_with_its_subsections_as_one_change():
    assert ops(numbered(FEES, f"Audits\n\na. {AUDIT}\n\nb. {PLEAS}"), numbered(FEES)) == [("delete", "body/2", None)]


def test_a_rewritten_item_keeps_its_label():
    assert ops(numbered(FEES, BOOKS, PLEAS), numbered(FEES, AUDIT, PLEAS)) == [("replace", "body/2", "body/2")]


def test_another_heading_under_the_same_label_is_another_section():
    old, new = numbered(FEES, f"Records\n\n{BOOKS}"), numbered(FEES, f"Audits\n\n{AUDIT}")
    assert ops(old, new) == [("delete", "body/2", None), ("insert", None, "body/2")]


def test_a_moved_section_shows_its_own_edit():
    result = compared(
        numbered(FEES, BOOKS, AUDIT, PLEAS), numbered(BOOKS, AUDIT, PLEAS, FEES.replace("yearly", "monthly"))
    )
    assert [(c.op, c.significance, c.old_address, c.new_address) for c in result.changes if c.op != "renumber"] == [
        ("move", "editorial", "body/1", "body/4"),
        ("replace", "substantive", "body/1", "body/4"),
    ]


def test_a_move_to_another_section_is_substantive():
    old = numbered(f"Members\n\n{FEES}\n\n{BOOKS}", f"Auditors\n\n{AUDIT}")
    new = numbered(f"Members\n\n{FEES}", f"Auditors\n\n{AUDIT}\n\n{BOOKS}")
    assert shown(compared(old, new)) == [("substantive", "move", "body/2", BOOKS, BOOKS)]


def test_split_and_merged_paragraphs_change_no_word():
    whole, split = f"{FEES} {BOOKS} {AUDIT}\n\n{PLEAS}", f"{FEES}\n\n{BOOKS}\n\n{AUDIT} {PLEAS}"
    for pair in ((whole, split), (split, whole)):
        assert {(c.unit, c.significance) for c in extracted(*pair).changes} == {("break", "noise")}


def test_a_heading_put_into_a_section_moves_nothing():
    old, new = numbered(f"Duties\n\n{FEES}\n\n{BOOKS}"), numbered(f"Duties\n\n{FEES}", f"Records\n\n{BOOKS}")
    assert shown(compared(old, new)) == [("substantive", "insert", "body/2", "", "2. Records")]


def test_the_last_label_of_a_list_lost():
    result = extracted(numbered(FEES, BOOKS, AUDIT), f"{numbered(FEES, BOOKS)}\n\n- {AUDIT}")
    assert [(c.significance, c.reason, c.old) for c in result.changes] == [("noise", "lost list label", "3.")]


def test_items_run_together_are_no_change():
    assert not shown(extracted(numbered(FEES, BOOKS, AUDIT), f"1. {FEES} 2. {BOOKS}\n\n3. {AUDIT}"))


def test_like_paragraphs_pair_in_order():
    old = "\n\n".join([FEES] * 40)
    new = "\n\n".join([FEES] * 17 + [FEES.replace("yearly", "weekly")] + [FEES] * 22)
    assert [(c.old, c.new) for c in compared(old, new).changes] == [("yearly", "weekly")]


def test_an_excerpt_is_compared_only_where_it_speaks():
    full = numbered(FEES, BOOKS, AUDIT, PLEAS)
    result = compared(full, f"* * *\n\n3. {AUDIT.replace('may', 'must')}\n\n[Section 4 is unchanged.]")
    assert shown(result) == [("substantive", "replace", "body/3", "may", "must")]
    assert [gap.address for gap in result.not_compared] == ["body/1", "body/2", "body/4"]


def test_what_an_excerpt_strikes_beside_an_omission_is_deleted():
    result = compared(numbered(FEES, BOOKS, AUDIT), f"1. {FEES}\n\n* * *\n\n~~3. {AUDIT}~~")
    assert [(c.op, c.old_address) for c in result.changes] == [("delete", "body/3")]
    assert [gap.address for gap in result.not_compared] == ["body/2"]


def test_only_keeps_one_section_and_counts_from_one():
    old, new = (
        parsed(numbered(FEES, BOOKS)),
        parsed(numbered(FEES.replace("yearly", "weekly"), BOOKS.replace("five", "six"))),
    )
    result = regdiff.compare(old, new, only="2.")
    assert [(c.id, c.new) for c in result.changes] == [(1, "six")]
    assert result.sections[0].change_ids() == [1]
    with pytest.raises(regdiff.RegdiffError, match="nearest are"):
        regdiff.compare(old, new, only="7")


def test_a_section_struck_whole_is_not_one_inserted_elsewhere():
    text = f"1. Members\n\n~~a. {BOOKS}~~\n\n2. Auditors\n\n<u>a. {BOOKS.replace('five', 'six')}</u>"
    assert ops(text) == [("delete", "body/1.a", None), ("insert", None, "body/2.a")]


def test_a_footnote_leaves_the_sentence_and_its_number():
    old = "Fees<sup>1</sup> are paid to the clerk of the exchange and\n\n<sup>1</sup> Net of tax.\n\nkept in trust."
    assert parsed(old).text() == "Fees are paid to the clerk of the exchange and kept in trust.\n\nNet of tax."
    assert not compared(old, old.replace(">1<", ">7<")).changes


def test_many_like_paragraphs_that_are_all_edited():
    chance = random.Random(1)
    terms = [(chance.choice(["tin", "silk", "tea"]), chance.randrange(10, 99)) for _ in range(400)]
    form = "The limit in {} futures is {} lots, and a member {} report any excess to the clerk."
    old = [form.format(*each, "shall") for each in terms]
    new = [form.format(*each, "must") for n, each in enumerate(terms) if n % 100 != 50]
    changes = compared("\n\n".join(old), "\n\n".join(new)).changes
    assert Counter((c.op, c.new) for c in changes) == {("replace", "must"): 396, ("delete", ""): 4}


def test_like_sections_are_told_apart_by_one_word_sooner_than_by_label():
    form = "The limit in tin is {} lots, and a member {} report it."
    old, new = (
        (form.format(n * 7, "shall") for n in range(60)),
        (form.format(n * 7, "must") for n in range(60) if n != 3),
    )
    assert Counter(c.op for c in compared(numbered(*old), numbered(*new)).changes) == {
        "replace": 59,
        "delete": 1,
        "renumber": 56,
    }


def test_an_item_that_is_renumbered_and_has_lost_its_label():
    assert [op for op, _, _ in ops(numbered(FEES, BOOKS, AUDIT), f"1. {BOOKS}\n\n- {AUDIT}", compare=extracted)] == [
        "delete",
        "renumber",
        "renumber",
    ]


def test_a_bullet_does_not_make_the_item_above_it_another():
    new = f"{numbered(FEES, BOOKS)}\n\n- {AUDIT} {PLEAS} {FEES.lower()}"
    assert not ops(numbered(FEES, BOOKS, f"{AUDIT} {PLEAS} {FEES.lower()}"), new, compare=extracted)


def test_an_item_that_changes_its_parent_is_what_moves():
    old = f"1.1 Members\n\n(a) {FEES}\n\n1.2 Auditors\n\n(a) {BOOKS}\n\n(b) {AUDIT}"
    new = f"1.1 Members\n\n(a) {FEES}\n\n(b) {BOOKS}\n\n1.2 Auditors\n\n(a) {AUDIT}"
    assert ops(old, new) == [("move", "body/1.2.a", "body/1.1.b"), ("renumber", "body/1.2.b", "body/1.2.a")]


def test_a_half_rewritten_item_keeps_its_identity_under_a_new_label():
    old, new = (
        numbered(FEES, f"{BOOKS} {AUDIT}"),
        numbered("Dues are in gold.", FEES, f"{BOOKS} {PLEAS} Nobody else decides."),
    )
    assert [op for op, _, _ in ops(old, new)] == ["insert", "renumber", "renumber", "replace"]
