"""All the text that an XML file holds, with no regard to what it is for."""

from collections.abc import Set

from lxml import etree

from regdiff.model.text import Run, Runs
from regdiff.readers.xml.tree import Element, place_of


def inventory(root: Element, inline: Set[Element]) -> Runs:
    """A run for each stretch of text. The schema decides only which elements may stand within a word."""
    lines: list[tuple[list[str], Element]] = [([], root)]
    for event, element in etree.iterwalk(root, events=("start", "end")):
        if element not in inline:
            if not lines[-1][0]:
                lines.pop()
            lines.append(([], element))
        text = element.text if event == "start" else element.tail
        if text and (lines[-1][0] or not text.isspace()):
            lines[-1][0].append(text)
    return tuple(Run(" ".join("".join(pieces).split()), place=place_of(at)) for pieces, at in lines if pieces)
