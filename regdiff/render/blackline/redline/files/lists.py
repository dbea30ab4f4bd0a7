"""The old file's automatic lists in the new file, so that rejecting the changes gives the old numbers.

Each old list becomes one list of the new file, and no two become the same: the one that numbers most of the same
paragraphs in the same way, or else a copy of itself.
"""

from collections import Counter
from copy import deepcopy

from lxml import etree

from regdiff.readers.docx.package import Element, W, find, number
from regdiff.render.blackline.docx.xml import add
from regdiff.render.blackline.redline.files.looks import Looks
from regdiff.render.blackline.redline.files.package import Editable

_TIES = tuple(W + name for name in "nsid tmpl name styleLink numStyleLink pStyle rStyle lvlPicBulletId".split())


class Lists:
    def __init__(self, old: Editable, new: Editable, old_looks: Looks, new_looks: Looks) -> None:
        self._old, self._new, self._lists = old, new, old_looks.lists
        self._names = {"0": "0"}
        self._sequences: dict[str, str] = {}
        was, now = _numbered(old, old_looks), _numbered(new, new_looks)
        votes = Counter(pair for text, names in was.items() for pair in zip(names, now.get(text, ()), strict=False))
        taken: set[str] = set()
        for a, b in [*(pair for pair, _ in votes.most_common()), *((name, name) for name in self._lists)]:
            if a in self._names or b in taken or b not in new_looks.lists:
                continue
            one, other = self._lists[a], new_looks.lists[b]
            known = self._sequences.get(one.sequence)
            free = known == other.sequence if known else other.sequence not in self._sequences.values()
            if free and one.labels == other.labels:
                self._names[a], self._sequences[one.sequence] = b, other.sequence
                taken.add(b)

    def known_as(self, name: str) -> str | None:
        return self._names.get(name)

    def brought(self, name: str) -> str:
        if name not in self._names:
            self._names[name] = self._copy(name)
        return self._names[name]

    def _copy(self, name: str) -> str:
        numbering, sequence = self._new.only("numbering"), self._lists[name].sequence
        abstract = self._definition("abstractNum", sequence)
        shared = sequence in self._sequences
        if not shared:
            self._sequences[sequence] = _append(numbering, deepcopy(abstract), "abstractNum", ("numPicBullet",))
        instance = self._definition("num", name)
        overrides = {each.get(W + "ilvl"): each for each in instance.iterchildren(W + "lvlOverride")}
        copy = numbering.makeelement(W + "num")
        add(copy, "abstractNumId", val=self._sequences[sequence])
        for level in abstract.iterchildren(W + "lvl"):
            depth = level.get(W + "ilvl")
            if depth in overrides or shared:  # the new file's definition may differ where its own lists override it
                copy.append(
                    override := overrides.get(depth, copy.makeelement(W + "lvlOverride", {W + "ilvl": depth or "0"}))
                )
                if shared and find(override, "lvl") is None:
                    override.append(deepcopy(level))
        return _append(numbering, copy, "num", ("numPicBullet", "abstractNum"))

    def _definition(self, tag: str, name: str) -> Element:
        every = (each for part in self._old.related("numbering") for each in part.iter(W + tag))
        return deepcopy([each for each in every if each.get(f"{W}{tag}Id", "") == name][-1])


def _append(numbering: Element, definition: Element, tag: str, earlier: tuple[str, ...]) -> str:
    """Sets it after the others of its kind, untied from the old file's styles, and gives its new id."""
    etree.strip_elements(definition, *_TIES)
    name = str(max((number(each.get(f"{W}{tag}Id"), 0) for each in numbering.iterchildren(W + tag)), default=0) + 1)
    definition.attrib.clear()
    definition.set(f"{W}{tag}Id", name)
    numbering.insert(sum(1 for _ in numbering.iterchildren(*(W + each for each in (*earlier, tag)))), definition)
    return name


def _numbered(package: Editable, looks: Looks) -> dict[str, list[str]]:
    """The lists of the numbered paragraphs, by their words."""
    found: dict[str, list[str]] = {}
    for paragraph in (each for story in package.stories() for each in story.iter(W + "p") if looks.lists):
        if (name := looks.list_of(find(paragraph, "pPr"))[0]) != "0":
            found.setdefault("".join(text.text or "" for text in paragraph.iter(W + "t")), []).append(name)
    return found
