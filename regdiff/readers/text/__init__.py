"""Plain text and Markdown, hard-wrapped or not, with the HTML fragments that extractors emit."""

from regdiff.model import limits
from regdiff.model.blocks import Repair, Source
from regdiff.model.text import Place
from regdiff.readers.text.fragments import HtmlReader, lift_fragments
from regdiff.readers.text.labels import with_labels_in_place
from regdiff.readers.text.latex import without_latex
from regdiff.readers.text.layout import BLANK, RULE, Layout
from regdiff.readers.text.markup import seen, to_switches
from regdiff.readers.text.notes import place_notes, without_front_matter
from regdiff.readers.text.wrapping import Line


def read_text(text: str, read_html: HtmlReader | None = None) -> Source:
    """Block-level HTML goes to `read_html`. The HTML reader depends on this one, so the caller hands it in."""
    cells = limits.Budget(limits.CELLS)
    lifted: list[Repair] = []
    text = without_latex(without_front_matter(text, lifted), lifted)
    text, fragments = lift_fragments(text, read_html, cells, lifted) if read_html else (text, {})
    switched, repairs = to_switches(text)
    repairs += lifted
    lines, page = [], 1 if "\f" in text.rstrip() else None
    for number, (line, saved) in enumerate(zip(switched.split("\n"), text.split("\n"), strict=True), 1):
        if page is not None:
            page += line.count("\f")
            line = line.replace("\f", " ")
        if not line:
            lines.append(BLANK)
            continue
        lines.append(Line(line, seen(line), saved.rstrip(), Place(page, number)))
        if line.lstrip().startswith("```") and RULE.fullmatch(lines[-1].bare):
            repairs.append(Repair("code fence", lines[-1].bare, place=lines[-1].place))
    blocks = list(Layout(with_labels_in_place(lines) if page else lines, fragments, cells).blocks())
    if "[^" in text:
        blocks = place_notes(blocks, text.split("\n"), repairs)
    return Source("text", tuple(blocks), repairs=tuple(repairs))
