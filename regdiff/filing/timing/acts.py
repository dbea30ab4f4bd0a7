"""What a letter does to its filer's earlier submissions: it may correct, withdraw, postpone or extend one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from regdiff.filing.details import NUMBER
from regdiff.filing.filers import legal_name, plain_name
from regdiff.filing.timing.dates import mentions
from regdiff.filing.timing.effect import OPEN, last_day, starts
from regdiff.filing.timing.terms import body_of, cited_in
from regdiff.model.address import is_submission_detail
from regdiff.model.document import Document, Filing
from regdiff.model.status import Act

_CITED = re.compile(rf"(?i:\b(?:submission|filing|certification)s?(?: (?:nos?\.?|numbers?|#))? ?:? ?#?){NUMBER}")
_FURTHER = re.compile(rf"(?:,|,? and) (?:No\. )?{NUMBER}")
_KEPT = "\0"  # stands for a cited submission while a sentence is read
_EARLIER = (
    r"(?:that|said|the|its|this) (?:(?:original|earlier|prior|previous|above|referenced|above-referenced) )*"
    r"(?:self-)?(?:submission|certification|filing)\b(?! of)"
)
_NAME = r"(?:(?:its|the|our|own|original|earlier|prior|previous|previously|filed|certified|rule|[A-Z][\w’']*) ){0,5}"
_IT = rf"{_NAME}(?:\0|(?i:{_EARLIER}))"
# What a submission holds: "the amendments to Rule 7 that were certified in".
_OF_IT = (
    r"(?:the|its|those|these|all) (?:[\w-]+ ){0,2}?(?:amendments?|changes?|(?:self-)?certification|rules?|proposal)\b"
    rf"[^;\0]{{0,160}}?\b(?:in|by|under|via|of|as) {_IT}"
)
_WHOLLY = r"(?:,? in (?:its entirety|full|part),?)?"
_IS = r"\0[^;\0]{0,80}?\b(?:is|are|ha(?:s|ve) been) (?:hereby |being |now )*"
_GONE = r"(?:withdrawn|rescinded|cancell?ed|revoked|abandoned|retracted)"
_WITHDRAWS = re.compile(
    rf"\b(?i:withdraw(?:s|ing|al of)?|rescind(?:s|ing)?|retracts?|cancel(?:s|l?ing|lation of)?"
    rf"|revok(?:es|ing)|abandon(?:s|ing)|(?:rescission|revocation) of|ha(?:s|ve) {_GONE}){_WHOLLY} (?:{_IT}|{_OF_IT})"
    rf"|{_IS}{_GONE}"
)
_FORGOES = re.compile(
    r"\b(?:(?:decided|determined|elected|chosen) not to|(?:will|shall) (?:not|no longer)"
    r"|(?:no longer|does not) (?:intend|plan)s? to) (?:be )?"
    rf"(?:implement(?:ing)?|(?:proceed|go ahead|(?:go|move) forward)(?:ing)?(?: with)?|pursue) (?:{_IT}|{_OF_IT})"
    r"|\0[^;\0]{0,80}?\b(?:will|shall) (?:not|no longer) (?:be implemented|take effect|become effective|proceed)"
)
_FOR_NOW = re.compile(r"\b(?:until|before|pending|unless|at this time|for now|for the time|as \w+ed|yet)\b|^ on ")
_SUSPENDS = re.compile(
    r"\b(?i:suspend(?:s|ing)|stay(?:s|ing)|paus(?:es|ing)|ha(?:s|ve) (?:stayed|suspended|paused))"
    rf" (?:the (?:effectiveness|implementation|operation) of )?(?:{_IT}|{_OF_IT})|{_IS}(?:stayed|suspended|on hold)"
)
_EXCEPT = re.compile(
    r"\b(?:except(?:ing)?|exception of|other than|(?:apart|aside) from|save (?:for|as)|excluding|but not)\b"
)
_ONLY = re.compile(r"\b(?:as to|(?:with respect|with regard|in relation) to|insofar as|to the extent|only|in part)\b")
_STANDS = re.compile(
    r"\b(?:un(?:affected|changed)|not (?:affect|chang|withdraw|postpon)\w*|remains?|stands?"
    r"|(?:will|shall) (?:still \w+|proceed)|as (?:\w+ly )?(?:scheduled|planned|certified))\b"
)
_REPLACES = re.compile(
    rf"\b(?i:replac(?:e|es|ing|ement (?:of|for))|supersed(?:e|es|ing)|restates?|refil(?:es|ing)|resubmit(?:s|ting)?"
    rf"|in (?:lieu|place) of|(?:corrected|revised) version of){_WHOLLY} {_IT}|{_IS}(?:replaced|superseded)"
)
_CORRECTS = re.compile(
    rf"\b(?i:correct(?:s|ing|ions? (?:to|of))|(?:to|and) correct) (?:[^;\0]{{0,120}}?\b(?:in|of|to|by) )?{_IT}"
    rf"|\b(?i:amends|revises) {_IT}|{_IS}corrected"
)
_MOVES = (
    r"(?:(?:mov(?:e|es|ed|ing)|bring(?:s|ing)?|brought|push(?:es|ed|ing)?) (?:up|forward|back)"
    r"|(?:accelerat|advanc|expedit)(?:es|ed|ing))"
)
_POSTPONES = re.compile(
    r"\b(?:postpon(?:e|es|ing|ement)|delay(?:s|ing)?|defer(?:s|ring)?|reschedul(?:e|es|ing)|stay(?:s|ing)"
    rf"|ha(?:s|ve) (?:postponed|delayed|deferred|rescheduled)|{_MOVES}(?= (?-i:{_IT}|{_OF_IT})))"
    rf" (?:(?:of|in) )?(?:(?-i:{_IT}|{_OF_IT})|(?:the |its |their )?(?:\w+ )?(?:effective|implementation|launch)"
    r"|(?:the|those|these) (?:amendments|changes)|them\b|until)"
    r"|\b(?:is|are|be|been) (?:hereby |being )?(?:postponed|delayed|deferred|rescheduled|stayed"
    rf"|accelerated|advanced|(?:moved|brought|pushed) (?:up|forward|back))|\b{_MOVES} (?:the |its )?"
    r"(?:effective|implementation)"
    r"|\b(?:chang|mov|revis|amend|correct|advanc|accelerat|extend)(?:e|es|s|ing)?"
    r" the (?:effective|implementation) date",
    re.I,
)
_EXTENDS = re.compile(r"\bextend(?:s|ing)?\b|\b(?:is|are) (?:hereby )?extended", re.I)
_PERMANENT = re.compile(r"\bmak(?:e|es|ing)\b[^;]{0,120}\bpermanent\b|\b(?:become|are made|is made) permanent", re.I)
_ENDS_EARLY = re.compile(r"\b(?:ends|terminates|is (?:ending|terminating))\b", re.I)
_DENIED = re.compile(r"\b(?:not|never|nor|neither|may|might|could|if|should|nothing(?: \w+){1,4}|right to) (?:\w+ )?$")
_NEVER_HELD = re.compile(r"\b(?:never|not)(?: yet)?(?: been)? (?:implemented|t\w+ effect|bec\w+ effective)|w\w+ to be")
_REFILED = re.compile(r"\b(?:corrected|revised|amended|replacement) (?:\w+ )?(?:submission|filing|certification)", re.I)


def number_key(number: str) -> str:
    return re.sub(r"[-–\s]+", "-", number).upper()


def filer_key(document: Document) -> str:
    """The legal name of the exchange whose number a letter bears; a joint letter names several."""
    filing = document.filing or Filing()
    defined = re.compile(rf" \((?:the )?[“\"]{re.escape(filing.exchange or '')}[”\"]")
    names = (
        legal_name(re.split(r"\)", sentence[: found.start()])[-1])
        for sentence in body_of(document)
        if (found := defined.search(sentence))
    )
    name = next(names, None) or filing.filer or ""
    return re.sub(r"^the |\W", "", plain_name(name).lower().replace("&", "and"))


def read_acts(document: Document) -> tuple[Act, ...]:
    """One act for each submission. Where a sentence has no number, it means the only one that the letter cites."""
    filing = document.filing or Filing()
    own = number_key(filing.submission or "")
    told = body_of(document)
    masked = [_masked(sentence) for sentence in told]
    others = list(dict.fromkeys(n for _, numbers in masked for n in numbers if n != own))
    stem = re.sub(r"(?<=\d)-?[A-Z]{1,3}\d?$", "", own)
    prints = any(not is_submission_detail(root.address) for root in (*document.before, *document.after))
    acts: dict[tuple[str, tuple[str, ...]], Act] = {}
    unread: list[str] = []
    for n in [*range(1, len(told)), *range(len(told[:1]))]:  # the subject line says least
        sentence, numbers = masked[n]
        for act, start, end in _said(sentence, told[n:], filing.filed, prints):
            if _DENIED.search(sentence[:start]):
                continue
            inside = numbers[sentence.count(_KEPT, 0, start) :][
                : sentence.count(_KEPT, start, _list_end(sentence, end))
            ]
            named = [x for x in inside if x != own] or inside or [x for x in numbers if x != own]
            named = named or (others if len(others) == 1 else [stem] if not others and stem else [])
            for number in named:
                if n or all(number != each for each, _ in acts):
                    acts.setdefault((number, act.rules), replace(act, submission=number))
            break
        else:
            unread += numbers if n and not _STANDS.search(sentence) else []
    if not acts and prints and stem and told and _REFILED.search(told[0]):
        return (Act("replaces", stem),)
    if not acts and not prints and len(others) == 1 and any(re.search(r"\bannounc|\bwill now\b", s) for s in told):
        for day in starts(told, filing.filed)[:1]:
            return (Act("postpones", others[0], day.date, day.fixed),)
    # A letter with no text of its own is written to do something to the submissions that it names.
    left = [x for x in others if not prints and (not acts or x in unread) and all(x != each for each, _ in acts)]
    return (*acts.values(), *(Act("names", number) for number in left))


def _masked(sentence: str) -> tuple[str, list[str]]:
    numbers, kept, at = [], "", 0
    for found in _CITED.finditer(sentence):
        kept, at = kept + sentence[at : found.start()].replace(_KEPT, "") + _KEPT, found.end()
        numbers.append(number_key(found["number"]))
        while (more := _FURTHER.match(sentence, at)) and "-" in number_key(more["number"]):
            kept, at = f"{kept} and {_KEPT}", more.end()
            numbers.append(number_key(more["number"]))
    return kept + sentence[at:].replace(_KEPT, ""), numbers


def _list_end(sentence: str, end: int) -> int:
    more = re.match(r"(?:(?:,|,? and) (?:[A-Z]+ )?\0)*", sentence[end:])
    return end + (more.end() if more else 0)


def _said(sentence: str, rest: list[str], filed: date | None, prints: bool) -> Iterator[tuple[Act, int, int]]:
    """The acts that a sentence may tell of, likeliest first, each with the span of its words."""

    def narrowed(act: Act, found: re.Match[str]) -> tuple[Act, int, int]:
        return _narrowed(act, sentence, found.start(), rest[1:]), *found.span()

    if prints and (found := _REPLACES.search(sentence)):
        yield Act("replaces", ""), *found.span()
    if found := _FORGOES.search(sentence):
        if _FOR_NOW.search(sentence[found.end() :]) or any(re.search(r"\binstead|will now", s) for s in rest[:3]):
            yield narrowed(Act("postpones", "", *_new_day(rest, filed)), found)
        else:
            yield narrowed(Act("withdraws", ""), found)
    if found := _WITHDRAWS.search(sentence):
        day = next((day.date for day in starts([sentence], filed) if not prints), filed)
        day = None if any(map(_NEVER_HELD.search, rest[:3])) else day
        yield narrowed(Act("withdraws", "", day), found)
    if found := _SUSPENDS.search(sentence):
        ends = [m for m in mentions(sentence) if sentence[: m.start].endswith(("until ", "through "))]
        day = ends[0].date + timedelta(sentence[: ends[0].start].endswith("through ")) if ends else None
        yield narrowed(Act("postpones", "", day, bool(day) and not OPEN.search(sentence), suspends=True), found)
    if found := _POSTPONES.search(sentence):
        yield narrowed(Act("postpones", "", *_new_day(rest, filed)), found)
    if prints and (found := _CORRECTS.search(sentence)):
        yield Act("corrects", ""), *found.span()
    if _KEPT in sentence:
        if found := _PERMANENT.search(sentence):
            yield narrowed(Act("extends", ""), found)
        if (found := _EXTENDS.search(sentence)) and (day := last_day(sentence)):
            yield narrowed(Act("extends", "", day), found)
        if not prints and (found := _ENDS_EARLY.search(sentence)):
            yield from ((Act("extends", "", day.date), *found.span()) for day in starts([sentence], filed)[-1:])


def _narrowed(act: Act, sentence: str, start: int, following: list[str]) -> Act:
    """An act on the rules that its sentence picks out or excepts. If it does so by no number, the act is not known."""

    def rules(words: str) -> tuple[str, ...]:
        return tuple(each.name for each in cited_in(words) if each.kind == "Rule")

    spared: tuple[str, ...] = ()
    if found := _EXCEPT.search(sentence):
        # An exception that opens the sentence, or stands before the submission, ends at a comma or at that.
        inner = re.search(r"(?<!\d),(?! and)|,(?! (?:and )?(?:Rule )?\d)|\0", sentence[found.end() :])
        end = found.end() + inner.start() if inner and _KEPT in sentence[found.end() :] else len(sentence)
        spared = rules(sentence[found.start() : end])
        if not spared or any(mentions(sentence[found.end() : end])):
            return Act("names", "")
        sentence = sentence[: found.start()] + " " * (end - found.start()) + sentence[end:]
    before, cited, after = sentence[start:].partition(_KEPT)
    after, *clauses = re.split(r";|, (?:and|but|while)\b(?! \d)", after)
    named = rules(before or re.split(r"[;,]", sentence[:start])[-1]) if cited else ()
    if not named and (only := _ONLY.search(f"{before} {after}")):
        named = rules(f"{before} {after}"[only.start() :])
        if not named:
            return Act("names", "")
    for clause in (*clauses, *(part for each in following for part in re.split(r";|, but\b", each))):
        if _STANDS.search(clause) and re.search(r"\b(?:amendments?|changes?|revisions?) (?:to|of)\b", clause):
            spared += tuple(each for each in rules(clause) if each not in named)
    return replace(act, rules=named, spared=spared)


def _new_day(told: list[str], filed: date | None) -> tuple[date | None, bool]:
    """The day to which a letter moves a date of effect, and whether it is fixed."""
    for sentence in told[:3]:
        for mention in mentions(sentence):
            cue = r"\b(?:to|until) (?P<loose>on or \w+ |(?:a date )?no \w+ than |at least )?(?:trade date )?$"
            if found := re.search(cue, sentence[: mention.start]):
                return mention.date, not (found["loose"] or OPEN.search(sentence))
    days = starts(told, filed)
    if _FORGOES.search(told[0]):  # the date on which it will not take effect
        days = [day for day in days if day.sentence]
    # The sentence that postpones may still give the old date.
    later = [day for day in days if day.sentence] or ([] if any(map(OPEN.search, told[:3])) else days[-1:])
    return (later[0].date, later[0].fixed) if later else (None, False)
