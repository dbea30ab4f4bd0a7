import pytest

from tests.samples import parsed


def addresses(*lines):
    return " ".join(s.address.removeprefix("body/") for s in parsed("\n\n".join(lines)).sections()[1:])


def items(labels):
    return [f"{label} The member keeps a record of each order." for label in labels.split()]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("(g) (h) (i) (j)", "g h i j"),
        ("(h) (1) (i) (ii) (2) (i)", "h h.1 h.1.i h.1.ii h.2 i"),
        ("(h) (i) (ii) (iii) (i) (j)", "h h.i h.ii h.iii i j"),
        ("(u) (1) (i) (ii) (iii) (iv) (v) (v)", "u u.1 u.1.i u.1.ii u.1.iii u.1.iv u.1.v v"),
        ("I. A. B. II. A. 1. a. III.", "I I.A I.B II II.A II.A.1 II.A.1.a III"),
        ("a. b. d. e.", "a b d e"),
        ("(a) (1) (2) (1) (2) (b)", "a a.1 a.2 a.1~2 a.2~2 b"),
        ("(y) (z) (aa) (bb)", "y z aa bb"),
        ("1. (a) 1) 2) (b) 2.", "1 1.a 1.a.1 1.a.2 1.b 2"),
        ("l. 2. 3.", "1 2 3"),
    ],
)
def test_labels_are_told_apart_by_sequence(labels, expected):
    assert addresses(*items(labels)) == expected


def test_a_list_inside_a_decimal_section_is_not_its_subsection():
    lines = ["1. Scope", "1.1 Terms", *items("1. 2."), "1.1.1 Names", "2. Duties", "2.1 Records"]
    assert addresses(*lines) == "1 1.1 1.1.(1) 1.1.(2) 1.1.1 2 2.1"


def test_a_heading_goes_on_from_headings_and_a_sentence_from_sentences():
    assert addresses("1. Scope", "2. Duties", "A. Records", *items("1. 2."), "3. Fees") == "1 2 2.A 2.A.1 2.A.2 3"


def test_a_subsection_on_its_parents_line():
    lines = ["(a) Filing. (1) A member files.", "(2)(i) A member pays.", "(ii) A member waits."]
    assert addresses(*lines) == "a a.1 a.2 a.2.i a.2.ii"


def test_a_bare_bullet_between_two_numbers_is_the_missing_one():
    document = parsed("- 1. A member files.\n- A member pays.\n- 3. A member waits.")
    assert [(s.address, s.mended) for s in document.sections()[1:]] == [
        ("body/1", None), ("body/2", "lost label"), ("body/3", None),
    ]  # fmt: skip
    assert [(r.name, r.new) for r in document.repairs] == [("lost label", "2.")]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("(a) (i) (ii) - (c)", "a a.i a.ii b c"),
        ("(a) - (i) (ii) (c)", "a b b.i b.ii c"),
        ("- (i) (ii) (b)", "a a.i a.ii b"),
        ("(a) - (ii) - (c)", "a a.i a.ii b c"),
        ("(a) - - (c)", "a c"),
        ("(a) (b) -", "a b"),
    ],
)
def test_a_lost_label_is_found_among_sublists(labels, expected):
    assert addresses(*items(labels)) == expected


def test_a_bullet_that_a_colon_announces_is_no_lost_label():
    assert addresses("(a) A member files:", "- A report.", *items("(i) (ii) (c)")) == "a a.i a.ii c"


def test_a_year_that_opens_a_paragraph_is_no_label():
    assert addresses(*items("1. 2."), "1999. That was the year of the rule.", *items("3.")) == "1 2 3"


def test_a_table_of_contents_is_not_the_sections():
    headings = ["1. Scope", "2. Duties", "3. Fees"]
    body = [line for heading in headings for line in (heading, "A member reads it.")]
    assert addresses("Contents", *headings, *body) == "1 2 3"


def test_chapters_group_rules_and_an_appendix_holds_its_own():
    lines = [
        "Chapter 1",
        "100. Scope",
        "101. Terms",
        *items("a."),
        "Chapter 2",
        "200. Fees",
        "Appendix A",
        *items("1."),
    ]
    assert addresses(*lines) == "Chapter-1 100 101 101.a Chapter-2 200 Appendix-A Appendix-A.1"


@pytest.mark.parametrize("fused", ["cb.", "bc.", "be.", "c.b.", "c. b."])
def test_a_fused_label_is_the_next_one_on_each_side(fused):
    document = parsed(f"a. First Way\n\n~~b. Second Way~~\n\n{fused} Third Way")
    assert [s.address for s in document.sections("before")] == ["body", "body/a", "body/b", "body/c"]
    assert [(s.address, s.heading) for s in document.sections()][-1] == ("body/b", "Third Way")


def test_a_gap_left_by_a_struck_item_is_not_closed():
    document = parsed("a. First Way\n\n~~b. Second Way~~\n\nc. Third Way")
    assert [s.address for s in document.sections()] == ["body", "body/a", "body/c"]
