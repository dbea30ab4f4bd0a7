"""Where a result goes, and in which format. A command brings a table of formats; the rest is the same for all."""

import contextlib
import errno
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TextIO, TypeVar

import click

from regdiff.model.errors import RegdiffError

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice

_Result = TypeVar("_Result")
_Command = TypeVar("_Command", bound=Callable[..., object])

FAILED = 2  # the exit status; 1 is kept for --exit-code, as in diff
_WIDEST = 100  # columns; longer lines of prose are hard to read, however wide the terminal
_NARROWEST = 40
_STANDARD_OUTPUT = (Path("-"), Path("/dev/stdout"))


@dataclass(frozen=True, slots=True)
class Screen:
    """What plain text may assume of the place where it is shown. The defaults suit a file or a pipe."""

    color: bool = False
    width: int = _WIDEST


@dataclass(frozen=True, slots=True)
class Format(Generic[_Result]):
    """A renderer, and the suffixes of `-o` that pick it. Text is written as UTF-8, and bytes as they are."""

    render: Callable[[_Result, Screen], str | bytes]
    suffixes: tuple[str, ...] = ()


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
        self._format = formats[form or _format_for(self._path, formats)]

    def write(self, result: _Result, note: str = "") -> None:
        """Renders and writes the result. `note` goes with the line that says a file was written."""
        on_terminal = self._path is None and sys.stdout.isatty()
        content = self._format.render(result, _terminal() if on_terminal else Screen())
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


def save(path: Path, content: bytes) -> None:
    """Writes a file whole or not at all. A link to the file, and its permissions, stay as they were."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # a device or a named pipe, which must not be replaced
        else:
            _replace(Path(os.path.realpath(path)), content)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise RegdiffError(f"{path}: cannot be written ({_cause(error)}); choose another place with -o") from error


def make_folder(path: Path) -> None:
    if path.exists() and not path.is_dir():
        raise RegdiffError(f"{path}: this is a file; give -o the name of a folder")
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RegdiffError(f"{path}: cannot be made ({_cause(error)}); choose another place with -o") from error


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = path.with_name(f".regdiff-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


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
            raise RegdiffError(f"standard output cannot be written ({_cause(error)}); name a file with -o") from error


def _check_writable(path: Path, inputs: Iterable[Path]) -> None:
    if path.is_dir():
        raise RegdiffError(f"{path}: this is a folder; give -o the name of a file")
    if not path.parent.is_dir():
        raise RegdiffError(f"{path}: the folder {path.parent} does not exist; create it, or choose another")
    if path.is_file() and any(each.exists() and path.samefile(each) for each in inputs):
        raise RegdiffError(f"{path}: this is an input, and would be overwritten; give -o another name")


def _format_for(path: Path | None, formats: Mapping[str, Format[_Result]]) -> str:
    if path is None or not path.suffix:
        return next(iter(formats))
    names = {suffix: name for name, each in formats.items() for suffix in each.suffixes}
    if path.suffix.lower() not in names:
        raise RegdiffError(f"{path}: no format has this suffix; use one of {', '.join(names)}, or give --format")
    return names[path.suffix.lower()]


def _terminal() -> Screen:
    color = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return Screen(color, max(_NARROWEST, min(_WIDEST, shutil.get_terminal_size().columns)))


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
