"""Tables of contents in any format: lists of lines that come again, further on, as headings.

Entries are still compared, but their page numbers are not. A list of fees may name headings too, so figures are taken
for pages only on evidence.
"""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from regdiff.clean.lines import Lines
from regdiff.model.aside import asides_in, set_aside
from regdiff.model.blocks import Block, Repair, Table
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, is_title
from regdiff.model.text import Run, Style, cut, plain, tidy

_PAGE = re.compile(r"(?:^|(?<=[\s…·_])|(?<=\.\.))(?<![$€£] )(?:(\d{1,4})|[A-Z]-\d{1,3}|[ivx]{1,6})$")
_LEADER = re.compile(r"(?:[.·_] ?){3}\s*\S{1,6}$|…\s*\S{1,6}$")
_TITLE = re.compile(r"(?:table of )?contents?:?|index|(?:list|table) of (?:tables|figures|rules|sections)", re.I)
_PAGE_COLUMN = re.compile(r"(?:^|\t)(?:pages?|pg\.?|p\.)(?: (?:no\.?|number))?$", re.I)
_AMOUNTS = re.compile(r":$|\)$|\b(?:fee|limit|m(?:in|ax)imum|threshold|rate|level|day|amount|charge)s?\b", re.I)
_FEWEST = 3  # entries
_MANY = 8  # entries: so many figures do not keep step with the pages by chance
_TALLEST = 7  # lines from one page number to the next: a wrapped entry, after a footer and a header
_OPENING = 16  # letters of an entry that are looked for again; a heading may wrap after them
_SHORTEST_PAGE = 400  # characters
_YEARS = 1900  # from here on, a figure that ends a line is likelier to end a date
_FRONT = 10  # pages that may lie before the first entry's with no text to show for them
_LONGEST_FRONT = 40  # lines before contents that have no title


class _Entry(NamedTuple):
    lines: range
    page: str = ""
    headings: Sequence[int] = ()  # the later lines that read as it does


def set_contents_aside(blocks: Sequence[Block], repairs: list[Repair]) -> Sequence[Block]:
    """Takes blocks whose wrapped lines are not yet joined, for a reader may have run entries together."""
    text = _Text(blocks, repairs)
    gone: set[int] = set()
    for entries in (*text.paged_lists(), *text.plain_lists()):
        if gone.isdisjoint(n for entry in entries for n in entry.lines):
            for entry in entries:
                gone.update(entry.lines)
                repairs += text.asides(entry)
    return text.without(gone) if gone else blocks


class _Text(Lines):
    def __init__(self, blocks: Sequence[Block], repairs: Sequence[Repair]) -> None:
        super().__init__(blocks)
        self.repairs = repairs

    def paged_lists(self) -> Iterator[list[_Entry]]:
        lists: list[list[int]] = []
        title = next((n for n, text in enumerate(self.texts) if len(text) < 20 and _TITLE.fullmatch(text)), -1)
        for n, text in enumerate(self.texts):
            if text[-1] in "0123456789ivx" and _page(text):
                last = lists[-1][-1] if lists else 0
                if not lists or n - last > _TALLEST or last < title < n or any(map(_is_prose, self.texts[last:n])):
                    lists.append([])
                lists[-1].append(n)
        for ends in lists:
            figures = [int(page) for n in ends if (page := _page(self.texts[n])).isdecimal() and int(page) < _YEARS]
            may_rise = (
                2 * sum(a <= b for a, b in pairwise(figures)) >= len(figures) > 0
            )  # quicker than finding headings
            if len(ends) >= _FEWEST and may_rise and (entries := self._entries(ends)) and self._name_pages(entries):
                above = entries[0].lines[0] - 1
                header = above >= 0 and _PAGE_COLUMN.search(self.texts[above])
                yield [_Entry(range(above, above + 1)), *entries] if header else entries

    def plain_lists(self) -> Iterator[list[_Entry]]:
        """Lists without pages: under a title that says what they are, or made of links."""
        n = 0
        while n < len(self.lines):
            titled, start = n and len(self.texts[n - 1]) < 20 and _TITLE.fullmatch(self.texts[n - 1]), n
            linked = not titled and self._opens_links(n)
            while n < len(self.lines) and (titled or (linked and self._is_link(n))):
                # One entry may be out of date. The list ends where its own first heading stands.
                if not (self._later(n) or self._later(n + 1)) or _is_prose(self.texts[n]):
                    break
                if n > start and _key(self.texts[n]) == _key(self.texts[start]):
                    break
                n += 1
            found = [m for m in range(start, n) if self._later(m, n - 1)]
            if len(found) >= _FEWEST and 2 * len(found) > n - start:
                yield [_Entry(range(m, m + 1)) for m in range(start, found[-1] + 1)]
            n = max(n, start + 1)

    def _opens_links(self, n: int) -> bool:
        """Links that a sentence announces, or that stand deep in the text, are a rule's own references."""
        if n > _LONGEST_FRONT or n + _FEWEST > len(self.lines) or (n and self.texts[n - 1].endswith(":")):
            return False
        return all(map(self._is_link, range(n, n + _FEWEST))) and not (n and self._is_link(n - 1))

    def _entries(self, ends: list[int]) -> list[_Entry]:
        """From the first entry that names a heading to the last, and on while leaders or a grid show more."""
        first = next((e for end in ends if (e := self._entry(max(end - 2, 0), end, ends[-1])).headings), None)
        if first is None:
            return []
        ends = [end for end in ends if end >= first.lines[-1]]
        entries: list[_Entry] = []
        start = first.lines[0]
        for end in ends:
            entry = self._entry(start, end, ends[-1])
            is_open = not (entry.headings or self._is_number(end) or _LEADER.search(self.texts[end]))
            if is_open and end < ends[-1] and self._is_number(end + 1):
                continue  # the title ends on a number, and its page is on the next line
            entries += (*(_Entry(range(n, n + 1)) for n in range(start, entry.lines[0])), entry)
            start = end + 1
        while not entries[-1].headings and not self._is_set_like(entries[-1], first):
            entries.pop()
        while (above := entries[0].lines[0] - 1) >= 0:
            entry = _Entry(range(above, above + 1), _page(self.texts[above]))
            label = label_of(self.texts[above])
            belongs = label and (label.text == self.texts[above] or self._later(above, ends[-1]))
            if not (belongs or self._is_set_like(entry, first)):
                break
            entries.insert(0, entry)
        return entries

    def _entry(self, start: int, end: int, after: int) -> _Entry:
        """The entry that ends on a line: the most lines up to it that read as a heading, or else all."""
        page = _page(self.texts[end])
        starts = [n for n in range(start + 1, end) if label_of(self.texts[n]) and self._later(n - 1, after)]
        starts += [end] * bool(end > start and label_of(self.texts[end]) and self._later(end - 1, after))
        start = max([start, *(n for n in starts if _key(self.texts[n]))])
        for n in range(start, end + 1):
            found = self._places.get(_key(" ".join(self.texts[n : end + 1]).removesuffix(page)), [])
            # A number that the heading has too is a part of its name.
            at = bisect_right(found, after)
            if headings := [m for m in found[at : at + _MANY] if _page(self.texts[m]) != page]:
                return _Entry(range(n, end + 1), page, headings)
        return _Entry(range(start, end + 1), page)

    def _is_set_like(self, entry: _Entry, first: _Entry) -> bool:
        own, other = self.lines[entry.lines[-1]], self.lines[first.lines[-1]]
        in_grid = own.block == other.block and isinstance(self.blocks[own.block], Table)
        return bool(entry.page and (in_grid or (_LEADER.search(own.text) and _LEADER.search(other.text))))

    def _name_pages(self, entries: list[_Entry]) -> bool:
        paged = [entry for entry in entries if entry.page and not self._is_number(entry.lines[0])]
        found = [entry for entry in paged if entry.headings and entry.page.isdecimal()]
        numbers = [int(entry.page) for entry in found]
        if sum(bool(entry.headings) for entry in paged) < max(_FEWEST, len(paged) // 2 + 1) or not found:
            return False
        if sum(a <= b for a, b in pairwise(numbers)) < 0.8 * (len(numbers) - 1):  # a list of tables starts again
            return False
        top = entries[0].lines[0]
        above = self.texts[max(top - 3, 0) : top]
        if above and _PAGE_COLUMN.search(above[-1]):
            return True
        if above and "\t" in above[-1] and self.lines[top - 1].block == self.lines[top].block:
            return False  # the column has another name
        if any(map(_TITLE.fullmatch, above)):
            return True
        page = self.runs(top)[0].place.page
        if page and self._keep_step(found):
            return True
        if page and page == self.runs(found[0].headings[0])[0].place.page:
            return False
        return not (above and _AMOUNTS.search(above[-1])) and self._fit_the_text(found)

    def _keep_step(self, entries: list[_Entry]) -> bool:
        """Whether headings stand on the pages named. In a long list that is out of date, neighbours miss by as much."""
        counters = (a for a in asides_in(self.repairs) if a.kind == "counter" and a.old.isdecimal() and a.place.page)
        printed = Counter((aside.place.page or 0) - int(aside.old[:9]) for aside in counters)
        shifts = {0, *(shift for shift, _ in printed.most_common(1))}
        offsets = [{(self.runs(n)[0].place.page or 0) - int(e.page) for n in e.headings} for e in entries]
        if len({entry.page for entry in entries}) > 1 and 2 * sum(bool(o & shifts) for o in offsets) > len(offsets):
            return True
        return len(offsets) >= _MANY and sum(bool(a & b) for a, b in pairwise(offsets)) >= 0.7 * len(offsets)

    def _fit_the_text(self, entries: list[_Entry]) -> bool:
        """Whether there is text enough between the headings to fill those named."""
        numbers = [int(entry.page) for entry in entries]
        labelled = all(label_of(self.texts[entry.lines[0]]) for entry in entries)
        if not (labelled or len(entries) >= _MANY) or not any(n % 5 for n in numbers):
            return False
        pages = [self._offsets[entry.headings[0]] / _SHORTEST_PAGE for entry in entries]
        fits = sum(b - a <= q - p + 1 for (a, p), (b, q) in pairwise(zip(numbers, pages, strict=True)))
        return numbers[0] <= _FRONT + pages[0] and fits >= 0.8 * (len(numbers) - 1)

    @cached_property
    def _offsets(self) -> list[int]:
        return [0, *accumulate(map(len, self.texts))]

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        """The lines that open with each key. A heading may run into its paragraph, after a stop."""
        places: dict[str, list[int]] = defaultdict(list)
        for n, text in enumerate(self.texts):
            if not text[0].islower() or label_of(text):
                for key in {_key(text), _key(text, run_in=True)} - {""}:
                    places[key].append(n)
        return places

    @cached_property
    def _copies(self) -> Counter[str]:
        return Counter(re.sub(r"\d+", "", text) for text in self.texts)

    def _later(self, n: int, after: int = 0) -> bool:
        return n < len(self.texts) and self._places.get(_key(self.texts[n]), [0])[-1] > max(n, after)

    def _is_number(self, n: int) -> bool:
        return self.texts[n] == _page(self.texts[n])

    def _is_link(self, n: int) -> bool:
        block = self.blocks[self.lines[n].block]
        if isinstance(block, Table) or not block.runs[-1].style or not block.runs[-1].style & Style.LINK:
            return False
        return not _key(plain([run for run in block.runs if not run.style & Style.LINK]).strip())

    def asides(self, entry: _Entry) -> Iterator[Repair]:
        lines = [self.runs(n) for n in entry.lines]
        runs = tidy(tuple(run for line in lines for run in (*line, Run(" ", place=line[-1].place))))
        text = plain(runs)
        if not entry.headings and not label_of(text) and self._copies[re.sub(r"\d+", "", text)] > _FEWEST:
            yield set_aside("furniture" if _key(text) else "counter", "running header or footer", runs)
            return
        title = text.removesuffix(entry.page)
        if words := cut(runs, 0, len(title.rstrip(".·…_ "))):
            yield set_aside("contents", "table of contents", words)
        if entry.page:
            yield set_aside("counter", "page number", cut(runs, len(title)))


def _page(text: str) -> str:
    """The number that ends a line, unless it is a label's: "Chapter 2"."""
    found = _PAGE.search(text, max(len(text) - 8, 0))
    return found[0] if found and not ((label := label_of(text)) and label.text == text) else ""


def _key(text: str, *, run_in: bool = False) -> str:
    """A title's first letters. Its label is left out, for that may stand on a line of its own."""
    text = " ".join(text[: 6 * _OPENING].split())
    text = text[len(label.text) :] if (label := label_of(text)) else text
    return re.sub(r"[\W\d_]+", "", re.split("[.:]", text)[0] if run_in else text).lower()[:_OPENING]


def _is_prose(text: str) -> bool:
    return is_closed(text) and text.count(" ") > 3 and not (is_title(text) or text.isupper() or text.endswith("?"))
