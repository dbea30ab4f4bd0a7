"""How the archive's commands grow with its size: each as a whole process, at 50 filings and at 5,000.

Run alone, it takes the number of filings a rule: `python benchmarks/docket.py 100`.
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice
from pathlib import Path

import regdiff

SIZES = (50, 5_000)
A_RULE = 10  # filings, as for a rule that is amended yearly for a decade
FIRST_RULE = 100  # so that every rule's number has three digits
_SECTIONS = "ABCDEF"  # about a page of rule
_WHO = ("A member", "A clearing firm", "A broker", "Each trader", "The exchange", "A customer")
_DOES = ("shall report", "must record", "shall confirm", "may cancel", "must review", "shall publish")
_WHAT = ("each block trade", "any open position", "every resting order", "the daily margin", "a disputed price")
_TOPICS = ("Margin", "Delivery", "Settlement", "Position", "Block", "Audit", "Clearing", "Membership")

_FILING = """\
{filed}

Re: CFTC Regulation 40.6(a) Certification. LILEX Submission No. {submission}

Dear Secretary:

LILEX certifies these amendments to Rule {rule}, effective {effective}.

Sincerely,

/s/ Counsel

Attachments: Exhibit A – Advisory Notice and Rule {rule}

Exhibit A

ADVISORY NOTICE

Subject: {subject}

Rule References: Rule {rule}

Advisory Number: {number}

{opening}

1. Timing

Under this rule the longest wait is {wait} days.

LILEX

{rule}. DUTIES

{sections}
"""


def _subject(rule: int) -> str:
    return f"{_TOPICS[rule % len(_TOPICS)]} Duties under Rule {rule}"


def _written(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def filings(rule: int) -> Iterator[str]:
    """One rule's filings, without end. Each changes one period, and supersedes the advisory before it."""
    chance = random.Random(rule)
    duties = [[" ".join(map(chance.choice, (_WHO, _DOES, _WHAT))) for _ in range(3)] for _ in _SECTIONS]
    days = [chance.randrange(2, 30) for _ in _SECTIONS]
    day, number, count = date(2000, 1, 3), "", 0
    while True:
        count += 1
        day += timedelta(days=chance.randrange(20, 60))
        days[chance.randrange(len(days))] += 1
        opening = f"It supersedes {number}." if number else "It is new."
        number = f"RA{1000 + count}-{rule}"
        sections = (
            f"{rule}.{label}. {topic}\n\n{first} within {period} days. {second} on request. {third} in writing."
            for label, topic, (first, second, third), period in zip(_SECTIONS, _TOPICS, duties, days, strict=False)
        )
        yield _FILING.format(
            filed=_written(day - timedelta(days=18)),
            effective=_written(day),
            submission=f"{count % 100:02}-{rule}",
            rule=rule,
            subject=_subject(rule),
            number=number,
            opening=opening,
            wait=sum(days),
            sections="\n\n".join(sections),
        )


def generate(folder: Path, size: int, a_rule: int) -> Path:
    """Writes a docket, and returns the archive made of it."""
    (folder / "docket").mkdir(parents=True)
    for rule in range(FIRST_RULE, FIRST_RULE + size // a_rule):
        for n, text in enumerate(islice(filings(rule), a_rule)):
            (folder / "docket" / f"{rule}-{n:03}.txt").write_text(text, encoding="utf-8")
    with regdiff.Archive(folder / "docket.db") as archive:
        if errors := [added.error for added in archive.add(folder / "docket") if added.error]:
            raise RuntimeError(errors[0])
    return folder / "docket.db"


def _round(filing: Path) -> dict[str, list[str]]:
    """The commands in the order in which they run. The first question on a part brings its timeline up to date."""
    rule, series = f"lilex {FIRST_RULE}", ["--series", _subject(FIRST_RULE)]
    return {
        "add": ["add", str(filing)],
        "show, first after an add": ["show", rule],
        "blame, first after an add": ["blame", "advisory", *series],
        "show": ["show", rule],
        "blame": ["blame", rule],
        "log": ["log", rule],
        "show --series": ["show", "advisory 1", *series],
    }


def _seconds(command: list[str], archive: Path) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "regdiff", *command, "--archive", archive], check=True, capture_output=True)
    return time.perf_counter() - start


def measure(folder: Path, runs: int, a_rule: int = A_RULE) -> list[tuple[str, float, float]]:
    """Each command, with its median seconds at 50 filings (ten a rule) and at 5,000 (`a_rule` a rule)."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        depths, filing = (A_RULE, a_rule), Path(scratch, "next.txt")
        archives = [generate(Path(scratch, str(size)), size, n) for size, n in zip(SIZES, depths, strict=True)]
        coming = [islice(filings(FIRST_RULE), n, None) for n in depths]
        times: dict[str, tuple[list[float], list[float]]] = {name: ([], []) for name in _round(filing)}
        for _ in range(runs + 1):
            for side, archive in enumerate(archives):  # by turns, so that other load falls on both alike
                filing.write_text(next(coming[side]), encoding="utf-8")
                for name, command in _round(filing).items():
                    times[name][side].append(_seconds(command, archive))
    # The first round warms the caches, and does not count.
    return [(name, statistics.median(few[1:]), statistics.median(many[1:])) for name, (few, many) in times.items()]


if __name__ == "__main__":
    for name, few, many in measure(Path(tempfile.gettempdir()), 5, *map(int, sys.argv[1:2])):
        print(f"{name:<28}{few:7.3f} s{many:7.3f} s{many / few:6.2f}x")
