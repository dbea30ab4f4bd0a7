import random
import re

import pytest

import regdiff
from tests.history.archives import held
from tests.samples import FILINGS, filing, parsed, sample, shared


def found(text, against=None):
    return [(f.code, f.address) for f in regdiff.check(parsed(text), against and parsed(against)).findings]


def letter(sentence, *exhibits, **details):
    return filing(*exhibits or ["Text."], **details).replace("Sincerely", f"{sentence}\n\nSincerely")


def test_a_sound_filing_gets_no_finding():
    assert not regdiff.check(sample("22-041")).findings
    assert not regdiff.check(sample("25-036")).findings
    for name in ("lilex-23-118.txt", "lilex-23-118.pdf"):
        assert not regdiff.check(FILINGS / name, sample("22-041")).findings


def test_noise_and_editorial_differences_make_no_finding():
    text = (FILINGS / "lilex-23-118.txt").read_text(encoding="utf-8")
    for clean, damaged in {
        "pre-trade disc": "pretrade disc",
        "permission": "perrnission",
        "“": '"',
        "alone and": "alone, and",
    }.items():
        text = text.replace(clean, damaged)
    assert not regdiff.check(parsed(text), sample("22-041")).findings


EDITS = [
    (r"\bmust\b", "may"),
    (r"\bnot ", ""),
    (r"(?<=\()\d+(?=\))", "77"),
    (r"\bno later\b", "later"),
    (r"\border\b", "bid"),
]


@pytest.mark.parametrize(
    ("name", "prior", "end"), [("lilex-23-118", "22-041", "## Exhibit B"), ("lapex-25-036", "23-118", "## Exhibit B")]
)
def test_each_planted_unmarked_edit_is_found(name, prior, end):
    text = (FILINGS / f"{name}.txt").read_text(encoding="utf-8")
    marked = [range(*span.span()) for span in re.finditer(r"<u>.*?</u>", text)]
    start, stop = text.index("## Exhibit A"), text.index(end)

    def quotes(source):
        findings = regdiff.check(parsed(source), sample(prior)).findings
        return {
            (old.words, new.words, f.address) for f in findings if f.code == "unmarked-change" for old, new in f.quotes
        }

    known, tried = quotes(text), 0
    for pattern, words in EDITS:
        hits = [
            hit for hit in re.compile(pattern).finditer(text, start, stop) if not any(hit.start() in m for m in marked)
        ]
        for hit in random.Random(1).sample(hits, min(len(hits), 6)):
            assert len(quotes(text[: hit.start()] + words + text[hit.end() :]) - known) == 1, hit
            tried += 1
    assert tried >= 18


def test_a_finding_quotes_both_sides_and_names_what_may_explain_it():
    (finding,) = regdiff.check(sample("25-036"), sample("23-118")).findings
    ((was, now),) = finding.quotes
    assert (was.source, was.words, now.source, now.words) == ("23-118", "", "Exhibit A", "unmodified")
    assert was.place.line and now.place.line
    assert "missing (RA2403-7), which may be the cause" in finding.message


RULE = "LILEX\n\n712. DUTIES\n\n712.A. Fees\n\nA member pays {} monthly.\n\n712.B. Records\n\nA member keeps {}books."


def test_lost_underlines_may_be_the_cause():
    text = filing(RULE.format("~~gold~~ silver", ""), blackline="A")
    (finding,) = regdiff.check(parsed(text), parsed(filing(RULE.format("gold", ""), number="29-001"))).findings
    assert "No mark of insertion survives" in finding.message


def test_the_address_is_the_sections_after_the_filing():
    before = "LILEX\n\n712. DUTIES\n\na. A member pays monthly.\n\nb. A member keeps five books."
    text = "LILEX\n\n712. DUTIES\n\n~~a. A member pays monthly.~~\n\n~~b.~~ <u>a.</u> A member keeps six books."
    assert found(filing(text), filing(before, number="29-001")) == [("unmarked-change", "rule/LILEX/712.a")]


def test_the_prior_text_comes_from_earlier_filings_in_the_archive(tmp_path):
    later = filing(RULE.format("~~gold~~ <u>tin</u>", "no "), number="30-002", effective="July 1, 2030")
    archive = held(tmp_path, filing(RULE.format("gold", "")), later)
    for given in (tmp_path / "file1", archive.find("30-002")):
        assert [(f.code, f.address) for f in archive.check(given).findings] == [("unmarked-change", "rule/LILEX/712.B")]
    assert archive.check(tmp_path / "file0").against is None


def test_a_blackline_and_a_clean_copy_that_differ():
    assert found(filing(RULE.format("~~gold~~ <u>tin</u>", ""), RULE.format("tin", ""))) == []
    assert found(filing(RULE.format("~~gold~~ <u>tin</u>", ""), RULE.format("zinc", ""))) == [
        ("exhibit-mismatch", "rule/LILEX/712.A")
    ]


def test_a_table_filed_apart_is_no_copy_of_the_rule():
    assert not found(filing(RULE.format("~~gold~~ <u>tin</u>", ""), "Rule 712.B. Fees Table (under separate cover)"))


def test_an_announced_blackline_with_no_marks():
    assert found(filing(RULE.format("tin", ""), blackline="A")) == [("marks-missing", "rule/LILEX/712")]


@pytest.mark.parametrize(("old", "new"), [("22-041", "22-014"), ("02/07/22", "02/08/22"), ('"LILEX"', '"BROBOT"')])
def test_cover_and_letter_disagree(old, new):
    text = (FILINGS / "lilex-22-041.txt").read_text(encoding="utf-8")
    assert found(text.replace(old, new, 1)) == [("cover-letter-mismatch", "cover")]


@pytest.mark.parametrize(
    ("sentence", "count"),
    [
        ("It is set out in Exhibits A and B.", 0),
        ("It is set out in Appendix B.", 1),
        ("It is set out in Exhibit D.", 1),
        ("Exhibit D is filed under separate cover.", 0),
        ("It follows Appendix C to Part 38.", 0),
    ],
)
def test_attachment_names(sentence, count):
    assert found(letter(sentence, "Text.", "More.")) == [("attachment-name", "letter")] * count


def test_a_weekday_that_does_not_fit():
    assert found(letter("Trading opens Monday, June 3, 2030.")) == []
    assert found(letter("Trading opens Friday, June 3, 2030.")) == [("weekday", "letter")]


@pytest.mark.parametrize(
    ("filed", "effective", "sentence", "short"),
    [
        ("May 6, 2030", "May 20, 2030", "", False),
        ("May 7, 2030", "May 20, 2030", "", True),
        ("May 20, 2030", "June 3, 2030", "", True),  # Memorial Day
        ("October 7, 2030", "October 21, 2030", "", True),  # Columbus Day, on which markets open
        ("May 20, 2030", "May 1, 2030", "", True),
        ("May 20, 2030", "May 21, 2030", "It is an emergency rule.", False),
        ("May 20, 2030", "May 21, 2030", "It is not an emergency rule.", True),
        ("May 20, 2030", "May 21, 2030", "It delists a contract that has no open interest.", False),
    ],
)
def test_ten_business_days(filed, effective, sentence, short):
    text = letter(sentence, filed=filed, effective=effective)
    assert found(text) == [("lead-time", "letter")] * short
    assert not found(text.replace("40.6(a)", "40.6(d)"))


REFERRING = (
    "LILEX\n\n712. DUTIES\n\n712.A. Scope\n\nA member follows {}.\n\n~~712.B. Fees~~\n\n~~A member pays.~~\n\n"
    "~~712.C.~~ <u>712.B.</u> Records\n\nA member keeps books.\n\n~~712.D.~~ <u>712.C.</u> Audits\n\nAn auditor visits."
)


@pytest.mark.parametrize(
    ("reference", "stale"),
    [
        ("Section B. below", True),
        ("Sections A. and D.", True),
        ("Rule 712.C", True),
        ("<u>Rule 712.D</u>", True),
        ("Section A.", False),
        ("Section ~~D.~~ <u>C.</u>", False),
        ("~~Section D.~~ Section C.", False),
        ("Section B. of Rule 800", False),
        ("Rule 800.B", False),
        ("712.D", True),
        ("712.A and 800.B", False),
    ],
)
def test_a_reference_to_a_section_that_went_or_was_renumbered(reference, stale):
    assert found(filing(REFERRING.format(reference))) == [("stale-reference", "rule/LILEX/712.A")] * stale


def test_the_real_filings():
    f20, f23, f24 = (
        regdiff.read(shared(f"filings/{name}.txt")) for name in ("cme-20-202", "cbot-23-274", "nymex-24-173")
    )
    assert [f.code for f in regdiff.check(f20).findings] == ["cover-letter-mismatch", "weekday"]
    assert not regdiff.check(f23).findings
    unmarked = [f.address for f in regdiff.check(f24, f23).findings if f.code == "unmarked-change"]
    assert unmarked == ["rule/CBOT/539.C.3", "rule/CBOT/539.C.3.c", "rule/NYMEX-COMEX/539.C.3"]


@pytest.mark.parametrize("form", ["{short}., June 3, 2030", "{short} 6/3/2030", "June 3, 2030 ({name})"])
def test_a_weekday_may_be_shortened_or_follow_its_date(form):
    assert not found(letter(f"Trading opens {form.format(short='Mon', name='Monday')}."))
    text = letter(f"Trading opens {form.format(short='Thurs', name='Thursday')}.")
    (finding,) = regdiff.check(parsed(text)).findings
    assert re.match("(June 3, |6/3/)2030 is a Monday, not a Thursday", finding.message)
