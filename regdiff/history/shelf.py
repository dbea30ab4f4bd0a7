"""The files of an archive: putting them in, taking them out, and keeping what was read from them current."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from regdiff.api import File, load
from regdiff.history.intake import Given, Prepared, expand, identify, prepare
from regdiff.history.packing import DamagedError, engine_stamp, pack, unpack
from regdiff.history.store import Store
from regdiff.model.blocks import Notice
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Added, Stored, Verified
from regdiff.model.job import QUIET, Job


class Shelf:
    def __init__(self, store: Store, warnings: list[Notice]) -> None:
        self.store, self.warnings = store, warnings
        self._current = False

    def add(self, paths: Iterable[File], given: Given, job: Job) -> list[Added]:
        """`given` applies to every file, under its own name."""
        self.store.open(create=True)
        self.refresh(job)
        files = list(expand(paths))
        done: list[Added] = []
        for path in files:
            job.progress("Adding", len(done), len(files))
            name = path.name.encode(errors="replace").decode()
            try:
                if path.is_dir():
                    raise RegdiffError("this folder holds no files; name another")
                data = load(path)
            except RegdiffError as error:
                done.append(Added(str(path), "failed", error=f"{path}: {error}"))
            else:
                done.append(self._add(str(path), data, given._replace(name=name), job))
        job.progress("Adding", len(done), len(files))
        return done

    def _add(self, path: str, data: bytes, given: Given, job: Job) -> Added:
        known = self._given(identify(data))
        if known:
            given = Given(
                known.name, given.effective or known.effective, given.series or known.series, given.marks or known.marks
            )
            if given == known and (stored := self.stored(identify(data))):
                return Added(path, "present", stored)
        try:
            prepared = prepare(data, given, job)
        except RegdiffError as error:
            return Added(path, "failed", error=f"{path}: {error}")
        with self.store.writing():
            effective = given.effective and given.effective.isoformat()
            self.store.rows("INSERT OR IGNORE INTO originals VALUES (?, ?)", prepared.stored.id, data)
            self.store.rows(
                "REPLACE INTO files VALUES (?, ?, ?, ?, ?)", prepared.stored.id, given.name, effective, *given[2:]
            )
            self._keep(prepared)
        return Added(path, "updated" if known else "added", prepared.stored)

    def _given(self, id_: str) -> Given | None:
        for name, effective, series, marks in self.store.rows(
            "SELECT name, effective, series, marks FROM files WHERE id = ?", id_
        ):
            return Given(name, effective and date.fromisoformat(effective), series, marks)
        return None

    def _keep(self, prepared: Prepared) -> None:
        id_ = prepared.stored.id
        self._forget(id_)
        self.store.insert("readings", [(None, id_, pack(prepared.stored), prepared.document)])
        self.store.rows(
            "INSERT INTO words (rowid, text) SELECT number, ? FROM readings WHERE id = ?", prepared.words, id_
        )
        self.store.insert("holdings", prepared.holdings)

    def _forget(self, id_: str) -> None:
        self.store.rows("DELETE FROM words WHERE rowid = (SELECT number FROM readings WHERE id = ?)", id_)
        for table in ("readings", "holdings"):
            self.store.rows(f"DELETE FROM {table} WHERE id = ?", id_)

    def remove(self, id_: str) -> None:
        self.refresh()
        with self.store.writing():
            self._forget(id_)
            self.store.rows("DELETE FROM timelines")  # they quote the file
            for table in ("files", "originals"):
                self.store.rows(f"DELETE FROM {table} WHERE id = ?", id_)

    def refresh(self, job: Job = QUIET) -> None:
        """Reads again, from the originals, whatever other code read. A run that is cut short resumes."""
        if self._current:
            return
        store = self.store
        if store.column("SELECT stamp FROM engine") != [engine_stamp()]:
            if not store.is_writable():
                store.detach()
            with store.writing():
                if store.column("SELECT stamp FROM engine") != [engine_stamp()]:
                    store.reset_derived(engine_stamp())
        # One that failed is tried each time, for the cause may be a missing extra that has been installed since.
        unread = store.column("SELECT id FROM files WHERE id NOT IN (SELECT id FROM readings) ORDER BY id")
        for n, id_ in enumerate(unread):
            job.progress("Reading the archive again", n, len(unread))
            self._read_again(id_, job)
        if unread:
            job.progress("Reading the archive again", len(unread), len(unread))
        self._current = True

    def _read_again(self, id_: str, job: Job) -> None:
        given = self._given(id_)
        if given is None:
            return  # removed meanwhile
        try:
            prepared = prepare(self.original(id_), given, job)
        except RegdiffError as error:
            self.warnings.append(
                Notice("unreadable-file", f"{given.name} is kept, but left out of the history: {error}")
            )
            return
        if not self.store.is_writable():
            self.store.detach()
        with self.store.writing():
            if self._given(id_) == given:
                self._keep(prepared)

    def original(self, id_: str) -> bytes:
        contents = self.store.column("SELECT content FROM originals WHERE id = ?", id_)
        if not contents or not isinstance(contents[0], bytes) or identify(contents[0]) != id_:
            given = self._given(id_)
            raise RegdiffError(
                f"{self.store.path}: the stored bytes of {given.name if given else id_[:12]} are missing or damaged; "
                "restore the archive from a backup, or remove that file and add it again"
            )
        return contents[0]

    def stored(self, id_: str) -> Stored | None:
        stored: Stored | None = self._derived("stored", id_)
        return stored

    def document(self, id_: str) -> Document:
        document: Document | None = self._derived("document", id_)
        if document is None:
            raise RegdiffError(
                f"{self.store.path}: the file {id_[:12]} cannot be read; see the warnings of 'regdiff verify'"
            )
        return document

    def _derived(self, column: str, id_: str) -> Any:
        self.refresh()
        query = f"SELECT {column} FROM readings WHERE id = ?"
        try:
            return next(map(unpack, self.store.column(query, id_)), None)
        except DamagedError:
            self._read_again(id_, QUIET)
            return next(map(unpack, self.store.column(query, id_)), None)

    def matching(self, query: str) -> list[str]:
        """The ids of the files whose text, on either side of its marks, matches an FTS5 query."""
        return self.store.column("SELECT id FROM words(?) JOIN readings ON number = words.rowid", query)

    def files(self) -> list[Stored]:
        """Oldest first. One that this release cannot read has the format "unread", and can still be taken out."""
        self.refresh()
        query = "SELECT id, name, effective, series, length(content) FROM files LEFT JOIN originals USING (id)"
        files = [
            self.stored(id_)
            or Stored(id_, name, size or 0, "unread", date.fromisoformat(day or "0001-01-01"), series=series)
            for id_, name, day, series, size in self.store.rows(query)
        ]
        return sorted(files, key=lambda stored: (stored.effective, stored.title, stored.id))

    def verify(self) -> Verified:
        store = self.store
        faults = [fault for fault in store.column("PRAGMA integrity_check(1)") if fault != "ok"]
        if store.column("SELECT id FROM originals WHERE id NOT IN (SELECT id FROM files)"):
            faults.append("an original has lost its record")
        if faults:
            raise RegdiffError(
                f"{store.path}: the archive is damaged ({' '.join(faults[0].split())}); restore it from a backup"
            )
        ids = store.column("SELECT id FROM files")
        for id_ in ids:
            self.original(id_)
        self.refresh()
        for id_ in ids:
            for column in ("stored", "document"):
                self._derived(column, id_)
        rulings = store.rows("SELECT text, max(number) FROM rulings GROUP BY point")
        return Verified(len(ids), sum(text is not None for text, _ in rulings), tuple(self.warnings))
