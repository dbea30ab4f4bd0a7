from datetime import date

import pytest

import regdiff
from regdiff.diff.text.lineage import own_text
from tests.samples import FILINGS

FIRST, SECOND, GAP, THIRD = date(2022, 2, 28), date(2023, 9, 25), date(2025, 3, 23), date(2025, 3, 24)


@pytest.fixture(scope="module")
def archive():
    with regdiff.Archive(":memory:") as opened:
        opened.add(sorted(FILINGS.glob("*-*.*")))
        yield opened


def test_the_text_on_a_day(archive):
    assert archive.show("lilex 539.c.3.b", GAP).sections[0].heading == "Broker Cross (“B-Cross”)"
    assert archive.show("lilex 539.c.3.b", THIRD).sections[0].heading == "Notice Cross (“N-Cross”)"
    assert "RA2403-7 is absent" in archive.show("lilex 539.a", date(2024, 7, 1)).warnings[0].message
    with pytest.raises(regdiff.RegdiffError, match="first known text is that of 2022-02-28"):
        archive.show("lilex 539.a", date(2022, 2, 27))


@pytest.mark.parametrize(("typed", "hint"), [("539.C", "rule/LILEX/539.C, rule/BROBOT"), ("lilex 999", "nearest")])
def test_an_address_that_is_not_one_gets_candidates(archive, typed, hint):
    with pytest.raises(regdiff.RegdiffError, match=hint):
        archive.show(typed)


def test_blame_is_to_the_phrase_and_through_renumbering(archive):
    later = [(s.text.strip(), s.effective, s.submissions) for s in archive.blame("lilex 539.C.3") if not s.first]
    assert later == [
        ("unmodified", GAP, ()),
        ("forty-five (45)", SECOND, ("23-118", "23-119")),
        ("and Silk", SECOND, ("23-118", "23-119")),
    ]


def test_spans_make_up_the_text_in_every_edition(archive):
    for part in archive.parts():
        for edition, spans in zip(archive.editions(part), archive.blames(part), strict=True):
            assert "".join(span.text for span in spans) == "".join(map(own_text, edition.text.walk()))


def test_the_log_of_a_section_follows_it_through_renumbering(archive):
    entries = archive.log("brobot 539.C.3.c")
    assert [entry.effective for entry in entries] == [FIRST, SECOND, THIRD]
    assert [change.new for change in entries[1].changes if change.to_read] == ["forty-five (45)"]
    assert [entry.effective for entry in archive.log("brobot 539.A")] == [FIRST]


def test_search_gives_the_dates_over_which_words_stood(archive):
    assert [(h.addresses, h.since, h.until) for h in archive.search("should keep")] == [
        (("rule/BROBOT/539.C.2",), FIRST, SECOND)
    ]
    (hit,) = archive.search("spice AND silk")
    assert (hit.addresses, hit.since, hit.until, hit.words) == (
        ("rule/LILEX/539.C.3.d", "rule/LILEX/539.C.3.c"),
        SECOND,
        None,
        "Spice and Silk",
    )


@pytest.mark.parametrize("words", ['"unmodified', "unmodified*", "(unmodified)", "rests: unmodified", "-unmodified"])
def test_what_is_typed_is_never_query_syntax(archive, words):
    assert [hit.since_exact for hit in archive.search(words)] == [False]


def test_a_blackline_between_two_days(archive):
    result = archive.between(date(2022, 6, 1), date(2026, 1, 1), "brobot 539.C.2")
    assert [(c.old, c.new) for c in result.changes if c.to_read] == [("should", "must")]


def test_a_rule_across_exchanges(archive):
    result = archive.across("539.C.2", date(2022, 6, 1))
    assert [(c.old_address, c.new_address, c.new) for c in result.changes if c.to_read] == [
        ("rule/LILEX/539.C.2", "rule/BROBOT/539.C.2", "should")
    ]
    assert [c.old for c in archive.across("539.C.2", date(2022, 6, 1), base="brobot").changes if c.to_read] == [
        "should"
    ] * 2


def test_a_table_is_blamed_by_the_cell(archive):
    assert [span.text.strip() for span in archive.blame("table 539.C") if not span.first] == ["✓ 60%", "✓"]


def test_the_style_of_a_rules_heading_is_no_history(archive):
    assert [change.address for change in archive.log("rule")[2].changes if change.significance != "noise"] == [
        "rule/LILEX/539.C.3.a"
    ]
