"""The labels that a browser would draw beside the items of a list."""

import re

from regdiff.readers.html.css import Sheet
from regdiff.readers.html.tree import Element
from regdiff.readers.numerals import numeral

_TYPES = {"a": "lowerLetter", "A": "upperLetter", "i": "lowerRoman", "I": "upperRoman", "1": "decimal"}
_STYLES = {
    **dict.fromkeys(("lower-alpha", "lower-latin"), "lowerLetter"),
    **dict.fromkeys(("upper-alpha", "upper-latin"), "upperLetter"),
    **dict.fromkeys(("disc", "circle", "square"), "bullet"),
    "lower-roman": "lowerRoman",
    "upper-roman": "upperRoman",
    "decimal": "decimal",
    "decimal-leading-zero": "decimalZero",
    "none": "none",
}


def item_labels(element: Element, sheet: Sheet) -> dict[Element, str]:
    """A label for each item, "" where none is drawn. An item with a bullet is left out."""
    items = _items(element)
    usual = _form(element, sheet) or ("decimal" if element.tag == "ol" else "bullet")
    step = 1 if element.get("reversed") is None else -1
    count = _number(element.get("start", ""), 1 if step > 0 else len(items))
    labels = {}
    for item in items:
        count = _number(item.get("value", ""), count)
        form = _form(item, sheet) or usual
        if form != "bullet":
            labels[item] = "" if form == "none" else numeral(count, form) + ". "
        count += step
    return labels


def _items(element: Element) -> list[Element]:
    """Through any wrapper, but not into an inner list."""
    items, waiting = [], element[::-1]
    while waiting:
        child = waiting.pop()
        if child.tag == "li":
            items.append(child)
        if child.tag not in ("ol", "ul"):
            waiting += child[::-1]
    return items


def _form(element: Element, sheet: Sheet) -> str | None:
    words = sheet.of(element).get("list-style", "").split()
    return next((_STYLES[word] for word in words if word in _STYLES), _TYPES.get(element.get("type", "")))


def _number(text: str, default: int) -> int:
    return int(text) if re.fullmatch("-?[0-9]{1,9}", text.strip()) else default
