"""A whole `log` and a `report` of a large archive: the first run, and the run after one more filing."""

import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import regdiff
from benchmarks.docket import A_RULE, FIRST_RULE, SIZES, filings, generate
from benchmarks.figures import Figure
from benchmarks.stopwatch import REGDIFF, Setup, timed

_MOST_MEGABYTES = 500


def history(setup: Setup) -> Iterator[Figure]:
    size = max(round(SIZES[1] * setup.scale), A_RULE)
    setup.folder.mkdir(parents=True, exist_ok=True)
    for name in ("log", "report"):
        with tempfile.TemporaryDirectory(dir=setup.folder) as scratch:  # so that neither has the other's work
            yield from _figures(name, Path(scratch), size, setup.runs)


def _figures(name: str, folder: Path, size: int, runs: int) -> Iterator[Figure]:
    archive, filing = generate(folder, size, A_RULE), folder / "next.txt"
    command: list[object] = [*REGDIFF, name, "--archive", archive, "-o", folder / name]
    (first,) = timed(command, runs=1)
    later = []
    for text in islice(filings(FIRST_RULE), A_RULE, A_RULE + runs):
        filing.write_text(text, encoding="utf-8")
        with regdiff.Archive(archive) as opened:
            opened.add(filing)
        later += timed(command, runs=1)
    again, peak = sorted(later)[len(later) // 2], max(each.megabytes for each in (first, *later))
    what, whole = f"`{name}` on {size:,} filings (generated)", not any(each.stopped for each in (first, *later))
    yield Figure(
        f"{what}: peak memory", f"{peak:.0f} MB", f"under {_MOST_MEGABYTES} MB", whole and peak < _MOST_MEGABYTES
    )
    yield Figure(f"{what}: first run", str(first))
    share = again.seconds / first.seconds
    measured = f"{again.seconds:.2f} s: {share:.3f} of the first run"
    yield Figure(f"{what}: after one more filing", measured, "a tenth", whole and share <= 0.1)
