"""Any result of the library, with the formats of the command that gives it."""

from collections.abc import Mapping, Sequence
from typing import Any

from regdiff.model.amendment import Conformed
from regdiff.model.cells import CellEvent, CellTable, ListedTable
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.finding import Audit
from regdiff.model.history import Entry, Hit, Point, Shown, Span, Stored
from regdiff.model.protocols import EVERYTHING, Event, ProtocolTable, Timings
from regdiff.render.formats import Format
from regdiff.render.formats.answers import ANSWER_FORMATS, LOG_FORMATS, RECORD_FORMATS, Answer, Records
from regdiff.render.formats.blackline import BLACKLINE_FORMATS
from regdiff.render.formats.documents import APPLY_FORMATS, AUDIT_FORMATS, PARSE_FORMATS, Parsed

Writable = tuple[Mapping[str, Format[Any]], object]
_AS_GIVEN = "The table"  # a result does not know on what occasion it was asked for


def with_formats(result: object) -> Writable:
    """The formats of a result, and the value that their renderers take."""
    if isinstance(result, Comparison):
        return BLACKLINE_FORMATS, result
    if isinstance(result, Conformed):
        return APPLY_FORMATS, result
    if isinstance(result, Audit):
        return AUDIT_FORMATS, result
    if isinstance(result, Document):
        return PARSE_FORMATS, Parsed(result, "after")
    items = result if isinstance(result, list | tuple) else [result]
    if not items:
        raise RegdiffError("the result is an empty list, so there is nothing to write")
    found = _of_history(items) or _of_protocols(items) or _of_tables(items)
    if found is None:
        raise RegdiffError(f"no command writes a {type(items[0]).__name__}; give a result of regdiff's")
    return found


def _of_history(items: Sequence[Any]) -> Writable | None:
    from regdiff.render.history import data, terminal
    from regdiff.render.history.changelog import Changelog, scope, step

    match items[0]:
        case Entry():
            return LOG_FORMATS, Changelog(list(map(step, items)), [], scope(items, None, None), False)
        case Shown() as shown:
            answer = Answer(lambda pen: terminal.shown(pen, shown), data.shown(shown), shown.warnings)
        case Span() as span:
            whole = Shown(span.address, None, True, (), ())
            fields = {"address": span.address, "as_of": None, "exact": True, "spans": list(map(data.span, items))}
            answer = Answer(lambda pen: terminal.blame(pen, whole, items), fields)
        case Hit():
            answer = Answer(lambda pen: terminal.hits(pen, items), {"hits": list(map(data.hit, items))})
        case Point():
            points = {"points": list(map(data.point, items)), "undone": None}
            answer = Answer(lambda pen: terminal.points(pen, items, any(p.state != "open" for p in items)), points)
        case Stored():
            answer = Answer(lambda pen: terminal.files(pen, items), {"files": list(map(data.stored, items))})
        case _:
            return None
    return ANSWER_FORMATS, answer


def _of_protocols(items: Sequence[Any]) -> Writable | None:
    from regdiff.render.tables.protocols import data, terminal

    match items[0]:
        case ProtocolTable() as table if not items[1:]:
            fields = {"as_of": None, "side": None} | data.table(table)
            answer = Answer(lambda pen: terminal.table(pen, table, _AS_GIVEN, EVERYTHING), fields, table.warnings)
            return RECORD_FORMATS, Records(answer, data.table_sheet(table))
        case Event():
            answer = Answer(lambda pen: terminal.log(pen, items, EVERYTHING), {"events": list(map(data.event, items))})
            return RECORD_FORMATS, Records(answer, data.event_sheet(items))
        case Timings() as found:
            answer = Answer(lambda pen: terminal.timings(pen, found, EVERYTHING), data.timings(found), found.warnings)
            return RECORD_FORMATS, Records(answer, data.timing_sheet(found))
    return None


def _of_tables(items: Sequence[Any]) -> Writable | None:
    from regdiff.render.tables import data, markdown, terminal

    match items[0]:
        case CellTable():
            fields, sheet = data.cells(items)
            notices = list(dict.fromkeys(notice for table in items for notice in table.warnings))
            asked = {"as_of": None, "side": None}
            answer = Answer(lambda pen: terminal.cells(pen, items, _AS_GIVEN), asked | fields, notices)
            return RECORD_FORMATS, Records(answer, sheet, lambda: markdown.cells(items, _AS_GIVEN))
        case CellEvent():
            fields, sheet = data.events(items)
            answer = Answer(lambda pen: terminal.events(pen, items), fields)
            return RECORD_FORMATS, Records(answer, sheet, lambda: markdown.events(items))
        case ListedTable():
            fields, sheet = data.listing(items)
            return RECORD_FORMATS, Records(Answer(lambda pen: terminal.listing(pen, items), fields), sheet)
    return None
