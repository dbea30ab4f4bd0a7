"""Findings as text and as a page."""

from dataclasses import replace

import lxml.html
import pytest

from regdiff.model.blocks import Notice
from regdiff.model.finding import Audit, Finding, Quote
from regdiff.model.text import Place
from regdiff.render import audit
from regdiff.render.screen import Pen
from tests.browser import PHONE, chromium, visit  # noqa: F401
from tests.samples import sample

# ruff: noqa: F811

MARKUP = "\"'><script>alert(1)</script><img src=x>{{ 7*7 }}"
PRIOR = Quote("the prior text", "ten", Place(page=3), "pays within", "days.")
SIDES = (PRIOR, Quote("Exhibit A", "", Place(line=12), "pays within", "days."))


def found(quotes=SIDES, summary="The words differ", against="23-118"):
    finding = Finding("unmarked-change", "rule/LAPEX/539.C", summary, summary, (quotes,))
    return Audit(sample("25-036"), (finding,), against)


def saying(words):
    """An audit with these words in each field that a document can fill."""
    result = found((Quote(words, words, lead=words, trail=words),), words, words)
    document = replace(result.document, name=words)
    return replace(result, document=document, warnings=(Notice("ocr", words),))


def text(result):
    return "\n".join(audit.lines(Pen(color=False), result))


def test_text_shows_the_citation_and_both_sides_without_colour():
    expected = """\
1. LAPEX Rule 539.C: possible unmarked change [unmarked-change]
   The words differ.

   The prior text, page 3:
     pays within >>ten<< days.
   Exhibit A, line 12:
     pays within >>(nothing here)<< days.
"""
    assert expected in text(found())


@pytest.mark.parametrize(
    ("lead", "words", "trail", "shown"),
    [("fees", ",", "and", "fees>>,<< and"), ("five (", "5", ")", "five (>>5<<)"), ("", "Fees", "", "  >>Fees<<\n")],
)
def test_punctuation_stays_against_its_word(lead, words, trail, shown):
    assert shown in text(found((Quote("letter", words, lead=lead, trail=trail),)))


@pytest.mark.parametrize("render", [text, audit.page])
@pytest.mark.parametrize("against", ["23-118", None])
def test_a_sound_filing_is_told_what_was_checked_and_what_was_not(render, against):
    written = render(Audit(sample("25-036"), (), against))
    assert "Nothing to review." in written and "weekdays fit their dates" in written
    assert ("marks every change" in written) == bool(against)
    assert ("were not looked for" in written) == (not against)


def test_the_page_gives_each_warning_that_no_finding_repeats():
    warnings = (Notice("marks-missing", "No mark survives"), Notice("not-checked", "The table was left out"))
    finding = Finding("marks-missing", "advisory", "It shows no marks", "It shows no marks")
    written = audit.page(Audit(sample("25-036"), (finding,), warnings=warnings))
    assert "The table was left out" in written and "No mark survives" not in written


def test_saved_text_says_what_was_left_unchecked():
    assert "The table was left out." in text(
        replace(found(), warnings=(Notice("not-checked", "The table was left out"),))
    )


def test_markup_in_any_field_adds_nothing_to_the_page():
    page = lxml.html.fromstring(audit.page(saying(MARKUP)))
    assert not page.xpath("//script | //img")
    assert page.xpath("//blockquote/mark/text()") == [MARKUP]


@pytest.mark.parametrize("render", [text, audit.page])
def test_control_characters_are_spelled_out(render):
    written = render(saying("\x1b[2J\x07\u202e"))
    assert not set(written) & set("\x1b\x07\u202e")
    assert "U+001B" in written


def test_the_page_needs_no_colour_network_or_wide_screen(tmp_path, visit):
    path = tmp_path / "findings.html"
    path.write_text(audit.page(found((PRIOR, replace(PRIOR, words="x" * 200)))), encoding="utf-8")
    page = visit(path, viewport=PHONE)
    assert page.locator("figcaption").first.inner_text() == "The prior text, page 3"
    assert page.locator("blockquote mark").first.evaluate("mark => getComputedStyle(mark).borderStyle") == "solid"
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
