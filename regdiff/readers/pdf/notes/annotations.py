"""A page's annotations from pdfium: strikes, underlines, carets, links, form fields and typed-on text."""

import ctypes
import math
import re
from collections.abc import Iterator
from typing import Any

import pypdfium2.raw as raw

from regdiff.model.text import Style
from regdiff.readers.pdf.calls import string
from regdiff.readers.pdf.drawing import Box, Drawing, Edit, Frame, Word
from regdiff.readers.pdf.notes.edits import INSERTION

OWN = "regdiff-"  # begins the name of an annotation by which regdiff marked a change
_STYLES = {
    raw.FPDF_ANNOT_STRIKEOUT: Style.STRIKE,
    raw.FPDF_ANNOT_UNDERLINE: Style.UNDERLINE,
    raw.FPDF_ANNOT_LINK: Style.LINK,
}
# A sticky note or a paper clip may lie on a word, but nobody means to hide it so.
_CLEAR = (*_STYLES, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_FILEATTACHMENT, raw.FPDF_ANNOT_CARET)
_BOXES = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_CHOICES = (raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)
_FAINT = 0.06  # the opacity below which nothing is seen
_FIELD_SIZE = 10  # points: a field's text is sized to fit it, and is about this


def notes_of(page: Any) -> Iterator[Any]:
    for n in range(raw.FPDFPage_GetAnnotCount(page)):
        if note := raw.FPDFPage_GetAnnot(page, n):
            try:
                yield note
            finally:
                raw.FPDFPage_CloseAnnot(note)


def is_shown(note: Any) -> bool:
    if raw.FPDFAnnot_GetFlags(note) & (raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW):
        return False
    opacity = ctypes.c_float()
    return not raw.FPDFAnnot_GetNumberValue(note, b"CA", opacity) or opacity.value > _FAINT


def is_own(note: Any) -> bool:
    """Such a caret holds a comment on deleted words, and not words to insert."""
    return _entry(note, b"NM").startswith(OWN)


def read_annotations(page: Any, form: Any, frame: Frame, drawing: Drawing) -> None:
    """`form` is the document's form environment, or None."""
    for note in notes_of(page):
        if is_shown(note):
            _add(note, form, frame, drawing)
        elif raw.FPDFAnnot_GetSubtype(note) == raw.FPDF_ANNOT_WIDGET:
            drawing.hidden.append(_value(note, form))


def _value(note: Any, form: Any) -> str:
    """What a field shows. A menu stores a code for each choice, which need not be its words."""
    field = raw.FPDFAnnot_GetFormFieldType(form, note) if form else -1
    if field in _CHOICES:
        options = range(raw.FPDFAnnot_GetOptionCount(form, note))
        if chosen := [n for n in options if raw.FPDFAnnot_IsOptionSelected(form, note, n)]:
            return ", ".join(string(raw.FPDFAnnot_GetOptionLabel, form, note, n) for n in chosen)
    return string(raw.FPDFAnnot_GetFormFieldValue, form, note) if field > 0 else _entry(note, b"V")


def areas_of(note: Any, frame: Frame) -> list[Box]:
    return list(_quads(note, frame)) or [_box(note, frame)]


def _box(note: Any, frame: Frame) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(note, rect)
    return frame.box(rect.left, rect.bottom, rect.right, rect.top)


def _add(note: Any, form: Any, frame: Frame, drawing: Drawing) -> None:
    kind, box = raw.FPDFAnnot_GetSubtype(note), _box(note, frame)
    if kind not in _CLEAR:
        drawing.covers += ((area, math.inf) for area in areas_of(note, frame))
    if kind in _STYLES:
        drawing.areas += ((area, _STYLES[kind]) for area in areas_of(note, frame))
    elif kind == raw.FPDF_ANNOT_CARET and not is_own(note):
        if (text := re.sub(r"\s+", " ", _entry(note, b"Contents"))).strip():
            drawing.edits.append(Edit(*box.centre, text, INSERTION))
    elif kind == raw.FPDF_ANNOT_FREETEXT:
        _write(_entry(note, b"Contents"), box, drawing)
    elif kind == raw.FPDF_ANNOT_WIDGET:
        field, state = raw.FPDFAnnot_GetFormFieldType(form, note) if form else -1, _entry(note, b"AS")
        value = _value(note, form)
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
    return string(raw.FPDFAnnot_GetStringValue, note, key)
