"""Findings on one filing. Each is something to review: under 40.6(e), some changes need no notice at all."""

from collections import defaultdict
from dataclasses import replace

from regdiff.diff.asides import Beside
from regdiff.filing.extent import prints_part_of
from regdiff.model.address import cite
from regdiff.model.blocks import Notice
from regdiff.model.document import Document
from regdiff.model.finding import Audit, Finding, Quote
from regdiff.part40.advisory import read_advisory
from regdiff.part40.audit import blackline, notice, references, submission
from regdiff.part40.audit.instance import Instance, Prior
from regdiff.part40.twins import same_amendment

__all__ = ["Prior", "audit", "prior_from"]

_QUOTED = 3  # instances in a message; the quotes hold them all
_LONGEST_QUOTE = 160  # characters


def audit(document: Document, prior: Prior | None = None) -> Audit:
    instances = [
        *submission.cover_against_letter(document),
        *submission.attachment_names(document),
        *notice.lead_time(document),
        *submission.weekdays(document),
        *blackline.missing_marks(document),
        *blackline.mismatched_exhibits(document),
        *(blackline.unmarked_changes(document, prior) if prior else ()),
        *references.stale_references(document, prior),
    ]
    groups: dict[tuple[str, str], list[Instance]] = defaultdict(list)
    for instance in instances:
        groups[instance.code, instance.address].append(instance)
    order = {section.address: n for n, section in enumerate(document.sections())}
    findings = sorted(map(_finding, groups.values()), key=lambda finding: order.get(finding.address, len(order)))
    warnings = (*document.warnings, *(_prior_warnings(document, prior) if prior else ()))
    compared = prior and blackline.known_parts(document, prior)
    return Audit(document, tuple(findings), prior.name if prior and compared else None, warnings)


def prior_from(earlier: Document, document: Document) -> Prior:
    """What another file says of the text that `document` amends: its after or, if it is a twin, its before."""
    twin = same_amendment(earlier, document)
    roots = earlier.before if twin else earlier.after
    numbers = (read_advisory(root).number for root in roots if root.address == "advisory")
    warnings = list(earlier.warnings)
    was, now = (each.filing and each.filing.effective for each in (earlier, document))
    if was and now and was > now:
        warnings.append(
            Notice("not-prior", f"{earlier.name} takes effect after {document.name}, so it is no prior text")
        )
    name = (earlier.filing and earlier.filing.submission) or earlier.name
    texts = {root.address: root for root in roots}
    besides = {address: Beside.of_part(earlier, address, "before" if twin else "after") for address in texts}
    prior = Prior(name, texts, earlier.lossy, frozenset(filter(None, numbers)), tuple(warnings), besides=besides)
    partial = document.filing or any(e.excerpt for e in document.exhibits) or prints_part_of(document, earlier)
    return replace(prior, rulebook=list(texts) == ["body"] and bool(partial))


def _prior_warnings(document: Document, prior: Prior) -> list[Notice]:
    known = blackline.known_parts(document, prior)
    unknown = [address for address in blackline.blacklined(document) if address not in known]
    if unknown:
        message = (
            f"{prior.name} does not hold {', '.join(map(cite, unknown))}, so unmarked changes were not looked for there"
        )
    elif not blackline.blacklined(document):
        message = f"{document.name} has no blackline, so unmarked changes were not looked for; compare the two instead"
    else:
        return list(prior.warnings)
    return [*prior.warnings, Notice("not-checked", message)]


def _finding(instances: list[Instance]) -> Finding:
    summary = " ".join(dict.fromkeys(sentence for instance in instances for sentence in instance.sentences))
    quotes = tuple(dict.fromkeys(instance.quotes for instance in instances if instance.quotes))
    told = ["; ".join(map(_told, sides)) + "." for sides in quotes[:_QUOTED]]
    more = [f"And {len(quotes) - _QUOTED} more."] if quotes[_QUOTED:] else []
    message = " ".join([summary, *(text[0].upper() + text[1:] for text in told), *more])
    return Finding(instances[0].code, instances[0].address, summary, message, quotes)


def _told(quote: Quote) -> str:
    where = f"{quote.source} ({quote.place})" if str(quote.place) else quote.source
    words = " ".join(quote.words.split())
    if not words:
        return f"{where} has nothing there" + (f", after “{quote.lead}”" if quote.lead else "")
    return (
        f"{where} has “{words if len(words) <= _LONGEST_QUOTE else words[:_LONGEST_QUOTE].rpartition(' ')[0] + ' …'}”"
    )
