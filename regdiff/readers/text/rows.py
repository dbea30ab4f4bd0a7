"""The rows of a table in plain text, where wrapping or blank lines have parted them."""

import re

from regdiff.model.grid import TICK
from regdiff.model.text import Place

PIPE_RULE = re.compile(r"(?=.*-)(?=.*\|)[\s|:+-]+", re.S)


def goes_on(above: str, line: str, below: str, separator: str) -> bool:
    """Whether a line after a blank one is the next row of the table above, and not the header of another."""
    count = above.count(separator)
    if count < 2 or line.count(separator) != count:  # one tab only sets off a label: "To:", "From:"
        return False
    if separator == "|":
        return not (PIPE_RULE.fullmatch(below) and "--" in below)
    return _has_values(line) or not _has_values(above)


def _has_values(row: str) -> bool:
    return any(TICK.match(cell) or re.search(r"\d", cell) for cell in row.split("\t"))


def unwrap_rows(lines: list[tuple[str, Place]]) -> list[tuple[str, Place]]:
    """Joins the lines of pipe rows that an editor wrapped. The rule under the header has as many pipes as a row."""
    ruled = (n for n, (text, _) in enumerate(lines) if PIPE_RULE.fullmatch(text) and "--" in text)
    first = last = next(ruled, 0)
    while next(ruled, None) == last + 1:
        last += 1
    pipes = sum(text.count("|") for text, _ in lines[first : last + 1]) if first else 0
    rows: list[tuple[list[str], Place]] = []
    count = 0
    for text, place in lines:
        if rows and count < pipes and count + text.count("|") <= pipes:
            rows[-1][0].append(text)
        else:
            rows.append(([text], place))
            count = 0
        count += text.count("|")
    return [("\n".join(texts), place) for texts, place in rows]
