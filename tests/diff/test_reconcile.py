"""The last count of words: it catches what a reader drops, and never has to on the samples."""

import itertools
import random
import re
from dataclasses import replace

import pytest

import regdiff
from regdiff.diff.reconcile import UNACCOUNTED
from tests.samples import FILINGS, parsed, shared

SAMPLES = sorted(FILINGS.glob("*-*.*"))
REAL = [
    ("filings/cme-20-202.txt", "filings/cbot-23-274.txt"),
    ("filings/cbot-23-274.txt", "filings/nymex-23-275.txt"),
    ("filings/nymex-23-275.txt", "filings/nymex-24-173.txt"),
    ("filings/nymex-24-173.txt", "filings/nymex-24-173.typeset.pdf"),
    ("filings/nymex-24-173.typeset.pdf", "filings/nymex-24-173.typeset.docx"),
    ("public/github-terms-old.md", "public/github-terms-new.md"),
    ("public/baseline-requirements-old.md", "public/baseline-requirements-new.md"),
    ("public/cme-data-fees-2025.pdf", "public/cme-data-fees-2026.pdf"),
    ("public/fpki-common-policy-v2.5.pdf", "public/fpki-common-policy-v2.6.docx"),
    ("public/kalshi-rulebook-v1.28.txt", "public/kalshi-rulebook-v1.28.pdf"),
]


def unplaced(result):
    return [
        (c.old, c.new, c.old_place.line or c.new_place.line) for c in result.changes if c.reason == UNACCOUNTED.reason
    ]


def test_words_that_a_reader_dropped_are_reported_with_their_place():
    text = "The tenant pays each week.\n\nThe owner mends the roof."
    dropped = replace(parsed(text), inventory=parsed(text + "\n\nThe tenant pays double.").inventory)
    assert unplaced(regdiff.compare(parsed(text), dropped)) == [("", "The tenant pays double", 5)]


def test_it_never_fires_between_the_samples():
    for old, new in itertools.permutations(map(regdiff.read, SAMPLES), 2):
        assert not unplaced(regdiff.compare(old, new)), (old.name, new.name)


@pytest.mark.parametrize("pair", REAL)
def test_it_never_fires_on_real_pairs(pair):
    assert not unplaced(regdiff.compare(*map(shared, pair)))


@pytest.mark.parametrize("path", [path for path in SAMPLES if path.suffix == ".txt"], ids=lambda path: path.name)
def test_any_word_figure_or_sign_of_a_text_file_shows_without_it(path):
    text, old, chance = path.read_text(encoding="utf-8"), regdiff.read(path), random.Random(10)
    spared = [m.span() for m in re.finditer(r"<[^<>]*>|&\w+;|Page \d+|~~(?s:.*?)~~", text)]
    kinds = {r"\b[A-Za-z]{4,}\b": "Forfeit", r"(?<= )\d+(?= )": "947", "%": "‰"}
    for pattern, edit in kinds.items():
        hits = [m for m in re.finditer(pattern, text) if not any(a <= m.start() < b for a, b in spared)]
        for hit in chance.sample(hits, min(len(hits), 30 if edit.isalpha() else 8)):
            result = regdiff.compare(old, parsed(text[: hit.start()] + edit + text[hit.end() :]))
            where = text[max(hit.start() - 30, 0) : hit.end() + 30]
            assert any(c.significance != "noise" for c in result.changes), where
            assert not unplaced(result), where
    assert not [
        c for c in regdiff.compare(old, parsed(text.replace("\n", "\r\n"))).changes if c.significance != "noise"
    ]
