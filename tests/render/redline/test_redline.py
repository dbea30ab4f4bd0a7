import json
from dataclasses import replace

import pytest
from click.testing import CliRunner

import regdiff
from regdiff.cli import program
from regdiff.render.blackline import redline
from tests.readers.word import MAIN, numbered, opening, p, r, sign, tbl, tr
from tests.render.office import settled_in_libreoffice
from tests.render.redline.files import (
    STYLES,
    W,
    assert_sound,
    call,
    comments,
    compared,
    content,
    link,
    marks,
    numbering,
    package,
    part,
    picture,
    settled,
    tracked,
    unzipped,
    zipped,
)
from tests.samples import parsed, shared

FEE, RECORDS, AUDIT = "A member pays the fee in ten days.", "Records are kept for five years.", "The Board may audit."
SEPARATORS = "".join(
    f"<footnote type='{kind}' id='{n}'>{p()}</footnote>"
    for n, kind in enumerate(("separator", "continuationSeparator"))
)


def listed(*items, key=1, **parts):
    return package("".join(p(each, props=numbered(0, key)) for each in items), numbering=numbering(key), **parts)


def note(words, number=2):
    return f"<footnote id='{number}'>{p(words)}</footnote>"


def table(*rows):
    return package(p("Fees") + tbl(*(tr(*row.split()) for row in rows)) + p())


def text(data):
    return parsed(data).text()


PAIRS = {
    "words": (package(p(FEE)), package(p(FEE.replace("ten", "two")))),
    "item added": (listed(FEE, AUDIT), listed(FEE, RECORDS, AUDIT, key=7)),
    "last item gone": (listed(FEE, RECORDS, AUDIT), listed(FEE, RECORDS)),
    "move": (listed(FEE, RECORDS, AUDIT, "All is due."), listed(RECORDS, AUDIT, FEE, "All is due.")),
    "split": (package(p(f"{FEE} {RECORDS}")), package(p(FEE) + p(RECORDS))),
    "note": (
        package(p(FEE, call(2)), footnotes=note("In cash.")),
        package(p(FEE, call(2)), footnotes=note("In kind.")),
    ),
    "first note gone": (
        package(p(FEE, call(2)) + p(AUDIT, call(3)), footnotes=SEPARATORS + note("In cash.") + note("Yearly.", 3)),
        package(p(FEE) + p(AUDIT, call(2)), footnotes=SEPARATORS + note("Yearly.")),
    ),
    "rows": (table("Item Fee", "Silk 1", "Ore 2", "Tea 3"), table("Item Fee", "Silk 5", "Tea 3", "Oil 4")),
    "link": (package(p("See ", link("fees", "the list"), ".")), package(p("See ", link("fees", "the new list"), "."))),
}


@pytest.mark.parametrize("name", PAIRS)
def test_regdiff_reads_both_texts_back(name):
    old, new = PAIRS[name]
    made = parsed(tracked(old, new))
    assert (made.text("before"), made.text("after")) == (text(old), text(new))


def test_libreoffice_rejects_to_the_old_text_and_accepts_to_the_new(tmp_path):
    results = settled_in_libreoffice([tracked(*each) for each in PAIRS.values()], tmp_path)
    for (name, sources), sides in zip(PAIRS.items(), results, strict=True):
        assert list(map(text, sides)) == list(map(text, sources)), name


def test_only_the_changed_words_are_tracked_and_live_numbers_are_not_typed():
    assert marks(tracked(*PAIRS["words"])) == [("del", "ten"), ("ins", "two")]
    assert marks(tracked(*PAIRS["item added"])) == [("ins", RECORDS)]
    assert marks(tracked(*PAIRS["move"])) == [("moveFrom", FEE), ("moveTo", FEE)]
    assert marks(tracked(*PAIRS["note"]), "footnotes") == [("del", "cash"), ("ins", "kind")]


def test_a_footer_is_tracked_where_it_stands_and_its_page_number_is_not():
    old, new = (
        package(p(FEE), footer=p(f"Fee ${fee}, page ", opening("PAGE"), r(page), sign("end")))
        for fee, page in (("5", "1"), ("6", "9"))
    )
    assert marks(tracked(old, new), "footer") == [("del", "$5"), ("ins", "$6")]


def test_a_header_a_note_and_a_picture_that_only_the_old_file_has_come_back_on_rejecting():
    old = package(p(FEE, call(2), picture("red")), footnotes=note("In cash."), header=p("Draft of May"))
    made = tracked(old, package(p(FEE)))
    assert_sound(made)
    assert content(settled(made, accept=False)) == content(old)
    assert marks(made, "header") == [("del", "Draft of May")]


@pytest.mark.parametrize("field", [True, False])
def test_a_contents_page_whose_numbers_shifted_is_no_change(field):
    def draft(page):
        entries = [
            [r(title), "<r><tab/></r>", r(str(page + n))] for n, title in enumerate(("Fees", "Records", "Audit"))
        ]
        if field:
            entries[0].insert(0, opening("TOC"))
            entries[-1].append(sign("end"))
        sections = zip(("Fees", "Records", "Audit"), (FEE, RECORDS, AUDIT), strict=True)
        body = "".join(p(title, props="<pStyle val='H1'/>") + p(words) for title, words in sections)
        return package("".join(p(*each, props="<pStyle val='TOC1'/>") for each in entries) + body)

    assert unzipped(tracked(draft(2), draft(4))) == unzipped(draft(4))


def test_a_style_and_a_list_that_the_new_file_lacks_are_brought_for_rejecting():
    quote = "<style type='paragraph' styleId='Q'><name val='Quote'/><rPr><i/></rPr></style>"
    old = package(
        p(FEE, props="<pStyle val='Q'/>" + numbered(1)), styles=STYLES + quote, numbering=numbering(1, "lowerRoman")
    )
    new = package(p(FEE, props=numbered(1)), numbering=numbering())
    made = tracked(old, new)
    assert_sound(made)
    assert [text(settled(made, accept=each)) for each in (False, True)] == [f"(i) {FEE}", f"(a) {FEE}"]
    assert b"Quote" in unzipped(made)["word/styles.xml"]


def test_the_same_formatting_said_another_way_is_not_tracked():
    old, new = (package(p(r("Fees", look), props="<pStyle val='H1'/>")) for look in ("", "<b val='true'/><i val='0'/>"))
    assert unzipped(tracked(old, new)) == unzipped(new)


def test_earlier_changes_are_accepted_and_their_authors_named(tmp_path):
    earlier = (
        "<del id='1' author='Counsel'><r><delText>ten</delText></r></del>"
        + f"<ins id='2' author='Desk'>{r('six')}</ins>"
    )
    remark = ("<commentRangeStart id='3'/>", "<commentRangeEnd id='3'/><r><commentReference id='3'/></r>")
    new = package(
        p(remark[0], "A member pays the fee in ", earlier, " days.", remark[1]),
        comments=f"<comment id='3' author='Counsel'>{p('Too short?')}</comment>",
    )
    made = tracked(package(p(FEE.replace("ten", "two"))), new)
    assert_sound(made)
    assert marks(made) == [("del", "two"), ("ins", "six")]
    assert (
        comments(made)[0] == "Too short?" and "Counsel and Desk had tracked in new were accepted" in comments(made)[1]
    )
    regdiff.write(compared(package(p(FEE)), new), tmp_path / "c.json")
    assert json.loads((tmp_path / "c.json").read_text())["new"]["reviewers"] == ["Counsel", "Desk"]


def test_each_class_has_its_reviewer_unless_one_is_named_and_plain_writes_anew(tmp_path):
    (old := tmp_path / "a.docx").write_bytes(package(p(FEE) + p("Records, are kept for five years.")))
    (new := tmp_path / "b.docx").write_bytes(package(p(FEE.replace("ten", "two")) + p(RECORDS, picture("red"))))

    def written(*options):
        result = CliRunner().invoke(program, ["compare", str(old), str(new), "-o", str(tmp_path / "c.docx"), *options])
        assert result.exit_code == 0, result.output
        data = (tmp_path / "c.docx").read_bytes()
        return [each.get(W + "author") for each in part(data).iter(W + "del")], b"media/image" in data

    assert written() == (["regdiff: substantive", "regdiff: editorial"], True)
    assert written("--author", "Legal <&>") == (["Legal <&>"] * 2, True)
    assert written("--plain", "--author", "Legal") == (["Legal"] * 2, False)


def test_a_review_becomes_a_comment_on_its_change():
    comparison = compared(*PAIRS["words"])
    flagged = replace(comparison.changes[0], review="flagged", note="Ask <counsel>")
    assert comments(redline.redline(replace(comparison, changes=(flagged,)))) == ["Flagged: Ask <counsel>"]


def test_a_change_that_word_cannot_track_gets_a_comment():
    described = picture("red").replace('name="Seal"', 'name="Seal" descr="Fee of {}"')
    old, new = (package(p(FEE, described.format(fee))) for fee in ("$5", "$6"))
    assert "“$5” became “$6”" in comments(tracked(old, new))[0]


def test_a_strict_file_stays_strict():
    strict = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
    old, new = PAIRS["words"]
    made = tracked(old, zipped({name: xml.replace(MAIN.encode(), strict) for name, xml in unzipped(new).items()}))
    assert strict in unzipped(made)["word/document.xml"] and parsed(made).text("before") == FEE


def test_only_one_section_is_tracked_on_request():
    made = tracked(listed(FEE, RECORDS), listed(FEE.replace("ten", "two"), RECORDS.replace("five", "six")), only="2")
    assert marks(made) == [("del", "five"), ("ins", "six")] and not comments(made)


@pytest.mark.parametrize("name", ["words", "item added", "last item gone", "move", "split"])
def test_an_old_text_that_is_not_word_comes_back_on_rejecting(name):
    old, new = PAIRS[name]
    made = tracked(text(old), new)
    assert_sound(made)
    assert content(settled(made, accept=True)) == content(new)
    assert text(settled(made, accept=False)) == text(old) and not comments(made)


def test_a_table_that_is_not_word_comes_back_with_its_rows_and_columns():
    old = "Fees\n\n| Item | Fee | Cap |\n|---|---|---|\n| Silk | 1 | 10 |\n| Ore | 2 | 20 |\n| Tea | 3 | 30 |"
    made = tracked(old, PAIRS["rows"][1])
    assert_sound(made)
    assert text(settled(made, accept=False)) == text(old)


def test_what_rejecting_cannot_give_back_is_said():
    made = tracked(f"Terms\n\n1. {FEE}\n\n2. {RECORDS}\n\n7. Audit\n\n(a) {AUDIT}", listed(FEE, RECORDS))
    assert text(settled(made, accept=False)).endswith(AUDIT)
    made = tracked(f"{FEE}[^1]\n\n[^1]: In cash only.", package(p(FEE)))
    assert "In cash only." in text(settled(made, accept=False)) or "does not give back" in comments(made)[0]


def test_a_real_policy_changes_only_its_text_and_links():
    old, new = (shared(f"public/fpki-common-policy-v2.{n}.docx").read_bytes() for n in (5, 6))
    made = tracked(old, new)
    assert_sound(made)
    changed = [name for name, content in unzipped(made).items() if unzipped(new).get(name) != content]
    assert changed == ["word/document.xml", "word/_rels/document.xml.rels"]
    assert content(settled(made, accept=True)) == content(new)
