"""Whole filings against a rulebook: which of their parts concern it, and what they make of it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from regdiff.amend.patching import patch
from regdiff.clean.key import squash
from regdiff.diff.parts import Pair, compare_parts
from regdiff.model.address import cite, exchange_of, is_submission_detail
from regdiff.model.amendment import Conflict, Conformed
from regdiff.model.blocks import Notice
from regdiff.model.document import Document, Exhibit, Section, walk
from regdiff.model.errors import RegdiffError
from regdiff.model.text import CHANGED

_TITLE_PAGE = 1000  # characters at the start of a rulebook, which name its exchange


def as_one(roots: Sequence[Section]) -> Section:
    """The parts that can be amended, under one top section."""
    return Section("", children=tuple(root for root in roots if not is_submission_detail(root.address)))


def concerning(base: Section, parts: Sequence[Section]) -> set[str]:
    """The addresses of those parts of a filing that `base` can hold: not another exchange's rule, nor an advisory."""
    held = {root.address.partition("~")[0] for root in base.children}
    own = {root.address for root in parts if not is_submission_detail(root.address)}
    offered = list(dict.fromkeys(name for root in parts for name in _exchanges(root.address)))
    names = {name for address in held for name in _exchanges(address)} or _most_named(base, offered)
    if not names.isdisjoint(offered):
        own = {address for address in own if not exchange_of(address) or names & set(_exchanges(address))}
    rules = {address for address in own if not address.startswith("advisory")}
    return own if "advisory" in held else rules or own


def _exchanges(address: str) -> list[str]:
    return [name for name in (exchange_of(address) or "").split("-") if name]


def _most_named(base: Section, names: Sequence[str]) -> set[str]:
    text = "\n".join(line for section in base.walk() for line in section.lines())

    def mentions(name: str) -> list[int]:
        return [len(re.findall(rf"\b{re.escape(name)}\b", each, re.I)) for each in (text[:_TITLE_PAGE], text)]

    return {max(names, key=mentions)} if names else set()


def conformed(base: Document, filings: Sequence[Document]) -> Conformed:
    """The base with each filing's marks made, in the order given."""
    text = as_one(base.after)
    conflicts: list[Conflict] = []
    warnings = [notice for document in (base, *filings) for notice in document.warnings]
    for filing in filings:
        if not any(exhibit.marked or exhibit.announced for exhibit in filing.exhibits):
            raise RegdiffError(
                f"{filing.name}: it has no marks, so there is nothing to apply; name the rulebook first, "
                "say with --marks how changes are shown, or compare the two files"
            )
        wanted = concerning(text, [root for exhibit in filing.exhibits for root in (*exhibit.before, *exhibit.after)])
        for before, after in _blacklines(filing, wanted):
            text, misfits, _ = patch(text, before, after)
            conflicts += (replace(conflict, filing=filing.name) for conflict in misfits)
        conflicts += _lost_marks(filing, wanted)
        warnings += _other_filer(filing, base)
        warnings += _not_applied(filing, wanted, base.name)
    name = f"the text as amended by {', '.join(filing.name for filing in filings)}"
    document = Document(name, base.format, text.children, text.children, lossy=base.lossy)
    told = (Notice("conflict", f"{c.filing}, at {cite(c.address)}: {c.message}") for c in conflicts)
    notices = (*dict.fromkeys(warnings), *told)
    # Both sides share the base's damage, so none of what differs is noise.
    sound = [replace(each, lossy=False) for each in (base, document)]
    comparison = compare_parts(sound[0], sound[1], paired(as_one(base.after), text))
    comparison = replace(comparison, old=base, new=document, warnings=notices)
    return Conformed(replace(document, warnings=notices), comparison, tuple(filings), tuple(conflicts), notices)


def paired(old: Section, new: Section) -> list[Pair]:
    """The parts of a text and of the same text amended."""
    was, now = ({root.address: root for root in side.children} for side in (old, new))
    return [Pair.of(was.get(address), now.get(address)) for address in now | was]


def _blacklines(filing: Document, wanted: set[str]) -> Iterator[tuple[Section, Section]]:
    """The two sides of each marked exhibit. Marks that a second exhibit only repeats are made once."""
    made: dict[str, set[str]] = {}
    for exhibit in (exhibit for exhibit in filing.exhibits if exhibit.marked):
        marks = _marks(exhibit)
        own = {a for a in marks if a in wanted and not (a in made and marks[a] <= made[a])}
        made |= {address: marks[address] | made.get(address, set()) for address in own}
        before, after = ([root for root in side if root.address in own] for side in (exhibit.before, exhibit.after))
        yield as_one(before), as_one(after)


def _marks(exhibit: Exhibit) -> dict[str, set[str]]:
    marks: dict[str, set[str]] = {}
    for root in (*exhibit.before, *exhibit.after):
        runs = (run for section in walk([root]) for block in section.content for run in block.runs)
        marks.setdefault(root.address, set()).update(squash(run.text) for run in runs if run.style & CHANGED)
    return marks


def _lost_marks(filing: Document, wanted: set[str]) -> Iterator[Conflict]:
    marked = {root.address for exhibit in filing.exhibits if exhibit.marked for root in exhibit.after}
    for exhibit in (exhibit for exhibit in filing.exhibits if exhibit.announced and not exhibit.marked):
        for root in (root for root in exhibit.after if root.address in wanted - marked):
            message = f"The blackline in {exhibit.title} shows no marks, so what it changes is not known."
            yield Conflict(root.address, message, filing.name)


def _other_filer(filing: Document, base: Document) -> Iterator[Notice]:
    """Exchanges copy each other's rules, so marks can fit a rulebook for which they were not meant."""
    details = filing.filing
    text = squash(base.text()) if details and details.filer else ""
    names = (re.split(r",| (?:LLC|Inc)\b", details.filer)[0], details.exchange) if details and details.filer else ()
    titled = re.search(r"(?i)\b(?:exchange|market|board of trade|LLC|Inc)\b.*\brule ?book", base.text()[:_TITLE_PAGE])
    if details and names and titled and not any(name and squash(name) in text for name in names):
        yield Notice("other-filer", f"{filing.name} is a filing of {details.filer}, which {base.name} never names")


def _not_applied(filing: Document, wanted: set[str], base: str) -> Iterator[Notice]:
    blacklines = [exhibit for exhibit in filing.exhibits if exhibit.marked or exhibit.announced]
    marked = dict.fromkeys(root.address for exhibit in blacklines for root in (*exhibit.before, *exhibit.after))
    if others := [address for address in marked if address not in wanted]:
        message = f"the marks in {', '.join(map(cite, others))} were not applied, for {base} is another text"
        yield Notice("not-applied", f"{filing.name}: {message}")
    clean = dict.fromkeys(r.address for e in filing.exhibits for r in e.after if r.address in wanted - marked.keys())
    if clean:
        message = f"nothing is marked in {', '.join(map(cite, clean))}, so nothing of that was applied"
        yield Notice("not-applied", f"{filing.name}: {message}")
