"""A plan written out as a blackline: the changes, and the text with each change in its place."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from regdiff.clean.key import squash
from regdiff.diff.changes import ChangeList, Marked, op_of, segments
from regdiff.diff.classing.classes import Verdict
from regdiff.diff.classing.context import Context
from regdiff.diff.classing.placing import counts_otherwise, label_verdict
from regdiff.diff.plan import Plan
from regdiff.diff.sections.pairing import Node, flatten
from regdiff.diff.sections.unpaired import Whole, is_plain, whole_sections
from regdiff.diff.tables.marking import marked_grid, table_heading
from regdiff.diff.text.paragraphs import Para, Span, Step, paragraphs_of
from regdiff.diff.text.passages import Joined, as_it_stands, lines_of
from regdiff.diff.text.words import Edit
from regdiff.model.blocks import Table
from regdiff.model.change import Change, Grid, NotCompared, Passage, SectionDiff, Segment, Unit
from regdiff.model.document import Section
from regdiff.model.grid import joined

_LEFT_OUT = "the other text is an excerpt that leaves it out"


class Writer:
    """Collects `sections` and `not_compared` over any number of plans; the changes go to the ledger."""

    def __init__(self, ledger: ChangeList) -> None:
        self.ledger = ledger
        self.not_compared: dict[NotCompared, None] = {}
        self._sections: list[tuple[Node | None, Node | None, list[Passage | Grid]]] = []
        self._plan = Plan({})
        self._moves: dict[object, int] = {}
        self._arrived: int | None = None
        self._label: tuple[Span, list[Segment]] | None = None
        self._left_out: set[Node] = set()
        self._context = Context(self._plan, ledger.judge)

    def write(self, plan: Plan) -> None:
        self._plan, self._context = plan, Context(plan, self.ledger.judge)
        for span in plan.spans[None]:
            self._span(span)

    def write_whole(self, root: Section, *, gone: bool) -> None:
        """A part that was added or deleted, as one change."""
        nodes = flatten(root)
        paras = [para for node in nodes for para in paragraphs_of(node, labelled=True) if para.kind != "omission"]
        whole = Whole(nodes[0])
        whole.lines = [para.text for para in paras]
        for para in paras:
            old, new = (para.node, None) if gone else (None, para.node)
            self._put(old, new, as_it_stands(para, gone, not gone, self._whole(whole, gone)))

    def sections(self) -> tuple[SectionDiff, ...]:
        done = []
        for old, new, blocks in self._sections:
            node = new or old
            assert node
            done.append(SectionDiff(_address(old), _address(new), node.depth, node.section.heading, (*blocks,)))
        return tuple(done)

    def _span(self, span: Span) -> None:
        self._enter(span.old, span.new)
        self._label = (span, self._labels(span.old, span.new))
        wholes = whole_sections(span)
        for step in span.steps:
            if not step.paired:
                self._unpaired(step, wholes)
            elif len(step.old) == len(step.new) == 1 and self._context.of_paragraph(step.old[0], step.new[0]):
                for gone in (True, False):  # it keeps its place on the page, and has moved all the same
                    self._moved_paragraph(step.old[0], step.new[0], gone)
            else:
                self._pair(step.old, step.new)
        self._flush_label()

    def _labels(self, old: Node, new: Node) -> list[Segment]:
        was, now = old.section.label, new.section.label
        same_parent = old.parent is None or old.parent.partner is new.parent or old.parent in self._left_out
        same_parent |= new.parent in self._left_out
        renumbered = old.address != new.address and (old.section.number != new.section.number or not same_parent)
        excerpted = old.parent is None and not (old.section.title and new.section.title)
        if old.moved is old or not (renumbered or (was != now and not excerpted)):
            return [Segment(was, now)] if now else []
        if renumbered:
            change = _change(old, new, self._context.of_section(old, new) or label_verdict(old, new), was, now, "label")
            change = replace(change, op="renumber", subject=new.section.heading or "")
        else:
            slight = squash(was) == squash(now) and (self.ledger.judge.old.lossy or self.ledger.judge.new.lossy)
            verdict = Verdict("noise", "label's punctuation") if slight else Verdict("editorial", "heading style")
            change = _change(old, new, verdict, was, now, "label")
        return [Segment(was, now, self.ledger.add(change))]

    def _enter(self, old: Node | None, new: Node | None) -> list[Passage | Grid]:
        if not self._sections or self._sections[-1][0] is not old or self._sections[-1][1] is not new:
            self._sections.append((old, new, []))
        return self._sections[-1][2]

    def _flush_label(self) -> None:
        if self._label:
            (span, label), self._label = self._label, None
            if label:
                self._enter(span.old, span.new).append(Passage("heading", tuple(label), self._arrived))

    def _put(self, old: Node | None, new: Node | None, block: Passage | Grid) -> None:
        if self._label and isinstance(block, Passage) and block.kind != "omission":
            span, label = self._label
            if label and span.old is old and span.new is new and block.arrived is None:
                block, self._label = replace(block, segments=(*label, Segment(" ", " "), *block.segments)), None
        self._flush_label()
        self._enter(old, new).append(block if self._arrived is None else replace(block, arrived=self._arrived))

    def _pair(self, old: Sequence[Para], new: Sequence[Para]) -> None:
        tables = [[para.block for para in side if isinstance(para.block, Table)] for side in (old, new)]
        merges = [[[cell.joins for row in table.rows for cell in row] for table in side] for side in tables]
        if len(old) == len(new) == 1 and old[0].text == new[0].text and merges[0] == merges[1]:
            self._put(old[0].node, new[0].node, as_it_stands(new[0], True, True, None))
        elif len(tables[0]) == len(old) and len(tables[1]) == len(new):
            at = _change(old[0].node, new[0].node, Verdict("substantive", ""), "", "", "table")
            at = replace(at, subject=table_heading(new[0]))
            ordered = self._context.is_ordered(old[0]) or self._context.is_ordered(new[0])
            grid = marked_grid(joined(tables[0]), joined(tables[1]), at, self.ledger, ordered=ordered)
            self._put(old[0].node, new[0].node, grid)
        else:
            self._words(Joined(old), Joined(new))

    def _words(self, old: Joined, new: Joined) -> None:
        found = self.ledger.edits(old, new)
        ids = [self.ledger.add(self._edited(edit, old, new)) for edit in found]
        o = n = 0
        for line in lines_of(segments(old.text, new.text, found, ids)):
            was, now = old.para(o), new.para(n)
            alone = not now.node.partner and not was.node.partner and was.label == 0
            self._put(now.node.partner or (None if alone or now.label else was.node), now.node, Passage(now.kind, line))
            o, n = o + sum(len(s.old) for s in line) + 1, n + sum(len(s.new) for s in line) + 1

    def _edited(self, edit: Edit, old: Joined, new: Joined) -> Change:
        raw = old.text[edit.o1 : edit.o2], new.text[edit.n1 : edit.n2]
        was, now = raw[0].strip(), raw[1].strip()
        here = old.para(edit.o2 - len(raw[0].lstrip())), new.para(edit.n2 - len(raw[1].lstrip()))
        verdict, op = edit.verdict, op_of(was, now)
        unit: Unit = "words"
        if not was and not now:
            unit, op = "break", "insert" if "\n" in raw[1] or (not raw[0] and "\n" not in raw[0]) else "delete"
        elif all(not text or text == para.text[: para.label] for text, para in zip((was, now), here, strict=True)):
            lossy = (self.ledger.judge.new if was else self.ledger.judge.old).lossy and not (was and now)
            unit = "label"
            verdict = Verdict("noise", "lost list label") if lossy else Verdict("editorial", "label added or removed")
            if lossy and counts_otherwise(*(here if was else here[::-1])):
                op, verdict = "renumber", Verdict("editorial", "renumbered, by its place: one copy lost the label")
        places = old.place(edit.o1, edit.o2), new.place(edit.n1, edit.n2)
        addresses = here[0].node.address, here[1].node.address
        return Change(0, op, *verdict, *addresses, was, now, unit, *places, edit.lead, edit.trail)

    def _unpaired(self, step: Step, wholes: dict[Node, Whole]) -> None:
        """Deletions, then insertions. Where plain paragraphs face each other, the one replaces the other."""
        old, new = (
            [(plain, list(run)) for plain, run in groupby(side, lambda para: is_plain(para, wholes))][::-1]
            for side in (step.old, step.new)
        )
        while old or new:
            if old and new and old[-1][0] and new[-1][0]:
                was, now = old.pop()[1], new.pop()[1]
                for a, b in zip(was, now, strict=True) if len(was) == len(now) else ():
                    self._pair([a], [b])
                if len(was) != len(now):
                    self._pair(was, now)
            else:
                gone = bool(old) and (not old[-1][0] or not new or len(new) == 1)
                self._one_sided((old if gone else new).pop()[1], gone, wholes)

    def _one_sided(self, paras: list[Para], gone: bool, wholes: dict[Node, Whole]) -> None:
        def kind(para: Para) -> object:
            return para if not para.free or isinstance(para.block, Table) else para.node

        for _, group in groupby(paras, kind):
            run = list(group)
            first = run[0]
            old, new = (first.node, first.node.partner) if gone else (first.node.partner, first.node)
            if first.hole:
                self._moved_section(first.node, gone)
            elif first.omitted:
                self._leave_out(first.node, gone)
            elif first.kind == "omission":
                if not gone:
                    self._put(old, new, as_it_stands(first, False, True, None))
            elif first.partner:
                self._moved_paragraph(first if gone else first.partner, first.partner if gone else first, gone)
            else:
                number = self._whole(wholes[first.node], gone) if first.node in wholes else self._paragraphs(run, gone)
                for para in run:
                    self._put(old, new, as_it_stands(para, gone, not gone, number))

    def _leave_out(self, node: Node, gone: bool) -> None:
        if not node.partner:
            self._left_out.add(node)
        if node.parent not in self._left_out or node.partner:
            reason = "the other text is an excerpt that leaves out some of its text" if node.partner else _LEFT_OUT
            self.not_compared[NotCompared(node.address, "old" if gone else "new", reason)] = None

    def _whole(self, whole: Whole, gone: bool) -> int:
        if whole.change is None:
            text = "\n".join(whole.lines)
            verdict = Verdict("substantive", f"section {'deleted' if gone else 'added'}")
            old, new = (whole.top, None) if gone else (None, whole.top)
            change = _change(old, new, verdict, text * gone, text * (not gone), "section")
            whole.change = self.ledger.add(replace(change, subject=whole.top.section.heading or ""))
        return whole.change

    def _paragraphs(self, run: list[Para], gone: bool) -> int:
        side, nothing = Joined(run), Marked(())
        edits = self.ledger.edits(side, nothing) if gone else self.ledger.edits(nothing, side)
        verdict, node, text = edits[0].verdict if edits else Verdict("noise", "spacing"), run[0].node, side.text
        unit: Unit = "table" if isinstance(run[0].block, Table) else "paragraph"
        if verdict.significance == "substantive":
            verdict = Verdict("substantive", f"{unit} {'deleted' if gone else 'added'}")
        if gone:
            change = replace(_change(node, node.partner, verdict, text, "", unit), old_place=run[0].block.place)
        else:
            change = replace(_change(node.partner, node, verdict, "", text, unit), new_place=run[0].block.place)
        return self.ledger.add(replace(change, subject=table_heading(run[0])) if unit == "table" else change)

    def _moved_paragraph(self, old: Para, new: Para, gone: bool) -> None:
        if old not in self._moves:
            change = _change(
                old.node, new.node, self._context.of_moved_paragraph(old, new), old.text, new.text, "paragraph"
            )
            self._moves[old] = self.ledger.add(
                replace(change, op="move", old_place=old.block.place, new_place=new.block.place)
            )
        if gone:
            self._put(old.node, old.node.partner, as_it_stands(old, True, False, self._moves[old]))
        else:
            self._flush_label()
            outer, self._arrived = self._arrived, self._moves[old]
            self._pair([old], [new])
            self._arrived = outer

    def _moved_section(self, node: Node, gone: bool) -> None:
        assert node.partner and node.parent and node.partner.parent
        old, new = (node, node.partner) if gone else (node.partner, node)
        if old not in self._moves:
            texts = ["\n".join(line for n in _moved_with(top) for line in n.section.lines()) for top in (old, new)]
            change = _change(old, new, self._context.of_moved_section(old, new), texts[0], texts[1], "section")
            self._moves[old] = self.ledger.add(replace(change, op="move", subject=new.section.heading or ""))
        self._flush_label()
        if not gone:
            outer, self._arrived = self._arrived, self._moves[old]
            for span in self._plan.spans[old]:
                self._span(span)
            self._arrived = outer
        elif self._arrived is None:
            self._vacate(old, self._moves[old])

    def _vacate(self, top: Node, number: int) -> None:
        """Shows a moved section struck at its old place, with any part of it that moved somewhere else."""
        for node in top.walk():
            if node.moved is None:
                break
            for para in paragraphs_of(node, labelled=True):
                self._put(node, None, as_it_stands(para, True, False, self._moves.get(node.moved, number)))


def _moved_with(top: Node) -> Iterator[Node]:
    return (node for node in top.walk() if node.moved is top)


def _address(node: Node | None) -> str | None:
    return node.address if node else None


def _change(old: Node | None, new: Node | None, verdict: Verdict, was: str, now: str, unit: Unit) -> Change:
    change = Change(0, op_of(was, now), *verdict, _address(old), _address(new), was, now, unit)
    if old and was:
        change = replace(change, old_place=old.section.place)
    return replace(change, new_place=new.section.place) if new and now else change
