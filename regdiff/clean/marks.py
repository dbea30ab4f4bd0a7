"""From what was drawn on the text to what it means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from regdiff.clean.emphasis import house_style, is_evident, is_stray, styled_headings, without_flourishes
from regdiff.clean.legend import Legend, find_legend, says_nothing_else
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair, Table, map_runs
from regdiff.model.colour import COLOURS
from regdiff.model.label import label_of
from regdiff.model.prose import is_link, is_title
from regdiff.model.text import CHANGED, COLOURED, Run, Runs, Style, cut, plain, restyle, tidy

_TINTS = Style.ITALIC | COLOURED  # these mean nothing unless a legend names them
_DRAWN = Style.STRIKE | Style.UNDERLINE | Style.BOLD | _TINTS
_STYLES = {"underline": Style.UNDERLINE, "bold": Style.BOLD, "italic": Style.ITALIC, **COLOURS}
UNREAD = "marks that are not read"
_Point = tuple[int, int]  # a block's index, and an offset in its text
_ENCLOSURES = {"brackets": ("[", "]"), "parentheses": ("((", "))"), "braces": ("{", "}")}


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
        if legend is None and _styles(stated.inserts | stated.deletes) & _TINTS:
            kept = _untinted_before(kept, block.place.page or 0)
        legend = Legend(stated.inserts | legend.inserts, stated.deletes | legend.deletes) if legend else stated
        if stated.unread:
            repairs.append(Repair(UNREAD, " and ".join(sorted(stated.unread)), "plain text", block.place))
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


def _untinted_before(blocks: list[Block], page: int) -> list[Block]:
    """On the pages that lead up to a legend, italics and colours are those of any prose."""

    def untinted(runs: Runs) -> Runs:
        return tuple(replace(r, style=r.style & ~_TINTS) if (r.place.page or page) < page else r for r in runs)

    return [map_runs(block, untinted) for block in blocks]


def interpret(blocks: Sequence[Block], legend: Legend | None, *, announced: bool = False) -> list[Block]:
    """Sets INSERTED and DELETED on the runs that the legend, or with none the usual convention, marks as such."""
    if legend is None and not announced:
        blocks = without_flourishes(blocks)
    styles = {run.style for block in blocks for run in block.runs}
    drawn = any(style & (Style.STRIKE | Style.UNDERLINE) for style in styles)
    if (legend is None and not drawn) or legend == Legend(exact=True):
        return list(blocks)
    inserts, deletes = (_styles(names) for names in (legend.inserts, legend.deletes)) if legend else (Style.NONE,) * 2
    blocks = [map_runs(block, lambda runs: _protect_links(runs, Style.UNDERLINE | inserts)) for block in blocks]
    is_stated, is_exact = legend is not None, legend is not None and legend.exact
    # A legend that says "italics" often stands over underlines, which is how a typescript asks for them.
    if not is_exact and not any(style & inserts for style in styles) and inserts != Style.BOLD:
        tracked = any(style & Style.INSERTED for style in styles)  # its author had a better way than underlining
        struck = any(style & Style.STRIKE for style in styles) and (announced or not is_stray(blocks))
        # Where no strike survives and headings are underlined, the other underlines are likely emphasis too.
        implied = struck or (announced and not styled_headings(blocks, Style.UNDERLINE))
        inserts = Style.UNDERLINE if is_stated or (implied and not tracked) else Style.NONE
    headings = styled_headings(blocks, inserts) if inserts else set()
    if headings and (is_stated or is_evident(blocks)):
        headings = house_style(blocks, headings, inserts)
    # "In bold italics" asks for both; a list that a person gave takes any.
    together = not is_exact and any(inserts in style for style in styles)
    marks = (inserts,) if together and inserts else tuple(mark for mark in _STYLES.values() if mark & inserts)
    meant = [_with_meaning(b, () if n in headings else marks, deletes | Style.STRIKE) for n, b in enumerate(blocks)]
    _join_wrapped_links(meant)
    for name, (opener, closer) in _ENCLOSURES.items():
        named = legend is not None and name in legend.deletes
        if named or name != "braces":  # braces around struck words are most often the text's own
            meant = _enclosed(meant, opener, closer, always=named)
    return [map_runs(block, _part_glued) for block in meant]


def _styles(names: frozenset[str]) -> Style:
    return Style(sum(_STYLES.get(name, 0) for name in names))


def _join_wrapped_links(blocks: list[Block]) -> None:
    """The end of an inserted address that wraps onto a line of its own is inserted too."""
    for n, (above, block) in enumerate(pairwise(blocks), 1):
        if isinstance(block, Paragraph) and block.runs and above.text.endswith(("-", "/")):
            is_rest = all(Style.LINK | Style.UNDERLINE in run.style for run in block.runs) and not is_link(block.text)
            if is_rest and Style.LINK | Style.INSERTED in above.runs[-1].style:
                blocks[n] = replace(block, runs=restyle(block.runs, [(0, len(block.text))], Style.INSERTED))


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


def _protect_links(runs: Runs, marks: Style) -> Runs:
    """An address that is underlined or coloured by itself is a link, whether or not the file says so."""
    if not any(run.style and run.style & marks for run in runs):
        return runs
    protected: list[Run] = []
    for style, group in groupby(runs, lambda run: run.style & ~(_TINTS & ~marks)):
        same = list(group)
        text = plain(same).strip()
        is_field = style & marks and " " not in text and is_link(text)
        protected += [replace(run, style=run.style | Style.LINK) for run in same] if is_field else same
    return tuple(protected)


def _with_meaning(block: Block, inserts: tuple[Style, ...], deletes: Style) -> Block:
    def mean(runs: Runs) -> Runs:
        if not any(run.style for run in runs):
            return runs
        meant = list(runs)
        amid = False  # a link that follows inserted words was inserted with them
        for n, run in enumerate(runs):
            inserted = any(mark in run.style for mark in inserts)
            if run.style & deletes:
                meant[n] = replace(run, style=run.style | Style.DELETED)
            elif inserted and (not run.style & Style.LINK or amid):
                meant[n] = replace(run, style=run.style | Style.INSERTED)
            if not run.style & Style.LINK and run.text.strip():
                amid = inserted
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
        is_text = isinstance(block, Paragraph) and block.kind != "omission" and not _is_reserved(blocks, n)
        for match in delimiter.finditer(block.text) if is_text else ():
            if match[0] == opener[0]:
                waiting.append((n, match.start()))
            elif waiting:
                start = waiting.pop()
                if blocks[start[0]].text.startswith(opener, start[1]) and block.text.endswith(closer, 0, match.end()):
                    while pairs and pairs[-1][0] > start:
                        pairs.pop()
                    pairs.append((start, (n, match.end())))
    # Brackets that are themselves underlined, as in a new "[Reserved]", are inserted text.
    return [(a, b) for a, b in pairs if not (_is_inserted(blocks[a[0]], a[1]) and _is_inserted(blocks[b[0]], b[1] - 1))]


def _is_inserted(block: Block, at: int) -> bool:
    return any(run.style & Style.INSERTED for run in cut(block.runs, at, at + 1)) and "reserved]" in block.text.lower()


def _is_reserved(blocks: Sequence[Block], at: int) -> bool:
    """Whether a line only keeps a number free, in the brackets that drafters give it, and nothing takes its place."""
    label = label_of(blocks[at].text) if blocks[at].text[-12:].rstrip(".]").lower().endswith("[reserved") else None
    if not label or len(blocks[at].text) > len(label.text) + len(" [Reserved]."):
        return False
    following = blocks[at + 1 : at + 2]
    return not any(block.runs[0].style & Style.INSERTED and not label_of(block.text) for block in following)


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
