"""All the text that a Word file's parts hold, with no regard to what it is for."""

from regdiff.model.text import Run
from regdiff.readers.docx.package import Element, Package, W
from regdiff.readers.symbols import drawn
from regdiff.readers.zipped import name_of, shown

_PARTS = ("footnotes", "endnotes", "header", "footer", "comments", "diagramData", "chart")
_SIGNS = {"noBreakHyphen": "-", "softHyphen": "\xad"}
_GAPS = frozenset(
    "tab ptab br cr sym footnoteReference endnoteReference rt e num den sub sup deg lim fName f d rad nary".split()
)


def inventory(package: Package) -> tuple[Run, ...]:
    """A run for each paragraph."""
    lines: list[list[str]] = [[]]
    for part in (package.document, *(part for kind in _PARTS for part in package.related(kind))):
        _gather(part, lines[0], lines)
    return tuple(Run(text) for line in lines if (text := "".join(line).strip()))


def _gather(parent: Element, line: list[str], lines: list[list[str]]) -> None:
    for child in shown(parent):
        name = name_of(child)
        if name.endswith("Pr"):
            continue
        if name == "p":
            lines.append([])
            _gather(child, lines[-1], lines)
        elif name in ("t", "delText") and not len(child):
            fonts = next(parent.iter(W + "rFonts"), None)
            line.append(drawn(child.text or "", "" if fonts is None else fonts.get(W + "ascii", "")))
        elif name == "textpath":
            lines.append([child.get("string", "")])
        else:
            gap = " " if name in _GAPS else ""
            line.append(_SIGNS.get(name, gap))
            if len(child):
                _gather(child, line, lines)
                line.append(gap)
