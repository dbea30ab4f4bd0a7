"""How a run looks, from its own formatting and from the styles that it and its paragraph inherit."""

import re
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.colour import colour_of_hex
from regdiff.model.text import Style
from regdiff.readers.docx.package import Element, Package, W, find, is_on, number, value
from regdiff.readers.docx.regions import NO_CELL, CellStyle
from regdiff.readers.zipped import name_of

_SWITCHES = {"b": Style.BOLD, "i": Style.ITALIC, "strike": Style.STRIKE, "dstrike": Style.STRIKE, "u": Style.UNDERLINE}
_TOGGLES = (
    "b",
    "i",
    "strike",
    "vanish",
    "caps",
    "smallCaps",
)  # set by both the paragraph's style and the run's, these cancel
_BODY_LEVEL = 9  # the outline level that Word gives to text that is no heading
_HEADING = re.compile(r"heading ?([1-9])")
_Settings = dict[str, bool | str]


class Look(NamedTuple):
    style: Style
    hidden: bool
    font: str
    capitals: bool = False
    size: str = ""  # as the file writes it


class Styles:
    def __init__(self, package: Package) -> None:
        parts = package.related("styles")
        self._styles = {style.get(W + "styleId", ""): style for part in parts for style in part.iter(W + "style")}
        defaults = (d for part in parts for d in part.iter(W + "rPrDefault"))
        self._defaults = _settings(find(next(defaults, None), "rPr"))
        usual = (
            name
            for name, style in self._styles.items()
            if style.get(W + "type") == "paragraph" and style.get(W + "default") in ("1", "true", "on")
        )
        self._usual = next(usual, "")
        self._inherited: dict[tuple[str, str, CellStyle], _Settings] = {}
        self._chains: dict[str, list[Element]] = {}
        self._levels: dict[str, str | None] = {}

    def of(self, properties: Element | None) -> str:
        """The id of a paragraph's style."""
        return value(properties, "pStyle") or self._usual

    def name(self, style: str) -> str:
        """A style's name, which for a built-in one is English in every language."""
        return (value(self._styles.get(style), "name") or style).lower()

    def chain(self, style: str) -> list[Element]:
        """A style and those that it is based on, nearest first."""
        if style not in self._chains:
            chain = self._chains[style] = []
            found = self._styles.get(style)
            while found is not None and found not in chain:
                chain.append(found)
                limits.STYLE_DEPTH.check(len(chain), "the Word file")
                found = self._styles.get(value(found, "basedOn") or "")
        return self._chains[style]

    def level(self, properties: Element | None) -> int | None:
        """A heading's rank, from 1. A title has none: it stands above the outline, or is only set large."""
        if level := self._outline_level(properties):
            return number(level, _BODY_LEVEL) + 1 if self.is_heading(properties) else None
        named = _HEADING.fullmatch(self.name(self.of(properties)))
        return int(named[1]) if named else None

    def is_heading(self, properties: Element | None) -> bool:
        if level := self._outline_level(properties):
            return number(level, _BODY_LEVEL) < _BODY_LEVEL
        return self.name(self.of(properties)).startswith(("heading", "title"))

    def _outline_level(self, properties: Element | None) -> str | None:
        if (style := self.of(properties)) not in self._levels:
            levels = (value(find(each, "pPr"), "outlineLvl") for each in self.chain(style))
            self._levels[style] = next(filter(None, levels), None)
        return value(properties, "outlineLvl") or self._levels[style]

    def look(self, properties: Element | None, paragraph_style: str, cell: CellStyle = NO_CELL) -> Look:
        key = (paragraph_style, value(properties, "rStyle") or "", cell)
        if key not in self._inherited:
            outer, inner = map(self._of_style, key[:2])
            cancelled = {name: False for name in _TOGGLES if outer.get(name) and inner.get(name)}
            link = {"link": "hyperlink" in self.name(key[1])}
            self._inherited[key] = {**self._defaults, **self._of_cell(cell), **outer, **inner, **cancelled, **link}
        settings = self._inherited[key] | _settings(properties)
        style = Style.LINK if settings["link"] else Style.NONE
        for name, flag in _SWITCHES.items():
            if settings.get(name):
                style |= flag
        if settings.get("raised"):
            style |= Style.RAISED
        if colour := settings.get("colour"):
            style |= colour_of_hex(str(colour))
        unseen = settings.get("vanish") or self._is_white_on_white(properties, paragraph_style)
        in_capitals = bool(settings.get("caps") or settings.get("smallCaps"))
        return Look(style, bool(unseen), str(settings.get("font", "")), in_capitals, str(settings.get("size", "")))

    def _is_white_on_white(self, properties: Element | None, paragraph_style: str) -> bool:
        """In a table, a box or a header, white text most likely has something dark behind it."""
        if properties is None or (value(properties, "color") or "").upper() != "FFFFFF":
            return False
        paragraph = next(properties.iterancestors(W + "p"), None)
        body = None if paragraph is None else paragraph.getparent()
        if (
            paragraph is None
            or body is None
            or body.tag != W + "body"
            or properties.getparent() is find(paragraph, "pPr")
        ):
            return False
        behind = (W + "shd", W + "highlight", W + "drawing", W + "pict")
        page = find(body.getparent(), "background")
        return page is None and all(
            next(e.iter(*behind), None) is None for e in (paragraph, *self.chain(paragraph_style))
        )

    def _of_cell(self, cell: CellStyle) -> _Settings:
        settings = self._of_style(cell.table)
        for region in cell.regions:
            for style in reversed(self.chain(cell.table)):
                for part in style.iterchildren(W + "tblStylePr"):
                    if part.get(W + "type") == region:
                        settings |= _settings(find(part, "rPr"))
        return settings

    def _of_style(self, style: str) -> _Settings:
        return {k: v for each in reversed(self.chain(style)) for k, v in _settings(find(each, "rPr")).items()}


def capitals(text: str) -> str:
    """As Word draws them. It leaves ß and µ alone, which would else turn into other letters."""
    return "".join(letter if letter in "ßµ" or len(letter.upper()) > 1 else letter.upper() for letter in text)


def _settings(properties: Element | None) -> _Settings:
    settings: _Settings = {}
    for child in () if properties is None else properties:
        name = name_of(child)
        if name == "u" and child.get(W + "val") is None and child.get(W + "color"):
            continue  # a colour for an underline, without the underline
        if name in _SWITCHES or name in _TOGGLES:
            settings[name] = is_on(child)
        elif name == "color":
            settings["colour"] = child.get(W + "val", "")
        elif name == "sz":
            settings["size"] = child.get(W + "val", "")
        elif name == "vertAlign":
            settings["raised"] = child.get(W + "val") == "superscript"
        elif name == "rFonts" and (font := child.get(W + "ascii") or child.get(W + "asciiTheme")):
            settings["font"] = font
    return settings
