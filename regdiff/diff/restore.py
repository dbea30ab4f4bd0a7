"""Marks that one copy of a blackline lost, taken from another copy that kept them."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from regdiff.clean.key import TOKEN, loose_key, squash
from regdiff.clean.marks import is_marked
from regdiff.diff.text.sequence import Differ, equal_stretches
from regdiff.model.blocks import Block, Table, map_runs
from regdiff.model.text import CHANGED, Runs, Style, plain, restyle

_FOUND = 0.7  # share of a marked stretch that must be there; less, and a common word may have matched by chance


class _Token(NamedTuple):
    text: str
    holder: int  # which paragraph or cell
    start: int
    marks: tuple[Style, ...]  # of each character


def restore_marks(bare: Sequence[Block], marked: Sequence[Block]) -> list[Block]:
    """The bare blocks, with each word marked as the other copy marks that very word in that very place."""
    # Only the blocks between paragraphs that both copies have, word for word and unmarked, need aligning.
    keys = [n if is_marked([block]) else block.text for n, block in enumerate(marked)]
    restored = list(bare)
    for i1, i2, j1, j2 in Differ().hunks([block.text for block in bare], keys):
        if is_marked(marked[j1:j2]):
            restored[i1:i2] = _restored(bare[i1:i2], marked[j1:j2])
    return restored


def _restored(bare: Sequence[Block], marked: Sequence[Block]) -> list[Block]:
    own, other = list(_tokens(bare)), list(_tokens(marked))
    hunks = Differ().hunks([loose_key(t.text) for t in own], [loose_key(t.text) for t in other])
    matches = [
        ([own[i]], [j])
        for same in equal_stretches(hunks, len(own), len(other))
        for i, j in zip(range(same.i1, same.i2), range(same.j1, same.j2), strict=True)
    ]
    for i1, i2, j1, j2 in hunks:  # glued to its replacement, split, or short of a hyphen
        if squash("".join(t.text for t in own[i1:i2])) == squash("".join(t.text for t in other[j1:j2])) != "":
            matches.append((own[i1:i2], list(range(j1, j2))))
    matched = {j for _, js in matches for j in js}
    trusted: set[int] = set()
    for marks, group in groupby(range(len(other)), lambda j: frozenset(other[j].marks)):
        stretch = list(group)
        if any(marks) and sum(j in matched for j in stretch) >= _FOUND * len(stretch):
            trusted.update(stretch)
    spans: dict[tuple[int, Style], list[tuple[int, int]]] = {}
    for tokens, js in sorted(matches, key=lambda match: match[1]):
        if not trusted.isdisjoint(js):
            for holder, at, mark in _character_marks(tokens, [other[j] for j in js]):
                spans.setdefault((holder, mark), []).append((at, at + 1))
    holders = iter(range(len(own) + len(bare) + 1))

    def apply(runs: Runs) -> Runs:
        holder = next(holders)
        for mark in (Style.DELETED, Style.INSERTED):
            if found := spans.get((holder, mark)):
                runs = restyle(runs, _joined(found, plain(runs)), mark, CHANGED & ~mark)
        return runs

    return [map_runs(block, apply) for block in bare]


def _tokens(blocks: Sequence[Block]) -> Iterator[_Token]:
    holder = 0
    for block in blocks:
        for runs in [cell.runs for row in block.rows for cell in row] if isinstance(block, Table) else [block.runs]:
            if isinstance(block, Table):  # so that a tick matches only in its own cell
                yield _Token("\t", holder, 0, (Style.NONE,))
                if not runs:
                    continue
            marks = [mark for run in runs for mark in [run.style & CHANGED] * len(run.text)]
            for token in TOKEN.finditer(plain(runs)):
                yield _Token(token[0], holder, token.start(), tuple(marks[token.start() : token.end()]))
            holder += 1


def _character_marks(own: Sequence[_Token], other: Sequence[_Token]) -> Iterator[tuple[int, int, Style]]:
    marks = [mark for token in other for c, mark in zip(token.text, token.marks, strict=True) if c.isalnum()]
    marks = marks or [other[0].marks[0]]
    seen = -1
    for token in own:
        for at, character in enumerate(token.text, token.start):
            seen += character.isalnum()
            mark = marks[min(max(seen, 0), len(marks) - 1)]
            if mark and character != "\t":
                yield token.holder, at, Style.DELETED if mark & Style.DELETED else Style.INSERTED


def _joined(spans: list[tuple[int, int]], text: str) -> list[tuple[int, int]]:
    joined = spans[:1]
    for start, end in spans[1:]:
        if text[joined[-1][1] : start].strip():
            joined.append((start, end))
        else:
            joined[-1] = (joined[-1][0], end)
    return joined
