"""What a blackline does to each of its lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from regdiff.amend.lines import Line, lines_of
from regdiff.clean.key import squash
from regdiff.diff.sections.pairing import pair_sections
from regdiff.diff.text.likeness import candidates, likeness
from regdiff.diff.text.sequence import Differ, equal_stretches, heaviest_chain
from regdiff.model.document import Section
from regdiff.model.text import Style

_EDITED = 0.4  # likeness from which two lines whose marks say nothing are one


@dataclass(eq=False, slots=True)
class Step:
    """A line before and after the marks: `old` is None for one that they insert, and `new` for one that they strike."""

    old: Line | None
    new: Line | None

    @property
    def line(self) -> Line:
        line = self.old or self.new
        assert line
        return line

    @property
    def relabels(self) -> bool:
        if not (self.old and self.new and self.old.opens and self.new.opens):
            return False
        return self.old.head.section.number != self.new.head.section.number

    @property
    def changes(self) -> bool:
        if self.line.is_sign:
            return False
        return not (self.old and self.new) or self.old.text != self.new.text or self.relabels


def steps_of(before: Section, after: Section) -> list[Step]:
    """In the order of the text. The first step is that of the top section."""
    olds, news = lines_of(before), lines_of(after)
    if before is after:
        return [Step(line, line) for line in olds]
    nodes = pair_sections(before, after, own_marks=True)[0]
    partners = {id(node.section): id(node.partner.section) for node in nodes if node.partner and not node.moved}

    def key(line: Line, mark: Style) -> object:
        if line.opens:
            return partners.get(id(line.head.section), line) if mark == Style.DELETED else id(line.head.section)
        return line if line.runs and not _unmarked(line, mark) and _has(line, mark) else line.text

    hunks = Differ().hunks([key(line, Style.DELETED) for line in olds], [key(line, Style.INSERTED) for line in news])
    steps: list[Step] = []
    for same, hunk in zip(equal_stretches(hunks, len(olds), len(news)), [*hunks, None], strict=True):
        steps += map(Step, olds[same.i1 : same.i2], news[same.j1 : same.j2])
        if hunk:
            steps += _paired(olds[hunk.i1 : hunk.i2], news[hunk.j1 : hunk.j2])
    return steps


def _paired(olds: Sequence[Line], news: Sequence[Line]) -> Iterator[Step]:
    pairs = candidates([line.words for line in olds], [line.words for line in news])
    chain = heaviest_chain([(i, j, score) for i, j in pairs if (score := _score(olds[i], news[j]))])
    i = j = 0
    for x, y in [*chain, (len(olds), len(news))]:
        yield from (Step(line, None) for line in olds[i:x])
        yield from (Step(None, line) for line in news[j:y])
        if x < len(olds):
            yield Step(olds[x], news[y])
        i, j = x + 1, y + 1


def _score(old: Line, new: Line) -> float:
    """Two lines are one if the marks leave the same of each."""
    if old.opens or new.opens or bool(old.grid) != bool(new.grid) or old.is_sign != new.is_sign:
        return 0.0
    was, now = _unmarked(old, Style.DELETED), _unmarked(new, Style.INSERTED)
    if not was or not now:
        return 0.0
    alike = likeness(old.words, new.words)
    return 1 + alike if was == now else alike * (alike >= _EDITED)


def _unmarked(line: Line, mark: Style) -> str:
    return squash("".join(run.text for run in line.runs if not run.style & mark))


def _has(line: Line, mark: Style) -> bool:
    return any(run.style & mark for run in line.runs)
