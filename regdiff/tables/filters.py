"""Which rows, columns and windows answer for a product, an exchange, a protocol and an instrument."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from regdiff.model.blocks import Notice
from regdiff.model.protocols import Column, Filter, ProtocolTable, Row, Timing
from regdiff.tables.protocols import exchanges_of, protocol_name
from regdiff.tables.timings import INSTRUMENTS

_EXCEPT = re.compile(r"\b(?:except(?:ing)?|excluding|excl\.|other than)", re.I)


def narrowed_table(table: ProtocolTable, only: Filter) -> ProtocolTable:
    rows, columns = answering(table.rows, only), _columns(table, only)
    entries, unknown = (
        tuple(cell for cell in cells if cell.row in rows and cell.column in columns)
        for cells in (table.entries, table.unknown)
    )
    warnings = (*table.warnings, *unmatched([table], only))
    return replace(table, rows=tuple(rows), columns=tuple(columns), entries=entries, unknown=unknown, warnings=warnings)


def _columns(table: ProtocolTable, only: Filter) -> list[Column]:
    names = dict(table.names)
    return [column for column in table.columns if column_fits(*column, only, names.get(column.protocol, ""))]


def unmatched(tables: Sequence[ProtocolTable], only: Filter) -> Iterator[Notice]:
    """Says so where a filter fits nothing, so that a slip of the keys does not read as an answer."""
    rows = [row for table in tables for row in table.rows]
    if rows and not answering(rows, only):
        known = ", ".join(dict.fromkeys(filter(None, (name for row in rows for name in row))))
        yield Notice("no-match", f"no row answers for that product and exchange; the table names {known}")
    if tables and not any(_columns(table, only) for table in tables):
        known = ", ".join(dict.fromkeys(name for table in tables for name, _ in table.names))
        yield Notice("no-match", f"no column is for that protocol and instrument; the table has {known}")


def answering(rows: Sequence[Row], only: Filter) -> list[Row]:
    """A product is a class or a subgroup. A class's "ALL" answers for a subgroup that has no row of its own at the
    exchanges asked for, unless it excepts that subgroup."""
    here = [row for row in rows if exchange_fits(exchanges_of(row), only)]
    product = only.product
    if not product:
        return here
    named = [row for row in here if _names(f"{row.product_class or ''} {_sides(row)[0]}", product)]
    classes = {row.product_class for row in rows if _names(row.subgroup or "", product)}
    return named or [
        row
        for row in here
        if row.product_class in classes and _names(_sides(row)[0], "all") and not _names(_sides(row)[1], product)
    ]


def _sides(row: Row) -> tuple[str, str]:
    """What a row's subgroup takes in, and what it leaves out."""
    taken, *left = _EXCEPT.split(row.subgroup or "", 1)
    return taken, "".join(left)


def exchange_fits(names: Iterable[str], only: Filter) -> bool:
    own = {word for name in names for word in _stems(name)}
    return not only.exchange or not own or not own.isdisjoint(_stems(only.exchange))


def column_fits(protocol: str | None, instrument: str | None, only: Filter, heading: str = "") -> bool:
    """What is None is unknown, and may be what is asked for."""
    if only.instrument and instrument and not instrument.startswith(only.instrument.lower()):
        return False
    if not only.protocol or not protocol:
        return True
    typed = protocol_name(only.protocol.replace(" ", "-")) or protocol_name(f"{only.protocol}-Cross")
    return typed == protocol if typed and protocol_name(protocol) else _names(f"{protocol} {heading}", only.protocol)


def narrowed_timings(timings: Sequence[Timing], only: Filter, rows: Sequence[Row]) -> list[Timing]:
    """For a product, a protocol's window that names it or its class; or else every window that may apply to it.

    `rows` say which class a subgroup belongs to.
    """
    kept = [t for t in timings if exchange_fits(t.exchange.split("-"), only) and column_fits(t.protocol, None, only)]
    if only.instrument:
        other = "options" if "futures".startswith(only.instrument.lower()) else "futures"
        kept = [t for t in kept if not t.products or other not in t.products or only.instrument.lower() in t.products]
    product = only.product
    if not product:
        return kept
    classes = {row.product_class or "" for row in rows if _names(row.subgroup or "", product)}
    members = {_sides(row)[0] for row in rows if _names(row.product_class or "", product)}
    named = [t for t in kept if t.products and any(_names(t.products, name) for name in (product, *classes))]
    covered = {(t.exchange, t.protocol) for t in named}

    def may_apply(products: str | None) -> bool:
        return (
            not products
            or products in INSTRUMENTS
            or not (classes or members)
            or any(_names(products, name) for name in members)
        )

    return [t for t in kept if t in named or ((t.exchange, t.protocol) not in covered and may_apply(t.products))]


def _names(text: str, typed: str) -> bool:
    return bool(_stems(typed)) and _stems(typed) <= _stems(text)


def _stems(text: str) -> set[str]:
    """Words without the endings that tell "Currency" from "Currencies", and "Architectural" from "Architecture"."""
    return {
        re.sub(r"(?<=\w{4})(?:ies|y|al|es?)$|(?<=\w{3})s$", "", word)
        for word in re.findall(r"\w+", re.sub(r"(?<=al)s\b", "", text.lower()))
    } - {"and"}
