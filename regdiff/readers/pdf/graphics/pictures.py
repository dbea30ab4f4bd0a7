"""Fingerprints of a page's pictures and drawings, the same wherever they stand and at whatever size."""

import hashlib
from collections.abc import Iterator, Sequence
from ctypes import c_void_p, cast
from typing import Any

import pypdfium2
import pypdfium2.raw as raw

from regdiff.model import limits
from regdiff.model.aside import Fingerprint
from regdiff.readers.fingerprints import of_bytes, of_image
from regdiff.readers.pdf.drawing import Box, Drawing, Point
from regdiff.readers.pdf.graphics.shapes import around, is_small

_LETTERS = 4  # small shapes of different kinds in a row: bullets and ticks are alike, and outlined letters are not
_LEVELS = 2_000  # along a drawing, so that sketches match where no corner has moved by a three-hundredth of it
_EMBLEM = 72  # points: in a smaller drawing, a printer's rounding moves corners by more than that
_Outline = Sequence[Point]


class Pictures:
    """A document's images. One that many pages show is decoded once."""

    def __init__(self) -> None:
        self._known: dict[bytes, Fingerprint] = {}

    def key(self, address: int, page: Any) -> bytes:
        """What tells an image from the others in its file, without decoding it."""
        image = _image(address, page)
        return hashlib.sha256(repr(image.get_px_size()).encode() + bytes(image.get_data())).digest()

    def fingerprints(self, drawing: Drawing, page: Any) -> Iterator[Fingerprint]:
        """Of the images that show anything. Word lays a blank one behind a text box."""
        for address, _ in drawing.images:
            key = self.key(address, page)
            if key not in self._known:
                self._known[key] = _decoded(_image(address, page)) or of_bytes(key)
            found = self._known[key]
            if min(found.sketch[: len(found.sketch) // 3], default=0) < 255:  # its first third is the brightness
                yield found


def _image(address: int, page: Any) -> Any:
    return pypdfium2.PdfObject(cast(c_void_p(address), raw.FPDF_PAGEOBJECT), page=page, pdf=page.pdf)


def _decoded(image: Any) -> Fingerprint | None:
    """With its mask, and at its own size, whatever size it is shown at."""
    width, height = image.get_px_size()
    if not 0 < width * height <= limits.PIXELS.count:
        return None
    matrix = image.get_matrix()
    image.set_matrix(pypdfium2.PdfMatrix(width, 0, 0, height))
    try:
        return of_image(image.get_bitmap(render=True, scale_to_original=False).to_pil())
    except pypdfium2.PdfiumError:
        return None
    finally:
        image.set_matrix(matrix)


def figures(drawing: Drawing) -> Iterator[Fingerprint]:
    """A fingerprint for each band of the page that has curves or slanted lines, other than bullets and ticks."""
    bands: list[list[tuple[Box, _Outline]]] = []
    bottom = 0.0
    for box, points in sorted(((around(points), points) for points in drawing.curves), key=lambda each: each[0].top):
        if not bands or box.top > bottom:
            bands.append([])
            bottom = box.bottom
        bands[-1].append((box, points))
        bottom = max(bottom, box.bottom)
    order = {id(points): n for n, points in enumerate(drawing.curves)}
    for band in bands:
        if len({len(points) for _, points in band}) >= _LETTERS or not all(is_small(box) for box, _ in band):
            left, top = min(box.left for box, _ in band), band[0][0].top
            outlines = sorted((points for _, points in band), key=lambda points: order[id(points)])
            lengths = [length for points in outlines for x, y in points for length in (x - left, y - top)]
            size = max(*lengths, 1)
            sketch = bytes(_level(length / size, _LEVELS if size > _EMBLEM else _LEVELS // 4) for length in lengths)
            yield Fingerprint(of_bytes(sketch).digest, sketch)


def _level(share: float, levels: int) -> int:
    """A share as a byte that rises and falls, so that shares which are near stay near."""
    return int(abs(share * levels % 510 - 255)) if 0 <= share <= 1 else 0  # a damaged path may hold no number
