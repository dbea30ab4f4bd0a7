"""The texts that a filing amends, as an archive knows them from earlier filings."""

from collections.abc import Iterator
from datetime import date

from regdiff.history.editions.building import beside
from regdiff.history.editions.sides import sides_of
from regdiff.history.editions.timelines import Timelines
from regdiff.history.store.holdings import Holding, advisory_holding, holdings_of
from regdiff.model.document import Document, readdressed
from regdiff.model.history import Edition, Stored
from regdiff.part40.audit import Prior


def amended_by(document: Document, effective: date | None, series: str | None) -> Iterator[tuple[str, Holding]]:
    """The address of each text that a filing amends, and what the catalog knows its part by."""
    stored = Stored("", document.name, 0, document.format, effective or date.max, document.filing, series=series)
    sides = sides_of(document)
    for holding in holdings_of(stored, document):
        if (before := sides[holding.root].before) is not None:
            own = advisory_holding(before, before)._replace(series=holding.series)
            yield before.address, own if holding.address == "advisory" else holding


def prior_of(
    timelines: Timelines, document: Document, effective: date | None, series: str | None = None
) -> Prior | None:
    """None if it knows none. What the filing itself, or a twin, shows of the past is no evidence on that filing."""
    known: dict[str, Edition] = {}
    for address, holding in amended_by(document, effective, series):
        part = timelines.catalog.part_of(holding)
        for edition in timelines.of(part) if part else ():
            if edition.text and (effective is None or edition.sources[0].effective < effective):
                known[address] = edition
    if not known:
        return None
    editions = known.values()
    return Prior(
        f"the archive ({', '.join(dict.fromkeys(edition.sources[0].title for edition in editions))})",
        {address: readdressed(edition.text, address) for address, edition in known.items() if edition.text},
        any(edition.lossy for edition in editions),
        frozenset(edition.advisory for edition in editions if edition.advisory),
        tuple(dict.fromkeys(notice for edition in editions for notice in edition.warnings)),
        {address: edition.sources[0].title for address, edition in known.items()},
        {address: beside(edition) for address, edition in known.items()},
    )
