"""One `add`: which files need reading, and what became of each."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from regdiff.api import File, load
from regdiff.history.intake import Given, expand, identify
from regdiff.history.pool import open_pool
from regdiff.history.serving import Failure, Task
from regdiff.history.shelf import Shelf
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Added
from regdiff.model.job import Job


def add(shelf: Shelf, paths: Iterable[File], given: Given, job: Job, *, only: bool = False) -> list[Added]:
    """`given` applies to every file, under its own name. The results are in the order of the paths.

    With `only`, the archive ends as if it had been empty before, though what it holds already is not read again.
    """
    batch = _Batch(shelf, list(expand(paths)), given, job, only)
    with open_pool(job) as pool:
        shelf.store.open(create=True)
        shelf.refresh(job, pool, read=not only)
        for (n, known), task, outcome in pool.read(batch.tasks()):
            path = str(batch.files[n])
            if isinstance(outcome, Failure):
                batch.note(n, Added(path, "failed", error=f"{path}: {outcome.cause}"))
            else:
                shelf.put(task, outcome)
                batch.note(n, Added(path, "updated" if known else "added", outcome.stored))
    results = batch.results()
    if only:
        shelf.remove(set(shelf.store.column("SELECT id FROM files")) - {r.stored.id for r in results if r.stored})
    return results


class _Batch:
    """Of files with the same bytes, the first is read and gives its name, whichever worker is quickest."""

    def __init__(self, shelf: Shelf, files: Sequence[Path], given: Given, job: Job, only: bool) -> None:
        self.files = files
        self._shelf, self._given, self._job, self._only = shelf, given, job, only
        self._done: dict[int, Added] = {}
        self._repeats: dict[int, int] = {}

    def note(self, n: int, added: Added) -> None:
        self._done[n] = added
        self._job.progress("Adding", len(self._done) + len(self._repeats), len(self.files))

    def tasks(self) -> Iterator[tuple[tuple[int, bool], Task]]:
        """The files to be read, each with its position and whether the archive knows its bytes."""
        self._job.progress("Adding", 0, len(self.files))
        first: dict[str, int] = {}
        for n, path in enumerate(self.files):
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
                self._shelf.given(id_),
            )
            if known and not self._only:
                effective, series = given.effective or known.effective, given.series or known.series
                given = Given(known.name, effective, series, given.marks or known.marks)
            if given == known and (stored := self._shelf.stored(id_)):
                self.note(n, Added(str(path), "present", stored))
            else:
                yield (n, bool(known) and not self._only), Task(data, given)

    def results(self) -> list[Added]:
        for n, first in self._repeats.items():
            path, like = str(self.files[n]), self._done[first]
            failed = replace(like, path=path, error=path + like.error.removeprefix(like.path))
            self._done[n] = failed if like.error else Added(path, "present", like.stored)
        self._job.progress("Adding", len(self.files), len(self.files))
        return [self._done[n] for n in range(len(self.files))]
