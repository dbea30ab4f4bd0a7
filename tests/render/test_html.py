from collections import Counter
from urllib.parse import unquote

import lxml.html

from regdiff.render.blackline import html


def parsed(comparison):
    return lxml.html.fromstring(html.blackline(comparison))


def test_every_link_leads_to_one_place_on_the_page(sample):
    page = parsed(sample)
    ids = Counter(page.xpath("//@id"))
    assert set(ids.values()) == {1}
    assert {unquote(link) for link in page.xpath("//a/@href")} <= {f"#{name}" for name in ids}


def test_every_change_can_be_linked_to(sample):
    assert {f"change-{change.id}" for change in sample.changes} <= set(parsed(sample).xpath("//@id"))


def test_the_page_needs_no_other_file(editions):
    assert parsed(editions).xpath("//@src | //link/@href") == ["data:,"]


def test_only_noise_is_ever_folded_away(sample):
    marks = parsed(sample).xpath("//details[@class='fold']//span[@data-change]/@class")
    assert [mark for mark in marks if "noise" not in mark] == []


def test_uncertain_changes_give_their_reason(twins):
    reasons = {change.reason for change in twins.changes if change.significance == "uncertain"}
    shown = parsed(twins).xpath("//li[@class='note uncertain']/span[@class='reason']/text()")
    assert reasons
    assert reasons <= set(shown)


def test_equal_texts_say_so(compare_texts):
    page = parsed(compare_texts("1. Fees are due.", "1. Fees are due."))
    assert page.xpath("//*[@class='headline']/text()") == ["No changes."]
