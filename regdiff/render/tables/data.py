"""Any table, its events and the list of tables as JSON fields, and the same records as sheets."""

from collections.abc import Sequence
from datetime import date

from regdiff.model.cells import CellEvent, CellTable, ListedTable
from regdiff.render.data import Json
from regdiff.render.sheets import Sheet
from regdiff.render.tables.phrases import path

_LISTED = ("name", "series", "address", "rows", "columns", "since", "until", "editions")
_CELL = ("table", "row", "column", "text")
_EVENT = (
    *("effective", "exact", "not_before", "op", "table", "address", "row", "column", "old", "new"),
    *("significance", "reason", "submissions", "sources"),
)


def listing(tables: Sequence[ListedTable]) -> tuple[Json, Sheet]:
    records = [
        {name: (table.part.series or None) if name == "series" else getattr(table, name) for name in _LISTED}
        for table in tables
    ]
    return {"tables": list(map(_plain, records))}, Sheet("Tables", _LISTED, records)


def cells(tables: Sequence[CellTable]) -> tuple[Json, Sheet]:
    held = [(t, dict(zip(_CELL, (t.name, c.row, c.column, c.text), strict=True))) for t in tables for c in t.cells]
    about = ("name", "address", "effective", "exact", "sources", "rows", "columns")
    fields = {
        "exact": all(table.exact for table in tables),
        "tables": [_plain({name: getattr(table, name) for name in about}) for table in tables],
        "cells": [_plain(record) for _, record in held],
    }
    records = [{**_flat(record), "effective": table.effective, "exact": table.exact} for table, record in held]
    return fields, Sheet("Table", (*_CELL, "effective", "exact"), records)


def events(found: Sequence[CellEvent]) -> tuple[Json, Sheet]:
    records = [{name: getattr(event, name) for name in _EVENT} for event in found]
    return {"events": list(map(_plain, records))}, Sheet("Events", _EVENT, list(map(_flat, records)))


def _plain(record: Json) -> Json:
    def plain(value: object) -> object:
        if isinstance(value, tuple):
            return list(map(plain, value))
        return value.isoformat() if isinstance(value, date) else value

    return {name: plain(value) for name, value in record.items()}


def _flat(record: Json) -> Json:
    return {**record, "row": path(record["row"]), "column": path(record["column"])}
