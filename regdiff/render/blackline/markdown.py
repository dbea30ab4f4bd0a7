"""A comparison as Markdown. Marks are `<del>` and `<ins>`, for Markdown has no underline of its own."""

import re
from collections import Counter
from collections.abc import Iterator

from regdiff.model.change import Change, Comparison
from regdiff.render import wording
from regdiff.render.controls import safe
from regdiff.render.summary import set_apart, summarise, verdict
from regdiff.render.tally import Tally

# Entities where some dialect shows the backslash instead of obeying it.
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "~": "&#126;", "$": "&#36;", "|": "&#124;"}
_INLINE = re.compile(r"[\\`*_\[\]#&<>~$|]")
_LIST_LABEL = re.compile(r"\A(\s*\d*)((?<=\d)[.)](?=\s|\Z)|(?<!\d)[-+])")


def blackline(comparison: Comparison) -> str:
    tally = Tally.of(comparison.changes)
    blocks = [f"# {escape(wording.title(comparison))}", _details(comparison)]
    blocks += [f"> **Warning:** {escape(wording.sentence(warning.message))}" for warning in comparison.warnings]
    blocks += [
        "## Summary",
        verdict(comparison),
        "\n".join(f"- {escape(point.text)}" for point in summarise(comparison.changes)),
        set_apart(comparison.changes),
    ]
    if comparison.not_compared:
        gaps = wording.not_compared(comparison.not_compared)
        blocks += ["## Not compared", "\n".join(f"- {escape(line)}" for line in gaps)]
    numbers = tally.numbers()
    for heading, changes in (("Changes", tally.text), ("Submission details", tally.submission)):
        if changes:
            blocks.append(f"## {heading}")
        for change in changes:
            blocks += change_blocks(change, numbers[change.id])
    if tally.noise:
        reasons = Counter(change.reason for change in tally.noise).most_common()
        blocks += ["## Noise", "\n".join(f"- {escape(reason)}: {count:,}" for reason, count in reasons)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def escape(text: str) -> str:
    """Text that stays text anywhere in a line of Markdown. A paragraph break becomes a pilcrow."""
    text = _INLINE.sub(lambda found: _ENTITIES.get(found[0], "\\" + found[0]), safe(text).replace("\n", " ¶ "))
    return _LIST_LABEL.sub(r"\1\\\2", re.sub(r"\s+", " ", text))


def _details(comparison: Comparison) -> str:
    columns = {role: dict(wording.details(document)) for role, document in wording.compared(comparison)}
    labels = dict.fromkeys(label for column in columns.values() for label in column)
    rows = [["", *columns], ["---"] * (len(columns) + 1)]
    rows += [[label, *(escape(column.get(label, "")) for column in columns.values())] for label in labels]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def change_blocks(change: Change, number: str) -> Iterator[str]:
    places = wording.places(change)
    yield f"### {number}. {escape(wording.citation(change))}"
    yield f"**{change.significance.capitalize()}**, {escape(wording.explanation(change))}" + (
        f" ({places})" if places else ""
    )
    if change.op == "move":
        marked = escape(change.new or change.old)
    elif change.unit == "formatting":
        marked = f"<mark>{escape(change.new)}</mark>"
    else:
        sides = zip(("del", "ins"), wording.marked_words(change), strict=True)
        marked = " ".join(f"<{tag}>{escape(text)}</{tag}>" for tag, text in sides if text)
    lead, trail = wording.context(change)
    yield f"> {escape(lead)}{marked}{escape(trail)}"
