"""What regdiff and each peer show for two texts, as places in those texts."""

import difflib
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path

from diff_match_patch import diff_match_patch

from benchmarks.planting import Pair, Span
from benchmarks.positions import carrier, letters
from benchmarks.rulebooks import write
from benchmarks.scoring import Reported
from regdiff.model.change import Comparison, Passage, Segment, segments_of

Piece = tuple[str, str]  # "=", "-" or "+", and the text that is kept, deleted or inserted
_NAMES = {"move": "move", "renumber": "renumbering"}


def _reported(pieces: Iterable[Piece]) -> list[Reported]:
    """One change for each run of deletions and insertions that no kept word interrupts."""
    changes: list[Reported] = []
    old = new = 0
    running = False
    for sign, text in pieces:
        if not text.strip(" \n¶"):
            continue
        old_end, new_end = old + letters(text) * (sign != "+"), new + letters(text) * (sign != "-")
        if sign != "=":
            last = changes.pop() if running else Reported((old, old), (new, new))
            changes.append(Reported((last.old[0], old_end), (last.new[0], new_end)))
        old, new, running = old_end, new_end, sign != "="
    return changes


def _pieces(old: list[str], new: list[str], opcodes: Iterable[tuple[str, int, int, int, int]]) -> Iterator[Piece]:
    for tag, i1, i2, j1, j2 in opcodes:
        if tag == "equal":
            yield "=", " ".join(old[i1:i2])
        else:
            yield from (("-", " ".join(old[i1:i2])), ("+", " ".join(new[j1:j2])))


def by_git(old: str, new: str) -> list[Reported]:
    """Each text is given as one line, or git would compare words only within a hunk and be misled by wrapping."""
    with tempfile.TemporaryDirectory() as folder:
        files = write(Pair(" ".join(old.split()) + "\n", " ".join(new.split()) + "\n"), Path(folder), "text")
        command = ["git", "diff", "--no-index", "--no-ext-diff", "--no-color", "--word-diff=porcelain"]
        done = subprocess.run([*command, *map(str, files)], capture_output=True, encoding="utf-8", cwd=folder)
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    lines = done.stdout.partition("@@\n")[2].split("\n")
    return _reported((line[0].replace(" ", "="), line[1:]) for line in lines if line.startswith((" ", "-", "+")))


def by_difflib(old: str, new: str) -> list[Reported]:
    a, b = old.split(), new.split()
    return _reported(_pieces(a, b, difflib.SequenceMatcher(None, a, b).get_opcodes()))


def by_diff_match_patch(old: str, new: str) -> list[Reported]:
    """In the word mode that its authors describe, with their cleanup for human readers and no timeout."""
    engine = diff_match_patch()
    engine.Diff_Timeout = 0
    a, b, words = engine.diff_linesToChars(*("\n".join(text.split()) + "\n" for text in (old, new)))
    diffs = engine.diff_main(a, b, False)
    engine.diff_cleanupSemantic(diffs)
    engine.diff_charsToLines(diffs, words)
    return _reported(("=+-"[sign], text) for sign, text in diffs)


def by_redlines(old: str, new: str) -> list[Reported]:
    from redlines.processor import WholeDocumentProcessor

    found = WholeDocumentProcessor().process(old, new)
    return _reported(_pieces(found[0].source_chunk.text, found[0].test_chunk.text, (each.opcodes for each in found)))


PEERS: dict[str, Callable[[str, str], list[Reported]]] = {
    "git": by_git,
    "difflib": by_difflib,
    "diff-match-patch": by_diff_match_patch,
    "redlines": by_redlines,
}


def peers_at_hand() -> list[str]:
    needs = {"git": shutil.which("git"), "redlines": find_spec("redlines")}
    return [name for name in PEERS if needs.get(name, True)]


def _segments(result: Comparison) -> Iterator[tuple[Segment, int | None]]:
    """The blackline's text in order, each segment with the move that brought it there."""
    for section in result.sections:
        for block in section.blocks:
            for segment in segments_of(block):
                yield segment, block.arrived
                if not isinstance(block, Passage):
                    yield Segment(" ", " "), None
            yield Segment(" ", " "), None


def by_regdiff(result: Comparison, old: str, new: str) -> dict[int, Reported]:
    """Every change but the noise, by its id. The blackline's two texts are aligned with the sources to place them."""
    texts: tuple[list[str], list[str]] = [], []
    spans: tuple[dict[int, Span], dict[int, Span]] = {}, {}
    ends = [0, 0]
    for segment, arrived in _segments(result):
        left = segment.change is not None and result.change(segment.change).op == "move" and not arrived
        for side, text in enumerate(("" if arrived else segment.old, segment.new)):
            start, ends[side] = ends[side], ends[side] + letters(text)
            texts[side].append(text)
            for number in (segment.change, arrived) if side else (segment.change,):
                if number is not None and not (left and side):
                    spans[side][number] = (spans[side].get(number, (start,))[0], ends[side])
    carry = carrier("".join(texts[0]), old), carrier("".join(texts[1]), new)

    def span(side: int, number: int) -> Span:
        start, end = spans[side].get(number, (0, 0))
        return carry[side](start), carry[side](end)

    return {
        change.id: Reported(
            span(0, change.id), span(1, change.id), _NAMES.get(change.op, ""), change.significance == "editorial"
        )
        for change in result.changes
        if change.significance != "noise"
    }
