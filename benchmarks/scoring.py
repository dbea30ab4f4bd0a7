"""The one rule by which every tool's changes are scored against the known answers. Spans are in letters and digits."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from benchmarks.planting import Answer, Pair, Span
from benchmarks.positions import places

PAGE = 3000  # characters: about 500 words
# Letters, about two sentences, that a change may mark outside what was planted. Without a bound, a tool that marked
# the whole text would find everything and raise no false alarm.
SPRAWL = 250
STRUCTURAL = ("move", "renumbering")

Outcome = Literal["named", "found", "buried", "hidden"]


@dataclass(frozen=True)
class Reported:
    """A change that a tool shows. `named` is "move" or "renumbering" where the tool calls it one."""

    old: Span
    new: Span
    named: str = ""
    editorial: bool = False


@dataclass(frozen=True)
class Score:
    outcomes: list[tuple[Answer, Outcome]]
    false: list[Reported]

    def counts(self) -> Counter[str]:
        """Keys are "false", a group ("edit", "move", "renumbering"), and a group with "found", "named" or "hidden"."""
        counts = Counter(false=len(self.false))
        for answer, outcome in self.outcomes:
            group = answer.kind if answer.kind in STRUCTURAL else "edit"
            counts[group] += 1
            counts[f"{group} found"] += outcome in ("named", "found")
            counts[f"{group} named"] += outcome == "named"
            counts[f"{group} hidden"] += outcome == "hidden"
        return counts


def placed(pair: Pair) -> list[Answer]:
    """The pair's answers, with places for their offsets."""
    old, new = places(pair.old), places(pair.new)
    return [Answer(a.kind, (old[a.old[0]], old[a.old[1]]), (new[a.new[0]], new[a.new[1]])) for a in pair.answers]


def _overlap(a: Span, b: Span) -> int:
    """0 where the two just meet, and less where letters part them."""
    return min(a[1], b[1]) - max(a[0], b[0])


def _touches(change: Reported, answer: Answer) -> bool:
    if change.editorial and answer.kind not in STRUCTURAL:
        return False
    return _overlap(change.old, answer.old) >= 0 or _overlap(change.new, answer.new) >= 0


def _sprawls(change: Reported, answers: Sequence[Answer]) -> bool:
    old = change.old[1] - change.old[0] - sum(max(_overlap(change.old, answer.old), 0) for answer in answers)
    new = change.new[1] - change.new[0] - sum(max(_overlap(change.new, answer.new), 0) for answer in answers)
    return max(old, new) > SPRAWL


def score(answers: Sequence[Answer], changes: Sequence[Reported]) -> Score:
    touched = {change: [answer for answer in answers if _touches(change, answer)] for change in changes}
    true = {change for change, near in touched.items() if near and not _sprawls(change, near)}
    outcomes: dict[Answer, Outcome] = dict.fromkeys(answers, "hidden")
    for change, near in touched.items():
        for answer in near:
            if change in true and change.named == answer.kind and _joins(change, answer):
                outcomes[answer] = "named"
            elif change in true and outcomes[answer] != "named":
                outcomes[answer] = "found"
            elif outcomes[answer] == "hidden":
                outcomes[answer] = "buried"
    return Score(list(outcomes.items()), [change for change in changes if change not in true])


def _joins(change: Reported, answer: Answer) -> bool:
    return _overlap(change.old, answer.old) >= 0 and _overlap(change.new, answer.new) >= 0
