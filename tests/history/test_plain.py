"""Derived data is plain data."""

import json
import pickle
import zlib
from datetime import date

import pytest

from regdiff.history.store.derived import DamagedError, pack, unpack
from regdiff.model.aside import Fingerprint
from tests.samples import ROOT, sample


def test_a_document_comes_back_whole_with_its_shared_parts_shared():
    document = sample("25-036")
    again, twin = unpack(pack((document, document.after)))
    assert repr(again) == repr(document)
    assert again.inventory == document.inventory
    assert twin is again.after


@pytest.mark.parametrize(
    "value",
    [None, 1.5, "\ud800\0é", (), [(1,), [1]], {"a": [0], ("b", 1): 2}, date(2020, 2, 29), Fingerprint("x", b"\0\xff")],
)
def test_a_value_comes_back_as_it_was(value):
    assert repr(unpack(pack(value))) == repr(value)


@pytest.mark.parametrize(
    "data",
    [
        pickle.dumps(date(2020, 1, 1)),
        json.dumps([["os.system", "exit"], ["()", [0]]]).encode(),
        json.dumps([["()", [0]]]).encode(),
        json.dumps([["Run"], ["()", [0]]]).encode(),
        b"[" * 100_000,
        b"[]",
        json.dumps([["Paragraph", "x"], ["()", [0]]]).encode(),
        json.dumps([["()", 1], *(["()", [n], [n]] for n in range(20)), ["{}", [20], 1], ["()", [21]]]).encode(),
    ],
    ids=["pickle", "no value of the model", "a cycle", "too few fields", "deep", "empty", "wrong field", "nested key"],
)
def test_anything_else_is_damage(data):
    with pytest.raises(DamagedError):
        unpack(zlib.compress(data))


def test_no_module_imports_pickle():
    sources = (ROOT / "regdiff").rglob("*.py")
    assert not [path.name for path in sources if "import pickle" in path.read_text("utf-8")]
