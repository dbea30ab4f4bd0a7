import pytest

from regdiff.model.change import Change
from regdiff.render import wording


@pytest.mark.parametrize(
    ("lead", "old", "new", "trail", "line"),
    [
        ("within", "ten", "five", "days", "within five days"),
        ("On request", "", ",", "a member", "On request, a member"),
        ("thirty (", "30", "45", ") days", "thirty (45) days"),
        ("the", '"', "“", "Table”", "the “Table”"),
        ('"Table', "”", '"', "means", '"Table" means'),
    ],
)
def test_context_is_spaced_as_in_the_text(lead, old, new, trail, line):
    change = Change(1, "replace", "substantive", "", "body", "body", old, new, lead=lead, trail=trail)
    assert new.join(wording.context(change)) == line


def test_a_renumbered_section_is_shown_with_its_heading_and_former_number(editions):
    change = next(each for each in editions.changes if each.old_address == "advisory/3.C")
    assert wording.citation(change) == "Advisory § 3.B (was 3.C)"
    assert wording.context(change) == ("", " Notice Cross (“N-Cross”)")
