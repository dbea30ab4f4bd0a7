"""The geometry of the chart of wait windows. Across, a position is a percentage in proportion to time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from regdiff.model.address import under
from regdiff.model.history import Edition
from regdiff.model.protocols import Window
from regdiff.render.history.phrases import gap
from regdiff.render.site.timeline import Gap
from regdiff.render.tables.protocols import phrases

_MOST_YEARS = 8  # labels that fit across a phone
_LEFT, _RIGHT = 1.0, 90.0  # the first date and the last; what still holds runs on to the edge


@dataclass(frozen=True, slots=True)
class Bar:
    """`cited` is the last edition that has the window; its address is that edition's."""

    window: Window
    products: str
    cited: Edition
    start: float
    end: float
    gaps: list[Gap]


@dataclass(frozen=True, slots=True)
class Chart:
    """`ends` are the first date and the last, each after its position. `bars` go by exchange."""

    ends: tuple[tuple[float, date], tuple[float, date]]
    years: list[tuple[float, int]]
    bars: dict[str, list[Bar]]


def _sets(edition: Edition, window: Window) -> bool:
    return under(window.timing.address, edition.part.address)


def draw(windows: Sequence[Window], editions: Iterable[Edition]) -> Chart:
    """There must be at least one window. Of `editions`, those of the windows' rules give the span and the gaps."""
    rules = [e for e in editions if any(_sets(e, w) for w in windows)]
    days = [*(w.since for w in windows), *(w.until for w in windows if w.until), *(e.effective for e in rules)]
    first, last = min(days), max(days)

    def x(day: date) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (day - first).days / max((last - first).days, 1), 2)

    def gaps(window: Window) -> list[Gap]:
        """Those in which the window may have begun, ended, or been otherwise."""
        return [
            Gap(x(e.not_before), round(x(e.effective) - x(e.not_before), 2), f"The rule may have changed {gap(e)}")
            for e in rules
            if e.not_before and not e.exact and _sets(e, window)
            if window.since <= e.effective <= (window.until or date.max)
        ]

    bars: dict[str, list[Bar]] = {window.timing.exchange: [] for window in windows}
    for w in sorted(windows, key=lambda w: (w.timing.protocol, bool(w.timing.products), w.since)):
        beside = (o.timing for o in windows if o.since < (w.until or date.max) and w.since < (o.until or date.max))
        products = phrases.products(w.timing, beside, phrases.BY_DEFAULT)  # exceptions come and go meanwhile
        cited = [e for e in rules if _sets(e, w) and e.effective < (w.until or date.max)][-1]
        bars[w.timing.exchange].append(Bar(w, products, cited, x(w.since), x(w.until) if w.until else 100, gaps(w)))
    years = range(first.year + 1, last.year + 1)
    ticks = [(x(date(year, 1, 1)), year) for year in years[:: math.ceil(len(years) / _MOST_YEARS) or 1]]
    return Chart(((x(first), first), (x(last), last)), ticks, bars)
