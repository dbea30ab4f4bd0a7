"""Whether each page's text is what the page shows, and OCR for those where it may not be."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from regdiff.model import limits
from regdiff.model.blocks import Notice, Repair
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Job
from regdiff.model.text import Place, Style, plain
from regdiff.readers.paged.page import Bookmark, Page
from regdiff.readers.pdf.document import Document, resolution
from regdiff.readers.pdf.drawing import Drawing
from regdiff.readers.pdf.text.language import is_doubtful, lacks_words

# Why a page goes to OCR: it has next to no text, its text lies on a scan, lacks characters, or is no language.
_Cause = Literal["bare", "stamped", "lacking", "doubtful"]
_STAMP = 200  # characters: a docket's stamp on a scanned page has fewer
_TYPED = 0.15  # of the page: a full page's words cover over twice this, and the longest stamp less
_PROSE = 5  # words that OCR is sure of; it finds fewer in a photograph or an ornament
_AGREED = 60  # percent of a line's characters: OCR gets more right, even of codes, and chance fewer
_COMMON_WORDS = frozenset("the of and to in or for is be".split())
_UNMAPPED = "has characters that its fonts give no meaning; check it against the original"
WRONG = "has text that may not be what the page shows; check it against the original"


@dataclass(slots=True)
class Reading:
    pages: dict[int, Page] = field(default_factory=dict)
    scans: dict[int, tuple[_Cause, int]] = field(default_factory=dict)  # with the pixels of the largest image
    recognised: list[int] = field(default_factory=list)  # pages that OCR read here
    layered: list[int] = field(default_factory=list)  # scans that came with the text of someone else's OCR
    problems: dict[int, str] = field(default_factory=dict)
    repairs: dict[int, list[Repair]] = field(default_factory=dict)
    grounds: dict[int, bytes] = field(default_factory=dict)  # the picture that fills each page which has one
    bookmarks: list[Bookmark] = field(default_factory=list)

    def add(self, page: Page, drawing: Drawing) -> None:
        number, count = page.number, sum(len(run.text) for span in page.spans for run in span.runs)
        garbled = drawing.unmapped * 2 > count and not any(word.text in _COMMON_WORDS for word in drawing.words)
        stamped = count < _STAMP and (drawing.is_pictured or drawing.is_outlined) and not drawing.invisible
        cause: _Cause | None = None
        if garbled or stamped or (not count and drawing.pictured):
            cause = "bare"
        elif drawing.invisible * 2 > count and drawing.pictured:
            self.layered.append(number)
            page = replace(page, scanned=True)
        elif is_doubtful(drawing):
            cause = "doubtful"
        elif lacks_words(drawing):
            cause = "lacking"
        elif drawing.is_pictured and _typed(drawing) < _TYPED:
            cause = "stamped"
        if cause:
            self.scans[number] = cause, drawing.pixels
        if drawing.is_pictured:
            self.grounds[number] = drawing.ground
        if drawing.unmapped:
            self.problems[number] = _UNMAPPED
        self.pages[number] = Page(number, page.width, page.height) if garbled else page
        self.repairs[number] = list(drawing.asides)
        if drawing.margins:
            self.repairs[number].append(Repair("summary or margins", drawing.margins, place=Place(page=number)))

    def extend(self, later: "Reading") -> None:
        self.pages |= later.pages
        self.scans |= later.scans
        self.layered += later.layered
        self.problems |= later.problems
        self.repairs |= later.repairs
        self.grounds |= later.grounds

    def finish(self, document: Document, job: Job) -> None:
        """Reads by OCR the pages that need it. A picture that fills a page and is not read so is fingerprinted."""
        uses = Counter(self.grounds.values())
        for number, (cause, _) in list(self.scans.items()):
            # Stationery comes again on other pages, and a scan does not.
            if cause == "stamped" and (uses[self.grounds[number]] > 1 or not document.has_other_ink(number)):
                del self.scans[number]
        if self.scans:
            self._recognise(document, job)
        for number in self.grounds.keys() - {*self.recognised, *self.layered}:
            self.repairs[number] += document.pictures(number)

    def _recognise(self, document: Document, job: Job) -> None:
        limits.SCANS.check(len(self.scans), "the PDF")
        for number, (_, pixels) in self.scans.items():
            limits.PIXELS.check(pixels, f"an image on page {number}")
        from regdiff.readers import ocr

        dpis = {number: resolution(self.pages[number]) for number in self.scans}
        images = [(n, partial(document.render, n, dpi, self.scans[n][0] != "stamped"), dpi) for n, dpi in dpis.items()]
        try:
            pages = ocr.read_pages(images, job)
        except RegdiffError as error:
            bare = [number for number, (cause, _) in self.scans.items() if cause == "bare"]
            if len(bare) == len(self.pages) or not any(page.spans for page in self.pages.values()):
                raise
            self.problems |= dict.fromkeys(dpis, f"may show other text than it holds, and was not checked: {error}")
            self.problems |= dict.fromkeys(bare, f"has no usable text and was not read: {error}")
            return
        for page in pages:
            self._settle(page, self.pages[page.number], self.scans[page.number][0])

    def _settle(self, seen: Page, typed: Page, cause: _Cause) -> None:
        number = seen.number
        if cause == "stamped":
            sure = " ".join(run.text for span in seen.spans for run in span.runs if not run.style & Style.DOUBTFUL)
            better = len(re.findall(r"\w{2,}", sure)) >= _PROSE
            seen = replace(seen, spans=(*typed.spans, *seen.spans), sideways=typed.sideways, slanted=typed.slanted)
        elif cause == "doubtful" and (number in self.problems or not _agree(seen, typed)):
            if not (better := _length(seen) > _length(typed) / 2):
                self.problems[number] = WRONG
        elif cause == "lacking":  # many lost characters may be spaces, but OCR must have found some of them
            lost = sum(plain(span.runs).count("\ufffd") for span in typed.spans)
            better = _length(seen) > 0.95 * (_length(typed) - max(lost - 4, 0))
        else:  # or it found only the text that was there
            better = cause == "bare" and _length(seen) > _length(typed) * 1.2
        if better:
            self.pages[number] = seen
            self.recognised.append(number)
            self.problems.pop(number, None)
            if cause == "bare":  # the curves were letters, which OCR has read
                self.repairs[number] = [r for r in self.repairs[number] if r.name != "drawing"]
        elif not typed.spans:
            self.problems[number] = "is a picture in which OCR found no text; check it against the original"

    def warnings(self) -> tuple[Notice, ...]:
        notices = [Notice("unreadable-page", f"page {n} {problem}") for n, problem in sorted(self.problems.items())]
        if self.recognised:
            advice = "check figures and marks against the original"
            notices.append(Notice("ocr", f"{_listed(self.recognised)} read by OCR; {advice}"))
        if self.layered:
            advice = "words may be misread, and strikes and underlines in the picture are not seen"
            notices.append(Notice("ocr", f"{_listed(self.layered)} read from a scan's hidden OCR text; {advice}"))
        return tuple(notices)


def _typed(drawing: Drawing) -> float:
    return sum((word.right - word.left) * word.size for word in drawing.words) / (drawing.width * drawing.height)


def _agree(seen: Page, typed: Page) -> bool:
    """Whether OCR found the lines that the page holds, but for a word or two."""
    from rapidfuzz.fuzz import partial_ratio

    whole = "".join(plain(span.runs) for span in seen.spans).replace(" ", "").lower()
    lines = [plain(span.runs).replace(" ", "").lower() for span in typed.spans]
    wrong = sum(len(line) for line in lines if partial_ratio(line, whole) < _AGREED)
    return wrong < min(20, sum(map(len, lines)) / 2)


def _length(page: Page) -> int:
    return sum(len(run.text.replace(" ", "")) for span in page.spans for run in span.runs)


def _listed(numbers: list[int]) -> str:
    """The subject of a sentence: "page 2 was", or "pages 1-3, 7 were"."""
    known = set(numbers)
    firsts, lasts = ([n for n in sorted(known) if n + step not in known] for step in (-1, 1))
    ranges = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))
    return f"page {ranges} was" if len(known) == 1 else f"pages {ranges} were"
