"""The timeline's geometry. Across, a position is a percentage, so that the drawing fits any width and its type does
not shrink."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from regdiff.model.address import exchange_of
from regdiff.model.history import Edition, Entry, Part
from regdiff.render.history import phrases
from regdiff.render.history.changelog import Step
from regdiff.render.site.links import Links
from regdiff.render.summary import headline
from regdiff.render.wording import counted, exchange_name

_MOST_LANES = 12  # what fits a first screen; past this, parts share lanes
_MOST_YEARS = 8  # labels that fit across a phone
_LEFT, _RIGHT = 2.0, 94.0  # the first date and the last; the lines run on to the edge
# The share of the width that a date's label takes, on a desktop and on a phone.
_LABEL_WIDTHS = {"wide": 12.0, "narrow": 27.0}
_LABEL_ROWS = 3
_MOST_LABELS = 16  # dates; past this, the few that find room would only be clutter
_MARK_WIDTH = 3.5  # the least distance between two dates, so that one mark does not hide the next
_KINDS = {"rule": "Rules", "table": "Tables", "advisory": "Advisories"}


@dataclass(frozen=True, slots=True)
class Mark:
    """`kind` is "first", "change", "undated" for a change in a gap, or "same"."""

    x: float
    kind: str
    link: str
    title: str


@dataclass(frozen=True, slots=True)
class Gap:
    x: float
    width: float
    title: str


@dataclass(frozen=True, slots=True)
class Lane:
    name: str
    link: str
    start: float
    end: float
    gaps: list[Gap]
    marks: list[Mark]


@dataclass(frozen=True, slots=True)
class Label:
    """A date above the lanes. `screen` says at which width it is drawn, and `anchor` which way its text runs."""

    x: float
    row: int
    anchor: str
    screen: str
    text: str
    link: str


@dataclass(frozen=True, slots=True)
class Timeline:
    years: list[tuple[float, int]]
    labels: list[Label]
    lanes: list[Lane]


def draw(steps: Sequence[Step], editions: Mapping[Part, Sequence[Edition]], links: Links) -> Timeline:
    """There must be at least one step."""
    days = sorted({edition.effective for history in editions.values() for edition in history})
    first, last, x = days[0], days[-1], _scale(days)
    entries = {(e.part, e.effective): step.entry for step in steps for e in step.entry.editions}
    years = range(first.year + 1, last.year + 1)
    lanes = [
        _lane(name, [editions[part] for part in parts], entries, x, links) for name, parts in _lanes(list(editions))
    ]
    return Timeline(
        [(x(date(year, 1, 1)), year) for year in years[:: math.ceil(len(years) / _MOST_YEARS) or 1]],
        [] if days[_MOST_LABELS:] else [each for screen in _LABEL_WIDTHS for each in _labels(steps, screen, x, links)],
        lanes,
    )


def _scale(days: Sequence[date]) -> Callable[[date], float]:
    """Positions in proportion to time, but with days that lie close together eased apart."""
    room, span = _RIGHT - _LEFT, max((days[-1] - days[0]).days, 1)
    least = min(_MARK_WIDTH, room / len(days) / 2)
    spare = room - least * (len(days) - 1)

    def x(day: date) -> float:
        passed = max(bisect_right(days, day) - 1, 0)
        return round(_LEFT + least * passed + spare * max((day - days[0]).days, 0) / span, 2)

    return x


def family(part: Part) -> str:
    """The heading under which a part is listed."""
    exchange = exchange_of(part.address)
    return f"{exchange_name(exchange)} rules" if exchange else _kind(part)


def _kind(part: Part) -> str:
    return _KINDS.get(part.address.partition("/")[0], "Other documents")


def _lanes(parts: Sequence[Part]) -> list[tuple[str, list[Part]]]:
    """A lane for each part; or else for each exchange; or else for each kind of text."""
    lanes: dict[str, list[Part]] = {}
    for name in (phrases.part_name, family, _kind):
        lanes = {}
        for part in parts:
            lanes.setdefault(name(part), []).append(part)
        if len(lanes) <= _MOST_LANES:
            break
    return [
        (f"{name} ({len(held):,})" if held[1:] else phrases.part_name(held[0]), held) for name, held in lanes.items()
    ]


def _lane(
    name: str,
    histories: Sequence[Sequence[Edition]],
    entries: Mapping[tuple[Part, date], Entry],
    x: Callable[[date], float],
    links: Links,
) -> Lane:
    days: dict[date, list[Edition]] = {}
    gaps: dict[tuple[date, date], Gap] = {}
    for edition in (edition for history in histories for edition in history):
        days.setdefault(edition.effective, []).append(edition)
        if not edition.exact and edition.not_before:
            start, end = x(edition.not_before), x(edition.effective)
            gaps[edition.not_before, edition.effective] = Gap(start, round(end - start, 2), _missing(edition))
    marks = [_mark(x(day), days[day], entries, links) for day in sorted(days)]
    ended = all(history[-1].text is None for history in histories)
    link = links.page("texts") if histories[1:] else links.part(histories[0][0].part)
    return Lane(name, link, marks[0].x, marks[-1].x if ended else 100, list(gaps.values()), marks)


def _missing(edition: Edition) -> str:
    return f"Missing: {', '.join(edition.missing) or 'a filing'}"


def _mark(x: float, editions: Sequence[Edition], entries: Mapping[tuple[Part, date], Entry], links: Links) -> Mark:
    changes = [change for edition in editions for change in edition.changes]
    told = max(editions, key=lambda edition: (phrases.has_changes(edition), edition.comparison is not None))
    entry = entries.get((told.part, told.effective))
    if told.comparison is None:
        kind, what = "first", "First known text."
    elif not phrases.has_changes(told):
        kind, what = "same", "Restated without change."
    else:
        kind, what = "change" if told.exact else "undated", headline(changes)
    name = counted(len(editions), "text") if editions[1:] else phrases.part_name(told.part)
    if entry and editions[1:] and any(entries.get((e.part, e.effective)) is not entry for e in editions):
        link = links.in_changelog(entry)
    elif entry and entry.comparison and kind in ("change", "undated"):
        link = links.first_change(entry, told.part)
    else:
        link = links.edition(told)
    return Mark(x, kind, link, f"{name}, {phrases.since(told.effective, told.exact or kind == 'first')}. {what}")


def _labels(steps: Sequence[Step], screen: str, x: Callable[[date], float], links: Links) -> Iterable[Label]:
    """Each date in the lowest row that has room for it, newest first. The changelog has those that find none."""
    width = _LABEL_WIDTHS[screen]
    days: dict[date, list[Step]] = {}
    for step in reversed(steps):
        days.setdefault(step.entry.effective, []).append(step)
    free = [math.inf] * _LABEL_ROWS
    for day, (step, *others) in days.items():
        at = x(day)
        anchor, left = ("start", at) if at < width / 2 else ("middle", at - width / 2)
        anchor, left = ("end", at - width) if at > 100 - width / 2 else (anchor, left)
        row = next((row for row, edge in enumerate(free) if left + width <= edge), None)
        if row is not None:
            free[row] = left
            text = f"{'by ' * step.when.startswith('By')}{phrases.short_day(day)}"
            link = links.in_changelog(step.entry) if others else links.step(step.entry)
            yield Label(at, row, anchor, screen, text, link)
