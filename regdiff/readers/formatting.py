"""A second reading, made only when formatting is compared, that keeps how each run is set."""

from collections.abc import Iterable

from regdiff.model.blocks import Block, Table
from regdiff.model.formatting import Formatted, Formatting
from regdiff.model.text import Place, Run


class Palette:
    """The formattings met in a file. Each travels through the reader as a run's place, which this reading can spare."""

    def __init__(self) -> None:
        self._numbers: dict[Formatting, int] = {Formatting(): 0}

    def place(self, formatting: Formatting) -> Place:
        return Place(page=self._numbers.setdefault(formatting, len(self._numbers)))

    def formatted(self, blocks: Iterable[Block]) -> Formatted:
        known = list(self._numbers)
        lines = (line for block in blocks for line in (block.lines() if isinstance(block, Table) else [block]))
        return [(run, known[run.place.page or 0]) for line in lines for run in (*line.runs, Run("\n"))]
