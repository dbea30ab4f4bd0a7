import pytest

from regdiff.clean import clean
from regdiff.model.blocks import Paragraph, Source
from regdiff.model.text import Run


def cleaned(labels, *, lossy=True):
    blocks = tuple(Paragraph((Run(f"{label} The keeper weighs the grain."),)) for label in labels.split())
    return clean(Source("pdf", blocks, lossy))


def labels_of(source):
    return " ".join(block.text.split()[0] for block in source.blocks)


@pytest.mark.parametrize("read", ["(1) (ii) (iii)", "(i) (i) (iii)", "(1) (if) (111)", "(1) (i1) (1)"])
def test_misread_numerals_are_counted_afresh_and_listed(read):
    source = cleaned(f"(a) {read} (b)")
    assert labels_of(source) == "(a) (i) (ii) (iii) (b)"
    assert [r.old for r in source.repairs] == [r for n, r in enumerate(read.split(), 1) if r != f"({'i' * n})"]


@pytest.mark.parametrize(
    "labels",
    [
        "(a) (1) (i) (ii) (2)",
        "(h) (i) (i) (ii) (j)",
        "(a) (1) (i) (A)",
        "(B) (ii) (iii)",
        "(10) (11) (i)",
        "(a) (1) (b)",
    ],
)
def test_labels_that_may_be_right_are_kept(labels):
    assert labels_of(cleaned(labels)) == labels


def test_only_a_scan_is_mended():
    assert labels_of(cleaned("(a) (1) (ii)", lossy=False)) == "(a) (1) (ii)"


@pytest.mark.parametrize(
    ("read", "mended"),
    [
        ("(e) (f) (2) (h)", "(e) (f) (g) (h)"),
        ("(f) (1) (ii) (2)", "(f) (i) (ii) (g)"),
        ("(a) (6) (c)", "(a) (b) (c)"),
        ("(f) (1) (2) (g)", "(f) (1) (2) (g)"),
        ("(f) (2) (3)", "(f) (2) (3)"),
        ("(c) (2)", "(c) (2)"),
    ],
)
def test_a_digit_that_counts_in_no_list_is_the_letter_that_it_looks_like(read, mended):
    assert labels_of(cleaned(read)) == mended
