"""The last check, which trusts no reader and no alignment: it only counts the words of the two files."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from regdiff.diff.asides import Difference
from regdiff.diff.classing.classes import Verdict
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Table
from regdiff.model.document import Document, is_omission, walk
from regdiff.model.text import Run, Style

UNACCOUNTED = Verdict("uncertain", "only one file has these words, and regdiff could not place them in its text")

_WORD = re.compile(r"[^\W_]+")
_MOST_CHECKED = 2_000  # words that are looked for across breaks, each in the whole text; the others are just reported


class Account:
    """One file's side of a comparison. `told` are the texts that the result shows as changed or as not compared."""

    def __init__(self, document: Document, told: Iterable[str]) -> None:
        self.document, self.told = document, list(told)

    @cached_property
    def outside(self) -> list[str]:
        """What the file holds that is not in the text compared: it was mended, struck or set aside, and is listed."""
        document = self.document
        struck = (
            "".join(run.text if run.style & Style.DELETED else " " for run in block.runs)
            for exhibit in document.exhibits
            if exhibit.marked
            for block in exhibit.blocks
            if any(run.style & Style.DELETED for run in block.runs)
        )
        signs = (b.text for exhibit in document.exhibits for b in exhibit.blocks if is_omission(b))
        befores = (line for root in document.before[:2] if root not in document.after[:2] for line in root.lines())
        return [*(repair.old for repair in document.repairs), *struck, *signs, *befores]

    @cached_property
    def read(self) -> list[str]:
        """The text as read, which has the labels that a word processor counts and does not store."""
        return [line for section in walk(self.document.after) for line in section.lines()]


def unaccounted(old: Account, new: Account) -> Iterator[Difference]:
    """Each line with words that one file has, the other lacks, and the result does not cover."""
    if not old.document.inventory or not new.document.inventory:
        return
    was, now = _unshared(old.document.inventory, new.document.inventory)
    for line, words in _lacking(old, new, was, now):
        yield Difference(set_aside("furniture", "unplaced words", words, line.place), None, UNACCOUNTED)
    for line, words in _lacking(new, old, now, was):
        yield Difference(None, set_aside("furniture", "unplaced words", words, line.place), UNACCOUNTED)


def _unshared(old: Sequence[Run], new: Sequence[Run]) -> tuple[list[Run], list[Run]]:
    def spare(own: Sequence[Run], other: Sequence[Run]) -> Iterator[Run]:
        counts = Counter(run.text for run in other)
        for run in own:
            counts[run.text] -= 1
            if counts[run.text] < 0:
                yield run

    return list(spare(old, new)), list(spare(new, old))


def _lacking(own: Account, other: Account, lines: list[Run], others: list[Run]) -> Iterator[tuple[Run, str]]:
    missing = _count(run.text for run in lines) - _count(run.text for run in others)
    missing = missing and missing - _count(own.told)
    missing = missing and missing - (_count(own.outside) - _count(other.outside)) - _mended(own)
    if not missing:
        return
    # Markup and line ends cut words in other places in each file, so the letters are counted too, without breaks.
    held, read = _letters(run.text for run in own.document.inventory), _letters(own.read)
    theirs = _letters(run.text for run in other.document.inventory), _letters(other.read)
    covered = _letters((*own.told, *own.outside))
    for word in list(missing)[:_MOST_CHECKED]:
        lacked = held.count(word) - covered.count(word) - max(text.count(word) for text in theirs)
        if lacked <= 0 or (word in theirs[1] and word in read and _is_in_table(word, own.document)):
            del missing[word]
    # Where a word stands several times, the likeliest place is a line that the text as read lacks.
    for line in sorted(lines if missing else (), key=lambda line: _letters([line.text]) in read):
        found = []
        for word in _WORD.findall(line.text):
            if missing[key := _plain(word)] > 0:
                missing[key] -= 1
                found.append(word)
        if found:
            yield line, " ".join(found)


def _mended(own: Account) -> Counter[str]:
    """The words that repairs rewrote. Unlike those set aside, they are covered whatever the other file holds."""
    rewrites = [repair for repair in own.document.repairs if repair.new]
    return _count(repair.old for repair in rewrites) - _count(repair.new for repair in rewrites)


def _is_in_table(word: str, document: Document) -> bool:
    """Whether a word is a cell's, which one copy may repeat in each row and the other merge."""
    return word in _letters(b.text for s in walk(document.after) for b in s.blocks if isinstance(b, Table))


def _plain(text: str) -> str:
    return (text if text.isascii() else unicodedata.normalize("NFKC", text)).lower()


def _count(texts: Iterable[str]) -> Counter[str]:
    return Counter(_WORD.findall(_plain(" ".join(texts))))


def _letters(texts: Iterable[str]) -> str:
    return "".join(_WORD.findall(_plain(" ".join(texts))))
