"""A Word file's XML parts, and the links between them."""

from lxml import etree

from regdiff.model.errors import RegdiffError
from regdiff.readers.drawings import Drawings
from regdiff.readers.zipped import ERRORS, Link, Zip, links_path, reference, target_of

Element = etree._Element
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
NOTES = ("footnote", "endnote")
_REMEDY = "get a whole copy, or open it in Word and save it again"


def value(parent: Element | None, name: str, attribute: str = "val") -> str | None:
    """An attribute of the child that has this name."""
    child = find(parent, name)
    return None if child is None else child.get(W + attribute)


def find(parent: Element | None, name: str) -> Element | None:
    tag = W + name
    for child in () if parent is None else parent:  # among a few children, quicker than lxml's own search
        if child.tag == tag:
            return child
    return None


def number(text: str | None, default: int) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 10 else default


def is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get(W + "val") not in ("0", "false", "off", "none")


class Package:
    """`document` is the main part. Strict files are read as if they were transitional."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = Zip(data, "the Word file")
        except ERRORS:
            raise RegdiffError(f"the Word file is cut short or damaged; {_REMEDY}") from None
        self.drawings = Drawings(self._zip, "the Word file")
        self._parts: dict[str, Element] = {}
        self._paths: dict[Element, str] = {}
        main = next((path for kind, path in self._targets("") if kind == "officeDocument"), "word/document.xml")
        document = self.part(main)
        if document is None or document.tag != W + "document":
            raise RegdiffError(f"the Word file has no main text; {_REMEDY}")
        self.document = document
        # In the order of the sections, for the order of the links changes with each save.
        used = (self.link(each) for each in document.iter(W + "headerReference", W + "footerReference"))
        self._related = [*((link.kind, link.target) for link in used if link), *self._targets(main)]

    def path_of(self, element: Element) -> str:
        """The part that holds an element."""
        return self._paths[element.getroottree().getroot()]

    def link(self, element: Element) -> Link | None:
        """What an element points to."""
        key = reference(element, "id")
        return self.drawings.links(self.path_of(element)).get(key) if key else None

    def related(self, kind: str) -> list[Element]:
        """The parts of one kind ("styles", "header") that the document uses."""
        paths = dict.fromkeys(path for its_kind, path in self._related if its_kind == kind) or [f"word/{kind}.xml"]
        return [part for path in paths if (part := self.part(path)) is not None]

    def stories(self) -> list[Element]:
        """Every part that holds the document's own text."""
        kinds = ("footnotes", "endnotes", "header", "footer")
        return [self.document, *(part for kind in kinds for part in self.related(kind))]

    def notes(self) -> dict[tuple[str, str | None], Element]:
        """By the tag and id of the references that call them."""
        return {
            (f"{W}{kind}Reference", note.get(W + "id")): note
            for kind in NOTES
            for part in self.related(kind + "s")
            for note in part
        }

    def part(self, path: str) -> Element | None:
        if path in self._parts:
            return self._parts[path]
        entry = self._zip.entry(path)
        if entry is None:
            return None
        if entry.flag_bits & 1:
            raise RegdiffError("the Word file is protected by a password; save a copy without one")
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            root = etree.fromstring(self._zip.unpack(entry).replace(STRICT, W[1:-1].encode()), parser)
        except ERRORS as error:
            self._zip.check_depth(error)
            raise RegdiffError(f"the Word file is damaged (its part {path} cannot be read); {_REMEDY}") from None
        if next(root.iter(etree.Entity), None) is not None:
            raise RegdiffError(f"the Word file uses XML entities, which Word never writes; {_REMEDY}")
        self._parts[path], self._paths[root] = root, path
        return root

    def _targets(self, source: str) -> list[tuple[str, str]]:
        links = self.part(links_path(source))
        return (
            [] if links is None else [target_of(link, source) for link in links if link.get("TargetMode") != "External"]
        )
