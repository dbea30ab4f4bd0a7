"""An edition laid out for its page: each paragraph or table, with the words that later editions brought."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date

from regdiff.model.blocks import Table
from regdiff.model.change import Grid, GridCell, Segment
from regdiff.model.document import Section, is_omission
from regdiff.model.history import Span
from regdiff.render.spans import spans as merged


@dataclass(frozen=True, slots=True)
class Box:
    pieces: list[tuple[str, Span | None]]
    rows: int
    columns: int


@dataclass(slots=True)
class Row:
    """`pieces` are stretches of text, each with the span that it lies in. A table has `boxes` instead."""

    address: str
    kind: str
    pieces: list[tuple[str, Span | None]] = field(default_factory=list)
    boxes: list[list[Box]] = field(default_factory=list)
    label: str = ""
    cited: bool = False

    @property
    def origins(self) -> list[Span]:
        """A span for each edition that has words here, oldest first."""
        pieces = [*self.pieces, *(piece for boxes in self.boxes for box in boxes for piece in box.pieces)]
        found: dict[date, Span] = {span.effective: span for text, span in pieces if span and text.strip()}
        return [found[day] for day in sorted(found)]


class _Cursor:
    """Hands a section's spans out to its paragraphs and cells in turn. White space counts for nothing."""

    def __init__(self, spans: Iterable[Span]) -> None:
        self._owed = deque((span, size) for span in spans if (size := len("".join(span.text.split()))))

    def take(self, text: str) -> list[tuple[str, Span | None]]:
        pieces: list[tuple[str, Span | None]] = []
        letters = [at for at, character in enumerate(text) if not character.isspace()]
        used = end = 0
        while used < len(letters) and self._owed:
            span, size = self._owed.popleft()
            taken = min(size, len(letters) - used)
            if taken < size:
                self._owed.appendleft((span, size - taken))
            start, stop = letters[used], letters[used + taken - 1] + 1
            pieces += [(text[end:start], None), (text[start:stop], span)]
            used, end = used + taken, stop
        return [piece for piece in (*pieces, (text[end:], None)) if piece[0]]


def rows(text: Section, spans: Sequence[Span]) -> list[Row]:
    by_address = defaultdict(list)
    for span in spans:
        by_address[span.address].append(span)
    laid: list[Row] = []
    for section in text.walk():
        own = list(_rows(section, _Cursor(by_address[section.address])))
        if section.label and (not own or own[0].boxes):
            own.insert(0, Row(section.address, "text"))
        if own:
            own[0].label, own[0].cited = section.label, True
        laid += own
    return laid


def _rows(section: Section, cursor: _Cursor) -> Iterator[Row]:
    if section.title:
        yield Row(section.address, "heading", cursor.take(section.title.text))
    for block in section.blocks:
        if isinstance(block, Table):
            yield Row(section.address, "grid", boxes=_boxes(block, cursor))
        elif is_omission(block):
            yield Row(section.address, block.kind, [(block.text, None)])
        else:
            yield Row(section.address, block.kind, cursor.take(block.text))


def _boxes(table: Table, cursor: _Cursor) -> list[list[Box]]:
    cells = (tuple(GridCell((Segment("", c.text),) if c.text else (), c.joins) for c in row) for row in table.rows)
    return [
        [Box(cursor.take("".join(s.new for s in each.cell.segments)), each.rows, each.columns) for each in row]
        for row in merged(Grid(tuple(cells)))
    ]
