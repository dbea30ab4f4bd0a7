"""A web page's text with its emphasis, size and indents, by its CSS over a browser's own."""

import re

from regdiff.model import limits
from regdiff.model.formatting import EMPHASIS, Formatted, Formatting
from regdiff.model.text import Place, Style
from regdiff.readers.decode import decode
from regdiff.readers.formatting import Palette
from regdiff.readers.html.css import Declarations, styled
from regdiff.readers.html.flow import BLOCKS, Flow, Look, Reader, Steps
from regdiff.readers.html.tree import Element, declared_charset, parse

_MEDIUM = 12.0  # points
_LENGTH = re.compile(r"([-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+))([a-z%]*)")
_POINTS = {"pt": 1, "px": 0.75, "": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12}
_OF_SIZE = {"em": 1, "ex": 0.5, "ch": 0.5}
_PAGE_WIDTH = 468  # points: what a percentage of an indent is taken of, for a window has no one width
_FONT_SIZES = ("x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large")  # <font size> 1 to 7
_NAMED = {
    **dict(zip(_FONT_SIZES, ("10px", "13px", "16px", "18px", "24px", "32px", "48px"), strict=True)),
    **{"xx-small": "9px", "smaller": ".833em", "larger": "1.2em", "initial": "16px", "inherit": "1em", "unset": "1em"},
}
_HEADINGS = {"h1": "2em", "h2": "1.5em", "h3": "1.17em", "h4": "1em", "h5": ".83em", "h6": ".67em"}
_BROWSER: dict[str, Declarations] = {
    **{tag: {"font-size": size, "font-weight": "bold"} for tag, size in _HEADINGS.items()},
    **{tag: {"font-style": "italic"} for tag in ("address", "cite", "dfn", "var")},
    **{tag: {"font-size": "smaller"} for tag in ("small", "sub", "sup")},
    **{tag: {"margin-left": "40px", "margin-right": "40px"} for tag in ("blockquote", "figure")},
    **{tag: {"padding-left": "40px"} for tag in ("ul", "ol")},
    "big": {"font-size": "larger"},
    "dd": {"margin-left": "40px"},
    "th": {"font-weight": "bold"},
}
_FRAMES = ("html", "body", "td", "th")  # indents are measured from inside these


def read_formatting(data: bytes) -> Formatted:
    root = parse(decode(data, declared_charset(data)))
    if root is None:
        raise limits.HTML_DEPTH.refusal("the web page")
    reader = _Reader(root)
    return reader.palette.formatted(reader.read())


class _Reader(Reader):
    def __init__(self, root: Element) -> None:
        super().__init__(root, limits.Budget(limits.CELLS), whole_page=True)
        self.palette = Palette()
        self._set: dict[Element | None, Formatting] = {None: Formatting(Style.NONE, _MEDIUM, 0, 0, 0)}
        for element in root.iter("*"):  # parents come first
            root_size = self._set.get(root, self._set[None]).size or _MEDIUM
            self._set[element] = _formatting(
                element, self._sheet.of(element), self._set[element.getparent()], root_size
            )

    def _content(self, element: Element, look: Look, flow: Flow) -> Steps:
        return super()._content(element, look._replace(holder=element), flow)

    def _text(self, text: str | None, look: Look, place: Place, flow: Flow) -> None:
        super()._text(text, look, self.palette.place(self._set[look.holder]), flow)


def _formatting(element: Element, own: Declarations, outer: Formatting, root_size: float) -> Formatting:
    tag = str(element.tag)
    css = _BROWSER.get(tag, {}) | _font_tag(element) | _longhand(own)
    display = css.get("display", "")
    is_block = display in ("block", "list-item") or (tag in BLOCKS and not display.startswith("inline"))
    size = outer.size
    if stated := css.get("font-size"):
        size = _points(_NAMED.get(stated, stated), size, root_size, size)
    name = ".".join([tag, *element.get("class", "").split()[:1]])
    emphasis = styled(element, css, outer.emphasis, inline=not is_block) & EMPHASIS
    found = outer._replace(emphasis=emphasis, size=size, style=name if is_block or name != tag else outer.style)
    if not is_block:
        return found

    def indent(side: str, around: float | None) -> float | None:
        lengths = (css.get(f"{box}-{side}", "0").replace("auto", "0") for box in ("margin", "padding"))
        parts = [around, *(_points(length, size, root_size, _PAGE_WIDTH) for length in lengths)]
        return 0 if tag in _FRAMES else None if None in parts else round(sum(filter(None, parts)), 2)

    if css.get("text-indent", "inherit") != "inherit":
        found = found._replace(first_line=_points(css["text-indent"], size, root_size, _PAGE_WIDTH))
    return found._replace(left=indent("left", outer.left), right=indent("right", outer.right))


def _font_tag(element: Element) -> Declarations:
    found = re.fullmatch(r"([-+]?)(\d{1,3})", element.get("size", "").strip()) if element.tag == "font" else None
    if not found:
        return {}
    step = int(found[0]) + (3 if found[1] else 0)
    return {"font-size": _FONT_SIZES[min(max(step, 1), len(_FONT_SIZES)) - 1]}


def _longhand(css: Declarations) -> Declarations:
    """The declarations with each shorthand spelled out, the later winning."""
    done: Declarations = {}
    for name, value in css.items():
        words = value.split()
        if name in ("margin", "padding") and words:
            right = words[min(1, len(words) - 1)]
            done |= {f"{name}-right": right, f"{name}-left": words[3] if len(words) > 3 else right}
        elif name == "font" and value != "inherit":
            sizes = (word.partition("/")[0] for word in words)
            size = next((w for w in sizes if w in _NAMED or (_LENGTH.fullmatch(w) and not w.isdigit())), "inherit")
            weight = next((word for word in words if re.fullmatch(r"bold(?:er)?|[1-9]00", word)), "normal")
            done |= {"font-size": size, "font-weight": weight, "font-style": value}
        else:
            done[name.replace("inline-start", "left").replace("inline-end", "right")] = value
    return done


def _points(length: str, size: float | None, root_size: float, whole: float | None) -> float | None:
    """None for what only a browser could work out, such as `calc()` or a share of the window."""
    found = _LENGTH.fullmatch(length)
    if not found:
        return None
    relative = {unit: size and size * share for unit, share in _OF_SIZE.items()}
    unit = {**_POINTS, **relative, "rem": root_size, "%": whole and whole / 100}.get(found[2])
    return None if unit is None else round(float(found[1]) * unit, 2)
