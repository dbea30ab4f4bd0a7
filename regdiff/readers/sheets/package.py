"""The zip archive of XML parts that a workbook is, read within a bound."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from urllib.parse import unquote

from lxml import etree

from regdiff.model.errors import RegdiffError

Element = etree._Element
LARGEST_MB = 200  # of XML: as many cells as are allowed take about half of this
DAMAGED = "the workbook is damaged ({}); open it in a spreadsheet program and save it again"
_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, etree.XMLSyntaxError)


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


class Package:
    """Elements are found by their local names, so strict files read like transitional ones."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._entries = {e.filename.replace("\\", "/").lstrip("/").lower(): e for e in self._zip.infolist()}
        self._room = LARGEST_MB * 2**20

    def elements(self, path: str, *names: str) -> Iterator[Element]:
        """A part's elements of these names. Each is emptied once the next is asked for."""
        entry = self._entries.get(path.lower())
        if entry is None:
            raise RegdiffError(DAMAGED.format(f"its part {path} is missing"))
        self._room -= entry.file_size
        if self._room < 0:
            raise RegdiffError(f"the workbook unpacks to more than the limit of {LARGEST_MB} MB; split it")
        try:
            with self._zip.open(entry) as stream:
                tags = [f"{{*}}{name}" for name in names]
                for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, remove_comments=True):
                    if element.getroottree().docinfo.doctype:
                        raise RegdiffError(DAMAGED.format("it declares XML entities"))
                    yield element
                    element.clear()
        except _ERRORS:
            raise RegdiffError(DAMAGED.format(f"its part {path} cannot be read")) from None

    def links(self, source: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that a part uses, by the link's id."""
        folder, name = posixpath.split(source)
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, unquote(link.get("Target", "")))).lstrip("/"),
            )
            for link in self.elements(posixpath.join(folder, "_rels", name + ".rels"), "Relationship")
        }
