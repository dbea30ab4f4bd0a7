import json
from dataclasses import replace
from datetime import date

import pytest

from regdiff.cli.originals import write_originals
from regdiff.model.history import Stored


def names(run, *options):
    return [file["name"] for file in json.loads(run("list", "--format", "json", *options).out)["files"]]


def test_add_reports_each_bad_file_and_goes_on(run, filings):
    printed = run("add", "absent.txt", filings / "lilex-22-041.txt", "old.txt", status=2)
    absent, undated = printed.err.splitlines()
    assert "absent.txt" in absent
    assert "old.txt" in undated and "--effective" in undated
    assert printed.out.endswith("3 files: 1 added and 2 failed.\n")
    assert names(run) == ["lilex-22-041.txt"]


def test_the_option_beats_the_environment_which_beats_the_default(run, filings, folder, monkeypatch):
    monkeypatch.setenv("REGDIFF_ARCHIVE", "named.db")
    run("add", filings / "lilex-22-041.txt")
    run("add", filings / "lapex-25-036.txt", "--archive", "given.db")
    assert (names(run), names(run, "--archive", "given.db")) == (["lilex-22-041.txt"], ["lapex-25-036.txt"])
    assert not (folder / "regdiff.db").exists()


def test_a_result_cannot_overwrite_the_archive(run, archive):
    assert "would be overwritten" in run("list", "--format", "json", "-o", archive, status=2).err


@pytest.mark.usefixtures("archive")
def test_remove_takes_out_nothing_unless_it_knows_every_name(run):
    assert "99-999" in run("remove", "23-119", "99-999", status=2).err
    assert run("remove", "23-119").out == "Removed brobot-23-119.txt.\n"
    assert "brobot-23-119.txt" not in names(run)


@pytest.mark.usefixtures("archive")
def test_export_gives_the_same_bytes_and_spares_a_different_file(run, filings, folder):
    (folder / "out").mkdir()
    (folder / "out/lilex-22-041.txt").write_text("mine")
    assert "a different file" in run("export", "-o", "out", status=2).err
    assert (folder / "out/lilex-22-041.txt").read_text() == "mine"
    assert (folder / "out/lapex-25-036.txt").read_bytes() == (filings / "lapex-25-036.txt").read_bytes()
    assert run("export", "25-036", "-o", "out").out.startswith("present")


def test_exported_names_stay_in_the_folder_and_apart(folder):
    file = Stored("", "", 0, "text", date(2030, 1, 1))
    stored = ["../up.txt", str(folder / "whole.txt"), "..\\back.txt", "..", "same.txt", "SAME.txt"]
    files = [replace(file, id=str(n) * 64, name=name) for n, name in enumerate(stored)]
    write_originals(files, lambda each: each.id.encode(), folder / "out")
    expected = {"up.txt", "whole.txt", "back.txt", "original", "same-44444444.txt", "SAME-55555555.txt"}
    assert {path.name for path in (folder / "out").iterdir()} == expected


def test_verify_tells_a_whole_archive_from_a_damaged_one(run, archive):
    assert "is whole: 4 files and 0 rulings" in run("verify").out
    archive.write_bytes(archive.read_bytes()[:8192])
    assert len(run("verify", status=2).err.splitlines()) == 1
