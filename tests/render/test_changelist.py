import csv
import io

import openpyxl

from regdiff.render.blackline import changelist
from tests.samples import compared


def records(comparison):
    return list(csv.DictReader(io.StringIO(changelist.as_csv(comparison).lstrip("\ufeff"))))


def test_a_row_has_the_citation_class_words_and_place(fees):
    wanted = {"No.": "1", "Citation": "§ 1", "Significance": "substantive", "Old text": "ten", "New place": "line 3"}
    assert wanted.items() <= records(fees)[0].items()


def test_every_change_has_a_row_and_noise_comes_last(twins):
    rows = records(twins)
    assert len(rows) == len(twins.changes)
    assert (rows[0]["No."], rows[-1]["Significance"]) == ("1", "noise")


def test_no_text_becomes_a_formula():
    comparison = compared("No person shall trade.", "No =SUM(A1) shall trade.")
    assert records(comparison)[0]["New text"] == "'=SUM(A1)"
    cell = openpyxl.load_workbook(io.BytesIO(changelist.as_xlsx(comparison)))["Changes"]["G2"]
    assert (cell.value, cell.data_type) == ("=SUM(A1)", "s")


def test_text_too_long_for_a_cell_goes_on_in_the_next_rows():
    comparison = compared("1. Fees\n\nPay.", "1. Fees\n\nPay.\n\n2. Terms\n\n" + "A 🗸 member pays. " * 4000)
    _, *rows = openpyxl.load_workbook(io.BytesIO(changelist.as_xlsx(comparison)))["Changes"].values
    assert "".join(row[6] for row in rows) == comparison.changes[0].new
    assert all(len(row[6].encode("utf-16-le")) <= 2 * 32_767 for row in rows)
    assert [(row[0], row[-1]) for row in rows] == [(1, "1 of 3"), (1, "2 of 3"), (1, "3 of 3")]
