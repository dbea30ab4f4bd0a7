"""Ticks, bullets, boxes and asterisks, known by their shape. Tesseract reads them as letters, or not at all.

The proportions here are those of the symbols themselves, with the slack that a scan at 150 dpi needs.
"""

import numpy as np

from regdiff.readers.ocr.blobs import CAP, Blobs, Box, Mask
from regdiff.readers.ocr.lines import Line

_SPACE = 0.25  # of a capital's height: letters of one word stand closer


def leading_symbols(line: Line, blobs: Blobs) -> tuple[list[tuple[str, Box]], list[int]]:
    """The symbols that a line opens with, and the blobs that are left to read."""
    rest = list(line.members)
    found: list[tuple[str, Box]] = []
    taken: list[int] = []
    while rest:
        box = blobs.boxes[rest[0]]
        symbol = _symbol(blobs.shape(rest[0]), (line.baseline(box.left) - box.bottom) / line.height, line.height)
        if not symbol or (found and symbol[0] != "*"):
            break
        inside = [n for n in rest if n == rest[0] or _is_within(blobs.boxes[n], box)]
        found.append(("☒" if symbol == "☐" and len(inside) > 1 else symbol, box))
        taken += inside
        rest = [n for n in rest if n not in inside]
    touches = found and rest and blobs.boxes[rest[0]].left - found[-1][1].right < _SPACE * line.height
    return ([], list(line.members)) if touches and found[-1][0][0] != "*" else (found, rest)


def _is_within(inner: Box, outer: Box) -> bool:
    return outer.joined(inner) == outer


def _symbol(shape: Mask, lift: float, cap: float) -> str:
    """`lift` is how far the blob floats above the baseline, as a share of `cap`."""
    height, width = shape.shape
    if min(height, width) < 0.2 * CAP:
        return ""
    if _is_tick(shape):
        return "✓"
    if 0.3 * CAP <= height <= 0.6 * CAP and (lift > 0.2 or cap <= height + 2):  # raised, or on a line of its own
        stars = np.array_split(shape, max(round(width / height), 1), axis=1)  # in a row, their arms touch
        if width >= 0.75 * height and all(map(_is_star, stars)):
            return "*" * len(stars)
    if not 0.75 <= width / height <= 1.35:
        return ""
    if height >= 0.8 * CAP and all(edge.any(axis=0).mean() > 0.92 for edge in _edges(shape)):
        inner = shape[height // 4 : -height // 4, width // 4 : -width // 4].mean()
        return "☐" if inner < 0.05 else "☒" if shape.mean() < 0.7 else "•"
    solid = shape[height // 4 : -height // 4, width // 4 : -width // 4].all() and shape.mean() > 0.7
    return "•" if solid and height <= 0.7 * max(cap, CAP) and lift > 0.05 else ""


def _edges(shape: Mask) -> tuple[Mask, ...]:
    return shape[:2], shape[-2:], shape.T[:2], shape.T[-2:]


def _is_star(shape: Mask) -> bool:
    """Dark in the middle, alike on its left and right, and with one point on top, as a quotation mark is not."""
    height, width = shape.shape
    top = np.flatnonzero(shape[: height // 5].any(axis=0)) / width
    if not len(top) or not shape[height // 2 - 1 : height // 2 + 1, width // 2 - 1 : width // 2 + 1].all():
        return False
    mirrored = (shape & shape[:, ::-1]).sum() / shape.sum()
    return bool(shape.mean() <= 0.72 and mirrored > 0.6 and top.min() >= 0.15 and top.max() < 0.8)


def _is_tick(shape: Mask) -> bool:
    """One pen stroke: at most a short way down to the right, then a long way up. A slash is narrower."""
    height, width = shape.shape
    if height < 0.45 * CAP or not 0.6 <= width / height <= 1.6 or shape.mean() > 0.55:
        return False
    tops, bottoms = shape.argmax(axis=0), height - shape[::-1].argmax(axis=0)
    solid = (shape.sum(axis=0) >= bottoms - tops - 1).mean() > 0.75  # no loop, and no bar over a stem
    point = np.flatnonzero(shape[-2:].any(axis=0)).mean() / width
    peak = np.flatnonzero(shape[:2].any(axis=0)).mean() / width
    waist = np.flatnonzero(shape[height // 2]).max() / width  # the stem of a "J" stays on the right
    arm = tops[: max(round(point * width), 1)].min() / height  # that of a "v" goes to the top
    return bool(solid and point <= 0.5 and peak > 0.7 and waist < 0.8 and arm >= 0.3)
