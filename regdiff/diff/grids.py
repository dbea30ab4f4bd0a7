"""Which column and row of one table became which of another. Order is no part of their identity."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from regdiff.clean.key import squash, words_of
from regdiff.diff.likeness import best_first, candidates, likeness, overlap
from regdiff.model.blocks import Table
from regdiff.model.grid import TICK, Layout, layout

_MOST_KEYS = 4  # columns that may name a row together
_LONGEST_NAME = 100  # characters in a column's heading
Line = tuple[int | None, int | None]  # a row's or column's position in the old table and in the new


@dataclass(frozen=True, slots=True)
class Alignment:
    """Columns and body rows in the new table's order, with deleted ones in place. `keys` are the naming columns."""

    old: Layout
    new: Layout
    columns: list[Line]
    rows: list[Line]
    keys: list[tuple[int, int]]


def align(old_table: Table, new_table: Table) -> Alignment:
    old, new = layout(old_table), layout(new_table)
    columns = _pair_columns(old, new)
    same_width = len(old.paths) == len(new.paths)
    named = sum(_name(old.paths[x]) == _name(new.paths[y]) for x, y in columns.items())
    if old.header_rows != new.header_rows or (same_width and not named):
        height = min(old.header_rows, new.header_rows) if named else 0  # with no name in common, there is no header
        paired = columns
        old, new = layout(old_table, height), layout(new_table, height)
        columns = {x: x for x in range(len(old.paths))} if same_width and not named else paired
    pairs = sorted(columns.items())
    a = [tuple(value_key(row[x]) for x, _ in pairs) for row in old.values]
    b = [tuple(value_key(row[y]) for _, y in pairs) for row in new.values]
    keys = _key_count(a, b, len(pairs))
    texts = [[words_of(" ".join(row)) for row in side.values] for side in (old, new)]
    rows = _pair_rows(a, b, keys, texts[0], texts[1]) if pairs else {}
    return Alignment(
        old, new, _ordered(columns, len(old.paths), len(new.paths)), _ordered(rows, len(a), len(b)), pairs[:keys]
    )


@lru_cache(maxsize=1 << 14)
def value_key(text: str) -> str:
    """A cell's text without what extraction changes, and with any tick as one sign."""
    tick = TICK.match(text)
    return "✓" + squash(text[tick.end() :]) if tick else squash(text)


def _name(path: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(squash, path))


def _pair_equal(pairs: dict[int, int], old: int, new: int, key: Callable[[int, int], Hashable]) -> None:
    """Pairs the free positions whose `key(side, position)` is equal, in order."""
    taken = set(pairs.values())
    waiting: dict[Hashable, deque[int]] = defaultdict(deque)
    for y in range(new):
        if y not in taken:
            waiting[key(1, y)].append(y)
    for x in range(old):
        if x not in pairs and (queue := waiting.get(key(0, x))):
            pairs[x] = queue.popleft()


def _free(pairs: dict[int, int], old: int, new: int) -> tuple[list[int], list[int]]:
    taken = set(pairs.values())
    return [x for x in range(old) if x not in pairs], [y for y in range(new) if y not in taken]


def _pair_columns(old: Layout, new: Layout) -> dict[int, int]:
    """By header path; among columns of one name, and for a renamed one, by what they hold."""
    sides, sizes = (old, new), (len(old.paths), len(new.paths))
    held = [[sorted(filter(None, (value_key(row[x]) for row in s.values))) for x in range(len(s.paths))] for s in sides]
    pairs: dict[int, int] = {}
    _pair_equal(pairs, *sizes, lambda side, x: (_name(sides[side].paths[x]), tuple(held[side][x])))
    xs, ys = _free(pairs, *sizes)
    alike = [
        (overlap(held[0][x], held[1][y]), x, y) for x in xs for y in ys if _name(old.paths[x]) == _name(new.paths[y])
    ]
    pairs.update(best_first(alike))
    xs, ys = _free(pairs, *sizes)
    known = sorted(pairs.items())[:_MOST_KEYS]

    def by_row(side: int, x: int) -> list[str]:
        """A column's values, each with its row's name, so that two columns of ticks differ."""
        rows = sides[side].values
        return ["|".join(value_key(row[at]) for at in (x, *(pair[side] for pair in known))) for row in rows if row[x]]

    scored = []
    for x in xs:
        for y in ys if len(xs) * len(ys) <= 2500 else ():
            name = likeness(words_of(" ".join(old.paths[x])), words_of(" ".join(new.paths[y])))
            content = overlap(by_row(0, x), by_row(1, y))
            if not held[0][x] and not held[1][y] and x == y:
                content = 0.8
            # A table with no header has a cell of prose in that place, and prose is edited freely.
            least = 0.3 if len(" ".join(old.paths[x])) > _LONGEST_NAME else 0.8
            if content >= 0.8 or (name >= 0.5 and content >= 0.5) or (name >= least and x == y):
                scored.append((name + content, x, y))
    return pairs | dict(best_first(scored))


def _key_count(old: Sequence[tuple[str, ...]], new: Sequence[tuple[str, ...]], width: int) -> int:
    """How many columns, from the left, it takes to name every row of either table."""
    most = max(1, min(_MOST_KEYS, width - 1))
    distinct = [min(len({row[:n] for row in side}) - len(side) for side in (old, new)) for n in range(1, most + 1)]
    return distinct.index(max(distinct)) + 1


def _pair_rows(
    old: Sequence[tuple[str, ...]],
    new: Sequence[tuple[str, ...]],
    keys: int,
    old_words: Sequence[list[str]],
    new_words: Sequence[list[str]],
) -> dict[int, int]:
    sides, sizes = (old, new), (len(old), len(new))
    pairs: dict[int, int] = {}
    _pair_equal(pairs, *sizes, lambda side, y: sides[side][y])
    xs, ys = _free(pairs, *sizes)
    near = set(candidates([old_words[x] for x in xs], [new_words[y] for y in ys]))
    by_key: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for j, y in enumerate(ys):
        by_key[new[y][:keys]].append(j)
    near.update((i, j) for i, x in enumerate(xs) for j in by_key[old[x][:keys]][:20])
    scored = []
    for i, j in near:
        a, b = old[xs[i]], new[ys[j]]
        differing = sum(p != q for p, q in zip(a, b, strict=True))
        alike = likeness(old_words[xs[i]], new_words[ys[j]])
        same_key = a[:keys] == b[:keys] and any(a[:keys])
        one_cell = differing == 1 and any(p and p == q for p, q in zip(a, b, strict=True))
        prose = alike >= 0.6 and max(map(len, a)) > 40
        if same_key or one_cell or prose or (len(a) == 1 and alike >= 0.5):
            scored.append((2 * same_key + one_cell + alike, xs[i], ys[j]))
    return pairs | dict(best_first(scored))


def _ordered(pairs: dict[int, int], old: int, new: int) -> list[Line]:
    back = {y: x for x, y in pairs.items()}
    deleted: dict[int, list[Line]] = defaultdict(list)
    after = -1
    for x in range(old):
        if x in pairs:
            after = pairs[x]
        else:
            deleted[after].append((x, None))
    return [*deleted[-1], *(line for y in range(new) for line in ((back.get(y), y), *deleted[y]))]
