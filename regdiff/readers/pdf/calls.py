"""The pdfium functions that are called for every word or shape, without ctypes' checks, which triple their cost.

Pass handles as `c_void_p`, indexes as `int` and results by `byref`. A handle comes back as an `int` or None.
"""

import ctypes
from typing import Any

import pypdfium2.raw as raw


def _unchecked(function: Any, result: Any = ctypes.c_int) -> Any:
    bare = type(function)(ctypes.cast(function, ctypes.c_void_p).value)
    bare.restype, bare.argtypes = result, None
    return bare


char_origin = _unchecked(raw.FPDFText_GetCharOrigin)
char_box = _unchecked(raw.FPDFText_GetLooseCharBox)
char_object = _unchecked(raw.FPDFText_GetTextObject, ctypes.c_void_p)
char_matrix = _unchecked(raw.FPDFText_GetMatrix)
char_size = _unchecked(raw.FPDFText_GetFontSize, ctypes.c_double)
char_unmapped = _unchecked(raw.FPDFText_HasUnicodeMapError)
char_code = _unchecked(raw.FPDFText_GetUnicode)
text_font = _unchecked(raw.FPDFTextObj_GetFont, ctypes.c_void_p)
text_mode = _unchecked(raw.FPDFTextObj_GetTextRenderMode)
page_object = _unchecked(raw.FPDFPage_GetObject, ctypes.c_void_p)
form_object = _unchecked(raw.FPDFFormObj_GetObject, ctypes.c_void_p)
form_count = _unchecked(raw.FPDFFormObj_CountObjects)
object_type = _unchecked(raw.FPDFPageObj_GetType)
object_bounds = _unchecked(raw.FPDFPageObj_GetBounds)
object_matrix = _unchecked(raw.FPDFPageObj_GetMatrix)
image_size = _unchecked(raw.FPDFImageObj_GetImagePixelSize)
fill_colour = _unchecked(raw.FPDFPageObj_GetFillColor)
stroke_colour = _unchecked(raw.FPDFPageObj_GetStrokeColor)
path_mode = _unchecked(raw.FPDFPath_GetDrawMode)
path_count = _unchecked(raw.FPDFPath_CountSegments)
path_segment = _unchecked(raw.FPDFPath_GetPathSegment, ctypes.c_void_p)
segment_point = _unchecked(raw.FPDFPathSegment_GetPoint)
segment_type = _unchecked(raw.FPDFPathSegment_GetType)
stroke_width = _unchecked(raw.FPDFPageObj_GetStrokeWidth)
object_clip = _unchecked(raw.FPDFPageObj_GetClipPath, ctypes.c_void_p)
clip_count = _unchecked(raw.FPDFClipPath_CountPaths)
clip_length = _unchecked(raw.FPDFClipPath_CountPathSegments)
clip_segment = _unchecked(raw.FPDFClipPath_GetPathSegment, ctypes.c_void_p)
mark_count = _unchecked(raw.FPDFPageObj_CountMarks)
object_mark = _unchecked(raw.FPDFPageObj_GetMark, ctypes.c_void_p)
mark_name = _unchecked(raw.FPDFPageObjMark_GetName)
mark_value = _unchecked(raw.FPDFPageObjMark_GetParamStringValue)
set_active = _unchecked(raw.FPDFPageObj_SetIsActive)
font_flags = _unchecked(raw.FPDFFont_GetFlags)
font_name = _unchecked(raw.FPDFFont_GetBaseFontName)


def string(fill: Any, *arguments: Any) -> str:
    """The result of a function that fills a buffer with UTF-16."""
    size = fill(*arguments, None, 0)
    units = (ctypes.c_ushort * (size // 2 + 1))()
    fill(*arguments, units, size)
    return bytes(units).decode("utf-16-le", "replace").rstrip("\0")


def handle(pointer: Any) -> ctypes.c_void_p:
    return ctypes.cast(pointer, ctypes.c_void_p)
