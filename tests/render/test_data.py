import json
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

from regdiff.render import data


def faults(name, result):
    schema = json.loads((files("regdiff") / "schemas" / f"{name}.json").read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)
    return [f"{error.json_path}: {error.message}" for error in validator.iter_errors(json.loads(data.dumps(result)))]


def test_a_comparison_of_filings_fits_its_schema(sample):
    assert faults("compare", data.comparison(sample)) == []


@pytest.mark.parametrize("side", ["before", "after"])
def test_a_parsed_filing_fits_its_schema(sample, side):
    assert faults("parse", data.document(sample.new, side)) == []


def test_a_document_that_is_no_filing_fits_both_schemas(fees):
    parsed = data.document(fees.new)
    assert (parsed["filing"], parsed["advisory"]) == (None, None)
    assert faults("parse", parsed) + faults("compare", data.comparison(fees)) == []


def test_the_schema_refuses_an_unknown_class(fees):
    result = data.comparison(fees)
    result["changes"][0]["significance"] = "grave"
    assert [fault.partition(":")[0] for fault in faults("compare", result)] == ["$.changes[0].significance"]


def test_a_change_holds_its_words_and_their_place(fees):
    change = data.comparison(fees)["changes"][0]
    expected = {"op": "replace", "old": "ten", "new": "five", "new_address": "body/1", "old_line": 3, "old_page": None}
    assert {name: change[name] for name in expected} == expected


def test_counts_add_up_to_every_change(sample):
    result = data.comparison(sample)
    assert sum(result["counts"].values()) == len(result["changes"])


def test_dates_are_iso(editions):
    assert data.document(editions.new)["filing"]["filed"] == "2025-03-07"
