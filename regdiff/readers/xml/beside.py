"""What XML holds beside its text: metadata, page marks, graphics, link targets, and data in attributes."""

import re
from collections.abc import Iterator
from itertools import islice

from regdiff.model.aside import Aside, set_aside
from regdiff.model.text import CHANGED, Run, Style
from regdiff.readers import asides
from regdiff.readers.xml.tree import Element, attribute, local, place_of, text_of

# Attributes that name an element, or say how it is set. They change with each export.
_BOOKKEEPING = re.compile(
    r"(?:[ewx]|gu|uu|xml|para|text|temporal|.*[-_])?id|idrefs?|rsid.*|identifier|linkend|.*schemalocation|lang|space"
    r"|class|style|v?align|(?:col|row)(?:span|sep|name|num|width)|morerows|name(?:st|end)|spanname|cols|frame"
)
_TARGETS = ("href", "parsable-cite")
_STANDING = ("status", "period", "startperiod", "endperiod", "effectivedate")
_OPENING = 3  # pieces of text by which an element is named


def _data(element: Element) -> list[tuple[str, str]]:
    named = ((local(str(name)), str(value)) for name, value in element.items())
    return [(name, value) for name, value in named if value.strip() and not _BOOKKEEPING.fullmatch(name)]


def _opening(element: Element) -> str:
    pieces = (str(piece) for piece in islice(element.itertext(), _OPENING))
    return asides.brief(next((piece for piece in pieces if piece.strip()), ""))


def values(element: Element, style: Style) -> Iterator[Aside]:
    """Each is known by its element's first value or first words, so that two which change places are seen."""
    data = [(name, value) for name, value in _data(element) if name not in _TARGETS]
    for n, (name, value) in enumerate(data):
        owner = asides.brief(data[0][1]) if n else _opening(element)
        runs = [Run(value, style & CHANGED, place_of(element))]
        yield set_aside("value", "attribute", runs, subject=f"{name} of {element.tag!s} {owner}")


def standing(element: Element, style: Style) -> Iterator[Aside]:
    """What a known schema says in an attribute of whether, and when, a provision is in force."""
    for name, value in _data(element):
        if name in _STANDING:
            runs = [Run(value, style & CHANGED, place_of(element))]
            yield set_aside("value", "status", runs, subject=f"{name} of {_opening(element)}")


def metadata(element: Element) -> Iterator[Aside]:
    """It tells of the file and is no part of the law, so it is weighed as a comment is."""
    for each in element.iter():
        own = [each.text or "", *(child.tail or "" for child in each), *(value for _, value in _data(each))]
        if (words := " ".join(own)).strip():
            yield set_aside("comment", "metadata", words, place_of(each), subject=str(each.tag))


def page(element: Element) -> list[Aside]:
    number = text_of(element) or attribute(element, "p", "number")
    return [set_aside("counter", "page number", number, place_of(element))] if number else []


def graphic(element: Element, style: Style) -> list[Aside]:
    source = attribute(element, "src", "file", "href", "fileref") or text_of(element)
    return asides.image(source, attribute(element, "alt", "graphic-desc"), "", place_of(element), style)


def link(element: Element, style: Style) -> list[Aside]:
    target = attribute(element, *_TARGETS)
    return asides.link(target, text_of(element), place_of(element), style) if target else []
