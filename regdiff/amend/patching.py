"""A blackline applied to a text. Only what is marked changes, and a mark that does not fit is reported."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.amend.inserting import Inserter
from regdiff.amend.lines import Grid, Line, lines_of, number_of, quoted, section_end, tree_of
from regdiff.amend.locating import locate
from regdiff.amend.rows import patched_cells, with_columns
from regdiff.amend.steps import Step, steps_of
from regdiff.amend.words import Misfit, Splice, spliced, splices
from regdiff.clean.key import squash
from regdiff.model.amendment import Conflict
from regdiff.model.blocks import Paragraph
from regdiff.model.document import Section
from regdiff.model.text import Run, Runs


class Patched(NamedTuple):
    """`applied` counts the lines in which marks were made."""

    text: Section
    conflicts: tuple[Conflict, ...]
    applied: int


def patch(base: Section, before: Section, after: Section) -> Patched:
    """`before` and `after` are a blackline's sides, whole or in excerpt. The three top sections answer to each other.

    The place of a conflict is left as it was. Blacklines that touch different words give one text in either order.
    """
    return _Patcher(lines_of(base), steps_of(before, after)).result()


class _Patcher:
    def __init__(self, base: list[Line], steps: list[Step]) -> None:
        self.base, self.steps = base, steps
        self.places = locate(base, steps)
        self.failed: dict[Step, str] = {}
        self.gone: set[Line] = set()
        self.splices: dict[range, list[Splice]] = defaultdict(list)

    def result(self) -> Patched:
        for step in self.steps:
            if step.old and step.changes:
                try:
                    self._apply(step)
                except Misfit as misfit:
                    self.failed[step] = str(misfit)
        self._keep_unprinted()
        for span, edits in self.splices.items():
            self._reword(span, edits)
        self._columns()
        found = {step: self.base[span[0] if step.line.opens else span[-1]] for step, span in self.places.spans.items()}
        lines = Inserter(self.base, self.gone, found, self.failed).lines(self.steps)
        conflicts = (Conflict(self._address(step), self.failed[step]) for step in self.steps if self.failed.get(step))
        applied = sum(step.changes and step not in self.failed for step in self.steps)
        return Patched(tree_of(lines), tuple(dict.fromkeys(conflicts)), applied)

    def _address(self, step: Step) -> str:
        """In the base, as far as the excerpt's own address and its neighbours show it."""
        spans = self.places.spans
        own = (each for each in (step, *self.steps) if each in spans and each.line.address == step.line.address)
        if found := next(own, None):
            return self.base[spans[found][0]].address
        number = number_of(step.line.address)
        return next((line.address for line in self.base if number_of(line.address) == number), step.line.address)

    def _apply(self, step: Step) -> None:
        old, new, span = step.line, step.new, self.places.spans.get(step)
        if span is None:
            raise Misfit(f"The marked text {quoted(old)} is not there" + ("." if new else ", or is already deleted."))
        if step in self.places.ambiguous:
            raise Misfit(f"The marked text {quoted(old)} fits more than one place.")
        own = self.base[span[0]]
        if new is None:
            self._delete(old, span)
            return
        if step.relabels:
            _check_label(own, old, new)
        if old.text == new.text:
            return
        if own.grid and old.grid:
            own.cells = patched_cells(own, old, new)
        elif own.grid or old.grid:
            raise Misfit(f"The marked text {quoted(old)} is set as a table in only one of the two texts.")
        else:
            self.splices[span] += splices(self._runs(span), old.runs, new.runs)

    def _delete(self, old: Line, span: range) -> None:
        own = self.base[span[0]]
        if squash(old.text) == squash(" ".join(self.base[n].text for n in span)) and (old.opens or not own.opens):
            self.gone.update(self.base[n] for n in span)
        elif own.grid or old.grid or old.opens:
            raise Misfit(f"The mark that deletes {quoted(old)} does not fit: the text has {quoted(own)}.")
        else:  # the excerpt's line is a part of the base's
            self.splices[span] += splices(self._runs(span), old.runs, ())

    def _keep_unprinted(self) -> None:
        """A struck heading takes its section with it only if all of that is struck, or stays as printed."""
        printed = {n for step, span in self.places.spans.items() for n in span if step not in self.failed}
        for step, span in self.places.spans.items():
            if step.new or not step.line.opens or self.base[span[0]] not in self.gone:
                continue
            inside = range(span[0], section_end(self.base, span[0], whole=True))
            if any(n not in printed and not self.base[n].is_sign for n in inside):
                self.failed[step] = f"The mark that deletes {quoted(step.line)} does not strike all of that section."
                self.gone.difference_update(self.base[n] for n in inside)
                spans = self.places.spans.items()
                self.failed |= {s: "" for s, at in spans if at[0] in inside and not s.new and s not in self.failed}

    def _runs(self, span: range) -> Runs:
        return tuple(run for n in span for run in (Run("\n"), *self.base[n].runs))[1:]

    def _reword(self, span: range, edits: Sequence[Splice]) -> None:
        """Each line of the span keeps its own words, and takes the edits that start in it."""
        start = 0
        for n in span:
            line, end = self.base[n], start + len(self.base[n].text)
            own = [
                Splice(max(edit.start - start, 0), min(edit.end, end) - start, edit.runs * (edit.start >= start))
                for edit in edits
                if edit.start <= end and edit.end >= start
            ]
            runs, start = spliced(line.runs, own), end + 1
            line.paragraph = replace(line.paragraph, runs=runs) if line.paragraph else Paragraph(runs)

    def _columns(self) -> None:
        tables: dict[tuple[Grid, Grid, Grid], list[Step]] = defaultdict(list)
        for step, span in self.places.spans.items():
            grids = self.base[span[0]].grid, step.line.grid, step.new and step.new.grid
            if grids[0] and grids[1] and grids[2] and len(grids[1].columns) != len(grids[2].columns):
                tables[grids[0], grids[1], grids[2]].append(step)
        for (own, old, new), steps in tables.items():
            printed = {self.base[self.places.spans[step][0]]: step.new for step in steps if step.new}
            try:
                with_columns([line for line in self.base if line.grid is own], old, new, printed)
            except Misfit as misfit:
                self.failed |= dict.fromkeys(steps, str(misfit))


def _check_label(own: Line, old: Line, new: Line) -> None:
    was, now = (number_of(line.address).rpartition(".")[2] for line in (old, new))
    has = number_of(own.address).rpartition(".")[2]
    if not own.opens or has != was:
        told = "is already made" if has == now else f"does not fit: that text is numbered {has}"
        raise Misfit(f"The mark that renumbers {was} as {now} {told}.")
