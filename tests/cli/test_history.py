import json
import re
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

SCHEMAS = Registry().with_resources(
    (each.name, Resource.from_contents(json.loads(each.read_text("utf-8"))))
    for each in (files("regdiff") / "schemas").iterdir()
)


def flat(printed):
    return " ".join(printed.out.split())


def data(run, *arguments):
    return json.loads(run(*arguments, "--format", "json").out)


def point_at(run, words):
    (point,) = [each["id"] for each in data(run, "resolve", "--all")["points"] if each["shown"] == words]
    return point


@pytest.mark.usefixtures("archive")
@pytest.mark.parametrize(
    "line",
    [
        "add old.txt --series Fees --effective 2030-01-01",
        "list",
        "remove 23-119",
        "export -o out",
        "verify",
        "log",
        "show advisory --as-of 2024-01-01",
        "blame lilex.539",
        "search broker",
        "resolve --all",
        "report -o site",
        "between 2022-06-01 2025-06-01",
        "across 539.C",
    ],
)
def test_each_result_fits_its_schema(run, line):
    command = line.split()[0]
    schema = "compare.json" if command in ("between", "across") else f"history.json#/$defs/{command}"
    validator = Draft202012Validator(
        {"$ref": schema}, registry=SCHEMAS, format_checker=Draft202012Validator.FORMAT_CHECKER
    )
    assert [error.message for error in validator.iter_errors(data(run, *line.split()))] == []


@pytest.mark.usefixtures("archive")
@pytest.mark.parametrize("form", ["text", "md", "html"])
def test_the_log_tells_an_edit_once_and_names_the_gap(run, form):
    told = flat(run("log", "--format", form))
    assert told.count("Rule 539.C.3.b at LILEX, BROBOT and LAPEX/BLEFEX") == 1
    assert "after September 25, 2023 and no later than" in told
    assert "RA2403-7 is named in the filings but not in the archive" in told


@pytest.mark.usefixtures("fees")
def test_the_full_log_shows_each_change_in_its_context(run):
    assert "within [-ten-]{+five+} days" in flat(run("log", "--full"))
    assert "[-ten-]" not in run("log").out


@pytest.mark.usefixtures("fees")
def test_show_and_blame_follow_the_day(run):
    assert "within ten days" in run("show", "1", "--as-of", "2030-12-31").out
    assert "within five days" in run("show", "1", "--series", "Fees").out
    assert "2031-01-01 five" in flat(run("blame", "1"))
    assert "2031" not in run("blame", "1", "--as-of", "2030-12-31").out


@pytest.mark.usefixtures("archive")
def test_a_day_in_a_gap_is_said_to_be_uncertain(run):
    printed = run("show", "lilex 539.c.3.a", "--as-of", "2024-01-01")
    assert "Not certain" in printed.out
    assert "RA2403-7" in printed.err


@pytest.mark.usefixtures("fees")
def test_search_gives_the_dates(run):
    assert "gone on January 1, 2031" in flat(run("search", "ten", "days"))
    assert run("search", "zebra").out == "No edition holds these words.\n"


@pytest.mark.parametrize("typed", ["1/2/2030", "20300102", "2030-02-30"])
def test_a_bad_date_is_refused_with_the_form_to_use(run, typed):
    for line in (["show", "1", "--as-of", typed], ["between", "2030-01-01", typed]):
        (error,) = run(*line, status=2).err.splitlines()
        assert typed in error and "YYYY-MM-DD" in error


@pytest.mark.usefixtures("archive")
def test_blacklines_from_the_archive_speak_of_days_and_exchanges(run):
    assert "Old: the text of June 1, 2022" in run("between", "2022-06-01", "2025-06-01").out
    told = flat(run("across", "539.C", "--base", "LILEX"))
    assert told.startswith("LILEX Rule 539.C compared with BROBOT, LAPEX/BLEFEX")
    assert "(against LILEX Rule" in told and "(was " not in told


@pytest.mark.usefixtures("fees")
@pytest.mark.parametrize(("ruling", "words"), [(["--reading", "1"], "ten"), (["--text", "six"], "six")])
def test_a_ruling_changes_the_text_until_it_is_undone(run, ruling, words):
    point = point_at(run, "five")
    assert "checked" in run("resolve", point, *ruling, "--note", "checked").out
    assert f"within {words} days" in run("show", "1").out
    run("resolve", point, "--undo")
    assert "within five days" in run("show", "1").out


@pytest.mark.usefixtures("fees")
def test_a_change_ruled_to_be_damage_leaves_the_log(run):
    assert "“five”" in run("log").out
    run("resolve", point_at(run, "five"), "--damage")
    assert "“five”" not in run("log").out


@pytest.mark.usefixtures("archive")
def test_the_site_gives_the_ids_that_resolve_knows(run, folder):
    run("report", "-o", "site")
    pages = " ".join(page.read_text("utf-8") for page in folder.glob("site/changes/*"))
    offered = set(re.findall(r"regdiff resolve (\w+)", pages))
    assert offered and offered <= {point["id"] for point in data(run, "resolve", "--all")["points"]}


@pytest.mark.parametrize("line", ["--reading 1", "abc", "abc --undo --reading 1", "abc --undo --note x", "--note x"])
def test_resolve_refuses_an_unclear_ruling(run, line):
    assert "regdiff resolve --help" in run("resolve", *line.split(), status=2).err
