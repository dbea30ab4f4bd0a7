"""The files of an archive: putting them in, taking them out, and keeping what was read from them current."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any

from regdiff.history.reading.intake import Given, Prepared, identify
from regdiff.history.reading.tasks import Failure, Outcome, Task
from regdiff.history.store.database import Store
from regdiff.history.store.derived import DamagedError, engine_stamp, pack, unpack
from regdiff.history.store.faults import StoreError
from regdiff.history.store.layout import BY_FILE, HISTORIES
from regdiff.history.store.rulings import forget_words
from regdiff.history.store.tools import Tools, tools_for
from regdiff.model.blocks import Notice
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Stored
from regdiff.model.job import QUIET, Job

if TYPE_CHECKING:
    from regdiff.history.reading.pool import Pool

_AGAIN = "Reading the archive again"


class Files:
    """`job` is how files are read again where the caller names no other way."""

    def __init__(self, store: Store, warnings: list[Notice], job: Job = QUIET) -> None:
        self.store, self.warnings, self.job = store, warnings, job
        self._checked: int | None = None
        self._refused: set[str] = set()

    def put(self, task: Task, prepared: Prepared) -> None:
        """Stores a file and what was read from it, in one transaction."""
        id_, (name, effective, series, marks, exchange) = prepared.stored.id, task.given
        self.store.require_writable()
        with self.store.writing():
            self.store.rows("INSERT OR IGNORE INTO originals VALUES (?, ?)", id_, task.data)
            day = effective and effective.isoformat()
            self.store.rows("REPLACE INTO files VALUES (?, ?, ?, ?, ?, ?)", id_, name, day, series, marks, exchange)
            self._keep(prepared)

    def given(self, id_: str) -> Given | None:
        for name, effective, series, marks, exchange in self.store.rows(
            "SELECT name, effective, series, marks, exchange FROM files WHERE id = ?", id_
        ):
            return Given(name, effective and self.store.day(effective), series, marks, exchange)
        return None

    def task(self, id_: str, data: bytes, given: Given) -> Task:
        """With the pages that OCR has read of it before."""
        return Task(data, given, tuple(self.store.rows("SELECT key, page FROM scans WHERE id = ?", id_)))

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
        self.keep_tools(prepared)
        if prepared.scans:
            self.store.rows("DELETE FROM scans WHERE id = ?", id_)
            self.store.insert("scans", [(id_, *page) for page in prepared.scans])

    def keep_tools(self, prepared: Prepared) -> None:
        row = (prepared.stored.id, *tools_for(prepared.stored.format, scanned=prepared.scans is not None))
        if self.store.rows("SELECT * FROM tools WHERE id = ?", row[0]) != [row]:
            self.store.rows("REPLACE INTO tools VALUES (?, ?, ?, ?)", *row)

    def _forget(self, id_: str) -> None:
        self.store.rows("DELETE FROM words WHERE rowid = (SELECT number FROM readings WHERE id = ?)", id_)
        for table in BY_FILE:
            self.store.rows(f"DELETE FROM {table} WHERE id = ?", id_)

    def _forget_histories(self) -> None:
        for table in HISTORIES:
            self.store.rows(f"DELETE FROM {table}")

    def remove(self, ids: Collection[str]) -> None:
        """Leaves none of their words in the archive's file."""
        store = self.store
        store.require_writable()
        self.refresh()
        store.require_writable()
        if not ids:
            return
        with store.writing():
            for id_ in ids:
                forget_words(store, id_)
                self._forget(id_)
                for table in ("files", "originals", "scans"):
                    store.rows(f"DELETE FROM {table} WHERE id = ?", id_)
            self._forget_histories()  # they quote the files
            store.rows("INSERT INTO words (words) VALUES ('optimize')")  # the index only marks words as deleted
            store.purge()

    def refresh(self, job: Job | None = None, pool: "Pool | None" = None, *, read: bool = True) -> None:
        """Reads again whatever other code or other tools read, or was read elsewhere. A run that is cut short resumes.

        Without `read`, the old readings are dropped, and it is for the caller to add or remove their files.
        """
        store = self.store
        if self._checked == store.seen:
            return
        if why := self._distrust():
            store.derive(self._drop_distrusted)
        elif self._outdated():
            why = ", as OCR or a library has changed"
            store.derive(self._drop_outdated)
        if read and store.column("SELECT (SELECT count(*) FROM files) != (SELECT count(*) FROM readings)")[0]:
            # One that was refused is tried by each command, for the cause may be a missing extra that is installed now.
            # One that crashed or hung is not, or every question would wait for it.
            for name, cause in store.rows("SELECT name, cause FROM failures JOIN files USING (id) ORDER BY id"):
                self._left_out(name, cause)
            query = "SELECT id FROM files EXCEPT SELECT id FROM readings EXCEPT SELECT id FROM failures ORDER BY id"
            if unread := [id_ for id_ in store.column(query) if id_ not in self._refused]:
                self.read_again(unread, job or self.job, _AGAIN + why, pool)
        self.take_as_current()

    def state(self) -> object:
        """Equal for as long as the same code has read the same files, and people have said the same of them."""
        tables = ("* FROM engine", "* FROM files", "* FROM rulings", "* FROM statements", "* FROM tools ORDER BY id")
        return hash(tuple(tuple(self.store.rows(f"SELECT {rows}")) for rows in tables))

    def take_as_current(self) -> None:
        self._checked = self.store.seen

    def has_this_engine(self) -> bool:
        laid_out = "the table engine" not in self.store.strangers()
        return laid_out and self.store.column("SELECT stamp FROM engine") == [engine_stamp()]

    def _is_own(self) -> bool:
        return self.store.is_sealed() and not any("trigger" in each for each in self.store.strangers())

    def _distrust(self) -> str:
        """Why nothing that is derived can be used, if that is so."""
        if not self.has_this_engine():
            return ", as another release read it"
        if self.store.strangers():
            return ", as its tables were altered"
        return "" if self.store.is_sealed() else ", as it came from elsewhere"

    def _drop_distrusted(self) -> None:
        if self._distrust():  # or else another program did it first
            self.start_afresh(keep_scans=self._is_own())

    def start_afresh(self, *, keep_scans: bool) -> None:
        """Other users' seals stay, so that those who share a file each read it once. Call it while writing."""
        self.store.reset_derived(engine_stamp(), "seals", *["scans"] * keep_scans)
        self.store.rows("DELETE FROM scans WHERE id NOT IN (SELECT id FROM files)")
        self.store.seal()

    def _outdated(self) -> list[Tools]:
        used = (Tools(*row) for row in self.store.rows("SELECT DISTINCT format, libraries, ocr FROM tools"))
        return [tools for tools in used if tools.outdated]

    def _drop_outdated(self) -> None:
        for tools in self._outdated():
            for id_ in self.store.column("SELECT id FROM tools WHERE (format, libraries, ocr) IS (?, ?, ?)", *tools):
                self._forget(id_)
            self._forget_histories()

    def renew(self, id_: str, task: Task, outcome: Outcome) -> None:
        """Puts a new outcome in the place of a file's reading. Call it while writing."""
        self._forget_histories()
        if isinstance(outcome, Prepared):
            self._keep(outcome)
            return
        self._forget(id_)
        if outcome.fatal:
            self.store.insert("failures", [(id_, outcome.cause)])
            self.store.insert("tools", [(id_, *tools_for("unread", scanned=True))])

    def read_again(
        self,
        ids: Sequence[str],
        job: Job,
        what: str,
        pool: "Pool | None" = None,
        keep: Callable[[str, Task, Outcome], None] | None = None,
    ) -> None:
        """With `keep`, nothing that is derived is used, OCR's pages included, and each outcome goes to it."""
        from regdiff.history.reading.pool import open_pool

        failed: dict[str, tuple[str, str]] = {}

        def tasks() -> Iterator[tuple[str, Task]]:
            for id_ in ids:
                if given := self.given(id_):  # or else it was removed meanwhile
                    try:
                        data = self.original(id_)
                    except StoreError:
                        raise
                    except RegdiffError as error:
                        failed[id_] = given.name, str(error)
                    else:
                        yield id_, Task(data, given) if keep else self.task(id_, data, given)

        def write(id_: str, task: Task, outcome: Outcome) -> None:
            if self.given(id_) == task.given:
                (keep or self.renew)(id_, task, outcome)

        job.progress(what, 0, len(ids))
        with nullcontext(pool) if pool else open_pool(job) as reading:
            for n, (id_, task, outcome) in enumerate(reading.read(tasks())):
                job.progress(what, n, len(ids))
                if isinstance(outcome, Failure):
                    failed[id_] = task.given.name, outcome.cause
                    if not outcome.fatal:
                        self._refused.add(id_)
                        if not keep:
                            continue
                self.store.derive(partial(write, id_, task, outcome))
        job.progress(what, len(ids), len(ids))
        for id_ in sorted(failed):
            self._left_out(*failed[id_])

    def _left_out(self, name: str, cause: str) -> None:
        notice = Notice("unreadable-file", f"{name} is kept, but left out of the history: {cause}")
        if notice not in self.warnings:
            self.warnings.append(notice)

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
            self.read_again([id_], self.job, _AGAIN)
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
            or Stored(id_, name, size or 0, "unread", self.store.day(day or "0001-01-01"), series=series)
            for id_, name, day, series, size in self.store.rows(query)
        ]
        return sorted(files, key=lambda stored: (stored.effective, stored.title, stored.id))
