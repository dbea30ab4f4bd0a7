import os
import shutil
import signal
import sqlite3
import sys
from contextlib import closing

import pytest

import regdiff
from regdiff.cli.scratch import UNFINISHED
from regdiff.history.reading import adding
from tests.history.dockets import ended, eventually, is_gone

# A script with no __main__ guard.
SCRIPT = """
import multiprocessing, sys, regdiff
multiprocessing.set_start_method(sys.argv[1])
print("started", file=sys.stderr)
for added in regdiff.Archive().add("files", jobs=2):
    print(added.error or added.outcome, file=sys.stderr)
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a process that is stuck in C code")


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_file_that_crashes_its_reader_fails_alone(docket, method):
    docket.write("segfault", "sound", "exit", "memory", "bug", "sound")
    (docket.folder / "script.py").write_text(SCRIPT)
    status, lines = ended(docket.start("script.py", method))
    told = ["started", "1-segfault.txt: its reader crashed (segm", "added", "3-exit.txt: its reader crashed (exit"]
    told += ["4-memory.txt: there is not enough memory", "5-bug.txt: its reader failed (ZeroDivisionError", "added"]
    assert status == 0
    assert [words in line for words, line in zip(told, lines, strict=True)] == [True] * len(told), lines
    assert docket.equals_serial(docket.files.glob("*sound*"))


@pytest.mark.parametrize(("fault", "timeout", "cause"), [("hang", 0.5, "--timeout"), ("segfault", 300, "crashed")])
def test_the_only_file_fails_with_one_line(docket, fault, timeout, cause):
    docket.write(fault)
    status, (line,) = docket.run("add", "files", "--timeout", timeout)
    assert status == 2 and f"1-{fault}.txt" in line and cause in line


def test_progress_is_no_hang_and_one_file_has_all_the_cores(docket):
    docket.write("slow")
    assert docket.run("add", "files", "--timeout", 2.5, "--jobs", 4) == (0, [])
    assert [cores for *_, cores in docket.readings("slow")] == [4]


def test_the_order_of_finishing_changes_nothing(docket):
    docket.write("gate", "sound", "sound", "sound")
    shutil.copy(docket.files / "1-gate.txt", docket.files / "2-twin.txt")
    adding = docket.start("-m", "regdiff", "add", "files", "--jobs", 2)
    eventually(lambda: len(docket.readings("sound")) == 3)
    (docket.folder / "open").touch()
    assert ended(adding) == (0, [])
    assert [cores for *_, cores in docket.readings("gate")] == [1]
    assert docket.equals_serial(docket.files)


def test_few_files_are_in_memory_at_once(docket, monkeypatch):
    docket.write(*["sound"] * 9)
    loaded, ahead, load = [], [], adding.load
    monkeypatch.setattr(adding, "load", lambda path: loaded.append(path) or load(path))
    regdiff.Archive(":memory:").add(docket.files, jobs=2, progress=lambda _, done, __: ahead.append(len(loaded) - done))
    assert len(loaded) == 9 and max(ahead) <= 4


@linux
@pytest.mark.parametrize(
    ("kill", "number", "status"), [(os.kill, signal.SIGKILL, -9), (os.killpg, signal.SIGINT, 130)], ids=["kill", "^C"]
)
def test_workers_die_with_their_parent_and_the_add_resumes(docket, kill, number, status):
    docket.write("sound", "hang")
    adding = docket.start("-m", "regdiff", "add", "files", "--jobs", 1)
    ((worker, _, _),) = eventually(lambda: docket.readings("hang"))
    eventually(docket.stored)
    kill(adding.pid, number)
    assert ended(adding) == (status, [])
    eventually(lambda: is_gone(worker))
    (docket.files / "2-hang.txt").unlink()
    assert docket.run("add", "files") == (0, [])
    assert len(docket.readings("sound")) == 1


def test_a_report_resumes_and_ends_as_a_fresh_one_would(docket):
    docket.write("sound", "sound", "sound", "gate")
    first = docket.start("-m", "regdiff", "report", "files", "-o", "site", "--jobs", 1)
    eventually(lambda: docket.readings("gate") and len(docket.stored(f"site/{UNFINISHED}")) == 3)
    first.kill()
    for name in ("2-sound.txt", "4-gate.txt"):
        (docket.files / name).unlink()
    (docket.files / "3-sound.txt").rename(docket.files / "renamed.txt")
    assert docket.run("report", "files", "-o", "site") == (0, [])
    assert len(docket.readings("sound")) == 4  # the renamed one again, for its name is in what was read
    assert docket.run("report", "files", "-o", "fresh") == (0, [])
    site, fresh = (
        {path.relative_to(top): path.read_bytes() for path in top.rglob("*") if path.is_file()}
        for top in (docket.folder / "site", docket.folder / "fresh")
    )
    assert site == fresh and not list(docket.folder.rglob("*.db*"))


def test_a_file_that_crashes_after_an_upgrade_is_kept_and_not_tried_by_each_question(docket):
    docket.write("sound", "segfault")
    with regdiff.Archive(docket.folder / "regdiff.db") as archive:
        archive.add(docket.files)
    with closing(sqlite3.connect(docket.folder / "regdiff.db", isolation_level=None)) as connection:
        connection.execute("UPDATE engine SET stamp = 'an earlier release'")
    for _ in range(2):
        status, (line,) = docket.run("log")
        assert status == 0 and "2-segfault.txt is kept, but left out" in line
    assert len(docket.readings("segfault")) == 1
    with regdiff.Archive(docket.folder / "regdiff.db") as archive:
        assert [added.outcome for added in archive.add(docket.files)] == ["present", "updated"]


@pytest.mark.parametrize("options", [{"jobs": 0}, {"timeout": 0}, {"timeout": float("nan")}])
def test_limits_that_allow_nothing_are_refused(docket, options):
    with pytest.raises(regdiff.RegdiffError, match="give"):
        regdiff.Archive(":memory:").add(docket.files, **options)
