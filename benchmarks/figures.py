"""A figure beside its target, and tables in Markdown."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Figure(NamedTuple):
    """`met` is None where there is no target, or nothing was measured."""

    what: str
    measured: str
    target: str = ""
    met: bool | None = None


def skipped(what: str, missing: object) -> Figure:
    return Figure(what, f"skipped: {missing} not found")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def judged(figures: Iterable[Figure]) -> str:
    verdicts = {True: "yes", False: "**no**", None: ""}
    return table(("figure", "measured", "target", "met"), ((*each[:3], verdicts[each.met]) for each in figures))
