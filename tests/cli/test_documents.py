import json

import pytest


def changed(printed):
    return [(change["old"], change["new"]) for change in json.loads(printed.out)["changes"]]


def test_compare_prints_the_changes(run):
    printed = run("compare", "old.txt", "new.txt")
    assert "[-ten-]{+five+}" in printed.out
    assert printed.err == ""


def test_one_file_gives_the_filers_own_marks(run, filings):
    assert ("should", "must") in changed(run("compare", filings / "lilex-23-118.txt", "--format", "json"))


def test_only_keeps_to_one_section(run):
    assert changed(run("compare", "old.txt", "new.txt", "--only", "2", "--format", "json")) == [("", ",")]


def test_an_address_that_fits_several_sections_gets_the_candidates(run, filings):
    printed = run("compare", filings / "lilex-23-118.txt", "--only", "539.C", status=2)
    assert "rule/LILEX/539.C, rule/BROBOT/539.C" in printed.err


@pytest.mark.parametrize(("new", "status"), [("old.txt", 0), ("comma.txt", 0), ("new.txt", 1)])
def test_exit_code_says_whether_there_is_something_to_read(run, new, status):
    assert run("compare", "old.txt", new, "--exit-code", status=status).out.startswith("Changes from")


@pytest.mark.parametrize("command", ["parse", "compare"])
def test_warnings_go_to_standard_error_and_into_json(run, filings, command):
    twins = [filings / "lilex-23-118.txt"] * (command == "compare") + [filings / "brobot-23-119.txt"]
    printed = run(command, *twins, "--format", "json")
    warning = next(each for each in json.loads(printed.out)["warnings"] if each["code"] == "marks-missing")
    assert f"warning: {warning['message']} [marks-missing]" in printed.err.splitlines()


def test_parse_gives_the_outline_by_default(run):
    assert "body/2  Records" in run("parse", "old.txt").out


def test_parse_gives_the_whole_text(run, folder):
    assert run("parse", "old.txt", "--format", "text").out == (folder / "old.txt").read_text()


@pytest.mark.parametrize(("side", "wait"), [("before", "thirty (30)"), ("after", "forty-five (45)")])
def test_parse_gives_either_side(run, filings, side, wait):
    parsed = json.loads(run("parse", filings / "lilex-23-118.txt", "--side", side, "--format", "json").out)
    assert wait in next(each["text"] for each in parsed["sections"] if each["address"] == "advisory/3.D")


@pytest.mark.parametrize("command", [("parse",), ("compare", "old.txt")])
@pytest.mark.parametrize("kind", ["missing", "empty", "binary", "folder"])
def test_a_bad_input_is_named_in_one_line(run, folder, command, kind):
    (folder / "empty").touch()
    (folder / "binary").write_bytes(bytes(range(256)) * 8)
    (folder / "folder").mkdir()
    printed = run(*command, kind, status=2)
    assert printed.out == ""
    assert printed.err.startswith(f"regdiff: {kind}")
    assert printed.err.count("\n") == 1
