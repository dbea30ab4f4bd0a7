"""What an error of SQLite's means for an archive, and what to do about it."""

import sqlite3
from pathlib import Path

from regdiff.model.errors import RegdiffError

# Each kind by its result codes, and by its messages for Python 3.10, which gives no codes.
_KINDS = {
    "busy": ((5, 6, 15), ("is locked", "locking protocol")),
    "memory": ((7,), ("out of memory",)),
    "read-only": ((3, 8), ("readonly database", "access permission denied")),
    "disk": ((10,), ("disk i/o error",)),
    "damaged": ((11,), ("malformed", "vtable constructor failed")),
    "full": ((13,), ("disk is full",)),
    "unopened": ((14,), ("unable to open",)),
    "too big": ((18,), ("too big",)),
    "foreign": ((26,), ("not a database",)),
}
# These have no code of their own.
_WORDED = {
    "no module fts5": ("no such module: fts5",),
    "closed": ("closed database",),
    "damaged": ("no such table", "no such column", "could not decode", "unsupported file format", "invalid fts5 file"),
}
_TOLD = {
    "busy": "another program has held the archive for too long; try again when it is done",
    "memory": "there is not enough memory for this; close other programs and try again",
    "read-only": "the archive cannot be opened for writing; check its folder and its permissions",
    "disk": "the disk failed to read or write it; check the drive, its free space and any limit on a file's size",
    "damaged": "the archive is damaged ({}); restore it from a backup, or add the originals to a new one",
    "full": "the disk is full; make room and try again",
    "unopened": "the archive cannot be opened; check its folder and its permissions",
    "too big": "a file, or what was read from it, is too big for SQLite to store; split the file",
    "foreign": "this is no regdiff archive, or its start is damaged; name another file with --archive",
    "empty": "the file is empty; if it was an archive, restore it from a backup, or else make one with 'regdiff add'",
    "no module fts5": "this Python's SQLite lacks FTS5, which an archive needs; use a Python that has it",
    "closed": "the archive is closed; open it again",
    "folder": "this is a folder, and an archive is a file; name one with --archive",
    "no folder": "its folder does not exist; make it, or name another file with --archive",
    "journal": "a write was cut short, and cannot be undone where the archive is read-only; "
    "copy it and its -journal file to a folder that you can write",
    "other": "SQLite refused a request ({}); this is a fault in regdiff, so please report it",
}


class StoreError(RegdiffError):
    def __init__(self, message: str, kind: str = "other") -> None:
        super().__init__(message)
        self.kind = kind

    @property
    def bars_writing(self) -> bool:
        """Whether the archive may still be read."""
        return self.kind in ("read-only", "unopened", "full", "disk")


def fault(path: str, kind: str, detail: str = "") -> StoreError:
    return StoreError(f"{path}: {_TOLD[kind].format(' '.join(detail.split()))}", kind)


def explained(path: str, error: sqlite3.Error, *, writable: bool) -> StoreError:
    message, code = str(error).lower(), getattr(error, "sqlite_errorcode", 0) & 0xFF
    found = [kind for kind, (codes, _) in _KINDS.items() if code in codes]
    found += [kind for kind, (_, words) in _KINDS.items() if any(each in message for each in words)]
    found += [kind for kind, words in _WORDED.items() if any(each in message for each in words)]
    kind = found[0] if found else "other"
    if kind in ("read-only", "unopened", "disk"):
        if Path(path).is_dir():
            kind = "folder"
        elif not Path(path).absolute().parent.is_dir():
            kind = "no folder"
        elif not writable and Path(f"{path}-journal").exists():
            kind = "journal"
    return fault(path, kind, str(error))
