import re
import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from regdiff.clean import clean
from regdiff.clean.marks import interpret, lift_legend
from regdiff.clean.sides import take_side
from regdiff.readers import read_source

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=300)
SYNTAX = [
    *"* ** *** ~~ _ ` ``` # > | |---| - -- \\ [ ] ( ) (( )) ![".split(),
    *"](http://x.example) <!-- --> & &amp; . : • a. (i) 1 2".split(),
    *"<u> </u> <s> </s> <p> </p> <div> </div> <table> </table> <tr> <td> </td> <ol> <li> </ol> <br> ﬁ â€ \xad".split(),
    *[" ", "\t", "\f", "\n", "\n", "\n", "\n\n", "Page 3", "the keeper must weigh all of the grain and", "Grain Rules"],
    "additions underlined; deletions bracketed",
]


def stages(text):
    source = clean(read_source(text.encode()))
    repairs = list(source.repairs)
    blocks = interpret(*lift_legend(source.blocks, repairs))
    return source, [take_side(blocks, "before"), take_side(blocks, "after")]


@SEEDED
@given(st.text(st.characters(exclude_categories=["Cs", "Cc"])))
def test_no_text_is_refused(text):
    source, _ = stages(f"Kept.\n\n{text}")
    assert source.blocks[0].text == "Kept."


@SEEDED
@given(st.lists(st.one_of(st.none(), st.sampled_from(SYNTAX), st.sampled_from(SYNTAX)), max_size=50))
def test_no_word_vanishes_unlisted(pieces):
    # Inside an HTML element a comment is markup, which the reader of text lists and the reader of HTML does not.
    if any(piece in ("</p>", "</div>", "</table>", "</ol>") for piece in pieces):
        pieces = [piece for piece in pieces if piece != "<!--"]
    text = "".join(f" zq{n}z " if piece is None else piece for n, piece in enumerate([*pieces, None]))
    source, _ = stages(text)
    seen = " ".join([*(block.text for block in source.blocks), *(r.old for r in source.repairs if not r.new)])
    assert set(re.findall(r"zq\d+z", seen)) == set(re.findall(r"zq\d+z", text))


@pytest.mark.parametrize(
    "unit", ["*", "* ", "[", "[a](http:", "<", "<a b=c", "<!--", "|", "-|", " ", "\r", "~~a ", "((", "1.", "<div>\n\n"]
)
def test_a_long_line_takes_linear_time(unit):
    def seconds(size):
        start = time.process_time()
        stages(f"x {unit * (size // len(unit))} y</div>")
        return time.process_time() - start

    # Eight times the text would take 64 times as long in quadratic time.
    assert seconds(80_000) < 24 * seconds(10_000) + 0.2
