import pytest

import regdiff
from regdiff.model.address import cite, resolve
from regdiff.model.blocks import Cell, Paragraph, Table
from regdiff.model.text import Run, Style
from regdiff.outline import outline


def block(line):
    """ "## Fees" is a heading of level 2, and ">> (a)" is text that the file nests as deeply."""
    if not isinstance(line, str):
        return line
    text = line.lstrip("#>")
    level = len(line) - len(text) or None
    return Paragraph((Run(text.strip()),), "heading" if line.startswith("#") else "text", level=level)


def addresses(*lines, address="body", **options):
    top = outline([block(line) for line in lines], address, [], **options)
    return " ".join(section.address.removeprefix(f"{address}/") for section in list(top.walk())[1:])


def items(labels):
    return [f"{label} The clerk keeps a record of it." for label in labels.split()]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("(za) (a) (aa) (ab) (b)", "za a aa ab b"),
        ("(1) (1A) (a) (1B) (2)", "1 1A 1A.a 1B 2"),
        ("(a)(1)(i) (ii) (2) (b)", "a a.1 a.1.i a.1.ii a.2 b"),
        ("(a)(1)(i) (A) (1) (i) (ii) (B)", "a a.1 a.1.i a.1.i.A a.1.i.A.1 a.1.i.A.1.i a.1.i.A.1.ii a.1.i.B"),
        ("(I) (aa) (bb) (II)", "I I.aa I.bb II"),
        ("1.2.3 1.2.3A 1.2.3AA 1.2.4", "1.2.3 1.2.3A 1.2.3AA 1.2.4"),
    ],
)
def test_inserted_stacked_and_deep_labels(labels, expected):
    assert addresses(*items(labels)) == expected


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["SEC. 7. (a) Tolls are due.", "(b) Fines are too."], "7 7.a 7.b"),
        (["§ 310.12c4-2 Tolls.", "(a) Tolls are due."], "310.12c4-2 310.12c4-2.a"),
        (["TOLL 3.1 Due dates", "TOLL 3.1.1 R A firm must pay.", "TOLL 3.1.2G It may ask."], "3.1 3.1.1 3.1.2"),
        (["Annex C Forms", "C.1 Orders", "C.1.1 Limits"], "Annex-C Annex-C.1 Annex-C.1.1"),
        (
            ["PART 4—TOLLS", "Subpart A—Scope", "PART 5—FINES", "Subpart A—Scope"],
            "Part-4 Part-4.Subpart-A Part-5 Part-5.Subpart-A",
        ),
        (["Rule 1.1 Scope", *items("1. 2."), "Rule 2.1 Tolls"], "1.1 1.1.1 1.1.2 2.1"),
        (["# 1. Scope", "## 1.1 Proof", "1. a card; or", "2. A Letter", "# 2. Tolls"], "1 1.1 1.1.1 1.1.2 2"),
        (["## 1.1 Office", "30301. Atlanta Office", "7.4 Applies Too", "## 1.2 Hours"], "1.1 1.2"),
        (["> 1. Tolls", ">> (a) Ships:", ">>> (a) large;", ">> (c) Boats."], "1 1.a 1.a.a 1.c"),
        (["> 1. Whoever", ">> (a) sails, or", ">> (b) rows,", "> pays a toll."], "1 1.a 1.b 1.closing_words"),
    ],
)
def test_numbered_sections(lines, expected):
    assert addresses(*lines) == expected


def test_the_contents_show_which_lines_are_headings():
    lines = ["1.1 Who pays", "8.2 Applies Too", "1.2 When to pay", "Late payers", "They pay double."]
    assert addresses(*lines, contents=["1.1 Who pays", "1.2 When to pay", "Late payers"]) == "1.1 1.2 1.2.Late_payers"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["# Tariff", "## Tolls", "### Late tolls", "Pay.", "## Fines"], "Tolls Tolls.Late_tolls Fines"),
        (["## General", *items("5.1"), "## Tolls", *items("5.2")], "General 5.1 Tolls 5.2"),
        (["## 5. Tolls", "### Ships", *items("(a) (b)"), "### Boats", *items("(c)")], "5 5.Ships 5.a 5.b 5.Boats 5.c"),
        (["## Ships", *items("1. 2."), "## Boats", *items("1. 2.")], "Ships 1 2 Boats Boats.1 Boats.2"),
        (
            [
                "1. Definitions",
                "Toll: a charge.",
                "Note: it varies.",
                "Long Ship means one that:",
                *items("(a)"),
                "2. Tolls",
                "Rate: low.",
            ],
            "1 1.Toll 1.Long_Ship 1.Long_Ship.a 2",
        ),
        (
            ["(a) Here:", "“Toll” means a charge.", "“Ship” or “Boat” includes a raft.", *items("(b)")],
            "a a.Toll a.Ship b",
        ),
    ],
)
def test_headings_and_terms(lines, expected):
    assert addresses(*lines) == expected


def test_an_advisory_goes_by_its_numbers_alone():
    assert addresses("## 1. Tolls", "### Ships", "They pay.", address="advisory") == "1"


def test_notes_under_a_table_are_no_sections():
    marked = Table(((Cell((Run("Toll"), Run("2", Style.RAISED))), Cell((Run("$4"),))),))
    bare = Table(((Cell((Run("Toll"),)), Cell((Run("$4"),))),))
    assert addresses(marked, *items("1. 2."), "3. Fines") == "3"
    assert addresses(bare, "Notes:", *items("1. 2.")) == ""
    assert addresses(bare, *items("1. 2.")) == "1 2"


@pytest.mark.parametrize(
    ("address", "cited", "typed"),
    [
        ("body/Late_tolls", "“Late tolls”", "late tolls"),
        ("body/1.6.Long_Ship.a.ii", "§ 1.6, “Long Ship” (a)(ii)", "Long Ship (a)(ii)"),
        ("body/Annex-C.1", "Annex C § 1", "annex c 1"),
        ("body/2.closing_words", "§ 2, closing words", "§ 2, closing words"),
        ("exhibit/B/1.Toll", "Exhibit B § 1, “Toll”", "toll"),
    ],
)
def test_names_are_cited_and_typed(address, cited, typed):
    assert cite(address) == cited
    assert resolve(typed, ["body/1.6", address]) == resolve(cited, ["body/1.6", address]) == address


TARIFF = """# Tariff

## Ships

A ship pays at the outer gate before it enters the basin.

### Night Tolls

After dusk the toll is double for every kind of vessel.

1. It shows a lamp.
2. It rings twice.

## Boats

A boat pays nothing unless it carries goods for sale.

1. It shows its papers.
2. It pays in coin.
"""


def changes(tmp_path, old, new):
    for name, text in (("old.md", old), ("new.md", new)):
        (tmp_path / name).write_text(text, encoding="utf-8")
    found = regdiff.compare(tmp_path / "old.md", tmp_path / "new.md").changes
    return [(change.op, change.address, change.significance) for change in found if change.significance != "noise"]


@pytest.mark.parametrize("lost", ["#", "### "])
def test_a_heading_that_one_copy_shows_as_text_is_no_change(tmp_path, lost):
    flat = TARIFF.replace(lost, "").replace("\n ", "\n").lstrip()
    assert changes(tmp_path, TARIFF, flat) == changes(tmp_path, flat, TARIFF) == []
    assert changes(tmp_path, flat, TARIFF.replace("double", "treble")) == [
        ("replace", "body/Ships.Night_Tolls", "substantive")
    ]


def test_a_renamed_heading_is_one_change(tmp_path):
    assert len(changes(tmp_path, TARIFF, TARIFF.replace("## Ships", "## Vessels"))) == 1


def test_a_heading_with_another_level_has_moved(tmp_path):
    assert changes(tmp_path, TARIFF, TARIFF.replace("### ", "## ")) == [("move", "body/Night_Tolls", "substantive")]


def test_all_levels_shifted_is_no_change(tmp_path):
    assert changes(tmp_path, TARIFF, TARIFF.replace("# ", "## ")) == []


def test_a_new_definition_does_not_replace_another(tmp_path):
    terms = "1. Definitions\n\n“Ship” means a large vessel.\n\n{}\n\n“Toll” means a charge.\n"
    found = changes(tmp_path, terms.format("“Raft” means logs tied up."), terms.format("“Quay” means a stone wall."))
    assert {(op, address) for op, address, _ in found} == {("delete", "body/1.Raft"), ("insert", "body/1.Quay")}


def test_a_numbered_section_that_comes_under_another_heading_is_substantive(tmp_path):
    one, two, three = "1. Papers are shown.\n\n", "2. The toll is double after dusk.\n\n", "3. Oars are free.\n"
    old, new = f"## Ships\n\n{one}{two}## Boats\n\n{three}", f"## Ships\n\n{one}## Boats\n\n{two}{three}"
    assert {significance for *_, significance in changes(tmp_path, old, new)} == {"substantive"}
