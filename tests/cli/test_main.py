import pytest

import regdiff
from regdiff.cli import program
from regdiff.version import __version__


def test_version(run):
    assert run("--version").out == f"regdiff {__version__}\n"


def test_no_arguments_give_the_help(run):
    assert run().out == run("--help").out


@pytest.mark.parametrize("command", program.commands)
def test_each_command_is_listed_and_has_examples(run, command):
    assert f"\n  {command} " in run("--help").out
    assert f"regdiff {command} " in run(command, "--help").out.partition("Examples:")[2]


@pytest.mark.parametrize("arguments", [["compare"], ["contrast"], ["parse", "old.txt", "--side", "left"]])
def test_a_usage_error_is_one_line_that_points_to_the_help(run, arguments):
    (line,) = run(*arguments, status=2).err.splitlines()
    assert line.endswith(" --help'.")


def test_a_file_name_cannot_break_the_line_or_drive_the_terminal(run):
    (line,) = run("parse", "two\nlines\x1b[2J", status=2).err.splitlines()
    assert "[U+001B]" in line


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [
        (PermissionError(13, "Permission denied", "old.txt"), 2, "regdiff: old.txt: Permission denied\n"),
        (ZeroDivisionError(), 2, "a fault in regdiff"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_a_failure_is_never_taken_for_changes_to_read(run, monkeypatch, error, status, said):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(regdiff, "compare", fail)
    assert said in run("compare", "old.txt", "new.txt", "--exit-code", status=status).err


def test_start_up_loads_neither_the_engine_nor_a_renderer(spawn):
    report = spawn("--help", PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in report.splitlines()}
    assert "click" in loaded
    assert not loaded & {"regdiff.readers", "regdiff.render.wording", "flask", "jinja2", "rapidfuzz", "lxml", "ftfy"}
