"""The changelog's words, and document text that must stay text in every output of a history."""

import re
from dataclasses import replace
from datetime import date

import lxml.html
import pytest

import regdiff
from regdiff.model.history import Point, Reading
from regdiff.render import pages
from regdiff.render.history import markdown, phrases, terminal
from regdiff.render.history.changelog import Changelog, step
from regdiff.render.screen import Pen
from regdiff.render.site import Site, each_page
from tests.samples import FILINGS

MARKUP = '<img src=x onerror="go()"></script>[a](b)\x1b[2J'
ESCAPED = '&lt;img src=x onerror="go()"&gt;&lt;/script&gt;'


@pytest.fixture(scope="module")
def entries():
    with regdiff.Archive(":memory:") as archive:
        archive.add(sorted(FILINGS.glob("*.txt")))
        return archive.log()


@pytest.fixture
def marked_up(tmp_path):
    """A series whose name, file names and words are all markup."""
    with regdiff.Archive(":memory:") as archive:
        for year, words in ((2030, "ten"), (2031, ESCAPED)):
            path = tmp_path / f"<img src=x {year}>.html"
            path.write_text(f"<html><body><p>1. Fees</p><p>A member pays the fee within {words} days.</p>")
            archive.add([path], series=f"../{MARKUP}", effective=date(year, 1, 1))
        yield archive


def changelog(archive):
    first, last = archive.log()
    part = last.editions[0].part
    point = Point("id", "copies", part, last.effective, "body/1", MARKUP, (Reading(MARKUP, (MARKUP,)),), MARKUP)
    return Changelog([step(first), step(replace(last, purpose=MARKUP, points=(point,)))], scope=MARKUP, full=True)


def test_text_stays_text_in_the_changelog(marked_up):
    log = changelog(marked_up)
    page = lxml.html.fromstring(pages.render("changelog.html", changelog=log))
    assert not page.xpath("//img | //script") and "<img src=x" in page.text_content()
    assert not re.search(r"<img|(?<!\\)\[a\]|\x1b", markdown.log(log))
    assert "\x1b" not in "".join(terminal.log(Pen(color=False), log))


def test_text_stays_text_in_the_site_and_out_of_its_names(marked_up):
    for name, html in each_page(Site(marked_up)):
        page = lxml.html.fromstring(html)
        assert re.fullmatch(r"([a-z]+/)?[a-z0-9-]+\.html", name)
        assert not page.xpath("//img | //*[@onerror]") and "<img src=x" in page.text_content(), name


def test_a_change_in_a_gap_is_credited_to_no_filing(entries):
    (edition,) = [e for entry in entries for e in entry.editions if any(c.new == "unmodified" for c in e.changes)]
    assert phrases.origin(edition).startswith("Changed at some time after September 25, 2023")
    assert "Changed by" not in phrases.origin(edition)


def test_an_entry_that_mixes_datings_says_which_part_is_which(entries):
    last = entries[-1]
    undated = {"exact": False, "not_before": date(2024, 6, 10), "missing": ("RA1", "RA2"), "filings": ()}
    editions = tuple(replace(e, **undated) if e.part.address == "advisory" else e for e in last.editions)
    exact, gap = step(replace(last, editions=editions, exact=False)).strands
    assert exact.note == "Rule 539 (LILEX, BROBOT, LAPEX/BLEFEX) and Table 539.C changed on this day."
    assert gap.note == (
        "The advisory changed at some time after June 10, 2024 and no later than March 24, 2025. "
        "RA1 and RA2 are named in the filings but not in the archive."
    )
    assert {c.address.partition("/")[0] for point in gap.points for c in point.changes} == {"advisory"}
