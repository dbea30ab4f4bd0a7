"""Whether a submission gives the notice that 17 CFR 40 asks for."""

import re
from collections.abc import Iterator
from datetime import date

from regdiff.filing.details import effective_date
from regdiff.model.document import Document, blocks_at
from regdiff.part40.audit.instance import Instance
from regdiff.part40.audit.submission import COVER, LETTER, stating
from regdiff.part40.business_days import business_days, holidays_between
from regdiff.part40.provisions import NOTIFICATION, Provision, made_under

_LONGEST_COUNT = 60  # calendar days, which hold every period in any season
_AWAITS_THE_COMMISSION = re.compile(
    r"\b(?:upon|on|after|following|pending|subject to|until|later of)\b[^.;]{0,60}\b(?:approv|(?:non-|no )objection)"
    r"|\bexpedit",
    re.I,
)


def lead_time(document: Document) -> Iterator[Instance]:
    filing, letter = document.filing, blocks_at(document, "letter")
    if not filing or not filing.filed:
        return
    under = made_under(document)
    for provision, invoking in under.items():
        # A submission under several provisions may give each its own date.
        own = effective_date("\n".join(invoking)) if len(under) > 1 else None
        effective = own or filing.effective
        if not effective or not _is_short(provision, filing.filed, effective):
            continue
        if NOTIFICATION in under and not own and effective <= filing.filed:
            continue  # the date is that of the changes which are notified afterwards
        if provision.review and any(_AWAITS_THE_COMMISSION.search(block.text) for block in letter):
            continue
        filed = stating(LETTER, letter, filing.filed)
        filed = filed if str(filed.place) else stating(COVER, blocks_at(document, "cover"), filing.filed)
        told = [_given(provision, filing.filed, effective), _asked(provision)]
        yield Instance("lead-time", "letter", told, (filed, stating(LETTER, letter, effective)))


def _is_short(provision: Provision, filed: date, effective: date) -> bool:
    days = (effective - filed).days
    if provision.days is None or days > _LONGEST_COUNT:
        return False
    return (business_days(filed, effective) if provision.business else days) < provision.days


def _given(provision: Provision, filed: date, effective: date) -> str:
    if effective < filed:
        return f"This submission is dated {_count((filed - effective).days)} after it takes effect."
    days = business_days(filed, effective) if provision.business else (effective - filed).days
    closed = holidays_between(filed, effective) if provision.business else []
    named = " and ".join(f"{day:%B} {day.day}" for day in closed)
    apart = f", not counting the federal holiday{'s' * (len(closed) > 1)} on {named}" if closed else ""
    return f"This submission is dated {_count(days, business=provision.business)} before it takes effect{apart}."


def _asked(provision: Provision) -> str:
    days, source = provision.days or 0, f"17 CFR {provision.citation}"
    if days < 0:
        return f"{source} asks that {provision.subject} be filed within {-24 * days} hours."
    unless = ", unless the Commission acts sooner" if provision.review else ""
    return f"{source} sets {_count(days, business=provision.business)} for {provision.subject}{unless}."


def _count(days: int, *, business: bool = False) -> str:
    return f"{days} {'business ' * business}day{'s' * (days != 1)}"
