import pytest

from regdiff.render.blackline import docx, typeset
from tests.samples import compared, parsed, resolved, shown

A, B, C = (
    "The owner insures the hull each year.",
    "The master keeps a log of each voyage.",
    "A pilot boards at the bar.",
)
D = "It is kept on the bridge for five years."


@pytest.mark.parametrize(
    ("old", "new", "significance"),
    [
        (f"{A} {B} {C}", f"{B} {C} {A}", "editorial"),
        (f"{A} {B} {D} {C}", f"{B} {D} {C} {A}", "substantive"),
        (f"1. {A} {B}\n\n2. {C} {D}", f"1. {B}\n\n2. {C} {D} {A}", "substantive"),
    ],
)
def test_a_moved_sentence_is_one_move(old, new, significance):
    result = compared(old, new)
    assert [(c[0], c[1], *c[3:]) for c in shown(result)] == [(significance, "move", A, A)]
    assert (resolved(result, "old"), resolved(result, "new")) == (old.split(), new.split())
    tracked = parsed(docx.blackline(typeset.whole(result)))
    assert (tracked.text("before").split(), tracked.text().split()) == (old.split(), new.split())
