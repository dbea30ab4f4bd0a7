"""Pages to blocks: reading order, paragraphs, furniture, footnotes and tables. Knows no file format."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.text import Place, Run, Runs, Style, plain
from regdiff.readers.paged.columns import Flow, flows, gutters_of
from regdiff.readers.paged.contents import set_contents_aside
from regdiff.readers.paged.continued import continue_table
from regdiff.readers.paged.footnotes import Note, take_footnotes, with_footnotes
from regdiff.readers.paged.furniture import set_furniture_aside, set_line_numbers_aside
from regdiff.readers.paged.headings import with_headings
from regdiff.readers.paged.lines import Line, line_of, lines_of
from regdiff.readers.paged.page import Bookmark, Page
from regdiff.readers.paged.paragraphs import SINGLE_SPACING, continues, paragraph_of, set_margins, spacings, usual
from regdiff.readers.paged.sheet import Sheet, text_size
from regdiff.readers.paged.tables import Grid
from regdiff.readers.paged.unruled import with_unruled_tables

_USUAL_MARGIN = 108  # points: text that stops further than an inch and a half from the edge need not have wrapped


def lay_out(pages: Iterable[Page], bookmarks: Sequence[Bookmark] = ()) -> tuple[tuple[Block, ...], tuple[Repair, ...]]:
    """The blocks of a whole document in reading order, and a record of all that was set aside."""
    sheets = [Sheet.of(page) for page in pages]
    repairs: list[Repair] = []
    if not all(sheet.trimmed for sheet in sheets):
        set_furniture_aside(sheets, repairs)
        set_line_numbers_aside(sheets, repairs)
        set_contents_aside(sheets, repairs)
    size = text_size(sheets)
    spacing = usual([step for sheet in sheets for step in spacings(sheet.lines)], SINGLE_SPACING)
    margins = _margins(sheets)
    gutters = [gutters_of(sheet.lines, sheet.tables) for sheet in sheets]
    notes: list[Note] = []
    found: list[tuple[Flow, float | None]] = []
    start = min((line.left for sheet in sheets for line in sheet.lines), default=0)
    for n, sheet in enumerate(sheets):
        nearby = set[float]().union(*gutters[max(n - 2, 0) : n + 3])  # facing pages differ, so look two away
        columns = flows(sheet.lines, sheet.tables, nearby)
        for flow in columns:
            take_footnotes(flow, sheet, size, notes)
            lines = [item for item in flow if isinstance(item, Line)]
            left = min((line.left for line in lines), default=0) if len(columns) > 1 else start
            for line in lines:
                line.start = left
            found.append((flow, margins[round(sheet.width)] if len(columns) == 1 else None))
        repairs += (set_aside("watermark", "slanted text", span.runs) for span in sheet.slanted)
    parts: list[list[Line] | Grid] = []
    tabled = with_unruled_tables([flow for flow, _ in found], {sheet.number: sheet.rules for sheet in sheets}, repairs)
    for flow, (_, margin) in zip(tabled, found, strict=True):
        _add_flow(flow, margin, spacing, parts, repairs)
    notes += _side_notes(sheets, repairs)
    blocks: list[Block] = [part.table() if isinstance(part, Grid) else paragraph_of(part) for part in parts]
    blocks = with_headings(blocks, [() if isinstance(part, Grid) else part for part in parts], size, bookmarks)
    blocks = with_footnotes(blocks or [Paragraph(())], notes)
    return tuple(block for block in blocks if block.runs), tuple(sorted(repairs, key=lambda r: r.place.page or 0))


def inventory(pages: Iterable[Page]) -> Runs:
    """A run for each page with all its words, before layout has moved or dropped any. A bullet "o" is no word."""
    runs = []
    for page in pages:
        spans = [*(piece for line in lines_of(page.spans) for piece in line.pieces), *page.sideways, *page.slanted]
        if text := " ".join(words for span in spans if (words := _words(span.runs)) != "o"):
            runs.append(Run(text, place=Place(page=page.number)))
    return tuple(runs)


def _words(runs: Runs) -> str:
    """A note's mark is no part of the word that it follows."""
    if len(runs) == 1:
        return runs[0].text
    return "".join([f" {run.text} " if run.style and run.style & Style.RAISED else run.text for run in runs])


def _add_flow(
    flow: Flow, margin: float | None, spacing: float, parts: list[list[Line] | Grid], repairs: list[Repair]
) -> None:
    """`margin` is the document's, or None for one of several columns."""
    lines = [item for item in flow if isinstance(item, Line)]
    steps = spacings(lines)
    spacing = usual(steps, spacing)
    if lines:
        own = max(line.right for line in lines)
        # A page with a few wrapped lines shows its own margin.
        set_margins(lines, own if margin is None or (len(steps) > 4 and own < margin - 36) else margin, spacing)
    for n, item in enumerate(flow):
        last = parts[-1] if parts else None
        if isinstance(item, Grid):
            if n or not isinstance(last, Grid) or not continue_table(last, item, repairs):
                parts.append(item)
        elif isinstance(last, list) and continues(last, item, spacing if n else None):
            last.append(item)
        else:
            parts.append([item])


def _margins(sheets: Sequence[Sheet]) -> dict[int, float]:
    """Where lines wrap on pages of each width: as far right as most pages' longest lines reach."""
    reaches: dict[int, list[float]] = defaultdict(list)
    for sheet in sheets:
        reaches[round(sheet.width)] += [max(line.right for line in sheet.lines)] if sheet.lines else []
    return {
        width: max([width - _USUAL_MARGIN, *sorted(rights)[len(rights) * 2 // 3 :][:1]])
        for width, rights in reaches.items()
    }


def _side_notes(sheets: Sequence[Sheet], repairs: list[Repair]) -> list[Note]:
    """Text that runs up the margin is a note to its page, or a printer's stamp if other pages have it too."""
    pages = Counter(text for sheet in sheets for text in {plain(span.runs) for span in sheet.sideways})
    notes = []
    for sheet in sheets:
        for stamp, spans in groupby(sheet.sideways, lambda span: pages[plain(span.runs)] > max(1, len(sheets) / 2)):
            lines = [line_of([span]) for span in spans]
            if stamp:
                repairs += (set_aside("furniture", "stamp in the margin", line.runs) for line in lines)
            else:
                notes.append(Note("", lines))
    return notes
