"""Numbered footnotes, set as Word holds them: after the paragraph that cites them, and without their numbers.

The numbers are the typesetter's. Kept, they would differ between formats, and one added note would change all the rest.
"""

import re
import unicodedata
from collections import defaultdict, deque
from collections.abc import Sequence

from regdiff.model.blocks import Block, Paragraph, Repair, called_after, is_note, with_notes
from regdiff.model.text import Run, Runs, Style, cut, plain, tidy

_NUMBER = re.compile(r"[\d¹²³⁴⁵⁶⁷⁸⁹⁰]{1,3}")
Note = tuple[str, Paragraph]


def take_notes(blocks: Sequence[Block]) -> tuple[list[Block], list[Note]]:
    """The text without the notes that it has cited, and those notes with their numbers."""
    text: list[Block] = []
    notes: list[Note] = []
    cited: set[str] = set()
    for block in blocks:
        opens = isinstance(block, Paragraph) and (block.kind == "footnote" or block.runs[0].style & Style.RAISED)
        found = _NUMBER.match(block.text if is_note(block) else block.runs[0].text) if opens else None
        if found and _plain(found[0]) in cited and (rest := tidy(cut(block.runs, found.end()))):
            cited.remove(_plain(found[0]))
            notes.append((_plain(found[0]), Paragraph(rest, "footnote")))
        else:
            text.append(block)
            cited.update(filter(None, map(_call, block.runs[1:])))
    return text, notes


def put_notes(blocks: Sequence[Block], notes: Sequence[Note], repairs: list[Repair]) -> list[Block]:
    waiting: dict[str, deque[Paragraph]] = defaultdict(deque)
    for number, note in notes:
        waiting[number].append(note)

    def without_calls(runs: Runs, beside: str, called: list[Paragraph]) -> Runs:
        kept = list(runs[:1])
        for run in runs[1:]:
            # A power has the look of a call, so the note must lie on this page or the next.
            queue = waiting.get(_call(run))
            if queue and (queue[0].place.page or 0) - (run.place.page or 0) <= 1:
                called.append(called_after(queue.popleft(), " ".join([beside, plain(kept)])))
                # The number stood twice: before the note, and as a part of the word that calls it.
                word = kept[-1].text.rpartition(" ")[2]
                number = run.text.strip()
                repairs.extend(Repair("footnote number", number, place=at) for at in (run.place, called[-1].place))
                repairs.append(Repair("footnote call", word + run.text.strip(), word, run.place))
                kept += [Run(" ", place=run.place)] * run.text.endswith(" ")
            else:
                kept.append(run)
        return runs if len(kept) == len(runs) and not called else tidy(tuple(kept))

    placed = with_notes(blocks, without_calls) if notes else list(blocks)
    return placed + [note for queue in waiting.values() for note in queue]


def _call(run: Run) -> str:
    return (
        _plain(run.text.strip())
        if run.style and run.style & Style.RAISED and _NUMBER.fullmatch(run.text.strip())
        else ""
    )


def _plain(number: str) -> str:
    return unicodedata.normalize("NFKC", number)
