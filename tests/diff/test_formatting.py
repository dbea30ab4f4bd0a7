import zipfile

import pytest

import regdiff
from regdiff.api import read_bytes
from tests.readers.word import docx, level, lists, numbered, p, r, tbl, tc, tr
from tests.samples import parsed, resolved

LINES = ["Members pay their dues in advance.", "Guests sign the book at the door.", "Dogs wait outside the hall."]


def page(body, css=""):
    return f"<!doctype html><html><head><style>{css}</style></head><body>{body}</body></html>".encode()


def compared(old, new, **options):
    return regdiff.compare(read_bytes(old, "old"), read_bytes(new, "new"), **{"formatting": True, **options})


def told(old, new):
    return [(change.new, change.reason) for change in compared(old, new).changes if change.unit == "formatting"]


def style(name, look="", more=""):
    return f"<style type='paragraph' styleId='{name}'><name val='{name}'/>{more}<rPr>{look}</rPr></style>"


@pytest.mark.parametrize(
    ("look", "reason"),
    [
        ("<b/>", "now bold"),
        ("<u val='single'/>", "now underlined"),
        ("<i/><sz val='18'/>", "now italic; size 10 to 9 pt"),
    ],
)
def test_a_stretch_in_word_is_one_change(look, reason):
    old, new = docx(p(LINES[0])), docx(p("Members ", r("pay their", look), r(" dues", look), " in advance."))
    assert told(old, new) == [("pay their dues", reason)]
    assert not compared(old, new).differs
    assert not compared(old, new, formatting=False).changes


def test_the_same_look_by_other_means_is_no_change():
    styled = docx(p(LINES[0], props="<pStyle val='Loud'/>"), styles=style("Loud", "<b/><sz val='24'/>"))
    assert told(docx(p(r(LINES[0], "<b/><sz val='12pt'/>"))), styled) == []
    css = ".x { font: bold 150% serif; margin: 0 0 0 48px }"
    old = page(f'<p style="font-size:18pt;padding-left:.5in"><strong>{LINES[0]}</strong></p>')
    assert told(old, page(f'<p class="x">{LINES[0]}</p>', css)) == []


def test_a_whole_style_is_one_change():
    body = "".join(
        p(f"Topic {word}", props="<pStyle val='Topic'/>") + p(line) for word, line in zip("ABC", LINES, strict=True)
    )
    old, new = (docx(body, styles=style("Topic", f"<sz val='{size}'/>")) for size in (32, 28))
    assert told(old, new) == [("Topic A", "size 16 to 14 pt throughout the style “topic” (3 places)")]


def test_a_whole_page_is_one_change_and_hides_no_other():
    body = "".join(f"<p>{line}</p>" for line in LINES)
    new = page(body.replace("the book", "<em>the book</em>"), "body { font-size: 9pt }")
    assert [reason for _, reason in told(page(body), new)] == ["size 12 to 9 pt throughout (3 places)", "now italic"]


def test_an_indent_comes_from_the_list():
    def listed(twips):
        indent = f"<pPr><ind left='{twips}' hanging='360'/></pPr>"
        return docx(p(LINES[0]) + p(LINES[1], props=numbered()), numbering=lists(level(0, "bullet", "-", indent)))

    assert told(listed(720), listed(1440)) == [(LINES[1][:-1], "indent 36 to 72 pt")]


def test_formatting_stands_in_order_among_changes_of_words():
    old = page("".join(f"<p>{line}</p>" for line in LINES))
    new = old.replace(b"dues", b"fees").replace(b"book", b"<b>book</b>").replace(b"hall", b"club")
    result, plain = compared(old, new), compared(old, new, formatting=False)
    assert [(change.id, change.new) for change in result.changes] == [(1, "fees"), (2, "book"), (3, "club")]
    assert all(resolved(result, side) == resolved(plain, side) for side in ("old", "new"))


def test_a_stretch_runs_through_a_label_and_a_changed_word():
    old = page(f"<p>1. {LINES[0]}</p><p>2. {LINES[1]}</p>")
    new = old.replace(b"<p>2", b"<p style='margin-left:1in'>2").replace(b"book", b"list")
    assert told(old, new) == [("2. Guests sign the list at the door", "indent 0 to 72 pt")]


def test_a_cell():
    def table(look):
        return docx(tbl(tr("Item", "Fee"), tr("Seat", tc(p(r("forty", look)))), tr("Locker", "ten")))

    assert told(table("<b/>"), table("")) == [("forty", "no longer bold")]


def test_an_underline_that_marks_an_insertion_is_no_formatting():
    legend = "<p>(additions are underlined; deletions are struck through)</p>"
    old = page(f"<p>{LINES[0]}</p>")
    assert told(old, page(f"{legend}<p>Members pay their <s>fees</s> <u>dues</u> in advance.</p>")) == []


def test_other_formats_say_that_it_was_not_compared():
    result = regdiff.compare(parsed(LINES[0]), parsed(LINES[1]), formatting=True)
    assert [notice.code for notice in result.warnings] == ["formatting-not-compared"]


@pytest.mark.parametrize("suffix", ["txt", "html", "md", "json", "csv", "docx"])
def test_every_output_gives_the_reason_and_strikes_nothing(tmp_path, suffix):
    old, path = page(f"<p>{LINES[0]}</p>"), tmp_path / f"out.{suffix}"
    regdiff.write(compared(old, old.replace(b"dues", b"<b>dues</b>")), path)
    if suffix == "docx":
        with zipfile.ZipFile(path) as package:
            text = "".join(package.read(name).decode() for name in package.namelist())
    else:
        text = path.read_text()
    assert "now bold" in text
    assert not any(sign in text for sign in ("<del>dues", "[-dues", "<w:del "))
