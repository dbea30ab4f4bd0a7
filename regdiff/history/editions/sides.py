"""Each part of a file before and after its marks, also where the marks change its number."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from regdiff.model.address import exchange_of
from regdiff.model.document import Document, Section, walk

_DISPLACED = "~struck"


class Sides(NamedTuple):
    before: Section | None
    after: Section | None


def sides_of(document: Document) -> dict[str, Sides]:
    """By the address after the marks. A struck rule keeps its own, with a suffix if another rule takes that."""
    was, now = ({root.address: root for root in side} for side in (document.before, document.after))
    moved = _renumberings(was, now) if any(exhibit.marked for exhibit in document.exhibits) else {}
    found: dict[str, Sides] = {}
    left = set(moved.values())
    for address in was | now:
        own = None if address in left else was.get(address)
        if address in moved:
            found[address] = Sides(was[moved[address]], now[address])
            if own:
                found[address + _DISPLACED] = Sides(own, None)
        elif own or address in now:
            found[address] = Sides(own, now.get(address))
    return found


def _renumberings(was: dict[str, Section], now: dict[str, Section]) -> dict[str, str]:
    """The old address of each rule that has a new one. It is known by its text, or else by its heading."""
    olds, news = ({a: root for a, root in side.items() if exchange_of(a)} for side in (was, now))
    moved = {}
    keys: tuple[Callable[[Section], object], ...] = (
        lambda rule: _body(rule) and (rule.heading, _body(rule)),
        lambda rule: rule.heading,
        _body,
    )
    for key in keys:
        for address in [a for a in olds if a in news and key(olds[a]) and key(olds[a]) == key(news[a])]:
            del olds[address], news[address]
        alike: dict[object, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for n, side in enumerate((olds, news)):
            for address, rule in side.items():
                if key(rule):
                    alike[exchange_of(address), key(rule)][n].append(address)
        for old, new in alike.values():
            if len(old) == len(new) == 1:
                moved[new[0]] = old[0]
                del olds[old[0]], news[new[0]]
    return moved


def _body(rule: Section) -> str:
    return " ".join(filter(None, (section.text for section in walk([rule]))))
