"""A conformed text as JSON and as Markdown."""

from collections.abc import Iterator
from dataclasses import asdict

from regdiff.model.amendment import Conformed
from regdiff.model.blocks import Table
from regdiff.model.document import Section, is_omission
from regdiff.render import data, summary
from regdiff.render.blackline import markdown

_DEEPEST = 6  # Markdown's last level of heading


def verdict(result: Conformed) -> str:
    count = len(result.conflicts)
    misfits = f" {count:,} {'mark was' if count == 1 else 'marks were'} not applied." if count else ""
    return summary.verdict(result.comparison) + misfits


def as_json(result: Conformed) -> data.Json:
    return {
        **data.document(result.document),
        "base": result.comparison.old.name,
        "filings": [filing.name for filing in result.filings],
        "conflicts": [asdict(conflict) for conflict in result.conflicts],
        "changes": [data.change(change) for change in result.comparison.changes],
    }


def as_markdown(result: Conformed) -> str:
    """The list of changes, and then the clean text."""
    blocks = [block for root in result.document.after for block in _blocks(root, 2)]
    return "\n\n".join([markdown.blackline(result.comparison).rstrip(), "# The conformed text", *blocks]) + "\n"


def _blocks(section: Section, level: int) -> Iterator[str]:
    label = section.label
    if section.title:
        yield f"{'#' * min(level, _DEEPEST)} {markdown.escape(f'{label} {section.heading}'.strip())}"
        label = ""
    for block in (block for block in section.blocks if not is_omission(block)):
        if isinstance(block, Table):
            rows = [[markdown.escape(cell.text) for cell in row] for row in block.rows]
            yield from [markdown.escape(label)] * bool(label)
            yield "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]))
        else:
            yield markdown.escape(f"{label} {block.text}".strip())
        label = ""
    yield from [markdown.escape(label)] * bool(label)
    for child in section.children:
        yield from _blocks(child, level + bool(section.title))
