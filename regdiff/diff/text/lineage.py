"""Where each character of a text came from, carried from one edition to the next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from regdiff.diff.classing.classes import Judge
from regdiff.diff.plan import plan
from regdiff.diff.tables.pairing import align, value_key
from regdiff.diff.text.paragraphs import Para
from regdiff.diff.text.sequence import Differ
from regdiff.diff.text.words import edits
from regdiff.model.blocks import Table
from regdiff.model.document import Section, is_omission

Origins = dict[str, list[int]]  # by address: a number for each character of `own_text`


def own_text(section: Section) -> str:
    """A section's heading and text, a line a paragraph."""
    return "\n".join(block.text for block in section.content if not is_omission(block))


def fresh(text: Section, number: int) -> Origins:
    return {section.address: [number] * len(own_text(section)) for section in text.walk()}


def carried(old: Section, new: Section, origins: Origins, number: int, judge: Judge) -> Origins:
    """The new text's origins: the old one's where it kept the words, whatever their address, and else `number`."""
    differ, result = Differ(), fresh(new, number)
    steps = [step for spans in plan(old, new, differ).spans.values() for span in spans for step in span.steps]
    starts = _starts([para for step in steps for para in step.old]) | _starts(
        [para for step in steps for para in step.new]
    )
    pairs = [(step.old, step.new) for step in steps if step.paired]
    pairs += [([para], [para.partner]) for step in steps for para in step.old if para.partner]
    for was, now in pairs:
        known = [n for para in was for n in (*_slice(origins, para, starts, number), number)]
        first, second = was[0].block, now[0].block
        if isinstance(first, Table) and isinstance(second, Table) and len(was) == len(now) == 1:
            kept = list(_by_cell(first, second, known, number))
        else:
            a, b = ("\n".join(para.text for para in side) for side in (was, now))
            kept = list(_by_word(a, b, known, number, judge, differ))
        at = 0
        for para in now:
            own = kept[at + _skip(para) : at + len(para.text)]
            result[para.node.address][starts[para] : starts[para] + len(own)] = own
            at += len(para.text) + 1
    return result


def _skip(para: Para) -> int:
    """The characters of a paragraph's text that are its label and the space after it."""
    return min(para.label + 1, len(para.text)) if para.label else 0


def _starts(paras: Sequence[Para]) -> dict[Para, int]:
    reached: dict[str, int] = defaultdict(int)
    starts = {}
    for para in paras:
        if not para.hole and para.kind != "omission":
            starts[para] = reached[para.node.address]
            size = len(para.text) - _skip(para)
            reached[para.node.address] += size + bool(size)
    return starts


def _slice(origins: Origins, para: Para, starts: dict[Para, int], number: int) -> list[int]:
    own = origins[para.node.address][starts[para] : starts[para] + len(para.text) - _skip(para)]
    return (own[:1] or [number]) * _skip(para) + own


def _by_word(old: str, new: str, known: list[int], number: int, judge: Judge, differ: Differ) -> Iterator[int]:
    at = 0
    for edit in edits(old, new, judge, differ):
        yield from known[at : edit.o1]
        inherited = known[min(edit.o1, max(len(old) - 1, 0))]
        yield from [inherited if edit.verdict.significance == "noise" else number] * (edit.n2 - edit.n1)
        at = edit.o2
    yield from known[at : len(old)]


def _by_cell(old: Table, new: Table, known: list[int], number: int) -> Iterator[int]:
    """A table may be sorted otherwise, so each cell is traced by its row's key and its column's heading."""
    starts = iter(accumulate((len(cell.text) + 1 for row in old.rows for cell in row), initial=0))
    origins = [[known[next(starts)] for _ in row] for row in old.rows]
    aligned = align(old, new)
    was, height = aligned.old.header_rows, aligned.new.header_rows
    rows = {y: y for y in range(min(was, height))} | {
        b + height: a + was for a, b in aligned.rows if a is not None and b is not None
    }
    columns = {b: a for a, b in aligned.columns if a is not None and b is not None}
    for y, row in enumerate(new.rows):
        for x, cell in enumerate(row):
            same = y in rows and x in columns and value_key(old.rows[rows[y]][columns[x]].text) == value_key(cell.text)
            yield from [origins[rows[y]][columns[x]] if same else number] * (len(cell.text) + 1)
