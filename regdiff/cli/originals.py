"""Originals written to a folder. A name in an archive is not trusted, and no different file is overwritten."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path, PurePath
from typing import Literal, NamedTuple

from regdiff.cli.output import make_folder
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Stored
from regdiff.render.controls import UNSAFE
from regdiff.render.history.phrases import SHORT_ID
from regdiff.render.saving import save


class Copy(NamedTuple):
    id: str
    path: str
    outcome: Literal["written", "present", "failed"]
    error: str | None = None


def write_originals(files: Sequence[Stored], original: Callable[[Stored], bytes], folder: Path) -> list[Copy]:
    """Files that share a name each get their id in it."""
    make_folder(folder)
    names = [_plain_name(file) for file in files]
    uses = Counter(name.casefold() for name in names)
    copies = []
    for file, name in zip(files, names, strict=True):
        marked = f"{PurePath(name).stem}-{file.id[:SHORT_ID]}{PurePath(name).suffix}"
        path = folder / (name if uses[name.casefold()] == 1 else marked)
        try:
            copies.append(Copy(file.id, str(path), _write(path, original(file))))
        except RegdiffError as error:
            copies.append(Copy(file.id, str(path), "failed", str(error)))
        except OSError as error:
            copies.append(Copy(file.id, str(path), "failed", f"{path}: {error.strerror}"))
    return copies


def _plain_name(file: Stored) -> str:
    """The last step of the name, by any system's separators."""
    name = UNSAFE.sub("_", re.split(r"[/\\]", file.name)[-1]).replace(":", "_")
    return name if name.strip(". ") else "original"


def _write(path: Path, content: bytes) -> Literal["written", "present"]:
    if path.is_file() and path.read_bytes() == content:
        return "present"
    if path.exists() or path.is_symlink():
        raise RegdiffError(f"{path}: a different file has this name; move it, or choose another folder with -o")
    save(path, content)
    return "written"
