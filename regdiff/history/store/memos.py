"""Small results that are kept, each under a stamp of all that it was made from.

Some are made outside the history, so `verify` cannot make them again to compare. Each is therefore signed with the
user's key: one that was altered, or that another user made, is never believed.
"""

import hashlib
from collections.abc import Callable
from typing import Any

from regdiff.history.store.database import Store
from regdiff.history.store.derived import pack, unpack
from regdiff.history.store.seals import signature, signer

_BATCH = 500  # memos to a transaction


def stamp_of(*inputs: object) -> str:
    """Each input must spell out its whole value, and in the same way on each run: no sets."""
    return hashlib.sha256(ascii(inputs).encode()).hexdigest()


class Memos:
    """`keeping` says whether what is being made is still of the archive as it is."""

    def __init__(self, store: Store, keeping: Callable[[], bool]) -> None:
        self._store, self._keeping = store, keeping
        self._waiting: list[tuple[str, str, bytes, str]] = []

    def get(self, name: str, stamp: str) -> Any:
        """None unless it was made from the same inputs."""
        query = "SELECT CAST(value AS BLOB), CAST(signature AS BLOB) FROM memos WHERE name = ? AND stamp = ?"
        for value, signed in self._store.rows(query, _key(name), stamp):
            if signed == _signed(_key(name), stamp, value).encode():
                return unpack(value)
        return None

    def put(self, name: str, stamp: str, value: object) -> None:
        packed = pack(value)
        self._waiting.append((_key(name), stamp, packed, _signed(_key(name), stamp, packed)))
        if len(self._waiting) >= _BATCH:
            self.flush()

    def flush(self) -> None:
        with self._store.turn():
            rows, self._waiting = self._waiting, []
            self._store.keep("memos", rows, self._keeping)


def any_altered(store: Store) -> bool:
    """Whether a memo that this user signed has changed since."""
    columns = ", ".join(f"CAST({column} AS BLOB)" for column in ("name", "stamp", "value", "signature"))
    for number in store.column("SELECT rowid FROM memos WHERE substr(signature, 1, ?) = ?", len(signer()), signer()):
        for name, stamp, value, signed in store.rows(f"SELECT {columns} FROM memos WHERE rowid = ?", number):
            if signed != _signed(name.decode("latin-1"), stamp.decode("latin-1"), value).encode():
                return True
    return False


def _key(name: str) -> str:
    return hashlib.sha256(name.encode(errors="surrogatepass")).hexdigest()[:32]


def _signed(key: str, stamp: str, value: bytes) -> str:
    return signer() + signature(f"{key} {stamp} ".encode() + value)
