"""What names a table's cell and its row, whatever the spelling and the order."""

import re
from collections.abc import Sequence
from functools import lru_cache

from regdiff.clean.key import plain_key, squash
from regdiff.model.grid import TICK

Rows = Sequence[tuple[str, ...]]

_MOST_KEYS = 4  # columns that may name a row together; more would take in its values
_LONGEST_KEY = 40  # letters in a column's average cell; more is a description, which is edited freely
_PERCENT = re.compile(r"(?<![\d.,])(\d+)(?:(\.\d*[1-9])0*|\.0+)?\s*%")
_POINT = re.compile(r"(?<=\d)\.(?=\d)")
# With the minus of a figure or a rating, and the bracket that makes an amount negative.
_SIGNS = re.compile(r"[*†‡%$€£<>≤≥?+]|^-(?=[$€£.\d])|(?<=\w)-$|^\((?=[$€£]?[\d.,]+%?\)$)|(?<=^[$€£])\(")
_AMOUNT = re.compile(r"✓.*|[\dlop]+[-(]?[%$€£*][(%$€£*]*")  # as `value_key` spells them
_NUMBER = re.compile(r"[\dlop]+[-+(]?")


def plain_percent(text: str) -> str:
    """Text with "50.0 %" as "50%"."""
    return _PERCENT.sub(r"\1\2%", text) if "%" in text else text


@lru_cache(maxsize=1 << 14)
def value_key(text: str) -> str:
    """A cell's text without what extraction changes, and with any tick as one sign."""
    tick = TICK.match(text)
    rest = plain_percent(text[tick.end() :] if tick else text)
    return "✓" * bool(tick) + squash(_POINT.sub("p", rest)) + "".join(_SIGNS.findall(plain_key(rest)))


def key_columns(old: Rows, new: Rows, width: int) -> list[int]:
    """The fewest columns that tell apart the rows of both tables, which hold value keys. Names come before values."""
    ranks = [_rank([row[x] for row in old], [row[x] for row in new], leftmost=x == 0) for x in range(width)]

    def distinct(columns: Sequence[int]) -> int:
        return sum(len({tuple([row[x] for x in columns]) for row in side}) for side in (old, new))

    keys: list[int] = []
    reached = 0
    for x in sorted(range(width), key=ranks.__getitem__):
        if reached == len(old) + len(new) or len(keys) == min(_MOST_KEYS, max(1, width - 1)):
            break
        if keys and ranks[x] == _VALUES:
            break
        if (count := distinct([*keys, x])) > reached:
            keys, reached = [*keys, x], count
    for x in keys[:-1]:
        if distinct([each for each in keys if each != x]) == reached:
            keys.remove(x)
    return sorted(keys)


_NAMES, _NUMBERS, _PROSE, _VALUES = range(4)


def _rank(old: list[str], new: list[str], *, leftmost: bool) -> int:
    """How unfit a column is to name rows."""
    filled = [value for value in (*old, *new) if value]
    # A row's serial number changes whenever one is added above it.
    serial = len(old) > 2 and all(value == value_key(str(n)) for side in (old, new) for n, value in enumerate(side, 1))
    if serial or 2 * sum(bool(_AMOUNT.fullmatch(value)) for value in filled) >= len(filled):
        return _VALUES
    was, now = set(old), set(new)
    if 2 * len(was & now) < min(len(was), len(now)) or sum(map(len, filled)) > _LONGEST_KEY * len(filled):
        return _PROSE
    return _NUMBERS if not leftmost and all(map(_NUMBER.fullmatch, filled)) else _NAMES
