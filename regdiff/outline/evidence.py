"""What a document shows of its outline beside its labels: levels, its contents, and the marks in its tables."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from regdiff.model.blocks import Block, Paragraph, Table
from regdiff.model.label import Label, follows, is_first
from regdiff.model.prose import is_title
from regdiff.model.text import Style
from regdiff.outline.items import Item

LOWEST = 99  # the rank of a heading whose level is unknown
_LONGEST_HEADING = 200  # characters
_BEFORE_NOTES = 3  # lines that may stand between a table and its first note, or between two notes
_FRONT = 4  # front matter holds less than one in so many of the labels
_NOTES = re.compile(r"(?i)(?:table |foot)?notes?(?: to .{1,40})?:?")
_GLUED_MARK = re.compile(r"(?<=[a-z]{3})(?:\d\d?(?:,\d\d?)*|\(\w\))(?=\s|$)")
_RAISED_DIGITS = re.compile("[⁰¹²³⁴-⁹]+")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_PREFIXED = re.compile(r"([A-Z]{3,6}) (\d{1,2}[A-Z]?(?:\.\d{1,3}[A-Z]{0,2}){0,2})(?= [A-Z])")


def key_of(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def is_listed(block: Block, listed: frozenset[str]) -> bool:
    """Whether the document's contents have this line."""
    return bool(listed) and len(block.text) <= _LONGEST_HEADING and key_of(block.text) in listed


def rank_items(items: list[Item], blocks: Sequence[Block], listed: frozenset[str]) -> None:
    nested = any(isinstance(b, Paragraph) and b.level and b.kind != "heading" for b in blocks)
    for item in items:
        block = blocks[item.at]
        assert isinstance(block, Paragraph)
        if block.level:
            item.rank, item.nested = block.level, nested
        elif item.rest and is_listed(block, listed):
            item.rank, item.titled = LOWEST, True
        elif listed and not item.rest and len(item.label.steps) > 1:  # its title may be on the next line
            heading = "".join(each.text[:_LONGEST_HEADING] for each in blocks[item.at : item.at + 2])
            item.rank = LOWEST if key_of(heading) in listed else 0


def with_prefixed(items: list[Item], blocks: Sequence[Block]) -> list[Item]:
    """Adds the headings of a sourcebook, "ABC 7.1 Controls", once its provisions show that "ABC" is its name."""
    names = {i.label.text.partition(" ")[0] for i in items if i.label.form == "path" and " " in i.label.text}
    if not names:
        return items
    found = {item.at: item for item in items}
    for at, block in enumerate(blocks):
        match = _PREFIXED.match(block.text) if isinstance(block, Paragraph) and at not in found else None
        if match and match[1] in names:
            rest = block.text[match.end() + 1 :]
            titled = is_title(rest) or (len(rest) <= _LONGEST_HEADING and rest[-1].isalpha())
            found[at] = Item(at, Label(match[0], tuple(match[2].split(".")), "section"), rest, titled)
    return [found[at] for at in sorted(found)]


def without_strays(items: list[Item]) -> list[Item]:
    """Drops a number that is no heading and does not fit between the headings around it: a reference, a figure."""
    numbers = [_number(item) if item.role == "absolute" else None for item in items]
    headings = [n for n, item in enumerate(items) if item.rank and numbers[n]]
    taken = {numbers[n] for n in headings if len(items[n].label.steps) > 1}
    strays = {n for n, item in enumerate(items) if not item.rank and numbers[n] in taken}
    if headings and items[headings[0]].rank == LOWEST and _FRONT * headings[0] < len(items):
        strays.update(_in_front_matter(numbers, headings[0]))
    divisions: dict[str, Item] = {}
    for n, item in enumerate(items):
        if item.role == "division":  # "Title 17 Loans", far below "Title III", names another law's title
            top = divisions.setdefault(item.label.form, item)
            if 0 < top.rank < item.rank and top.label.steps[0].isdigit() != item.label.steps[0].isdigit():
                strays.add(n)
    for first, last in pairwise(headings):
        low, high = numbers[first], numbers[last]
        if not (low and high and low < high):
            continue
        for n in range(first + 1, last):
            if number := numbers[n]:
                fits = low < number < high
            else:
                fits = items[n].role not in ("annex", "division") or len(high) == 1 or low[0] != high[0]
            if not fits and not items[n].rank:
                strays.add(n)
    return [item for n, item in enumerate(items) if n not in strays]


def _in_front_matter(numbers: Sequence[tuple[int, ...] | None], first: int) -> Iterator[int]:
    """The numbers, such as a list of revisions, before the count that leads to the contents' first heading."""
    lowest, ended = numbers[first] or (), False
    for n in reversed(range(first)):
        if number := numbers[n]:
            ended = ended or number >= lowest
            lowest = number
            if ended:
                yield n


def _number(item: Item) -> tuple[int, ...] | None:
    return tuple(map(int, item.label.steps)) if all(map(str.isdecimal, item.label.steps)) else None


def without_table_notes(items: list[Item], blocks: Sequence[Block]) -> list[Item]:
    """Drops the list under a table that the table's marks call, or that is headed "Notes"."""
    labelled = {item.at: item for item in items}
    marks: set[str] = set()
    for at, block in enumerate(blocks):
        if not isinstance(block, Table):
            marks = set()
            continue
        marks |= _marks(block)  # of all its parts, where a page break parted it
        notes, headed = _list_below(at, blocks, labelled)
        called = [n for n, note in enumerate(notes) if note.label.steps[0] in marks]
        if headed or called:
            end = called[-1] + 1 if called else 1
            while end < len(notes) and not notes[end].titled:
                end += 1
            for note in notes[:end]:
                del labelled[note.at]
    return list(labelled.values())


def _marks(table: Table) -> set[str]:
    raised = " ".join(run.text for run in table.runs if run.style & Style.RAISED)
    text = table.text
    written = " ".join([*_GLUED_MARK.findall(text), *_RAISED_DIGITS.findall(text)]).translate(_LOWERED)
    return set(re.findall(r"\w+", f"{raised} {written}"))


def _list_below(table: int, blocks: Sequence[Block], labelled: dict[int, Item]) -> tuple[list[Item], bool]:
    """The list that starts just below a table, and whether a line calls it notes."""
    notes: list[Item] = []
    headed = False
    for at in range(table + 1, len(blocks)):
        block, item = blocks[at], labelled.get(at)
        if not isinstance(block, Paragraph) or at - (notes[-1].at if notes else table) > _BEFORE_NOTES:
            break
        if not notes and _NOTES.fullmatch(block.text):
            headed = True
        elif block.kind == "heading" or (not item and block.text.endswith(":")):
            break
        elif item:
            step, last = item.label.steps[0], notes[-1].label if notes else None
            due = follows(step, last.steps[0]) and last.form == item.label.form if last else is_first(step)
            if not due or len(item.label.steps) > 1 or item.rank or item.label.form not in (".", ")", "()", "bare"):
                break
            notes.append(item)
    return notes, headed
