import io
import re
import zipfile
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from lxml import etree

from regdiff.model.errors import RegdiffError
from regdiff.render.blackline import docx, typeset
from regdiff.render.blackline.docx.xml import W
from tests.diff.test_properties import revisions
from tests.render.office import settled_in_libreoffice
from tests.render.papers import PAIRS, pair, read_back, texts, words
from tests.samples import compared

# The schema's order, for the children that are written.
ORDER = {
    "pPr": "pStyle keepNext pageBreakBefore widowControl numPr pBdr spacing ind jc outlineLvl rPr",
    "rPr": "ins del moveFrom moveTo rFonts b color sz lang",
    "tbl": "tblPr tblGrid tr",
    "tblPr": "tblStyle tblW tblBorders tblLayout tblCellMar",
    "trPr": "cantSplit tblHeader ins del",
    "tcPr": "tcW gridSpan vMerge shd cellIns cellDel",
    "sectPr": "headerReference footerReference pgSz pgMar titlePg",
}


def written(comparison):
    return docx.blackline(typeset.whole(comparison))


def part(data, name="document"):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read(f"word/{name}.xml"))


def count(element, tag):
    return len(list(element.iter(W + tag)))


@pytest.mark.parametrize("name", PAIRS)
def test_rejecting_gives_the_old_text_and_accepting_the_new(name):
    assert read_back(written(pair(name))) == texts(pair(name))


def test_two_filings_read_back_with_their_covers_and_letters(editions):
    assert words(read_back(written(editions))) == words(texts(editions))


@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(revisions())
def test_any_revision_reads_back(sides):
    comparison = compared(*sides)
    assume("\t" not in "".join(texts(comparison)))  # a comma on every line makes a CSV file
    # The reader drops a paragraph in which marks leave only a label or a full stop.
    assume(all(re.search("[a-z]{3}", line) for text in texts(comparison) for line in text.split("\n\n")))
    found, wanted = (
        [text.replace(" ,", ",") for text in both]  # the reader takes a space before a comma for a mark's leftover
        for both in (read_back(written(comparison)), texts(comparison))
    )
    assert found == wanted


def test_libreoffice_rejects_to_the_old_text_and_accepts_to_the_new(tmp_path, editions):
    comparisons = [*map(pair, PAIRS), editions]
    results = settled_in_libreoffice(list(map(written, comparisons)), tmp_path)
    for n, (comparison, sides) in enumerate(zip(comparisons, results, strict=True)):
        for side, text in zip(sides, texts(comparison), strict=True):
            assert words(read_back(side)) == words([text, text]), n


def test_elements_keep_the_schemas_order_and_ids_are_unique(sample):
    data = written(sample)
    for element in (each for name in ("document", "styles", "comments") for each in part(data, name).iter()):
        if order := ORDER.get(etree.QName(element).localname):
            places = [order.split().index(etree.QName(child).localname) for child in element]
            assert places == sorted(places)
    ends = (W + "commentRangeEnd", W + "commentReference", W + "moveFromRangeEnd", W + "moveToRangeEnd")
    ids = [each.get(W + "id") for each in part(data).iter() if each.get(W + "id") and each.tag not in ends]
    assert ids and len(set(ids)) == len(ids)
    assert data == written(sample)


def test_rows_and_columns_are_tracked_as_such():
    body = part(written(pair("table")))
    assert [etree.QName(row[-1]).localname for row in body.iter(W + "trPr")][2::2] == ["del", "ins"]
    assert count(body, "cellDel") == count(body, "cellIns") == 5


def test_a_move_is_tracked_unless_it_would_hide_an_edit():
    plain, edited = (written(pair(name)) for name in ("move", "edited move"))
    assert count(part(plain), "moveFromRangeStart") == count(part(plain), "moveToRangeEnd") == 1
    assert not count(part(edited), "moveTo")
    assert "“five” became “ten”" in "".join(part(edited, "comments").itertext())


def test_a_doubt_gets_a_comment_and_quotes_get_no_mark(twins):
    data = written(twins)
    assert count(part(data, "comments"), "comment") == sum(c.significance == "uncertain" for c in twins.changes) > 0
    assert not count(part(written(compared('A "fee" is due.', "A “fee” is due."))), "ins")


def test_control_characters_are_spelled_out():
    comparison = pair("words")
    data = written(replace(comparison, old=replace(comparison.old, name="a\x1b<b>.txt")))
    assert "a[U+001B]<b>.txt" in "".join(part(data, "header1").itertext())


def test_a_table_too_wide_for_word_is_refused():
    table = "\n".join("|" + "|".join(cell.format(n) for n in range(64)) + "|" for cell in ("c{}", "---", "{}"))
    with pytest.raises(RegdiffError, match="64 columns"):
        written(compared(table, table))
