"""Results as JSON. `regdiff/schemas/` describes them, and `docs/json.md` explains them."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from datetime import date
from typing import Any

from regdiff.model.aside import Aside
from regdiff.model.blocks import Notice, Repair
from regdiff.model.box import Box
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Advisory, Document, Filing, Section
from regdiff.model.text import Side
from regdiff.render.controls import UNSAFE
from regdiff.render.summary import Point, summarise, verdict
from regdiff.render.tally import Tally

FORMAT = 1  # rises when a field is removed or changes its meaning, not when one is added

Json = dict[str, Any]


def comparison(c: Comparison) -> Json:
    from regdiff.places import locate_changes

    old, new = locate_changes(c, "old", carets=False), locate_changes(c, "new", carets=False)
    return {
        "format": FORMAT,
        "warnings": warnings(c.warnings),
        "old": _source(c.old),
        "new": _source(c.new),
        "own_marks": c.own_marks,
        "only": c.only,
        "counts": Tally.of(c.changes).counts(),
        "ignored": Tally.of(c.changes).ignored,
        "headline": verdict(c),
        "summary": summary(summarise(c.changes)),
        "not_compared": [asdict(gap) for gap in c.not_compared],
        "changes": [change(each, old[each.id].boxes, new[each.id].boxes) for each in c.changes],
    }


def document(d: Document, side: Side = "after") -> Json:
    return {
        "format": FORMAT,
        "warnings": warnings(d.warnings),
        **_source(d),
        "cover": details(d.cover),
        "exhibits": [
            {"name": each.name, "announced": each.announced, "marked": each.marked, "excerpt": each.excerpt}
            for each in d.exhibits
        ],
        "side": side,
        "sections": [section(each) for each in d.sections(side)],
    }


def change(c: Change, old_boxes: Iterable[Box] = (), new_boxes: Iterable[Box] = ()) -> Json:
    return {
        "id": c.id,
        "op": c.op,
        "significance": c.significance,
        "reason": c.reason,
        "unit": c.unit,
        "old_address": c.old_address,
        "new_address": c.new_address,
        "old": c.old,
        "new": c.new,
        "subject": c.subject or None,
        "submission": c.submission,
        "lead": c.lead,
        "trail": c.trail,
        "old_page": c.old_place.page,
        "old_line": c.old_place.line,
        "new_page": c.new_place.page,
        "new_line": c.new_place.line,
        "old_boxes": [box._asdict() for box in old_boxes],
        "new_boxes": [box._asdict() for box in new_boxes],
    }


def section(s: Section) -> Json:
    return {
        "address": s.address,
        "label": s.label or None,
        "heading": s.heading,
        "text": s.text,
        "page": s.place.page,
        "line": s.place.line,
        "mended": s.mended,
    }


def summary(points: Iterable[Point]) -> list[Json]:
    return [
        {"text": p.text, "significance": p.significance, "changes": [each.id for each in p.changes]} for p in points
    ]


def dumps(result: Json) -> str:
    """Indented JSON that ends with a line feed. What a terminal would act on is escaped, and nothing is lost."""
    text = json.dumps(result, ensure_ascii=False, indent=2)
    return UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text) + "\n"


def _source(d: Document) -> Json:
    return {
        "name": d.name,
        "source_format": d.format,
        "lossy": d.lossy,
        "reviewers": list(d.reviewers),
        "filing": details(d.filing),
        "advisory": details(d.advisory),
        "repairs": [_repair(repair) for repair in d.repairs],
    }


def details(known: Filing | Advisory | None) -> Json | None:
    if known is None:
        return None
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in asdict(known).items()}


def _repair(repair: Repair) -> Json:
    kind = repair.kind if isinstance(repair, Aside) else None
    return {"name": repair.name, "kind": kind, "old": repair.old, "new": repair.new, **repair.place._asdict()}


def warnings(notices: Iterable[Notice]) -> list[Json]:
    return [{"code": notice.code, "message": notice.message} for notice in notices]
