"""Text as it is searched, and a page's characters with their boxes."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import NamedTuple

from regdiff.model.box import Box, ScannedWord
from regdiff.places.geometry import around

_QUOTES = str.maketrans("‘’‚‛`´′“”„″⁄", "'''''''\"\"\"\"/")
# A hyphen may be a line's end, a bar parts the cells of a row, and readers drop bullets.
_UNSEARCHED = "|•◦▪■●○·−\ufffd"
_HYPHENS = str.maketrans("\ufffe\x02", "--")  # as pdfium gives one that ends a line
_TOKEN = re.compile(r"\w+|\S")
_CELL_GAP = 1.5  # heights of a line: wider than any space


@functools.cache
def _folded(char: str) -> str:
    letters = unicodedata.normalize("NFKD", char.translate(_QUOTES)).casefold()
    kinds = ((each, unicodedata.category(each)) for each in letters)
    return "".join(
        each for each, kind in kinds if kind[0] not in "CZ" and kind not in ("Pd", "Mn") and each not in _UNSEARCHED
    )


def key_of(text: str) -> str:
    """Text without what a page and its reading may differ in: spaces, hyphens, case, accents and ligatures."""
    return "".join(map(_folded, text))


class Keyed:
    """A text's key. `sources` has the index in the text of each of its characters.

    `cuts` are the offsets of the key at which a word or a sign begins or ends, and `breaks` those at which a line does.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        folded = list(map(_folded, text))
        self.key = "".join(folded)
        self.sources = [at for at, letters in enumerate(folded) for _ in letters]
        offsets = [0]
        for letters in folded:
            offsets.append(offsets[-1] + len(letters))
        self.cuts = {0, len(self.key), *(offsets[at] for token in _TOKEN.finditer(text) for at in token.span())}
        self.breaks = {0, len(self.key), *(offsets[found.start()] for found in re.finditer("[\n\ufffe\x02]", text))}

    def token(self, at: int) -> str:
        """From an offset of the key to the end of the word there."""
        end = at + 1
        while end < len(self.key) and end not in self.cuts:
            end += 1
        return self.key[at:end]


class Glyph(NamedTuple):
    """`turns` are the quarter turns clockwise at which its line runs."""

    box: Box
    turns: int

    def edge(self, after: bool) -> Box:
        """The side of it that is read last, or first."""
        box, far = self.box, after == (self.turns < 2)
        if self.turns % 2:
            y = box.bottom if far else box.top
            return box._replace(top=y, bottom=y)
        x = box.x1 if far else box.x0
        return box._replace(x0=x, x1=x)

    def follows(self, other: "Glyph") -> bool:
        """Whether it stands beside the other in one line."""
        a, b = self.box, other.box
        across = min(a.x1, b.x1) - max(a.x0, b.x0), min(a.x1 - a.x0, b.x1 - b.x0)
        down = min(a.bottom, b.bottom) - max(a.top, b.top), min(a.bottom - a.top, b.bottom - b.top)
        (along, _), (shared, height) = (down, across) if self.turns % 2 else (across, down)
        return self.turns == other.turns and shared > height / 2 and -along < _CELL_GAP * height


class PageText(Keyed):
    """`glyph` gives the box of a character of the text."""

    def __init__(self, text: str, glyph: Callable[[int], Glyph]) -> None:
        super().__init__(text)
        self.glyph = glyph

    def lines(self, start: int, end: int) -> list[Box]:
        """A box for each line of `text[start:end]`."""
        return [around([glyph.box for _, glyph in line]) for line in self._lines(start, end)]

    def level_lines(self) -> list[tuple[str, Box]]:
        level = (line for line in self._lines(0, len(self.text)) if not line[0][1].turns)
        return [
            (" ".join(self.text[line[0][0] : line[-1][0] + 1].translate(_HYPHENS).split()),
             around([glyph.box for _, glyph in line]))
            for line in level
        ]  # fmt: skip

    def _lines(self, start: int, end: int) -> list[list[tuple[int, Glyph]]]:
        lines: list[list[tuple[int, Glyph]]] = []
        for at in range(start, end):
            if not self.text[at].isspace():
                glyph = self.glyph(at)
                if not lines or not glyph.follows(lines[-1][-1][1]):
                    lines.append([])
                lines[-1].append((at, glyph))
        return lines

    def then(self, other: "PageText") -> "PageText":
        size = len(self.text) + 1
        return PageText(f"{self.text}\n{other.text}", lambda n: self.glyph(n) if n < size else other.glyph(n - size))


def scanned_text(words: Iterable[ScannedWord], bounds: Box) -> PageText:
    """OCR places whole words, so each letter is given an equal share of its word."""
    letters = [(word, n) for word in words for n in range(len(word.text) + 1)]
    width, height = bounds.x1 - bounds.x0, bounds.bottom - bounds.top

    def glyph(at: int) -> Glyph:
        word, n = letters[at]
        shares = n / len(word.text), (n + 1) / len(word.text)
        xs = [bounds.x0 + x * width for x in word.corners[::2]]
        ys = [bounds.top + y * height for y in word.corners[1::2]]
        across, down = ([v[a] + (v[b] - v[a]) * s for a, b in ((0, 1), (3, 2)) for s in shares] for v in (xs, ys))
        dx, dy = xs[1] - xs[0], ys[1] - ys[0]
        turns = (0 if dx >= 0 else 2) if abs(dx) >= abs(dy) else (1 if dy > 0 else 3)
        return Glyph(Box(bounds.page, min(across), min(down), max(across), max(down)), turns)

    return PageText("".join(word.text[n : n + 1] or " \n"[word.ends_line] for word, n in letters), glyph)
