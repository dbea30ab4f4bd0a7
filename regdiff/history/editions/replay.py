"""The terms of files that act on one another, found by going through their letters in the order of filing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from regdiff.filing.timing.passages import section_of
from regdiff.filing.timing.terms import is_rule
from regdiff.history.editions.corrections import reprinted
from regdiff.model.address import cite
from regdiff.model.history import Stored
from regdiff.model.status import Act, Statement, Term

Deeds = Mapping[str, Sequence[tuple[Act, Sequence[str]]]]  # by a file's id: each act, and the ids that it names
_DOES = {"replaces": "replaces", "corrects": "corrects", "withdraws": "withdraws", "postpones": "moves the date of"}


def filed(stored: Stored) -> date:
    return (stored.filing and stored.filing.filed) or stored.effective


def order(stored: Stored) -> tuple[date, bool]:
    """On one day, a letter that acts on another comes after it."""
    return filed(stored), bool(stored.acts)


def replay(files: Sequence[Stored], deeds: Deeds, statements: Mapping[str, Sequence[Statement]]) -> dict[str, Stored]:
    """Each file with the terms that hold in the end, and with notes that say why."""
    docket = _Docket(files, statements)
    letters = sorted(files, key=lambda stored: (order(stored), stored.title, stored.id))
    void = _void(letters, deeds, statements)
    for letter in letters:
        for act, targets in deeds[letter.id]:
            if letter.id not in void or act.kind in ("replaces", "corrects"):
                docket.do(letter, act, targets)
            elif act.kind not in ("withdraws", "names"):
                docket.terms[letter.id] = [replace(term, state="withdrawn") for term in docket.terms[letter.id]]
    return {stored.id: docket.result(stored) for stored in files}


def _void(letters: Sequence[Stored], deeds: Deeds, statements: Mapping[str, Sequence[Statement]]) -> set[str]:
    """The letters that were taken back, and so move and withdraw nothing. What one replaced stays replaced."""
    void: set[str] = set()
    for letter in reversed(letters):
        said = [s.kind for s in statements[letter.id] if s.kind in ("withdrawn", "in-force") and not s.address]
        if said:
            void = void | {letter.id} if said[-1] == "withdrawn" else void - {letter.id}
        if letter.id not in void:
            void.update(*(ids for act, ids in deeds[letter.id] if act.kind == "withdraws" and not _as_to(act)))
    return void


class _Docket:
    def __init__(self, files: Sequence[Stored], statements: Mapping[str, Sequence[Statement]]) -> None:
        self.files, self.statements = {stored.id: stored for stored in files}, statements
        self.terms = {stored.id: list(stored.terms) for stored in files}
        self.notes: dict[str, list[str]] = {stored.id: [] for stored in files}
        # The files that carry the same amendment as each: its corrections, and letters that print it again.
        self.kin = {stored.id: {stored.id} for stored in files}

    def do(self, letter: Stored, act: Act, targets: Sequence[str]) -> None:
        does = {**_DOES, "extends": "moves the end of"}.get(act.kind, act.kind)
        if not targets:
            self.notes[letter.id].append(f"It {does} {act.submission}, which is not in the archive.")
            if act.kind == "postpones":
                self.terms[letter.id] = [_moved(term, act, date.min) for term in self.terms[letter.id]]
            return
        self.notes[letter.id].append(f"It {does} {act.submission}{_as_to(act)}.")
        kin = set().union(*(self.kin[id_] for id_ in targets))
        # To take back a letter that only moves a date leaves the amendment as it was.
        if act.kind == "withdraws" and all(_only_moves(self.files[id_]) for id_ in targets):
            kin = set(targets)
        earlier = sorted(id_ for id_ in kin if id_ in targets or not _are_copies(self.files[id_], letter))
        if act.kind in ("replaces", "corrects") and not letter.dated:
            self._inherit(letter, earlier)
        for id_ in earlier:
            was = self.terms[id_]
            self.terms[id_] = _acted(was, act, letter, self.terms[letter.id])
            if id_ in targets or was != self.terms[id_]:
                self.notes[id_].append(_told(act, letter, was))
        if act.kind in ("withdraws", "names"):
            return
        printed = {(term.address, term.sides[1]) for id_ in earlier for term in self.terms[id_]}
        if act.kind in ("postpones", "extends"):
            self._reprinted(letter, act, earlier, printed)
        kin.add(letter.id)
        self.kin.update(dict.fromkeys(kin, kin))

    def _inherit(self, letter: Stored, earlier: Iterable[str]) -> None:
        """A correction that gives no date keeps those of what it corrects."""
        known = [term for id_ in earlier for term in self.terms[id_] if term.state in ("in force", "pending")]
        for n, own in enumerate(self.terms[letter.id] if known else ()):
            like = next((term for term in known if term.address == own.address), known[0])
            self.terms[letter.id][n] = _dated_like(own, like)

    def _reprinted(self, letter: Stored, act: Act, earlier: Sequence[str], printed: set[tuple[str, str]]) -> None:
        """A text that the letter prints again is the same amendment, and takes its dates. Another starts anew."""
        known = {t.address: t for id_ in earlier for t in self.terms[id_] if t.state in ("in force", "pending")}
        for n, own in enumerate(self.terms[letter.id]):
            like = known.get(own.address)
            if like and (act.kind == "postpones" or (own.address, own.sides[1]) in printed):
                self.terms[letter.id][n] = _dated_like(own, like)
            elif act.kind == "postpones" and not letter.dated:
                self.terms[letter.id][n] = _moved(own, act, own.effective)

    def result(self, stored: Stored) -> Stored:
        terms, notes = self.terms[stored.id], self.notes[stored.id]
        terms = [replace(term, fixed=False) if term.doubt else term for term in terms]
        for statement in self.statements[stored.id]:
            terms = _stated(terms, statement)
            notes.append(_quoted(statement, self.files))
        standing = [term for term in terms if term.state == "in force"]
        effective = min((term.effective for term in standing), default=stored.effective)
        notes = list(dict.fromkeys((*notes, *_described(terms))))
        return replace(stored, effective=effective, terms=tuple(terms), notes=tuple(notes))


def _dated_like(own: Term, like: Term) -> Term:
    return replace(
        own, effective=like.effective, until=like.until, fixed=like.fixed, state=like.state, doubt=like.doubt
    )


def _only_moves(stored: Stored) -> bool:
    return bool(stored.acts) and all(act.kind in ("postpones", "extends") for act in stored.acts)


def _are_copies(a: Stored, b: Stored) -> bool:
    return a.title == b.title and order(a) == order(b)


def _acted(terms: Sequence[Term], act: Act, letter: Stored, own: Sequence[Term]) -> list[Term]:
    # A letter that is not understood may bring back what was withdrawn.
    states = ("in force", "pending", "withdrawn") if act.kind == "names" else ("in force", "pending")
    chosen = [term for term in terms if term.state in states and _share(term, act) is not False]
    # Of several dates, a postponement moves those that had not come, and of those the ones that it overtakes.
    if act.kind == "postpones":
        chosen = [term for term in chosen if term.effective >= filed(letter) or not term.fixed] or chosen
    first = min((term.effective for term in chosen), default=date.min)

    def changed(term: Term) -> list[Term]:
        held = term.state == "in force" and term.fixed and term.effective < filed(letter)
        if act.kind == "names":
            return [replace(term, doubt=f"what {letter.title} does to it was not understood")]
        if _share(term, act) is None:
            return [replace(term, doubt=f"{letter.title} {act.kind} only a part of its change to a rule")]
        if act.suspends and held:
            doubt = "" if act.day else f"{letter.title} suspends it for a time that is not known"
            resumed = [replace(term, effective=act.day, fixed=act.fixed)] if act.day else []
            return [replace(_ended(term, filed(letter)), doubt=doubt), *resumed]
        if act.kind == "postpones":
            return [_moved(term, act, first)]
        if act.kind == "extends":
            return [replace(term, until=act.day) if term.until or not letter.terms else term]
        if act.kind == "withdraws":
            return [_ended(term, act.day) if held and act.day else replace(term, state="withdrawn", doubt="")]
        return _corrected(term, next((each for each in own if each.address == term.address), None), act, letter, held)

    return [each for term in terms for each in (changed(term) if term in chosen else [term])]


def _share(term: Term, act: Act) -> bool | None:
    """Whether an act is on a term's changes; None if it is on some of them only."""

    def covers(number: str, section: str) -> bool | None:
        if not is_rule(term.address, number):
            return False
        cited = re.findall(r"\w+", number.lower())[len(re.findall(r"\w+", term.address.rpartition("/")[2])) :]
        steps = re.findall(r"\w+", section.removeprefix(term.address).lower())
        return all(a == b for a, b in zip(cited, steps, strict=False))

    sections = {section_of(each) for each in term.changed} or {term.address}
    hit = {
        (not act.rules or any(covers(n, each) for n in act.rules)) and not any(covers(n, each) for n in act.spared)
        for each in sections
    }
    return hit.pop() if len(hit) == 1 else None


def _corrected(term: Term, new: Term | None, act: Act, letter: Stored, held: bool) -> list[Term]:
    """What is left of a term when a letter corrects or replaces it, with `new` for its own term of that text."""
    if new is None and act.kind == "corrects":
        return [term]
    if new and new.sides[0] == term.sides[1] != new.sides[1] and new.effective >= term.effective:
        return [term]  # the correction is a blackline of the text that this one made
    start = new.effective if new else letter.effective
    held = held and start > term.effective
    if new and held and act.kind == "corrects" and new.sides[0] != term.sides[0]:
        return [term]  # it is mended by a later amendment like any other
    again, left = reprinted(term, new) if new and act.kind == "corrects" else (set(), set())
    if not left:
        return [_ended(term, start) if held else replace(term, state="replaced")]
    rest = replace(term, replaced=(*term.replaced, *sorted(again)))
    if again & left:
        rest = replace(rest, doubt=f"{letter.title} prints only some of its changes to one section again")
    return [_ended(term, start), replace(rest, effective=start)] if held and again else [rest]


def _moved(term: Term, act: Act, first: date) -> Term:
    if act.day is None:
        return replace(term, state="pending", fixed=False)
    if term.state != "pending" and term.effective > max(first, act.day):
        return term
    return replace(term, effective=act.day, fixed=act.fixed, state="in force")


def _ended(term: Term, day: date) -> Term:
    return replace(term, until=min(day, term.until or day))


def _stated(terms: Sequence[Term], said: Statement) -> list[Term]:
    """A date given for a text that is amended in phases is that of its first; an end is that of its last."""

    def changed(term: Term) -> Term:
        phases = [each for each in terms if each.address == term.address]
        if said.kind == "effective" and term is phases[0]:
            state = "in force" if term.state == "pending" else term.state
            return replace(term, effective=date.fromisoformat(said.value), fixed=True, state=state)
        if said.kind == "until" and term is phases[-1]:
            return replace(term, until=date.fromisoformat(said.value))
        if said.kind in ("exact", "inexact"):
            return replace(term, fixed=said.kind == "exact")
        if said.kind in ("withdrawn", "in-force"):
            return replace(term, state="withdrawn" if said.kind == "withdrawn" else "in force")
        return replace(term, until=None) if said.kind == "permanent" else term

    def settled(term: Term) -> Term:
        return (
            replace(term, doubt="", fixed=term.state != "pending") if term.doubt and said.kind != "corrects" else term
        )

    terms = [settled(term) if said.address in ("", term.address) else term for term in terms]
    return [changed(term) if said.address in ("", term.address) else term for term in terms]


def _as_to(act: Act) -> str:
    lists = (("as to", act.rules), ("except for", act.spared))
    return "".join(f", {words} Rule {', '.join(rules)}" for words, rules in lists if rules)


def _told(act: Act, letter: Stored, terms: Sequence[Term]) -> str:
    by = f"by {letter.title}" + (f", filed {letter.filing.filed}" if letter.filing and letter.filing.filed else "")
    if act.kind == "postpones":
        sooner = act.day and all(term.state == "in force" and act.day < term.effective for term in terms)
        return f"{'Brought forward' if sooner else 'Postponed'} to {act.day or 'a day not yet set'} {by}{_as_to(act)}."
    if act.kind == "extends":
        return f"Its end was moved to {act.day} {by}." if act.day else f"Made permanent {by}."
    done = {"withdraws": "Withdrawn", "replaces": "Corrected and replaced", "corrects": "Corrected", "names": "Named"}
    return f"{done[act.kind]} {by}{_as_to(act)}."


def _quoted(said: Statement, files: Mapping[str, Stored]) -> str:
    what = {
        "effective": f"takes effect on {said.value}",
        "until": f"ends on {said.value}",
        "corrects": f"corrects {files[said.value].title if said.value in files else 'a file that was removed'}",
        "inexact": "has no fixed date",
        "exact": "has a fixed date",
    }.get(said.kind, f"is {said.kind.replace('-', ' ')}")
    subject = cite(said.address) if said.address else "it"
    return f"{said.author} stated on {said.stated_at[:10]} that {subject} {what}{f' ({said.note})' * bool(said.note)}."


def _described(terms: Sequence[Term]) -> Iterable[str]:
    """Whatever is not as usual: one fixed date for all, and no end."""
    live = [term for term in terms if term.state in ("in force", "pending")]
    alike = len({(term.effective, term.until, term.fixed, term.state, term.doubt) for term in live}) == 1
    for term in live:
        subject = "It" if alike else cite(term.address)
        if term.doubt:
            yield f"{subject} is in doubt: {term.doubt}."
        elif term.state == "pending":
            yield f"{subject} has no date of effect yet."
        elif not term.fixed:
            yield f"{subject} counts from {term.effective}, but that day is not fixed."
        elif not alike:
            yield f"{subject} takes effect on {term.effective}."
        if term.until:
            yield f"{subject} is temporary: the earlier text returns on {term.until}."
