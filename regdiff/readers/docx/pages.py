"""Where Word last turned the page. A file stores no layout, so this is known only when Word's own record adds up."""

from regdiff.readers.docx.package import Element, Package, W, number


def page_turns(package: Package) -> set[Element]:
    """The marks that each start a page; none unless they account for the page count that Word saved."""
    turns = set()
    counted: dict[Element, Element] = {}  # a row that a page cuts has the mark in each cell
    for mark in package.document.iter(W + "lastRenderedPageBreak"):
        if next(mark.iterancestors(W + "txbxContent"), None) is not None:
            continue
        cells, rows = list(mark.iterancestors(W + "tc")), list(mark.iterancestors(W + "tr"))
        if all(counted.setdefault(row, cell) is cell for row, cell in zip(rows, cells, strict=False)):
            turns.add(mark)
    properties = package.part("docProps/app.xml") if turns else None
    stated = None if properties is None else properties.findtext("{*}Pages")
    return turns if number(stated, 0) == len(turns) + 1 else set()
