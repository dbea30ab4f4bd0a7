import csv
import io
import zipfile
from datetime import date, datetime

import openpyxl
import pytest

from regdiff.render.sheets import Sheet, as_csv, as_xlsx


def sheet(*values):
    columns = [f"c{n}" for n, _ in enumerate(values)]
    return Sheet("Records", columns, [dict(zip(columns, values, strict=True))])


def cells(records):
    return openpyxl.load_workbook(io.BytesIO(as_xlsx([records]))).active[2]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+2", "@SUM(A1)", "  =1", "\t=1", "\n=1", "＝1"])
def test_text_never_becomes_a_formula(text):
    assert list(csv.reader(io.StringIO(as_csv(sheet(text)))))[1] == [f"'{text}"]
    (cell,) = cells(sheet(text))
    assert (cell.value, cell.data_type, cell.quotePrefix) == (text, "s", True)


def test_values_keep_their_types():
    records = sheet('✓ "a", b', 0, -1.5, None, True, date(2030, 1, 2), ["x", "y"], "#N/A", "\x00")
    header, row, end = as_csv(records).split("\r\n")
    assert header.startswith('\ufeff"c0"') and not end
    assert row == '"✓ ""a"", b",0,-1.5,"","TRUE","2030-01-02","x, y","#N/A","[U+0000]"'
    assert [cell.value for cell in cells(records)][1:7] == [0, -1.5, None, True, datetime(2030, 1, 2), "x, y"]
    assert cells(records)[7].data_type == "s"


def test_a_workbook_does_not_know_when_it_was_written():
    content = as_xlsx([sheet("a")])
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        assert {each.date_time[0] for each in package.infolist()} == {1980}
        assert package.read("docProps/core.xml").count(b"1980-01-01T") == 2
    assert content == as_xlsx([sheet("a")])
