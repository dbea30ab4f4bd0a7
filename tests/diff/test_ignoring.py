import json

import pytest
from click.testing import CliRunner

import regdiff
from regdiff.cli.documents import compare
from tests.samples import parsed

DATE = r"\d+ (May|June) \d{4}"


@pytest.mark.parametrize(
    ("old", "new", "ignored"),
    [
        ("by 3 May 2031", "by 9 May 2031", True),
        ("by 3 May 2031", "by 9 June 2032", True),
        ("on 3 May 2031 or 4 May 2031", "on 3 June 2032 or 5 June 2032", True),
        ("by noon", "by noon 3 May 2031", True),
        ("by 3 May 2031", "after 9 May 2031", False),
        ("by 3 May 2031", "by 3 May", False),
        ("by 3 May 2031", "by 3 July 2031", False),
        ("by noon", "by noon or 3 May 2031", False),
        ("in 3 parts by 3 May 2031", "in 4 parts by 3 May 2031", False),
    ],
)
def test_only_what_lies_within_matches_is_ignored(old, new, ignored):
    result = regdiff.compare(
        *(parsed(f"Members pay their dues {when} at the desk.") for when in (old, new)), ignore=[DATE]
    )
    assert result.changes
    assert result.differs is not ignored
    assert all(change.reason == f"ignored: {DATE}" for change in result.changes) is ignored


def test_a_cell_and_a_whole_line():
    table = "| Item | Due |\n|---|---|\n| Seat | {} |\n| Locker | {} |\n"
    old, new = table.format("3 May 2031", "never"), "Draft 7\n\n" + table.format("4 May 2031", "daily")
    result = regdiff.compare(parsed(old), parsed(new), ignore=[DATE, r"^Draft \d+$"])
    assert [change.new for change in result.changes if not change.ignored] == ["daily"]


@pytest.mark.parametrize("pattern", ["(", "", "a{99999999999999999999}"])
def test_a_bad_pattern_is_named_before_any_file_is_read(pattern):
    with pytest.raises(regdiff.RegdiffError, match="pattern to ignore"):
        regdiff.compare("absent", "absent", ignore=[pattern])


def test_counts_and_the_exit_code_follow_but_an_exhibit_keeps_the_mark(tmp_path):
    paths = [tmp_path / name for name in ("old.txt", "new.txt")]
    for path, day in zip(paths, (3, 9), strict=True):
        path.write_text(f"Members pay their dues by {day} May 2031 at the desk.")
    arguments = [*map(str, paths), "--ignore", DATE, "--exit-code"]
    result = CliRunner().invoke(compare, [*arguments, "--format", "json"])
    data = json.loads(result.stdout)
    assert (result.exit_code, data["ignored"], data["counts"]["noise"], data["summary"]) == (0, 1, 1, [])
    assert "1 change ignored" in data["headline"]
    assert ">9</ins>" in CliRunner().invoke(compare, [*arguments, "--excerpt"]).stdout
