"""A table of contents, whose entries look like headings and whose page numbers shift with every edit."""

import re
from collections.abc import Sequence
from itertools import pairwise

from regdiff.model.blocks import Repair
from regdiff.model.text import plain
from regdiff.readers.paged.lines import Line
from regdiff.readers.paged.sheet import Sheet

_PAGE = re.compile(r"(?:[A-Z]-)?(\d{1,4})|[ivx]{1,6}")
_LEADER = re.compile(rf"[.·…_] ?[.·…_] ?(?:{_PAGE.pattern})$")
_FEWEST = 3  # entries
_TALLEST = 3  # lines in one entry
_OPENING = 16  # letters of an entry that are looked for again; a heading may wrap after them


def set_contents_aside(sheets: Sequence[Sheet], repairs: list[Repair]) -> None:
    """Entries end on page numbers that rise, and most come again as headings. A list of fees does neither."""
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
    last = {_opening(line.text): n for n, line in enumerate(lines)}
    gone: set[int] = set()
    for entries in lists:
        pages = [int(found[0]) for n in entries if (found := re.search(r"\d{1,4}$", lines[n].text))]
        rising = sum(a <= b for a, b in pairwise(pages)) >= 0.8 * (len(pages) - 1)  # a list of tables starts again
        again = sum(last.get(_opening(_title(lines[n])), 0) > entries[-1] for n in entries)
        if rising and again * 2 > len(entries):
            for line in lines[entries[0] : entries[-1] + 1]:
                gone.add(id(line))
                text = re.sub(r"(?:[.·…_] ?){3,}", " … ", line.text)
                repairs.append(Repair("table of contents", " ".join(text.split()), place=line.runs[0].place))
    for sheet in sheets:
        sheet.lines = [line for line in sheet.lines if id(line) not in gone]


def _title(line: Line) -> str:
    return re.sub(r"(?:[A-Z]-)?\d{1,4}$|[ivx]{1,6}$", "", line.text)


def _opening(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text[: 4 * _OPENING]).lower()[:_OPENING] or text
