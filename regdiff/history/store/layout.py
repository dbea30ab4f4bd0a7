"""The tables of an archive. `docs/history.md` gives its format."""

import sqlite3
from contextlib import closing
from functools import cache

from regdiff.history.store import holdings

FORMAT = 2
APPLICATION = 0x52474446  # "RGDF", which tells an archive from any other database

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
    "CREATE TABLE tools (id TEXT PRIMARY KEY, format TEXT NOT NULL, libraries TEXT NOT NULL, ocr TEXT)",
    "CREATE INDEX tools_by_kind ON tools (format, libraries, ocr)",
    "CREATE TABLE scans (id TEXT NOT NULL, key TEXT NOT NULL, page BLOB NOT NULL, PRIMARY KEY (id, key))",
    "CREATE TABLE seals (seal TEXT PRIMARY KEY)",
    "CREATE VIRTUAL TABLE words USING fts5 (text)",
    "CREATE TABLE timelines (part TEXT PRIMARY KEY, days BLOB NOT NULL)",
    """CREATE TABLE lineages (
        part TEXT, position INTEGER, stamp TEXT NOT NULL, origins BLOB NOT NULL, PRIMARY KEY (part, position))""",
    "CREATE TABLE memos (name TEXT PRIMARY KEY, stamp TEXT NOT NULL, value BLOB NOT NULL, signature TEXT NOT NULL)",
)
HISTORIES = ("timelines", "lineages", "memos")  # what questions keep
BY_FILE = ("readings", "holdings", "submissions", "acts", "failures", "tools")
_KEPT_TABLES = ("files", "originals", "rulings", "statements")
_OBJECTS = """SELECT type, name, sql FROM sqlite_master
    WHERE NOT (type = 'index' AND sql IS NULL) AND NOT (type = 'table' AND substr(name, 1, 7) = 'sqlite_')"""

_Objects = dict[tuple[str, str], object]


def create(connection: sqlite3.Connection) -> None:
    """The derived tables come with the first reading."""
    for statement in _KEPT:
        connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION}")
    connection.execute("PRAGMA user_version = 1")


def upgrade(connection: sqlite3.Connection) -> None:
    """Call it while writing. Another program may have done it first."""
    for version in range(connection.execute("PRAGMA user_version").fetchone()[0], FORMAT):
        _clear(connection)
        for statement in _UPGRADES[version]:
            connection.execute(statement)
        connection.execute(f"PRAGMA user_version = {version + 1}")


def _objects(connection: sqlite3.Connection) -> _Objects:
    """Each with its definition. SQLite words those of altered tables and of the search index, so they go by columns."""
    return {
        (kind, name): [row[1] for row in connection.execute(f"PRAGMA table_info({_quoted(name)})")]
        if kind == "table" and name.startswith((*_KEPT_TABLES, "words_")) and sql.upper().startswith("CREATE TABLE")
        else sql
        for kind, name, sql in connection.execute(_OBJECTS).fetchall()
    }


@cache
def _expected() -> _Objects:
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as model:
        create(model)
        upgrade(model)
        for statement in _DERIVED:
            model.execute(statement)
        return _objects(model)


def broken(connection: sqlite3.Connection) -> list[str]:
    """The kept tables that are missing, or are something else."""
    found = _objects(connection)
    return [name for name in _KEPT_TABLES if found.get(("table", name)) != _expected()["table", name]]


def strangers(connection: sqlite3.Connection) -> list[str]:
    """Each table, index, view or trigger that is not as this release lays it out, in words."""
    found, expected = _objects(connection), _expected()
    return [
        f"the {'' if key in expected else 'foreign '}{key[0]} {key[1]}"
        for key in sorted({*found, *expected})
        if found.get(key) != expected.get(key)
    ]


def reset(connection: sqlite3.Connection, spared: tuple[str, ...] = ()) -> None:
    """Drops all but the kept tables, whoever made it, and lays out the derived ones. Call it while writing.

    The `spared` tables keep their rows, if they are laid out as they should be.
    """
    found = _objects(connection)
    spared = tuple(name for name in spared if found.get(("table", name)) == _expected()["table", name])
    _clear(connection, spared)
    for statement in _DERIVED:
        if statement.split()[2] not in spared:
            connection.execute(statement)


def _clear(connection: sqlite3.Connection, spared: tuple[str, ...] = ()) -> None:
    # Triggers first, so that none fires; virtual tables before the tables that hold their data.
    for kind, name, _ in connection.execute(f"{_OBJECTS} ORDER BY type = 'table', rootpage").fetchall():
        if kind != "table" or name not in (*_KEPT_TABLES, *spared):
            _drop(connection, kind, name)


def _drop(connection: sqlite3.Connection, kind: str, name: str) -> None:
    try:
        connection.execute(f"DROP {kind} IF EXISTS {_quoted(name)}")
    except sqlite3.DatabaseError:
        # A virtual table that cannot be loaded cannot be dropped either. It has no pages of its own.
        virtual = "FROM sqlite_master WHERE type = 'table' AND rootpage = 0 AND name = ?"
        if not connection.in_transaction or not connection.execute(f"SELECT 1 {virtual}", (name,)).fetchall():
            raise
        (version,) = connection.execute("PRAGMA schema_version").fetchone()
        connection.execute("PRAGMA writable_schema = ON")
        connection.execute(f"DELETE {virtual}", (name,))
        connection.execute(f"PRAGMA schema_version = {version + 1}")
        connection.execute("PRAGMA writable_schema = RESET")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
