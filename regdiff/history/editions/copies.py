"""What each file shows of one part, and which files are copies of one amendment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from regdiff.diff.overlay import is_excerpt
from regdiff.diff.sections.pairing import pair_sections
from regdiff.diff.text.sequence import Differ
from regdiff.filing.parts.chapters import is_rulebook
from regdiff.history.editions.sides import sides_of
from regdiff.model.address import exchange_of
from regdiff.model.document import Document, Section, is_omission, readdressed
from regdiff.model.history import Stored
from regdiff.model.text import Side, Style
from regdiff.part40.advisory import header_fields
from regdiff.part40.twins import with_marks_of
from regdiff.tables.inference import with_inferred_marks


@dataclass(frozen=True, slots=True)
class Copy:
    """One file's texts of a part, which it holds at `root`. `before` is the same as `after` unless it is a `blackline`.

    `notices` are the advisory that carries the part, on each side. `marked` says that the blackline has marks,
    and `borrowed` that they are another copy's. `whole` says that it has a clean copy with no sign of omission.
    A `rulebook` that lacks the part has no text of it.
    """

    stored: Stored
    document: Document
    root: str
    before: Section | None
    after: Section | None
    blackline: bool
    marked: bool
    notices: tuple[Section | None, Section | None]
    borrowed: bool = False
    whole: bool = False
    rulebook: bool = False

    def text(self, side: Side) -> Section | None:
        return self.before if side == "before" else self.after

    @property
    def inserts(self) -> bool:
        """Whether any mark of insertion survives. If none does, the before holds whatever was inserted."""
        return any(run.style & Style.INSERTED for e in self.document.exhibits for b in e.blocks for run in b.runs)


def amendments(held: Sequence[tuple[Stored, Document, str]], address: str) -> list[list[Copy]]:
    """The copies of each amendment, the most trusted first; and the amendments in order of effect."""
    found: list[list[Copy]] = []
    ordered = sorted(held, key=lambda each: (each[0].effective, each[0].title, each[0].id))
    for _, group in groupby(ordered, lambda each: each[0].effective):
        files = list(group)
        twins: list[list[Copy]] = []
        for stored, own, root in files:
            document = own
            for _, witness, _ in files:
                document = document if witness is own else with_marks_of(document, witness)
            document = with_inferred_marks(document) if address.startswith("table/") else document
            copy = replace(_copy(stored, document, root, address), borrowed=document is not own)
            if kin := next((each for each in twins if _are_twins(each[0], copy)), None):
                kin.append(copy)
            else:
                twins.append([copy])
        found += sorted((sorted(each, key=_distrust) for each in twins), key=_filed)
    return found


def _copy(stored: Stored, document: Document, root: str, address: str) -> Copy:
    before, after = sides_of(document).get(root, (None, None))
    own = {text.address.partition("~")[0] for text in (before, after) if text}
    # A rule's table that is held on its own is a document's body, and has no exhibit of its address.
    own = own if root != "body" or address == "body" else set()
    holders = [e for e in document.exhibits if any(r.address in own for r in (*e.before, *e.after))]
    marked = next((exhibit for exhibit in holders if exhibit.marked), None)
    if marked and before and after and len(holders) > 1:
        sides = [
            next((r for r in side if r.address in own and "~" not in root), None)
            for side in (marked.before, marked.after)
        ]
        before = _undone(before, after, sides[0], sides[1]) if sides[0] and sides[1] else before
    notices = (before, after) if address == "advisory" else _carrier(document, address)
    before, after = (text and readdressed(text, _in_part(text, address)) for text in (before, after))
    cleans = (text for e in holders if not e.marked and not e.announced for text in e.after if text.address in own)
    whole = any(not is_excerpt(text) for text in cleans)
    blackline = any(e.marked or e.announced for e in holders)
    rulebook = is_rulebook(document)
    return Copy(stored, document, root, before, after, blackline, bool(marked), notices, whole=whole, rulebook=rulebook)


def _in_part(text: Section, address: str) -> str:
    """A rule keeps the number that it has in this file."""
    exchange = exchange_of(address)
    return f"rule/{exchange}/{text.address.rpartition('/')[2]}" if exchange else address


def _undone(before: Section, clean: Section, was: Section, now: Section) -> Section:
    """The before, worded as the clean copy wherever the blackline marks nothing. What differs there is no history."""
    cleans = {node.partner.address: node.section for node in pair_sections(now, clean)[1] if node.partner}
    unmarked = {
        node.address: cleans[node.partner.address]
        for node in pair_sections(was, now)[0]
        if node.partner and node.text == node.partner.text and node.partner.address in cleans
    }

    def worded(section: Section) -> Section:
        source = unmarked.get(section.address, section)
        source = section if any(map(is_omission, source.blocks)) else source
        return replace(section, title=source.title, blocks=source.blocks, children=tuple(map(worded, section.children)))

    return worded(before)


def _carrier(document: Document, address: str) -> tuple[Section | None, Section | None]:
    """The advisory that prints a rule or table, or that names it as its subject."""
    number = address.rpartition("/")[2].partition(".")[0]
    printed = any({"advisory", address} <= {root.address for root in exhibit.after} for exhibit in document.exhibits)
    before, after = (
        [r for r in side if r.address.startswith("advisory")] for side in (document.before, document.after)
    )
    for was, now in zip(before, after, strict=False):
        named = header_fields(now).get("rule reference", "").replace(",", " ").replace(".", " ").split()
        if number in named or (printed and len(after) == 1):
            return was, now
    return None, None


def _are_twins(a: Copy, b: Copy) -> bool:
    """Two texts of one day are one edition, unless they are different advisories or amend different words."""
    numbers = {header_fields(c.notices[1]).get("advisory number", "").split(" ")[-1] for c in (a, b) if c.notices[1]}
    if len(numbers - {""}) > 1 or a.rulebook != b.rulebook:
        return False
    # Copies of one submission, and damaged ones, may differ in the very words that they mark.
    exact = a.stored.title != b.stored.title and not a.document.lossy and not b.document.lossy
    tests = [_touched, _edits] if exact else [_touched]
    if not a.blackline and not b.blackline:
        tests = [_printed] if a.stored.title != b.stored.title and a.stored.filing else []
    return not any((own := test(a)) and (other := test(b)) and own.isdisjoint(other) for test in tests)


def _touched(copy: Copy) -> set[str]:
    """The addresses at which the two sides differ."""
    sides = (copy.before, copy.after)
    was, now = ({(s.address, s.heading, s.text) for s in text.walk()} if text else set() for text in sides)
    return {address for address, _, _ in was ^ now}


def _edits(copy: Copy) -> set[str]:
    """Each stretch of words that the marks change, with the word before it."""
    was, now = (
        " ".join(line for s in t.walk() for line in s.lines()).split() if t else [] for t in (copy.before, copy.after)
    )
    hunks = Differ().hunks(was, now)
    return {" ".join((*was[max(h.i1 - 1, 0) : h.i2], "→", *now[h.j1 : h.j2])) for h in hunks}


def _printed(copy: Copy) -> set[str]:
    return {section.address for section in copy.after.walk() if section.text} if copy.after else set()


def _distrust(copy: Copy) -> tuple[object, ...]:
    document = copy.document
    scanned = any(notice.code == "ocr" for notice in document.warnings)
    unmarked = copy.borrowed or not copy.marked
    partial = is_excerpt(copy.after) if copy.after else copy.rulebook
    return partial, scanned, document.lossy, unmarked, len(document.repairs), copy.stored.title, copy.stored.id


def _filed(copies: Sequence[Copy]) -> tuple[str, str]:
    return min((str(copy.stored.filing and copy.stored.filing.filed), copy.stored.title) for copy in copies)
