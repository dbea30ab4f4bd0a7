"""Web pages that copy a printed document page by page, as EDGAR's do."""

import re
from collections import Counter
from functools import partial
from itertools import pairwise

from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair, map_runs
from regdiff.model.text import Place, Run, Runs

_PAGE_NUMBER = re.compile(r"(?:page\s)?[-–—\s]*(?:[a-z]{1,2}-)?(?:\d{1,4}|[ivx]{1,6})(?:\s+of\s+\d+)?[-–—\s]*", re.I)
_FEWEST_RUNNING = 3  # pages: two may open on the same words by chance
_LONGEST_RUNNING = 100  # characters: one line


def paginate(blocks: list[Block], starts: list[int], repairs: list[Repair]) -> list[Block]:
    """Gives text its page and sets page numbers and running heads aside, where most pages show a number.

    Otherwise the breaks are an author's few forced ones, and count no pages. `starts` are indices of blocks.
    """
    pages = [blocks[start:end] for start, end in pairwise(sorted({0, *starts, len(blocks)}))]
    if len(pages) < 2 or sum(_is_number(page[0]) or _is_number(page[-1]) for page in pages) < len(pages) / 2:
        return blocks
    edges = Counter(text for page in pages for text in {page[0].text, page[-1].text})
    fewest = max(_FEWEST_RUNNING, len(pages) / 2)
    offsets = Counter(_offset(block, n) for n, page in enumerate(pages, 1) for block in {page[0], page[-1]})
    kept = []
    for count, page in enumerate(pages, 1):
        for n, block in enumerate(page):
            is_running = edges[block.text] >= fewest and len(block.text) < _LONGEST_RUNNING
            if n in (0, len(page) - 1) and (_is_number(block) or is_running):
                # A figure that happens to end a page is in step with no other page's.
                offset = _offset(block, count)
                counts = offset is not None and (offsets[offset] > 1 or -count <= offset <= 1)
                name = "page number" if counts else "running header or footer"
                runs = _on_page(count, block.runs) if isinstance(block, Paragraph) else block.text
                place = Place(count, block.place.line)
                repairs.append(set_aside("counter" if counts else "furniture", name, runs, place))
            else:
                kept.append(map_runs(block, partial(_on_page, count)))
    return kept


def _is_number(block: Block) -> bool:
    return isinstance(block, Paragraph) and bool(_PAGE_NUMBER.fullmatch(" ".join(block.text.split())))


def _offset(block: Block, page: int) -> int | None:
    """How far a page's number is ahead of its place in the file."""
    if not _is_number(block):
        return None
    figure = re.search(r"\d+", block.text)
    return int(figure[0]) - page if figure else 0


def _on_page(page: int, runs: Runs) -> Runs:
    return tuple(Run(run.text, run.style, Place(page, run.place.line)) for run in runs)
