"""Marks as standard PDF annotations. Each has its own appearance, so that all viewers and printers show it alike."""

from typing import Any

from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
)

from regdiff.model.box import Box
from regdiff.places.geometry import Geometry, around
from regdiff.readers.pdf.notes.annotations import OWN
from regdiff.render import wording
from regdiff.render.controls import safe
from regdiff.render.original.marks import Mark, caret_points

_Colour = tuple[float, float, float]
# The ink and the wash of the blackline's marks. A wash is deeper here, for it lies on white or on a scan.
_INSERTED = (0.08, 0.29, 0.61), (0.74, 0.85, 1.0)
_DELETED = (0.64, 0.15, 0.11), (0.98, 0.78, 0.74)
_MOVED = (0.11, 0.39, 0.22), (0.75, 0.92, 0.79)
_DOUBT = (0.49, 0.32, 0.0), (1.0, 0.9, 0.55)
_PRINTED = 4  # the flag of an annotation that is printed with its page
_QUOTED = 8_000  # characters: two texts so long stay within what Acrobat allows a string
_SUBTYPES = {"words": "/Highlight", "caret": "/Caret", "note": "/Text"}
_RESOURCES = {
    "Font": {"Tag": {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica-Bold"}},
    "ExtGState": {"Wash": {"BM": "/Multiply"}},
}


def pdf_value(value: Any) -> Any:
    """Plain values as a PDF's. A `str` is a name; text comes wrapped already."""
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(f"/{key}"): pdf_value(each) for key, each in value.items()})
    if isinstance(value, list | tuple):
        return ArrayObject(map(pdf_value, value))
    if isinstance(value, str):
        return NameObject(value)
    return NumberObject(value) if isinstance(value, int) else FloatObject(round(value, 3))


def stream(data: bytes, **entries: Any) -> DecodedStreamObject:
    made = DecodedStreamObject()
    made.update(pdf_value(entries))
    made.set_data(data)
    return made


def heading(mark: Mark) -> str:
    return f"{mark.number}. {mark.change.significance.capitalize()}: {wording.action(mark.change)}"


def _contents(mark: Mark) -> str:
    change = mark.change
    lines = [heading(mark) + ("" if mark.first else " (continued)"), wording.citation(change)]
    if (why := wording.explanation(change)) != wording.action(change):
        lines.append(wording.sentence(wording.capitalised(why)))
    if change.old:
        place = f" (old {change.old_place})" if str(change.old_place) else ""
        lines.append(f"Was{place}: {_quoted(change.old)}")
    if change.new:
        lines.append(f"Now: {_quoted(change.new)}")
    if mark.kind == "note":
        lines.append("Its exact place in these pages was not found.")
    return "\n".join(lines)


def _quoted(words: str) -> str:
    if len(words) <= _QUOTED:
        return words
    return f"{wording.shortened(words, _QUOTED)} [shortened; the blackline has all {len(words):,} characters]"


def for_mark(mark: Mark, geometry: Geometry, author: str) -> tuple[DictionaryObject, DecodedStreamObject]:
    """An annotation, and its appearance."""
    change = mark.change
    ink, wash = _MOVED if change.op == "move" else _INSERTED if change.new or change.op == "insert" else _DELETED
    if change.significance == "uncertain":
        ink, wash = _DOUBT
    drawn = _tag(mark.tag, mark.number, ink)
    more: dict[str, Any] = {"C": wash if mark.kind == "words" else ink}
    if mark.kind == "words":
        areas = " ".join(f"{_numbers(b.x0, b.top, b.x1 - b.x0, b.bottom - b.top)} re" for b in mark.boxes)
        drawn += f" /Wash gs {_numbers(*wash)} rg {areas} f"
        corners = [(x, y) for b in mark.boxes for y in (b.top, b.bottom) for x in (b.x0, b.x1)]
        more["QuadPoints"] = [n for corner in corners for n in geometry.point(*corner)]
    elif mark.kind == "caret":
        box, (tip, left, right) = mark.boxes[0], caret_points(mark.boxes[0])
        drawn += f" {_numbers(*ink)} rg {_numbers(*tip)} m {_numbers(*left)} l {_numbers(*right)} l f"
        drawn += f" {_numbers(*ink)} RG 0.8 w {_numbers(box.x0, box.top)} m {_numbers(box.x1, box.bottom)} l S"
    # A viewer that draws its own caret fills the rectangle with it, so a caret's tag stands in an annotation apart.
    area = around([*mark.boxes] if mark.kind == "caret" else [mark.tag, *mark.boxes])
    area = _grown(area, 4 if mark.kind == "caret" else 1)
    labels = _labels(f"{mark.number}-{geometry.page}", author, heading(mark), _contents(mark))
    return _annotation(_SUBTYPES[mark.kind], area, geometry, drawn, labels | more)


def for_caret_tag(mark: Mark, geometry: Geometry, author: str) -> tuple[DictionaryObject, DecodedStreamObject]:
    """A caret's number in the margin, to be grouped with the caret."""
    ink = (_DOUBT if mark.change.significance == "uncertain" else _DELETED)[0]
    labels = _labels(f"{mark.number}-tag", author, heading(mark), "")
    del labels["Contents"]
    drawn = _tag(mark.tag, mark.number, ink)
    return _annotation("/Square", _grown(mark.tag, 1), geometry, drawn, labels | {"RT": "/Group", "C": ink})


def for_summary(text: str, geometry: Geometry, author: str) -> tuple[DictionaryObject, DecodedStreamObject]:
    whole = geometry.bounds
    tag = Box(whole.page, whole.x0 + 8, whole.top + 12, whole.x0 + 48, whole.top + 22)
    labels = _labels("summary", author, "Summary of the comparison", text)
    return _annotation("/Text", _grown(tag, 1), geometry, _tag(tag, "Summary", _DOUBT[0]), labels | {"C": _DOUBT[1]})


def _labels(name: str, author: str, subject: str, contents: str) -> dict[str, Any]:
    texts = {"NM": OWN + name, "T": author, "Subj": subject, "Contents": contents}
    # Not every program knows PDF's own 8-bit encoding, which pypdf would choose.
    return {key: ByteStringObject(f"\ufeff{safe(text)}".encode("utf-16-be")) for key, text in texts.items()}


def _annotation(
    subtype: str, area: Box, geometry: Geometry, drawn: str, entries: dict[str, Any]
) -> tuple[DictionaryObject, DecodedStreamObject]:
    """`drawn` is in the coordinates of boxes."""
    (x0, y0), (x1, y1) = geometry.point(area.x0, area.top), geometry.point(area.x1, area.bottom)
    rect = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
    (e, f), (a, b), (c, d) = geometry.point(0, 0), geometry.point(1, 0), geometry.point(0, 1)
    content = f"{_numbers(a - e, b - f, c - e, d - f, e, f)} cm {drawn}"
    look = stream(content.encode("ascii"), Type="/XObject", Subtype="/Form", BBox=rect, Resources=_RESOURCES)
    return pdf_value({"Type": "/Annot", "Subtype": subtype, "Rect": rect, "F": _PRINTED, **entries}), look


def _tag(box: Box, text: str, ink: _Colour) -> str:
    area = _numbers(box.x0, box.top, box.x1 - box.x0, box.bottom - box.top)
    start = _numbers(box.x0 + 2.5, box.bottom - 2.3)
    return f"{_numbers(*ink)} rg {area} re f 1 g BT /Tag 7.5 Tf 1 0 0 -1 {start} Tm ({text}) Tj ET"


def _grown(box: Box, by: float) -> Box:
    return Box(box.page, box.x0 - by, box.top - by, box.x1 + by, box.bottom + by)


def _numbers(*values: float) -> str:
    return " ".join(f"{value:.2f}" for value in values)
