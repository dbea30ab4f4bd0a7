"""What Markdown keeps out of the running text: footnotes, and the front matter."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from regdiff.model import limits
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair, called_after, with_notes
from regdiff.model.prose import starts_lower
from regdiff.model.text import Place, Runs, cut, substitute

_CALL = re.compile(r"\[\^([^\[\]\s]{1,99})\]")
_DEFINITION = re.compile(_CALL.pattern + r":\s*")
_FRONT_MATTER = re.compile(r"---[ \t]*\n((?:(?:[a-z_][\w.-]*:(?=\s)|[ \t#]|- ).*\n|\n)+?)(?:---|\.\.\.)[ \t]*(?=\n)")
_FIELD = re.compile(r"^(?=\S)(?:([\w.-]+):)?.*(?:\n(?:[ \t-].*|$))*", re.M)


def without_front_matter(text: str, repairs: list[Repair]) -> str:
    """Leaves blank lines in place of the YAML that opens a file. No page shows it, so each field is hidden text."""
    found = _FRONT_MATTER.match(text)
    if not found or not re.match(r"(?:\s*#.*\n)*\s*[a-z_][\w.-]*:", found[1]) or not text[found.end() :].strip():
        return text
    line, at = 2, 0
    for field in _FIELD.finditer(found[1]):
        line, at = line + found[1].count("\n", at, field.start()), field.start()
        repairs.append(set_aside("hidden", "front matter", field[0], Place(line=line), subject=field[1] or ""))
    return "\n" * found[0].count("\n") + text[found.end() :]


def place_notes(blocks: Sequence[Block], lines: Sequence[str], repairs: list[Repair]) -> list[Block]:
    """Sets each note after the block that calls it, as Word holds notes. One that nothing calls goes last."""
    text, notes = _take_notes(blocks, lines)
    cited: Counter[str] = Counter()

    def without_calls(runs: Runs, beside: str, called: list[Paragraph]) -> Runs:
        def note(call: re.Match[str]) -> str:
            name = call[1].lower()
            if name not in notes or cited[name] == limits.CITATIONS:
                return call[0]
            first, *rest = notes[name]
            lead = " ".join([beside, _CALL.sub("", call.string[max(call.start() - 400, 0) : call.start()])])
            words = replace(first, runs=cut(first.runs, len(first.text) - len(_DEFINITION.sub("", first.text, 1))))
            called.extend(called_after(each, lead) for each in (words, *rest))
            places = (runs[0].place, first.place)[: 1 if cited[name] else 2]
            repairs.extend(set_aside("counter", "note sign", call[1], place) for place in places)
            cited[name] += 1
            return ""

        return substitute(runs, _CALL, note)

    placed = with_notes(text, without_calls)
    return placed + [each for name, note in notes.items() if not cited[name] for each in note]


def _take_notes(blocks: Sequence[Block], lines: Sequence[str]) -> tuple[list[Block], dict[str, list[Paragraph]]]:
    text: list[Block] = []
    notes: dict[str, list[Paragraph]] = {}
    note: list[Paragraph] = []
    for block in blocks:
        found = _DEFINITION.match(block.text) if isinstance(block, Paragraph) else None
        at = (block.place.line or 1) - 1
        if isinstance(block, Paragraph) and found and found[1].lower() not in notes:
            notes[found[1].lower()] = note = [Paragraph(block.runs, "footnote")]
        elif isinstance(block, Paragraph) and note and lines[at - 1].strip() and starts_lower(block.text):
            space = replace(block.runs[0], text="\n")
            note[-1] = replace(note[-1], runs=(*note[-1].runs, space, *block.runs))
        elif isinstance(block, Paragraph) and note and lines[at].startswith(("    ", "\t")):
            note.append(Paragraph(block.runs, "footnote"))
        else:
            text.append(block)
            note = []
    return text, notes
