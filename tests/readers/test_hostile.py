"""Inputs that fuzzing found, and shapes that invite a slow expression or a deep recursion."""

import re
import time
from contextlib import suppress

import pytest

import regdiff
from regdiff.amend.excerpts import as_printed
from regdiff.model import limits
from regdiff.render.blackline.html import blackline
from regdiff.tables.durations import plainly
from tests.readers.word import p
from tests.render.redline.files import package, tracked
from tests.samples import ROOT, filing, parsed

LONG = 100_000  # repeats: linear work on them takes a second or two, and quadratic work minutes
SECONDS = 15  # of this process's CPU time, which other load hardly changes


def through_every_stage(data):
    document = parsed(data)
    with suppress(regdiff.RegdiffError):
        regdiff.read_table(document)
    regdiff.check(document)
    return blackline(regdiff.compare(parsed("The fee is due."), document))


def depth_of(section):
    return max((1 + depth_of(child) for child in section.children), default=0)


def test_a_legend_with_nothing_after_it_is_checked():
    audit = regdiff.check(parsed("Additions are underlined; deletions are [bracketed].\n"))
    assert [finding.code for finding in audit.findings] == ["marks-missing"]


def test_lists_that_nest_without_end_keep_their_text():
    document = parsed("".join(f"1. Fee {n} is due:\n\n(a) if so:\n\n(i) then:\n\n" for n in range(500)))
    assert depth_of(document.after[0]) <= limits.OUTLINE_DEPTH
    assert document.text("after").count("is due") == 500


@pytest.mark.parametrize("name", ["a:", "a:1"])
def test_an_element_with_half_a_name_is_refused(name):
    with pytest.raises(regdiff.RegdiffError, match="malformed at line 2"):
        parsed(f"<?xml version='1.0'?>\n<bill><{name}>Fees</{name}></bill>")


def letter(said):
    return filing("539. Fees\n\nPay monthly.").replace("Sincerely", f"{said}\n\nSincerely")


def test_letters_that_match_only_when_case_is_ignored():
    assert parsed(letter("It is effective \u017fep 1 and October 2, 2030.")).filing
    assert plainly("5 m\u0131n or 5 MIN") == "5 m\u0131n or 5 minutes"


def test_a_long_word_after_an_excerpt_is_passed_at_once():
    rule = "Section 1. Fees\n\nA member pays {} dollars a lot.\n\n"
    base = parsed(
        rule.format("ten") + "".join(f"Section {n}. Limits\n\nThe limit is {n} lots.\n\n" for n in range(2, 9))
    )
    excerpt = parsed(rule.format("ten") + "A" + "a" * 300 + " is sent.")
    start = time.process_time()
    as_printed(base.after[0], excerpt.after[0])
    assert time.process_time() - start < SECONDS


def test_a_row_of_tabs_is_redlined_at_once():
    old, new = (package(p(word, f"<r>{'<tab/>' * 40_000}</r>", "due.")) for word in ("Fees", "Dues"))
    start = time.process_time()
    tracked(old, new)
    assert time.process_time() - start < SECONDS


def test_no_pattern_needs_a_later_python():
    """Python 3.10 has no possessive repeats and no atomic groups."""
    later = re.compile(r"[])][*+?]\+|\(\?>")
    assert not [path.name for path in (ROOT / "regdiff").rglob("*.py") if later.search(path.read_text("utf-8"))]


REPEATED = {
    "comments before any tag": "<!--a-->" * 500 + "Fees",
    "spaces before a pipe": " " * 60_000 + "Fees|a",
    "one row of pipes": "|Fees" * 12_000,
    "an open quote": 'Fees\tb\nc\td\n"' + "\n" * 60_000,
    "a media query": f"<html><style media='{' ' * LONG}!'></style>Fees",
    "a list of media": f"<html><style media='{'a, ' * LONG}!'></style>Fees",
    "nested style rules": f"<html><style>{'all{' * LONG}{'}' * LONG}</style>Fees",
    "a long menu": "<html>Fees<select>" + "<option>a" * 20_000,
    "one note cited often": "<html><p>Fees" + "<a href=#fn1>1</a>" * 5_000 + "<p id=fn1>" + "<b>a</b> " * 1_000,
    "one style rule": "<html><style>" + "p{color:red}" * 20_000 + "</style>Fees" + "<p></p>" * 20_000,
    "nested lists": "<html>Fees" + "<ul><li>" * 900 + "<li>" * 20_000,
    "digits": "Fees " + "1" * LONG,
    "a character reference": f"Fees &#{'9' * LONG}; <a href='&#{'9' * 5_000};'>due</a>",
    "an open entity": f"<?xml version='1.0'?><!DOCTYPE a [<!ENTITY b{' ' * LONG}]><a>Fees</a>",
    "capitals in a letter": letter("A" * LONG),
    "hyphens in a letter": letter(f"The waiver for {'a-' * LONG} is withdrawn."),
}


@pytest.mark.parametrize("shape", REPEATED)
def test_repeated_text_takes_linear_time(shape):
    start = time.process_time()
    assert "Fees" in through_every_stage(REPEATED[shape])
    assert time.process_time() - start < SECONDS
