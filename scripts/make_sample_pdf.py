"""Typesets filings/lilex-23-118.txt as a PDF blackline with drawn marks, a ruled table and a running footer.

Run `python scripts/make_sample_pdf.py`. It needs WeasyPrint, and the Liberation and DejaVu fonts.
"""

from html import escape
from pathlib import Path

import weasyprint

from regdiff.clean import clean
from regdiff.model.blocks import Block, Paragraph, Table
from regdiff.model.grid import header_height, with_spans
from regdiff.model.text import Runs, Style
from regdiff.readers import read_source

SOURCE = Path(__file__).resolve().parent.parent / "filings" / "lilex-23-118.txt"
TAGS = {Style.STRIKE: "s", Style.UNDERLINE: "u", Style.BOLD: "b"}
STYLE = """
@page { size: letter; margin: 1in; @bottom-center { content: "Gulliver Group | Page " counter(page); font-size: 8pt } }
body { font: 11pt/1.2 "Liberation Serif", "DejaVu Sans"; margin: 0 }
h2 { font-size: 11pt; break-after: avoid }
.exhibit { break-before: page; text-align: center }
s { color: #b00 }
u { color: #00b }
table { border-collapse: collapse; margin: 1em 0; font-size: 8pt }
td { border: 0.5pt solid; padding: 3pt }
"""


def inline(runs: Runs) -> str:
    pieces = []
    for run in runs:
        text = escape(run.text)
        for style, tag in TAGS.items():
            if run.style & style:
                text = f"<{tag}>{text}</{tag}>"
        pieces.append(text)
    return "".join(pieces)


def grid(table: Table) -> str:
    rows = with_spans(table, header_height(table)).rows
    html = ""
    for y, row in enumerate(rows):
        html += "<tr>"
        for x, cell in enumerate(row):
            if not cell.joins:
                across = next((n for n, c in enumerate(row[x + 1 :], 1) if c.joins != "left"), len(row) - x)
                down = next((n for n, r in enumerate(rows[y + 1 :], 1) if r[x].joins != "above"), len(rows) - y)
                html += f"<td colspan={across} rowspan={down}>{inline(cell.runs)}</td>"
        html += "</tr>"
    return f"<table>{html}</table>"


def element(block: Block) -> str:
    if not isinstance(block, Paragraph):
        return grid(block)
    text = inline(block.runs)
    if block.kind == "heading":
        return f"<h2 class={'exhibit' if block.text.startswith('Exhibit') else 'section'}>{text}</h2>"
    return f"<ul><li>{text}</li></ul>" if block.kind == "bullet" else f"<p>{text}</p>"


def page(source: Path) -> str:
    blocks = clean(read_source(source.read_bytes())).blocks
    return f"<!doctype html><meta charset=utf-8><style>{STYLE}</style>{''.join(map(element, blocks))}"


if __name__ == "__main__":
    weasyprint.HTML(string=page(SOURCE)).write_pdf(SOURCE.with_suffix(".pdf"))
