"""When each text of a filing starts and ends, by its exhibit's heading or by what the letter says of it."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from regdiff.clean.key import squash
from regdiff.clean.sides import take_side
from regdiff.filing.parts.rulebooks import opens_rule
from regdiff.filing.parts.split import EXHIBIT_NAME
from regdiff.filing.timing.dates import mentions
from regdiff.filing.timing.effect import Day, leaves_open, letter_sentences, returns, starts
from regdiff.filing.timing.passages import passages
from regdiff.model.address import is_submission_detail
from regdiff.model.document import Document, Exhibit, Section, blocks_at
from regdiff.model.status import Term

_NUMBER = r"\d+[A-Z]?(?:\.\w{1,3})*(?:\(\w{1,4}\))*"
_TITLE = r"\.?(?: \([^()]{1,120}\))?"
_RULES = re.compile(rf"\b(Rule|Chapter)s? ({_NUMBER}{_TITLE}(?:(?:,|,? and) {_NUMBER}{_TITLE})*)")
_EXHIBITS = re.compile(r"\b(?:Exhibits|Appendices|Attachments) ([A-Z\d]\b(?:(?:,|,? and) [A-Z\d]\b)*)")
_CLAUSE = re.compile(r";|, (?:and|while|but|whereas|except)\b")
_SCHEME = re.compile(
    r"\b(?P<which>(?:(?!the )[\w-]{1,40} ){0,3})"
    r"(?P<stem>waiv|pilot|program|holiday|suspen|discount|rebate|relief|exempt)\w*",
    re.I,
)
_ELSEWHERE = re.compile(r"\b(?:existing|current|separate|unrelated|other|another|earlier)\b", re.I)
_UNTOUCHED = re.compile(r"\b(?:un(?:changed|affected)|not (?:be )?(?:affect|chang|alter|amend)\w*|no effect on)\b")
_OWN = re.compile(r"\b(?:th(?:e|is|ese)) (?:\w+ )?(?:amendments?|changes?|revisions?)\b|^(?:This|These)\b", re.I)
_HEAD = 6  # blocks at the top of an exhibit, among which its date may stand
_DATELINE = 120  # characters; a longer paragraph is text


class Cited(NamedTuple):
    kind: str
    name: str
    start: int


def body_of(document: Document) -> list[str]:
    """The sentences of a letter, from its subject line on."""
    text = "\n".join(block.text for block in blocks_at(document, "letter"))
    opening = re.search(r"(?:^|\s)(?:Re|RE|Subject) ?:|Dear ", text)
    return letter_sentences(re.sub(r"\n(?=Dear )", ".\n", text[opening.start() if opening else 0 :]))


def cited_in(sentence: str) -> list[Cited]:
    """The rules, chapters and exhibits that a sentence names, in order."""
    found = [Cited("Exhibit", each["name"], each.start()) for each in re.finditer(EXHIBIT_NAME, sentence)]
    for each in _EXHIBITS.finditer(sentence):
        found += (Cited("Exhibit", name, each.start()) for name in re.findall(r"\b[A-Z\d]\b", each[1]))
    for each in _RULES.finditer(sentence):
        numbers = re.findall(_NUMBER, re.sub(r" \([^()]*\)", "", each[2]))
        found += (Cited(each[1], number, each.start()) for number in numbers)
    return sorted(found, key=lambda cited: cited.start)


def is_rule(address: str, number: str) -> bool:
    """Whether a cited number is that of the rule or table at an address, or of a section in it."""
    own = address.rpartition("/")[2]
    return address.startswith(("rule/", "table/")) and re.match(rf"{re.escape(own)}(?!\w)", number, re.I) is not None


def read_terms(document: Document, effective: date, *, given: bool = False) -> tuple[Term, ...]:
    """`effective` is the date of whatever has none of its own. If a person has `given` it, it is that of all."""
    letter = _Letter(document, effective)
    befores, afters = ({root.address: root for root in side} for side in (document.before, document.after))
    terms = []
    for address in (each for each in befores | afters if not is_submission_detail(each)):
        phases = {effective: (True, [0])} if given else letter.phases(address)
        sides = _digest(befores.get(address)), _digest(afters.get(address))
        printed, changed = passages(befores.get(address), afters.get(address)) if document.filing else ((), ())
        for day, (fixed, exhibits) in sorted(phases.items()):
            until, doubt = letter.until(address, day, afters.get(address)) if day == max(phases) else (None, "")
            own = tuple(exhibits) * (len(phases) > 1)
            terms.append(
                Term(address, day, until, fixed and not doubt, "in force", own, sides, printed, changed, doubt=doubt)
            )
    return tuple(terms)


def _digest(root: Section | None) -> str:
    text = squash(" ".join(line for section in root.walk() for line in section.lines())) if root else ""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


class _Letter:
    def __init__(self, document: Document, effective: date) -> None:
        self.exhibits = document.exhibits
        self.filed = document.filing.filed if document.filing else None
        self.told = told = body_of(document)
        self.days = starts(told, self.filed)
        plain = [day for day in self.days if day.rank < 2 or day.date == effective]
        self.starts, self.ends = list(_assigned(told, plain)), list(_assigned(told, returns(told, self.days)))
        general = [day for cited, day in self.starts if cited is None]
        particular = {day.date for cited, day in self.starts if cited} - {day.date for day in general}
        main = general[0].date if general and effective in particular else effective
        dated = {day.sentence for day in self.days}
        undecided = any(leaves_open(each) and not cited_in(each) for n, each in enumerate(told) if n not in dated)
        own = [day for day in general if day.date == main] or [day for day in plain if day.date == main]
        self.main = Day(main, 0, 0, fixed=not undecided and all(day.fixed for day in own))
        self.holders: dict[str, list[int]] = {}
        for n, exhibit in enumerate(self.exhibits):
            for address in {root.address for root in (*exhibit.before, *exhibit.after)}:
                self.holders.setdefault(address, []).append(n)
        self.headed = [self._heading(exhibit) for exhibit in self.exhibits]

    def phases(self, address: str) -> dict[date, tuple[bool, list[int]]]:
        """Each date of a text, with whether it is fixed and the exhibits that print the text for it."""
        holders = self.holders.get(address, [])
        ruled = sorted({day.date: day for cited, day in self.starts if cited and _names(cited, address)}.values())
        own = {n: self.headed[n] or self._of_exhibit(n) for n in holders}
        if len(ruled) == len(holders) > 1 and not any(own.values()):
            own = dict(zip(holders, ruled, strict=True))
        elif len(ruled) == 1 and len({day.date for day in own.values() if day}) < 2:
            own = dict.fromkeys(holders, ruled[0]) if ruled[0].date != self.main.date or not any(own.values()) else own
        # Sections of one printed text that start on different days cannot be told apart.
        other = ruled[0]._replace(fixed=ruled[0].fixed and not ruled[1:]) if ruled else self.main
        phases: dict[date, tuple[bool, list[int]]] = {}
        for n in holders:
            day = own[n] or (self._clean_copy_of(n, own) or other)
            fixed, exhibits = phases.get(day.date, (True, []))
            phases[day.date] = (fixed and day.fixed, [*exhibits, n])
        return phases or {other.date: (other.fixed, [])}

    def _clean_copy_of(self, n: int, own: dict[int, Day | None]) -> Day | None:
        """A clean copy with no date goes with the blackline before it."""
        earlier = [day for at, day in own.items() if at < n and self.exhibits[at].marked]
        return earlier[-1] if earlier and not self.exhibits[n].marked else None

    def _of_exhibit(self, n: int) -> Day | None:
        name = self.exhibits[n].name
        return next((day for cited, day in self.starts if cited and cited[:2] == ("Exhibit", name)), None)

    def _heading(self, exhibit: Exhibit) -> Day | None:
        """An advisory's header has a date that is its own, and an amended schedule may still print its old one."""
        if not exhibit.name or any(root.address.startswith("advisory") for root in exhibit.after):
            return None
        for block in take_side(exhibit.blocks[:_HEAD], "after"):
            if opens_rule(block.text) or len(block.text) > _DATELINE:
                break
            for day in starts([block.text], None):
                stated = next((each for each in self.days if 0 <= (each.date - day.date).days <= 3), None)
                if day.rank < 2 and (stated or day.date >= (self.filed or self.main.date)):
                    return stated or day
        return None

    def until(self, address: str, start: date, text: Section | None) -> tuple[date | None, str]:
        """The day on which the earlier text returns, or else a doubt whether one does."""
        names = {self.exhibits[n].name for n in self.holders.get(address, [])}
        words = " ".join(line for section in (text.walk() if text else ()) for line in section.lines())
        ends = [
            (day, self._is_own(day, words, cited is not None))
            for cited, day in self.ends
            if day.date > start
            and (cited is None or _names(cited, address) or (cited.kind == "Exhibit" and cited.name in names))
        ]
        days = [day for day, own in ends if own]
        if not days:
            unsure = any(own is None for _, own in ends)
            return None, "its letter gives an end date that may be that of something else" * unsure
        end = min(days, key=lambda day: day.rank).date
        # A text that states its own last day stays in the book when that day has passed.
        printed = {m.date for section in (text.walk() if text else ()) for m in mentions(section.text)}
        return None if printed & {end, end - timedelta(days=1)} else end, ""

    def _is_own(self, end: Day, words: str, cited: bool) -> bool | None:
        """Whether an end is that of this filing's amendment to a text with these words; None if that is unclear."""
        sentence = self.told[end.sentence]
        lead = sentence[: end.start].rpartition(";")[2]
        untouched = _UNTOUCHED.search(lead + sentence[end.start :].partition(";")[0])
        if any(day.sentence == end.sentence for day in self.days) and ";" not in sentence[: end.start]:
            return not (untouched and re.search(r"\b(?:which|that)(?: \w+){1,4},? $", lead))
        schemes = list(_SCHEME.finditer(lead))
        if untouched or any(_ELSEWHERE.search(each["which"]) for each in schemes):
            return False
        if cited or not schemes or _OWN.search(lead):
            return True
        known = " ".join((words, *self.told[: end.sentence], sentence[: end.start].rpartition(";")[0])).lower()
        bare = re.match(r"\s*[Tt]he (?:temporary )?\w+ (?:will|shall|expires|ends|runs|lasts)\b", lead)
        return True if bare or any(each["stem"].lower() in known for each in schemes) else None


def _names(cited: Cited, address: str) -> bool:
    if cited.kind == "Chapter":
        number = rf"rule/[^/]+/{re.escape(cited.name)}(?:\d\d|\.\w+)"
        return re.fullmatch(number, address) is not None
    return cited.kind == "Rule" and is_rule(address, cited.name)


def _assigned(told: Sequence[str], days: Sequence[Day]) -> Iterator[tuple[Cited | None, Day]]:
    """Each date with each text that it is given for, or with None. A text's date is in its clause, if that has one."""
    for n in dict.fromkeys(day.sentence for day in days):
        own = [day for day in days if day.sentence == n]
        cited = cited_in(told[n])
        if len(own) > 1 and "respectively" in told[n]:
            cited = cited or cited_in(told[n - 1])
            kinds = ([each for each in cited if each.kind == kind] for kind in ("Rule", "Exhibit", "Chapter"))
            if paired := next((each for each in kinds if len(each) == len(own)), None):
                yield from zip(paired, own, strict=True)
                continue
            own = [day._replace(fixed=False) for day in own]
        cuts = [cut.start() for cut in _CLAUSE.finditer(told[n])]
        used = set()
        exception = told[n].find("except") % (len(told[n]) + 1)
        excepted = {each[:2] for each in cited if each.start > exception}
        for each in (each for each in cited if each.start > exception or each[:2] not in excepted):
            near = [
                d for d in own if not any(min(d.start, each.start) < cut < max(d.start, each.start) for cut in cuts)
            ]
            near = near or own
            earlier, later = [d for d in near if d.start < each.start], [d for d in near if d.start > each.start]
            leads = near[0].start < cited[0].start and "except" not in told[n][near[0].start : each.start]
            day = earlier[-1] if earlier and (leads or not later) else later[0]
            used.add(day)
            yield each, day
        yield from ((None, day) for day in own if day not in used)
