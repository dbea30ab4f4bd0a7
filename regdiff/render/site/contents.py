"""What a site is made of."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from regdiff.history.survey_files import FileSurvey
from regdiff.model.history import Part
from regdiff.model.job import Progress
from regdiff.render.evidence import Evidence
from regdiff.render.history import phrases
from regdiff.render.site.links import LIVE_MENU
from regdiff.render.site.steps import Steps

if TYPE_CHECKING:
    from regdiff.history import Archive
    from regdiff.history.survey import Tabled

_MOST_IN_MENU = 3  # protocol tables; the rest are reached from the first page and from their texts


class Site:
    """What every page may draw on: the archive in outline, with no texts. `left_out` says why files are not in it.

    A `live` site is served by the local page, so it has forms where the static one names commands.
    """

    def __init__(
        self, archive: "Archive", left_out: Sequence[str] = (), *, live: bool = False, progress: Progress | None = None
    ) -> None:
        self.archive, self.left_out, self.live = archive, left_out, live
        survey = self.survey = archive.survey(progress=progress)
        self.editions, self.steps, self.filings = survey.briefs, Steps(survey, live), FileSurvey(archive, survey)
        self.files, self.links = self.filings.files, self.steps.links
        self.finding_counts: dict[str, int] = {}  # by a file's id; filled as the filings' pages are made
        self.points = [point for point in survey.points if point.state == "open"]
        self.ruled = [point for point in survey.points if point.state == "ruled"]
        self.lapsed = survey.lapsed()
        grids = (part for part in self.editions if part.address.startswith("table/"))
        self.tables = {part: tables for part in grids if (tables := archive.tables(f"{part.series} {part.address}"))}
        self.histories = [each for each in survey.tables() if each.table.part not in self.tables]
        self.histories_in: dict[Part, list[Tabled]] = {}
        for each in self.histories:
            self.histories_in.setdefault(each.table.part, []).append(each)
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
            self.menu[self.links.table_name(part)] = (
                phrases.part_name(part) if self.tables.keys() - {part} else "Protocol table"
            )
        self.menu |= self.indexes | (LIVE_MENU if live else {})
        # With a count on every page, one more point would change them all.
        self.steady_menu = self.menu | ({"points": "Open points"} if self.points and not live else {})
        links = replace(self.links, root="../")
        self.below: dict[str, Any] = {"site": self, "links": links, "menu": self.steady_menu}  # for a page in a folder

    @cached_property
    def evidence(self) -> Evidence:
        return Evidence.of_points(self.archive, self.points)
