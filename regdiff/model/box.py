"""Where words stand on a page."""

from dataclasses import dataclass
from typing import NamedTuple


class Box(NamedTuple):
    """A rectangle in points from the top left of a page as it is shown, as pdfplumber counts. Pages count from 1."""

    page: int
    x0: float
    top: float
    x1: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Whereabouts:
    """Where a change stands in one file: a box for each line of its words, or a caret where it has no words there.

    `page` is where it begins, which may be known though no box is.
    """

    boxes: tuple[Box, ...] = ()
    caret: Box | None = None
    page: int | None = None


class ScannedWord(NamedTuple):
    """A word that OCR read. `corners` go clockwise from the top left of its first letter, however the page lay.

    Each is an x and a y, as shares of the image's width and height.
    """

    text: str
    corners: tuple[float, ...]
    ends_line: bool = False


class ScannedPage(NamedTuple):
    """What OCR read on a page. `stamped` says that the page also has typed text, which OCR was not shown."""

    number: int
    words: tuple[ScannedWord, ...]
    stamped: bool = False
