"""Inputs and readable summaries that many tests share."""

import os
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest

import regdiff
from regdiff.api import read_bytes
from regdiff.model.change import Passage, segments_of

ROOT = Path(__file__).resolve().parent.parent
FILINGS = ROOT / "filings"
_SHARED = ROOT.parent / "shared"


def unavailable(reason):
    """A contributor may lack what a test needs; CI may not, or the test would pass there without running."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def shared(name):
    """A real document, read in place."""
    if not (_SHARED / name).exists():
        unavailable(f"../shared/{name} is absent")
    return _SHARED / name


def need_pdf_writer():
    try:
        import_module("weasyprint")
    except (ImportError, OSError):
        unavailable("WeasyPrint does not load; install Pango")


@cache
def sample(name):
    return regdiff.read(next(FILINGS.glob(f"*{name}.txt")))


def parsed(text):
    return read_bytes(text.encode() if isinstance(text, str) else text, "input")


def compared(*texts):
    return regdiff.compare(*map(parsed, texts))


def shown(comparison):
    """Each change but noise and submission details, as (significance, op, address, old, new)."""
    return [
        (c.significance, c.op, c.address, c.old, c.new)
        for c in comparison.changes
        if c.significance != "noise" and not c.submission
    ]


def resolved(comparison, side):
    """The words of a blackline with every change rejected ("old") or accepted ("new")."""
    pieces = []
    for section in comparison.sections:
        for block in section.blocks:
            if side == "new" or block.arrived is None:
                pieces.append(
                    ("" if isinstance(block, Passage) else " ").join(getattr(s, side) for s in segments_of(block))
                )
    return " ".join(pieces).split()


LETTER = """\
{filed}

Re: CFTC Regulation 40.6(a) Certification. {exchange} Submission No. {number}

Dear Secretary:

{exchange} certifies these amendments, effective {effective}.

Sincerely,

/s/ Counsel

Attachments: {attachments}

"""


def filing(*exhibits, exchange="LILEX", number="30-001", filed="May 1, 2030", effective="June 3, 2030", blackline=""):
    """A short filing. `blackline` holds the letters of the exhibits that it announces as blacklines."""
    names = "ABCDEF"[: len(exhibits)]
    attachments = "\n\n".join(f"Exhibit {name} – Text{' (blackline)' * (name in blackline)}" for name in names)
    letter = LETTER.format(exchange=exchange, number=number, filed=filed, effective=effective, attachments=attachments)
    return letter + "\n\n".join(f"Exhibit {name}\n\n{text}" for name, text in zip(names, exhibits, strict=True))
