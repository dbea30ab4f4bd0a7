"""How long the local page takes to answer, with a small archive and a large one."""

import statistics
import tempfile
import time
from itertools import islice
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.docket import A_RULE, FIRST_RULE, SIZES, filings, generate
from regdiff.web.server import application


def _times(archive: Path, runs: int) -> dict[str, float]:
    app = application(archive)

    def seconds(name: str) -> float:
        start = time.perf_counter()
        if (reply := client.get(f"/archive/{name}")).status_code != 200:
            raise RuntimeError(f"{name}: {reply.status}")
        return time.perf_counter() - start

    def laid_out() -> float:
        start = time.perf_counter()
        app.extensions["live"].laying().ended.wait()
        return time.perf_counter() - start

    laid_out()  # each timeline is built once, and kept
    app = application(archive)
    client, first = app.test_client(), laid_out()
    paths = list(app.extensions["live"].laying().result.makers)
    days = {"start": "1990-01-01", "end": "2100-01-01", "address": f"lilex {FIRST_RULE}"}
    days["start"] = str(app.extensions["live"].archive.log(days["address"])[0].effective)
    pages = {
        "a rule's text": next(path for path in paths if path.startswith("texts/rule")),
        "a step's blackline": next(path for path in paths if path.startswith("changes/")),
        "a filing": next(path for path in paths if path.startswith("filings/")),
        "one rule between two days": f"between.html?{urlencode(days)}",
        "the timeline": "index.html",
    }
    times = {name: [seconds(path) for _ in range(runs + 1)] for name, path in pages.items()}
    filing = archive.with_name("next.txt")
    filing.write_text(next(islice(filings(FIRST_RULE), A_RULE, None)), encoding="utf-8")
    app.extensions["live"].archive.add(filing)
    return {name: statistics.median(each[1:]) for name, each in times.items()} | {
        "the timeline, when it is first asked for": times["the timeline"][0],
        "opening the archive": first,
        "opening it after one more filing": laid_out(),
    }


def measure(folder: Path, runs: int) -> list[tuple[str, float, float]]:
    """Each page, with its median seconds at 50 filings and at 5,000."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        few, many = (_times(generate(Path(scratch, str(size)), size, A_RULE), runs) for size in SIZES)
    return [(name, few[name], many[name]) for name in few]
