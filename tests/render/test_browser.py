"""The blackline in real Chromium."""

import pytest

from regdiff.render.blackline import html
from regdiff.render.tally import Tally
from tests.browser import PHONE, chromium, visit  # noqa: F401

FILLER = "A member keeps each record for as long as the Exchange requires. "


@pytest.fixture
def show(visit, tmp_path):  # noqa: F811
    def open_blackline(comparison, fragment="", **options):
        path = tmp_path / "blackline.html"
        path.write_text(html.blackline(comparison), encoding="utf-8")
        return visit(path, fragment, **options)

    return open_blackline


def current(page):
    return int(page.locator(".change.current").first.get_attribute("data-change"))


def in_view(page, selector):
    box = page.locator(selector).first.bounding_box()
    top = page.locator("#toolbar").bounding_box()["height"]
    return box is not None and top <= box["y"] < page.viewport_size["height"]


def words(page, selector):
    return " ".join(" ".join(page.locator(f"{selector} >> visible=true").all_inner_texts()).split())


def test_buttons_step_through_every_change_and_go_round(show, editions):
    page, numbers = show(editions), [change.id for change in Tally.of(editions.changes).text]
    seen = []
    for _ in numbers:
        page.click("#next")
        seen.append(current(page))
        assert in_view(page, f"#change-{seen[-1]}")
    assert sorted(seen) == numbers
    assert page.inner_text("#position") == f"{len(numbers)} of {len(numbers)}"
    page.click("#next")
    assert current(page) == seen[0]
    page.click("#previous")
    assert current(page) == seen[-1]


def test_keys_step_and_the_address_follows(show, fees):
    page = show(fees)
    for key, number in (("n", 1), ("j", 2), ("p", 1), ("k", 2), ("Alt+n", 2)):
        page.keyboard.press(key)
        assert current(page) == number
        assert page.url.endswith(f"#change-{number}")


def test_a_class_that_is_filtered_out_reads_as_the_new_text_and_is_skipped(show, fees):
    page = show(fees)
    page.uncheck("[name=substantive]")
    assert "within five days" in words(page, "#text .text")
    assert "1 change" in page.inner_text("#filtered")
    page.click("#next")
    assert current(page) == 2
    page.check("[name=substantive]")
    assert words(page, "#text .text del") == "ten"
    assert page.is_hidden("#filtered")


def test_the_exchange_filter_hides_the_other_rulebooks(show, editions):
    page = show(editions)
    page.select_option("#exchange", "BROBOT")
    assert page.is_visible(".part[data-exchange=BROBOT]")
    assert page.is_hidden(".part[data-exchange=LILEX]")
    assert "LILEX Rule" not in words(page, "#changes .cite")
    assert page.is_visible("#filtered")


def test_noise_is_marked_only_when_asked_for(show, twins):
    page = show(twins)
    assert words(page, "#text .change.noise del") == ""
    page.check("[name=noise]")
    assert "pre-trade" in words(page, "#text .change.noise del")


def test_submission_details_join_the_route_only_when_asked_for(show, editions):
    page, tally = show(editions), Tally.of(editions.changes)
    assert page.inner_text("#position") == f"{len(tally.text)} changes"
    page.check("[name=submission]")
    assert page.inner_text("#position") == f"{len(tally.text) + len(tally.submission)} changes"
    assert page.locator("#submission .change").first.is_visible()


def test_side_by_side_shows_each_text_whole(show, fees):
    page = show(fees)
    inline = words(page, "#text .text")
    page.click("#split")
    assert "within ten days. 2. Records On request a member" in words(page, ".text.old")
    assert "within five days. 2. Records On request, a member" in words(page, ".text:not(.old)")
    old, new = (page.locator(side).first.bounding_box() for side in (".text.old", ".text.old + .text"))
    assert old["y"] == new["y"]
    assert old["x"] + old["width"] <= new["x"]
    page.click("#inline")
    assert words(page, "#text .text") == inline


def test_side_by_side_keeps_the_readers_place(show, editions):
    deleted = next(change for change in editions.changes if change.old_address == "rule/BROBOT/539.C.3.b")
    page = show(editions, f"#change-{deleted.id}")
    page.click("#split")
    assert in_view(page, f".old [data-change='{deleted.id}']")


def test_unchanged_text_is_folded_and_opens(show, editions):
    page = show(editions)
    first, last = (page.locator("#text .fold .text").nth(n) for n in (0, -1))
    assert first.is_hidden()
    page.locator("#text .fold > summary").first.click()
    assert (first.is_visible(), last.is_visible()) == (True, False)
    page.click("#unfold")
    assert last.is_visible()
    page.click("#unfold")
    assert last.is_hidden()


def test_the_middle_of_a_very_long_paragraph_is_folded_and_opens(show, compare_texts):
    text = f"1. {FILLER * 20}Halfway. {FILLER * 20}Wait {{}} seconds."
    page = show(compare_texts(text.format("ten"), text.format("five")))
    assert "Halfway" not in words(page, "#text .text")
    page.click(".reveal")
    assert "Halfway" in words(page, "#text .text")


def test_a_link_opens_the_page_at_its_change(show, editions):
    last = Tally.of(editions.changes).text[-1]
    page = show(editions, f"#change-{last.id}")
    assert current(page) == last.id
    assert in_view(page, f"#change-{last.id}")


def test_a_link_wins_over_the_filters(show, editions):
    page = show(editions)
    page.select_option("#exchange", "BROBOT")
    page.uncheck("[name=substantive]")
    page.locator(".references a").first.click()
    page.wait_for_selector(".change.current")
    assert editions.change(current(page)).address == "rule/LILEX/539.C.3.b"
    assert in_view(page, ".change.current del")


def test_moved_text_links_its_two_places(show, compare_texts):
    moved = "Every dispute about a fee goes to the Business Conduct Committee within thirty days.\n\n"
    text = "1. Fees\n\nFees are due monthly.\n\n{}2. Records\n\n" + FILLER + "\n\n3. Appeals\n\nAppeals are free.\n\n{}"
    page = show(compare_texts(text.format(moved, ""), text.format("", moved)))
    page.click("text=Moved to § 3")
    assert page.url.endswith("#moved-1")
    assert words(page, ".part .moved > del") == words(page, ".part .moved > ins") == moved.strip()


def test_it_reads_without_script_or_colour(show, editions):
    page = show(editions, java_script_enabled=False)
    assert page.is_hidden("#toolbar")
    assert "B-Cross" in words(page, "#summary")
    assert "B-Cross" in words(page, ".part del")
    for tag, line in (("del", "line-through"), ("ins", "underline")):
        mark = page.locator(f".part .substantive {tag}").first
        assert mark.evaluate("mark => getComputedStyle(mark).textDecorationLine") == line
    page.locator("#text .fold > summary").first.click()
    assert page.locator("#text .fold .text").first.is_visible()


def test_it_fits_a_phone_in_both_views(show, editions):
    page = show(editions, viewport=PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    page.click("#more")
    page.click("#split")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_paper_drops_the_controls_and_owns_up_to_filters(show, fees):
    page = show(fees)
    page.uncheck("[name=editorial]")
    page.emulate_media(media="print")
    assert page.is_hidden("#toolbar")
    assert page.is_visible("#filtered")
