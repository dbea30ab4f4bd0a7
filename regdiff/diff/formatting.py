"""Changes of emphasis, size and indentation, on the words that two texts share."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple

from regdiff.clean.key import TOKEN, is_word, plain_key
from regdiff.diff.select import renumbered
from regdiff.diff.text.sequence import Differ, equal_stretches
from regdiff.model.address import is_aside, is_submission_detail
from regdiff.model.change import Change, Comparison, Grid, GridCell, Passage, SectionDiff, Segment, segments_of
from regdiff.model.document import Document
from regdiff.model.formatting import EMPHASIS, Formatted, Formatting
from regdiff.model.text import NOWHERE, Place, Style

_EMPHASES = {Style.BOLD: "bold", Style.ITALIC: "italic", Style.UNDERLINE: "underlined"}
_LENGTHS = {"size": "size", "left": "indent", "right": "right indent", "first_line": "first-line indent"}
_VISIBLE = {"size": 0.3}  # points: less is rounding between units. An indent must differ by a whole one
_THROUGHOUT = 0.9  # of the words in a style; a few always keep formatting of their own
_FEWEST_PLACES = 3  # paragraphs; fewer are listed one by one
_SURE_MATCH = 4  # words in a row, for text that is found out of its order
_CONTEXT = 6  # words


@dataclass(slots=True)
class _Word:
    """A word of the blackline. `segment` counts through all its segments, and `after` is the last change before it."""

    key: str
    section: SectionDiff
    block: int
    segment: int
    text: str
    start: int
    end: int
    after: int
    in_passage: bool
    sides: list[Formatting | None] = field(default_factory=lambda: [None, None])


class _Stretch(NamedTuple):
    first: int
    last: int
    reason: str


def with_formatting(comparison: Comparison, old: Formatted, new: Formatted) -> Comparison:
    """Adds an editorial change for each stretch that is set otherwise, and just one for a whole style."""
    olds, news = _words(comparison)
    _attach(olds, 0, old, comparison.old)
    _attach(news, 1, new, comparison.new)
    words = [word for word in news if word.sides[0] and word.sides[1]]
    found: dict[tuple[int, int], list[str]] = defaultdict(list)
    for stretch in _stretches(words):
        found[stretch.first, stretch.last].append(stretch.reason)
    if not found:
        return comparison
    order = [((change.id, -1), change) for change in comparison.changes]
    owners: dict[int, int] = {}
    segments = [s for section in comparison.sections for block in section.blocks for s in segments_of(block)]
    places = [{s.address: s.place for s in side.sections()} for side in (comparison.old, comparison.new)]
    # A bold word in an indented paragraph keeps its own mark, so the longest stretches are marked first.
    for (first, last), reasons in sorted(found.items(), key=lambda each: each[0][0] - each[0][1]):
        change = _change(len(order) + 1, words[first : last + 1], "; ".join(reasons), segments, places)
        if comparison.old.filing and comparison.new.filing and is_submission_detail(change.address):
            change = replace(change, submission=any(each.submission for each in comparison.changes))
        order.append(((words[first].after, first), change))
        owners.update(dict.fromkeys(range(first, last + 1), change.id))
    changes = [change for _, change in sorted(order, key=lambda each: each[0])]
    return renumbered(comparison, changes, _marked(comparison.sections, words, owners))


def _words(comparison: Comparison) -> tuple[list[_Word], list[_Word]]:
    """The words of each side, in the blackline's order. An unchanged word is one object in both."""
    sides: tuple[list[_Word], list[_Word]] = ([], [])
    number = after = 0
    blocks = ((section, block) for section in comparison.sections for block in section.blocks)
    for n, (section, block) in enumerate(blocks):
        in_passage = isinstance(block, Passage)
        for segment in segments_of(block):
            number, after = number + 1, max(after, segment.change or 0, block.arrived or 0)
            if is_aside(section.address) or (segment.change and comparison.change(segment.change).op == "move"):
                continue
            texts = [(segment.old, sides[:1]), (segment.new, sides[1:])] if segment.change else [(segment.new, sides)]
            for text, lists in texts:
                for found in TOKEN.finditer(text):
                    if is_word(found[0]):
                        word = _Word(
                            plain_key(found[0]), section, n, number - 1, text, *found.span(), after, in_passage
                        )
                        for words in lists:
                            words.append(word)
    return sides


def _attach(words: Sequence[_Word], side: int, formatted: Formatted, document: Document) -> None:
    """Finds each word in its file: in order first, and then those that moved."""
    unplaced, unused = list(words), list(_set_words(formatted, document))
    for shortest in (_SURE_MATCH, _SURE_MATCH, _SURE_MATCH, 1):
        hunks = Differ().hunks([word.key for word in unplaced], [key for key, _ in unused])
        taken: set[int] = set()
        for start, end, at, _ in equal_stretches(hunks, len(unplaced), len(unused)):
            if end - start >= shortest:
                taken.update(range(at, at + end - start))
                for word, (_, formatting) in zip(unplaced[start:end], unused[at : at + end - start], strict=True):
                    word.sides[side] = formatting
        unplaced = [word for word in unplaced if word.sides[side] is None]
        unused = [each for n, each in enumerate(unused) if n not in taken]


def _set_words(formatted: Formatted, document: Document) -> Iterator[tuple[str, Formatting]]:
    """The words that a file leaves standing. One that is partly emphasised counts as emphasised."""
    gone = Style.DELETED | (Style.STRIKE if any(each.marked for each in document.exhibits) else Style.NONE)
    standing = [(run, each) for run, each in formatted if not run.style & gone]
    letters = [pair for pair in standing for _ in pair[0].text]
    marks, inserted = _drawn_insertions(document)
    for found in TOKEN.finditer("".join(run.text for run, _ in standing)):
        if is_word(found[0]):
            run, formatting = letters[found.start()]
            emphasis = formatting.emphasis
            for _, other in letters[found.start() + 1 : found.end()]:
                if other is not formatting:
                    emphasis |= other.emphasis
            if marks and found[0] in inserted and not run.style & Style.INSERTED:
                emphasis &= ~marks
            yield plain_key(found[0]), formatting._replace(emphasis=emphasis)


def _drawn_insertions(document: Document) -> tuple[Style, set[str]]:
    """The emphasis with which a document marks its insertions, and the words that it inserts."""
    blocks = (block for exhibit in document.exhibits if exhibit.marked for block in exhibit.blocks)
    runs = [run for block in blocks for run in block.runs if run.style & Style.INSERTED and run.text.strip()]
    shared = EMPHASIS if runs else Style.NONE
    for run in runs:
        shared &= run.style
    if any(run.style & Style.UNDERLINE for run in runs):
        shared |= Style.UNDERLINE
    return shared, {word for run in runs for word in TOKEN.findall(run.text)}


def _differences(old: Formatting, new: Formatting) -> Iterator[tuple[str, tuple[str, object]]]:
    """Each difference in words, with the old setting that it is a change from."""
    for flag, name in _EMPHASES.items():
        if (old.emphasis ^ new.emphasis) & flag:
            yield f"{'now' if new.emphasis & flag else 'no longer'} {name}", (name, old.emphasis & flag)
    for name, label in _LENGTHS.items():
        was, now = getattr(old, name), getattr(new, name)
        if was is not None and now is not None and abs(was - now) >= _VISIBLE.get(name, 1):
            yield f"{label} {round(was, 1):g} to {round(now, 1):g} pt", (name, was)


def _stretches(words: Sequence[_Word]) -> Iterator[_Stretch]:
    pairs: dict[tuple[Formatting, Formatting], list[int]] = defaultdict(list)
    for n, word in enumerate(words):
        old, new = word.sides
        if old and new:
            pairs[old, new].append(n)
    had: Counter[tuple[str | None, tuple[str, object]]] = Counter()
    changed: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    settings = {}
    for (old, new), numbers in pairs.items():
        own = [(name, old.emphasis & flag) for flag, name in _EMPHASES.items()]
        for setting in (*own, *((name, getattr(old, name)) for name in _LENGTHS)):
            had.update({(None, setting): len(numbers), (old.style, setting): len(numbers)})
        for reason, setting in _differences(old, new):
            changed[reason][old.style] += numbers
            settings[reason] = setting

    def is_throughout(numbers: list[int], style: str | None, reason: str) -> bool:
        enough = len({words[n].block for n in numbers}) >= _FEWEST_PLACES
        return enough and len(numbers) >= _THROUGHOUT * had[style, settings[reason]]

    for reason, styles in changed.items():
        every = [n for numbers in styles.values() for n in numbers]
        whole = [style for style, numbers in styles.items() if is_throughout(numbers, style, reason)]
        if is_throughout(every, None, reason) and 2 * len(every) > len(words):
            yield _once(words, every, f"{reason} throughout")
            continue
        if whole:
            named = ", ".join(f"“{style or 'normal'}”" for style in whole)
            told = f"{reason} throughout the style{'s' * (len(whole) > 1)} {named}"
            yield _once(words, [n for style in whole for n in styles[style]], told)
        rest = sorted(n for style, numbers in styles.items() if style not in whole for n in numbers)
        for _, group in groupby(enumerate(rest), lambda each: each[1] - each[0]):
            run = [n for _, n in group]
            yield _Stretch(run[0], run[-1], reason)


def _once(words: Sequence[_Word], numbers: list[int], reason: str) -> _Stretch:
    """A change of a whole style is marked where it first shows."""
    first = last = min(numbers)
    held = set(numbers)
    while last + 1 in held and words[last + 1].block == words[first].block:
        last += 1
    return _Stretch(first, last, f"{reason} ({len({words[n].block for n in numbers}):,} places)")


def _change(
    number: int, words: Sequence[_Word], reason: str, segments: Sequence[Segment], places: Sequence[dict[str, Place]]
) -> Change:
    lines = []
    for _, group in groupby(words, lambda word: word.block):
        line = list(group)
        held = segments[line[0].segment : line[-1].segment + 1]
        # Cells have no space between them; the pieces of a paragraph have their own.
        text = ("" if line[0].in_passage else " ").join(each.new for each in held)
        lines.append(text[line[0].start : len(text) - len(line[-1].text) + line[-1].end])
    first, last, text = words[0], words[-1], "\n".join(lines)
    addresses = first.section.old_address, first.section.new_address
    was, now = (side.get(address or "", NOWHERE) for side, address in zip(places, addresses, strict=True))
    lead, trail = first.text[: first.start].split()[-_CONTEXT:], last.text[last.end :].split()[:_CONTEXT]
    around = " ".join(lead), " ".join(trail)
    return Change(number, "replace", "editorial", reason, *addresses, text, text, "formatting", was, now, *around)


def _marked(sections: Sequence[SectionDiff], words: Sequence[_Word], owners: dict[int, int]) -> list[SectionDiff]:
    """The sections, with their unchanged segments cut at the words that are set otherwise."""
    cuts: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
    for (segment, owner), group in groupby(enumerate(words), lambda each: (each[1].segment, owners.get(each[0]))):
        if owner:
            run = [word for _, word in group]
            cuts[segment].append((run[0].start, run[-1].end, owner))
    number = 0

    def cut(segments: Sequence[Segment]) -> tuple[Segment, ...]:
        nonlocal number
        done = []
        for segment in segments:
            text, at, pieces = segment.new, 0, list[tuple[str, int | None]]()
            for start, end, owner in cuts.get(number, ()) if segment.old == text else ():
                pieces += [(text[at:start], None), (text[start:end], owner)]
                at = end
            done += [Segment(t, t, owner) for t, owner in (*pieces, (text[at:], None)) if t] if pieces else [segment]
            number += 1
        return tuple(done)

    def block(old: Passage | Grid) -> Passage | Grid:
        if isinstance(old, Passage):
            return replace(old, segments=cut(old.segments))
        return replace(old, rows=tuple(tuple(GridCell(cut(c.segments), c.joins) for c in row) for row in old.rows))

    return [replace(section, blocks=tuple(map(block, section.blocks))) for section in sections]
