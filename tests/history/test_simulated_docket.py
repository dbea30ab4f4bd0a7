"""A docket whose true text on each day is known, for it is drawn up from that."""

import random
from datetime import date, timedelta

import pytest

import regdiff
from tests.history.letters import letter, marked, spelled, text_on

START = date(2030, 2, 1)
LINES = (
    "A member pays within {} days of the bill, and may appeal within {} weeks of paying.",
    "The clerk keeps each receipt for {} months.",
    "A late member forfeits {} shares of its deposit.",
)
PLACES = 4
FATES = ("stands", "corrected", "withdrawn", "postponed", "temporary", "corrected and postponed")


def rule(words):
    return "712. DUES\n\n" + "\n\n".join(LINES).format(*words)


def simulated(rng):
    """The letters, and the changes that really happened. Amendments overlap in time, but never on the same words."""
    changes = [(START, place, str(10 + place)) for place in range(PLACES)]
    fresh, numbers = iter(range(20, 999)), (f"30-{n:03}" for n in range(2, 999))
    letters = [
        letter("30-001", "2030-01-02", f"adopts a rule, effective {spelled(START)}.", rule(true_on(changes, START)))
    ]
    free, filed = [START] * PLACES, START

    def write(day, says, *exhibits):
        letters.append(letter(number := next(numbers), str(day), says, *exhibits))
        return number

    def blackline(place, new):
        words = true_on(changes, filed)
        words[place] = marked(words[place], new)
        return rule(words)

    for _ in range(8):
        filed = max(filed + timedelta(rng.randint(3, 25)), min(free) + timedelta(1))
        place, fate = rng.choice([n for n in range(PLACES) if free[n] < filed]), rng.choice(FATES)
        day, new = filed + timedelta(rng.randint(15, 70)), str(next(fresh))
        last = day + timedelta(rng.randint(10, 60))
        through = f" through {spelled(last)}" * (fate == "temporary")
        number = write(filed, f"amends its dues, effective {spelled(day)}{through}.", blackline(place, new))
        if fate == "withdrawn":
            write(filed + timedelta(2), f"withdraws Submission No. {number}.")
            continue
        if "corrected" in fate:
            new = str(next(fresh))
            again = write(
                filed + timedelta(1), f"corrects and replaces Submission No. {number}.", blackline(place, new)
            )
            number = rng.choice([number, again])
        if "postponed" in fate:
            write(filed + timedelta(2), f"postpones Submission No. {number} until {spelled(day := last)}.")
        if through:
            changes.append((last + timedelta(1), place, true_on(changes, filed)[place]))
        changes.append((day, place, new))
        free[place] = last + timedelta(1)
    return letters, changes


def true_on(changes, day):
    words = {place: word for when, place, word in sorted(changes) if when <= day}
    return [words[place] for place in range(PLACES)]


@pytest.mark.parametrize("seed", range(8))
def test_the_true_text_on_every_day_in_any_order(tmp_path, seed):
    rng = random.Random(seed)
    letters, changes = simulated(rng)
    rng.shuffle(letters)
    paths = [tmp_path / f"{n}.txt" for n in range(len(letters))]
    for path, text in zip(paths, letters, strict=True):
        path.write_text(text, encoding="utf-8")
    with regdiff.Archive(":memory:") as archive:
        for batch in (paths[::2], paths[1::2]):
            assert not [added.error for added in archive.add(batch, jobs=1) if added.error]
            archive.log()  # what is built from half the docket must not outlast it
        for n in range((max(changes)[0] - START).days + 2):
            day = START + timedelta(n)
            assert text_on(archive, str(day)) == "\n".join(LINES).format(*true_on(changes, day)), day
            assert archive.show("712", day).exact, day
