import os
import stat
import sys
from pathlib import Path

import pytest

from regdiff.cli.output import Output
from regdiff.model.errors import RegdiffError
from regdiff.render.formats import Format

COMPARE = ("compare", "old.txt", "new.txt")
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and terminals")


@pytest.mark.parametrize(
    ("arguments", "opening"),
    [
        (["out.html"], "<!DOCTYPE html>"),
        (["OUT.HTM"], "<!DOCTYPE html>"),
        (["out.json"], "{"),
        (["out.md"], "# Changes"),
        (["out.txt"], "Changes"),
        (["out"], "Changes"),
        (["out.html", "--format", "json"], "{"),
    ],
)
def test_the_suffix_picks_the_format_unless_one_is_named(run, folder, arguments, opening):
    printed = run(*COMPARE, "-o", *arguments)
    assert (folder / arguments[0]).read_text(encoding="utf-8").startswith(opening)
    assert printed.out == ""
    assert printed.err.startswith(f"Wrote {arguments[0]}. 2 changes")


def test_a_dash_is_standard_output(run):
    assert run(*COMPARE, "-o", "-").out == run(*COMPARE).out


@pytest.mark.parametrize(
    ("path", "cause"),
    [("out.rtf", "no format has this suffix"), ("absent/out.html", "does not exist"), (".", "is a folder")],
)
def test_a_bad_destination_is_refused_before_anything_is_read(run, path, cause):
    assert cause in run("parse", "missing.txt", "-o", path, status=2).err


@posix
@pytest.mark.parametrize("path", ["old.txt", "./new.txt", "soft.txt", "hard.txt"])
def test_an_input_is_never_overwritten(run, folder, path):
    (folder / "soft.txt").symlink_to("old.txt")
    (folder / "hard.txt").hardlink_to("new.txt")
    before = (folder / path).read_bytes()
    assert "this is an input" in run(*COMPARE, "-o", path, status=2).err
    assert (folder / path).read_bytes() == before


def test_a_write_that_fails_leaves_the_earlier_file_and_nothing_else(run, folder, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (folder / "out.html").write_text("earlier")
    names = set(folder.iterdir())
    monkeypatch.setattr(os, "fsync", full)
    assert "out.html: cannot be written (no space left on device)" in run(*COMPARE, "-o", "out.html", status=2).err
    assert (folder / "out.html").read_text() == "earlier"
    assert set(folder.iterdir()) == names


@posix
def test_writing_again_keeps_links_and_permissions(run, folder):
    (folder / "private.md").touch(0o600)
    (folder / "link.md").symlink_to("private.md")
    run(*COMPARE, "-o", "link.md")
    assert (folder / "private.md").read_text(encoding="utf-8").startswith("# Changes")
    assert stat.S_IMODE((folder / "private.md").stat().st_mode) == 0o600


@posix
def test_a_named_pipe_is_written_to_and_not_replaced(run, folder):
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        run(*COMPARE, "-o", "pipe")
        assert reader.read().startswith(b"Changes")
    assert (folder / "pipe").is_fifo()


def test_bytes_go_to_a_file_but_not_to_a_terminal(folder, monkeypatch):
    formats = {"raw": Format(lambda result, _: result, (".bin",))}
    Output(formats, None, Path("out.bin"), []).write(b"\xff\x00")
    assert (folder / "out.bin").read_bytes() == b"\xff\x00"
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with pytest.raises(RegdiffError, match="name a file with -o"):
        Output(formats, None, None, []).write(b"\xff\x00")


@posix
@pytest.mark.parametrize(
    ("no_color", "term", "coloured"), [("", "xterm", True), ("1", "xterm", False), ("", "dumb", False)]
)
def test_a_terminal_gets_colour_unless_it_declines(spawn, no_color, term, coloured):
    screen, terminal = os.openpty()
    spawn(*COMPARE, stdout=terminal, NO_COLOR=no_color, TERM=term)
    os.close(terminal)
    shown = os.read(screen, 4096)
    os.close(screen)
    assert b"Changes from" in shown
    assert (b"\x1b[" in shown) is coloured


@posix
@pytest.mark.parametrize(("flags", "status"), [((), 0), (("--exit-code",), 1)])
def test_a_closed_pipe_is_quiet_and_keeps_the_status(spawn, flags, status):
    reader, writer = os.pipe()
    os.close(reader)
    done = spawn(*COMPARE, *flags, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, b"")


def test_output_is_utf8_whatever_the_locale(spawn):
    done = spawn(*COMPARE, LC_ALL="C", PYTHONIOENCODING="ascii", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert "“ten” changed to “five” in § 1.".encode() in done.stdout


def test_the_same_input_gives_the_same_bytes(spawn, filings):
    arguments = ("compare", filings / "lilex-23-118.txt", filings / "brobot-23-119.txt", "--format", "html")
    first, second = (spawn(*arguments, PYTHONHASHSEED=seed).stdout for seed in "12")
    assert first.startswith(b"<!DOCTYPE html>")
    assert first == second
