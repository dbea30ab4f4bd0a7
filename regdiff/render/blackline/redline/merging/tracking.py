"""The marks of a tracked change: on runs, paragraph marks, rows and cells, and on their formatting."""

from collections.abc import Iterable
from copy import deepcopy
from itertools import count

from lxml import etree

from regdiff.model.text import Side
from regdiff.readers.docx.package import Element, W, find, number
from regdiff.readers.zipped import name_of
from regdiff.render.blackline.docx.xml import add, add_text
from regdiff.render.blackline.redline.files.borrowing import Lender
from regdiff.render.blackline.redline.files.package import CALLS, remove

_TAGS = {"before": "del", "after": "ins"}
_DELETED = {W + "t": W + "delText", W + "instrText": W + "delInstrText"}
# What the schema puts after each kind of properties, or after a mark in them, where it is not simply first or last.
_FOLLOWERS = {"rPr": ("sectPr", "pPrChange"), "ins": ("trPrChange",), "del": ("trPrChange",)}
_FOLLOWERS |= dict.fromkeys(("cellIns", "cellDel"), ("tcPrChange",))
_NOT_RECORDED = tuple(W + name for name in ("rPr", "sectPr", "headerReference", "footerReference"))


class Tracker:
    """`side` is the one side that has what is marked. Authors are named later, when each change's class is known."""

    def __init__(self, lender: Lender) -> None:
        self._lender = lender
        parts = (*lender.new.stories(), *lender.new.related("comments"))
        taken = (str(key) for part in parts for key in etree.XPath("//@w:id", namespaces={"w": W[1:-1]})(part))
        self.ids = count(max((number(key, 0) for key in taken), default=0) + 1)

    def whole(self, element: Element, side: Side) -> None:
        """Marks a block, a row, a cell or a note, and all that it holds."""
        for field in list(element.iter(W + "fldSimple")):
            _spell_out(field)
        for each in list(element.iter(W + "tr", W + "p", W + "r", "{*}oMathPara", "{*}oMath")):
            if each.tag == W + "tr":
                self._record(properties_of(each, "trPr"), _TAGS[side])
            elif each.tag == W + "p":
                self.ending(each, side)
            elif each in self._lender.generated:
                continue
            elif not any(name_of(above) in ("oMath", "oMathPara") for above in each.iterancestors()):
                self._wrap(each, side)
        for call in element.iter(*CALLS):
            note = self._lender.new_notes.pop((str(call.tag), call.get(W + "id")), None)
            if note is not None:
                self.whole(note, side)

    def inline(self, element: Element, side: Side) -> None:
        """Marks a run, an equation or a field that stands in its paragraph."""
        for each in _spell_out(element) if element.tag == W + "fldSimple" else [element]:
            self.whole(each, side)

    def cell(self, cell: Element, side: Side) -> None:
        self._record(properties_of(cell, "tcPr"), "cell" + _TAGS[side].title())
        self.whole(cell, side)

    def ending(self, paragraph: Element, side: Side) -> None:
        mark = properties_of(properties_of(paragraph, "pPr"), "rPr")
        mark.insert(0, self._revision(mark, _TAGS[side]))

    def differ(
        self, kind: str, old: Element | None, new: Element | None, within: Iterable[Element | None] = (None, None)
    ) -> bool:
        """Whether two sets of properties give different formatting. `within` are those of two runs' paragraphs."""
        was, now, (old_paragraph, new_paragraph) = self._lender.old_looks, self._lender.new_looks, within
        if kind == "pPr":
            name, depth = was.list_of(old)
            if (self._lender.lists.known_as(name), depth) != now.list_of(new):
                return True
        if was.said(old) == now.said(new):
            return False
        if was.styles.name(was.styles.of(old_paragraph)) != now.styles.name(now.styles.of(new_paragraph)):
            return True  # rejecting takes away the style that makes the two look alike
        return was.shown(old, kind, old_paragraph) != now.shown(new, kind, new_paragraph)

    def former(self, properties: Element, old: Element | None) -> None:
        """Records in the new properties what the old ones were."""
        kind = name_of(properties)
        blank = properties.makeelement(W + kind)
        copy = self._lender.copy(blank if old is None else old, "", "")
        for child in list(copy.iterchildren(*_NOT_RECORDED)):
            copy.remove(child)
        self._record(properties, kind + "Change").append(copy)

    def formatting(self, kind: str, old: Element, new: Element) -> None:
        """Tracks a difference in the properties of two paragraphs, tables, rows or cells."""
        if self.differ(kind, find(old, kind), find(new, kind)):
            self.former(properties_of(new, kind), find(old, kind))

    def _wrap(self, run: Element, side: Side) -> None:
        if side == "before":
            for text in run.iterchildren(*_DELETED):
                text.tag = _DELETED[str(text.tag)]
        holder = run.getprevious()
        if holder is None or holder.tag != W + _TAGS[side]:
            run.addprevious(holder := self._revision(run, _TAGS[side]))
        holder.append(run)

    def _record(self, properties: Element, tag: str) -> Element:
        return _placed(properties, self._revision(properties, tag))

    def _revision(self, near: Element, tag: str) -> Element:
        return near.makeelement(W + tag, {W + "id": str(next(self.ids))})


def properties_of(owner: Element, kind: str) -> Element:
    """Made if there are none."""
    found = find(owner, kind)
    if found is None:
        found = owner.makeelement(W + kind)
        if owner.tag == W + "pPr":
            return _placed(owner, found)
        owner.insert(int(find(owner, "tblPrEx") is not None), found)
    return found


def _placed(properties: Element, child: Element) -> Element:
    followers = [W + name for name in _FOLLOWERS.get(name_of(child), ())]
    properties.insert(next((at for at, each in enumerate(properties) if each.tag in followers), len(properties)), child)
    return child


def _spell_out(field: Element) -> list[Element]:
    """Only runs can be tracked, so a simple field becomes the runs that it is short for."""
    for inner in field.findall(W + "fldSimple"):
        _spell_out(inner)
    signs = [field.makeelement(W + "r") for _ in range(4)]
    for run, kind in zip(signs, ("begin", "", "separate", "end"), strict=True):
        if (look := field.find(f"{W}r/{W}rPr")) is not None:
            run.append(deepcopy(look))
        if kind:
            add(run, "fldChar", fldCharType=kind)
        else:
            add_text(run, field.get(W + "instr", ""), "instrText")
    runs = [*signs[:3], *(child for child in field if child.tag != W + "fldData"), signs[3]]
    if field.getparent() is not None:
        for run in runs:
            field.addprevious(run)
        remove(field)
    return runs
