"""The phrases in which every output speaks of files, parts, gaps and points in doubt."""

from collections.abc import Iterable, Sequence
from datetime import date

from regdiff.model.address import cite, exchange_of, under
from regdiff.model.change import Change
from regdiff.model.history import Edition, Hit, Lapsed, Part, Point, Reading, Span, Stored
from regdiff.render.wording import counted, day, exchange_name, listed, sentence

SHORT_ID = 8  # hex digits of a file's hash: enough to type, and to tell thousands of files apart
_MOST_IN_TITLE = 3
_MOST_NAMED = 6  # parts that are named before a count serves better


def file_name(stored: Stored) -> str:
    """A filing's exchange and submission number, or else the file's name."""
    filing = stored.filing
    return f"{filing.exchange or 'Submission'} {filing.submission}" if filing and filing.submission else stored.name


def copies(files: Iterable[Stored]) -> dict[str, list[Stored]]:
    """The files that go by each name."""
    named: dict[str, list[Stored]] = {}
    for file in files:
        named.setdefault(file_name(file), []).append(file)
    return named


def file_names(files: Iterable[Stored]) -> str:
    return listed(list(copies(files)))


def copy_names(files: Sequence[Stored]) -> list[str]:
    """What tells copies of one submission apart: their formats if that is enough, or else their file names."""
    formats = [file.format for file in files]
    return formats if len(set(formats)) == len(files) else [file.name for file in files]


def short_name(part: Part) -> str:
    """A part's name where its series goes without saying."""
    return part_name(part) if part.address == "body" else cite(part.address)


def part_name(part: Part) -> str:
    if not part.series:
        return cite(part.address)
    return part.series if part.address == "body" else f"{cite(part.address)}: {part.series}"


def part_names(parts: Iterable[Part]) -> str:
    """Parts as a sentence lists them, with one rule at several exchanges named once."""
    exchanges: dict[str, list[str]] = {}
    for part in parts:
        if exchange := exchange_of(part.address):
            exchanges.setdefault(f"Rule {part.address.split('/', 2)[2]}", []).append(exchange_name(exchange))
        else:
            exchanges.setdefault("the advisory" if part.address == "advisory" else part_name(part), [])
    names = [f"{name} ({', '.join(at)})" if at else name for name, at in exchanges.items()]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [counted(len(names) - _MOST_NAMED + 1, "other text")]
    return listed(names)


def subject(parts: Iterable[Part]) -> str:
    """What a whole history is of: its rules if it has any, for tables and advisories go with them."""
    held = list(parts)
    rules = list(dict.fromkeys(part.address.rpartition("/")[2] for part in held if part.address.startswith("rule/")))
    others = [
        short_name(part) if rules else part.series or cite(part.address)
        for part in held
        if part.address == "body" or not rules
    ]
    names = [counted(len(rules), "rule")] if rules[_MOST_IN_TITLE:] else [f"Rule {number}" for number in rules]
    names += [counted(len(others), "document")] if others[_MOST_IN_TITLE:] else others
    return listed(names) or "the archive"


def place(part: Part, address: str) -> str:
    """A citation, with the series where the address alone could mean several texts."""
    return f"{cite(address)} ({part.series})" if part.series else cite(address)


def is_in(change: Change, part: Part) -> bool:
    return under(change.address, part.address)


def short_day(when: date) -> str:
    month, _, rest = day(when).partition(" ")
    return f"{month[:3]} {rest}"


def month(when: date) -> str:
    return f"{day(when).partition(' ')[0]} {when.year}"


def since(when: date, exact: bool) -> str:
    return day(when) if exact else f"by {day(when)}"


def absent(missing: Sequence[str]) -> str:
    if not missing:
        return "The filing that made the change is not in the archive."
    return f"{listed(missing)} {'are' if missing[1:] else 'is'} named in the filings but not in the archive."


def gap(edition: Edition) -> str:
    """When an inexact edition came in, and what is missing."""
    start = f"after {day(edition.not_before)} and " if edition.not_before else ""
    return f"at some time {start}no later than {day(edition.effective)}. {absent(edition.missing)}"


def has_changes(edition: Edition) -> bool:
    return any(change.significance != "noise" for change in edition.changes)


def origin(edition: Edition) -> str:
    """Where an edition comes from. A filing that only shows the text is not credited with it."""
    sources = file_names(edition.sources)
    if edition.comparison is None:
        return f"First known text, from {sources}.{'' if edition.exact else ' It may have held before this day.'}"
    if edition.lapsed:
        return f"The temporary change by {sources} ended."
    if not has_changes(edition):
        return f"Restated without change in {sources}."
    verb = "Changed" if edition.text else "Deleted"
    if edition.exact and edition.filings:
        return f"{verb} by {file_names(edition.filings)}."
    when = f"on {day(edition.effective)}. {absent(edition.missing)}" if edition.exact else gap(edition)
    return f"{verb} {when} The text is known from {sources}."


def credit(span: Span) -> str:
    """What brought some words, in a word or two."""
    if span.first:
        return "first known text"
    return ", ".join(span.submissions) if span.exact else "filing missing"


def stood(hit: Hit) -> str:
    start = f"from {day(hit.since)}" if hit.since_exact else f"from {day(hit.since)} or earlier"
    if hit.until is None:
        return f"{start}; still there"
    return f"{start}; gone {'on' if hit.until_exact else 'by'} {day(hit.until)}"


def words(text: str) -> str:
    return f"“{text}”" if text else "no words"


def reading(each: Reading) -> str:
    return f"{words(each.text)} in {listed(each.sources)}" if each.sources else words(each.text)


def standing(point: Point) -> str:
    """What the history holds at a point, and on whose word."""
    how = {"open": "Shown for now", "settled": "Settled", "ruled": "Ruled"}[point.state]
    return sentence(f"{how}{_signed(point)}: {words(point.shown)}" + (f" ({point.basis})" if point.basis else ""))


def lapsed(ruling: Lapsed) -> str:
    """What a ruling said, as far as the archive still has it."""
    said = "" if ruling.text is None else f": {words(ruling.text)}"
    return sentence(f"Ruled{_signed(ruling)}{said}" + (f" ({ruling.note})" if ruling.note else ""))


def _signed(ruled: Point | Lapsed) -> str:
    return (f" by {ruled.author}" if ruled.author else "") + (f" on {ruled.ruled_at[:10]}" if ruled.ruled_at else "")
