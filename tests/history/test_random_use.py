"""However an archive came to hold its originals and rulings, it answers as one that is built afresh from them."""

import random
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date, timedelta

import pytest

import regdiff
from tests.history.letters import books, dues, letter, marked
from tests.history.test_rulings import policy
from tests.history.test_store import DYING

ACT = """
import datetime, regdiff
path, act, name, day, series = sys.argv[1:]
archive = regdiff.Archive(path)
if act == "add":
    archive.add(name, effective=datetime.date.fromisoformat(day), series=series or None, jobs=1)
elif act == "remove":
    archive.remove(archive.files()[0])
else:
    archive.resolve(archive.points(everything=True)[0].id, reading=1)
"""
STEPS = ["add"] * 8 + ["rule"] * 8 + ["state"] * 3 + ["remove"] * 3 + ["undo"] * 2 + ["kill"] * 3


def originals(folder):
    """Each with its series. The two series have like words, and the last two letters are copies that disagree."""
    texts = [(policy(f"{n} days", f" {series}."), series) for series in "PQ" for n in ("nine", "four", "two")]
    for n, days in enumerate(["ten", marked("ten", "six"), marked("six", "one"), marked("six", "three")]):
        says = f"amends these rules, effective June {min(n, 2) + 3}, 2030."
        texts.append((letter(f"30-00{min(n, 2)}", "2030-01-02", says, f"{dues(days)}\n\n{books()}"), None))
    for n, (text, _) in enumerate(texts):
        (folder / f"file{n}").write_text(text, encoding="utf-8")
    return [(folder / f"file{n}", series) for n, (_, series) in enumerate(texts)]


def answers(archive):
    editions = [e for part in archive.parts() for e in archive.editions(part)]
    texts = [(e.part, e.effective, e.exact, e.text, e.changes) for e in editions]
    blames = [archive.blames(part) for part in archive.parts()]
    return archive.files(), texts, blames, archive.points(everything=True), archive.lapsed()


def afresh(archive, path, folder):
    """A new archive of the same originals, added in another order, with what people said copied into it."""
    folder.mkdir()
    fresh = regdiff.Archive(folder / "fresh.db")
    with closing(sqlite3.connect(path)) as connection:
        for id_, name, day, series in connection.execute("SELECT id, name, effective, series FROM files").fetchall():
            (folder / name).write_bytes(archive.original(archive.find(id_)))
            fresh.add(folder / name, effective=day and date.fromisoformat(day), series=series, jobs=1)
        connection.execute("ATTACH ? AS fresh", (str(folder / "fresh.db"),))
        with connection:
            for table in ("rulings", "statements"):
                connection.execute(f"INSERT INTO fresh.{table} SELECT * FROM main.{table}")
    return fresh


@pytest.mark.parametrize("seed", [1, 2])
def test_it_answers_as_one_built_afresh(tmp_path, seed):
    chance, files, path = random.Random(seed), originals(tmp_path), tmp_path / "a.db"
    standing, killed = set(), 0
    with regdiff.Archive(path) as archive:
        for file, series in files:
            archive.add(file, effective=series and date(2030, 1, chance.randint(1, 28)), series=series, jobs=1)
        for n, step in enumerate(chance.sample(STEPS, len(STEPS)), 1):
            (file, series), day = chance.choice(files), date(2030, 2, 1) + timedelta(chance.randrange(200))
            if step == "add":  # or correct the date of one that is there
                assert not archive.add(file, effective=day, series=series, jobs=1)[0].error
            elif step == "state":
                archive.state(chance.choice(archive.files()), effective=day)
            elif step == "remove":
                archive.remove(chance.choice(archive.files()))
            elif step == "rule":
                ruling = chance.choice([{"reading": 1}, {"reading": 2}, {"text": "twelve"}])
                standing.add(archive.resolve(chance.choice(archive.points(everything=True)).id, **ruling).id)
            elif step == "undo" and standing:
                archive.undo(point := chance.choice(sorted(standing)))
                standing.remove(point)
            elif step == "kill":
                act = chance.choice(["add", "remove", "rule"])
                words = map(str, (chance.randrange(10, 70), path, act, file, day, series or ""))
                done = subprocess.run([sys.executable, "-c", DYING + ACT, *words], capture_output=True, check=False)
                assert not done.stderr
                killed += done.returncode != 0
            found = {p.id for p in archive.points(everything=True) if p.state == "ruled"}
            found |= {each.id for each in archive.lapsed()}
            assert found >= standing if step == "kill" else found == standing, "no ruling is lost in silence"
            standing = found
            if n % 9 == 0:
                with afresh(archive, path, tmp_path / f"after{n}") as fresh:
                    assert answers(archive) == answers(fresh)
        assert killed and not archive.verify().repaired
