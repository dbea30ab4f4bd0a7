"""Where the fuzzers start: the sample filings, and the inputs that the tests write out."""

import ast
import re
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path

from fuzz import files
from fuzz.checks import CODEC
from fuzz.files import PART, unpacked
from fuzz.mutating import EXTREMES
from tests import pdfs, samples
from tests.readers import test_office_whole as whole
from tests.readers import test_xml, word, workbook
from tests.render.redline.drafts import drafts
from tests.render.redline.files import package, tracked

_ROOT = Path(__file__).resolve().parent.parent
_PIECE = 2500  # characters: a few sections, and quick to compare
_TABLE = [["Product", "Exchange", "N-Cross", "<"], ["^", "^", "Futures", "Options"], ["Timber", "LILEX", "X", "45%"]]
_MATHML = (
    "<math><mfrac><mi>a</mi><mroot><mi>b</mi><mn>3</mn></mroot></mfrac><msubsup><mi>x</mi><mn>1</mn><mn>2</mn></msubsup>"
    "<mfenced open='['><mtable><mtr><mtd><msqrt><mn>1</mn></msqrt></mtd></mtr></mtable></mfenced></math>"
)


def _joined(pieces: Iterable[str], count: int, between: str = "") -> Iterator[str]:
    """Several in each, so that a short run is not spent on its seeds."""
    every = list(dict.fromkeys(pieces))
    return (between.join(every[at : at + count]) for at in range(0, len(every), count))


def _strings(pattern: str) -> Iterator[str]:
    for path in sorted(_ROOT.glob(pattern)):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value


def words(source: str) -> list[str]:
    """The names that these modules look for, which coverage alone would be slow to guess."""
    texts = (text for modules in source.split() for text in _strings(f"regdiff/{modules}.py"))
    code = (text for text in texts if not re.match(r"[A-Z].* .*\.\s*$", text, re.S))  # no docstrings
    found = {word for text in code for word in re.findall(r"[A-Za-z][A-Za-z-]{0,30}", text)}
    return sorted(found | {*EXTREMES, "~~", "**", "&#xD800;", "\\", "{", "}", "$", "§", "İ", "* * *"})


def text() -> Iterator[str]:
    for path in sorted(_ROOT.glob("filings/*.txt")):
        text = path.read_text(encoding="utf-8")
        yield from (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))
    for folder in ("clean", "outline", "part40", "tables"):
        yield from _joined((text for text in _strings(f"tests/{folder}/*.py") if "\n" in text), 5, "\n\n")


def markup() -> Iterator[str]:
    for name in ("markup", "text", "wrapping"):
        yield from _joined(_strings(f"tests/readers/test_{name}.py"), 10, "\n\n")
    yield r"The fee is $\frac{a_1}{\sqrt[3]{b^{2}}} \times 5\%$, or \(\text{\sout{ten}} \underline{\leq 9}\) $$x$$."
    yield "\n".join("".join(cell.ljust(14) for cell in row) for row in _TABLE * 2)


def letters() -> Iterator[str]:
    tests = (
        text for name in ("filing/*", "history/*status", "history/*letters") for text in _strings(f"tests/{name}.py")
    )
    for said in _joined((text for text in tests if text.count(" ") > 4), 6, "\n\n"):
        yield samples.filing("539. Fees\n\nPay ~~ten~~ <u>six</u>.").replace("Sincerely", f"{said}\n\nSincerely")
    yield from (path.read_text(encoding="utf-8")[:_PIECE] for path in sorted(_ROOT.glob("filings/*.txt")))


def amendments() -> Iterator[str]:
    rules = (
        "Chapter 5\n\n501. ~~Fees~~ <u>Dues</u>\n\n(a) A member pays ~~ten~~ <u>six</u> dollars a lot.\n\n"
        "~~(b) No broker may waive it.~~\n\n~~(c)~~<u>(b)</u> The board reviews it yearly.\n\n* * *\n\n"
        "<u>502. Records</u>\n\n<u>Records are kept for five years.</u>\n\n503. Limits\n\n"
        "| Crop | Limit |\n|---|---|\n| Rye | ~~5~~ <u>6</u> |\n| <u>Oats</u> | <u>7</u> |\n| Flax | 8 |\n\n"
        "[Remainder of rule unchanged.]\n\n~~504. Notices~~\n\n~~Notice is given by post.~~\n"
    )
    marked = (text for text in _strings("tests/amend/*.py") if " " in text)
    for text in (rules, *_joined(marked, 8, "\n\n")):
        yield from (text, samples.filing(text, blackline="A"))


def html() -> Iterator[str | bytes]:
    yield from _joined((text for text in _strings("tests/readers/test_html.py") if "<" in text), 4)
    yield from _joined((text for text in _strings("tests/diff/test_formatting.py") if "<" in text), 4)
    yield from (whole.web_page(whole.Content(0)), f"<p>The rate is {_MATHML}.</p>")


def xml() -> Iterator[str]:
    pieces = [text for text in _strings("tests/readers/test_xml.py") if "<" in text]
    yield from (piece for piece in pieces if piece.startswith("<?"))
    closed = (files.xml(f"<level>{piece}</level>".encode()).decode().partition("?>")[2] for piece in pieces)
    for body in (*_joined(closed, 8), f"<p>{_MATHML}</p>"):
        yield from (kind(body) for kind in (test_xml.cfr, test_xml.bill, test_xml.uslm, test_xml.akn))
        yield f"<FEDREG><RULE><REGTEXT>{body}</REGTEXT></RULE></FEDREG>"


def office() -> Iterator[bytes]:
    yield from (unpacked(build(whole.Content(0))) for build in (whole.word_file, whole.workbook))
    parts = dict.fromkeys(("e", "sub", "sup", "num", "den", "deg", "fName", "lim"), "x")
    kinds = "f sSubSup sPre rad nary d func m eqArr acc bar limLow groupChr".split()
    equations = (whole.omml(kind, '<m:chr m:val="∑"/><m:begChr m:val="["/>', **parts) for kind in kinds)
    yield unpacked(word.docx(word.p(f"<m:oMath>{''.join(equations)}</m:oMath>")))
    codes = (r"EQ \f(1,\r(3,x)) \s\up8(2) \a\co2(a,b) \o(=,/)", r"SYMBOL 183 \f Symbol", r"REF a \h", "SEQ Table")
    yield unpacked(word.docx("".join(word.p(word.opening(code), word.sign("end")) for code in codes)))


def word_files() -> Iterator[bytes]:
    yield from (unpacked(drafts(seed)[1]) for seed in range(12))
    yield unpacked(whole.word_file(whole.Content(0)))
    for seed in range(6):  # with changes tracked already
        yield unpacked(tracked(*drafts(seed)))
    merged = word.tbl(word.tr("a", "b", "c"), word.tr(word.tc("d", "<gridSpan val='2'/>"), word.tc("", "<vMerge/>")))
    field = word.p("See ", word.opening("REF a"), "Rule 5", word.sign("end"), "<bookmarkStart id='1' name='a'/>")
    yield unpacked(package(f"{field}{merged}<sdt><sdtContent>{field}</sdtContent></sdt>", header=field))


def plain() -> Iterator[bytes]:
    yield CODEC.encode(samples.compared("1. Pay ~~ten~~.\n\na\tb\nc\td", "1. Pay six."))
    yield CODEC.encode({"a": [date(2030, 1, 2), b"raw", 1.5, None], "b": samples.parsed("**Pay**").after})


def docx() -> Iterator[str]:
    lists = word.lists(word.level(0, "decimal", "%1."), word.level(1, "lowerLetter", "%1.%2"))
    styles = "<style styleId='A'><name val='heading 1'/><basedOn val='A'/><rPr><strike/></rPr></style>"
    notes = f"<footnote id='1'>{word.p('A note.')}</footnote>"
    body = word.p("Wait ", word.cut("five"), word.ins("ten"), "<r><footnoteReference id='1'/></r>")
    body += word.p("Fees", props=word.numbered()) + word.p("Due.", props="<pStyle val='A'/>" + word.numbered(1))
    merged = word.tr(word.tc("a", "<gridSpan val='2'/>"), word.tc("", "<vMerge/>"))
    pieces = [text for text in _strings("tests/readers/test_docx*.py") if "<" in text]
    field = word.opening("HYPERLINK x") + word.r("link") + word.sign("end")
    for more in (
        word.tbl(word.tr("a", "b", "c"), merged),
        word.p(field),
        *_joined(pieces, 6),
        *_joined(map(word.p, pieces), 6),
    ):
        yield PART.join((body + more, lists, styles, notes))


def sheet() -> Iterator[str]:
    rows = "".join(workbook.row(*(cell.strip("<^") for cell in row)) for row in _TABLE)
    rows += "<row r='4'><c r='A4' t='s'><v>0</v></c><c s='0'><v>45000.45</v></c><c t='b'><f/><v>1</v></c></row>"
    rows += "<mergeCell ref='C1:D1'/><hyperlink ref='A3'/><col min='1' max='2' hidden='1'/>"
    for code in ("0.00%", "#,##0;(#,##0)", "[>=5]d-mmm-yy h:mm;0.0E+00", "[$$-409]General"):
        styles = f"<numFmts><numFmt numFmtId='164' formatCode='{code}'/></numFmts><fonts><font><strike/></font></fonts>"
        styles += "<cellXfs><xf fontId='0' numFmtId='164'/></cellXfs>"
        yield PART.join((rows, styles, "<si><r><rPr><u/></rPr><t>Metals_x000A_</t></r></si>"))
    yield from ("\n".join(map(separator.join, _TABLE)) for separator in ",;\t|")
    yield from (text for text in _strings("tests/readers/test_sheets.py") if "\n" in text)


def pdf() -> Iterator[str]:
    prose = pdfs.lines("1. Fees", "a. A member shall pay the fee that", "is due.", "", "b. It is waived.")
    marks = pdfs.bar(72, 109, 60) + pdfs.stroke(72, 125, 130, 125) + pdfs.frame(50, 92, 9, 9)
    note = pdfs.text("1", 290, 108, 6) + pdfs.bar(72, 690, 144) + pdfs.text("1 A note.", 72, 705, 8)
    columns = "".join(pdfs.lines(*["the words of a column run on"] * 6, x=x) for x in (72, 320))
    turned = pdfs.text("Sideways", turn="0 1 -1 0") + pdfs.text(b"\xfc", font="Wingdings")
    rows = [("Crop", "Fee", "Limit"), *((crop, "$1.50", "2,000") for crop in ("Rye", "Oats", "Flax", "Hemp"))]
    unruled = "".join(pdfs.lines(*column, x=72 + 150 * n, step=16) for n, column in enumerate(zip(*rows, strict=True)))
    for page in (
        unruled,
        unruled + pdfs.bar(72, 104, 400),
        prose + marks,
        prose + note,
        pdfs.grid(_TABLE, width=100),
        columns,
        turned,
        "/Form Do\n",
    ):
        yield PART.join((page + pdfs.text("Page 1", y=760), page + pdfs.text("Page 2", y=760), marks + prose))


def pdf_objects() -> Iterator[str]:
    prose = pdfs.lines("1. Fees", "a. A member shall pay 250 a month.", "", "b. It is waived.")
    quads = "/QuadPoints [72 690 200 690 72 678 200 678] /C [1 0 0] /T (Ann) /Contents (Why?)"
    file = "<< /F (a.txt) /EF << /F 8 0 R >> >>"
    notes = {
        **dict.fromkeys(("StrikeOut", "Underline", "Highlight", "Caret", "Redact", "Text"), quads),
        "Link": "/A << /S /URI /URI (https://a.example/) >> /Dest [4 0 R /XYZ 0 700 0]",
        "FreeText": "/Contents (Ten) /DA (/Plain 9 Tf) /OC 6 0 R",
        "Stamp": "/AP << /N 3 0 R >> /F 4",
        "Square": "/IC [1 1 1] /CA 1",
        "Ink": "/InkList [[72 683 200 683]]",
        "Line": "/L [72 683 200 683]",
        "Widget": "/FT /Ch /Ff 131072 /T (a) /Opt [[(1) (Oats)] [(2) (Rye)]] /V (2)",
        "FileAttachment": f"/FS {file}",
    }
    catalog = "/OCProperties << /OCGs [6 0 R 7 0 R] /D << /OFF [6 0 R] >> >>\n/AcroForm << /Fields [] >>\n"
    catalog += f"/Names << /EmbeddedFiles << /Names [(a) {file}] >> >>\n"
    catalog += "/Outlines << /First << /Title (Fees) /Dest [4 0 R /Fit] >> >>\n"
    page = "/Rotate 0\n/MediaBox [0 400 400 792]\n/CropBox [0 400 400 792]\n/UserUnit 1\n"
    for listed in _joined((pdfs.annotation(kind, 72, 102, 200, 114, more) for kind, more in notes.items()), 3, "\n"):
        yield PART.join((prose, f"{page}/Annots [\n{listed}\n]", catalog, "Pay now."))
    font = f"/Font << /Plain << /Type /Font {pdfs.FONTS['Plain']} >> >>"
    resources = f"/Resources << {font} /Properties << /A 6 0 R /B 7 0 R >> /XObject << /Form 3 0 R >> >>"
    layered = f"/OC /A BDC\n{pdfs.text('Draft', y=200)}EMC\n/OC /B BDC\n{prose}/Form Do\nEMC\n"
    covered = (
        prose
        + "1 g\n"
        + pdfs.bar(136, 109, 22, 12)
        + "0 g\n"
        + pdfs.PICTURE.replace("612 0 0 792 0 0", "40 0 0 40 90 500")
    )
    for content in (layered, covered, pdfs.grid(_TABLE, width=75) + pdfs.bar(77, 169, 36)):
        yield PART.join((content, page + resources, catalog, ""))
    yield PART.join((prose, page, catalog + "/Collection << >>", "1. Fees\n\nPay now."))
