"""The entries of a log, arranged for telling."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from regdiff.model.address import cite
from regdiff.model.blocks import Notice
from regdiff.model.change import Change
from regdiff.model.history import Edition, Entry, Stored
from regdiff.render import summary
from regdiff.render.history import phrases
from regdiff.render.tables.protocols.phrases import timing_changes
from regdiff.render.tally import Tally
from regdiff.render.wording import capitalised, day, listed


@dataclass(frozen=True, slots=True)
class Strand:
    """The parts of an entry that are dated alike. `note` names them where that matters, and tells of any gap.

    `timings` tells how their wait windows changed.
    """

    note: str
    gap: bool
    points: list[summary.Point]
    timings: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Step:
    """An entry in words. `filings` made its changes, and `witnesses` only show its text."""

    entry: Entry
    when: str
    title: str
    facts: list[tuple[str, str]]
    headline: str
    strands: list[Strand]
    filings: list[Stored]
    witnesses: list[Stored]
    changes: tuple[Change, ...]
    numbers: dict[int, str]
    warnings: list[Notice]

    @property
    def details(self) -> list[tuple[str, str]]:
        """The facts, with the files and the stated purpose, for an output that has no links."""
        rows = [
            ("Filing", phrases.file_names(self.filings) if self.entry.comparison is None else ""),
            *self.facts,
            ("Known from", phrases.file_names(self.witnesses)),
            ("Purpose", self.entry.purpose),
        ]
        return [(label, value) for label, value in rows if value]


@dataclass(frozen=True, slots=True)
class Changelog:
    """`scope` is the address or series asked about, and `full` asks for each change as well as the summary.

    `noted` are the files with notes on their dates or status, among them those that made no edition.
    """

    steps: list[Step]
    warnings: Sequence[Notice] = ()
    scope: str = ""
    full: bool = False
    noted: Sequence[Stored] = ()

    @property
    def title(self) -> str:
        return f"Changelog of {self.scope}" if self.scope else "Changelog"


def scope(entries: Sequence[Entry], typed: str | None, series: str | None) -> str:
    """What a log was narrowed to: the citation that the typed address turned out to mean, and the series."""
    found = next((cite(e.comparison.only) for e in entries if e.comparison and e.comparison.only), typed)
    return ", ".join(filter(None, (series, typed and found)))


def step(entry: Entry) -> Step:
    filings = list({file.id: file for edition in entry.editions for file in edition.filings}.values())
    sources = {file.id: file for edition in entry.editions for file in edition.sources}
    witnesses = sorted((file for file in sources.values() if file not in filings), key=phrases.file_name)
    tally = Tally.of(entry.changes)
    dated = any(edition.exact for edition in entry.editions)
    loose = not all(edition.fixed or edition.lapsed for edition in entry.editions)
    notices = [notice for edition in entry.editions for notice in edition.warnings]
    notices += (n for n in (entry.comparison.warnings if entry.comparison else ()) if n.code == "marks-missing")
    return Step(
        entry,
        when=capitalised(phrases.since(entry.effective, dated)) + " (not fixed)" * loose,
        title=_title(entry, filings),
        facts=_facts(entry, filings),
        headline=summary.headline(entry.changes) if entry.comparison else "",
        strands=list(_strands(entry)),
        filings=filings,
        witnesses=witnesses,
        changes=tally.text,
        numbers=tally.numbers(),
        warnings=list(dict.fromkeys(notices)),
    )


def _title(entry: Entry, filings: list[Stored]) -> str:
    if entry.comparison is None:
        return "First known text"
    if not filings or not any(edition.exact for edition in entry.editions):
        return "Changes whose filings are missing"
    if entry.editions[0].lapsed:
        return f"End of the temporary change by {phrases.file_names(filings)}"
    certain = all(edition.exact for edition in entry.editions if edition.comparison)
    return phrases.file_names(filings) + ("" if certain else ", and changes of uncertain date")


def _facts(entry: Entry, filings: list[Stored]) -> list[tuple[str, str]]:
    details = [file.filing for file in filings if file.filing]
    filed = [day(when) for when in sorted({each.filed for each in details if each.filed})]
    regulations = sorted({each.regulation for each in details if each.regulation})
    rows = {
        "Filed": listed(filed) + (f", under Regulation {listed(regulations)}" if filed and regulations else ""),
        "Advisory": listed(list(dict.fromkeys(edition.advisory for edition in entry.editions if edition.advisory))),
        "Status": " ".join(dict.fromkeys(note for file in filings for note in file.notes)),
    }
    return [(label, value) for label, value in rows.items() if value]


def _strands(entry: Entry) -> Iterator[Strand]:
    groups: dict[object, list[Edition]] = {}
    for edition in entry.editions:
        dating = (edition.exact, edition.not_before, edition.missing) if edition.comparison else None
        groups.setdefault(dating, []).append(edition)
    mixed = len({edition.exact for edition in entry.editions if edition.comparison}) > 1
    for editions in sorted(groups.values(), key=lambda group: (group[0].comparison is None, not group[0].exact)):
        first, names = editions[0], phrases.part_names(edition.part for edition in editions)
        if first.comparison is None:
            yield Strand(f"The history of {names} starts here.", False, [])
            continue
        changes = [c for c in entry.changes if any(phrases.is_in(c, each.part) for each in editions)]
        changed = capitalised(phrases.part_names(each.part for each in editions if phrases.has_changes(each)))
        if first.exact:
            note = f"{changed} changed on this day." if mixed and changed else ""
        elif changed:
            note = f"{changed} changed {phrases.gap(first)}"
        else:
            note = f"{capitalised(names)} may have been different {phrases.gap(first)}"
        timings = timing_changes(change for each in editions for change in each.timing_changes)
        yield Strand(note, not first.exact, summary.summarise(changes), timings)
