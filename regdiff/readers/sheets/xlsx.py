"""A workbook's sheets, as a spreadsheet program shows them."""

import math
import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.blocks import Block, Repair, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place, Run, Runs, Style
from regdiff.readers.sheets.numbers import BUILT_IN, shown
from regdiff.readers.sheets.package import DAMAGED, Element, Package
from regdiff.readers.sheets.regions import Merge, Sheet, blocks_of, notice
from regdiff.readers.symbols import drawn
from regdiff.readers.zipped import name_of

_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")  # how a control character is written
_STYLES = {"strike": Style.STRIKE, "u": Style.UNDERLINE, "b": Style.BOLD}
_ON = ("1", "true")
# Day 0 of each date system. The usual one counts a 29 February 1900, so it starts a day early.
_EPOCHS = {False: datetime(1899, 12, 30), True: datetime(1904, 1, 1)}


class _Font(NamedTuple):
    style: Style = Style.NONE
    name: str = ""


_Text = list[tuple[str, _Font | None]]  # pieces; one without a font has its cell's


def read_xlsx(data: bytes) -> Source:
    try:
        return _Workbook(Package(data)).source()
    except (ValueError, IndexError):
        raise RegdiffError(DAMAGED.format("a cell or style in it is malformed")) from None


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.epoch = _EPOCHS[False]
        self.strings: list[_Text] = []
        self.looks: list[tuple[_Font, str]] = []
        self.unread: list[str] = []
        self.hidden: list[str] = []
        self.filled = limits.Budget(limits.CELLS)
        self.laid_out = limits.Budget(limits.CELLS)
        self.text = limits.Budget(limits.TEXT)  # one long shared string can fill every cell

    def source(self) -> Source:
        main = next((path for kind, path in self.package.links("").values() if kind == "officeDocument"), "")
        links = self.package.links(main)
        for kind, path in links.values():
            if kind == "sharedStrings":
                self.strings = [_text(item) for item in self.package.elements(path, "si")]
            elif kind == "styles":
                self.looks = self._looks(path)
        blocks: list[Block] = []
        aside: dict[str, Repair] = {}
        for element in self.package.elements(main, "workbookPr", "sheet"):
            if name_of(element) == "workbookPr":
                self.epoch = _EPOCHS[element.get("date1904") in _ON or self.epoch == _EPOCHS[True]]
                continue
            name = element.get("name", "")
            link = next((str(value) for key, value in element.items() if str(key).endswith("}id")), "")
            kind, path = links.get(link, ("worksheet", f"for sheet {name}"))
            if element.get("state", "visible") != "visible":
                aside[name] = Repair("hidden sheet", name)
            elif kind == "worksheet":
                blocks += blocks_of(self._sheet(name, path))
        if not blocks:
            raise RegdiffError("the workbook shows no text in any cell; unhide its sheets, or save a picture as PNG")
        warnings = (
            *notice("hidden-sheet", "hidden sheets were not read; unhide them to compare them", list(aside)),
            *notice("hidden-cells", "hidden rows and columns were read like the others", self.hidden),
            *notice("unreadable-cell", "an error, or a formula with no saved value, is read as unknown", self.unread),
        )
        return Source("xlsx", tuple(blocks), repairs=tuple(aside.values()), warnings=warnings)

    def _looks(self, path: str) -> list[tuple[_Font, str]]:
        """The font and number format of each cell style."""
        codes, fonts, styles = dict(BUILT_IN), [], []
        for group in self.package.elements(path, "numFmts", "fonts", "cellXfs"):
            if name_of(group) == "numFmts":
                codes |= {int(each.get("numFmtId", "0")): each.get("formatCode", "") for each in group}
            elif name_of(group) == "fonts":
                fonts = [_font(each) for each in group]
            else:
                styles = [(int(each.get("fontId", "0")), int(each.get("numFmtId", "0"))) for each in group]
        return [(fonts[font] if fonts else _Font(), codes.get(code, "")) for font, code in styles]

    def _sheet(self, name: str, path: str) -> Sheet:
        sheet, y = Sheet(self.laid_out), 0
        hidden: list[range] = []
        for element in self.package.elements(path, "col", "row", "mergeCell", "hyperlink"):
            kind = name_of(element)
            if kind == "row":
                y = int(element.get("r") or y + 1)
                self._row(sheet, name, y, element)
            elif kind == "col":
                if element.get("hidden") in _ON:
                    hidden.append(range(int(element.get("min", "0")), int(element.get("max", "0")) + 1))
            else:
                corners = element.get("ref", "").split(":")
                area = Merge(*_position(corners[0]), *_position(corners[-1]))
                if kind == "mergeCell":
                    sheet.merges[area.top, area.left] = area
                elif runs := sheet.rows.get(area.top, {}).get(area.left):
                    sheet.put(area.top, area.left, tuple(Run(r.text, r.style | Style.LINK, r.place) for r in runs))
        used = sorted({x for row in sheet.rows.values() for x in row})
        self.hidden += [f"{name} column {_letters(x)}" for x in _within(used, hidden)]
        return sheet

    def _row(self, sheet: Sheet, name: str, y: int, row: Element) -> None:
        x, place = 0, Place(line=y)
        for cell in row.iterchildren("{*}c"):
            x = _position(reference)[1] if (reference := cell.get("r")) else x + 1
            if not len(cell):
                continue
            self.filled.spend(1)
            font, code = self.looks[int(cell.get("s", "0"))] if self.looks else (_Font(), "")
            text = self._value(cell, code)
            if text is None:
                self.unread.append(f"{name}!{_letters(x)}{y}")
                sheet.put(y, x, (Run("?", font.style | Style.DOUBTFUL, place),))
            else:
                self.text.spend(sum(len(piece) for piece, _ in text))
                sheet.put(y, x, _runs(text, font, place))
        if row.get("hidden") in _ON and y in sheet.rows:
            self.hidden.append(f"{name} row {y}")

    def _value(self, cell: Element, code: str) -> _Text | None:
        """None where the file does not say what the cell shows."""
        parts = {name_of(child): child for child in cell}
        kind, value = cell.get("t", "n"), parts["v"].text if "v" in parts else None
        if "is" in parts:
            return _text(parts["is"])
        if kind == "e":
            return None
        if not value:
            return None if "f" in parts and not (kind == "str" and "v" in parts) else []
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            value = "TRUE" if value in _ON else "FALSE"
        elif kind == "n":
            if not math.isfinite(float(value)):
                return None
            value = shown(float(value), code, self.epoch)
        return [(value, None)]


def _within(columns: list[int], spans: list[range]) -> Iterator[int]:
    """Those of the rising columns that lie in any span."""
    waiting, reach = sorted(spans, key=lambda span: -span.start), 0
    for x in columns:
        while waiting and waiting[-1].start <= x:
            reach = max(reach, waiting.pop().stop)
        if x < reach:
            yield x


def _runs(text: _Text, own: _Font, place: Place) -> Runs:
    return tuple(Run(drawn(piece, (font or own).name), (font or own).style, place) for piece, font in text if piece)


def _text(item: Element) -> _Text:
    pieces: _Text = []
    for run in (item, *item.iterchildren("{*}r")):
        if text := run.findtext("{*}t"):
            font = run.find("{*}rPr")
            text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
            pieces.append((text, None if font is None else _font(font)))
    return pieces


def _font(element: Element) -> _Font:
    values = {name_of(child): child.get("val", "1") for child in element}
    style = Style.RAISED if values.get("vertAlign") == "superscript" else Style.NONE
    for name, flag in _STYLES.items():
        if values.get(name, "0") not in ("0", "false", "none"):
            style |= flag
    return _Font(style, values.get("name") or values.get("rFont", ""))


def _position(reference: str) -> tuple[int, int]:
    """The row and column of "C7", counted from 1."""
    found = _REFERENCE.fullmatch(reference)
    if not found:
        raise ValueError(reference)
    x = 0
    for letter in found[1].upper():
        x = 26 * x + ord(letter) - ord("A") + 1
    return int(found[2]), x


def _letters(x: int) -> str:
    return _letters((x - 1) // 26) + chr(ord("A") + (x - 1) % 26) if x else ""
