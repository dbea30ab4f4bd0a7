import json

import pytest
from jsonschema import Draft202012Validator

from tests.amend.test_patching import BOOK, LEGEND
from tests.cli.test_history import SCHEMAS
from tests.samples import parsed

MARKED = "Rule 7.1 Fees\n\n(a) A member pays a fee of ~~$2~~ <u>$3</u> within ten days of the trade.\n"


@pytest.fixture(autouse=True)
def files(folder):
    (folder / "book.txt").write_text(BOOK, encoding="utf-8")
    (folder / "fee.txt").write_text(LEGEND + MARKED, encoding="utf-8")


def test_json_fits_its_schema_and_only_exit_code_makes_a_conflict_fail(run):
    printed = json.loads(run("apply", "book.txt", "fee.txt", "fee.txt", "--format", "json").out)
    Draft202012Validator(SCHEMAS.contents("apply.json"), registry=SCHEMAS).validate(printed)
    assert [(c["address"], c["filing"]) for c in printed["conflicts"]] == [("body/7.1.a", "fee.txt")]
    run("apply", "book.txt", "fee.txt", "--exit-code")
    assert "already made" in run("apply", "book.txt", "fee.txt", "fee.txt", "--exit-code", status=1).err


@pytest.mark.parametrize("suffix", ["txt", "md", "html", "docx"])
def test_each_format_holds_the_whole_conformed_text(run, folder, suffix):
    run("apply", "book.txt", "fee.txt", "-o", f"new.{suffix}")
    text = " ".join(parsed((folder / f"new.{suffix}").read_bytes()).text().split())
    assert "a fee of $3 within ten days" in text
    assert "A notice takes effect when it is received." in text
