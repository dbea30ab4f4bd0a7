"""A grid of products against protocols, read as data."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from regdiff.clean.key import squash
from regdiff.model.blocks import Block, Notice, Table
from regdiff.model.document import Section
from regdiff.model.grid import TICK, Layout, layout
from regdiff.model.protocols import Column, Permit, ProtocolTable, Row

NOTE_MARK = r"[*†‡§]{1,4}|[¹²³⁴⁵⁶⁷⁸⁹⁰]+|\(\d\)|\[\w\]"
_MARK = re.compile(NOTE_MARK)
_NOTE_START = re.compile(rf"(?:^|(?<=\s))({NOTE_MARK})\s*(?=[A-Za-z“\"])")
_SHORT_NAME = re.compile(r"""\(\W{0,2}([A-Za-z]{1,3})\W{0,2}\) ?-?(cross)\b|\b([A-Za-z]{1,2})[-‐‑–](cross)\b""", re.I)
_INSTRUMENT = re.compile(r"\b(?:(fut(?:ures?|s)?)|opt(?:ions?|s)?)\b\.?", re.I)
_PERCENT = re.compile(r"\(?(\d{1,3}(?:[.,]\d+)?) ?(?:%|per ?cent\b|pct\b)\)?", re.I)
_NOT_PERMITTED = re.compile(r"(?i)|no|n|n/?a|none|false|not \w+|[-–—✗✘❌☐]+")
_ALSO_TICKS = re.compile(r"(?i)(?:y|true|permitted|allowed|[●•])(?![^\W\d])")
# What each of a row's names is called in a header, in the order of `Row`.
_ROLES = (r"class|asset|category|sector", r"dcm|exchange|market|venue", r"sub|group|product|contract")


@dataclass(frozen=True, slots=True)
class Shape:
    """Where things stand in a protocol table: the columns that name a row, those of ticks, and the rows of either."""

    layout: Layout
    columns: dict[int, Column]
    rows: dict[int, Row]


def protocol_name(heading: str) -> str | None:
    """The short name in a heading: `Fast ("F") Cross` and `Fast Cross ("F-Cross")` both give "F-Cross"."""
    found = _SHORT_NAME.search(heading)
    return f"{(found[1] or found[3]).upper()}-Cross" if found else None


def cell_key(row: Row, column: Column) -> Hashable:
    """What a cell keeps from one edition to the next, whatever its spelling, case and order."""
    exchanges = frozenset(map(squash, exchanges_of(row)))
    return (
        squash(row.product_class or ""),
        exchanges,
        squash(row.subgroup or ""),
        squash(column.protocol),
        column.instrument,
    )


def exchanges_of(row: Row) -> list[str]:
    return re.split(r" ?[/,&] ?| and ", row.exchange) if row.exchange else []


def read_protocols(roots: Iterable[Section]) -> ProtocolTable | None:
    """The first protocol table in these parts. One that pages cut into several grids is read whole."""
    for root in sorted(roots, key=lambda root: not root.address.startswith("table/")):
        for section in root.walk():
            if shapes := [shape for block in section.blocks if (shape := shape_of(block))]:
                return _Reader(section, shapes).table()
    return None


def shape_of(block: Block) -> Shape | None:
    if not isinstance(block, Table) or len(block.rows) < 2:
        return None
    grid = layout(block)
    columns = {x: column for x, path in enumerate(grid.paths) if (column := _column(path, [r[x] for r in grid.values]))}
    names = [x for x, path in enumerate(grid.paths) if x not in columns and any(row[x] for row in grid.values)]
    if not columns or not names or not any(c.instrument or protocol_name(c.protocol) for c in columns.values()):
        return None
    return Shape(grid, columns, dict(_rows(grid, _roles(grid, names), columns)))


def _column(path: Sequence[str], values: Sequence[str]) -> Column | None:
    heading = _MARK.sub("", " ".join(path))
    instruments = {"futures" if found[1] else "options" for found in _INSTRUMENT.finditer(heading)}
    short = protocol_name(heading)
    filled = [value for value in values if value]
    ticked = 2 * sum(bool(TICK.match(value) or _PERCENT.match(value)) for value in filled) > len(filled)
    name = short or _INSTRUMENT.sub("", heading).strip(" -–/:()")
    if not name or not (short or ticked or (instruments and len(path) > 1)):
        return None
    return Column(name, instruments.pop() if len(instruments) == 1 else None)


def _roles(grid: Layout, names: list[int]) -> list[int | None]:
    """The column of each of a row's names: by its heading, or else by its place."""
    free, roles = list(names), list[int | None]()
    for pattern in _ROLES:
        x = next((x for x in free if re.search(pattern, " ".join(grid.paths[x]), re.I)), None)
        roles.append(x)
        free = [each for each in free if each != x]
    if roles[0] is None and not free:  # a lone "Product" column
        roles[0], roles[2] = roles[2], None
    free = [x for x in free if not re.search(r"(?i)note|comment|remark", " ".join(grid.paths[x]))]
    return [free.pop(0) if x is None and free else x for x in roles]


def _rows(grid: Layout, roles: Sequence[int | None], columns: dict[int, Column]) -> Iterator[tuple[int, Row]]:
    above = Row(None, None, None)
    for y, values in enumerate(grid.values):
        own = [None if x is None else _MARK.sub("", values[x]).strip() or None for x in roles]
        filled = set(filter(None, values))
        if not filled or (
            len(filled) == 1
            and len([x for x in roles if x is not None]) > 1
            and not any(TICK.match(values[x]) for x in columns)
        ):
            if own[0] and not _NOTE_START.match(next(iter(filled))) and len(own[0]) < 40:
                above = Row(own[0], None, None)  # a band that names the class of the rows below it
            continue
        # A format without merged cells leaves blanks under the first of them.
        above = Row(own[0] or above[0], own[1] or above[1], own[2] or (None if own[0] else above[2]))
        yield y, above


class _Reader:
    def __init__(self, section: Section, shapes: Sequence[Shape]) -> None:
        self.section, self.shapes = section, shapes
        self.notes = dict(notes_of(section.blocks))
        values = [row[x] for shape in shapes for row in shape.layout.values for x in shape.columns]
        self.ticks_not_x = any(TICK.match(value) and value[0] not in "xX" for value in values)

    def table(self) -> ProtocolTable:
        entries: list[Permit] = []
        unknown: list[Permit] = []
        names: dict[str, str] = {}
        for shape in self.shapes:
            grid = shape.layout
            names |= {column.protocol: _MARK.sub("", grid.paths[x][0]).strip() for x, column in shape.columns.items()}
            for y, row in shape.rows.items():
                labels = " ".join(value for x, value in enumerate(grid.values[y]) if x not in shape.columns)
                for x, column in shape.columns.items():
                    text = grid.values[y][x]
                    readable, percent = self._value(text)
                    if readable is not False:
                        own = self._note(text, digits=True)
                        note = " ".join(filter(None, (own, self._note(f"{labels} {' '.join(grid.paths[x])}"))))
                        (entries if readable else unknown).append(Permit(row, column, text, percent, note or None, own))
        return ProtocolTable(
            self.section.address,
            self.section.heading,
            tuple(dict.fromkeys(row for shape in self.shapes for row in shape.rows.values())),
            tuple(dict.fromkeys(column for shape in self.shapes for column in shape.columns.values())),
            tuple(entries),
            tuple(unknown),
            tuple(names.items()),
            tuple(f"{mark} {text}" for mark, text in self.notes.items()),
            tuple(map(_unreadable, unknown)),
        )

    def _value(self, text: str) -> tuple[bool | None, float | None]:
        """Whether a cell permits, or None if it cannot be read; and its percentage."""
        rest = _MARK.sub("", text).strip()
        if _NOT_PERMITTED.fullmatch(rest):
            return (None if text and not rest else False), None
        tick = TICK.match(rest) or _ALSO_TICKS.match(rest)
        if tick and tick[0] in "xX" and self.ticks_not_x:
            return None, None  # beside ticks, an X may as well mean no
        rest = rest[tick.end() :].strip(" ,-–:") if tick else rest
        if percent := _PERCENT.fullmatch(rest):
            value = float(percent[1].replace(",", "."))
            return (True, int(value) if value.is_integer() else value) if value <= 100 else (None, None)
        return (True if tick and (not rest or rest in self.notes) else None), None

    def _note(self, text: str, *, digits: bool = False) -> str | None:
        marks = [_plain(mark) for mark in _MARK.findall(text) + re.findall(r"(?<=\D)\d$", text) * digits]
        return " ".join(dict.fromkeys(self.notes[mark] for mark in marks if mark in self.notes)) or None


def _plain(mark: str) -> str:
    return mark.translate(str.maketrans("¹²³⁴⁵⁶⁷⁸⁹⁰", "1234567890", "()[]"))


def notes_of(blocks: Iterable[Block]) -> Iterator[tuple[str, str]]:
    """Each note's mark and text, from paragraphs, however they were run together, and from rows of one cell."""
    for block in blocks:
        rows = (
            [[cell.text for cell in row if cell.text] for row in block.rows]
            if isinstance(block, Table)
            else [[block.text]]
        )
        for text in (" ".join(row) for row in rows if len(row) == 1 or (len(row) == 2 and _MARK.fullmatch(row[0]))):
            text = re.sub(r"(?i)^notes?\s*:\s*", "", text)
            if numbered := re.match(r"(\d)[.)]? ?(?=[A-Z])", text):
                yield numbered[1], text[numbered.end() :]
            elif _NOTE_START.match(text):
                pieces = _NOTE_START.split(text)
                yield from ((_plain(mark), note.strip()) for mark, note in zip(pieces[1::2], pieces[2::2], strict=True))


def _unreadable(cell: Permit) -> Notice:
    place = f"{', '.join(filter(None, cell.row))}, {' '.join(filter(None, cell.column))}"
    return Notice("unreadable-cell", f"the cell for {place} reads {cell.text!r}, so whether it permits is unknown")
