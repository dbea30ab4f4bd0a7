"""One file made ready for the archive. This touches no archive, so it can run anywhere."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from regdiff.api import File, read_bytes
from regdiff.clean.legend import named_legend
from regdiff.filing.purpose import stated_purpose
from regdiff.history.packing import pack
from regdiff.model.address import is_submission_detail
from regdiff.model.document import Advisory, Document, Section
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Stored
from regdiff.model.job import Job
from regdiff.part40.advisory import header_fields, read_advisory
from regdiff.part40.protocols import read_protocols

# What a folder of filings holds beside them: its own notes, an archive, and the litter of file managers and Office.
_NO_FILING = re.compile(r"\..*|~\$.*|readme(\..*)?|thumbs\.db|desktop\.ini|.*\.db(-journal)?", re.I)
_TABLE_NAME = re.compile(r"(?:table[/ ]|rule )?(\d+(?:\.\w{1,3})*)\.?", re.I)


class Given(NamedTuple):
    """What a person said of a file. It is kept with the bytes."""

    name: str
    effective: date | None = None
    series: str | None = None
    marks: str | None = None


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


@dataclass(frozen=True, slots=True)
class Prepared:
    stored: Stored
    document: bytes
    holdings: tuple[Holding, ...]
    words: str


def identify(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def expand(paths: Iterable[File]) -> Iterator[Path]:
    """Each file named, and each file in or below a folder named."""
    for path in map(Path, paths):
        if not path.is_dir():
            yield path
            continue
        found = [
            each
            for each in sorted(path.rglob("*"))
            if each.is_file() and not any(map(_NO_FILING.fullmatch, each.relative_to(path).parts))
        ]
        yield from found or [path]


def prepare(data: bytes, given: Given, job: Job) -> Prepared:
    document = read_bytes(data, given.name, None if given.marks is None else named_legend(given.marks), job)
    roots = {root.address: root for root in (*document.before, *document.after)}
    parts = [root for root in roots.values() if not is_submission_detail(root.address)]
    effective = given.effective or _stated_date(document)
    unnamed = any(root.address == "body" for root in parts) and not given.series
    if unnamed and read_protocols(parts):
        raise RegdiffError(
            "no title names this table's rule; give the rule's number as --series"
            + ("" if effective else ", and --effective DATE")
        )
    if unnamed:
        raise RegdiffError(
            "this is no filing, so its place in a history is unknown; give --series NAME"
            + ("" if effective else " and --effective DATE")
        )
    if not effective:
        raise RegdiffError("the file does not say when it takes effect; give --effective DATE")
    stored = Stored(
        identify(data), given.name, len(data), document.format, effective, document.filing, document.advisory,
        given.series, stated_purpose(document), document.warnings,
    )  # fmt: skip
    earlier = {root.address: root for root in document.before}
    holdings = (_holding(stored, root, n, earlier.get(root.address, root)) for n, root in enumerate(parts))
    texts = (line for root in (*document.before, *document.after) for s in root.walk() for line in s.lines())
    return Prepared(
        stored, pack(replace(document, inventory=())), tuple(filter(None, holdings)), "\n".join(dict.fromkeys(texts))
    )


def _stated_date(document: Document) -> date | None:
    """A letter's date of effect. An advisory's own serves too, unless marks show that it was amended since."""
    if document.filing and document.filing.effective:
        return document.filing.effective
    advisory = document.advisory or Advisory()
    earlier = next((read_advisory(root) for root in document.before if root.address == "advisory"), advisory)
    amended = any(root.address == "advisory" for e in document.exhibits if e.marked or e.announced for root in e.after)
    return None if amended and earlier.effective == advisory.effective else advisory.effective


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
