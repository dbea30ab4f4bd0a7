"""A document's text stays text, whatever shows it."""

import json
import re
from dataclasses import fields, is_dataclass, replace

import lxml.html
import pytest

from regdiff.render import data
from regdiff.render.blackline import html, markdown, terminal

MARKUP = "\"'><script>alert(1)</script><img src=x onerror=alert(2)>{{ 7*7 }}[a](b)"
CONTROLS = "\x1b[2J\x07\u202e"
_PROSE = {"old", "new", "lead", "trail", "reason", "subject", "heading", "message", "name", "submission", "exchange"}


def saying(value, text):
    """A copy of a result with text added to each field that a document can fill, past whatever a reader cleans."""
    if type(value) is tuple:
        return tuple(saying(each, text) for each in value)
    if not is_dataclass(value):
        return value
    found = {field.name: getattr(value, field.name) for field in fields(value) if field.init}
    for name, held in found.items():
        if held and isinstance(held, str) and name in _PROSE:
            found[name] = held + text
        elif held and name.endswith("address"):
            found[name] = held + text.replace("/", "")
        else:
            found[name] = saying(held, text)
    return replace(value, **found)


def test_markup_in_any_field_adds_nothing_to_the_page(sample):
    page = lxml.html.fromstring(html.blackline(saying(sample, MARKUP)))
    assert len(page.xpath("//script")) == 1
    assert not page.xpath("//img | //*[@onerror]")
    assert MARKUP in page.get_element_by_id("text").text_content()


def test_markup_in_any_field_adds_nothing_to_markdown(sample):
    written = markdown.blackline(saying(sample, MARKUP))
    assert set(re.findall(r"</?(\w+)", written)) <= {"del", "ins"}
    assert "[a](b)" not in written
    assert "&lt;script&gt;" in written


@pytest.mark.parametrize(
    "render", [html.blackline, markdown.blackline, lambda comparison: terminal.blackline(comparison, color=False)]
)
def test_control_characters_are_spelled_out(render, twins):
    written = render(saying(twins, CONTROLS))
    assert not set(written) & set("\x1b\x07\u202e")
    assert "U+001B" in written


def test_the_outline_spells_out_control_characters(twins):
    written = terminal.outline(saying(twins.new, CONTROLS), color=False)
    assert not set(written) & set("\x1b\x07\u202e")
    assert "U+001B" in written


def test_json_escapes_control_characters_and_loses_none():
    result = {"old": CONTROLS + "\x9b§"}
    written = data.dumps(result)
    assert json.loads(written) == result
    assert not set(written) & set("\x1b\x07\u202e\x9b")


def test_a_tag_that_a_document_quotes_is_shown_as_words(compare_texts):
    comparison = compare_texts(
        "1. No person shall trade.", "1. No person &lt;script&gt;go()&lt;/script&gt; shall trade."
    )
    page = lxml.html.fromstring(html.blackline(comparison))
    assert [each.text_content().strip() for each in page.xpath("//*[@class='part']//ins")] == ["<script>go()</script>"]


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("*all* _fees_ `due`", r"\*all\* \_fees\_ \`due\`"),
        ("# 1", r"\# 1"),
        ("1. Fees", r"1\. Fees"),
        ("- Fees", r"\- Fees"),
        ("1.5 percent", "1.5 percent"),
        ("a | b", "a &#124; b"),
        ("~~$5~~", "&#126;&#126;&#36;5&#126;&#126;"),
        ("S&P", "S&amp;P"),
        ("one\ntwo", "one ¶ two"),
    ],
)
def test_markdown_escapes(text, escaped):
    assert markdown.escape(text) == escaped
