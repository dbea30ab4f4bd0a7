"""Paragraphs that are one text on both sides, written again as one with the differences tracked.

As in Word, a paragraph is its content and then its mark, which holds its properties. So a split or a merge is only a
mark that one side lacks.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from regdiff.diff.text.sequence import Differ, Hunk, equal_stretches
from regdiff.readers.docx.package import Element, W, find
from regdiff.readers.zipped import name_of
from regdiff.render.blackline.docx.xml import add_text
from regdiff.render.blackline.redline.files.borrowing import Lender
from regdiff.render.blackline.redline.merging.pieces import OBJECT, Piece, Token, look_of
from regdiff.render.blackline.redline.merging.tracking import Tracker, properties_of

_MARK = OBJECT + "¶"
_SHORT = 3  # characters; so little left standing between two changes is harder to read than one longer change


class Step(NamedTuple):
    """A piece, or a paragraph's mark, as each side has it. One side may lack it."""

    old: Piece | None
    new: Piece | None


def mark(paragraph: Element) -> Token:
    key = _MARK + "§" * (find(find(paragraph, "pPr"), "sectPr") is not None)
    return Token(key, [Piece(key, paragraph, None, (), "")])


def is_mark(step: Step) -> bool:
    return any(piece and piece.key.startswith(_MARK) and piece.run is None for piece in step)


def element_of(piece: Piece | None) -> Element:
    assert piece and not isinstance(piece.content, str)
    return piece.content


def aligned(old: Sequence[Token], new: Sequence[Token]) -> Iterator[Step]:
    hunks = _hunks(old, new)
    for same, hunk in zip(equal_stretches(hunks, len(old), len(new)), [*hunks, None], strict=True):
        for a, b in zip(old[same.i1 : same.i2], new[same.j1 : same.j2], strict=True):
            yield from _kept([a], [b])
        if hunk:
            gone, come = old[hunk.i1 : hunk.i2], new[hunk.j1 : hunk.j2]
            if _shown(gone) == _shown(come):  # as where a field became plain text
                yield from _kept(gone, come)
                continue
            yield from (Step(piece, None) for token in gone for piece in token.pieces if _is_content(piece))
            yield from (Step(None if _is_content(piece) else piece, piece) for token in come for piece in token.pieces)


def _is_content(piece: Piece) -> bool:
    return bool(piece.key) or (piece.field is not None and piece.run is not None and not _is_comment(piece))


def _is_comment(piece: Piece) -> bool:
    return not isinstance(piece.content, str) and piece.content.tag == W + "commentReference"


def _shown(tokens: Sequence[Token]) -> list[tuple[str, str]]:
    return [(letter, piece.link) for token in tokens for piece in token.pieces for letter in piece.key]


def _kept(old: Sequence[Token], new: Sequence[Token]) -> Iterator[Step]:
    """A piece that has no like on the old side stands for itself there."""
    was, now = ([piece for token in side for piece in token.pieces] for side in (old, new))
    likes = iter([piece for piece in was if piece.key])
    alike = [piece.key for piece in was if piece.key] == [piece.key for piece in now if piece.key]
    return (Step(next(likes) if alike and piece.key else piece, piece) for piece in now)


def _hunks(old: Sequence[Token], new: Sequence[Token]) -> list[Hunk]:
    """Words are aligned with the spaces after them, or the spaces would match before the words do."""
    (a, a_edges), (b, b_edges) = _spaced(old), _spaced(new)
    hunks: list[Hunk] = []
    for each in Differ().hunks(a, b):
        i1, i2, j1, j2 = a_edges[each.i1], a_edges[each.i2], b_edges[each.j1], b_edges[each.j2]
        while i1 < i2 and j1 < j2 and old[i1].key == new[j1].key:
            i1, j1 = i1 + 1, j1 + 1
        while i1 < i2 and j1 < j2 and old[i2 - 1].key == new[j2 - 1].key:
            i2, j2 = i2 - 1, j2 - 1
        if hunks and _joins(hunks[-1], Hunk(i1, i2, j1, j2), old):
            i1, _, j1, _ = hunks.pop()
        hunks.append(Hunk(i1, i2, j1, j2))
    return hunks


def _joins(first: Hunk, second: Hunk, old: Sequence[Token]) -> bool:
    between = "".join(token.key for token in old[first.i2 : second.i1]).strip()
    long = all(max(each.i2 - each.i1, each.j2 - each.j1) > _SHORT for each in (first, second))
    return not between or (len(between) <= _SHORT and long and OBJECT not in between)


def _spaced(tokens: Sequence[Token]) -> tuple[list[str], list[int]]:
    edges = [at for at, token in enumerate(tokens) if not at or not token.key.isspace()] + [len(tokens)]
    return ["".join(t.key for t in tokens[start:end]) for start, end in pairwise(edges)], edges


class Writer:
    """Writes from the old part `source` into the new part `target`. `inside` compares what two like objects hold."""

    def __init__(
        self, lender: Lender, tracker: Tracker, source: str, target: str, inside: Callable[[Element, Element], None]
    ) -> None:
        self._lender, self._tracker, self._parts, self._inside = lender, tracker, (source, target), inside

    def paragraph(self, steps: Sequence[Step], above: tuple[Element | None, Element | None]) -> Element:
        """From steps that end on a mark. `above` are the properties that each side's words stand under."""
        *content, ending = steps
        for old, new in content:
            if old and new and old is not new and OBJECT in new.key and not isinstance(old.content, str):
                self._inside(old.content, element_of(new))
        runs = [(key, list(group)) for key, group in groupby(_placed(content), self._sorter(above))]
        if ending.new is None:
            paragraph = element_of(ending.old).makeelement(W + "p")
            if (properties := find(element_of(ending.old), "pPr")) is not None:
                paragraph.append(self._lender.copy(properties, *self._parts))
        else:
            paragraph = element_of(ending.new)
        if not all(ending) or any(any(key[:3]) for key, _ in runs) or self._crosses(content, paragraph):
            self._fill(paragraph, runs)
        self.ending(ending, paragraph)
        return paragraph

    def ending(self, step: Step, paragraph: Element) -> None:
        if not step.old or not step.new:
            self._tracker.ending(paragraph, "before" if step.old else "after")
            return
        old = element_of(step.old)
        was, now = (find(find(each, "pPr"), "sectPr") for each in (old, paragraph))
        if was is not None and now is not None and self._tracker.differ("sectPr", was, now):
            self._tracker.former(now, was)
        self._tracker.formatting("pPr", old, paragraph)

    @staticmethod
    def _crosses(content: Sequence[Step], paragraph: Element) -> bool:
        first = next((new for _, new in content if new and new.run is not None), None)
        return bool(first and first.run is not None and next(first.run.iterancestors(W + "p"), None) is not paragraph)

    def _sorter(self, above: tuple[Element | None, Element | None]) -> Callable[[Step], tuple[object, ...]]:
        """Steps with the same key make one run: its side, its former properties, and where it comes from."""
        known: dict[tuple[Element | None, Element | None], bool] = {}

        def key(step: Step) -> tuple[object, ...]:
            old, new = step
            piece = new or old
            assert piece
            restyled = False
            if old and new and old is not new and new.run is not None and old.run is not None:
                if (old.run, new.run) not in known:
                    known[old.run, new.run] = self._tracker.differ("rPr", look_of(old), look_of(new), above)
                restyled = known[old.run, new.run]
            origin = piece.content if piece.run is None else piece.run
            return old is None, new is None, restyled, old.run if old and restyled else None, origin, piece.wrappers

        return key

    def _fill(self, paragraph: Element, runs: Sequence[tuple[tuple[object, ...], list[Step]]]) -> None:
        made = [self._run(paragraph, steps, restyled=bool(key[2])) for key, steps in runs]
        paragraph[:] = [child for child in paragraph if child.tag == W + "pPr"]
        opened: list[tuple[Element, Element]] = []
        for element, (_, ((old, new), *_)) in zip(made, runs, strict=True):
            piece = new or old
            assert piece
            del opened[len(_common([own for own, _ in opened], piece.wrappers)) :]
            for wrapper in piece.wrappers[len(opened) :]:
                (opened[-1][1] if opened else paragraph).append(copy := self._wrapper(wrapper))
                opened.append((wrapper, copy))
            (opened[-1][1] if opened else paragraph).append(element)
            if not (old and new):
                self._tracker.inline(element, "before" if old else "after")

    def _wrapper(self, wrapper: Element) -> Element:
        copy = wrapper.makeelement(wrapper.tag, dict(wrapper.items()))
        copy.extend(deepcopy(child) for child in wrapper if name_of(child).endswith("Pr"))
        return self._lender.copy(copy, *self._parts) if wrapper in self._lender.old_links else copy

    def _run(self, near: Element, steps: list[Step], *, restyled: bool) -> Element:
        old, new = steps[0]
        pieces = [piece for step in steps if (piece := step.new or step.old)]
        if pieces[0].run is None:
            run = element_of(pieces[0])
        else:
            run = near.makeelement(W + "r", dict(pieces[0].run.items()))
            run.extend(deepcopy(look) for look in [look_of(pieces[0])] if look is not None)
            for is_text, group in groupby(pieces, lambda piece: isinstance(piece.content, str)):
                if is_text:
                    add_text(run, "".join(str(piece.content) for piece in group), verbatim=True)
                else:
                    run.extend(element_of(piece) if new else deepcopy(element_of(piece)) for piece in group)
        if old and restyled:
            self._tracker.former(properties_of(run, "rPr"), look_of(old))
        return run if new else self._lender.copy(run, *self._parts)


def _placed(steps: Sequence[Step]) -> Iterator[Step]:
    """Sets deleted words in the controls and links of the new words round them, so that they cut none in two."""
    last: tuple[Element, ...] = ()
    for at, step in enumerate(steps):
        if step.new:
            last = step.new.wrappers
            yield step
            continue
        assert step.old
        if not at or steps[at - 1].new:
            following = next((each for each in steps[at:] if each.new), None)
            ahead = following.new if following else None
            around = (
                ahead.wrappers
                if ahead and following and not following.old
                else _common(last, ahead.wrappers if ahead else ())
            )
        wrappers = around
        if not (ahead and ahead.link == step.old.link and any(map(_is_link, around))):
            wrappers = (*takewhile(lambda each: not _is_link(each), around), *filter(_is_link, step.old.wrappers))
        yield Step(step.old._replace(wrappers=wrappers), None)


def _is_link(wrapper: Element) -> bool:
    return wrapper.tag == W + "hyperlink"


def _common(a: Sequence[Element], b: Sequence[Element]) -> tuple[Element, ...]:
    return tuple(one for one, _ in takewhile(lambda pair: pair[0] is pair[1], zip(a, b, strict=False)))
