from datetime import date

import pytest

from regdiff.render.site import Site, each_page, figures
from tests.history.test_cells import RICE, fees, yearly


def chart(*texts):
    return figures.draw([(date(year, 1, 1), text) for year, text in enumerate(texts, 2030)], [], date(2034, 1, 1))


def test_a_tables_page_has_each_changed_cells_history_and_chart(tmp_path):
    name = "Tea &lt;script&gt;"
    texts = (fees(f"{name} | {fee} | $2.10", RICE) for fee in ("$1.10", "$1.15", "$1.40"))
    with yearly(tmp_path, *texts) as archive:
        pages = dict(each_page(Site(archive)))
    (path,) = (path for path in pages if path.startswith("tables/"))
    page = pages[path]
    assert path in pages["tables.html"]
    assert (page.count("<article"), page.count("<svg"), page.count("<circle"), page.count("<table")) == (1, 1, 3, 3)
    assert "<del>$1.15</del> <ins>$1.40</ins>" in page
    assert name in page
    assert "<script" not in page


def test_heights_are_in_proportion_from_zero():
    drawn = chart("$1,000", "$2,000.00*", "($1,000)")
    one, two, debt = (drawn.zero - mark.y for mark in drawn.marks)
    assert one > 0
    assert (two, debt) == (2 * one, -one)


def test_the_line_breaks_where_there_is_no_figure():
    assert chart("1 lot", "waived", "5 lots").line.count("M") == 2


@pytest.mark.parametrize("texts", [("$5", "5%"), ("$5", "$5.00"), ("1 to 5", "1 to 9"), ("Yes", "No"), (None, "$2")])
def test_there_is_no_chart_without_two_figures_in_one_unit(texts):
    assert chart(*texts) is None
