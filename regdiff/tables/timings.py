"""Each protocol's wait window, read from a rule's own sentences."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence

from regdiff.clean.key import squash
from regdiff.model.address import exchange_of
from regdiff.model.document import Section
from regdiff.model.prose import NUMBER_WORDS, sentences
from regdiff.model.protocols import Timing, TimingChange
from regdiff.tables.protocols import protocol_name

_WORD = "|".join(sorted([*NUMBER_WORDS, "hundred"], key=len, reverse=True))
_MORE_WORDS = r"thousand|(?:and (?:a|one)[- ])?half|tenths?|quarters?|(?<=hundred )and"  # read only by their figure
_FIGURE = r"\d+(?:,\d{3})*(?:\.\d+)?"
_AMOUNT = (
    rf"\b(?:(?:{_WORD})(?:[- ](?:{_WORD}|{_MORE_WORDS})){{0,4}} ?\({_FIGURE}\)"
    rf"|(?:{_WORD})(?:(?:[- ]|(?<=hundred) and )?(?:{_WORD})){{0,3}}|{_FIGURE})"
)
_UNIT = r"[- ](?:milli)?(?:second|minute)s?\b"
_LEAST = r"(?:not? (?:less|sooner|earlier|fewer) than|at least|a minimum of|between)"
_MOST = r"(?:not? (?:more|later|longer|greater) than|at most|a maximum of|within)"
_SINCE = r"(?: (?:after|from|following|of)(?: [\w-]+){1,8}?)?"
# The surest first. A later one counts only where no earlier one is found in the protocol's text.
_PATTERNS = (
    re.compile(
        rf"{_LEAST} (?P<min>{_AMOUNT}(?:{_UNIT})?)"
        rf"(?:{_SINCE},? (?:and|but|nor) (?:{_MOST}|more than)"
        rf"|(?<!hundred),? (?:and|but|nor)) (?P<max>{_AMOUNT}{_UNIT})"
        rf"|{_MOST} (?P<latest>{_AMOUNT}(?:{_UNIT})?){_SINCE},? (?:and|but|nor) "
        rf"{_LEAST} (?P<soonest>{_AMOUNT}{_UNIT})"
        rf"|(?<![\d.])(?P<start>{_AMOUNT}(?:{_UNIT})?)(?: to |[-–])(?P<end>(?=\d|(?<=to )){_AMOUNT}{_UNIT})"
        rf"|(?:{_LEAST}|until(?: after)?(?: a period of)?|waits?(?: for)?) (?P<floor>{_AMOUNT}{_UNIT})",
        re.I,
    ),
    re.compile(
        rf"(?:occurs? (?:in|after)|(?:holds?|held|rests?)(?: \w+){{0,3}} for) (?P<fixed>{_AMOUNT}{_UNIT})", re.I
    ),
    re.compile(rf"{_MOST} (?P<max>{_AMOUNT}{_UNIT})", re.I),
)
_CLAUSE = re.compile(r"(?=\b(?:except|provided|however|whereas)\b)|;")
_PRODUCTS = re.compile(
    r"\b(?:[Ii]n the case of|[Ww]ith respect to|[Ii]n|[Ff]or) (?:all )?"
    r"((?!(?:the|an?|order|any|each|all|certain|accordance|other)\b)"
    r"(?:(?:[\w&/-]+,?|(?:[A-Z]\.){2,}) ){1,8}?(?:futures and options|futures|options|[Pp]roducts|contracts|swaps)\b"
    # A name alone is taken for a product only straight after "except".
    r"|(?:(?<=except in )|(?<=except for ))[A-Z][\w&/-]*(?: (?:and )?[A-Z][\w&/-]*)*(?=,| where| which))"
)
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
            (s.address, text, clause)
            for s in top.walk()
            for text in sentences(s.text)
            for clause in _CLAUSE.split(text)
        ]
        for pattern in _PATTERNS:
            windows = [
                Timing(exchange, protocol, products, *_window(match), address, text)
                for address, text, clause in clauses
                for match, products in _with_products(pattern, clause)
            ]
            for timing in windows:
                found.setdefault((protocol, timing.products, timing.min_seconds, timing.max_seconds), timing)
            if windows:
                break
    return list(found.values())


def _with_products(pattern: re.Pattern[str], clause: str) -> Iterator[tuple[re.Match[str], str | None]]:
    """Each window of a clause, with the products named before it or, if none are before the first, after it."""
    matches = list(pattern.finditer(clause))
    leading = bool(matches and _PRODUCTS.search(clause, 0, matches[0].start()))
    for n, match in enumerate(matches):
        start, end = (matches[n - 1].end() if n else 0, match.start()) if leading else (match.end(), len(clause))
        named = _PRODUCTS.search(clause, start, matches[n + 1].start() if not leading and matches[n + 1 :] else end)
        yield match, named[1] if named else None


def _window(match: re.Match[str]) -> tuple[float | None, float | None]:
    said = match.groupdict()
    least = next(filter(None, map(said.get, ("min", "soonest", "start", "floor", "fixed"))), None)
    most = next(filter(None, map(said.get, ("max", "latest", "end", "fixed"))), None)
    return (_seconds(least, most or least) if least else None), (_seconds(most, least or most) if most else None)


def _seconds(text: str, beside: str) -> float:
    """`beside` lends its unit to an amount that has none. A figure decides over the word before it."""
    figure = re.search(_FIGURE, text)
    value = float(figure[0].replace(",", "")) if figure else 0.0
    for word in () if figure else re.findall(_WORD, text.lower()):
        value = value * 100 if word == "hundred" else value + NUMBER_WORDS[word]
    unit = (text if re.search(_UNIT, text, re.I) else beside).lower()
    value = value / 1000 if "milli" in unit else value * 60 if "minute" in unit else value
    return int(value) if value.is_integer() else value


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
