"""One edit planted on a random line of each real file. It is hidden if nothing but noise shows."""

import errno
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from io import BytesIO
from pathlib import Path
from random import Random
from zipfile import ZipFile

from lxml import etree
from openpyxl import Workbook

import regdiff
from benchmarks.figures import Figure, table
from benchmarks.real.editing import Edit, in_package, in_text
from benchmarks.real.editing_pdf import in_pdf
from benchmarks.real.texts import POLICY, W, content, short, word_text
from benchmarks.tools import PEERS, peers_at_hand
from regdiff.api import read_bytes
from regdiff.model.change import Comparison

WHAT = "one edit planted in a real file"
SEED = 5  # regdiff is tuned on other seeds
_EDITORS = {".pdf": in_pdf, ".docx": in_package, ".xlsx": in_package}
_TEXTS = (".txt", ".md", ".htm", ".xml")
_WORKBOOK = f"{POLICY}2.6.tables.xlsx"  # there is no real workbook, so one is made of a real file's tables
# Notes on the files, and the two PDFs that have no readable text to edit.
_LEFT_OUT = ("SOURCES.md", "RP-LICENSE.txt", "letter-to-cftc-2024-04-23.scan.pdf", "fpki-practice-v6.1.two-pages.pdf")
_EDITS = ((600_000, 8), (200_000, 16), (0, 40))  # by a file's bytes, since each edit costs one reading of it
_TRIES = 200


def _workbook(word: bytes) -> bytes:
    book = Workbook()
    for grid in etree.fromstring(ZipFile(BytesIO(word)).read("word/document.xml")).iter(W + "tbl"):
        sheet = book.create_sheet()
        for row in grid.iter(W + "tr"):
            sheet.append([word_text(cell) for cell in row.iter(W + "tc")])
    book.save(saved := BytesIO())
    return saved.getvalue()


def edit_of(name: str, data: bytes, random: Random) -> Edit:
    for _ in range(_TRIES):
        if edit := _EDITORS.get(Path(name).suffix, in_text)(data, random):
            return edit
    raise RuntimeError(f"no edit could be made in {name}")


def outcome(result: Comparison) -> str:
    shown = {change.significance for change in result.changes} - {"noise"}
    return "hidden" if not shown else "editorial" if shown == {"editorial"} else "shown"


def counted(shared: Path, scale: float, seed: int, name: str) -> tuple[Counter[str], list[str]]:
    """The outcomes, with each peer's hidden edits under its name, and where each edit that regdiff hid lies."""
    data = _workbook(content(shared, f"{POLICY}2.6.docx")) if name == _WORKBOOK else content(shared, name)
    original = read_bytes(data, name)
    counts: Counter[str] = Counter()
    hidden = []
    for n in range(max(round(scale * next(count for size, count in _EDITS if len(data) >= size)), 1)):
        edit = edit_of(name, data, Random(f"{seed} {name} {n}"))
        result = regdiff.compare(original, read_bytes(edit.data, name))
        counts.update(["edits", outcome(result), *(peer for peer in peers_at_hand() if not PEERS[peer](*edit.texts))])
        if outcome(result) == "hidden":
            aside = (each.name for each in result.new.repairs if edit.new in each.old and each not in original.repairs)
            why = result.changes[0].reason if result.changes else f"set aside: {next(aside, 'no reason given')}"
            hidden.append(f"{short(name)}, {edit.where}: “{edit.old}” to “{edit.new}” ({why})")
    return counts, hidden


def files(shared: Path) -> list[str]:
    paths = sorted(path for folder in ("public", "filings") for path in (shared / folder).iterdir())
    kept = [path for path in paths if path.suffix in (*_EDITORS, *_TEXTS) and path.name not in _LEFT_OUT]
    if not kept:
        raise FileNotFoundError(errno.ENOENT, "no documents", "any real file")
    return [*(path.relative_to(shared).as_posix() for path in kept), _WORKBOOK]


def measure(shared: Path, scale: float = 1, seed: int = SEED) -> tuple[Figure, str]:
    names = files(shared)
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(partial(counted, shared, scale, seed), names))
    sums: dict[str, Counter[str]] = defaultdict(Counter)
    for name, (counts, _) in zip(names, results, strict=True):
        sums[short(name)] = counts
    for name, (counts, _) in zip(names, results, strict=True):
        sums[f"**all {Path(name).suffix[1:]}**"].update(counts)
    total = sums["**all**"] = sum((counts for counts, _ in results), Counter[str]())
    keys = ("edits", "hidden", "editorial", *peers_at_hand())
    header = ("file", "edits", "hidden", "only editorial", *(f"{peer} hid" for peer in peers_at_hand()))
    rows = table(header, ((name, *(counts[key] for key in keys)) for name, counts in sums.items()))
    listed = "".join(f"\n- {line}" for _, hidden in results for line in hidden)
    best = min(total[peer] for peer in peers_at_hand())
    measured = f"{total['hidden']} of {total['edits']:,} hidden, {total['editorial']} only editorial; best peer {best}"
    figure = Figure(WHAT, measured, "none hidden", not total["hidden"])
    return figure, f"Seed {seed}.\n\n{rows}" + f"\n\nHidden:\n{listed}" * bool(listed)


if __name__ == "__main__":
    print(measure(Path("../shared"), seed=int(sys.argv[1]))[1])
