"""Straight lines of ink: finding them, and erasing them without cutting the letters that they cross."""

from dataclasses import dataclass

import numpy as np

from regdiff.readers.ocr.blobs import CAP, INK, Box, Grey, Ints, Mask, find_blobs, runs_of

_THICKEST = 0.4 * CAP  # a 3-point border beside 11-point type
_FAINT = 200  # a hairline that falls between two rows of pixels is this grey; the grain of paper is lighter
_LEAN = 0.7  # columns a row: the slant of an "x", a "7" or a tick
_EYE = round(0.4 * CAP)  # from a strike to the top of a small letter
_STRETCH = 2 * CAP  # columns over which a line's course is averaged; paper does not bend within two letters


@dataclass(frozen=True, slots=True, eq=False)
class Stroke:
    """A level line. `tops` and `bottoms` follow it column by column, for paper is never quite flat."""

    box: Box
    tops: Ints
    bottoms: Ints

    @property
    def middle(self) -> float:
        return float((self.tops + self.bottoms).mean()) / 2

    def touched(self, grey: Grey) -> tuple[Mask, Mask]:
        """The columns in which ink goes on above the line, and those in which it goes on below."""
        above, below = self._margins(grey)
        return grey[above, self._columns] < INK, grey[below, self._columns] < INK

    def followed(self, grey: Grey) -> "Stroke":
        """The line with the faint stretches that carry on from its ends, as a hairline's do at a low resolution."""

        def reach(end: int, columns: slice) -> int:
            rows = grey[max(self.tops[end] - 1, 0) : self.bottoms[end] + 1, columns]
            length = int(np.append(rows.min(axis=0) < _FAINT, False).argmin())
            return length if length >= CAP else 0  # less may be the next letter

        box = self.box
        more = reach(0, slice(box.left - 1, None, -1)) if box.left else 0, reach(-1, slice(box.right, None))
        box = box._replace(left=box.left - more[0], right=box.right + more[1])
        return Stroke(box, np.pad(self.tops, more, "edge"), np.pad(self.bottoms, more, "edge"))

    def erase(self, grey: Grey) -> None:
        """Fills the line from the rows on either side, so that a stem or a diagonal which crosses it stays whole."""
        above, below = self._margins(grey)
        upper, lower = (grey[rows, self._columns].astype(np.float32) for rows in (above, below))
        columns = np.arange(self.box.width)
        for step in range(1, int((below - above).max())):
            inside = above + step < below
            share = step / np.maximum(below - above, 1)
            fill = upper + (lower - upper) * share
            for lean in (-_LEAN, _LEAN):
                ends = columns + lean * step, columns - lean * (below - above - step)
                top, foot = (np.rint(end).astype(np.intp).clip(0, len(columns) - 1) for end in ends)
                fill = np.minimum(fill, np.maximum(upper[top], lower[foot]))
            grey[(above + step)[inside], self._columns[inside]] = fill[inside]
        for end in (slice(max(self.box.left - 2, 0), self.box.left), slice(self.box.right, self.box.right + 2)):
            fringe = grey[self.box.top : self.box.bottom, end]
            fringe[fringe >= INK] = 255

    def erase_strike(self, grey: Grey) -> None:
        """Erases all but the stretches that lie on the bar of an "e", which would otherwise be read as "c".

        There an arch stands on the line, and its right leg does not come out below.
        """
        above, below = self.touched(grey)
        roofed = (grey[np.maximum(self.tops - np.arange(2, _EYE)[:, None], 0), self._columns] < INK).any(axis=0)
        _, starts, ends = runs_of(above[None])
        bars = [
            Box(self.box.left + start, self.box.top, self.box.left + end, self.box.bottom).grown(0, 1)
            for start, leg, end in zip(ends.tolist(), starts[1:].tolist(), ends[1:].tolist(), strict=False)
            if 3 <= leg - start <= 0.6 * CAP and roofed[start:leg].all() and not below[start + 2 : end].any()
        ]
        kept = [grey[bar.area].copy() for bar in bars]
        self.erase(grey)
        for bar, pixels in zip(bars, kept, strict=True):
            grey[bar.area] = pixels

    @property
    def _columns(self) -> Ints:
        return np.arange(self.box.left, self.box.right)

    def _margins(self, grey: Grey) -> tuple[Ints, Ints]:
        """The nearest rows that are clear of the line's grey fringe."""
        return np.maximum(self.tops - 2, 0), np.minimum(self.bottoms + 1, len(grey) - 1)


def find_strokes(grey: Grey, shortest: int, within: Box | None = None) -> list[Stroke]:
    """The thin level lines that are at least `shortest` pixels long. For upright ones, pass the image transposed."""
    x, y = (max(within.left, 0), max(within.top, 0)) if within else (0, 0)
    blobs = find_blobs((grey[within.area] if within else grey) < INK, shortest)
    strokes = []
    for n, box in enumerate(blobs.boxes):
        shape = blobs.shape(n)
        tops, bottoms = _course(shape.argmax(axis=0)), box.height - _course(shape[::-1].argmax(axis=0))
        if np.median(bottoms - tops) <= _THICKEST:
            placed = Box(box.left + x, box.top + y, box.right + x, box.bottom + y)
            strokes.append(Stroke(placed, tops + placed.top, bottoms + placed.top))
    return strokes


def _course(edge: Ints) -> Ints:
    """An edge without the bumps that letters leave on it."""
    parts = np.array_split(np.arange(len(edge)), max(len(edge) // _STRETCH, 1))
    middles, levels = [part.mean() for part in parts], [np.sort(edge[part])[len(part) // 2] for part in parts]
    course: Ints = np.rint(np.interp(np.arange(len(edge)), middles, levels)).astype(np.intp)
    return course
