"""The benchmark's known answers and its scoring rule."""

from random import Random

import pytest

from benchmarks import rulebooks, samples
from benchmarks.noise import NOISES, damaged
from benchmarks.planting import Answer, Pair
from benchmarks.scoring import Reported, placed, score
from benchmarks.tools import by_diff_match_patch, by_difflib, by_regdiff
from tests.samples import compared

RULEBOOK = rulebooks.revised(12_000, edited=0.3, sections=2, moves=2)
EDIT = Answer("modal", (100, 105), (100, 103))
MOVE = Answer("move", (400, 500), (900, 1000))


def without(text, spans):
    for start, end in sorted(spans, reverse=True):
        text = text[:start] + text[end:]
    return text.split()


def test_a_seed_decides_the_rulebook():
    assert rulebooks.revised(5000, 3) == rulebooks.revised(5000, 3) != rulebooks.revised(5000, 4)


@pytest.mark.parametrize("pair", [RULEBOOK, *(samples.revised_filing(text, 1) for text in samples.clean_filings())])
def test_the_answers_are_all_that_differs(pair):
    assert len({answer.kind for answer in pair.answers}) > 4
    assert without(pair.old, [a.old for a in pair.answers]) == without(pair.new, [a.new for a in pair.answers])


@pytest.mark.parametrize("noise", NOISES.values())
def test_a_span_keeps_its_words_through_damage(noise):
    text = rulebooks.revised(60_000).old + "ZZZ"
    noisy, [(start, end)] = damaged(text, [(len(text) - 3, len(text) - 1)], noise, Random(1))
    assert noisy != text
    assert noisy[start:end] == "ZZ"


@pytest.mark.parametrize(
    ("changes", "outcomes", "false"),
    [
        ([], "hidden hidden", 0),
        ([Reported(EDIT.old, EDIT.new), Reported(MOVE.old, MOVE.new, "move")], "found named", 0),
        ([Reported(MOVE.old, (400, 400)), Reported((1000, 1000), MOVE.new)], "hidden found", 0),
        ([Reported(EDIT.old, EDIT.new, editorial=True)], "hidden hidden", 1),
        ([Reported((106, 110), (104, 108))], "hidden hidden", 1),
        ([Reported((0, 2000), (0, 2000))], "buried buried", 1),
    ],
)
def test_the_scoring_rule(changes, outcomes, false):
    scored = score([EDIT, MOVE], changes)
    assert " ".join(outcome for _, outcome in scored.outcomes) == outcomes
    assert len(scored.false) == false


def test_every_tool_places_an_edit_alike():
    old = "1. Fees\n\n(a) A member, if asked, shall pay the fee.\n\n(b) The Board sets it.\n"
    new, at = old.replace("shall", "must"), old.index("shall")
    [answer] = placed(Pair(old, new, (Answer("modal", (at, at + 5), (at, at + 4)),)))
    ours = list(by_regdiff(compared(old, new), old, new).values())
    assert ours == by_difflib(old, new) == by_diff_match_patch(old, new) == [Reported(answer.old, answer.new)]
