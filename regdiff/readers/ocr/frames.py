"""The frames of a PNG, TIFF or JPEG file as grey images."""

import functools
import io
import struct
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from PIL import Image, ImageFile

from regdiff.model import limits
from regdiff.model.errors import RegdiffError

Scan = tuple[int, Callable[[], Image.Image], float]  # a page's number, its image when called for, and its dots an inch

_PAGE = 11  # inches on the longer side, for a file that gives no resolution or an unlikely one
_LIKELY_PAGE = 1, 24  # inches
_LOWEST_DPI = 100  # software that knows no resolution writes 72 or 96
_COLOURED = ("P", "RGB", "RGBA", "CMYK", "YCbCr")
_SUBFILE, _THUMBNAIL = 254, 1  # TIFF's tag for the kind of frame, and its bit for a preview


def frames(data: bytes, in_colour: bool = False) -> list[Scan]:
    """Checks the size of every frame, and decodes none until it is called for."""
    scans: list[Scan] = []
    with _decoding("the image"):
        image = Image.open(io.BytesIO(data), formats=("PNG", "TIFF", "JPEG"))
        # The further frames of a PNG are an animation, and those of a JPEG are previews.
        count = _count(image) if image.format == "TIFF" else 1
        for index in range(count):
            image.seek(index)
            if count > 1 and image.getexif().get(_SUBFILE, 0) & _THUMBNAIL:
                continue
            number = len(scans) + 1
            across, down = _resolution(image)
            dpi = max(across, down)
            size = round(image.width * dpi / across), round(image.height * dpi / down)  # a fax has oblong pixels
            check_size(number, size)
            scans.append((number, functools.partial(_frame, image, index, number, size, in_colour), dpi))
    return scans


def _count(tiff: Image.Image) -> int:
    """Pillow's own count follows the chain of frames to its end, in quadratic time."""
    for index in range(1, limits.SCANS.count + 1):
        try:
            tiff.seek(index)
        except EOFError:
            return index
    raise limits.SCANS.refusal("the image")


def check_size(number: int, size: tuple[int, int]) -> None:
    limits.PIXELS.check(size[0] * size[1], f"page {number} ({size[0]:,} by {size[1]:,})")


@contextmanager
def _decoding(what: str) -> Iterator[None]:
    # WeasyPrint turns this on for the whole process, and half a page would then pass for a whole one.
    lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of sizes, which are checked here, and of tags that are not needed
            warnings.filterwarnings("error", "(?i).*(truncated|corrupt exif data.*expecting)", module=".*TiffImage")
            yield
    except Image.DecompressionBombError:
        raise limits.PIXELS.refusal(what) from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, LookupError, struct.error, UserWarning):
        raise RegdiffError(f"{what} is damaged or cut short; scan or download it again") from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient


def _resolution(image: Image.Image) -> tuple[float, float]:
    across, down = map(float, image.info.get("dpi", (0, 0)))
    stated = across > 0 and down > 0 and 1 / 4 < across / down < 4 and max(across, down) >= _LOWEST_DPI
    if stated and _LIKELY_PAGE[0] <= max(image.width / across, image.height / down) <= _LIKELY_PAGE[1]:
        return across, down
    guess = max(max(image.size) / _PAGE, _LOWEST_DPI)
    return guess, guess


def _frame(image: Image.Image, index: int, number: int, size: tuple[int, int], in_colour: bool) -> Image.Image:
    with _decoding(f"page {number} of the image"):
        image.seek(index)
        stretched = size != image.size
        flat = _to_colour(image) if in_colour and image.mode in _COLOURED else to_grey(image)
        return flat.resize(size, Image.Resampling.BICUBIC) if stretched else flat


def _to_colour(image: Image.Image) -> Image.Image:
    layer = image.convert("RGBA")
    return Image.alpha_composite(Image.new("RGBA", layer.size, "white"), layer).convert("RGB")


def to_grey(image: Image.Image) -> Image.Image:
    """A new 8-bit image. What is transparent becomes paper."""
    if image.mode.startswith(("I", "F")):  # Pillow would clip these at 255, not scale them
        levels = np.nan_to_num(np.asarray(image, np.float32)).clip(0)
        return Image.fromarray((levels * (255 / max(float(levels.max()), 1e-6))).astype(np.uint8))
    if image.has_transparency_data:
        layer = image.convert("RGBA")
        return Image.alpha_composite(Image.new("RGBA", layer.size, "white"), layer).convert("L")
    return image.getchannel("L") if image.mode == "LAB" else image.convert("L")
