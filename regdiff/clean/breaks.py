"""Line and page breaks that fell inside a paragraph, a word or a table."""

import re
from collections.abc import Sequence
from dataclasses import replace

from regdiff.clean.words import Vocabulary, is_english
from regdiff.model.blocks import Block, Paragraph, Repair, Table, map_runs
from regdiff.model.grid import joined
from regdiff.model.label import follows, label_of
from regdiff.model.prose import is_closed, is_link, is_title, leads_into, runs_on, starts_lower
from regdiff.model.text import Run, Runs, Style, cut, plain, substitute, tidy

_HYPHEN_AT_LINE_END = re.compile(r"(?<=[^\W_])[-‐\xad] *\n *(?=([^\W_]+))")
_AFTER_SLASH_OR_DASH = re.compile(r"(?<=\w[/–—])\n(?=\w)")  # lines wrap here where there is no space
_ABBREVIATED = re.compile(r"\b(?:[A-Z]|Inc|Corp|Co|Ltd|etc|[ap]\.m|e\.g|i\.e)\.$")
_HYPHENATED_PREFIXES = ("non", "self", "anti")  # the word list closes these up; drafters mostly do not
_CONNECTIVE = re.compile(r"(?:and|or|of|to|for|in|on|with|by) ")
_TRAILING = re.compile(r"(?<=[a-z]{3}\.) (?=((?:(?![a-z]{3}\. ).)+)$)")  # what follows the last full stop
_LONGEST_HEADING = 120  # characters
_SHORTEST_BROKEN = 40  # characters: a shorter line with no full stop is a heading or an address, not a cut paragraph


def join_wrapped_lines(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    """Makes each paragraph and cell one line with single spaces, and drops those that are empty."""
    unwrap = _Unwrapper(blocks, repairs)
    unwrapped = (map_runs(block, unwrap) for block in blocks)
    return [block for block in unwrapped if block.runs]


def join_broken_paragraphs(blocks: Sequence[Block], repairs: list[Repair], *, anywhere: bool) -> list[Block]:
    """Rejoins paragraphs cut in mid-sentence: `anywhere`, or else only where a page plainly opens in one."""
    groups: list[list[Block]] = []
    for block in blocks:
        above = groups[-1][-1] if groups else None
        if (
            isinstance(above, Paragraph)
            and isinstance(block, Paragraph)
            and (anywhere or _goes_over_page(above, block))
            and _is_cut(above, block)
        ):
            tail, head = " ".join(above.text.split()[-4:]), " ".join(block.text.split(None, 4)[:4])
            repairs.append(Repair("broken paragraph", f"{tail} ¶ {head}", f"{tail} {head}", block.place))
            groups[-1].append(block)
        else:
            groups.append([block])
    unwrap = _Unwrapper(blocks, repairs)
    return [group[0] if len(group) == 1 else _joined(group, unwrap) for group in groups]


def _goes_over_page(above: Paragraph, below: Paragraph) -> bool:
    turned = above.runs[-1].place.page != below.place.page
    return turned and (starts_lower(below.text) or leads_into(above.text, below.text))


def part_trailing_headings(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    """Parts a heading from the paragraph above it, where the two were run together."""
    parted: list[Block] = []
    for block in blocks:
        text = block.text if isinstance(block, Paragraph) and block.kind in ("text", "bullet") else ""
        found = None if is_closed(text) else _TRAILING.search(text, max(len(text) - _LONGEST_HEADING, 0))
        if found and isinstance(block, Paragraph) and _is_heading(found[1]) and not is_title(text[: found.start()]):
            repairs.append(Repair("heading run into a paragraph", found[1], found[1], block.place))
            parted.append(replace(block, runs=tidy(cut(block.runs, 0, found.start())), ending=Style.NONE))
            parted.append(Paragraph(tidy(cut(block.runs, found.end())), ending=block.ending))
        else:
            parted.append(block)
    return parted


def _is_heading(text: str) -> bool:
    """Whether text is a title that opens with a label, or with a name in capitals."""
    label = label_of(text)
    if label and label.form != "bare":
        return is_title(text[len(label.text) :].strip() or text)
    return bool(re.match(r"[A-Z]{3,}\b", text)) and is_title(text) and "." not in text


def _joined(group: list[Block], unwrap: "_Unwrapper") -> Paragraph:
    first, last = group[0], group[-1]
    assert isinstance(first, Paragraph) and isinstance(last, Paragraph)
    runs = list(first.runs)
    for block in group[1:]:
        runs += (Run("\n", runs[-1].style & block.runs[0].style, block.place), *block.runs)
    return replace(first, runs=unwrap(tuple(runs)), ending=last.ending)


def _is_cut(above: Paragraph, below: Paragraph) -> bool:
    if above.kind not in ("text", "bullet") or below.kind != "text":
        return False
    if is_closed(above.text):
        return starts_lower(below.text) and bool(_ABBREVIATED.search(above.text[-8:])) and not label_of(below.text)
    if above.text.endswith("-") and above.text[-2:-1].isalpha() and starts_lower(below.text):
        return True
    if label := label_of(below.text):
        if label.form == "()" and below.text[len(label.text) :].lstrip()[:1].isupper():
            own = label_of(above.text)
            if own and own.form == label.form and follows(label.steps[-1], own.steps[-1]):
                return False
        spelled_out = re.match(r"\(\d+\) [a-z]", below.text) and runs_on(above.text) and not label_of(above.text)
        return (leads_into(above.text, below.text) or bool(spelled_out)) and not is_title(above.text)
    if starts_lower(below.text):
        is_heading = len(above.text) < _SHORTEST_BROKEN and is_title(above.text) and not runs_on(above.text)
        return (not is_heading or bool(_CONNECTIVE.match(below.text))) and not is_link(above.text)
    if len(above.text) < _SHORTEST_BROKEN or not runs_on(above.text) or is_title(below.text):
        return False
    label = label_of(above.text)  # a labelled line of a few words is a heading in sentence case
    return not label or len(above.text) > 3 * _SHORTEST_BROKEN


class _Unwrapper:
    """Joins lines. A hyphen at a line's end stays or goes as the document spells that word elsewhere."""

    def __init__(self, blocks: Sequence[Block], repairs: list[Repair]) -> None:
        self.vocabulary = Vocabulary(lambda: (block.text for block in blocks))
        self.repairs = repairs

    def __call__(self, runs: Runs) -> Runs:
        text = plain(runs)
        if "\n" in text and ("-" in text or not text.isascii()):
            runs = substitute(runs, _HYPHEN_AT_LINE_END, lambda match: self._joint(match, runs))
        if "\n" in text:
            runs = substitute(runs, _AFTER_SLASH_OR_DASH, lambda match: "")
            runs = tuple(Run(run.text.replace("\n", " "), run.style, run.place) for run in runs)
        return tidy(runs)

    def _joint(self, match: re.Match[str], runs: Runs) -> str:
        word = match.string[max(match.start() - 80, 0) : match.start()].split()[-1]
        head, tail = re.split(r"[\W_]", word)[-1], match[1]
        if match[0][0] == "\xad":
            return ""
        kept, closed = self.vocabulary.count(f"{head}-{tail}"), self.vocabulary.count(head + tail)
        in_compound = "-" in word or match.string.startswith("-", match.end(1))
        if tail in ("and", "or", "to") and not kept and not closed and not in_compound:
            return "- "  # "pre- and post-trade"
        if not (head + tail).isalpha() or is_link(word) or kept > closed:
            return "-"
        if not closed and (head.lower() in _HYPHENATED_PREFIXES or not is_english(head + tail)):
            return "-"
        self.repairs.append(Repair("hyphen at a line's end", f"{head}-{tail}", head + tail, runs[0].place))
        return ""


def join_cut_tables(blocks: Sequence[Block], repairs: list[Repair]) -> list[Block]:
    """Joins a table to the one right above it where it repeats that one's header."""
    groups: list[list[Block]] = []
    for block in blocks:
        above = groups[-1][0] if groups else None
        if isinstance(above, Table) and isinstance(block, Table) and len(above.rows) > 1:
            heading = Table(block.rows[:1]).text
            if heading == Table(above.rows[:1]).text:
                repairs.append(Repair("repeated table header", heading, place=block.place))
                groups[-1].append(block)
                continue
        groups.append([block])
    return [joined([t for t in group if isinstance(t, Table)]) if group[1:] else group[0] for group in groups]
