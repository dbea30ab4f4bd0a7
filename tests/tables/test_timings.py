import pytest

import regdiff
from tests.history.archives import held
from tests.samples import filing
from tests.tables.test_protocols import timings

BY_INSTRUMENT = [("futures", 4, None), ("options", 12, None)]


def windows(text):
    return [(each.products, each.min_seconds, each.max_seconds) for each in timings(text)]


@pytest.mark.parametrize(
    "text",
    [
        "It waits at least 4 seconds for futures and at least 12 seconds for options.",
        "It waits at least four (4) seconds in the case of futures and twelve (12) seconds in the case of options.",
        "It waits at least 4 seconds for futures contracts, or 12 for options on futures.",
        "It waits at least 4 seconds (futures) or 12 seconds (options).",
        "It waits at least 4 and 12 seconds for futures and options, respectively.",
        "For futures, it waits at least 4 seconds. For options, it waits at least 12 seconds.",
        "Futures orders must wait 4 seconds, and options orders must wait 12 seconds.",
        "A futures order must wait 4 seconds; an option order must wait 12 seconds.",
        "(1) Futures\n\nIt waits at least 4 seconds.\n\n(2) Options\n\nIt waits at least 12 seconds.",
    ],
)
def test_windows_by_instrument(text):
    assert windows(text) == BY_INSTRUMENT


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It waits at least 4 seconds (12 seconds for options).", [(None, 4, None), ("options", 12, None)]),
        ("It waits at least 4 seconds for futures and options.", [(None, 4, None)]),
        ("Futures and options must wait 4 seconds.", [(None, 4, None)]),
        ("In Tea, Tin, and options on futures it waits 4 seconds.", [("Tea, Tin, and options", 4, None)]),
        ("Futures wait 4 seconds. Options must go within 9 seconds.", [("futures", 4, None), ("options", None, 9)]),
        ("It goes 4 to 9 seconds later for futures and 1 to 2 minutes later for options.",
         [("futures", 4, 9), ("options", 60, 120)]),
        ("It waits at least two hours.", [(None, 7200, None)]),
        ("It must go within an hour.", [(None, None, 3600)]),
        ("It waits at least half a minute.", [(None, 30, None)]),
        ("It waits at least one and a half minutes.", [(None, 90, None)]),
        ("It waits at least 1 minute and 15 seconds.", [(None, 75, None)]),
        ("It goes between 1 minute and 90 seconds later.", [(None, 60, 90)]),
        ("It goes between 30 seconds and two minutes later.", [(None, 30, 120)]),
        ("It waits at least three full minutes.", [(None, 180, None)]),
        ("It waits at least 250ms and no more than 3 mins.", [(None, 0.25, 180)]),
        ("It waits for a second order.", []),
    ],
)  # fmt: skip
def test_units_and_scopes(text, expected):
    assert windows(text) == expected


def test_an_archive_finds_a_rule_that_speaks_only_of_minutes(tmp_path):
    text = "It waits at least 1 minute for futures and 3 minutes for options."
    with held(tmp_path, filing(f"LILEX\n\n712. CROSSES\n\na. Fast Cross (“F-Cross”)\n\n{text}")) as archive:
        found = archive.timings(only=regdiff.Filter(product="tea", instrument="options"))
    assert [each.min_seconds for each in found.timings] == [180]
