"""A workbook's sheets, as a spreadsheet program shows them."""

import math
import re
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.aside import Aside, set_aside
from regdiff.model.blocks import Block, Notice, Repair, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place, Run, Runs, Style, plain
from regdiff.readers import arrange, asides
from regdiff.readers.fingerprints import of_bytes
from regdiff.readers.sheets.beside import HEADERS, CellNames, attached, furniture, sheet_names
from regdiff.readers.sheets.numbers import BUILT_IN, shown, unshown
from regdiff.readers.sheets.package import DAMAGED, Element, Package
from regdiff.readers.sheets.regions import Merge, Sheet, blocks_of, notice, position
from regdiff.readers.symbols import drawn
from regdiff.readers.zipped import name_of, reference

_HYPERLINK = re.compile(r'HYPERLINK\("([^"]*)"', re.I)
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")  # how a control character is written
_STYLES = {"strike": Style.STRIKE, "u": Style.UNDERLINE, "b": Style.BOLD}
_LOST = "a picture, chart or object in it is missing or damaged, and is not compared; get a whole copy"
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
        self.repairs: list[Repair] = []
        self.inventory: list[Run] = []
        self.stored: list[tuple[int, int, str]] = []  # what the cells of the sheet being read hold and do not show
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
        listed: list[tuple[str, str, str, bool]] = []
        for element in self.package.elements(main, "workbookPr", "sheet"):
            if name_of(element) == "workbookPr":
                self.epoch = _EPOCHS[element.get("date1904") in _ON or self.epoch == _EPOCHS[True]]
                continue
            name = element.get("name", "")
            link = next((str(value) for key, value in element.items() if str(key).endswith("}id")), "")
            kind, path = links.get(link, ("worksheet", f"for sheet {name}"))
            listed.append((name, kind, path, element.get("state", "visible") == "visible"))
        sheets = []
        for name, kind, path, is_visible in listed:
            sheet = (
                self._sheet(name, path, is_alone=len(listed) == 1) if kind.endswith("sheet") else Sheet(self.laid_out)
            )
            sheets.append((name, sheet))
            if is_visible:
                blocks += blocks_of(sheet)
            else:
                lines = arrange.lines(blocks_of(sheet))
                self.repairs += (set_aside("hidden", "hidden sheet", line.runs, subject=name) for line in lines)
        self.repairs += sheet_names(sheets)
        hidden = [name for name, _, _, is_visible in listed if not is_visible]
        if not blocks:
            raise RegdiffError("the workbook shows no text in any cell; unhide its sheets, or save a picture as PNG")
        warnings = (
            *notice("hidden-sheet", "hidden sheets are compared apart from the others", hidden),
            *notice("hidden-cells", "hidden rows and columns were read like the others", self.hidden),
            *notice("unreadable-cell", "an error, or a formula with no saved value, is read as unknown", self.unread),
            *[Notice("unread-content", _LOST)] * bool(self.package.drawings.unread),
        )
        return Source(
            "xlsx", tuple(blocks), repairs=tuple(self.repairs), warnings=warnings, inventory=tuple(self.inventory)
        )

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

    def _sheet(self, name: str, path: str, *, is_alone: bool) -> Sheet:
        sheet, y = Sheet(self.laid_out), 0
        hidden: list[range] = []
        found: list[Aside] = []
        self.stored = []
        for element in self.package.elements(path, "col", "row", "mergeCell", "hyperlink", *HEADERS):
            kind = name_of(element)
            if kind == "row":
                y = int(element.get("r") or y + 1)
                self._row(sheet, name, y, element)
            elif kind in HEADERS:
                found += furniture(kind, element.text or "")
            elif kind == "col":
                if element.get("hidden") in _ON:
                    hidden.append(range(int(element.get("min", "0")), int(element.get("max", "0")) + 1))
            else:
                corners = element.get("ref", "").split(":")
                area = Merge(*position(corners[0]), *position(corners[-1]))
                if kind == "mergeCell":
                    sheet.merges[area.top, area.left] = area
                elif runs := sheet.rows.get(area.top, {}).get(area.left):
                    sheet.put(area.top, area.left, tuple(Run(r.text, r.style | Style.LINK, r.place) for r in runs))
                    if (key := reference(element, "id")) and (to := self.package.drawings.links(path).get(key)):
                        anchor = f"#{element.get('location')}" if element.get("location") else ""
                        found += asides.link(to.target + anchor, plain(runs), runs[0].place)
        names = CellNames(sheet, "" if is_alone else name)
        for y, x, stored in self.stored:
            # What a formula comes to is not known, so it is compared as an object is.
            name, whole = ("formula", of_bytes(stored.encode())) if stored[0] == "=" else ("stored value", None)
            found.append(set_aside("value", name, stored, Place(line=y), subject=names.of(y, x), fingerprint=whole))
        self.repairs += (*found, *attached(self.package, path, names, name))
        used = sorted({x for row in sheet.rows.values() for x in row})
        self.hidden += [f"{name} column {_letters(x)}" for x in _within(used, hidden)]
        return sheet

    def _row(self, sheet: Sheet, name: str, y: int, row: Element) -> None:
        x, place = 0, Place(line=y)
        for cell in row.iterchildren("{*}c"):
            x = position(address)[1] if (address := cell.get("r")) else x + 1
            if not len(cell):
                continue
            self.filled.spend(1)
            font, code = self.looks[int(cell.get("s", "0"))] if self.looks else (_Font(), "")
            text = self._value(cell, code)
            if stored := self._unshown(cell, code, is_unknown=text is None):
                self.stored.append((y, x, stored))
            if linked := _HYPERLINK.match(cell.findtext("{*}f") or "") if len(cell) > 1 else None:
                self.repairs += asides.link(linked[1], cell.findtext("{*}v") or "", place)
            if text is None:
                self.unread.append(f"{name}!{_letters(x)}{y}")
                sheet.put(y, x, (Run("?", font.style | Style.DOUBTFUL, place),))
            else:
                self.text.spend(sum(len(piece) for piece, _ in text))
                if runs := _runs(text, font, place):
                    sheet.put(y, x, runs)
                    self.inventory.append(runs[0] if len(runs) == 1 else Run(plain(runs), place=place))
        if row.get("hidden") in _ON and y in sheet.rows:
            self.hidden.append(f"{name} row {y}")
            first = next(iter(sheet.rows[y].values()), ())
            self.repairs.append(set_aside("hidden", "hiding of a row", plain(first) or "row", Place(line=y)))

    def _unshown(self, cell: Element, code: str, *, is_unknown: bool) -> str:
        """What a cell holds and does not show: a value behind its format, or the formula of an unknown one."""
        if not code and not is_unknown:
            return ""
        value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
        if is_unknown:
            return f"={formula}" if formula else ""
        if value and cell.get("t", "n") == "n" and cell.find("{*}is") is None:
            return unshown(float(value), code, self.epoch)
        return ""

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


def _letters(x: int) -> str:
    return _letters((x - 1) // 26) + chr(ord("A") + (x - 1) % 26) if x else ""
