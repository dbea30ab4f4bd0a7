"""A sentence that is deleted in one place and inserted in another is one move."""

import re
from collections import defaultdict
from dataclasses import replace

from regdiff.clean.key import TOKEN, plain_key
from regdiff.diff.classing.classes import Verdict
from regdiff.diff.classing.context import OUT_OF_ORDER, REORDERED, speaks_of_order
from regdiff.diff.select import merged
from regdiff.model.change import Change, Comparison, Passage

_SHORTEST = 5  # words; a shorter sentence turns up in two places by chance
_SENTENCE = re.compile(r"[A-Z“\"(].*[.;!?][)”\"]?", re.S)
# A sentence that leans on its neighbour says something else beside another.
_LEANS = re.compile(
    r"(?:^|[.;] )(?:It|They|Such|That|Those|These|This(?! [A-Z])|However|Otherwise|But|Then|If (?:so|not))\b"
    r"|\b(?:preceding|foregoing|previous|next|following) sentence\b|\bthe foregoing\b"
)
_ELSEWHERE = Verdict("substantive", "moved to another paragraph")
_REPOINTED = Verdict("substantive", "reordered, where a sentence leans on the one before it")


def with_moved_sentences(result: Comparison) -> Comparison:
    gone: dict[tuple[str, ...], list[Change]] = defaultdict(list)
    for change in result.changes:
        if change.op == "delete" and (key := _key(change)):
            gone[key].append(change)
    moves = [
        (queue.pop(0), change)
        for change in (result.changes if gone else ())
        if change.op == "insert" and (queue := gone.get(_key(change)))
    ]
    if not moves:
        return result
    passages = {
        segment.change: block
        for section in result.sections
        for block in section.blocks
        if isinstance(block, Passage)
        for segment in block.segments
    }
    return merged(result, {(old.id, new.id): _move(old, new, passages) for old, new in moves})


def _key(change: Change) -> tuple[str, ...]:
    """Within one part: two exchanges' rules can lose and gain the same words."""
    text = change.old or change.new
    if change.unit not in ("words", "paragraph") or not change.to_read or len(text.split()) < _SHORTEST:
        return ()
    part = change.address.rpartition("/")[0] or change.address
    return (part, *map(plain_key, TOKEN.findall(text))) if _SENTENCE.fullmatch(text) else ()


def _move(old: Change, new: Change, passages: dict[int | None, Passage]) -> Change:
    passage, verdict = passages.get(old.id), _ELSEWHERE
    if passage and passage is passages.get(new.id):
        text = "".join(segment.new for segment in passage.segments)
        verdict = OUT_OF_ORDER if speaks_of_order(text) else _REPOINTED if _LEANS.search(text) else REORDERED
    return replace(
        new, op="move", significance=verdict.significance, reason=verdict.reason, unit="words", lead="", trail="",
        old=old.old, old_address=old.old_address, old_place=old.old_place,
    )  # fmt: skip
