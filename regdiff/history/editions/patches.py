"""What a filing makes of the text in force: its marks applied, and what it does not print left standing."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from regdiff.amend import as_printed, patch
from regdiff.diff.overlay import amend, is_excerpt
from regdiff.diff.parts import Pair, compare_parts
from regdiff.history.editions.copies import Copy
from regdiff.model.address import cite
from regdiff.model.amendment import Conflict
from regdiff.model.blocks import Notice, Table
from regdiff.model.change import Change
from regdiff.model.document import Document, Section, is_omission, readdressed
from regdiff.model.history import Edition


class Amended(NamedTuple):
    """`stood` is the text on the eve of a blackline, as far as that shows it, and `text` is the text from then on."""

    stood: Section | None
    text: Section | None
    warnings: tuple[Notice, ...] = ()


def amended(
    editions: Sequence[Edition], copy: Copy, before: Section | None, after: Section | None, following: Section | None
) -> Amended:
    """`before` is None for a clean copy. `following` is the next amendment's before."""
    known = editions[-1].text if editions else None
    if known is None:
        return Amended(before, after)
    if copy.marked:
        before, after = before or _bare(after), after or _bare(before)
    if after is None:
        return Amended(before and _laid_over(known, before, copy), None)
    if before is None:
        return _clean(known, after, copy)
    stood, text, warnings = _Blackline(editions, known, copy, _as(before, known), _as(after, known)).result(following)
    return Amended(stood, text and _as(text, after if before.address != after.address else known), warnings)


def differences(old: Section | None, new: Section | None, *, lossy: bool) -> list[Change]:
    """Those that a person has to read."""
    if old == new:
        return []
    document = Document("", "archive", (), (), lossy=lossy)
    changes = compare_parts(document, document, [Pair.of(old, new).without_heading_style()]).changes
    return [change for change in changes if change.significance != "noise"]


class _Blackline:
    def __init__(self, editions: Sequence[Edition], known: Section, copy: Copy, before: Section, after: Section):
        self.editions, self.known, self.copy, self.before, self.after = editions, known, copy, before, after
        self.lossy = editions[-1].lossy or copy.document.lossy

    def result(self, following: Section | None) -> Amended:
        known, before, after = self.known, self.before, self.after
        stood = _laid_over(known, before, self.copy)
        if self.copy.marked and (unexplained := self._distance(known, stood)):
            return self._crossing(stood, unexplained, following)
        return self._applied_to(stood) if before != after else Amended(stood, stood)

    def _crossing(self, stood: Section, unexplained: int, following: Section | None) -> Amended:
        """A blackline of other words than those in force may have been drawn up while another filing was pending."""
        known = self.known
        if self.editions[-1].effective == self.copy.stored.effective:
            return self._patched(known)
        if following and not self.lossy and not self._distance(known, as_printed(stood, _as(following, known))):
            return self._patched(known)  # it prints the words of the next one, which was filed first
        nearest = None
        for base in self._drawn_on():
            shown = _laid_over(base, self.before, self.copy)
            if (distance := self._distance(base, shown)) < unexplained:
                nearest, unexplained = (base, shown), distance
        if nearest is None:
            return self._applied_to(stood)
        return self._patched(patch(known, *nearest).text if unexplained else known)

    def _drawn_on(self) -> list[Section]:
        """The earlier texts that were in force at some time since the filing was made, the latest first."""
        filing = self.copy.stored.filing
        filed = (filing and filing.filed) or date.max
        pairs = zip(self.editions, self.editions[1:], strict=False)
        return [_as(old.text, self.known) for old, new in pairs if old.text and new.effective >= filed][::-1]

    def _distance(self, old: Section, new: Section) -> int:
        changes = differences(old, new, lossy=self.lossy)
        return sum(c.significance == "substantive" and (c.op != "insert" or self.copy.inserts) for c in changes)

    def _applied_to(self, stood: Section) -> Amended:
        """Where the filing accounts for all of the text, its own after is kept, as it is set."""
        if _words(stood) != _words(amend(self.known, self.before)):
            return self._patched(stood)
        own = amend(stood, self.after, self.before)
        if is_excerpt(self.before) and not (patched := self._patched(stood)).warnings and patched.text:
            was, now = _words(own), _words(patched.text)
            if was != now and sorted(was) == sorted(now):  # the signs leave open where an insertion goes
                return patched
        return Amended(stood, own)

    def _patched(self, stood: Section) -> Amended:
        text, conflicts, _ = patch(stood, self.before, self.after)
        return Amended(stood, text, tuple(_conflict(self.copy, each) for each in conflicts))


def _conflict(copy: Copy, conflict: Conflict) -> Notice:
    message = f"{copy.stored.title}, at {cite(conflict.address)}: {conflict.message} That place is left as it was."
    return Notice("conflict", message)


def _laid_over(known: Section, printed: Section, copy: Copy) -> Section:
    """The known text with a blackline's wording. Where only its signs leave anything out, it keeps its own setting."""
    signed = amend(known, printed)
    whole = known.address == "advisory" or (copy.whole and not _is_partial(known, printed))
    if whole or _words(known) == _words(signed):
        return signed
    text = as_printed(known, printed)
    return signed if _words(text) == _words(signed) else text


def _clean(known: Section, after: Section, copy: Copy) -> Amended:
    """A clean copy is the whole text, unless it has signs of omission, skips a number, or is at most half as long."""
    if is_excerpt(after):
        return Amended(None, _laid_over(known, after, copy))
    if not copy.stored.filing or after.address == "advisory" or not _is_partial(known, after):
        return Amended(None, after)
    text = as_printed(known, after)
    if _words(text) == _words(after):
        return Amended(None, after)
    message = f"{copy.stored.title} prints only a part of {cite(known.address)}, so the rest is taken to stand"
    return Amended(None, text, (Notice("excerpt", message),))


def _is_partial(known: Section, printed: Section) -> bool:
    numbers = {section.address for section in printed.walk()}
    for section in known.walk():
        shown = [child.address in numbers for child in section.children if child.number]
        if shown != sorted(shown, reverse=True):
            return True
    return 2 * _length(printed) <= _length(known)


def _length(text: Section) -> int:
    """In paragraphs and rows, without headings and header rows, which an excerpt repeats."""
    blocks = (block for section in text.walk() for block in section.blocks)
    return sum(len(b.rows) - 1 if isinstance(b, Table) else b.text.endswith((".", ";", ":")) for b in blocks)


def _bare(text: Section | None) -> Section | None:
    """The other side of sections that are inserted or struck without the heading of their rule."""
    stands_in = text and text.title is None and text.children and any(map(is_omission, text.blocks[:1]))
    return replace(text, children=()) if text and stands_in else None


def _as(text: Section, other: Section) -> Section:
    """A rule under another's number."""
    if text.address == other.address:
        return text
    return replace(readdressed(text, other.address), number=other.number, label=other.label)


def _words(text: Section) -> list[str]:
    return [
        word
        for section in text.walk()
        for block in section.content
        for word in block.text.split()
        if not is_omission(block)
    ]
