"""Reading with pdfplumber, which is slow but opens some damaged files that pdfium refuses."""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pdfplumber

from regdiff.readers.pdf.drawing import Box, Drawing, Word
from regdiff.readers.pdf.graphics.shapes import add_path
from regdiff.readers.pdf.text.fonts import font_named

for _library in ("pdfminer", "pdfplumber"):
    logging.getLogger(_library).addHandler(logging.NullHandler())  # or its remarks on the damage reach the terminal


@contextmanager
def opened(data: bytes) -> Iterator[Any]:
    with pdfplumber.open(io.BytesIO(data)) as document:
        yield document


def count_pages(data: bytes) -> int:
    """0 if pdfplumber cannot open the file either."""
    try:
        with opened(data) as document:
            return len(document.pages)
    except Exception:  # pdfminer raises errors of every type on damaged files
        return 0


def draw_pages(data: bytes, numbers: list[int]) -> Iterator[tuple[int, Drawing]]:
    """Those of the pages that it can read."""
    if not count_pages(data):
        return
    with opened(data) as document:
        for number in numbers:
            try:
                page = document.pages[number - 1]
                drawing = _draw(page)
                page.close()
            except Exception:
                continue
            yield number, drawing


def _draw(page: Any) -> Drawing:
    drawing = Drawing(float(page.width), float(page.height))
    spaced = True
    for char in page.chars:
        font = font_named(str(char["fontname"]))
        text, unmapped = re.subn(r"\(cid:\d+\)", "\ufffd", char["text"])
        drawing.unmapped += unmapped
        if text.strip() and char["size"] > 0:
            baseline = char["bottom"] - (char["matrix"][5] - char["y0"])
            word = Word(text.translate(font.signs), char["x0"], char["x1"], baseline, char["size"], font.style, spaced)
            drawing.words.append(word)
        spaced = not text.strip()
    for shape in (*page.lines, *page.rects):
        box = Box(shape["x0"], shape["top"], shape["x1"], shape["bottom"])
        corners = [(box.left, box.top), (box.right, box.top), (box.right, box.bottom), (box.left, box.bottom)]
        points = shape["pts"] if shape["object_type"] == "line" else [*corners, corners[0]]
        add_path([points], drawing, stroked=bool(shape["stroke"]))
    return drawing
