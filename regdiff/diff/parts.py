"""Parts that answer to each other, compared."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.clean.words import Vocabulary
from regdiff.diff.asides import Beside, differences, with_asides
from regdiff.diff.blackline import Writer
from regdiff.diff.changes import ChangeList
from regdiff.diff.classing.classes import Copy, Judge
from regdiff.diff.overlay import is_excerpt
from regdiff.diff.plan import plan
from regdiff.diff.text.sentences import with_moved_sentences
from regdiff.model.address import exchange_of
from regdiff.model.blocks import Notice
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Document, Section, walk

_MAY_BE_OMITTED = "only one draft has this, and the other has a sign of omission there"
_STRUCTURED = ("docx", "html", "xlsx", "pdf", "xml")
_COARSE = Notice(
    "coarse", "a very long stretch had too little in common to align word by word, so its changes are marked broadly"
)


class Pair(NamedTuple):
    """A part as it was and as it is. `struck` is the new one before its own marks."""

    old: Section
    new: Section
    struck: Section | None = None

    @classmethod
    def of(cls, old: Section | None, new: Section | None, struck: Section | None = None) -> "Pair":
        """A part that one side lacks faces an empty one."""
        held = old or new or Section("")
        nothing = Section(held.address, held.number)
        return cls(old or nothing, new or nothing, struck)

    def without_heading_style(self) -> "Pair":
        """How a filing heads a rule ("X Rule 7", "X" over "7.") is no part of the rule."""
        both = self.old.label and self.new.label and self.old.number == self.new.number
        return self._replace(old=replace(self.old, label=self.new.label)) if both else self


def compare_parts(
    old: Document, new: Document, pairs: Sequence[Pair], *, own_marks: bool = False, drafts: bool = False
) -> Comparison:
    """The comparison of these parts. The documents say where they came from, and how each side spells."""
    ledger = ledger_of(old, new, pairs, own_marks=own_marks)
    writer = Writer(ledger)
    for pair in pairs:
        first = len(ledger.changes)
        gone, added = (root == Section(root.address, root.number) for root in (pair.new, pair.old))
        if gone != added and (exchange_of(pair.old.address) or not own_marks):
            writer.write_whole(pair.old if gone else pair.new, gone=gone)
            unsure = drafts and any(map(is_excerpt, (new if gone else old).after)) and exchange_of(pair.old.address)
            doubted = {change.old or change.new for change in ledger.changes[first:] if unsure}
        else:
            aligned = plan(pair.old, pair.new, ledger.differ, pair.struck, drafts=drafts)
            writer.write(aligned)
            doubted = {para.text for para in aligned.doubted}
        if doubted:
            ledger.changes[first:] = [_weighed(change, doubted) for change in ledger.changes[first:]]
    warnings = (*dict.fromkeys(old.warnings + new.warnings), *[_COARSE] * ledger.differ.coarsened)
    changes, gaps = tuple(ledger.changes), tuple(writer.not_compared)
    return with_moved_sentences(Comparison(old, new, changes, writer.sections(), gaps, warnings, own_marks))


def with_part_asides(result: Comparison, pair: Pair, old: Beside, new: Beside) -> Comparison:
    """Adds what differs beside one part. Where a text may be an excerpt, only what both sides have is compared."""
    if not old.asides and not new.asides:
        return result
    whole = pair.old.address == "body" and not any(map(is_excerpt, (*old.roots, *new.roots, pair.old, pair.new)))
    found = [each for each in differences(old, new) if whole or (each.old and each.new)]
    old, new = replace(old, home=pair.old.address), replace(new, home=pair.new.address)
    return with_asides(result, found, old, new, ledger_of(result.old, result.new, [pair]))


def _weighed(change: Change, doubted: set[str]) -> Change:
    """A change that only adds or deletes text for which the other side's sign of omission could stand."""
    text = change.old or change.new
    whole = text in doubted or doubted.issuperset(text.split("\n"))
    if whole and change.significance == "substantive" and change.op in ("insert", "delete"):
        return replace(change, significance="uncertain", reason=_MAY_BE_OMITTED)
    return change


def ledger_of(old: Document, new: Document, pairs: Sequence[Pair], *, own_marks: bool = False) -> ChangeList:
    judge = judge_of(old, new, [pair.old for pair in pairs], [pair.new for pair in pairs], exact=own_marks)
    blackline = [block for exhibit in new.exhibits if exhibit.marked for block in exhibit.blocks]
    return ChangeList(judge, own_marks=own_marks, blackline=blackline)


def judge_of(
    old: Document, new: Document, olds: Sequence[Section], news: Sequence[Section], *, exact: bool = False
) -> Judge:
    return Judge(_copy(old, olds, exact), _copy(new, news, exact))


def _copy(document: Document, roots: Sequence[Section], exact: bool) -> Copy:
    """The parts compared spell for their side, and so does the rest of its document."""
    whole = {root.address: root for root in (*document.after, *roots)}.values()
    vocabulary = Vocabulary(lambda: (line for section in walk(whole) for line in section.lines()))
    return Copy(document.lossy and not exact, vocabulary, document.lossy or document.format not in _STRUCTURED)
