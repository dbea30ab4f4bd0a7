"""An archive as a static site. Each kind of page is a function that yields paths and their HTML; see `_KINDS`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import regdiff
from regdiff.model.address import cite
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Part
from regdiff.model.job import QUIET, Progress
from regdiff.render import pages
from regdiff.render.blackline import html
from regdiff.render.evidence import Evidence
from regdiff.render.history import phrases
from regdiff.render.history.changelog import step
from regdiff.render.site import blame, chart, timeline
from regdiff.render.site.cells import CellPage
from regdiff.render.site.links import Links
from regdiff.render.site.table import TablePage

_TOP, _BELOW = Links(), Links("../")
_MOST_IN_MENU = 3  # protocol tables; the rest are reached from the first page and from their texts
_Pages = Iterator[tuple[str, str]]


class Site:
    """What every page may draw on. It is asked of the archive once. `left_out` says why files are not in it."""

    def __init__(self, archive: "regdiff.Archive", left_out: Sequence[str] = ()) -> None:
        self.archive = archive
        self.left_out = left_out
        self.steps = [step(entry) for entry in archive.log()]
        self.editions = {part: found for part in archive.parts() if (found := archive.editions(part))}
        self.files = archive.files()
        self.finding_counts: dict[str, int] = {}  # by a file's id; filled as the filings' pages are made
        self.every_point = archive.points(everything=True)
        self.points = [point for point in self.every_point if point.state == "open"]
        self.ruled = [point for point in self.every_point if point.state == "ruled"]
        self.lapsed = archive.lapsed()
        self.evidence = Evidence.of_points(archive, self.points)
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
        self.menu |= self.indexes


def each_page(site: Site, progress: Progress = QUIET.progress) -> _Pages:
    """Every page, one at a time, with its path within the site."""
    blacklines = [each for each in site.steps if each.entry.comparison]
    total = len(site.indexes) + len(site.editions) + len(site.tables) + len(site.files) + len(blacklines)
    total += len(site.histories)
    for done, page in enumerate((page for kind in _KINDS for page in kind(site)), 1):
        progress("Writing pages", done, total)
        yield page


def _blacklines(site: Site) -> _Pages:
    steps = [each for each in site.steps if each.entry.comparison]
    ids: dict[object, list[str]] = {}
    for p in (point for point in site.every_point if point.kind == "change"):
        ids.setdefault((p.part, p.effective, p.address, p.readings[0].text, p.shown), []).append(p.id)
    for earlier, each, later in zip([None, *steps], steps, [*steps[1:], None], strict=False):
        entry = each.entry
        assert entry.comparison
        corrections = [
            (change, own.pop(0))
            for edition in entry.editions
            for change in each.changes
            if change.to_read and phrases.is_in(change, edition.part)
            if (own := ids.get((edition.part, edition.effective, change.address, change.old, change.new)))
        ]
        values = {"step": each, "earlier": earlier, "later": later, "corrections": corrections}
        yield (
            _TOP.blackline(entry),
            html.blackline(entry.comparison, "site/step.html", evidence="none", site=site, links=_BELOW, **values),
        )


def _texts(site: Site) -> _Pages:
    for part, editions in site.editions.items():
        laid = [
            (edition, blame.rows(edition.text, spans) if edition.text else [])
            for edition, spans in zip(editions, site.archive.blames(part), strict=True)
        ]
        yield _TOP.part(part), pages.render("site/text.html", site=site, links=_BELOW, part=part, editions=laid)


def _tables(site: Site) -> _Pages:
    for part, tables in site.tables.items():
        windows = site.archive.windows(f"{part.series} {part.address}")
        drawn = chart.draw(windows, (each for found in site.editions.values() for each in found)) if windows else None
        page = TablePage(site.archive, part, tables)
        yield _TOP.table(part), pages.render("site/table.html", site=site, links=_BELOW, page=page, chart=drawn)


def _cells(site: Site) -> _Pages:
    for history in site.histories:
        page = CellPage(history, site.editions[history.table.part][-1].effective)
        yield _TOP.cells(history.table), pages.render("site/cells.html", site=site, links=_BELOW, page=page)


def _filings(site: Site) -> _Pages:
    for file in site.files:
        values = {"site": site, "links": _BELOW, "file": file, "shown": site.shown_by.get(file.id, [])}
        try:
            document = site.archive.document(file)
        except RegdiffError as error:
            yield _TOP.file(file), pages.render("site/unreadable.html", error=str(error), **values)
        else:
            audit = site.archive.check(file)
            site.finding_counts[file.id] = len(audit.findings)
            page = html.blackline(_own_marks(document), "site/filing.html", evidence="none", audit=audit, **values)
            yield _TOP.file(file), page


def _own_marks(document: Document) -> Comparison:
    """The warning that a file has no marks is advice for the command line; the page says so in its own words."""
    marks = regdiff.compare(document)
    return replace(marks, warnings=tuple(notice for notice in marks.warnings if notice.code != "no-marks"))


def _indexes(site: Site) -> _Pages:
    families: dict[str, list[Part]] = {}
    for part in site.editions:
        families.setdefault(timeline.family(part), []).append(part)
    drawn = timeline.draw(site.steps, site.editions, _TOP) if site.steps else None
    for name in site.indexes:
        page = pages.render(f"site/{name}.html", site=site, links=_TOP, families=families, timeline=drawn)
        yield _TOP.page(name), page


# The indexes come last, for they show the warnings and the counts that making the others gathered.
_KINDS: tuple[Callable[[Site], _Pages], ...] = (_blacklines, _texts, _tables, _cells, _filings, _indexes)
