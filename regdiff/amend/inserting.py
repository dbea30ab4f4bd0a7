"""The lines that a blackline inserts, and the numbers that it gives, put into the base."""

from collections.abc import Sequence
from dataclasses import replace

from regdiff.amend.lines import Head, Line, is_cited, number_of, quoted, section_end, unmarked
from regdiff.amend.rows import in_columns
from regdiff.amend.seating import address_of, by_alphabet, parent_by_number, seat, step_under
from regdiff.amend.steps import Step
from regdiff.amend.words import Misfit
from regdiff.clean.key import squash
from regdiff.model.address import step_from
from regdiff.model.document import Section
from regdiff.model.text import NOWHERE


class Inserter:
    """`found` gives the base's line for each step that has one, and `failed` takes the steps that do not fit.

    Deleted lines stay in the list to the end, for what replaces them goes where they stood.
    """

    def __init__(self, base: Sequence[Line], gone: set[Line], found: dict[Step, Line], failed: dict[Step, str]) -> None:
        self._lines, self._gone, self._found, self._failed = list(base), gone, dict(found), failed
        self._printed = set(found.values())
        # By the head of each section of the excerpt's after: the base's head.
        self._heads = {s.new.head: line.head for s, line in found.items() if s.new and s.new.opens and line.opens}

    def lines(self, steps: Sequence[Step]) -> list[Line]:
        self._renumber([step for step in steps if step.relabels and step not in self._failed])
        refused: set[Head] = set()
        for n, step in enumerate(steps):
            if step.old or not step.new or step.new.is_sign:
                continue
            head = step.new.head
            try:
                if head in refused or head.parent in refused or (not step.new.opens and self._follows_misfit(steps, n)):
                    raise Misfit("")
                line = self._section(steps, n) if step.new.opens else self._line(steps, n)
                self._found[step] = line
                self._printed.add(line)
            except Misfit as misfit:
                self._failed[step] = str(misfit)
                refused.update([head] * step.new.opens)
        return [line for line in self._lines if line not in self._gone]

    def _follows_misfit(self, steps: Sequence[Step], at: int) -> bool:
        """Whether a line replaces one that could not be deleted, or goes on from one that could not be inserted."""
        return steps[at - 1] in self._failed and not (steps[at - 1].old and steps[at - 1].new)

    def _renumber(self, steps: Sequence[Step]) -> None:
        heads = {step: self._found[step].head for step in steps}
        former = {head: replace(head) for head in heads.values()}
        for step, head in heads.items():
            assert step.new and step.old
            old, now = (number_of(line.address).rpartition(".")[2] for line in (step.old, step.new))
            head.step = head.step.partition("~")[0].removesuffix(old) + now
            number = head.section.number.removesuffix(old) + now
            head.section = replace(head.section, number=number, label=step.new.head.section.label, mended=None)
        for step, head in heads.items():
            if self._is_taken(head):
                self._failed[step] = f"The new number {number_of(address_of(head))} is that of another section."
        if not self._failed.keys().isdisjoint(steps):  # each number frees the next, so they stand or fall together
            self._failed |= {step: "" for step in steps if step not in self._failed}
            for head, was in former.items():
                head.section, head.step = was.section, was.step
            return
        for head in filter(is_cited, heads.values()):
            start = next(n for n, line in enumerate(self._lines) if line.head is head)
            end = section_end(self._lines, start, whole=True)
            moved, self._lines[start:end] = self._lines[start:end], []
            at = seat(self._lines, head, None)
            self._lines[at:at] = moved

    def _is_taken(self, head: Head) -> Line | None:
        others = (line for line in self._lines if line.opens and line.head is not head and line not in self._gone)
        return next((line for line in others if line.head.parent is head.parent and line.head.step == head.step), None)

    def _section(self, steps: Sequence[Step], at: int) -> Line:
        new = steps[at].line
        own = new.head
        assert own.parent
        parent = self._heads.get(own.parent)
        if parent is None or (is_cited(own) and not is_cited(own.parent)):
            if not is_cited(own) and own.parent.depth > 1:
                raise Misfit(f"The section that {quoted(new)} is inserted into is not there.")
            parent = parent_by_number(self._lines, new.address)
        section = replace(own.section, place=NOWHERE)
        head = Head(section, parent.depth + 1, step_under(parent, new.address), parent)
        if taken := self._is_taken(head):
            same = squash(taken.text) == squash(new.text)
            told = "is already made" if same else "does not fit: another section has that number"
            raise Misfit(f"The mark that inserts {quoted(new)} {told}.")
        earlier = (step.new.head for step in reversed(steps[:at]) if step.new and step.new.opens)
        after = next((self._heads.get(each) for each in earlier if each.parent is own.parent), None)
        # A label that is put before words that were there takes them, and what follows them, into its section.
        taking = next((s for s in steps[at + 1 :] if s.old or s.line.opens), None)
        if taking and taking.new and not taking.new.opens and taking in self._found and not self._found[taking].opens:
            position = self._lines.index(self._found[taking])
        else:
            position = seat(self._lines, head, after)
        self._heads[own] = head
        line = _clean(new, head)
        position = position if section.number else self._among_terms(line, parent, position, steps[at - 1])
        self._lines.insert(position, line)
        return line

    def _line(self, steps: Sequence[Step], at: int) -> Line:
        new = steps[at].line
        position, beside = self._position(steps, at)
        line = _clean(new, beside.head)
        if line.term:
            head = beside.head
            glossary = head.parent if head.parent and head.depth > 1 and not head.section.number else head
            position = self._among_terms(line, glossary, position, steps[at - 1])
            line.head = self._lines[position - 1].head
            if any(each.opens and each.term and each.head.parent is glossary for each in self._lines):
                words = line.text.lstrip('“"')
                line.head = Head(Section(""), glossary.depth + 1, f".{step_from(words[: len(line.term)])}", glossary)
                line.opens = True
        if new.grid:
            position = self._as_row(line, position, beside)
        start = next(n for n in range(position - 1, -1, -1) if self._lines[n].opens)
        end = section_end(self._lines, start, whole=False)
        if line.grid and not line.is_group:  # another group may have a row that reads the same
            groups = [n for n in range(start, end) if self._lines[n].is_group]
            start = max((n for n in groups if n < position), default=start)
            end = min((n for n in groups if n >= position), default=end)
        for other in self._lines[start:end]:
            if other not in self._printed and other.words and other.words == line.words:
                raise Misfit(f"The mark that inserts {quoted(new)} is already made.")
        self._lines.insert(position, line)
        return line

    def _among_terms(self, line: Line, glossary: Head, position: int, above: Step) -> int:
        """A definition that is not printed just after another takes its place in the alphabet."""
        start = next(n for n, each in enumerate(self._lines) if each.head is glossary)
        within = range(start, section_end(self._lines, start, whole=True))
        if any(self._lines[n].term == line.term != "" and self._lines[n] not in self._gone for n in within):
            same = any(self._lines[n].words == line.words for n in within)
            told = "is already made" if same else "does not fit: that term is already defined"
            raise Misfit(f"The mark that inserts {quoted(line)} {told}.")
        found = None if above.line.term else by_alphabet(self._lines, line, within, start)
        return position if found is None else found

    def _position(self, steps: Sequence[Step], at: int) -> tuple[int, Line]:
        """Where a line goes, and the line that shows it: after the one above, before the one below, or at the end."""
        above = self._found.get(steps[at - 1])
        if above and above is not self._lines[0]:
            return self._lines.index(above) + 1, above
        following = next((step for step in steps[at + 1 :] if step.old), None)
        if following and (below := self._found.get(following)) and not below.opens:
            return self._lines.index(below), below
        head = steps[at].line.head
        own = (self._found[s] for s in reversed(steps[:at]) if s in self._found and s.new and s.new.head is head)
        last = next(own, None)
        if last and (steps[at - 1].line.is_sign or steps[at].line.grid or len(self._lines) == 1 or at == 1):
            return section_end(self._lines, self._lines.index(last), whole=False), last
        raise Misfit(f"The place at which {quoted(steps[at].line)} is inserted is not there.")

    def _as_row(self, line: Line, position: int, beside: Line) -> int:
        """Makes an inserted row one of the base's table, if there is one, and returns its position there."""
        lines, is_new = self._lines, beside.grid is line.grid
        end = section_end(lines, lines.index(beside), whole=False)
        near = [lines[position - 1], *lines[position:end], *reversed(lines[lines.index(beside) : position])]
        host = next((each for each in near if each.grid), None)
        # A table that is inserted with its header is a new one.
        if is_new or (line.is_header and not beside.grid) or not host or not host.grid:
            return position
        cells = in_columns(line, host.grid)
        if cells is None:
            if beside.grid:
                raise Misfit(f"The row {quoted(line)} does not fit the table's columns.")
            return position
        line.grid, line.cells, line.is_header = host.grid, cells, False
        rows = [n for n, each in enumerate(lines) if each.grid is host.grid]
        placed = beside.grid and (not beside.is_header or any(lines[n] in self._printed for n in rows if n == position))
        return position if placed else rows[-1] + 1


def _clean(line: Line, head: Head) -> Line:
    paragraph = line.paragraph and replace(line.paragraph, runs=unmarked(line.paragraph.runs))
    cells = tuple(replace(cell, runs=unmarked(cell.runs)) for cell in line.cells)
    return Line(head, line.opens, paragraph, line.grid, cells, line.is_header)
