"""Word, PDF and spreadsheet output, from each command that makes a blackline."""

import pytest

from tests.samples import need_pdf_writer

COMMANDS = [("compare", "old.txt", "new.txt"), ("between", "2022-06-01", "2025-06-01"), ("across", "539.C")]


@pytest.mark.usefixtures("archive")
@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("suffix", "opening"), [("docx", "PK"), ("xlsx", "PK"), ("pdf", "%PDF"), ("csv", "\ufeff")])
def test_the_suffix_picks_the_format(run, folder, command, suffix, opening):
    if suffix == "pdf":
        need_pdf_writer()
    run(*command, "-o", f"out.{suffix}")
    assert (folder / f"out.{suffix}").read_bytes().startswith(opening.encode())


def test_an_excerpt_is_html_unless_another_format_is_named(run):
    assert "additions underscored" in run("compare", "old.txt", "new.txt", "--excerpt").out


@pytest.mark.parametrize("choice", [("--format", "json"), ("-o", "out.csv")])
def test_an_excerpt_in_another_format_is_refused(run, choice):
    assert "choose html, docx or pdf" in run("compare", "old.txt", "new.txt", "--excerpt", *choice, status=2).err
