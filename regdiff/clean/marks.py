"""From what was drawn on the text to what it means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from regdiff.clean.legend import Legend, find_legend, says_nothing_else
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair, Table, map_runs
from regdiff.model.label import label_of
from regdiff.model.prose import is_link, is_title
from regdiff.model.text import CHANGED, Run, Runs, Style, cut, plain, restyle, tidy

_DRAWN = Style.STRIKE | Style.UNDERLINE | Style.BOLD
_Point = tuple[int, int]  # a block's index, and an offset in its text
_ENCLOSURES = {"brackets": ("[", "]"), "parentheses": ("((", "))")}


def lift_legend(blocks: Sequence[Block], repairs: list[Repair]) -> tuple[list[Block], Legend | None]:
    """Finds the legend. Its own "struck through" is no deletion, and standing alone it is no part of the text."""
    kept: list[Block] = []
    legend = None
    for block in blocks:
        if isinstance(block, Table) and len(block.rows) == 1 and len(block.text) < 300 and find_legend(block.text):
            block = next(block.lines())  # a legend in a box
        found = find_legend(block.text) if isinstance(block, Paragraph) else None
        if not found or not isinstance(block, Paragraph):
            kept.append(block)
            continue
        stated, start, end = found
        legend = Legend(stated.inserts | legend.inserts, stated.deletes | legend.deletes) if legend else stated
        text = block.text
        opener, closer = (
            re.search(r"[(\[][^()\[\]]{0,30}$", text[:start]),
            re.match(r"[)\]]{0,2}[^()\[\]]{0,30}[)\]]\.?", text[end:]),
        )
        if opener and closer and end + closer.end() == len(text) and is_title(text[: opener.start()].strip() or "A"):
            start = opener.start()
        elif says_nothing_else(text[:start] + text[end:]) and not label_of(text):
            start = 0
        else:
            kept.append(replace(block, runs=restyle(block.runs, [(start, end)], Style.NONE, _DRAWN | CHANGED)))
            continue
        repairs.append(set_aside("legend", "legend", text[start:], block.place))
        if start:
            kept.append(replace(block, runs=tidy(cut(block.runs, 0, start))))
    return kept, legend


def interpret(blocks: Sequence[Block], legend: Legend | None, *, announced: bool = False) -> list[Block]:
    """Sets INSERTED and DELETED on the runs that the legend, or with none the usual convention, marks as such."""
    styles = {run.style for block in blocks for run in block.runs}
    drawn = any(style & (Style.STRIKE | Style.UNDERLINE) for style in styles)
    if (legend is None and not drawn) or legend == Legend(exact=True):
        return list(blocks)
    blocks = [map_runs(block, _protect_links) for block in blocks]
    headings = _styled_headings(blocks, Style.UNDERLINE)
    if legend is None or not (legend.inserts or legend.exact):
        tracked = any(
            style & Style.INSERTED for style in styles
        )  # its author had a better way to insert than underlining
        struck = any(style & Style.STRIKE for style in styles)
        # Where no strike survives and headings are underlined, the other underlines are likely emphasis too.
        is_blackline = legend is not None or (not tracked and (struck or (announced and not headings)))
        legend = Legend(frozenset(["underline"] if is_blackline else []), legend.deletes if legend else frozenset())
    inserts = Style.UNDERLINE if "underline" in legend.inserts else Style.NONE
    if "bold" in legend.inserts:
        inserts, headings = Style.BOLD, _styled_headings(blocks, Style.BOLD)
    meant = [_with_meaning(block, Style.NONE if n in headings else inserts) for n, block in enumerate(blocks)]
    for name, (opener, closer) in _ENCLOSURES.items():
        meant = _enclosed(meant, opener, closer, always=name in legend.deletes)
    return [map_runs(block, _part_glued) for block in meant]


def _part_glued(runs: Runs) -> Runs:
    """Spaces a struck phrase from an unmarked word that starts right against it: its replacement, underline lost."""
    parted = list(runs)
    for n, (run, following) in enumerate(pairwise(runs)):
        glued = run.text[-1:].islower() and (following.text[:1].isupper() or following.text[:1].isdigit())
        if glued and run.style & Style.DELETED and not following.style & CHANGED:
            parted[n] = replace(run, text=run.text + " ")
    return tuple(parted)


def is_marked(blocks: Sequence[Block]) -> bool:
    styles = {run.style for block in blocks for run in block.runs if not run.text.isspace()}
    endings = {block.ending for block in blocks if isinstance(block, Paragraph)}
    return any(style & CHANGED for style in styles | endings)


def _protect_links(runs: Runs) -> Runs:
    def is_field(run: Run) -> bool:
        return bool(run.style & Style.UNDERLINE) and " " not in run.text.strip() and is_link(run.text.strip())

    if not any(run.style for run in runs):
        return runs
    return tuple(replace(run, style=run.style | Style.LINK) if is_field(run) else run for run in runs)


def _styled_headings(blocks: Sequence[Block], style: Style) -> set[int]:
    """Headings that have this style throughout, above text that does not: they are styled, not inserted."""

    def has_style(block: Block, start: int = 0) -> bool:
        return all(run.style & style for run in cut(block.runs, start) if any(map(str.isalnum, run.text)))

    found = set()
    for n in reversed(range(len(blocks))):
        block = blocks[n]
        if isinstance(block, Paragraph) and any(run.style & style for run in block.runs):
            label = label_of(block.text)
            start = len(label.text) if label else 0
            title = block.text[start:].strip()
            replaces = (
                n > 0 and all(run.style & Style.STRIKE for run in blocks[n - 1].runs) and is_title(blocks[n - 1].text)
            )
            is_heading = (
                block.kind == "heading" or (is_title(title) and not title.endswith("."))
            ) and block.kind != "bullet"
            heads_plain_text = n + 1 < len(blocks) and (n + 1 in found or not has_style(blocks[n + 1]))
            if is_heading and title and has_style(block, start) and heads_plain_text and not replaces:
                found.add(n)
    return found


def _with_meaning(block: Block, inserts: Style) -> Block:
    def mean(runs: Runs) -> Runs:
        if not any(run.style for run in runs):
            return runs
        meant = list(runs)
        amid = False  # a link that follows inserted words was inserted with them
        for n, run in enumerate(runs):
            if run.style & Style.STRIKE:
                meant[n] = replace(run, style=run.style | Style.DELETED)
            elif run.style & inserts and (not run.style & Style.LINK or amid):
                meant[n] = replace(run, style=run.style | Style.INSERTED)
            if not run.style & Style.LINK and run.text.strip():
                amid = bool(run.style & inserts)
        return tuple(meant)

    return map_runs(block, mean)


def _enclosed(blocks: list[Block], opener: str, closer: str, *, always: bool) -> list[Block]:
    """Marks enclosed text as deleted: `always`, or else where all of it is struck already.

    The delimiters are part of the mark, and in neither text. So they count as both inserted and deleted.
    """

    def in_cell(runs: Runs) -> Runs:
        return _enclosed([Paragraph(runs)], opener, closer, always=always)[0].runs

    if not always:
        return [map_runs(b, lambda runs: _struck_enclosures(runs, opener, closer)) for b in blocks]
    spans: dict[int, list[tuple[int, int]]] = {}
    delimiters: dict[int, list[tuple[int, int]]] = {}
    for (first, start), (last, end) in _enclosures(blocks, opener, closer):
        delimiters.setdefault(first, []).append((start, start + len(opener)))
        delimiters.setdefault(last, []).append((end - len(closer), end))
        for n in range(first, last + 1):
            spans.setdefault(n, []).append((start if n == first else 0, end if n == last else len(blocks[n].text)))

    def struck(n: int, runs: Runs) -> Runs:
        return restyle(restyle(runs, spans[n], Style.DELETED, Style.INSERTED), delimiters.get(n, ()), CHANGED)

    return [
        map_runs(block, in_cell)
        if isinstance(block, Table)
        else replace(block, runs=struck(n, block.runs) if n in spans else block.runs)
        for n, block in enumerate(blocks)
    ]


def _enclosures(blocks: list[Block], opener: str, closer: str) -> list[tuple[_Point, _Point]]:
    """The outermost pairs of delimiters. One that is never closed encloses nothing."""
    delimiter = re.compile(f"[{re.escape(opener[0] + closer[0])}]")
    waiting: list[_Point] = []
    pairs: list[tuple[_Point, _Point]] = []
    for n, block in enumerate(blocks):
        for match in (
            delimiter.finditer(block.text) if isinstance(block, Paragraph) and block.kind != "omission" else ()
        ):
            if match[0] == opener[0]:
                waiting.append((n, match.start()))
            elif waiting:
                start = waiting.pop()
                if blocks[start[0]].text.startswith(opener, start[1]) and block.text.endswith(closer, 0, match.end()):
                    while pairs and pairs[-1][0] > start:
                        pairs.pop()
                    pairs.append((start, (n, match.end())))
    return pairs


def _struck_enclosures(runs: Runs, opener: str, closer: str) -> Runs:
    text = plain(runs)
    if opener not in text and closer not in text:
        return runs
    spans: list[tuple[int, int]] = []
    for start, end in _struck_spans(runs):
        # A deletion that spans paragraphs opens in one and closes in another.
        left = text.endswith(opener, 0, start) or (start > 0 and text.startswith(opener, start - 1))
        right = text.startswith(closer, end) or (end < len(text) and text.startswith(closer, end - 1))
        if (left or start == 0) and (right or end == len(text)):
            reach = len(opener)
            first = start - (reach if text.endswith(opener, 0, start) else 1) if left else start
            last = end + (reach if text.startswith(closer, end) else 1) if right else end
            first = max(first, spans[-1][1] if spans else 0)
            spans += [(first, first + reach)] * (left and text.startswith(opener, first))
            spans += [(last - reach, last)] * (right and text.endswith(closer, 0, last))
    return restyle(runs, spans, CHANGED)


def _struck_spans(runs: Runs) -> Iterator[tuple[int, int]]:
    at, start, end = 0, None, 0
    for run in runs:
        if run.style & Style.STRIKE:
            start, end = at if start is None else start, at + len(run.text)
        elif start is not None and run.text.strip():
            yield start, end
            start = None
        at += len(run.text)
    if start is not None:
        yield start, end
