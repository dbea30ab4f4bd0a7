"""Any one change to the words on a PDF's pages shows, and the same words written again show none."""

import random
import re

import pytest

import regdiff
from tests.pdfs import annotation, bar, grid, lines, pdf, text
from tests.samples import parsed

SLANT = "0.707 0.707 -0.707 0.707"
PARTS = {
    "header": "Orchard Exchange tariff for grade 4 fruit",
    "footer": "Late orders bear a levy of $0.35 each",
    "margin": "Lodged under docket 7731",
    "watermark": "Valid for 60 days",
    "first": "1. Storage. A grower shall pay $14.50 for each crate kept over 9 days.",
    "second": "2. Cooling. The keeper must hold the rooms at -2 degrees or lower.",
    "third": "3. Claims. A buyer may claim within 21 days, for losses of >5% only.",
    "head": "Rebate",
    "name": "Pears",
    "cell": "+0.75",
    "footnote": "Crates above 30 kilograms count twice.",
    "comment": "Ask whether 12 crates suffice",
    "typed": "Approved for 8 growers",
    "field": "Deposit 4200",
    "link": "https://example.com/tariff/17",
    "covered": "Members save 15% in winter",
    "white": "Agents keep 3 crates",
}
TOKEN = re.compile(r"[A-Za-z]{3,}|\d+|[-+>$%]")
SIGNS = {"-": "+", "+": "-", ">": "<", "$": "£", "%": "¢"}


def written(parts, shift=0):
    """`shift` moves the body, as another printer would."""
    x, y = 72 + shift, 130 + shift
    furniture = text(parts["header"], y=40) + text(parts["footer"], y=750)
    furniture += text(parts["margin"], 30, 500, turn="0 1 -1 0") + text(parts["watermark"], 150, 620, 30, turn=SLANT)
    first = text(parts["first"], x, y) + text("1", x + 6 * len(parts["first"]), y - 4, 6)
    first += grid([["Fruit", ""], [parts["name"], parts["cell"]]], x, y + 40, height=60)
    first += text(parts["head"], x + 170, y + 90, turn=SLANT)
    first += bar(72, 680, 140) + text("1", 72, 692, 5) + text(parts["footnote"], 78, 695, 8)
    first += text(parts["covered"], x, y + 220) + f"q 1 g {bar(x - 2, y + 217, 300, 14)} Q "
    second = lines(parts["second"], "", parts["third"], x=x, y=y) + f"q 1 g {text(parts['white'], x, y + 100)} Q "
    notes = [
        annotation("Text", 560, 200, 580, 220, f"/Contents <{parts['comment'].encode('latin-1').hex()}>"),
        annotation("FreeText", 72, 420, 400, 440, f"/Contents ({parts['typed']})"),
        annotation("Widget", 72, 460, 400, 480, f"/FT /Tx /T (sum) /V ({parts['field']})"),
        annotation("Link", x + 16, y - 10, x + 64, y + 3, f"/A << /S /URI /URI ({parts['link']}) >>"),
    ]
    pages = [furniture + body + text(f"Page {n}", 280, 770) for n, body in enumerate((first, second), 1)]
    return parsed(pdf(*pages, page=f"/Annots [{' '.join(notes)}]"))


def changed(words, chance):
    token = chance.choice(list(TOKEN.finditer(words)))
    old = token[0]
    new = str(int(old) + chance.randint(1, 8)) if old.isdecimal() else SIGNS.get(old, "never")
    return words[: token.start()] + new + words[token.end() :]


def shown(old, new):
    return [change for change in regdiff.compare(old, new).changes if change.significance != "noise"]


@pytest.mark.parametrize("part", PARTS)
def test_any_one_change_shows(part):
    chance, old = random.Random(part), written(PARTS)
    for words in sorted({changed(PARTS[part], chance) for _ in range(12)}):
        assert shown(old, written(PARTS | {part: words}, chance.choice((0, 7)))), words


@pytest.mark.parametrize("shift", [0, 3.3, 11])
def test_the_same_content_written_again_shows_nothing(shift):
    assert shown(written(PARTS), written(PARTS, shift)) == []
