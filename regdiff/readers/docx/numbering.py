"""Automatic numbering: the label that Word would draw beside each paragraph."""

import re
from typing import NamedTuple

from regdiff.readers.docx.package import Element, Package, W, find, is_on, number, value
from regdiff.readers.docx.styles import Styles
from regdiff.readers.numerals import numeral

BULLET = "•"
_LEVELS = 9  # as many as a Word list has
_PLACEHOLDER = re.compile(r"%([1-9])")
_RECORDED = re.compile(r"%[1-9]:(\d{1,9}):(\d{1,3}):")  # level, count, and the code of the format
_CODES = {
    **dict(enumerate("decimal upperRoman lowerRoman upperLetter lowerLetter ordinal cardinalText ordinalText".split())),
    22: "decimalZero",
    23: "bullet",
    255: "none",
}


class _Level(NamedTuple):
    start: int = 0
    form: str = "decimal"
    text: str = ""
    restarts_after: int = _LEVELS  # this many of the top levels restart it
    legal: bool = False  # writes the levels above in figures
    style: str | None = None
    properties: Element | None = None


class _List(NamedTuple):
    sequence: str  # lists with one abstract definition share their counts
    levels: dict[int, _Level]
    restarts: frozenset[int]

    @property
    def labels(self) -> object:
        """Equal for two lists that number alike."""
        return {depth: level[:5] for depth, level in self.levels.items()}, self.restarts


def read_lists(package: Package, styles: Styles) -> dict[str, _List]:
    parts = package.related("numbering")
    abstracts = {a.get(W + "abstractNumId"): a for part in parts for a in part.iter(W + "abstractNum")}
    instances = {n.get(W + "numId", ""): n for part in parts for n in part.iter(W + "num")}
    lists = {}
    for name, instance in instances.items():
        abstract = abstracts.get(value(instance, "abstractNumId"))
        if link := value(abstract, "numStyleLink"):
            named = (instances.get(value(find(find(s, "pPr"), "numPr"), "numId") or "") for s in styles.chain(link))
            linked = (key for key, each in abstracts.items() if value(each, "styleLink") == link)
            abstract = abstracts.get(next(linked, None) or value(next(named, None), "abstractNumId"))
        if abstract is None:
            continue
        levels = {number(level.get(W + "ilvl"), 0): _level(level) for level in abstract.iterchildren(W + "lvl")}
        restarts = set()
        for override in instance.iterchildren(W + "lvlOverride"):
            depth = number(override.get(W + "ilvl"), 0)
            if (level := find(override, "lvl")) is not None:
                levels[depth] = _level(level)
            if (start := value(override, "startOverride")) and depth in levels:
                levels[depth] = levels[depth]._replace(start=number(start, 1))
                restarts.add(depth)
        lists[name] = _List(abstract.get(W + "abstractNumId", ""), levels, frozenset(restarts))
    return lists


def _level(level: Element) -> _Level:
    form = next((f.get(W + "format") or f.get(W + "val") for f in level.iter(W + "numFmt")), None)
    return _Level(
        number(value(level, "start"), 0),
        form or "decimal",
        value(level, "lvlText") or "",
        number(value(level, "lvlRestart"), _LEVELS),
        is_on(find(level, "isLgl")),
        value(level, "pStyle"),
        find(level, "pPr"),
    )


class Counter:
    """Counts the paragraphs of one side of the tracked changes, in document order."""

    def __init__(self, lists: dict[str, _List], styles: Styles, *, before: bool) -> None:
        self._lists, self._styles, self._before = lists, styles, before
        self._counts: dict[str, dict[int, int]] = {}
        self._used: set[tuple[str, int]] = set()
        self._of_style: dict[str, tuple[str, _List | None, int]] = {}
        self.depth = 0  # of the paragraph that was counted last

    def label(self, properties: Element | None) -> str:
        """The next paragraph's label: "" for none, and BULLET for any bullet."""
        if not self._before:
            return self._count(properties)
        own = find(properties, "numPr")
        if (change := find(properties, "pPrChange")) is not None:
            label = self._count(find(change, "pPr"))
        else:
            label = "" if find(own, "ins") is not None else self._count(properties)
        recorded = value(own, "numberingChange", "original")
        return label if recorded is None else _recorded(recorded, label)

    def level_properties(self, properties: Element | None) -> Element | None:
        """What a paragraph's list says of its indents."""
        _, found, depth = self.list_of(properties)
        return found.levels.get(depth, _Level()).properties if found else None

    def list_of(self, properties: Element | None) -> tuple[str, _List | None, int]:
        if find(properties, "numPr") is not None:
            return self._find_list(properties)
        if (style := self._styles.of(properties)) not in self._of_style:
            self._of_style[style] = self._find_list(properties)
        return self._of_style[style]

    def _find_list(self, properties: Element | None) -> tuple[str, _List | None, int]:
        chain = self._styles.chain(self._styles.of(properties))
        sources = [find(p, "numPr") for p in (properties, *(find(style, "pPr") for style in chain))]
        name = next(filter(None, (value(source, "numId") for source in sources)), "")
        found = self._lists.get(name) if name != "0" else None
        if found is None:
            return name, None, 0
        tied = (str(n) for style in chain for n, x in found.levels.items() if x.style == style.get(W + "styleId"))
        depths = (value(sources[0], "ilvl"), *tied, *(value(source, "ilvl") for source in sources))
        return name, found, number(next(filter(None, depths), None), 0)

    def _count(self, properties: Element | None) -> str:
        name, found, depth = self.list_of(properties)
        if found is None:
            return ""
        self.depth = depth
        level = found.levels.get(depth)
        if level is None or depth >= _LEVELS:
            return ""
        levels = [found.levels.get(n, _Level(start=1)) for n in range(_LEVELS)]
        counts = self._counts.setdefault(found.sequence, {})
        if depth in found.restarts and (name, depth) not in self._used:
            counts.pop(depth, None)
        self._used.add((name, depth))
        counts[depth] = counts.get(depth, level.start - 1) + 1
        for n, other in enumerate(levels):
            if n < depth:
                counts.setdefault(n, other.start)
            elif n > depth and depth < other.restarts_after:
                counts.pop(n, None)
        if level.form == "bullet":
            return BULLET if level.text.strip() else ""

        def step(match: re.Match[str]) -> str:
            n = int(match[1]) - 1
            form = "decimal" if level.legal and levels[n].form != "decimalZero" else levels[n].form
            return numeral(counts.get(n, levels[n].start), form)

        return _PLACEHOLDER.sub(step, level.text).strip()


def _recorded(original: str, computed: str) -> str:
    """The old label as older versions of Word record it: "(%1:2:4:)" is "(b)"."""
    forms = [_CODES.get(int(code), "decimal") for _, code in _RECORDED.findall(original)]
    if forms[-1:] == ["bullet"] or (original and not forms and computed == BULLET):
        return BULLET
    if "%" in original and not forms:
        return computed
    return _RECORDED.sub(lambda m: numeral(int(m[1]), _CODES.get(int(m[2]), "decimal")), original).strip()
