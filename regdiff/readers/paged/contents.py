"""A table of contents, whose entries look like headings and whose page numbers shift with every edit."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from regdiff.model.aside import set_aside
from regdiff.model.blocks import Repair
from regdiff.model.text import cut, plain
from regdiff.readers.paged.lines import Line, joined
from regdiff.readers.paged.sheet import Sheet

_PAGE = re.compile(r"(?:[A-Z]-)?(\d{1,4})|[ivx]{1,6}")
_LEADER = re.compile(rf"[.·…_] ?[.·…_] ?(?:{_PAGE.pattern})$")
_LAST = re.compile(rf"(?:{_PAGE.pattern})$")
_TITLE = re.compile(r"(?:table of )?contents|index|(?:list|table) of \w+", re.I)
_FEWEST = 3  # entries
_MANY = 8  # entries: so many figures do not keep step with the pages by chance
_TALLEST = 3  # lines in one entry
_OPENING = 16  # letters of an entry that are looked for again; a heading may wrap after them


def set_contents_aside(sheets: Sequence[Sheet], repairs: list[Repair]) -> None:
    """Entries come again as headings, on the pages that they name. A list of fees may do the first, but not both."""
    lines = [line for sheet in sheets for line in sheet.lines]
    lists: list[list[int]] = []
    for n, line in enumerate(lines):
        if _LEADER.search(line.text[-12:]) or (line.pieces[1:] and _PAGE.fullmatch(plain(line.pieces[-1].runs))):
            if not lists or n - lists[-1][-1] > _TALLEST:
                lists.append([])
            lists[-1].append(n)
    lists = [entries for entries in lists if len(entries) >= _FEWEST]
    if not lists:
        return
    places: dict[str, list[int]] = defaultdict(list)
    for n, line in enumerate(lines):
        places[_opening(line.text)].append(n)
    shifts = {0} | {sheet.number - sheet.folio for sheet in sheets if sheet.folio is not None}
    gone: set[int] = set()
    for entries in lists:
        again = {
            n: [lines[at].page for at in places.get(_opening(_LAST.sub("", lines[n].text)), ()) if at > entries[-1]]
            for n in entries
        }
        numbers = {n: int(found[0]) for n in entries if (found := re.search(r"\d{1,4}$", lines[n].text))}
        rises = sum(a <= b for a, b in pairwise(numbers.values()))
        if rises < 0.8 * (len(numbers) - 1) or sum(map(bool, again.values())) * 2 <= len(entries):
            continue  # not every number need rise, for a list of tables starts again
        titled = any(_TITLE.fullmatch(line.text) for line in lines[max(entries[0] - _TALLEST, 0) : entries[0]])
        if titled or _are_pages([{page - numbers[n] for page in again[n]} for n in numbers if again[n]], shifts):
            gone.update(map(id, lines[entries[0] : entries[-1] + 1]))
            for before, last in pairwise([entries[0] - 1, *entries]):
                repairs += _entry(lines[before + 1 : last + 1])
    for sheet in sheets:
        sheet.lines = [line for line in sheet.lines if id(line) not in gone]


def _are_pages(offsets: Sequence[set[int]], shifts: set[int]) -> bool:
    """`offsets` say how far each entry's heading is from the page it names, and `shifts` how far printed numbers are.

    A long table that was not brought up to date misses its pages, but neighbours miss them by as much.
    """
    if sum(bool(each & shifts) for each in offsets) * 2 > len(offsets):
        return True
    return len(offsets) >= _MANY and sum(bool(a & b) for a, b in pairwise(offsets)) >= 0.7 * len(offsets)


def _entry(lines: Sequence[Line]) -> list[Repair]:
    runs = joined([line.runs for line in lines], " ")
    text = plain(runs)
    title = _LAST.sub("", text)
    words = cut(runs, 0, len(title.rstrip(".·…_ ")))
    number = set_aside("counter", "page number", cut(runs, len(title)))
    return [set_aside("contents", "table of contents", words), number] if words else [number]


def _opening(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text[: 4 * _OPENING]).lower()[:_OPENING] or text
