"""The files of a surveyed archive: what each shows, and what its findings depend on."""

from functools import cached_property
from typing import TYPE_CHECKING

from regdiff.history.questions.briefs import Brief
from regdiff.history.questions.prior import amended_by, prior_of
from regdiff.history.questions.quoted import with_originals
from regdiff.history.store.holdings import Holding
from regdiff.history.store.memos import stamp_of
from regdiff.history.survey import Survey, Wanted
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.finding import Audit
from regdiff.model.history import Part, Stored
from regdiff.part40.audit import audit

if TYPE_CHECKING:
    from regdiff.history.archive import Archive


class FileSurvey:
    def __init__(self, archive: "Archive", survey: Survey) -> None:
        self._archive, self._survey = archive, survey
        with survey.working():
            self.files = survey.files.files(survey.timelines.schedule.stored)
            self._stamps = {file.id: stamp_of(file, survey.files.given(file.id)) for file in self.files}
        self._titles = {file.id: file.title for file in self.files}
        self._namesakes: dict[str, list[str]] = {}
        for file in self.files:
            for name in (file.title, f"{file.title} ({file.name})"):
                self._namesakes.setdefault(name, []).append(self._stamps[file.id])
        self._joined: dict[Holding, Part | None] = {}
        self.shown_by: dict[str, list[Brief]] = {}
        for brief in (brief for briefs in survey.briefs.values() for brief in briefs):
            for id_ in dict.fromkeys((*brief.filings, *brief.sources)):
                self.shown_by.setdefault(id_, []).append(brief)

    def named(self, name: str) -> list[str]:
        """The stamps of the files that a finding or a point may mean by a name."""
        return self._namesakes.get(name, [])

    def check(self, file: Stored, document: Document) -> Audit:
        prior = prior_of(self._survey.timelines, document, file.effective, file.series)
        return with_originals(audit(document, prior), self._archive, file, lambda: self.files)

    def inputs(self, file: Stored) -> object:
        """All that `check` depends on: the file, the edition before it of each text, and the files of those."""
        amended = self._amended[file.id]
        priors = []
        for fields in amended or ():
            briefs = self._survey.briefs.get(part, ()) if (part := self._part(Holding(*fields))) else ()
            prior = next((b for b in reversed(briefs) if not b.deleted and b.shown < file.effective), None)
            priors.append(prior and (prior.digest, self.named(self._titles.get(prior.sources[0], ""))))
        return None if amended is None else (self._stamps[file.id], priors)

    def _part(self, holding: Holding) -> Part | None:
        if holding not in self._joined:
            self._joined[holding] = self._survey.timelines.catalog.part_of(holding)
        return self._joined[holding]

    @cached_property
    def _amended(self) -> dict[str, list[Holding] | None]:
        """None for a file that cannot be read."""

        def make(n: int) -> object:
            file = self.files[n]
            try:
                held = amended_by(self._archive.document(file), file.effective, file.series)
            except RegdiffError:
                return None
            return [tuple(holding._replace(position=0, effective="")) for _, holding in held]

        wanted = [Wanted(f"amends {id_}", stamp) for id_, stamp in self._stamps.items()]
        return dict(zip(self._stamps, self._survey.recall("Reading what each file amends", wanted, make), strict=True))
