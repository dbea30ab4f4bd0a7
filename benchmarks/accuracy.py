"""The trials of accuracy summed into tables, and the counts on the real twins."""

import shutil
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import regdiff
from benchmarks.figures import Figure, judged, skipped, table
from benchmarks.tools import PEERS
from benchmarks.trials import CLEAN, CONDITIONS, OCR, TOGETHER, counted, trials
from regdiff.model.change import SIGNIFICANCES
from regdiff.model.errors import RegdiffError
from regdiff.readers.ocr.engine import find_engine

ALL = "all trials"
_GROUPS = ("edit", "move", "renumbering")
Counts = dict[str, Counter[str]]  # by tool


def _peers() -> list[str]:
    return [name for name in PEERS if name != "git" or shutil.which("git")]


def _has_ocr() -> bool:
    try:
        find_engine()
    except RegdiffError:
        return False
    return True


def _share(part: int, whole: int) -> str:
    """Rounded down, so that a near miss does not read as the target."""
    return f"{part:,} of {whole:,} ({1000 * part // whole / 10}%)"


def _sum(counts: Counter[str], outcome: str = "") -> int:
    return sum(counts[f"{group} {outcome}".strip()] for group in _GROUPS)


def _targets(counts: dict[str, Counts], pages: dict[str, float]) -> Iterator[Figure]:
    ours = counts[ALL]["regdiff"]
    for group in _GROUPS:
        yield Figure(f"{group}s hidden", f"{ours[f'{group} hidden']}", "none", not ours[f"{group} hidden"])
    for group, outcome, least in (("edit", "found", 99), ("move", "named", 95), ("renumbering", "named", 99)):
        found = ours[f"{group} {outcome}"]
        what = f"{group}s found" + " and named so" * (outcome == "named")
        yield Figure(what, _share(found, ours[group]), f"{least}%", 100 * found >= least * ours[group])
    for condition in (ALL, TOGETHER, OCR):
        what = f"false changes a page, {condition}"
        if condition not in counts:
            yield skipped(what, "an OCR engine")
            continue
        rates = {tool: each["false"] / pages[condition] for tool, each in counts[condition].items()}
        rate = rates.pop("regdiff")
        best = min(rates, key=rates.__getitem__)
        measured = f"{rate:.2f}; {best} {rates[best]:.2f}" + (
            f", {rates[best] / rate:.1f} times as many" if rate else ""
        )
        yield Figure(what, measured, "a twentieth of the best peer's", 20 * rate <= rates[best])


def planted(seed: int) -> str:
    todo = [trial for name in CONDITIONS if name != OCR or _has_ocr() for trial in trials(name, seed)]
    counts: dict[str, Counts] = defaultdict(lambda: defaultdict(Counter))
    pages: dict[str, float] = defaultdict(float)
    with ProcessPoolExecutor() as pool:
        for trial, (length, scored) in zip(todo, pool.map(partial(counted, peers=_peers()), todo), strict=True):
            for condition in (trial.condition, ALL):
                pages[condition] += length
                for tool, each in scored.items():
                    counts[condition][tool].update(each)
    conditions = [name for name in (*CONDITIONS, ALL) if name in counts]
    tools = list(counts[CLEAN])
    found = [
        [name, _sum(counts[name]["regdiff"])]
        + [f"{_sum(each, 'found')} / {_sum(each, 'hidden')}" for each in counts[name].values()]
        for name in conditions
    ]
    false = [
        [name, round(pages[name]), *(f"{each['false'] / pages[name]:.2f}" for each in counts[name].values())]
        for name in conditions
    ]
    absent = "".join(f" {name} was not found, and is skipped." for name in PEERS if name not in tools)
    return "\n\n".join(
        [
            f"### Accuracy, on generated data\n\nSeed {seed}; {len(todo)} pairs of documents.{absent}",
            judged(_targets(counts, pages)),
            "Real changes found / hidden:",
            table(["noise", "planted", *tools], found),
            "False changes a page:",
            table(["noise", "pages", *tools], false),
        ]
    )


def twins(shared: Path) -> str:
    """The twins' exhibits are one text, so whatever a tool shows in them is false."""
    title = "### Accuracy, on the real twins\n\n"
    files = [shared / "filings" / name for name in ("cbot-23-274.txt", "nymex-23-275.txt")]
    if not all(map(Path.exists, files)):
        return title + "Skipped: the real filings were not found."
    old, new = (file.read_text(encoding="utf-8").rpartition("Exhibit A")[2] for file in files)
    changes = [c for c in regdiff.compare(*files).changes if c.address.split("/")[0] not in ("cover", "letter")]
    classes = Counter(change.significance for change in changes)
    ours = f"{len(changes) - classes['noise']} ({', '.join(f'{classes[name]} {name}' for name in SIGNIFICANCES[:-1])})"
    rows = [("regdiff", ours), *((name, len(PEERS[name](old, new))) for name in _peers())]
    return title + table(("tool", "changes shown in two copies of one exhibit"), rows)
