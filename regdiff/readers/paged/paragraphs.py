"""Where one paragraph ends and the next begins, by spacing, indents and the room left at a line's end."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low

from regdiff.model.blocks import Paragraph
from regdiff.model.label import follows, label_of
from regdiff.model.prose import is_closed, is_title, leads_into, runs_on, starts_lower
from regdiff.model.text import Runs, Style, cut, plain
from regdiff.readers.paged.lines import Line, joined

_BULLET = re.compile("[•◦▪●‣○■◆❖➢·∙⁃\uf0b7\uf0a7\uf0d8\uf076] ?(?=\\S)")
_TABBED_BULLETS = ("o", "-", "–", "\ufffd")  # bullets only where a tab follows
_RULE_SIGNS = "-_=* "  # a line of nothing else is a typed rule, a blank or an omission
# In font sizes.
SINGLE_SPACING = 1.2  # from baseline to baseline
_LOOSER = 0.25  # added to the usual spacing: 3 points between paragraphs is the least in use
_DOUBLE_SPACING = 2.9  # the most that lies between two lines of a paragraph
_INDENT = 0.8  # the least that is meant
_COLUMN_GAP = 3  # a wider gap within a line is a tab between columns, not a stretched space
RESIZED = 0.12  # a heading is this much larger; OCR's estimates differ by less


def without_bullet(line: Line) -> Runs:
    found = _BULLET.match(line.text)
    if found:
        return cut(line.runs, found.end())
    return cut(line.runs, 2) if line.pieces[1:] and line.text[0] == "o" == plain(line.pieces[0].runs) else line.runs


def is_bulleted(line: Line) -> bool:
    return bool(_BULLET.match(line.text)) or (len(line.pieces) > 1 and plain(line.pieces[0].runs) in _TABBED_BULLETS)


def spacings(lines: Sequence[Line]) -> list[float]:
    """The spacing, in sizes, wherever a sentence plainly runs from one line to the next."""
    steps = (
        (b.baseline - a.baseline) / b.size for a, b in pairwise(lines) if b.text[0].islower() and a.text[-1].isalpha()
    )
    return [step for step in steps if 0.8 < step < _DOUBLE_SPACING]  # type set solid is at 1


def set_margins(lines: Sequence[Line], margin: float, spacing: float) -> None:
    """Gives each line the margin at which it would wrap: the column's, or its own block's if that is set narrower."""
    cuts = [n for n in range(1, len(lines)) if _is_spaced(lines[n - 1], lines[n], spacing)]
    for start, end in pairwise([0, *cuts, len(lines)]):
        block = lines[start:end]
        own, left = max(line.right for line in block), min(line.left for line in block)
        wraps = any(b.text[0].islower() and runs_on(a.text) and a.right > own - 6 * a.size for a, b in pairwise(block))
        narrower = len(block) > 1 and own - left > (0.4 if wraps else 0.8) * (margin - left)
        for line in block:
            line.margin = own if narrower else max(margin, own)


def _is_spaced(above: Line, below: Line, spacing: float) -> bool:
    return below.baseline - above.baseline > (spacing + _LOOSER) * max(above.size, below.size)


def continues(lines: Sequence[Line], below: Line, spacing: float | None) -> bool:
    """Whether a line belongs to the paragraph of `lines`. `spacing` is None where a page or a column ended."""
    first, above = lines[0], lines[-1]
    if is_bulleted(below) or _is_row(below):
        return False
    if _is_row(above) and abs(below.left - above.pieces[-1].left) > below.size:  # unless its last column wraps
        return False
    if not above.text.strip(_RULE_SIGNS) or not below.text.strip(_RULE_SIGNS):
        return False
    closed, full, label = is_closed(above.text), is_full(above, below), label_of(below.text)
    flows_on = not above.text.endswith((".", ":")) and not label and starts_lower(below.text)
    if spacing is not None and _is_spaced(above, below, spacing):
        near = below.baseline - above.baseline < _DOUBLE_SPACING * below.size
        return near and full and flows_on and runs_on(above.text)
    if flows_on and (full or (runs_on(above.text) and above.right - above.left > 0.6 * (above.margin - above.left))):
        return True
    if not full or abs(above.size - below.size) > RESIZED * below.size:
        return False
    reweighted = is_bold(above) != is_bold(below) and not above.runs[-1].style & below.runs[0].style & Style.BOLD
    if reweighted and (closed or is_title(above.text if is_bold(above) else below.text)):
        return False
    if reweighted and label_of(first.text) and all(map(is_bold, lines)) and below.text[0].isupper():
        return False  # a numbered heading in the case of a sentence
    indent = (below.indent - above.indent) / below.size
    own = label_of(first.text)
    if label:
        if len(below.pieces) > 1 and plain(below.pieces[0].runs) == label.text and not _is_stretched(below):
            return False
        if leads_into(above.text, below.text) or re.search(r"\w-$", above.text):
            return True
        is_next = own and own.form == label.form and follows(label.steps[-1], own.steps[-1])
        is_heading = is_title(above.text) and not runs_on(above.text)
        if is_next or (closed and (above.text[-1] in ".:" or abs(indent) > _INDENT)) or is_heading:
            return False
    if len(lines) > 1 and abs(indent) > _INDENT:
        return not closed and not label and runs_on(above.text)
    hangs = bool(own) or is_bulleted(first)
    if closed and indent > _INDENT and not hangs:
        return False
    if spacing is None and not starts_lower(below.text):
        if closed:  # only an indent that no first line has can show that the paragraph goes on
            return len(lines) > 1 and first.indent - above.indent > _INDENT * below.size and not label
        return not (len(lines) == 1 and is_title(above.text))
    return True


def is_full(above: Line, below: Line) -> bool:
    """Whether the first word of the line below would not have fitted on the line above."""
    piece = below.pieces[0]
    text = plain(piece.runs)
    letters = len(text.split(" ", 1)[0]) + 1
    width = (piece.right - piece.left) * letters / len(text)
    return above.right + 1.25 * width + above.size > above.margin  # letters differ in width, so allow for wide ones


def _is_stretched(line: Line) -> bool:
    """Whether the gaps in a line are justified spaces."""
    return len(line.pieces) > 3


def _is_row(line: Line) -> bool:
    """Whether a line has columns, besides the tab after a label."""
    if len(line.pieces) < 2:
        return False
    pieces = line.pieces[1:] if label_of(line.text) or is_bulleted(line) else line.pieces
    gaps = [b.left - a.right for a, b in pairwise(pieces)]
    return bool(gaps) and max(gaps) > _COLUMN_GAP * line.size and line.right < line.margin - line.size


def is_bold(line: Line) -> bool:
    return all(run.style and run.style & Style.BOLD for run in line.runs if not run.text.isspace())


def paragraph_of(lines: Sequence[Line]) -> Paragraph:
    first = lines[0]
    bulleted = is_bulleted(first)
    opening = cut(first.runs, 2) if bulleted and not _BULLET.match(first.text) and first.text[2:3].isalpha() else None
    runs = joined([opening or without_bullet(first), *(line.runs for line in lines[1:])], "\n")
    return Paragraph(runs, "bullet" if bulleted else "text")


def usual(values: Sequence[float], otherwise: float) -> float:
    """The middle value, if there are enough to tell."""
    return median_low(values) if len(values) >= 2 else otherwise
