"""The phrases in which every output speaks of cells, events and wait windows."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from regdiff.model.protocols import Basis, Event, Filter, Permit, ProtocolTable, Row, Timing, TimingChange, Window
from regdiff.render.history.phrases import since
from regdiff.render.wording import capitalised, day, exchange_name, listed

BLANK = "not shown as permitted"
BY_DEFAULT = "unless a product has its own"
BASES: dict[Basis, str] = {
    "compared": "Found by comparing this edition of the table with the one before.",
    "marked": "The filer marked this in the table.",
    "inferred": "The table's marks were lost, but the same filing makes this change in the rule.",
    "stated": "The filing's letter tells of this change, but the table is not attached.",
}
_BOTH = " futures and options"


@dataclass(frozen=True, slots=True)
class Occasion:
    """The events of one date that are known in one way."""

    effective: date
    when: str
    submissions: tuple[str, ...]
    basis: Basis
    quote: str | None
    events: list[Event]


def occasions(events: Iterable[Event]) -> list[Occasion]:
    groups: dict[tuple[date, str, tuple[str, ...], Basis, str | None], list[Event]] = {}
    for e in events:
        groups.setdefault((e.effective, when(e), e.submissions, e.basis, e.quote), []).append(e)
    return [Occasion(*key, held) for key, held in groups.items()]


def when(event: Event) -> str:
    if not event.exact and event.not_before:
        return f"After {day(event.not_before)} and by {day(event.effective)}"
    return capitalised(since(event.effective, event.exact))


def number(value: float) -> float:
    """A whole number without its point."""
    return int(value) if value == int(value) else value


def title(table: ProtocolTable) -> str:
    return table.title or "Protocol table"


def narrowing(only: Filter) -> str:
    asked = [f"{name} “{typed}”" for name, typed in only._asdict().items() if typed]
    return f"Only for {listed(asked)}." if asked else ""


def row_name(row: Row) -> str:
    return ", ".join(filter(None, row))


def cell_name(row: Row, protocol: str | None, instrument: str | None) -> str:
    return ", ".join(filter(None, (*row, " ".join(filter(None, (protocol, instrument))))))


def state(cell: Permit | None) -> str:
    if cell is None:
        return BLANK
    return "permitted" if cell.percent is None else f"permitted with a {number(cell.percent)}% match"


def happening(event: Event) -> str:
    """What an event did to its cell."""
    old, new = event.old, event.new
    if event.op == "insert":
        return f"now {state(new)}" if new else "added"
    if event.op == "delete":
        was = f" (the match was {number(old.percent)}%)" if old and old.percent is not None else ""
        return f"no longer shown as permitted{was}" if old else "removed"
    if not old or not new:
        return "changed"
    told = []
    if old.percent != new.percent:
        before, after = ("none shown" if c.percent is None else f"{number(c.percent)}%" for c in (old, new))
        told.append(f"match percentage changed from {before} to {after}")
    if old.own_note != new.own_note:
        before, after = (f"“{c.own_note}”" if c.own_note else "none" for c in (old, new))
        told.append(f"note changed from {before} to {after}")
    return "; ".join(told) or "changed"


def unsaid(event: Event) -> str:
    """What a letter leaves open."""
    names = {"product": event.row.product_class or event.row.subgroup, "exchange": event.row.exchange}
    names |= {"protocol": event.protocol, "instrument": event.instrument}
    missing = [name for name, said in names.items() if not said]
    return f"the letter names no {' or '.join(missing)}" if missing and event.basis == "stated" else ""


def told(event: Event) -> str:
    name = cell_name(event.row, event.protocol, event.instrument) or "The table"
    return f"{name}: {happening(event)}" + (f" ({unsaid(event)})" if unsaid(event) else "")


def wait(timing: Timing, unit: str = "") -> str:
    least, most = (None if each is None else number(each) for each in (timing.min_seconds, timing.max_seconds))
    unit = unit or ("second" if (least if most is None else most) == 1 else "seconds")
    if least is None:
        return "no stated time" if most is None else f"at most {most} {unit}"
    if most is None:
        return f"at least {least} {unit}"
    return f"{least} {unit}" if least == most else f"{least} to {most} {unit}"


def products(timing: Timing, among: Iterable[Timing], rest: str = "for all other products") -> str:
    """A window that names no products is for all that the others leave."""
    excepted = any(t.products and (t.exchange, t.protocol) == (timing.exchange, timing.protocol) for t in among)
    return rest if excepted and not timing.products else f"for {timing.products or 'all products'}"


def held(window: Window) -> str:
    start = f"from {day(window.since)}{'' if window.since_exact else ' or earlier'}"
    if window.until is None:
        return f"{start}; still in the latest known text"
    return f"{start}; ended {'on' if window.until_exact else 'by'} {day(window.until)}"


def timing_changes(changes: Iterable[TimingChange]) -> list[str]:
    """A line for each change, with the same change at several exchanges told once."""
    exchanges: dict[tuple[str, str], dict[str, None]] = {}
    for change in changes:
        if timing := change.new or change.old:
            exchanges.setdefault((timing.protocol, _changed(change)), {})[exchange_name(timing.exchange)] = None
    return [f"{listed(list(at))} {protocol}: {what}" for (protocol, what), at in exchanges.items()]


def _changed(change: TimingChange) -> str:
    old, new = change
    if not old or not new:
        timing = old or new
        assert timing
        return f"{'the' if old else 'a new'} {_window(timing)}{_scope(timing)} {'no longer ' * bool(old)}applies"
    if (old.min_seconds, old.max_seconds) != (new.min_seconds, new.max_seconds):
        return f"the window{_scope(new)} is now {wait(new)}, no longer {wait(old)}"
    named = [each.products or "all products" for each in (old, new)]
    was, now = _without_shared_ending(named)
    before, after = map(_covered, named)
    if before < after or not new.products:
        return f"the {_window(new)} now applies to {now}, not only to {was}"
    if before & after or not old.products:
        return f"the {_window(new)} now applies to {now}, where it applied to {was}"
    return f"the {_window(new)} applies to {now}, no longer to {was}"


def _window(timing: Timing) -> str:
    if timing.min_seconds is None or timing.max_seconds is None:
        return f"window of {wait(timing)}"
    return f"{wait(timing, 'second')} window"


def _scope(timing: Timing) -> str:
    return f" for {timing.products}" if timing.products else ""


def _without_shared_ending(names: Sequence[str]) -> Sequence[str]:
    return [name.removesuffix(_BOTH) for name in names] if all(name.endswith(_BOTH) for name in names) else names


def _covered(text: str) -> set[tuple[str, str]]:
    """Each product of a list with each of its instruments, to tell a list that grew from one that was replaced."""
    names = re.split(r" (?:futures|options|products)\b", text.lower())[0]
    instruments = re.findall("futures|options", text.lower()) or ["futures", "options"]
    return {(name, instrument) for name in re.split(r",? and |, ", names) for instrument in instruments}
