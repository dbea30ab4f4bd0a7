import pytest

from regdiff.clean import clean
from regdiff.model.aside import asides_in
from regdiff.model.blocks import Table
from regdiff.readers import read_source


def read(text):
    return clean(read_source(text.encode()))


def texts(text):
    return [block.text for block in read(text).blocks]


@pytest.mark.parametrize(
    "text",
    [
        "# Port\n\n## Dues\n\nPay them.",
        "Port\n====\n\nDues\n----\n\nPay them.",
        '<html><body><h1>Port</h1><div role="heading" aria-level="2">Dues</div><p>Pay them.</p></body></html>',
    ],
)
def test_headings_keep_their_levels(text):
    assert [block.level for block in read(text).blocks] == [1, 2, None]


@pytest.mark.parametrize(
    ("written", "printed"),
    [
        (r"Add $3\%$ under $\S 4$, to $\$1{,}200$.", "Add 3% under § 4, to $1,200."),
        (r"Wait $\geq 2 \text{ days}$ or \(1\frac{1}{2}\) tides.", "Wait ≥ 2 days or 1 1/2 tides."),
        (r"Pay $5 or 3\% of $900.", "Pay $5 or 3% of $900."),
        (r"Pay $5-$9, or $7 \times the rate, in US$ only.", r"Pay $5-$9, or $7 \times the rate, in US$ only."),
        (r"Use $\oint x$ here.", r"Use $\oint x$ here."),
    ],
)
def test_latex_reads_as_it_prints(written, printed):
    assert texts(written) == [printed]


@pytest.mark.parametrize("at", [0, 1, 2])
def test_a_note_follows_its_call_wherever_it_is_defined(at):
    parts = ["Dues are owed.[^a]", "Tugs are extra."]
    parts.insert(at, "[^a]: Not by yachts.\n\n    Nor by ferries.")
    assert texts("\n\n".join(parts)) == ["Dues are owed.", "Not by yachts.", "Nor by ferries.", "Tugs are extra."]


def test_front_matter_is_set_aside_by_field():
    source = read("---\ntitle: Dues\ntags:\n  - port\n---\nPay them.")
    assert [block.text for block in source.blocks] == ["Pay them."]
    assert [aside.old for aside in asides_in(source.repairs)] == ["title: Dues", "tags: - port"]


def test_a_table_set_with_spaces_keeps_its_columns():
    assert texts(
        "Vessel              Day      Night\n"
        "                    Rate     Rate\n"
        "Barge under tow     $40\n"
        "or at anchor\n"
        "Ferry                        $55\n"
    ) == ["Vessel\tDay Rate\tNight Rate\nBarge under tow or at anchor\t$40\t\nFerry\t\t$55"]


@pytest.mark.parametrize(
    "text",
    [
        "Each   master   keeps   a   log\nand   shall   show   it   to   the\nport   when   it   is   asked   for.",
        "(a)    Berths are let.\n(b)    Tugs are hired.\n(c)    Dues are paid.",
        "To:      The Port\nFrom:    The Master\nDate:    May 4",
    ],
)
def test_justified_and_indented_text_is_no_table(text):
    assert not any(isinstance(block, Table) for block in read(text).blocks)


def test_numbers_that_end_pages_are_no_text():
    assert texts("Dues.\n\n7\n\fTugs.\n\n8\n\fBerths.") == ["Dues.", "Tugs.", "Berths."]


def test_a_heading_in_capitals_wraps_sooner_than_the_text():
    prose = "The master of each vessel that enters the port shall keep a log of the voyage and\nshall show it.\n\n"
    assert "RULE 4 BERTHS, TUGS AND PILOTS" in texts(prose * 3 + "RULE 4 BERTHS, TUGS AND\nPILOTS\n\n" + prose)


@pytest.mark.parametrize(
    "rows", ["Ship,Pilot\nBarge,Yes\nFerry,No", "Ship,Port,Flag,Dock\nA,Leith,UK,East\nB,Cork,IE,West"]
)
def test_spaces_after_commas_change_nothing(rows):
    assert read(rows.replace(",", ", ")).blocks == read(rows).blocks


@pytest.mark.parametrize(
    ("words", "encoding", "warned"),
    [
        ("Портовый сбор", "cp1251", True),
        ("入港料について", "shift_jis", True),
        ("港口费用规定", "gbk", True),
        ("Opłata portowa", "cp1250", True),
        ("Портовый сбор", "utf-8", False),
        ("“Droits créés à l’entrée” § 4, Größe, ação, 5 m³", "cp1252", False),
    ],
)
def test_an_unknown_encoding_gives_a_warning(words, encoding, warned):
    warnings = read_source(f"Dues: {words}".encode(encoding)).warnings
    assert [warning.code for warning in warnings] == ["unknown-encoding"] * warned
