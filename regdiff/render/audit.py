"""A filing's findings as text, JSON or a page, and the phrases that these share with the site."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from regdiff.model.address import cite
from regdiff.model.blocks import Notice
from regdiff.model.finding import Audit, Code, Finding, Quote
from regdiff.render import data, wording
from regdiff.render.screen import Pen

if TYPE_CHECKING:
    from regdiff.render.evidence import Evidence

NAMES: dict[Code, str] = {
    "unmarked-change": "Possible unmarked change",
    "exhibit-mismatch": "Blackline and clean copy differ",
    "marks-missing": "Blackline without marks",
    "cover-letter-mismatch": "Cover sheet and letter differ",
    "attachment-name": "Attachment cited by another name",
    "weekday": "Weekday and date differ",
    "lead-time": "Short notice period",
    "stale-reference": "Reference may be out of date",
}
CAUTION = "A finding is something to review against the filed document. It is no claim that a rule was broken."
NO_WORDS = "nothing here"
_PASSAGE = 80  # characters; a box around more runs over lines, and its edges then look like underlines
_LIMITS = ("not-checked", "not-prior")  # warnings without which a saved result would claim too much
_CHECKS = (
    "a blackline has marks, and agrees with any clean copy in the filing",
    "the cover sheet agrees with the letter",
    "attachments are cited by their own names",
    "weekdays fit their dates",
    "the submission gives the notice that 17 CFR 40 asks for",
    "no cross-reference points at a section that the filing deletes or renumbers",
)


def title(audit: Audit) -> str:
    return f"Check of {wording.document_name(audit.document)}"


def headline(audit: Audit) -> str:
    return f"{wording.counted(len(audit.findings), 'finding')} to review." if audit.findings else "Nothing to review."


def scope(audit: Audit) -> str:
    """Whether unmarked changes were looked for, which a reader must know to trust a short list."""
    if audit.against:
        return wording.sentence(f"Unmarked changes were looked for by comparison with {audit.against}")
    return "Unmarked changes were not looked for, as there was no prior text to check a blackline against."


def checks(audit: Audit) -> tuple[str, ...]:
    prior = ("a blackline marks every change from the prior text",) if audit.against else ()
    return (*prior, *_CHECKS)


def kinds(audit: Audit) -> list[tuple[str, list[int]]]:
    """Each kind of finding, with the numbers of its findings."""
    numbered = list(enumerate(audit.findings, 1))
    codes = dict.fromkeys(finding.code for finding in audit.findings)
    return [(NAMES[code], [n for n, finding in numbered if finding.code == code]) for code in codes]


def source(quote: Quote) -> str:
    return ", ".join(filter(None, (wording.capitalised(quote.source), str(quote.place))))


def is_passage(quote: Quote) -> bool:
    return len(quote.words) > _PASSAGE


def cautions(audit: Audit) -> list[Notice]:
    """The warnings that no finding repeats."""
    codes = {finding.code for finding in audit.findings}
    return [notice for notice in audit.warnings if notice.code not in codes]


def context(quote: Quote) -> tuple[str, str]:
    """The words before and after those in question, spaced so that they can be printed right against them."""
    lead = " ".join(quote.lead.split())
    if lead and not lead.endswith(("(", "[", "“")) and wording.following(quote.words).startswith(" "):
        lead += " "
    return lead, wording.following(quote.trail).rstrip()


def lines(pen: Pen, audit: Audit) -> Iterator[str]:
    """Warnings are the caller's, for standard error; those that limit the result are repeated in it."""
    yield pen.fill((title(audit), "bold"))
    yield pen.fill(("; ".join(f"{label.lower()} {value}" for label, value in wording.details(audit.document)), "dim"))
    yield ""
    yield pen.fill((headline(audit), "bold"))
    yield pen.fill((scope(audit), ""))
    yield from (pen.fill((wording.sentence(each.message), "")) for each in audit.warnings if each.code in _LIMITS)
    if not audit.against and not any(each.code in _LIMITS for each in audit.warnings):
        yield pen.fill(("To look for them, name the earlier filing with --against, or add it to the archive.", "dim"))
    indent = len(str(len(audit.findings))) + 2
    for number, finding in enumerate(audit.findings, 1):
        yield ""
        yield from _finding_lines(pen, finding, f"{number}.".ljust(indent))
    yield ""
    if audit.findings:
        yield pen.fill((f"The words in question stand between >> and <<. {CAUTION}", "dim"))
    else:
        yield pen.fill(("Checked, as far as the file has these parts, that:", ""))
        yield from (pen.fill((check, ""), first="  - ") for check in checks(audit))


def _finding_lines(pen: Pen, finding: Finding, number: str) -> Iterator[str]:
    heading = (cite(finding.address), "bold"), (f": {NAMES[finding.code].lower()} ", ""), (f"[{finding.code}]", "dim")
    yield pen.fill(*heading, first=number)
    yield pen.fill((wording.sentence(finding.summary), ""), indent=len(number))
    for instance in finding.quotes:
        yield ""
        for quote in instance:
            lead, trail = context(quote)
            # Neither side is known to be the right one, so these are not a blackline's deletion and insertion.
            words = f">>{quote.words.strip() or f'({NO_WORDS})'}<<"
            yield pen.fill((f"{source(quote)}:", "dim"), indent=len(number))
            yield pen.fill((lead, ""), (words, "uncertain"), (trail, ""), indent=len(number) + 2)


def fields(audit: Audit) -> data.Json:
    return {
        "format": data.FORMAT,
        "warnings": data.warnings(audit.warnings),
        "name": audit.document.name,
        "filing": data.details(audit.document.filing),
        "against": audit.against,
        "findings": [_finding_fields(finding) for finding in audit.findings],
    }


def _finding_fields(finding: Finding) -> data.Json:
    return {
        "code": finding.code,
        "address": finding.address,
        "message": finding.message,
        "summary": finding.summary,
        "quotes": [[_quote_fields(quote) for quote in instance] for instance in finding.quotes],
    }


def _quote_fields(quote: Quote) -> data.Json:
    words = {"lead": quote.lead, "words": quote.words, "trail": quote.trail}
    return {"source": quote.source, **words, **quote.place._asdict()}


def evidence_of(audit: Audit) -> "Evidence | None":
    if not audit.findings:
        return None
    from regdiff.render.evidence import Evidence

    return Evidence.of_findings(audit)


def page(audit: Audit, *, evidence: bool = True) -> str:
    from regdiff.render import pages  # which imports this module, for its phrases

    return pages.render("audit.html", audit=audit, evidence=evidence_of(audit) if evidence else None)
