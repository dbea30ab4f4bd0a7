"""Small PDFs written by hand, with every position known. The font is Courier, so a character is 0.6 of its size wide.

Positions are in points from the top left of a letter page.
"""

from regdiff.clean import clean
from regdiff.model.blocks import Table
from regdiff.model.job import QUIET
from regdiff.model.text import Style
from regdiff.readers.pdf import read_pdf

HEIGHT = 792
FONTS = {
    "Plain": "/Subtype /Type1 /BaseFont /Courier /Encoding << /BaseEncoding /WinAnsiEncoding /Differences [129 /fi] >>",
    "Bold": "/Subtype /Type1 /BaseFont /Courier-Bold /Encoding /WinAnsiEncoding",
    "Wingdings": "/Subtype /TrueType /BaseFont /Wingdings-Regular /Encoding /WinAnsiEncoding /FirstChar 0 /LastChar 255"
    f" /Widths [{' 600' * 256}]",
    "Mapped": "/Subtype /Type1 /BaseFont /Helvetica /ToUnicode 6 0 R",  # by the first of `streams`
    "Unmapped": "/Subtype /Type0 /BaseFont /Lost /Encoding /Identity-H /DescendantFonts [<< /Type /Font"
    " /Subtype /CIDFontType2 /BaseFont /Lost /DW 600"
    " /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> >>]",
}
PICTURE = "q 612 0 0 792 0 0 cm BI /W 2 /H 2 /BPC 8 /CS /G /F /AHx ID fefefefe> EI Q\n"


def text(words, x=72, y=100, size=10, font="Plain", mode=0, turn="1 0 0 1"):
    codes = words if isinstance(words, bytes) else words.encode("cp1252")
    return f"BT /{font} {size} Tf {mode} Tr {turn} {x} {HEIGHT - y} Tm <{codes.hex()}> Tj ET\n"


def lines(*texts, x=72, y=100, step=12, size=10):
    """An empty text leaves a blank line."""
    return "".join(text(words, x, y + n * step, size) for n, words in enumerate(texts) if words)


def bar(x, y, width, height=0.5):
    return f"{x} {HEIGHT - y - height / 2} {width} {height} re f\n"


def stroke(x, y, to_x, to_y):
    return f"0.5 w {x} {HEIGHT - y} m {to_x} {HEIGHT - to_y} l S\n"


def frame(x, y, width, height):
    return f"0.5 w {x} {HEIGHT - y - height} {width} {height} re S\n"


def grid(rows, x=72, y=100, width=150, height=30):
    """A ruled table. "<" extends the cell on its left, and "^" the cell above."""
    drawn = ""
    for j, row in enumerate(rows):
        for i, cell in enumerate(row):
            left, top = x + i * width, y + j * height
            drawn += stroke(left, top, left, top + height) * (cell != "<")
            drawn += stroke(left, top, left + width, top) * (cell != "^")
            drawn += lines(*cell.split("\n"), x=left + 5, y=top + 12) * (cell not in ("<", "^"))
    return drawn + frame(x, y, width * len(rows[0]), height * len(rows))


def picture(image, x=72, y=300, width=100, height=100):
    """A Pillow image, in grey."""
    data = f"/W {image.width} /H {image.height} /BPC 8 /CS /G /F /AHx ID {image.convert('L').tobytes().hex()}>"
    return f"q {width} 0 0 {height} {x} {HEIGHT - y - height} cm BI {data} EI Q\n"


def annotation(kind, left, top, right, bottom, more=""):
    return f"<< /Type /Annot /Subtype /{kind} /Rect [{left} {HEIGHT - bottom} {right} {HEIGHT - top}] {more} >>"


def pdf(*contents, page="", form="", trailer="", catalog="", streams=()):
    """A page for each content; None is a page whose object is missing. `form` is what `/Form Do` draws.

    `streams` are pairs of entries and bytes, and are the objects after the pages: 6 and up, in a file of one page.
    With None for its bytes, one is a plain dictionary.
    """
    fonts = " ".join(f"/{name} << /Type /Font {font} >>" for name, font in FONTS.items())
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(contents)))
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>",
        f"<< /Type /Pages /Kids [{kids}] /Count {len(contents)} /MediaBox [0 0 612 {HEIGHT}]"
        f" /Resources << /Font << {fonts} >> /XObject << /Form 3 0 R >> >> >>",
        f"<< /Subtype /Form /BBox [0 0 612 {HEIGHT}] /Length {len(form)} >>\nstream\n{form}\nendstream",
    ]
    for content in contents:
        entries = f"<< /Type /Page /Parent 2 0 R /Contents {len(objects) + 2} 0 R {page} >>"
        objects += (
            ["null", "null"]
            if content is None
            else [entries, f"<< /Length {len(content)} >>\nstream\n{content}\nendstream"]
        )
    for entries, data in streams:
        objects.append(
            f"<< {entries} >>"
            if data is None
            else f"<< {entries} /Filter /ASCIIHexDecode /Length {2 * len(data)} >>\nstream\n{data.hex()}\nendstream"
        )
    body, offsets = "%PDF-1.7\n", ""
    for n, content in enumerate(objects, 1):
        offsets += f"{len(body):010} 00000 n \n"
        body += f"{n} 0 obj\n{content}\nendobj\n"
    size = len(objects) + 1
    table = f"xref\n0 {size}\n0000000000 65535 f \n{offsets}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\n"
    return f"{body}{table}startxref\n{len(body)}\n%%EOF\n".encode()


def source(*contents, **options):
    return clean(read_pdf(pdf(*contents, **options), QUIET))


def marked(runs):
    """Text with [-strikes-] and {+underlines+}."""
    shown = ""
    for run in runs:
        form = "[-{}-]" if run.style & Style.STRIKE else "{{+{}+}}" if run.style & Style.UNDERLINE else "{}"
        shown += form.format(run.text)
    return shown.replace("-][-", "").replace("+}{+", "")


def read(*contents, **options):
    """Each paragraph as marked text, and each table as rows in the notation of `grid`."""
    signs = {"left": "<", "above": "^"}
    return [
        [[signs.get(cell.joins) or marked(cell.runs) for cell in row] for row in block.rows]
        if isinstance(block, Table)
        else marked(block.runs)
        for block in source(*contents, **options).blocks
    ]
