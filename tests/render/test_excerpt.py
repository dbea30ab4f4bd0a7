import pytest

import regdiff
from regdiff.diff.select import narrowed
from regdiff.render.blackline import docx, excerpt, pdf, printable
from tests.render.papers import straight
from tests.samples import compared, filing, need_pdf_writer, parsed, shown

WRITERS = [printable.html, docx.blackline, pdf.blackline]
RULE = """539. TRADES

539.A. Prohibition

No person shall prearrange a trade.

539.B. Crosses

These orders may cross:

1. An order that has rested for {} seconds.

2. An order that the Board allows.
"""


def lines(comparison):
    return ["".join(mark.text for mark in line.marks) for line in excerpt.exhibit(comparison).blocks]


def changes(comparison):
    return [tuple(map(straight, change)) for change in shown(comparison)]


def rules():
    return compared(filing(RULE.format("five")), filing(RULE.format("ten"), number="30-002"))


@pytest.mark.parametrize("only", [None, "539.B.1"])
def test_changed_sections_stand_under_their_headings(only):
    assert lines(narrowed(rules(), only) if only else rules()) == [
        excerpt.LEGEND,
        "LILEX Rulebook",
        "539. TRADES",
        "* * *",
        "539.B. Crosses",
        "* * *",
        "1. An order that has rested for fiveten seconds.",
        "* * *",
    ]


@pytest.mark.parametrize("write", WRITERS)
def test_it_reads_back_as_an_excerpt_with_the_same_changes(write, editions):
    if write is pdf.blackline:
        need_pdf_writer()
    for comparison in (editions, rules(), narrowed(editions, "brobot 539.c.3")):
        document = parsed(write(excerpt.exhibit(comparison)))
        assert document.exhibits[0].excerpt
        assert changes(regdiff.compare(document)) == changes(comparison)


def test_with_no_change_it_says_so():
    assert lines(compared('A "fee" is due.', "A “fee” is due.")) == [excerpt.LEGEND, "[No changes.]"]
