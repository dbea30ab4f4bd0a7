"""The colours of CSS and of the font tag, which web pages and Markdown share."""

import functools
import re

from regdiff.model.colour import colour_of, colour_of_hex
from regdiff.model.text import Style

_HEX = re.compile(r"#?([0-9a-f]{6})(?:[0-9a-f]{2})?|#([0-9a-f]{3})[0-9a-f]?")
_CHANNELS = re.compile(r"rgba?\(\s*" + r"(\d{1,3})(?:\.\d+)?(%?)[\s,/)]+" * 3)
# Most names of colours hold the name of their family, as "darkred" does. The first to match decides.
_FAMILIES = (
    (re.compile("purple|violet|magenta|fuchsia|indigo|orchid"), Style.PURPLE),
    (re.compile("red|maroon|crimson|firebrick|tomato|brown"), Style.RED),
    (re.compile("orange|chocolate"), Style.ORANGE),
    (re.compile("blue|navy"), Style.BLUE),
    (re.compile("green|lime|teal"), Style.GREEN),
)


@functools.lru_cache(maxsize=256)
def colour_named(value: str) -> Style:
    """The colour of "navy", "#00c" or "rgb(0, 0, 204)"."""
    value = value.strip().lower()
    if found := _HEX.fullmatch(value):
        return colour_of_hex(found[1] or "".join(digit * 2 for digit in found[2]))
    if found := _CHANNELS.match(value):
        return colour_of(*(int(found[n]) * 255 // 100 if found[n + 1] else int(found[n]) for n in (1, 3, 5)))
    return next((style for family, style in _FAMILIES if family.search(value)), Style.NONE)
