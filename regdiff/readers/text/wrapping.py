"""Whether a text file was hard-wrapped, and at what width."""

from typing import NamedTuple

from regdiff.model.label import label_of
from regdiff.model.prose import runs_on, starts_lower
from regdiff.model.text import Place

_WIDEST_WRAP = 200  # no editor or extractor wraps wider than this
_FULL = 0.8  # of the wrap width: lines set in proportional type vary about this much
_STRAY_SHARE = 0.02  # of wrapped lines: those that a page break cut short, in text that was wrapped by counting
_FEWEST_COUNTED = 5  # wrapped lines: fewer can fit one exact width by chance


class Line(NamedTuple):
    text: str  # with switches
    bare: str  # without them, stripped
    saved: str  # with markup, which counted when the line was wrapped
    place: Place


def reach(line: Line, following: Line) -> int:
    """How wide a line would be with the first word of the next."""
    return len(line.saved) + 1 + len(following.saved.split(None, 1)[0])


def wrap_width(lines: list[Line]) -> float | None:
    """The width that a wrapped line and the next word together exceed, if the text was hard-wrapped."""
    prose = [n for n, line in enumerate(lines) if " " in line.bare and "\t" not in line.bare and "|" not in line.bare]
    widths = sorted(len(lines[n].saved) for n in prose)
    usual = widths[len(widths) * 9 // 10] if widths else 0
    if usual > _WIDEST_WRAP:
        return None
    broken = [
        n
        for n in prose
        if n + 1 < len(lines)
        and len(lines[n].saved) > 0.7 * usual
        and starts_lower(lines[n + 1].bare)
        and runs_on(lines[n].bare)
        and not label_of(lines[n + 1].bare)
    ]
    long = sum(width > 0.7 * usual for width in widths)
    # At a wide margin most paragraphs fit one line, so the long lines are also judged by themselves.
    if len(broken) <= len(prose) / 10 and (len(broken) < _FEWEST_COUNTED or len(broken) <= long / 8):
        return None
    # An editor counts characters, so its width is exact; a page set in proportional type only gives a rough one.
    exact = sorted(len(lines[n].saved) for n in broken)[len(broken) * 9 // 10]
    short = sum(reach(lines[n], lines[n + 1]) <= exact for n in broken)
    return exact if len(broken) >= _FEWEST_COUNTED and short <= _STRAY_SHARE * len(broken) else _FULL * usual
