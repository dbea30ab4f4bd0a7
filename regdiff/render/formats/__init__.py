"""Which formats each kind of result has. The command line and `regdiff.write` share these tables.

A renderer is imported only when it runs.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, Literal, TypeVar

from regdiff.model.errors import RegdiffError

_Result = TypeVar("_Result")
WIDEST = 100  # columns; longer lines of prose are hard to read, however wide the terminal


@dataclass(frozen=True, slots=True)
class Choices:
    """What a person asked of a blackline, by the options of these names."""

    author: str | None = None
    plain: bool = False
    evidence: Literal["none", "uncertain", "all"] = "uncertain"


@dataclass(frozen=True, slots=True)
class Screen:
    """What a renderer may assume of the place where its result is shown. The defaults suit a file or a pipe."""

    color: bool = False
    width: int = WIDEST
    choices: Choices = Choices()


@dataclass(frozen=True, slots=True)
class Format(Generic[_Result]):
    """A renderer, and the suffixes of `-o` that pick it. Text is written as UTF-8, and bytes as they are."""

    render: Callable[[_Result, Screen], str | bytes]
    suffixes: tuple[str, ...] = ()


def format_for(path: Path | None, formats: Mapping[str, Format[_Result]]) -> str:
    if path is None or not path.suffix:
        return next(iter(formats))
    names = {suffix: name for name, each in formats.items() for suffix in each.suffixes}
    if path.suffix.lower() not in names:
        raise RegdiffError(f"{path}: no format has this suffix; use one of {', '.join(names)}, or give --format")
    return names[path.suffix.lower()]
