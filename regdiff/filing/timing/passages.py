"""The passages of a text that a filing prints and changes, by which a correction is held against what it corrects.

A passage is "address#key". The key tells apart the rows of a table and the paragraphs that have no number; where it is
empty, the passage is the section's whole text.
"""

from regdiff.model.blocks import Table
from regdiff.model.document import Section, is_omission

_OPENING = 4  # words by which a paragraph is known


def section_of(passage: str) -> str:
    return passage.partition("#")[0]


def passages(before: Section | None, after: Section | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those printed, and those changed. A clean copy may change whatever it prints."""
    was, now = ({s.address: _lines(s, s is root) for s in root.walk()} if root else {} for root in (before, after))
    printed, changed = set(), set()
    for address in was | now:
        old, new = was.get(address, []), now.get(address, [])
        printed |= {f"{address}#{key}" for key, _ in (*old, *new)}
        changed |= {f"{address}#{key}" for key, line in old if (key, line) not in new}
        if len(new) > len(old):
            changed.add(f"{address}#")
    return tuple(sorted(printed)), tuple(sorted(changed or {f"{section_of(each)}#" for each in printed}))


def _lines(section: Section, is_root: bool) -> list[tuple[str, str]]:
    lines = [("heading", section.heading)] if section.heading else []
    for block in section.blocks:
        if isinstance(block, Table):
            lines += [(row[0].text, "|".join(cell.text for cell in row)) for row in block.rows if row]
        elif not is_omission(block):
            lines.append((" ".join(block.text.split()[:_OPENING]) * is_root, block.text))
    return lines
