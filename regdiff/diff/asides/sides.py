"""One side's asides, in the form in which they are compared, and the section in which each stands."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from regdiff.clean.key import squash
from regdiff.model.address import under
from regdiff.model.aside import Aside, asides_in
from regdiff.model.document import Document, Section, walk
from regdiff.model.label import readings
from regdiff.model.text import Place, Runs, Side, Style, plain, rewrite, tidy

COUNTER = "#"  # stands for a page's number
_NUMBER = re.compile(r"(?<![\w$€£.,])(?:\d{1,4}|[ivx]{1,6})(?![\w%]|[.,]\d)")
_NAMED_PAGE = re.compile(r"(?<=\bpage )(?:[A-Z]-)?(?:\d+|[ivx]+)\b(?: ?(?:of|/) ?\d+)?|(?<=# of )\d+", re.I)
_IN_TEXT = ("link", "picture", "diagram", "hidden", "comment", "attachment", "value")  # the others belong to a page


@dataclass(frozen=True)
class Beside:
    """`roots` are the texts that the asides stand beside, and `home` is the address of those that stand in none."""

    asides: Sequence[Aside]
    roots: Sequence[Section]
    format: str
    lossy: bool
    home: str = ""

    @classmethod
    def of(cls, document: Document, side: Side = "after") -> "Beside":
        asides = [own for aside in asides_in(document.repairs) if (own := _on_side(aside, side))]
        return cls(list(_without_counters(asides)), document.roots(side), document.format, document.lossy)

    @classmethod
    def of_part(cls, document: Document, address: str, side: Side = "after") -> "Beside":
        """The asides that stand in one part. Those of the whole file go with its first part, unless it is a filing:
        then they are the submission's, and tell nothing of a rule."""
        whole = cls.of(document, side)
        first = not document.filing and [root.address for root in whole.roots[:1]] == [address]

        def belongs(aside: Aside) -> bool:
            section = whole.section_of(aside)
            return under(section.address, address) if section else first

        return replace(whole, asides=tuple(filter(belongs, whole.asides)))

    @cached_property
    def _lines(self) -> list[tuple[Section, str]]:
        return [(section, squash(" ".join(section.lines()))) for section in walk(self.roots)]

    @cached_property
    def _letters(self) -> str:
        return "".join(text for _, text in self._lines)

    @cached_property
    def _starts(self) -> list[tuple[tuple[int, int], Section]]:
        placed = ((order(section.place), section) for section in walk(self.roots) if any(section.place))
        return sorted(placed, key=lambda each: each[0])

    def prints(self, words: str) -> bool:
        """Whether these words stand in the text itself."""
        return bool(letters := squash(words)) and letters in self._letters

    def section_at(self, place: Place) -> Section | None:
        at = bisect_right(self._starts, order(place), key=lambda each: each[0]) if any(place) else 0
        return self._starts[at - 1][1] if at else None

    def section_of(self, aside: Aside) -> Section | None:
        """By its line, or else by the words that it belongs to. A page alone may hold many sections."""
        if aside.kind not in _IN_TEXT:
            return None
        if aside.place.line:
            return self.section_at(aside.place)
        subject, page = squash(aside.subject), aside.place.page
        found = [section for section, text in self._lines if subject in text] if subject else []
        if page and found[1:]:
            found = [s for s in found if any(run.place.page == page for block in s.content for run in block.runs)]
        return found[0] if len(found) == 1 else None


def order(place: Place) -> tuple[int, int]:
    return (0, place.line) if place.line else (place.page or 0, 0)


def _on_side(aside: Aside, side: Side) -> Aside | None:
    absent = Style.INSERTED if side == "before" else Style.DELETED
    if aside.kind == "counter":
        return None
    if not any(run.style & absent for run in aside.runs):
        return aside
    runs = tidy(tuple(run for run in aside.runs if not run.style & absent))
    return _with_runs(aside, runs) if runs else None


def _with_runs(aside: Aside, runs: Runs) -> Aside:
    return replace(aside, old=plain(runs), runs=runs)


def _without_counters(asides: Sequence[Aside]) -> Iterator[Aside]:
    """In furniture, a number gives way to COUNTER if it is called a page, or counts from each copy to the next."""
    copies: dict[str, list[Aside]] = defaultdict(list)
    for aside in asides:
        if aside.kind == "furniture":
            copies[_NUMBER.sub("", aside.old)].append(aside)
    counting = {shape: _counting(group) for shape, group in copies.items()}
    for aside in asides:
        if aside.kind == "furniture":
            numbers = list(_NUMBER.finditer(aside.old))
            counts = counting[_NUMBER.sub("", aside.old)]
            spans = (m.span() for n, m in enumerate(numbers) if n in counts or _is_own_page(m, aside.place))
            aside = _masked(aside, spans)
            aside = _masked(aside, (m.span() for m in _NAMED_PAGE.finditer(aside.old)))
            aside = _masked(aside, (m.span() for m in re.finditer("# ?(?:of|/) ?#", aside.old)))
        yield aside


def _counting(group: Sequence[Aside]) -> set[int]:
    """The positions, among the numbers of lines that are otherwise alike, of those that go up with the pages."""
    rows = [[_value(number) for number in _NUMBER.findall(aside.old)] for aside in group]
    turns = [(b.place.page or 0) - (a.place.page or 0) or 1 for a, b in pairwise(group)]
    counting = set()
    for n, column in enumerate(zip(*rows, strict=False)):
        steps = sum(b - a == turn for (a, b), turn in zip(pairwise(column), turns, strict=True))
        if 2 * steps > len(turns):
            counting.add(n)
    return counting


def _value(number: str) -> int:
    return int(number) if number.isdecimal() else next((v for kind, v in readings(number) if kind == "i"), 0)


def _is_own_page(number: re.Match[str], place: Place) -> bool:
    """Whether a number is the page's own, and stands alone at either end of its line."""
    head, tail = number.string[: number.start()], number.string[number.end() :]
    return (
        _value(number[0]) == place.page
        and (head[-2:].strip() in ("", "|") or tail[:2].strip() == "|")
        and not (head and tail)
    )


def _masked(aside: Aside, spans: Iterable[tuple[int, int]]) -> Aside:
    edits = [(start, end, lambda run: run, COUNTER) for start, end in spans]
    return _with_runs(aside, rewrite(aside.runs, edits)) if edits else aside
