"""A review loses no note, and marks no change that was not looked at."""

import io

import openpyxl
import pytest

from regdiff.reviews import edited
from tests.web.test_journeys import compare, downloaded, file, follow, press, shows, sound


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


def test_a_note_that_is_being_typed_is_saved_before_a_download_or_a_link(page):
    review(page)
    page.fill("[name=note]", "Ask counsel")
    assert b"Ask counsel" in downloaded(page, "blackline.csv")
    page.fill("[name=note]", "Ask the board\nby Friday")
    follow(page, "Change 2")
    shows(page, "Change 2 of 2")
    follow(page, "Change 1")
    shows(page, "Change 1 of 2")
    assert page.input_value("[name=note]") == "Ask the board\nby Friday"


def test_a_reload_asks_before_it_drops_a_note(page):
    review(page)
    page.keyboard.press("t")
    page.keyboard.type("Ask counsel")
    page.on("dialog", lambda asked: asked.dismiss())
    with page.expect_event("dialog") as waiting:
        page.evaluate("setTimeout(() => location.reload())")
    assert waiting.value.type == "beforeunload"


def test_a_key_that_is_held_marks_one_change(page):
    review(page)
    page.keyboard.down("s")
    shows(page, "Change 2 of 2 · 1 left")
    page.wait_for_load_state()
    page.evaluate("addEventListener('submit', event => { window.pressed = true; event.preventDefault(); })")
    page.keyboard.down("s")
    assert page.evaluate("window.pressed") is None


def test_a_file_without_pages_or_lines_shows_the_text_around_a_change(page):
    for side, fee in (("old", "$10"), ("new", "$12")):
        book, saved = openpyxl.Workbook(), io.BytesIO()
        for row in (("Product", "Fee"), ("Oak", fee), ("Pine", "$7")):
            book.active.append(row)
        book.save(saved)
        page.set_input_files(f"[name={side}]", file(f"{side}.xlsx", saved.getvalue()))
    page.get_by_role("button", name="Compare", exact=True).click()
    follow(page, "Review")
    shows(page, "Change 1 of 1")
    assert page.locator(".paragraph").all_inner_texts() == ["Oak | $10", "Oak | $12"]
    assert page.locator(".paragraph mark").all_inner_texts() == ["$10", "$12"]
    sound(page, "paragraphs")
