"""The whole job, in real Chromium."""

import csv
import io
import os
import zipfile

import pytest

from tests.browser import PHONE
from tests.samples import FILINGS, unavailable

OLD = "1. Fees\n\nA member pays the fee within ten days.\n\n2. Records\n\nBooks are kept for five years.\n"
NEW = OLD.replace("ten", "two").replace("five", "six")


def sound(page, name):
    """No serious finding from axe-core, and nothing wider than a phone. REGDIFF_SHOTS names a folder for pictures."""
    try:
        from axe_playwright_python.sync_playwright import Axe
    except ImportError:
        unavailable("axe-playwright-python is not installed; install regdiff's dev extra")
    page.wait_for_load_state()
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
    if folder := os.environ.get("REGDIFF_SHOTS"):
        page.screenshot(path=f"{folder}/{name}.png")
    wide = page.viewport_size
    page.set_viewport_size(PHONE)
    assert (serious, page.evaluate("document.documentElement.scrollWidth")) == ([], PHONE["width"])
    page.set_viewport_size(wide)


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text if isinstance(text, bytes) else text.encode()}


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def shows(page, text):
    page.get_by_text(text).first.wait_for()


def compare(page, old=OLD, new=NEW, name="new.txt"):
    page.set_input_files("[name=old]", file("old.txt", old))
    page.set_input_files("[name=new]", file(name, new))
    page.get_by_role("button", name="Compare", exact=True).click()


def downloaded(page, choice):
    page.select_option("[name=as]", choice)
    with page.expect_download() as waiting:
        press(page, "Download")
    return waiting.value.path().read_bytes()


def test_two_files_are_compared_swapped_and_downloaded_and_leave_nothing(page, server):
    sound(page, "home")
    name = "<img src=x onerror=alert(1)>.txt"
    compare(page, new=NEW + "\nSee <script>alert(1)</script> too.\n", name=name)
    shows(page, "“ten” changed to “two”")
    assert name in page.inner_text("h1")
    assert not page.locator("main img").count()
    sound(page, "blackline")
    press(page, "Swap old and new")
    shows(page, "“two” changed to “ten”")
    assert b'"two","ten"' in downloaded(page, "blackline.csv")
    assert server.left() == []


def test_files_can_be_dropped(page):
    drop = """([old, now]) => {
        const held = new DataTransfer();
        held.items.add(new File([old], "a.txt"));
        held.items.add(new File([now], "b.txt"));
        document.querySelector(".zone").dispatchEvent(new DragEvent("drop", {dataTransfer: held, bubbles: true}));
    }"""
    page.evaluate(drop, [OLD, NEW])
    page.get_by_role("button", name="Compare", exact=True).click()
    shows(page, "Changes from a.txt to b.txt")


def test_a_bad_file_fails_alone_with_its_message(page):
    compare(page, new=b"%PDF-1.7 and no more", name="cut.pdf")
    shows(page, "That could not be done")
    assert page.inner_text("[role=alert]").startswith("cut.pdf: ")
    sound(page, "error")
    follow(page, "choose other files")
    compare(page)
    shows(page, "2 substantive changes")


def test_slow_work_shows_progress_and_can_be_cancelled(page):
    long = "".join(f"{n}. Rule {n}\n\nA member pays {n} dollars within ten days.\n\n" for n in range(1, 9000)) * 8
    compare(page, long, long + "More.")
    page.locator("#progress").wait_for()
    sound(page, "progress")
    waiting = page.url
    press(page, "Cancel")
    shows(page, "Try a sample")
    page.goto(waiting)
    shows(page, "no longer in memory")


def test_a_rulebook_and_a_filing_offer_check_and_apply(page):
    press(page, "A chapter, and a filing that amends it")
    follow(page, "Findings")
    shows(page, "Nothing to review")
    sound(page, "findings")
    follow(page, "Conformed text")
    shows(page, "the text as amended by")
    text = downloaded(page, "apply.text").decode()
    assert "at most $0.15" in text
    assert "FAILURE TO DELIVER" in text


def test_a_review_goes_by_key_outlives_a_restart_is_exported_and_can_be_deleted(page, server):
    compare(page)
    follow(page, "Review")
    shows(page, "Change 1 of 2 · 2 left")
    assert page.locator(".originals mark").all_inner_texts() == ["ten", "two"]
    page.keyboard.press("t")
    page.keyboard.type("=Ask <b>counsel</b> first")
    page.keyboard.press("Escape")
    page.keyboard.press("f")
    shows(page, "Change 2 of 2 · 1 left · 1 flagged")
    assert server.stop() == (0, "")
    server.start()
    page.goto(server.address)
    shows(page, "1 of 2 left, 1 flagged")
    sound(page, "reviews")
    follow(page, "old.txt to new.txt")
    shows(page, "Change 2 of 2")
    page.wait_for_load_state()
    page.keyboard.press("s")
    shows(page, "all reviewed")
    rows = list(csv.DictReader(io.StringIO(downloaded(page, "blackline.csv").decode("utf-8-sig"))))
    assert [(row["Review"], row["Note"]) for row in rows] == [("flagged", "'=Ask <b>counsel</b> first"), ("seen", "")]
    comments = zipfile.ZipFile(io.BytesIO(downloaded(page, "blackline.docx"))).read("word/comments.xml").decode()
    assert "Flagged: =Ask &lt;b&gt;counsel&lt;/b&gt; first" in comments
    follow(page, "Compare files")
    page.on("dialog", lambda asked: asked.accept())
    press(page, "Delete")
    page.get_by_text("Saved reviews").wait_for(state="detached")
    assert server.left() == []


def test_a_review_shows_the_original_pages(page):
    press(page, "One filing's own marks")
    follow(page, "Review")
    page.locator(".boxed").first.wait_for()
    sound(page, "review")
    assert page.eval_on_selector_all(".sheet img", "all => all.map(each => each.naturalWidth > 500)") == [True, True]


def test_a_folder_is_added_and_what_a_file_lacks_is_asked_for(page, server, tmp_path):
    folder = tmp_path / "dropped"
    folder.mkdir()
    (folder / "policy.txt").write_text(OLD)
    (folder / "Thumbs.db").write_text("litter")
    (folder / "broken.pdf").write_bytes(b"%PDF-1.7")
    for path in (FILINGS / "fees").iterdir():
        (folder / path.name).write_bytes(path.read_bytes())
    follow(page, "Archive")
    sound(page, "empty")
    page.set_input_files("[name=folder]", folder)
    press(page, "Add to the archive")
    shows(page, "These need a detail")
    sound(page, "added")
    assert "Thumbs" not in page.inner_text("main")
    assert "broken.pdf was not added" in page.inner_text("main")
    page.fill("[name^=effective]", "2020-01-06")
    page.fill("[name^=series]", "Fee policy")
    press(page, "Add with these details")
    shows(page, "in force from January 6, 2020")
    follow(page, "See the timeline")
    shows(page, "Fee policy")
    sound(page, "timeline")
    follow(page, "Search")
    page.fill("[name=words]", "inspected")
    press(page, "Search")
    shows(page, "Found in 1 place")
    sound(page, "search")
    follow(page, "Rule 703")
    shows(page, "A buyer may have a lot inspected")
    follow(page, "Between days")
    page.fill("[name=start]", "2021-06-01")
    page.fill("[name=end]", "2023-01-01")
    sound(page, "between")
    press(page, "Show the changes")
    shows(page, "“$0.12” changed to “$0.15”")
    assert b"$0.15" in downloaded(page, "blackline.md").replace(b"&#36;", b"$")
    assert server.left() == ["rules.db"]


def test_a_point_is_ruled_on_with_one_click_and_undone(page):
    follow(page, "Archive")
    text = (FILINGS / "fees" / "brobot-21-004.txt").read_text("utf-8")
    copies = [file("one.txt", text), file("other.txt", text.replace("sixty days", "ninety days"))]
    page.set_input_files("[name=files]", copies)
    press(page, "Add to the archive")
    follow(page, "See the timeline")
    follow(page, "Open points (1)")
    assert page.locator(".evidence mark").all_inner_texts() == ["ninety", "sixty"]
    sound(page, "points")
    press(page, "Reading 2 is right")
    shows(page, "Rulings in force")
    follow(page, "Rule 702")
    shows(page, "more than sixty days")
    page.go_back()
    press(page, "Undo this ruling")
    shows(page, "Open points (1)")


def test_the_first_page_leads_back_to_open_files_and_closes_them(page):
    compare(page)
    shows(page, "2 substantive changes")
    follow(page, "Compare files")
    follow(page, "old.txt to new.txt")
    shows(page, "2 substantive changes")
    address = page.url
    follow(page, "Compare files")
    shows(page, "Open now")
    sound(page, "open")
    press(page, "Close")
    page.get_by_text("Open now").wait_for(state="detached")
    page.goto(address)
    shows(page, "no longer in memory")


@pytest.mark.parametrize("names", [["fees"], ["lilex-22-041.txt", "lilex-23-118.txt", "lapex-25-036.txt"]])
def test_a_folder_or_three_files_are_not_taken_for_a_comparison(page, names):
    assert not page.locator("#refused").is_visible()
    session, box = page.context.new_cdp_session(page), page.locator(".zone").first.bounding_box()
    data = {"items": [], "files": [str(FILINGS / name) for name in names], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": box["x"] + 9, "y": box["y"] + 9, "data": data})
    shows(page, "Drop one file or two")
    assert page.eval_on_selector_all(".zone input", "all => all.map(each => each.files.length)") == [0, 0]
