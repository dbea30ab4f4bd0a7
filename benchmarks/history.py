"""A whole `log` and a `report` of a large archive: the first run, and the run after one more filing."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.docket import A_RULE, FIRST_RULE, SIZES, filings, generate
from benchmarks.figures import Figure
from benchmarks.stopwatch import REGDIFF, Setup

_MOST_MEGABYTES = 500
# A first report outlasts the stopwatch's limit. As there, a small process starts each, so that the peak is its own.
_WATCH = """import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, peak)"""


class _Run(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float


def history(setup: Setup) -> Iterator[Figure]:
    size = max(round(SIZES[1] * setup.scale), A_RULE)
    setup.folder.mkdir(parents=True, exist_ok=True)
    for name in ("log", "report"):
        with tempfile.TemporaryDirectory(dir=setup.folder) as scratch:  # so that neither has the other's work
            yield from _figures(name, Path(scratch), size, setup.runs)


def _run(*words: object) -> _Run:
    command = [sys.executable, "-I", "-c", _WATCH, *REGDIFF, *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{words[0]} failed: {done.stderr}")
    return _Run(*map(float, done.stdout.split()))


def _figures(name: str, folder: Path, size: int, runs: int) -> Iterator[Figure]:
    archive, filing = generate(folder, size, A_RULE), folder / "next.txt"
    words = name, "--archive", archive, "-o", folder / name
    first, later = _run(*words), []
    for text in islice(filings(FIRST_RULE), A_RULE, A_RULE + runs):
        filing.write_text(text, encoding="utf-8")
        _run("add", filing, "--archive", archive)
        later.append(_run(*words))
    again, peak = sorted(later)[len(later) // 2], max(each.megabytes for each in (first, *later))
    what = f"`{name}` on {size:,} filings (generated)"
    yield Figure(f"{what}: peak memory", f"{peak:.0f} MB", f"under {_MOST_MEGABYTES} MB", peak < _MOST_MEGABYTES)
    yield Figure(f"{what}: first run", f"{first.seconds:.1f} s; {first.cpu:.1f} s of CPU")
    share = again.seconds / first.seconds
    measured = f"{again.seconds:.1f} s: {share:.3f} of the first run, and {again.cpu / first.cpu:.3f} of its CPU"
    yield Figure(f"{what}: after one more filing", measured, "a tenth", share <= 0.1)
