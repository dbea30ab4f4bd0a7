"""Comparisons for the renderers to show, all made by the engine."""

import pytest

import regdiff
from tests.samples import FILINGS


@pytest.fixture(scope="session")
def editions():
    """A protocol deleted at three exchanges, two items relettered, and a table's columns struck."""
    return regdiff.compare(FILINGS / "lilex-23-118.txt", FILINGS / "lapex-25-036.txt")


@pytest.fixture(scope="session")
def twins():
    """One text from two extractors: much noise, a warning, and skipped words."""
    return regdiff.compare(FILINGS / "lilex-23-118.txt", FILINGS / "brobot-23-119.txt")


@pytest.fixture(scope="session")
def own_marks():
    return regdiff.compare(FILINGS / "lilex-23-118.txt")


@pytest.fixture(params=["editions", "twins", "own_marks"])
def sample(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def compare_texts(tmp_path):
    def compare(old, new):
        for name, text in (("old.txt", old), ("new.txt", new)):
            (tmp_path / name).write_text(text, encoding="utf-8")
        return regdiff.compare(tmp_path / "old.txt", tmp_path / "new.txt")

    return compare


@pytest.fixture
def fees(compare_texts):
    """One change of substance and one comma."""
    text = (
        "1. Fees\n\nA member pays the fee within {} days.\n\n2. Records\n\nOn request{} a member shows its records.\n"
    )
    return compare_texts(text.format("ten", ""), text.format("five", ","))
