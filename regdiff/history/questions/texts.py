"""The text on a day, and comparisons of it with another day's and another exchange's."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from regdiff.diff.parts import Pair, compare_parts, with_part_asides
from regdiff.diff.select import kept_to, narrowed
from regdiff.history.editions.building import as_document, beside
from regdiff.history.editions.replay import filed
from regdiff.history.editions.timelines import Timelines, gap_at, in_force
from regdiff.history.questions.status import doubt
from regdiff.model.address import cite, exchange_of, resolve, steps_of, under
from regdiff.model.blocks import Notice
from regdiff.model.change import Comparison, NotCompared
from regdiff.model.document import Document, walk
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Part, Shown

Timeline = Sequence[Edition]
_SET_IT = "give the day with 'regdiff status FILE --effective DATE'"


def locate(timelines: Timelines, typed: str, series: str | None) -> tuple[str, list[Timeline]]:
    """The address that was typed, in any edition, and the timelines in which it lies."""
    typed, series = timelines.catalog.asked(typed, series)
    found = [timelines.of(part) for part in timelines.catalog.parts_for(typed, series)]
    addresses = [s.address for timeline in found for e in timeline if e.text for s in e.text.walk()]
    addresses = addresses or [part.address for part in timelines.catalog.parts(series)]
    if not addresses:
        raise RegdiffError("the archive holds no text; add some files with 'regdiff add'")
    address = resolve(typed, addresses)
    had = timelines.catalog.addresses
    return address, [t for t in found if t and any(under(a, address) or under(address, a) for a in had(t[0].part))]


def show(timelines: Timelines, typed: str, day: date | None, series: str | None) -> Shown:
    address, found = locate(timelines, typed, series)
    editions = editions_on(found, day, cite(address))
    sections = tuple(s for s in walk(e.text for e in editions if e.text) if under(s.address, address))
    if not sections:
        held = [
            e.effective for t in found for e in t if e.text and any(under(s.address, address) for s in e.text.walk())
        ]
        raise RegdiffError(
            f"{cite(address)} is not in the text known for {day or 'today'}; "
            + (
                f"it is in that of {', '.join(map(str, held[-3:]))}, which --as-of shows"
                if held
                else "check the address"
            )
        )
    gaps = [*gap_notices(found, day), *_pending_notices(timelines, found, day)]
    warnings = dict.fromkeys((*gaps, *(notice for edition in editions for notice in edition.warnings)))
    return Shown(address, day, not gaps, tuple(editions), sections, tuple(warnings))


def editions_on(found: Sequence[Timeline], day: date | None, what: str) -> list[Edition]:
    editions = [timeline[at] for timeline in found if (at := in_force(timeline, day)) is not None]
    if not editions:
        first = min((timeline[0].effective for timeline in found if timeline), default=None)
        remedy = f"the first known text is that of {first}" if first else "add a file that holds it"
        raise RegdiffError(f"no text of {what} is known for {day or 'any day'}; {remedy}")
    return editions


def gap_notices(found: Sequence[Timeline], day: date | None) -> list[Notice]:
    notices = []
    for timeline in found:
        if end := gap_at(timeline, day):
            absent = (
                f"{', '.join(end.missing)} {'is' if len(end.missing) == 1 else 'are'}" if end.missing else "a filing is"
            )
            message = f"{absent} absent, so the text may have changed between {end.not_before} and {end.effective}"
            notices.append(Notice("edition-missing", f"{message}; that of {end.not_before} is used for {day}"))
        at = in_force(timeline, day)
        if at is not None and not (edition := timeline[at]).fixed:
            name = edition.sources[0].title
            message = f"{name} has no fixed date of effect, so the earlier text may have held past {edition.effective}"
            notices += edition.warnings if edition.lapsed else [Notice("date-not-fixed", f"{message}; {_SET_IT}")]
    return list(dict.fromkeys(notices))


def _pending_notices(timelines: Timelines, found: Sequence[Timeline], day: date | None) -> list[Notice]:
    holdings = [holding for timeline in found for holding in timelines.catalog.holdings(timeline[0].part)]
    return [
        doubt(stored, term)
        if term.doubt
        else Notice(
            "date-not-fixed", f"{stored.title} amends this text from a day not yet set, and is left out; {_SET_IT}"
        )
        for stored, term in timelines.schedule.pending(holdings)
        if day is None or day >= (min(filed(stored), term.effective) if term.doubt else term.effective)
    ]


def _side(day: date, editions: Sequence[Edition]) -> Document:
    lossy = any(edition.lossy for edition in editions)
    return as_document(day, [edition.text for edition in editions], lossy=lossy)


def between(timelines: Timelines, start: date, end: date, typed: str | None, series: str | None) -> Comparison:
    address, found = (
        locate(timelines, typed, series) if typed else (None, [*map(timelines.of, timelines.catalog.parts(series))])
    )
    olds, news = (
        {e.part: e for e in editions_on(found, day, cite(address) if address else "any rule")} for day in (start, end)
    )
    pairs = {
        part: Pair.of(olds[part].text, new.text).without_heading_style()
        for part, new in news.items()
        if part in olds and (olds[part].text or new.text)
    }
    result = compare_parts(_side(start, list(olds.values())), _side(end, list(news.values())), list(pairs.values()))
    for part, pair in pairs.items():
        result = with_part_asides(result, pair, beside(olds[part]), beside(news[part]))
    unknown = [
        NotCompared(part.address, "new", f"no text of it is known for {start}", True)
        for part in news
        if part not in olds
    ]
    unknown += [
        NotCompared(part.address, "old", f"no text of it is known for {end}", True) for part in olds if part not in news
    ]
    warnings = (*gap_notices(found, start), *gap_notices(found, end), *result.warnings)
    result = replace(result, not_compared=(*unknown, *result.not_compared), warnings=warnings)
    return narrowed(result, address) if address else result


def across(timelines: Timelines, rule: str, day: date | None, base: str | None) -> Comparison:
    steps = [step for step in steps_of(rule) if step != "rule"]
    parts = [part for part in timelines.catalog.parts_for(f"rule {rule}", None) if exchange_of(part.address)]
    found = [timelines.of(part) for part in parts]
    editions = [edition for edition in editions_on(found, day, f"Rule {rule}") if edition.text]
    names = [exchange_of(edition.part.address) or "" for edition in editions]
    if len(editions) < 2 or not steps[:1] or not steps[0][0].isdigit():
        raise RegdiffError(
            f"the archive has Rule {rule} at fewer than two exchanges; give a number alone, such as 539.C"
        )
    first = next((e for e in editions if base is None or set(steps_of(base)) <= set(steps_of(e.part.address))), None)
    if first is None or first.text is None:
        raise RegdiffError(f"no exchange named {base!r} has this rule; choose one of {', '.join(names)}")
    others = [edition for edition in editions if edition is not first]
    when = day or max(edition.effective for edition in editions)
    old = replace(_side(when, [first]), name=f"{_exchange(first.part)} on {when}")
    new = replace(_side(when, others), name=f"{', '.join(_exchange(edition.part) for edition in others)} on {when}")
    pairs = [Pair(first.text, edition.text).without_heading_style() for edition in others if edition.text]
    result = compare_parts(old, new, pairs)
    known = [s.address for edition in editions if edition.text for s in edition.text.walk()]
    wanted = {a for a in known if steps_of(a.split("/", 2)[2]) == steps}
    if not wanted:
        resolve(f"{_exchange(first.part)} {rule}", known)  # raises, with the candidates
    return replace(kept_to(result, wanted, wanted), warnings=(*gap_notices(found, day), *result.warnings))


def _exchange(part: Part) -> str:
    return (exchange_of(part.address) or "").replace("-", "/")
