"""Two Word files compared where their text stands: the body, tables, notes, text boxes, headers and footers."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate

from regdiff.clean.key import words_of
from regdiff.readers.docx.package import Element, W, find
from regdiff.render.blackline.redline.files.borrowing import Lender
from regdiff.render.blackline.redline.files.package import CALLS
from regdiff.render.blackline.redline.merging import tables
from regdiff.render.blackline.redline.merging.furniture import Furniture
from regdiff.render.blackline.redline.merging.pairing import held, paired, text_of
from regdiff.render.blackline.redline.merging.paragraphs import Step, Writer, aligned, element_of, is_mark, mark
from regdiff.render.blackline.redline.merging.pieces import OBJECT, Piece, Reader, boxes_in, look_of
from regdiff.render.blackline.redline.merging.tracking import Tracker

Blocks = tuple[list[Element], list[Element]]


class Merger:
    """Changes the new file's own elements, and sets among them copies of what only the old file has."""

    def __init__(self, lender: Lender, tracker: Tracker, old: Reader, new: Reader) -> None:
        self._lender, self._tracker, self._readers = lender, tracker, (old, new)
        self._pieces: dict[Element, list[Piece]] = {}
        self._noted: set[Element] = set()

    def merge(self) -> None:
        old, new = (find(package.document, "body") for package in (self._lender.old, self._lender.new))
        if old is None or new is None:
            return
        self.story(old, new)
        was, now = find(old, "sectPr"), find(new, "sectPr")
        if was is not None and now is not None and self._tracker.differ("sectPr", was, now):
            self._tracker.former(now, was)
        for kind in ("header", "footer"):
            Furniture(kind, self._lender, self._tracker, self._words).merge(self.story)

    def story(self, old: Element, new: Element) -> None:
        parts = self._lender.old.path_of(old), self._lender.new.path_of(new)
        writer = Writer(self._lender, self._tracker, *parts, self._inside)
        was, now = (
            [block for block in held(story, "p", "tbl") if block not in reader.generated]
            for story, reader in zip((old, new), self._readers, strict=True)
        )
        groups = list(paired(was, now, *([self._text(b, n) for b in side] for n, side in enumerate((was, now)))))
        following = [*now[1:], None]
        ahead: Element | None = next(iter(now), None)
        behind: Element | None = None
        seen = 0
        for gone, come in _with_one_ending(groups):
            for block in self._written(gone, come, writer, parts):
                if block is ahead:
                    ahead, seen = following[seen], seen + 1
                elif behind is not None and (ahead is None or (behind.getparent() is new and not come)):
                    behind.addnext(block)
                elif ahead is not None:
                    ahead.addprevious(block)
                else:
                    new.insert(len(new) - (find(new, "sectPr") is not None), block)
                behind = block

    def _written(
        self, old: list[Element], new: list[Element], writer: Writer, parts: tuple[str, str]
    ) -> Iterator[Element]:
        if not old or not new:
            for block in new or [self._lender.copy(each, *parts) for each in old]:
                self._tracker.whole(block, "after" if new else "before")
                yield block
        elif new[0].tag == W + "tbl":
            tables.merge(old[0], new[0], self._tracker, lambda each: self._lender.copy(each, *parts), self.story)
            yield new[0]
        elif len(old) == len(new) == 1 and (pairs := self._if_same(old[0], new[0])) is not None:
            for a, b in pairs:
                if OBJECT in a.key and not isinstance(a.content, str):
                    self._inside(a.content, element_of(b))
            writer.ending(Step(mark(old[0]).pieces[0], mark(new[0]).pieces[0]), new[0])
            yield new[0]
        else:
            yield from self._paragraphs(old, new, writer)

    def _paragraphs(self, old: list[Element], new: list[Element], writer: Writer) -> Iterator[Element]:
        was, now = (
            [token for each in side for token in (*reader.tokens(self._pieces[each]), mark(each))]
            for side, reader in zip((old, new), self._readers, strict=True)
        )
        steps = [*aligned(was[:-1], now[:-1]), *aligned(was[-1:], now[-1:])]
        ends = [at + 1 for at, step in enumerate(steps) if is_mark(step)]
        olds, news = iter(old), iter(new)
        a, b = next(olds), next(news)
        for start, end in zip([0, *ends], ends, strict=False):
            yield writer.paragraph(steps[start:end], (find(a, "pPr"), find(b, "pPr")))
            a, b = next(olds, a) if steps[end - 1].old else a, next(news, b) if steps[end - 1].new else b

    def _text(self, block: Element, side: int) -> str:
        if block.tag == W + "tbl":
            return text_of(block)
        self._pieces[block] = self._readers[side].pieces(block)
        return "".join(piece.key for piece in self._pieces[block])

    def _if_same(self, old: Element, new: Element) -> list[tuple[Piece, Piece]] | None:
        """A quick test, for the many paragraphs that were not touched. Gives the pieces that face each other."""
        was, now = ([piece for piece in self._pieces[each] if piece.key] for each in (old, new))
        if mark(old).key != mark(new).key or "".join(p.key for p in was) != "".join(p.key for p in now):
            return None
        ends = [list(accumulate(len(piece.key) for piece in side)) for side in (was, now)]
        pairs = [
            (was[bisect_left(ends[0], end)], now[bisect_left(ends[1], end)]) for end in sorted({*ends[0], *ends[1]})
        ]
        above = find(old, "pPr"), find(new, "pPr")
        for a, b in pairs:
            if a.link != b.link or (
                OBJECT in a.key + b.key and (a.key != b.key or type(a.content) is not type(b.content))
            ):
                return None
            if self._tracker.differ("rPr", look_of(a), look_of(b), above):
                return None
        return pairs

    def _inside(self, old: Element, new: Element) -> None:
        """Compares the notes that two references call, or the text boxes of two drawings."""
        if new.tag in CALLS:
            was, now = (
                notes.get((str(call.tag), call.get(W + "id")))
                for notes, call in ((self._lender.old_notes, old), (self._lender.new_notes, new))
            )
            if was is not None and now is not None and now not in self._noted:
                self._noted.add(now)
                self.story(was, now)
        elif boxes := boxes_in(old):
            for at, box in enumerate(boxes_in(new, every_form=True)):
                self.story(boxes[at % len(boxes)], box)

    def _words(self, part: Element, side: int) -> list[str]:
        texts = [self._text(paragraph, side) for paragraph in part.iter(W + "p")]
        return [word for text in texts for word in words_of(text)]


def _with_one_ending(groups: Sequence[Blocks]) -> Sequence[Blocks]:
    """Word cannot remove the last mark of a cell, a note or the body, so the two last marks must be one."""
    if not groups or all(groups[-1]):
        return groups
    start = max((at for at, group in enumerate(groups) if all(group)), default=0)
    was, now = ([block for group in groups[start:] for block in group[side]] for side in (0, 1))
    if not was or not now or any(block.tag != W + "p" for block in was + now):
        return groups
    if now[0].getparent() is not now[-1].getparent():  # nor can a paragraph run on across the edge of a control
        return groups
    return [*groups[:start], (was, now)]
