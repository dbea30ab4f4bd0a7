"""The days on which a letter says that its changes start and end. A date that only tells of the past is neither."""

import re
from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from regdiff.filing.timing.dates import mentions, with_years
from regdiff.model.prose import NUMBER_WORDS, sentences

_LOOSELY = r"on or (?:after|about|around|before)|(?:no|not) (?:earlier|sooner|later) than|not before"
# What stands before the date on which a change takes effect, surest first.
_EFFECTIVE = (
    re.compile(r"trade date(?: of)?,? $", re.I),
    re.compile(
        r"(?:effective(?: date)?|operative|t(?:akes?|aking) effect|into (?:effect|force))"
        rf"(?: (?:{_LOOSELY}|on|as of|of|is|will be|beginning|from|immediately"
        r"|retroactively|to(?<=ly to)|but))*[,:]? $",
        re.I,
    ),
    re.compile(rf"^On $|(?i:implement\w*(?: [\w-]+){{0,6}} (?:on|{_LOOSELY})) $"),
    re.compile(r"(?:start date is|commenc\w+ on|beginning on) $", re.I),
    re.compile(r"week of $", re.I),
    re.compile(
        rf"(?:effective|effect|operative|implement\w*)\b[^;]*\b(?:{_LOOSELY}) $"
        r"|\beffective date\b[^;]* (?:is|be) $|\b(?:beginning|starting|commencing|from) $",
        re.I,
    ),
)
_SURE = 2  # cues that name a date of effect outright
_BACKGROUND = re.compile(
    r"\b(?:(?:which|that) (?:\w+ly |first )?(?:became|took|went|came|was|were|ha(?:s|ve|d) been)(?: made)?"
    r"|(?:was|were|had been|originally|initially|previously) (?:\w+ly )?"
    r"(?:(?:scheduled|intended|due|set|expected|planned|certified) )?to (?:have )?\w+"
    r"|original|previous|former|instead of|rather than)"
    r" (?:effective|effect|into|in effect|operative|implemented)\b[^,;]*,? $",
    re.I,
)
_PAST = re.compile(r"\b(?:adopted|certified|became|took effect|implemented|filed|submitted|previously)\b", re.I)
_AFTER_THE_FACT = re.compile(r"weekly notification|40\.6 ?\(d\)", re.I)
_LOOSE = re.compile(
    rf"\b(?:{_LOOSELY}|approximately|tentatively|(?:expect|anticipat)\w+(?: [\w-]+){{0,6}})(?: on)?(?: trade date)? $",
    re.I,
)
OPEN = re.compile(
    r"\b(?:date|day|time)s? (?:\w+ ){0,3}?(?:to|will|shall) be (?:announced|determined|set|specified|notified)"
    r"|\b(?:such|a) (?:later|other|future) date|whichever (?:is|occurs|comes) (?:the )?(?:later|earlier)"
    r"|\bthe later of\b|as soon (?:as \w+ )?thereafter|at the earliest|further notice|indefinitely"
    r"|(?:upon|subject to|pending|following|after) (?:\w+ ){0,3}(?:Commission|CFTC|SEC|regulatory)(?:[’']s)? approval"
    r"|(?:upon|subject to|pending|following|after) (?:its |their )?approval (?:by|of) the (?:Commission|CFTC|SEC)",
    re.I,
)
_OF_EFFECT = re.compile(r"\b(?:effective|takes? effect|into effect|operative|implement)", re.I)
_RETURNS = re.compile(
    r"\b(?:will|shall|then)(?: \w+){0,2} (?:revert|return|resume|reinstate|restore)\w*(?: [\w$.’'-]+){0,8}"
    r" (?:on|effective|effective on|as of|beginning)(?: trade date)? $"
)
_EARLIER = re.compile(r"\b(?:previous|current|present|original|prior|earlier|existing|former|standard|old)\b", re.I)
_ENDS = re.compile(
    r"\b(?:(?P<until>until)|through|thru|(?:through|to|until) and including"
    r"|(?:expir|laps|end|sunset|terminat|ceas)(?:e|es|s|ing|ting)?(?: on| after| at the \w+ of \w+ on)?)"
    r"(?: the close of \w+ on)?(?: trade date)? $",
    re.I,
)
_TEMPORARY = re.compile(
    r"\b(?:temporar|waive|pilot|suspen[ds]|fee holiday|sunset|revert|(?:remain|be|stay)s? in (?:effect|force)"
    r"|(?:amendments?|changes?|reductions?|rules?|they|it) (?:will |shall )?(?:expire|lapse|end|cease))",
    re.I,
)
_LASTS = re.compile(
    r"\b(?:for|lasts?|(?:expire|lapse|end|sunset)s?(?: after)?|as|on|is|an?(?= [\w-]+ (?:pilot|trial)))"
    r" (?:(?:an? |the )?(?:\w+ )?(?:period|term) of |an? |the next )?(?:(\w+)|[\w-]+ \((\d+)\))[ -](?:calendar[ -])?"
    r"(day|week|month|year)s?\b(?![’']| (?:notice|review|comment|prior|before))"
)
# What stands before a length of time that is the amendment's own, and not one that its rule lays down.
_LASTING = re.compile(
    r"(?:\b(?:in (?:effect|force)|effective|amends (?:it|them|its rules|Rules? [\d.()a-z]+)),?"
    r"|\b(?:amendments?|changes?|[Tt]hey|It) (?:will|shall)(?: apply| run)?) $"
)
_LISTED = re.compile(r"(?:,|,? and) (?:on )?")


class Day(NamedTuple):
    """A date at a position in one of a letter's sentences. `rank` is that of its cue; the lowest is the surest."""

    date: date
    sentence: int
    start: int
    rank: int = 0
    fixed: bool = True


def letter_sentences(text: str) -> list[str]:
    return sentences(with_years(re.sub(r"(?<![.:])\n", " ", text)))


def effective_date(text: str, filed: date | None = None) -> date | None:
    days = starts(letter_sentences(text), filed)
    return min(days, key=lambda day: day.rank).date if days else None


def starts(told: list[str], filed: date | None) -> list[Day]:
    """The dates of effect, in the letter's order."""
    ending = {(day.sentence, day.start) for day in _ends(told)}
    found: list[Day] = []
    past: list[Day] = []
    for n, sentence in enumerate(told):
        last = None
        for mention in mentions(sentence):
            before = sentence[max(mention.start - 120, 0) : mention.start]
            if last and _LISTED.fullmatch(sentence, last, mention.start) and "respectively" in sentence:
                found.append(found[-1]._replace(date=mention.date, start=mention.start))
                last = mention.end
                continue
            rank = next((rank for rank, cue in enumerate(_EFFECTIVE) if cue.search(before)), None)
            if rank is None or _BACKGROUND.search(before) or (n, mention.start) in ending:
                continue
            if rank == len(_EFFECTIVE) - 1 and (filed is None or mention.date < filed):
                continue
            # An evening's opening and the trade date that it belongs to are one start.
            if not rank and found and found[-1].sentence == n and 0 <= (mention.date - found[-1].date).days <= 3:
                found.pop()
            fixed = not (_LOOSE.search(before) or leaves_open(sentence))
            found.append(Day(mention.date, n, mention.start, rank, fixed))
            last = mention.end
            if mention.date < filed if filed else _PAST.search(before):
                past.append(found[-1])
    coming = [day for day in found if day not in past]
    if any(map(_AFTER_THE_FACT.search, told)) or not coming:
        return found
    # A date before the letter's own is background, unless it is said to reach back or no other is as plainly given.
    plain = any(day.rank < _SURE for day in coming)
    return [
        day
        for day in found
        if day in coming or "retroactiv" in told[day.sentence] or not (plain or _PAST.search(told[day.sentence]))
    ]


def leaves_open(sentence: str) -> bool:
    """Whether a sentence leaves the day of effect to a later event. "Until further notice" speaks of the end."""
    return bool(_OF_EFFECT.search(sentence) and OPEN.search(sentence.replace("until further notice", "")))


def returns(told: list[str], days: list[Day]) -> list[Day]:
    """The days on which the earlier text comes back, where a letter's changes are temporary."""
    found = []
    for end in _ends(told):
        sentence = told[end.sentence]
        lead = max((day.start for day in days if day.sentence == end.sentence and day.start < end.start), default=None)
        # "Effective X through Y" needs no other sign, but "contracts that expire on Y" does.
        ranged = lead is not None and re.search(r"\d,? (?:and )?(?:\w+ing )?$", sentence[lead : _cue_at(sentence, end)])
        if (ranged or not end.rank or _TEMPORARY.search(sentence)) and not re.search(r"\bexten[ds]", sentence):
            found.append(end)
    for n, sentence in enumerate(told):
        own = [day for day in days if day.sentence == n]
        for lasts in _LASTS.finditer(sentence):
            before, count = sentence[: lasts.start()], lasts[2] or lasts[1]
            number = int(count[:4]) if count.isdecimal() else NUMBER_WORDS.get(count, int(count == "a"))
            follows = own and re.search(r"\d{4},? (?:and )?$", before)
            trial = re.search(r"\b(?:temporar|waive|pilot|trial|suspen)", sentence, re.I)
            trial = trial if own or re.match(r"(?:The|This) (?:\w+ ){1,3}(?:will|shall|is) ", sentence) else None
            start = [day for day in own if day.start < lasts.start()][-1:] or own[:1] or days[:1]
            if number and start and (follows or trial or _LASTING.search(before)):
                found += (Day(end, n, lasts.start(), 2) for end in _later(start[0].date, number, lasts[3]))
    return found


def _cue_at(sentence: str, end: Day) -> int:
    cue = _ENDS.search(sentence[: end.start]) or re.search(r"to $", sentence[: end.start])
    return cue.start() if cue else end.start


def _ends(told: list[str]) -> Iterator[Day]:
    """A change that runs "through" a day or "expires on" it holds on that day; one that runs "until" it does not."""
    # A letter that only restores an older rule gives its own date of effect as that of a return, and no other first.
    started = temporary = False
    for n, sentence in enumerate(told):
        temporary |= bool(_TEMPORARY.search(sentence))
        ends, last = None, 0
        for mention in mentions(sentence):
            before = sentence[max(mention.start - 120, 0) : mention.start]
            if not (ends and _LISTED.fullmatch(sentence, last, mention.start) and "respectively" in sentence):
                ends = _ENDS.search(before) or re.search(r"\bfrom (?:\w+,? ){2,5}(?P<until>)to $", before)
            last = mention.end
            if started and _RETURNS.search(before) and (temporary or _EARLIER.search(before)):
                yield Day(mention.date, n, mention.start)
            elif ends and mention.date < date.max:
                yield Day(mention.date + timedelta(days=not ends["until"]), n, mention.start, 1)
            elif not _BACKGROUND.search(before):
                started |= any(cue.search(before) for cue in _EFFECTIVE)


def last_day(sentence: str) -> date | None:
    """The day on which the earlier text comes back, by a sentence that is known to move the end of a change."""
    ends = [day.date for day in _ends([sentence])]
    to = [m.date for m in mentions(sentence) if sentence[: m.start].endswith(" to ") and m.date < date.max]
    return max(ends, default=None) or (to[-1] + timedelta(days=1) if to else None)


def _later(day: date, count: int, unit: str) -> Iterator[date]:
    try:
        if unit in ("day", "week"):
            yield day + timedelta(days=count * (7 if unit == "week" else 1))
        else:
            year, month = divmod(day.year * 12 + day.month - 1 + count * (12 if unit == "year" else 1), 12)
            yield date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
    except (OverflowError, ValueError):
        return  # past the calendar's end
