"""Finding the paragraphs that may open a section."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from regdiff.model.blocks import Block, Paragraph
from regdiff.model.document import is_omission
from regdiff.model.label import ANNEXES, DIVISIONS, Label, Reading, is_first, label_of, readings, spell
from regdiff.model.prose import MONTHS, is_title
from regdiff.model.text import cut, tidy

# "relative" counts within a list ("b."), "absolute" gives its whole number ("5.2.1", "Rule 7"), a "division" only
# groups sections that are numbered without it ("Chapter 5"), and an "annex" holds all that follows it.
# A "term" is defined in its paragraph, and has no label.
Role = Literal["relative", "absolute", "division", "annex", "term"]

_RUN_IN = re.compile(r"[^.:;]{3,100}(?:\.[ —]|—)(?=\((?:1|a|i|A)\) [A-Z“\"])")
_LONE_TERM = re.compile(r"[A-Z][a-z]+(?:[ -][A-Za-z]+){0,5}\.—?")
_RUN_IN_TERM = re.compile(rf"{_LONE_TERM.pattern} ?(?<!\.)(?=(?:\(1\)|1\.) [A-Z])")
_TWO_LABELS = re.compile(r"(\(?)([a-zA-Z]|\d\d?)([.)]) ?\1([a-zA-Z]|\d\d?)\3(?= )")
_BILL = re.compile(r"[HS]\. \d+")  # the number of a bill, which has the look of a lettered item
_DATE = re.compile(rf"\d\d? (?:{'|'.join(MONTHS)}),? \d{{4}}\b")
_LEADER = re.compile(r"(?:\. ?){4,} ?[\divx]{1,5}$")
_VERSION = re.compile(r"(?i)\b(?:version|revision|release|edition)$")
_SHORTEST_CONTENTS = 3  # lines; fewer could be headings that happen to come twice
_RULE_NUMBER = re.compile(r"[1-9]\d{2,}|\d+[A-Z]\d+")  # no list counts this high from 1, but rulebooks start here


@dataclass(slots=True)
class Item:
    """A paragraph with something like a label. `rest` is its text without the label."""

    at: int
    label: Label
    rest: str
    titled: bool
    role: Role = "relative"
    after_omission: bool = False
    announced: bool = False  # the text before it ends with a colon
    lost: bool = False  # the label is inferred from its neighbours
    after_stop: bool = False  # the text before it ends a sentence
    led_into: bool = False  # the item just before it ends with a colon, or has no words of its own
    repeated: bool = False  # a division or annex whose number comes again in another
    rank: int = 0  # its level, if the file or its contents show it as a heading
    nested: bool = False  # the rank is a fact, heading or not

    @property
    def starts_list(self) -> bool:
        return self.role == "relative" and is_first(self.label.steps[0])


def split_run_ins(blocks: Sequence[Block]) -> list[Block]:
    """Parts a first subsection from its parent's line: "(d) Classes. (1) A market may", "(2)(a) A member"."""
    return [part for block in blocks for part in (_run_ins(block) if isinstance(block, Paragraph) else (block,))]


def _run_ins(paragraph: Paragraph) -> Iterator[Paragraph]:
    if paragraph.kind == "text" and (term := _RUN_IN_TERM.match(paragraph.text)):
        yield replace(paragraph, runs=tidy(cut(paragraph.runs, 0, term.end())))
        paragraph = Paragraph(cut(paragraph.runs, term.end()))
    while "(" in paragraph.text[1:120] and (label := label_of(paragraph.text)):
        text = paragraph.text
        at = len(text) - len(text[len(label.text) :].lstrip())
        inner = label_of(text[at:])
        if not (inner and inner.form == "()" and is_first(inner.steps[0]) and inner.steps != label.steps):
            if not (heading := _RUN_IN.match(text, at)):
                break
            at = heading.end()
        yield replace(paragraph, runs=tidy(cut(paragraph.runs, 0, at)))
        nested = paragraph.level if paragraph.kind != "heading" else None
        paragraph = Paragraph(cut(paragraph.runs, at), level=nested and nested + 1)
    yield paragraph


def is_lone_term(text: str) -> bool:
    """Whether a line is a few words that stand before a list in place of a sentence: "Late fee.—"."""
    return bool(_LONE_TERM.fullmatch(text)) and " means " not in text


def find_items(blocks: Sequence[Block], *, blackline: bool) -> list[Item]:
    """Each paragraph that opens with a label, whatever its role will be."""
    items: list[Item] = []
    for at, block in enumerate(blocks):
        if isinstance(block, Paragraph) and block.kind not in ("omission", "footnote"):
            label = (blackline and _two_labels(block.text)) or label_of(block.text)
            if label and label.form == "path" and at and _awaits_version(blocks[at - 1].text):
                continue
            if label and label.form == "bare" and _DATE.match(block.text):
                continue
            if label and not _LEADER.search(block.text[-24:]) and not _BILL.fullmatch(block.text):
                items.append(_item(blocks, at, label, block.text[len(label.text) :].lstrip()))
    for above, item in pairwise(items):
        item.led_into = above.at == item.at - 1 and (item.announced or not above.rest)
    return _without_contents(items)


def _awaits_version(text: str) -> bool:
    """Whether a long line broke just before its version number. A short one is a heading, such as "Version"."""
    return len(text) > 50 and bool(_VERSION.search(text[-10:])) and not label_of(text)


def _item(blocks: Sequence[Block], at: int, label: Label, rest: str) -> Item:
    block = blocks[at]
    assert isinstance(block, Paragraph)
    item = Item(at, label, rest, is_title(rest) or (block.kind == "heading" and 0 < len(rest) < 200))
    item.titled &= label.form not in ("question", "answer")  # "No." is a whole answer
    if at:
        item.after_omission, item.announced = is_omission(blocks[at - 1]), blocks[at - 1].text.endswith(":")
        item.after_stop = blocks[at - 1].text.endswith(".") and not is_lone_term(blocks[at - 1].text)
    return item


def _two_labels(text: str) -> Label | None:
    """An old label beside its replacement, "c.b.", read as the fused "cb."."""
    both = _TWO_LABELS.match(text)
    if not both or both[2] == both[4] or (both[2].isdigit() and " " not in both[0] and both[3] == "."):
        return None
    kinds = [{kind for kind, _ in readings(step)} for step in (both[2], both[4])]
    return Label(both[0], (both[2] + both[4],), "()" if both[1] else both[3]) if kinds[0] & kinds[1] else None


def _without_contents(items: list[Item]) -> list[Item]:
    """Drops a table of contents: an unbroken run of headings that all come again, and then with text."""

    def heading(item: Item) -> tuple[tuple[str, ...], str]:
        return item.label.steps, item.rest.rstrip("0123456789. ").lower()

    last = {heading(item): n for n, item in enumerate(items)}
    run = 0
    while run < len(items) and last[heading(items[run])] > run and items[run].at - items[0].at <= run * 1.2 + 1:
        run += 1
    short = all(len(item.rest) < 120 and not item.rest.endswith((".", ";", ",")) for item in items[:run])
    return items[run:] if run >= _SHORTEST_CONTENTS and short else items


def assign_roles(items: list[Item]) -> None:
    named = Counter((item.label.form, item.label.steps) for item in items if item.label.form.isalpha())
    forms = Counter(form for form, _ in named)
    repeats = Counter(form for (form, _), count in named.items() if count > 1)
    for item in items:
        form, steps = item.label.form, item.label.steps
        if form in DIVISIONS or form in ANNEXES:
            item.role = "division" if form in DIVISIONS else "annex"
            item.repeated = repeats[form] > 0
        elif len(steps) > 1 or (form == "." and _RULE_NUMBER.fullmatch(steps[0]) and item.titled):
            item.role = "absolute"
        elif form in ("section", "rule", "article", "item") and not (
            named[form, ("1",)] > 1 and repeats[form] * 4 > forms[form]
        ):
            item.role = "absolute"  # unless "Section 1" starts again in every article
    # The "5." that heads "5.1" is the last one before it, and a heading or a title if any is.
    waiting: list[Item] = []
    current = None
    for item in items:
        if item.role == "relative" and item.label.form in (".", "bare"):
            waiting.append(item)
            if len(waiting) == 1 and _is_next_chapter(item, current):
                item.role, waiting, current = "absolute", [], item.label.steps[0]
        elif item.role == "absolute":
            heads = [each for each in waiting if each.label.steps[0] == item.label.steps[0] != current]
            if heads and len(item.label.steps) > 1:
                head = max(reversed(heads), key=lambda each: (each.rank > 0, each.titled))
                if head.titled or not (current and _counts_from_one(waiting, head)):
                    head.role = "absolute"
            waiting, current = [], item.label.steps[0]


def _is_next_chapter(item: Item, current: str | None) -> bool:
    """Whether a heading "9." that has no "9.1" goes on from the sections before it, such as "6.2"."""
    step = item.label.steps[0]
    return bool(item.rank and current and (current + step).isdecimal() and 0 < int(current) < int(step))


def _counts_from_one(items: list[Item], last: Item) -> bool:
    """Whether an item is reached by a list that starts among these, and so belongs to the section above."""
    due = 1
    for item in items:
        if item is last:
            break
        due = 2 if item.label.steps == ("1",) else due + (item.label.steps == (str(due),))
    return due > 1 and last.label.steps == (str(due),)


def with_lost_labels(items: list[Item], blocks: Sequence[Block]) -> list[Item]:
    """Labels the bare bullets that stand just where a list misses as many items."""
    labelled = {item.at for item in items}
    bullets = [n for n, block in enumerate(blocks) if getattr(block, "kind", None) == "bullet" and n not in labelled]
    if not bullets:
        return items
    lost: list[Item] = []
    latest: dict[tuple[str, str], tuple[int, int]] = {}  # each list's last value, and its place
    floor = -1
    for item in items:
        if item.role != "relative":
            floor = item.at
            continue
        options = readings(item.label.steps[0])
        for kind, value in options:
            previous, since = latest.get((kind, item.label.form), (0, -1))
            missing = value - 1 - (previous if previous < value else 0)
            first, end = bisect_right(bullets, max(since, floor)), bisect_right(bullets, item.at)
            filled = 0 < missing <= end - first and _fill_gap(bullets, range(first, end), missing, item.at, blocks)
            if filled:
                for number, at in enumerate(bullets[end - missing : end], value - missing):
                    step = spell(Reading(kind, number))
                    label = Label(item.label.text.replace(item.label.steps[0], step), (step,), item.label.form)
                    lost.append(replace(_item(blocks, at, label, blocks[at].text), lost=True))
                del bullets[end - missing : end]
            if filled or len(options) == 1 or missing <= 1:  # the numeral "(ii)" does not carry the letters on
                latest[kind, item.label.form] = value, item.at
    return sorted([*items, *lost], key=lambda item: item.at)


def _fill_gap(bullets: list[int], between: range, missing: int, at: int, blocks: Sequence[Block]) -> bool:
    """Whether the last of the bullets between two items of a list are the missing ones.

    They are if just as many lead up to the item, or if there are no others and no colon makes them a list of their own.
    """
    start = between.stop - missing
    if bullets[start] == at - missing:
        return start == between.start or bullets[start - 1] != at - missing - 1
    return start == between.start and not any(blocks[n - 1].text.endswith(":") for n in bullets[start : between.stop])
