"""Marks that a protocol table lost, inferred from what the same filing does to the rule."""

import re
from collections.abc import Sequence
from dataclasses import replace

from regdiff.clean.key import squash
from regdiff.diff.overlay import is_excerpt
from regdiff.filing.document import with_marks
from regdiff.model.address import exchange_of
from regdiff.model.blocks import Block, Cell, Notice, Paragraph, Table
from regdiff.model.document import Document, Section
from regdiff.model.grid import with_spans
from regdiff.model.text import CHANGED, Runs, Style, restyle
from regdiff.part40.forms import PART_40
from regdiff.tables.protocols import NOTE_MARK, Shape, exchanges_of, shape_of
from regdiff.tables.timings import protocol_sections

_Changes = dict[str, tuple[Style, set[str]]]  # by protocol: its mark, and the exchanges at which it has that mark


def with_inferred_marks(document: Document) -> Document:
    """The document with a protocol's ticks struck, or inserted, where its table is a blackline with no mark left and
    its rule loses, or gains, that protocol. It then has the warning `inferred`."""
    bare = [n for n, e in enumerate(document.exhibits) if e.announced and not e.marked and any(map(shape_of, e.blocks))]
    changes = _rule_changes(document) if bare else {}
    inferred = {n: _marked(document.exhibits[n].blocks, changes) for n in bare}
    inferred = {n: blocks for n, blocks in inferred.items() if tuple(blocks) != document.exhibits[n].blocks}
    if not inferred:
        return document
    told = " and ".join(
        f"{'deletes' if mark == Style.DELETED else 'adds'} {name}" for name, (mark, _) in sorted(changes.items())
    )
    message = (
        f"{document.name}: the table's marks are lost; they are inferred from the rule, in which the filing {told}"
    )
    result = with_marks(document, inferred, PART_40)
    return replace(result, warnings=(*result.warnings, Notice("inferred", message)))


def _rule_changes(document: Document) -> _Changes:
    def names(root: Section) -> set[str]:
        return {name for name, _ in protocol_sections(root)}

    afters = {root.address: root for root in document.after}
    changes: _Changes = {}
    for exhibit in document.exhibits:
        for before in exhibit.before if exhibit.marked or exhibit.announced else ():
            exchange, after = exchange_of(before.address), afters.get(before.address)
            if not exchange or not after:
                continue
            own = next((root for root in exhibit.after if root.address == before.address), after)
            # A blackline that lost its marks too still shows a protocol that the clean copy beside it lacks.
            gone = names(before) - names(own if is_excerpt(after) else after)
            for mark, protocols in ((Style.DELETED, gone), (Style.INSERTED, names(own) - names(before))):
                for name in protocols:
                    changes.setdefault(name, (mark, set()))[1].update(map(squash, exchange.split("-")))
    return changes


def _marked(blocks: Sequence[Block], changes: _Changes) -> list[Block]:
    done = [_marked_grid(b, s, changes) if isinstance(b, Table) and (s := shape_of(b)) else b for b in blocks]
    cells = [
        cell for block in done if isinstance(block, Table) and shape_of(block) for row in block.rows for cell in row
    ]
    cited: dict[str, set[Style]] = {}
    for cell in cells:
        for mark in re.findall(NOTE_MARK, cell.text):
            cited.setdefault(mark, set()).add(cell.runs[0].style & CHANGED)
    # A note goes the way of the only cells that cite it.
    for n, block in enumerate(done):
        marks = re.findall(NOTE_MARK, block.text) if isinstance(block, Paragraph) else []
        if isinstance(block, Paragraph) and len(marks) == 1 and block.text.startswith(marks[0]):
            styles = cited.get(marks[0], set())
            done[n] = (
                replace(block, runs=_all(block.runs, next(iter(styles)))) if len(styles) == 1 and any(styles) else block
            )
    return done


def _marked_grid(table: Table, shape: Shape, changes: _Changes) -> Table:
    height = shape.layout.header_rows
    rows = [list(row) for row in with_spans(table, height).rows]
    touched = False
    for x, column in shape.columns.items():
        if column.protocol not in changes:
            continue
        mark, exchanges = changes[column.protocol]
        ticked = [y for y in shape.rows if rows[y + height][x].runs]
        reached = [y for y in ticked if set(map(squash, exchanges_of(shape.rows[y]))) <= exchanges]
        for y in [*(range(height) if reached == ticked else ()), *(y + height for y in reached)]:
            rows[y][x] = Cell(_all(rows[y][x].runs, mark), rows[y][x].joins)
            touched = True
    return Table.of(rows) if touched else table


def _all(runs: Runs, mark: Style) -> Runs:
    return restyle(runs, [(0, sum(len(run.text) for run in runs))], mark)
