"""Images for the fuzzers, and a quick stand-in for Tesseract."""

import re
import struct
import zlib
from collections.abc import Iterator, Sequence
from random import Random

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps

from regdiff.readers.ocr.engine import Word
from tests.readers.scans import saved

_PNG = b"\x89PNG\r\n\x1a\n"
_SIDE = 500  # pixels
_READINGS = ("fee", "Member", "1.", "(a)", "4500", "123456", "A/IB", "AIB", "‘Ss", "¢", "—", "|", "I", "thc", "*")


def guessing(images: Sequence[Image.Image], raw: bool) -> list[list[Word]]:
    """Any word, with any confidence, for each stretch of ink. The same image always reads the same."""
    lines = []
    for image in images:
        chance, inked = Random(zlib.crc32(image.tobytes()) + raw), (np.asarray(image) < 128).any(axis=0)
        stretches = (found.span() for found in re.finditer(rb"\x01(?:\x00{0,8}\x01)*", inked.tobytes()))
        words = [Word(chance.choice(_READINGS), *span, chance.choice((20, 85, 96, 96, 96))) for span in stretches]
        lines.append(words if chance.random() < 0.95 else [])
    return lines


def with_checksums(data: bytes) -> bytes:
    """A PNG whose chunks pass their checks. Any other file stays as it is."""
    mended, at = bytearray(data), len(_PNG)
    while data.startswith(_PNG) and (end := at + 8 + int.from_bytes(data[at : at + 4], "big")) + 4 <= len(data):
        mended[end : end + 4] = struct.pack(">I", zlib.crc32(data[at + 4 : end]))
        at = end + 4
    return bytes(mended)


def containers() -> Iterator[bytes]:
    image = Image.new("L", (32, 16), 255)
    ImageDraw.Draw(image).text((2, 2), "Fee 1", 0)
    exif = Image.Exif()
    exif.update({274: 6, 282: 200, 283: 200, 296: 2})  # turned, and 200 dpi
    for mode in ("1", "L", "P", "LA", "RGBA", "I;16"):
        yield saved(image.convert(mode), dpi=(200, 100), exif=exif)
    yield saved(image.convert("P"), transparency=0)
    yield saved(image, save_all=True, append_images=[ImageOps.invert(image)])
    for mode in ("L", "RGB", "CMYK"):
        yield saved(image.convert(mode), "JPEG", exif=exif, progressive=mode == "RGB", optimize=True)
    yield saved(image.convert("RGB"), "MPO", save_all=True, append_images=[image.convert("RGB")])
    packings = {"1": "group4", "L": "raw", "P": "packbits", "RGB": "jpeg", "F": "tiff_lzw", "I;16": "tiff_deflate"}
    for mode, packing in packings.items():
        page, options = image.convert(mode), {"compression": packing, "dpi": (200, 100), "tiffinfo": {254: 2, 274: 1}}
        yield saved(page, "TIFF", save_all=True, append_images=[page], **options)


def drawn(data: bytes) -> bytes:
    """A PNG from a script. Each line is a verb and up to five numbers, and `text` has its words after a colon."""
    image = Image.new("L", (260, 110), 255)
    for line in data.decode("ascii", "ignore").splitlines()[:60]:
        head, _, words = line.partition(":")
        a, b, c, d, e = [*(int(n) % _SIDE for n in re.findall(r"\d{1,9}", head)), 0, 0, 0, 0, 0][:5]
        draw = ImageDraw.Draw(image)
        match head.split()[:1]:
            case ["text"]:
                draw.text((a, b), words[:60], d % 256, ImageFont.load_default(c % 60 + 4), "ls", stroke_width=e % 3)
            case ["line"]:
                draw.line((a, b, c, d), 0, e % 9 + 1)
            case ["rule"]:
                draw.line((a, b, a + c, b), 0, d % 5 + 1)
            case ["box"]:
                draw.rectangle((a, b, a + c, b + d), outline=0, width=e % 5 + 1)
            case ["fill"]:
                draw.rectangle((a, b, a + c, b + d), e % 256)
            case ["ring"]:
                draw.ellipse((a, b, a + c, b + d), outline=0, width=e % 9 + 1)
            case ["turn"]:
                image = image.rotate(a, Image.Resampling.BICUBIC, expand=a % 90 == 0, fillcolor=255)
            case ["crop"]:
                image = image.crop((a % image.width, b % image.height, image.width, image.height))
                image = image.crop((0, 0, min(c + 1, image.width), min(d + 1, image.height)))
            case ["invert"]:
                image = ImageOps.invert(image)
    return saved(image, dpi=(200, 200))


_PROSE = "text 10 30 20: 1. A member pays 4500\ntext 10 60 20: * the fee (a) AIB is due.\n"
_GRID = "box 5 5 240 90 1\nline 120 5 120 95 1\nrule 5 50 240 1\ntext 15 35 20: Crop\ntext 130 35 20: 25%\n"
SCRIPTS = (
    _PROSE + "rule 55 23 90 1\nrule 145 33 60 1\nrule 10 85 240 1\n",
    _PROSE + "rule 10 22 14 1\nrule 24 34 22 1\nturn 2\n",
    _PROSE + "rule 0 53 259 1\nrule 0 63 259 1\ncrop 12 14 200 50\n",
    _PROSE + "turn 90\ninvert\n",
    _GRID + "line 140 70 146 80 2\nline 146 80 160 58 2\nring 20 60 14 14 8\nturn 359\n",
    _GRID + "fill 5 50 240 45 20\ntext 15 80 20 255: Rye\ncrop 5 5 240 90\n",
    "box 8 12 16 16 1\ntext 34 30 20 0 1: Yes - no\nring 8 50 8 8 8\ntext 34 62 20: * * *\n",
    "text 0 18 20: I\nrule 0 10 60 1\ncrop 0 0 60 18\n",
)
