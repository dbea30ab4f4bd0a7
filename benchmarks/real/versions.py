"""Two versions as PDF. The answer is a word diff, section by section, of the XML of the same two as Word."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from rapidfuzz.distance import Indel

import regdiff
from benchmarks.figures import Figure, table
from benchmarks.planting import Answer
from benchmarks.positions import carrier, letters
from benchmarks.real.texts import POLICY, Headed, content, document, plain, word_sections
from benchmarks.scoring import Reported, score
from benchmarks.tools import PEERS, by_regdiff, peers_at_hand
from regdiff.model.address import split_aside

WHAT = "two versions as PDF"
_VERSIONS = ("2.5", "2.6")
# Letters. Two right diffs may set one edit a few words apart, or keep a stray "the" in the middle of it.
_SLACK = 20


def _printed(section: Headed) -> str:
    return f"{section.number} {section.title} {section.text}\n"


def answers(old: Sequence[Headed], new: Sequence[Headed]) -> list[Answer]:
    """The runs of words, punctuation included, that differ in the numbered sections."""
    found: list[Answer] = []
    at = [0, 0]
    for was, now in zip(old, new, strict=True):
        a, b = _printed(was).split(), _printed(now).split()
        for tag, i1, i2, j1, j2 in Indel.opcodes(a, b).as_list():
            ends = [at[0] + letters("".join(a[i1:i2])), at[1] + letters("".join(b[j1:j2]))]
            if tag != "equal" and now.number:
                if found and at[0] - found[-1].old[1] < _SLACK:
                    last = found.pop()
                    at = [last.old[0], last.new[0]]
                found.append(Answer("edit", (at[0], ends[0]), (at[1], ends[1])))
            at = ends
    return found


def scored(old: Sequence[Headed], new: Sequence[Headed], changes: Sequence[Reported]) -> tuple[int, int]:
    """How many edits are missed, and how many changes are false, in the numbered sections."""
    numbered = [n for n, section in enumerate(new) if section.number]
    start, end = (letters("".join(map(_printed, new[:n]))) for n in (numbered[0], numbered[-1] + 1))
    inside = [replace(change, editorial=False) for change in changes if change.new[1] > start and change.new[0] < end]
    counts = score(answers(old, new), inside).counts()
    return counts["edit"] - counts["edit found"], counts["false"]


def measure(shared: Path) -> tuple[Figure, str]:
    old, new = (word_sections(content(shared, f"{POLICY}{version}.docx")) for version in _VERSIONS)
    texts = ["".join(map(_printed, sections)) for sections in (old, new)]
    extracted = [plain(content(shared, f"{POLICY}{version}.pdf")) for version in _VERSIONS]
    counts = {}
    for first, second in (("pdf", "pdf"), ("pdf", "docx"), ("docx", "pdf")):
        names = f"{POLICY}{_VERSIONS[0]}.{first}", f"{POLICY}{_VERSIONS[1]}.{second}"
        result = regdiff.compare(*(document(shared, name) for name in names))
        asides = {c.id: split_aside(c.address)[0] for c in result.changes if split_aside(c.address)[1]}
        shown = by_regdiff(result, *texts)
        missed, false = scored(old, new, [change for n, change in shown.items() if n not in asides])
        # The answer has no links or pictures, so a change to one in a numbered section is taken for false.
        false += sum(asides.get(n, "").removeprefix("body/")[:1].isdigit() for n in shown)
        counts[f"regdiff, {first} to {second}"] = missed, false
    was, now = map(carrier, extracted, texts)
    for peer in peers_at_hand():
        changes = PEERS[peer](*extracted)
        carried = [Reported((was(c.old[0]), was(c.old[1])), (now(c.new[0]), now(c.new[1]))) for c in changes]
        counts[peer] = scored(old, new, carried)
    missed, false = counts["regdiff, pdf to pdf"]
    best = min(peers_at_hand(), key=lambda peer: sum(counts[peer]))
    measured = f"{missed} of {len(answers(old, new))} edits missed, {false} false; {best} {counts[best][0]} and "
    figure = Figure(WHAT, f"{measured}{counts[best][1]}", "none missed, none false", not missed + false)
    return figure, table(("policy v2.5 to v2.6", "missed", "false"), ((tool, *each) for tool, each in counts.items()))
