"""What a PDF library found on one page, turned upright, before any of it is given a meaning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regdiff.model.aside import Aside
from regdiff.model.text import Style

Point = tuple[float, float]

_SCANNED = 0.5  # of the page: a scan covers more, and a logo or a signature less
_OUTLINED = 300  # corners and curves: a line of text drawn as outlines has more


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def within(self, other: "Box | None") -> "Box | None":
        """The part of it that lies in the other, if any does. With no other, all of it."""
        if other is None:
            return self
        left, top = max(self.left, other.left), max(self.top, other.top)
        right, bottom = min(self.right, other.right), min(self.bottom, other.bottom)
        return Box(left, top, right, bottom) if left <= right and top <= bottom else None

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2


@dataclass(slots=True)
class Word:
    """Characters in one font with no space between them.

    `spaced` says that the file has white space before it. `at` is what `Drawing.centres` needs to find its characters,
    and `styles` holds a style for each of them where a mark covers only some. `owner` is its text object's address.
    """

    text: str
    left: float
    right: float
    baseline: float
    size: float
    style: Style = Style.NONE
    spaced: bool = True
    at: int = -1
    owner: int = 0
    styles: list[Style] | None = None

    @property
    def middle(self) -> Point:
        """Of its small letters."""
        return (self.left + self.right) / 2, self.baseline - self.size / 3


class Edit(NamedTuple):
    """Marked words that belong at a point of the text. Without `x`, only their line is known."""

    x: float | None
    y: float
    text: str
    style: Style


def evenly(word: Word) -> list[float]:
    """The centres of a word's characters, were they all of one width."""
    step = (word.right - word.left) / len(word.text)
    return [word.left + step * (n + 0.5) for n in range(len(word.text))]


@dataclass(slots=True)
class Drawing:
    """`centres` gives the x of each character of a word; it is slow, and works only while the page is open."""

    width: float
    height: float
    words: list[Word] = field(default_factory=list)
    centres: Callable[[Word], list[float]] = evenly
    turned: dict[int, "Drawing"] = field(default_factory=dict)  # text at so many quarter turns, in its own frame
    slanted: list[Word] = field(default_factory=list)  # whole phrases, each at its middle
    margins: str | None = None  # the words outside the text's own box, where the file gives one
    lines: list[Box] = field(default_factory=list)  # level or upright, with no thickness
    bars: list[Box] = field(default_factory=list)  # level lines that are too thick to be marks
    outlines: list[Sequence[Point]] = field(default_factory=list)  # of all that is stroked, or no rectangle
    edits: list[Edit] = field(default_factory=list)
    squares: list[Box] = field(default_factory=list)  # outlines the size of a check box
    ticks: list[Box] = field(default_factory=list)  # small slanted or curved shapes
    blots: list[Box] = field(default_factory=list)  # small images and solid blocks
    areas: list[tuple[Box, Style]] = field(default_factory=list)  # annotations that style the text under them
    pictured: float = 0  # the share of the page that images cover
    pixels: int = 0  # of the largest image
    shapes: int = 0  # corners and curves in all that is no plain line or rectangle
    unmapped: int = 0  # characters that their font gives no meaning
    invisible: int = 0  # characters that are not painted
    curves: list[Sequence[Point]] = field(default_factory=list)  # outlines that are no line, rectangle or frame
    by_font: dict[int, list[str]] = field(default_factory=dict)  # the passages in each font of letters
    hidden: list[str] = field(default_factory=list)  # passages that cannot be seen
    numbers: list[str] = field(default_factory=list)  # line numbers that cannot be seen
    asides: list[Aside] = field(default_factory=list)
    ground: bytes = b""  # what tells the pictures that fill the page from others
    # These hold the addresses of the page's objects, which last only while it is open.
    images: list[tuple[int, Box]] = field(default_factory=list)
    order: dict[int, int] = field(default_factory=dict)  # when each text object is painted
    covers: list[tuple[Box, float]] = field(default_factory=list)  # shapes that may hide text painted before then
    pale: set[int] = field(default_factory=set)  # text objects that are white or clear
    unpainted: set[int] = field(default_factory=set)
    clips: dict[int, Box] = field(default_factory=dict)  # what is left to the text objects that are clipped
    off: set[int] = field(default_factory=set)  # objects in layers that are switched off

    @property
    def is_pictured(self) -> bool:
        return self.pictured > _SCANNED

    @property
    def is_outlined(self) -> bool:
        return self.shapes > _OUTLINED


class Frame(NamedTuple):
    """The page's box in PDF space, and the quarter turns anticlockwise at which most of its text runs."""

    left: float
    bottom: float
    right: float
    top: float
    turns: int = 0

    def point(self, x: float, y: float) -> tuple[float, float]:
        if self.turns == 0:
            return x - self.left, self.top - y
        if self.turns == 1:
            return y - self.bottom, x - self.left
        return (self.right - x, y - self.bottom) if self.turns == 2 else (self.top - y, self.right - x)

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        (x0, y0), (x1, y1) = self.point(left, top), self.point(right, bottom)
        return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))

    def drawing(self) -> Drawing:
        return Drawing(*self.box(self.left, self.bottom, self.right, self.top)[2:])
