"""Runs and connected blobs of ink."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Grey = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Ints = NDArray[np.intp]

# Every page is scaled until its capitals are this many pixels high: Tesseract reads best at 25 to 35, and one set of
# lengths then serves every resolution and font size.
CAP = 28
INK = 150  # darker than this is ink; above the middle grey, so that a hairline which resampling spread stays whole


class Box(NamedTuple):
    """`right` and `bottom` lie just outside."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def area(self) -> tuple[slice, slice]:
        """The box as an index into an image."""
        return slice(max(self.top, 0), max(self.bottom, 0)), slice(max(self.left, 0), max(self.right, 0))

    def grown(self, x: int, y: int) -> "Box":
        return Box(max(self.left - x, 0), max(self.top - y, 0), self.right + x, self.bottom + y)

    def joined(self, other: "Box") -> "Box":
        left, top = min(self.left, other.left), min(self.top, other.top)
        return Box(left, top, max(self.right, other.right), max(self.bottom, other.bottom))

    def across(self, other: "Box") -> int:
        """How many columns the two share; the gap between them if negative."""
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True, slots=True)
class Blobs:
    """`labels` holds 0 for paper and n + 1 for the blob that has `boxes[n]` and `sizes[n]` pixels."""

    labels: NDArray[np.int32]
    boxes: list[Box]
    sizes: Ints

    def shape(self, n: int) -> Mask:
        own: Mask = self.labels[self.boxes[n].area] == n + 1
        return own


def runs_of(ink: Mask) -> tuple[Ints, Ints, Ints]:
    """The row, start and end of each level run of ink, in reading order."""
    edges = np.flatnonzero(np.diff(ink, axis=1, prepend=False, append=False))
    rows, columns = np.divmod(edges, ink.shape[1] + 1)
    return rows[::2], columns[::2], columns[1::2]


def find_blobs(ink: Mask, shortest: int = 1) -> Blobs:
    """The blobs that level runs of at least `shortest` pixels form. Runs that touch at a corner are connected."""
    rows, starts, ends = runs_of(ink)
    long = ends - starts >= shortest
    rows, starts, ends = rows[long], starts[long], ends[long]
    roots, owner = np.unique(_roots(rows * (ink.shape[1] + 2), starts, ends, ink.shape[1] + 2), return_inverse=True)
    left, right, bottom = starts[roots], ends[roots], rows[roots]
    np.minimum.at(left, owner, starts)
    np.maximum.at(right, owner, ends)
    np.maximum.at(bottom, owner, rows)
    labels = np.zeros(ink.shape, np.int32)
    labels.ravel()[_ranges(rows * ink.shape[1] + starts, ends - starts)] = np.repeat(owner + 1, ends - starts)
    boxes = [Box(*box) for box in np.stack([left, rows[roots], right, bottom + 1], axis=1).tolist()]
    return Blobs(labels, boxes, np.bincount(owner, ends - starts).astype(np.intp))


def _roots(offsets: Ints, starts: Ints, ends: Ints, stride: int) -> Ints:
    """For each run, the first run of its blob."""
    first = np.searchsorted(offsets + ends, offsets + stride + starts)
    counts = np.maximum(np.searchsorted(offsets + starts, offsets + stride + ends, side="right") - first, 0)
    upper, lower = np.repeat(np.arange(len(starts)), counts), _ranges(first, counts)
    roots = np.arange(len(starts))
    while (apart := roots[upper] != roots[lower]).any():
        a, b = roots[upper[apart]], roots[lower[apart]]
        np.minimum.at(roots, np.maximum(a, b), np.minimum(a, b))
        while (roots[roots] != roots).any():
            roots = roots[roots]
    return roots


def _ranges(starts: Ints, counts: Ints) -> Ints:
    """`range(start, start + count)` for each pair, end to end."""
    ranges: Ints = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    return ranges


def spread(mask: Mask, by: int) -> Mask:
    """The mask, grown by some pixels on every side."""
    grown = mask.copy()
    for _ in range(by):
        for view in (grown, grown.T):
            view[1:] |= view[:-1].copy()
            view[:-1] |= view[1:].copy()
    return grown
