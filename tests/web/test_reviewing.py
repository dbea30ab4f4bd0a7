"""A review loses no note, and marks no change that was not looked at."""

import pytest

from regdiff.reviews import edited
from tests.web.test_journeys import compare, follow, press, shows


def review(page):
    compare(page)
    follow(page, "Review")
    shows(page, "Change 1 of 2")
    page.wait_for_load_state()


def test_a_second_tab_does_not_wipe_a_note(page):
    review(page)
    other = page.context.new_page()
    other.goto(page.url)
    page.fill("[name=note]", "Ask counsel")
    press(page, "Flag")
    shows(page, "1 flagged")
    press(other, "Next")
    shows(other, "Change 2 of 2")
    press(other, "Previous")
    shows(other, "Change 1 of 2")
    assert other.input_value("[name=note]") == "Ask counsel"


@pytest.mark.parametrize(
    ("note", "shown", "typed", "kept"),
    [("a", "a", "b", "b"), ("a", "a", "", ""), ("b", "a", "a", "b"), ("b", "a", "b", "b"), ("b", "a", "c", "b\nc")],
)
def test_a_note_that_changed_meanwhile_is_kept(note, shown, typed, kept):
    assert edited(note, shown, typed) == kept
