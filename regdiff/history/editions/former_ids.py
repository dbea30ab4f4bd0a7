"""The ids that format 1 may have given a point. They hash an address and a date, and either may now be another."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from itertools import product

from regdiff.clean.key import squash
from regdiff.history.editions.places import Place, digest
from regdiff.history.editions.points import around
from regdiff.model.address import exchange_of
from regdiff.model.history import Stored

_NO_NAME = "Exchange"  # how format 1 addressed a filer with no short name


def former_ids(
    place: Place, kind: str, roots: Iterable[str], day: date, files: Sequence[Stored], nearby: Iterable[str]
) -> Iterator[str]:
    """`roots` are the part's addresses, here and in its files; `nearby` those of sections before the place."""
    change = place.change
    said = (*around(change), squash(change.subject))
    words = ["".join(text.split()) for text in place.readings]
    stated = (each for file in files for each in (file.effective, file.filing and file.filing.effective) if each)
    days = {each.isoformat() for one in {day, *stated} for each in (one, one - timedelta(days=one > date.min))}
    own = {change.address, change.old_address or change.address, *nearby}
    tails = {tail for address in own for tail in _tails(address)}
    for root, effective in product(_roots([*roots, _root(change.address)], files), days):
        if kind == "copies":
            yield digest(root, effective, *said, *sorted(words))
        else:
            yield from (digest(root, effective, *said, root + tail, *words) for tail in tails)


def _root(address: str) -> str:
    found = re.match(r"rule/[^/]+/[^./]+|(?:table|exhibit)/.*|[^/]*", address)
    return found[0] if found else address


def _roots(addresses: Iterable[str], files: Sequence[Stored]) -> set[str]:
    """A rule was addressed by the short name in its own file, or by none."""
    names = {_NO_NAME, *(file.filing.exchange for file in files if file.filing and file.filing.exchange)}
    own = {address.partition("~")[0] for address in addresses if address}
    return own | {f"rule/{name}/{each.rpartition('/')[2]}" for each in own if exchange_of(each) for name in names}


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
