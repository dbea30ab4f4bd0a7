"""What is on a page but not of its text: running headers and footers, page numbers and line numbers.

Setting a real line aside would hide a change, so a line needs both the place and the behaviour of furniture.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from regdiff.model.aside import set_aside
from regdiff.model.blocks import Repair
from regdiff.model.label import label_of, readings
from regdiff.model.prose import ends_citing, is_closed, is_letterhead, runs_on, starts_lower
from regdiff.model.text import Style, plain
from regdiff.readers.paged.lines import Line, joined, line_of
from regdiff.readers.paged.page import Span
from regdiff.readers.paged.sheet import Sheet, text_size
from regdiff.readers.paged.tables import Grid

_EDGE = 0.17  # of the page's height: the Supreme Court's and TeX's wide margins put furniture this far in
_MARGIN = 66  # points: a baseline nearer the edge is outside the usual margin of an inch
_INCH = 72
_SMALL_PRINT = 9  # points: the text of a filing is larger
_TALLEST = 5  # lines in a header or a footer
_DRIFT = 6  # points that furniture moves from page to page, as in a scan
_APART = 1.5  # sizes from baseline to baseline: furniture stands further from the text than its lines do
_FEWEST_NUMBERED = 5  # lines that must count up before their numbers are taken for line numbers
_NUMBER = re.compile(r"\d{1,6}|\b[ivxl]{1,7}\b")
_BARE_NUMBER = re.compile(r"[-–—\[(]? ?(\d{1,4}|[ivx]{1,6}) ?[-–—\])]?")
_FOLIO = re.compile(r"page (\d{1,4})|^\W*(\d{1,4})\b|\b(\d{1,4})\W*$", re.I)
_PAGE_NUMBER = re.compile(
    r"(?:page \d+(?: ?(?:of|/) ?\d+)?|(?<!\d)\d+ of \d+|[-–—] ?\d+ ?[-–—]|(?<!\d)\d+ \| ?p ?a ?g ?e)", re.I
)


def set_furniture_aside(sheets: Sequence[Sheet], repairs: list[Repair]) -> None:
    _set_ruled_headers_aside(sheets, repairs)
    size = text_size(sheets)
    for top in (True, False):
        edges = [_edge(sheet, top) for sheet in sheets]
        running, counting = _running(sheets, edges, top)
        running -= _repeated_text(sheets, edges, top, size, running - counting, counting)
        texts = [[line.text for line in sheet.lines] for sheet in sheets]
        for sheet, edge, before in zip(sheets, edges, [[], *texts], strict=False):
            names: list[str] = []
            for line in edge:
                if not (name := _name(line, sheet, top, id(line) in running)):
                    break
                names.append(name)
            inward = sheet.lines if top else sheet.lines[::-1]
            while names and not _stands_apart(inward, len(names), sheet, top):
                names.pop()
            for line, name in zip(edge, names, strict=False):
                if top and _is_title(line, before):
                    continue
                counts = name == "page number" and (id(line) in counting or _names_page(line, sheet))
                repairs.append(set_aside("counter" if counts else "furniture", name, line.runs))
                if (counts or id(line) in counting) and (folio := _FOLIO.search(line.text)):
                    sheet.folio = int(folio[1] or folio[2] or folio[3])
                sheet.lines.remove(line)


def _names_page(line: Line, sheet: Sheet) -> bool:
    """Whether a number that no other page bears out is still the page's: it says so, or it is right."""
    number = re.search(r"\d+", line.text)
    return "p" in line.text.lower() or (
        int(number[0]) == sheet.number if number else line.text.strip("-–—[]() ") == "i"
    )


def _repeated_text(
    sheets: Sequence[Sheet], edges: Sequence[list[Line]], top: bool, size: float, repeats: set[int], counting: set[int]
) -> set[int]:
    """The ids of lines that repeat, but inside the margins, in the text's own size, and never in mid-sentence."""
    found: list[Line] = []
    interrupting: set[str] = set()
    for sheet, edge in zip(sheets, edges, strict=True):
        inward = sheet.lines if top else sheet.lines[::-1]
        for n, line in enumerate(edge):
            if id(line) not in repeats or _depth(line, sheet, top) <= _INCH or line.size < 0.95 * size:
                continue
            attached = n and abs(line.baseline - edge[n - 1].baseline) <= _APART * line.size
            if attached or any(id(other) in counting for other in edge[n:]):
                continue
            found.append(line)
            text = next((other.text for other in inward[n:] if id(other) not in repeats), "")
            if starts_lower(text) if top else runs_on(text):
                interrupting.add(line.text)
    return {id(line) for line in found if line.text not in interrupting}


def _is_title(line: Line, page_before: Sequence[str]) -> bool:
    """Whether a header opens its part: "Exhibit B" heads each of its pages, and the first time it is the title."""
    label = label_of(line.text)
    if not label or not label.form.isalpha() or label.form == "bare":
        return False
    numbered = re.search(r"\bpage \d|\s\d{1,3}$", line.text[len(label.text) :], re.I)
    return not numbered and not any(text.lower().startswith(label.text.lower()) for text in page_before)


def _set_ruled_headers_aside(sheets: Sequence[Sheet], repairs: list[Repair]) -> None:
    """A header or footer can be a small table, which starts in the margin and is alike on most pages."""
    groups: dict[str, list[tuple[Sheet, Grid]]] = defaultdict(list)
    for sheet in sheets:
        for table in sheet.tables:
            near, far = sorted(min(y, sheet.height - y) for y in (table.top, table.bottom))
            if near < _MARGIN and far < _EDGE * sheet.height and table.bottom - table.top < _EDGE * sheet.height:
                groups[re.sub(r"(?i)(?<=page )\d+", "", table.table().text)].append((sheet, table))
    for group in groups.values():
        for sheet, table in group if len(group) > max(1, len(sheets) / 2) else ():
            sheet.tables.remove(table)
            cells = [cell.runs for row in table.rows for cell in row if cell.runs]
            repairs.append(set_aside("furniture", "running header or footer", joined(cells, " ")))


def _depth(line: Line, sheet: Sheet, top: bool) -> float:
    return line.baseline if top else sheet.height - line.baseline


def _edge(sheet: Sheet, top: bool) -> list[Line]:
    """The lines near an edge of the page, from the outside in."""
    lines = sheet.lines[:_TALLEST] if top else sheet.lines[: -_TALLEST - 1 : -1]
    return [line for line in lines if _depth(line, sheet, top) < _EDGE * sheet.height]


def _stands_apart(inward: Sequence[Line], count: int, sheet: Sheet, top: bool) -> bool:
    last = inward[count - 1]
    if count == len(inward) or _PAGE_NUMBER.search(last.text) or _BARE_NUMBER.fullmatch(last.text):
        return True
    in_margin = _depth(last, sheet, top) < _MARGIN and not starts_lower(last.text)
    return in_margin or abs(inward[count].baseline - last.baseline) > _APART * last.size


def _name(line: Line, sheet: Sheet, top: bool, running: bool) -> str | None:
    in_margin = _depth(line, sheet, top) < _MARGIN
    bare = _BARE_NUMBER.fullmatch(line.text)
    if _PAGE_NUMBER.fullmatch(line.text) or (bare and (running or in_margin or bare[1] == str(sheet.number))):
        return "page number"
    if running or (in_margin and any(_PAGE_NUMBER.fullmatch(plain(piece.runs)) for piece in line.pieces)):
        return "running header or footer"
    small = not top and line.size < _SMALL_PRINT
    return "letterhead" if (in_margin or small) and is_letterhead(line.text) else None


def _running(sheets: Sequence[Sheet], edges: Sequence[list[Line]], top: bool) -> tuple[set[int], set[int]]:
    """The ids of lines that come again at the same height, and of those among them whose number counts the pages."""
    groups: dict[tuple[bool, Hashable], list[tuple[float, int, Line]]] = defaultdict(list)
    for sheet, edge in zip(sheets, edges, strict=True):
        for line in edge:
            for key in _keys(line, sheet.number):
                groups[key].append((_depth(line, sheet, top), sheet.number, line))
    found: set[int] = set()
    repeats: list[list[tuple[float, int, Line]]] = []
    for (counts, _), group in groups.items():
        group.sort(key=lambda entry: entry[:2])
        cuts = [n for n in range(1, len(group)) if group[n][0] - group[n - 1][0] > _DRIFT]
        for start, end in pairwise([0, *cuts, len(group)]):
            pages = sorted({page for _, page, _ in group[start:end]})
            if any(b - a <= 2 for a, b in pairwise(pages)):  # left and right pages may differ
                if counts:
                    found.update(id(line) for _, _, line in group[start:end])
                else:
                    repeats.append(group[start:end])
    counting = set(found)
    # Text repeats too ("Reserved."), but at a height where other pages have other text.
    repeated = found | {id(line) for group in repeats for _, _, line in group}
    others = Counter(
        round(_depth(line, sheet, top) / _DRIFT)
        for sheet, edge in zip(sheets, edges, strict=True)
        for line in edge
        if id(line) not in repeated
    )
    for group in repeats:
        depth, _, line = group[0]
        rivals = sum(others[round(depth / _DRIFT) + step] for step in (-1, 0, 1))
        is_prose = is_closed(line.text) or starts_lower(line.text) or not re.search(r"\w", line.text)
        if (depth < _MARGIN and len(group) > rivals / 4) or len(group) > rivals + 2 * is_prose:
            found.update(id(line) for _, _, line in group)
    return found, counting


def _keys(line: Line, page: int) -> Iterator[tuple[bool, Hashable]]:
    """What a line would share with its like on other pages, and whether that takes a number to count them."""
    text = line.text
    yield False, text.replace(" ", "")  # OCR spaces the same line differently from page to page
    label = label_of(text)
    for found in _NUMBER.finditer(text):
        head, tail = text[: found.start()], text[found.end() :]
        values = [int(found[0])] if found[0].isdigit() else [v for kind, v in readings(found[0]) if kind == "i"]
        labels = label and label.form != "bare" and found.start() < len(label.text) and tail.strip(")")
        if values and not labels and not ends_citing(head.rstrip()) and not line.runs[0].style & Style.RAISED:
            yield True, (head.replace(" ", ""), tail.replace(" ", ""), values[0] - page)
            if len(line.pieces) > 1 and not tail and plain(line.pieces[-1].runs) == found[0] and len(line.pieces) < 4:
                yield True, (round(line.right / _DRIFT), values[0] - page)  # beside a title that changes by chapter


def set_line_numbers_aside(sheets: Sequence[Sheet], repairs: list[Repair]) -> None:
    """Line numbers stand clear of all other text, and count every line or every fifth, in mid-sentence too."""
    for side in (0, -1):
        columns = [_number_column(sheet, side) for sheet in sheets]
        proven = {round(c[0].right / _DRIFT) for s, c in zip(sheets, columns, strict=True) if _counts_lines(c, s, side)}
        for sheet, column in zip(sheets, columns, strict=True):
            if column and any(abs(round(column[0].right / _DRIFT) - x) <= 1 for x in proven):
                numbers = " ".join(plain(piece.runs) for piece in column)
                repairs.append(set_aside("counter", "line numbers", numbers, column[0].runs[0].place))
                gone = set(map(id, column))
                kept = ([piece for piece in line.pieces if id(piece) not in gone] for line in sheet.lines)
                sheet.lines = [line_of(pieces) for pieces in kept if pieces]


def _is_count(piece: Span) -> bool:
    text = piece.runs[0].text
    return len(text) < 6 and text.isdecimal() and len(piece.runs) == 1 and not piece.runs[0].style & Style.RAISED


def _number_column(sheet: Sheet, side: int) -> list[Span]:
    if not any(_is_count(line.pieces[side]) for line in sheet.lines):
        return []
    pieces = [piece for line in sheet.lines for piece in line.pieces]
    text = [piece for piece in pieces if not _is_count(piece)]
    left, right = min((p.left for p in text), default=0), max((p.right for p in text), default=sheet.width)
    return [piece for piece in pieces if _is_count(piece) and (piece.left > right if side else piece.right < left)]


def _counts_lines(column: list[Span], sheet: Sheet, side: int) -> bool:
    steps = Counter(int(b.runs[0].text) - int(a.runs[0].text) for a, b in pairwise(column))
    step = max((1, 5), key=lambda step: steps[step])
    if steps[step] + 1 < _FEWEST_NUMBERED - 2 * (step > 1) or steps[step] < 0.7 * len(column) - 1:
        return False
    numbered = set(map(id, column))
    lines = [line for line in sheet.lines if column[0].baseline - 1 <= line.baseline <= column[-1].baseline + 1]
    texts = [line_of(rest).text for line in lines if (rest := [p for p in line.pieces if id(p) not in numbered])]
    wraps = sum(starts_lower(b) and not is_closed(a) for a, b in pairwise(texts))
    # Numbered paragraphs leave their later lines bare, and the rows of a table do not run on.
    return len(column) * step >= 0.8 * len(texts) and wraps > 0 and (side == 0 or wraps > len(texts) / 4)
