"""Content of the old file copied into the new one, with the styles, lists, pictures, links and notes that it needs."""

from copy import deepcopy
from itertools import count

from lxml import etree

from regdiff.readers.docx.package import Element, W, find, number
from regdiff.readers.zipped import name_of, target_of
from regdiff.render.blackline.docx.xml import add
from regdiff.render.blackline.redline.files.lists import Lists
from regdiff.render.blackline.redline.files.looks import STYLE_REFERENCES, Looks
from regdiff.render.blackline.redline.files.package import CALLS, Editable, remove

# Anchors whose ids and other ends belong to the old file.
_LEFT_BEHIND = tuple(
    W + name
    for name in "bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd commentReference permStart permEnd "
    "proofErr lastRenderedPageBreak headerReference footerReference printerSettings dataBinding placeholder id".split()
)
_BEFORE_NUMBERING = tuple(W + name for name in "pStyle keepNext keepLines pageBreakBefore framePr widowControl".split())


class Lender:
    """`generated` is what the two files' tables of contents hold, which is neither copied nor tracked."""

    def __init__(self, old: Editable, new: Editable, generated: set[Element]) -> None:
        self.old, self.new, self.generated = old, new, generated
        self.old_looks, self.new_looks = Looks(old), Looks(new)
        self.lists = Lists(old, new, self.old_looks, self.new_looks)
        self.old_notes, self.new_notes = old.notes(), new.notes()
        self._styles = {
            self.new_looks.styles.name(key := style.get(W + "styleId", "")): key
            for part in new.related("styles")
            for style in part.iter(W + "style")
        }
        self.old_links = {link for story in old.stories() for link in story.iter(W + "hyperlink")}
        self._files: dict[str, str] = {}
        self._calling: list[Element] = []
        self._lengthened: dict[str, Element] = {}  # the parts that notes were added to, by the tag of their calls
        drawings = (each for story in new.stories() for each in story.iter("{*}docPr"))
        self._drawings = count(max((number(each.get("id"), 0) for each in drawings), default=0) + 1)

    def copy(self, element: Element, source: str, target: str) -> Element:
        """An element of the old part `source`, fit to stand in the new part `target`."""
        copy = deepcopy(element)
        copy.tail = None
        for own, twin in list(zip(element.iter(W + "r"), copy.iter(W + "r"), strict=True)):
            if own in self.generated:
                remove(twin)
        etree.strip_elements(copy, *_LEFT_BEHIND)
        for each in list(copy.iter("*")):
            name = name_of(each)
            for key, text in each.items():
                if str(key).endswith(("}paraId", "}textId")):
                    del each.attrib[key]
                elif "/relationships}" in str(key) or str(key).endswith("}relid"):
                    each.set(key, self._link(str(text), source, target))
            if name == "docPr":
                each.set("id", str(next(self._drawings)))
            elif each.tag == W + "pPr":
                self._renumber(each)
            elif name in STYLE_REFERENCES:
                each.set(W + "val", self._style(each.get(W + "val", "")))
            elif each.tag in CALLS:
                self._note(each)
        return copy

    def order_notes(self) -> None:
        """Sets and numbers the notes in the order of their calls, since LibreOffice pairs the two by position."""
        for tag, part in self._lengthened.items():
            notes = {each.get(W + "id", ""): each for each in part if each.get(W + "type", "normal") == "normal"}
            calls = [call for story in self.new.stories() for call in story.iter(tag) if call.get(W + "id") in notes]
            order = dict.fromkeys([*(call.get(W + "id", "") for call in calls), *notes])
            keys = dict(zip(order, sorted(notes, key=lambda key: number(key, 0)), strict=True))
            part.extend(notes[key] for key in order)
            for each in (*calls, *notes.values()):
                each.set(W + "id", keys[each.get(W + "id", "")])

    def _renumber(self, properties: Element) -> None:
        """Names the list outright, unless the new file's style of that name gives it."""
        name, depth = self.old_looks.list_of(properties)
        name = self.lists.brought(name)
        etree.strip_elements(properties, W + "numPr")
        styled = properties.makeelement(W + "pPr")
        if (style := find(properties, "pStyle")) is not None:
            add(styled, "pStyle", val=self._style(style.get(W + "val", "")))
        if self.new_looks.list_of(styled) != (name, depth):
            numbering = add(styled, "numPr")
            add(numbering, "ilvl", val=depth)
            add(numbering, "numId", val=name)
            properties.insert(sum(1 for _ in properties.iterchildren(*_BEFORE_NUMBERING)), numbering)

    def _style(self, key: str) -> str:
        name, chain = self.old_looks.styles.name(key), self.old_looks.styles.chain(key)
        if name not in self._styles and chain:
            taken = set(self._styles.values())
            self._styles[name] = next(free for n in count() if (free := f"{key}{n or ''}") not in taken)
            style = deepcopy(chain[0])
            style.set(W + "styleId", self._styles[name])
            style.attrib.pop(W + "default", None)
            etree.strip_elements(style, W + "link", W + "next", W + "numPr")
            for base in style.iterchildren(W + "basedOn"):
                base.set(W + "val", self._style(base.get(W + "val", "")))
            self.new.only("styles").append(style)
        return self._styles.get(name, key)

    def _note(self, call: Element) -> None:
        note = self.old_notes.get((str(call.tag), call.get(W + "id")))
        if note is None or note in self._calling:
            remove(call)
            return
        notes = self.new.only(name_of(note) + "s")
        self._calling.append(note)
        copy = self.copy(note, self.old.path_of(note), self.new.path_of(notes))
        self._calling.pop()
        key = str(max((number(each.get(W + "id"), 0) for each in notes), default=0) + 1)
        for each in (call, copy):
            each.set(W + "id", key)
        notes.append(copy)
        self._lengthened[str(call.tag)] = notes
        self.new_notes[str(call.tag), key] = copy

    def _link(self, key: str, source: str, target: str, *, same_key: bool = False) -> str:
        link = self.old.links(source).get(key)
        if link is None:
            return ""
        external = link.get("TargetMode") == "External"
        to = link.get("Target", "") if external else self._file(target_of(link, source)[1])
        return self.new.add_link(target, link.get("Type", ""), to, external=external, key=key if same_key else "")

    def _file(self, path: str) -> str:
        if path not in self._files:
            self._files[path] = self.new.add_file(path, self.old.file(path), self.old.content_type(path))
            for key in self.old.links(path):
                self._link(key, path, self._files[path], same_key=True)
        return self._files[path]
