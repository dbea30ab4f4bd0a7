"""What it means that a table's row stands in another place: under another group row, or in another order."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from regdiff.clean.key import squash
from regdiff.diff.classing.classes import Verdict
from regdiff.diff.classing.context import OUT_OF_ORDER
from regdiff.diff.tables.pairing import Alignment, Line
from regdiff.diff.text.sequence import heaviest_chain

_LONGEST_NAME = 80  # characters of a key that a change's subject quotes, so that it stays one line
_MOST_NAMED = 12  # rows that a change of order quotes


class Shift(NamedTuple):
    """A change in the place of rows, which the blackline marks at `line`."""

    line: Line
    verdict: Verdict
    old: str
    new: str
    subject: str = ""


def row_name(aligned: Alignment, line: Line) -> str:
    """The groups above a row and its key, as the new table has them if it has the row."""
    side = line[1] is not None
    at = line[side]
    assert at is not None
    return " / ".join(shorten(name) for name in aligned.paths[side][at])


def shorten(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME].rsplit(" ", 1)[0] + "…"


def shifts(aligned: Alignment, *, ordered: bool) -> Iterator[Shift]:
    """Each row that came under another group, and one change for the order of the rest."""
    olds, news = ([tuple(map(squash, path)) for path in side] for side in aligned.groups)
    # A group that only one side has was added, deleted or renamed, which is a change of its own.
    held = [{squash(row[0]) for row in side.names} for side in (aligned.old, aligned.new)]
    shared = held[0] & held[1] if any(olds) and any(news) else set()
    paired = [line for line in aligned.rows if None not in line]
    in_order = paired == sorted(paired)  # then a row that only loses its group was just read otherwise
    kept = []
    for x, y in aligned.rows:
        if x is None or y is None:
            continue
        regrouped = olds[x] != news[y] and (not in_order or (olds[x] and news[y]))
        if regrouped and shared and shared.issuperset(olds[x] + news[y]):
            names = row_name(aligned, (x, None)), row_name(aligned, (None, y))
            was, now = (" / ".join(path) or "no group" for path in (aligned.groups[0][x], aligned.groups[1][y]))
            yield Shift((x, y), Verdict("substantive", f"now under “{now}”, not “{was}”"), *names, names[1])
        else:
            kept.append((x, y))
    if kept != (before := sorted(kept)):
        staying = set(heaviest_chain([(x, y, 1.0) for x, y in before]))
        moved = next(line for line in kept if line not in staying)
        differing = [n for n, line in enumerate(kept) if line != before[n]]
        was, now = (_listed(aligned, side[differing[0] : differing[-1] + 1]) for side in (before, kept))
        yield Shift(moved, OUT_OF_ORDER if ordered else Verdict("editorial", "rows reordered"), was, now)


def _listed(aligned: Alignment, lines: Sequence[Line]) -> str:
    return "; ".join([row_name(aligned, line) for line in lines[:_MOST_NAMED]] + ["…"] * (len(lines) > _MOST_NAMED))
