"""What an extractor does to tables, notes and contents, and the real edits that must still show through it."""

from tests.samples import compared, parsed, shown

LEAD = "The harbour master sets these dues each spring."
GRID = f"""<html><body><p>{LEAD}</p><table>
<tr><th>Vessel</th><th>Berth</th><th>Due</th></tr>
<tr><td>Barge under tow</td><td>North quay</td><td>$40</td></tr>
<tr><td>Ferry with passengers</td><td>South quay</td><td>$55</td></tr>
<tr><td>Yacht at anchor</td><td>Outer basin</td><td>$70</td></tr>
</table></body></html>"""
CELLS = "Vessel|Barge under tow|Ferry with passengers|Yacht at anchor|Berth|North quay|South quay|Outer basin|Due"


def extracted(cells, lead=LEAD):
    return "\n\n".join([lead, *cells.split("|")]) + "\n\f \n\fEnd."


def changes(text):
    return shown(compared(GRID.replace("</table>", "</table><p>End.</p>"), text))


def test_a_table_read_by_columns_is_one_change_to_check():
    assert [change[0] for change in changes(extracted(CELLS + "|$40|$55|$70"))] == ["uncertain"]


def test_an_edit_in_such_a_table_stays_substantive():
    real = [change for change in changes(extracted(CELLS + "|$40|$65|$70")) if change[0] == "substantive"]
    assert "$65" in " ".join(change[4] for change in real)


def test_exchanged_figures_stay_substantive():
    rows = "Vessel|Berth|Due|Barge under tow|North quay|$55|Ferry with passengers|South quay|$40|Yacht at anchor"
    assert {change[0] for change in changes(extracted(rows + "|Outer basin|$70"))} == {"substantive"}


def test_an_edit_beside_such_a_table_is_no_part_of_it():
    text = extracted(CELLS + "|$40|$55|$70", LEAD.replace("spring", "autumn"))
    assert ("substantive", "replace", "body", "spring", "autumn") in changes(text)


def noted(first, second, note="Pilots are licensed by the port."):
    return f"A ship takes a pilot1 at the bar.\n\n{first}1\n\n{note}\n\n7\n\n\f{second}Dues are paid on arrival.\n\n8\n"


def test_a_note_stays_with_its_call_wherever_the_page_turns():
    tugs = "Tugs wait inside the bar.\n\n"
    assert not shown(compared(noted(tugs, ""), noted("", tugs)))
    assert parsed(noted(tugs, "")).text().split("\n\n")[:2] == [
        "A ship takes a pilot at the bar.",
        "Pilots are licensed by the port.",
    ]
    assert shown(compared(noted(tugs, ""), noted("", tugs, "Pilots are licensed by the state.")))


def test_a_number_that_nothing_calls_is_no_note():
    assert "pilot2" in parsed(noted("", "").replace("pilot1", "pilot2")).text()


TITLES = ("1.1 Scope of the Dues", "1.2 Payment under Order 4.7", "1.3 Appeals to the Board", "1.4 Waivers and Refunds")


def book(front="", listed=TITLES):
    contents = "".join(f"{title} ..... {page}\n\n" for page, title in enumerate(listed, 2))
    body = "".join(f"\f{title}\n\nThe port applies this part to every ship.\n\n" for title in TITLES)
    return f"Port Dues\n\n{front}Table of Contents\n\n{contents}{body}"


def test_a_changed_number_in_extracted_contents_shows():
    for was, now in (("1.3", "1.8"), ("4.7", "4.9")):
        assert shown(compared(book(), book(listed=[title.replace(was, now) for title in TITLES])))


def test_a_date_above_the_contents_is_no_page_number():
    front = "Scope of the Dues widened, May 3, 2030\n\n"
    assert shown(compared(book(front), book(front.replace("2030", "2031"))))


def test_a_list_of_revisions_takes_no_address():
    items = "".join(f"({letter}) The master keeps a log.\n\n" for letter in "abcdefghijkl")
    front = "1.0\n\n3 May 2028\n\n1.6\n\n9 June 2029\n\n2.0\n\n1 July 2030\n\n"
    addresses = [section.address for section in parsed(book(front) + items).sections()]
    assert addresses[:5] == ["body", "body/1.1", "body/1.2", "body/1.3", "body/1.4"]


WRAPPED = """\
4.1. Keeping the Log
(a) The master of each ship that enters the port shall keep a log of every berth that
the ship has used, and shall show it to the harbour master whenever asked to do so by
any officer of the port, in the form that is laid down by the Harbour and Pilot Rules
(b) The log is kept on board for three years after the last entry that was made in it,
and is then handed to the owner, who shall keep it for as long as the ship is afloat
4.2. Copies of the Log
None are required.
"""


def test_a_label_after_a_line_with_no_full_stop():
    assert [s.address for s in parsed(WRAPPED).sections()][1:] == ["body/4.1", "body/4.1.a", "body/4.1.b", "body/4.2"]


def test_a_page_number_is_no_cell_of_the_table_above():
    page = "Barge      North quay      $40\nFerry      South quay      $55\nYacht      Outer basin     $70\n{:>20}\n\f"
    assert "11" not in parsed(page.format(11) + page.format(12) + "End.\n").text()


def test_labels_read_down_the_margin_go_back_to_their_lines():
    text = "3.1\n3.1.1\n\nBERTHS\nLength of Stay\n\nA notice gives:\n\n(a)\n(b)\n\nThe name\nThe draught\n\f\nEnd.\n"
    assert [(s.address, next(s.lines())) for s in parsed(text).sections()[1:]] == [
        ("body/3.1", "3.1 BERTHS"),
        ("body/3.1.1", "3.1.1 Length of Stay"),
        ("body/3.1.1.a", "(a) The name"),
        ("body/3.1.1.b", "(b) The draught"),
    ]
    assert "2.5 Low" not in parsed("Rates:\n\n2.5\n7.5\n\nLow\nHigh\n\f\nEnd.\n").text()
