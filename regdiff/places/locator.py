"""A document's words, found on the pages of its file."""

import math
from functools import cached_property
from typing import TYPE_CHECKING

from regdiff.model import limits
from regdiff.model.box import Box
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place
from regdiff.places.geometry import Geometry
from regdiff.places.search import CONTEXT, Piece, find
from regdiff.places.text import Keyed, PageText, key_of, scanned_text

if TYPE_CHECKING:
    from PIL.Image import Image

    from regdiff.places.files import ImagePages, PdfPages

_KEPT = 32  # pages whose characters are held; changes come in the order of the pages
_PHRASE = 24  # characters by which a page is picked, where none is given
_MOST_PAGES = 12  # a phrase that is on more picks none


class Locator:
    """Gives no box where it cannot tell which is right, and none for a file without pages."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._scanned = {page.number: page for page in document.scanned}
        self._geometries: dict[int, Geometry] = {}
        self._texts: dict[int, PageText | None] = {}

    @cached_property
    def file(self) -> "PdfPages | ImagePages | None":
        if self._document.format not in ("pdf", "image") or not self._document.original:
            return None
        from regdiff.places.files import open_pages

        return open_pages(self._document.original)

    @property
    def pages(self) -> int:
        """How many pages can be shown."""
        return self.file.count if self.file else 0

    def boxes(self, words: str, lead: str, trail: str, place: Place) -> tuple[Box, ...]:
        """A box for each line of words that begin at `place`, between `lead` and `trail`."""
        words = words.strip()
        if not words or place.page is None or not self.pages:
            return ()
        wanted, before, after = Keyed(words), key_of(lead)[-CONTEXT:], key_of(trail)[:CONTEXT]
        if not wanted.key:
            return self._sign(lead, trail, place)
        pieces = find(self._text, [place.page], wanted, before, after)
        found: list[Box] = []
        for n, (number, start, end) in enumerate(pieces):
            page = self._text(number)
            assert page
            first, last = page.sources[start], page.sources[end - 1] + 1
            # A key has no dashes, so those at either end are taken in here.
            if n == 0 and wanted.sources[0] and _is_sign(page.text[first - 1 : first]):
                first -= 1
            if (n + 1 < len(pieces) or wanted.sources[-1] + 1 < len(words)) and _is_sign(page.text[last : last + 1]):
                last += 1
            found += page.lines(first, last)
        return _rounded(found)

    def caret(self, lead: str, trail: str, place: Place) -> Box | None:
        """A box without width, where words would stand between `lead` and `trail`. `place` may lack its page."""
        opens_paragraph = lead.endswith("\n") and not trail.startswith("\n")
        for after in (not opens_paragraph, opens_paragraph):
            if self.pages and (piece := self._beside(lead, trail, place, after)) and (page := self._text(piece.page)):
                edge = page.glyph(page.sources[piece.end - 1 if after else piece.start]).edge(after)
                return _rounded([edge])[0]
        return None

    def geometry(self, page: int) -> Geometry:
        if page not in self._geometries:
            self._geometries[page] = self._file_with(page).geometry(page)
        return self._geometries[page]

    def shows(self, page: int) -> bool:
        """Whether there is such a page, and it is not too damaged to open."""
        try:
            return bool(self.geometry(page))
        except RegdiffError:
            return False

    def first_page(self) -> int:
        """The first that it shows."""
        return next(filter(self.shows, range(1, self.pages + 1)), 1)

    def lines(self, page: int) -> list[tuple[str, Box]]:
        """The level lines of text on a page."""
        text = self._text(page)
        return text.level_lines() if text else []

    def bounds(self, page: int) -> Box:
        """The part of a page that is shown. Its corner is not at 0, 0 where the page is cropped."""
        return self.geometry(page).bounds

    def picture(self, page: int, region: Box | None, scale: float) -> "Image":
        """A page, or what of a region lies on it, at `scale` pixels a point. May raise RegdiffError."""
        whole = self.bounds(page)
        part = _within(region, whole) if region else whole
        if part is None or part.x0 == part.x1 or part.top == part.bottom:
            raise RegdiffError(f"the region lies outside page {page}")
        most = math.sqrt(limits.PIXELS.count / ((part.x1 - part.x0) * (part.bottom - part.top)))
        return self._file_with(page).picture(part, min(scale, most))

    def _file_with(self, page: int) -> "PdfPages | ImagePages":
        if self.file is None or not 1 <= page <= self.pages:
            raise RegdiffError(f"{self._document.name} has no page {page} to show")
        return self.file

    def _beside(self, lead: str, trail: str, place: Place, after: bool) -> Piece | None:
        """The last word of the lead, or the first of the trail."""
        before, behind = key_of(lead)[-CONTEXT:], key_of(trail)[:CONTEXT]
        words = [word for word in (lead if after else trail).split() if key_of(word)]
        if not words:
            return None
        word = Keyed(words[-1 if after else 0])
        if place.page:
            numbers = [place.page] if after else [place.page, place.page + 1]
        else:
            phrase = before[-_PHRASE:] if after else behind[:_PHRASE]
            numbers = [number for number, key in self._keys.items() if phrase in key]
        size = len(word.key)
        context = (before[:-size], behind) if after else (before, behind[size:])
        pieces = find(self._text, numbers, word, *context) if len(numbers) <= _MOST_PAGES else []
        return pieces[-1 if after else 0] if pieces else None

    def _sign(self, lead: str, trail: str, place: Place) -> tuple[Box, ...]:
        """Dashes and the like, which only the words beside them can place."""
        for after in (True, False):
            if (piece := self._beside(lead, trail, place, after)) and (page := self._text(piece.page)):
                edges = [-1, *page.sources, len(page.text)]
                at = piece.end if after else piece.start
                return _rounded(page.lines(edges[at] + 1, edges[at + 1]))
        return ()

    @cached_property
    def _keys(self) -> dict[int, str]:
        """Each page's text as it was read, which spares opening them all."""
        texts: dict[int, list[str]] = {}
        for run in self._document.inventory:
            texts.setdefault(run.place.page or 0, []).append(run.text)
        return {number: key_of("".join(lines)) for number, lines in texts.items()}

    def _text(self, number: int) -> PageText | None:
        if number not in self._texts:
            if len(self._texts) >= _KEPT:
                del self._texts[next(iter(self._texts))]
            try:
                self._texts[number] = self._read(number)
            except RegdiffError:
                self._texts[number] = None
        return self._texts[number]

    def _read(self, number: int) -> PageText | None:
        from regdiff.places.files import PdfPages

        file, scan = self._file_with(number), self._scanned.get(number)
        seen = scanned_text(scan.words, self.bounds(number)) if scan else None
        if not isinstance(file, PdfPages) or (scan and not scan.stamped):
            return seen
        return file.text(number).then(seen) if seen else file.text(number)


def _rounded(boxes: list[Box]) -> tuple[Box, ...]:
    return tuple(Box(box.page, *(round(edge, 2) for edge in box[1:])) for box in boxes)


def _is_sign(char: str) -> bool:
    return bool(char.strip()) and not key_of(char)


def _within(box: Box, whole: Box) -> Box | None:
    x0, top = max(box.x0, whole.x0), max(box.top, whole.top)
    x1, bottom = min(box.x1, whole.x1), min(box.bottom, whole.bottom)
    return Box(whole.page, x0, top, x1, bottom) if x0 <= x1 and top <= bottom else None
