"""The texts that a filing amends, as an archive knows them from earlier filings."""

from datetime import date

from regdiff.history.editions.building import beside
from regdiff.history.editions.timelines import Timelines
from regdiff.history.store.holdings import advisory_holding
from regdiff.model.document import Document
from regdiff.model.history import Part
from regdiff.part40.audit import Prior


def prior_of(
    timelines: Timelines, document: Document, effective: date | None, series: str | None = None
) -> Prior | None:
    """None if it knows none. What the filing itself, or a twin, shows of the past is no evidence on that filing."""
    editions = []
    for root in document.before:
        part = Part(root.address, series or "" if root.address == "body" else "")
        if root.address == "advisory":
            part = Part("advisory", series or timelines.catalog.series_of(advisory_holding(root, root)) or "")
        timeline = timelines.of(part) if timelines.catalog.holdings(part) else ()
        editions += [e for e in timeline if e.text and (effective is None or e.sources[0].effective < effective)][-1:]
    if not editions:
        return None
    return Prior(
        f"the archive ({', '.join(dict.fromkeys(edition.sources[0].title for edition in editions))})",
        {edition.part.address: edition.text for edition in editions if edition.text},
        any(edition.lossy for edition in editions),
        frozenset(edition.advisory for edition in editions if edition.advisory),
        tuple(dict.fromkeys(notice for edition in editions for notice in edition.warnings)),
        {edition.part.address: edition.sources[0].title for edition in editions},
        {edition.part.address: beside(edition) for edition in editions},
    )
