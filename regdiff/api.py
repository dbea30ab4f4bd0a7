"""The stages wired together."""

import os
from dataclasses import replace
from pathlib import Path

from regdiff.clean import clean
from regdiff.diff.parts import compare_documents, compare_sides
from regdiff.diff.select import narrowed, with_unmarked
from regdiff.model.blocks import Notice
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.part40.document import parse_document
from regdiff.part40.twins import lost_strikes, with_marks_of
from regdiff.readers import read_source

File = str | os.PathLike[str]


def read(path: File) -> Document:
    """Reads a file in the format that its content shows. Raises RegdiffError, naming the file, if it cannot."""
    try:
        return read_bytes(load(path), Path(path).name)
    except RegdiffError as error:
        raise RegdiffError(f"{os.fspath(path)}: {error}") from None


def load(path: File) -> bytes:
    try:
        return Path(path).read_bytes()
    except FileNotFoundError:
        raise RegdiffError("there is no such file; check its name and folder") from None
    except IsADirectoryError:
        raise RegdiffError("this is a folder; name a file in it") from None
    except OSError as error:
        raise RegdiffError(f"the file cannot be read ({error.strerror}); check its permissions") from None


def read_bytes(data: bytes, name: str) -> Document:
    """`name` only labels the result."""
    source = clean(read_source(data))
    warnings = tuple(Notice(notice.code, f"{name}: {notice.message}") for notice in source.warnings)
    return parse_document(replace(source, warnings=warnings), name)


def compare(old: File | Document, new: File | Document | None = None, *, only: str | None = None) -> Comparison:
    """Compares the texts that two documents leave standing; given one, its text before and after its own marks.

    `only` narrows the result to an address, typed freely: "cme 539.c".
    """
    was = old if isinstance(old, Document) else read(old)
    if new is None:
        result = compare_sides(was)
        if not any(exhibit.marked or exhibit.announced for exhibit in was.exhibits) and not result.changes:
            message = f"{was.name} has no marks of its own; to compare it with another file, name both"
            result = replace(result, warnings=(*result.warnings, Notice("no-marks", message)))
    else:
        result = _compare_two(was, new if isinstance(new, Document) else read(new))
    return narrowed(result, only) if only else result


def _compare_two(old: Document, new: Document) -> Comparison:
    was, now = with_marks_of(old, new), with_marks_of(new, old)
    result = compare_documents(was, now)
    lost = lost_strikes(old, was, is_old=True) + lost_strikes(new, now, is_old=False)
    return with_unmarked(result, lost) if lost else result
