"""The borders of tables and frames, taken off a page before its text is looked for."""

import numpy as np

from regdiff.readers.ocr.blobs import CAP, INK, Box, Grey, find_blobs, runs_of, spread
from regdiff.readers.ocr.strokes import Stroke, find_strokes

LONG = round(1.5 * CAP)  # longer than a dash, or the bar of any letter
_UPRIGHT = round(1.6 * CAP)  # higher than a bracket, and as high as the lowest row of a table
_FREE_STANDING = 5 * CAP  # higher than the stem of any letter in a title
_NEAR = CAP // 4  # two borders this close meet


def lift_borders(grey: Grey) -> list[Box]:
    """Erases every upright line and the level lines that meet one, and returns them."""
    bars = _lighten_bars(grey)
    level = find_strokes(grey, LONG)
    reaches = [stroke.box.grown(_NEAR, _NEAR) for stroke in level if stroke.box.width >= 2.5 * CAP]
    upright = [s for s in find_strokes(grey.T, _UPRIGHT) if _is_border(_flipped(s.box), reaches)]
    walls = [_flipped(stroke.box) for stroke in upright]
    floors = [stroke for stroke in level if _ends_on(stroke, walls)]
    for stroke in floors:
        stroke.erase(grey)
    for stroke in upright:
        stroke.erase(grey.T)
    for wall in walls:
        for floor in floors:
            if _meet(wall, floor.box.grown(_NEAR, _NEAR)):
                at = int(np.clip(wall.left - floor.box.left, 0, floor.box.width - 1))
                grey[Box(wall.left, int(floor.tops[at]), wall.right, int(floor.bottoms[at])).grown(2, 2).area] = 255
    sides = [side for bar in bars for side in _sides(bar, walls, grey)]
    return [*sides, *walls, *(stroke.box for stroke in floors)]


def _sides(bar: Box, walls: list[Box], grey: Grey) -> list[Box]:
    """The borders that a dark bar hid: its outline, and the walls that meet it where no word stands in their way."""
    through = [wall._replace(top=bar.top, bottom=bar.bottom) for wall in walls if _meet(wall, bar.grown(_NEAR, _NEAR))]
    clear = [wall for wall in through if not (grey[wall.grown(_NEAR, 0).area] < INK).any()]
    ends = [bar._replace(right=bar.left + 1), bar._replace(left=bar.right - 1)] if through else []
    return [bar._replace(bottom=bar.top + 1), bar._replace(top=bar.bottom - 1), *ends, *clear]


def _is_border(box: Box, level: list[Box]) -> bool:
    ends = (box._replace(bottom=box.top + 1), box._replace(top=box.bottom - 1))
    return box.height >= _FREE_STANDING or all(any(_meet(end, other) for other in level) for end in ends)


def _ends_on(stroke: Stroke, walls: list[Box]) -> bool:
    """Whether both ends lie on upright lines, or the line runs through one. A strike may graze a cell's border."""
    box = stroke.box
    met = [wall for wall in walls if _meet(box.grown(2, _NEAR), wall)]
    crossed = any(box.left + CAP < wall.left < box.right - CAP for wall in met)
    return crossed or len(met) > 1


def _lighten_bars(grey: Grey) -> list[Box]:
    """Turns white type on a dark bar into black on white, and returns the bars."""
    blobs = find_blobs(grey < INK)
    bars = []
    for n, box in enumerate(blobs.boxes):
        if box.width < 3 * CAP or box.height < CAP:
            continue
        # Even the row through the boldest type leaves a third of a bar dark; a ruled table has no such rows in a run.
        _, starts, ends = runs_of(blobs.shape(n).mean(axis=1)[None] > 1 / 3)
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            bar = Box(box.left, box.top + start, box.right, box.top + end)
            own = blobs.labels[bar.area] == n + 1
            if bar.height >= 1.3 * CAP and own.mean() > 0.65:
                inside = ~spread(np.pad(np.zeros(own.shape, bool), 1, constant_values=True), 3)[1:-1, 1:-1]
                fill = float(np.median(grey[bar.area][own]))
                light = (255 - grey[bar.area].astype(np.float32)) * 255 / (255 - fill)
                grey[bar.area] = np.where(inside, light.clip(0, 255), 255)
                bars.append(bar)
    return bars


def _flipped(box: Box) -> Box:
    return Box(box.top, box.left, box.bottom, box.right)


def _meet(a: Box, b: Box) -> bool:
    return a.left <= b.right and b.left <= a.right and a.top <= b.bottom and b.top <= a.bottom
