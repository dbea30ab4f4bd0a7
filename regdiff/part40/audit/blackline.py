"""Checks that a blackline marks all that changes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from regdiff.amend.documents import as_one, concerning
from regdiff.amend.excerpts import as_printed, is_printed_from
from regdiff.diff.asides import Beside
from regdiff.diff.overlay import is_excerpt
from regdiff.diff.parts import Pair, compare_parts, with_part_asides
from regdiff.diff.sections.pairing import pair_sections
from regdiff.model.address import exchange_of, is_aside
from regdiff.model.change import Change
from regdiff.model.document import Document, Exhibit, Section, blocks_at
from regdiff.model.finding import Quote
from regdiff.model.text import NOWHERE, Style
from regdiff.part40.advisory import named_notices, read_advisory
from regdiff.part40.audit.instance import Instance, Prior, first_quote

_MAY_BE_DAMAGE = "The difference may be extraction damage; check it against the original."


def blacklined(document: Document) -> dict[str, Exhibit]:
    """The parts that the filing gives as a blackline, each with that exhibit."""
    blacklines = sorted((e for e in document.exhibits if e.marked or e.announced), key=lambda e: e.marked)
    return {root.address: exhibit for exhibit in blacklines for root in exhibit.before}


def missing_marks(document: Document) -> Iterator[Instance]:
    letter = blocks_at(document, "letter")
    for exhibit in document.exhibits:
        if exhibit.announced and not exhibit.marked and exhibit.after:
            cited = (
                rf"\b(?:Exhibit|Appendix|Attachment) {exhibit.name}\b.{{0,160}}?(?:black|red)-?line\w*(?: format)?\)?"
            )
            said = first_quote("the letter", letter, cited)
            title = exhibit.title[0].upper() + exhibit.title[1:]
            sentence = (
                f"{title} is announced as a blackline, but shows no deletion or addition. "
                "Its marks may have been lost in extraction; check the original."
            )
            unmarked = [Quote(exhibit.title, b.text.partition("\n")[0], b.place) for b in exhibit.blocks[:1]]
            yield Instance("marks-missing", exhibit.after[0].address, [sentence], (said, *unmarked) if said else ())


def mismatched_exhibits(document: Document) -> Iterator[Instance]:
    plain = replace(document, exhibits=())
    cleans = [(e, root) for e in document.exhibits if not e.marked and not e.announced for root in e.after]
    for marked in (exhibit for exhibit in document.exhibits if exhibit.marked):
        befores = {root.address: root for root in marked.before}
        for own in marked.after:
            for clean, other in cleans:
                if other.address != own.address or (
                    own.address == "advisory" and read_advisory(own).subject != read_advisory(other).subject
                ):
                    continue
                sentence = f"With its marks accepted, {marked.title} differs from the clean copy in {clean.title}."
                for change in _differences(plain, plain, Pair(other, own, befores.get(own.address))):
                    quotes = _sides(change, clean.title, marked.title)[::-1]
                    yield Instance(
                        "exhibit-mismatch", change.old_address or change.address, [sentence, *_doubt(change)], quotes
                    )


def known_parts(document: Document, prior: Prior) -> set[str]:
    """The blacklined parts of which the prior text speaks."""
    own = [root for root in document.before if root.address in blacklined(document)]
    if not prior.rulebook:
        return {root.address for root in own if root.address in prior.texts}
    base = as_one(list(prior.texts.values()))
    wanted = concerning(base, own)
    return {root.address for root in own if root.address in wanted and is_printed_from(base, as_one([root]))}


def _prior_text(document: Document, prior: Prior, before: Section) -> Pair:
    """The prior text of a part, and the same as the filing says that it stands."""
    if prior.rulebook:
        base = as_one(list(prior.texts.values()))
        return Pair(base.children[0], as_printed(base, as_one([before])).children[0])
    text = prior.texts[before.address]
    cleans = (root for e in document.exhibits if not e.marked and not e.announced for root in e.after)
    whole = before.address in ("advisory", "body") or any(r.address == before.address for r in cleans)
    return Pair(text, before if whole or is_excerpt(text) else as_printed(text, before))


def unmarked_changes(document: Document, prior: Prior) -> Iterator[Instance]:
    exhibits = blacklined(document)
    afters = {root.address: root for root in document.after}
    earlier = Document(prior.name, "prior", (), tuple(prior.texts.values()), lossy=prior.lossy)
    causes = _absent_editions(document, prior)
    known = known_parts(document, prior)
    for before in (root for root in document.before if root.address in known):
        exhibit, pair = exhibits[before.address], _prior_text(document, prior, before)
        source = prior.sources.get(before.address, prior.name)
        spoken = {section.address for root in exhibit.before for section in root.walk()}
        now = _addresses_after(before, afters.get(before.address))
        inserts = any(run.style & Style.INSERTED for block in exhibit.blocks for run in block.runs)
        besides = prior.besides.get(before.address), Beside.of_part(document, before.address, "before")
        for change in _differences(earlier, replace(document, exhibits=()), pair, *(() if prior.rulebook else besides)):
            in_exhibit = (
                prior.rulebook or change.address in spoken or not change.new_address or is_aside(change.address)
            )
            here = exhibit.title if in_exhibit else "the clean copy"
            sentences = [f"The wording differs from that of {source}, and no mark shows it.", *causes, *_doubt(change)]
            if not inserts and change.new:
                sentences.append(f"No mark of insertion survives in {exhibit.title}: lost underlines may be the cause.")
            address = change.address
            if prior.rulebook and exchange_of(before.address):
                address = f"{before.address.rpartition('/')[0]}/{address.rpartition('/')[2]}"
            address = address if is_aside(address) else _nearest(address, now, before.address)
            yield Instance("unmarked-change", address, sentences, _sides(change, source, here))


def _differences(
    old: Document, new: Document, pair: Pair, was: Beside | None = None, now: Beside | None = None
) -> list[Change]:
    result = compare_parts(old, new, [pair.without_heading_style()])
    changes = (with_part_asides(result, pair, was, now) if was and now else result).changes
    olds, news = ({section.address: section.place for section in root.walk()} for root in pair[:2] if root)

    def placed(change: Change) -> Change:
        """A side that has no words there is placed by its section."""
        was = change.old_place if any(change.old_place) else olds.get(change.old_address or "", NOWHERE)
        now = change.new_place if any(change.new_place) else news.get(change.new_address or "", NOWHERE)
        return replace(change, old_place=was, new_place=now)

    return [placed(change) for change in changes if change.to_read and not change.address.endswith("/contacts")]


def _sides(change: Change, old: str, new: str) -> tuple[Quote, Quote]:
    lead = change.lead or (f"{change.subject}:" if change.unit == "cell" else "")
    return Quote(old, change.old, change.old_place, lead, change.trail), Quote(
        new, change.new, change.new_place, lead, change.trail
    )


def _doubt(change: Change) -> Sequence[str]:
    return [_MAY_BE_DAMAGE] if change.significance == "uncertain" else []


def _addresses_after(before: Section, after: Section | None) -> dict[str, str]:
    nodes = pair_sections(before, after)[0] if after else []
    return {before.address: before.address} | {node.address: node.partner.address for node in nodes if node.partner}


def _nearest(address: str, now: dict[str, str], part: str) -> str:
    """A section's address after the filing; for one that is gone, that of the section it stood in."""
    while address not in now and (cut := max(address.rfind("."), address.rfind("/"))) > 0:
        address = address[:cut]
    return now.get(address, part)


def _absent_editions(document: Document, prior: Prior) -> list[str]:
    notice = next((root for root in document.before if root.address == "advisory"), None)
    advisory = read_advisory(notice) if notice else None
    if not notice or not advisory or not prior.advisories or advisory.number in prior.advisories:
        return []
    reissued = "advisory" not in blacklined(document) or notice == next(
        r for r in document.after if r.address == "advisory"
    )
    if reissued and (not advisory.supersedes or advisory.supersedes in prior.advisories):
        return []
    named = [number for number in named_notices(notice) if number not in {*prior.advisories, advisory.number}]
    named = named or [str(advisory.number)]
    return [f"Editions between the two are missing ({', '.join(named)}), which may be the cause."]
