"""The trials of accuracy summed into tables."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks.figures import Figure, judged, skipped, table
from benchmarks.tools import PEERS, peers_at_hand
from benchmarks.trials import CLEAN, CONDITIONS, OCR, TOGETHER, counted, trials
from regdiff.model.errors import RegdiffError
from regdiff.readers.ocr.engine import find_engine

ALL = "all trials"
_GROUPS = ("edit", "move", "renumbering")
Counts = dict[str, Counter[str]]  # by tool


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
        for trial, (length, scored) in zip(todo, pool.map(partial(counted, peers=peers_at_hand()), todo), strict=True):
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
