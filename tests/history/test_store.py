import pickle
import shutil
import sqlite3
import subprocess
import sys
import zlib
from contextlib import closing
from pathlib import Path

import pytest

import regdiff
from regdiff.history.store import files
from tests.history.archives import story
from tests.samples import FILINGS

TEXTS = sorted(FILINGS.glob("*.txt"))
FORMAT_1 = Path(__file__).with_name("format-1.db")
ADD = "import sys, regdiff; sys.exit(any(each.error for each in regdiff.Archive(sys.argv[1]).add(sys.argv[2:])))"
# Dies as the nth statement starts. A tiny cache makes SQLite write to the file in the midst of a transaction.
DYING = """
import os, signal, sqlite3, sys
connect, left = sqlite3.connect, int(sys.argv.pop(1))
def count(statement):
    global left
    left -= not statement.startswith("--")
    if left < 0:
        os.kill(os.getpid(), signal.SIGKILL)
def traced(*arguments, **options):
    connection = connect(*arguments, **options)
    connection.execute("PRAGMA cache_size = 1")
    connection.set_trace_callback(count)
    return connection
sqlite3.connect = traced
"""


def filled(path, files=TEXTS):
    with regdiff.Archive(path) as archive:
        assert not [added.error for added in archive.add(files) if added.error]
        return story(archive)


def execute(path, statement, *values):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.execute(statement, values)


@pytest.fixture(scope="module")
def expected():
    return filled(":memory:")


@pytest.fixture
def path(tmp_path):
    filled(tmp_path / "a.db")
    return tmp_path / "a.db"


def test_order_and_repeats_change_nothing(path, expected):
    assert filled(":memory:", [*TEXTS[::-1], TEXTS[1]]) == expected
    with regdiff.Archive(path) as archive:
        assert {added.outcome for added in archive.add(TEXTS)} == {"present"}


def test_a_bad_file_is_named_and_the_rest_go_on(tmp_path):
    (tmp_path / "empty.txt").touch()
    added = regdiff.Archive(":memory:").add([tmp_path / "empty.txt", tmp_path / "absent.txt", TEXTS[0]])
    assert [each.outcome for each in added] == ["failed", "failed", "added"]
    assert "empty.txt: the file is empty" in added[0].error


def test_originals_come_back_and_removal_undoes_an_add(path):
    with regdiff.Archive(path) as archive:
        assert {archive.original(stored) for stored in archive.files()} == {each.read_bytes() for each in TEXTS}
        archive.remove(archive.find("25-036"))
        assert story(archive) == filled(":memory:", [each for each in TEXTS if "25-036" not in each.name])


def test_an_add_that_is_killed_loses_nothing(tmp_path):
    files, counts = TEXTS[:2], set()
    expected = filled(":memory:", files)
    for statements in range(1, 400, 9):
        path = tmp_path / f"{statements}.db"
        run = subprocess.run([sys.executable, "-c", DYING + ADD, str(statements), path, *files], check=False)
        if run.returncode == 0:
            break
        with regdiff.Archive(path) as archive:
            try:
                counts.add(archive.verify().files)
            except regdiff.RegdiffError as error:  # killed before the archive was laid out
                assert "the file is empty" in str(error) and not path.stat().st_size
        assert filled(path, files) == expected
    assert run.returncode == 0
    assert {0, 1} <= counts


def test_two_adds_at_once_both_succeed(tmp_path, expected):
    runs = [subprocess.Popen([sys.executable, "-c", ADD, tmp_path / "a.db", *files]) for files in (TEXTS, TEXTS[::-1])]
    assert [run.wait(60) for run in runs] == [0, 0]
    with regdiff.Archive(tmp_path / "a.db") as archive:
        assert (archive.verify().files, story(archive)) == (len(TEXTS), expected)


def test_an_archive_of_format_1_opens_whole(tmp_path):
    """It was made from `filings/` and holds one ruling. Never make it again: it stands for those that users have."""
    with regdiff.Archive(shutil.copy(FORMAT_1, tmp_path)) as archive:
        verified = archive.verify()
        assert (verified.files, verified.rulings, verified.warnings) == (4, 1, ())
        assert [str(entry.effective) for entry in archive.log("rule")] == [
            "2022-02-28",
            "2023-09-25",
            "2025-03-23",
            "2025-03-24",
        ]
        assert "rests untouched on" in archive.show("lilex 539.C.3.a").sections[0].text
        assert [point.basis for point in archive.points(everything=True) if point.state == "ruled"] == ["as printed"]


def test_what_is_derived_is_rebuilt_when_the_code_changes(path, expected, monkeypatch):
    execute(path, "DELETE FROM holdings")
    monkeypatch.setattr(files, "engine_stamp", lambda: "a better parser")
    with regdiff.Archive(path) as archive:
        assert story(archive) == expected


@pytest.mark.parametrize("content", [b"junk", zlib.compress(pickle.dumps(Path.cwd))])
def test_derived_bytes_that_are_no_plain_values_are_not_loaded(path, expected, content):
    execute(path, "UPDATE readings SET document = ?", content)
    execute(path, "UPDATE timelines SET days = ?", content)
    with regdiff.Archive(path) as archive:
        assert story(archive) == expected


@pytest.mark.parametrize(
    ("statement", "cause"),
    [("PRAGMA user_version = 3", "upgrade regdiff"), ("PRAGMA application_id = 7", "no regdiff archive")],
)
def test_a_newer_or_foreign_database_is_refused_untouched(path, statement, cause):
    execute(path, statement)
    before = path.read_bytes()
    with regdiff.Archive(path) as archive, pytest.raises(regdiff.RegdiffError, match=cause):
        archive.add(TEXTS)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "statement", ["UPDATE originals SET content = x'00'", "DELETE FROM originals", "DELETE FROM files"]
)
def test_verify_finds_damage(path, statement):
    execute(path, statement)
    with regdiff.Archive(path) as archive, pytest.raises(regdiff.RegdiffError, match=r"a\.db: .*damaged"):
        archive.verify()


def test_a_question_makes_no_archive(tmp_path):
    with pytest.raises(regdiff.RegdiffError, match="no such archive"):
        regdiff.Archive(tmp_path / "typo.db").log()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("content", [b"", b"S"])
def test_an_archive_cut_to_nothing_is_not_whole_and_is_left_alone(tmp_path, content):
    (tmp_path / "a.db").write_bytes(content)
    with regdiff.Archive(tmp_path / "a.db") as archive:
        for ask in (archive.verify, archive.files):
            with pytest.raises(regdiff.RegdiffError, match="the file is empty"):
                ask()
        assert (tmp_path / "a.db").read_bytes() == content
        archive.add(TEXTS[0])
        assert archive.verify().files == 1
