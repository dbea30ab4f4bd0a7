"""A scan made even: white paper, black ink, no speckle, level lines and capitals of one height."""

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter, ImageOps

from regdiff.readers.ocr.blobs import CAP, INK, Blobs, Grey, Mask, find_blobs, spread

_FAINTEST = 40  # grey levels between paper and ink; less is the grain of a blank page, or its back showing through
_DARKEST_PAPER = 0.55  # of the page's own white: a shaded cell is paper, and a black bar is not
_SHORTEST_LETTER = 6  # pixels; nothing lower can be read, and most speckle is lower
_STEEPEST = 12.0  # degrees: more than a feeder or a hand on a flatbed leaves
_SAMPLE = 60_000  # pixels of ink, which fix the skew to a hundredth of a degree
_LARGEST = 40_000_000  # pixels after scaling: an A3 page of 7-point type


@dataclass(frozen=True, slots=True)
class Sheet:
    """An evened scan. `cap` is the height of its capitals, and `turns` lists the likelier quarter turns first."""

    grey: Grey
    cap: float
    turns: tuple[int, ...]


def even_out(image: Image.Image, dpi: float) -> Sheet | None:
    """None for a page with nothing on it that could be a letter."""
    grey = _whitened(image, dpi)
    blobs = find_blobs(grey < INK)
    letters = [n for n, box in enumerate(blobs.boxes) if _SHORTEST_LETTER <= max(box.width, box.height) <= dpi]
    if not letters:
        return None
    sideways = _is_sideways(blobs, letters)
    heights = np.sort([blobs.boxes[n].width if sideways else blobs.boxes[n].height for n in letters])
    # Two letters in five are as high as a capital. Weighing each by its height keeps dots and dirt from counting.
    cap = max(float(heights[np.searchsorted(np.cumsum(heights), 0.75 * heights.sum())]), _SHORTEST_LETTER)
    specks = np.concatenate([[False], blobs.sizes <= max((cap / 14) ** 2, 1)])  # a third of a light full stop
    grey[spread(specks[blobs.labels], 1) & (specks[blobs.labels] | (blobs.labels == 0))] = 255
    return Sheet(grey, cap, (1, 3, 0, 2) if sideways else (0, 2, 1, 3))


@dataclass(frozen=True, slots=True)
class Levelling:
    """What was done to a scan: quarter turns, scaling to `size`, and a turn by `angle` degrees that left it `grown`."""

    turns: int
    scale: float
    size: tuple[int, int]
    angle: float
    grown: tuple[int, int]

    def undo(self, x: float, y: float) -> tuple[float, float]:
        """Where a point was in the scan, as shares of its width and height."""
        x, y = x - self.grown[0] / 2, y - self.grown[1] / 2
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        x, y = (x * cos - y * sin) / self.size[0] + 0.5, (x * sin + y * cos) / self.size[1] + 0.5
        for _ in range(self.turns):
            x, y = 1 - y, x
        return x, y


def straighten(sheet: Sheet, turns: int) -> tuple[Grey, Levelling]:
    """The page turned, scaled and levelled."""
    grey = np.ascontiguousarray(np.rot90(sheet.grey, turns))
    scale = min(CAP / sheet.cap, math.sqrt(_LARGEST / grey.size))
    image = Image.fromarray(grey)
    size = max(round(image.width * scale), 1), max(round(image.height * scale), 1)
    angle = skew(grey < INK)
    image = image.resize(size, Image.Resampling.LANCZOS)
    image = image.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    return np.array(image), Levelling(turns, scale, size, angle, image.size)


def skew(ink: Mask) -> float:
    """The turn against the clock, in degrees, that packs the ink most tightly into rows."""
    ys, xs = np.nonzero(ink)
    if not len(ys):
        return 0.0
    chosen = np.random.default_rng(0).permutation(len(ys))[:_SAMPLE]
    ys, xs = ys[chosen], xs[chosen]
    # Without this, whole pixels would favour an angle of exactly 0.
    heights = ys + np.random.default_rng(0).random(len(ys))

    def packing(angle: float) -> float:
        rows = heights - xs * math.tan(math.radians(angle))
        return float(np.square(np.bincount((rows - rows.min()).astype(np.intp))).sum())

    best = 0.0
    for reach, step in ((_STEEPEST, 0.25), (0.25, 0.02)):
        best = max((best + step * n for n in range(-round(reach / step), round(reach / step) + 1)), key=packing)
    # A word or two is packed about as well at any angle.
    return best if packing(best) > 1.02 * packing(0) else 0.0


def _whitened(image: Image.Image, dpi: float) -> Grey:
    """Divides out tint, shadow and shading, and stretches faded ink to black."""
    small = image.reduce(max(round(dpi / 50), 1))
    darkest, most, lightest = np.percentile(np.asarray(small), (1, 80, 99.8))
    if most < _DARKEST_PAPER * lightest and most - darkest < _FAINTEST:  # a negative, as microfilm gives
        image, small = ImageOps.invert(image), ImageOps.invert(small)
    # Five pixels are now a tenth of an inch, which is wider than any pen stroke.
    paper = small.filter(ImageFilter.MaxFilter(5)).filter(ImageFilter.MinFilter(5))
    white = max(float(np.percentile(np.asarray(paper), 90)), 1.0)
    grey = np.asarray(image, np.float32)
    grey *= 255 / np.maximum(np.asarray(paper.resize(image.size), np.float32), _DARKEST_PAPER * white)
    dark = grey[grey < 255 - _FAINTEST]
    black = float(np.percentile(dark, 10)) if dark.size else 0.0
    if black > 255 - 2 * _FAINTEST:
        black = 0.0
    grey -= black
    grey *= 255 / (255 - _FAINTEST / 2 - black)
    return grey.clip(0, 255).astype(np.uint8)


def _is_sideways(blobs: Blobs, letters: list[int]) -> bool:
    """Letters stand closer to their neighbours in a word than to those in the next line."""
    boxes = np.array([blobs.boxes[n] for n in letters])
    reach = max(int(np.median(np.minimum(boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1])) / 2), 2)
    xs, ys = (boxes[:, 0] + boxes[:, 2]) // 2, (boxes[:, 1] + boxes[:, 3]) // 2
    height, width = blobs.labels.shape
    beside = sum(blobs.labels[ys, np.minimum(boxes[:, 2] + n, width - 1)] for n in range(reach))
    below = sum(blobs.labels[np.minimum(boxes[:, 3] + n, height - 1), xs] for n in range(reach))
    return bool(np.count_nonzero(below) > np.count_nonzero(beside))
