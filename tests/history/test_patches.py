"""Filings as patches on the text in force, whose exchange and rule keep their identity."""

import random
from datetime import date

import pytest

import regdiff
from tests.history.archives import held, story

LEGAL = "Yarrow Grain Exchange, Inc."
FEES = "710. DUES\n\n710.A. Seats\n\nA seat costs {} a year.\n\n710.B. Booths\n\nA booth costs {} a year."
FEES += "\n\n710.C. Relief\n\nThe Board may forgive dues."
BOOKS = "{} BOOKS\n\nA member keeps its books for {} years."
VISITS = "{} VISITS\n\nStaff may visit a member at any hour."


def mark(old, new):
    return f"~~{old}~~ <u>{new}</u>"


def filed(text, month, *, made=None, short="YGX", legal=LEGAL, number=None):
    """A filing that takes effect on the 20th of a month, and was made on the 1st of that month or of `made`."""
    defined = f"(“{short}”)" if short else "(the “Exchange”)"
    return (
        f"{date(2030, made or month, 1):%B} 1, 2030\n\n"
        f"Re: CFTC Regulation 40.6(a) Certification. Submission No. 30-{number or month:03}\n\nDear Secretary:\n\n"
        f"{legal} {defined} certifies this change, effective {date(2030, month, 1):%B} 20, 2030.\n\n"
        f"Sincerely,\n\n/s/ Counsel\n\nExhibit A\n\n{text}\n"
    )


def said(archive, address, month=12, **options):
    return " ".join(s.text for s in archive.show(address, date(2030, month, 25), **options).sections)


def changes(archive):
    return [[(c.op, c.old, c.new) for c in entry.changes if c.significance != "noise"] for entry in archive.log()]


FIRST = filed(FEES.format("$10", "$20"), 1)


def test_one_filer_has_one_history_under_any_name(tmp_path):
    later = filed(FEES.format(mark("$10", "$11"), "$20"), 2, short="Yarrow")
    last = filed(FEES.format("$11", mark("$20", "$21")), 3, short=None)
    archive = held(tmp_path, last, later, FIRST)
    assert [part.address for part in archive.parts()] == ["rule/YGX/710"]
    assert [exact for _, exact, _ in story(archive)] == [True] * 3
    assert said(archive, "yarrow 710") == said(archive, f"{LEGAL} 710") == said(archive, "ygx 710")


@pytest.mark.parametrize("short", ["YGX", None])
@pytest.mark.parametrize(
    "text", [FEES, "Rule 710 Dues Table\n\n| Seat | Booth |\n|---|---|\n| {} | {} |", "Price List\n\nPay {} or {}."]
)
def test_two_filers_share_no_history(tmp_path, short, text):
    other = filed(text.format("$7", "$8"), 2, short=short, legal="Yukon Gold Exchange LLC")
    archive = held(tmp_path, filed(text.format("$10", "$20"), 1, short=short), other)
    assert len(archive.parts()) == 2
    assert changes(archive) == [[], []]


@pytest.mark.parametrize(
    "title", ["Price List", "YGX PRICE LIST", "Amended Price List (Clean Copy)", "2031 Price List"]
)
def test_an_exhibit_is_known_by_its_title(tmp_path, title):
    later = filed(f"{title}\n\nA badge costs $6.", 2).replace("Exhibit A", "Appendix C")
    archive = held(tmp_path, filed("Price List\n\nA badge costs $5.", 1), later)
    assert [part.series for part in archive.parts()] == ["Price List"]
    assert ("$5", "$6") in story(archive)[1][2]


def test_a_rule_keeps_its_history_under_a_new_number(tmp_path):
    moved = filed(BOOKS.format(mark("711.", "715."), "six"), 3)
    later = filed(BOOKS.format("715.", mark("six", "nine")), 4)
    archive = held(tmp_path, filed(BOOKS.format("711.", "six"), 1), moved, later)
    assert [[op for op, _, _ in each] for each in changes(archive)] == [[], ["renumber"], ["replace"]]
    assert "six" in said(archive, "711", 2) and "nine" in said(archive, "715")
    assert len(archive.log("715")) == 3
    assert {span.effective.month for span in archive.blame("715")} == {1, 4}
    with pytest.raises(regdiff.RegdiffError):
        archive.show("711")


def test_rules_move_up_to_make_room_for_a_new_one(tmp_path):
    first = filed(f"{BOOKS.format('711.', 'six')}\n\n{VISITS.format('712.')}", 1)
    new = "<u>711. BADGES</u>\n\n<u>A member wears a badge.</u>"
    shifted = filed(f"{new}\n\n{BOOKS.format(mark('711.', '712.'), 'six')}\n\n{VISITS.format(mark('712.', '713.'))}", 3)
    archive = held(tmp_path, first, shifted)
    assert sorted(op for op, _, _ in changes(archive)[-1]) == ["insert", "renumber", "renumber"]
    assert "books" in said(archive, "711", 2) and "badge" in said(archive, "711")
    assert "visit" in said(archive, "712", 2) and "books" in said(archive, "712")


def test_a_rule_takes_the_number_of_a_struck_one(tmp_path):
    first = filed(f"{BOOKS.format('711.', 'six')}\n\n{VISITS.format('712.')}", 1)
    struck = "~~711. BOOKS~~\n\n~~A member keeps its books for six years.~~"
    archive = held(tmp_path, first, filed(f"{struck}\n\n{VISITS.format(mark('712.', '711.'))}", 3))
    assert sorted(op for op, _, _ in changes(archive)[-1]) == ["delete", "renumber"]
    assert "books" in said(archive, "711", 2) and "visit" in said(archive, "711")


def test_a_filing_made_before_a_renumbering_still_amends_the_rule(tmp_path):
    moved = filed(BOOKS.format(mark("711.", "715."), "six"), 3)
    late = filed(BOOKS.format("711.", mark("six", "nine")), 4, made=2)
    archive = held(tmp_path, filed(BOOKS.format("711.", "six"), 1), moved, late)
    assert "nine" in said(archive, "715")


@pytest.mark.parametrize(
    ("text", "op"),
    [
        ("<u>710.D. Lockers</u>\n\n<u>A locker is free.</u>", "insert"),
        ("~~710.B. Booths~~\n\n~~A booth costs $20 a year.~~", "delete"),
    ],
)
def test_a_section_comes_or_goes_without_its_rule(tmp_path, text, op):
    archive = held(tmp_path, FIRST, filed(f"YGX Rulebook\n\n{text}", 2))
    assert [[each[0] for each in entry] for entry in changes(archive)] == [[], [op]]
    assert "$10" in said(archive, "710") and "forgive" in said(archive, "710")


@pytest.mark.parametrize("seat", ["$10", "$11"], ids=["on the old text", "on the pending one"])
def test_filings_that_cross_commute(tmp_path, seat):
    slow = filed(FEES.format(mark("$10", "$11"), "$20"), 6, made=2)
    archive = held(tmp_path, FIRST, slow, filed(FEES.format(seat, mark("$20", "$21")), 3))
    assert story(archive)[1:] == [("2030-03-20", True, [("$20", "$21")]), ("2030-06-20", True, [("$10", "$11")])]


def test_a_filing_that_crosses_another_still_shows_an_absent_one(tmp_path):
    slow = filed(FEES.format(mark("$10", "$11"), "$20").replace("Board", "President"), 6, made=2)
    archive = held(tmp_path, FIRST, slow, filed(FEES.format("$10", mark("$20", "$21")), 3))
    assert story(archive)[2:] == [
        ("2030-06-19", False, [("Board", "President")]),
        ("2030-06-20", True, [("$10", "$11")]),
    ]


@pytest.mark.parametrize("month", [3, 6])
def test_a_mark_that_does_not_fit_is_a_warning(tmp_path, month):
    one = filed(FEES.format(mark("$10", "$11"), "$20"), 3, made=2)
    other = filed(FEES.format(mark("$10", "$12"), "$20"), month, made=2, number=9)
    shown = held(tmp_path, FIRST, one, other).show("710.A")
    assert "$11" in shown.sections[0].text
    assert [notice.code for notice in shown.warnings] == ["conflict"]


@pytest.mark.parametrize("text", ["A booth costs $25 a year.", "Booths are let by auction each spring."])
def test_a_clean_excerpt_leaves_the_rest_standing(tmp_path, text):
    archive = held(tmp_path, FIRST, filed(f"710. DUES\n\n710.B. Booths\n\n{text}", 2))
    assert [s.text for s in archive.show("710").sections[1:]] == [
        "A seat costs $10 a year.",
        text,
        "The Board may forgive dues.",
    ]


def test_clean_excerpts_of_one_day_both_count(tmp_path):
    seats = filed("710. DUES\n\n710.A. Seats\n\nA seat costs $15 a year.", 2)
    booths = filed("710. DUES\n\n710.B. Booths\n\nA booth costs $25 a year.", 2, number=9)
    text = said(held(tmp_path, FIRST, seats, booths), "710")
    assert "$15" in text and "$25" in text and "forgive" in text


@pytest.mark.parametrize("title", ["Rule 710 Limit Table", "Limit Schedule"])
@pytest.mark.parametrize("cell", ["9", mark(2, 9)])
@pytest.mark.parametrize("sign", ["", "* * *\n\n"])
def test_one_row_leaves_the_others_standing(tmp_path, title, cell, sign):
    head = "| Crop | Lots |\n|---|---|\n"
    first = filed(f"{title}\n\n{head}| Oats | 1 |\n| Rye | 2 |\n| Spelt | 3 |", 1)
    archive = held(tmp_path, first, filed(f"{title}\n\n{sign}{head}| Rye | {cell} |\n\n{sign}", 2))
    assert story(archive)[1:] == [("2030-02-20", True, [("2", "9")])]


@pytest.mark.parametrize("seed", range(4))
def test_any_order_of_adding_gives_one_history(tmp_path, seed):
    chance = random.Random(seed)
    months = chance.sample(range(3, 10), 4)
    texts = [
        FIRST,
        filed(BOOKS.format("711.", "six"), 1, short="Yarrow", number=50),
        filed(BOOKS.format("711.", "two"), 2, legal="Yukon Gold Exchange LLC"),
        filed(FEES.format(mark("$10", "$11"), "$20"), months[0], made=2, short=None),
        filed(FEES.format("$10", mark("$20", "$21")), chance.choice(months[:2]), made=2, number=60),
        filed(BOOKS.format(mark("711.", "715."), "six"), months[2], made=2),
        filed(BOOKS.format("711.", mark("six", "nine")), months[3], made=2),
    ]
    histories = []
    for _ in range(3):
        chance.shuffle(texts)
        archive = held(tmp_path, texts[0])
        for text in texts[1:]:
            archive.log()  # what is built meanwhile must not outlive the next file
            (tmp_path / "next").write_text(text, encoding="utf-8")
            archive.add(tmp_path / "next")
        histories.append((archive.parts(), story(archive), said(archive, "ygx 710"), said(archive, "ygx 715")))
    assert histories[0] == histories[1] == histories[2]
    assert all(word in " ".join(histories[0][2:]) for word in ("$11", "$21", "nine"))
    assert all(exact for _, exact, _ in histories[0][1])


def test_an_excerpt_with_its_clean_copy_leaves_the_rest_standing(tmp_path):
    booths = "710. DUES\n\n710.B. Booths\n\nA booth costs {} a year."
    both = f"{booths.format(mark('$20', '$25'))}\n\nExhibit B\n\n{booths.format('$25')}"
    assert story(held(tmp_path, FIRST, filed(both, 2)))[1:] == [("2030-02-20", True, [("$20", "$25")])]


@pytest.mark.parametrize("legal", ["YGX Inc.", "Yarrow Graln Exchange, Inc.", "YARROW GRAIN EXCHANGE INC."])
def test_a_loosely_given_legal_name_is_the_same_filer(tmp_path, legal):
    archive = held(tmp_path, FIRST, filed(FEES.format(mark("$10", "$11"), "$20"), 2, legal=legal))
    assert [part.address for part in archive.parts()] == ["rule/YGX/710"]


def test_an_address_may_open_with_a_title_or_the_exchange_of_a_table(tmp_path):
    table = "Rule 710 Dues Table\n\n| Seat | Booth |\n|---|---|\n| {} | $1 |"
    other = filed(table.format("$7"), 2, short="YUKON", legal="Yukon Gold Exchange LLC")
    archive = held(tmp_path, filed(table.format("$9"), 1), other, filed("Price List\n\nA badge costs $5.", 3))
    assert "$7" in said(archive, "yukon table 710") and "$9" in said(archive, "ygx table 710")
    assert "$5" in said(archive, "price list")
