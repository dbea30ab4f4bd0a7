"""One file, and the clippings that can be cut from it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING

from regdiff.diff.changes import Marked
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.finding import Quote
from regdiff.model.text import Place
from regdiff.readers.decode import decode
from regdiff.render import wording
from regdiff.render.evidence.clipping import Clipping
from regdiff.render.evidence.lines import SourceLines, key_of

if TYPE_CHECKING:
    from regdiff.model.box import Box
    from regdiff.places import Locator

_MOST_PAGES = 2  # of one passage
_ALT = 160  # characters
_CONTEXT = 3  # words on either side, by which a passage of unknown place is found


class Original:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.has_pages = bool(document.original) and document.format in ("pdf", "image")
        self.has_lines = bool(document.original) and document.format in ("text", "html", "xml", "csv")

    @cached_property
    def locator(self) -> "Locator":
        from regdiff.places import Locator

        return Locator(self.document)

    @cached_property
    def _lines(self) -> SourceLines:
        data, declared = self.document.original, None
        if self.document.format in ("html", "xml"):
            from regdiff.readers.html.tree import declared_charset

            declared = declared_charset(data)
        return SourceLines(decode(data, declared))

    def clippings(self, quote: Quote, boxes: "Sequence[Box]" = ()) -> list[Clipping]:
        """`boxes` are the quote's on a page, if they are known."""
        if self.has_lines:
            return self._of_lines(quote)
        if not self.has_pages:
            return []
        if not boxes:
            caret = None if quote.words.strip() else self.locator.caret(quote.lead, quote.trail, quote.place)
            boxes = [caret] if caret else self.locator.boxes(quote.words, quote.lead, quote.trail, quote.place)
        # Struck words may stand between these and their context. Alone, they are found only if the page has them once.
        boxes = boxes or self.locator.boxes(quote.words, "", "", quote.place)
        if not boxes:
            note = "The words could not be found on the page; look at it in the file."
            return [Clipping(self._caption(quote, quote.place), note)] if quote.place.page and quote.words else []
        pages = [list(group) for _, group in groupby(boxes, lambda box: box.page)]
        found = [self._of_page(quote, page) for page in pages[:_MOST_PAGES]]
        if pages[_MOST_PAGES:]:
            found[-1] = replace(found[-1], note=f"The passage goes on to page {boxes[-1].page}.")
        return found

    def placed(self, quote: Quote, address: str) -> Quote | None:
        """A quote with its place in this file, in the section of this address if it can be. None if it is not here."""
        lead, trail = " ".join(quote.lead.split()[-_CONTEXT:]), " ".join(quote.trail.split()[:_CONTEXT])
        before, words, after = key_of(lead), key_of(quote.words), key_of(trail)
        sections = (*self.document.sections("after"), *self.document.sections("before"))
        ordered = sorted(sections, key=lambda section: section.address != address)
        # A cell's context is the names of its row and column, which do not stand beside it.
        for needle, skip, within in ((before + words + after, len(before), ordered), (words, 0, sections)):
            for section in within if needle else ():
                if within is sections and section.address != address:
                    continue
                runs = [replace(run, text=key_of(run.text)) for block in section.content for run in block.runs]
                text = Marked(runs)
                at = text.text.find(needle)
                if at >= 0 and (within is ordered or text.text.count(needle) == 1):
                    return replace(quote, place=text.place(at + skip, at + skip + len(words)))
        return None

    def _of_lines(self, quote: Quote) -> list[Clipping]:
        line = quote.place.line
        if span := self._lines.find(quote.words, quote.lead, quote.trail, line):
            shown = self._lines.around(*span)
            last = self._lines.line_of(max(span[1] - 1, span[0]))
            note = f"The passage goes on to line {last}." if shown and shown[-1].number < last else ""
            return [Clipping(self._caption(quote, Place(line=self._lines.line_of(span[0]))), note, shown)]
        if not line or not quote.words:
            return []
        note = "The words could not be picked out in these lines."
        return [Clipping(self._caption(quote, Place(line=line)), note, self._lines.at(line))]

    def _of_page(self, quote: Quote, boxes: "Sequence[Box]") -> Clipping:
        from regdiff.render.evidence.pictures import pictured

        words = wording.shortened(quote.words, _ALT)
        shows = f"a box around the words read as “{words}”" if words else "a caret where the other text has more"
        where = Place(boxes[0].page)
        clipping = Clipping(self._caption(quote, where), alt=f"Part of {where} of {self.document.name}, with {shows}")
        try:
            return pictured(clipping, self.locator, boxes)
        except RegdiffError as error:
            return replace(clipping, note=wording.sentence(f"It cannot be shown: {error}"))

    def _caption(self, quote: Quote, place: Place) -> str:
        role = f"{wording.capitalised(quote.source)}: " if quote.source else ""
        return f"{role}{self.document.name}, {place}"
