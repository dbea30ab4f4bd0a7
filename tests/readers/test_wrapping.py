import textwrap

import pytest

from regdiff.clean import clean
from regdiff.readers import read_source
from tests.samples import FILINGS

TEXTS = sorted(FILINGS.glob("*.txt"))
PARAGRAPHS = [
    "## 12. Storage of Grain",
    "A keeper who takes in grain under this chapter must weigh it within three (3) days, and must post a "
    "same-day notice of the weight as Rule 14. requires of every keeper who holds a licence from the Exchange",
    "a. The keeper may charge a ~~flat and wholly non-refundable~~ fee for each same-day notice, but only where the "
    "owner has agreed to it in writing before the grain arrives at the door of the store",
    "b. The owner may inspect the grain on any business day, and the keeper must then open the store and lend "
    "whatever ladders, lamps and scoops the owner may reasonably need for the purpose",
]
TABLE = (
    "| Crop | Where the keeper must hold it | Fee | Day | Note | Seal |\n| --- | --- | --- | --- | --- | --- |\n"
    "| Oats | in a dry bin that stands well clear of the ground and of every outer wall, under a roof that is sound "
    "and has been inspected within the year | 5 | | | ✓ |"
)


def texts(text):
    return [block.text for block in clean(read_source(text.encode())).blocks]


def wrap(text, width, hyphens):
    return "\n".join(
        line if "\t" in line else textwrap.fill(line, width, break_on_hyphens=hyphens, break_long_words=False)
        for line in text.split("\n")
    )


@pytest.mark.parametrize("gap", ["\n\n", "\n"])
@pytest.mark.parametrize("hyphens", [False, True])
@pytest.mark.parametrize("width", range(50, 121, 10))
def test_wrapping_changes_no_paragraph(width, hyphens, gap):
    text = gap.join([PARAGRAPHS[0], *(paragraph + "." for paragraph in PARAGRAPHS[1:])] * 3) + "\n\n" + TABLE
    assert len(texts(text)) == 13
    assert texts(wrap(text, width, hyphens)) == texts(text)


@pytest.mark.parametrize("path", TEXTS, ids=lambda path: path.stem)
@pytest.mark.parametrize("hyphens", [False, True])
@pytest.mark.parametrize("width", [50, 72, 120])
def test_wrapping_a_filing_changes_no_word(path, width, hyphens):
    text = path.read_text("utf-8")
    assert " ".join(texts(wrap(text, width, hyphens))).split() == " ".join(texts(text)).split()


def test_lines_of_uneven_width_are_joined():
    lines = [
        "The keeper shall weigh all grain that comes to the store and",
        "shall write the weight in a book which is open to the",
        "Exchange on every business day, and to the owner of the grain",
        "on request.",
    ]
    assert texts("\n".join([*lines, "No fee is due."])) == [" ".join(lines), "No fee is due."]


def test_unwrapped_lines_stay_apart():
    lines = ["Fee Schedule", "Members pay five dollars.", "Others pay ten dollars.", "Nobody pays twice."]
    assert texts("\n".join(lines)) == lines
