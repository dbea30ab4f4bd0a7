"""The ids that format 1 may have given a point. They hash an address and a date, and either may now be another."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from datetime import date, timedelta
from itertools import product

from regdiff.clean.key import squash
from regdiff.history.editions.places import Place, digest
from regdiff.history.editions.points import around
from regdiff.model.address import exchange_of
from regdiff.model.history import Edition

_NEARBY = 4  # sections before a place, to any of which an earlier release may have given its words


def formerly(
    ids: Set[str], found: Sequence[Place], kind: str, edition: Edition, roots: Iterable[str]
) -> Iterator[tuple[int, str]]:
    """Each of these ids with the position of its place. `roots` are the addresses that the part may have had.

    One that fits no place at its own address goes to a place whose address may have changed, if there is just one.
    """
    addresses = [section.address for section in edition.text.walk()] if edition.text else []
    starts = list(product({root.partition("~")[0] for root in roots if root}, _days(edition)))
    exact: dict[str, list[int]] = defaultdict(list)
    likely: dict[str, list[int]] = defaultdict(list)
    for n, place in enumerate(found):
        own = place.change.address
        at = addresses.index(own) if own in addresses else 0
        nearby = {own, place.change.old_address or own, *addresses[max(at - _NEARBY, 0) : at]}
        others = {tail for address in nearby for tail in _tails(address)}
        for fits, tails in ((exact, {own.removeprefix(_root(own))}), (likely, others)):
            for id_ in ids & set(_ids(place, kind, starts, tails)):
                fits[id_].append(n)
    fitting = {id_: each for id_, each in likely.items() if len(each) == 1} | exact
    return ((n, id_) for id_ in sorted(fitting) for n in fitting[id_])


def unnamed(root: str, roots: Iterable[str]) -> str:
    """A rule's address if its filer had no short name; unless its file, with these `roots`, has that number twice."""
    number = root.rpartition("/")[2]
    alone = sum(each.endswith(f"/{number}") for each in roots if exchange_of(each)) == 1
    return f"rule/Exchange/{number}" if alone and exchange_of(root) else ""


def _days(edition: Edition) -> set[str]:
    """A file had one date for all its texts, and an undated before had the eve of that."""
    stated = {day for file in edition.sources for day in (file.effective, file.filing and file.filing.effective) if day}
    eves = () if edition.exact else (day - timedelta(days=1) for day in stated if day > date.min)
    return {day.isoformat() for day in (edition.effective, *stated, *eves)}


def _ids(place: Place, kind: str, starts: Sequence[tuple[str, str]], tails: Set[str]) -> Iterator[str]:
    """The subject of a cell, row or column may have lacked its table's name."""
    words = ["".join(text.split()) for text in place.readings]
    context, subject = around(place.change), place.change.subject
    for (root, day), named in product(starts, {squash(subject), squash(subject.partition(" / ")[2] or subject)}):
        if kind == "copies":
            yield digest(root, day, *context, named, *sorted(words))
        else:
            yield from (digest(root, day, *context, named, root + tail, *words) for tail in tails)


def _root(address: str) -> str:
    found = re.match(r"rule/[^/]+/[^./]+|(?:table|exhibit)/.*|[^/]*", address)
    return found[0] if found else address


def _tails(address: str) -> Iterator[str]:
    """What follows the root; also without any run of its steps, for a list or a heading may be a section only now."""
    tail = address.removeprefix(_root(address))
    steps = re.findall(r"[^./]+", tail)
    yield tail
    for start in range(len(steps) + 1):
        for end in range(start, len(steps) + 1):
            kept = ".".join((*steps[:start], *steps[end:]))
            for each in {kept, re.sub(r"~\d+", "", kept), *(f"{kept}~{n}" for n in range(2, 5) if kept)}:
                yield tail[:1] + each if each else ""
