"""The zip archive of XML parts that a Word file or a workbook is, unpacked within the limits."""

import io
import posixpath
import zipfile
import zlib
from urllib.parse import unquote

from lxml import etree

from regdiff.model import limits

ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, etree.XMLSyntaxError)
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # all that Office allows; zipfile cannot bound the others


def name_of(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def links_path(source: str) -> str:
    """The part that lists the links of the part `source`; "" stands for the package itself."""
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", name + ".rels")


def target_of(link: etree._Element, source: str) -> tuple[str, str]:
    """The kind and path of the part that one of `source`'s links points to."""
    path = posixpath.join(posixpath.dirname(source), unquote(link.get("Target", "")))
    return link.get("Type", "").rpartition("/")[2], posixpath.normpath(path).lstrip("/")


class Zip:
    """Damage raises one of ERRORS. `subject` is what a refusal calls the file."""

    def __init__(self, data: bytes, subject: str) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._entries = {e.filename.replace("\\", "/").lstrip("/").lower(): e for e in self._zip.infolist()}
        self._subject = subject
        self._bytes, self._elements = limits.Budget(limits.XML, subject), limits.Budget(limits.ELEMENTS, subject)

    def entry(self, path: str) -> zipfile.ZipInfo | None:
        return self._entries.get(path.lower())

    def unpack(self, entry: zipfile.ZipInfo) -> bytes:
        """A part counts each time that it is unpacked."""
        if entry.compress_type not in _METHODS:
            raise zipfile.BadZipFile
        self._bytes.spend(entry.file_size)
        with self._zip.open(entry) as stream:
            data = stream.read(entry.file_size)  # the stated size may be false
        self._elements.spend(data.count(b"<") - data.count(b"</"))
        return data

    def check_depth(self, error: Exception) -> None:
        """Refuses by name a part that the parser gave up for its depth."""
        if isinstance(error, etree.XMLSyntaxError) and "Excessive depth" in str(error):
            raise limits.XML_DEPTH.refusal(self._subject) from None
