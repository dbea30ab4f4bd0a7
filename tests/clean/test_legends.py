"""Legends that name italics or colours, and the underlines that are no insertions."""

import pytest

from regdiff.clean import clean
from regdiff.clean.legend import find_legend, named_legend
from regdiff.clean.marks import interpret, is_marked, lift_legend
from regdiff.clean.sides import take_side
from regdiff.model.blocks import Paragraph
from regdiff.model.colour import colour_of_hex
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place, Run, Style
from regdiff.readers import read_source
from tests.readers.word import docx, p, r

UNDERLINES = "Additions are underlined; deletions are struck through.\n"


def sides(data, marks=None):
    data = data.replace("\n", "\n\n").encode() if isinstance(data, str) else data
    blocks, legend = lift_legend(clean(read_source(data)).blocks, [])
    blocks = interpret(blocks, named_legend(marks) if marks else legend)
    return tuple("\n".join(block.text for block in take_side(blocks, side)) for side in ("before", "after"))


@pytest.mark.parametrize(
    ("text", "inserts", "deletes"),
    [
        ("New rule text is in italics and deleted text is [bracketed].", "italic", "brackets"),
        ("Matter in bolded italics is new; matter between brackets is to be omitted.", "bold italic", "brackets"),
        ("Insertions appear in green and deletions in red.", "green", "red"),
        ("Blue text is added. Red text is removed.", "blue", "red"),
        ("Additions are blue; red text is deleted.", "blue", "red"),
        ("Additions are in blue underline; deletions are in red strikethrough.", "underline", "strike"),
        ("Additions are in red; deletions are in red strikethrough.", "red", "strike"),
        ("Red additions are underlined.", "underline", ""),
    ],
)
def test_what_a_legend_names(text, inserts, deletes):
    legend, _, _ = find_legend(text)
    assert (legend.inserts, legend.deletes) == (set(inserts.split()), set(deletes.split()))


@pytest.mark.parametrize("text", ["Green material is removed.", "Red is added and green is removed.", "Use blue text."])
def test_a_colour_alone_is_no_legend(text):
    assert find_legend(text) is None


@pytest.mark.parametrize(
    ("digits", "name"),
    [
        ("C00000", "RED"),
        ("0070C0", "BLUE"),
        ("00B050", "GREEN"),
        ("7030A0", "PURPLE"),
        ("333340", "NONE"),
        ("auto", "NONE"),
    ],
)
def test_an_ink_has_the_name_that_a_reader_would_give_it(digits, name):
    assert colour_of_hex(digits) == Style[name]


TINTED = p(
    "Pay ", r("six", "<color val='FF0000'/>"), " ", r("ten", "<color val='0000FF'/>"), r(" gold", "<i/>"), " coins."
)


@pytest.mark.parametrize(
    ("legend", "marks", "before", "after"),
    [
        ("", None, "Pay six ten gold coins.", "Pay six ten gold coins."),
        ("Additions are in blue, deletions in red.", None, "Pay six gold coins.", "Pay ten gold coins."),
        ("New text is italicized.", None, "Pay six ten coins.", "Pay six ten gold coins."),
        ("", "blue,italics,red", "Pay six coins.", "Pay ten gold coins."),
        ("", "inserted=red,deleted=blue", "Pay ten gold coins.", "Pay six gold coins."),
    ],
)
def test_italics_and_colours_mean_only_what_they_are_said_to(legend, marks, before, after):
    assert sides(docx(p(legend or " ") + TINTED), marks) == (before, after)


def test_a_colour_has_one_meaning():
    with pytest.raises(RegdiffError, match="two meanings"):
        named_legend("red,inserted=red")


def test_underlines_stand_in_for_italics_that_are_not_there():
    assert sides("Additions are italicized; deletions are bracketed.\nPay [six] <u>ten</u>.") == (
        "Pay six.",
        "Pay ten.",
    )


def test_italics_on_the_pages_before_a_legend_are_emphasis():
    runs = [Run("See above.", Style.ITALIC, Place(1)), Run("Additions are italicized.", place=Place(2))]
    blocks = [Paragraph((run,)) for run in (*runs, Run("Pay now.", Style.ITALIC, Place(2)))]
    assert [block.text for block in take_side(interpret(*lift_legend(blocks, [])), "before")] == ["See above."]


@pytest.mark.parametrize(
    ("text", "is_added"),
    [
        ("These are graded:\nWinter Oats\n<u>Spring Rye</u>\nSummer Corn", True),
        ("These are graded:\nWinter Oats\n<u>Spring Rye</u>\nEach is weighed.", True),
        ("**1. Oats**\nDry them.\n**<u>2. Spring Rye</u>**\nSift it.\n**3. Corn**\nShell it.", True),
        ("**<u>1. Oats</u>**\nDry them.\n**<u>2. Spring Rye</u>**\nSift it.", False),
        ("<u>Oats</u>\nDry them well.\n<u>Spring Rye</u>\nSift it well.", False),
    ],
)
def test_under_a_legend_only_the_usual_look_of_headings_is_no_addition(text, is_added):
    before, after = sides(UNDERLINES + text)
    assert ("Spring Rye" not in before, "Spring Rye" in after) == (is_added, True)


@pytest.mark.parametrize(
    ("between", "last", "is_added"),
    [
        (40, "File <u>at once</u>.", False),
        (3, "File <u>at once</u>.", True),
        (40, "File ~~soon~~ <u>at once</u>.", True),
    ],
)
def test_one_strike_does_not_make_a_long_text_a_blackline(between, last, is_added):
    filler = "".join(f"The clerk counts bin {'x' * n} daily.\n" for n in range(between))
    before, after = sides(f"Pay ~~gladly~~ now.\n{filler}{last}")
    assert ("at once" not in before, "gladly" in after) == (is_added, False)


def test_italics_alone_mark_nothing():
    assert not is_marked(interpret([Paragraph((Run("Pay.", Style.ITALIC | Style.RED),))], None, announced=True))


@pytest.mark.parametrize("page", ["{}\n{}", "<html><body><p>{}<p>{}", "<html><body><pre>{}\n{}</pre>"])
@pytest.mark.parametrize(
    ("legend", "text"),
    [
        ("Additions are italicized; deletions are bracketed.", "Pay [six] <em>ten</em>."),
        (
            "Additions are italicized; deletions are bracketed.",
            'Pay [six] <span style="font-style: italic">ten</span>.',
        ),
        ("Additions are blue; deletions are red.", 'Pay <font color="#c00">six</font> <font color=navy>ten</font>.'),
        (
            "Additions are green; deletions are struck.",
            'Pay <s>six</s> <span style="color: rgb(0, 50%, 0)">ten</span>.',
        ),
    ],
)
def test_tags_give_italics_and_colours(page, legend, text):
    assert sides(page.format(legend, text)) == ("Pay six.", "Pay ten.")


@pytest.mark.parametrize("word", ["*ten*", "_ten_", "***ten***"])
def test_markdown_gives_italics(word):
    assert sides(f"Additions are italicized; deletions are bracketed.\nPay [six] {word}.") == ("Pay six.", "Pay ten.")
