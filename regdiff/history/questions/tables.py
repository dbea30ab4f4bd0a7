"""A protocol table through time, and the wait windows of its rule."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import takewhile

from regdiff.clean.key import squash
from regdiff.history.editions.timelines import Timelines, gap_at
from regdiff.history.questions.texts import editions_on, gap_notices
from regdiff.history.store.files import Files
from regdiff.model.address import exchange_of, steps_of
from regdiff.model.blocks import Notice
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Part
from regdiff.model.protocols import Basis, Event, Filter, Permit, ProtocolTable, Timings, Window
from regdiff.tables.filters import answering, column_fits, narrowed_table, narrowed_timings, unmatched
from regdiff.tables.inference import with_inferred_marks
from regdiff.tables.protocols import cell_key, read_protocols
from regdiff.tables.stated import stated_events
from regdiff.tables.timings import timings_of, window_key

_Cells = dict[Hashable, Permit]


class TableHistory:
    """`rule` is a rule's number, typed freely, after any exchange's name. It is needed among several tables."""

    def __init__(self, timelines: Timelines, files: Files, rule: str | None) -> None:
        self._timelines, self._files = timelines, files
        steps = [step for step in steps_of(rule or "") if step not in ("rule", "table")]
        names = list(takewhile(lambda step: not step[0].isdigit(), steps))
        self._names, self._steps = set(names), steps[len(names) :]
        self._parts = timelines.catalog.numbered_parts()
        if rule and not self._fitting("rule") and not self._fitting("table"):
            known = list(dict.fromkeys(part.address.rpartition("/")[2] for part in self._parts))
            raise RegdiffError(f"the archive has no rule or table {rule!r}; it has {', '.join(known[:12]) or 'none'}")

    def _fitting(self, kind: str) -> list[Part]:
        def fits(part: Part) -> bool:
            owners = steps_of(exchange_of(part.address) or part.series)
            if self._names and owners and self._names.isdisjoint(owners):
                return False
            return all(a == b for a, b in zip(steps_of(part.address.rpartition("/")[2]), self._steps, strict=False))

        return [part for part in self._parts if part.address.startswith(f"{kind}/") and fits(part)]

    @cached_property
    def _part(self) -> Part | None:
        parts = self._fitting("table")
        if len(parts) > 1:
            parts = [part for part in parts if self._read(part)]
        if len(parts) > 1:
            numbers = ", ".join(f"{part.series} {part.address.removeprefix('table/')}".strip() for part in parts)
            raise RegdiffError(f"the archive has several tables; choose one with --rule: {numbers}")
        return parts[0] if parts else None

    def _read(self, part: Part | None) -> list[tuple[Edition, ProtocolTable]]:
        editions = self._timelines.of(part) if part else ()
        return [(each, table) for each in editions if each.text and (table := read_protocols([each.text]))]

    def tables(self) -> list[ProtocolTable]:
        tables: list[ProtocolTable] = []
        for edition, table in self._read(self._part):
            start, held_back = edition.effective, not edition.exact and not edition.filings
            if held_back:
                start = self._rule_edition_before(edition, tables[-1].effective if tables else None)
            sources = tuple(dict.fromkeys(stored.title for stored in edition.sources))
            warnings = (*edition.warnings, *table.warnings)
            tables.append(replace(table, effective=start, exact=not held_back, sources=sources, warnings=warnings))
        return tables

    def _rule_edition_before(self, edition: Edition, floor: date | None) -> date:
        """A blackline's before is taken to hold back to the previous edition of the rule."""
        number = edition.part.address.removeprefix("table/").partition(".")[0]
        rules = (part for part in self._parts if exchange_of(part.address) and part.address.endswith(f"/{number}"))
        days = [
            each.effective for part in rules for each in self._timelines.of(part) if each.effective <= edition.effective
        ]
        start = max(days, default=edition.effective)
        return start if floor is None or start > floor else edition.effective

    def table(self, day: date | None, only: Filter) -> ProtocolTable:
        tables = self.tables()
        held = [table for table in tables if day is None or (table.effective or day) <= day]
        if not held:
            remedy = f"the first known is that of {tables[0].effective}" if tables else self._remedy()
            raise RegdiffError(f"no table is known{f' for {day}' if day else ''}; {remedy}")
        table, part = held[-1], self._part
        assert part and table.effective
        timeline = self._timelines.of(part)
        notices = gap_notices([timeline], day) if table.exact else [_held_back(table)]
        stated = [e for e in self._stated(tables) if table.effective < e.effective <= (day or date.max)]
        notices += dict.fromkeys(
            Notice("edition-missing", f"a letter tells of a change on {e.effective} that this table lacks")
            for e in stated
        )
        exact = table.exact and not stated and not gap_at(timeline, day)
        return narrowed_table(replace(table, exact=exact, warnings=(*notices, *table.warnings)), only)

    def _remedy(self) -> str:
        others = self._timelines.catalog.parts()
        return "add a file that holds one" + ", or name another kind of table with --table" * bool(others)

    def events(self, only: Filter, warnings: list[Notice]) -> list[Event]:
        editions = self._read(self._part)
        tables = [table for _, table in editions]
        events = self._stated(tables)
        cells: _Cells = _cells(tables[0]) if tables else {}
        unread = {cell_key(cell.row, cell.column) for table in tables[:1] for cell in table.unknown}
        for edition, table in editions[1:]:
            hidden = {cell_key(cell.row, cell.column) for cell in table.unknown}
            now = _cells(table) | {key: cell for key, cell in cells.items() if key in hidden}
            bases = self._bases(edition)
            for key, old, new in _differences(cells, now):
                if key not in unread:
                    events.append(_event(edition, old, new, bases.get((key, _value(old), _value(new)), "compared")))
            cells, unread = now, unread & hidden
        warnings += dict.fromkeys(n for edition, table in editions for n in (*edition.warnings, *table.warnings))
        warnings += unmatched(tables, only)
        rows = answering([row for table in tables for row in table.rows], only)
        names = {name: heading for table in tables for name, heading in table.names}

        def fits(event: Event) -> bool:
            if not column_fits(event.protocol, event.instrument, only, names.get(event.protocol or "", "")):
                return False
            if event.basis != "stated" or not (only.product or only.exchange):
                return event.basis == "stated" or event.row in rows
            return any(
                all(said is None or said in (own or "") for said, own in zip(event.row, row, strict=True))
                for row in rows
            )

        return sorted(filter(fits, events), key=lambda event: event.effective)

    def _bases(self, edition: Edition) -> dict[Hashable, Basis]:
        """The changes that an edition's own filings mark, or that can be inferred from them."""
        bases: dict[Hashable, Basis] = {}
        for stored in edition.filings:
            own = self._files.document(stored.id)
            document = with_inferred_marks(own)
            before, after = (
                read_protocols(root for root in side if root.address == edition.part.address)
                for side in (document.before, document.after)
            )
            for key, old, new in _differences(_cells(before), _cells(after)) if before and after else ():
                if document is own or (key, _value(old), _value(new)) not in bases:
                    bases[key, _value(old), _value(new)] = "marked" if document is own else "inferred"
        return bases

    def _stated(self, known: Sequence[ProtocolTable]) -> list[Event]:
        """From the letters of the days for which the archive has no edition of the table."""
        part = self._part
        number = part.address.removeprefix("table/") if part else ".".join(self._steps).upper() or None
        attached = {edition.effective for edition in self._timelines.of(part) if edition.filings} if part else set()
        events: dict[Hashable, Event] = {}
        files = filter(None, map(self._files.stored, self._files.matching(f'NEAR("rule {number or ""}" table, 8)')))
        for stored in sorted(files, key=lambda each: each.title):
            if stored.filing and stored.effective not in attached:
                for event in stated_events(self._files.document(stored.id), stored.effective, number, known):
                    key = (event.effective, event.op, event.row, event.protocol, event.instrument)
                    first = events.get(key, event)
                    events[key] = replace(
                        first, submissions=tuple(dict.fromkeys(first.submissions + event.submissions))
                    )
        return list(events.values())

    def timings(self, day: date | None, only: Filter) -> Timings:
        found = self._timed()
        if not found:
            raise RegdiffError("no rule in the archive sets a wait window; add a filing that holds one")
        timings = [timing for edition in editions_on(found, day, "the rule") for timing in timings_of(edition.text)]
        notices = gap_notices(found, day)
        parts = self._fitting("table") if only.product else []
        kept = narrowed_timings(timings, only, [row for p in parts for _, t in self._read(p) for row in t.rows])
        known = ", ".join(dict.fromkeys(name for timing in timings for name in (timing.exchange, timing.protocol)))
        none = [Notice("no-match", f"no window answers for that; there are windows for {known}")] if not kept else []
        return Timings(day, tuple(kept), not notices, (*notices, *none))

    def _timed(self) -> list[Sequence[Edition]]:
        naming = set(self._timelines.catalog.held_by(self._files.matching("cross")))
        timelines = (self._timelines.of(part) for part in self._fitting("rule") if part in naming)
        return [timeline for timeline in timelines if any(timings_of(edition.text) for edition in timeline)]

    def windows(self) -> list[Window]:
        windows: list[Window] = []
        for timeline in self._timed():
            standing: dict[Hashable, Window] = {}
            for n, edition in enumerate(timeline):
                now = {window_key(timing): timing for timing in timings_of(edition.text)}
                ended = [standing.pop(key) for key in list(standing) if key not in now]
                windows += (replace(each, until=edition.effective, until_exact=edition.exact) for each in ended)
                for key, timing in now.items():
                    opened = Window(timing, edition.effective, None, edition.exact and n > 0)
                    standing[key] = replace(standing.get(key, opened), timing=timing)
            windows += standing.values()
        return windows


def _cells(table: ProtocolTable) -> _Cells:
    return {cell_key(cell.row, cell.column): cell for cell in table.entries}


def _value(cell: Permit | None) -> Hashable:
    return cell and (cell.percent, squash(cell.own_note or ""))


def _differences(old: _Cells, new: _Cells) -> Iterator[tuple[Hashable, Permit | None, Permit | None]]:
    return ((key, old.get(key), new.get(key)) for key in old | new if _value(old.get(key)) != _value(new.get(key)))


def _event(edition: Edition, old: Permit | None, new: Permit | None, basis: Basis) -> Event:
    cell = new or old
    assert cell
    return Event(
        edition.effective, "replace" if old and new else "insert" if new else "delete", cell.row, *cell.column,
        old, new, basis, edition.submissions, edition.exact, edition.not_before,
    )  # fmt: skip


def _held_back(table: ProtocolTable) -> Notice:
    return Notice(
        "inferred",
        f"this is the table as {', '.join(table.sources)} shows it before its changes; it is taken to have held since "
        f"{table.effective}, and may not have",
    )
