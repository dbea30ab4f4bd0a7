"""What a file says, found without regdiff's readers. A missing file or program raises FileNotFoundError."""

import re
import subprocess
import unicodedata
from collections.abc import Iterator
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from lxml import etree

from regdiff.api import read_bytes
from regdiff.model.document import Document

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
POLICY = "public/fpki-common-policy-v"
EXTRACTORS = {"pdftotext": (), "pdftotext -layout": ("-layout",)}


class Headed(NamedTuple):
    """A heading, and the text from it to the next. `number` is empty where Word does not count the heading."""

    number: str
    title: str
    text: str


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text))


def pdftotext(data: bytes, *options: str) -> str:
    command = ["pdftotext", *options, "-", "-"]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout.decode()


def content(shared: Path, name: str) -> bytes:
    """A name such as "a.pdf, pdftotext" stands for that extractor's output."""
    file, _, extractor = name.partition(", ")
    data = (shared / file).read_bytes()
    return pdftotext(data, *EXTRACTORS[extractor]).encode() if extractor else data


@cache
def document(shared: Path, name: str) -> Document:
    """regdiff's reading, which is what is scored."""
    return read_bytes(content(shared, name), short(name))


def short(name: str) -> str:
    return name.rpartition("/")[2]


def plain(data: bytes) -> str:
    """The text that a word diff would be given."""
    if data.startswith(b"%PDF"):
        return pdftotext(data)
    return "\n".join(text for _, text in _paragraphs(data)) if data.startswith(b"PK") else data.decode()


def word_sections(data: bytes) -> list[Headed]:
    """A Word file cut at its heading styles, which are counted as a list of the form 1.2.3 counts them."""
    sections, counts = [Headed("", "", "")], [0] * 9
    for paragraph, text in _paragraphs(data):
        style, listed = (paragraph.find(f"{W}pPr/{W}{path}") for path in ("pStyle", f"numPr/{W}numId"))
        level = re.fullmatch(r"Heading(\d)", "" if style is None else style.get(W + "val", ""))
        if not level or not text.strip():
            sections[-1] = sections[-1]._replace(text=f"{sections[-1].text}\n{text}")
        elif listed is not None and listed.get(W + "val") == "0":
            sections.append(Headed("", text, ""))
        else:
            depth = int(level[1])
            counts[depth - 1 :] = [counts[depth - 1] + 1] + [0] * (9 - depth)
            sections.append(Headed(".".join(map(str, counts[:depth])), text, ""))
    return sections


def _paragraphs(data: bytes) -> Iterator[tuple[etree._Element, str]]:
    """The body's paragraphs, each followed by the notes that it calls."""
    package = ZipFile(BytesIO(data))
    notes = etree.fromstring(package.read(part) if (part := "word/footnotes.xml") in package.namelist() else b"<none/>")
    for paragraph in etree.fromstring(package.read("word/document.xml")).iter(W + "p"):
        yield paragraph, word_text(paragraph)
        for call in paragraph.iter(W + "footnoteReference"):
            yield from ((note, word_text(note)) for note in notes if note.get(W + "id") == call.get(W + "id"))


def word_text(element: etree._Element) -> str:
    signs = {W + "tab": " ", W + "br": " ", W + "p": " ", W + "noBreakHyphen": "-"}
    return "".join(signs.get(str(each.tag), each.text or "") for each in element.iter(W + "t", *signs)).strip()
