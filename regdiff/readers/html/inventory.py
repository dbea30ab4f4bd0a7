"""All the text that a web page holds, with no regard to what it is for."""

from collections.abc import Mapping, Set

from lxml import etree

from regdiff.model.text import Place, Run
from regdiff.readers.html.tree import NO_TEXT, Element
from regdiff.readers.symbols import drawn

_IN_A_WORD = frozenset(
    "a abbr b bdi big cite code del dfn em font i ins kbd label mark nobr q s samp small span strike strong sub sup "
    "time tt u var wbr mi mn mo mtext mrow".split()
)


def inventory(root: Element, edges: Set[Element], fonts: Mapping[Element, str]) -> tuple[Run, ...]:
    """A run for each stretch of inline text. Style sheets decide only where a word ends (`edges`) and its letters."""
    lines: list[tuple[list[str], int | None]] = [([], 1)]
    walk = etree.iterwalk(root, events=("start", "end"))
    for event, element in walk:
        if (element.tag not in _IN_A_WORD or element in edges) and lines[-1][0]:
            lines.append(([], None))
        if event == "start" and element.tag in NO_TEXT:
            walk.skip_subtree()
            continue
        text, owner = (element.text, element) if event == "start" else (element.tail, element.getparent())
        if text and (lines[-1][0] or not text.isspace()):
            lines[-1][0].append(drawn(text, fonts[owner]) if owner in fonts and owner is not None else text)
            if lines[-1][1] is None:
                lines[-1] = (lines[-1][0], element.sourceline)
    return tuple(Run(" ".join("".join(pieces).split()), place=Place(line=line)) for pieces, line in lines if pieces)
