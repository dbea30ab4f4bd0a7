"""The SQLite file: opening it, taking turns at it, and going on in memory where it cannot be written."""

import os
import sqlite3
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from functools import wraps
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar

from regdiff.history.store import layout
from regdiff.history.store.faults import StoreError, explained, fault
from regdiff.history.store.layout import FORMAT
from regdiff.history.store.seals import seal_of
from regdiff.model.errors import RegdiffError

MEMORY = ":memory:"
_PATIENCE = 120  # seconds to wait for another writer, whose transactions are each one file long

Owner = TypeVar("Owner")


class Store:
    """Opens on first use. Any fault of the database is a RegdiffError that names the file.

    `seen` moves when a turn finds that another program has written. `detached` is the reason, if there is one, why a
    copy in memory stands in for the file.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        self.seen = 0
        self.detached: StoreError | None = None
        # A full path, so that no name is taken for a URI, and a change of working folder is no matter.
        self._file = self.path if self.path == MEMORY else str(Path(self.path).absolute())
        self._connection: sqlite3.Connection | None = None
        self._lock = threading.RLock()
        self._version: int | None = None
        self._opened: object = None
        self._turns = 0
        self._purge_due = False

    def close(self) -> None:
        with self._lock:
            if self._connection:
                self._connection.close()
                self._connection, self.detached = None, None
                self.seen += 1

    @contextmanager
    def turn(self) -> Iterator[None]:
        """One thread's question or change, which no other thread's interrupts."""
        with self._lock:
            if not self._turns and self._connection and self._opened != self._state(whole=bool(self.detached)):
                self.close()  # it opens again on first use
            if not self._turns and self._connection and self._is_overtaken():
                self._version, self.seen = self.column("PRAGMA data_version")[0], self.seen + 1
            self._turns += 1
            try:
                yield
            finally:
                self._turns -= 1

    def _state(self, *, whole: bool = False) -> object:
        """Which file the path names. A copy in memory also needs to know, in `whole`, if it may still stand in."""
        if self.path == MEMORY:
            return None
        try:
            status = Path(self._file).stat()
        except OSError:
            return None
        changing = (status.st_size, status.st_mtime_ns, self.is_writable()) if whole else ()
        return status.st_dev, status.st_ino, *changing

    def _is_overtaken(self) -> bool:
        return not self.detached and self.column("PRAGMA data_version") != [self._version]

    def open(self, *, create: bool = False) -> sqlite3.Connection:
        if self._connection:
            return self._connection
        if self.path == MEMORY and self._version is not None:
            raise RegdiffError(f"{self.path}: the archive is closed, and one in memory keeps nothing; make another")
        with self._faults():
            if not create and self.path != MEMORY and not Path(self._file).exists():
                raise RegdiffError(
                    f"{self.path}: there is no such archive; make one with 'regdiff add', or name another"
                )
            connection = self._connection = _connect(self._file)
            self._opened = self._state()
            try:
                if self._format(connection, create=create or self.path == MEMORY) < FORMAT:
                    self.derive(lambda: layout.upgrade(self.open()))
                if broken := layout.broken(self.open()):
                    raise fault(self.path, "damaged", f"its table {broken[0]} is missing or altered")
                self._version = self.column("PRAGMA data_version")[0]
            except BaseException:
                self.close()
                raise
        return self._connection

    def _format(self, connection: sqlite3.Connection, *, create: bool) -> int:
        """Lays out a new archive, refuses any other database, and returns the format."""
        query = "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        if self.rows(query) == [(0, 0, 0)]:  # new, killed before its first commit, or cut to nothing
            if not create:
                raise fault(self.path, "empty")
            with self.writing():
                if self.rows(query) == [(0, 0, 0)]:
                    layout.create(connection)
                    layout.upgrade(connection)
        ((application, version, _),) = self.rows(query)
        if application != layout.APPLICATION or version < 1:
            raise RegdiffError(f"{self.path}: this database is no regdiff archive; name another file with --archive")
        if version > FORMAT:
            raise RegdiffError(
                f"{self.path}: the archive has format {version}, newer than this regdiff's {FORMAT}; upgrade regdiff"
            )
        return int(version)

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._faults():
            return self.open().execute(query, values).fetchall()

    def column(self, query: str, *values: object) -> list[Any]:
        return [row[0] for row in self.rows(query, *values)]

    def day(self, value: str) -> date:
        """A date that a person gave, as it is kept."""
        try:
            return date.fromisoformat(value)
        except (TypeError, ValueError) as error:
            raise fault(self.path, "damaged", f"it holds {value!r:.40} for a date") from error

    def insert(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        if rows:
            with self._faults():
                self.open().executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)

    def keep(self, table: str, rows: Sequence[Sequence[object]], wanted: Callable[[], bool]) -> None:
        """As `replace`, where the archive can be written and the rows are still `wanted`."""
        if rows and (self.detached or self.is_writable()) and wanted():
            with suppress(RegdiffError):  # the answer stands, whether or not it can be kept
                self.replace(table, rows)

    def replace(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        """Keeps what a question built, if that needs no waiting and no other program has written since it began."""
        with self._faults():
            if self.open().in_transaction:  # a failure here would undo the caller's work
                return
            self.rows("PRAGMA busy_timeout = 0")
            try:
                with self.writing():
                    for row in () if self._is_overtaken() else rows:
                        self.rows(f"REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", *row)
            finally:
                self.rows(f"PRAGMA busy_timeout = {_PATIENCE * 1000}")

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction, or a part of the caller's: all of it is kept, or none."""
        with self._faults():
            if self.open().in_transaction:
                yield
                return
            self.rows("BEGIN IMMEDIATE")
            self._purge_due = False
            try:
                yield
                self.rows("COMMIT")
            except BaseException:
                self.open().rollback()
                raise
            if self._purge_due:
                self.purge()

    def derive(self, write: Callable[[], object]) -> None:
        """Writes what can be derived again, in one transaction: in the file, or failing that in a copy in memory."""
        inner = self.open().in_transaction
        try:
            if not self.detached and not self.is_writable():
                raise fault(self.path, "read-only")
            with self.writing():
                write()
        except StoreError as error:
            if inner or self.detached or not error.bars_writing:
                raise
            with self._faults():
                file, copy, state = self.open(), _connect(MEMORY), self._state(whole=True)
                file.backup(copy)
                file.close()
                self._connection, self.detached, self._opened = copy, error, state
                with self.writing():
                    write()

    def purge(self) -> None:
        """Writes the file anew, after the caller's transaction if there is one, so that nothing deleted stays in it."""
        self._purge_due = self.open().in_transaction
        if self._purge_due:
            return
        try:
            self.rows("VACUUM")
            # Another program may have chosen that kind of journal, and one that is reading it keeps the old pages.
            if self.column("PRAGMA wal_checkpoint(TRUNCATE)") != [0]:
                raise fault(self.path, "busy")
        except StoreError as error:
            told = f"{error}. The change is made, but traces of deleted text may stay until you run 'regdiff verify'"
            raise StoreError(told, error.kind) from error

    def strangers(self) -> list[str]:
        with self._faults():
            return layout.strangers(self.open())

    def reset_derived(self, stamp: str, *spared: str) -> None:
        """Empties all that is derived, whatever release laid it out. Call it while writing."""
        with self._faults():
            layout.reset(self.open(), spared)
        self.insert("engine", [(stamp,)])

    def is_sealed(self) -> bool:
        """Whether this user derived what this very file holds."""
        if not self.rows("SELECT 1 FROM pragma_table_info('seals') WHERE name = 'seal'"):
            return False
        table = self.column("SELECT type FROM sqlite_master WHERE name = 'seals'") == ["table"]
        return table and bool(self.rows("SELECT 1 FROM seals WHERE seal = ?", self._seal()))

    def seal(self) -> None:
        self.rows("INSERT OR IGNORE INTO seals VALUES (?)", self._seal())

    def _seal(self) -> str:
        return "" if self.path == MEMORY else seal_of(self._file)

    def is_writable(self) -> bool:
        path = Path(self._file)
        return self.path == MEMORY or (os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK))

    def require_writable(self) -> None:
        """What a person gives must not go into the copy in memory that stands in for the file."""
        self.open()
        if self.detached and self.detached.kind != "read-only":
            self._opened = None  # nothing tells when there is room again, so the next turn tries the file
        if self.detached or not self.is_writable():
            raise self.detached or fault(self.path, "read-only")

    @contextmanager
    def _faults(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except sqlite3.Error as error:
                raise explained(self.path, error, writable=self.is_writable()) from error


def _connect(name: str) -> sqlite3.Connection:
    connection = sqlite3.connect(name, timeout=_PATIENCE, isolation_level=None, check_same_thread=False)
    connection.execute("PRAGMA trusted_schema = OFF")
    connection.execute("PRAGMA secure_delete = ON")
    return connection


def taking_turns(owner: type[Owner]) -> type[Owner]:
    """Makes each public method of a class, inherited or not, one turn at its `_store`."""

    def in_turn(method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def call(self: Any, /, *arguments: Any, **options: Any) -> Any:
            with self._store.turn():
                return method(self, *arguments, **options)

        return call

    for name in dir(owner):
        if not name.startswith("_") and name != "close" and isinstance(method := getattr(owner, name), FunctionType):
            setattr(owner, name, in_turn(method))
    return owner
