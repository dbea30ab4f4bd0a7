"""Where a result goes, and in which format. A command brings a table of formats; the rest is the same for all."""

import contextlib
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TextIO, TypeVar

import click

from regdiff.model.errors import RegdiffError
from regdiff.render.formats import WIDEST, Choices, Format, Screen, format_for
from regdiff.render.saving import cause_of, save

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice

_Result = TypeVar("_Result")
_Command = TypeVar("_Command", bound=Callable[..., object])

FAILED = 2  # the exit status; 1 is kept for --exit-code, as in diff
_NARROWEST = 40
_STANDARD_OUTPUT = (Path("-"), Path("/dev/stdout"))


def options(formats: Mapping[str, Format[_Result]]) -> Callable[[_Command], _Command]:
    """Gives a command `--format` and `-o`, as the arguments `form` and `path`. The first format is the default."""
    form = click.option(
        "--format",
        "form",
        type=click.Choice(list(formats), case_sensitive=False),
        help=f"Default: by the suffix of -o, or else {next(iter(formats))}.",
    )
    path = click.option(
        "-o",
        "--output",
        "path",
        type=click.Path(path_type=Path, readable=False),
        metavar="FILE",
        help="Write to FILE instead of standard output.",
    )
    return lambda command: form(path(command))


class Output(Generic[_Result]):
    """A destination and its format. Make it before the work, so that a bad `-o` is refused at once."""

    def __init__(
        self, formats: Mapping[str, Format[_Result]], form: str | None, path: Path | None, inputs: Iterable[Path]
    ) -> None:
        self._path = None if path in _STANDARD_OUTPUT else path
        if self._path:
            _check_writable(self._path, inputs)
        self.format = formats[form or format_for(self._path, formats)]

    def write(self, result: _Result, note: str = "", choices: Choices | None = None) -> None:
        """Renders and writes the result. `note` goes with the line that says a file was written."""
        on_terminal = self._path is None and sys.stdout.isatty()
        screen = _terminal() if on_terminal else Screen()
        content = self.format.render(result, replace(screen, choices=choices or Choices()))
        if isinstance(content, str):
            content = content.encode()
        elif on_terminal:
            raise RegdiffError("this format is not text, so a terminal cannot show it; name a file with -o")
        if self._path is None:
            _send(sys.stdout, content)
        else:
            save(self._path, content)
            tell(f"Wrote {self._path}. {note}".rstrip())


def warn(notices: Iterable["Notice"]) -> None:
    for notice in notices:
        tell(f"warning: {notice.message} [{notice.code}]")


def tell(message: str) -> None:
    """One line on standard error, whatever a file's name or a document put in it."""
    from regdiff.render.controls import safe

    with contextlib.suppress(RegdiffError):  # there is nowhere left to say it
        _send(sys.stderr, (safe(message).replace("\n", " ") + "\n").encode())


def make_folder(path: Path) -> None:
    if path.exists() and not path.is_dir():
        raise RegdiffError(f"{path}: this is a file; give -o the name of a folder")
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RegdiffError(f"{path}: cannot be made ({cause_of(error)}); choose another place with -o") from error


def _send(stream: TextIO, content: bytes) -> None:
    """Writes to a standard stream. A reader that has had enough, such as `head`, is no failure."""
    try:
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[stream.buffer.write(rest) :]
        stream.flush()
    except OSError as error:
        # Python flushes the stream again as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise RegdiffError(f"standard output cannot be written ({cause_of(error)}); name a file with -o") from error


def _check_writable(path: Path, inputs: Iterable[Path]) -> None:
    if path.is_dir():
        raise RegdiffError(f"{path}: this is a folder; give -o the name of a file")
    if not path.parent.is_dir():
        raise RegdiffError(f"{path}: the folder {path.parent} does not exist; create it, or choose another")
    if path.is_file() and any(each.exists() and path.samefile(each) for each in inputs):
        raise RegdiffError(f"{path}: this is an input, and would be overwritten; give -o another name")


def _terminal() -> Screen:
    color = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return Screen(color, max(_NARROWEST, min(WIDEST, shutil.get_terminal_size().columns)))
