"""What stands beside the text is compared too."""

from dataclasses import replace
from datetime import date

import pytest

import regdiff
from regdiff.model.aside import Fingerprint, set_aside
from regdiff.model.text import Place, Run, Style
from regdiff.render.blackline import changelist, html, markdown, terminal
from tests.history.archives import held
from tests.samples import compared, filing, parsed, shown

PAGE = "A carrier keeps a log of each voyage, and shows it to the harbour master on request. " * 6
RULE = "LILEX Rulebook\n\n712. DUTIES\n\nA member pays monthly."


def paged(footer, pages=3):
    return "\n\n".join(f"{n}. Part {'ABCDE'[n]}\n\n{PAGE}\n\n{footer} | Page {n}" for n in range(1, pages + 1))


def beside(*asides, form="pdf", text="1. Dues\n\nDues are paid at the harbour office."):
    return replace(parsed(text), format=form, repairs=asides, inventory=())


def told(old, new):
    return [(c[0], *c[2:]) for c in shown(regdiff.compare(old, new))]


def footers(text, pages=3):
    return [set_aside("furniture", "footer", text.format(n), Place(n)) for n in range(1, pages + 1)]


def picture(content, subject="", sketch=b""):
    return set_aside(
        "picture", "picture", "picture", Place(1), subject=subject, fingerprint=Fingerprint(content, sketch)
    )


def test_a_changed_footer_is_one_change():
    (change,) = shown(compared(paged("Pilotage is $4 a ton"), paged("Pilotage is $6 a ton")))
    assert change == ("substantive", "replace", "aside/running-header-or-footer", "$4", "$6")


@pytest.mark.parametrize("footer", ["Tariff {}", "{} | Tariff", "Tariff, page {} of 9", "Tariff - {} -"])
def test_more_pages_are_no_change(footer):
    assert not told(beside(*footers(footer)), beside(*footers(footer.replace("9", "12"), 5)))


def test_a_footer_that_changes_on_one_page():
    new = [*footers("Toll $4")[:2], set_aside("furniture", "footer", "Toll $5", Place(3))]
    assert told(beside(*footers("Toll $4")), beside(*new)) == [("substantive", "aside/footer", "$4", "$5")]


@pytest.mark.parametrize(
    ("pages", "form", "classes"), [(3, "pdf", ["substantive"]), (3, "text", []), (1, "text", ["uncertain"])]
)
def test_a_footer_that_one_file_lacks(pages, form, classes):
    assert [c[0] for c in told(beside(*footers("No toll is due", pages)), beside(form=form))] == classes


def test_a_line_that_one_copy_reads_as_text_is_in_both():
    as_text = beside(form="text", text="1. Dues\n\nDues are paid at the harbour office.\n\nHarbour Tariff")
    assert not told(beside(*footers("Harbour Tariff")), as_text)


def test_text_that_is_hidden_is_deleted():
    hidden = beside(set_aside("hidden", "hidden text", "No toll is due."))
    visible = beside(text="1. Dues\n\nDues are paid at the harbour office.\n\nNo toll is due.")
    assert ("substantive", "body/1", "No toll is due.", "") in told(visible, hidden)


def test_a_link_is_cited_by_its_section():
    old, new = (f"1. Dues\n\nSee the [tariff](https://port.example/{year}).\n\n2. Term\n\nA year." for year in (1, 2))
    result = compared(old, new)
    assert [(c.significance, c.address, c.subject) for c in result.changes] == [
        ("substantive", "body/1/aside/link-target", "tariff")
    ]
    assert regdiff.compare(parsed(old), parsed(new), only="1").changes


def test_a_comment_is_editorial():
    old, new = (beside(set_aside("comment", "comment", text)) for text in ("Ask for 5 days", "Ask for 9 days"))
    assert told(old, new) == [("editorial", "aside/comment", "5", "9")]


@pytest.mark.parametrize(
    ("old", "new", "count"),
    [
        ([picture("a")], [picture("b")], 1),
        ([picture("a")], [], 1),
        ([picture("a"), picture("b")], [picture("b"), picture("a")], 1),
        ([picture("a")] * 3, [picture("a")] * 5, 0),
        ([picture("a", sketch=b"\x10\x80")], [picture("b", sketch=b"\x12\x7f")], 0),
        ([picture("a", sketch=b"\x10\x80")], [picture("b", sketch=b"\x10\xc0")], 1),
    ],
)
def test_pictures(old, new, count):
    assert [c[0] for c in told(beside(*old), beside(*new))] == ["uncertain"] * count


def test_tracked_changes_in_a_footer_are_the_filers_marks():
    runs = [Run("Toll "), Run("$4", Style.DELETED), Run("$6", Style.INSERTED)]
    result = regdiff.compare(beside(set_aside("furniture", "footer", runs), form="docx"))
    assert [(c.old, c.new) for c in result.changes] == [("$4", "$6")]
    assert not result.warnings


def test_a_marked_number_renumbers_its_rule():
    text = filing(RULE.replace("712.", "~~712.~~ <u>713.</u>"), blackline="A")
    assert [(c.op, c.old, c.new) for c in compared(text).changes] == [("renumber", "712.", "713.")]


def test_marks_in_a_rulebooks_heading():
    text = filing(RULE.replace("Rulebook", "Rulebook\n\nChapter ~~7~~ <u>8</u>"), blackline="A")
    assert [c[3:] for c in shown(compared(text))] == [("Chapter 7", "Chapter 8")]


def test_every_output_shows_it():
    result = compared(paged("Pilotage is $4 a ton"), paged("Pilotage is $6 a ton"))
    pages = html.blackline(result), markdown.blackline(result), terminal.blackline(result, color=False)
    for page in (*pages, changelist.as_csv(result)):
        assert "Running header or footer" in page and "Pilotage is" in page


def test_the_history_and_check_show_it(tmp_path):
    archive = held(tmp_path)
    for n, text in enumerate((paged("Pilotage is $4 a ton"), paged("Pilotage is $6 a ton"))):
        (tmp_path / f"{n}").write_text(text, encoding="utf-8")
        archive.add(tmp_path / f"{n}", series="Tariff", effective=_day(n))
    for changes in (archive.log()[-1].changes, archive.between(_day(0), _day(1)).changes):
        assert [(c.old, c.new) for c in changes] == [("$4", "$6")]
    marked = paged("Pilotage is $6 a ton").replace("each voyage", "~~each~~ <u>every</u> voyage", 1)
    (finding,) = regdiff.check(parsed(marked), tmp_path / "0").findings
    assert (finding.code, [quote.words for quote in finding.quotes[0]]) == ("unmarked-change", ["$4", "$6"])


def _day(n):
    return date(2030, 1 + n, 1)


def page(body):
    return f"<!doctype html><html><body>{body}</body></html>"


TARGETS = '<p>See <a href="#{}">this term</a>.</p><p id="a">Storage is free.</p><p id="b">Loading is charged.</p>'
SPAN = "<table><tr><th>Item<th>Day<th>Night<tr><td>Tug{}<tr><td>Pilot<td>$1<td>$3</table>"
ORDERED = "1. {}\n\n2. The preceding section binds no pilot.\n\n3. {}"
DUTIES = "A ship pays dues on each ton that it lands.", "A ship shows its papers at the harbour office."


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Price\n\n- 5 cents a sack", "Price\n\n+ 5 cents a sack"),
        ("Price\n- freight", "Price\n+ freight"),
        (
            '<p>See the <a href="https://a.example">list</a>.</p>',
            '<p>See the <a href="https://b.example">list</a>.</p>',
        ),
        ('See [it](https://a.example "for $5").', 'See [it](https://a.example "for $9").'),
        (page(TARGETS.format("a")), page(TARGETS.format("b"))),
        (page(SPAN.format("<td colspan=2>$2")), page(SPAN.format("<td>$2<td>"))),
        (ORDERED.format(*DUTIES), ORDERED.format(*DUTIES[::-1])),
    ],
)
def test_small_things_that_change_the_terms(old, new):
    assert "substantive" in [c[0] for c in shown(compared(old, new))]


def test_a_repeal_is_no_omission():
    assert compared(*(f"1. {DUTIES[0]}\n\n[Section 2 is {word}.]" for word in ("unchanged", "repealed"))).differs


@pytest.mark.parametrize(
    ("old", "plant"),
    [
        (
            '<bill xmlns="http://schemas.gpo.gov/xml/uslm"><section{}><content>Pay.</content></section></bill>',
            ' status="repealed"',
        ),
        ("<p>Dues are <span{}>not </span>returned.", ' style="display:none"'),
    ],
)
def test_an_attribute_that_changes_the_terms(old, plant):
    assert compared(old.format(""), old.format(plant)).differs
