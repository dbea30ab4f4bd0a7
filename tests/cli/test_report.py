import hashlib
import json
import shutil

import pytest

from regdiff.cli import manifest
from regdiff.cli.manifest import MANIFEST, write_site
from regdiff.model.errors import RegdiffError


def contents(site):
    return {path.relative_to(site).as_posix(): path.read_text("utf-8") for path in site.rglob("*.html")}


def test_files_leave_no_archive_unless_one_is_named(run, filings, folder, monkeypatch):
    monkeypatch.setenv("REGDIFF_ARCHIVE", "named.db")
    run("report", filings / "lilex-22-041.txt", "-o", "one")
    assert not list(folder.glob("*.db"))
    run("report", filings / "lilex-22-041.txt", "-o", "two", "--archive", "named.db")
    run("report", "-o", "three")
    assert contents(folder / "one") == contents(folder / "two") == contents(folder / "three")


def test_a_bad_file_is_reported_and_the_site_still_written(run, filings, folder):
    assert "old.txt" in run("report", "old.txt", filings / "lilex-22-041.txt", "-o", "site", status=2).err
    assert "<strong>Left out.</strong> old.txt" in contents(folder / "site")["index.html"]


@pytest.mark.parametrize("paths", [[], ["old.txt"]])
def test_nothing_to_report_on_writes_nothing(run, folder, paths):
    run("report", *paths, "-o", "site", status=2)
    assert not (folder / "site").exists()


def test_a_site_inside_its_input_folder_is_not_read_back(run, filings, folder):
    (folder / "in").mkdir()
    shutil.copy(filings / "lilex-22-041.txt", folder / "in")
    assert run("report", "in", "-o", "in/site").out == run("report", "in", "-o", "in/site").out


def test_a_second_run_replaces_and_removes_only_its_own_pages(folder):
    site = folder / "site"
    write_site(site, {"index.html": "1", "a/stale.html": "1", "b/edited.html": "1"})
    (site / "b/edited.html").write_text("mine")
    (site / "notes.html").write_text("mine")
    write_site(site, {"index.html": "2"})
    assert contents(site) == {"index.html": "2", "b/edited.html": "mine", "notes.html": "mine"}
    assert not (site / "a").exists()


@pytest.mark.parametrize("earlier", [{}, {"index.html": "1"}])
def test_a_file_that_it_did_not_write_stops_the_whole_run(folder, earlier):
    write_site(folder, earlier)
    (folder / "index.html").write_text("mine")
    with pytest.raises(RegdiffError, match="would be overwritten"):
        write_site(folder, {"first.html": "2", "index.html": "2"})
    assert contents(folder) == {"index.html": "mine"}


def test_neither_a_manifest_nor_a_link_leads_out_of_the_folder(folder):
    site, outside = folder / "site", folder / "old.txt"
    site.mkdir()
    (site / "link").symlink_to(folder)
    claim = [hashlib.sha256(outside.read_bytes()).hexdigest()]
    files = dict.fromkeys(["../old.txt", str(outside), "link/old.txt"], claim)
    (site / MANIFEST).write_text(json.dumps({"format": 1, "files": files}))
    write_site(site, {"index.html": "1"})
    with pytest.raises(RegdiffError, match="link"):
        write_site(site, {"link/page.html": "1"})
    assert outside.exists() and not (folder / "page.html").exists()


@pytest.mark.parametrize("content", ["{", "[]", '{"format": 2, "files": {}}'])
def test_an_unreadable_manifest_is_refused(folder, content):
    (folder / MANIFEST).write_text(content)
    with pytest.raises(RegdiffError, match="no manifest"):
        write_site(folder, {})


def test_a_run_that_was_cut_short_can_be_repeated(folder, monkeypatch):
    write_site(folder, {"a.html": "1", "b.html": "1"})
    save = manifest.save

    def interrupted(path, content):
        if path.name == "b.html":
            raise KeyboardInterrupt
        save(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(manifest, "save", interrupted)
        write_site(folder, {"a.html": "2", "b.html": "2"})
    write_site(folder, {"a.html": "3", "b.html": "3"})
    assert contents(folder) == {"a.html": "3", "b.html": "3"}
