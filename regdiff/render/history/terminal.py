"""An archive's answers as lines for a terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from regdiff.model.address import cite
from regdiff.model.blocks import Table
from regdiff.model.history import Added, Hit, Lapsed, Point, Shown, Span, Status, Stored
from regdiff.render.blackline.terminal import change_lines
from regdiff.render.history import phrases
from regdiff.render.history.changelog import Changelog, Step
from regdiff.render.screen import Pen
from regdiff.render.wording import counted, day, following, listed, sentence

_OUTCOMES = {"added": "added", "updated": "updated", "present": "already there", "failed": "failed"}
_LABEL = 14  # columns for the longest label of an entry's facts, and its indent


def added(pen: Pen, results: Sequence[Added]) -> Iterator[str]:
    for each in results:
        if each.stored:
            known = f"{phrases.file_name(each.stored)}, " if each.stored.title != each.stored.name else ""
            yield pen.paint(f"{each.outcome:<8} {each.path} ({known}{_standing(each.stored)})")
    counts: Counter[str] = Counter(each.outcome for each in results)
    told = listed([f"{counts[outcome]:,} {word}" for outcome, word in _OUTCOMES.items() if counts[outcome]])
    yield f"{counted(len(results), 'file')}: {told}." if results else "No files were found."


def _standing(stored: Stored) -> str:
    states = {term.state for term in stored.terms}
    if "in force" in states or (stored.dated and not states and not stored.acts):
        return f"effective {stored.effective}"
    return min(states, default="no text")


def status(pen: Pen, found: Status) -> Iterator[str]:
    file = found.file
    yield pen.paint(phrases.file_name(file) + f" ({file.name})" * (file.title != file.name), "bold")
    for term in file.terms:
        start = f"in force from {day(term.effective)}{' (not fixed)' * (not term.fixed)}"
        end = f"; the earlier text returns on {day(term.until)}" if term.until else ""
        yield pen.fill(
            (f"{cite(term.address)}: {start + end if term.state == 'in force' else term.state}", ""), indent=2
        )
    yield from (pen.fill((note, "dim"), first="  - ") for note in file.notes)


def files(pen: Pen, stored: Sequence[Stored]) -> Iterator[str]:
    if not stored:
        yield "The archive holds no files."
        return
    rows = [("ID", "EFFECTIVE", "SUBMISSION", "ADVISORY OR SERIES", "FILE")]
    for file in stored:
        submission = phrases.file_name(file) if file.title != file.name else "-"
        series = (file.advisory and file.advisory.number) or file.series or "-"
        rows.append(
            (file.id[: phrases.SHORT_ID], _standing(file).removeprefix("effective "), submission, series, file.name)
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield pen.paint("  ".join(map(str.ljust, row, widths)).rstrip(), "dim" if row is rows[0] else "")


def log(pen: Pen, changelog: Changelog) -> Iterator[str]:
    yield pen.paint(changelog.title, "bold")
    for step in changelog.steps:
        yield ""
        yield from entry(pen, step, changelog.full)
    if not changelog.steps:
        yield "The archive holds no editions."
    if changelog.noted:
        yield ""
        yield pen.paint("Dates and status", "bold")
    for file in changelog.noted:
        yield pen.fill((phrases.file_name(file), "bold"), (f": {' '.join(file.notes)}", ""), first="  - ")


def entry(pen: Pen, step: Step, full: bool) -> Iterator[str]:
    yield pen.fill((f"{step.when}: {step.title}", "bold"))
    yield from (pen.fill((value, "dim"), first=f"  {label}", indent=_LABEL) for label, value in step.details)
    yield from (pen.fill((sentence(notice.message), "uncertain"), first="  ! ") for notice in step.warnings)
    if step.headline:
        yield pen.fill((step.headline, ""), indent=2)
    for strand in step.strands:
        if strand.note:
            yield pen.fill((strand.note, "uncertain" if strand.gap else ""), first="  Gap: " if strand.gap else "  ")
        yield from (pen.fill((each.text, ""), first="    - ") for each in strand.points)
        if strand.timings:
            yield "  Wait windows:"
        yield from (pen.fill((each, ""), first="    - ") for each in strand.timings)
    for change in step.changes if full else ():
        yield ""
        yield from change_lines(pen, change, f"{step.numbers[change.id]:>5}. ")
    if step.entry.points:
        yield f"  {counted(len(step.entry.points), 'open point')}, for 'regdiff resolve':"
    for each in step.entry.points:
        yield from point(pen, each, indent=4)


def point(pen: Pen, p: Point, indent: int = 0) -> Iterator[str]:
    where = f"{phrases.place(p.part, p.address)}, {day(p.effective)}"
    yield pen.fill((where, "bold"), (f": {p.reason}", ""), first=f"{' ' * indent}{p.id}  ")
    inner = indent + 2
    if p.lead or p.trail:
        yield pen.fill((f"{p.lead.strip()} […]{following(p.trail)}", "dim"), indent=inner)
    for number, each in enumerate(p.readings, 1):
        yield pen.fill((phrases.reading(each), ""), first=f"{' ' * inner}{number}. ")
    yield pen.fill((phrases.standing(p), "uncertain" if p.state == "open" else ""), indent=inner)


def points(pen: Pen, found: Sequence[Point], everything: bool, lapsed: Sequence[Lapsed] = ()) -> Iterator[str]:
    for each in found:
        yield from point(pen, each)
        yield ""
    if found:
        told = counted(len(found), "point" if everything else "open point")
        yield f"{told}. Rule on one with 'regdiff resolve ID --reading N' or '--text WORDS'."
    else:
        yield "No points." if everything else "No open points. 'regdiff resolve --all' lists all that can be corrected."
    for ruling in lapsed:
        yield ""
        yield pen.fill(
            (ruling.place or "A ruling", "bold"), (f": lapsed, for {ruling.reason}", ""), first=f"{ruling.id}  "
        )
        yield pen.fill((phrases.lapsed(ruling), "uncertain"), indent=2)
    if lapsed:
        yield ""
        yield f"{counted(len(lapsed), 'lapsed ruling')}. Withdraw one with 'regdiff resolve ID --undo'."


def shown(pen: Pen, s: Shown) -> Iterator[str]:
    yield from _opening(pen, s)
    for section in s.sections:
        tabular = {block.text for block in section.blocks if isinstance(block, Table)}
        for text in section.lines():
            yield ""
            if text in tabular:
                yield from map(pen.paint, text.replace("\t", " | ").split("\n"))
            else:
                yield pen.fill((text, ""))


def blame(pen: Pen, s: Shown, spans: Sequence[Span]) -> Iterator[str]:
    yield from _opening(pen, s)
    margins = [f"{'' if span.exact or span.first else 'by '}{span.effective} {phrases.credit(span)}" for span in spans]
    width = max(map(len, margins), default=0) + 4
    for address, run in groupby(zip(spans, margins, strict=True), lambda pair: pair[0].address):
        yield ""
        yield pen.paint(cite(address), "bold")
        for span, margin in run:
            for number, line in enumerate(filter(str.strip, span.text.split("\n"))):
                first = "" if number else f"  {pen.paint(margin)}"
                yield pen.fill((line.replace("\t", " | "), "dim" if span.first else ""), first=first, indent=width)


def _opening(pen: Pen, s: Shown) -> Iterator[str]:
    yield pen.fill((f"{cite(s.address)}, {f'on {day(s.day)}' if s.day else 'latest known text'}", "bold"))
    editions = dict.fromkeys(f"Edition of {day(each.effective)}. {phrases.origin(each)}" for each in s.editions)
    yield from (pen.fill((line, "dim")) for line in editions)
    if not s.exact and any(notice.code == "date-not-fixed" for notice in s.warnings):
        yield pen.fill(("Not certain: a date of effect is not fixed, so the text may have differed.", "uncertain"))
    elif not s.exact:
        yield pen.fill(("Not certain: an edition is missing, so the text on this day may have differed.", "uncertain"))


def hits(pen: Pen, found: Sequence[Hit]) -> Iterator[str]:
    for hit in found:
        earlier = [cite(address) for address in dict.fromkeys(hit.addresses) if address != hit.addresses[-1]]
        was = f" (was {listed(earlier)})" if earlier else ""
        yield pen.fill((phrases.place(hit.part, hit.addresses[-1]), "bold"), (f"{was}: {phrases.stood(hit)}", ""))
        yield pen.fill((hit.lead, ""), (hit.words, "bold"), (hit.trail, ""), indent=2)
        yield ""
    yield f"Found in {counted(len(found), 'place')}." if found else "No edition holds these words."
