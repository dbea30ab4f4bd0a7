"""Which histories a file belongs to."""

import re
from typing import NamedTuple

from regdiff.filing.filers import company_of, plain_name
from regdiff.filing.parts.chapters import is_rulebook
from regdiff.filing.parts.titles import title_of
from regdiff.history.editions.sides import Sides, sides_of
from regdiff.model.address import exchange_of, is_submission_detail
from regdiff.model.document import Document, Filing, Section, blocks_at, is_omission
from regdiff.model.history import Stored
from regdiff.part40.advisory import header_fields, read_advisory
from regdiff.tables.protocols import read_protocols

_TABLE_NAME = re.compile(r"(?:table[/ ]|rule )?(\d+(?:\.\w{1,3})*)\.?", re.I)
_NAMES = re.compile(r"[A-Z][A-Z0-9]+")
_TABLE_OF = re.compile(r"(.*?)\bRule \d", re.I)

SCHEMA = (
    """CREATE TABLE holdings (
        id TEXT NOT NULL, address TEXT NOT NULL, series TEXT NOT NULL, root TEXT NOT NULL, position INTEGER NOT NULL,
        effective TEXT NOT NULL, subject TEXT NOT NULL, rule TEXT NOT NULL, exchanges TEXT NOT NULL,
        number TEXT NOT NULL, earlier TEXT NOT NULL, supersedes TEXT NOT NULL,
        owners TEXT NOT NULL, formerly TEXT NOT NULL, whole INTEGER NOT NULL)""",
    "CREATE INDEX holdings_by_address ON holdings (address, series, owners, position, effective)",
    "CREATE INDEX holdings_by_file ON holdings (id)",
    "CREATE INDEX holdings_by_number ON holdings (number)",
    "CREATE INDEX holdings_by_earlier ON holdings (earlier)",
    "CREATE INDEX holdings_renumbered ON holdings (id) WHERE formerly != '' AND formerly != address",
    "CREATE INDEX holdings_of_rulebooks ON holdings (id) WHERE whole = 1",
)


class Owner(NamedTuple):
    """An exchange as one file names it. `legal` is empty where the file does not say."""

    name: str
    legal: str


def owners_in(owners: str) -> list[Owner]:
    return [Owner(*line.split("\t")) for line in owners.splitlines()]


class Holding(NamedTuple):
    """That a file carries a part, at `root` and `position` among its parts.

    From `subject` to `supersedes`, the fields describe an advisory or are empty. `earlier` is its number before the
    marks. `owners` are the exchanges whose part it is, for `owners_in`. `formerly` is the address of the rule that a
    blackline amends, and `whole` says that the file is a rulebook that leaves nothing out.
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
    owners: str = ""
    formerly: str = ""
    whole: bool = False


def holdings_of(stored: Stored, document: Document) -> tuple[Holding, ...]:
    parts = [(root, sides) for root, sides in sides_of(document).items() if not is_submission_detail(root)]
    file = _File(stored, document)
    return tuple(filter(None, (file.holding(root, n, sides) for n, (root, sides) in enumerate(parts))))


class _File:
    def __init__(self, stored: Stored, document: Document) -> None:
        self.stored, self.document, self.filing = stored, document, document.filing or Filing()
        self.letter = " ".join(block.text for block in blocks_at(document, "letter"))
        self.named = sorted(
            {name for root in (*document.before, *document.after) if (name := exchange_of(root.address))}
        )
        self.marked = {root.address for each in document.exhibits if each.marked for root in each.before}
        self.whole = is_rulebook(document) and not any(is_omission(b) for s in document.sections() for b in s.blocks)

    def holding(self, root: str, position: int, sides: Sides) -> Holding | None:
        stored, text = self.stored, sides.after or sides.before
        assert text
        kind = re.split("[/~]", root)[0]
        holding = Holding(stored.id, text.address, "", root, position, stored.effective.isoformat())
        if kind in ("rule", "table") and "~" in text.address:
            return None
        if exchange := exchange_of(root):
            formerly = sides.before.address if sides.before and sides.before.address in self.marked else ""
            return holding._replace(owners=self._owners([exchange]), formerly=formerly, whole=self.whole)
        if kind in ("rule", "table"):
            return holding._replace(owners=self._owners(self._sharing(text)))
        if kind == "advisory":
            described = advisory_holding(text, sides.before or text)
            series = stored.series or ""
            return described._replace(id=stored.id, series=series, position=position, effective=holding.effective)
        if (number := _TABLE_NAME.fullmatch(stored.series or "")) and kind == "body" and read_protocols([text]):
            return holding._replace(address=f"table/{number[1].upper()}")
        if stored.series:
            return holding._replace(series=stored.series)
        filer = [self.filing.exchange] if self.filing.exchange else []
        legal = [self.filing.filer, plain_name(self.filing.filer)] if self.filing.filer else []
        title = title_of(text, [*filer, *legal]) if kind == "exhibit" else None
        return holding._replace(address="body", series=title, owners=self._owners(filer)) if title else None

    def _sharing(self, table: Section) -> list[str]:
        """The exchanges that a table's title names, or else all for which the file speaks."""
        titled = _TABLE_OF.match(table.heading or "")
        names = [name for name in _NAMES.findall(titled[1] if titled else "") if name not in ("AND", "NEW", "AMENDED")]
        if names:
            return names
        notices = (root for root in self.document.after if root.address.startswith("advisory"))
        names = [name for root in notices for name in _NAMES.findall(header_fields(root).get("exchange", ""))]
        names += (name for joint in self.named for name in joint.split("-"))
        return sorted({*names, *filter(None, [self.filing.exchange])})

    def _owners(self, names: list[str]) -> str:
        def legal(name: str) -> str:
            own = name == self.filing.exchange or self.named in ([], [name])
            return plain_name(company_of(name, self.letter, self.filing.filer if own else None) or "")

        return "\n".join(f"{name}\t{legal(name)}" for name in names)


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
