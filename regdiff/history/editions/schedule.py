"""When each file's texts hold, once every letter and every person's statement is counted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from regdiff.filing.timing.acts import number_key
from regdiff.history.editions.replay import order, replay
from regdiff.history.store.files import Files
from regdiff.history.store.holdings import Holding
from regdiff.model.history import Stored
from regdiff.model.status import Act, Statement, Term


class Slot(NamedTuple):
    """A day on which a file's text comes in or, if it `lapses`, goes again. Most files need no `term`."""

    day: date
    holding: Holding
    term: Term | None = None
    lapses: bool = False
    notes: tuple[str, ...] = ()


class Schedule:
    """A view of the archive as it is now. It loads only files of which something unusual is said."""

    def __init__(self, files: Files) -> None:
        self._files, self._store = files, files.store
        self._settled: dict[str, Stored] = {}

    @cached_property
    def unusual(self) -> frozenset[str]:
        return frozenset(
            self._store.column(
                """WITH said (id) AS (SELECT id FROM statements UNION SELECT value FROM statements)
                SELECT id FROM acts UNION SELECT id FROM submissions WHERE id IN said
                OR number IN (SELECT number FROM acts UNION SELECT number FROM submissions WHERE id IN said)
                AND number != ''"""
            )
        )

    def stored(self, id_: str) -> Stored | None:
        """A file with its terms as they stand."""
        if id_ not in self.unusual:
            return self._files.stored(id_)
        if id_ not in self._settled:
            self._settled |= self._family(id_)
        return self._settled.get(id_)

    def slots(self, holdings: Sequence[Holding]) -> list[Slot]:
        """In order of effect. On one day, what lapses goes first, the latest to have come in before the others."""
        slots, lapsing = [], []
        for holding in holdings:
            stored = self.stored(holding.id) if holding.id in self.unusual else None
            if stored is None:
                slots.append(Slot(date.fromisoformat(holding.effective), holding))
                continue
            for term in terms_at(stored, holding):
                if term.state == "in force" and (term.until is None or term.until > term.effective):
                    slots.append(Slot(term.effective, holding, term, False, stored.notes))
                    lapsing += [Slot(term.until, holding, term, True, stored.notes)] if term.until else []
        lapsing.sort(key=lambda slot: (slot.term and slot.term.effective, slot.holding.id), reverse=True)
        return sorted([*lapsing, *sorted(slots, key=lambda slot: slot.holding.id)], key=lambda slot: slot.day)

    def pending(self, holdings: Sequence[Holding]) -> Iterator[tuple[Stored, Term]]:
        """The amendments that wait for a date, or for a person to settle a doubt."""
        for holding in holdings:
            if holding.id in self.unusual and (stored := self.stored(holding.id)):
                for term in terms_at(stored, holding):
                    if term.state == "pending" or (term.doubt and term.state != "replaced"):
                        yield stored, term

    def statements(self, stored: Stored) -> list[Statement]:
        """Those that stand, oldest first. What is said of one copy of a submission holds for every copy."""
        ids = [each.id for each in self._copies(stored)]
        query = f"SELECT * FROM statements WHERE id IN ({', '.join('?' * len(ids))}) ORDER BY number"
        standing: list[Statement] = []
        for row in self._store.rows(query, *ids):
            said = Statement(*row[1:])
            if said.kind in ("effective", "until"):
                self._store.day(said.value)
            kept = [each for each in standing if said.address not in ("", each.address)]
            standing = kept if said.kind == "clear" else [*standing, said]
        return standing

    def lacking(self, stored: Stored) -> list[Act]:
        """A letter's acts on submissions that the archive does not hold."""
        return [act for act in stored.acts if not self._named(stored, act)]

    def doubted(self, letter: Stored, act: Act) -> bool:
        """Whether a submission that a letter acts on is left in doubt."""
        files = filter(None, map(self.stored, self._named(letter, act)))
        return any(letter.title in term.doubt for stored in files for term in stored.terms)

    def _family(self, start: str) -> dict[str, Stored]:
        files: dict[str, Stored] = {}
        deeds: dict[str, list[tuple[Act, list[str]]]] = {}
        statements: dict[str, list[Statement]] = {}
        waiting = [start]
        while waiting:
            id_ = waiting.pop()
            if id_ in files or not (stored := self._files.stored(id_)):
                continue
            files[id_], statements[id_] = stored, self.statements(stored)
            corrected = [self._files.stored(said.value) for said in statements[id_] if said.kind == "corrects"]
            deeds[id_] = [(Act("replaces", c.title), [each.id for each in self._copies(c)]) for c in corrected if c]
            # A person's word on what a file corrects takes the place of what was read.
            read = [act for act in stored.acts if not (corrected and act.kind in ("replaces", "corrects"))]
            deeds[id_] += [(act, self._named(stored, act)) for act in read]
            waiting += [target for _, targets in deeds[id_] for target in targets]
            waiting += [each.id for each in self._copies(stored)]
            waiting += self._store.column("SELECT id FROM statements WHERE value = ?", id_)
            if number := _number(stored):
                naming = self._load(self._store.column("SELECT id FROM acts WHERE number = ?", number))
                waiting += [each.id for each in naming if _same_filer(each, stored)]
        return replay(list(files.values()), deeds, statements)

    def _named(self, letter: Stored, act: Act) -> list[str]:
        """A letter may bear the number of the submission that it acts on, and then means the earlier files."""
        found = self._numbered(letter, act.submission)
        own = act.submission == _number(letter)
        return [each.id for each in found if not own or order(each) < order(letter)]

    def _copies(self, stored: Stored) -> list[Stored]:
        found = self._numbered(stored, _number(stored)) if _number(stored) else []
        return [stored, *(each for each in found if each.id != stored.id and order(each) == order(stored))]

    def _numbered(self, letter: Stored, number: str) -> list[Stored]:
        found = self._load(self._store.column("SELECT id FROM submissions WHERE number = ? ORDER BY id", number))
        return [each for each in found if _same_filer(each, letter)]

    def _load(self, ids: Sequence[str]) -> list[Stored]:
        return list(filter(None, map(self._files.stored, ids)))


def terms_at(stored: Stored, holding: Holding) -> list[Term]:
    """A holding that is no top section of its file goes with the one that it lies in, or else with the file."""
    own = [term for term in stored.terms if term.address == holding.root]
    own = own or [term for term in stored.terms if holding.root.startswith((f"{term.address}/", f"{term.address}."))]
    return own or [replace(term, exhibits=()) for term in stored.terms[:1]]


def _number(stored: Stored) -> str:
    return number_key(stored.filing.submission or "") if stored.filing else ""


def _same_filer(a: Stored, b: Stored) -> bool:
    """By legal name, or by short name where a letter gives no other."""
    if a.filer and b.filer:
        return a.filer == b.filer
    names = {((each.filing and each.filing.exchange) or "").upper() for each in (a, b)}
    return len(names) == 1
