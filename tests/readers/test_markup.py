import pytest

from regdiff.clean import clean
from regdiff.model.text import Place, Style
from regdiff.readers import read_source


def read(text):
    return clean(read_source(text.encode()))


@pytest.mark.parametrize(
    ("source", "text", "style", "styled"),
    [
        ("Pay ~~six~~ now", "Pay six now", Style.STRIKE, "six"),
        ("x~~(a)~~y", "x(a)y", Style.STRIKE, "(a)"),
        ("Pay ~~six ~~now", "Pay six now", Style.STRIKE, "six"),
        ("~~One.\n\nTwo.~~", "One.|Two.", Style.STRIKE, "One.Two."),
        ("Pay <S>six</S>", "Pay six", Style.STRIKE, "six"),
        ('Pay <span style="text-decoration: line-through">six</span>', "Pay six", Style.STRIKE, "six"),
        ("Pay <del>six</del> <ins>ten</ins>", "Pay six ten", Style.INSERTED, "ten"),
        ("Pay <u>**ten**</u>", "Pay ten", Style.UNDERLINE, "ten"),
        ("Pay <u>ten", "Pay ten", Style.UNDERLINE, ""),
        ("**A** __b__ <b>c</b> *d* _e_", "A b c d e", Style.BOLD, "Abc"),
        ("See [the list](https://x.example/a_(b)).", "See the list.", Style.LINK, "the list"),
        ("See <https://x.example>", "See https://x.example", Style.LINK, "https://x.example"),
        ("Fee<sup>2</sup>", "Fee2", Style.RAISED, "2"),
        ("<p>Pay <s>six</s> ~~now~~</p>", "Pay six now", Style.STRIKE, "sixnow"),
        (r"R&amp;D \* &#167;4 &copy=1", "R&D * §4 &copy=1", Style.BOLD, ""),
        ('<input type="checkbox" checked> Yes <input type="checkbox"> No', "☒ Yes ☐ No", Style.BOLD, ""),
    ],
)
def test_markup_becomes_style(source, text, style, styled):
    blocks = read(source).blocks
    assert "|".join(block.text for block in blocks) == text
    assert "".join(run.text for block in blocks for run in block.runs if run.style & style).strip() == styled


@pytest.mark.parametrize(
    "text",
    [
        "5 * 3 * 2",
        "2**8 or 2**9",
        "Oats* and rye** differ",
        "max_order_size",
        "If a < b and c > d",
        "Send <name> to us",
        "See [Reserved](a) too",
        "Sign here: ________",
        "About ~~5 lots",
        "> 500 lots",
        "# of lots",
    ],
)
def test_what_only_looks_like_markup_stays(text):
    assert [block.text for block in read(text).blocks] == [text]


@pytest.mark.parametrize(
    ("source", "blocks"),
    [
        ("### Fees ###", [("heading", "Fees")]),
        ("Fees\n====", [("heading", "Fees")]),
        ("- One\n• Two\n\n---", [("bullet", "One"), ("bullet", "Two")]),
        ("> One.\n>\n> Two.", [("text", "One."), ("text", "Two.")]),
        ("7. One.\n7. Two.", [("text", "7. One."), ("text", "7. Two.")]),
        ("a.\tOne.\nb.\tTwo.", [("text", "a. One."), ("text", "b. Two.")]),
        ("<ol type=a start=2><li><p>X.</p><li value=5>Y.</ol>", [("text", "b. X."), ("text", "e. Y.")]),
        ("<ul><li><p>One.</p></li></ul>", [("bullet", "One.")]),
        ("<div>\n\n# Fees\n\n<p>One.</p>\n\n</div>", [("heading", "Fees"), ("text", "One.")]),
        ("<html><style>p{}</style><h2>Fees</h2></html>One.", [("heading", "Fees"), ("text", "One.")]),
        ("<html>" + "<font>" * 3000 + "Deep.", [("text", "Deep.")]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_blocks(source, blocks):
    assert [(block.kind, block.text) for block in read(source).blocks] == blocks


@pytest.mark.parametrize(
    "source",
    [
        "| Crop | Fee |\n|---|---|\n| Oats | 5 |",
        "| Crop | Fee |\n|:-:|-|\n| **Oats** | 5 |",
        "Crop | Fee\n--- | ---\nOats | 5",
        "Crop\tFee\nOats\t5",
        "<table><thead><tr><th>Crop<th>Fee</thead>\n\n<tr><td>Oats<td><p>5</p></table>",
    ],
)
def test_table_dialects(source):
    assert [block.text for block in read(f"Above.\n\n{source}\n\nBelow.").blocks] == [
        "Above.",
        "Crop\tFee\nOats\t5",
        "Below.",
    ]


def test_an_escaped_pipe_and_a_row_of_dashes_are_content():
    (table,) = read("| a \\| b | c |\n|---|---|\n| -- | -- |").blocks
    assert table.text == "a | b\tc\n--\t--"


def test_merged_cells_differ_from_empty_ones():
    (table,) = read("<table><tr><td rowspan=2>A<td colspan=2>B<tr><td><td>C</table>").blocks
    assert [[cell.joins for cell in row] for row in table.rows] == [[None, None, "left"], ["above", None, None]]


def test_text_outside_a_tables_cells_is_kept():
    blocks = read("<table><caption>Fees</caption>Stray.<tr><p>Note.</p><td>5</td></tr></table>").blocks
    assert [block.text for block in blocks] == ["Fees", "Stray.", "Note.", "5"]


def test_removed_markup_that_holds_words_is_listed():
    repairs = read("A ![seal](s.png)\n\n<!-- draft --> [B](https://x.example)\n\n```text").repairs
    assert [(repair.name, repair.old, repair.place.line) for repair in repairs[1:]] == [
        ("image", "s.png", 1),
        ("picture description", "seal", 1),
        ("comment", "draft", 3),
        ("link target", "https://x.example", 3),
        ("code fence", "```text", 5),
    ]


def test_places():
    blocks = read("One.\n\n<p>Two.</p>\n\fThree.").blocks
    assert [block.place.line for block in blocks] == [1, 3, 4]
    assert blocks[-1].place == Place(page=2, line=4)
