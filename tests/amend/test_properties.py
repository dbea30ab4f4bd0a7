"""What holds of any amendment."""

import random

import pytest

import regdiff
from regdiff.api import read_bytes
from regdiff.render.blackline import docx, excerpt, printable
from tests.amend.rulebooks import amended, as_text, rulebook

SEEDS = 40
WRITERS = {"html": lambda paper: printable.html(paper).encode(), "docx": docx.blackline}


def read(book):
    return read_bytes(as_text(book).encode(), "rulebook")


def exhibit(old, new, form="html"):
    return read_bytes(WRITERS[form](excerpt.exhibit(regdiff.compare(old, new))), "exhibit")


def contents(document):
    return [(s.address, s.heading, s.text) for s in document.sections()]


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_excerpt_of_two_texts_turns_the_first_into_the_second(seed, form):
    rng = random.Random(seed)
    book = rulebook(rng)
    old, new = read(book), read(amended(rng, book, rng.sample(sorted(book), rng.randint(1, 4))))
    filing = exhibit(old, new, form)
    result = regdiff.apply(old, filing)
    assert not result.conflicts
    assert contents(result.document) == contents(new)
    assert not regdiff.check(filing, old).findings


@pytest.mark.parametrize("seed", range(SEEDS))
def test_amendments_of_different_rules_commute(seed):
    rng = random.Random(seed)
    book = rulebook(rng)
    places = rng.sample(sorted(book), 4)
    old = read(book)
    first, second = (exhibit(old, read(amended(rng, book, own))) for own in (places[:2], places[2:]))
    one, other = regdiff.apply(old, first, second), regdiff.apply(old, second, first)
    assert not one.conflicts + other.conflicts
    assert contents(one.document) == contents(other.document) != contents(old)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_an_amendment_that_is_already_made_conflicts_and_changes_nothing(seed):
    rng = random.Random(seed)
    book = rulebook(rng)
    old, new = read(book), read(amended(rng, book, rng.sample(sorted(book), 2)))
    result = regdiff.apply(new, exhibit(old, new))
    assert result.conflicts
    assert contents(result.document) == contents(new)
