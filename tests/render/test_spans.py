import pytest

from regdiff.model.change import Grid, GridCell, Segment
from regdiff.render.spans import spans

JOINS = {"<": "left", "^": "above"}


@pytest.mark.parametrize(
    ("rows", "header_rows", "expected"),
    [
        (["ab<", "^cd"], 0, ["2x1 1x2", "1x1 1x1"]),
        (["a<", "^<"], 0, ["2x2", ""]),
        pytest.param(["a", "^"], 1, ["1x1", "1x1"], id="no cell reaches from the header into the body"),
        pytest.param(["a<", "^b"], 0, ["1x2", "1x1 1x1"], id="a cell that is cut stands alone"),
    ],
)
def test_merged_cells_become_spans(rows, header_rows, expected):
    cells = tuple(
        tuple(GridCell(joins=JOINS[c]) if c in JOINS else GridCell((Segment(c, c),)) for c in r) for r in rows
    )
    found = spans(Grid(cells, header_rows))
    assert [" ".join(f"{span.rows}x{span.columns}" for span in row) for row in found] == expected
