"""Numbered headings. The answer is the file's own headings, styles, bookmarks or XML numbers."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import pypdfium2
from lxml import etree, html

from benchmarks.figures import Figure, table
from benchmarks.real.texts import EXTRACTORS, POLICY, content, document, short, word_sections, words
from regdiff.model.document import Document

WHAT = "numbered headings"
_TARGET = 99.5
_NUMBERED = re.compile(
    r"(?:(?i:appendix|supplement|chapter|rule|part|section|sec\.|§)\s+(?P<named>[\dA-Z][\d.]*(?:\([a-z]\))?|[IVX]+)(?!\w)"
    r"|(?P<bare>(?:\d+|[A-Z](?=\.)|[IVX]+(?=\.))(?:\.\d\d?)*)\.?\s)(?: to Part \d+)?(?P<title>.*)",
    re.S,
)
_OPENING = 20  # letters of a title: enough to tell which section has the address


class Heading(NamedTuple):
    number: str
    title: str


def _numbered(lines: Iterable[str]) -> Iterator[Heading]:
    for line in lines:
        if found := _NUMBERED.match(line.strip() + " "):
            yield Heading(found["named"] or found["bare"], found["title"])


def _markdown(data: bytes) -> Iterator[Heading]:
    return _numbered(re.findall(r"^#+ (.*)", re.sub(r"(?ms)^```.*?^```", "", data.decode()), re.M))


def _styles(data: bytes) -> Iterator[Heading]:
    return _numbered(f"{section.number} {section.title}" for section in word_sections(data))


def _bookmarks(data: bytes) -> Iterator[Heading]:
    return _numbered([mark.get_title() for mark in pypdfium2.PdfDocument(data).get_toc()])


def _bold_sections(data: bytes) -> Iterator[Heading]:
    spans = html.fromstring(data.decode("utf-8-sig")).iterfind(".//span[@style]")
    bold = (span for span in spans if "bold" in span.get("style", "") and span.text_content().startswith("Sec."))
    return _numbered(
        line.text_content().partition("NEW SECTION.")[2] or line.text_content()
        for span in bold
        for line in span.xpath("ancestor::div[1]")
    )


def _xml(data: bytes) -> Iterator[Heading]:
    def text(element: etree._Element | None) -> str:
        return "" if element is None else "".join(map(str, element.itertext()))

    def own(element: etree._Element) -> list[str]:
        return [words(text(n))[-1] for n in element.iterchildren("{*}num", "enum") if words(text(n))]

    for element in etree.fromstring(data).iter(etree.Element):
        if element.tag == "HD":
            yield from _numbered([text(element)])
        elif element.tag == "SECTION":
            yield from _numbered([f"{text(element.find('SECTNO'))} {text(element.find('SUBJECT'))}"])
        elif own(element):  # a bill's sections count through its titles
            above = [each for each in element.iterancestors() if etree.QName(each).localname != "title"]
            number = ".".join(step for each in (*reversed(above), element) for step in own(each))
            opening = next(element.iterchildren("{*}num", "enum")).getnext()
            yield Heading(number, "" if opening is None or own(opening) else text(opening))


def _files() -> Iterator[tuple[str, str, Callable[[bytes], Iterator[Heading]]]]:
    """Each file, the file that holds its answer, and how that is read."""
    marked = "baseline-requirements-old baseline-requirements-new 17cfr40.2-before-2024-amendment"
    tagged = "12cfr1003-2012 12cfr1003-2014 federal-register-2012-31311 s1014.uslm s4927.bill"
    own = {
        **{f"public/{name}.md": _markdown for name in (*marked.split(), "17cfr40.2-after-2024-amendment")},
        **{f"public/{name}.xml": _xml for name in tagged.split()},
        "public/wa-2shb1210.htm": _bold_sections,
        "public/fpki-change-2018-03.pdf": _bookmarks,
    }
    yield from ((name, name, reader) for name, reader in own.items())
    for stem, suffix, reader in (
        (f"{POLICY}2.5", ".docx", _styles),
        (f"{POLICY}2.6", ".docx", _styles),
        ("public/fpki-bridge-policy-v2.33", ".pdf", _bookmarks),
        ("public/kalshi-rulebook-v1.28", ".pdf", _bookmarks),
    ):
        copies = dict.fromkeys([stem + suffix, f"{stem}.pdf", *(f"{stem}.pdf, {each}" for each in EXTRACTORS)])
        yield from ((name, stem + suffix, reader) for name in copies)
    yield "public/kalshi-rulebook-v1.28.txt", "public/kalshi-rulebook-v1.28.pdf", _bookmarks


def unaddressed(headings: Iterable[Heading], parsed: Document) -> list[Heading]:
    """A heading has its address if a section that opens with its words is cited by its number, whole and unsuffixed."""
    free = {section.address: "".join(words(" ".join(section.lines())[:300])).lower() for section in parsed.sections()}
    missing = []
    for heading in headings:
        number = r"\.".join(words(heading.number))
        cited = re.compile(rf"(?:/|[a-z]-|(?<!\d)\.|Part-\d+\.){number}$")
        title = "".join(words(heading.title)).lower()[:_OPENING]
        if found := next((at for at, text in free.items() if title in text and cited.search(at)), None):
            del free[found]
        else:
            missing.append(heading)
    return missing


def measure(shared: Path) -> tuple[Figure, str]:
    rows, total, right = [], 0, 0
    for name, source, reader in _files():
        headings = list(reader(content(shared, source)))
        missing = [heading.number for heading in unaddressed(headings, document(shared, name))]
        total, right = total + len(headings), right + len(headings) - len(missing)
        rows.append((short(name), len(headings), len(missing), ", ".join(missing[:6]) + ", …" * (len(missing) > 6)))
    measured = f"{right:,} of {total:,} have their address ({1000 * right // total / 10}%)"
    figure = Figure(WHAT, measured, f"{_TARGET}%", 100 * right >= _TARGET * total)
    return figure, table(("file", "headings", "without their address", "which"), rows)
