"""Which level each label belongs to, judged by sequence.

"(i)" after "(h)" is a letter, unless "(ii)" follows. So every reading of a label gets a cost, the few cheapest
outlines are kept going side by side, and the labels that come later decide between them.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from regdiff.model.label import Reading, inserted_after, readings, spell
from regdiff.model.limits import OUTLINE_DEPTH
from regdiff.outline.items import Item

# Costs. Only their order matters: a next label beats a new list, which beats a mended label, which beats a gap.
_NEW_LIST = 1.0
_INSERTED = 0.5  # "(1A)" after "(1)"
_OTHER_LEVEL = 0.3  # between headings; so little because extractors guess levels
_OTHER_SHAPE = 1.2  # a title among sentences, or a sentence among titles
_OTHER_FORM = 2.0  # "(b)" after "a."
_OTHER_RANK = 1.5  # a heading among list items, or a list item among headings
_MENDED = 2.5
_GAP = 3.0
_LATE_START = 4.0
_NO_LABEL = 4.5
_CLOSING = 0.05  # for each level closed, so that the nearest list wins a tie
_WIDEST_GAP = 25  # labels skipped; past this the number is a figure that happens to open a sentence
_KEPT = 4  # outlines
_CFR_LEVELS = ("1", "i", "A", "1", "i")  # below "(a)": the only scheme in wide use that has one kind of label twice
_OF_PART = re.compile(r"(?i) to part (\d+)")
_MISREAD_DIGITS = str.maketrans("lIO", "110")


class Level(NamedTuple):
    """An open section. `path` is its whole number if its label gives that."""

    kind: str
    form: str
    value: int
    titled: bool
    path: tuple[str, ...] = ()
    mended: bool = False
    rank: int = 0
    letter: str = ""  # of an annex


class Placement(NamedTuple):
    """Where an item goes: under the first `depth` open sections, with `number` as its step in the address."""

    depth: int
    number: str
    mended: str | None = None


_Stack = tuple[Level, ...]
_Option = tuple[float, _Stack, Placement | None]


class _Trail(NamedTuple):
    placement: Placement | None
    earlier: "_Trail | None"


def place(items: Sequence[Item], *, blackline: bool) -> list[Placement | None]:
    """A placement for each item, or None where its label is only text."""
    outlines: dict[_Stack, tuple[float, _Trail | None]] = {(): (0.0, None)}
    for item in items:
        grown: dict[_Stack, tuple[float, _Trail | None]] = {}
        for stack, (spent, trail) in outlines.items():
            for cost, after, placement in _options(stack, item, blackline):
                total = round(spent + cost, 6)  # so that a tie is one, and goes to the outline that led before it
                if after not in grown or total < grown[after][0]:
                    grown[after] = (total, _Trail(placement, trail))
        ranked = sorted(grown.items(), key=lambda entry: entry[1][0])[:_KEPT]
        outlines = {stack: state for stack, state in ranked if state[0] <= ranked[0][1][0] + _GAP}
    placements = []
    trail = next(iter(outlines.values()))[1]
    while trail:
        placements.append(trail.placement)
        trail = trail.earlier
    return placements[::-1]


def _options(stack: _Stack, item: Item, blackline: bool) -> Iterator[_Option]:
    label = item.label
    if item.role == "absolute":
        yield _absolute(stack, item)
    elif item.role == "term":
        depth = next((n for n, level in enumerate(stack) if level.kind == "term"), len(stack))
        yield 0.0, (*stack[:depth], Level("term", "term", 0, False)), Placement(depth, "")
    elif label.form in ("question", "answer"):
        yield _question_or_answer(stack, item)
    elif label.form == "comment":
        yield _comment(stack, item)
    elif item.role != "relative":
        yield _division(stack, item)
    elif item.nested:
        depth = _depth_by_rank(stack, item)
        kind, value = next(iter(readings(label.steps[0])), Reading("", 0))
        own = Level(kind, label.form, value, item.titled, rank=item.rank)
        yield 0.0, (*stack[:depth], own), Placement(depth, label.steps[0])
    else:
        step = label.steps[0]
        yield (1.5 if label.form == "bare" else _NO_LABEL) + _OTHER_RANK * (item.rank > 0), stack, None
        for reading in readings(step):
            yield from _relative(stack, item, reading, step)
        if len(step) > 1:
            yield from _inserted(stack, item, blackline)
        if (digits := step.translate(_MISREAD_DIGITS)) != step and digits.isdigit():
            for cost, after, placement in _relative(stack, item, Reading("1", int(digits)), digits):
                yield cost + _MENDED, after, placement and placement._replace(mended="misread label")
        if blackline and not item.after_omission:
            yield from _fused(stack, item)


def _absolute(stack: _Stack, item: Item) -> _Option:
    steps = item.label.steps
    depth = known = 0
    for n, level in enumerate(stack):
        if level.kind == "annex":
            depth, known = n + 1, int(len(steps) > 1 and steps[0] == level.letter)  # "B.2" in Annex B
        elif 0 < len(level.path) < len(steps) and steps[: len(level.path)] == level.path:
            depth, known = n + 1, len(level.path)
    if item.nested and not known and any(level.path for level in stack[: _depth_by_rank(stack, item)]):
        depth = _depth_by_rank(stack, item)  # a section that another quotes
    kind, value = next(iter(readings(steps[-1])), Reading("", 0))
    level = Level(kind, item.label.form, value, item.titled, steps, rank=item.rank)
    return 0.0, (*stack[:depth], level), Placement(depth, ".".join(steps[known:]))


def _depth_by_rank(stack: _Stack, item: Item) -> int:
    return next((n for n, level in enumerate(stack) if level.rank >= item.rank), len(stack))


def _division(stack: _Stack, item: Item) -> _Option:
    """A division stands at the top, unless it takes the one above to tell it from another of its number."""
    form, depth = item.label.form, 0
    while (
        item.repeated and item.role == "division" and depth < len(stack) and stack[depth].kind in ("division", "annex")
    ):
        if stack[depth].form == form:
            break
        depth += 1
    step = item.label.steps[0]
    own = Level(item.role, form, 0, item.titled, rank=item.rank, letter=step if step.isalpha() else "")
    number = f"{form.capitalize()}-{'.'.join(item.label.steps)}"
    if item.repeated and (part := _OF_PART.search(item.label.text)):
        number = f"Part-{part[1]}.{number}"
    return 0.0, (*stack[:depth], own), Placement(depth, number)


def _comment(stack: _Stack, item: Item) -> _Option:
    """Commentary or supplementary material, ".02", belongs to the whole rule above it."""
    depth = max((n + 1 for n, level in enumerate(stack) if level.path), default=0)
    if not depth:
        return 0.0, stack, None
    own = Level("comment", "comment", 0, item.titled, rank=item.rank)
    return 0.0, (*stack[:depth], own), Placement(depth, item.label.steps[0])


def _question_or_answer(stack: _Stack, item: Item) -> _Option:
    """Questions stand side by side under the last heading, each with its answer, "A", under it."""
    form = item.label.form
    asked = next((n for n, level in enumerate(stack) if level.form == "question"), None)
    if form == "question":
        depth = max((n + 1 for n, level in enumerate(stack) if level.titled), default=0) if asked is None else asked
        placement = Placement(depth, f"Q{item.label.steps[0]}")
    elif asked is None:
        return 0.0, stack, None
    else:
        placement = Placement(asked + 1, "A")
    return 0.0, (*stack[: placement.depth], Level(form, form, 0, False)), placement


def _relative(stack: _Stack, item: Item, reading: Reading, step: str) -> Iterator[_Option]:
    kind, value = reading
    form = item.label.form
    own = Level(kind, form, value, item.titled, rank=item.rank)
    inside = value == 1 and _opens_inner_list(stack, item, kind)
    for depth, level in enumerate(stack):
        if level.kind != kind or len(level.path) > 1:
            continue
        cost = _CLOSING * (len(stack) - depth - 1) + _OTHER_SHAPE * (level.titled != item.titled)
        cost += _OTHER_FORM * (level.form != form)
        if level.rank != item.rank:
            cost += _OTHER_LEVEL if level.rank and item.rank else _OTHER_RANK
        skipped = value - level.value - 1
        if 0 < skipped <= _WIDEST_GAP:
            cost += (_NEW_LIST if item.after_omission else _GAP) + skipped / 100
        elif value == 1 and not level.path:  # a second list under one parent
            cost += _NEW_LIST + (0.3 if item.announced and level.titled else -0.3) - _CLOSING * (len(stack) - depth)
            cost += _NEW_LIST * inside
        elif skipped == -1 and not level.path:  # one label used twice
            cost += _LATE_START
        elif skipped:
            continue
        yield cost, (*stack[:depth], own._replace(path=level.path and (step,))), Placement(depth, step)
    if len(stack) < OUTLINE_DEPTH and (value <= _WIDEST_GAP or item.titled or not stack):
        late = _NEW_LIST + 0.5 if item.after_omission else _LATE_START
        if stack and stack[-1][:2] == (kind, form) and stack[-1].value < value:
            late += _NEW_LIST  # "3." after "1." is that list with a gap, sooner than a list inside it
        depth = _depth_of_new_list(stack, item)
        yield (_NEW_LIST if value <= 1 else late + min(value, 30) / 100), (*stack[:depth], own), Placement(depth, step)


def _opens_inner_list(stack: _Stack, item: Item, kind: str) -> bool:
    """Whether a first label belongs under the last section, though a list of its kind is open further out."""
    if item.led_into or (stack and stack[-1].kind == "term" and not item.after_stop):
        return True
    kinds = (*(level.kind for level in stack[-3:] if level.form == "()"), kind)
    return item.label.form == "()" and kinds in (_CFR_LEVELS[:4], _CFR_LEVELS[1:])


def _depth_of_new_list(stack: _Stack, item: Item) -> int:
    """A list is no part of a definition that has ended, nor a heading of the list items above it."""
    depth = len(stack)
    if item.rank and any(level.rank for level in stack):
        while not (stack[depth - 1].rank or stack[depth - 1].titled or stack[depth - 1].path):
            depth -= 1
    elif stack and stack[-1].kind == "term" and item.after_stop:
        depth -= 1
    return depth


def _inserted(stack: _Stack, item: Item, blackline: bool) -> Iterator[_Option]:
    """Labels of several signs: "(1A)" and "(ba)" put into a list, "(za)" before it, and a list "(aa)", "(bb)"."""
    step, form = item.label.steps[0], item.label.form
    cost = _GAP if blackline and step.isalpha() else _INSERTED  # there, two letters are sooner an old and a new label
    for kind, value in inserted_after(step):
        own = Level(kind, form, value, item.titled, rank=item.rank)
        for depth, level in enumerate(stack):
            if level[:3] == own[:3] and len(level.path) < 2:
                after = (*stack[:depth], own._replace(path=level.path and (step,)))
                yield cost + _CLOSING * (len(stack) - depth - 1), after, Placement(depth, step)
        if not value and len(stack) < OUTLINE_DEPTH:
            yield cost + _NEW_LIST, (*stack, own), Placement(len(stack), step)
    if form == "()" and step.isalpha() and step == step[0] * 2:
        reading = Reading("aa" if step.islower() else "AA", readings(step[0])[0].value)
        if reading.value == 1 or any(level.kind == reading.kind for level in stack):
            yield from _relative(stack, item, reading, step)


def _fused(stack: _Stack, item: Item) -> Iterator[_Option]:
    """Reads "cb." as the next label of an open list. Once a list has one such, its other labels may be misread."""
    step = item.label.steps[0]
    for depth, level in enumerate(stack):
        if level.form != item.label.form or level.path or level.kind not in ("a", "A", "1"):
            continue
        due = spell(Reading(level.kind, level.value + 1))
        if step == due or step.isdigit() != due.isdigit() or step.islower() != due.islower():
            continue
        if step.isdigit():
            others = (step.removeprefix(due), step.removesuffix(due))
            fused = any(other and other != step and abs(int(other) - int(due)) <= 3 for other in others)
        else:
            fused = len(step) == 2 or level.mended
        if fused:
            own = level._replace(value=level.value + 1, titled=item.titled, mended=True)
            cost = _MENDED + _CLOSING * (len(stack) - depth - 1) + _OTHER_SHAPE * (level.titled != item.titled)
            yield cost, (*stack[:depth], own), Placement(depth, due, "fused label")
