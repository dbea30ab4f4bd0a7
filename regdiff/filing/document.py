"""A cleaned source as a document: a filing with its exhibits, or any other text."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from regdiff.clean.damage import was_mended
from regdiff.clean.legend import Legend
from regdiff.clean.marks import UNREAD, interpret, lift_legend
from regdiff.clean.sides import take_side
from regdiff.diff.overlay import amend, is_excerpt
from regdiff.filing.details import announced_blacklines, announces_blackline, combined, read_letter
from regdiff.filing.forms import Forms
from regdiff.filing.parts.exhibits import UNKNOWN_FILER, parse_exhibit
from regdiff.filing.parts.split import Attachment, Parts, heading_rest, split_filing, split_form
from regdiff.filing.sec import read_rule_change
from regdiff.model.aside import Aside, asides_in, set_aside
from regdiff.model.blocks import Block, Notice, Paragraph, Repair, Source, Table
from regdiff.model.document import Document, Exhibit, Section, blocks_at, readdressed
from regdiff.model.text import Side, Style, cut


def parse_document(source: Source, name: str, forms: Forms, legend: Legend | None = None) -> Document:
    """`legend` overrides what the document says, or is guessed to mean, by its marks."""
    repairs = list(source.repairs)
    document = Document(name, source.format, (), (), warnings=source.warnings, inventory=source.inventory)
    parts, stated_details = split_filing(source.blocks, forms), None
    if parts is None:
        furniture = [aside.old for aside in asides_in(repairs) if aside.kind == "furniture"]
        rule_change = read_rule_change(source.blocks, furniture)
        parts = split_form(source.blocks) if rule_change else None
        stated_details = rule_change or forms.read_report(source.blocks)
    if parts is None:
        document = replace(document, filing=stated_details)
        blocks, stated = lift_legend(source.blocks, repairs)
        blocks = interpret(blocks, legend or stated)
        exhibits = [parse_exhibit("", blocks, None, repairs, forms, announced=stated is not None)]
    else:
        document = _with_submission(document, parts, repairs, forms)
        document = replace(document, filing=stated_details or document.filing)
        announced = announced_blacklines(parts.letter)
        if len(parts.attachments) == 1 and "" in announced:
            announced.add(parts.attachments[0].name)
        in_letter = lift_legend(parts.letter, [])[1]
        if in_letter and not announced:
            announced = {each.name for each in parts.attachments[:1]}
        exhibits = [
            _exhibit(each, _filer(document), legend, repairs, forms, in_letter, announced=each.name in announced)
            for each in parts.attachments
        ]
    unread = [repair for repair in repairs if repair.name == UNREAD and not legend]
    document = replace(document, warnings=(*document.warnings, *(_marks_unread(name, each) for each in unread[:1])))
    unmarked = any(each.announced and not each.marked and each.blocks for each in exhibits)
    lossy = source.lossy or (source.format == "text" and (was_mended(repairs) or unmarked))
    return _assembled(replace(document, lossy=lossy, repairs=tuple(map(_interpreted, repairs))), exhibits, forms)


def _interpreted(repair: Repair) -> Repair:
    """A strike in a header or a footer deletes, as it does in the text."""
    if isinstance(repair, Aside) and any(run.style & Style.STRIKE for run in repair.runs):
        return replace(repair, runs=interpret([Paragraph(repair.runs)], None)[0].runs)
    return repair


def with_marks(document: Document, blocks: Mapping[int, Sequence[Block]], forms: Forms) -> Document:
    """The document with the blocks of some exhibits, by position, replaced by copies that are marked otherwise."""
    exhibits = [
        parse_exhibit(each.name, blocks[n], _filer(document), [], forms, announced=each.announced)
        if n in blocks
        else each
        for n, each in enumerate(document.exhibits)
    ]
    return replace(_assembled(document, exhibits, forms), warnings=document.warnings)


def _filer(document: Document) -> str | None:
    return (document.filing.exchange or UNKNOWN_FILER) if document.filing and blocks_at(document, "letter") else None


def _with_submission(document: Document, parts: Parts, repairs: list[Repair], forms: Forms) -> Document:
    # Underlines in a cover or letter are form fields and emphasis, unless the letter strikes words too.
    legends: list[Repair] = []
    letter = lift_legend(parts.letter, legends)[0]
    struck = any(run.style & Style.STRIKE for block in letter for run in block.runs)
    letter = interpret(letter, None) if struck else list(parts.letter)
    repairs += legends * struck

    def roots(side: Side) -> tuple[Section, ...]:
        texts = {"cover": _lines(take_side(parts.cover, side)), "letter": take_side(letter, side)}
        return tuple(Section(name, blocks=tuple(text), place=text[0].place) for name, text in texts.items() if text)

    cover = forms.read_cover(take_side(parts.cover, "after")) if parts.cover else None
    filing = combined(read_letter(take_side(letter, "after"), forms), cover)
    return replace(document, before=roots("before"), after=roots("after"), filing=filing, cover=cover)


def _lines(blocks: Sequence[Block]) -> list[Block]:
    """A cover's grids only lay it out."""
    return [line for block in blocks for line in (block.lines() if isinstance(block, Table) else [block])]


def _exhibit(
    attachment: Attachment,
    filer: str | None,
    legend: Legend | None,
    repairs: list[Repair],
    forms: Forms,
    in_letter: Legend | None,
    *,
    announced: bool,
) -> Exhibit:
    blocks = list(attachment.blocks)
    if heading := attachment.heading:
        at = heading_rest(attachment)
        repairs.append(set_aside("heading", "exhibit heading", heading.text[:at], heading.place))
        if at < len(heading.text):
            blocks.insert(0, replace(heading, runs=cut(heading.runs, at)))
    announced |= any(len(block.text) < 200 and announces_blackline(block.text) for block in blocks[:4])
    blocks, stated = lift_legend(blocks, repairs)
    announced |= stated is not None
    stated = stated or (in_letter if announced else None)
    blocks = interpret(blocks, legend or stated, announced=announced)
    exhibit = parse_exhibit(attachment.name, blocks, filer, repairs, forms, announced=announced)
    return replace(exhibit, word=attachment.word)


def _assembled(document: Document, exhibits: Sequence[Exhibit], forms: Forms) -> Document:
    """Gives each address one text on each side, from the exhibits that hold it."""
    copies: dict[str, list[tuple[Exhibit, Section | None, Section | None]]] = defaultdict(list)
    for exhibit in exhibits:
        befores, afters = _by_address(exhibit.before, forms), _by_address(exhibit.after, forms)
        for key in afters | befores:
            copies[key].append((exhibit, befores.get(key), afters.get(key)))
    submission = [root for root in document.after if root.address in ("cover", "letter")]
    before, after = [*document.before[: len(submission)]], submission
    # The order is that of the fullest exhibit, so that an advisory comes before the rules printed under it.
    for key in sorted(
        copies, key=lambda key: (not key.startswith(("advisory", "body")), key.startswith(("table", "exhibit")))
    ):
        was, now = _sides(copies[key])
        before += [was] if was else []
        after += [now] if now else []
    advisory = next((forms.read_advisory(root) for root in after if root.address == "advisory"), None)
    missing = [
        _marks_missing(document.name, each) for each in exhibits if each.announced and not each.marked and each.blocks
    ]
    return replace(
        document,
        before=_distinct(before),
        after=_distinct(after),
        exhibits=tuple(exhibits),
        advisory=advisory,
        warnings=(*document.warnings, *missing),
    )


def _by_address(roots: Sequence[Section], forms: Forms) -> dict[str, Section]:
    keyed: dict[str, Section] = {}
    for root in roots:
        key = f"advisory {forms.read_advisory(root).subject}" if root.address == "advisory" else root.address
        earlier = keyed.get(key)
        if (
            earlier
            and root.title is None
            and {c.number for c in earlier.children}.isdisjoint(c.number for c in root.children)
        ):
            root = replace(earlier, children=earlier.children + root.children)  # a further excerpt of the same rule
        else:
            while key in keyed:
                key += "+"
        keyed[key] = root
    return keyed


def _sides(copies: Sequence[tuple[Exhibit, Section | None, Section | None]]) -> tuple[Section | None, Section | None]:
    """For the after, a whole text beats an excerpt, and a clean copy a blackline. For the before, a blackline decides
    wherever it speaks."""
    ranked = sorted(
        ((e, a) for e, _, a in copies if a), key=lambda c: (is_excerpt(c[1]), c[0].marked or c[0].announced)
    )
    after = ranked[0][1] if ranked else None
    for _, other in ranked[1:]:
        assert after
        after = amend(other, after)
    before = after
    for exhibit, was, now in copies:
        if exhibit.marked:
            before = amend(before, was, now) if before and was and len(copies) > 1 else was
    return before, after


def _distinct(roots: Sequence[Section]) -> tuple[Section, ...]:
    """A second advisory, or a rule printed twice in one exhibit, gets "~2" after its address."""
    seen: set[str] = set()
    done = []
    for root in roots:
        own, count = root, 1
        while any(section.address in seen for section in own.walk()):
            count += 1
            own = readdressed(root, f"{root.address}~{count}")
        seen.update(section.address for section in own.walk())
        done.append(own)
    return tuple(done)


def _marks_unread(name: str, repair: Repair) -> Notice:
    message = f"its legend marks changes by {repair.old}, which regdiff does not read, so those words read as unchanged"
    return Notice("marks-missing", f"{name}: {message}; compare it with the earlier text instead")


def _marks_missing(name: str, exhibit: Exhibit) -> Notice:
    return Notice(
        "marks-missing",
        f"{name}: {exhibit.title} is announced as a blackline, but no mark survives in it, so any words that it "
        "deletes read as live; use the original PDF or a copy that keeps its marks",
    )
