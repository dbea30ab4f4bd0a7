"""Each part of the speed benchmark, as figures."""

import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pypdfium2

import regdiff
from benchmarks import docket, pages, pairs, rulebooks
from benchmarks.figures import Figure, skipped
from benchmarks.scoring import placed, score
from benchmarks.stopwatch import LIMIT, REGDIFF, Setup, timed
from benchmarks.tools import by_regdiff

_TEXTS = "import sys; old, new = (open(name, encoding='utf-8').read() for name in sys.argv[1:3])\n"
_DIFFLIB = _TEXTS + "import difflib; difflib.SequenceMatcher(None, old.split(), new.split()).get_opcodes()"
_PDFPLUMBER = (
    "import sys, pdfplumber\nfor page in pdfplumber.open(sys.argv[1]).pages: page.extract_text(); page.close()"
)
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_NEAR_LINEAR = 6  # times as long for four times the text: a power of 1.3


def _megabytes(size: int) -> str:
    return f"{size / rulebooks.MB:g} MB"


def whole_rulebooks(setup: Setup) -> Iterator[Figure]:
    small, large = (f"{_megabytes(setup.size(n))} rulebooks" for n in (1, 10))
    pair = rulebooks.revised(setup.size(1))
    files = rulebooks.write(pair, setup.folder, "small")
    large_files = rulebooks.write(rulebooks.revised(setup.size(10)), setup.folder, "large")
    report = setup.folder / "large.html"
    ours, big = timed(
        [*REGDIFF, "compare", *files, "-o", setup.folder / "small.html"],
        [*REGDIFF, "compare", *large_files, "-o", report],
        runs=setup.runs,
    )
    (peer,) = timed([sys.executable, "-c", _DIFFLIB, *files], runs=1)
    ratio = peer.seconds / ours.seconds
    measured = f"{ours}; difflib {peer}: {'over ' * peer.stopped}{ratio:.1f} times faster"
    yield Figure(f"{small} to HTML (generated)", measured, "20 times", ratio >= 20)

    result = regdiff.compare(*files)
    shown = by_regdiff(result, pair.old, pair.new)
    counts = score(placed(pair), list(shown.values())).counts()
    others = counts["false"] + len(result.changes) - len(shown)
    measured = f"{counts['edit found']} of {counts['edit']} found, in {len(result.changes)} changes; {others} others"
    yield Figure(
        f"{small}: the edits", measured, "exactly those", counts["edit found"] == counts["edit"] and not others
    )

    ratio = big.seconds / ours.seconds
    met = ratio <= 12 and not big.stopped
    yield Figure(f"{large} to HTML (generated)", f"{big}: {ratio:.1f} times as long", "at most 12 times", met)
    yield Figure(
        f"{large}: peak memory", f"{big.megabytes:.0f} MB", "under 1 GB", big.megabytes < 1000 and not big.stopped
    )
    if not big.stopped:
        yield _browsed(f"{large}: the report in Chromium", report)


def _browsed(what: str, report: Path) -> Figure:
    from playwright.sync_api import Error, sync_playwright

    named = os.environ.get("REGDIFF_CHROMIUM")
    executable = next(filter(None, map(shutil.which, [named] if named else _BROWSERS)), None)
    if not executable:
        return skipped(what, "Chromium")
    target, steps, visited = "opens and navigates", ("#next", "#next", "#previous", "#previous", "#previous"), []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"]).new_page(offline=True)
        page.set_default_timeout(LIMIT * 1000)
        try:
            start = time.perf_counter()
            page.goto(report.as_uri())
            opened = time.perf_counter()
            for button in steps:
                page.click(button)
                current = page.locator(".change.current").first
                current.wait_for()
                visited.append(current.get_attribute("data-change"))
        except Error as error:
            return Figure(what, error.message.splitlines()[0], target, False)
        step = (time.perf_counter() - opened) / len(steps)
    measured = f"{report.stat().st_size / 1e6:.1f} MB; opens in {opened - start:.1f} s; {step:.2f} s a step"
    return Figure(what, measured, target, visited[0] == visited[2] and len(set(visited)) == len(steps) - 1)


def shapes(setup: Setup) -> Iterator[Figure]:
    sizes = setup.size(0.25), setup.size(1)
    for name, shape in rulebooks.SHAPES.items():
        outs = [setup.folder / f"{name}-{size}.json" for size in sizes]
        commands = [
            [*REGDIFF, "compare", *rulebooks.write(shape(size), setup.folder, out.stem), "-o", out]
            for size, out in zip(sizes, outs, strict=True)
        ]
        small, large = timed(*commands, runs=min(setup.runs, 3))
        warnings = [each for out in outs if out.exists() for each in json.loads(out.read_bytes())["warnings"]]
        coarse = "coarsening stated" if any(each["code"] == "coarse" for each in warnings) else "no coarsening stated"
        ratio = large.seconds / small.seconds
        yield Figure(
            f"{name}, {' and '.join(map(_megabytes, sizes))} (generated)",
            f"{small} and {large}: {ratio:.1f} times as long; {coarse}",
            f"at most {_NEAR_LINEAR} times",
            ratio <= _NEAR_LINEAR and not large.stopped,
        )


def pdf(setup: Setup) -> Iterator[Figure]:
    what, policy = "parsing the 124-page policy", setup.shared / "public" / "fpki-common-policy-v2.5.pdf"
    if not policy.exists():
        yield skipped(what, policy.name)
        return
    out = setup.folder / "policy.json"
    poppler = [["pdftotext", policy, "-"]] if shutil.which("pdftotext") else []
    ours, *plain = timed([*REGDIFF, "parse", policy, "-o", out], *poppler, runs=setup.runs)
    (peer,) = timed([sys.executable, "-c", _PDFPLUMBER, policy], runs=1)
    ratio = peer.seconds / ours.seconds
    yield Figure(what, f"{ours}; pdfplumber {peer}: {ratio:.1f} times faster", "6 times", ratio >= 6)
    if plain:
        share = plain[0].seconds / ours.seconds
        yield Figure(what, f"pdftotext {plain[0]}: {share:.2f} of its speed", "aim: a third", share >= 1 / 3)
    else:
        yield skipped(what, "pdftotext")

    pages, long, source = round(1000 * setup.scale), pypdfium2.PdfDocument.new(), pypdfium2.PdfDocument(policy)
    while len(long) < pages:
        long.import_pages(source, list(range(min(len(source), pages - len(long)))))
    long.save(setup.folder / "long.pdf")
    (ours,) = timed([*REGDIFF, "parse", setup.folder / "long.pdf", "-o", out], runs=1)
    met = ours.megabytes < 300 and not ours.stopped
    yield Figure(f"the policy repeated to {pages:,} pages", f"{ours.megabytes:.0f} MB; {ours}", "under 300 MB", met)


def archive(setup: Setup) -> Iterator[Figure]:
    for command, few, many in docket.measure(setup.folder / "docket", setup.runs):
        measured = f"{few:.2f} s and {many:.2f} s: {many / few:.1f} times as long"
        yield Figure(f"`{command}` at 50 and 5,000 filings (generated)", measured, "at most twice", many <= 2 * few)


def page(setup: Setup) -> Iterator[Figure]:
    for name, few, many in pages.measure(setup.folder / "pages", setup.runs):
        measured = f"{few * 1000:,.0f} ms and {many * 1000:,.0f} ms: {many / few:.1f} times as long"
        yield Figure(f"served, at 50 and 5,000 filings (generated): {name}", measured, "at most twice", many <= 2 * few)


PARTS: dict[str, Callable[[Setup], Iterator[Figure]]] = {
    "filings": pairs.filings,
    "policies": pairs.policies,
    "rulebooks": whole_rulebooks,
    "shapes": shapes,
    "pdf": pdf,
    "archive": archive,
    "page": page,
}
