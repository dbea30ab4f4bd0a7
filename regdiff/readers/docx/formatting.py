"""A Word file's text with its emphasis, size and indents, through styles and numbering."""

import re
from collections.abc import Iterator
from functools import partial

from regdiff.model.formatting import EMPHASIS, Formatted, Formatting
from regdiff.model.text import Place, Style
from regdiff.readers.docx.inline import Content, Inline
from regdiff.readers.docx.inventory import inventory
from regdiff.readers.docx.numbering import Counter, read_lists
from regdiff.readers.docx.package import Element, Package, W, find, value
from regdiff.readers.docx.regions import CellStyle
from regdiff.readers.docx.story import Stories
from regdiff.readers.docx.styles import Look, Styles
from regdiff.readers.formatting import Palette

_UNSTATED_SIZE = 10.0  # points: what Word draws where not even the defaults give a size
_LENGTH = re.compile(r"(-?\d{1,9}(?:\.\d{1,9})?)(pt|in|cm|mm|pc|pi)?")
_POINTS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "pi": 12}
_HALF_POINT, _TWIP = 1 / 2, 1 / 20


def read_formatting(data: bytes) -> Formatted:
    package, palette = Package(data), Palette()
    stories = Stories(package, inventory(package), partial(_Inline, palette, _Indents(package)))
    found = palette.formatted(stories.read(package.document))
    return [(run, each._replace(emphasis=run.style & EMPHASIS)) for run, each in found]


class _Indents:
    def __init__(self, package: Package) -> None:
        self._styles = Styles(package)
        self._counter = Counter(read_lists(package, self._styles), self._styles, before=False)
        defaults = (each for part in package.related("styles") for each in part.iter(W + "pPrDefault"))
        self._defaults = find(next(defaults, None), "pPr")

    def of(self, properties: Element | None) -> Formatting:
        stated = [each for source in self._sources(properties) if (each := find(source, "ind")) is not None]

        def nearest(*names: str) -> float:
            for indent, name in ((indent, name) for indent in stated for name in names):
                if (length := _points(indent.get(W + name), _TWIP)) is not None:
                    return -length if name == "hanging" else length
            return 0

        return Formatting(
            left=nearest("left", "start"), right=nearest("right", "end"), first_line=nearest("hanging", "firstLine")
        )

    def _sources(self, properties: Element | None) -> Iterator[Element | None]:
        """Nearest first. A list's level counts just after whatever puts the paragraph in the list."""
        level = self._counter.level_properties(properties)
        for source in (properties, *(find(style, "pPr") for style in self._styles.chain(self._styles.of(properties)))):
            yield source
            if find(source, "numPr") is not None:
                yield level
        yield self._defaults


class _Inline(Inline):
    def __init__(
        self,
        palette: Palette,
        indents: _Indents,
        package: Package,
        styles: Styles,
        story: Element,
        turns: set[Element],
        place: Place,
    ) -> None:
        super().__init__(package, styles, story, turns, place)
        self._palette, self._indents, self._paragraph = palette, indents, Formatting()

    def read(self, paragraph: Element, paragraph_style: str, style: Style, cell: CellStyle) -> Content:
        self._paragraph = self._indents.of(find(paragraph, "pPr"))
        return super().read(paragraph, paragraph_style, style, cell)

    def _look(self, properties: Element | None) -> Look:
        look = super()._look(properties)
        name = self._styles.name(value(properties, "rStyle") or self._content.paragraph_style)
        size = _points(look.size, _HALF_POINT) or _UNSTATED_SIZE
        self.place = self._palette.place(self._paragraph._replace(size=size, style=name))
        return look


def _points(length: str | None, unit: float) -> float | None:
    found = _LENGTH.fullmatch(length or "")
    return round(float(found[1]) * _POINTS.get(found[2], unit), 2) if found else None
