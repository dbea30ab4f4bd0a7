"""The fuzzer's bytes inside a valid file, so that they reach regdiff's own code."""

import io
import zipfile
from contextlib import suppress

from lxml import etree

from fuzz.mutating import tree_of
from tests import pdfs
from tests.readers import word, workbook

PART = "\f"  # between the parts of a package, or the pages of a PDF


def _parts(data: bytes, count: int) -> list[str]:
    return [*data.decode("utf-8", "replace").split(PART), *[""] * count][:count]


def _well_formed(xml: str) -> str:
    """Most mutations break the XML, and would test only lxml."""
    root = tree_of(f"<x>{xml}</x>".encode())
    children = () if root is None else root.iterchildren()
    return b"".join(etree.tostring(child, encoding="utf-8") for child in children).decode("utf-8", "replace")


def docx(data: bytes) -> bytes:
    body, numbering, styles, footnotes = (_well_formed(part).replace('"', "'") for part in _parts(data, 4))
    return word.docx(body, numbering=numbering, styles=styles, footnotes=footnotes)


def xml(data: bytes) -> bytes:
    """An input that opens with a declaration goes as it is, to try the entities and the errors."""
    root = None if data.startswith(b"<?") else tree_of(data)
    return data if root is None else etree.tostring(root, encoding="utf-8", xml_declaration=True)


def sheet(data: bytes) -> bytes:
    return workbook.xlsx(*map(_well_formed, _parts(data, 3))) if data.startswith(b"<") else data


def pdf(data: bytes) -> bytes:
    first, second, form = _parts(data.decode("ascii", "ignore").encode(), 3)
    return pdfs.pdf(first, second, form=form)


def pdf_with_objects(data: bytes) -> bytes:
    """A page, its entries, the catalog's, and a file to attach. Objects 6 and 7 are layers, and 8 is the file."""
    content, page, catalog, attached = _parts(data.decode("ascii", "ignore").encode(), 4)
    streams = [("/Type /OCG /Name (A)", None), ("/Type /OCG /Name (B)", None), ("", attached.encode())]
    return pdfs.pdf(content, page=page, catalog=catalog, form=pdfs.text("In a form", y=400), streams=streams)


def unpacked(package: bytes) -> bytes:
    """A Word file or a workbook as one tree, in which any part can be mutated."""
    root, archive = etree.Element("package"), zipfile.ZipFile(io.BytesIO(package))
    for path in archive.namelist():
        part, content = etree.SubElement(root, "part", path=path), archive.read(path)
        if path.endswith((".xml", ".rels", ".htm", ".vml")):
            part.append(etree.fromstring(content))
        else:
            part.text = content.hex()
    return etree.tostring(root, encoding="utf-8")


def package(data: bytes) -> bytes:
    """The reverse of `unpacked`."""
    root, out = tree_of(data), io.BytesIO()
    parts = {} if root is None else {part.get("path") or "part": part for part in root.iterchildren("part")}
    with zipfile.ZipFile(out, "w") as archive:
        for path, part in parts.items():
            with suppress(ValueError):
                content = etree.tostring(part[0], with_tail=False) if len(part) else bytes.fromhex(part.text or "")
                archive.writestr(zipfile.ZipInfo(path), content)
    return out.getvalue()
