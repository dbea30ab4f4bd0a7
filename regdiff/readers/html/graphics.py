"""What a web page draws or embeds. Nothing is fetched, so what stands in another file is known by its address."""

import re

from regdiff.model.aside import Aside, set_aside
from regdiff.model.text import CHANGED, Place, Run, Style
from regdiff.readers import asides
from regdiff.readers.fingerprints import of_bytes
from regdiff.readers.html.tree import Element

_ADDRESSES = {**dict.fromkeys(("iframe", "frame", "embed", "video", "audio", "source"), "src"), "object": "data"}
GRAPHICS = frozenset((*_ADDRESSES, "img", "svg"))
_DRAWN = frozenset(
    "d points x y x1 x2 y1 y2 cx cy r rx ry width height transform fill stroke href xlink:href viewbox".split()
)
_WORDED = ("text", "title", "desc", "foreignobject")


def graphic(element: Element, beside: str, place: Place, style: Style) -> list[Aside]:
    if element.tag == "svg":
        return _svg(element, asides.brief(beside), place, style & CHANGED)
    if element.tag == "img":
        source = element.get("data-src") or element.get("src") or element.get("srcset", "")
        return asides.image(source, element.get("alt", ""), beside, place, style)
    address = element.get("srcdoc") or element.get(_ADDRESSES[str(element.tag)], "").strip()
    name = "embedded object"
    runs = [Run(name if address.startswith("data:") else asides.brief(address), style & CHANGED, place)]
    fingerprint = of_bytes(address.encode(errors="replace"))
    return [set_aside("attachment", name, runs, subject=asides.brief(beside), fingerprint=fingerprint)] * bool(address)


def _svg(svg: Element, subject: str, place: Place, style: Style) -> list[Aside]:
    """Its words as words, and its shapes as a picture."""
    shapes = [
        (str(each.tag), sorted((str(k), re.findall(r"[^\s,]+", str(v))) for k, v in each.items() if k in _DRAWN))
        for each in svg.iter()
    ]
    fingerprint = of_bytes(ascii(shapes).encode())
    found = [set_aside("picture", "picture", [Run("picture", style, place)], subject=subject, fingerprint=fingerprint)]
    for each in svg.iter(*_WORDED):
        words = " ".join(map(str, each.itertext()))
        if words.strip() and next(each.iterancestors(*_WORDED), None) is None:
            found.append(set_aside("diagram", "diagram", [Run(words, style, place)], subject=subject))
    return found
