"""`verify`: what is kept is checked, and what is derived is derived again and compared."""

from collections.abc import Iterator
from functools import partial

from regdiff.history.editions.timelines import Timelines
from regdiff.history.reading.intake import Prepared
from regdiff.history.reading.scans import recalled
from regdiff.history.reading.tasks import Failure, Outcome, Task
from regdiff.history.store import layout, memos
from regdiff.history.store.database import Store
from regdiff.history.store.derived import DamagedError, unpack
from regdiff.history.store.faults import StoreError, fault
from regdiff.history.store.files import Files
from regdiff.history.store.tools import Tools
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Part
from regdiff.model.job import Job


def verify(files: Files, job: Job) -> tuple[str, ...]:
    """Names each thing that differed, and is now repaired. Damage to what is kept raises RegdiffError."""
    store = files.store
    _check_kept(files, job)
    repaired = _structure(files)
    if memos.any_altered(store):
        repaired.append("what was kept for 'log' and 'report'")
    names = []

    def compare(id_: str, task: Task, outcome: Outcome) -> None:
        if not _agrees(store, id_, outcome):
            told = store.rows("SELECT format, libraries, ocr FROM tools WHERE id = ?", id_)
            # A reading that is yet to be made, or that other tools made, was not altered.
            alike = isinstance(outcome, Prepared) and not any(Tools(*row).outdated for row in told)
            if alike and (told or store.rows("SELECT 1 FROM readings WHERE id = ?", id_)):
                names.append(f"what was read from {task.given.name}")
            store.rows("DELETE FROM scans WHERE id = ?", id_)
            files.renew(id_, task, outcome)
        elif isinstance(outcome, Prepared):
            files.keep_tools(outcome)

    files.read_again(store.column("SELECT id FROM files ORDER BY id"), job, "Verifying", keep=compare)
    files.take_as_current()
    repaired += [*sorted(names), *_histories(files, job)]
    store.derive(partial(store.rows, "DELETE FROM memos"))  # the next `log` or `report` makes them again
    store.derive(store.seal)
    if repaired and store.detached:
        raise RegdiffError(
            f"{store.detached}. Until it can be written, this differs from the originals: {', '.join(repaired[:8])}"
        )
    traces = store.column("PRAGMA freelist_count")[0] or store.column("PRAGMA journal_mode") == ["wal"]
    if not store.detached and (repaired or traces):
        try:
            store.purge()
        except StoreError as error:
            if not error.bars_writing:
                raise
    return tuple(repaired)


def _check_kept(files: Files, job: Job) -> None:
    store = files.store
    found = [each for each in store.column("PRAGMA integrity_check") if each != "ok" and "fts5" not in each.lower()]
    if store.column("SELECT id FROM originals WHERE id NOT IN (SELECT id FROM files)"):
        found.append("an original has lost its record")
    if found:
        raise fault(store.path, "damaged", found[0][:200])
    ids = store.column("SELECT id FROM files")
    for value in store.column("SELECT value FROM statements WHERE kind IN ('effective', 'until')"):
        store.day(value)
    for n, id_ in enumerate(ids, 1):
        files.given(id_)
        files.original(id_)
        job.progress("Checking the originals", n, len(ids))


def _structure(files: Files) -> list[str]:
    """Mends the tables themselves, and drops the rows that belong to no file."""
    store, repaired = files.store, list[str]()

    def mend() -> None:
        current = files.has_this_engine()
        repaired[:] = store.strangers() if current else [each for each in store.strangers() if "foreign" in each]
        if current and not repaired and not _index_is_sound(store):
            repaired.append("the search index")
        if repaired or not current:
            files.start_afresh(keep_scans=False)
        strays = [f"{table} WHERE id NOT IN (SELECT id FROM files)" for table in (*layout.BY_FILE, "scans")]
        strays.append("words WHERE rowid NOT IN (SELECT number FROM readings)")
        if any(store.rows(f"SELECT 1 FROM {rows} LIMIT 1") for rows in strays):
            repaired.append("text that belongs to no file")
            for rows in (*strays, *layout.HISTORIES):
                store.rows(f"DELETE FROM {rows}")

    store.derive(mend)
    return repaired


def _index_is_sound(store: Store) -> bool:
    try:
        store.rows("INSERT INTO words (words) VALUES ('integrity-check')")
    except StoreError as error:
        if error.kind not in ("damaged", "other"):
            raise
        return False
    return True


def _agrees(store: Store, id_: str, fresh: Outcome) -> bool:
    try:
        return _is_same(store, id_, fresh)
    except StoreError as error:  # such as bytes that are no text
        if error.kind != "damaged":
            raise
        return False


def _is_same(store: Store, id_: str, fresh: Outcome) -> bool:
    if isinstance(fresh, Failure):
        return False
    expected: dict[str, list[object]] = {
        "* FROM holdings": list(fresh.holdings),
        "number FROM submissions": [(fresh.number,)],
        "number FROM acts": [(number,) for number in fresh.acts],
        "cause FROM failures": [],
        "(SELECT text FROM words WHERE rowid = number) FROM readings": [(fresh.words,)],
    }
    if any(store.rows(f"SELECT {what} WHERE id = ? ORDER BY rowid", id_) != rows for what, rows in expected.items()):
        return False
    pages = store.rows("SELECT key, page FROM scans WHERE id = ?", id_)
    if recalled(pages).known != recalled(fresh.scans or ()).known:
        return False
    ((stored, document),) = store.rows("SELECT stored, document FROM readings WHERE id = ?", id_)
    try:  # equal values may be packed in different ways
        same = document == fresh.document or unpack(document) == unpack(fresh.document)
        return bool(same and unpack(stored) == fresh.stored)
    except DamagedError:
        return False


def _histories(files: Files, job: Job) -> Iterator[str]:
    """Answers from the editions and the blame that are kept, then without them, one part at a time."""
    store = files.store
    keys = set(store.column("SELECT part FROM timelines UNION SELECT part FROM lineages"))
    parts = {f"{part.address}\n{part.series}": part for part in Timelines(files).catalog.parts()} if keys else {}

    def drop(key: str) -> None:
        for table in ("timelines", "lineages"):
            store.rows(f"DELETE FROM {table} WHERE part IS ?", key)

    kept, fresh = Timelines(files), Timelines(files)
    for n, key in enumerate(sorted(keys, key=str), 1):
        part = parts.get(key)
        positions = store.column("SELECT position FROM lineages WHERE part = ? ORDER BY position", key)
        try:
            for packed in store.column(
                "SELECT days FROM timelines WHERE part = ?1 UNION ALL SELECT origins FROM lineages WHERE part = ?1", key
            ):
                unpack(packed)
            before = part and _answers(kept, part, positions)
        except Exception:  # altered values may have any shape
            before = None
        store.derive(partial(drop, key))
        if part and before != _answers(fresh, part, positions):
            yield f"the history of {part.series or part.address}"
        kept.let_go()
        fresh.let_go()
        job.progress("Verifying the histories", n, len(keys))


def _answers(timelines: Timelines, part: Part, positions: list[int]) -> object:
    editions = timelines.of(part)
    return editions, [timelines.origins(part, at) for at in positions if at in range(len(editions))]
