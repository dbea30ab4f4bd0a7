"""What is tracked, and under which reviewer, where the words alone do not tell."""

import pytest

from tests.readers.word import opening, p, r, sign
from tests.render.redline.files import W, content, marks, package, part, settled, tracked
from tests.samples import parsed

FEE, RECORDS, AUDIT = "A member pays the fee in ten days.", "Records are kept for five years.", "The Board may audit."


def math(words):
    return f"<m:r><m:t>{words}</m:t></m:r>"


def power(exponent, rest):
    return f"<m:sSup><m:e>{math('r')}</m:e><m:sup>{math(exponent)}</m:sup></m:sSup>{math(rest)}"


def bracketed(opener):
    return f'<m:d><m:dPr><m:begChr m:val="{opener}"/></m:dPr><m:e>{math("n")}</m:e></m:d>'


@pytest.mark.parametrize("forms", [(power("n-1", ""), power("n", "-1")), (bracketed("("), bracketed("["))])
def test_an_equation_with_the_same_letters_grouped_otherwise_is_tracked(forms):
    old, new = (package(p("The price is ", f"<m:oMath>{each}</m:oMath>")) for each in forms)
    made = tracked(old, new)
    assert [kind for kind, _ in marks(made)] == ["del", "ins"]
    assert parsed(settled(made, accept=False)).text() == parsed(old).text()


@pytest.mark.parametrize("after", ["", "<r><br type='page'/></r>"])
@pytest.mark.parametrize("added", [True, False])
def test_a_table_of_contents_that_one_file_lacks_is_not_tracked_by_halves(added, after):
    contents = p(opening("TOC"), "Fees 1") + p("Audit 2") + p(sign("end") + after)
    files = package(p(FEE)), package(contents + p(FEE))
    made = tracked(*(files if added else reversed(files)))
    for accept in (True, False):
        signs = [each.get(W + "fldCharType") for each in part(settled(made, accept=accept)).iter(W + "fldChar")]
        assert signs == (["begin", "separate", "end"] if added else [])


def reviewers(data, *tags):
    return [each.get(W + "author").removeprefix("regdiff: ") for each in part(data).iter(*(W + tag for tag in tags))]


@pytest.mark.parametrize(
    ("look", "significance"),
    [("<vanish/>", "substantive"), ("<vertAlign val='superscript'/>", "substantive"), ("<b/>", "editorial")],
)
def test_formatting_that_changes_the_words_has_their_class(look, significance):
    old, new = (package(p("The fee is 10", r("2", each), " dollars.")) for each in ("", look))
    assert reviewers(tracked(old, new), "rPrChange") == [significance]


def test_the_break_before_a_last_paragraph_has_the_class_of_its_words():
    short, long = package(p(FEE)), package(p(FEE) + p(RECORDS))
    assert reviewers(tracked(short, long), "ins") == reviewers(tracked(long, short), "del") == ["substantive"] * 2


def test_a_section_break_is_no_noise():
    old, new = (package(p(FEE) + each + p(RECORDS)) for each in ("", "<p><pPr><sectPr/></pPr></p>"))
    assert reviewers(tracked(old, new), "ins") == ["editorial"]


@pytest.mark.parametrize("added", [True, False])
def test_a_last_paragraph_beside_a_control_leaves_the_controls_words_in_it(added):
    body = p(FEE) + f"<sdt><sdtContent>{p(RECORDS)}</sdtContent></sdt>"
    files = package(body), package(body + p(AUDIT))
    old, new = files if added else reversed(files)
    made = tracked(old, new)
    assert "".join(next(part(settled(made, accept=True)).iter(W + "sdt")).itertext()) == RECORDS
    assert [content(settled(made, accept=each)) for each in (False, True)] == [content(old), content(new)]


def stops(first):
    return f"<tabs><tab val='right' pos='{first}'/><tab val='right' pos='9000'/></tabs>"


@pytest.mark.parametrize(
    ("old", "new", "count"),
    [
        (p(FEE), p(FEE, props="<widowControl/><suppressAutoHyphens/>"), 0),
        (
            p(r(FEE, "<rFonts asciiTheme='minorHAnsi'/>")),
            p(r(FEE, "<rFonts ascii='Cambria' asciiTheme='minorHAnsi'/>")),
            0,
        ),
        (p(FEE), p(FEE, props="<widowControl val='false'/>"), 0),
        (p(FEE, props=stops(2000)), p(FEE, props=stops(4000)), 1),
    ],
    ids=["defaults", "theme", "other default", "tab stop"],
)
def test_formatting_is_tracked_only_where_it_looks_different(old, new, count):
    assert len(reviewers(tracked(package(old), package(new)), "pPrChange", "rPrChange")) == count
