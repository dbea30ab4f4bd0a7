"""How words are set, as a reader of the file sees them."""

from typing import NamedTuple

from regdiff.model.text import Run, Style

EMPHASIS = Style.BOLD | Style.ITALIC | Style.UNDERLINE


class Formatting(NamedTuple):
    """Lengths are in points, and None where the file does not settle them. `first_line` is negative where it hangs.

    `style` names the Word style or the HTML element that the words are in.
    """

    emphasis: Style = Style.NONE
    size: float | None = None
    left: float | None = None
    right: float | None = None
    first_line: float | None = None
    style: str = ""


Formatted = list[tuple[Run, Formatting]]
