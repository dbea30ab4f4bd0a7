"""A page's words from pdfium. Only the two ends of a word are asked for, which is most of the reader's speed."""

import ctypes
import functools
import itertools
import math
import re
from collections import Counter
from ctypes import byref, c_void_p
from typing import Any, NamedTuple

import pypdfium2.raw as raw

from regdiff.model.colour import colour_of
from regdiff.model.text import Style
from regdiff.readers.pdf import calls
from regdiff.readers.pdf.drawing import Drawing, Frame, Word, evenly
from regdiff.readers.pdf.text.fonts import Font, font_named

# pdfium gives U+FFFE or U+0002 for a hyphen that ends a line, and no break after it.
_WORD = re.compile("[^\\s\ufffe\x02\uf020]+[\ufffe\x02]?|[\ufffe\x02]")
_ODD = re.compile("[\x00-\x08\x0e-\x1b\ufffd-\uffff]")
_SAMPLES = 15  # characters that vote on which way a page's text runs
_TILT = 0.1  # quarter turns: a scan's text layer leans less than this, and a watermark more
_WIDEST = 1.2  # sizes a character: a wider word has gaps in it, made by character spacing
_PALE = 240  # of 255: text that is lighter may be lost on white paper
_PHRASE = 1.6  # sizes from the middle of one letter to the next, across a space
_LEAN = 0.15  # across for each step up: italics lean by 0.2 and more
_ITALIC_FLAG = 1 << 6  # of a font descriptor
_Range = tuple[int, int]


class _Setting(NamedTuple):
    """How one text object is set. `turns` is None for slanted text."""

    size: float
    style: Style
    signs: dict[int, str]
    turns: int | None
    unmapped: bool
    invisible: bool
    font: int


class Glyphs:
    """The text of one open page."""

    def __init__(self, textpage: Any) -> None:
        self._page = calls.handle(textpage)
        self._text = text_of(textpage)
        self._fonts: dict[int, Font] = {}
        self._matrix = (ctypes.c_float * 6)()
        self._box = (ctypes.c_float * 4)()  # left, top, right, bottom
        self._colour = (ctypes.c_uint * 4)()  # red, green, blue, opacity
        self._to_colour = [byref(self._colour, n * ctypes.sizeof(ctypes.c_uint)) for n in range(4)]

    def turns(self) -> int | None:
        """The quarter turns at which most text runs; None if there is no text."""
        step = len(self._text) // _SAMPLES + 1
        starts = (found.start() for n in range(0, len(self._text), step) if (found := _WORD.search(self._text, n)))
        votes = Counter(turns for at in starts if (turns := self._scale(at)[1]) is not None)
        return votes.most_common(1)[0][0] if votes else None

    def read(self, frame: Frame, drawing: Drawing) -> None:
        others = self._read([found.span() for found in _WORD.finditer(self._text)], frame, drawing)
        for turns, words in others.items():
            if turns is None:
                drawing.slanted = self._phrases(words, frame)
            else:
                turned = frame._replace(turns=turns)
                self._read(words, turned, drawing.turned.setdefault((turns - frame.turns) % 4, turned.drawing()))

    def _read(self, words: list[_Range], frame: Frame, drawing: Drawing) -> dict[int | None, list[_Range]]:
        """Adds the words that are upright in this frame, and returns the others by their turns."""
        page, box, add = self._page, self._box, drawing.words.append
        char_object, char_origin, char_box = calls.char_object, calls.char_origin, calls.char_box
        x, y = ctypes.c_double(), ctypes.c_double()
        to_x, to_y = byref(x), byref(y)
        x0, y0, upright = frame.left, frame.top, frame.turns
        odd = bool(_ODD.search(self._text))
        others: dict[int | None, list[_Range]] = {}
        fonts: list[tuple[int, int]] = []  # where each change of font comes
        waiting = words[::-1]
        current, setting, previous_end = None, None, -1
        origin = None
        while waiting:
            start, end = waiting.pop()
            owner = char_object(page, start)
            if end - start > 1 and char_object(page, end - 1) != owner:
                cut = next(at for at in range(start + 1, end) if char_object(page, at) != owner)
                waiting.append((cut, end))
                end = cut
            if owner != current or setting is None:
                current, setting = owner, self._setting(owner, start)
                if not fonts or fonts[-1][1] != setting.font:
                    fonts.append((start, setting.font))
                if setting.invisible:
                    drawing.unpainted.add(owner)
                size, style, signs, turns, unmapped, invisible, _ = setting
                if not invisible and (ink := self._ink(owner)) is None:
                    drawing.pale.add(owner)
                elif not invisible and ink:
                    style |= ink
            if turns != upright:
                others.setdefault(turns, []).append((start, end))
                continue
            char_origin(page, start, to_x, to_y)
            char_box(page, end - 1, box)
            if upright:
                left, baseline = frame.point(x.value, y.value)
                right = frame.box(box[0], box[3], box[2], box[1]).right
            else:
                left, baseline, right = x.value - x0, y0 - y.value, box[2] - x0
            if (left, baseline, owner) == origin:  # all the characters of an ActualText are given its origin
                char_box(page, start, box)
                left = frame.box(box[0], box[3], box[2], box[1]).left
            else:
                origin = left, baseline, owner
            if end - start > 1 and right - left > _WIDEST * size * (end - start):
                waiting += ((at, at + 1) for at in reversed(range(start, end)))
                continue
            text = self._text[start:end]
            if signs:
                text = text.translate(signs)
            elif unmapped:
                drawing.unmapped += len(text)
            if odd and _ODD.search(text):
                text = _legible(text)
                drawing.unmapped += 0 if unmapped else text.count("\ufffd")
            if invisible:
                drawing.invisible += len(text)
            add(Word(text, left, right, baseline, size, style, start != previous_end, start, owner))
            previous_end = end
        for (start, font), (end, _) in itertools.pairwise([*fonts, (len(self._text), 0)]):
            if not self._fonts[font].signs:
                drawing.by_font.setdefault(font, []).append(self._text[start:end])
        drawing.centres = lambda word: self._centres(word, frame)
        return others

    def _phrases(self, words: list[_Range], frame: Frame) -> list[Word]:
        """Slanted words, joined where one starts near the end of the last."""
        groups: list[list[_Range]] = []
        for start, end in words:
            reach = _PHRASE * self._scale(start)[0]
            if not groups or math.dist(self._centre(groups[-1][-1][1] - 1, frame), self._centre(start, frame)) > reach:
                groups.append([])
            groups[-1].append((start, end))
        phrases = []
        for group in groups:
            text = "".join(" " * self._text[a - 1 : a].isspace() + self._text[a:b] for a, b in group)
            (x0, y0), (x1, y1) = self._centre(group[0][0], frame), self._centre(group[-1][1] - 1, frame)
            x, size = (x0 + x1) / 2, self._scale(group[0][0])[0]
            phrases.append(Word(_legible(text).strip(), x, x, (y0 + y1) / 2 + size / 3, size))
        return phrases

    def _centres(self, word: Word, frame: Frame) -> list[float]:
        if word.at < 0:
            return evenly(word)
        return [self._centre(at, frame)[0] for at in range(word.at, word.at + len(word.text))]

    def _centre(self, at: int, frame: Frame) -> tuple[float, float]:
        calls.char_box(self._page, at, self._box)
        left, top, right, bottom = self._box
        return frame.point((left + right) / 2, (top + bottom) / 2)

    def _scale(self, at: int) -> tuple[float, int | None]:
        calls.char_matrix(self._page, at, self._matrix)
        a, b, c, d = self._matrix[:4]
        size = calls.char_size(self._page, at)
        if not b and a > 0 < size:
            return size * abs(d), 0
        angle = math.atan2(b * size, a * size) / (math.pi / 2)
        height = abs(size * (a * d - b * c)) / (math.hypot(a, b) or 1)
        return height, round(angle) % 4 if abs(angle - round(angle)) < _TILT else None

    def _setting(self, owner: int | None, at: int) -> _Setting:
        text = c_void_p(owner)
        key, mode = calls.text_font(text), calls.text_mode(text)
        if (font := self._fonts.get(key)) is None:
            name = ctypes.create_string_buffer(256)  # PDF allows a name 127 bytes
            calls.font_name(c_void_p(key), name, ctypes.c_size_t(len(name)))
            font = font_named(name.value.decode("latin-1"))
            if max(calls.font_flags(c_void_p(key)), 0) & _ITALIC_FLAG:  # a printer driver gives its fonts no names
                font = font._replace(style=font.style | Style.ITALIC)
            self._fonts[key] = font
        size, turns = self._scale(at)
        style = font.style | Style.BOLD if mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE else font.style
        if turns == 0 and self._matrix[2] > _LEAN * abs(self._matrix[3]):  # a font with no italics is sheared
            style |= Style.ITALIC
        unmapped, invisible = calls.char_unmapped(self._page, at) == 1, mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE
        if size < 2:  # a Type 3 font has its scale inside it, and only its glyphs show it
            calls.char_box(self._page, at, self._box)
            size = max(abs(self._box[1] - self._box[3]), 2 * (self._box[2] - self._box[0]), 1)
        return _Setting(size, style, font.signs, turns, unmapped, invisible, key)

    def _ink(self, owner: int) -> Style | None:
        """The colour of a text object; None if it is white or clear."""
        if not calls.fill_colour(c_void_p(owner), *self._to_colour):
            return Style.NONE
        return _ink_of(bytes(self._colour))


@functools.lru_cache(maxsize=256)
def _ink_of(channels: bytes) -> Style | None:
    red, green, blue, opacity = memoryview(channels).cast("I")
    return None if opacity < 255 - _PALE or min(red, green, blue) > _PALE else colour_of(red, green, blue)


def _legible(text: str) -> str:
    return _ODD.sub("\ufffd", text.replace("\ufffe", "-").replace("\x02", "-"))


def text_of(textpage: Any) -> str:
    """The page's text, with one character for each of pdfium's indexes."""
    count = max(raw.FPDFText_CountChars(textpage), 0)
    units = (ctypes.c_ushort * (2 * count + 1))()
    written = raw.FPDFText_GetText(textpage, 0, count, units) - 1
    text = bytes(units)[: 2 * max(written, 0)].decode("utf-16-le", "replace")
    page = calls.handle(textpage)
    if len(text) == written == count:
        # It writes a character that is mapped to nothing as it does a hyphen.
        return re.sub("\ufffe", lambda found: found[0] if calls.char_code(page, found.start()) else "\ufffd", text)
    codes = [calls.char_code(page, at) for at in range(count)]
    for at, (high, low) in enumerate(itertools.pairwise(codes)):
        if 0xD800 <= high < 0xDC00 <= low < 0xE000:  # a surrogate pair has two indexes
            codes[at : at + 2] = 0x10000 + (high - 0xD800 << 10) + low - 0xDC00, ord(" ")
    return "".join(chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd" for code in codes)
