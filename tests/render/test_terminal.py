import re

import pytest

import regdiff
from regdiff.render.blackline import terminal
from tests.render.conftest import FILINGS


def test_without_colour_marks_are_brackets(fees):
    written = terminal.blackline(fees, color=False)
    assert "within [-ten-]{+five+} days." in written
    assert "On request{+,+} a member" in written
    assert "\x1b" not in written


def test_with_colour_deletions_are_struck_and_insertions_underlined(fees):
    assert "\x1b[31;9mten\x1b[0m \x1b[32;4mfive\x1b[0m" in terminal.blackline(fees, color=True)


@pytest.mark.parametrize("color", [False, True])
def test_lines_fit_the_width(editions, color):
    written = re.sub(r"\x1b\[[\d;]+m", "", terminal.blackline(editions, color=color, width=72))
    assert max(map(len, written.splitlines())) <= 72


def test_a_style_never_runs_over_the_end_of_a_line(editions):
    codes = [re.findall(r"\x1b\[([\d;]+)m", line) for line in terminal.blackline(editions, color=True).splitlines()]
    assert {line[-1] for line in codes if line} == {"0"}


def test_noise_is_counted_and_not_listed(twins):
    written = " ".join(terminal.blackline(twins, color=False).split())
    assert "put down to extraction noise" in written
    assert "{+pretrade+}" not in written


def test_the_outline_gives_details_addresses_and_repairs():
    written = terminal.outline(regdiff.read(FILINGS / "brobot-23-119.txt"), color=False)
    for phrase in ("23-119", "September 5, 2023", "rule/BROBOT/539.C.3.d", "blackline without marks", "Repairs"):
        assert phrase in written
