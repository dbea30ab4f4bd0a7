"""The zip archive of XML parts that a Word file is, read within a bound."""

import io
import posixpath
import zipfile
import zlib
from urllib.parse import unquote

from lxml import etree

from regdiff.model.errors import RegdiffError

Element = etree._Element
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
LARGEST_MB = 200  # of XML, pictures aside: a thousand pages take about 30, and the parsed tree takes ten times as much
_STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_REMEDY = "get a whole copy, or open it in Word and save it again"
_UNZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


def value(parent: Element | None, name: str, attribute: str = "val") -> str | None:
    """An attribute of the child that has this name."""
    child = find(parent, name)
    return None if child is None else child.get(W + attribute)


def find(parent: Element | None, name: str) -> Element | None:
    return None if parent is None else next(parent.iterchildren(W + name), None)


def number(text: str | None, default: int) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 10 else default


def is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get(W + "val") not in ("0", "false", "off", "none")


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


class Package:
    """`document` is the main part. Strict files are read as if they were transitional."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _UNZIP_ERRORS:
            raise RegdiffError(f"the Word file is cut short or damaged; {_REMEDY}") from None
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in self._zip.infolist()}
        self._room = LARGEST_MB * 2**20
        main = next((path for kind, path in self._targets("") if kind == "officeDocument"), "word/document.xml")
        document = self.part(main)
        if document is None or document.tag != W + "document":
            raise RegdiffError(f"the Word file has no main text; {_REMEDY}")
        self.document = document
        self._related = self._targets(main)

    def related(self, kind: str) -> list[Element]:
        """The parts of one kind ("styles", "header") that the document uses."""
        paths = dict.fromkeys(path for its_kind, path in self._related if its_kind == kind) or [f"word/{kind}.xml"]
        return [part for path in paths if (part := self.part(path)) is not None]

    def part(self, path: str) -> Element | None:
        entry = self._entries.get(path.lower())
        if entry is None:
            return None
        if entry.flag_bits & 1:
            raise RegdiffError("the Word file is protected by a password; save a copy without one")
        self._room -= entry.file_size
        if self._room < 0:
            raise RegdiffError(f"the Word file's text unpacks to more than the limit of {LARGEST_MB} MB; split it")
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        try:
            with self._zip.open(entry) as stream:
                data = stream.read(entry.file_size)  # the stated size may be false
            root = etree.fromstring(data.replace(_STRICT, W[1:-1].encode()), parser)
        except (*_UNZIP_ERRORS, etree.XMLSyntaxError):
            raise RegdiffError(f"the Word file is damaged (its part {path} cannot be read); {_REMEDY}") from None
        if next(root.iter(etree.Entity), None) is not None:
            raise RegdiffError(f"the Word file uses XML entities, which Word never writes; {_REMEDY}")
        return root

    def _targets(self, source: str) -> list[tuple[str, str]]:
        folder, name = posixpath.split(source)
        links = self.part(posixpath.join(folder, "_rels", name + ".rels"))
        return [
            (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, unquote(link.get("Target", "")))).lstrip("/"),
            )
            for link in (() if links is None else links)
            if link.get("TargetMode") != "External"
        ]
