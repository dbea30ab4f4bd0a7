"""Which histories a file belongs to."""

import re
from typing import NamedTuple

from regdiff.model.address import is_submission_detail
from regdiff.model.document import Document, Section
from regdiff.model.history import Stored
from regdiff.part40.advisory import header_fields, read_advisory
from regdiff.tables.protocols import read_protocols

_TABLE_NAME = re.compile(r"(?:table[/ ]|rule )?(\d+(?:\.\w{1,3})*)\.?", re.I)


class Holding(NamedTuple):
    """That a file carries a part, at `root` and `position` among its parts.

    From `subject` on, the fields describe an advisory or are empty. `earlier` is its number before the marks.
    """

    id: str
    address: str
    series: str
    root: str
    position: int
    effective: str
    subject: str = ""
    rule: str = ""
    exchanges: str = ""
    number: str = ""
    earlier: str = ""
    supersedes: str = ""


def holdings_of(stored: Stored, document: Document) -> tuple[Holding, ...]:
    roots = {root.address: root for root in (*document.before, *document.after)}
    parts = [root for root in roots.values() if not is_submission_detail(root.address)]
    earlier = {root.address: root for root in document.before}
    holdings = (_holding(stored, root, n, earlier.get(root.address, root)) for n, root in enumerate(parts))
    return tuple(filter(None, holdings))


def _holding(stored: Stored, root: Section, position: int, before: Section) -> Holding | None:
    kind = re.split("[/~]", root.address)[0]
    holding = Holding(stored.id, root.address, "", root.address, position, stored.effective.isoformat())
    if kind in ("rule", "table"):
        return None if "~" in root.address else holding
    if (number := _TABLE_NAME.fullmatch(stored.series or "")) and kind == "body" and read_protocols([root]):
        return holding._replace(address=f"table/{number[1].upper()}")
    if kind != "advisory":
        return holding._replace(series=stored.series) if stored.series else None
    described = advisory_holding(root, before)
    return described._replace(id=stored.id, series=stored.series or "", position=position, effective=holding.effective)


def advisory_holding(root: Section, before: Section) -> Holding:
    """What an advisory's own text says of it."""
    now, was, fields = read_advisory(root), read_advisory(before), header_fields(root)
    rule = re.search(r"\d+", fields.get("rule reference", ""))
    return Holding("", "advisory", "", root.address, 0, "")._replace(
        subject=now.subject or "",
        rule=rule[0] if rule else "",
        exchanges=" ".join(re.findall(r"[A-Z]{2,}", fields.get("exchange", ""))),
        number=now.number or "",
        earlier=was.number or "",
        supersedes=" ".join(dict.fromkeys(filter(None, (now.supersedes, was.supersedes)))),
    )
