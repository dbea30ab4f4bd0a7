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
from regdiff.filing.parts.chapters import as_rulebook
from regdiff.filing.purpose import stated_purpose
from regdiff.filing.timing.acts import filer_key, number_key, read_acts
from regdiff.filing.timing.effect import leaves_open
from regdiff.filing.timing.terms import body_of, read_terms
from regdiff.history.reading.scans import Scans, packed, recalled
from regdiff.history.store.derived import pack
from regdiff.history.store.holdings import Holding, holdings_of
from regdiff.model.address import is_submission_detail
from regdiff.model.document import Advisory, Document, Filing
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Stored
from regdiff.model.job import Job
from regdiff.part40.advisory import read_advisory
from regdiff.tables.protocols import read_protocols

# What a folder of filings holds beside them: its own notes, an archive, and the litter of file managers and Office.
_NO_FILING = re.compile(r"\..*|~\$.*|readme(\..*)?|thumbs\.db|desktop\.ini|.*\.db(-journal)?", re.I)


class Given(NamedTuple):
    """What a person said of a file. It is kept with the bytes."""

    name: str
    effective: date | None = None
    series: str | None = None
    marks: str | None = None
    exchange: str | None = None


@dataclass(frozen=True, slots=True)
class Prepared:
    """`number` is the file's submission and `acts` those that it acts on, as the tables of these names keep them.

    `scans` is None for a file that called for no OCR.
    """

    stored: Stored
    document: bytes
    holdings: tuple[Holding, ...]
    words: str
    number: str = ""
    acts: tuple[str, ...] = ()
    scans: Scans | None = None


def identify(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def is_litter(name: str) -> bool:
    """Whether a file that is found in a folder is passed over."""
    return bool(_NO_FILING.fullmatch(name))


def expand(paths: Iterable[File]) -> Iterator[Path]:
    """Each file named, and each file in or below a folder named."""
    for path in map(Path, paths):
        if not path.is_dir():
            yield path
            continue
        found = [
            each
            for each in sorted(path.rglob("*"))
            if each.is_file() and not any(map(is_litter, each.relative_to(path).parts))
        ]
        yield from found or [path]


def prepare(data: bytes, given: Given, job: Job, scans: Scans = ()) -> Prepared:
    pages = recalled(scans)
    job = replace(job, recognised=pages)
    document = read_bytes(data, given.name, None if given.marks is None else named_legend(given.marks), job)
    if given.exchange:
        document = as_rulebook(document, given.exchange)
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
            + " (for a rulebook, --exchange NAME takes the place of --series)"
        )
    filing, acts = document.filing or Filing(), read_acts(document)
    if not effective and not acts and not any(map(leaves_open, body_of(document))):
        raise RegdiffError("the file does not say when it takes effect; give --effective DATE")
    day = effective or filing.filed or min((act.day for act in acts if act.day), default=date.min)
    terms = read_terms(document, day, given=bool(given.effective))
    if not effective:
        terms = tuple(replace(t, fixed=False, state="pending") if t.effective == day else t for t in terms)
    stored = Stored(
        identify(data), given.name, len(data), document.format, day, document.filing, document.advisory,
        given.series, stated_purpose(document), document.warnings, given.exchange, terms, acts,
        dated=bool(effective), filer=filer_key(document),
    )  # fmt: skip
    texts = (line for root in (*document.before, *document.after) for s in root.walk() for line in s.lines())
    unusual = any((term.effective, term.until, term.fixed) != (day, None, True) for term in terms)
    return Prepared(
        stored, pack(replace(document, inventory=(), original=b"", scanned=())), holdings_of(stored, document),
        "\n".join(dict.fromkeys(texts)),
        number_key(filing.submission or ""), tuple(act.submission for act in acts) or ("",) * unusual,
        packed(pages) if pages.wanted else None,
    )  # fmt: skip


def read_only(data: bytes, given: Given, job: Job) -> Prepared:
    document = read_bytes(data, given.name, None, job)
    stored = Stored(identify(data), given.name, len(data), document.format, date.min, dated=False)
    return Prepared(stored, pack(replace(document, original=b"")), (), "")


def _stated_date(document: Document) -> date | None:
    """A letter's date of effect. An advisory's own serves too, unless marks show that it was amended since."""
    if document.filing and document.filing.effective:
        return document.filing.effective
    advisory = document.advisory or Advisory()
    earlier = next((read_advisory(root) for root in document.before if root.address == "advisory"), advisory)
    amended = any(root.address == "advisory" for e in document.exhibits if e.marked or e.announced for root in e.after)
    return None if amended and earlier.effective == advisory.effective else advisory.effective
