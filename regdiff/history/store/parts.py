"""The rules, tables and titled documents of an archive, told apart by exchange and followed through renumbering."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from regdiff.clean.key import squash
from regdiff.filing.parts.chapters import chapter_of
from regdiff.history.store.database import Store
from regdiff.history.store.exchanges import Exchanges
from regdiff.history.store.holdings import Holding, owners_in
from regdiff.history.store.renumbering import followed
from regdiff.model.address import exchange_of, steps_of
from regdiff.model.history import Part


class _Key(NamedTuple):
    """What some holdings say of their part. Holdings with one key are of one part, unless a rule is renumbered."""

    address: str
    series: str
    owners: str


class Parts:
    """Every part that is no advisory. No file is read for it."""

    def __init__(self, store: Store) -> None:
        self._store = store
        query = """SELECT address, series, owners, min(position) FROM holdings WHERE address != 'advisory'
            GROUP BY 1, 2, 3 ORDER BY min(effective), 1, 2, 3"""
        positions = {_Key(*row[:3]): row[3] for row in store.rows(query)}
        self.exchanges = Exchanges(owner for key in positions for owner in owners_in(key.owners))
        self._parts = self._told_apart(list(positions))
        self._keys: dict[Part, list[_Key]] = defaultdict(list)
        for key, part in self._parts.items():
            self._keys[part].append(key)
        self._renumbered = self._followed()
        self._moved = {(h.id, h.root): part for part, holdings in self._renumbered.items() for h in holdings}
        self.positions = {part: min(positions[key] for key in keys) for part, keys in self._keys.items()}
        self.positions |= {part: min(h.position for h in each) for part, each in self._renumbered.items()}

    def of(self, holding: Holding) -> Part:
        key = _Key(holding.address, holding.series, holding.owners)
        return self._moved.get((holding.id, holding.root)) or self._parts[key]

    def joined_by(self, holding: Holding) -> Part | None:
        """The part that a holding would join, of a file that need not be in the archive."""
        names = {self.exchanges.known(owner) for owner in owners_in(holding.owners)}
        if exchange_of(holding.address):
            address = _at(str(names.pop()), holding.formerly or holding.address)
            own = (part for part in self.positions if part.address == address)
            earlier = (part for part in self._renumbered if address in self.addresses(part))
            return next(own, None) or next(earlier, None)
        for key, part in self._parts.items():
            if (key.address, squash(key.series)) == (holding.address, squash(holding.series)):
                own_names = self._names(key)
                if not names or not own_names or names & own_names:
                    return part
        return None

    def addresses(self, part: Part) -> set[str]:
        """Each that the part has had."""
        held = self._renumbered.get(part)
        return {each for h in held for each in (h.address, h.formerly) if each} if held else {part.address}

    def holdings(self, part: Part) -> list[Holding]:
        held = self._renumbered.get(part) or self._held(part)
        return sorted([*held, *self._lacking(part, held)], key=lambda h: (h.effective, h.id, h.root))

    def _held(self, part: Part) -> list[Holding]:
        query = "SELECT * FROM holdings WHERE address = ? AND series = ? AND owners = ?"
        return [Holding(*row) for key in self._keys.get(part, ()) for row in self._store.rows(query, *key)]

    def _names(self, key: _Key | Holding) -> set[str]:
        return set(map(self.exchanges.name, owners_in(key.owners)))

    def _told_apart(self, keys: list[_Key]) -> dict[_Key, Part]:
        """A table or a title has one history among the exchanges that file it together, and another elsewhere."""
        parts = {}
        alike: dict[tuple[str, str], list[_Key]] = defaultdict(list)
        for key in keys:
            if exchange_of(key.address):
                parts[key] = Part(_at(self._names(key).pop(), key.address))
            else:
                alike[key.address, squash(key.series) if key.owners else key.series].append(key)
        for (address, series), given in list(alike.items()):
            titled = address, squash(series)
            if titled != (address, series) and titled in alike and alike[titled][0].owners:
                alike[titled][:0] = given  # a person gave a file the title of an exhibit as its series
                del alike[address, series]
        for (address, _), own in alike.items():
            groups: list[set[str]] = []
            for names in filter(None, map(self._names, own)):
                joined = names.union(*(group for group in groups if group & names))
                at = next((n for n, group in enumerate(groups) if group & names), len(groups))
                groups[at:] = [joined, *(group for group in groups[at:] if not group & names)]
            for key in own:
                names = self._names(key)
                filers = "/".join(sorted(next((g for g in groups if g & names or not names), ())))
                parts[key] = Part(address, f"{filers} {own[0].series}".strip() if len(groups) > 1 else own[0].series)
        return parts

    def _followed(self) -> dict[Part, list[Holding]]:
        query = "SELECT * FROM holdings WHERE formerly != '' AND formerly != address"
        moves = [self._addressed(Holding(*row)) for row in self._store.rows(query)]
        parts = {Part(address) for h in moves for address in (h.address, h.formerly)}
        holdings = [self._addressed(h) for part in parts for h in self._held(part)]
        for part in parts:
            self._keys.pop(part, None)
        return {Part(address): each for address, each in followed(holdings).items()}

    def _addressed(self, holding: Holding) -> Holding:
        name = self._names(holding).pop()
        formerly = holding.formerly and _at(name, holding.formerly)
        return holding._replace(address=_at(name, holding.address), formerly=formerly)

    @cached_property
    def _rulebooks(self) -> dict[str, dict[str, list[Holding]]]:
        """The holdings of each whole rulebook or chapter, by exchange and file."""
        found: dict[str, dict[str, list[Holding]]] = defaultdict(lambda: defaultdict(list))
        for holding in (Holding(*row) for row in self._store.rows("SELECT * FROM holdings WHERE whole = 1")):
            found[self._names(holding).pop()][holding.id].append(holding)
        return found

    def _lacking(self, part: Part, held: list[Holding]) -> Iterator[Holding]:
        """A rulebook that prints a rule's chapter without the rule says that there is no such rule."""
        for id_, printed in self._rulebooks.get(exchange_of(part.address) or "", {}).items():
            if any(h.id == id_ for h in held) or not held:
                continue
            earlier = [h.address for h in held if h.effective <= printed[0].effective]
            number = _number(earlier[-1] if earlier else held[0].formerly or held[0].address)
            if number[:1].isdigit() and _covers([_number(h.address) for h in printed], number):
                yield printed[0]._replace(address=part.address, root="")


def _covers(numbers: list[str], number: str) -> bool:
    """Whether these print a rule's chapter under its heading, or else rules of it on either side of the rule."""
    chapter = chapter_of(number)
    kin = [_ordinal(each) for each in numbers if each[:1].isdigit() and chapter_of(each) == chapter]
    return bool(kin) and (f"Chapter-{chapter}" in numbers or min(kin) < _ordinal(number) < max(kin))


def _ordinal(number: str) -> list[str]:
    return [step.zfill(8) for step in steps_of(number)]


def _number(address: str) -> str:
    return address.rpartition("/")[2]


def _at(exchange: str, address: str) -> str:
    return f"rule/{exchange}/{_number(address)}"
