"""A strip of a page, with the words in question boxed."""

import base64
import io
from collections.abc import Sequence
from dataclasses import replace

from PIL import Image, ImageDraw

from regdiff.model.box import Box
from regdiff.places import Locator
from regdiff.render.evidence.clipping import Clipping

_SCALE = 2.0  # pixels a point: enough to tell l from 1, on paper too
_WIDEST = 1400  # pixels; a scan that states no resolution has a huge page
_CSS_PIXELS = 2 / 3  # to one of the picture's, which shows a page at its own size
_CONTEXT = 2.6  # lines above and below the words
_TALLEST = 0.4  # of the page
_COLOURS = 32  # which keep a filer's red and blue, at a fraction of the bytes
_INK = 160  # grey levels below this
_BOX = (196, 120, 0)
_PAD = 3  # pixels


def pictured(clipping: Clipping, locator: Locator, boxes: Sequence[Box]) -> Clipping:
    """The boxes are on one page. One without width is a caret. May raise RegdiffError."""
    page = locator.bounds(boxes[0].page)
    margin = _CONTEXT * max(min(boxes[0].bottom - boxes[0].top, 30), 10)
    top = max(min(box.top for box in boxes) - margin, page.top)
    wanted = min(max(box.bottom for box in boxes) + margin, page.bottom)
    region = page._replace(top=top, bottom=min(wanted, top + _TALLEST * (page.bottom - page.top) + 2 * margin))
    image = locator.picture(page.page, region, min(_SCALE, _WIDEST / (page.x1 - page.x0)))
    scale, pen = image.width / (page.x1 - page.x0), ImageDraw.Draw(image)
    for box in boxes:
        left, right = ((x - page.x0) * scale for x in (box.x0, box.x1))
        upper, lower = ((y - top) * scale for y in (box.top, box.bottom))
        if box.x0 == box.x1 or box.top == box.bottom:
            pen.line([(left, upper), (right, lower)], _BOX, 3)
            pen.polygon([(right, lower - 3), (right - 7, lower + 7), (right + 7, lower + 7)], _BOX)
        else:
            pen.rectangle((left - _PAD, upper - _PAD, right + _PAD, lower + _PAD), outline=_BOX, width=2)
    image = _trimmed(image, int(margin * scale / 2))
    file = io.BytesIO()
    image.quantize(_COLOURS, Image.Quantize.FASTOCTREE).save(file, "PNG")
    return replace(
        clipping,
        picture="data:image/png;base64," + base64.b64encode(file.getvalue()).decode(),
        width=round(image.width * _CSS_PIXELS),
        height=round(image.height * _CSS_PIXELS),
        note="The passage goes on below." if region.bottom < wanted else clipping.note,
    )


def _trimmed(image: Image.Image, slack: int) -> Image.Image:
    """Without blank margins, or a line that the top or the bottom edge cuts in half."""
    ink = image.convert("L").point(lambda grey: 255 * (grey < _INK))
    rows = ink.getprojection()[1]
    top = next((y for y in range(min(slack, len(rows) // 2)) if not rows[y]), 0)
    bottom = len(rows) - next((y for y in range(min(slack, len(rows) // 2)) if not rows[-1 - y]), 0)
    found = ink.crop((0, top, image.width, bottom)).getbbox()
    if not found:
        return image
    left, upper, right, lower = found
    pad = 2 * _PAD
    sides = max(left - pad, 0), top + max(upper - pad, 0), min(right + pad, image.width), min(top + lower + pad, bottom)
    return image.crop(sides)
