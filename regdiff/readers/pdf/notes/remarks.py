"""What annotations add beside the text: comments, the targets of links, stamps, drawings and attached files."""

import ctypes
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any
from urllib.parse import unquote

import pypdfium2.raw as raw

from regdiff.model import limits
from regdiff.model.aside import Aside, Fingerprint, set_aside
from regdiff.model.text import Place
from regdiff.readers.fingerprints import of_bytes
from regdiff.readers.pdf.calls import string
from regdiff.readers.pdf.drawing import Drawing, Frame
from regdiff.readers.pdf.graphics.paths import Paths
from regdiff.readers.pdf.graphics.pictures import Pictures, figures
from regdiff.readers.pdf.notes.annotations import areas_of, is_own, is_shown, notes_of
from regdiff.readers.pdf.notes.attached import attached

_DRAWN = (raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYGON, raw.FPDF_ANNOT_POLYLINE)
_STAMPS = (raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_WATERMARK)
_SILENT = (raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_WIDGET)  # a popup shows its parent's words, and a field is text
_WRITTEN = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_CARET)  # their words are in the text
_SCHEME = re.compile(r"^(?:https?://|mailto:|tel:)?(?:www\.)?", re.I)


class Remarks:
    """The annotations of one open page."""

    def __init__(self, page: Any, frame: Frame, drawing: Drawing, place: Place) -> None:
        self._page, self._frame, self._drawing, self._place = page, frame, drawing, place

    def read(self, pictures: Pictures, budget: limits.Budget) -> Iterator[Aside]:
        place = self._place
        links: list[tuple[str, str]] = []
        for note in notes_of(self._page.raw):
            kind = raw.FPDFAnnot_GetSubtype(note)
            if kind == raw.FPDF_ANNOT_LINK:
                if target := self._target(note):
                    links.append((target, self._under(note)))
                continue
            if kind in _SILENT or (kind in _WRITTEN and is_shown(note) and not is_own(note)):
                continue
            if (words := string(raw.FPDFAnnot_GetStringValue, note, b"Contents")).strip():
                yield set_aside("comment" if is_shown(note) else "hidden", "comment", words, place)
            if kind == raw.FPDF_ANNOT_FILEATTACHMENT and (file := raw.FPDFAnnot_GetFileAttachment(note)):
                yield attached(file, budget).aside(place)
            elif kind in _STAMPS or kind in _DRAWN:
                name = "stamp" if kind in _STAMPS else "drawing"
                yield from (set_aside("picture", name, name, place, fingerprint=f) for f in self._looks(note, pictures))
        for target, parts in groupby(links, lambda link: link[0]):  # a link that wraps has a part on each line
            words = " ".join(words for _, words in parts)
            if _bare(target) not in _bare(words):
                yield set_aside("link", "link", target, place, subject=words)

    def _target(self, note: Any) -> str:
        """Where a link leads outside the file."""
        action, document = raw.FPDFLink_GetAction(raw.FPDFAnnot_GetLink(note)), self._page.pdf.raw
        if not action:
            return ""
        is_address = raw.FPDFAction_GetType(action) == raw.PDFACTION_URI
        fill, given = (
            (raw.FPDFAction_GetURIPath, (document, action)) if is_address else (raw.FPDFAction_GetFilePath, (action,))
        )
        target = ctypes.create_string_buffer(fill(*given, None, 0) + 1)
        fill(*given, target, len(target))
        return target.value.decode("utf-8", "replace").strip()

    def _under(self, note: Any) -> str:
        areas = areas_of(note, self._frame)
        words = [w for w in self._drawing.words for box in areas if w.baseline >= box.top and box.holds(*w.middle)]
        return "".join(" " * word.spaced + word.text for word in words).strip(" .,;:")

    def _looks(self, note: Any, pictures: Pictures) -> list[Fingerprint]:
        """Its images and curves; and where it has text or nothing else, the instructions that draw it."""
        drawing = self._frame.drawing()
        Paths(self._frame, drawing).read_appearance(note)
        found = [*pictures.fingerprints(drawing, self._page), *figures(drawing)]
        if drawing.order or not found:
            drawn = string(raw.FPDFAnnot_GetAP, note, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL)
            found.append(of_bytes((drawn or string(raw.FPDFAnnot_GetStringValue, note, b"Name")).encode()))
        return found


def _bare(address: str) -> str:
    return re.sub(r"[\W_]+", "", _SCHEME.sub("", unquote(address))).lower()
