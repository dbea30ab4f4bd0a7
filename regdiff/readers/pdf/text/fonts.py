"""What a font's name says: whether it is bold or italic, and whether it keeps signs at the codes of letters."""

import functools
import re
from typing import NamedTuple

from regdiff.model.text import Style
from regdiff.readers.symbols import drawn

_BOLD = re.compile(r"bold|black|heavy|demi|-medi(?!um)|(?:^|\+)(?:cm|sf|ec)(?:ss)?bx|[-,]bd", re.I)
_ITALIC = re.compile(r"(?i:ital|obli|slant|kursiv)|[-,]\w*It(?![a-z])|(?:^|\+)(?:CM|SF)(?:BX)?(?:TI|SL)\d")
_WINGDINGS = re.compile(r"wingdings[ _-]?(\d)?", re.I)
_BARE = range(0x21, 0x100)
_PRIVATE = range(0xF021, 0xF100)  # Windows files a symbol font's signs here, in Unicode's private use area


class Font(NamedTuple):
    """`signs` is a table for `str.translate`, and empty for a font of letters."""

    style: Style
    signs: dict[int, str]


@functools.lru_cache(maxsize=256)  # far more fonts than a filing has
def font_named(name: str) -> Font:
    if found := _WINGDINGS.search(name):
        family = f"wingdings {found[1] or ''}".strip()
        return Font(Style.NONE, {code: drawn(chr(code), family) for code in (*_BARE, *_PRIVATE)})
    # The bare codes of Symbol are standard, and come translated already.
    signs = {code: drawn(chr(code), "symbol") for code in _PRIVATE} if "symbol" in name.lower() else {}
    style = Style.BOLD if _BOLD.search(name) else Style.NONE
    return Font(style | Style.ITALIC if _ITALIC.search(name) else style, signs)
