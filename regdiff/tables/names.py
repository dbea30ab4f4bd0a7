"""What each table is called, and which tables some typed words mean."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from regdiff.model.address import cite
from regdiff.model.cells import ListedTable
from regdiff.model.errors import RegdiffError

_MOST_LISTED = 12  # choices in one message


def named(tables: Sequence[ListedTable]) -> list[ListedTable]:
    """Each table under its last heading, with as much of its place as it takes to tell it from the others."""
    names = [each.headings[-1] or each.part.series or cite(each.address) for each in tables]
    series = Counter(_words(each.part.series) for each in tables)
    places: tuple[Callable[[ListedTable], str], ...] = (lambda t: t.part.series, lambda t: cite(t.address))
    for place in places:
        found: dict[tuple[str, ...], set[str]] = {}
        for name, table in zip(names, tables, strict=True):
            found.setdefault(_words(name), set()).add(place(table))
        names = [
            f"{name} ({place(table)})" if len(found[_words(name)]) > 1 and place(table) not in ("", name) else name
            for name, table in zip(names, tables, strict=True)
        ]
    # The name of a series of several tables means them all.
    uses, seen = Counter(map(_words, names)), Counter[tuple[str, ...]]()
    for n, key in enumerate(list(map(_words, names))):
        seen[key] += 1
        if uses[key] > 1 or series[key] > 1:
            names[n] += f", table {seen[key]}"
    return [replace(table, name=name) for table, name in zip(tables, names, strict=True)]


def pick(tables: Sequence[ListedTable], typed: str, holder: str) -> list[int]:
    """The positions of one table, or of all those of one series. `holder` is "the archive", or a file's name."""
    exact, wanted = _words(typed), _stems([typed])
    # The surest first; with each, whether it names a series.
    tests: tuple[tuple[Callable[[ListedTable], bool], bool], ...] = (
        (lambda t: exact == _words(t.name), False),
        (lambda t: exact == _words(t.part.series), True),
        (lambda t: wanted <= _stems(t.headings), False),
        (lambda t: wanted <= _stems([t.part.series]), True),
        (lambda t: wanted <= _stems([t.name, *t.headings, *t.context, t.part.series, cite(t.address)]), False),
    )
    several: list[int] = []
    for fits, whole in tests if wanted else ():
        found = [n for n, table in enumerate(tables) if fits(table)]
        one = len(found) == 1 or (whole and len({tables[n].part.series for n in found}) == 1)
        if one and set(several) <= set(found):
            return found
        several = several or found
    if not tables:
        raise RegdiffError(f"no table was found in {holder}")
    names = [tables[n].name for n in several] or [table.name for table in tables]
    choices = ", ".join(map(repr, names[:_MOST_LISTED])) + " and more, which 'regdiff table list' shows" * (
        len(names) > _MOST_LISTED
    )
    if several:
        raise RegdiffError(f"{typed!r} fits several tables; choose one of {choices}")
    raise RegdiffError(f"{holder} has no table named {typed!r}; it has {choices}")


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", text.casefold()))


def _stems(texts: Iterable[str]) -> set[str]:
    """Words without their plural, so that "fees" finds a "Fee Schedule"."""
    return {re.sub(r"(?<=\w{3})s$", "", word) for text in texts for word in _words(text)}
