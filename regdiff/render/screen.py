"""Wrapped and painted lines for a terminal. Without colour, deletions read `[-so-]` and insertions `{+so+}`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from regdiff.render.controls import safe

# Deletions are struck and insertions underlined as well as coloured, as on the page.
_CODES = {"bold": "1", "dim": "2", "deleted": "31;9", "inserted": "32;4", "moved": "36", "uncertain": "33"}
_BRACKETS = {"deleted": ("[-", "-]"), "inserted": ("{+", "+}")}

_Span = tuple[str, str]  # text, and a key of _CODES or ""


@dataclass(frozen=True, slots=True)
class Pen:
    """All text passes through here, and so through `safe`."""

    color: bool
    width: int = 100

    def paint(self, text: str, style: str = "") -> str:
        text = safe(text).replace("\n", " ")
        return f"\x1b[{_CODES[style]}m{text}\x1b[0m" if self.color and style and text else text

    def fill(self, *spans: _Span, first: str = "", indent: int = 0) -> str:
        """The spans wrapped at spaces. A style is closed at each line's end, so that a pager can start anywhere."""
        lines: list[list[_Span]] = [[]]
        used = indent = indent or len(first)
        gap: _Span = ("", "")
        for word, next_gap in self._words(spans):
            length = sum(len(text) for text, _ in word)
            if lines[-1] and used + len(gap[0]) + length > self.width:
                lines.append([])
                used = indent
            for text, style in [gap, *word] if lines[-1] else word:
                if lines[-1] and lines[-1][-1][1] == style:
                    lines[-1][-1] = (lines[-1][-1][0] + text, style)
                else:
                    lines[-1].append((text, style))
                used += len(text)
            gap = next_gap
        painted = ("".join(self.paint(*span) for span in line) for line in lines)
        return first.ljust(indent) + ("\n" + " " * indent).join(painted)

    def _words(self, spans: Iterable[_Span]) -> Iterator[tuple[list[_Span], _Span]]:
        """Each stretch without a space, which may change style midway, and the space after it."""
        word: list[_Span] = []
        for text, style in spans:
            opening, closing = ("", "") if self.color or not text else _BRACKETS.get(style, ("", ""))
            for token in re.findall(r"\s+|\S+", opening + safe(text).replace("\n", " ¶ ") + closing):
                if not token.isspace():
                    word.append((token, style))
                elif word:
                    yield word, (" ", style)
                    word = []
        if word:
            yield word, ("", "")
