"""Each kind of page is a function that yields its pages; see `_KINDS`."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import lru_cache, partial
from typing import NamedTuple

import regdiff
from regdiff.history.editions.blame import of_each
from regdiff.history.questions.cells import histories_in
from regdiff.history.survey import Tabled
from regdiff.model.address import under
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Part, Stored
from regdiff.render import pages
from regdiff.render.blackline import html
from regdiff.render.history import phrases
from regdiff.render.history.changelog import step
from regdiff.render.site import blame, chart, timeline
from regdiff.render.site.cells import CellPage
from regdiff.render.site.contents import Site
from regdiff.render.site.steps import Stop
from regdiff.render.site.table import TablePage


class Page(NamedTuple):
    """`inputs` gives all that the page shows, or stamps of it, beside the menu; or None if it is always made.

    Pages are made in order of `rank`, which brings together those that need the same timelines. `counts` are the
    files whose findings it counts for the list of filings.
    """

    path: str
    make: Callable[[], str]
    inputs: Callable[[], object] = lambda: None
    rank: float = math.inf
    counts: tuple[str, ...] = ()


def pages_of(site: Site) -> Iterator[Page]:
    for kind in _KINDS:
        yield from kind(site)


def _blacklines(site: Site) -> Iterator[Page]:
    survey, stops = site.survey, [stop for stop in site.steps.every if stop.line.compared]

    def make(earlier: Stop | None, stop: Stop, later: Stop | None) -> str:
        each = step(survey.entry(stop.line))
        assert each.entry.comparison
        ids: dict[object, list[str]] = {}
        for p in (point for point in survey.every_point(stop.line) if point.kind == "change"):
            ids.setdefault((p.part, p.effective, p.address, p.readings[0].text, p.shown), []).append(p.id)
        corrections = [
            (change, own.pop(0))
            for edition in each.entry.editions
            for change in each.changes
            if change.to_read and phrases.is_in(change, edition.part)
            if (own := ids.get((edition.part, edition.effective, change.address, change.old, change.new)))
        ]
        values = {"step": each, "earlier": earlier, "later": later, "corrections": corrections}
        return html.blackline(each.entry.comparison, "site/step.html", evidence="none", **site.below, **values)

    def inputs(earlier: Stop | None, stop: Stop, later: Stop | None) -> object:
        return survey.stamp(stop.line), [each and (each.link, each.card.when) for each in (earlier, later)]

    for earlier, stop, later in zip([None, *stops], stops, [*stops[1:], None], strict=False):
        three = earlier, stop, later
        yield Page(stop.link, partial(make, *three), partial(inputs, *three), survey.rank(stop.line))


def _texts(site: Site) -> Iterator[Page]:
    def stops(part: Part) -> list[Stop]:
        return [stop for brief in site.editions[part] if (stop := site.steps.at(part, brief.effective))]

    def make(part: Part) -> str:
        editions = site.survey.editions(part)
        site.steps.cards(stops(part))
        laid = [
            (edition, blame.rows(edition.text, spans) if edition.text else [])
            for edition, spans in zip(editions, of_each(editions), strict=True)
        ]
        return pages.render("site/text.html", **site.below, part=part, editions=laid)

    def inputs(part: Part) -> object:
        links = [(stop.effective, stop.link, stop.card.firsts.get(part)) for stop in stops(part)]
        tables = [each.table.name for each in site.histories_in.get(part, ())]
        return site.survey.stamps[part], links, tables, part in site.tables

    for part in site.editions:
        yield Page(site.links.part(part), partial(make, part), partial(inputs, part), site.survey.ranks[part])


def _tables(site: Site) -> Iterator[Page]:
    """There are few, and making one gathers warnings for the first page, so they are always made."""

    def make(part: Part) -> str:
        windows = site.archive.windows(f"{part.series} {part.address}")
        rules = (each for each in site.editions if any(under(w.timing.address, each.address) for w in windows))
        drawn = chart.draw(windows, (e for each in rules for e in site.survey.editions(each))) if windows else None
        page = TablePage(site.archive, part, site.tables[part])
        return pages.render("site/table.html", **site.below, page=page, chart=drawn)

    return (Page(site.links.table(part), partial(make, part)) for part in site.tables)


def _cells(site: Site) -> Iterator[Page]:
    histories = lru_cache(1)(lambda part: histories_in(site.survey.editions(part)))

    def make(each: Tabled) -> str:
        part = each.table.part
        page = CellPage(histories(part)(each.position, each.table), site.editions[part][-1].effective)
        return pages.render("site/cells.html", **site.below, page=page)

    def inputs(each: Tabled) -> object:
        return site.survey.stamps[each.table.part], each.position, each.table

    for each in site.histories:
        rank = site.survey.ranks[each.table.part]
        yield Page(site.links.cells(each.table), partial(make, each), partial(inputs, each), rank)


def _filings(site: Site) -> Iterator[Page]:
    def make(file: Stored) -> str:
        values = {**site.below, "file": file, "shown": site.filings.shown_by.get(file.id, [])}
        try:
            document = site.archive.document(file)
        except RegdiffError as error:
            return pages.render("site/unreadable.html", error=str(error), **values)
        audit = site.filings.check(file, document)
        site.finding_counts[file.id] = len(audit.findings)
        return html.blackline(_own_marks(document), "site/filing.html", evidence="none", audit=audit, **values)

    def inputs(file: Stored) -> object:
        shown = [
            (each.part, each.effective, bool(each.filings), stop and stop.link)
            for each in site.filings.shown_by.get(file.id, ())
            for stop in [site.steps.at(each.part, each.effective)]
        ]
        checked = site.filings.inputs(file)
        return checked and (checked, shown)

    for file in site.files:
        rank = min((site.survey.ranks[each.part] for each in site.filings.shown_by.get(file.id, ())), default=0)
        yield Page(site.links.file(file), partial(make, file), partial(inputs, file), rank, (file.id,))


def _own_marks(document: Document) -> Comparison:
    """The warning that a file has no marks is advice for the command line; the page says so in its own words."""
    marks = regdiff.compare(document)
    return replace(marks, warnings=tuple(notice for notice in marks.warnings if notice.code != "no-marks"))


def _months(site: Site) -> Iterator[Page]:
    months = list(site.steps.months)

    def make(earlier: date | None, month: date, later: date | None) -> str:
        values = {"month": month, "earlier": earlier, "later": later, "menu": site.steady_menu}
        return pages.render("site/month.html", site=site, links=site.links, **values)

    def inputs(earlier: date | None, month: date, later: date | None) -> object:
        return earlier, later, [site.survey.stamp(stop.line) for stop in site.steps.months[month]]

    for three in zip([None, *months], months, [*months[1:], None], strict=False):
        yield Page(site.links.month(three[1]), partial(make, *three), partial(inputs, *three))


def _indexes(site: Site) -> Iterator[Page]:
    families: dict[str, list[Part]] = {}
    for part in site.editions:
        families.setdefault(timeline.family(part), []).append(part)

    def make(name: str) -> str:
        drawn = timeline.draw(site.steps, site.editions) if site.steps.every and name == "index" else None
        return pages.render(f"site/{name}.html", site=site, links=site.links, families=families, timeline=drawn)

    def inputs(name: str) -> object:
        if name != "points":  # the others show counts of the whole archive, and have no pictures to cut
            return None
        sources = (source for point in site.points for reading in point.readings for source in reading.sources)
        return site.points, site.ruled, site.lapsed, list(map(site.filings.named, sources))

    return (Page(site.links.page(name), partial(make, name), partial(inputs, name)) for name in site.indexes)


# The indexes come last, for they show the warnings and the counts that making the others gathered.
_KINDS: tuple[Callable[[Site], Iterator[Page]], ...] = (
    _blacklines, _texts, _tables, _cells, _filings, _months, _indexes,
)  # fmt: skip
