"""The changelog as the site needs it: where each entry is, and what other pages show of it."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from regdiff.model.history import Entry, Part
from regdiff.render import pages
from regdiff.render.history import phrases
from regdiff.render.history.changelog import step
from regdiff.render.history.stamp import writer_stamp
from regdiff.render.site.links import Links
from regdiff.render.summary import headline

if TYPE_CHECKING:
    from regdiff.history.questions.briefs import Brief, Line
    from regdiff.history.survey import Survey

LONG = 200  # entries; past this, each month of the changelog has a page


class Card(NamedTuple):
    """`firsts` has the id of the first change in each section of each part that changed, and under "" in the part."""

    when: str
    passage: str
    firsts: dict[Part, dict[str | None, int]]


class Stop:
    """One entry. Its links lead from the site's own folder."""

    def __init__(self, steps: "Steps", line: "Line") -> None:
        self._steps, self.line = steps, line
        self.effective = line.effective
        self.known: Card | None = None

    @cached_property
    def link(self) -> str:
        """Its blackline; for a first text, which has none, its place in the changelog."""
        return self._steps.links.blackline(self.line) if self.line.compared else self.in_changelog

    @cached_property
    def in_changelog(self) -> str:
        return self._steps.links.in_changelog(self.line)

    @property
    def card(self) -> Card:
        return self.known or self._steps.cards([self])[0]

    def first_change(self, part: Part, address: str = "") -> str:
        """Its blackline, at its first change in a section if it has one there, or else in the part."""
        firsts = self.card.firsts.get(part)
        return f"{self.link}#change-{firsts.get(address, firsts[''])}" if firsts else self.link


class Steps:
    """`every` entry, oldest first; and those of each month, if the changelog is `long`."""

    def __init__(self, survey: "Survey", live: bool = False) -> None:
        self._survey = survey
        self.long = len(survey.lines) > LONG
        self.links = Links(live=live, monthly=self.long)
        self.every = [Stop(self, line) for line in survey.lines]
        self._at = {(e.part, e.effective): stop for stop in self.every for e in stop.line.editions}
        self.months: dict[date, list[Stop]] = {}
        for stop in self.every if self.long else ():
            self.months.setdefault(stop.effective.replace(day=1), []).append(stop)

    def at(self, part: Part, day: date) -> Stop | None:
        return self._at.get((part, day))

    def cards(self, stops: Sequence[Stop]) -> list[Card]:
        """Ask for many at once, so that each timeline is read once."""
        if lacking := [stop for stop in stops if not stop.known]:
            kind, lines = f"card {self.links.live}", [stop.line for stop in lacking]
            for stop, fields in zip(lacking, self._survey.told(kind, writer_stamp(), lines, self._card), strict=True):
                stop.known = Card(*fields)
        return [stop.known for stop in stops if stop.known]

    def _card(self, entry: Entry) -> tuple[str, str, dict[Part, dict[str | None, int]]]:
        told, firsts = step(entry), dict[Part, dict[str | None, int]]()
        for change in (change for change in entry.changes if change.significance != "noise"):
            for part in (edition.part for edition in entry.editions if phrases.is_in(change, edition.part)):
                firsts.setdefault(part, {"": change.id}).setdefault(change.new_address, change.id)
        return told.when, pages.render("site/entry.html", step=told, links=self.links, full=False), firsts

    def headline(self, editions: Sequence["Brief"]) -> str:
        with self._survey.working():
            return headline(c for brief in editions if brief.compared for c in self._survey.edition(brief).changes)
