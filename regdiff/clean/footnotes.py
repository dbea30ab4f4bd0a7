"""Numbered footnotes, set as Word holds them: after the paragraph that cites them, and without their numbers.

The numbers are the typesetter's. Kept, they would differ between formats, and one added note would change all the rest.
"""

import re
import unicodedata
from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import groupby

from regdiff.model.blocks import Block, Paragraph, Repair, Table, called_after, is_note, map_runs, with_notes
from regdiff.model.prose import is_title
from regdiff.model.text import Run, Runs, Style, cut, plain, restyle, tidy

_NUMBER = re.compile(r"[\d¹²³⁴⁵⁶⁷⁸⁹⁰]{1,3}")
_BEFORE_CALL = r"(?<=[A-Za-z]{2})|(?<=[a-z][.,;])|(?<=[)”])|(?<=[a-z]{3}\.) |(?<=\)) "
_MISSED = 3  # notes in a row that may go unfound before the count is lost
_FOOT = 8  # blocks at the end of a page, among which its notes are looked for
Note = tuple[str, Paragraph]


def raise_note_numbers(blocks: Sequence[Block]) -> list[Block]:
    """Finds the notes of extracted text, which has no raised type, and sets them as a PDF's are.

    A note's number counts on from the last, opens the last paragraph of a page, and ends just one word on that page.
    """
    done: list[Block] = []
    last = 0
    for paged, group in groupby(blocks, lambda block: block.place.page):
        page = list(group)
        for opening in [block.text.partition(" ")[0] for block in page[-_FOOT:] if paged]:
            due = int(opening) if opening.isdecimal() and len(opening) <= 3 else 0
            if last < due <= last + _MISSED and (raised := _with_note(page, due)):
                page, last = raised, due
        done += page
    return done


def _with_note(page: list[Block], due: int) -> list[Block] | None:
    foot = range(max(len(page) - _FOOT, 1), len(page))
    at = next((n for n in foot if page[n].text.partition(" ")[0] == str(due)), None)
    if at is None:
        return None
    end = at + 1 + (page[at].text == str(due))
    note, below = page[at:end], page[end:]
    words = " ".join(block.text for block in note).partition(" ")[2]
    is_last = all(block.text.partition(" ")[0].isdecimal() for block in below)  # more notes, or the page's number
    if not (is_last and words[:1].isupper() and not is_title(words)) or any(isinstance(b, Table) for b in note):
        return None
    call = re.compile(rf"(?:{_BEFORE_CALL}){due}(?=[,.;]?(?:\s|$))")
    if sum(len(call.findall(block.text)) for block in page[:at]) != 1:
        return None

    def raised(runs: Runs) -> Runs:
        return restyle(runs, [found.span() for found in call.finditer(plain(runs))], Style.RAISED)

    runs = tuple(run for block in note for run in (*block.runs, Run(" ", place=block.place)))
    return [*(map_runs(block, raised) for block in page[:at]), Paragraph(tidy(runs), "footnote"), *below]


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
