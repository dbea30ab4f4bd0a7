"""The colours that a legend can name."""

import colorsys
import functools

from regdiff.model.text import Style

COLOURS = {"red": Style.RED, "orange": Style.ORANGE, "green": Style.GREEN, "blue": Style.BLUE, "purple": Style.PURPLE}
_GREY = 48  # of 255: ink whose channels differ by less reads as black or grey
# The hue, in degrees, at which each name gives way to the next. Yellow has none, for nobody writes in it.
_HUES = (
    (15, Style.RED),
    (50, Style.ORANGE),
    (70, Style.NONE),
    (182, Style.GREEN),
    (258, Style.BLUE),
    (325, Style.PURPLE),
)


@functools.lru_cache(maxsize=256)
def colour_of(red: int, green: int, blue: int) -> Style:
    """What a reader would call this ink, whose channels run to 255."""
    if max(red, green, blue) - min(red, green, blue) < _GREY:
        return Style.NONE
    hue = 360 * colorsys.rgb_to_hsv(red, green, blue)[0]
    return next((style for end, style in _HUES if hue < end), Style.RED)


def colour_of_hex(digits: str) -> Style:
    """The colour of "C00000". Anything else, such as "auto", has none."""
    try:
        red, green, blue = bytes.fromhex(digits)
    except ValueError:
        return Style.NONE
    return colour_of(red, green, blue)
