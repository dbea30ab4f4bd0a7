"""A text typeset in 11-point Times on letter paper, rasterised and skewed, as a scanner would deliver it."""

import io
import textwrap
from random import Random

import pypdfium2
from PIL import Image

DPI = 200
SKEW = 1.0  # degrees, at most
_LINES = 46
_COLUMNS = 95


def _pdf(text: str) -> bytes:
    lines = [line for paragraph in text.split("\n") for line in textwrap.wrap(paragraph, _COLUMNS) or [""]]
    font = "<</Type/Font/Subtype/Type1/BaseFont/Times-Roman/Encoding/WinAnsiEncoding>>"
    starts = range(0, len(lines), _LINES)
    kids = " ".join(f"{3 + 2 * n} 0 R" for n in range(len(starts)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(starts)}/Kids[{kids}]>>"]
    for number, start in enumerate(starts, 1):
        shown = " ".join(f"<{line.encode('cp1252').hex()}> Tj T*" for line in lines[start : start + _LINES])
        content = f"BT /F 11 Tf 14 TL 72 720 Td {shown} ET BT /F 9 Tf 280 40 Td (Page {number} of {len(starts)}) Tj ET"
        page = f"/Parent 2 0 R/MediaBox[0 0 612 792]/Resources<</Font<</F{font}>>>>/Contents {len(objects) + 2} 0 R"
        objects += [f"<</Type/Page{page}>>", f"<</Length {len(content)}>>\nstream\n{content}\nendstream"]
    file, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    return f"{file}xref\n0 {size}\n{table}trailer<</Size {size}/Root 1 0 R>>\nstartxref\n{len(file)}\n%%EOF".encode()


def scanned(text: str, chance: Random) -> bytes:
    """A TIFF of all the pages."""
    pages = [
        page.render(scale=DPI / 72, grayscale=True)
        .to_pil()
        .rotate(chance.uniform(-SKEW, SKEW), Image.Resampling.BICUBIC, fillcolor=255)
        for page in pypdfium2.PdfDocument(_pdf(text))
    ]
    file = io.BytesIO()
    pages[0].save(file, "TIFF", save_all=True, append_images=pages[1:], dpi=(DPI, DPI))
    return file.getvalue()
