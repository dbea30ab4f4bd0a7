"""A table that an extractor read out in another order is one change for a person to check, not one for each cell.

It is never noise: once the columns are lost, two values that changed places look the same.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from regdiff.diff.classing.classes import Verdict
from regdiff.diff.select import merged
from regdiff.model.blocks import Table
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Section
from regdiff.model.text import NOWHERE

SCRAMBLED = Verdict("uncertain", "a table's words come in another order in the extracted copy; check its rows by eye")

# Letters and digits apart, for a note's mark is glued to its word in one copy and stands alone in the other.
_WORD = re.compile(r"[^\W\d_]+|[-+(]?[$€£]?\d+(?:[.,]\d+)*%?|[^\w\s.,;:()\[\]'\"‘’“”*|•●‐–—-]")
_LOOSE = ("words", "paragraph")  # what is left of a table whose columns are lost
_SHORT = 3  # words


def with_scrambled_tables(result: Comparison) -> Comparison:
    """Joins only changes whose every word both copies have as often. Any other stays as it is."""
    extracted = [each.format == "text" and each.lossy for each in (result.old, result.new)]
    if extracted[0] == extracted[1] or not result.changes:
        return result
    side = extracted.index(False)
    sections = {section.address: section for section in (result.old, result.new)[side].sections()}
    found: dict[str, list[Change]] = defaultdict(list)
    address = ""
    for change in result.changes:
        address = (change.old_address, change.new_address)[side] or address
        if change.to_read and change.op != "move" and change.unit in (*_LOOSE, "table", "row", "column", "cell"):
            found[address].append(change)
    groups = (_reordering(changes, sections[at], side) for at, changes in found.items() if at in sections)
    joint = {tuple(change.id for change in group): _as_one(group) for group in groups if len(group) > 1}
    return merged(result, joint) if joint else result


def _words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFKC", text))


def _reordering(changes: Sequence[Change], section: Section, side: int) -> list[Change]:
    """The changes that only move the words of a section's tables. `side` is that of the copy that has the tables."""
    tables = [block for block in section.blocks if isinstance(block, Table)]
    if not tables:
        return []
    prose = " ".join(_words(" ".join(block.text for block in section.content if not isinstance(block, Table))))
    changes = [change for change in changes if not _is_in(prose, change, side)]
    own, extracted = (Counter(word for c in changes for word in _words((c.old, c.new)[n])) for n in (side, 1 - side))
    spare = extracted - own
    for table in tables:  # its header is printed again on each page
        header = Counter(_words(Table(table.rows[:1]).text))
        turns = len({run.place.page for run in table.runs}) - 1
        spare -= Counter({word: turns * count for word, count in header.items()})
        while header and header <= spare:
            spare -= header
    held = {word for table in tables for word in _words(table.text)}
    odd = {*spare, *(own - extracted), *(extracted.keys() - held)}
    odd.update(figure for change in changes for figure in _exchanged(change))
    group = [c for c in changes if (words := _words(f"{c.old} {c.new}")) and odd.isdisjoint(words)]
    return group if any(change.unit in _LOOSE for change in group) else []


def _is_in(prose: str, change: Change, side: int) -> bool:
    own = (change.old, change.new)[side]
    stretch = " ".join(_words(f"{change.lead} {own} {change.trail}"))
    return bool(own or (change.lead and change.trail)) and f" {stretch} " in f" {prose} "


def _exchanged(change: Change) -> set[str]:
    """The figures, if one stands just where another stood. They stay substantive wherever else they changed."""
    old, new = ({word for word in _words(text) if re.search(r"\d", word)} for text in (change.old, change.new))
    is_short = all(len(text.split()) <= _SHORT for text in (change.old, change.new))
    return old ^ new if is_short and old - new and new - old else set()


def _as_one(group: Sequence[Change]) -> Change:
    olds, news = [c for c in group if c.old], [c for c in group if c.new]
    return replace(
        group[0],
        op="replace" if olds and news else group[0].op,
        significance=SCRAMBLED.significance,
        reason=SCRAMBLED.reason,
        unit="table",
        old="\n".join(change.old for change in olds),
        new="\n".join(change.new for change in news),
        old_place=olds[0].old_place if olds else NOWHERE,
        new_place=news[0].new_place if news else NOWHERE,
        lead="",
        trail="",
        subject=next((change.subject for change in group if change.unit == "table"), ""),
    )
