"""The comparison's verdicts on the tracked changes: each one's reviewer, and comments for what marks cannot say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from regdiff.model.change import SIGNIFICANCES, Change
from regdiff.readers.docx.package import Element, W
from regdiff.readers.docx.revisions import GONE, KEPT, RECORDS
from regdiff.readers.zipped import name_of
from regdiff.render import wording
from regdiff.render.blackline.docx.comments import add_comment, author_of, doubt, review
from regdiff.render.blackline.docx.xml import add
from regdiff.render.blackline.redline.files.package import Editable
from regdiff.render.blackline.redline.merging.furniture import unprinted
from regdiff.render.blackline.redline.spots import Spots
from regdiff.render.blackline.typeset import Line, Paper

_MARKS = (*KEPT, *GONE)
_QUOTED = 120  # characters of a change that a comment repeats


class Remarks:
    def __init__(self, package: Editable, paper: Paper, skipped: set[Element], ids: Iterator[int]) -> None:
        self._package, self._paper, self._ids = package, paper, ids
        self._own: dict[Element, set[Change]] = defaultdict(set)  # by revision and by paragraph
        self._places: dict[Change, list[Element]] = defaultdict(list)  # paragraphs, the new side's first
        if paper.comparison.changes:
            for side in ("new", "old"):
                self._locate(Spots(package, paper.blocks, side, skipped, everywhere=False), side)
        self._marked = {change for owner, changes in self._own.items() if owner.tag in _MARKS for change in changes}

    def _locate(self, spots: Spots, side: str) -> None:
        for stretch in spots.stretches:
            block = stretch.block
            marks = [*stretch.marks, *([(stretch.end, block.ending)] if isinstance(block, Line) else [])]
            for at, mark in marks:
                if mark.change is None:
                    continue
                tokens = spots.within(at, at + len(mark.text)) if mark.only == side else []
                slots = [slot for _, span in tokens for slot in spots.slots_in(*span)]
                for slot in slots:
                    for holder in slot.node.iterancestors(*_MARKS):
                        self._own[holder].add(mark.change)
                for slot in slots or filter(None, [spots.near(at, stretch.start, stretch.end)]):
                    self._place(mark.change, slot.paragraph)
            for change in block.notes:
                if change.unit == "formatting" and (near := spots.near(stretch.start, stretch.start, stretch.end)):
                    self._places[change].append(near.paragraph)

    def _place(self, change: Change, paragraph: Element) -> None:
        if change not in self._own[paragraph]:
            self._own[paragraph].add(change)
            self._places[change].append(paragraph)

    def name_reviewers(self, author: str | None) -> None:
        for story in self._package.stories():
            for revision in story.iter(*_MARKS, *RECORDS):
                if not name_of(revision).endswith("RangeEnd"):
                    revision.set(W + "author", author_of(self._significance(revision), author))

    def _significance(self, revision: Element) -> str:
        """The highest of its own words' changes, or else of its paragraph's. One that none explains is not lowered."""
        name = name_of(revision)
        owner = next(revision.iterancestors(W + "p", W + "tc", W + "tr"), revision)
        if name.endswith("Change"):  # hiding, striking or raising words is more than formatting
            unmarked = (change for change in self._own.get(owner, ()) if change not in self._marked)
            return min(("editorial", *(change.significance for change in unmarked)), key=SIGNIFICANCES.index)
        partner = revision.getnext() if name == "del" else revision.getprevious()
        pair = [revision, *([partner] if partner is not None and partner.tag in _MARKS else [])]  # one replacement
        own = {change for each in pair for change in self._own.get(each, ())}
        changes = own or {c for each in owner.iter(W + "p") for c in self._own.get(each, ())}
        if not len(revision) and not name.startswith("move"):  # an ending, a row or a cell goes with its words
            inner = {self._significance(each) for each in _words_of(revision, owner)}
            classes = inner | {change.significance for change in changes}
            if owner.find(f"{W}pPr/{W}sectPr") is not None:
                classes.add("editorial")
            return min(classes, key=SIGNIFICANCES.index, default="noise")
        if len(revision) and not own and not any(map(_shows, pair)):
            return "noise"
        return min((change.significance for change in changes), key=SIGNIFICANCES.index, default="substantive")

    def comment(self, opening: Sequence[str], author: str | None) -> None:
        """`opening` is said of the whole file, with the changes that have no place in its text."""
        loose, unseen = [], unprinted(self._package)
        for change in self._paper.comparison.changes:
            places = self._places.get(change, [])
            seen = [place for place in places if self._package.path_of(place) not in unseen]
            marks = [each for place in seen for each in place.iter(*_MARKS)]
            own = next((each for each in marks if change in self._own.get(each, ())), None)
            lines = review(change)
            if change.significance == "uncertain" or (
                not self._is_shown(change, places, marks) and change.significance != "noise"
            ):
                lines.insert(0, _described(change) + doubt(change))
            place = next((each for each in places if self._takes_comments(each)), None)
            if lines and place is not None:
                self._comment(place, own if own is not None and place in own.iterancestors() else None, lines, author)
            elif lines:
                loose += [
                    f"{wording.capitalised(wording.citation(change))}: {_described(change)}{doubt(change)}",
                    *review(change),
                ]
        first = next(self._package.document.iter(W + "p"), None)
        if first is not None and (opening or loose):
            self._comment(first, None, [*opening, *loose], author)

    @staticmethod
    def _is_shown(change: Change, places: Sequence[Element], marks: Sequence[Element]) -> bool:
        if change.unit == "formatting":
            return any(next(place.iter(W + "rPrChange", W + "pPrChange"), None) is not None for place in places)
        return bool(marks) or change.op == "renumber" or change.unit == "label"  # automatic numbers follow the marks

    def _takes_comments(self, paragraph: Element) -> bool:
        """Word allows none in a header, a footer or a text box."""
        inside = {name_of(each) for each in paragraph.iterancestors()}
        return inside.isdisjoint(("hdr", "ftr", "txbxContent"))

    def _comment(self, paragraph: Element, revision: Element | None, lines: Sequence[str], author: str | None) -> None:
        number = next(self._ids)
        add_comment(self._package.only("comments"), number, lines, author)
        start, end = add(paragraph, "commentRangeStart", id=number), add(paragraph, "commentRangeEnd", id=number)
        add(call := add(paragraph, "r"), "commentReference", id=number)
        if revision is None:
            paragraph.insert(int(paragraph[0].tag == W + "pPr"), start)
        else:
            revision.addprevious(start)
            revision.addnext(end)
            end.addnext(call)


def _words_of(mark: Element, owner: Element) -> list[Element]:
    """The revisions that a paragraph's ending, a row or a cell holds, or else that the ending opens a paragraph for."""
    if (own := [each for each in owner.iter(*_MARKS) if len(each)]) and owner.tag != W + "p":
        return own
    following = owner.getnext()
    if following is None or following.tag != W + "p" or (own and own[-1] is owner[-1] and own[-1].tag == mark.tag):
        return own
    first = next(following.iter(W + "r"), None)
    return own + ([] if first is None else list(first.iterancestors(str(mark.tag))))


def _shows(revision: Element) -> bool:
    """Whether it holds more than spaces and breaks."""
    content = (each for run in revision for each in run if name_of(each) not in ("rPr", "tab", "br", "cr"))
    return any((each.text or "").strip() or name_of(each) not in ("t", "delText") for each in content)


def _described(change: Change) -> str:
    old, new = (f"“{wording.shortened(text, _QUOTED)}”" if text else "" for text in (change.old, change.new))
    words = f"{old} became {new}" if old and new and old != new else old or new
    said = wording.capitalised(wording.explanation(change))
    return wording.sentence(f"{said}: {words}" if words else said)
