"""The geometry of the chart of one cell's figure: a line of steps over time, on a scale that starts at zero."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

# One number, with whatever stands on either side of it. An amount in brackets is negative.
_FIGURE = re.compile(
    r"(?P<sign>[-−–]|\((?=[^)]*\d))?(?P<before>[^\d.]*?)(?P<minus>(?<=[$€£])[-−(])?"
    r"(?P<number>(?:\d{1,3}(?:,\d{3}){1,5}|\d{1,18})(?:\.\d+)?|\.\d+)(?P<after>\D*)"
)
_NO_UNIT = re.compile(r"[\s*†‡()⁰¹²³⁴⁵⁶⁷⁸⁹]|s\b")
_LEFT, _LAST, _RIGHT = 4.0, 220.0, 296.0  # the first date, the last, and the edge to which what still holds runs on
_TOP, _BOTTOM = 22.0, 76.0
_LETTER = 6.8  # the width that a label takes for each character
_LONGEST_LABEL = 11  # characters that fit right of the last date


class Mark(NamedTuple):
    """`label` is empty where it would run into its neighbour's."""

    x: float
    y: float
    label: str


@dataclass(frozen=True, slots=True)
class Chart:
    """`line` is an SVG path. `gaps` are the start and width of each span in which the day of a change is unknown."""

    line: str
    marks: list[Mark]
    zero: float
    dates: list[tuple[float, date]]
    gaps: list[tuple[float, float]]


class _Figure(NamedTuple):
    value: float
    unit: str
    label: str


def _figure(text: str | None) -> _Figure | None:
    if not text or not (found := _FIGURE.fullmatch(text)):
        return None
    negative = bool(found["sign"] or found["minus"])
    value = float(found["number"].replace(",", "")) * (-1 if negative else 1)
    label = text if len(text) <= _LONGEST_LABEL else "−" * negative + found["number"]
    return _Figure(value, _NO_UNIT.sub("", f"{found['before']}#{found['after']}".lower()), label)


def draw(states: Sequence[tuple[date, str | None]], gaps: Sequence[tuple[date, date]], end: date) -> Chart | None:
    """`states` are a cell's texts, each from its day on. There is no chart without two figures in one unit."""
    figures = [_figure(text) for _, text in states]
    values = {each.value for each in figures if each}
    if len(values) < 2 or len({each.unit for each in figures if each}) > 1:
        return None
    start, low, high = states[0][0], min(0, *values), max(0, *values)

    def x(day: date) -> float:
        return round(_LEFT + (_LAST - _LEFT) * max((day - start).days, 0) / max((end - start).days, 1), 1)

    def y(value: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (value - low) / (high - low), 1)

    line, marks, joined = "", [], False
    for (left, right), figure in zip(pairwise([*(x(day) for day, _ in states), _RIGHT]), figures, strict=True):
        if figure:
            at = y(figure.value)
            line += f"V{at}H{right}" if joined else f"M{left} {at}H{right}"
            fits = right == _RIGHT or _LETTER * len(figure.label) <= right - left
            marks.append(Mark(left, at, figure.label * fits))
        joined = figure is not None
    last = states[-1][0]
    dates = [(x(start), start), *[(x(last), last)] * (x(last) - _LEFT > _RIGHT - _LAST)]
    return Chart(line, marks, y(0), dates, [(x(a), round(x(b) - x(a), 1)) for a, b in gaps])
