"""Blobs gathered into lines of text.

Tesseract's own layout analysis drops lone labels, page numbers and short cells, and reads across borders.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from regdiff.readers.ocr.blobs import CAP, INK, Blobs, Box, Grey, find_blobs

_LOWEST = 0.42 * CAP  # above quotes and commas, and below the small letters of a footnote
_OVER_A_STAR = 0.6 * CAP  # an asterisk or a raised figure is lower, and stands on no baseline
_TALLEST = 5 * CAP  # beyond this is a picture, a signature or the scanner's shadow
_REACH = round(0.9 * CAP)  # half of a gap that is wider than a space and narrower than a gutter
_CORE = round(0.2 * CAP)  # the middles of "d", "o" and "p" lie within twice this of each other
_BRIDGE = 1.55  # capitals: a bracket is lower, and two letters that touch across lines are higher
_DOT = 0.27 * CAP  # larger than a bold full stop, and smaller than a hyphen or a bullet
_LABEL = 4 * CAP  # "(iii)" is narrower
_TAB = 6 * CAP  # half an inch of 9-point type: a label is read with its line, which tells "1." from "l."


@dataclass(frozen=True, slots=True)
class Line:
    """`members` are blobs from left to right. `height` is that of the tall letters, above the baseline."""

    box: Box
    members: tuple[int, ...]
    start: float  # the baseline at the left end
    slope: float
    height: float

    def baseline(self, x: float) -> float:
        return self.start + self.slope * (x - self.box.left)


def find_lines(grey: Grey, borders: Sequence[Box]) -> tuple[list[Line], Blobs]:
    """The lines from the top down. None crosses an upright border or a gutter."""
    blobs = find_blobs(grey < INK)
    walls = [box for box in borders if box.height > box.width]
    boxes: list[Box] = []
    members: list[list[int]] = []
    for box, group in sorted(_chains(blobs, borders), key=lambda chain: -chain[0].width):
        hosts = _hosts(box, boxes, walls)
        for n in hosts:
            members[n] += group
            # Letters that touch across two lines belong to both, and stretch neither.
            boxes[n] = boxes[n].joined(box if len(hosts) == 1 else box._replace(top=boxes[n].top, bottom=boxes[n].top))
        if not hosts:
            boxes.append(box)
            members.append(group)
    lines = [_measured(box, group, blobs) for box, group in zip(boxes, members, strict=True)]
    return sorted(filter(None, lines), key=lambda line: (line.start, line.box.left)), blobs


def _chains(blobs: Blobs, borders: Sequence[Box]) -> list[tuple[Box, list[int]]]:
    """Letters whose middles line up, chained. A smaller blob stands alone, as do letters that touch across lines."""
    erased = np.zeros(blobs.labels.shape, bool)
    for border in borders:
        erased[border.grown(3, 3).area] = True
    # What lies mostly on a border is a crumb of it.
    kept = [n for n, box in enumerate(blobs.boxes) if box.height <= _TALLEST and erased[box.area].mean() <= 0.5]
    letters = [n for n in kept if blobs.boxes[n].height >= _LOWEST]
    chains = _linked(letters, blobs, borders)
    bridges: set[int] = set()
    for chain in chains:
        usual = max(sorted(blobs.boxes[n].height for n in chain)[len(chain) * 3 // 4], CAP)
        bridges.update(n for n in chain if blobs.boxes[n].height > _BRIDGE * usual)
    if bridges:
        chains = _linked([n for n in letters if n not in bridges], blobs, borders)
    chains += [[n] for n in kept if n in bridges or blobs.boxes[n].height < _LOWEST]
    return [(bounds([blobs.boxes[n] for n in chain]), chain) for chain in chains]


def _linked(letters: list[int], blobs: Blobs, borders: Sequence[Box]) -> list[list[int]]:
    cores = np.zeros(blobs.labels.shape, bool)
    middles = {}
    for n in letters:
        box = blobs.boxes[n]
        y = (box.top + box.bottom) // 2
        cores[Box(box.left, y, box.right, y + 1).grown(_REACH, _CORE).area] = True
        middles[n] = y, (box.left + box.right) // 2
    for border in borders:
        cores[border.area] = False
    labels = find_blobs(cores).labels
    chains: dict[int, list[int]] = defaultdict(list)
    for n, middle in middles.items():
        chains[int(labels[middle]) or -1 - n].append(n)
    return list(chains.values())


def _hosts(box: Box, lines: list[Box], walls: list[Box]) -> list[int]:
    """The wider lines that a chain or a dot is part of."""
    y = (box.top + box.bottom) / 2
    small = box.height < _LOWEST
    reach = 1.3 * CAP if small else _TAB if box.width <= _LABEL else _REACH
    found = []
    for n, line in enumerate(lines):
        if box.top > line.bottom + _CORE or box.bottom < line.top - 2 * _CORE:
            continue
        shared = min(box.bottom, line.bottom) - max(box.top, line.top)
        gap = -box.across(line)
        labels = box.right <= line.left and box.width >= _CORE
        if gap > (_TAB if labels and small else reach) or (not small and shared < 0.5 * min(box.height, line.height)):
            continue
        ends = min(box.right, line.right), max(box.left, line.left)
        if gap <= 0 or not any(ends[0] - 2 <= w.left <= ends[1] and w.top <= y <= w.bottom for w in walls):
            found.append((max(gap, 0), abs(y - (line.top + line.bottom) / 2), n))
    if box.height > _BRIDGE * CAP and len(inside := [n for gap, _, n in found if gap < _REACH]) > 1:
        return inside
    return [min(found)[2]] if found else []


def _measured(box: Box, group: list[int], blobs: Blobs) -> Line | None:
    """None for dirt: blobs that are all smaller than a full stop."""
    letters = [blobs.boxes[n] for n in group if blobs.boxes[n].height >= _LOWEST]
    if not letters and max(blobs.sizes[n] for n in group) < (0.2 * CAP) ** 2:
        return None
    letters = [b for b in letters if box.top <= b.top and b.bottom <= box.bottom] or letters  # not those it shares
    members = tuple(sorted(group, key=lambda n: blobs.boxes[n].left))
    if not letters:
        return Line(box, members, (box.top + box.bottom + CAP) / 2, 0.0, CAP)
    letters = [letter for letter in letters if letter.height >= _OVER_A_STAR] or letters
    xs = np.array([(letter.left + letter.right) / 2 - box.left for letter in letters])
    feet = np.array([letter.bottom for letter in letters], float)
    start, slope = float(np.sort(feet)[(len(feet) - 1) // 3]), 0.0  # descenders and brackets only ever reach lower
    standing = abs(feet - start) <= 0.15 * CAP
    if standing.sum() > 5 and np.ptp(xs[standing]) > 10 * CAP:  # a shorter line cannot show a slope
        slope, start = map(float, np.polyfit(xs[standing], feet[standing], 1))
    height = np.percentile(start + slope * xs - [max(letter.top, box.top) for letter in letters], 97)
    return _without_dirt(Line(box, members, start, slope, max(float(height), _LOWEST)), blobs)


def _without_dirt(line: Line, blobs: Blobs) -> Line:
    """Drops the dots that stand where no punctuation does: above or below the line, or away from any letter."""
    kept: list[int] = []
    reached = -_TAB
    for at, n in enumerate(line.members):
        box = blobs.boxes[n]
        if max(box.width, box.height) < _DOT:
            foot = line.baseline(box.left)
            level = foot - 1.15 * max(line.height, CAP) < box.bottom and box.top < foot
            opens = any(blobs.boxes[m].left - box.right < _DOT for m in line.members[at + 1 : at + 2])
            is_point = opens and (abs(box.bottom - foot) < 3 or box.height > _CORE)  # ".5", or a quotation mark
            over = any(box.across(blobs.boxes[m]) > 0 for m in line.members[at + 1 : at + 2])
            if not level or not (box.left - reached < _REACH or is_point or over):
                continue
        kept.append(n)
        reached = max(reached, box.right)
    box = bounds([blobs.boxes[n] for n in kept])
    box = box._replace(top=max(box.top, line.box.top), bottom=min(box.bottom, line.box.bottom))
    return Line(box, tuple(kept), line.baseline(box.left), line.slope, line.height)


def bounds(boxes: Sequence[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))
