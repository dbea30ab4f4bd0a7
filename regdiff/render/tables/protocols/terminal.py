"""A table, its events and its windows as lines for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from regdiff.model.address import cite
from regdiff.model.protocols import Event, Filter, ProtocolTable, Timings
from regdiff.render.controls import safe
from regdiff.render.screen import Pen
from regdiff.render.tables.protocols import phrases
from regdiff.render.tables.protocols.grid import Box, Grid, arrange
from regdiff.render.wording import capitalised, counted, day, exchange_name, listed

_SPACE = "  "
_BAR = " | "
_NARROWEST = 13  # characters to which a column of names may be squeezed
_SHORT = {"futures": "Fut", "options": "Opt"}


def table(pen: Pen, t: ProtocolTable, occasion: str, only: Filter) -> Iterator[str]:
    """`occasion` says which day's table it is, or which side of which file."""
    yield pen.fill((phrases.title(t), "bold"))
    edition = f" Edition of {day(t.effective)}, from {listed(t.sources)}." if t.effective else ""
    yield pen.fill((f"{occasion}.{edition} {phrases.narrowing(only)}", "dim"))
    if not t.exact:
        yield pen.fill(("Not certain: another table may have held on this day.", "uncertain"))
    yield ""
    if not t.rows or not t.columns:
        yield "Nothing in the table answers for that."
        return
    grid = arrange(t)
    yield from _grid(pen, grid)
    yield ""
    key = ["✓ permitted", *["% match percentage"] * any(cell.percent is not None for cell in t.entries)]
    key += [f"blank: {phrases.BLANK}", *["? unknown, for the cell could not be read"] * bool(t.unknown)]
    yield pen.fill(("; ".join(key) + ".", "dim"))
    yield from (pen.fill((note, ""), first=f"[{n}] ") for n, note in enumerate(grid.notes, 1))
    yield from (pen.fill((note, "")) for note in grid.loose if not any(only))


def _grid(pen: Pen, grid: Grid) -> Iterator[str]:
    head, subhead, *body = _right(grid)
    names = [[safe(name) for name in line.names] for line in grid.lines]
    widths = [max(map(len, column)) for column in zip(grid.labels, *names, strict=True)]
    room = pen.width - len(head) - len(_SPACE) * (len(widths) - 1)
    while widths and sum(widths) > room and max(widths) > _NARROWEST:
        widths[widths.index(max(widths))] -= 1

    def line(left: Sequence[str], right: str, style: str = "") -> str:
        return pen.paint((_SPACE.join(map(str.ljust, left, widths)) + right).rstrip(), style)

    blank = [""] * len(widths)
    empty = "".join(each if each == "|" else " " for each in subhead)
    yield line(blank, head, "bold")
    yield line(grid.labels, subhead, "bold")
    yield pen.paint(
        "-" * (len(_SPACE.join(" " * w for w in widths))) + empty.replace(" ", "-").replace("|", "+"), "dim"
    )
    for row, cells in zip(names, body, strict=True):
        pieces = zip_longest(*map(textwrap.wrap, row, widths), fillvalue="")
        for n, left in enumerate(list(pieces) or [tuple(blank)]):
            yield line(left, empty if n else cells)


def _right(grid: Grid) -> list[str]:
    """The protocols' part of the two header lines and of each row, all of one length."""
    lines = [""] * (len(grid.lines) + 2)
    boxes = iter(zip(*(line.boxes for line in grid.lines), strict=True))
    for protocol, columns in grid.protocols:
        stacks = [[_SHORT.get(c.instrument or "", "Any"), *map(_sign, next(boxes))] for c in columns]
        widths = [max(map(len, stack)) for stack in stacks]
        block = [safe(protocol), *(_SPACE.join(map(str.ljust, row, widths)) for row in zip(*stacks, strict=True))]
        width = max(map(len, block))
        lines = [f"{line}{_BAR}{part.ljust(width)}" for line, part in zip(lines, block, strict=True)]
    return lines


def _sign(box: Box) -> str:
    return box.sign + (f"[{box.note}]" if box.note else "")


def log(pen: Pen, events: Sequence[Event], only: Filter) -> Iterator[str]:
    yield pen.paint("Changes to the protocol table", "bold")
    if any(only):
        yield pen.fill((phrases.narrowing(only), "dim"))
    for when, occasions in groupby(phrases.occasions(events), lambda each: each.when):
        yield ""
        yield pen.paint(when, "bold")
        for each in occasions:
            filed = f", in {listed(each.submissions)}" if each.submissions else ""
            yield pen.fill((f"{capitalised(each.basis)}{filed}. {phrases.BASES[each.basis]}", "dim"), indent=2)
            if each.quote:
                yield pen.fill((f"“{each.quote}”", ""), indent=4)
            yield from (pen.fill((phrases.told(event), ""), first="    - ") for event in each.events)
    yield ""
    yield f"{counted(len(events), 'change')}." if events else "No change is known."


def timings(pen: Pen, found: Timings, only: Filter) -> Iterator[str]:
    yield pen.paint(f"Wait windows, {f'on {day(found.day)}' if found.day else 'in the latest known text'}", "bold")
    if any(only):
        yield pen.fill((phrases.narrowing(only), "dim"))
    if not found.exact:
        yield pen.fill(("Not certain: an edition is missing, so the windows on this day may differ.", "uncertain"))
    width = max((len(t.protocol) for t in found.timings), default=0) + 4
    for exchange, timings in groupby(found.timings, lambda t: t.exchange):
        yield ""
        yield pen.paint(exchange_name(exchange), "bold")
        for t in timings:
            # A filter may have left out the exceptions, so that "all products" would claim too much.
            narrowed = not t.products and (only.product or only.instrument)
            scope = phrases.BY_DEFAULT if narrowed else phrases.products(t, found.timings)
            spans = (phrases.wait(t), "bold"), (f" {scope} ", ""), (f"({cite(t.address)})", "dim")
            yield pen.fill(*spans, first=f"  {pen.paint(t.protocol)}", indent=width)
    if not found.timings:
        yield ""
        yield "No wait window was found for that."
