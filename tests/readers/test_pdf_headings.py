"""A PDF's headings and their levels."""

from tests.pdfs import lines, source, text

BODY = "Each member keeps its books at its own office and shows them to the exchange on request."


def headings(*contents, **options):
    return [(block.text, block.level) for block in source(*contents, **options).blocks if block.kind == "heading"]


def test_larger_type_is_a_higher_level_and_a_date_is_no_heading():
    page = text("Members", size=18) + text("Effective May 1, 2030", y=130, size=14) + text("Books", y=160, size=14)
    page += lines(BODY, y=190) + text("Trading", y=230, size=18) + lines(BODY, y=260)
    assert headings(page) == [("Members", 1), ("Books", 2), ("Trading", 1)]


def test_bookmarks_give_headings_that_are_set_as_text():
    inner = "<< /Title (Books of account) /Dest [4 0 R /Fit] >>"
    outline = f"/Outlines << /First << /Title (Members) /Dest [4 0 R /Fit] /First {inner} >> >>"
    page = lines("Members", "", "1.1 Books of account", "", BODY)
    assert headings(page, catalog=outline) == [("Members", 1), ("1.1 Books of account", 2)]
