"""Page furniture left in extracted text: page numbers, running headers and footers, letterheads.

Setting a real line aside would hide a change, so a look or a repeat alone is never enough.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence

from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, is_title, starts_lower

_LONGEST = 220  # characters: two lines of small print
_PAGE_NUMBER = re.compile(r"page \d+(?: ?(?:of|/) ?\d+)?|[-–—] ?\d+ ?[-–—]|\d+ \| ?p ?a ?g ?e|\{\d+\}-+", re.I)
_NAMES_A_PAGE = re.compile(r"\bpage \d+(?: of \d+)?$|^page \d+(?: of \d+)?\b|\bpage \d+ of \d+", re.I)
_LETTERHEAD_PARTS = (
    re.compile(r"\b[A-Z][A-Za-z]+,? \d{5}\b"),
    re.compile(r"\d{3}\)?[ .-]\d{3}[ .-]\d{4}"),
    re.compile(r"\w\.(?:com|org|gov|net|example)\b"),
)
_SHORTEST_PAGE = 400  # characters between two page numbers; a column of figures has far fewer
_TALLEST = 4  # lines of footer and header together


def set_furniture_aside(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    short = {
        n: block.text
        for n, block in enumerate(blocks)
        if isinstance(block, Paragraph) and block.kind != "omission" and len(block.text) <= _LONGEST
    }
    names = {n: "page number" for n, text in short.items() if _PAGE_NUMBER.fullmatch(text)}
    names |= dict.fromkeys(_counting_pages(blocks, short), "page number")
    lines = {n: text for n, text in short.items() if n not in names and not starts_lower(text) and not label_of(text)}
    repeats: dict[str, list[int]] = defaultdict(list)
    for n, text in lines.items():
        if re.search("[A-Za-z]", text):
            repeats[re.sub(r"(?i)(?<=page )\d+|^\d+\b|\b\d+$", "#", text)].append(n)
    suspects = {*names, *(n for text, group in repeats.items() for n in group if len(group) > 1 or is_letterhead(text))}
    interrupting = _interrupting(blocks, suspects)
    edges = {m for n in names for m in (n - 1, n + 1)} | _page_edges(blocks)
    for text, group in repeats.items():
        if is_letterhead(text):
            whole = all(part.search(text) for part in _LETTERHEAD_PARTS)
            announced = all(n and blocks[n - 1].text.endswith(":") for n in group)
            if interrupting.intersection(group) or ((whole or len(group) > 2) and not announced):
                names |= dict.fromkeys(group, "letterhead")
        elif (_NAMES_A_PAGE.search(lines[group[0]]) and not is_closed(text)) or (
            len(group) > 1 and (interrupting.intersection(group) or (len(group) > 2 and edges.issuperset(group)))
        ):
            names |= dict.fromkeys(group, "running header or footer")
    repairs += (Repair(names[n], blocks[n].text, place=blocks[n].place) for n in sorted(names))
    return [block for n, block in enumerate(blocks) if n not in names]


def is_letterhead(text: str) -> bool:
    """Whether a line is a postal address with a telephone number or web address, and no sentence."""
    postal, *others = _LETTERHEAD_PARTS
    if len(text) > _LONGEST or not postal.search(text) or not any(part.search(text) for part in others):
        return False
    return sum(word.isalpha() and word.islower() for word in text.split()) <= 2


def _counting_pages(blocks: Sequence[Block], short: dict[int, str]) -> set[int]:
    """Bare numbers that count up, a page of text apart."""
    numbers = [n for n, text in short.items() if re.fullmatch("[0-9]{1,4}", text)]
    found = set()
    for a, b in itertools.pairwise(numbers):
        if int(short[b]) - int(short[a]) == 1 and sum(len(block.text) for block in blocks[a:b]) > _SHORTEST_PAGE:
            found |= {a, b}
    return found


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
