"""The library writes what the command writes."""

import subprocess
import sys

import lxml.html
import pytest

import regdiff
from tests.samples import FILINGS, compared

OLD, NEW = FILINGS / "lilex-23-118.txt", FILINGS / "lapex-25-036.txt"
FEES = sorted((FILINGS / "fees").iterdir())


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("archive") / "rules.db"
    with regdiff.Archive(path) as archive:
        archive.add([OLD, NEW, *FEES])
    return path


def assert_same(tmp_path, result, command, suffix, **options):
    ours, theirs = tmp_path / f"ours.{suffix}", tmp_path / f"theirs.{suffix}"
    regdiff.write(result, ours, **options)
    subprocess.run([sys.executable, "-m", "regdiff", *map(str, command), "-o", theirs], check=True, capture_output=True)
    assert ours.read_bytes() == theirs.read_bytes()


@pytest.mark.parametrize(
    ("command", "files", "suffix"),
    [("compare", [OLD, NEW], "docx"), ("compare", [OLD], "md"), ("apply", FEES, "html"), ("check", [NEW], "json")],
)
def test_a_result_on_files(tmp_path, command, files, suffix):
    assert_same(tmp_path, getattr(regdiff, command)(*files), [command, *files], suffix)


def test_an_excerpt(tmp_path):
    assert_same(tmp_path, regdiff.compare(OLD, NEW), ["compare", OLD, NEW, "--excerpt"], "html", excerpt=True)


@pytest.mark.parametrize(
    ("ask", "command", "suffix"),
    [
        (lambda archive: archive.log(), ["log"], "md"),
        (lambda archive: archive.show("702"), ["show", "702"], "txt"),
        (lambda archive: archive.blame("702"), ["blame", "702"], "json"),
        (lambda archive: archive.search("storage"), ["search", "storage"], "txt"),
        (lambda archive: archive.table(), ["table", "show"], "csv"),
        (lambda archive: archive.cell_log("fee schedule"), ["table", "log", "--table", "fee schedule"], "xlsx"),
    ],
)
def test_an_archives_answer(tmp_path, store, ask, command, suffix):
    with regdiff.Archive(store) as archive:
        assert_same(tmp_path, ask(archive), [*command, "--archive", store], suffix)


@pytest.mark.parametrize(("result", "name", "cause"), [([], "a.txt", "empty"), (3, "a.txt", "no command writes")])
def test_what_is_no_result_is_refused(tmp_path, result, name, cause):
    with pytest.raises(regdiff.RegdiffError, match=cause):
        regdiff.write(result, tmp_path / name)


def test_a_notebook_gets_the_page_in_a_frame_and_its_text_stays_text():
    bundle = compared("A fee is due.", 'A fee & a "fine" are due.')._repr_mimebundle_(include=None, exclude=None)
    (frame,) = lxml.html.fragments_fromstring(bundle["text/html"])
    assert '& a "fine"' in lxml.html.fromstring(frame.get("srcdoc")).text_content()
    assert "fine" in bundle["text/plain"]
