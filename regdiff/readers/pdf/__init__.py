"""PDF files: the text of each page with the marks drawn on it, by OCR where a page has none."""

import re
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial

from regdiff.model import limits
from regdiff.model.blocks import Notice, Repair, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Job
from regdiff.model.text import Place
from regdiff.readers.paged import lay_out
from regdiff.readers.paged.page import Page, inventory
from regdiff.readers.pdf.compose import compose
from regdiff.readers.pdf.document import Document, Unreadable, resolution
from regdiff.readers.pdf.drawing import Drawing
from regdiff.readers.pdf.streams import check_streams

_STAMP = 200  # characters: a docket's stamp on a scanned page has fewer
_SCANNED = 0.5  # of the page: a scan covers more, and a logo or a signature less
_OUTLINED = 300  # corners and curves: a line of text drawn as outlines has more
_DAMAGED = "is damaged and was left out; get another copy of the file"
_COMMON_WORDS = frozenset("the of and to in or for is be".split())


@dataclass(slots=True)
class _Reading:
    pages: dict[int, Page] = field(default_factory=dict)
    scans: dict[int, int] = field(default_factory=dict)  # pages for OCR, with the pixels of the largest image on each
    recognised: list[int] = field(default_factory=list)  # pages that OCR read here
    layered: list[int] = field(default_factory=list)  # scans that came with the text of someone else's OCR
    problems: dict[int, str] = field(default_factory=dict)
    repairs: list[Repair] = field(default_factory=list)

    def add(self, page: Page, drawing: Drawing) -> None:
        number, count = page.number, sum(len(run.text) for span in page.spans for run in span.runs)
        garbled = drawing.unmapped * 2 > count and not any(word.text in _COMMON_WORDS for word in drawing.words)
        pictured, outlined = drawing.pictured > _SCANNED, drawing.shapes > _OUTLINED
        stamped = count < _STAMP and (pictured or outlined) and not drawing.invisible
        if garbled or stamped or (not count and drawing.pictured):
            self.scans[number] = drawing.pixels
        elif drawing.invisible * 2 > count and drawing.pictured:
            self.layered.append(number)
            page = replace(page, scanned=True)
        if drawing.unmapped:
            self.problems[number] = "has characters that its fonts give no meaning; check it against the original"
        self.pages[number] = Page(number, page.width, page.height) if garbled else page
        if drawing.margins:
            self.repairs.append(Repair("summary or margins", drawing.margins, place=Place(page=number)))


def read_pdf(data: bytes, job: Job) -> Source:
    """Reads every page that can be read, and warns of each other. Errors give cause and remedy, without the name."""
    end = data.rfind(b"%%EOF")
    if end < 0 or re.search(rb"\d \d+ obj\b", data[end:]):
        raise RegdiffError("the PDF is truncated; download or save it again")
    check_streams(data)
    reading = _Reading()
    try:
        with closing(Document(data)) as document:
            count = _checked(document.pages)
            for number in range(1, count + 1):
                try:
                    reading.add(*document.read(number))
                except Unreadable:
                    reading.problems[number] = _DAMAGED
                job.progress("reading pages", number, count)
            if reading.scans:
                _recognise(document, reading, job)
            broken = [number for number in reading.problems if number not in reading.pages]
    except Unreadable:
        from regdiff.readers.pdf.fallback import count_pages

        broken = list(range(1, _checked(count_pages(data)) + 1))
        reading.problems = dict.fromkeys(broken, _DAMAGED)
    if broken:
        _retry(data, broken, reading)
    pages = [page for _, page in sorted(reading.pages.items())]
    blocks, repairs = lay_out(pages)
    if not blocks:
        if reading.problems or not reading.pages:
            raise RegdiffError("the PDF is damaged, and no page can be read; download or save it again")
        raise RegdiffError("the PDF has no text on any page; check that it is the right file")
    lossy = bool(reading.recognised or reading.layered)
    return Source("pdf", blocks, lossy, (*reading.repairs, *repairs), _warnings(reading), inventory(pages))


def _checked(count: int) -> int:
    limits.PAGES.check(count, f"the PDF, with {count:,} pages,")
    return count


def _retry(data: bytes, numbers: list[int], reading: _Reading) -> None:
    from regdiff.readers.pdf.fallback import draw_pages

    for number, drawing in draw_pages(data, numbers):
        if drawing.words:
            del reading.problems[number]
            reading.add(compose(drawing, number), drawing)


def _recognise(document: Document, reading: _Reading, job: Job) -> None:
    limits.SCANS.check(len(reading.scans), "the PDF")
    for number, pixels in reading.scans.items():
        limits.PIXELS.check(pixels, f"an image on page {number}")
    from regdiff.readers import ocr

    dpis = {number: resolution(reading.pages[number]) for number in reading.scans}
    try:
        pages = ocr.read_pages([(n, partial(document.render, n, dpi), dpi) for n, dpi in dpis.items()], job)
    except RegdiffError as error:
        if len(dpis) == len(reading.pages) or not any(page.spans for page in reading.pages.values()):
            raise
        reading.problems |= dict.fromkeys(dpis, f"has no usable text and was not read: {error}")
        return
    for page in pages:
        if _length(page) > _length(reading.pages[page.number]) * 1.2:  # or it found only the text that was there
            reading.pages[page.number] = page
            reading.recognised.append(page.number)
            reading.problems.pop(page.number, None)
        elif not reading.pages[page.number].spans:
            reading.problems[page.number] = "is a picture in which OCR found no text; check it against the original"


def _length(page: Page) -> int:
    return sum(len(run.text.replace(" ", "")) for span in page.spans for run in span.runs)


def _warnings(reading: _Reading) -> tuple[Notice, ...]:
    notices = [Notice("unreadable-page", f"page {n} {problem}") for n, problem in sorted(reading.problems.items())]
    if reading.recognised:
        advice = "check figures and marks against the original"
        notices.append(Notice("ocr", f"{_listed(reading.recognised)} read by OCR; {advice}"))
    if reading.layered:
        advice = "words may be misread, and strikes and underlines in the picture are not seen"
        notices.append(Notice("ocr", f"{_listed(reading.layered)} read from a scan's hidden OCR text; {advice}"))
    return tuple(notices)


def _listed(numbers: list[int]) -> str:
    """The subject of a sentence: "page 2 was", or "pages 1-3, 7 were"."""
    known = set(numbers)
    firsts, lasts = ([n for n in sorted(known) if n + step not in known] for step in (-1, 1))
    ranges = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))
    return f"page {ranges} was" if len(known) == 1 else f"pages {ranges} were"
