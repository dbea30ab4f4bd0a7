"""One text in two formats, or through an extractor. Whatever a tool shows is false."""

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import regdiff
from benchmarks.figures import Figure, table
from benchmarks.real.texts import EXTRACTORS, POLICY, content, document, plain, short
from benchmarks.scoring import PAGE
from benchmarks.tools import PEERS, peers_at_hand
from regdiff.model.address import is_submission_detail

WHAT = "one text in two copies"
_TARGET = 0.1
_TWINS = "filings/cbot-23-274.txt", "filings/nymex-23-275.txt"
_FILING = "filings/nymex-24-173"
_FORMATS = (
    (f"{POLICY}2.5.pdf", f"{POLICY}2.5.docx"),
    (f"{POLICY}2.6.pdf", f"{POLICY}2.6.docx"),
    (f"{_FILING}.typeset.pdf", f"{_FILING}.typeset.docx"),
    (f"{_FILING}.typeset.pdf", f"{_FILING}.txt"),
    ("public/kalshi-rulebook-v1.28.pdf", "public/kalshi-rulebook-v1.28.txt"),
    _TWINS,
)
# Every PDF whose text pdftotext can give: it loses a blackline's strikes, and cannot read a scan or a wrong font.
_EXTRACTED = (
    *(f"{POLICY}{version}.pdf" for version in ("2.4", "2.5", "2.6")),
    *(f"public/fpki-bridge-policy-v{version}.pdf" for version in ("2.33", "2.34")),
    *(f"public/cme-data-fees-{year}.pdf" for year in (2025, 2026)),
    "public/kalshi-rulebook-v1.28.pdf",
)


def _pairs() -> Iterator[tuple[str, str]]:
    yield from _FORMATS
    yield from ((name, f"{name}, {extractor}") for name in _EXTRACTED for extractor in EXTRACTORS)


def counted(shared: Path, pair: tuple[str, str]) -> tuple[float, Counter[str]]:
    """The pages, and the changes by tool. The peers read a PDF by pdftotext, so they have no answer for its output."""
    changes = regdiff.compare(*(document(shared, name) for name in pair)).changes
    old, new = (plain(content(shared, name)) for name in pair)
    if pair == _TWINS:  # two filings, of which only the exhibit is one text
        changes = tuple(change for change in changes if not is_submission_detail(change.address))
        old, new = (text.rpartition("Exhibit A")[2] for text in (old, new))
    counts = Counter(regdiff=sum(change.significance != "noise" for change in changes))
    counts["substantive"] = sum(change.significance == "substantive" for change in changes)
    if old != new:
        counts.update({peer: len(PEERS[peer](old, new)) for peer in peers_at_hand()})
    return len(" ".join(old.split())) / PAGE, counts


def measure(shared: Path) -> tuple[Figure, str]:
    with ProcessPoolExecutor() as pool:
        results = dict(zip(_pairs(), pool.map(partial(counted, shared), _pairs(), chunksize=2), strict=True))
    peers = peers_at_hand()
    tools = ["regdiff", "substantive", *peers]
    rows: list[list[object]] = [
        [f"{short(old)} and {short(new.rpartition(', ')[2])}", round(pages), *(counts.get(t, "") for t in tools)]
        for (old, new), (pages, counts) in results.items()
    ]
    groups = {
        "two formats or sources": [results[pair] for pair in _FORMATS],
        "all that the peers answer": [each for each in results.values() if peers[0] in each[1]],
        "all": list(results.values()),
    }
    rates = {}
    for name, group in groups.items():
        pages = sum(length for length, _ in group)
        answering = [tool for tool in tools if all(tool in counts for _, counts in group)]
        rates[name] = {tool: sum(counts[tool] for _, counts in group) / pages for tool in answering}
        cells = (f"{rates[name][tool]:.2f}" if tool in answering else "" for tool in tools)
        rows.append([f"**a page: {name}**", round(pages), *cells])
    rate, common = rates["all"]["regdiff"], rates["all that the peers answer"]
    best = min(peers, key=common.__getitem__)
    measured = (
        f"{rate:.2f} false changes a page; where peers answer, {common['regdiff']:.2f}, {best} {common[best]:.2f}"
    )
    header = ("copies", "pages", "regdiff", "of which substantive", *peers)
    return Figure(WHAT, measured, f"under {_TARGET}", rate < _TARGET), table(header, rows)
