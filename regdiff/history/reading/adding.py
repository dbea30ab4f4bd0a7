"""One `add`: which files need reading, and what became of each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from regdiff.api import File, load
from regdiff.history.reading.intake import Given, expand, identify
from regdiff.history.reading.pool import open_pool
from regdiff.history.reading.tasks import Failure, Task
from regdiff.history.store.files import Files
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Added
from regdiff.model.job import Job


def add(files: Files, paths: Iterable[File], given: Given, job: Job, *, only: bool = False) -> list[Added]:
    """`given` applies to every file, under its own name. The results are in the order of the paths.

    With `only`, the archive ends as if it had been empty before, though what it holds already is not read again.
    """
    batch = _Batch(files, list(expand(paths)), given, job, only)
    with open_pool(job) as pool:
        files.store.open(create=True)
        files.store.require_writable()
        files.refresh(job, pool, read=not only)
        files.store.require_writable()
        for (n, known), task, outcome in pool.read(batch.tasks()):
            path = str(batch.paths[n])
            if isinstance(outcome, Failure):
                batch.note(n, Added(path, "failed", error=f"{path}: {outcome.cause}"))
            else:
                files.put(task, outcome)
                batch.note(n, Added(path, "updated" if known else "added", outcome.stored))
    results = batch.results()
    if only:
        others = set(files.store.column("SELECT id FROM files")) - {r.stored.id for r in results if r.stored}
        with files.store.writing():
            if files.store.rows("SELECT 1 FROM statements LIMIT 1"):
                files.store.rows("DELETE FROM statements")
                files.store.purge()
            files.remove(others)
    return results


class _Batch:
    """Of files with the same bytes, the first is read and gives its name, whichever worker is quickest."""

    def __init__(self, files: Files, paths: Sequence[Path], given: Given, job: Job, only: bool) -> None:
        self.paths = paths
        self._files, self._given, self._job, self._only = files, given, job, only
        self._done: dict[int, Added] = {}
        self._repeats: dict[int, int] = {}

    def note(self, n: int, added: Added) -> None:
        self._done[n] = added
        self._job.progress("Adding", len(self._done) + len(self._repeats), len(self.paths))

    def tasks(self) -> Iterator[tuple[tuple[int, bool], Task]]:
        """The files to be read, each with its position and whether the archive knows its bytes."""
        self._job.progress("Adding", 0, len(self.paths))
        first: dict[str, int] = {}
        for n, path in enumerate(self.paths):
            try:
                if path.is_dir():
                    raise RegdiffError("this folder holds no files; name another")
                data = load(path)
            except RegdiffError as error:
                self.note(n, Added(str(path), "failed", error=f"{path}: {error}"))
                continue
            id_ = identify(data)
            if first.setdefault(id_, n) != n:
                self._repeats[n] = first[id_]
                continue
            given, known = (
                self._given._replace(name=path.name.encode(errors="replace").decode()),
                self._files.given(id_),
            )
            if known and not self._only:
                effective, series = given.effective or known.effective, given.series or known.series
                given = Given(
                    known.name, effective, series, given.marks or known.marks, given.exchange or known.exchange
                )
            if given == known and (stored := self._files.stored(id_)):
                self.note(n, Added(str(path), "present", stored))
            else:
                yield (n, bool(known) and not self._only), self._files.task(id_, data, given)

    def results(self) -> list[Added]:
        for n, first in self._repeats.items():
            path, like = str(self.paths[n]), self._done[first]
            failed = replace(like, path=path, error=path + like.error.removeprefix(like.path))
            self._done[n] = failed if like.error else Added(path, "present", like.stored)
        self._job.progress("Adding", len(self.paths), len(self.paths))
        return [self._done[n] for n in range(len(self.paths))]
