"""A table, its events and its windows as JSON fields, and the same records as sheets."""

from collections.abc import Sequence

from regdiff.model.protocols import Event, Permit, ProtocolTable, Timing, TimingChange, Timings
from regdiff.render.data import Json
from regdiff.render.sheets import Sheet
from regdiff.render.tables.protocols.phrases import number

_CELL = ("product_class", "exchange", "subgroup", "protocol", "instrument")
_CHANGE = ("old", "new", "old_percent", "new_percent", "old_note", "new_note")
_TIMING = ("exchange", "protocol", "products", "min_seconds", "max_seconds", "address", "quote")


def table(t: ProtocolTable) -> Json:
    return {
        "address": t.address,
        "title": t.title,
        "effective": t.effective and t.effective.isoformat(),
        "exact": t.exact,
        "sources": list(t.sources),
        "rows": [row._asdict() for row in t.rows],
        "columns": [column._asdict() for column in t.columns],
        "protocols": dict(t.names),
        "notes": list(t.notes),
        "entries": list(map(_cell, t.entries)),
        "unknown": list(map(_cell, t.unknown)),
    }


def table_sheet(t: ProtocolTable) -> Sheet:
    records = [
        {**_cell(cell), "status": status, "effective": t.effective, "exact": t.exact}
        for status, cells in (("permitted", t.entries), ("unknown", t.unknown))
        for cell in cells
    ]
    return Sheet("Table", (*_CELL, "status", "percent", "note", "text", "effective", "exact"), records)


def event(e: Event) -> Json:
    return {
        "effective": e.effective.isoformat(),
        "exact": e.exact,
        "not_before": e.not_before and e.not_before.isoformat(),
        "op": e.op,
        **e.row._asdict(),
        "protocol": e.protocol,
        "instrument": e.instrument,
        "old": e.old and e.old.text,
        "new": e.new and e.new.text,
        "old_percent": e.old and _number(e.old.percent),
        "new_percent": e.new and _number(e.new.percent),
        "old_note": e.old and e.old.note,
        "new_note": e.new and e.new.note,
        "basis": e.basis,
        "submissions": list(e.submissions),
        "quote": e.quote,
    }


def event_sheet(events: Sequence[Event]) -> Sheet:
    records = [{**event(e), "effective": e.effective, "not_before": e.not_before} for e in events]
    columns = ("effective", "exact", "not_before", "op", *_CELL, *_CHANGE, "basis", "submissions", "quote")
    return Sheet("Events", columns, records)


def timing(t: Timing) -> Json:
    fields = {name: getattr(t, name) for name in _TIMING}
    return {**fields, "min_seconds": _number(t.min_seconds), "max_seconds": _number(t.max_seconds)}


def timings(found: Timings) -> Json:
    as_of = found.day and found.day.isoformat()
    return {"as_of": as_of, "exact": found.exact, "timings": list(map(timing, found.timings))}


def timing_sheet(found: Timings) -> Sheet:
    records = [{**timing(each), "as_of": found.day, "exact": found.exact} for each in found.timings]
    return Sheet("Timings", (*_TIMING, "as_of", "exact"), records)


def timing_change(change: TimingChange) -> Json:
    return {"old": change.old and timing(change.old), "new": change.new and timing(change.new)}


def _cell(cell: Permit) -> Json:
    place = {**cell.row._asdict(), **cell.column._asdict()}
    return {**place, "percent": _number(cell.percent), "note": cell.note, "text": cell.text}


def _number(value: float | None) -> float | None:
    return None if value is None else number(value)
