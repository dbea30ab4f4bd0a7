"""What lies in a layer that is switched off. pdfium does not say, so the page is drawn with each layer and without."""

import ctypes
from collections.abc import Iterator
from ctypes import byref, c_void_p
from typing import Any

import pypdfium2.raw as raw

from regdiff.model import limits
from regdiff.readers.pdf import calls
from regdiff.readers.pdf.drawing import Drawing
from regdiff.readers.pdf.notes.annotations import notes_of
from regdiff.readers.pdf.text.unseen import pixels_of, switched_off

_MOST_TRIED = 24  # layers of a page, each of which costs a drawing of it; the rest are tried as one
_LONGEST_NAME = 256  # bytes


def objects_off(page: Any, drawing: Drawing) -> set[int]:
    """The addresses of the objects in such layers. An annotation in one is flagged as hidden."""
    layers: dict[bytes | int | None, list[int]] = {}
    handle = calls.handle(page.raw)
    objects = [calls.page_object(handle, n) for n in range(raw.FPDFPage_CountObjects(page.raw))]
    for layer, address in _layered(objects, 1):
        layers.setdefault(layer if layer in layers or len(layers) < _MOST_TRIED else None, []).append(address)
    if not layers and not any(raw.FPDFAnnot_HasKey(note, b"OC") for note in notes_of(page.raw)):
        return set()
    whole, off = pixels_of(page, drawing), set()
    for addresses in layers.values():
        with switched_off(addresses):
            if pixels_of(page, drawing) == whole:
                off.update(addresses)
    tried = 0
    for note in notes_of(page.raw):
        if raw.FPDFAnnot_HasKey(note, b"OC") and (tried := tried + 1) <= _MOST_TRIED:
            flags = raw.FPDFAnnot_GetFlags(note)
            raw.FPDFAnnot_SetFlags(note, flags | raw.FPDF_ANNOT_FLAG_HIDDEN)
            if pixels_of(page, drawing) != whole:
                raw.FPDFAnnot_SetFlags(note, flags)
    return off


def _layered(addresses: list[int], depth: int) -> Iterator[tuple[bytes | int, int]]:
    """Each object that may be in a layer, with what names the layer. A form can be in one and not show it."""
    limits.FORM_DEPTH.check(depth - 1, "the PDF")
    for address in addresses:
        item = c_void_p(address)
        if calls.object_type(item) == raw.FPDF_PAGEOBJ_FORM:
            yield address, address
            inside = [calls.form_object(item, ctypes.c_ulong(n)) for n in range(calls.form_count(item))]
            yield from _layered(inside, depth + 1)
            continue
        for n in range(calls.mark_count(item)):
            mark = calls.object_mark(item, ctypes.c_ulong(n))
            if _text(calls.mark_name, c_void_p(mark)) == "OC\0".encode("utf-16-le"):
                yield _text(calls.mark_value, c_void_p(mark), b"Name") or mark, address


def _text(fill: Any, *arguments: Any) -> bytes:
    buffer, size = ctypes.create_string_buffer(_LONGEST_NAME), ctypes.c_ulong()
    fill(*arguments, buffer, ctypes.c_ulong(_LONGEST_NAME), byref(size))
    return buffer.raw[: size.value]
