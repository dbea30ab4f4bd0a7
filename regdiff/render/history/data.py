"""An archive's answers as JSON. Each function gives the fields that `result` completes."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import date

from regdiff.model.blocks import Notice
from regdiff.model.history import Added, Edition, Hit, Lapsed, Point, Shown, Span, Status, Stored
from regdiff.render import data
from regdiff.render.data import Json
from regdiff.render.history.changelog import Step
from regdiff.render.tables.protocols.data import timing_change


def result(fields: Json, warnings: Iterable[Notice]) -> Json:
    return {"format": data.FORMAT, "warnings": data.warnings(warnings), **fields}


def stored(file: Stored) -> Json:
    return {
        "id": file.id,
        "name": file.name,
        "size": file.size,
        "source_format": file.format,
        "effective": iso(file.effective),
        "series": file.series or None,
        "filing": data.details(file.filing),
        "advisory": data.details(file.advisory),
        "purpose": file.purpose or None,
        "warnings": data.warnings(file.warnings),
        "exchange": file.exchange,
        "notes": list(file.notes),
    }


def noted(file: Stored) -> Json:
    terms = [
        {"address": t.address, "effective": iso(t.effective), "until": iso(t.until), "exact": t.fixed, "state": t.state}
        for t in file.terms
    ]
    acts = [{"kind": act.kind, "submission": act.submission, "day": iso(act.day)} for act in file.acts]
    submission = file.filing and file.filing.submission
    return {
        "id": file.id,
        "name": file.name,
        "submission": submission,
        "terms": terms,
        "acts": acts,
        "notes": list(file.notes),
    }


def status(found: Status) -> Json:
    return {**noted(found.file), "statements": list(map(asdict, found.statements))}


def added(each: Added) -> Json:
    file = stored(each.stored) if each.stored else None
    return {
        "path": each.path,
        "outcome": each.outcome,
        "error": each.error or None,
        "file": file,
        "warnings": data.warnings(each.warnings),
    }


def entry(step: Step) -> Json:
    e = step.entry
    return {
        "effective": iso(e.effective),
        "exact": e.exact,
        "not_before": iso(e.not_before),
        "submissions": list(e.submissions),
        "missing": list(e.missing),
        "purpose": e.purpose or None,
        "notes": list(dict.fromkeys(note for file in step.filings for note in file.notes)),
        "editions": [edition(each) for each in e.editions],
        "summary": data.summary(point for strand in step.strands for point in strand.points),
        "timing_summary": [told for strand in step.strands for told in strand.timings],
        "timing_changes": [timing_change(change) for each in e.editions for change in each.timing_changes],
        "points": [point(each) for each in e.points],
        "changes": [data.change(each) for each in e.changes],
        "warnings": data.warnings(step.warnings),
    }


def edition(e: Edition) -> Json:
    return {
        "address": e.part.address,
        "series": e.part.series or None,
        "effective": iso(e.effective),
        "exact": e.exact and e.fixed,
        "lapsed": e.lapsed,
        "not_before": iso(e.not_before),
        "missing": list(e.missing),
        "submissions": list(e.submissions),
        "advisory": e.advisory,
        "first": e.comparison is None,
        "deleted": e.text is None,
        "sources": [{"id": file.id, "name": file.name} for file in e.sources],
        "warnings": data.warnings(e.warnings),
    }


def shown(s: Shown) -> Json:
    return {
        "address": s.address,
        "as_of": iso(s.day),
        "exact": s.exact,
        "editions": [edition(each) for each in s.editions],
        "sections": [data.section(each) for each in s.sections],
    }


def span(s: Span) -> Json:
    return {**asdict(s), "effective": iso(s.effective)}


def hit(h: Hit) -> Json:
    fields = {**asdict(h), "since": iso(h.since), "until": iso(h.until)}
    del fields["part"]
    return {"address": h.addresses[-1], "series": h.part.series or None, **fields}


def point(p: Point) -> Json:
    fields = {**asdict(p), "effective": iso(p.effective), "basis": p.basis or None}
    del fields["part"], fields["anchor"]
    return {**fields, "series": p.part.series or None}


def lapsed(ruling: Lapsed) -> Json:
    return {**asdict(ruling), "note": ruling.note or None}


def iso(day: date | None) -> str | None:
    return day.isoformat() if day else None
