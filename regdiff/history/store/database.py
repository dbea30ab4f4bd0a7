"""The SQLite file. `docs/history.md` gives its format."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from regdiff.history.store import holdings
from regdiff.model.errors import RegdiffError

FORMAT = 2
MEMORY = ":memory:"
_APPLICATION = 0x52474446  # "RGDF", which tells an archive from any other database
_PATIENCE = 120  # seconds to wait for another writer, whose transactions are each one file long

# What people gave us. Everything else is derived from these.
_KEPT = (
    """CREATE TABLE files (
        id TEXT PRIMARY KEY, name TEXT NOT NULL, effective TEXT, series TEXT, marks TEXT) WITHOUT ROWID""",
    "CREATE TABLE originals (id TEXT PRIMARY KEY, content BLOB NOT NULL)",
    """CREATE TABLE rulings (
        number INTEGER PRIMARY KEY, point TEXT NOT NULL, text TEXT, damage INTEGER NOT NULL, note TEXT NOT NULL)""",
)
# What brings each format to the next. A new archive starts as format 1, so that there is one way to every format.
_UPGRADES = {
    1: (
        "ALTER TABLE files ADD COLUMN exchange TEXT",
        *(f"ALTER TABLE rulings ADD COLUMN {column} TEXT" for column in ("author", "ruled_at", "anchor")),
        """CREATE TABLE statements (
            number INTEGER PRIMARY KEY, id TEXT NOT NULL, address TEXT NOT NULL, kind TEXT NOT NULL,
            value TEXT NOT NULL, note TEXT NOT NULL, author TEXT NOT NULL, stated_at TEXT NOT NULL)""",
        "DELETE FROM engine",
    ),
}
_DERIVED = (
    "CREATE TABLE engine (stamp TEXT NOT NULL)",
    "CREATE TABLE readings (number INTEGER PRIMARY KEY, id TEXT UNIQUE NOT NULL, stored BLOB, document BLOB)",
    *holdings.SCHEMA,
    "CREATE TABLE submissions (id TEXT PRIMARY KEY, number TEXT NOT NULL)",
    "CREATE INDEX submissions_by_number ON submissions (number)",
    # The numbers that a letter acts on. A file whose dates are unusual in another way has a row with none.
    "CREATE TABLE acts (id TEXT NOT NULL, number TEXT NOT NULL)",
    "CREATE INDEX acts_by_file ON acts (id)",
    "CREATE INDEX acts_by_number ON acts (number)",
    "CREATE TABLE failures (id TEXT PRIMARY KEY, cause TEXT NOT NULL)",
    "CREATE VIRTUAL TABLE words USING fts5 (text)",
    "CREATE TABLE timelines (part TEXT PRIMARY KEY, days BLOB NOT NULL)",
    """CREATE TABLE lineages (
        part TEXT, position INTEGER, stamp TEXT NOT NULL, origins BLOB NOT NULL, PRIMARY KEY (part, position))""",
)
_DERIVED_TABLES = (
    "engine",
    "readings",
    "holdings",
    "submissions",
    "acts",
    "failures",
    "words",
    "timelines",
    "lineages",
)


class Store:
    """Opens on first use. Any fault of the database is a RegdiffError that names the file."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        self._connection: sqlite3.Connection | None = None
        self._detached = False

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection, self._detached = None, False

    def open(self, *, create: bool = False) -> sqlite3.Connection:
        if self._connection:
            return self._connection
        create |= self.path == MEMORY
        if not create and not Path(self.path).exists():
            raise RegdiffError(f"{self.path}: there is no such archive; make one with 'regdiff add', or name another")
        with self._faults():
            # A full path, so that no name is taken for a URI.
            name = self.path if self.path == MEMORY else str(Path(self.path).absolute())
            connection = sqlite3.connect(name, timeout=_PATIENCE, isolation_level=None)
            try:
                if self._prepare(connection) < FORMAT:
                    if not self.is_writable():
                        connection, self._detached = _in_memory(connection), True
                    _upgrade(connection)
            except BaseException:
                connection.close()
                raise
        self._connection = connection
        return connection

    def _prepare(self, connection: sqlite3.Connection) -> int:
        """Lays out a new archive, refuses any other database, and returns the format."""

        def header() -> tuple[int, int, int]:
            query = "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
            application, version, tables = connection.execute(query).fetchone()
            return application, version, tables

        connection.execute("PRAGMA trusted_schema = OFF")
        if header() == (0, 0, 0):  # new, or killed before its first commit
            connection.execute("BEGIN IMMEDIATE")
            if header() == (0, 0, 0):
                for statement in (*_KEPT, *_DERIVED):
                    connection.execute(statement)
                connection.execute(f"PRAGMA application_id = {_APPLICATION}")
                connection.execute("PRAGMA user_version = 1")
            connection.execute("COMMIT")
        application, version, _ = header()
        if application != _APPLICATION or version < 1:
            raise RegdiffError(f"{self.path}: this database is no regdiff archive; name another file with --archive")
        if version > FORMAT:
            raise RegdiffError(
                f"{self.path}: the archive has format {version}, newer than this regdiff's {FORMAT}; upgrade regdiff"
            )
        return version

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._faults():
            return self.open().execute(query, values).fetchall()

    def column(self, query: str, *values: object) -> list[Any]:
        return [row[0] for row in self.rows(query, *values)]

    def insert(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        if rows:
            with self._faults():
                self.open().executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)

    def replace(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        """In one transaction: the caller's, if there is one."""
        with nullcontext() if self.open().in_transaction else self.writing():
            for row in rows:
                self.rows(f"REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", *row)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction: all of it is kept, or none."""
        self.rows("BEGIN IMMEDIATE")
        try:
            yield
            self.rows("COMMIT")
        except BaseException:
            self.open().rollback()
            raise

    def reset_derived(self, stamp: str) -> None:
        """Empties all that is derived, whatever release laid it out. Call it while writing."""
        for table in _DERIVED_TABLES:
            self.rows(f"DROP TABLE IF EXISTS {table}")
        for statement in _DERIVED:
            self.rows(statement)
        self.insert("engine", [(stamp,)])

    def is_writable(self) -> bool:
        path = Path(self.path).absolute()
        return self.path == MEMORY or (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK))

    def require_writable(self) -> None:
        """What a person gives must not go into the copy in memory that stands in for a read-only archive."""
        self.open()
        if self._detached or not self.is_writable():
            raise RegdiffError(f"{self.path}: {_explained('readonly')}")

    def detach(self) -> None:
        """Goes on with a copy in memory, so that a read-only archive can be brought up to date for this run."""
        connection = self.open()
        if not self._detached:
            with self._faults():
                self._connection, self._detached = _in_memory(connection), True

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise RegdiffError(f"{self.path}: {_explained(str(error))}") from error


def _in_memory(connection: sqlite3.Connection) -> sqlite3.Connection:
    copy = sqlite3.connect(MEMORY, isolation_level=None)
    copy.execute("PRAGMA trusted_schema = OFF")
    connection.backup(copy)
    connection.close()
    return copy


def _upgrade(connection: sqlite3.Connection) -> None:
    """In one transaction. Another program may have done it first."""
    connection.execute("BEGIN IMMEDIATE")
    for version in range(connection.execute("PRAGMA user_version").fetchone()[0], FORMAT):
        for statement in _UPGRADES[version]:
            connection.execute(statement)
        connection.execute(f"PRAGMA user_version = {version + 1}")
    connection.execute("COMMIT")


def _explained(message: str) -> str:
    if "locked" in message:
        return "another program has held the archive for too long; try again when it is done"
    if "not a database" in message:
        return "this is no regdiff archive, or its start is damaged; name another file with --archive"
    if "unable to open" in message or "readonly" in message:
        return "the archive cannot be opened for writing; check its folder and its permissions"
    if "full" in message:
        return "the disk is full; make room and try again"
    return f"the archive is damaged ({message}); restore it from a backup, or add the originals to a new one"
