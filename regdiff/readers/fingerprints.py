"""Fingerprints of content that cannot be read as text, such that the same content in other bytes matches."""

import hashlib
import io
import warnings
from typing import TYPE_CHECKING

from regdiff.model import limits
from regdiff.model.aside import Fingerprint

if TYPE_CHECKING:
    from PIL.Image import Image

_BLOCK = 8  # pixels a side: JPEG keeps the mean of just such a block, and the smallest legible digit fills one
_MOST_BLOCKS = 256  # a side, so that a sketch stays under 200 KB


def of_bytes(data: bytes) -> Fingerprint:
    return Fingerprint(hashlib.sha256(data).hexdigest())


def of_picture(data: bytes) -> Fingerprint:
    """By its pixels; by its bytes if it cannot be decoded, or is too large to be."""
    from PIL import Image

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")) as image:
                return of_image(image) if image.width * image.height <= limits.PIXELS.count else of_bytes(data)
    except Exception:  # each of Pillow's decoders has errors of its own
        return of_bytes(data)


def of_image(image: "Image") -> Fingerprint:
    """As it would look on white paper."""
    from PIL import Image

    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    image = image.convert("RGB")
    digest = hashlib.sha256(repr(image.size).encode() + image.tobytes()).hexdigest()
    blocks = image.reduce(max(_BLOCK, -(-max(image.size) // _MOST_BLOCKS)))
    # JPEG keeps colour more coarsely than brightness, so only a gross change of colour counts.
    grey, *colour = blocks.convert("YCbCr").split()
    return Fingerprint(digest, grey.tobytes() + b"".join(c.point(lambda level: level // 6).tobytes() for c in colour))
