"""Where the fuzzers start: the sample filings, and the inputs that the tests write out."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from fuzz.targets import PART
from tests import pdfs
from tests.readers import word, workbook

_ROOT = Path(__file__).resolve().parent.parent
_PIECE = 2500  # characters: a few sections, and quick to compare
_TABLE = [["Product", "Exchange", "N-Cross", "<"], ["^", "^", "Futures", "Options"], ["Timber", "LILEX", "X", "45%"]]


def seeds(target: str) -> list[str]:
    return list({"text": _text, "html": _html, "xml": _xml, "docx": _docx, "sheet": _sheet, "pdf": _pdf}[target]())


def _strings(pattern: str) -> Iterator[str]:
    for path in sorted(_ROOT.glob(pattern)):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value


def words(target: str) -> list[str]:
    """The names that a reader looks for, which coverage alone would be slow to guess."""
    folder = {"text": "part40", "sheet": "readers/sheets", "pdf": "readers/paged"}.get(target, f"readers/{target}")
    found = {word for text in _strings(f"regdiff/{folder}/*.py") for word in re.findall(r"[A-Za-z-]{2,30}", text)}
    return sorted(found | {"9" * 60, "999999999", "-1", "1e308", "nan", "~~", "**", "&#xD800;"})


def _text() -> Iterator[str]:
    for path in sorted(_ROOT.glob("filings/*.txt")):
        text = path.read_text(encoding="utf-8")
        yield text
        yield from (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))
    for folder in ("clean", "outline", "filing", "part40", "tables"):
        yield from (text for text in _strings(f"tests/{folder}/*.py") if "\n" in text)


def _html() -> Iterator[str]:
    return (text for text in _strings("tests/readers/test_html.py") if "<" in text)


def _xml() -> Iterator[str]:
    pieces = [text for text in _strings("tests/readers/test_xml.py") if "<" in text]
    yield from pieces
    yield from (f"<{root}>{piece}</{root}>" for root in ("CFRDOC", "legis-body", "akomaNtoso") for piece in pieces)


def _docx() -> Iterator[str]:
    lists = word.lists(word.level(0, "decimal", "%1."), word.level(1, "lowerLetter", "%1.%2"))
    styles = "<style styleId='A'><name val='heading 1'/><basedOn val='A'/><rPr><strike/></rPr></style>"
    notes = f"<footnote id='1'>{word.p('A note.')}</footnote>"
    body = word.p("Wait ", word.cut("five"), word.ins("ten"), "<r><footnoteReference id='1'/></r>")
    body += word.p("Fees", props=word.numbered()) + word.p("Due.", props="<pStyle val='A'/>" + word.numbered(1))
    merged = word.tr(word.tc("a", "<gridSpan val='2'/>"), word.tc("", "<vMerge/>"))
    pieces = [text for text in _strings("tests/readers/test_docx*.py") if "<" in text]
    field = word.opening("HYPERLINK x") + word.r("link") + word.sign("end")
    for more in (word.tbl(word.tr("a", "b", "c"), merged), word.p(field), *pieces, *map(word.p, pieces)):
        yield PART.join((body + more, lists, styles, notes))


def _sheet() -> Iterator[str]:
    rows = "".join(workbook.row(*(cell.strip("<^") for cell in row)) for row in _TABLE)
    rows += "<row r='4'><c r='A4' t='s'><v>0</v></c><c s='0'><v>45000.45</v></c><c t='b'><f/><v>1</v></c></row>"
    rows += "<mergeCell ref='C1:D1'/><hyperlink ref='A3'/><col min='1' max='2' hidden='1'/>"
    for code in ("0.00%", "#,##0;(#,##0)", "[>=5]d-mmm-yy h:mm;0.0E+00", "[$$-409]General"):
        styles = f"<numFmts><numFmt numFmtId='164' formatCode='{code}'/></numFmts><fonts><font><strike/></font></fonts>"
        styles += "<cellXfs><xf fontId='0' numFmtId='164'/></cellXfs>"
        yield PART.join((rows, styles, "<si><r><rPr><u/></rPr><t>Metals_x000A_</t></r></si>"))
    yield from ("\n".join(map(separator.join, _TABLE)) for separator in ",;\t|")
    yield from (text for text in _strings("tests/readers/test_sheets.py") if "\n" in text)


def _pdf() -> Iterator[str]:
    prose = pdfs.lines("1. Fees", "a. A member shall pay the fee that", "is due.", "", "b. It is waived.")
    marks = pdfs.bar(72, 109, 60) + pdfs.stroke(72, 125, 130, 125) + pdfs.frame(50, 92, 9, 9)
    note = pdfs.text("1", 290, 108, 6) + pdfs.bar(72, 690, 144) + pdfs.text("1 A note.", 72, 705, 8)
    columns = "".join(pdfs.lines(*["the words of a column run on"] * 6, x=x) for x in (72, 320))
    turned = pdfs.text("Sideways", turn="0 1 -1 0") + pdfs.text(b"\xfc", font="Wingdings")
    for page in (prose + marks, prose + note, pdfs.grid(_TABLE, width=100), columns, turned, "/Form Do\n"):
        yield PART.join((page + pdfs.text("Page 1", y=760), page + pdfs.text("Page 2", y=760), marks + prose))
