"""The elements that record tracked changes, and who made them."""

from regdiff.readers.docx.package import Package, W

_RANGES = ("moveFrom", "moveTo", "customXmlIns", "customXmlDel", "customXmlMoveFrom", "customXmlMoveTo")
_FORMER = "rPr pPr tblPr tblPrEx tblGrid trPr tcPr sectPr numbering".split()

KEPT = tuple(W + name for name in ("ins", "moveTo", "cellIns"))
GONE = tuple(W + name for name in ("del", "moveFrom", "cellDel"))
RECORDS = (
    W + "cellMerge",
    *(f"{W}{name}Change" for name in _FORMER),
    *(f"{W}{name}Range{end}" for name in _RANGES for end in ("Start", "End")),
)


def reviewers(package: Package) -> tuple[str, ...]:
    """The authors of the tracked changes, in order of first appearance."""
    names = (each.get(W + "author") for part in package.stories() for each in part.iter(*KEPT, *GONE, *RECORDS))
    return tuple(dict.fromkeys(filter(None, names)))
