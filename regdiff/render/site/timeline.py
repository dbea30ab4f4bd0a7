"""The timeline's geometry. Across, a position is a percentage, so that the drawing fits any width and its type does
not shrink."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from regdiff.history.questions.briefs import Brief
from regdiff.model.address import exchange_of
from regdiff.model.history import Part
from regdiff.render.history import phrases
from regdiff.render.site.steps import Steps, Stop
from regdiff.render.wording import counted, exchange_name

_MOST_LANES = 12  # what fits a first screen; past this, parts share lanes
_MOST_YEARS = 8  # labels that fit across a phone
_LEFT, _RIGHT = 2.0, 94.0  # the first date and the last; the lines run on to the edge
# The share of the width that a date's label takes, on a desktop and on a phone.
_LABEL_WIDTHS = {"wide": 12.0, "narrow": 27.0}
_LABEL_ROWS = 3
_MOST_LABELS = 16  # dates; past this, the few that find room would only be clutter
_MOST_MONTHS = 60  # marks in a lane of a long history; past this, a mark stands for a year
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
    """`period` is "month" or "year" where a mark stands for one, and None where it stands for a day."""

    years: list[tuple[float, int]]
    labels: list[Label]
    lanes: list[Lane]
    period: str | None


@dataclass(frozen=True, slots=True)
class _Period:
    name: str

    def __call__(self, day: date) -> date:
        """The first day of the period in which a day lies."""
        return date(day.year, day.month if self.name == "month" else 1, 1)


def draw(steps: Steps, editions: Mapping[Part, Sequence[Brief]]) -> Timeline:
    """There must be at least one step."""
    days = sorted({edition.effective for history in editions.values() for edition in history})
    period = _period(days) if steps.long else None
    days = sorted(set(map(period, days))) if period else days
    first, last, x = days[0], days[-1], _scale(days)
    years = range(first.year + 1, last.year + 1)
    lanes = [_lane(name, [editions[p] for p in parts], steps, x, period) for name, parts in _lanes(list(editions))]
    labelled = not period and not days[_MOST_LABELS:]
    return Timeline(
        [(x(date(year, 1, 1)), year) for year in years[:: math.ceil(len(years) / _MOST_YEARS) or 1]],
        [each for screen in _LABEL_WIDTHS for each in _labels(steps.every, screen, x)] if labelled else [],
        lanes,
        period.name if period else None,
    )


def _period(days: Sequence[date]) -> _Period:
    return _Period("year" if len({(day.year, day.month) for day in days}) > _MOST_MONTHS else "month")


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
    name: str, histories: Sequence[Sequence[Brief]], steps: Steps, x: Callable[[date], float], period: _Period | None
) -> Lane:
    days: dict[date, list[Brief]] = {}
    gaps: dict[tuple[date, date], Gap] = {}
    for edition in (edition for history in histories for edition in history):
        day = period(edition.effective) if period else edition.effective
        days.setdefault(day, []).append(edition)
        if not edition.exact and edition.not_before:
            since = period(edition.not_before) if period else edition.not_before
            gaps[since, day] = Gap(x(since), round(x(day) - x(since), 2), _missing(() if period else edition.missing))
    marks = [
        _period_mark(x(day), days[day], steps, period) if period else _mark(x(day), days[day], steps)
        for day in sorted(days)
    ]
    ended = all(history[-1].deleted for history in histories)
    link = steps.links.page("texts") if histories[1:] else steps.links.part(histories[0][0].part)
    return Lane(name, link, marks[0].x, marks[-1].x if ended else 100, list(gaps.values()), marks)


def _missing(numbers: Sequence[str]) -> str:
    return f"Missing: {', '.join(numbers) or 'a filing'}"


def _kind_of(told: Brief) -> str:
    if not told.changed:
        return "same" if told.compared else "first"
    return "change" if told.exact else "undated"


def _mark(x: float, editions: Sequence[Brief], steps: Steps) -> Mark:
    told = max(editions, key=lambda edition: (edition.changed, edition.compared))
    kind, stop = _kind_of(told), steps.at(told.part, told.effective)
    what = {"first": "First known text.", "same": "Restated without change."}.get(kind) or steps.headline(editions)
    name = counted(len(editions), "text") if editions[1:] else phrases.part_name(told.part)
    if stop and any(steps.at(e.part, e.effective) is not stop for e in editions):
        link = stop.in_changelog
    elif stop and told.changed:
        link = stop.first_change(told.part)
    else:
        link = steps.links.edition(told)
    return Mark(x, kind, link, f"{name}, {phrases.since(told.effective, told.exact or kind == 'first')}. {what}")


def _period_mark(x: float, editions: Sequence[Brief], steps: Steps, period: _Period) -> Mark:
    """It opens the changelog at the last of its changes."""
    told = max(editions, key=lambda e: (e.changed, e.changed and e.exact, e.compared, e.effective))
    stop, changed = steps.at(told.part, told.effective), sum(edition.changed for edition in editions)
    when = phrases.month(told.effective) if period.name == "month" else told.effective.year
    title = f"{when}: {counted(len(editions), 'edition')}, {changed:,} with changes."
    return Mark(x, _kind_of(told), stop.in_changelog if stop else steps.links.edition(told), title)


def _labels(stops: Sequence[Stop], screen: str, x: Callable[[date], float]) -> Iterable[Label]:
    """Each date in the lowest row that has room for it, newest first. The changelog has those that find none."""
    width = _LABEL_WIDTHS[screen]
    days: dict[date, list[Stop]] = {}
    for stop in reversed(stops):
        days.setdefault(stop.effective, []).append(stop)
    free = [math.inf] * _LABEL_ROWS
    for day, (stop, *others) in days.items():
        at = x(day)
        anchor, left = ("start", at) if at < width / 2 else ("middle", at - width / 2)
        anchor, left = ("end", at - width) if at > 100 - width / 2 else (anchor, left)
        row = next((row for row, edge in enumerate(free) if left + width <= edge), None)
        if row is not None:
            free[row] = left
            text = f"{'by ' * stop.card.when.startswith('By')}{phrases.short_day(day)}"
            yield Label(at, row, anchor, screen, text, stop.in_changelog if others else stop.link)
