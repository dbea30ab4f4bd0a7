"""The phrases that every output shares, so that all of them name a document, a place or a change alike."""

import re
from collections.abc import Iterable, Sequence
from datetime import date

from regdiff.model.address import cite, exchange_of, is_aside, is_numbered
from regdiff.model.change import Change, Comparison, NotCompared, SectionDiff
from regdiff.model.document import Advisory, Document, Exhibit, Filing
from regdiff.model.prose import MONTHS

_VERBS = {"insert": "added", "delete": "deleted", "replace": "changed", "move": "moved", "renumber": "renumbered"}
_FROM_ARCHIVE = "archive"  # the format of a side that is a day's text, and no one file
_CLOSERS = tuple(",.;:!?)]”’%")
_OPENERS = tuple("([“‘")

MEANINGS = {
    "substantive": "the words changed",
    "uncertain": "either an edit or damage from extracting the text, so check the original",
    "editorial": "punctuation, numbering, style or contact details changed",
}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    """Items as a sentence lists them: "a, b and c"."""
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."


def shortened(text: str, limit: int, *, ending: bool = True) -> str:
    """The text on one line; past `limit` characters, its first words, an ellipsis and, with `ending`, its last."""
    text = " ".join(text.split())
    if len(text) <= limit:
        return text
    if not ending:
        return f"{text[:limit].rpartition(' ')[0] or text[:limit]} …"
    head, tail = text[: limit * 2 // 3], text[-(limit // 3) :]
    return f"{head.rpartition(' ')[0] or head} … {tail.partition(' ')[2] or tail}"


def day(when: date) -> str:
    return f"{MONTHS[when.month - 1]} {when.day}, {when.year}"


def exchange_name(exchange: str) -> str:
    """An exchange as it is written outside an address, where the slash is free to use."""
    return exchange.replace("-", "/")


def document_name(document: Document) -> str:
    """A filing's exchange and submission number, or else the file's name."""
    filing = document.filing
    if filing and filing.submission:
        return f"{filing.exchange or 'Submission'} {filing.submission}"
    return _own_name(document)


def _own_name(document: Document) -> str:
    """A file's name as it is. An archive names a side by its day, which is spelled out like any other."""
    if document.format != _FROM_ARCHIVE:
        return document.name
    return re.sub(r"\d{4}-\d\d-\d\d\Z", lambda found: day(date.fromisoformat(found[0])), document.name)


def side_names(comparison: Comparison) -> tuple[str, str]:
    """What to call the old and the new text. Two copies of one submission go by their file names."""
    old, new = document_name(comparison.old), document_name(comparison.new)
    if comparison.own_marks:
        return f"{old}, before its marks", f"{new}, after its marks"
    return (comparison.old.name, comparison.new.name) if old == new else (old, new)


def _is_across(comparison: Comparison) -> bool:
    """Whether the sides are one rule at different exchanges, and not an old text and a new."""
    sections = comparison.sections
    return comparison.old.format == _FROM_ARCHIVE and any(_apart(s.old_address, s.new_address) for s in sections)


def _apart(old_address: str | None, new_address: str | None) -> bool:
    old, new = exchange_of(old_address), exchange_of(new_address)
    return bool(old and new and old != new)


def title(comparison: Comparison) -> str:
    if _is_across(comparison):
        base = next(section.old_address for section in comparison.sections if section.old_address)
        return f"{cite(base)} compared with {_own_name(comparison.new)}"
    scope = f" to {cite(comparison.only)}" if comparison.only else ""
    if comparison.own_marks:
        return f"Changes{scope} marked in {document_name(comparison.new)}"
    return "Changes{} from {} to {}".format(scope, *side_names(comparison))


def compared(comparison: Comparison) -> list[tuple[str, Document]]:
    """Each document that was read, after its role."""
    if comparison.own_marks:
        return [("Filing" if comparison.new.filing else "Document", comparison.new)]
    old, new = ("Base (struck)", "Others (inserted)") if _is_across(comparison) else ("Old", "New")
    return [(old, comparison.old), (new, comparison.new)]


def details(document: Document) -> list[tuple[str, str]]:
    """What is known of a document, as labels and values. A filing's missing dates are shown as unknown."""
    filing, advisory = document.filing or Filing(), document.advisory or Advisory()
    unknown = "unknown" if document.filing else None
    notice = (
        advisory.number,
        f"effective {day(advisory.effective)}" if advisory.effective else None,
        advisory.supersedes and f"supersedes {advisory.supersedes}",
    )
    rows = {
        "Archive" if document.format == _FROM_ARCHIVE else "File": _own_name(document),
        "Submission": filing.submission or unknown,
        "Exchange": filing.exchange or unknown,
        "Filed": day(filing.filed) if filing.filed else unknown,
        "Under": filing.regulation and f"Regulation {filing.regulation}",
        "Effective": day(filing.effective) if filing.effective else unknown,
        "Advisory": ", ".join(filter(None, notice)),
    }
    return [(label, value) for label, value in rows.items() if value]


def submission_parts(changes: Iterable[Change]) -> str:
    """Where the details that are set apart stand."""
    beside = any(is_aside(change.address) for change in changes)
    return "the cover sheet, letter and exhibit headings" if beside else "the cover sheet and letter"


def exhibit_form(exhibit: Exhibit) -> str:
    form = "blackline" if exhibit.marked else "blackline without marks" if exhibit.announced else "clean"
    return f"{form}, excerpt" if exhibit.excerpt else form


def action(change: Change) -> str:
    """What happened, in a word or two: "section deleted", "renumbered"."""
    if change.op == "renumber":
        return verb(change)
    return f"{'spacing or break' if change.unit == 'break' else change.unit} {verb(change)}"


def explanation(change: Change) -> str:
    """The reason for a change's class, and for a table's cell or something set aside, which one it is."""
    reason = change.reason or action(change)
    if change.subject and is_aside(change.address):
        return f"{reason}, at “{change.subject}”"
    return f"{reason}, at {change.subject}" if change.unit == "cell" and change.subject else reason


def marked_words(change: Change) -> tuple[str, str]:
    """The old and new words to mark in a list of changes. A pilcrow stands in for a break, which has none."""
    if change.old or change.new:
        return change.old, change.new
    return ("¶", "") if change.op == "delete" else ("", "¶")


def verb(change: Change) -> str:
    return _VERBS[change.op]


def citation(change: Change) -> str:
    """Where a change is, and where its section was if that differs."""
    if change.old_address and change.old_address != change.address and not is_aside(change.address):
        return f"{cite(change.address)} ({counterpart(change.old_address, change.address)})"
    return cite(change.address)


def entry_name(section: SectionDiff) -> str:
    """A section as an outline lists it: its number and heading, or else the words that it is known by."""
    path = section.address.rpartition("/")[2]
    if is_aside(section.address):
        return cite(section.address)
    if not is_numbered(path):
        last = path.rpartition(".")[2]
        known = last if is_numbered(last) or not section.heading or re.match(r"[A-Za-z]+-\w{1,4}$", last) else ""
        path = capitalised(re.sub("[-_]", " ", known)) if not is_numbered(known) else known
    return " ".join(filter(None, (path, section.heading)))


def counterpart(old_address: str, new_address: str) -> str:
    """What a section was, or for another exchange's, what it is set against."""
    return f"{'against' if _apart(old_address, new_address) else 'was'} {former(old_address, new_address)}"


def former(old_address: str, new_address: str) -> str:
    """A section's old citation, without the words that the new one has just said."""
    old_part, _, number = old_address.rpartition("/")
    near = old_part and old_part == new_address.rpartition("/")[0]
    return number if near and is_numbered(number) else cite(old_address)


def places(change: Change) -> str:
    """The pages or lines of a change in the two files: "old line 12, new page 3"."""
    old, new = str(change.old_place), str(change.new_place)
    return ", ".join(f"{side} {place}" for side, place in (("old", old), ("new", new)) if place)


def context(change: Change) -> tuple[str, str]:
    """The words before and after a change, spaced so that they can be printed right against it."""
    lead, trail = " ".join(change.lead.split()), " ".join(change.trail.split())
    if change.op == "renumber":
        trail = trail or change.subject
    # A straight quote does not show which way it faces, but the curly one that it replaces does.
    marked = [text for text in (change.old, change.new) if text and text not in ('"', "'")]
    closes = bool(marked) and all(text.startswith(_CLOSERS) for text in marked)
    opens = bool(marked) and all(text.endswith(_OPENERS) for text in marked)
    if lead and not lead.endswith(_OPENERS) and not closes:
        lead += " "
    if trail and not trail.startswith(_CLOSERS) and not opens:
        trail = " " + trail
    return lead, trail


def following(trail: str) -> str:
    """Words that come after others, with a space before them unless they open with a comma or the like."""
    trail = trail.strip()
    return trail if trail.startswith(_CLOSERS) else f" {trail}"


def not_compared(gaps: Iterable[NotCompared]) -> list[str]:
    """A sentence for each reason that text was left out, naming every section."""
    sections: dict[tuple[str, str], list[str]] = {}
    for gap in gaps:
        sections.setdefault((gap.only_in, gap.reason), []).append(cite(gap.address))
    return [
        f"{listed(names)} (only in the {side} text): {reason.rstrip('.')}."
        for (side, reason), names in sections.items()
    ]
