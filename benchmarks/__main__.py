"""Measures regdiff beside its peers, and prints every figure with its target as Markdown."""

import argparse
import compileall
import os
import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import regdiff
from benchmarks import accuracy, real, speed
from benchmarks.figures import Figure, judged

PARTS = ("real", *speed.PARTS, "accuracy")
SEED = 5  # regdiff is tuned on the seeds below, never on this one
_LIBRARIES = ("regdiff", "redlines", "diff-match-patch", "pdfplumber")


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--runs", type=int, default=5, help="runs for each median (default 5)")
    parser.add_argument("--scale", type=float, default=1, help="shrinks the timed inputs and the planted edits")
    parser.add_argument("--seed", type=int, default=SEED, help=f"for the accuracy trials (default {SEED})")
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the folder of real filings and PDFs")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no part is named {min(unknown)}; choose from {', '.join(PARTS)}")
    if arguments.runs < 1 or arguments.scale <= 0:
        parser.error("--runs and --scale must be above 0")
    return arguments


def _machine() -> str:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    libraries = ", ".join(f"{name} {version(name)}" for name in _LIBRARIES)
    return (
        f"{platform.system()} on {platform.machine()}, {cores} cores; Python {platform.python_version()}; {libraries}."
    )


def main() -> None:
    arguments = _arguments()
    parts = arguments.parts or PARTS
    compileall.compile_dir(Path(regdiff.__file__).parent, quiet=1)
    print(_machine(), flush=True)
    if "real" in parts:
        print(f"\n{real.report(arguments.shared, arguments.scale)}", flush=True)
    figures: list[Figure] = []
    with tempfile.TemporaryDirectory() as folder:
        setup = speed.Setup(Path(folder), arguments.shared, arguments.runs, arguments.scale)
        for name in (name for name in speed.PARTS if name in parts):
            print(f"Timing {name}", file=sys.stderr)
            try:
                figures.extend(speed.PARTS[name](setup))
            except RuntimeError as error:
                print(error, file=sys.stderr)
                figures.append(Figure(name, "a command failed", met=False))
    if figures:
        print(f"\n### Speed\n\n{judged(figures)}", flush=True)
    if "accuracy" in parts:
        print("Scoring the trials", file=sys.stderr)
        print(f"\n{accuracy.planted(arguments.seed)}", flush=True)


if __name__ == "__main__":
    main()
