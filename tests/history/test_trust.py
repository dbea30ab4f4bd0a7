"""An archive says only what its originals say, whatever was done to the rest of it."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date

import pytest

import regdiff
from regdiff.history.store import database, faults, files, seals, tools
from regdiff.readers import installed
from tests.history.archives import edition, held

TEXTS = [edition("Fees", 712, n, 10 + n, f"June {n}, 2030", n - 1) for n in (1, 2, 3)]


def answers(archive):
    rule = "lilex 712"
    return archive.files(), archive.log(), archive.show(rule), archive.blame(rule), archive.search("office")


def asked(path):
    """The answers, and the reasons for which files were read."""
    told = set()
    with regdiff.Archive(path, progress=lambda what, *_: told.add(what)) as archive:
        return answers(archive), " ".join(sorted(told))


def alter(path, script):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.create_function(
            "forged", 1, lambda blob: zlib.compress(zlib.decompress(blob).replace(b"office", b"cellar"))
        )
        connection.executescript(script)


@pytest.fixture
def path(tmp_path):
    with held(tmp_path, *TEXTS, path=tmp_path / "a.db") as archive:
        answers(archive)
    return tmp_path / "a.db"


ALTERATIONS = [
    "UPDATE readings SET document = forged(document)",
    "UPDATE readings SET stored = x'00'",
    "UPDATE timelines SET days = forged(days)",
    "UPDATE lineages SET origins = (SELECT origins FROM lineages WHERE position = 0)",
    "DELETE FROM holdings WHERE address != 'advisory'",
    "UPDATE holdings SET subject = CAST(x'ff' AS TEXT)",
    "UPDATE words SET text = 'nothing'",
    "UPDATE words_content SET c0 = 'nothing'",
    "DELETE FROM words_config",
    "INSERT INTO acts SELECT id, '30-001' FROM files",
    "INSERT INTO holdings SELECT 'stray', address, series, root, position, effective, subject, rule, exchanges, number,"
    " earlier, supersedes, owners, formerly, whole FROM holdings",
    "INSERT INTO failures SELECT id, 'it hung' FROM files",
    "INSERT INTO scans SELECT id, 'key', x'00' FROM files; UPDATE submissions SET number = '9'",
    "CREATE TRIGGER t AFTER INSERT ON readings BEGIN DELETE FROM originals; END",
    "ALTER TABLE holdings RENAME TO own; CREATE VIEW holdings AS SELECT * FROM own LIMIT 1",
]


@pytest.mark.parametrize("script", ALTERATIONS)
def test_what_was_altered_is_repaired_by_verify_and_not_believed_in_a_copy(path, script):
    expected, _ = asked(path)
    alter(path, script)
    assert asked(shutil.copy(path, path.with_name("copy.db")))[0] == expected
    with regdiff.Archive(path) as archive:
        assert archive.verify().repaired
        assert answers(archive) == expected
        assert archive.verify().repaired == ()
    assert asked(path) == (expected, "")


def test_a_sound_archive_needs_no_repair_though_it_grew_or_was_copied(path, tmp_path):
    (tmp_path / "more").write_text(edition("Fees", 712, 4, 20, "May 1, 2030"), encoding="utf-8")
    with regdiff.Archive(path) as archive:
        archive.add(tmp_path / "more")
    for each in (shutil.copy(path, tmp_path / "copy.db"), path):
        with regdiff.Archive(each) as archive:
            assert archive.verify().repaired == ()
        assert asked(each)[1] == ""


def test_the_command_names_its_repairs(path):
    alter(path, ALTERATIONS[0])
    line = [sys.executable, "-m", "regdiff", "verify", "--archive", path, "--format", "json"]
    told = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
    assert told["repaired"] == [f"what was read from file{n}" for n in range(3)]


def test_users_who_share_a_file_each_read_it_once(path, monkeypatch):
    reasons = []
    for user in (b"one", b"two", b"one", b"two"):
        monkeypatch.setattr(seals, "_key", lambda user=user: user)
        reasons.append("from elsewhere" in asked(path)[1])
    assert reasons == [True, True, False, False]


def test_the_key_is_kept_in_the_first_folder_that_is_private(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(seals, "_folders", lambda: [tmp_path / "file" / "state", tmp_path / "state"])
    assert seals._key.__wrapped__() == seals._key.__wrapped__() == (tmp_path / "state" / "key").read_bytes()


def test_a_read_only_archive_is_derived_in_memory(path, monkeypatch):
    expected, _ = asked(path)
    alter(path, ALTERATIONS[0] + "; DELETE FROM seals")
    before = path.read_bytes()
    monkeypatch.setattr(database.Store, "is_writable", lambda _: False)
    assert asked(path)[0] == expected
    with regdiff.Archive(path) as archive:
        with pytest.raises(regdiff.RegdiffError, match="differs from the originals"):
            archive.verify()
        with pytest.raises(regdiff.RegdiffError, match="for writing"):
            archive.remove(archive.files()[0])
    assert path.read_bytes() == before


def test_an_open_archive_follows_a_file_that_it_cannot_write(path, monkeypatch):
    alter(path, "DELETE FROM seals")
    with regdiff.Archive(path) as archive, monkeypatch.context() as patch:
        patch.setattr(archive._store, "is_writable", lambda: False)
        assert archive.revision() is archive.revision() and len(archive.files()) == 3
        with regdiff.Archive(path) as owner:
            owner.remove(owner.find("file2"))
        assert [each.name for each in archive.files()] == ["file0", "file1"]
        assert "12 days" in archive.show("lilex 712.A").sections[0].text


def test_an_open_archive_takes_changes_once_it_can_be_written(path, monkeypatch):
    alter(path, "DELETE FROM seals")
    with regdiff.Archive(path) as archive:
        with monkeypatch.context() as patch:
            patch.setattr(database.Store, "is_writable", lambda _: False)
            stored = archive.find("file2")
        archive.remove(stored)
    assert len(asked(path)[0][0]) == 2


def test_a_change_can_be_tried_again_once_there_is_room(path):
    alter(path, "DELETE FROM seals; DROP TABLE readings; DROP TABLE timelines; DROP TABLE words; VACUUM")
    with regdiff.Archive(path) as archive:
        archive._store.rows("PRAGMA max_page_count = 1")
        stored = archive.find("file2")
        with pytest.raises(regdiff.RegdiffError, match="make room and try again"):
            archive.remove(stored)
        archive.remove(stored)
    assert len(asked(path)[0][0]) == 2


@pytest.mark.skipif(sys.platform == "win32", reason="an open file cannot be replaced there")
def test_an_open_archive_follows_a_restored_backup(path, tmp_path):
    backup = shutil.copy(path, tmp_path / "backup.db")
    with regdiff.Archive(path) as archive:
        archive.remove(archive.find("file2"))
        backup.replace(path)
        assert len(archive.files()) == 3
        archive.remove(archive.find("file0"))
    assert [each.name for each in asked(path)[0][0]] == ["file1", "file2"]


@pytest.mark.parametrize(("library", "again"), [("ftfy", True), ("pdfplumber", False)])
def test_a_file_is_read_again_when_a_library_that_reads_it_changes(path, monkeypatch, library, again):
    assert installed.versions()[library]
    monkeypatch.setitem(installed.versions(), library, "999")
    assert ["library" in asked(path)[1] for _ in range(2)] == [again, False]


def test_ocr_is_repeated_only_when_it_could_go_better(tmp_path, monkeypatch):
    from PIL import Image

    from regdiff.history.reading import worker
    from regdiff.model.text import Run
    from regdiff.readers import ocr
    from regdiff.readers.paged.page import Page, Span

    if not worker._can_fork():
        pytest.skip("only a forked worker has the mock")

    def read_page(number, *_):
        (tmp_path / f"{time.time_ns()}.read").touch()
        return Page(number, 600, 800, (Span((Run("A member pays the quetzal fee."),), 70, 300, 100, 11),), scanned=True)

    def install(stamp):
        for module in (ocr, tools):
            monkeypatch.setattr(module, "ocr_stamp", lambda: stamp)

    def count(ask=regdiff.Archive.files):
        with regdiff.Archive(tmp_path / "a.db") as archive:
            ask(archive)
            assert not archive.warnings
        return len(list(tmp_path.glob("*.read")))

    monkeypatch.setattr(ocr, "read_page", read_page)
    monkeypatch.setattr(ocr, "find_engine", lambda: None)
    install("first")
    Image.new("L", (1275, 1650), 255).save(tmp_path / "scan.png")
    day = date(2030, 1, 1)
    assert count(lambda archive: archive.add(tmp_path / "scan.png", series="Fees", effective=day)) == 1
    monkeypatch.setattr(files, "engine_stamp", lambda: "a better parser")
    assert count() == 1
    install("")
    assert count() == 1
    install("second")
    assert (count(), count(), count(regdiff.Archive.verify)) == (2, 2, 3)
    count(lambda archive: archive.remove(*archive.files()))
    with closing(sqlite3.connect(tmp_path / "a.db")) as connection:
        assert not connection.execute("SELECT * FROM scans").fetchall()


@pytest.mark.parametrize("only", [False, True])
def test_a_removed_file_leaves_no_words(path, tmp_path, only):
    secret = tmp_path / "quetzalname.txt"
    secret.write_text(edition("Quetzal", 800, 7, 5, "May 1, 2031") + " Quetzal buys." * 900, encoding="utf-8")
    with regdiff.Archive(path) as archive:
        (added,) = archive.add(secret)
        archive.state(added.stored, exact=True, note="quetzal told us")
        assert archive.search("quetzal")
        alter(path, "PRAGMA secure_delete = OFF; CREATE TABLE old AS SELECT * FROM originals; DROP TABLE old")
        archive.add(sorted(tmp_path.glob("file*")), only=True) if only else archive.remove(added.stored)
        assert not [each for each in tmp_path.glob("a.db*") if b"uetzal" in each.read_bytes().lower()]
        assert archive.verify().repaired == () and len(archive.files()) == 3


def test_a_removal_tells_of_the_traces_that_a_reader_holds(path, monkeypatch):
    monkeypatch.setattr(database, "_PATIENCE", 0)
    with closing(sqlite3.connect(path, isolation_level=None)) as reader, regdiff.Archive(path) as archive:
        reader.executescript("PRAGMA journal_mode = WAL; BEGIN; SELECT * FROM files")
        with pytest.raises(regdiff.RegdiffError, match="traces of deleted text may stay"):
            archive.remove(archive.find("file2"))
        reader.rollback()
        assert archive.verify().files == 2
        assert not [each for each in path.parent.glob("a.db*") if b"13 days" in each.read_bytes()]


def test_threads_share_an_archive(path, tmp_path):
    expected, _ = asked(path)
    with regdiff.Archive(tmp_path / "b.db") as archive, ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda n: (archive.add(tmp_path / f"file{n}"), archive.log()), range(3)))
        assert list(pool.map(lambda _: answers(archive), range(8))) == [expected] * 8


def test_a_question_does_not_wait_for_a_writer(path):
    expected, _ = asked(path)
    alter(path, "DELETE FROM timelines; DELETE FROM lineages")
    with closing(sqlite3.connect(path, isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        start = time.monotonic()
        assert asked(path)[0] == expected and time.monotonic() - start < 60


def test_a_full_disk_refuses_a_file_and_still_answers(path, tmp_path):
    expected, _ = asked(path)
    (tmp_path / "long").write_text(TEXTS[0] + " A member signs." * 9000, encoding="utf-8")
    with regdiff.Archive(path) as archive:
        archive._store.rows("PRAGMA max_page_count = 1")
        with pytest.raises(regdiff.RegdiffError, match="the disk is full"):
            archive.add(tmp_path / "long")
        assert answers(archive) == expected


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("disk I/O error", "the disk failed"),
        ("string or blob too big", "too big"),
        ("no such module: fts5", "lacks FTS5"),
        ("Cannot operate on a closed database.", "is closed"),
        ("bad parameter or other API misuse", "a fault in regdiff"),
        ("attempt to write a readonly database", "-journal"),
        ("database disk image is malformed", "is damaged"),
    ],
)
def test_only_damage_is_called_damage(tmp_path, message, cause):
    if "readonly" in message:
        (tmp_path / "a.db-journal").touch()
    told = str(faults.explained(str(tmp_path / "a.db"), sqlite3.Error(message), writable=False)).partition("a.db: ")[2]
    assert cause in told and ("damaged" in told) == ("malformed" in message)


@pytest.mark.parametrize(
    "script",
    [
        "UPDATE files SET effective = 'soon'",
        "INSERT INTO statements SELECT NULL, id, '', 'until', 'soon', '', 'Ann', '' FROM files",
    ],
)
def test_a_kept_date_that_is_no_date_is_damage(path, script):
    alter(path, script)
    for ask in (regdiff.Archive.verify, regdiff.Archive.log):
        copy = shutil.copy(path, path.with_name(ask.__name__))
        with regdiff.Archive(copy) as archive, pytest.raises(regdiff.RegdiffError, match=r"damaged \(it holds 'soon'"):
            ask(archive)


def test_a_folder_is_no_archive(tmp_path):
    with pytest.raises(regdiff.RegdiffError, match="this is a folder"):
        regdiff.Archive(tmp_path).files()


def test_nothing_is_taken_from_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("tesseract", "tesseract.exe", "click.py", "ftfy.py", "rapidfuzz.py"):
        (tmp_path / name).write_text("raise SystemExit(9)")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "filing").write_text(TEXTS[0], encoding="utf-8")
    subprocess.run([sys.executable, "-m", "regdiff", "add", "filing"], check=True, capture_output=True)
    monkeypatch.setenv("PATH", os.pathsep.join(["", "."]))
    assert installed.tesseract_program() is None


@pytest.mark.skipif(sys.platform == "win32", reason="the folder is named otherwise there")
def test_a_damaged_template_cache_is_rebuilt(tmp_path):
    (tmp_path / "a.txt").write_text(TEXTS[0], encoding="utf-8")
    line = [sys.executable, "-m", "regdiff", "compare", "a.txt", "a.txt", "--format", "html"]

    def page():
        return subprocess.run(
            line, cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)}, capture_output=True
        ).stdout

    expected, cached = page(), list(tmp_path.rglob("*.cache"))
    for each in cached:
        each.write_bytes(each.read_bytes().replace(b"<html", b"<lost"))
    assert cached and b"<html" in expected and page() == expected
    assert not any(b"<lost" in each.read_bytes() for each in cached)
