"""An archive as a static site. Each kind of page is a function that yields paths and their makers; see `_KINDS`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import regdiff
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Part, Stored
from regdiff.model.job import QUIET, Progress
from regdiff.render import pages
from regdiff.render.blackline import html
from regdiff.render.evidence import Evidence
from regdiff.render.history import phrases
from regdiff.render.history.changelog import Step, step
from regdiff.render.site import blame, chart, timeline
from regdiff.render.site.cells import CellPage
from regdiff.render.site.links import LIVE_MENU, Links
from regdiff.render.site.table import TablePage

_TOP = Links()
_MOST_IN_MENU = 3  # protocol tables; the rest are reached from the first page and from their texts
_Makers = Iterator[tuple[str, Callable[[], str]]]


class Site:
    """What every page may draw on. It is asked of the archive once. `left_out` says why files are not in it.

    A `live` site is served by the local page, so it has forms where the static one names commands.
    """

    def __init__(self, archive: "regdiff.Archive", left_out: Sequence[str] = (), *, live: bool = False) -> None:
        self.archive = archive
        self.left_out, self.live = left_out, live
        self.below: dict[str, Any] = {"site": self, "links": Links("../", live)}  # for a page in a folder
        self.steps = [step(entry) for entry in archive.log()]
        self.editions = {part: found for part in archive.parts() if (found := archive.editions(part))}
        self.files = archive.files()
        self.finding_counts: dict[str, int] = {}  # by a file's id; filled as the filings' pages are made
        self.every_point = archive.points(everything=True)
        self.points = [point for point in self.every_point if point.state == "open"]
        self.ruled = [point for point in self.every_point if point.state == "ruled"]
        self.lapsed = archive.lapsed()
        self.entries = {(e.part, e.effective): each.entry for each in self.steps for e in each.entry.editions}
        self.shown_by: dict[str, list[Edition]] = {}
        for edition in (edition for found in self.editions.values() for edition in found):
            for file in dict.fromkeys(file.id for file in (*edition.filings, *edition.sources)):
                self.shown_by.setdefault(file, []).append(edition)
        grids = (part for part in self.editions if part.address.startswith("table/"))
        self.tables = {part: tables for part in grids if (tables := archive.tables(f"{part.series} {part.address}"))}
        self.histories = [each for each in archive.cell_histories() if each.table.part not in self.tables]
        self.indexes = {"index": "Timeline", "texts": "Texts"}
        if self.histories:
            self.indexes["tables"] = "Tables"
        self.indexes["filings"] = "Filings"
        if self.points:
            self.indexes["points"] = f"Open points ({len(self.points):,})"
        elif self.ruled or self.lapsed:
            self.indexes["points"] = "Rulings"
        self.menu = {"index": self.indexes["index"]}
        for part in list(self.tables)[:_MOST_IN_MENU]:
            self.menu[_TOP.table_name(part)] = phrases.part_name(part) if len(self.tables) > 1 else "Protocol table"
        self.menu |= self.indexes | (LIVE_MENU if live else {})

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence.of_points(self.archive, self.points)


def page_makers(site: Site) -> _Makers:
    """Each page's path within the site, and what makes that page when it is called."""
    for kind in _KINDS:
        yield from kind(site)


def each_page(site: Site, progress: Progress = QUIET.progress) -> Iterator[tuple[str, str]]:
    """Every page, one at a time, with its path within the site."""
    makers = list(page_makers(site))
    for done, (path, make) in enumerate(makers, 1):
        page = make()
        progress("Writing pages", done, len(makers))
        yield path, page


def _blacklines(site: Site) -> _Makers:
    steps = [each for each in site.steps if each.entry.comparison]
    ids: dict[object, list[str]] = {}
    for p in (point for point in site.every_point if point.kind == "change"):
        ids.setdefault((p.part, p.effective, p.address, p.readings[0].text, p.shown), []).append(p.id)

    def make(earlier: Step | None, each: Step, later: Step | None) -> str:
        entry = each.entry
        assert entry.comparison
        spare: dict[object, list[str]] = {}
        corrections = [
            (change, own.pop(0))
            for edition in entry.editions
            for change in each.changes
            if change.to_read and phrases.is_in(change, edition.part)
            for key in [(edition.part, edition.effective, change.address, change.old, change.new)]
            if (own := spare.setdefault(key, list(ids.get(key, ()))))
        ]
        values = {"step": each, "earlier": earlier, "later": later, "corrections": corrections}
        return html.blackline(entry.comparison, "site/step.html", evidence="none", **site.below, **values)

    for earlier, each, later in zip([None, *steps], steps, [*steps[1:], None], strict=False):
        yield _TOP.blackline(each.entry), partial(make, earlier, each, later)


def _texts(site: Site) -> _Makers:
    def make(part: Part) -> str:
        laid = [
            (edition, blame.rows(edition.text, spans) if edition.text else [])
            for edition, spans in zip(site.editions[part], site.archive.blames(part), strict=True)
        ]
        return pages.render("site/text.html", **site.below, part=part, editions=laid)

    return ((_TOP.part(part), partial(make, part)) for part in site.editions)


def _tables(site: Site) -> _Makers:
    def make(part: Part) -> str:
        windows = site.archive.windows(f"{part.series} {part.address}")
        drawn = chart.draw(windows, (each for found in site.editions.values() for each in found)) if windows else None
        page = TablePage(site.archive, part, site.tables[part])
        return pages.render("site/table.html", **site.below, page=page, chart=drawn)

    return ((_TOP.table(part), partial(make, part)) for part in site.tables)


def _cells(site: Site) -> _Makers:
    def make(at: int) -> str:
        history = site.histories[at]
        page = CellPage(history, site.editions[history.table.part][-1].effective)
        return pages.render("site/cells.html", **site.below, page=page)

    return ((_TOP.cells(history.table), partial(make, n)) for n, history in enumerate(site.histories))


def _filings(site: Site) -> _Makers:
    def make(file: Stored) -> str:
        values = {**site.below, "file": file, "shown": site.shown_by.get(file.id, [])}
        try:
            document = site.archive.document(file)
        except RegdiffError as error:
            return pages.render("site/unreadable.html", error=str(error), **values)
        audit = site.archive.check(file)
        site.finding_counts[file.id] = len(audit.findings)
        return html.blackline(_own_marks(document), "site/filing.html", evidence="none", audit=audit, **values)

    return ((_TOP.file(file), partial(make, file)) for file in site.files)


def _own_marks(document: Document) -> Comparison:
    """The warning that a file has no marks is advice for the command line; the page says so in its own words."""
    marks = regdiff.compare(document)
    return replace(marks, warnings=tuple(notice for notice in marks.warnings if notice.code != "no-marks"))


def _indexes(site: Site) -> _Makers:
    families: dict[str, list[Part]] = {}
    for part in site.editions:
        families.setdefault(timeline.family(part), []).append(part)

    def make(name: str) -> str:
        drawn = timeline.draw(site.steps, site.editions, _TOP) if site.steps and name == "index" else None
        links = Links(live=site.live)
        return pages.render(f"site/{name}.html", site=site, links=links, families=families, timeline=drawn)

    return ((_TOP.page(name), partial(make, name)) for name in site.indexes)


# The indexes come last, for they show the warnings and the counts that making the others gathered.
_KINDS: tuple[Callable[[Site], _Makers], ...] = (_blacklines, _texts, _tables, _cells, _filings, _indexes)
