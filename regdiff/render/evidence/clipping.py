"""One piece of an original: a picture of part of a page, or some of its lines."""

from dataclasses import dataclass
from typing import NamedTuple


class Line(NamedTuple):
    """`marked` holds the words in question. `caret` is true where they are missing between `before` and `after`."""

    number: int
    before: str
    marked: str = ""
    after: str = ""
    caret: bool = False


@dataclass(frozen=True, slots=True)
class Clipping:
    """`picture` is a data URL, to be shown `width` by `height` CSS pixels. `note` says what is not shown, and why."""

    caption: str
    note: str = ""
    lines: tuple[Line, ...] = ()
    picture: str = ""
    alt: str = ""
    width: int = 0
    height: int = 0

    @property
    def size(self) -> int:
        """About the bytes that it adds to a page."""
        text = (self.caption, self.note, self.alt, *(each.before + each.marked + each.after for each in self.lines))
        return len(self.picture) + sum(len(each.encode(errors="replace")) + 100 for each in text)
