import pytest

from tests.readers.word import docx, level, lists, numbered, p, tbl, tr
from tests.samples import compared, resolved


def told(old, new):
    result = compared(old, new)
    assert resolved(result, "new") == resolved(compared(new, new), "new")
    return [(c.significance, c.op) for c in result.changes if c.significance != "noise"]


def classes(old, new):
    return {significance for significance, _ in told(old, new)}


def text(*lines):
    return "\n\n".join(lines)


def table(*rows):
    return "\n".join(f"| {row} |" for row in ("Item | Fee", "--- | ---", *rows))


DUTIES = "the clerk signs each bill of lading;", "the chair counts the sealed votes;", "the guard locks up the vault;"


def items(*order):
    return [f"({label}) {DUTIES[n]}" for label, n in zip("abc", order, strict=False)]


def test_an_item_that_changes_parent_in_place():
    head = "1. Hours", "(a) The floor opens at nine.", "(b) On a holiday:", "(1) the vault stays shut;"
    inner, outer = (text(*head, f"{label} no bill is sent to any member.") for label in ("(2)", "(c)"))
    assert told(inner, outer) == told(outer, inner) == [("substantive", "renumber")]


def test_the_items_of_a_renumbered_parent_are_only_renumbered():
    old, new = (text(f"{n}. Hours", *items(0, 1)) for n in (1, 2))
    assert classes(old, new) == {"editorial"}


def test_a_bullet_that_changes_parent():
    old, new = (f"- On a holiday:\n  - the vault stays shut\n{indent}- no bill is sent" for indent in ("  ", ""))
    assert told(old, new) == told(new, old) == [("substantive", "move")]


def test_the_width_of_an_indent_is_no_change():
    assert not told(*(f"- On a holiday:\n{indent}- the vault stays shut\n- No bill is sent" for indent in ("  ", "\t")))


@pytest.mark.parametrize(
    ("lead", "expected"),
    [
        ("These are done in the order listed:", "substantive"),
        ("Claims rank as follows:", "substantive"),
        ("The closing takes these steps:", "substantive"),
        ("In order to close an order:", "editorial"),
        ("Each day:", "editorial"),
    ],
)
@pytest.mark.parametrize(
    "listed",
    [
        lambda *order: text(*items(*order)),
        lambda *order: "\n".join(f"- {DUTIES[n]}" for n in order),
        lambda *order: table(*(f"{DUTIES[n]} | ${n}" for n in order)),
    ],
)
def test_order_matters_where_the_text_says_so(listed, lead, expected):
    old, new = (text("1. Closing", lead, listed(*order)) for order in ((0, 1, 2), (0, 2, 1)))
    assert [significance for significance, op in told(old, new) if op == "move"] == [expected]


@pytest.mark.parametrize(
    ("cited", "expected"),
    [
        ("Section 1(c)", True),
        ("Sections 1(a) and 1(b)", True),
        ("paragraph (b)", True),
        ("Section 1(a)", False),
        ("Section 1(b) of the Harbour Act", False),
    ],
)
def test_a_reordering_that_repoints_a_reference(cited, expected):
    old, new = (text("1. Closing", *items(*order), f"(d) {cited} may be waived.") for order in ((0, 1, 2), (0, 2, 1)))
    assert ("substantive" in classes(old, new)) == expected


def test_an_insertion_that_repoints_a_reference():
    old, new = (
        text("1. Closing", *items(*order), "2. Relief", "Section 1(b) is waived.") for order in ((0, 2), (0, 1, 2))
    )
    assert ("substantive", "renumber") in told(old, new)
    assert ("editorial", "renumber") in told(old, new.replace("1(b)", "1(c)"))


def test_a_reference_on_a_line_of_its_own_is_no_label():
    head = "# 1. Fees", "## 1.1 Seats", "A seat costs ten.", "## 1.2 Desks", "A desk costs two.", "# 2. Guests"
    old, new = (text(*head, f"A guest pays the fee under\nSection 1.{n}.") for n in (1, 2))
    assert classes(old, new) == {"substantive"}


def test_a_row_under_another_group():
    old = table("Day |", "Ore | 1", "Tin | 2", "Night |", "Gas | 3")
    new = table("Day |", "Ore | 1", "Night |", "Tin | 2", "Gas | 3")
    assert [(c.significance, c.old, c.new) for c in compared(old, new).changes] == [
        ("substantive", "Day / Tin", "Night / Tin")
    ]


def test_a_row_under_another_name_in_the_first_column():
    rows = "Day | Ore | 1", " | Tin | 2", "Night | Gas | 3", " | Oil | 4"
    old, new = (
        "\n".join(["| Shift | Item | Fee |", *(f"| {rows[n]} |" for n in order)]) for order in (range(4), (0, 2, 1, 3))
    )
    assert classes(old, new) == {"substantive"}


def test_rows_pair_within_their_group():
    old, new = (table("Day |", f"Ore | {a}", "Night |", f"Ore | {b}") for a, b in ((1, 2), (2, 1)))
    assert [(c.subject, c.old, c.new) for c in compared(old, new).changes] == [
        ("Day / Ore: Fee", "1", "2"),
        ("Night / Ore: Fee", "2", "1"),
    ]


def test_a_renamed_group_is_one_change_and_whole_groups_may_be_sorted():
    day, night = ("Day |", "Ore | 1", "Tin | 2"), ("Night |", "Ore | 3", "Gas | 4")
    assert told(table(*day, *night), table(*day, *night).replace("Night", "Dusk")) == [("substantive", "replace")]
    assert told(table(*day, *night), table(*night, *day)) == [("editorial", "move")]


def page(body):
    return f"<!doctype html><html><body>{body}<p><sup>1</sup> Not on a holiday.</p></body></html>"


def test_a_note_called_from_other_words():
    old = page("<p>Seats<sup>1</sup> and desks are let.</p>")
    assert told(old, page("<p>Seats and desks<sup>1</sup> are let.</p>")) == [("substantive", "move")]
    assert told(old, page("<p>Chairs<sup>1</sup> and desks are let.</p>")) == [("substantive", "replace")]


def test_a_note_called_from_a_like_cell_of_another_row():
    rows = "<table><tr><th>Item<th>Fee<tr><td>Seat<td>free{}<tr><td>Desk<td>free{}</table>"
    old, new = page(rows.format("<sup>1</sup>", "")), page(rows.format("", "<sup>1</sup>"))
    assert told(old, new) == [("substantive", "move")]


CALL = "<r><footnoteReference id='2'/></r>"


def noted(body):
    return docx(body, footnotes=f"<footnote id='2'>{p('Not on a holiday.')}</footnote>")


def test_a_word_note_called_from_other_words_or_another_cell():
    old = noted(p("Seats", CALL, " and desks are let."))
    assert told(old, noted(p("Seats and desks", CALL, " are let."))) == [("substantive", "move")]
    assert not told(old, page("<p>Seats<sup>1</sup> and desks are let.</p>"))
    called = p("free", CALL)
    old, new = (
        noted(tbl(tr("Item", "Fee"), tr("Seat", a), tr("Desk", b))) for a, b in ((called, "free"), ("free", called))
    )
    assert told(old, new) == [("substantive", "move")]


def test_a_linked_note_called_from_other_words():
    call = "<a href='#fn1'>1</a>"
    form = "<!doctype html><p>Seats{} and desks{} are let.</p><p id='fn1'>Not on a holiday.</p>"
    assert told(form.format(call, ""), form.format("", call)) == [("substantive", "move")]


def bullets(form, depth):
    """Three bullets, of which the last hangs from the first if its depth is 1."""
    lines = ("On a holiday:", 0), ("the vault stays shut", 1), ("no bill is sent", depth)
    if form == "docx":
        body = "".join(p(line, props=numbered(at)) for line, at in lines)
        return docx(body, numbering=lists(level(0, "bullet", "•"), level(1, "bullet", "•")))
    if form == "html":
        last = "<li>no bill is sent</ul>" if depth else "</ul><li>no bill is sent"
        return f"<!doctype html><ul><li>On a holiday:<ul><li>the vault stays shut{last}</ul>"
    return "\n".join(f"{'  ' * at}- {line}" for line, at in lines)


@pytest.mark.parametrize("old", ["docx", "html", "text"])
@pytest.mark.parametrize("new", ["docx", "html", "text"])
def test_a_bullet_has_its_parent_in_any_format(old, new):
    assert not told(bullets(old, 1), bullets(new, 1))
    assert told(bullets(old, 1), bullets(new, 0)) == [("substantive", "move")]
