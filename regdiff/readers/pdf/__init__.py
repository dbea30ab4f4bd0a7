"""PDF files: the text of each page with the marks drawn on it, by OCR where that text is not what the page shows."""

import re
from contextlib import closing
from functools import partial
from itertools import pairwise

from regdiff.model import limits
from regdiff.model.aside import Aside, Fingerprint, set_aside
from regdiff.model.blocks import Repair, Source
from regdiff.model.box import ScannedPage
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Job
from regdiff.model.text import Place, Run
from regdiff.processes.cores import shared_out, workers_for
from regdiff.processes.plain import Codec
from regdiff.readers import read_source
from regdiff.readers.formats import format_of
from regdiff.readers.paged import inventory, lay_out
from regdiff.readers.paged.page import Page, Rule, Span
from regdiff.readers.pdf.compose import compose
from regdiff.readers.pdf.document import Document, Unreadable
from regdiff.readers.pdf.notes.attached import Attached, is_portfolio, read_portfolio
from regdiff.readers.pdf.reading import WRONG, Reading
from regdiff.readers.pdf.streams import check_streams

_DAMAGED = "is damaged and was left out; get another copy of the file"
_DEEPEST = 3  # portfolios, one inside another
_WORTH_SHARING = 12  # pages; fewer are read in less time than it takes to hand them over
_CODEC = Codec([Reading, Page, Span, Rule, Run, Place, Repair, Aside, Fingerprint])


def read_pdf(data: bytes, job: Job) -> Source:
    """Reads every page that can be read, and warns of each other. Errors give cause and remedy, without the name."""
    return _read(data, job, limits.Budget(limits.FILE, "what is attached to the PDF"), 0)


def _read(data: bytes, job: Job, budget: limits.Budget, depth: int) -> Source:
    end = data.rfind(b"%%EOF")
    if end < 0 or re.search(rb"\d \d+ obj\b", data[end:]):
        raise RegdiffError("the PDF is truncated; download or save it again")
    reading, files = _read_pages(data, job, budget)
    pages = [page for _, page in sorted(reading.pages.items())]
    blocks, laid = lay_out(pages, reading.bookmarks)
    found = [repair for repairs in reading.repairs.values() for repair in repairs]
    repairs = sorted([*found, *laid], key=lambda repair: repair.place.page or 0)
    if files and is_portfolio(data):
        if depth >= _DEEPEST:
            raise RegdiffError("the PDF has portfolios inside portfolios; take the files out, and compare those")
        cover = [set_aside("furniture", "cover of a portfolio", block.runs) for block in blocks]

        def read(inner: bytes) -> Source:
            return _read(inner, job, budget, depth + 1) if format_of(inner) == "pdf" else read_source(inner, job)

        return read_portfolio(files, [*cover, *repairs], read)
    if not blocks:
        if reading.problems or not reading.pages:
            raise RegdiffError("the PDF is damaged, and no page can be read; download or save it again")
        raise RegdiffError("the PDF has no text on any page; check that it is the right file")
    repairs += (file.aside() for file in files)
    lossy = bool(reading.recognised or reading.layered)
    scanned = (ScannedPage(n, reading.pages[n].words, reading.scans[n][0] == "stamped") for n in reading.recognised)
    return Source("pdf", blocks, lossy, tuple(repairs), reading.warnings(), inventory(pages), tuple(scanned))


def _read_pages(data: bytes, job: Job, budget: limits.Budget) -> tuple[Reading, list[Attached]]:
    has_layers_off = check_streams(data)
    reading, files = Reading(), []
    try:
        with closing(Document(data, budget, has_layers_off)) as document:
            count = _checked(document.pages)
            shares = max(min(workers_for(job), count // _WORTH_SHARING), 1)
            edges = [1 + count * n // shares for n in range(shares + 1)]
            tasks = [partial(_read_some, document, range(*ends)) for ends in pairwise(edges)]
            for some in shared_out(tasks, job, _CODEC):
                reading.extend(some)
            reading.finish(document, job)
            files, reading.bookmarks = document.attachments(), document.bookmarks()
            broken = [number for number in reading.problems if number not in reading.pages]
    except Unreadable:
        from regdiff.readers.pdf.fallback import count_pages

        broken = list(range(1, _checked(count_pages(data)) + 1))
        reading.problems = dict.fromkeys(broken, _DAMAGED)
    if broken:
        _retry(data, broken, reading)
    return reading, files


def _read_some(document: Document, numbers: range, job: Job) -> Reading:
    reading = Reading()
    for number in numbers:
        try:
            reading.add(*document.read(number))
        except Unreadable:
            reading.problems[number] = _DAMAGED
        job.progress("reading pages", number, document.pages)
    return reading


def _checked(count: int) -> int:
    limits.PAGES.check(count, f"the PDF, with {count:,} pages,")
    return count


def _retry(data: bytes, numbers: list[int], reading: Reading) -> None:
    from regdiff.readers.pdf.fallback import draw_pages

    for number, drawing in draw_pages(data, numbers):
        if drawing.words:
            del reading.problems[number]
            reading.add(compose(drawing, number), drawing)
            if number in reading.scans:  # OCR needs pdfium to draw the page
                reading.problems.setdefault(number, WRONG)
