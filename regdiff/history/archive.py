"""The archive as the library offers it."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path

from regdiff.api import File, given_document
from regdiff.clean.legend import named_legend
from regdiff.history.archive_rulings import RulingQuestions
from regdiff.history.archive_status import StatusQuestions
from regdiff.history.archive_tables import TableQuestions
from regdiff.history.editions import blame
from regdiff.history.editions.timelines import Timelines
from regdiff.history.questions import changelog, search, status, texts
from regdiff.history.questions.prior import prior_of
from regdiff.history.questions.quoted import with_originals
from regdiff.history.reading.intake import Given
from regdiff.history.store.database import Store, taking_turns
from regdiff.history.store.files import Files
from regdiff.history.survey import Survey
from regdiff.model.blocks import Notice
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.finding import Audit
from regdiff.model.history import Added, Edition, Entry, Hit, Part, Shown, Span, Stored, Verified
from regdiff.model.job import QUIET, TIMEOUT, Job, Progress
from regdiff.part40.audit import audit


@taking_turns
class Archive(RulingQuestions, StatusQuestions, TableQuestions):
    """Files kept byte for byte in one SQLite file, and the history that they show. Use it as a context manager.

    The first `add` makes the file; the path ":memory:" keeps nothing. Addresses are typed freely, and `series` picks
    one advisory or document among several. Whatever cannot be done raises RegdiffError. `warnings` grows with what
    the caller should pass on. Threads take turns. `progress` hears when files are read again.
    """

    def __init__(self, path: File = "regdiff.db", *, progress: Progress | None = None) -> None:
        self.warnings: list[Notice] = []
        self._store = Store(path)
        self._files = Files(self._store, self.warnings, Job(progress or QUIET.progress))
        self._view: tuple[object, Timelines] | None = None

    def __enter__(self) -> "Archive":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._store.close()

    @property
    def _timelines(self) -> Timelines:
        version = self._store.seen  # moves when another program has written
        if self._view is None or self._view[0] != version:
            self._view = (version, Timelines(self._files))
        return self._view[1]

    def revision(self) -> object:
        """A token that is another object once the archive may answer otherwise, whoever changed it."""
        return self._timelines

    def add(
        self,
        paths: File | Iterable[File],
        *,
        effective: date | None = None,
        series: str | None = None,
        marks: str | None = None,
        exchange: str | None = None,
        progress: Progress | None = None,
        jobs: int | None = None,
        timeout: float = TIMEOUT,
        scheduler: str | None = None,
        only: bool = False,
    ) -> list[Added]:
        """Stores files, and the files in folders. One that cannot be stored is "failed", and the rest go on.

        `effective` overrides the date that a file states. A document that is no filing needs it, and `series`;
        a rulebook needs it and `exchange`, whose rules it then gives.
        Files are read on `jobs` cores, or all, or on the Dask cluster at `scheduler`; one that makes no progress for
        `timeout` seconds fails. `only` removes every other file, and forgets what was said of these before.
        """
        from regdiff.history.reading.adding import add

        if marks is not None:
            named_legend(marks)
        paths = [paths] if isinstance(paths, str | PathLike) else paths
        job = Job(progress or self._files.job.progress, jobs, timeout, scheduler)
        if Path(self._store.path).is_file():
            self._store.open(create=True)
            if self._lacks_anchors():
                self._files.refresh(job)
                self._anchor_rulings()
        self._view = None
        given = Given("", effective, series or None, marks, exchange or None)
        return [self._cautioned(each) for each in add(self._files, paths, given, job, only=only)]

    def _cautioned(self, added: Added) -> Added:
        """With the file as it stands now that all are in."""
        stored = added.stored and self._timelines.schedule.stored(added.stored.id)
        if stored is None:
            return added
        holds = bool(self._store.rows("SELECT 1 FROM holdings WHERE id = ? LIMIT 1", stored.id))
        return replace(added, stored=stored, warnings=tuple(status.cautions(self._timelines.schedule, stored, holds)))

    def refresh(
        self,
        *,
        progress: Progress | None = None,
        jobs: int | None = None,
        timeout: float = TIMEOUT,
        scheduler: str | None = None,
    ) -> None:
        """Reads again what another release read, as `add` reads. Any question does this first, on all cores."""
        self._files.refresh(Job(progress or self._files.job.progress, jobs, timeout, scheduler))

    def files(self) -> list[Stored]:
        return self._files.files(self._timelines.schedule.stored)

    def find(self, typed: str) -> Stored:
        """The one file with this submission number, name, or start of its id."""
        files = self.files()
        found = [each for each in files if typed in (each.title, each.name)]
        found = found or [each for each in files if len(typed) >= 4 and each.id.startswith(typed.lower())]
        if len(found) == 1:
            return found[0]
        if not found:
            raise RegdiffError(f"{self._store.path}: no file is known as {typed!r}; 'regdiff list' shows them all")
        choices = ", ".join(f"{each.id[:8]} ({each.name})" for each in found[:8])
        raise RegdiffError(f"{self._store.path}: several files are known as {typed!r}; give one of the ids {choices}")

    def original(self, stored: Stored) -> bytes:
        return self._files.original(stored.id)

    def document(self, stored: Stored) -> Document:
        return self._files.document(stored.id)

    def remove(self, stored: Stored, *more: Stored) -> None:
        """Takes a file out. Rulings stay, and apply again if it comes back, unless their typed words quoted it."""
        self._anchor_rulings()
        self._view = None
        self._files.remove([each.id for each in (stored, *more)])

    def verify(self) -> Verified:
        """Checks the database and each original's hash, derives everything again, and repairs what differs."""
        from regdiff.history.verifying import verify

        self._view = None
        repaired = verify(self._files, self._files.job)
        (files,) = self._store.column("SELECT count(*) FROM files")
        rulings = len(self._timelines.rulings.rows)
        return self._with_lapsed(Verified(files, rulings, tuple(self.warnings), repaired=repaired))

    def parts(self, series: str | None = None) -> list[Part]:
        return self._timelines.catalog.parts(series)

    def editions(self, part: Part) -> tuple[Edition, ...]:
        return self._timelines.of(part)

    def log(self, address: str | None = None, *, series: str | None = None) -> list[Entry]:
        """The changelog, oldest first. With an address, later entries that change nothing there are left out."""
        if address is None:
            return changelog.entries(map(self.editions, self.parts(series)))
        address, found = texts.locate(self._timelines, address, series)
        return changelog.entries(changelog.at_address(timeline, address) for timeline in found)

    def survey(self, *, series: str | None = None, progress: Progress | None = None) -> Survey:
        """The history in outline, from which a whole log and the site are made. No part of the promised surface."""
        return Survey(self._files, self.revision, series, progress or self._files.job.progress)

    def show(self, address: str, as_of: date | None = None, *, series: str | None = None) -> Shown:
        """The text on a day, or the latest."""
        return texts.show(self._timelines, address, as_of, series)

    def blame(self, address: str, as_of: date | None = None, *, series: str | None = None) -> list[Span]:
        """The text on a day, cut into phrases by the edition that brought each."""
        timelines = self._timelines
        shown = texts.show(timelines, address, as_of, series)
        found = []
        for edition in shown.editions:
            timeline = timelines.of(edition.part)
            at = next(n for n, each in enumerate(timeline) if each is edition)
            found += blame.spans(timeline, at, timelines.origins(edition.part, at), shown.address)
        return found

    def blames(self, part: Part) -> list[list[Span]]:
        """The blame of each of a part's editions."""
        return blame.of_each(self.editions(part))

    def search(self, words: str, *, series: str | None = None) -> list[Hit]:
        """The sections in which the words stood as a phrase or, failing that, in any order; with the dates."""
        timelines = self._timelines
        ids = self._files.matching(search.queries(words)[1])
        # Words that a person ruled in may be in no file of that part. A ruling of format 1 does not name its files.
        rows = timelines.rulings.rows
        ids += {file for row in rows for anchor in row.anchors or () for file in anchor.files}
        parts = self.parts() if any(row.anchors is None for row in rows) else timelines.catalog.held_by(ids)
        allowed = None if series is None else self.parts(series)
        return search.search([timelines.of(part) for part in parts if allowed is None or part in allowed], words)

    def between(self, start: date, end: date, address: str | None = None, *, series: str | None = None) -> Comparison:
        """The text on one day against the text on another."""
        return texts.between(self._timelines, start, end, address, series)

    def across(self, rule: str, as_of: date | None = None, *, base: str | None = None) -> Comparison:
        """A rule, or a section of it, at one exchange against the same at each of the others."""
        return texts.across(self._timelines, rule, as_of, base)

    def check(
        self, file: File | Document | Stored, *, marks: str | None = None, progress: Progress | None = None
    ) -> Audit:
        """Findings on a filing, stored or not, against the texts that earlier filings left."""
        if isinstance(file, Stored):
            document = self.document(file)
            prior = prior_of(self._timelines, document, file.effective, file.series)
            return with_originals(audit(document, prior), self, file)
        document = given_document(file, marks, progress)
        prior = prior_of(self._timelines, document, document.filing.effective if document.filing else None)
        return with_originals(audit(document, prior), self)
