"""A page's annotations from pdfium: strikes, underlines, links, form fields and typed-on text."""

import ctypes
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import pypdfium2.raw as raw

from regdiff.model.text import Style
from regdiff.readers.pdf.drawing import Box, Drawing, Frame, Word

_STYLES = {
    raw.FPDF_ANNOT_STRIKEOUT: Style.STRIKE,
    raw.FPDF_ANNOT_UNDERLINE: Style.UNDERLINE,
    raw.FPDF_ANNOT_LINK: Style.LINK,
}
_BOXES = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_FIELD_SIZE = 10  # points: a field's text is sized to fit it, and is about this


def read_annotations(page: Any, form: Any, frame: Frame, drawing: Drawing) -> None:
    """`form` is the document's form environment, or None."""
    for n in range(raw.FPDFPage_GetAnnotCount(page)):
        note = raw.FPDFPage_GetAnnot(page, n)
        try:
            if note and not raw.FPDFAnnot_GetFlags(note) & raw.FPDF_ANNOT_FLAG_HIDDEN:
                _add(note, form, frame, drawing)
        finally:
            raw.FPDFPage_CloseAnnot(note)


def _add(note: Any, form: Any, frame: Frame, drawing: Drawing) -> None:
    kind, rect = raw.FPDFAnnot_GetSubtype(note), raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(note, rect)
    box = frame.box(rect.left, rect.bottom, rect.right, rect.top)
    if kind in _STYLES:
        drawing.areas += ((area, _STYLES[kind]) for area in list(_quads(note, frame)) or [box])
    elif kind == raw.FPDF_ANNOT_FREETEXT:
        _write(_entry(note, b"Contents"), box, drawing)
    elif kind == raw.FPDF_ANNOT_WIDGET:
        field, state = raw.FPDFAnnot_GetFormFieldType(form, note) if form else -1, _entry(note, b"AS")
        value = _string(partial(raw.FPDFAnnot_GetFormFieldValue, form, note)) if field > 0 else _entry(note, b"V")
        if field in _BOXES or (state and field < 0):
            drawing.squares = [square for square in drawing.squares if not box.holds(*square.centre)]
            _write("☐" if (state or value) in ("", "Off") else "☒", box, drawing)
        else:
            _write(value, box, drawing)


def _write(text: str, box: Box, drawing: Drawing) -> None:
    if text := " ".join(text.split()):
        baseline = min(box.centre[1] + _FIELD_SIZE / 3, box.top + 1.5 * _FIELD_SIZE)  # centred, or on the first line
        right = min(box.right, box.left + len(text) * _FIELD_SIZE)
        drawing.words.append(Word(text, box.left, right, baseline, _FIELD_SIZE, Style.LINK))


def _quads(note: Any, frame: Frame) -> Iterator[Box]:
    quad = raw.FS_QUADPOINTSF()
    for n in range(raw.FPDFAnnot_CountAttachmentPoints(note)):
        if raw.FPDFAnnot_GetAttachmentPoints(note, n, quad):
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            yield frame.box(min(xs), min(ys), max(xs), max(ys))


def _entry(note: Any, key: bytes) -> str:
    return _string(partial(raw.FPDFAnnot_GetStringValue, note, key))


def _string(fill: Callable[[Any, int], int]) -> str:
    size = fill(None, 0)
    units = (ctypes.c_ushort * (size // 2 + 1))()
    fill(units, size)
    return bytes(units).decode("utf-16-le", "replace").rstrip("\0")
