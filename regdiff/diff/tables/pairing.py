"""Which column and row of one table became which of another. Order is no part of their identity."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

from regdiff.clean.key import squash, words_of
from regdiff.diff.tables.keys import Rows, key_columns, value_key
from regdiff.diff.text.likeness import best_first, candidates, likeness
from regdiff.model.blocks import Table
from regdiff.model.grid import Layout, layout, row_groups, row_paths

__all__ = ["Alignment", "Line", "align", "merged_columns", "value_key"]

_LONGEST_NAME = 100  # characters in a column's heading; more is prose
_MOST_SCORED = 2500  # pairs of columns, or of rows with one key: fifty a side is past any table that people edit
_PROSE = 40  # letters in a cell; a row with more is known by its wording
Line = tuple[int | None, int | None]  # a row's or column's position in the old table and in the new


@dataclass(frozen=True, slots=True)
class Alignment:
    """Columns and body rows in the new table's order, with deleted ones in place. `keys` are the naming columns.

    The two headers may differ in height. `groups` holds, for each side, the groups that each row stands in,
    and `paths` those with its name.
    """

    old: Layout
    new: Layout
    columns: list[Line]
    rows: list[Line]
    keys: list[tuple[int, int]]
    groups: tuple[Rows, Rows]
    paths: tuple[Rows, Rows]


def align(old_table: Table, new_table: Table) -> Alignment:
    old, new = layout(old_table), layout(new_table)
    columns = _pair_columns(old, new)
    named = [y for x, y in columns.items() if _name(old.paths[x]) == _name(new.paths[y])]
    if len(old.paths) == len(new.paths) and not named:  # with no name in common, there is no header
        old, new, columns = layout(old_table, 0), layout(new_table, 0), {x: x for x in range(len(old.paths))}
    elif old.header_rows != new.header_rows and not _is_flattened(old, new):
        height = min(old.header_rows, new.header_rows) if named else 0
        old, new = layout(old_table, height), layout(new_table, height)
        columns = _pair_columns(old, new) if height else columns
    pairs = sorted(columns.items())
    old, new = (
        _filled_down(old_table, old, new_table, new, pairs),
        _filled_down(new_table, new, old_table, old, [(y, x) for x, y in pairs]),
    )
    texts = [[tuple([row[pair[n]] for pair in pairs]) for row in side.values] for n, side in enumerate((old, new))]
    names = [[tuple([row[pair[n]] for pair in pairs]) for row in side.names] for n, side in enumerate((old, new))]
    both = old.indents and new.indents  # not every format keeps them
    groups = [row_groups(side if both else replace(side, indents=())) for side in (old, new)]
    rows, keys = _pair_rows(texts, names, len(pairs), groups) if pairs else ({}, [])
    return Alignment(
        old,
        new,
        _ordered(columns, len(old.paths), len(new.paths)),
        _ordered(rows, len(old.values), len(new.values)),
        [pairs[x] for x in keys],
        (groups[0], groups[1]),
        (row_paths(old, [pairs[x][0] for x in keys]), row_paths(new, [pairs[x][1] for x in keys])),
    )


def merged_columns(table: Table, header_rows: int) -> set[int]:
    """The columns in which a cell of the body is merged with the one above it."""
    return {x for row in table.rows[header_rows:] for x, cell in enumerate(row) if cell.joins == "above"}


def _name(path: tuple[str, ...]) -> str:
    return squash(" ".join(path))


def _is_flattened(old: Layout, new: Layout) -> bool:
    """Whether the lower header writes in one cell what the taller one stacks: "Fast Cross / Futures"."""
    low, tall = sorted((old, new), key=lambda side: side.header_rows)
    stacked = {_name(path) for path in tall.paths if len(path) > low.header_rows}
    return any(_name(path) in stacked for path in low.paths)


def _filled_down(table: Table, own: Layout, other_table: Table, other: Layout, pairs: list[tuple[int, int]]) -> Layout:
    """A copy without merges has blanks where the original merged its names."""
    merged = merged_columns(other_table, other.header_rows)
    xs = [x for x, y in pairs if y in merged and all(row[y] for row in other.values)]
    if not xs or merged_columns(table, own.header_rows):
        return own
    values, names = ([list(row) for row in rows] for rows in (own.values, own.names))
    for above, row in (*pairwise(values), *pairwise(names)):
        for x in xs:
            row[x] = row[x] or above[x]
    return replace(own, values=tuple(map(tuple, values)), names=tuple(map(tuple, names)))


def _pair_equal(pairs: dict[int, int], old: int, new: int, key: Callable[[int, int], Hashable]) -> None:
    """Pairs the free positions whose `key(side, position)` is equal and not None, in order."""
    xs, ys = _free(pairs, old, new)
    waiting: dict[Hashable, deque[int]] = defaultdict(deque)
    for y in ys if xs else ():
        waiting[key(1, y)].append(y)
    waiting.pop(None, None)
    for x in xs if waiting else ():
        if queue := waiting.get(key(0, x)):
            pairs[x] = queue.popleft()


def _free(pairs: dict[int, int], old: int, new: int) -> tuple[list[int], list[int]]:
    taken = set(pairs.values())
    return [x for x in range(old) if x not in pairs], [y for y in range(new) if y not in taken]


def _pair_columns(old: Layout, new: Layout) -> dict[int, int]:
    """By header path; among columns of one name, and for a renamed one, by what they hold."""
    sides, sizes = (old, new), (len(old.paths), len(new.paths))
    names = [[_name(path) for path in side.paths] for side in sides]
    uses = Counter(names[0]) | Counter(names[1])
    pairs: dict[int, int] = {}
    _pair_equal(pairs, *sizes, lambda side, x: names[side][x] if uses[names[side][x]] == 1 else None)
    xs, ys = _free(pairs, *sizes)
    if not 0 < len(xs) * len(ys) <= _MOST_SCORED:
        _pair_equal(pairs, *sizes, lambda side, x: names[side][x])
        return pairs
    known = sorted(pairs.items())
    rows = [[tuple([value_key(row[pair[n]]) for pair in known]) for row in s.values] for n, s in enumerate(sides)]
    keys = key_columns(rows[0], rows[1], len(known))
    # A value counts by itself, with its row's name and with its whole row, so that two columns of ticks differ.
    contexts = [[tuple([row[k] for k in keys]) for row in side] for side in rows]

    @cache
    def held(side: int, x: int) -> tuple[Counter[Hashable], ...]:
        cells = [(y, value_key(row[x])) for y, row in enumerate(sides[side].values) if row[x]]
        beside = (contexts[side], rows[side], [()] * len(rows[side]))
        return tuple(Counter((each[y], value) for y, value in cells) for each in beside)

    def overlaps(x: int, y: int) -> list[float]:
        both = zip(held(0, x), held(1, y), strict=True)
        return [2 * (a & b).total() / (a.total() + b.total()) if a or b else 1.0 for a, b in both]

    pairs.update(best_first((sum(overlaps(x, y)), x, y) for x in xs for y in ys if names[0][x] == names[1][y]))
    xs, ys = _free(pairs, *sizes)
    scored = []
    for x in xs:
        for y in ys:
            name = likeness(words_of(" ".join(old.paths[x])), words_of(" ".join(new.paths[y])))
            content = overlaps(x, y)[0]
            if not held(0, x)[0] and not (x == y or len(xs) == len(ys) == 1):
                content = 0.0  # two empty columns have only their place in common
            # A table with no header has a cell of prose in that place, and prose is edited freely.
            least = 0.3 if len(" ".join(old.paths[x])) > _LONGEST_NAME else 0.8
            if content >= 0.8 or (name >= 0.5 and content >= 0.5) or (name >= least and x == y):
                scored.append((name + content, x, y))
    return pairs | dict(best_first(scored))


def _pair_rows(
    texts: Sequence[Rows], names: Sequence[Rows], width: int, above: Sequence[Rows]
) -> tuple[dict[int, int], list[int]]:
    """Equal rows, then those of one key, each within a group first; then those that differ in one cell, or a little."""
    sizes = len(texts[0]), len(texts[1])
    old, new = sides = [[tuple(map(value_key, row)) for row in side] for side in texts]
    bare = sides if names == texts else [[tuple(map(value_key, row)) for row in side] for side in names]
    keys = key_columns(bare[0], bare[1], width)
    pairs: dict[int, int] = {}

    def name(side: int, y: int) -> tuple[str, ...] | None:
        values = tuple([bare[side][y][x] for x in keys])
        return values if any(values) else None

    def without(x: int, side: int, y: int) -> tuple[str, ...] | None:
        rest = sides[side][y][:x] + sides[side][y][x + 1 :]
        return rest if any(rest) else None

    if any(above[0]) and any(above[1]):
        within = [[tuple(map(squash, path)) for path in side] for side in above]
        _pair_equal(pairs, *sizes, lambda side, y: (within[side][y], texts[side][y]))
        _pair_equal(pairs, *sizes, lambda side, y: (within[side][y], sides[side][y]))
        _pair_equal(pairs, *sizes, lambda side, y: (key := name(side, y)) and (within[side][y], key))
    _pair_equal(pairs, *sizes, lambda side, y: texts[side][y])
    _pair_equal(pairs, *sizes, lambda side, y: sides[side][y])
    groups: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, free in enumerate(_free(pairs, *sizes)):
        for y in free:
            groups[name(side, y)][side].append(y)
    groups.pop(None, None)
    for xs, ys in groups.values():
        if len(xs) * len(ys) <= _MOST_SCORED:
            pairs.update(best_first((-_differing(old[x], new[y]), x, y) for x in xs for y in ys))
    pairs.update(_alike_rows(texts, sides, *_free(pairs, *sizes)))
    for x in range(width):
        _pair_equal(pairs, *sizes, partial(without, x))
    _pair_equal(pairs, *sizes, name)
    xs, ys = _free(pairs, *sizes)
    if len(xs) == len(ys) == 1 and _differing(old[xs[0]], new[ys[0]]) == 1:
        pairs[xs[0]] = ys[0]
    return pairs, keys


def _differing(old: Sequence[str], new: Sequence[str]) -> int:
    return sum(a != b for a, b in zip(old, new, strict=True))


def _alike_rows(texts: Sequence[Rows], values: Sequence[Rows], xs: list[int], ys: list[int]) -> list[tuple[int, int]]:
    old, new = ([words_of(" ".join(texts[side][y])) for y in free] for side, free in enumerate((xs, ys)))
    scored = []
    for i, j in candidates(old, new):
        a, b = values[0][xs[i]], values[1][ys[j]]
        alike = likeness(old[i], new[j])
        one_cell = _differing(a, b) == 1 and any(p and p == q for p, q in zip(a, b, strict=True))
        if one_cell or (alike >= 0.6 and max(map(len, a)) > _PROSE) or (len(a) == 1 and alike >= 0.5):
            scored.append((one_cell + alike, xs[i], ys[j]))
    return best_first(scored)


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
