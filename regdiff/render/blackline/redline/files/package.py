"""A Word file opened to be changed. A part that was not changed is saved byte for byte."""

import posixpath
from collections.abc import Iterator
from itertools import count

from lxml import etree

from regdiff.model.errors import RegdiffError
from regdiff.readers.docx.package import NOTES, STRICT, Element, Package, W
from regdiff.readers.zipped import ERRORS, links_path, target_of
from regdiff.render.blackline.docx.xml import MAIN, RELATIONSHIPS, add, root, serialised
from regdiff.render.zipping import zipped

_STRICT_LINKS = "http://purl.oclc.org/ooxml/officeDocument/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/"
_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.{}+xml"
_TYPES = "[Content_Types].xml"
_ROOTS = {"header": "hdr", "footer": "ftr"}
CALLS = tuple(f"{W}{kind}Reference" for kind in NOTES)


class Editable(Package):
    def __init__(self, data: bytes) -> None:
        self._as_read: dict[str, bytes] = {}
        self._files: dict[str, bytes] = {}
        super().__init__(data)
        self.main = self.path_of(self.document)
        self._strict = STRICT in self.file(self.main)[:10_000]
        self.relationships = _STRICT_LINKS if self._strict else RELATIONSHIPS

    def part(self, path: str) -> Element | None:
        found = super().part(path)
        if found is not None and path not in self._as_read:
            self._as_read[path] = etree.tostring(found)
        return found

    def file(self, path: str) -> bytes:
        try:
            return self._zip.file(path) or b""
        except ERRORS:
            raise RegdiffError(f"the Word file's part {path} is damaged; get a whole copy, or use --plain") from None

    def checksums(self) -> set[int]:
        return {entry.CRC for path in self._zip.paths() if (entry := self._zip.entry(path))}

    def only(self, kind: str) -> Element:
        """The one part of a kind, such as "comments", made if there is none."""
        return (self.related(kind) or [self.add_part(kind)])[0]

    def add_part(self, kind: str) -> Element:
        path, part = (
            self._free(posixpath.join(posixpath.dirname(self.main), kind + ".xml")),
            root(_ROOTS.get(kind, kind)),
        )
        self._hold(path, part)
        self._related.append((kind, path))
        self._declare(path, _WORD_TYPE.format(kind))
        if kind[:-1] in NOTES:
            for number, line in ((-1, "separator"), (0, "continuationSeparator")):
                add(add(add(add(part, kind[:-1], type=line, id=number), "p"), "r"), line)
        self.add_link(self.main, f"{self.relationships}/{kind}", path)
        return part

    def link_to(self, part: Element) -> str:
        """The id of the document's link to one of its parts."""
        path = self.path_of(part).lower()
        return next(key for key, link in self.links(self.main).items() if target_of(link, self.main)[1].lower() == path)

    def add_file(self, path: str, content: bytes, content_type: str) -> str:
        """Gives the path that it came to have."""
        path = self._free(path)
        self._files[path] = content
        self._declare(path, content_type)
        return path

    def add_link(self, source: str, kind: str, target: str, *, external: bool = False, key: str = "") -> str:
        links = self._listing(links_path(source), "relationships", "Relationships")
        taken = {link.get("Id") for link in links}
        key = key or next(name for n in count(len(taken) + 1) if (name := f"rId{n}") not in taken)
        where = {"Target": target, "TargetMode": "External"}
        if not external:
            where = {"Target": posixpath.relpath("/" + target, "/" + posixpath.dirname(source))}
        etree.SubElement(links, _beside(links, "Relationship"), {"Id": key, "Type": kind, **where})
        return key

    def links(self, source: str) -> dict[str, Element]:
        listed = self.part(links_path(source))
        return {} if listed is None else {link.get("Id", ""): link for link in listed}

    def content_type(self, path: str) -> str:
        types = self._listing(_TYPES, "content-types", "Types")
        names = (("PartName", "/" + path.lower()), ("Extension", path.lower().rpartition(".")[2]))
        found = (each.get("ContentType") for key, name in names for each in types if each.get(key, "").lower() == name)
        return next(filter(None, found), "application/octet-stream")

    def saved(self) -> bytes:
        self._as_document()
        return zipped(self._contents())

    def _contents(self) -> Iterator[tuple[str, bytes]]:
        changed = {path: part for path, part in self._parts.items() if etree.tostring(part) != self._as_read[path]}
        written = {path.lower(): (path, self._serialised(part)) for path, part in changed.items()}
        for path in self._zip.paths():
            entry = self._zip.entry(path)
            assert entry
            content = written.pop(path)[1] if path in written else self.file(path)
            yield entry.filename.replace("\\", "/").lstrip("/"), content
        yield from (*written.values(), *self._files.items())

    def _serialised(self, part: Element) -> bytes:
        return serialised(part).replace(MAIN.encode(), STRICT) if self._strict else serialised(part)

    def _as_document(self) -> None:
        """Word refuses a template, or a file with macros, under the suffix .docx."""
        if "template" in (said := self.content_type(self.main).lower()) or "macro" in said:
            self._declare(self.main, _WORD_TYPE.format("document.main"))
            for link in self.links(self.main).values():
                if link.get("Type", "").endswith("/vbaProject"):
                    remove(link)

    def _declare(self, path: str, content_type: str) -> None:
        types = self._listing(_TYPES, "content-types", "Types")
        for earlier in [each for each in types if each.get("PartName", "").lower() == "/" + path.lower()]:
            types.remove(earlier)
        etree.SubElement(types, _beside(types, "Override"), PartName="/" + path, ContentType=content_type)

    def _listing(self, path: str, namespace: str, tag: str) -> Element:
        found = self.part(path)
        if found is None:
            found = etree.fromstring(f'<{tag} xmlns="{_PACKAGE}{namespace}"/>')
            self._hold(path, found)
        return found

    def _hold(self, path: str, part: Element) -> None:
        self._parts[path], self._paths[part], self._as_read[path] = part, path, b""

    def _free(self, path: str) -> str:
        stem, suffix = posixpath.splitext(path)
        names = (f"{stem}-{n}{suffix}" if n > 1 else path for n in count(1))
        return next(name for name in names if not (self._zip.entry(name) or name in self._files or name in self._parts))


def remove(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def _beside(element: Element, name: str) -> str:
    """A tag in the element's own namespace."""
    return etree.QName(etree.QName(element).namespace, name).text
