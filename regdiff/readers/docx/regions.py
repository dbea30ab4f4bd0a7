"""The parts of a table that its style may format apart: the first row, the last column, every other row."""

from typing import NamedTuple

from regdiff.readers.docx.package import Element, find, number, value

_BITS = {
    "firstRow": 0x20,
    "lastRow": 0x40,
    "firstColumn": 0x80,
    "lastColumn": 0x100,
    "noHBand": 0x200,
    "noVBand": 0x400,
}
_USUAL = "04A0"  # what Word assumes: a first row, a first column and banded rows


class CellStyle(NamedTuple):
    """The id of a table's style, and the regions that a cell lies in. A later one overrides an earlier."""

    table: str = ""
    regions: tuple[str, ...] = ()


NO_CELL = CellStyle()


class Regions:
    def __init__(self, table: Element) -> None:
        properties = find(table, "tblPr")
        self._style = value(properties, "tblStyle") or ""
        self._bands = [max(number(value(properties, f"tblStyle{way}BandSize"), 1), 1) for way in ("Col", "Row")]
        try:
            bits = int(value(properties, "tblLook") or ("0" if find(properties, "tblLook") is not None else _USUAL), 16)
        except ValueError:
            bits = 0
        said = {name: value(properties, "tblLook", name) for name in _BITS}
        self._on = {name for name, its in said.items() if (its in ("1", "true", "on") if its else bits & _BITS[name])}

    def at(self, x: int, width: int, y: int, height: int) -> CellStyle:
        if not self._style:
            return NO_CELL
        on = self._on
        left, right = x == 0 and "firstColumn" in on, x == width - 1 and "lastColumn" in on
        top, bottom = y == 0 and "firstRow" in on, y == height - 1 and "lastRow" in on
        column, row = (x - ("firstColumn" in on)) // self._bands[0], (y - ("firstRow" in on)) // self._bands[1]
        regions = {
            "wholeTable": True,
            f"band{column % 2 + 1}Vert": "noVBand" not in on and not (left or right),
            f"band{row % 2 + 1}Horz": "noHBand" not in on and not (top or bottom),
            "firstCol": left,
            "lastCol": right,
            "firstRow": top,
            "lastRow": bottom,
            "nwCell": top and left,
            "neCell": top and right,
            "swCell": bottom and left,
            "seCell": bottom and right,
        }
        return CellStyle(self._style, tuple(name for name, holds in regions.items() if holds))
