"""Which parts an archive holds, and which files hold each."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property

from regdiff.clean.key import squash
from regdiff.history.store.database import Store
from regdiff.history.store.holdings import Holding
from regdiff.history.store.parts import Parts
from regdiff.model.address import exchange_of, steps_of
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Part

_KINDS = ("advisory", "rule", "table")  # in the order of a filing; other documents follow


class Catalog:
    """A view of the archive as it is now; make another after a change."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._linked: dict[Hashable, str] | None = None

    def holdings(self, part: Part) -> list[Holding]:
        if part.address == "advisory":
            return self._advisories.get(part.series, [])
        return self._parts.holdings(part)

    def part_of(self, holding: Holding) -> Part | None:
        """The part that a holding would join, of a file that need not be in the archive."""
        if holding.address != "advisory":
            return self._parts.joined_by(holding)
        series = holding.series or self.series_of(holding)
        return Part("advisory", series) if series in self._advisories else None

    def addresses(self, part: Part) -> set[str]:
        """Each that a part has had. A rule has several if it was renumbered."""
        return self._parts.addresses(part)

    def asked(self, typed: str, series: str | None) -> tuple[str, str | None]:
        """A typed address as the archive spells it, and its series.

        It may open with any name of its exchange, or with a document's title: "Fee Schedule 2.1".
        """
        spelled, words = self._parts.exchanges.spelled(typed), typed.split()
        for part in sorted(self._others, key=lambda part: -len(part.series)) if series is None else ():
            if part.address == "body" and part.series and not typed.startswith(("body", "advisory")):
                count = next(
                    (n for n in range(len(words), 0, -1) if squash("".join(words[:n])) == squash(part.series)), 0
                )
                if count and not words[0][0].isdigit():
                    return " ".join(["body", *words[count:]]), part.series
        name, table, number = typed.lower().rpartition(" table ")
        if table and series is None:
            name = self._parts.exchanges.spelled(name)
            own = (p.series for p in self._others if p.address.startswith("table/") and name in p.series.split("/"))
            if filers := next(own, None):
                return f"table {number}", filers
        return spelled, series

    def held_by(self, ids: Sequence[str]) -> list[Part]:
        """The parts that these files hold."""
        rows = [Holding(*row) for id_ in ids for row in self._store.rows("SELECT * FROM holdings WHERE id = ?", id_)]
        parts = (
            Part("advisory", self._series[h.id, h.root]) if h.address == "advisory" else self._parts.of(h) for h in rows
        )
        return sorted(set(parts), key=self._order)

    def series_of(self, advisory: Holding) -> str | None:
        """The series that an advisory would join."""
        if self._linked is None:
            self._linked = {
                link: name
                for name, each in self._advisories.items()
                for h in each
                for link in _links(h._replace(series=""))
            }
        return next((self._linked[link] for link in _links(advisory) if link in self._linked), None)

    def knows(self, number: str) -> bool:
        """Whether any file shows the advisory with this number."""
        return bool(self._store.rows("SELECT 1 FROM holdings WHERE number = ?1 OR earlier = ?1 LIMIT 1", number))

    def parts(self, series: str | None = None) -> list[Part]:
        """All of them, or those of one series; an advisory's series takes in the rules that its filings carry."""
        if series is None:
            return sorted([*(Part("advisory", name) for name in self._advisories), *self._others], key=self._order)
        named = self._named(series)
        carried = self.held_by([holding.id for part in named for holding in self.holdings(part)])
        return [part for part in carried if part in named or _is_numbered(part)]

    def numbered_parts(self) -> list[Part]:
        """The rules and their tables."""
        return sorted((part for part in self._others if _is_numbered(part)), key=self._order)

    def parts_for(self, typed: str, series: str | None) -> list[Part]:
        """The parts in which a typed address may lie, found without reading any."""
        steps = set(steps_of(typed))
        named_table = "table" in steps
        if "advisory" in steps or "contacts" in steps:
            found = [part for part in self.parts(series) if part.address == "advisory"]
        else:
            parts = list(self._others) if series is None else self.parts(series)
            numbered = any(step[0].isdigit() for step in steps)
            found = [
                p
                for p in parts
                if _is_numbered(p) and (not numbered or any(_first_step(a) in steps for a in self.addresses(p)))
            ]
            named = [part for part in found if steps & set(steps_of(exchange_of(part.address) or "table"))]
            others = [part for part in parts if not _is_numbered(part) and part.address != "advisory"]
            found = others if "body" in steps or not (named or found) else named or found
        names = sorted({part.series for part in found if part.series and (named_table or not _is_numbered(part))})
        if len(names) > 1:
            raise RegdiffError(f"the address {typed!r} fits several series; choose one with --series: {_listed(names)}")
        return sorted(found, key=self._order)

    def _named(self, typed: str) -> list[Part]:
        names: dict[Part, set[str]] = {part: {part.series} for part in self._others if part.series}
        for name, holdings in self._advisories.items():
            names[Part("advisory", name)] = {
                name,
                *(text for h in holdings for text in (h.subject, h.number, h.earlier)),
            }
        wanted = squash(typed)
        for fits in (
            lambda part: part.series == typed,
            lambda part: wanted in map(squash, names[part]),
            lambda part: wanted in squash(part.series),
        ):
            found = list(filter(fits, names)) if wanted else []
            if len({part.series for part in found}) == 1:
                return found
            if found:
                break
        choices = sorted({part.series for part in found or names})
        raise RegdiffError(
            f"{'several series are' if found else 'no series is'} named {typed!r}; there are {_listed(choices)}"
        )

    @cached_property
    def _parts(self) -> Parts:
        return Parts(self._store)

    @property
    def _others(self) -> dict[Part, int]:
        """The parts that are no advisory, each with its earliest position in any file."""
        return self._parts.positions

    def _order(self, part: Part) -> tuple[object, ...]:
        kind, number = part.address.partition("/")[0], part.address.rpartition("/")[2]
        rank = _KINDS.index(kind) if kind in _KINDS else len(_KINDS)
        return rank, part.series, len(number), number, self._others.get(part, 0), part.address

    @cached_property
    def _series(self) -> dict[tuple[str, str], str]:
        return {(h.id, h.root): name for name, holdings in self._advisories.items() for h in holdings}

    @cached_property
    def _advisories(self) -> dict[str, list[Holding]]:
        rows = self._store.rows("SELECT * FROM holdings WHERE address = 'advisory' ORDER BY effective, id, root")
        chains = _chains([Holding(*row) for row in rows])
        names = [
            next((h.series for h in chain if h.series), chain[-1].subject or chain[0].number or "Advisory")
            for chain in chains
        ]
        counts = Counter(names)
        named: dict[str, list[Holding]] = {}
        for name, chain in zip(names, chains, strict=True):
            name += f" ({chain[0].number or chain[0].id[:8]})" * (counts[name] > 1)
            named[name + f" (Rule {chain[0].rule})" * (name in named)] = chain
        return named


def _is_numbered(part: Part) -> bool:
    return part.address.startswith(("rule/", "table/"))


def _first_step(address: str) -> str:
    return "".join(steps_of(address.rpartition("/")[2])[:1])


def _chains(holdings: Sequence[Holding]) -> list[list[Holding]]:
    """Advisories that share a link, directly or through others, are editions of one."""
    leaders = list(range(len(holdings)))

    def leader(n: int) -> int:
        while leaders[n] != n:
            leaders[n] = leaders[leaders[n]]
            n = leaders[n]
        return n

    first: dict[Hashable, int] = {}
    for n, holding in enumerate(holdings):
        for link in _links(holding):
            leaders[leader(n)] = leader(first.setdefault(link, n))
    chains: dict[int, list[Holding]] = defaultdict(list)
    for n, holding in enumerate(holdings):
        chains[leader(n)].append(holding)
    return list(chains.values())


def _links(h: Holding) -> Iterator[Hashable]:
    """One subject, rule and exchange; or one number, or the number superseded, with the subject or the rule."""
    if h.series:
        yield h.series
        return
    subject = re.sub(r"\W", "", h.subject.lower())
    if subject:
        yield from ((subject, h.rule, exchange) for exchange in h.exchanges.split() or [""])
    for number in filter(None, (h.number, h.earlier, *h.supersedes.split())):
        yield (number, "rule", h.rule) if h.rule else (number, "subject", subject)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(repr, names[:8])) + f" and {len(names) - 8} more" * (len(names) > 8) or "none"
