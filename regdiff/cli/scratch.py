"""Where `report` keeps its work meanwhile: inside the site's folder, and no longer than it takes."""

import contextlib
import os
from collections.abc import Iterator, MutableMapping
from pathlib import Path
from typing import IO

from regdiff.cli.output import make_folder
from regdiff.model.errors import RegdiffError

UNFINISHED = ".regdiff-unfinished.db"


class Unfinished:
    """The archive of a report on PATHs. A run that is cut short leaves it for the next."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / UNFINISHED
        self._made = [each for each in (folder, *folder.parents) if not each.exists()]
        make_folder(folder)
        if self.path.is_symlink():
            raise RegdiffError(f"{self.path}: this is not regdiff's; move it, or choose another folder with -o")

    def __enter__(self) -> "Unfinished":
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error is None:
            self.path.unlink(missing_ok=True)
        with contextlib.suppress(OSError):  # it holds the site, or the work so far
            for folder in self._made:
                folder.rmdir()


class Spool(MutableMapping[str, str]):
    """Pages that wait in one file, for none is put in place until all are known to fit."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._places: dict[str, tuple[int, int]] = {}

    def __setitem__(self, name: str, page: str) -> None:
        self._places[name] = self._file.seek(0, os.SEEK_END), self._file.write(page.encode())

    def __getitem__(self, name: str) -> str:
        start, length = self._places[name]
        self._file.seek(start)
        return self._file.read(length).decode()

    def __delitem__(self, name: str) -> None:
        del self._places[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
