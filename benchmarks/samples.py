"""Changes planted in the advisories and rules of the project's sample filings."""

import re
from pathlib import Path
from random import Random

from benchmarks import grammar
from benchmarks.planting import Pair, Planter

FILINGS = Path(__file__).parent.parent / "filings"
_EDITED = 0.3  # of the paragraphs
_PROSE = re.compile(r"(?m)^(?:\d\. )?[A-Z][^|<*@\n]{60,}\.$")
_ITEM = r"^[a-h]\. (.+\n\n[A-Z].+\n\n)"
_LIST = re.compile(f"(?m)(?:{_ITEM}){{3,}}")


def clean_filings() -> list[str]:
    """The samples that print their rules without marks. The second is cut down to its letter and its clean exhibit."""
    first, last = ((FILINGS / name).read_text(encoding="utf-8") for name in ("lilex-22-041.txt", "lapex-25-036.txt"))
    letter, _, clean, _ = re.split(r"(?m)^(?=## Exhibit)", last)
    return [first, letter + clean]


def _edited(text: str, planter: Planter) -> tuple[str, str]:
    lines = [
        planter.any_edit(line) if _PROSE.match(line) and planter.chance.random() < _EDITED else (line, line)
        for line in text.split("\n")
    ]
    return "\n".join(old for old, _ in lines), "\n".join(new for _, new in lines)


def _rearranged(text: str, planter: Planter) -> tuple[str, str]:
    """A lettered list with one item deleted, added, or moved past two others or more; the rest are relettered."""
    chance = planter.chance
    items = re.findall(_ITEM, text, re.MULTILINE)
    order = list(range(len(items)))
    olds, news = [""] * len(items), []
    match chance.choice(["delete", "insert", "move"]):
        case "delete":
            odd = order.pop(chance.randrange(len(items)))
        case "insert":
            odd = -1
            order.insert(chance.randint(0, len(items)), odd)
        case _:
            odd, to = chance.choice([(a, b) for a in order for b in order if abs(a - b) > 1])
            order.insert(to, order.pop(odd))
    for at, was in enumerate(order):
        old, new = f"{chr(97 + was)}.", f"{chr(97 + at)}."
        if was == -1:
            added = f"{new} {grammar.heading(chance)}\n\n{grammar.paragraph(chance)}\n\n"
            place, new = planter.bracket("section", "", added)
        elif was == odd:
            olds[was], new = planter.bracket("move", f"{old} {items[was]}", f"{new} {items[was]}")
        else:
            old, new = planter.bracket("renumbering", old, new) if old != new else (old, new)
            before, after = _edited(items[was], planter)
            olds[was], new = f"{old} {before}", f"{new} {after}"
        news.append(new)
    if odd == -1:
        olds.insert(order.index(odd), place)
    elif odd not in order:
        olds[odd], place = planter.bracket("section", f"{chr(97 + odd)}. {items[odd]}", "")
        news.insert(odd, place)
    return "".join(olds), "".join(news)


def revised_filing(text: str, seed: int) -> Pair:
    """The cover, the letter and the table are left as they are."""
    planter = Planter(Random(seed))
    at = text.index("\n### ")
    parts = [(text[:at], text[:at])]
    for found in _LIST.finditer(text, at):
        parts += [_edited(text[at : found.start()], planter), _rearranged(found[0], planter)]
        at = found.end()
    parts.append((text[at:], text[at:]))
    return planter.pair("".join(old for old, _ in parts), "".join(new for _, new in parts))
