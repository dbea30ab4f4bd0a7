"""Each protocol's wait window, read from a rule's own sentences."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence

from regdiff.clean.key import squash
from regdiff.model.address import exchange_of
from regdiff.model.document import Section
from regdiff.model.prose import sentences
from regdiff.model.protocols import Timing, TimingChange
from regdiff.tables.durations import AMOUNT, UNIT, plainly, seconds
from regdiff.tables.protocols import protocol_name

_LEAST = r"(?:not? (?:less|sooner|earlier|fewer) than|at least|a minimum of|between)"
_MOST = r"(?:not? (?:more|later|longer|greater) than|at most|a maximum of|within)"
_SINCE = r"(?: (?:after|from|following|of)(?: [\w-]+){1,8}?)?"
# The surest first. A later one counts only where no earlier one is found in the protocol's text.
_PATTERNS = (
    re.compile(
        rf"{_LEAST} (?P<min>{AMOUNT}(?:{UNIT})?)"
        rf"(?:{_SINCE},? (?:and|but|nor) (?:{_MOST}|more than)"
        rf"|(?<!hundred),? (?:and|but|nor)) (?P<max>{AMOUNT}{UNIT})"
        rf"|{_MOST} (?P<latest>{AMOUNT}(?:{UNIT})?){_SINCE},? (?:and|but|nor) "
        rf"{_LEAST} (?P<soonest>{AMOUNT}{UNIT})"
        rf"|(?<![\d.])(?P<start>{AMOUNT}(?:{UNIT})?)(?: to |[-–])(?P<end>(?=\d|(?<=to )){AMOUNT}{UNIT})"
        rf"|(?:{_LEAST}|until(?: after)?(?: a period of)?|waits?(?: for)?) (?P<floor>{AMOUNT}{UNIT})",
        re.I,
    ),
    re.compile(rf"(?:occurs? (?:in|after)|(?:holds?|held|rests?)(?: \w+){{0,3}} for) (?P<fixed>{AMOUNT}{UNIT})", re.I),
    re.compile(rf"{_MOST} (?P<max>{AMOUNT}{UNIT})", re.I),
)
_CLAUSE = re.compile(r"(?=\b(?:except|provided|however|whereas)\b)|;")
INSTRUMENTS = ("futures", "options")
_INSTRUMENT = (
    r"(?i:futures|options?(?: on futures)?)(?: (?i:contracts?|products|orders?|crosses|trades?|transactions?))?"
)
_PRODUCTS = re.compile(
    r"\b(?:[Ii]n the case of|[Ww]ith respect to|[Ii]n|[Ff]or) (?:all )?"
    rf"(?:(?:an? )?(?P<instrument>{_INSTRUMENT})\b(?! (?:and|or) (?:futures|options)| on\b)|"
    r"(?P<named>(?!(?:futures|options) (?:and|or) )(?!(?:the|an?|order|any|each|all|certain|accordance|other)\b)"
    r"(?:(?:[\w&/-]+,?|(?:[A-Z]\.){2,}) ){1,8}?(?:futures and options|futures|options|[Pp]roducts|contracts|swaps)\b"
    # A name alone is taken for a product only straight after "except".
    r"|(?:(?<=except in )|(?<=except for ))[A-Z][\w&/-]*(?: (?:and )?[A-Z][\w&/-]*)*(?=,| where| which)))"
)
# An instrument as the subject of a clause, in brackets, or before a colon.
_BARE = re.compile(
    rf"(?:^ ?|(?<=, )(?:and |but |while )?|\b(?:while|but) |(?<=seconds )and )(?:[Aa]n? )?({_INSTRUMENT})"
    rf"(?= (?:must|shall|will|may|rests?|waits?)\b|:)|\(({_INSTRUMENT})\)"
)
_BOTH = re.compile(r"\b(?:futures|options),? (?:and|or) $", re.I)
# A bound that is said once for two windows: "at least 5 seconds for futures and 15 for options".
_FOR = r"(?:for|in(?: the case of)?) "
_ELIDED = re.compile(
    rf"(?P<first>(?P<bound>{_LEAST}|{_MOST}|waits?|occurs? in|(?:rests?|held) for) {AMOUNT}(?P<unit>{UNIT})"
    rf"(?: {_FOR}(?:[\w&/-]+ ){{0,8}}?[\w&/-]+(?:,? (?:and|or)|,) | \((?:or )?))"
    rf"(?P<amount>{AMOUNT})(?P<own>{UNIT})?(?= {_FOR})",
    re.I,
)
_RESPECTIVELY = re.compile(
    rf"(?P<a>{AMOUNT})(?P<unit>{UNIT})? and (?P<b>{AMOUNT})(?P<last>{UNIT}),? {_FOR}"
    rf"(?P<x>{_INSTRUMENT}) and (?P<y>{_INSTRUMENT}),? respectively",
    re.I,
)
_MOST_ELIDED = 6  # windows in one list
_RUN_IN = 70  # characters in which a heading that was run into its text names the protocol


def protocol_sections(root: Section) -> Iterator[tuple[str, Section]]:
    """The sections that are headed by a protocol's name."""
    for section in root.children:
        opening = re.match(r"(?:[A-Z+][\w+]* ){1,5}\(\W{0,2}\w{1,2}-Cross", section.text[:_RUN_IN])
        if name := protocol_name(section.heading or (opening[0] if opening else "")):
            yield name, section
        else:
            yield from protocol_sections(section)


def timings_of(rule: Section | None) -> list[Timing]:
    exchange = exchange_of(rule.address) if rule else None
    if not rule or not exchange:
        return []
    found: dict[Hashable, Timing] = {}
    for protocol, top in protocol_sections(rule):
        clauses = [
            (s.address, text, _spelled_out(clause), instrument)
            for s, instrument in _by_instrument(top)
            for text in sentences(s.text)
            for clause in _CLAUSE.split(text)
        ]
        told: set[str | None] = set()
        for pattern in _PATTERNS:
            windows = [
                Timing(exchange, protocol, products or instrument, *_window(match), address, text)
                for address, text, clause, instrument in clauses
                for match, products in _with_products(pattern, clause)
            ]
            for timing in windows:
                if not told or (timing.products in INSTRUMENTS and timing.products not in told):
                    found.setdefault((protocol, timing.products, timing.min_seconds, timing.max_seconds), timing)
            told |= {timing.products for timing in windows}
            if not told.issubset(INSTRUMENTS):  # else the other instrument's window may be worded otherwise
                break
    return list(found.values())


def _by_instrument(section: Section, instrument: str | None = None) -> Iterator[tuple[Section, str | None]]:
    """Each section, with the instrument that heads it or one above it."""
    if section.heading and re.fullmatch(rf"{_INSTRUMENT}[.:]?", section.heading):
        instrument = _instrument(section.heading)
    yield section, instrument
    for child in section.children:
        yield from _by_instrument(child, instrument)


def _instrument(words: str) -> str:
    return INSTRUMENTS[words.lower().startswith("option")]


def _spelled_out(clause: str) -> str:
    """A clause in which each window has its own bound and unit, and each instrument its "for"."""
    if not re.search(UNIT, clause := plainly(clause), re.I):
        return clause
    clause = _BARE.sub(lambda m: m[0] if _BOTH.search(m.string[: m.start(1)]) else f"for {m[1] or m[2]}", clause)
    clause = _RESPECTIVELY.sub(
        lambda m: f"{m['a']}{m['unit'] or m['last']} for {m['x']} and {m['b']}{m['last']} for {m['y']}", clause
    )
    for _ in range(_MOST_ELIDED):
        clause = _ELIDED.sub(lambda m: f"{m['first']}{m['bound']} {m['amount']}{m['own'] or m['unit']}", clause)
    return clause


def _with_products(pattern: re.Pattern[str], clause: str) -> Iterator[tuple[re.Match[str], str | None]]:
    """Each window of a clause, with the products named before it or, if none are before the first, after it."""
    matches = list(pattern.finditer(clause))
    leading = bool(matches and _PRODUCTS.search(clause, 0, matches[0].start()))
    for n, match in enumerate(matches):
        start, end = (matches[n - 1].end() if n else 0, match.start()) if leading else (match.end(), len(clause))
        named = _PRODUCTS.search(clause, start, matches[n + 1].start() if not leading and matches[n + 1 :] else end)
        yield match, (named["named"] or _instrument(named["instrument"])) if named else None


def _window(match: re.Match[str]) -> tuple[float | None, float | None]:
    said = match.groupdict()
    least = next(filter(None, map(said.get, ("min", "soonest", "start", "floor", "fixed"))), None)
    most = next(filter(None, map(said.get, ("max", "latest", "end", "fixed"))), None)
    return (seconds(least, most or least) if least else None), (seconds(most, least or most) if most else None)


def window_key(timing: Timing) -> Hashable:
    """What an unchanged window keeps from one edition to the next."""
    return timing.protocol, squash(timing.products or ""), timing.min_seconds, timing.max_seconds


def timing_changes(old: Sequence[Timing], new: Sequence[Timing]) -> tuple[TimingChange, ...]:
    """A window keeps its identity by its products, or else by its length."""
    was, now = list(old), list(new)
    changes = []

    def products(timing: Timing) -> Hashable:
        return timing.protocol, squash(timing.products or "")

    def length(timing: Timing) -> Hashable:
        return timing.protocol, timing.min_seconds, timing.max_seconds

    keys: tuple[Callable[[Timing], Hashable], ...] = (
        window_key,
        products,
        length,
    )
    for key in keys:
        for timing in list(was):
            if twin := next((each for each in now if key(each) == key(timing)), None):
                was.remove(timing)
                now.remove(twin)
                changes += [TimingChange(timing, twin)] * (key is not keys[0])
    return (*changes, *(TimingChange(each, None) for each in was), *(TimingChange(None, each) for each in now))
