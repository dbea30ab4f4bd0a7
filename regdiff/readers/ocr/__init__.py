"""Scans: images of pages to text, with its strikes, underlines and rules. `docs/scans.md` gives the method."""

from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

from PIL import Image

from regdiff.model.blocks import Notice, Source
from regdiff.model.box import ScannedPage
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Job, cores
from regdiff.readers.installed import ocr_stamp
from regdiff.readers.ocr.engine import find_engine
from regdiff.readers.ocr.frames import Scan, check_size, frames, to_grey
from regdiff.readers.ocr.memory import page_key
from regdiff.readers.ocr.page import read_page
from regdiff.readers.paged import inventory, lay_out
from regdiff.readers.paged.page import Page

_TASK = "Reading scanned pages"


def read_pages(images: Sequence[Scan], job: Job) -> list[Page]:
    """A page for each image, in order, whatever the number of workers.

    Images are called for, and progress is told, on the calling thread only. One more image is held than there are
    workers. Raises RegdiffError if OCR is not installed.
    """
    if not images:
        return []
    memory = job.recognised
    if memory:
        memory.wanted = True
    engine, stamp = find_engine(), ocr_stamp() if memory else ""
    workers = max(min(job.workers or cores(), len(images)), 1)
    pages: list[Page] = []
    waiting: deque[Future[Page]] = deque()

    def read(number: int, image: Image.Image, dpi: float) -> Page:
        if not memory:
            return read_page(number, image, dpi, engine)
        key = page_key(number, image, dpi, stamp)
        known = memory.known.get(key)
        page = memory.used[key] = known if isinstance(known, Page) else read_page(number, image, dpi, engine)
        return page

    def collect(leave: int) -> None:
        while len(waiting) > leave:
            pages.append(waiting.popleft().result())
            job.progress(_TASK, len(pages), len(images))

    job.progress(_TASK, 0, len(images))
    pool = ThreadPoolExecutor(workers)
    try:
        for number, load, dpi in images:
            collect(leave=workers)
            image = load()
            check_size(number, image.size)
            # A copy, for the caller's image may lie in a buffer that only the caller's thread may free.
            waiting.append(pool.submit(read, number, to_grey(image), dpi))
        collect(leave=0)
    finally:
        pool.shutdown(cancel_futures=True)
    return pages


def read_image(data: bytes, job: Job) -> Source:
    """Reads a PNG, a JPEG, or every page of a TIFF."""
    pages = read_pages(frames(data), job)
    if not any(page.spans for page in pages):
        raise RegdiffError("OCR found no text in the image; check that it shows a printed page, at 150 dpi or more")
    blocks, repairs = lay_out(pages)
    warnings = [Notice("ocr", "the text was read by OCR; check numbers and marks against the scan")]
    if blank := [str(page.number) for page in pages if not page.spans]:
        message = f"OCR found no text on page{'s' * (len(blank) > 1)} {', '.join(blank)}"
        warnings.append(Notice("unreadable-page", message))
    scanned = tuple(ScannedPage(page.number, page.words) for page in pages)
    return Source("image", blocks, True, repairs, tuple(warnings), inventory(pages), scanned)
