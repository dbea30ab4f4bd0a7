"""A comparison or a document for a terminal."""

from collections import Counter
from collections.abc import Iterator

from regdiff.model.address import cite
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Document, Section
from regdiff.model.text import Side
from regdiff.render import wording
from regdiff.render.controls import safe
from regdiff.render.screen import Pen
from regdiff.render.summary import set_apart, summarise, verdict
from regdiff.render.tally import Tally

__all__ = ["blackline", "change_lines", "outline", "safe"]

_RESET = 300  # characters shown of words whose formatting changed
_OPENING = 60  # characters of a section's heading or text in the outline, which leaves room for its address


def blackline(comparison: Comparison, *, color: bool, width: int = 100) -> str:
    """The summary, then each change but noise at its citation. Warnings are the caller's, for standard error."""
    pen, tally = Pen(color, width), Tally.of(comparison.changes)
    lines = [pen.fill((wording.title(comparison), "bold"))]
    for role, document in wording.compared(comparison):
        known = "; ".join(f"{label.lower()} {value}" for label, value in wording.details(document))
        lines.append(pen.fill((known.removeprefix("archive "), "dim"), first=f"{role}: "))
    lines += ["", pen.fill((verdict(comparison), "bold"))]
    lines += [pen.fill((point.text, ""), first="  - ") for point in summarise(comparison.changes)]
    if apart := set_apart(comparison.changes):
        lines.append(pen.fill((apart, "dim")))
    if comparison.not_compared:
        lines += ["", pen.paint("Not compared", "bold")]
        lines += [pen.fill((line, ""), first="  - ") for line in wording.not_compared(comparison.not_compared)]
    numbers = tally.numbers()
    indent = max(map(len, numbers.values()), default=0) + 2
    for heading, changes in (("Changes", tally.text), ("Submission details", tally.submission)):
        if changes:
            lines += ["", pen.paint(heading, "bold")]
        for change in changes:
            lines += ["", *change_lines(pen, change, f"{numbers[change.id]}.".ljust(indent))]
    return "\n".join(lines) + "\n"


def change_lines(pen: Pen, change: Change, number: str) -> Iterator[str]:
    places = wording.places(change)
    yield pen.fill(
        (wording.citation(change), "bold"),
        (": ", ""),
        (change.significance, "uncertain" if change.significance == "uncertain" else ""),
        (f", {wording.explanation(change)}", ""),
        (f" ({places})" if places else "", "dim"),
        first=number,
    )
    lead, trail = wording.context(change)
    if change.op == "move":
        marked = [(change.new or change.old, "moved")]
    elif change.unit == "formatting":
        marked = [(f">>{wording.shortened(change.new, _RESET)}<<", "bold")]
    else:
        old, new = wording.marked_words(change)
        marked = [(old, "deleted"), (" " if pen.color and old and new else "", ""), (new, "inserted")]
    yield pen.fill((lead, ""), *marked, (trail, ""), indent=len(number))


def outline(document: Document, side: Side = "after", *, color: bool) -> str:
    """What was understood of a document: its details, its sections with their places, and the repairs made."""
    pen = Pen(color)
    lines = [f"{label:<12}{pen.paint(value)}" for label, value in wording.details(document)]
    for exhibit in document.exhibits:
        if exhibit.name:
            lines.append(f"{exhibit.word or 'Exhibit':<12}{pen.paint(exhibit.name)}: {wording.exhibit_form(exhibit)}")
    marked = any(exhibit.marked for exhibit in document.exhibits)
    lines += ["", pen.paint(f"Sections, {side} the filer's marks" if marked else "Sections", "bold")]
    for section, depth in _tree(document.roots(side)):
        notes = ", ".join(filter(None, (str(section.place), section.mended and f"label mended: {section.mended}")))
        columns = (
            pen.paint(section.address if depth else f"{section.address} ({cite(section.address)})", "bold"),
            pen.paint(wording.shortened(section.heading or section.text[: _OPENING * 4], _OPENING, ending=False)),
            pen.paint(f"[{notes}]" if notes else "", "dim"),
        )
        lines.append("  " * (depth + 1) + "  ".join(filter(None, columns)))
    if document.repairs:
        lines += ["", pen.paint("Repairs", "bold")]
        repairs = Counter(repair.name for repair in document.repairs)
        lines += [f"{count:>7,}  {pen.paint(name)}" for name, count in repairs.most_common()]
    return "\n".join(lines) + "\n"


def _tree(roots: tuple[Section, ...]) -> Iterator[tuple[Section, int]]:
    stack = [(root, 0) for root in reversed(roots)]
    while stack:
        section, depth = stack.pop()
        yield section, depth
        stack += [(child, depth + 1) for child in reversed(section.children)]
