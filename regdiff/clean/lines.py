"""Blocks seen as the lines that were printed, so that some can be taken out of their paragraphs and tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from regdiff.model.blocks import Block, Paragraph, Table
from regdiff.model.text import Runs, cut


class _Line(NamedTuple):
    """A line of a paragraph, which starts `at` a character, or a table's row, which is `at` an index."""

    block: int
    at: int
    text: str


class Lines:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        self.lines = [line for n, block in enumerate(blocks) for line in _lines(n, block)]
        self.texts = [line.text.strip() for line in self.lines]

    def runs(self, n: int) -> Runs:
        line = self.lines[n]
        block = self.blocks[line.block]
        if isinstance(block, Table):
            return next(Table((block.rows[line.at],)).lines()).runs
        return cut(block.runs, line.at, line.at + len(line.text))

    def without(self, gone: set[int]) -> list[Block]:
        parts: dict[int, list[Block]] = {self.lines[n].block: [] for n in gone}
        for (at, is_gone), group in groupby(range(len(self.lines)), lambda n: (self.lines[n].block, n in gone)):
            if at in parts and not is_gone:
                block, lines = self.blocks[at], [self.lines[n] for n in group]
                if isinstance(block, Table):
                    parts[at].append(Table(block.rows[lines[0].at : lines[-1].at + 1]))
                else:
                    end = lines[-1].at + len(lines[-1].text)
                    parts[at].append(replace(block, runs=cut(block.runs, lines[0].at, end)))
        return [part for n, block in enumerate(self.blocks) for part in parts.get(n, (block,))]


def _lines(n: int, block: Block) -> Iterator[_Line]:
    if isinstance(block, Paragraph):
        at = 0
        for text in block.text.split("\n") if block.kind != "footnote" else ():
            if text.strip():
                yield _Line(n, at, text)
            at += len(text) + 1
    else:
        rows = ("\t".join([text for cell in row if cell.runs and (text := cell.text.strip())]) for row in block.rows)
        yield from (_Line(n, at, text) for at, text in enumerate(rows) if text.strip())
