"""What a sheet holds beside its cells: its name, comments, drawings, headers, footers, and what formats hide."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from regdiff.model.aside import Aside, set_aside
from regdiff.model.text import NOWHERE, Place, plain
from regdiff.readers.asides import brief
from regdiff.readers.sheets.package import Package
from regdiff.readers.sheets.regions import Sheet, position
from regdiff.readers.zipped import name_of

_DEFAULT_NAME = re.compile(r"(?i)(?:sheet|tabelle|feuil|hoja|foglio|blad|planilha) ?\d*")
# In a header: a font, a size or a colour; then any other code, of which some stand for the page, date or file.
_CODE = re.compile(r'&(?:"[^"]*"|\d+|K[0-9A-Fa-f+-]{6}|(.))', re.S)
_CODES = {"&": "&", **dict.fromkeys("PNDTFZA", "#"), **dict.fromkeys("LCR", "\n")}
HEADERS = tuple(pages + part for pages in ("odd", "even", "first") for part in ("Header", "Footer"))


class CellNames:
    """Names a cell by its row and its column, for its address changes when a row is put in above."""

    def __init__(self, sheet: Sheet, prefix: str) -> None:
        self._rows, self._prefix = sheet.rows, prefix
        self._heads: dict[int, tuple[int, str]] = {}
        for y, cells in sorted(sheet.rows.items()):
            for x in cells.keys() - self._heads.keys() if len(cells) > 1 else ():
                self._heads[x] = (y, plain(cells[x]))

    def of(self, y: int, x: int) -> str:
        cells = self._rows.get(y, {})
        first = min(cells, default=x)
        top, head = self._heads.get(x, (y, ""))
        names = (self._prefix, plain(cells[first]) if first < x else "", head if top < y else "")
        return ", ".join(brief(name) for name in names if name)


def sheet_names(sheets: Sequence[tuple[str, Sheet]]) -> Iterator[Aside]:
    """Each name with the first row that only its sheet has, so that names which change places show."""
    rows = [
        [" ".join(plain(runs) for _, runs in sorted(cells.items())) for _, cells in sorted(sheet.rows.items())]
        for _, sheet in sheets
    ]
    counts = Counter(row for own in rows for row in set(own))
    for (name, _), own in zip(sheets, rows, strict=True):
        subject = next((row for row in own if counts[row] == 1), "")
        is_chosen = bool(own) and not _DEFAULT_NAME.fullmatch(name)
        yield set_aside("sheet" if is_chosen else "counter", "sheet name", name, subject=subject)


def furniture(part: str, code: str) -> list[Aside]:
    """A header or a footer: its left, centre and right."""
    text = _CODE.sub(lambda found: _CODES.get(found[1] or "", ""), code)
    name = "header" if part.endswith("Header") else "footer"
    return [set_aside("furniture", name, line) for line in text.split("\n") if line.strip()]


def attached(package: Package, path: str, names: CellNames, title: str) -> Iterator[Aside]:
    """The comments, drawings and objects of the sheet at `path`."""
    links = [link for link in package.drawings.links(path).values() if not link.external]
    # A thread is stored again as a plain comment, for older programs.
    threaded: set[str] = set()
    for link in sorted(links, key=lambda link: (link.kind != "threadedComment", link.kind)):
        if link.kind in ("comments", "threadedComment"):
            for comment in package.elements(link.target, "comment", "threadedComment"):
                cell, is_thread = comment.get("ref", "A1"), name_of(comment) == "threadedComment"
                words = "".join(each.text or "" for each in comment.iter("{*}text" if is_thread else "{*}t"))
                if words.strip() and (is_thread or cell not in threaded):
                    y, x = position(cell.partition(":")[0])
                    yield set_aside("comment", "comment", words, Place(line=y), subject=names.of(y, x))
                threaded.update([cell] * is_thread)
        elif link.kind == "drawing":
            for anchor in package.elements(link.target, "twoCellAnchor", "oneCellAnchor", "absoluteAnchor"):
                yield from package.drawings.read(anchor, link.target, title, NOWHERE)
        elif link.kind in ("oleObject", "package"):
            yield from package.drawings.attachment(link.target, title)
