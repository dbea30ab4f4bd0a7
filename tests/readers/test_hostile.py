"""Inputs that fuzzing found, and shapes that invite a slow expression or a deep recursion."""

import time
from contextlib import suppress

import pytest

import regdiff
from regdiff.model import limits
from regdiff.render.blackline.html import blackline
from tests.samples import parsed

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
}


@pytest.mark.parametrize("shape", REPEATED)
def test_repeated_text_takes_linear_time(shape):
    start = time.process_time()
    assert "Fees" in through_every_stage(REPEATED[shape])
    assert time.process_time() - start < SECONDS
