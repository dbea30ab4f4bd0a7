"""Telling the underlines, bold type, italics and colours that only style a text from those that amend it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from regdiff.model.blocks import Block, Paragraph, map_runs
from regdiff.model.label import label_of
from regdiff.model.prose import is_closed, is_title
from regdiff.model.text import Runs, Style, cut, plain

_EVIDENT = 3  # struck passages: no accident draws so many
_SMALL = 30  # blocks: in a page or two, one strike is much of what there is to see
_PHRASE = 8  # words: emphasis and stray lines cover no more


def passages(blocks: Sequence[Block], style: Style) -> list[tuple[int, str]]:
    """Each stretch of words in this style, with the index of its block."""
    return [
        (n, text)
        for n, block in enumerate(blocks)
        for styled, runs in groupby((r for r in block.runs if r.text.strip()), lambda run: bool(run.style & style))
        if styled and (text := plain(list(runs)))
    ]


def is_evident(blocks: Sequence[Block]) -> bool:
    return len(passages(blocks, Style.STRIKE)) >= _EVIDENT


def is_stray(blocks: Sequence[Block]) -> bool:
    """Whether a long text has one short strike, and no underline that replaces it or is more than a phrase."""
    struck = passages(blocks, Style.STRIKE)
    if len(blocks) <= _SMALL or len(struck) != 1:
        return False
    at, words = struck[0]
    if len(words.split()) > _PHRASE or any(run.style & Style.DELETED for run in blocks[at].runs):
        return False
    return all(abs(n - at) > 1 and len(text.split()) <= _PHRASE for n, text in passages(blocks, Style.UNDERLINE))


def without_flourishes(blocks: Sequence[Block]) -> Sequence[Block]:
    """Drops doubtful strikes on one letter of a word, unless some strike in the text is sure."""
    struck = [run for block in blocks for run in block.runs if run.style & Style.STRIKE and run.text.strip()]
    if not struck or not all(run.style & Style.DOUBTFUL for run in struck):
        return blocks

    def unstruck(runs: Runs) -> Runs:
        kept = list(runs)
        for n, run in enumerate(runs):
            if run.style & Style.STRIKE and run.text.isalpha() and len(run.text) == 1:
                before, after = runs[max(n - 1, 0) : n], runs[n + 1 : n + 2]
                is_part = plain(before)[-1:].isalpha() or plain(after)[:1].isalpha()
                if is_part and not any(each.style & (Style.STRIKE | Style.UNDERLINE) for each in before + after):
                    kept[n] = replace(run, style=run.style & ~Style.STRIKE)
        return tuple(kept)

    return [map_runs(block, unstruck) for block in blocks]


def styled_headings(blocks: Sequence[Block], style: Style) -> set[int]:
    """Headings that have this style throughout, above text that does not: they may be styled, and not inserted."""
    found = set()
    for n in reversed(range(len(blocks))):
        block = blocks[n]
        if isinstance(block, Paragraph) and any(run.style & style for run in block.runs):
            replaces = (
                n > 0 and all(run.style & Style.STRIKE for run in blocks[n - 1].runs) and is_title(blocks[n - 1].text)
            )
            heads_plain_text = n + 1 < len(blocks) and (n + 1 in found or not _has(blocks[n + 1], style))
            if _is_heading(block) and _has(block, style, _title_start(block)) and heads_plain_text and not replaces:
                found.add(n)
    return found


def house_style(blocks: Sequence[Block], headings: set[int], style: Style) -> set[int]:
    """Those of the styled headings that stay unmarked in a text which is known to insert in their style.

    They are its title, and the headings of a kind that it mostly sets so. Any other is an added item or heading.
    """
    if not headings:
        return headings
    top = next((n for n, block in enumerate(blocks) if not _is_heading(block) or label_of(block.text)), 0)
    kinds = {n: _kind(block, style) for n, block in enumerate(blocks) if _is_heading(block)}
    styled = Counter(kinds[n] for n in headings)
    unstyled = Counter(kind for n, kind in kinds.items() if not _has(blocks[n], style, _title_start(blocks[n])))
    # In the text's own type, a heading differs from an item only in standing between two passages of prose.
    amid_prose = {n for n in headings if n and _is_sentence(blocks[n - 1]) and _is_sentence(blocks[n + 1])}

    def is_usual(n: int) -> bool:
        stands_out, _ = kind = kinds[n]
        if stands_out:
            return styled[kind] >= unstyled[kind]
        return n in amid_prose and len(amid_prose | {at for at in headings if at < top}) > 1

    return {n for n in headings if n < top or is_usual(n)}


def _kind(block: Block, style: Style) -> tuple[bool, str]:
    """Whether something besides the style sets a heading off, and the form of its label."""
    is_bold = not style & Style.BOLD and _has(block, Style.BOLD, _title_start(block))
    is_capitals = block.text.isupper() and " " in block.text
    label = label_of(block.text)
    declared = isinstance(block, Paragraph) and block.kind == "heading"
    return declared or is_bold or is_capitals, label.form if label else ""


def _is_heading(block: Block) -> bool:
    if not isinstance(block, Paragraph) or block.kind == "bullet":
        return False
    title = block.text[_title_start(block) :].strip()
    return bool(title) and (block.kind == "heading" or (is_title(title) and not title.endswith(".")))


def _is_sentence(block: Block) -> bool:
    return is_closed(block.text) and not block.text.endswith((":", ";")) and not _is_heading(block)


def _title_start(block: Block) -> int:
    label = label_of(block.text)
    return len(label.text) if label else 0


def _has(block: Block, style: Style, start: int = 0) -> bool:
    return all(run.style & style for run in cut(block.runs, start) if any(map(str.isalnum, run.text)))
