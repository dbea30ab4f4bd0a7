"""The files of an archive: putting them in, taking them out, and keeping what was read from them current."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import nullcontext
from datetime import date
from typing import TYPE_CHECKING, Any

from regdiff.history.reading.intake import Given, Prepared, identify
from regdiff.history.reading.tasks import Failure, Task
from regdiff.history.store.database import Store
from regdiff.history.store.derived import DamagedError, engine_stamp, pack, unpack
from regdiff.model.blocks import Notice
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Stored, Verified
from regdiff.model.job import QUIET, Job

if TYPE_CHECKING:
    from regdiff.history.reading.pool import Pool

_AGAIN = "Reading the archive again"


class Files:
    def __init__(self, store: Store, warnings: list[Notice]) -> None:
        self.store, self.warnings = store, warnings
        self._current = False

    def put(self, task: Task, prepared: Prepared) -> None:
        """Stores a file and what was read from it, in one transaction."""
        id_, (name, effective, series, marks, exchange) = prepared.stored.id, task.given
        with self.store.writing():
            self.store.rows("INSERT OR IGNORE INTO originals VALUES (?, ?)", id_, task.data)
            day = effective and effective.isoformat()
            self.store.rows("REPLACE INTO files VALUES (?, ?, ?, ?, ?, ?)", id_, name, day, series, marks, exchange)
            self._keep(prepared)

    def given(self, id_: str) -> Given | None:
        for name, effective, series, marks, exchange in self.store.rows(
            "SELECT name, effective, series, marks, exchange FROM files WHERE id = ?", id_
        ):
            return Given(name, effective and date.fromisoformat(effective), series, marks, exchange)
        return None

    def _keep(self, prepared: Prepared) -> None:
        id_ = prepared.stored.id
        self._forget(id_)
        self.store.insert("readings", [(None, id_, pack(prepared.stored), prepared.document)])
        self.store.rows(
            "INSERT INTO words (rowid, text) SELECT number, ? FROM readings WHERE id = ?", prepared.words, id_
        )
        self.store.insert("holdings", prepared.holdings)
        self.store.insert("submissions", [(id_, prepared.number)])
        self.store.insert("acts", [(id_, number) for number in prepared.acts])

    def _forget(self, id_: str) -> None:
        self.store.rows("DELETE FROM words WHERE rowid = (SELECT number FROM readings WHERE id = ?)", id_)
        for table in ("readings", "holdings", "submissions", "acts", "failures"):
            self.store.rows(f"DELETE FROM {table} WHERE id = ?", id_)

    def remove(self, ids: Collection[str]) -> None:
        self.store.require_writable()
        self.refresh()
        with self.store.writing():
            for id_ in ids:
                self._forget(id_)
                for table in ("timelines", "lineages"):  # they quote the file
                    self.store.rows(f"DELETE FROM {table}")
                for table in ("files", "originals"):
                    self.store.rows(f"DELETE FROM {table} WHERE id = ?", id_)

    def refresh(self, job: Job = QUIET, pool: "Pool | None" = None, *, read: bool = True) -> None:
        """Reads again, from the originals, whatever other code read. A run that is cut short resumes.

        Without `read`, the old readings are dropped, and it is for the caller to add or remove their files.
        """
        if self._current:
            return
        store = self.store
        if store.column("SELECT stamp FROM engine") != [engine_stamp()]:
            if not store.is_writable():
                store.detach()
            with store.writing():
                if store.column("SELECT stamp FROM engine") != [engine_stamp()]:
                    store.reset_derived(engine_stamp())
        if read and store.column("SELECT (SELECT count(*) FROM files) != (SELECT count(*) FROM readings)")[0]:
            # One that was refused is tried each time, for the cause may be a missing extra that is installed now.
            # One that crashed or hung is not, or every question would wait for it.
            for name, cause in store.rows("SELECT name, cause FROM failures JOIN files USING (id) ORDER BY id"):
                self._left_out(name, cause)
            query = "SELECT id FROM files EXCEPT SELECT id FROM readings EXCEPT SELECT id FROM failures ORDER BY id"
            if unread := store.column(query):
                self._read_again(unread, job, pool)
        self._current = True

    def _read_again(self, ids: Sequence[str], job: Job, pool: "Pool | None" = None) -> None:
        from regdiff.history.reading.pool import open_pool

        failed: dict[str, tuple[str, str]] = {}

        def tasks() -> Iterator[tuple[str, Task]]:
            for id_ in ids:
                if given := self.given(id_):  # or else it was removed meanwhile
                    try:
                        yield id_, Task(self.original(id_), given)
                    except RegdiffError as error:
                        failed[id_] = given.name, str(error)

        job.progress(_AGAIN, 0, len(ids))
        with nullcontext(pool) if pool else open_pool(job) as reading:
            for n, (id_, task, outcome) in enumerate(reading.read(tasks())):
                job.progress(_AGAIN, n, len(ids))
                if isinstance(outcome, Failure):
                    failed[id_] = task.given.name, outcome.cause
                    if not outcome.fatal:
                        continue
                if not self.store.is_writable():
                    self.store.detach()
                with self.store.writing():
                    if self.given(id_) != task.given:
                        continue
                    if isinstance(outcome, Failure):
                        self._forget(id_)
                        self.store.insert("failures", [(id_, outcome.cause)])
                    else:
                        self._keep(outcome)
        job.progress(_AGAIN, len(ids), len(ids))
        for id_ in sorted(failed):
            self._left_out(*failed[id_])

    def _left_out(self, name: str, cause: str) -> None:
        self.warnings.append(Notice("unreadable-file", f"{name} is kept, but left out of the history: {cause}"))

    def original(self, id_: str) -> bytes:
        contents = self.store.column("SELECT content FROM originals WHERE id = ?", id_)
        if not contents or not isinstance(contents[0], bytes) or identify(contents[0]) != id_:
            given = self.given(id_)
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
            self._read_again([id_], QUIET)
            return next(map(unpack, self.store.column(query, id_)), None)

    def matching(self, query: str) -> list[str]:
        """The ids of the files whose text, on either side of its marks, matches an FTS5 query."""
        return self.store.column("SELECT id FROM words(?) JOIN readings ON number = words.rowid ORDER BY id", query)

    def files(self, current: Callable[[str], Stored | None] | None = None) -> list[Stored]:
        """Oldest first. One that this release cannot read has the format "unread", and can still be taken out."""
        self.refresh()
        query = "SELECT id, name, effective, series, length(content) FROM files LEFT JOIN originals USING (id)"
        files = [
            (current or self.stored)(id_)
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
