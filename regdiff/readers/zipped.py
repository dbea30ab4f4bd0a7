"""The zip archive of XML parts that a Word file or a workbook is, unpacked within the limits."""

import io
import posixpath
import zipfile
import zlib
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from regdiff.model import limits

ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, etree.XMLSyntaxError)
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # all that Office allows; zipfile cannot bound the others

_OFFICE = ("schemas.microsoft.com", "schemas-microsoft-com", "schemas.openxmlformats.org", "purl.oclc.org/ooxml")


def name_of(element: etree._Element) -> str:
    return _local(str(element.tag))


@lru_cache(maxsize=4096)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def shown(parent: etree._Element) -> list[etree._Element]:
    """The children, or one of them where they are the same content for different versions of Office."""
    if not str(parent.tag).endswith("}AlternateContent"):
        return list(parent)
    forms = [form for form in parent if _is_understood(form)]
    # WordArt is a text box in the newer form, so only the older says what it is.
    art = [form for form in forms if form.find(".//{*}textpath[@string]") is not None]
    worded = art or [form for form in forms if next(form.iter("{*}t", "{*}delText", "{*}chart"), None) is not None]
    return worded[:1] or [form for form in forms if len(form)][-1:]


def _is_understood(form: etree._Element) -> bool:
    """Whether Office knows all that a choice requires. If not, it shows a later choice or the fallback."""
    required = (form.nsmap.get(prefix) for prefix in form.get("Requires", "").split())
    return all(name is None or any(owner in name for owner in _OFFICE) for name in required)


def reference(element: etree._Element, *names: str) -> str:
    """The id of the link that an element makes through the first that it has of these attributes."""
    own = {str(key).rpartition("}")[2]: str(value) for key, value in element.items() if "}" in str(key)}
    return next((own[name] for name in names if own.get(name)), "")


def links_path(source: str) -> str:
    """The part that lists the links of the part `source`; "" stands for the package itself."""
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", name + ".rels")


def target_of(link: etree._Element, source: str) -> tuple[str, str]:
    """The kind and path of the part that one of `source`'s links points to."""
    path = posixpath.join(posixpath.dirname(source), unquote(link.get("Target", "")))
    return link.get("Type", "").rpartition("/")[2], posixpath.normpath(path).lstrip("/")


class Link(NamedTuple):
    """`target` is the path of a part, or an address outside the file."""

    kind: str
    target: str
    external: bool


def links_of(package: "Zip", source: str) -> dict[str, Link]:
    """By their ids."""
    links = {}
    listed = package.tree(links_path(source))
    for link in () if listed is None else listed:
        kind, path = target_of(link, source)
        external = link.get("TargetMode") == "External"
        links[link.get("Id", "")] = Link(kind, link.get("Target", "") if external else path, external)
    return links


class Zip:
    """Damage raises one of ERRORS. `subject` is what a refusal calls the file."""

    def __init__(self, data: bytes, subject: str) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._entries = {e.filename.replace("\\", "/").lstrip("/").lower(): e for e in self._zip.infolist()}
        self._subject = subject
        self._bytes, self._elements = limits.Budget(limits.XML, subject), limits.Budget(limits.ELEMENTS, subject)
        self._files = limits.Budget(limits.STREAMS, subject)

    def paths(self) -> list[str]:
        return list(self._entries)

    def entry(self, path: str) -> zipfile.ZipInfo | None:
        return self._entries.get(path.lower())

    def unpack(self, entry: zipfile.ZipInfo) -> bytes:
        """A part counts each time that it is unpacked."""
        self._bytes.spend(entry.file_size)
        data = self._read(entry)
        self._elements.spend(data.count(b"<") - data.count(b"</"))
        return data

    def tree(self, path: str) -> etree._Element | None:
        entry = self.entry(path)
        if entry is None:
            return None
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        return etree.fromstring(self.unpack(entry), parser)

    def file(self, path: str) -> bytes | None:
        """A part that is no XML, such as a picture."""
        entry = self.entry(path)
        if entry is None:
            return None
        limits.STREAM.check(entry.file_size, self._subject)
        self._files.spend(entry.file_size)
        return self._read(entry)

    def _read(self, entry: zipfile.ZipInfo) -> bytes:
        if entry.compress_type not in _METHODS:
            raise zipfile.BadZipFile
        with self._zip.open(entry) as stream:
            return stream.read(entry.file_size)  # the stated size may be false

    def check_depth(self, error: Exception) -> None:
        """Refuses by name a part that the parser gave up for its depth."""
        if isinstance(error, etree.XMLSyntaxError) and "Excessive depth" in str(error):
            raise limits.XML_DEPTH.refusal(self._subject) from None
