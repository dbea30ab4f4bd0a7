"""The site, as files and in real Chromium."""

from datetime import date
from urllib.parse import unquote

import lxml.html
import pytest

import regdiff
from regdiff.cli.manifest import write_site
from regdiff.model.history import Part
from regdiff.render.site import Site, blame, each_page, timeline
from regdiff.render.site.links import Links
from tests.browser import PHONE, chromium, visit  # noqa: F401
from tests.samples import FILINGS

# ruff: noqa: F811

RULE = Part("rule/LILEX/539")


@pytest.fixture(scope="module")
def site():
    with regdiff.Archive(":memory:") as archive:
        archive.add(sorted(FILINGS.glob("*.txt")))
        yield Site(archive)


@pytest.fixture(scope="module")
def folder(site, tmp_path_factory):
    path = tmp_path_factory.mktemp("site")
    write_site(path, dict(each_page(site)))
    return path


def test_every_link_reaches_its_page_and_its_place(folder):
    pages = {path: lxml.html.parse(path) for path in folder.rglob("*.html")}
    ids = {path: set(page.xpath("//@id")) for path, page in pages.items()}
    for path, page in pages.items():
        for link in page.xpath("//a/@href"):
            name, _, fragment = link.partition("#")
            target = (path.parent / name).resolve() if name else path
            assert unquote(fragment) in {"", *ids[target]}, f"{path.name} links to {link}"


def test_blame_rows_hold_the_whole_text_and_credit_the_right_words(site):
    edition, spans = site.archive.editions(RULE)[-1], site.archive.blames(RULE)[-1]
    rows = blame.rows(edition.text, spans)
    laid = " ".join(f"{row.label} {''.join(text for text, _ in row.pieces)}" for row in rows)
    assert laid.split() == " ".join(line for section in edition.text.walk() for line in section.lines()).split()
    brought = {text: span for row in rows for text, span in row.pieces if span and not span.first}
    assert not brought["unmodified"].exact
    assert "23-118" in brought["and Silk"].submissions


def test_hundreds_of_rules_share_a_lane_for_each_exchange(site):
    parts = [Part(f"rule/{exchange}/{number}") for exchange in ("A", "B") for number in range(150)]
    editions = dict.fromkeys(parts, site.editions[RULE])
    lanes = timeline.draw(site.steps, editions).lanes
    assert [lane.name for lane in lanes] == ["A rules (150)", "B rules (150)"]
    assert len(lanes[0].marks) == len(site.editions[RULE])


def test_a_long_history_is_folded_by_year_and_drawn_without_dates(tmp_path):
    with regdiff.Archive(":memory:") as archive:
        for n in range(42):
            (tmp_path / "fees.txt").write_text(f"1. Fees\n\nA member pays the fee within {n} days.\n")
            archive.add([tmp_path / "fees.txt"], series="Fees", effective=date(2030 + n // 12, n % 12 + 1, 1))
        page = lxml.html.fromstring(dict(each_page(Site(archive)))["index.html"])
    assert page.xpath("//details[@class='year']/summary/text()") == ["2033 ", "2032 ", "2031 ", "2030 "]
    assert (len(page.find_class("mark")), len(page.find_class("day"))) == (42, 0)


def test_marks_a_day_apart_do_not_hide_each_other(site):
    *_, earlier, later = site.editions[RULE]
    *_, left, right = timeline.draw(site.steps, {RULE: site.editions[RULE]}).lanes[0].marks
    assert (later.effective - earlier.effective).days == 1
    assert right.x - left.x > 3


def test_from_the_timeline_to_a_change_and_to_the_rule_on_a_date(folder, visit):
    page = visit(folder / "index.html")
    assert page.locator("#timeline svg[role=group] .gap").first.is_visible()
    page.get_by_label("LILEX Rule 539, March 24, 2025").click()
    page.wait_for_selector(".change.current")
    assert "Broker Cross" in page.locator(".change.current del").first.inner_text()

    page.locator(".facts").get_by_role("link", name="LILEX Rule 539").click()
    text = page.locator(".edition:visible")
    page.wait_for_selector("#picker:visible")
    assert "Broker Cross" not in text.inner_text()
    page.get_by_label("Show the text on").fill("2023-01-15")
    assert "Broker Cross" in text.inner_text() and "thirty (30)" in text.inner_text()
    assert page.url.endswith("#2023-01-15")

    page.get_by_label("Show the text on").fill("2023-09-25")
    assert "Gap." not in text.inner_text()
    text.locator(".origin a").first.click()
    page.wait_for_selector(".change.current")
    assert page.locator("h1").inner_text().startswith("September 25, 2023")


@pytest.mark.parametrize(
    ("fragment", "said"),
    [("#2024-01-01", "RA2403-7"), ("#2001-01-01", "Not known."), ("#nonsense", "the latest known")],
)
def test_a_fragment_opens_the_rule_on_its_day(folder, visit, fragment, said):
    assert said.lower() in visit(folder / Links().part(RULE), fragment).inner_text("main").lower()


def test_without_script_every_edition_can_be_read(site, folder, visit):
    page = visit(folder / Links().part(RULE), java_script_enabled=False)
    assert page.locator(".edition:visible").count() == len(site.editions[RULE])
    assert page.locator(".origin").first.is_visible() and not page.locator("#picker").is_visible()


def test_no_page_is_wider_than_a_phone(folder, visit):
    page = visit(folder / "index.html", viewport=PHONE)
    for path in folder.rglob("*.html"):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], path.name
