import pytest

from regdiff.clean import clean
from regdiff.clean.omissions import is_end_mark
from regdiff.readers import read_source

PAGE = "The keeper weighs the grain and notes the weight. " * 10 + "That is all."
HEAD, TAIL = "The owner of the grain must pay the keeper for", "each day of storage."
WHOLE = f"{HEAD} {TAIL}"
LETTERHEAD = "9 Mill Lane, Exton, PA 19341 T 610 555 0100 grain.example"


def read(*paragraphs):
    return clean(read_source("\n\n".join(paragraphs).encode()))


def texts(source):
    return [block.text for block in source.blocks]


@pytest.mark.parametrize(
    ("damaged", "mended", "name"),
    [
        ("ownerâ€™s", "owner’s", "mojibake"),
        ("â€œbinâ€", "“bin”", "mojibake"),
        ("Â§ 4 cafÃ©", "§ 4 café", "mojibake"),
        ("oﬃce ﬂoor", "office floor", "ligature"),
        ("cafe\u0301", "café", "combining accent"),
        ("stor\xadage", "storage", "soft hyphen"),
        ("stor\u200bage", "storage", "invisible character"),
    ],
)
def test_characters(damaged, mended, name):
    source = read(damaged)
    assert texts(source) == [mended]
    assert {repair.name for repair in source.repairs} == {name}


@pytest.mark.parametrize(
    ("paragraphs", "joined"),
    [
        ([HEAD, TAIL], WHOLE),
        ([HEAD, "Exchange storage of any kind."], f"{HEAD} Exchange storage of any kind."),
        (["The fee is set by Rule", "14.B. and is final."], "The fee is set by Rule 14.B. and is final."),
        (["The fee is paid in U.S.", "dollars."], "The fee is paid in U.S. dollars."),
        (["The fee is for stor-", "age."], "The fee is for storage."),
        (["The fee is for same-", "day work."], "The fee is for same-day work."),
        (["A co-op pays as a co-", "op."], "A co-op pays as a co-op."),
        (["It covers pre-", "and post-sale work."], "It covers pre- and post-sale work."),
        (["It covers lots 10-", "b and up."], "It covers lots 10-b and up."),
    ],
)
def test_broken_paragraphs_are_joined(paragraphs, joined):
    source = read(*paragraphs)
    assert texts(source) == [joined]
    assert source.repairs[0].name == "broken paragraph"


@pytest.mark.parametrize(
    ("paragraphs", "kept", "aside"),
    [
        ([HEAD, "Page 2 of 9", TAIL], [WHOLE], ["Page 2 of 9"]),
        ([HEAD, "- 2 -", TAIL], [WHOLE], ["- 2 -"]),
        ([HEAD, LETTERHEAD, TAIL], [WHOLE], [LETTERHEAD]),
        ([PAGE, LETTERHEAD, PAGE], [PAGE, PAGE], [LETTERHEAD]),
        ([HEAD, "Grain Rules | Page 2", TAIL], [WHOLE], ["Grain Rules | Page 2"]),
        ([HEAD, "1", TAIL, PAGE, "2", PAGE], [WHOLE, PAGE, PAGE], ["1", "2"]),
        (["Grain Rules", PAGE, HEAD, "Grain Rules", TAIL], ["Grain Rules", PAGE, WHOLE], ["Grain Rules"]),
        ([PAGE, "Draft", "\f" + PAGE, "Draft", "\f" + PAGE, "Draft"], [PAGE] * 3, ["Draft"] * 3),
    ],
)
def test_furniture_is_set_aside_and_listed(paragraphs, kept, aside):
    source = read(*paragraphs)
    assert texts(source) == kept
    assert [repair.old for repair in source.repairs if not repair.new] == aside


@pytest.mark.parametrize(
    "paragraphs",
    [
        ["Definitions", "bin means a place for grain."],
        ["The keeper must weigh; and", "(b) store the grain."],
        ["Use the form on page 3", "Use the form on page 4"],
        ["Fees ...... Page 3", "Bins ...... Page 4"],
        ["Notices go to:", LETTERHEAD],
        ["Notices go to the address below.", LETTERHEAD],
        ["1", PAGE, "2", PAGE, "3", PAGE],
        ["Tier 1", PAGE, "\fTier 2", PAGE, "\fTier 3", PAGE],
        [PAGE, "Reserved", PAGE, "Reserved", PAGE, "Reserved"],
        ["SÃO PAULO, 10² m"],
    ],
)
def test_sound_text_is_left_alone(paragraphs):
    source = read(*paragraphs)
    assert texts(source) == [paragraph.strip() for paragraph in paragraphs]
    assert not source.repairs


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("***", ["omission"]),
        (r"\* \* \*", ["omission"]),
        ("* " * 150, ["omission"]),
        (". . .", ["omission"]),
        ("[Parts 3 to 5 are unchanged.]", ["omission"]),
        ("(Remainder of chapter omitted)", ["omission"]),
        ("The remainder of Rule 14.B. is unchanged.", ["omission"]),
        ("(a) No change.", ["text", "omission"]),
        ("* * * Fees are due.", ["omission", "text"]),
        ("Fees are due. * * *", ["text", "omission"]),
        ("[Intentionally omitted]", ["text"]),
        ("[Reserved]", ["text"]),
        ("(Open orders are not changed by a halt.)", ["text"]),
        ("The rest of the order remains unchanged.", ["text"]),
        ("Oats***", ["text"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_omissions(text, kinds):
    assert [block.kind for block in read(text).blocks] == kinds


def test_an_end_mark_differs_from_other_omissions():
    assert [is_end_mark(block) for block in read("***", "[End of Chapter]").blocks] == [False, True]


def test_a_line_of_a_repeated_sentence_is_no_running_header():
    source = read(*[HEAD, "Exchange Storage", "and for nothing else.", PAGE] * 3)
    assert " ".join(texts(source)).count("Exchange Storage") == 3


def test_a_footer_is_set_aside_though_the_last_page_is_short():
    pages = [(PAGE, "Gulliver Group", f"Page {n} of 4") for n in (1, 2, 3)]
    source = read(*pages[0], *pages[1], *pages[2], "The keeper signs.", "Gulliver Group", "Page 4 of 4")
    assert texts(source) == [PAGE, PAGE, PAGE, "The keeper signs."]
