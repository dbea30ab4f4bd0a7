"""Text that is in the file and not on the page: whited out, blacked out, white on white, unpainted or clipped away.

Where things lie only casts suspicion, for a shape may be clipped or clear. The page is then drawn with the suspects
and without them, and those that make no difference are not seen.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from ctypes import c_void_p
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from regdiff.model import limits
from regdiff.readers.pdf import calls
from regdiff.readers.pdf.drawing import Box, Drawing, Frame, Word

if TYPE_CHECKING:
    from PIL.Image import Image

_SCALE = 1.5  # pixels a point, at which a full stop still shows
_MOST_PIXELS = 4_000_000  # a larger sheet is drawn more coarsely
_FAINT = 12  # levels of 255: print that differs from its ground by less cannot be read
_INK = 0.0003  # of a page: a few words cover more
_DARK = 192  # of 255: small print is this grey when it is drawn coarsely


def take_unseen(page: Any, frame: Frame, drawing: Drawing) -> None:
    """Moves the words that cannot be seen to `drawing.hidden`, unless they are the text of a picture of the page."""
    gone = {id(word) for word in _unpainted(drawing)}
    suspects = _suspects(drawing) if drawing.pixels <= limits.PIXELS.count else []
    unseen = _without_effect(suspects, page, frame, drawing) if suspects else []
    if off := drawing.off - drawing.unpainted:
        unseen = [*(w for w in unseen if w.owner not in off), *(w for w in drawing.words if w.owner in off)]
        for turned in drawing.turned.values():
            drawing.hidden.append(" ".join(word.text for word in turned.words if word.owner in off))
            turned.words = [word for word in turned.words if word.owner not in off]
    if unseen:
        count = sum(len(word.text) for word in unseen)
        if drawing.is_pictured and count * 2 > sum(len(word.text) for word in drawing.words):
            drawing.invisible += count  # some scanners put their OCR under the picture
        else:
            gone.update(map(id, unseen))
    wide, high = drawing.width, drawing.height
    gone.update(id(w) for w in drawing.words if w.right < 0 or w.left > wide or not 0 <= w.baseline <= high + w.size)
    if gone:
        margin = min((word.left for word in drawing.words if not word.text.isdecimal()), default=0)
        for hidden, group in groupby(drawing.words, lambda word: id(word) in gone):
            if hidden and (words := list(group)):
                # Programs that number a bill's lines paint over the numbers that they got wrong.
                numbers = all(w.text.isdecimal() and len(w.text) < 3 and 0 < w.right < margin for w in words)
                (drawing.numbers if numbers else drawing.hidden).append("".join(" " * w.spaced + w.text for w in words))
        drawing.words = [word for word in drawing.words if id(word) not in gone]


def has_other_ink(page: Any, drawing: Drawing) -> bool:
    """Whether anything dark is left of the page without its text."""
    with switched_off(drawing.order):
        levels = _drawn(page, _scale(drawing) / 2).convert("L").histogram()
    return bool(sum(levels[:_DARK]) > _INK * sum(levels))


def pixels_of(page: Any, drawing: Drawing) -> bytes:
    with closing(page.render(scale=_scale(drawing))) as bitmap:
        return bytes(bitmap.buffer)


@contextmanager
def switched_off(objects: Iterable[int]) -> Iterator[None]:
    handles = [c_void_p(address) for address in objects]
    for handle in handles:
        calls.set_active(handle, 0)
    try:
        yield
    finally:
        for handle in handles:
            calls.set_active(handle, 1)


def _unpainted(drawing: Drawing) -> list[Word]:
    """Unpainted words that stand for nothing: over a picture or outlined letters, they say what those show."""
    if not drawing.invisible or drawing.is_outlined:
        return []
    words = [
        word
        for word in drawing.words
        if word.owner in drawing.unpainted and not any(box.holds(*word.middle) for _, box in drawing.images)
    ]
    if len(words) == len(drawing.words):
        return []
    drawing.invisible -= sum(len(word.text) for word in words)
    return words


def _suspects(drawing: Drawing) -> list[Word]:
    """Words that are pale or clipped, or that a shape may cover. One that it covers in part is cut at its edge."""
    found = {id(word): word for word in drawing.words if word.owner in drawing.pale} if drawing.pale else {}
    if clips := drawing.clips:
        found |= {id(w): w for w in drawing.words if w.owner in clips and _is_clipped(w, clips[w.owner], drawing)}
    if not (covers := [(box, order) for box, order in drawing.covers if order]):  # a page's ground is painted first
        return list(found.values())
    words = sorted(drawing.words, key=attrgetter("baseline"))
    heights = [word.baseline for word in words]
    partly: dict[int, list[Box]] = {}
    for box, order in covers:
        for word in words[bisect_left(heights, box.top) : bisect_right(heights, box.bottom + 20)]:
            if word.right <= box.left or word.left >= box.right or drawing.order.get(word.owner, order) >= order:
                continue
            if box.top <= word.middle[1] <= box.bottom and word.owner not in drawing.unpainted:
                found[id(word)] = word
                if box.left > word.left or box.right < word.right:
                    partly.setdefault(id(word), []).append(box)
    if partly:
        parts = {key: list(_cut(found[key], boxes, drawing)) for key, boxes in partly.items()}
        drawing.words = [part for word in drawing.words for part in parts.get(id(word), (word,))]
        return [part for key, word in found.items() for part in parts.get(key, (word,))]
    return list(found.values())


def _is_clipped(word: Word, clip: Box, drawing: Drawing) -> bool:
    return not clip.holds(*word.middle) and word.owner not in drawing.unpainted


def _cut(word: Word, boxes: list[Box], drawing: Drawing) -> Iterator[Word]:
    centres = drawing.centres(word)
    start, left = 0, word.left
    for _, same in groupby(centres, lambda x: any(box.left <= x <= box.right for box in boxes)):
        end = start + len(list(same))
        right = (centres[end - 1] + centres[end]) / 2 if end < len(centres) else word.right
        spaced = word.spaced and not start
        yield replace(word, text=word.text[start:end], left=left, right=right, spaced=spaced, at=word.at + start)
        start, left = end, right


def _without_effect(suspects: list[Word], page: Any, frame: Frame, drawing: Drawing) -> list[Word]:
    from PIL import ImageChops

    scale = _scale(drawing)
    turns = (frame.turns * 90 - page.get_rotation()) % 360
    whole = _drawn(page, scale, turns)
    with switched_off({word.owner for word in suspects}):
        effect = ImageChops.difference(whole, _drawn(page, scale, turns))

    def shows(word: Word) -> bool:
        # The middle of the word only, for a cover seldom fits its tails, and its neighbours lean in.
        inset = min(word.size / 6, (word.right - word.left) / 4)
        high, low = (0.6, 0.05) if any(map(str.isalnum, word.text)) else (0.9, -0.3)
        box = word.left + inset, word.baseline - high * word.size, word.right - inset, word.baseline - low * word.size
        left, top, right, bottom = (round(side * scale) for side in box)
        return max(effect.crop((left, top, max(right, left + 1), max(bottom, top + 1))).tobytes()) > _FAINT

    # A font that has no glyph for a word draws nothing either, and that is another fault.
    return [word for word in suspects if "\ufffd" not in word.text and not shows(word)]


def _scale(drawing: Drawing) -> float:
    return min(_SCALE, float((_MOST_PIXELS / (drawing.width * drawing.height)) ** 0.5))


def _drawn(page: Any, scale: float, rotation: int = 0) -> "Image":
    with closing(page.render(scale=scale, rotation=rotation)) as bitmap:
        image: Image = bitmap.to_pil().convert("RGB")  # a copy, which outlives the bitmap
    return image
