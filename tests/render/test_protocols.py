"""The wording of wait windows, and the protocol table's page in real Chromium."""

import pytest

from regdiff.model.history import Part
from regdiff.model.protocols import Timing, TimingChange
from regdiff.render.site.links import Links
from regdiff.render.tables.protocols.phrases import timing_changes
from tests.browser import chromium, visit  # noqa: F401
from tests.render.test_site import folder, site  # noqa: F401

# ruff: noqa: F811

PAGE = Links().table(Part("table/539.C"))
CHANGED = "Provisions, LILEX, ALL (except Spice), N-Cross options"


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (
            ("Leaf futures and options", 5, 30),
            ("Tea futures and options", 5, 30),
            "the 5 to 30 second window applies to Tea, no longer to Leaf",
        ),
        (
            ("Tea options", 5, 30),
            ("Tea and Silk options", 5, 30),
            "the 5 to 30 second window now applies to Tea and Silk options, not only to Tea options",
        ),
        (
            ("Tea futures and options", 5, 30),
            ("Tea options", 5, 30),
            "the 5 to 30 second window now applies to Tea options, where it applied to Tea futures and options",
        ),
        ((None, 5.0, None), (None, 1, 1), "the window is now 1 second, no longer at least 5 seconds"),
        (("Tea options", 5, 30), None, "the 5 to 30 second window for Tea options no longer applies"),
        (None, (None, None, 0.5), "a new window of at most 0.5 seconds applies"),
    ],
)
def test_a_changed_window_is_told_once_in_plain_words(old, new, told):
    changes = [
        TimingChange(*(side and Timing(exchange, "F-Cross", *side, "", "") for side in (old, new)))
        for exchange in ("A", "B-C")
    ]
    assert timing_changes(changes) == [f"A and B/C F-Cross: {told}"]


def test_from_the_first_page_to_a_day_and_a_cells_history(folder, visit):
    page = visit(folder / "index.html")
    page.locator(".menu").get_by_role("link", name="Protocol table").click()
    page.wait_for_selector("#picker:visible")
    assert page.locator(".changed:visible small").all_inner_texts() == ["removed"] * 7
    assert "B-Cross" in page.locator(".window.off").first.inner_text()

    page.get_by_label("Show the table on").fill("2023-09-25")
    assert page.url.endswith("#2023-09-25") and not page.inner_text("#verdict")
    assert page.locator(".changed:visible small").all_inner_texts() == ["changed", "added"]
    page.get_by_role("button", name=CHANGED).click()
    assert "changed from 40% to 60%" in page.get_by_role("dialog").inner_text()
    for key in ("Escape", "ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    assert page.get_by_role("dialog").locator("h3").inner_text() == "W-Cross futures"

    page.keyboard.press("Escape")
    page.get_by_role("link", name="the wait windows").click()
    assert page.input_value("#day") == "2023-09-25"
    assert page.locator(".window .gap").first.is_visible()


def test_the_filters_answer_as_the_command_does(folder, visit):
    page = visit(folder / PAGE)
    page.select_option("[name=product]", "Spice")
    page.select_option("[name=protocol]", "W-Cross")
    page.select_option("[name=instrument]", "options")
    (cell,) = page.locator(".protocols button:visible").all()
    assert cell.get_attribute("aria-label") == "Provisions, LILEX, Spice, W-Cross options: permitted"
    page.select_option("[name=exchange]", "BROBOT")
    assert page.locator(".unanswered:visible").count() == 1


@pytest.mark.parametrize(("fragment", "said"), [("#2024-01-01", "RA2403-7"), ("#2001-01-01", "No table is known")])
def test_a_day_in_doubt_says_so(folder, visit, fragment, said):
    assert said in visit(folder / PAGE, fragment).locator(".warning:visible").first.inner_text()


def test_without_script_every_edition_shows_and_cells_still_open(site, folder, visit):
    page = visit(folder / PAGE, java_script_enabled=False)
    assert page.locator(".protocols:visible").count() == len(site.archive.tables())
    page.get_by_role("button", name=CHANGED).first.click()
    assert "Permitted with a 40% match" in page.get_by_role("dialog").inner_text()
