"""Changes told in plain words. Any sequence of changes will do; they need not come from one comparison."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from regdiff.model.address import cite, exchange_of, is_aside, split_aside
from regdiff.model.change import SIGNIFICANCES, Change, Comparison, Significance
from regdiff.render.tally import Tally
from regdiff.render.wording import (
    action,
    capitalised,
    counted,
    exchange_name,
    former,
    listed,
    shortened,
    submission_parts,
    verb,
)

MOST_POINTS = 12  # what fits a first screen; the change list has the rest
_MOST_NAMED = 3  # places, renumberings or edits to one section that are named before a count serves better
_QUOTED = 90  # characters: about a line
_TYPOGRAPHY = re.compile(r"""[\s"'“”‘’]|(?<=[^\W\d])-(?=[^\W\d])""")
_PLACES = {
    "body": "the text",
    "cover": "the cover sheet",
    "letter": "the letter",
    "advisory": "the advisory’s header and opening",
    "advisory/contacts": "the advisory’s contacts",
}
_STOPS = {",": "a comma", ".": "a period", ";": "a semicolon", ":": "a colon"}  # lost to the eye between quotes

_T = TypeVar("_T")
_Group = list[Change]


@dataclass(frozen=True, slots=True)
class Point:
    """One sentence of a summary, and the changes that it tells of. `significance` is the gravest among them."""

    text: str
    significance: Significance
    changes: tuple[Change, ...]


def verdict(comparison: Comparison) -> str:
    """The headline of a comparison, which says "No changes." only if all was compared."""
    gaps = comparison.not_compared
    if not gaps or Tally.of(comparison.changes).text:
        return headline(comparison.changes)
    left_out = counted(len(gaps), "part" if all(gap.whole for gap in gaps) else "passage")
    return f"No changes in what was compared, but {left_out} {'was' if len(gaps) == 1 else 'were'} not."


def headline(changes: Iterable[Change]) -> str:
    """The counts in a sentence, leaving out noise and submission details."""
    tally = Tally.of(changes)
    return _counts(tally) + (f" {counted(tally.ignored, 'change')} ignored, as asked." if tally.ignored else "")


def _counts(tally: Tally) -> str:
    if not tally.text and tally.ignored and not tally.submission:
        return "No changes to show."
    if not tally.text:
        return f"No changes outside {submission_parts(tally.submission)}." if tally.submission else "No changes."
    counts = tally.counts()
    kinds = [f"{counts[name]:,} {name}" for name in SIGNIFICANCES if counts[name] and name != "noise"]
    if len(kinds) == 1:
        told = f"{kinds[0]} change{'' if len(tally.text) == 1 else 's'}."
    else:
        told = f"{len(tally.text):,} changes: {listed(kinds)}."
    return told if counts["substantive"] else f"No substantive changes found. {told}"


def set_apart(changes: Iterable[Change]) -> str:
    """A sentence on what the headline leaves out, or "" if it leaves out nothing."""
    tally = Tally.of(changes)
    parts = []
    if tally.submission:
        parts.append(f"{counted(len(tally.submission), 'change')} in {submission_parts(tally.submission)}")
    if damage := len(tally.noise) - tally.ignored:
        parts.append(f"{counted(damage, 'difference')} put down to extraction noise")
    return f"Set apart: {listed(parts)}." if parts else ""


def summarise(changes: Iterable[Change], limit: int = MOST_POINTS) -> list[Point]:
    """At most `limit` points, gravest first. Every change but noise and submission details is in exactly one."""
    points: list[Point] = []
    for alike in _grouped(Tally.of(changes).text, lambda change: change.significance):
        edits = [change for change in alike if change.op != "renumber"]
        points += _renumberings([change for change in alike if change.op == "renumber"])
        points += _editorial(edits) if alike[0].significance == "editorial" else _edits(edits)
    points.sort(key=_rank)
    if len(points) <= limit:
        return points
    rest = [change for point in points[limit - 1 :] for change in point.changes]
    kinds = [f"{count:,} {name}" for name, count in Counter(change.significance for change in rest).items()]
    return [*points[: limit - 1], _point(f"{len(rest):,} more changes ({listed(kinds)}) in {_where(rest)}", rest)]


def _rank(point: Point) -> tuple[int, bool, bool, bool, int]:
    """A rule's own text comes before guidance on it, and a whole section before a phrase.

    An advisory's header and opening come last, for every edition changes their dates and numbers.
    """
    first = point.changes[0]
    whole = first.unit in ("section", "table") or first.op == "renumber"
    in_rule = any(exchange_of(change.address) for change in point.changes)
    return SIGNIFICANCES.index(point.significance), not in_rule, first.address == "advisory", not whole, first.id


def _point(text: str, changes: Sequence[Change]) -> Point:
    return Point(f"{capitalised(text)}.", changes[0].significance, tuple(changes))


def _grouped(items: Iterable[_T], key: Callable[[_T], Hashable]) -> list[list[_T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _edits(changes: _Group) -> Iterator[Point]:
    """A point an edit, but one for a section that has many of its own."""
    for groups in _grouped(_grouped(changes, _identity), lambda group: frozenset(c.address for c in group)):
        if len(groups) > (1 if groups[0][0].address == "advisory" else _MOST_NAMED):
            together = [change for group in groups for change in group]
            yield _point(f"{counted(len(together), 'change')} in {_where(together)}", together)
        else:
            yield from (_point(_told(group), group) for group in groups)


def _editorial(changes: _Group) -> Iterator[Point]:
    if len(_grouped(changes, _identity)) == 1:
        yield _point(_told(changes), changes)
    elif changes:
        reasons = [reason for reason, _ in Counter(change.reason for change in changes).most_common()]
        named = "; ".join(reasons[:_MOST_NAMED]) + ("; and others" if len(reasons) > _MOST_NAMED else "")
        yield _point(f"{len(changes):,} editorial changes in {_where(changes)} ({named})", changes)


def _renumberings(changes: _Group) -> Iterator[Point]:
    """A point for each part of the document, shared by the exchanges that renumbered alike."""
    parts = _grouped(changes, lambda change: change.address.rpartition("/")[0])
    for alike in _grouped(parts, lambda part: tuple(map(_route, part))):
        first, together = alike[0], [change for part in alike for change in part]
        steps = [(_bare(c.old_address or c.address), former(c.address, c.old_address or c.address)) for c in first]
        if len(steps) > _MOST_NAMED:
            told = "{:,} sections renumbered, from {} (now {}) to {} (now {})".format(len(steps), *steps[0], *steps[-1])
        else:
            told = listed([f"{old} renumbered {new}" for old, new in steps])
        yield _point(told + _at(together), together)


def _identity(change: Change) -> Hashable:
    """What changes share when they are the same edit."""
    if change.unit == "section" and change.subject:
        return change.op, _route(change), _letters(change.subject)
    route = _route(change) if change.op == "move" else change.reason if change.unit == "formatting" else None
    return change.op, change.unit, route, change.subject, _letters(change.old), _letters(change.new)


def _route(change: Change) -> tuple[str, str]:
    return _bare(change.old_address or ""), _bare(change.new_address or "")


def _letters(text: str) -> str:
    """The text without the quotes, spaces and hyphens in which copies of one wording differ."""
    return _TYPOGRAPHY.sub("", text)


def _told(group: _Group) -> str:
    change = group[0]
    where = _where(group)
    old, new = _quoted(change.old), _quoted(change.new)
    whole = change.unit in ("section", "table", "row", "column")
    what = _quoted(change.subject) if whole and change.subject else old or new
    if change.unit in ("table", "row", "column"):
        what = f"{change.unit} {what}"
    if change.op == "move":
        source = change.old_address or change.address
        route = "within" if source == change.address else f"from {_bare(source)} to"
        told = f"{what} moved {route} {where}"
    elif change.unit == "formatting":
        told = f"{what} in {where}: {change.reason}"
    elif change.unit == "object":
        told = f"{where}{f' ({change.subject})' if change.subject else ''} {verb(change)}"
    elif not (old or new):
        told = f"{action(change)} in {where}"
    elif change.unit == "section" and change.subject and change.op != "replace":
        named = shortened(change.subject, _QUOTED).rstrip(".")
        told = f"section {verb(change)}: {where if named in where else f'{named}, {where}'}"
    elif change.op == "delete" and change.significance == "uncertain":
        told = f"{what} missing from {where}"
    elif change.op == "replace":
        told = f"{old or 'nothing'} changed to {new or 'nothing'} in {where}"
    else:
        link = "from" if change.op == "delete" else "as" if change.unit == "section" else "to"
        told = f"{what} {verb(change)} {link} {where}"
    if change.subject and (change.unit == "cell" or (is_aside(change.address) and change.unit != "object")):
        told += f" ({change.subject})"
    if len({(_letters(each.old), _letters(each.new)) for each in group}) > 1:
        told += " (not worded alike in each)"
    elif len(group) > len({each.address for each in group}):
        told += f" ({len(group):,} times)"
    return f"{told}: {change.reason.rstrip('.')}" if change.significance == "uncertain" else told


def _quoted(text: str) -> str:
    text = shortened(text, _QUOTED)
    return _STOPS.get(text, f"“{text}”") if text else ""


def _where(changes: _Group) -> str:
    """The places of some changes: "Advisory § 3 and Rule 7.A at X, Y and Z", or a count if they are many."""
    sections = _grouped(changes, lambda change: _bare(change.address))
    if len(sections) > _MOST_NAMED:
        return counted(len({change.address for change in changes}), "section")
    return listed([_bare(section[0].address) + _at(section) for section in sections])


def _bare(address: str) -> str:
    """A citation without its exchange."""
    section, what = split_aside(address)
    if what:
        what = what.replace("-", " ")
        return f"the {what}" if section in ("", "body") else f"the {what} in {_bare(section)}"
    if exchange_of(address):
        return f"Rule {address.split('/', 2)[2]}"
    return _PLACES.get(address) or cite(address)


def _at(changes: _Group) -> str:
    exchanges = dict.fromkeys(filter(None, (exchange_of(change.address) for change in changes)))
    return f" at {listed([exchange_name(exchange) for exchange in exchanges])}" if exchanges else ""
