"""Separated values, and telling them from prose that has commas."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from regdiff.model import limits
from regdiff.model.blocks import Notice, Source
from regdiff.model.grid import UNREADABLE
from regdiff.model.text import Place, Run, Style
from regdiff.readers.sheets.regions import Sheet, blocks_of, notice

_SEPARATORS = "\t;|,"  # the rarer in a cell's own text, the earlier: the first wins a tie
_SAMPLE = 1 << 16  # characters; hundreds of rows, and quick to parse once for each separator
_WORDIEST = 6  # words in the median field; clauses of prose have more
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.I)
_QUOTED = re.compile(r'"[^"]*"')
_THOUSANDS = re.compile(r"(?<![\d,])\d{1,3}(?:,\d{3})+(?![\d,])")
_PIPE_TABLE = re.compile(r"^ *(?:(?:\| *)?:?-{2,}:? *\||\|(?=.*\w).*\| *\n+\|(?=.*\w).*\| *$)", re.M)
_MARKUP = re.compile(r"~~|</\w+>|\*\*\w[^*\t\n]*\*\*|\\\*")
_FENCE = re.compile(r"\A```\w*$|^```\s*\Z", re.M)
_GUARD = re.compile(r"^'(?=\s*[-=+@])")
_VALUE = re.compile(r"[-+(]?[$€£]?\d[\d.,:/-]*[%)]?|yes|no|true|false|n/a|[✓✔√xyn?-](?: .*\d.*)?", re.I)
_MANY_COLUMNS = 4  # lines of prose do not each have so many commas, and as many as one another


class _Record(NamedTuple):
    line: int
    raw: str
    fields: list[str]


def read_delimited(text: str) -> Source | None:
    """None for text that is anything else."""
    text = _FENCE.sub("", text) if text.startswith("```") else text
    declared = _DECLARED.match(text)
    if declared and declared[1] != '"':
        separator, text = declared[1], "\n" + text[declared.end() :]
    elif not (separator := _separator(text[:_SAMPLE])):
        return None
    limits.CELLS.check(text.count(separator), "the file")
    records, warnings = _records(text, separator)
    rows = [n for n, record in enumerate(records) if _is_row(record, separator)]
    spaced = bool(declared) or 2 * len(rows) < sum(len(record.fields) > 1 for record in records)
    sheet, unread = Sheet(limits.Budget(limits.CELLS)), []
    for y, record in enumerate(records):
        # A title or a note that was typed around the table keeps its commas.
        typed = not spaced and not rows[0] <= y <= rows[-1] and len(record.fields) > 1 and '"' not in record.raw
        typed = typed and len(record.fields) != len(records[rows[0]].fields)
        place = Place(line=record.line)
        for x, field in enumerate([record.raw] if typed else record.fields):
            if value := _GUARD.sub("", field.strip()):
                doubtful = UNREADABLE.match(value)
                unread += [f"line {record.line} column {x + 1}"] * bool(doubtful)
                sheet.put(y, x, (Run(value, Style.DOUBTFUL if doubtful else Style.NONE, place),))
    cause = 'a "?" may stand for a sign that was lost in saving (save as CSV UTF-8), so these cells are unknown'
    return Source("csv", tuple(blocks_of(sheet)), warnings=(*warnings, *notice("unreadable-cell", cause, unread)))


def _records(text: str, separator: str) -> tuple[list[_Record], list[Notice]]:
    lines = [line + "\n" for line in text.replace("\0", "").split("\n")]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    records, at = [], 0
    try:
        for fields in reader:
            records.append(_Record(at + 1, "".join(lines[at : reader.line_num]).strip("\n"), fields))
            at = reader.line_num
        if records[-1].raw.count('"') % 2 == 0 or "\n" not in records[-1].raw:
            return records, []
        at = records.pop().line - 1
    except csv.Error:  # a field of a size that only an open quote explains
        pass
    records += [_Record(n, line[:-1], line[:-1].split(separator)) for n, line in enumerate(lines[at:], at + 1)]
    return records, [Notice("open-quote", f"a quote on line {at + 1} is never closed; from there, quotes are text")]


def _separator(sample: str) -> str:
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS if separator in sample}
    best = max(scores, key=scores.__getitem__, default="")
    # The text reader has tables of pipes and tabs too, and knows their markup.
    if best in ("|", "\t") and (_MARKUP.search(sample) or _PIPE_TABLE.search(sample)):
        return ""
    return best if best and scores[best] and (best != "\t" or _is_exported(sample)) else ""


def _score(sample: str, separator: str) -> int:
    """How many rows a separator finds; 0 if they make no table."""
    records = [record for record in _records(sample, separator)[0] if record.raw.strip()]
    rows = [record for record in records if _is_row(record, separator)]
    if 2 * len(rows) < len(records):
        rows = _spaced_rows(records)
    words = [len(field.split()) for row in rows for field in row.fields if field.strip()]
    if len(rows) < 2 or not words or 2 * len(rows) < len(records):
        return 0
    heading = [field for field in rows[0].fields if field.strip()]
    named = len(heading) > 1 and all(len(f.split()) <= _WORDIEST and not f.endswith(".") for f in heading)
    even = len({len(row.fields) for row in rows}) == 1
    return len(rows) if (named and even) or sorted(words)[len(words) // 2] <= _WORDIEST / 2 or _is_padded(rows) else 0


def _is_row(record: _Record, separator: str) -> bool:
    """Prose puts a space after its commas, or three digits. A program puts the next field."""
    if len(record.fields) < 2:
        return False
    if separator == "\t":
        return True
    bare = _QUOTED.sub("q", record.raw)
    if " " in bare and separator == ",":
        bare = _THOUSANDS.sub("0", bare)
    loose = bare.count(separator + " ") + (bare.endswith(separator) and bare.count(separator) == 1 and " " in bare)
    return bare.count(separator) > 2 * loose


def _is_padded(rows: Sequence[_Record]) -> bool:
    return len({len(row.fields) for row in rows}) == 1 and any(not any(row.fields[-2:]) for row in rows)


def _spaced_rows(records: Sequence[_Record]) -> list[_Record]:
    """Rows typed with a space after each separator: of one width, with blank cells, values or many columns."""
    widths = Counter(len(record.fields) for record in records if len(record.fields) > 1)
    width = max(widths, key=widths.__getitem__, default=0)
    rows = [record for record in records if len(record.fields) == width]
    if len(rows) < (2 if width >= _MANY_COLUMNS else 3):  # two short lines agree by chance
        return []
    if rows[0].raw.endswith(".") or 2 * sum(row.raw.endswith(".") for row in rows) >= len(rows):
        return []
    columns = [[field.strip() for field in column] for column in zip(*(row.fields for row in rows), strict=True)]
    named = [column[1:] for column in columns if not re.search(r"\d", column[0])]
    values = any(4 * sum(bool(_VALUE.fullmatch(field)) for field in column) >= 3 * len(column) for column in named)
    wide = width >= _MANY_COLUMNS and len(rows) > 2 and not any(f.startswith(("and ", "or ")) for f in columns[-1])
    return rows if values or (wide and all(columns[-1])) or any("" in column for column in columns[1:-1]) else []


def _is_exported(sample: str) -> bool:
    """Whether tabbed text shows a spreadsheet's hand: quoted fields, or a title, note or empty row padded with tabs."""
    if re.search(r'(?:^|\t)"(?:[^"\t]*(?:"\t"|"")|[^"\t\n]*\n[^"\t]*"(?:\t|$))', sample, re.M):
        return True
    rows = [line.split("\t") for line in sample.split("\n") if line]
    padded = any(not row[-1] and sum(map(bool, row)) < 2 for row in rows)
    return padded and all(len(row) > 1 for row in rows) and sum(sum(map(bool, row)) > 1 for row in rows) > 1
