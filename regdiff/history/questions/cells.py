"""Any table through time. Nothing of it is stored: it is drawn from the editions of the text that holds the table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date
from functools import cached_property

from regdiff.diff.parts import judge_of
from regdiff.history.editions.timelines import Timelines, in_force
from regdiff.history.questions.texts import gap_notices
from regdiff.model.blocks import Notice
from regdiff.model.cells import CellChange, CellEvent, CellHistory, CellTable, ListedTable
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition
from regdiff.tables.cells import Printed, tables_in
from regdiff.tables.changes import Identities, Step, all_cells, is_changed, pair_tables
from regdiff.tables.names import named, pick


@dataclass(slots=True)
class _Strand:
    """One table in each edition that shows it, and None in one that deletes it.

    `unread` are the editions in which it is neither found as a table nor deleted.
    """

    states: list[tuple[Edition, Printed | None]] = field(default_factory=list)
    unread: list[Edition] = field(default_factory=list)

    @property
    def printed(self) -> list[Printed]:
        return [table for _, table in self.states if table]

    def listed(self) -> ListedTable:
        (first, _), (latest, standing), printed = self.states[0], self.states[-1], self.printed
        last, until = printed[-1], None if standing else latest.effective
        headings = tuple(dict.fromkeys(table.heading for table in reversed(printed)))[::-1]
        size = len(last.rows), len(last.columns)
        return ListedTable(
            "", first.part, last.address, headings, last.context, *size, first.effective, until, len(printed)
        )


class CellHistories:
    def __init__(self, timelines: Timelines) -> None:
        self._timelines = timelines

    @cached_property
    def _strands(self) -> list[_Strand]:
        return [strand for part in self._timelines.catalog.parts() for strand in _strands(self._timelines.of(part))]

    @cached_property
    def listed(self) -> list[ListedTable]:
        return named([strand.listed() for strand in self._strands])

    def histories(self, name: str | None) -> list[CellHistory]:
        return [_history(self.listed[n], self._strands[n]) for n in self._picked(name)]

    def _picked(self, name: str | None) -> Sequence[int]:
        return range(len(self.listed)) if name is None else pick(self.listed, name, "the archive")

    def on(self, name: str, day: date | None) -> list[CellTable]:
        """Of a series, the tables that it had on that day."""
        tables, absent = [], []
        for n in self._picked(name):
            listed, strand = self.listed[n], self._strands[n]
            at = in_force([edition for edition, _ in strand.states], day)
            if at is None:
                absent.append(f"the first known edition of {listed.name!r} is that of {listed.since}")
                continue
            edition, printed = strand.states[at]
            if not printed:
                absent.append(f"{listed.name!r} was deleted on {edition.effective}; --as-of shows it on an earlier day")
                continue
            table = _history(listed, _Strand(strand.states[: at + 1])).editions[-1]
            unread = [each for each in strand.unread if edition.effective <= each.effective <= (day or date.max)]
            doubts = [*gap_notices([self._timelines.of(listed.part)], day), *(_unread(listed, e) for e in unread)]
            tables.append(replace(table, exact=not doubts, warnings=(*doubts, *table.warnings)))
        if not tables:
            raise RegdiffError(f"no table is known for {day or 'today'}: {absent[0]}")
        return tables


def last_changes(timeline: Sequence[Edition]) -> list[tuple[ListedTable, CellEvent | None]]:
    """Each table of one text, as yet without a name, and the last change to it."""
    histories = (_history(strand.listed(), strand) for strand in _strands(timeline))
    return [(history.table, history.events[-1] if history.events else None) for history in histories]


def histories_in(timeline: Sequence[Edition]) -> Callable[[int, ListedTable], CellHistory]:
    """Gives the history of the table at a position in `last_changes`, once it has its name."""
    strands = _strands(timeline)
    return lambda position, named: _history(named, strands[position])


def _strands(timeline: Sequence[Edition]) -> list[_Strand]:
    strands: list[_Strand] = []
    for edition in timeline:
        tables = tables_in(edition.text) if edition.text else []
        compared = edition.comparison.sections if edition.comparison else ()
        sections = {(each.old_address, each.new_address) for each in compared if each.old_address and each.new_address}
        sections |= {(table.address, table.address) for table in tables if not compared}
        earlier = [strand.printed[-1] for strand in strands]
        pairs = pair_tables(earlier, tables, sections)
        for n in set(range(len(strands))) - set(pairs.values()):
            if not strands[n].states[-1][1]:
                continue
            if not edition.text or is_changed(earlier[n].table.text, edition.changes, gone=True):
                strands[n].states.append((edition, None))
            else:
                strands[n].unread.append(edition)
        for n, table in enumerate(tables):
            if n not in pairs:
                strands.append(_Strand())
            strands[pairs.get(n, -1)].states.append((edition, table))
    return strands


def _history(listed: ListedTable, strand: _Strand) -> CellHistory:
    editions: list[CellTable] = []
    events: list[CellEvent] = []
    last = strand.printed[0]
    ids, standing = Identities.first(last), False
    for edition, table in strand.states:
        changes: list[CellChange] = []
        if not table:
            changes += all_cells(last, ids, gone=True)
        elif table is not last and table.table != last.table:
            step = Step(last, table, ids)
            ids = step.ids
            if standing and (compared := edition.comparison):
                changes += step.changes(judge_of(compared.old, compared.new, (), ()), compared.changes)
        if table and not standing and (editions or is_changed(table.table.text, edition.changes, gone=False)):
            changes += all_cells(table, ids, gone=False)
        last, standing = table or last, table is not None
        sources = tuple(dict.fromkeys(stored.title for stored in edition.sources))
        events += (_event(change, listed.name, last.address, edition, sources) for change in changes)
        if table:
            cells = table.cells(listed.name, ids.rows, ids.columns)
            editions.append(replace(cells, effective=edition.effective, sources=sources, warnings=edition.warnings))
    warnings = (*(n for e, _ in strand.states for n in e.warnings), *(_unread(listed, e) for e in strand.unread))
    return CellHistory(listed, tuple(editions), tuple(events), tuple(dict.fromkeys(warnings)))


def _event(change: CellChange, name: str, address: str, edition: Edition, sources: tuple[str, ...]) -> CellEvent:
    return CellEvent(
        *(getattr(change, each.name) for each in fields(change)),
        table=name, address=address, effective=edition.effective, exact=edition.exact,
        not_before=edition.not_before, submissions=edition.submissions, sources=sources,
    )  # fmt: skip


def _unread(table: ListedTable, edition: Edition) -> Notice:
    return Notice(
        "edition-missing",
        f"{table.name!r} was not found as a table in the text of {edition.effective}, which does not delete it; its "
        "last known cells are used, and 'regdiff log' shows what changed in the words",
    )
