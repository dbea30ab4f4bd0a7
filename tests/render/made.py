"""Comparisons built by hand, for shapes that the sample filings lack or that the engine is free to class otherwise."""

from dataclasses import replace
from typing import Any

from regdiff.model.blocks import Notice, Repair
from regdiff.model.change import Change, Comparison, Grid, GridCell, NotCompared, Passage, SectionDiff, Segment
from regdiff.model.document import Document
from regdiff.model.text import Place

FILLER = "A member keeps each record for as long as the Exchange requires. " * 4


def change(number: int, old: str, new: str, address: str = "body/1", **fields: Any) -> Change:
    op = "replace" if old and new else "delete" if old else "insert"
    return replace(Change(number, op, "substantive", "the words changed", address, address, old, new), **fields)


def passage(*pieces: str | Change, **fields: Any) -> Passage:
    segments = tuple(Segment(p, p) if isinstance(p, str) else Segment(p.old, p.new, p.id) for p in pieces)
    return replace(Passage("text", segments), **fields)


def section(address: str, *blocks: Passage | Grid, depth: int = 1) -> SectionDiff:
    return SectionDiff(address, address, depth, None, blocks)


def comparison(changes: list[Change], *sections: SectionDiff, **fields: Any) -> Comparison:
    old, new = (Document(name, "text", (), ()) for name in ("old.txt", "new.txt"))
    return replace(Comparison(old, new, tuple(changes), sections), **fields)


def cell(text: str) -> GridCell:
    """A cell from its text; "<" and "^" are covered by the cell to the left and above."""
    if text in ("<", "^"):
        return GridCell(joins="left" if text == "<" else "above")
    return GridCell((Segment(text, text),))


def every_kind() -> Comparison:
    """One change of each class, at two exchanges, with a move, a table and a very long paragraph."""
    north, south = "rule/NORTH/7", "rule/SOUTH/7"
    letter = change(1, "May 1", "June 2", "letter", significance="editorial")
    wait = change(2, "ten", "five", f"{north}.A", old_place=Place(line=12), new_place=Place(page=3))
    comma = change(3, "", ",", f"{north}.A", significance="editorial", reason="punctuation")
    hyphen = change(4, "preopen", "pre-open", f"{north}.B", significance="noise", reason="a lost hyphen")
    move = change(5, "Fees are due monthly.", "Fees are due monthly.", f"{south}.B", op="move")
    move = replace(move, old_address=f"{south}.A")
    name = change(6, "Marlow", "Marlowe", f"{south}.B", significance="uncertain", reason="a name off by a letter")
    share = change(7, "40%", "50%", "table/7", unit="cell", subject="Grain, Futures")
    rows = [tuple(map(cell, row)) for row in (("Product", "Cross", "<"), ("^", "Futures", "Options"))]
    rows.append((cell("Grain"), GridCell((Segment("40%", "50%", 7),)), cell("none")))
    return comparison(
        [letter, wait, comma, hyphen, move, name, share],
        section("letter", passage("Filed on ", letter, "."), depth=0),
        section(north, passage("7. Crossing", kind="heading"), depth=0),
        section(f"{north}.A", passage("A. Wait ", wait, " seconds", comma, " then trade."), passage(FILLER)),
        section(f"{north}.B", passage("B. In the ", hyphen, ", no cross is allowed. " + FILLER)),
        section(south, passage("7. Crossing", kind="heading"), depth=0),
        section(f"{south}.A", passage("A. Fees."), Passage("text", (Segment(move.old, "", 5),))),
        section(
            f"{south}.B",
            passage(f"B. {FILLER * 6}Halfway. {FILLER * 6}Ask ", name, "."),
            passage(move.new, arrived=5),
        ),
        section("table/7", Grid(tuple(rows), header_rows=2), depth=0),
        old=Document("old.txt", "text", (), (), repairs=(Repair("running footer", "Page 2 of 9", "", Place(line=40)),)),
        not_compared=(NotCompared(f"{north}.C", "old", "the new text is an excerpt"),),
        warnings=(Notice("marks-missing", "new.txt has lost its marks"),),
    )


def saying(text: str) -> Comparison:
    """A comparison with the same text in every field that a document can fill."""
    address = f"rule/{text.replace('/', '')}/1"
    changes = [
        change(1, text, text + "s", address, reason=text, lead=text, trail=text, significance="uncertain"),
        change(2, text, "", address, reason=text, unit="section", subject=text),
        change(3, text, "", address, reason=text, significance="noise"),
    ]
    document = Document(text, "text", (), (), repairs=(Repair(text, text, text),))
    return comparison(
        changes,
        SectionDiff(address, address, 1, text, (passage(text, *changes), Grid(((cell(text),),)))),
        old=document,
        new=document,
        not_compared=(NotCompared(address, "old", text),),
        warnings=(Notice("inferred", text),),
    )
