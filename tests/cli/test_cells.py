import csv

import openpyxl
import pytest
from jsonschema import Draft202012Validator

from tests.cli.test_history import SCHEMAS, data
from tests.history.test_cells import RICE, TEA, fees, yearly


@pytest.fixture(autouse=True)
def prices(folder):
    yearly(folder, fees(TEA, RICE), fees("Tea | =1+1 | $2.10", RICE), path=folder / "regdiff.db").close()


@pytest.mark.parametrize(
    ("command", "schema", "key", "count"),
    [
        (["list"], "list", "tables", 1),
        (["show", "--table", "fees"], "show_cells", "cells", 4),
        (["log", "--table", "fees"], "log_cells", "events", 1),
        (["show", "2030.md", "--table", "fees"], "show_cells", "cells", 4),
        (["list", "2030.md"], "list", "tables", 1),
    ],
)
def test_every_format_holds_the_same_records(run, folder, command, schema, key, count):
    result = data(run, "table", *command)
    Draft202012Validator({"$ref": f"table.json#/$defs/{schema}"}, registry=SCHEMAS).validate(result)
    for suffix in ("csv", "xlsx", "md", "txt"):
        run("table", *command, "-o", f"out.{suffix}")
    _, *rows = csv.reader((folder / "out.csv").read_text("utf-8-sig").splitlines())
    assert len(result[key]) == len(rows) == openpyxl.load_workbook("out.xlsx").worksheets[0].max_row - 1 == count
    assert not any(field.startswith("=") for row in rows for field in row)
    assert all("Trading Fees" in (folder / name).read_text("utf-8") for name in ("out.md", "out.txt"))


def test_a_day_picks_the_edition(run):
    cells = data(run, "table", "show", "--table", "harbour", "--as-of", "2030-12-31")["cells"]
    assert cells[0] == {"table": "Trading Fees", "row": ["Tea"], "column": ["Member"], "text": "$1.10"}


def test_the_protocol_filters_are_refused(run):
    run("table", "log", "--table", "fees", "--product", "tea", status=2)
