import pytest

import regdiff
from regdiff.clean import clean
from regdiff.clean.sides import take_side
from regdiff.readers.docx import read_docx
from regdiff.readers.numerals import numeral
from tests.readers.word import cut, docx, ins, level, lists, numbered, p
from tests.samples import parsed, shown

OUTLINE = lists(level(0, "decimal", "%1."), level(1, "lowerLetter", "(%2)"), level(2, "lowerRoman", "%1.%2.%3"))
TOP = numbered()


def text(body, side="after", numbering=OUTLINE, **parts):
    blocks = clean(read_docx(docx(body, numbering=numbering, **parts))).blocks
    return "|".join(block.text for block in take_side(blocks, side))


def items(*depths, of=1):
    return "".join(p("X", props=numbered(depth, of)) for depth in depths)


def test_a_level_restarts_under_each_parent():
    assert text(items(0, 1, 1, 2, 0, 2, 1)) == "1. X|(a) X|(b) X|1.b.i X|2. X|2.a.i X|(b) X"


def test_a_level_may_never_restart_and_may_write_its_parents_in_figures():
    levels = lists(
        level(0, "upperRoman", "Article %1"), level(1, "decimalZero", "%1.%2", "<lvlRestart val='0'/><isLgl/>")
    )
    assert text(items(0, 1, 0, 1), numbering=levels) == "Article I X|1.01 X|Article II X|2.02 X"


def test_lists_of_one_definition_share_a_count_until_one_restarts_it():
    restart = "<lvlOverride ilvl='0'><startOverride val='7'/></lvlOverride>"
    more = f"<num numId='2'><abstractNumId val='0'/></num><num numId='3'><abstractNumId val='0'/>{restart}</num>"
    body = items(0) + items(0, of=2) + items(0, 0, of=3) + items(0)
    assert text(body, numbering=OUTLINE + more) == "1. X|2. X|7. X|8. X|9. X"


def test_a_style_numbers_its_paragraphs_unless_they_opt_out():
    styles = (
        "<style styleId='H'><pPr><numPr><numId val='2'/></numPr></pPr></style>"
        "<style styleId='Sub'><basedOn val='H'/></style>"
    )
    numbering = lists(
        "<styleLink val='L'/>", level(0, "decimal", "%1."), level(1, "decimal", "%1.%2", "<pStyle val='Sub'/>")
    )
    numbering += "<abstractNum abstractNumId='5'><numStyleLink val='L'/></abstractNum>"
    numbering += "<num numId='2'><abstractNumId val='5'/></num>"
    body = "".join(
        p("X", props=f"<pStyle val='{s}'/>{own}") for s, own in [("H", ""), ("H", numbered(of=0)), ("Sub", "")]
    )
    assert text(body, numbering=numbering, styles=styles) == "1. X|X|1.1 X"


def test_a_bullet_is_no_label():
    (block,) = read_docx(docx(items(0), numbering=lists(level(0, "bullet", "o")))).blocks
    assert (block.kind, block.text) == ("bullet", "X")


@pytest.mark.parametrize(
    ("body", "before", "after"),
    [
        (p(cut("A"), props=TOP, mark="<del/>"), "1. A|2. X", "1. X"),
        (p(ins("A"), props=TOP, mark="<ins/>"), "1. X", "1. A|2. X"),
        (p("A", props=TOP, mark="<ins/>") + p(ins("B"), props=TOP), "1. A|2. X", "1. A|2. B|3. X"),
        (p("A", props=TOP, mark="<del/>") + p("B", props=TOP), "1. A|2. B|3. X", "1. A B|2. X"),
        (p(f"<ins>{cut('A')}</ins>", props=TOP, mark="<ins/><del/>"), "1. X", "1. X"),
        (p("A", props=numbered(extra="<ins/>")), "A|1. X", "1. A|2. X"),
        (p("A", props=f"<pPrChange><pPr>{TOP}</pPr></pPrChange>"), "1. A|2. X", "A|1. X"),
        (p("A", props=numbered(extra="<numberingChange original='(%1:4:2:)'/>")), "(iv) A|2. X", "1. A|2. X"),
        (p(props=TOP, mark="<vanish/>"), "1. X", "1. X"),
    ],
)
def test_each_side_has_its_own_numbers(body, before, after):
    assert (text(body + items(0), "before"), text(body + items(0))) == (before, after)


def test_a_deleted_item_is_one_deletion_and_one_renumbering():
    body = p("Members pay dues.", props=TOP) + p(cut("Guests sign in."), props=TOP, mark="<del/>")
    changes = shown(regdiff.compare(parsed(docx(body + p("The hall shuts at six.", props=TOP), numbering=OUTLINE))))
    assert [(op, address) for _, op, address, _, _ in changes] == [("delete", "body/2"), ("renumber", "body/2")]


@pytest.mark.parametrize(
    ("count", "form", "written"),
    [
        (28, "lowerLetter", "bb"),
        (1994, "upperRoman", "MCMXCIV"),
        (112, "ordinal", "112th"),
        (22, "ordinal", "22nd"),
        (121, "cardinalText", "One hundred twenty-one"),
        (32, "ordinalText", "Thirty-second"),
        (40, "ordinalText", "Fortieth"),
        (6, "chicago", "††"),
        (7, "001, 002, 003, ...", "007"),
        (0, "lowerRoman", "0"),
        (3, "unheardOf", "3"),
    ],
)
def test_number_formats(count, form, written):
    assert numeral(count, form) == written
