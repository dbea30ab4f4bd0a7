import csv
import json

import openpyxl
import pytest
from jsonschema import Draft202012Validator

from tests.cli.test_history import SCHEMAS, data, flat
from tests.samples import shared

pytestmark = pytest.mark.usefixtures("archive")

SMALL = "Rule 7.A. Protocols Table\n\n| Class | F-Cross Futures | F-Cross Options |\n|---|---|---|\n| Tea | ✓ | ask |\n"
RECORDS = {"show": "entries", "log": "events", "timings": "timings"}


@pytest.mark.parametrize("command", RECORDS)
def test_json_fits_its_schema_and_the_exports_hold_the_same_records(run, folder, command):
    result = data(run, "table", command)
    Draft202012Validator({"$ref": f"table.json#/$defs/{command}"}, registry=SCHEMAS).validate(result)
    run("table", command, "-o", "out.csv")
    run("table", command, "-o", "out.xlsx")
    rows = list(csv.DictReader((folder / "out.csv").read_text("utf-8-sig").splitlines()))
    header, *cells = openpyxl.load_workbook("out.xlsx").worksheets[0].values
    protocols = [record["protocol"] for record in result[RECORDS[command]]]
    assert protocols and list(header) == list(rows[0])
    assert protocols == [row["protocol"] for row in rows] == [row[header.index("protocol")] for row in cells]


def test_the_grid_spans_its_header_and_fits_the_screen(run):
    lines = run("table", "show", "--as-of", "2023-01-15").out.splitlines()
    protocols, instruments, first = [line for line in lines if " | " in line][:3]
    assert [part.strip() for part in protocols.split("|")][1:] == ["L-Cross", "B-Cross", "N-Cross", "W-Cross"]
    assert instruments.count("Fut") == instruments.count("Opt") == 4
    assert first.index("✓ 40%") == instruments.index("Opt", protocols.index("N-Cross"))
    assert max(map(len, lines)) <= 100
    assert "blank: not shown as permitted" in " ".join(lines)


def test_an_unreadable_cell_is_unknown_in_every_format(run, folder):
    (folder / "small.md").write_text(SMALL, encoding="utf-8")
    printed = run("table", "show", "small.md")
    assert "Tea | ✓ ?" in flat(printed) and "[unreadable-cell]" in printed.err
    assert [cell["text"] for cell in data(run, "table", "show", "small.md")["unknown"]] == ["ask"]
    assert '"options","unknown"' in run("table", "show", "small.md", "--format", "csv").out
    run("table", "show", "small.md", "-o", "small.xlsx")
    assert "unreadable-cell" in [code for code, _ in openpyxl.load_workbook("small.xlsx")["Warnings"].values]


def test_filters_narrow_each_command(run):
    only = ("--product", "spice", "--protocol", "w", "--exchange", "lilex", "--instrument", "options")
    assert [each["subgroup"] for each in data(run, "table", "show", *only)["entries"]] == ["Spice"]
    assert "3 to 20 seconds for Spice and Silk options" in flat(run("table", "timings", *only))
    assert "No change is known." in run("table", "log", *only).out
    assert "Nothing in the table answers" in run("table", "show", "--product", "moonbeams").out


def test_an_event_has_the_cells_text_and_whole_percentages(run):
    (event,) = data(run, "table", "log", "--protocol", "N-Cross")["events"]
    assert "40%" in event["old"] and json.dumps([event["old_percent"], event["new_percent"]]) == "[40, 60]"
    assert "match percentage changed from 40% to 60%" in flat(run("table", "log"))


def test_a_stated_change_is_quoted(run):
    run("add", shared("filings/cme-20-202.txt"), shared("filings/nymex-24-173.txt"), "--archive", "real.db")
    told = flat(run("table", "log", "--archive", "real.db"))
    assert "for Real Estate options.” - Real Estate, options: removed (the letter names no exchange or" in told


@pytest.mark.parametrize("form", ["text", "md", "html", "json"])
def test_the_changelog_tells_of_a_window_once_for_all_exchanges(run, form):
    told = flat(run("log", "--format", form))
    assert told.count("W-Cross: the window is now 10 to 45 seconds, no longer 10 to 30 seconds") == 1


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("old.txt", "no protocol table"),
        ("old.txt --as-of 2024-01-01", "leave out FILE"),
        ("--side before", "name a FILE"),
        ("--as-of 2001-01-01", "no table is known"),
    ],
)
def test_what_cannot_be_shown_is_refused(run, line, said):
    assert said in run("table", "show", *line.split(), status=2).err
