"""Page furniture left in extracted text: page numbers, running headers and footers, letterheads.

Setting a real line aside would hide a change, so a look or a repeat alone is never enough.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence

from regdiff.model.aside import AsideKind, set_aside
from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.label import label_of
from regdiff.model.prose import LETTERHEAD_PARTS, is_closed, is_letterhead, is_title, starts_lower

_LONGEST = 220  # characters: two lines of small print
_PAGE_NUMBER = re.compile(r"page \d+(?: ?(?:of|/) ?\d+)?|[-–—] ?\d+ ?[-–—]|\d+ \| ?p ?a ?g ?e|\{\d+\}-+", re.I)
_NAMES_A_PAGE = re.compile(r"\bpage \d+(?: of \d+)?$|^page \d+(?: of \d+)?\b|\bpage \d+ of \d+", re.I)
_REFERS = re.compile(r"\b(?:on|at|to|from|of|in|see|and|through) $|\.\.\. ?$", re.I)
_COUNTER = re.compile(r"(?<=page )\d+|^\d+\b|\b\d+$", re.I)
_ANNOUNCES = re.compile(r"(?::|\b(?:to|at))$|\b(?:address(?:es)?|below|following|follows)\b[^.]*\.?$", re.I)
_SHORTEST_PAGE = 400  # characters between two page numbers; a column of figures has far fewer
_MANY_PAGES = 8
_TALLEST = 4  # lines of footer and header together


def set_furniture_aside(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    short = {
        n: block.text
        for n, block in enumerate(blocks)
        if isinstance(block, Paragraph) and block.kind != "omission" and len(block.text) <= _LONGEST
    }
    names = dict.fromkeys(_page_numbers(blocks, short), "page number")
    names |= dict.fromkeys(_folios(blocks, short), "page number")
    repeats: dict[str, list[int]] = defaultdict(list)
    for n, text in short.items():
        if n not in names and not starts_lower(text) and not _is_numbered(text) and re.search("[A-Za-z]", text):
            repeats[_COUNTER.sub("#", text)].append(n)
    offsets = [0, *itertools.accumulate(len(block.text) for block in blocks)]
    counts = _counting_numbers(short, offsets)
    groups = [g for g in repeats.values() if len(g) > 1 or is_letterhead(short[g[0]]) or _names_a_page(short[g[0]])]
    interrupting = _interrupting(blocks, {*names, *itertools.chain(*groups, *counts)})
    edges = _page_edges(blocks)
    for count in counts:
        # Sections are numbered this way too, but their numbers never cut a sentence or end a page or the text.
        if any(n in interrupting or _ends_page(blocks, n) for n in count):
            names |= dict.fromkeys(count, "page number")
    edges |= {m for n in names for m in (n - 1, n + 1)}
    for group in groups:
        text, cuts = short[group[0]], not interrupting.isdisjoint(group)
        if is_letterhead(text):
            announced = all(n and _ANNOUNCES.search(blocks[n - 1].text[-40:]) for n in group)
            listed = any(_is_other_address(short.get(m, ""), text) for n in group for m in (n - 1, n + 1))
            whole = all(part.search(text) for part in LETTERHEAD_PARTS) and not listed
            if not announced and (cuts or len(group) > 2 or whole):
                names |= dict.fromkeys(group, "letterhead")
        elif _names_a_page(text):
            if cuts or len(group) > 1 or edges.issuperset(group) or re.search(r"\d of \d", text):
                names |= dict.fromkeys(group, "running header or footer")
        elif _pages_apart(group, offsets, edges):
            same = all(short[n] == text for n in group)  # headings count up too: "Tier 1", "Tier 2"
            if (cuts and not _is_repeated_prose(blocks, group)) or (
                same and len(group) > 2 and edges.issuperset(group)
            ):
                # A running header often repeats the title, which itself is text.
                names |= dict.fromkeys(group[1:] if group[0] == 0 else group, "running header or footer")
    for n in sorted(names):
        kind: AsideKind = "counter" if names[n] == "page number" else "furniture"
        repairs.append(set_aside(kind, names[n], blocks[n].runs))
    return [block for n, block in enumerate(blocks) if n not in names]


def _page_numbers(blocks: Sequence[Block], short: dict[int, str]) -> list[int]:
    """The lines that say "Page", and those that only look like a page's number but count or end a page."""
    values = {n: int(re.findall(r"\d{1,9}", text)[0]) for n, text in short.items() if _PAGE_NUMBER.fullmatch(text)}
    counted = set(values.values())
    interrupting = _interrupting(blocks, set(values)) if values else set()
    return [
        n
        for n, value in values.items()
        if re.search("[A-Za-z{]", short[n])
        or not counted.isdisjoint((value - 1, value + 1))
        or n in interrupting
        or (_ends_page(blocks, n) and (value == 1 or blocks[n].place.page is not None))
    ]


def _folios(blocks: Sequence[Block], short: dict[int, str]) -> list[int]:
    """Bare numbers that end pages, or open them, and keep step with the form feeds."""
    steps: dict[tuple[bool, int], list[int]] = defaultdict(list)
    for n, text in short.items():
        if len(text) <= 4 and text.isdecimal() and (page := blocks[n].place.page):
            ends = _ends_page(blocks, n)
            if ends or not n or _ends_page(blocks, n - 1):
                steps[ends, page - int(text)].append(n)
    # Sections that each start a page keep step too, so numbers at the top must be many.
    return [n for (ends, _), found in steps.items() if len(found) >= (2 if ends else _MANY_PAGES) for n in found]


def _pages_apart(group: list[int], offsets: list[int], edges: set[int]) -> bool:
    """Whether a page of text parts each line from the next. The last page may be short, if its edge is known."""
    full = group[:-1] if len(group) > 2 and group[-1] in edges else group
    return all(offsets[b] - offsets[a] > _SHORTEST_PAGE for a, b in itertools.pairwise(full))


def _is_other_address(line: str, address: str) -> bool:
    return line != address and bool(LETTERHEAD_PARTS[0].search(line))


def _is_numbered(text: str) -> bool:
    label = label_of(text)
    return label is not None and not (label.form == "bare" and is_letterhead(text))  # a house number


def _is_repeated_prose(blocks: Sequence[Block], group: list[int]) -> bool:
    """Whether the same words lead up to a line wherever it stands. A page turns at a different place each time."""
    return len({tuple(blocks[n - 1].text.split()[-2:]) if n else () for n in group}) == 1


def _names_a_page(text: str) -> bool:
    """Whether a line gives its own page, as "Fee Schedule | Page 3" does and "See the form on page 3" does not."""
    page = _NAMES_A_PAGE.search(text)
    return page is not None and not is_closed(text) and not _REFERS.search(text[: page.start()])


def _counting_numbers(short: dict[int, str], offsets: list[int]) -> list[list[int]]:
    """Series of bare numbers that count up, a page of text apart."""
    series: list[list[int]] = []
    awaited: dict[int, list[int]] = {}
    for n, text in short.items():
        if len(text) <= 4 and text.isascii() and text.isdigit():
            count = awaited.pop(int(text), None)
            if count is None or offsets[n] - offsets[count[-1]] <= _SHORTEST_PAGE:
                series.append(count := [])
            count.append(n)
            awaited[int(text) + 1] = count
    return [count for count in series if len(count) > 1]


def _ends_page(blocks: Sequence[Block], at: int) -> bool:
    return at + 1 == len(blocks) or blocks[at].place.page != blocks[at + 1].place.page


def _interrupting(blocks: Sequence[Block], suspects: set[int]) -> set[int]:
    """The suspects that stand in the middle of a sentence."""
    found: set[int] = set()
    for end, below in enumerate(blocks):
        if end - 1 in suspects and starts_lower(below.text) and not label_of(below.text):
            for start in range(end - 1, max(end - 1 - _TALLEST, 0), -1):
                above = blocks[start - 1]
                if isinstance(above, Paragraph) and not is_closed(above.text) and _is_prose(above.text):
                    found.update(range(start, end))
                    break
                if start - 1 not in suspects:
                    break
    return found


def _is_prose(text: str) -> bool:
    return sum(word.islower() for word in text.split()[-12:]) >= 3 and not is_title(text) and not is_letterhead(text)


def _page_edges(blocks: Sequence[Block]) -> set[int]:
    """The blocks on either side of a form feed, and the first and last."""
    turns = [n for n in range(1, len(blocks)) if blocks[n].place.page != blocks[n - 1].place.page]
    return {0, len(blocks) - 1, *turns, *(n - 1 for n in turns)} if turns else set()
