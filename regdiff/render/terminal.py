"""Results for a terminal. Without colour, deletions read `[-so-]` and insertions `{+so+}`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from regdiff.model.address import cite
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Document, Section
from regdiff.model.text import Side
from regdiff.render import wording
from regdiff.render.controls import safe
from regdiff.render.summary import headline, set_apart, summarise
from regdiff.render.tally import Tally

__all__ = ["blackline", "outline", "safe"]

# Deletions are struck and insertions underlined as well as coloured, as on the page.
_CODES = {"bold": "1", "dim": "2", "deleted": "31;9", "inserted": "32;4", "moved": "36", "uncertain": "33"}
_BRACKETS = {"deleted": ("[-", "-]"), "inserted": ("{+", "+}")}
_OPENING = 60  # characters of a section's heading or text in the outline, which leaves room for its address

_Span = tuple[str, str]  # text, and a key of _CODES or ""


@dataclass(frozen=True, slots=True)
class _Screen:
    """All text passes through here, and so through `safe`."""

    color: bool
    width: int = 100

    def paint(self, text: str, style: str = "") -> str:
        text = safe(text).replace("\n", " ")
        return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if self.color and style and text else text

    def fill(self, *spans: _Span, first: str = "", indent: int = 0) -> str:
        """The spans wrapped at spaces. A style is closed at each line's end, so that a pager can start anywhere."""
        lines: list[list[_Span]] = [[]]
        used = indent = indent or len(first)
        gap: _Span = ("", "")
        for word, next_gap in self._words(spans):
            length = sum(len(text) for text, _ in word)
            if lines[-1] and used + len(gap[0]) + length > self.width:
                lines.append([])
                used = indent
            for text, style in [gap, *word] if lines[-1] else word:
                if lines[-1] and lines[-1][-1][1] == style:
                    lines[-1][-1] = (lines[-1][-1][0] + text, style)
                else:
                    lines[-1].append((text, style))
                used += len(text)
            gap = next_gap
        painted = ("".join(self.paint(*span) for span in line) for line in lines)
        return first.ljust(indent) + ("\n" + " " * indent).join(painted)

    def _words(self, spans: Iterable[_Span]) -> Iterator[tuple[list[_Span], _Span]]:
        """Each stretch without a space, which may change style midway, and the space after it."""
        word: list[_Span] = []
        for text, style in spans:
            opening, closing = ("", "") if self.color or not text else _BRACKETS.get(style, ("", ""))
            for token in re.findall(r"\s+|\S+", opening + safe(text).replace("\n", " ¶ ") + closing):
                if not token.isspace():
                    word.append((token, style))
                elif word:
                    yield word, (" ", style)
                    word = []
        if word:
            yield word, ("", "")


def blackline(comparison: Comparison, *, color: bool, width: int = 100) -> str:
    """The summary, then each change but noise at its citation. Warnings are the caller's, for standard error."""
    screen, tally = _Screen(color, width), Tally.of(comparison.changes)
    lines = [screen.fill((wording.title(comparison), "bold"))]
    for role, document in wording.compared(comparison):
        known = "; ".join(f"{label.lower()} {value}" for label, value in wording.details(document))
        lines.append(screen.fill((known, "dim"), first=f"{role}: "))
    lines += ["", screen.fill((headline(comparison.changes), "bold"))]
    lines += [screen.fill((point.text, ""), first="  - ") for point in summarise(comparison.changes)]
    if apart := set_apart(comparison.changes):
        lines.append(screen.fill((apart, "dim")))
    if comparison.not_compared:
        lines += ["", screen.paint("Not compared", "bold")]
        lines += [screen.fill((line, ""), first="  - ") for line in wording.not_compared(comparison.not_compared)]
    numbers = tally.numbers()
    indent = max(map(len, numbers.values()), default=0) + 2
    for heading, changes in (("Changes", tally.text), ("Submission details", tally.submission)):
        if changes:
            lines += ["", screen.paint(heading, "bold")]
        for change in changes:
            lines += ["", *_change(screen, change, f"{numbers[change.id]}.".ljust(indent))]
    return "\n".join(lines) + "\n"


def _change(screen: _Screen, change: Change, number: str) -> Iterator[str]:
    places = wording.places(change)
    yield screen.fill(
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
    else:
        old, new = wording.marked_words(change)
        marked = [(old, "deleted"), (" " if screen.color and old and new else "", ""), (new, "inserted")]
    yield screen.fill((lead, ""), *marked, (trail, ""), indent=len(number))


def outline(document: Document, side: Side = "after", *, color: bool) -> str:
    """What was understood of a document: its details, its sections with their places, and the repairs made."""
    screen = _Screen(color)
    lines = [f"{label:<12}{screen.paint(value)}" for label, value in wording.details(document)]
    for exhibit in document.exhibits:
        if exhibit.name:
            form = "blackline" if exhibit.marked else "blackline without marks" if exhibit.announced else "clean"
            lines.append(
                f"{exhibit.word or 'Exhibit':<12}{screen.paint(exhibit.name)}: {form}{', excerpt' * exhibit.excerpt}"
            )
    marked = any(exhibit.marked for exhibit in document.exhibits)
    lines += ["", screen.paint(f"Sections, {side} the filer's marks" if marked else "Sections", "bold")]
    for section, depth in _tree(document.roots(side)):
        notes = ", ".join(filter(None, (str(section.place), section.mended and f"label mended: {section.mended}")))
        columns = (
            screen.paint(section.address if depth else f"{section.address} ({cite(section.address)})", "bold"),
            screen.paint(wording.shortened(section.heading or section.text[: _OPENING * 4], _OPENING, ending=False)),
            screen.paint(f"[{notes}]" if notes else "", "dim"),
        )
        lines.append("  " * (depth + 1) + "  ".join(filter(None, columns)))
    if document.repairs:
        lines += ["", screen.paint("Repairs", "bold")]
        repairs = Counter(repair.name for repair in document.repairs)
        lines += [f"{count:>7,}  {screen.paint(name)}" for name, count in repairs.most_common()]
    return "\n".join(lines) + "\n"


def _tree(roots: tuple[Section, ...]) -> Iterator[tuple[Section, int]]:
    stack = [(root, 0) for root in reversed(roots)]
    while stack:
        section, depth = stack.pop()
        yield section, depth
        stack += [(child, depth + 1) for child in reversed(section.children)]
