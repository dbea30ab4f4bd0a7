"""Accuracy on real documents. Every answer is taken from the files, by code that shares nothing with the readers."""

import sys
from pathlib import Path

from benchmarks.figures import Figure, judged, skipped
from benchmarks.real import amendments, copies, headings, planted, versions

ROWS = (versions, copies, amendments, planted, headings)


def report(shared: Path, scale: float = 1) -> str:
    """Each figure with its target, and then file by file, as Markdown. `scale` multiplies the planted edits."""
    figures: list[Figure] = []
    details: list[str] = []
    for row in ROWS:
        print(f"Scoring {row.WHAT}", file=sys.stderr)
        try:
            figure, detail = planted.measure(shared, scale) if row is planted else row.measure(shared)
        except FileNotFoundError as error:
            figures.append(skipped(row.WHAT, Path(error.filename).name))
        else:
            figures.append(figure)
            details.append(f"#### {row.WHAT[0].upper()}{row.WHAT[1:]}\n\n{detail}")
    return "\n\n".join(["### Accuracy, on real documents", judged(figures), *details])
