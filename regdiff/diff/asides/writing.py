"""Differences between asides as changes, after those of the text, each shown in its own line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from regdiff.clean.key import squash, words_of
from regdiff.diff.asides.pairing import Difference
from regdiff.diff.asides.sides import COUNTER, Beside
from regdiff.diff.changes import ChangeList, Marked, op_of, segments
from regdiff.diff.classing.classes import Verdict
from regdiff.model.aside import Aside
from regdiff.model.change import Change, Comparison, Passage, SectionDiff, Segment, Unit
from regdiff.model.text import NOWHERE

_ON_THE_PAGE = ("furniture", "heading", "watermark", "legend", "contents")  # which another copy may read as text
_LONGEST_SUBJECT = 80  # characters, so that it stays one line


def with_asides(
    result: Comparison, found: Iterable[Difference], old: Beside, new: Beside, ledger: ChangeList
) -> Comparison:
    """`ledger` goes on from the result's changes."""
    ledger.changes = list(_read_as_text(result.changes, old, new))
    sections = list(result.sections)
    cells = {(c.new_place, frozenset(words_of(c.subject))) for c in result.changes if c.unit == "cell" and c.to_read}
    for each in _gathered(found):
        addresses = _address(each.old, old), _address(each.new, new)
        aside = each.new or each.old
        assert aside
        if aside.name == "stored value" and (aside.place, frozenset(words_of(aside.subject))) in cells:
            each = each._replace(verdict=Verdict("noise", "the cell shows this change"))
        subject = aside.subject[:_LONGEST_SUBJECT]
        first = len(ledger.changes)
        marked = _marked(each, Change(0, "replace", "noise", "", *addresses, "", "", subject=subject), ledger)
        if any(change.significance != "noise" for change in ledger.changes[first:]):
            named = [Segment(f"{subject}: ", f"{subject}: ")] if subject else []
            sections.append(SectionDiff(*addresses, 1, None, (Passage("text", (*named, *marked)),)))
    return replace(result, changes=tuple(ledger.changes), sections=tuple(sections))


def _gathered(found: Iterable[Difference]) -> Iterator[Difference]:
    """Contents that only one file has are one change, and not one an entry."""

    def key(each: Difference) -> object:
        aside = each.new or each.old
        alone = aside and aside.kind == "contents" and not (each.old and each.new)
        return (each.verdict, bool(each.old)) if alone else id(each)

    for _, group in groupby(list(found), key):
        first, *rest = group
        if rest:
            asides = [aside for each in (first, *rest) for aside in each[:2] if isinstance(aside, Aside)]
            whole = replace(asides[0], old="; ".join(aside.old for aside in asides))
            first = first._replace(old=whole) if first.old else first._replace(new=whole)
        yield first


def _address(aside: Aside | None, side: Beside) -> str | None:
    if aside is None:
        return None
    section = side.section_of(aside)
    what = "-".join(re.findall("[a-z]+", aside.name.lower()))
    return f"{section.address if section else side.home}/aside/{what}".lstrip("/")


def _marked(each: Difference, blank: Change, ledger: ChangeList) -> list[Segment]:
    old, new = each.old, each.new
    was, now = (aside.old if aside else "" for aside in (old, new))
    blank = replace(blank, old_place=old.place if old else NOWHERE, new_place=new.place if new else NOWHERE)
    if old and new and not new.fingerprint and not old.fingerprint and new.kind not in ("link", "value"):
        edits = ledger.edits(Marked(old.runs), Marked(new.runs))
        ids = []
        for edit in edits:
            a, b = was[edit.o1 : edit.o2].strip(), now[edit.n1 : edit.n2].strip()
            significance, reason = (
                each.verdict if each.verdict and edit.verdict.significance != "noise" else edit.verdict
            )
            if not (a + b).strip(COUNTER) or (COUNTER in (a, b) and (a + b).strip(COUNTER).isdecimal()):
                significance, reason = "noise", "page number"
            change = replace(blank, op=op_of(a, b), significance=significance, reason=reason, old=a, new=b)
            ids.append(ledger.add(replace(change, lead=edit.lead, trail=edit.trail)))
        return segments(was, now, edits, ids)
    assert each.verdict
    is_object = any(aside and aside.fingerprint for aside in (old, new))
    if is_object:
        was, now = (f"[{aside.old or aside.name}]" if aside else "" for aside in (old, new))
        now = f"[another {now[1:]}" if was == now else now
    change = replace(blank, op=op_of(was, now), significance=each.verdict.significance, reason=each.verdict.reason)
    unit: Unit = "object" if is_object else "words" if old and new else "paragraph"
    return [Segment(was, now, ledger.add(replace(change, old=was, new=now, unit=unit)))]


def _read_as_text(changes: Sequence[Change], old: Beside, new: Beside) -> Iterator[Change]:
    """A line that one copy has as text and the other has set aside is in both."""
    held = [{_letters(a.old) for a in side.asides if a.kind in _ON_THE_PAGE} - {""} for side in (old, new)]
    for change in changes:
        lines, other = (change.old, 1) if change.op == "delete" else (change.new, 0)
        one_sided = change.op in ("insert", "delete") and change.unit in ("words", "paragraph") and held[other]
        # A title that a running header repeats can really be deleted, so the other copy must lack no such header.
        if one_sided and all(_letters(line) in held[other] - held[1 - other] for line in lines.split("\n")):
            change = replace(change, significance="noise", reason="the other copy has this line as a header or footer")
        yield change


def _letters(line: str) -> str:
    return squash(re.sub(r"(?i)(?<=page )\d+(?: of \d+)?", "", line))
